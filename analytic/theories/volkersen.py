"""Volkersen's shear lag: two bars that stretch but do not bend, joined by a shear spring.

tau'' = lambda^2 tau,   lambda^2 = (G/h0)(1/A1 + 1/A2),   tau' = (G/h0)(N1/A1 - N2/A2 + mismatch) at the ends
"""

from __future__ import annotations

import math

from ...joints import Case, Model, Options, Profile, Solution
from ...joints.springs import shear_spring
from .. import scope
from ..beams.plates import mismatch, thermal_warnings
from ..equations.shear_equation import ShearEquation


def _between_bars(
    case: Case, spring: float, upper: float, lower: float, load: float, thermal_mismatch: float = 0.0
) -> ShearEquation:
    right = spring * (thermal_mismatch - load / lower)
    left = spring * (thermal_mismatch + load / upper) if case.joint.passes_load else right
    return ShearEquation(math.sqrt(spring * (1 / upper + 1 / lower)), case.half_overlap, left, right)


def shear_lag(case: Case, upper: float, lower: float, load: float) -> Profile:
    """The shear between bars of stiffness ``upper`` and ``lower``."""
    return _between_bars(case, shear_spring(case), upper, lower, load).elastic()


def bars_in_tension(case: Case, spring: float, textbook: bool) -> ShearEquation:
    """For one bond line, under the case's tension and thermal load."""
    upper, lower = (part.plate(textbook).extension for part in case.adherends.values())
    shared = case.joint.bond_lines
    return _between_bars(
        case, spring, upper, lower / shared, case.load.tension / shared, mismatch(case, textbook)
    )


def _solve(case: Case, options: Options) -> Solution:
    shear = bars_in_tension(case, shear_spring(case), options.textbook).elastic()
    return Solution("volkersen", case, {"shear": shear}, warnings=thermal_warnings(case))


volkersen = Model(
    "volkersen",
    _solve,
    (
        "adherends are bars: they neither bend nor shear, so the joint does not rotate",
        "the adhesive is a shear spring: there is no peel, and no free edge",
    ),
    scope.first_of(
        scope.joints(scope.is_pulled_along),
        scope.loads("tension"),
        scope.untapered,
    ),
    reads=("textbook",),
    takes_heat=True,
    citation="O. Volkersen, Luftfahrtforschung 15 (1938), at second hand.",
)
