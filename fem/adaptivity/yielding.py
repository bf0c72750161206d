"""Meshes that follow a yielding adhesive: its plastic front, and the steep stresses at its free edges."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ...joints import Options
from ...joints.geometry.cracks import is_clear_of_tips
from ...joints.geometry.gradings import Blend
from ...joints.support.arrays import Array
from ...joints.support.progress import progress
from ...meshes.block_grid import hp_mesh
from ...meshes.joint_mesh import JointMesh
from ...meshes.rings import with_corner_ring
from ...meshes.subdivision import Subdivision
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.problem import Problem
from ..recovery.field import Field
from ..solvers.continuation import LOOSE_TOL
from ..solvers.equations import Equations

_FIRST_ORDER = 3
_HALVING_ORDER = 7
_MOST_HALVINGS = 3
# Cells whose error indicator is above this are halved before the order is first raised.
_FIRST_THRESHOLD = 0.03
# Iteration is carried this far below the tolerance, so that it hardly adds to the estimate.
_SOLVER_FRACTION = 0.2
# Of half the bond's thickness.
_SAME_PLACE = 1e-8

#: From the equations on a space, a first guess and a tolerance, to the solved field.
Solver = Callable[[Equations, Field, float], Field]
#: Whether a mesh at an order is within the limits.
Fits = Callable[[JointMesh, int], bool]


def coarse_equations(problem: Problem) -> Equations:
    mesh = hp_mesh(problem.layout, yields=bool(problem.adhesive.laws))
    return Equations(problem, HighOrderSpace(mesh, _FIRST_ORDER))


def _terms(field: Field) -> Array:
    """The sizes (cell, term, stress) of the mid-plane's Chebyshev terms, as fractions of the peaks."""
    left, right = is_clear_of_tips(field.problem.layout, field.mid_plane.spans)
    is_resolved = left | right
    samples = np.where(is_resolved[:, None, None], field.samples, 0)
    return np.abs(field.mid_plane.series(samples)) / np.abs(samples).max(
        axis=(0, 1), initial=field.problem.least_peak
    )


def _error_indicators(field: Field) -> Array:
    """(cell,): the size of the last terms, which is large where the polynomials do not resolve the stress."""
    terms = _terms(field)
    order = field.space.order
    return (terms[:, order] + (terms[:, order - 1] / 2 if order > _FIRST_ORDER else 0)).max(axis=1)


def kink_errors(field: Field) -> Array:
    """(cell,): what the change between two levels may miss, if a law has corners or a grading has kinks.

    A kink in the stress has terms that fall as 1/k^2, so those left out add up to about 2p/pi times the last.
    """
    order = field.space.order
    is_kinked = np.isin(field.mid_plane.spans, field.problem.layout.mesh_hints.kinks).any(axis=0)
    is_kinked |= any(each._law_has_corners for each in field.problem.adhesive.laws)
    if not is_kinked.any():
        return np.zeros(len(field.mid_plane.cells))
    return is_kinked * 2 * order / np.pi * _terms(field)[:, order - 1 : order + 1].max(axis=(1, 2))


def solved_on(divided: Subdivision, order: int, coarse: Field, solver: Solver, tol: float) -> Field:
    space = HighOrderSpace(divided.mesh, order)
    progress.info("solving order %d on %d cells", order, space.cell_count)
    equations = Equations(coarse.problem, space)
    guess = space.interpolated(coarse.space, coarse.displacement, divided.parent, divided.within)
    return solver(equations, equations.field(guess, coarse.factor), tol)


def _at_ends_of_blends(field: Field) -> Array:
    """The cells beside each end of a blend of laws, unless that is a corner, which has its rings.

    A kink in the yield stress gives the peel a cusp. A higher order hardly moves it, so these are halved at each level.
    """
    layout = field.problem.layout
    blends = [each for each in field.problem.adhesive.laws if isinstance(each, Blend)]
    ends = np.array([x for each in blends for x in (each.origin, each.edge)])
    slack = _SAME_PLACE * layout.half_bond
    ends = ends[(np.abs(ends[:, None] - layout.singular(0)) > slack).all(axis=1)]
    return (np.abs(field.mid_plane.spans[..., None] - ends) < slack).any(axis=(0, 2))


