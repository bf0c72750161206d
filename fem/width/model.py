"""The joint of finite width as a model: case in, solution out."""

from __future__ import annotations

from ...joints import Case, ConvergenceError, Model, NotCoveredError, Options, Solution
from ...joints.results.modelling_errors import beyond_fem_3d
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
        return f"{reason}; use fem"
    if case.width is None:
        return "it needs the joint's width; give joint.width"
    return None


def _solve(case: Case, options: Options) -> Solution:
    if options.element != "hp":
        raise NotCoveredError(f"fem-3d has only the hp element, and not {options.element}")
    tol = DEFAULT_TOL if options.may_settle else options.tol
    plane = fem(case, Options(tol=_PLANE_FRACTION * tol, max_unknowns=options.max_unknowns))
    assert isinstance(plane, ContinuumSolution)
    best = None
    with one_thread():
        most_unknowns = _UNKNOWNS_FACTOR * options.max_unknowns
        for solid, estimate in solid_levels(case, discrete_field(plane), tol, most_unknowns):
            best = solid_solution(case, plane, solid, estimate + (plane.error_estimate or 0.0))
            if (best.error_estimate or 0.0) <= tol:
                return best
    limit = f"the limit of {most_unknowns:,} unknowns, which is {_UNKNOWNS_FACTOR} times --max-unknowns"
    if best is None:
        raise ConvergenceError(f"fem-3d could not estimate its error within {limit}; raise that")
    raise ConvergenceError(
        f"fem-3d cannot reach tol = {tol:g} within its highest order and {limit}. Its best error estimate is "
        f"{best.error_estimate:.2g} of peak; ask for a larger tol",
        best,
    )


fem_3d = Model(
    "fem-3d",
    _solve,
    (
        "three dimensions, with free sides; every ply and the adhesive is a linear elastic continuum",
        "balanced loads are uniform across the width; pins, grips and shear rails keep each end straight",
        "every corner is sharp, and a fillet runs along the ends but not the sides",
        "stresses are read on the adhesive's mid-surface, and peaks are those of all of it",
    ),
    _beyond_it,
    reads=("tol", "max_unknowns"),
    takes_heat=True,
    takes_fillets=True,
    takes_width=True,
    citation="bondline's finite elements, on scikit-fem; see CITATION.cff.",
)
