"""Volkersen's shear lag (1938), for each bond line: two bars on the adhesive's own spring G/h0."""

from __future__ import annotations

from ...joints import Case, Model, Options, Solution
from ...joints.springs import shear_spring
from .. import scope
from ..beams.plates import thermal_warnings
from ..beams.shear_lag import bars_in_tension, shear_on_zones


def _solve(case: Case, options: Options) -> Solution:
    if case.bond_line.is_uniform:
        shear = bars_in_tension(case, shear_spring(case), options.textbook).elastic()
    else:
        shear = shear_on_zones(case, options.textbook)
    return Solution("volkersen", case, {"shear": shear}, warnings=thermal_warnings(case))


volkersen = Model(
    "volkersen",
    _solve,
    (
        "adherends are bars: they neither bend nor shear, so the joint does not rotate",
        "the adhesive is a shear spring: there is no peel, and no free edge",
    ),
    scope.bars,
    reads=("textbook",),
    takes_heat=True,
    takes_zones=True,
    citation="O. Volkersen, Luftfahrtforschung 15 (1938), at second hand.",
)
