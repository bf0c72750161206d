"""Refining until the estimated error of the mid-plane stresses meets the tolerance."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...joints import Options
from ...joints.geometry.supports import U
from ...joints.materials.laminate import XX, XY
from ...joints.results.load_path import GaveUp
from ...joints.support.refinement import refine
from ...meshes.block_grid import column_mesh, hp_mesh
from ...meshes.rings import CORNER_RATIO, with_corner_ring
from ...meshes.subdivision import Subdivision
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.assembly import Linearisation
from ..mechanics.problem import Problem
from ..recovery.field import Field, difference
from ..solvers.continuation import LOOSE_TOL, Overloaded, solve_nonlinear
from ..solvers.controls import is_past_its_limit
from ..solvers.equations import Equations
from .levels import Level, level_of, solve_on
from .limits import HIGHEST_ORDER, SizeLimit
from .low_order import low_order_levels
from .yielding import coarse_equations, finer_fields, kink_errors

# The order to start from, for a tolerance of at least so much.
_FIRST_ORDERS = {2e-2: 3, 8e-3: 4, 3e-4: 5, 2e-5: 7, 0.0: 9}
# A strain this far past its limit on a coarse mesh will be past it on any.
_SURELY_PAST = 1.3


def _may_kink(problem: Problem) -> bool:
    """Close enough to a corner in compression, fibres are stressed past their shear modulus and a cell kinks."""
    return problem.may_buckle and problem.laminated is not None


def _may_kink_at_a_junction(problem: Problem) -> bool:
    """A ply runs on past a junction's corner, so even a pulled joint compresses it on one side of that."""
    is_pulled = problem.continuum.large_rotation and not problem.may_buckle
    has_junctions = bool(problem.layout.mesh_hints.jumps)
    return is_pulled and has_junctions and problem.laminated is not None and not problem.continuum.laws


def _nearness_to_kinking(field: Field) -> float:
    """The greatest compression along an adherend over its shear modulus, where a junction may bring that to 1."""
    if not _may_kink_at_a_junction(field.problem):
        return 0.0
    continuum = field.problem.continuum
    blocks = field.space.mesh.blocks
    ratios = -Linearisation(field).stress[..., XX] / continuum.stiffness[blocks, XY, XY][:, None]
    return float(ratios[~np.isin(blocks, continuum.zones)].max())


def _bears_a_ring(field: Field) -> bool:
    """A ring raises a corner's stress as at a crack's tip, at worst."""
    return _nearness_to_kinking(field) < CORNER_RATIO**0.5


