"""Raising the order on the mesh and adding modes across the width, until two levels agree."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...joints import Case, ConvergenceError
from ...joints.case import split_loads
from ...joints.support.arrays import Array
from ...joints.support.progress import progress
from ..discretisation.spaces import HighOrderSpace
from ..recovery.field import Field
from .free_sides import FreeSides
from .modes import EVEN, ODD, WidthModes, graded_breaks, width_modes
from .solid import MidSurface, Solid, scales_of, with_resultant
from .stiffness import STRAINS_WITH

_MOST_ITERATIONS = 300
# Iteration is carried this far below the tolerance, so that it adds little to the estimate.
_SOLVER_FRACTION = 0.1


class Resolution(NamedTuple):
    """A level's ``order`` on the mesh; its splines' ``degree``, ``finest`` span in thicknesses, and span's ``growth``.

    Its error is estimated as the ``counted`` fraction of the change from the level before. All of the change holds
    whenever a level halves the error, and 0.6 of it when a level leaves three eighths. Two levels may agree by luck, so
    no estimate is under the ``least_estimate``.
    """

    order: int
    degree: int
    finest: float
    growth: float
    counted: float = 0.6
    least_estimate: float = 0.0


_LEVELS = (
    Resolution(3, 5, 0.35, 2.4, least_estimate=1e-2),
    Resolution(4, 5, 0.16, 2.1, counted=1.0, least_estimate=5e-3),
    Resolution(5, 6, 0.1, 1.9, least_estimate=2e-3),
    Resolution(7, 6, 0.05, 1.7, least_estimate=5e-4),
    Resolution(9, 7, 0.03, 1.6, least_estimate=2e-4),
)


def side_zone(case: Case) -> float:
    """The distance from a free side within which the stress converges too slowly for any estimate to cover it."""
    assert case.width is not None
    return min(case.adhesive.thickness, case.width / 4) / 4


def _parities(case: Case, plane: Field) -> list[int]:
    """Tension bends a joint evenly about the middle of its width, and in-plane shear twists it.

    Off-axis plies do both.
    """
    shears = STRAINS_WITH[1]
    is_coupled = np.delete(plane.problem.continuum.stiffness[:, shears], shears, axis=2).any()
    if is_coupled or plane.problem.may_buckle or case.has_two_shears:
        return [EVEN, ODD]
    return [ODD] if case.has_in_plane_shear_alone else [EVEN]


def modes_of(case: Case, plane: Field, level: Resolution) -> WidthModes:
    assert case.width is not None
    thinnest = min(case.width / 4, *(layer.thickness for layer in case.layers.values()))
    breaks = graded_breaks(case.width, level.finest * thinnest, level.growth)
    return width_modes(breaks, level.degree, _parities(case, plane))


def _carried_over(coarse: Solid, space: HighOrderSpace, modes: WidthModes) -> Array:
    """The coarse correction on a finer space. The functions are hierarchical, so each is one of the finer ones."""
    element = space.element
    numbers = np.empty((space.order + 1,) * 2, dtype=int)
    numbers[element.along_x, element.along_y] = np.arange(space.function_count)
    own = numbers[coarse.space.element.along_x, coarse.space.element.along_y]
    guess = np.zeros((len(modes), space.cell_count, space.function_count, 3))
    guess[:, :, own] = np.tensordot(modes.projection_from(coarse.modes), coarse.correction, 1)
    return guess


def _error_left(changes: list[float]) -> float:
    """The steps still to come, were they to fall in threes as the last three did from those before."""
    last = sum(changes[-3:])
    before = sum(changes[-6:-3])
    rate = np.clip(last / before, 0.25, 0.8) if len(changes) >= 6 and before else 0.5
    return float(last * rate / (1 - rate))


def solve_on(
    case: Case, plane: Field, space: HighOrderSpace, modes: WidthModes, coarse: Solid | None, tol: float
) -> Solid:
    equations = FreeSides(case, plane, space, modes)
    if coarse is None and plane.problem.may_buckle:
        equations.require_stable()
    correction = np.zeros_like(equations.load)
    residual = equations.load
    if coarse:
        correction = _carried_over(coarse, space, modes)
        residual = residual - equations.stiffness(correction)

    surface = MidSurface(plane, space, modes)
    columns = modes.columns(modes.stations(2))
    x = surface.sampling.x
    in_the_plane = plane.along_bond(x.ravel()).reshape(*x.shape, -1, 1)
    stresses = surface.samples(correction) @ columns
    stresses[:, :, : in_the_plane.shape[2]] += in_the_plane
    changes: list[float] = []
    for increment in itertools.islice(equations.increments(residual), _MOST_ITERATIONS):
        progress.info("order %d with %d modes: iteration %d", space.order, len(modes), len(changes) + 1)
        correction += increment
        change = surface.samples(increment) @ columns
        stresses += change
        scales = scales_of(np.moveaxis(stresses, 2, 0), plane.problem.least_peak)
        changes.append(float((np.abs(change).max(axis=(0, 1, 3)) / scales).max()))
        if len(changes) >= 4 and _error_left(changes) < _SOLVER_FRACTION * tol:
            break
    if not np.isfinite(correction).all():
        raise ConvergenceError("the proportions of this joint are beyond double precision")
    return Solid(plane, space, modes, correction, equations.dof_count, len(changes), _error_left(changes))


def difference(one: Solid, other: Solid, side_zone: float) -> float:
    """How far ``other`` is from ``one``: in the peaks, and at every point that is clear of the sides."""
    x, w = one.grid()
    inner = one.modes.breaks[-1] - side_zone
    w = np.union1d(w, [-inner, inner])
    is_counted = ~one.is_singular(x, w)
    stresses, others = (is_counted * with_resultant(each.on_surface(x, w)) for each in (one, other))
    gaps = [
        np.abs(stresses - others)[..., np.abs(w) <= inner].max(axis=(1, 2)),
        np.abs(np.abs(stresses).max(axis=(1, 2)) - np.abs(others).max(axis=(1, 2))),
    ]
    scales = scales_of(stresses[:3], one.plane.problem.least_peak)
    scales = np.append(scales, max(scales[0], stresses[3].max()))
    in_tensile_peel = abs(stresses[1].max() - others[1].max()) / scales[1]
    return float(max((np.max(gaps, axis=0) / scales).max(), in_tensile_peel))


def _scales(solid: Solid) -> Array:
    stresses = solid.on_surface(solid.plane.mid_plane.stations(), solid.modes.stations(2))
    return scales_of(stresses, solid.plane.problem.least_peak)


def _sum_of(plane: Field, modes: WidthModes, *parts: Solid) -> Solid:
    """The ``modes`` have both parities, so those of each part are among them."""
    space = parts[0].space
    correction = np.zeros((len(modes), *parts[0].correction.shape[1:]))
    for part in parts:
        correction[[modes.numbers.index(number) for number in part.modes.numbers]] += part.correction
    dof_count = sum(part.dof_count for part in parts)
    whole = Solid(plane, space, modes, correction, dof_count, sum(part.iterations for part in parts), 0.0)
    errors = np.sum([part.solver_error * _scales(part) for part in parts], axis=0)
    return replace(whole, solver_error=float((errors / _scales(whole)).max()))


def solid_levels(case: Case, plane: Field, tol: float, most_unknowns: float) -> Iterator[tuple[Solid, float]]:
    """Each solid after the first, with the estimate of its correction's error."""
    loads = list(zip(split_loads(case), plane.parts, strict=True))
    parts: list[Solid | None] = [None] * len(loads)
    coarse = None
    for level in _LEVELS:
        space = HighOrderSpace(plane.space.mesh, level.order)
        modes = [modes_of(*each, level) for each in loads]
        if 3 * space.cell_count * level.order**2 * max(map(len, modes)) > most_unknowns:
            return
        solved = [
            solve_on(*each, space, own, before, max(tol, level.least_estimate) / len(loads))
            for each, own, before in zip(loads, modes, parts, strict=True)
        ]
        parts = [*solved]
        solid = _sum_of(plane, modes_of(case, plane, level), *solved) if case.has_two_shears else solved[0]
        if coarse:
            change = level.counted * difference(solid, coarse, side_zone(case)) + solid.solver_error
            yield solid, max(change, level.least_estimate)
        coarse = solid
