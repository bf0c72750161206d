"""El-Nady's exponential law (2) in a lap under in-plane shear, and what its softening costs the joint."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import minimize_scalar

from ...joints import Case, ExponentialLaw
from ...joints.materials.laminate import crosswise_shear_modulus
from ...joints.results.failure import beyond_capacity
from ...joints.support.arrays import Array
from .in_plane_shear import Lap, root

#: El-Nady's fitted laws soften by up to 6% before their ultimate strain. More is a law that has failed earlier.
MOST_SOFTENING = 0.1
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
        u, distances = self._table(least, max(highest, least * (1 + 1e-14)), 800)
        spline = CubicHermiteSpline(distances, u, 1 / self._pace(least, u))
        return partial(_strain_at, least, spline)


def _strain_at(least: float, u: Callable[[Array], Array], distance: Array) -> Array:
    return least * np.cosh(u(distance))


def exponential_of(case: Case) -> Exponential:
    adhesive = case.bond_line.uniform
    assert isinstance(adhesive.law, ExponentialLaw)
    return Exponential(adhesive.law, crosswise_shear_modulus(adhesive.material.stiffness()))


def most_load(case: Case) -> tuple[float, float]:
    """The most that the joint carries on its way to the ultimate strain, and the end strain at which it does."""
    curve = exponential_of(case)
    lap = Lap(case, curve)
    peak = curve.peak_strain
    last = curve.law.ultimate_strain
    if curve.stress(last) <= 0:
        last = 0.999 * root(lambda strain: float(curve.stress(strain)), peak, last)

    def load(strain: float) -> float:
        return lap.load(lap.least_strain(strain), strain)

    strains = [last]
    if peak < last:
        highest = minimize_scalar(lambda each: -load(each), bounds=(peak, last), options={"xatol": 1e-7})
        strains.append(highest.x)
    return max((load(strain), float(strain)) for strain in strains)


def softening_warnings(case: Case) -> tuple[str, ...]:
    """Refuses a law that has fallen far by its ultimate strain."""
    curve = exponential_of(case)
    if not (lost := curve.softening):
        return ()
    peak = curve.peak_strain
    text = f"the law peaks at a strain of {peak:.3g} and has lost {lost:.1%} by its ultimate_strain"
    if lost > MOST_SOFTENING:
        fraction = most_load(case)[0] / abs(case.loading.in_plane_shear)
        raise beyond_capacity(
            case.load, fraction, f"{text}: it loses stability first, so that strain marks no failure"
        )
    return (text,)
