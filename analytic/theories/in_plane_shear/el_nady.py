"""El-Nady's in-plane shear lap: the exponential law levelled to elastic-perfectly plastic by his eq. (3).

The strain is a cosh where the adhesive is elastic (5) and a parabola where it is plastic (7), (8). His (20) and
(22) hold for balanced joints only; here the softer adherend's end governs, and the other may stay elastic.
His elastic limit, the second equation numbered (14), lacks the factor tau_p.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ....joints import Case, ExponentialLaw, NotCoveredError, Options, Solution
from ....joints.materials.laminate import crosswise_shear_modulus
from ....joints.results.failure import ULTIMATE_STRAIN, Failure
from ....joints.support.arrays import Array
from ..volkersen import shear_lag
from .kim_lee import MOST_DROOP, droop, droop_warnings
from .lap import Lap


@dataclass(frozen=True)
class Levelled:
    """The least strain never passes ``limit``: by then the whole overlap flows."""

    G: float
    limit: float

    def stress(self, strain: Array) -> Array:
        return self.G * np.minimum(strain, self.limit)

    def energy(self, least: float, strain: float) -> float:
        elastic = min(strain, self.limit)
        return self.G * (max(elastic - least, 0) * (elastic + least) / 2 + self.limit * (strain - elastic))

    def _slope(self, least: float, strain: float) -> float:
        return math.sqrt(2 * self.energy(least, strain))

    def distance(self, least: float, strain: float) -> float:
        elastic = min(strain, self.limit)
        plastic = (self._slope(least, strain) - self._slope(least, elastic)) / (self.G * self.limit)
        return math.acosh(max(elastic / least, 1)) / math.sqrt(self.G) + plastic

    def strains(self, least: float, highest: float) -> Callable[[Array], Array]:
        return partial(self._strain_at, least)

    def _strain_at(self, least: float, distance: Array) -> Array:
        yielding = self.distance(least, self.limit)
        slope = self._slope(least, self.limit)
        beyond = np.maximum(distance - yielding, 0)
        elastic = least * np.cosh(math.sqrt(self.G) * (distance - beyond))
        return elastic + slope * beyond + self.G * self.limit * beyond**2 / 2


def _levelled(case: Case) -> tuple[Lap, float, float, tuple[str, ...]]:
    law = case.adhesive.law
    G = crosswise_shear_modulus(case.adhesive.material.stiffness())
    assert isinstance(law, ExponentialLaw)
    limit = float(law.shear_stress(G, law.ultimate_strain)) / G
    return Lap(case, Levelled(G, limit)), limit, law.ultimate_strain, droop_warnings(case)


def failure_levelled(case: Case, options: Options) -> Failure:
    lap, limit, ultimate, warnings = _levelled(case)
    plateau = float(lap.law.stress(np.asarray(limit)))
    critical_load = lap.load(limit, ultimate)
    details = {
        "yield_strain": limit,
        "elastic_limit": lap.load(lap.least_strain(limit), limit),
        "critical_lap_length": critical_load / plateau,
        "critical_load": critical_load,
    }
    if (collapse := plateau * case.joint.overlap) < critical_load:  # (21)
        mode = "adhesive fully plastic"
        least = limit
        highest = limit + (ultimate - limit) * (collapse / critical_load) ** 2
    else:
        mode = ULTIMATE_STRAIN
        least = lap.least_strain(ultimate, limit)
        highest = ultimate
    strain = lap.strain(least, highest)
    solution = lap.solution("el-nady", strain, lap.load(least, highest))
    return Failure(mode, replace(solution, warnings=warnings), strain, details=details)


def solve_levelled(case: Case, options: Options) -> Solution:
    if not isinstance(case.adhesive.law, ExponentialLaw):
        upper, lower = (part.plate().in_plane_shear for part in case.adherends.values())
        return Solution("el-nady", case, {"shear": shear_lag(case, upper, lower, case.load.in_plane_shear)})
    if droop(case) > MOST_DROOP:
        raise NotCoveredError(
            "el-nady levels the law at its ultimate_strain, and this law loses stability long before"
        )
    lap, limit, _, warnings = _levelled(case)
    failure = failure_levelled(case, options)
    load = abs(case.load.in_plane_shear)
    assert failure.strain is not None
    strain = lap.strain_under(
        load, failure.strain.peak, abs(failure.solution.case.load.in_plane_shear), limit
    )
    details = {"peak_strain": strain.peak, **failure.details}
    return replace(lap.solution("el-nady", strain, load), warnings=warnings, details=details)
