"""The continuum as a model: case in, solution out."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Sequence

from ..joints import Case, Model, NotCoveredError, Options, Solution
from ..joints.limits import without_limits, without_ply_checks
from ..joints.materials.laws import LAW_TYPES
from ..joints.results.failure import failed_by_temperature, gave_up
from ..joints.results.revisions import (
    CLOSED_CRACKS,
    CURVE_READING,
    FAILURE_BY_ENERGY,
    TAPERS_IN_SHEAR,
    Correction,
)
from ..joints.results.strain_limits import ended_at
from ..joints.results.utilisation import with_overloads
from ..joints.support.threads import one_thread
from .adaptivity.levels import level_of
from .adaptivity.many_loads import fields_under, levels_under
from .adaptivity.proportional import ProportionalLevels
from .cohesive.adherends import failure_by_cohesion
from .coupled.levels import finite_cracks
from .mechanics.problem import posed_alike, problem_of
from .results.failure_load import failure, path_end
from .results.perturbed import on_its_mesh
from .results.solution import discrete_field, solution_of, solve_problem
from .solvers.continuation import Overloaded
from .solvers.controls import is_past_its_limit


def _beyond_it(case: Case) -> str | None:
    if case.crack and case.loading.has_in_plane_shear:
        return "a crack under in_plane_shear, which is mode III, is not covered"
    if case.has_two_shears and case.has_law:
        laws = " and ".join(
            f'{name}.law = "none"' for name, layer in case._layers_and_zones.items() if layer.law
        )
        return (
            "it adds the stresses of in_plane_shear to those of the other loads, which a law makes unsound. Give "
            f"{laws}, and allowables to judge the linear stresses by"
        )
    if case.crack and any(part.taper and part.taper.adhesive_thickness for part in case.adherends.values()):
        return "a crack in a bond whose adhesive thickens is not covered"
    return None


def _solve(case: Case, options: Options) -> Solution:
    if case.layout.slope and options.element == "qm6":
        raise NotCoveredError("a scarf is not covered by qm6, which has no triangles; use hp or tri6")
    if case.crack and options.warping:
        raise NotCoveredError("a crack with warping, which brings mode III, is not covered")
    # The other elements give no ply measures, so they have no use for the cells that those need.
    problem = problem_of(case if options.element == "hp" else without_ply_checks(case), options.warping)
    solution = None
    with contextlib.suppress(Overloaded):
        solution = solve_problem(case, problem, options)
        if not problem.continuum.laws or not is_past_its_limit(discrete_field(solution)):
            return with_overloads(solution)
    if not case.load.applied:
        raise failed_by_temperature(case.load)
    # The joint's own path says where it ends, whatever load was asked for.
    factor, end = path_end(without_limits(case), Options(warping=options.warping))
    if solution and factor * (1 + (end.error_estimate or 0)) >= 1:
        return with_overloads(solution)
    raise ended_at(case.load, factor, end) if factor < 1 else gave_up(case.load, 0.0)


class _RememberingSolve:
    """It keeps the fields of the last linear joint that it solved, and scales them for a multiple of its forces."""

    def __init__(self) -> None:
        self._levels: ProportionalLevels | None = None

    def __call__(self, case: Case, options: Options) -> Solution:
        if case.rotates or case.has_law or case.crack or options.element != "hp" or not case.load.applied:
            return _solve(case, options)
        multiple = self._levels.multiple_in(case, options) if self._levels else None
        if self._levels is None or multiple is None:
            self._levels = ProportionalLevels(case, options)
            multiple = 1.0
        with one_thread():
            level = self._levels.level(case, multiple, options.tol)
        return _solve(case, options) if level is None else with_overloads(solution_of(case, options, level))


def _remembering(solve: Callable[[Case, Options], Solution]) -> Callable[[Case, Options], Solution]:
    """A copy of the model that has another function keeps it."""
    return _RememberingSolve() if solve is _solve else solve


def _levels_for_loads(cases: Sequence[Case], options: Options) -> Iterator[list[Solution]]:
    for fields in (
        fields_under(posed_alike(cases, options.warping), options) if options.element == "hp" else ()
    ):
        levels = (level_of(field, field.solver_error, tol=options.tol) for field in fields)
        yield [solution_of(case, options, level) for case, level in zip(cases, levels, strict=True)]


def _solve_for_loads(cases: Sequence[Case], options: Options) -> list[Solution]:
    problems = posed_alike(cases, options.warping)
    with one_thread():
        levels = levels_under(problems, options) if options.element == "hp" else None
    if levels is None:
        return [solve_problem(case, each, options) for case, each in zip(cases, problems, strict=True)]
    return [solution_of(case, options, level) for case, level in zip(cases, levels, strict=True)]


def _rotates(case: Case) -> bool:
    return case.rotates


def _has_edge_zones(case: Case) -> bool:
    return bool(case.edge_zones)


def _has_one_offset_segment(case: Case) -> bool:
    return len(case.layout.segments) == 1 and case.layout.segments[0].y != 0


fem = Model(
    "fem",
    _solve,
    (
        "plane strain; every ply and the adhesive is an elastic continuum",
        "every corner is sharp, and the adhesive ends square unless it has a fillet",
        "a crack's faces press on each other without friction; nothing keeps an empty butt's apart",
        "stresses are read on the adhesive's mid-plane",
    ),
    _beyond_it,
    reads=("tol", "element", "warping", "max_unknowns"),
    takes_heat=True,
    takes_fillets=True,
    takes_two_shears=True,
    takes_zones=True,
    laws=tuple(LAW_TYPES),
    yielding_adherends=True,
    failure=failure,
    takes_cracks=True,
    cohesive=failure_by_cohesion,
    finite_cracks=finite_cracks,
    for_loads=_solve_for_loads,
    levels_for_loads=_levels_for_loads,
    remembering=_remembering,
    perturbed=on_its_mesh,
    corrections=(
        Correction("overstated the stresses in a joint that rotates", _rotates),
        Correction("now leaves a nonlinear adhesive's free edges out of its peaks", _has_edge_zones),
        CURVE_READING,
        Correction("read a lap with one off-centre step outside its adhesive", _has_one_offset_segment),
        CLOSED_CRACKS,
        FAILURE_BY_ENERGY,
        TAPERS_IN_SHEAR,
    ),
    citation="bondline's finite elements, on scikit-fem; see CITATION.cff.",
)
