"""Kim and Lee's in-plane shear lap, as El-Nady states it: his eq. (1) with the exponential law (2) itself."""

from __future__ import annotations

import math
from functools import partial

from ...joints import Case, ExponentialLaw, Model, Options, Profile, Solution
from ...joints.results.failure import ULTIMATE_STRAIN, Failure
from ...joints.support.arrays import Array
from .. import scope
from ..beams.in_plane_shear import Lap
from .el_nady import el_nady


def _shear_at(lap: Lap, strain: Profile, x: Array) -> Array:
    return -math.copysign(1, lap.case.loading.in_plane_shear) * lap.law.stress(strain(x))


def _failure(case: Case, options: Options) -> Failure:
    lap = Lap(case)
    warnings = lap.softening_warnings()
    strain = lap.strain(lap.ultimate_strain)
    load = lap.load(lap.ultimate_strain)
    most, at = lap.most_load()
    if most > load:
        warnings += (f"on the way the load passes a maximum of {most:.6g}, at an end strain of {at:.3g}",)
    shear = case.profile(partial(_shear_at, lap, strain))
    solution = Solution("kim-lee", lap.loaded(load), {"shear": shear}, warnings=warnings)
    return Failure(ULTIMATE_STRAIN, solution, strain, details={"maximum_load": most})


def _solve(case: Case, options: Options) -> Solution:
    lap = Lap(case)
    capacity, limit = lap.most_load()
    strain = lap.strain_under(lap.load_within(capacity), limit)
    shear = case.profile(partial(_shear_at, lap, strain))
    return Solution("kim-lee", case, {"shear": shear}, details={"peak_strain": strain.peak})


def _needs_law(case: Case) -> str | None:
    is_exponential = isinstance(case.adhesive.law, ExponentialLaw)
    return None if is_exponential else 'it needs an adhesive.law of type "exponential"'


kim_lee = Model(
    "kim-lee",
    _solve,
    (
        "adherends shear in their plane only, and are rigid through their thickness",
        "the adhesive follows the exponential law, and fails at its ultimate strain at either end",
    ),
    scope.first_of(scope.in_plane_lap, _needs_law),
    laws=("exponential",),
    failure=_failure,
    linear_form=el_nady,
    reads=(),
    citation="H. Kim and J. Lee, ASTM STP 1455 (2004), at second hand from El-Nady's paper.",
)