def _marked_cells(field: Field, options: Options) -> Array:
    """Which cells on the mid-plane to halve before the order is raised."""
    indicators = _error_indicators(field)
    order = field.space.order
    if order < 7:
        return indicators > max(_FIRST_THRESHOLD * 0.4 ** (order // 2), 2 * options.tol)
    is_kinked = kink_errors(field) > 0.3 * options.worst_allowed
    return is_kinked | (indicators > max(indicators.max() / 4, 2 * options.tol))


def _halved(field: Field, is_marked: Array) -> Subdivision:
    assert field.mid_plane.facets is not None
    return Subdivision.of(field.space.mesh).with_shorter_cells(field.mid_plane.facets[is_marked])


def _moving_fronts(field: Field, before: Field, options: Options) -> Array:
    """The cells clear of the ends whose stress has still changed much, though their last terms may be small."""
    plane = field.mid_plane
    layout = field.problem.layout
    x = plane.stations()
    stresses = field.along_bond(x)
    peaks = np.abs(stresses).max(axis=0, initial=field.problem.least_peak)
    change = (np.abs(stresses - before.along_bond(x)) / peaks).max(axis=1)
    change[np.abs(x[:, None] - layout.singular(0)).min(axis=1) < 4 * layout.half_bond] = 0
    return change.reshape(len(plane.cells), -1).max(axis=1) > 0.5 * options.worst_allowed


def _with_kinks_resolved(field: Field, before: Field, solver: Solver, options: Options, fits: Fits) -> Field:
    """A kink in the stress yields to shorter cells, at a fraction of the memory that a higher order would take."""
    order = field.space.order
    coarse = before
    for _ in range(_MOST_HALVINGS):
        kinks = kink_errors(field)
        is_marked = kinks > max(0.3 * options.worst_allowed, kinks.max() / 4)
        if kinks.any():
            is_marked |= _moving_fronts(field, coarse, options)
        if not is_marked.any():
            break
        divided = _halved(field, is_marked)
        if not fits(divided.mesh, order + 2):
            break
        coarse = field
        field = solved_on(divided, order, coarse, solver, _SOLVER_FRACTION * options.tol)
    return field


def finer_fields(
    field: Field, solver: Solver, options: Options, fits: Fits
) -> Iterator[tuple[Field, Field | None]]:
    """``field``, then ever finer ones, each with the one before it.

    Each has two orders and a corner ring more than that, and its marked cells halved.
    """
    adapts = field.mid_plane.is_between_rows
    tol = max(_SOLVER_FRACTION * options.tol, 1e-9)
    for _ in range(2 if adapts else 0):
        is_marked = _error_indicators(field) > max(_FIRST_THRESHOLD, options.tol)
        if (is_marked := is_marked | _at_ends_of_blends(field)).any():
            field = solved_on(_halved(field, is_marked), _FIRST_ORDER, field, solver, LOOSE_TOL)
    before = None
    while True:
        yield field, before
        order = field.space.order
        if before and order == _HALVING_ORDER:
            field = _with_kinks_resolved(field, before, solver, options, fits)
        divided = Subdivision.of(field.space.mesh)
        if adapts:
            divided = _halved(field, _marked_cells(field, options) | _at_ends_of_blends(field))
        divided = divided.then(with_corner_ring(divided.mesh))
        if adapts and order == _FIRST_ORDER:
            divided = divided.with_face_rows()
        if not fits(divided.mesh, order + 2):
            return
        before = field
        field = solved_on(divided, order + 2, before, solver, tol)
