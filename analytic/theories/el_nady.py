"""El-Nady's in-plane shear lap: the exponential law made elastic-perfectly plastic by his eq. (3).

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

from ...joints import Case, ExponentialLaw, Model, Nonlinearity, NotCoveredError, Options, Solution
from ...joints.results.failure import ULTIMATE_STRAIN, Failure
from ...joints.springs import shear_spring
from ...joints.support.arrays import Array
from .. import scope
from ..beams.exponential_shear import MOST_SOFTENING, exponential_of, softening_warnings
from ..beams.in_plane_shear import Lap
from ..beams.shear_lag import between_bars


@dataclass(frozen=True)
class _PerfectlyPlastic:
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


def _lap(case: Case) -> tuple[Lap, float]:
    """With the strain at which its adhesive yields."""
    curve = exponential_of(case)
    limit = float(curve.stress(curve.law.ultimate_strain)) / curve.G
    return Lap(case, _PerfectlyPlastic(curve.G, limit)), limit


def _failure(case: Case, options: Options) -> Failure:
    warnings = softening_warnings(case)
    lap, limit = _lap(case)
    ultimate = exponential_of(case).law.ultimate_strain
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


def _solve(case: Case, options: Options) -> Solution:
    if not isinstance(case.adhesive.law, ExponentialLaw):
        upper, lower = (part.plate().in_plane_shear for part in case.adherends.values())
        equation = between_bars(case, shear_spring(case), upper, lower, case.loading.in_plane_shear)
        return Solution("el-nady", case, {"shear": equation.elastic()})
    if exponential_of(case).softening > MOST_SOFTENING:
        raise NotCoveredError(
            "el-nady levels the law at its ultimate_strain, and this law loses stability long before"
        )
    lap, limit = _lap(case)
    failure = _failure(case, options)
    load = abs(case.loading.in_plane_shear)
    assert failure.strain is not None
    strain = lap.strain_under(load, failure.strain.peak, abs(failure.solution.case.load.magnitude), limit)
    details = {"peak_strain": strain.peak, **failure.details}
    return replace(lap.solution("el-nady", strain, load), warnings=failure.solution.warnings, details=details)


el_nady = Model(
    "el-nady",
    _solve,
    (
        "adherends shear in their plane only, and are rigid through their thickness",
        "the adhesive is elastic, then perfectly plastic at its law's stress at the ultimate strain",
    ),
    scope.in_plane_lap,
    nonlinearity=Nonlinearity(laws=("exponential",), failure=_failure),
    reads=(),
    citation="A. O. El-Nady, Direct prediction of failure in bonded composite lap joints under shear load.",
)