def elastic_spaces(
    problem: Problem, options: Options, limit: SizeLimit, may_ring: Callable[[], bool] = lambda: True
) -> Iterator[tuple[HighOrderSpace, Subdivision]]:
    """Each space has two orders and a ring at every corner more than the last, if it ``may_ring``."""
    order = next(first for tol, first in _FIRST_ORDERS.items() if options.tol >= tol)
    last_ring = max(order, 5) if _may_kink(problem) else HIGHEST_ORDER + 2
    mesh = hp_mesh(problem.layout)
    for _ in range(order // 2 - 2):
        mesh = with_corner_ring(mesh)[0]
    while True:
        divided = Subdivision.of(mesh)
        if problem.constraints:
            splits = [(region, U) not in problem.constraints for region in ("upper", "adhesive")]
            depth = order // 2 - 1 if any(splits) else 0
            divided = Subdivision.of(column_mesh(problem.layout, depth, *splits))
        elif 3 < order <= last_ring and may_ring():
            divided = divided.then(with_corner_ring(mesh))
        mesh = divided.mesh
        if not limit.allows(mesh, order):
            return
        yield HighOrderSpace(mesh, order), divided
        order += 2


def _elastic_fields(
    problem: Problem, options: Options, limit: SizeLimit
) -> Iterator[tuple[Field, Field | None]]:
    field: Field | None = None

    def may_ring() -> bool:
        return field is None or _bears_a_ring(field)

    for space, divided in elastic_spaces(problem, options, limit, may_ring):
        # Two orders more raise that stress too.
        if field and _nearness_to_kinking(field) * space.order / field.space.order >= 1:
            raise GaveUp(0.0)
        guess = None
        if field and not problem.continuum.is_linear:
            guess = space.interpolated(field.space, field.displacement, divided.parent, divided.within)
        before = field
        field = solve_on(problem, space, options.tol, guess)
        yield field, before


def _yielding_fields(
    problem: Problem, options: Options, limit: SizeLimit
) -> Iterator[tuple[Field, Field | None]]:
    def solved(equations: Equations, guess: Field | None, tol: float) -> Field:
        field = solve_nonlinear(equations, tol, None if guess is None else guess.displacement)
        if is_past_its_limit(field, _SURELY_PAST):
            raise Overloaded
        return field

    coarse = solved(coarse_equations(problem), None, LOOSE_TOL)
    return finer_fields(coarse, solved, options, limit.allows)


def estimate_of(field: Field, coarse: Field) -> float:
    return difference(field, coarse) + field.solver_error + float(kink_errors(field).max())


def estimated_level(field: Field, coarse: Field, tol: float) -> Level:
    return level_of(field, estimate_of(field, coarse), coarse, tol)


def _ringless_level(fine: Field, coarse: Field, tol: float) -> Level:
    """Of two fields on one mesh."""
    level = estimated_level(fine, coarse, tol)
    if level.plies is None:
        return level
    # A mean at the corner itself gains only (p + 2)/p at worst, as at a crack's tip, so it has p/2 times its change
    # to go.
    plies = replace(level.plies, _caution=coarse.space.order / 2)
    return replace(level, plies=plies, estimate=max(level.estimate or 0.0, plies.error_estimate or 0.0))


def _without_corner_rings(problem: Problem, options: Options) -> Level:
    """For an elastic joint that has no equilibrium on a mesh which closes in on a corner.

    From order 5 to 7 the error still halves without rings; at higher orders it does not.
    """
    mesh = hp_mesh(problem.layout)
    coarse, fine = (solve_on(problem, HighOrderSpace(mesh, order), options.tol) for order in (5, 7))
    return _ringless_level(fine, coarse, options.tol)


def _hp_levels(problem: Problem, options: Options, limit: SizeLimit) -> Iterator[Level]:
    """From the second on. The estimate is the whole change from the level before.

    It so holds whenever a level at least halves the error; about a tenth is usual. One order at a time would
    not do: odd and even orders can stall in pairs.
    """
    fields = _yielding_fields if problem.continuum.laws else _elastic_fields
    if _may_kink(problem) and options.may_settle and not problem.continuum.laws:
        # Finer meshes are slow to give up, so they are tried only if this one will not do.
        yield _without_corner_rings(problem, options)
    try:
        for field, coarse in fields(problem, options, limit):
            if coarse:
                level_from = estimated_level if _bears_a_ring(coarse) else _ringless_level
                yield level_from(field, coarse, options.tol)
    except GaveUp:
        if problem.continuum.laws or not (problem.may_buckle or _may_kink_at_a_junction(problem)):
            raise
        yield _without_corner_rings(problem, options)


def is_enough(estimate: float, order: int, options: Options) -> bool:
    """Whether a yielding solve may stop. Unless ``tol`` was given, it goes on only while that is worth its cost."""
    # Each level costs about as much as all before it, and cuts the error about fivefold.
    is_within_reach = order < 9 and estimate < 5 * options.tol
    return estimate <= (options.tol if is_within_reach else options.worst_allowed)


def converged_level(problem: Problem, options: Options) -> Level:
    """The first level that meets ``options.tol``, or one that is settled for; else ``ShortOfTolerance``.

    A nonlinear solve may settle, and so may one that reads its plies.
    """
    limit = SizeLimit(problem, options)
    is_hp = options.element == "hp"
    goal = options.tol if problem.continuum.is_linear else options.worst_allowed

    def settles_at_once(level: Level, estimate: float) -> bool:
        if _may_kink(problem) and not problem.continuum.laws:
            return estimate <= options.worst_allowed
        has_kinks = bool(problem.continuum.laws or len(level.field.touching))
        is_slow = has_kinks or not _bears_a_ring(level.field)
        return is_slow and is_enough(estimate, level.field.space.order, options)

    def is_hopeless(level: Level, best_estimate: float) -> bool:
        assert level.estimate is not None
        # A low-order error falls no faster than the unknowns grow; stop if even that would not be enough.
        at_the_limit = level.estimate * level.field.dof_count / options.max_unknowns
        return level.field.solver_error > best_estimate or (not is_hp and at_the_limit > 5 * goal)

    levels = _hp_levels(problem, options, limit) if is_hp else low_order_levels(problem, options)
    level, _ = refine(
        ((each, each.estimate) for each in levels if each.estimate is not None),
        options.tol,
        settle_for=lambda best: options.worst_allowed if len(best.field.touching) or best.plies else goal,
        is_enough=settles_at_once,
        is_hopeless=is_hopeless,
        advice=limit.advice,
    )
    return level
