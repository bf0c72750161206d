"""El-Nady's exponential law (2), and the distances over which its strain rises along a lap, each times sqrt(c)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import CubicHermiteSpline

from ...joints import ExponentialLaw
from ...joints.support.arrays import Array

_POINTS, _WEIGHTS = legendre.leggauss(8)


@dataclass(frozen=True)
class Exponential:
    """Distance is integrated in u, where gamma = least cosh u: the integrand is then smooth and bounded."""

    law: ExponentialLaw
    G: float

    def stress(self, strain: Array | float) -> Array:
        return self.law.shear_stress(self.G, strain)

    @property
    def peak_strain(self) -> float:
        return self.law.peak_strain(self.G)

    @property
    def softening(self) -> float:
        """The fraction of its peak stress that it has lost by its ultimate strain."""
        last = self.law.ultimate_strain
        return min(1.0, 1 - float(self.stress(last) / self.stress(min(self.peak_strain, last))))

    def _mean_stress(self, least: float, rise: Array) -> Array:
        """Over the strains from ``least`` to ``least + rise``, without cancellation when ``rise`` is small."""
        k = self.law.k
        B1 = self.law.B1
        z = k * rise
        filled = np.where(z < 1e-3, z / 2 - z**2 / 6 + z**3 / 24, 1 + np.expm1(-z) / np.maximum(z, 1e-3))
        return self.stress(least) + (self.G - k * B1) * rise / 2 + B1 * math.exp(-k * least) * filled

    def energy(self, least: float, strain: float) -> float:
        """W(strain) - W(least)."""
        return float((strain - least) * self._mean_stress(least, np.asarray(strain - least)))

    def _pace(self, least: float, u: Array) -> Array:
        """d(distance)/du."""
        return np.cosh(u / 2) * np.sqrt(least / self._mean_stress(least, 2 * least * np.sinh(u / 2) ** 2))

    def _table(self, least: float, strain: float, panels: int) -> tuple[Array, Array]:
        u = np.linspace(0, 2 * math.asinh(math.sqrt(max(strain / least - 1, 0) / 2)), panels + 1)
        steps = self._pace(least, u[:-1, None] + u[1] * (_POINTS + 1) / 2) @ _WEIGHTS * u[1] / 2
        return u, np.concatenate([[0], np.cumsum(steps)])

    def distance(self, least: float, strain: float) -> float:
        return float(self._table(least, strain, 40)[1][-1])

    def strains(self, least: float, highest: float) -> Callable[[Array], Array]:
        """The inverse of ``distance``."""
        u, distances = self._table(least, max(highest, least * (1 + 1e-14)), 800)
        spline = CubicHermiteSpline(distances, u, 1 / self._pace(least, u))
        return partial(_strain_at, least, spline)


def _strain_at(least: float, u: Callable[[Array], Array], distance: Array) -> Array:
    return least * np.cosh(u(distance))
