"""Kim and Lee's in-plane shear lap, as El-Nady states it: his eq. (1) with the exponential law (2) itself."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import CubicHermiteSpline

from ..joints import Case, ExponentialLaw, Model, Options, Solution
from ..joints.arrays import Array
from ..joints.failure import ULTIMATE_STRAIN, Failure
from . import scope
from .in_plane_shear import Lap, covers, droop_warnings

_POINTS, _WEIGHTS = legendre.leggauss(8)


@dataclass(frozen=True)
class Exponential:
    """Distance is integrated in u, where gamma = least cosh u: the integrand is then smooth and bounded."""

    law: ExponentialLaw
    G: float

    def stress(self, strain: Array) -> Array:
        return self.law.shear_stress(self.G, strain)

    def _mean_stress(self, least: float, rise: Array) -> Array:
        """Over the strains from ``least`` to ``least + rise``, without cancellation when ``rise`` is small."""
        k, B1 = self.law.k, self.law.B1
        z = k * rise
        filled = np.where(z < 1e-3, z / 2 - z**2 / 6 + z**3 / 24, 1 + np.expm1(-z) / np.maximum(z, 1e-3))
        return (
            self.stress(np.asarray(least)) + (self.G - k * B1) * rise / 2 + B1 * math.exp(-k * least) * filled
        )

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
        return lambda distance: least * np.cosh(spline(distance))


def exact_lap(case: Case) -> tuple[Lap, ExponentialLaw, tuple[str, ...]]:
    law = case.adhesive.law
    assert isinstance(law, ExponentialLaw)
    lap = Lap(case, Exponential(law, case.adhesive.material.stiffness()[3, 3]))
    return lap, law, droop_warnings(case, law, lambda strain: lap.load(lap.least_strain(strain), strain))


def _failure(case: Case, options: Options) -> Failure:
    lap, law, warnings = exact_lap(case)
    least = lap.least_strain(law.ultimate_strain)
    strain = lap.strain(least, law.ultimate_strain)
    solution = lap.solution("kim-lee", strain, lap.load(least, law.ultimate_strain))
    return Failure(ULTIMATE_STRAIN, replace(solution, warnings=warnings), strain)


def _solve(case: Case, options: Options) -> Solution:
    law, load = case.adhesive.law, abs(case.load.in_plane_shear)
    assert isinstance(law, ExponentialLaw)
    G = case.adhesive.material.stiffness()[3, 3]
    lap = Lap(case, Exponential(law, G))
    # A load that leaves the adhesive short of its peak stress is safe whatever the law does later.
    limit = min(law.ultimate_strain, law.peak_strain(G))
    if load > (capacity := lap.load(lap.least_strain(limit), limit)):
        limit = law.ultimate_strain
        capacity = max(capacity, abs(_failure(case, options).solution.case.load.in_plane_shear))
    strain = lap.strain_under(load, limit, capacity)
    return replace(lap.solution("kim-lee", strain, load), details={"peak_strain": strain.peak})


def _needs_law(case: Case) -> str | None:
    return (
        None
        if isinstance(case.adhesive.law, ExponentialLaw)
        else 'it needs an adhesive.law of type "exponential"'
    )


kim_lee = Model(
    "kim-lee",
    _solve,
    (
        "adherends shear in their plane only, and are rigid through their thickness",
        "the adhesive follows the exponential law, and fails at its ultimate strain at either end",
    ),
    scope.first_of(covers, _needs_law),
    laws=("exponential",),
    failure=_failure,
)
