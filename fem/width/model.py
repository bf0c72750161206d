"""The joint of finite width as a model: case in, solution out."""

from __future__ import annotations

import math
from dataclasses import replace

from ...joints import Case, ConvergenceError, Model, NotCoveredError, Options, Solution
from ...joints.limits import without_ply_checks
from ...joints.results.by_zone import BondLimit
from ...joints.results.modelling_errors import beyond_fem_3d
from ...joints.results.revisions import TAPERS_IN_SHEAR, Correction
from ...joints.support.refinement import ShortOfTolerance, refine
from ...joints.support.threads import one_thread
from ..model import fem
from ..results.solution import ContinuumSolution, discrete_field
from .refinement import solid_levels
from .solution import solid_solution

DEFAULT_TOL = 1e-2
# Plane strain is cheap, so it is given only this fraction of the tolerance.
_PLANE_FRACTION = 0.2
# It factorises many small systems in place of one, so this many times the unknowns take about the same memory.
_UNKNOWNS_FACTOR = 5


def _beyond_it(case: Case) -> str | None:
    if reason := beyond_fem_3d(case):
        return fem.objection(case) or f"{reason}; use fem"
    if case.width is None:
        return "it needs the joint's width; give joint.width"
    return None


def _plane_strain(case: Case, tol: float, options: Options) -> ContinuumSolution:
    """Its plies are solved apart: the solid starts from its mesh, and has no use for the cells that they need."""
    limit = options.max_unknowns
    plane = fem(without_ply_checks(case), Options(tol=_PLANE_FRACTION * tol, max_unknowns=limit))
    assert isinstance(plane, ContinuumSolution)
    if not case.ply_checks.are_measured:
        return plane
    checked = fem(case, Options(tol=tol, max_unknowns=limit))
    return replace(plane, case=case, warnings=checked.warnings, _plies=checked.ply_measures)


def _solve(case: Case, options: Options) -> Solution:
    if options.element != "hp":
        raise NotCoveredError(f"fem-3d has only the hp element, and not {options.element}")
    tol = DEFAULT_TOL if options.may_settle else options.tol
    plane = _plane_strain(case, tol, options)
    plane_error = plane.error_estimate or 0.0
    most_unknowns = _UNKNOWNS_FACTOR * options.max_unknowns
    limit = f"the limit of {most_unknowns:,} unknowns, which is {_UNKNOWNS_FACTOR} times --max-unknowns"
    solids = solid_levels(case, discrete_field(plane), tol, most_unknowns)
    with one_thread():
        try:
            levels = ((solid, estimate + plane_error) for solid, estimate in solids)
            return solid_solution(case, plane, *refine(levels, tol, best_is_finest=True))
        except ShortOfTolerance as short:
            if short.best is None:
                message = f"fem-3d could not estimate its error within {limit}; raise that"
                raise ConvergenceError(message) from None
            raise ConvergenceError(
                f"fem-3d cannot reach tol = {tol:g} within its highest order and {limit}. Its best error estimate is "
                f"{short.estimate:.2g} of peak; {short.advice}",
                solid_solution(case, plane, short.best, short.estimate),
            ) from None


def _has_allowable_shear(case: Case) -> bool:
    return BondLimit(case, "adhesive_shear").least < math.inf


fem_3d = Model(
    "fem-3d",
    _solve,
    (
        "three dimensions, with free sides; every ply and the adhesive is a linear elastic continuum",
        "balanced loads are uniform across the width; pins, grips and shear rails keep each end straight",
        "in-plane shear is solved between its rails, apart from any other loads, and the two are added",
        "every corner is sharp, and a fillet runs along the ends but not the sides",
        "stresses are read on the adhesive's mid-surface, and peaks are those of all of it",
    ),
    _beyond_it,
    reads=("tol", "max_unknowns"),
    takes_heat=True,
    takes_fillets=True,
    takes_width=True,
    takes_two_shears=True,
    takes_zones=True,
    corrections=(
        Correction("now judges the adhesive on the resultant of its two shears", _has_allowable_shear),
        TAPERS_IN_SHEAR,
    ),
    citation="bondline's finite elements, on scikit-fem; see CITATION.cff.",
)
