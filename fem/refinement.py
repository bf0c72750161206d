"""Refining until the estimated error of the mid-plane stresses meets the tolerance."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..joints import ConvergenceError, Options
from ..joints.arrays import Array
from ..meshes.block_grid import column_mesh, hp_mesh, with_corner_ring
from ..meshes.gmsh_mesher import quad_mesh, triangle_mesh
from ..meshes.grading import Span, layout_spans
from ..meshes.layout import Layout
from .conditions import U
from .equilibrium import Equations
from .field import Field, difference
from .newton import solve_nonlinear
from .problem import Problem
from .spaces import HighOrderSpace, LowOrderSpace, Space

HIGHEST_ORDER = 15
# Iteration is carried this far below the tolerance, so that it hardly adds to the estimate.
_SOLVER_SHARE = 0.01
# Each low-order mesh is this much finer than the last. Stress converges at second order at best, and the
# estimate carries a margin because the observed order of three meshes is itself uncertain.
_RATIO = 1.6
_BEST_ORDER = 2.0
_MARGIN = 1.5


@dataclass(frozen=True, eq=False)
class Level:
    """One solve. ``estimate`` is None until there are enough coarser solves to judge it by."""

    field: Field
    estimate: float | None


def solve_on(problem: Problem, space: Space, tol: float, guess: Array | None = None) -> Field:
    equations, solver_tol = Equations(problem, space), max(_SOLVER_SHARE * tol, 1e-9)
    if problem.continuum.is_linear:
        return equations.solve_linear(solver_tol)
    return solve_nonlinear(equations, solver_tol, guess)


def hp_spaces(
    problem: Problem, options: Options
) -> Iterator[tuple[HighOrderSpace, Callable[[Field], Array]]]:
    """Each space has two orders and a ring at every corner more than the last, whose field it can carry over."""
    order = 3 + 2 * sum(options.tol < each for each in (2e-2, 3e-4, 2e-5))
    mesh = hp_mesh(problem.layout, problem.continuum.nonlinear is not None)
    parent = within = np.empty(0)
    for _ in range(order // 2 - 2):
        mesh = with_corner_ring(mesh)[0]
    while order <= HIGHEST_ORDER:
        if problem.ties:
            splits = [(region, U) not in problem.ties for region in ("upper", "adhesive")]
            mesh = column_mesh(problem.layout, (order // 2 - 1) * any(splits), *splits)
        elif order > 3:
            mesh, parent, within = with_corner_ring(mesh)
        if max(2, len(problem.continuum.components)) * order**2 * mesh.cells.shape[1] > options.max_unknowns:
            return
        space = HighOrderSpace(mesh, order)
        yield space, partial(_carried, space, parent, within)
        order += 2


def _carried(space: HighOrderSpace, parent: Array, within: Array, coarse: Field) -> Array:
    return space.interpolated(coarse.space, coarse.displacement, parent, within)


def hp_levels(problem: Problem, options: Options) -> Iterator[Level]:
    """The estimate is the whole change from the level before.

    It so holds whenever a level at least halves the error; about a tenth is usual. One order at a time would
    not do: odd and even orders can stall in pairs.
    """
    coarse: Field | None = None
    for space, carry in hp_spaces(problem, options):
        guess = carry(coarse) if coarse and not problem.continuum.is_linear else None
        field = solve_on(problem, space, options.tol, guess)
        yield Level(field, difference(field, coarse) + field.solver_error if coarse else None)
        coarse = field


def _quad_spans(layout: Layout, fineness: float) -> tuple[list[Span], list[Span]]:
    # The corner cells shrink faster than the rest, or the singularity would set the rate.
    growth = math.exp(fineness)
    return layout_spans(layout, layout.corner_size * fineness**2, growth, growth**0.5, growth**1.3)


def _expected_unknowns(layout: Layout, element: str, fineness: float) -> float:
    """Per component, before meshing, so that a mesh too large is never made."""
    if element == "qm6":
        x, y = _quad_spans(layout, fineness)
        ends = [np.array([spans[0].start, *(span.end for span in spans)]) for spans in (x, y)]
        counts = np.outer([span.count for span in x], [span.count for span in y])
        return float(counts[layout.block_indices(*ends) >= 0].sum())
    return len(layout.blocks) * 100 / fineness


def low_order_levels(problem: Problem, options: Options) -> Iterator[Level]:
    """Richardson's estimate, with the order observed on the last three meshes."""
    layout, components = problem.layout, len(problem.continuum.components)
    fields: list[Field] = []
    changes: list[float] = []
    expected = 0.0
    for level in itertools.count():
        fineness = (0.46 if options.element == "qm6" else 0.22) / _RATIO**level
        expected = max(expected, components * _expected_unknowns(layout, options.element, fineness))
        if expected > options.max_unknowns:
            return
        is_quad = options.element == "qm6"
        space = LowOrderSpace(
            quad_mesh(layout, *_quad_spans(layout, fineness)) if is_quad else triangle_mesh(layout, fineness)
        )
        expected = 0 if is_quad else components * space.numbering.N * _RATIO**2
        fields = [*fields[-1:], solve_on(problem, space, options.tol)]
        estimate = None
        if len(fields) > 1:
            changes.append(difference(fields[1], fields[0]))
        if len(changes) > 1 and changes[-1] < changes[-2]:
            fall = min(changes[-2] / changes[-1], _RATIO**_BEST_ORDER)
            # A last change that fell faster than theory allows is taken as luck.
            estimate = _MARGIN * changes[-2] / fall / (fall - 1) + fields[1].solver_error
        yield Level(fields[-1], estimate)


class ShortOfTolerance(Exception):
    def __init__(self, best: Level) -> None:
        self.best = best


def refine(problem: Problem, options: Options) -> Level:
    """The first level that meets ``options.tol``."""
    levels = hp_levels if options.element == "hp" else low_order_levels
    best, least = None, math.inf
    for level in levels(problem, options):
        if level.estimate is None:
            continue
        if level.estimate <= options.tol:
            return level
        if level.estimate < least:
            best, least = level, level.estimate
        elif level.field.solver_error > least:
            break
        # A low-order error falls no faster than the unknowns grow; stop if even that would not be enough.
        within_reach = level.estimate * level.field.unknowns / options.max_unknowns
        if options.element != "hp" and within_reach > 5 * options.tol:
            break
    if best is None:
        raise ConvergenceError(
            f"{options.element} could not estimate its error within the limit of {options.max_unknowns:,} "
            "unknowns; raise the limit, or use fewer plies or the hp element"
        )
    raise ShortOfTolerance(best)
