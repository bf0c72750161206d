"""Kim and Lee's in-plane shear lap, as El-Nady states it: his eq. (1) with the exponential law (2) itself."""

from __future__ import annotations

from dataclasses import replace

from ...joints import Case, ExponentialLaw, Model, Nonlinearity, Options, Solution
from ...joints.results.failure import ULTIMATE_STRAIN, Failure
from .. import scope
from ..beams.exponential_shear import exponential_of, most_load, softening_warnings
from ..beams.in_plane_shear import Lap
from .el_nady import el_nady


def _failure(case: Case, options: Options) -> Failure:
    lap = Lap(case, exponential_of(case))
    ultimate = exponential_of(case).law.ultimate_strain
    warnings = softening_warnings(case)
    least = lap.least_strain(ultimate)
    strain = lap.strain(least, ultimate)
    load = lap.load(least, ultimate)
    most, at = most_load(case)
    if most > load:
        warnings += (f"on the way the load passes a maximum of {most:.6g}, at an end strain of {at:.3g}",)
    solution = replace(lap.solution("kim-lee", strain, load), warnings=warnings)
    return Failure(ULTIMATE_STRAIN, solution, strain, details={"maximum_load": most})


def _solve(case: Case, options: Options) -> Solution:
    lap = Lap(case, exponential_of(case))
    load = abs(case.loading.in_plane_shear)
    capacity, limit = most_load(case)
    strain = lap.strain_under(load, limit, capacity)
    return replace(lap.solution("kim-lee", strain, load), details={"peak_strain": strain.peak})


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
    nonlinearity=Nonlinearity(laws=("exponential",), failure=_failure, linear_form=el_nady),
    reads=(),
    citation="H. Kim and J. Lee, ASTM STP 1455 (2004), at second hand from El-Nady's paper.",
)
