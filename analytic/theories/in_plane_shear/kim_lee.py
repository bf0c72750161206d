"""Kim and Lee's in-plane shear lap, as El-Nady states it: his eq. (1) with the exponential law (2) itself."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import minimize_scalar

from ....joints import Case, ExponentialLaw, Options, Solution
from ....joints.materials.laminate import crosswise_shear_modulus
from ....joints.results.failure import ULTIMATE_STRAIN, Failure, beyond_capacity
from ....joints.support.arrays import Array
from .lap import Lap, root

#: El-Nady's fitted laws droop by up to 6% before their ultimate strain. More is a law that has failed earlier.
MOST_DROOP = 0.1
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
        k = self.law.k
        B1 = self.law.B1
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
        return partial(_strain_at, least, spline)


def _strain_at(least: float, u: Callable[[Array], Array], distance: Array) -> Array:
    return least * np.cosh(u(distance))


def _lap(case: Case) -> tuple[Lap, ExponentialLaw, float]:
    law = case.adhesive.law
    G = crosswise_shear_modulus(case.adhesive.material.stiffness())
    assert isinstance(law, ExponentialLaw)
    return Lap(case, Exponential(law, G)), law, G


def droop(case: Case) -> float:
    """The fraction of its peak stress that the law has lost by its ultimate strain."""
    _, law, G = _lap(case)
    peak = min(law.peak_strain(G), law.ultimate_strain)
    return min(1.0, 1 - float(law.shear_stress(G, law.ultimate_strain) / law.shear_stress(G, peak)))


def _most_load(case: Case) -> tuple[float, float]:
    """The most that the joint carries on its way to the ultimate strain, and the end strain at which it does."""
    lap, law, G = _lap(case)
    peak = law.peak_strain(G)
    last = law.ultimate_strain
    if law.shear_stress(G, last) <= 0:
        last = 0.999 * root(lambda strain: float(law.shear_stress(G, strain)), peak, last)

    def load(strain: float) -> float:
        return lap.load(lap.least_strain(strain), strain)

    strains = [last]
    if peak < last:
        strains.append(
            minimize_scalar(lambda each: -load(each), bounds=(peak, last), options={"xatol": 1e-7}).x
        )
    return max((load(strain), float(strain)) for strain in strains)


def droop_warnings(case: Case) -> tuple[str, ...]:
    """Refuses a law that has fallen far by its ultimate strain."""
    if not (lost := droop(case)):
        return ()
    _, law, G = _lap(case)
    text = f"the law peaks at a strain of {law.peak_strain(G):.3g} and has lost {lost:.1%} by its ultimate_strain"
    if lost > MOST_DROOP:
        fraction = _most_load(case)[0] / abs(case.load.in_plane_shear)
        raise beyond_capacity(
            case.load, fraction, f"{text}: it loses stability first, so that strain marks no failure"
        )
    return (text,)


def failure_by_law(case: Case, options: Options) -> Failure:
    lap, law, _ = _lap(case)
    warnings = droop_warnings(case)
    least = lap.least_strain(law.ultimate_strain)
    strain = lap.strain(least, law.ultimate_strain)
    load = lap.load(least, law.ultimate_strain)
    most, at = _most_load(case)
    if most > load:
        warnings += (f"on the way the load passes a maximum of {most:.6g}, at an end strain of {at:.3g}",)
    solution = replace(lap.solution("kim-lee", strain, load), warnings=warnings)
    return Failure(ULTIMATE_STRAIN, solution, strain, details={"maximum_load": most})


def solve_by_law(case: Case, options: Options) -> Solution:
    lap = _lap(case)[0]
    load = abs(case.load.in_plane_shear)
    capacity, limit = _most_load(case)
    strain = lap.strain_under(load, limit, capacity)
    return replace(lap.solution("kim-lee", strain, load), details={"peak_strain": strain.peak})
