"""Delale's method with his assumption made a parameter: raise the level until two agree."""

from __future__ import annotations

import contextlib
import functools
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ....joints import (
    Case,
    ConvergenceError,
    InputError,
    Model,
    Options,
    Profile,
    Resultants,
    Solution,
)
from ....joints.geometry.layout import unchanged
from ....joints.results.plies.measures import PlyMeasures
from ....joints.results.ply_stresses import ContinuumSection
from ....joints.results.release_rates import FACES_OVERLAP, TIP_CLOSES, ReleaseRates
from ....joints.results.revisions import FAILURE_BY_ENERGY
from ....joints.support.arrays import Array
from ....joints.support.errors import BondlineError
from ....joints.support.refinement import PEAK_FLOOR, ShortOfTolerance, refine, with_changes
from ....joints.support.threads import one_thread
from ... import scope
from ..sandwich.model import sandwich
from .levels import HIGHEST_LEVEL, LEAST_ESTIMATE, first_level, has_unlike_plies
from .ply_levels import with_refined_plies
from .solved import AlongOverlap, Solved, TooLarge

_CRACKED = "layerwise gives no stresses in a cracked joint; fem does"
_NOT_REFINED = "layerwise stopped short of tol before it came to the plies; ask for a larger tol, or use fem"


def _row(curves: AlongOverlap, index: int, x: Array) -> Array:
    return curves(x)[index]


def _closure_warnings(case: Case) -> tuple[str, ...]:
    """Its strips have no contact. The sandwich's crack says whether they would need it."""
    with contextlib.suppress(BondlineError):
        if {TIP_CLOSES, FACES_OVERLAP} & set(sandwich(case).warnings):
            return (FACES_OVERLAP,)
    return ()


def _solution(solved: Solved, estimate: float | None) -> Solution:
    case = solved.case
    half = solved.case.half_overlap
    details: dict[str, object] = {"rung": solved.number, "unknowns": solved.unknowns}
    if case.crack:
        rates = ReleaseRates(solved.release_rate, error_estimate=estimate)
        warnings = _closure_warnings(case)
        return Solution(
            "layerwise", case, {}, estimate, warnings, details, release_rates=rates, _why_no_plies=_CRACKED
        )
    tie = max(estimate or 0.0, 1e-7)
    junctions = case.bond_line.junctions
    stresses = {
        name: Profile(
            partial(_row, solved.stresses, i),
            half,
            tie,
            (solved.stations, solved.at_stations[i]),
            junctions=junctions,
        )
        for i, name in enumerate(("shear", "peel"))
    }
    resultants = {
        name: Resultants(
            *(Profile(partial(solved.resultant, name, i), half, junctions=junctions) for i in range(3))
        )
        for name in case.adherends
    }
    details["decay_lengths"] = (1 / solved.rates.real[:4]).tolist()
    section = ContinuumSection(case, solved.section_stress)
    return Solution(
        "layerwise", case, stresses, estimate, (), details, resultants, section, _why_no_plies=_NOT_REFINED
    )


def _change(fine: Solved, coarse: Solved) -> float:
    if fine.case.crack:
        return ReleaseRates(fine.release_rate).change_from(ReleaseRates(coarse.release_rate))
    peaks = np.abs(fine.at_stations).max(axis=1, initial=fine.case.least_peak)
    peaks = np.maximum(peaks, PEAK_FLOOR * peaks.max())
    with np.errstate(all="ignore"):
        gaps = np.abs(fine.at_stations - coarse.at_stations).max(axis=1) / peaks
    return float(gaps.max()) if np.isfinite(gaps).all() else np.inf


def _estimate(fine: Solved, coarse: Solved) -> float:
    """The estimate is the whole change from the level below, so it holds whenever a level at least halves the error.

    Unlike plies meet a free end in corners toward which no level is graded, and a step's cuts give way to its
    neighbours'. There a level is trusted to gain only a third, and the change counts twice.
    """
    caution = 2 if has_unlike_plies(fine.case) or not fine.case.joint.is_flat else 1
    return max(caution * _change(fine, coarse) + fine.unseen_error, LEAST_ESTIMATE.get(fine.number, 0.0))


def _has_plies(case: Case) -> bool:
    return case.ply_checks.are_measured and not case.crack


def _refined(case: Case, options: Options) -> Solution:
    levels = map(partial(Solved, case.square_ended), range(first_level(options.tol), HIGHEST_LEVEL + 1))
    estimates = with_changes(levels, _estimate)
    try:
        with one_thread():
            solved = refine(estimates, options.tol, is_limit=lambda error: isinstance(error, TooLarge))
            solution = _solution(*solved)
            return with_refined_plies(solution, options) if _has_plies(case) else solution
    except ShortOfTolerance as short:
        raise ConvergenceError(
            f"layerwise cannot reach tol = {options.tol:g} on the levels within its limits. Its best error estimate "
            f"is {short.estimate:.2g} of peak; ask for a larger tol, or use fem",
            short.best and _solution(short.best, short.estimate),
        ) from None


def _under_each(cases: Sequence[Case], options: Options) -> list[Solution]:
    return [_refined(case, options) for case in cases]


def _at_one_level(number: int, case: Case, options: Options) -> Solution:
    with one_thread():
        solved = Solved(case.square_ended, number)
        solution = _solution(solved, None)
    if not _has_plies(case):
        return solution
    return replace(solution, _plies=PlyMeasures(solved.case, solved.plies), _why_no_plies="")


def _beyond_it(case: Case) -> str | None:
    for name, layer in case._layers_and_zones.items():
        if layer.law:
            return f'its layers are linear, and {name} has a law, which law = "none" would leave out'
    if scope.is_specimen(case.joint):
        return "it loads the far ends of arms, and a specimen has none"
    if case.layout.shape is not unchanged and not case.joint.is_flat:
        return f"its strips have a constant section, and a {case.joint.noun} has none"
    if case.joint.bond_lines == 2 and not case.joint.is_flat:
        return "it takes two bond lines only if they are flat"
    if case.rotates and not case.joint.is_flat:
        return 'it takes a stepped bond only with supports = "balanced"'
    if case.rotates and case.loading.tension < 0:
        return "between pins or grips it takes tension, not compression"
    return None


layerwise = Model(
    "layerwise",
    _refined,
    (
        "plane strain; displacements are polynomials through each layer, and exact along the joint",
        "the adhesive ends square and flush, and its stresses are read on its mid-plane",
        "between pins or grips the tension stiffens each stretch, and strains stay linear",
        "of a crack it gives the whole energy release rate, and neither its modes nor the stresses",
    ),
    scope.first_of(scope.any_loads, scope.untapered, _beyond_it, scope.cracks),
    reads=("tol",),
    takes_heat=True,
    takes_cracks=True,
    takes_zones=True,
    for_loads=_under_each,
    corrections=(FAILURE_BY_ENERGY,),
    citation="bondline's own layerwise theory; see CITATION.cff.",
)


@functools.cache
def at_level(number: str) -> Model:
    if not (re.fullmatch("[0-9]{1,2}", number) and 1 <= int(number) <= HIGHEST_LEVEL):
        raise InputError(
            "model", f"layerwise:{number}", f"give a level from 1 to {HIGHEST_LEVEL}, as in layerwise:2"
        )
    level = int(number)
    solve = partial(_at_one_level, level)
    return replace(layerwise, name=f"layerwise:{level}", function=solve, reads=(), for_loads=None)
