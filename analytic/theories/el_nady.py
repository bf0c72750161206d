"""El-Nady's in-plane shear lap: the exponential law made elastic-perfectly plastic by his eq. (3).

The strain is a cosh where the adhesive is elastic (5) and a parabola where it is plastic (7), (8): these are
``PlasticZones``. His (20) and (22) hold for balanced joints only; here the softer adherend's end governs, and the other
may stay elastic. His elastic limit, the second equation numbered (14), lacks the factor tau_p.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ...joints import Case, ExponentialLaw, Model, NotCoveredError, Options, Profile, Solution
from ...joints.results.failure import ULTIMATE_STRAIN, Failure
from ...joints.springs import shear_spring
from ...joints.support.arrays import Array
from .. import scope
from ..beams.in_plane_shear import MOST_SOFTENING, Lap
from ..equations.plastic_zones import PlasticZones
from ..equations.roots import falling_root
from ..equations.shear_equation import ShearEquation


def _equation(case: Case, load: float) -> ShearEquation:
    """(1), under a load of this size."""
    upper, lower = (part.plate().in_plane_shear for part in case.adherends.values())
    spring = shear_spring(case)
    flow = math.copysign(load, case.loading.in_plane_shear)
    rate = math.sqrt(spring * (1 / upper + 1 / lower))
    return ShearEquation(rate, case.half_overlap, spring * flow / upper, -spring * flow / lower)


def _plateau(lap: Lap) -> float:
    """(3)"""
    return float(lap.law.stress(lap.ultimate_strain))


def _strain_at(equation: ShearEquation, zones: PlasticZones, yield_strain: float, x: Array) -> Array:
    if not zones.is_overloaded:
        return yield_strain * np.abs(zones.strain(x))
    # The whole overlap has just yielded, so the two parabolas are one.
    slope = (equation.left + equation.right) / (2 * equation.mean) + equation.rate**2 * x
    return yield_strain * (1 + (slope / equation.rate) ** 2 / 2)


def _shear_and_strain(lap: Lap, load: float) -> tuple[Profile, Profile]:
    equation = _equation(lap.case, load)
    zones = PlasticZones(equation, _plateau(lap))
    return zones.shear(), lap.case.profile(partial(_strain_at, equation, zones, _plateau(lap) / lap.law.G))


def _failure(case: Case, options: Options) -> Failure:
    lap = Lap(case)
    warnings = lap.softening_warnings()
    plateau = _plateau(lap)
    yield_strain = plateau / lap.law.G
    elastic_limit = plateau / abs(_equation(case, 1.0).elastic().peak)
    # Under the critical load, the ultimate strain is reached just as the last elastic point yields.
    slope = math.sqrt(2 * lap.c * plateau * max(lap.ultimate_strain - yield_strain, 0))
    critical_load = slope * case.adhesive.thickness * min(lap.stiffnesses)

    def margin(load: float) -> float:
        peak_strain = yield_strain * PlasticZones(_equation(case, load), plateau).peak_strain
        return lap.ultimate_strain / peak_strain - 1

    if (collapse := plateau * case.joint.overlap) < critical_load:  # (21)
        mode = "adhesive fully plastic"
        load = collapse
    else:
        mode = ULTIMATE_STRAIN
        load = falling_root(margin, elastic_limit, collapse, 1e-14)
    details = {
        "yield_strain": yield_strain,
        "elastic_limit": elastic_limit,
        "critical_lap_length": critical_load / plateau,
        "critical_load": critical_load,
    }
    shear, strain = _shear_and_strain(lap, load)
    solution = Solution("el-nady", lap.loaded(load), {"shear": shear}, warnings=warnings)
    return Failure(mode, solution, strain, details=details)


def _solve(case: Case, options: Options) -> Solution:
    if not isinstance(case.adhesive.law, ExponentialLaw):
        return Solution("el-nady", case, {"shear": _equation(case, case.loading.in_plane_shear).elastic()})
    lap = Lap(case)
    if lap.law.softening > MOST_SOFTENING:
        raise NotCoveredError(
            "el-nady levels the law at its ultimate_strain, and this law loses stability long before"
        )
    failure = _failure(case, options)
    shear, strain = _shear_and_strain(lap, lap.load_within(abs(failure.solution.case.load.magnitude)))
    details = {"peak_strain": strain.peak, **failure.details}
    return Solution("el-nady", case, {"shear": shear}, warnings=failure.solution.warnings, details=details)


el_nady = Model(
    "el-nady",
    _solve,
    (
        "adherends shear in their plane only, and are rigid through their thickness",
        "the adhesive is elastic, then perfectly plastic at its law's stress at the ultimate strain",
    ),
    scope.in_plane_lap,
    laws=("exponential",),
    failure=_failure,
    reads=(),
    citation="A. O. El-Nady, Direct prediction of failure in bonded composite lap joints under shear load.",
)
