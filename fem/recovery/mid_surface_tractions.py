"""Stresses on the mid-plane, from the forces with which the cells above it pull on those below.

A yielding adhesive localises its strain in shear bands. Where one crosses a cell, the stress that is computed from
the strain oscillates. The nodal forces are in equilibrium on any mesh, and converge about ten times as fast.
The traction t follows from them by  integral of t N_a dx = f_a,  for each function N_a along the surface.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import solveh_banded

from ...joints.geometry.cracks import is_tip
from ...joints.support.arrays import Array
from ..discretisation.elements import line_basis
from ..discretisation.sampling import MidPlane
from ..discretisation.spaces import gauss


def cells_above(plane: MidPlane) -> Array:
    """The adhesive's cells that touch the plane from above."""
    mesh = plane.space.mesh
    is_on = np.zeros(mesh.parametric.shape[1], dtype=bool)
    is_on[mesh.skfem.facets[:, plane.facets]] = True
    y = mesh.parametric[1, mesh.cells]
    touches = is_on[mesh.cells]
    level = np.where(touches, y, np.inf).min(axis=0)
    return np.flatnonzero((y.mean(axis=0) > level) & mesh.region("adhesive"))


def tractions(plane: MidPlane, cells: Array, forces: Array, from_strain: Array, is_held: Array) -> Array:
    """The continuous force per length of x (piece, sample, component) that does the work of ``forces``.

    ``forces`` are those of the ``cells`` above. The force at an end of a bond segment is of no use if the adhesive goes
    on there, nor is that at a junction of two adhesives, where the traction may jump. There the traction
    ``from_strain``, of the same shape, is taken. A component that ``is_held`` at the left end has no traction there;
    its reaction is in the force there.
    """
    space = plane.space
    mesh = plane.space.mesh
    order = space.order
    lengths = np.ptp(plane.spans, axis=0)
    ends = mesh.skfem.facets[:, plane.facets]
    assembled = np.zeros((space.numbering.N, forces.shape[2]))
    np.add.at(assembled, space.numbering.element_dofs[:, cells].T, -forces * space.signs[cells, :, None])

    # Along a piece: its left vertex, its edge functions, its right vertex.
    along = [0, *range(2, order + 1), 1]
    is_reversed = np.greater(*mesh.parametric[0, ends])
    left, right = np.where(is_reversed, ends[::-1], ends)
    is_a_jump = np.isin(mesh.parametric[0, left[1:]], mesh.layout.mesh_hints.jumps)
    starts_anew = np.append(False, (left[1:] != right[:-1]) | is_a_jump)
    places = (order * np.arange(len(lengths)) + np.cumsum(starts_anew))[:, None] + np.arange(order + 1)
    signs = np.ones((*places.shape, 1))
    signs[is_reversed, 2:order:2] = -1
    work = np.zeros((places.max() + 1, forces.shape[2]))
    work[places] = signs * assembled[np.vstack([left, space.numbering.facet_dofs[:, plane.facets], right]).T]

    points, weights = gauss(order + 1)
    values = line_basis(order, points)[0][:, along]
    mass = values.T * weights @ values
    rows, columns = np.tril_indices(order + 1)
    bands = np.zeros((order + 1, len(work)))
    np.add.at(bands, (rows - columns, places[:, columns]), lengths[:, None] * mass[rows, columns])

    given = np.full(work.shape, np.nan)
    series = plane.series(from_strain)
    firsts = [0, *np.flatnonzero(starts_anew)]
    for first, last in zip(firsts, [*np.subtract(firsts[1:], 1), -1], strict=True):
        if _is_enclosed(plane, left[first]):
            given[places[first, 0]] = (-1) ** np.arange(series.shape[1]) @ series[first]
        if _is_enclosed(plane, right[last]):
            given[places[last, -1]] = series[last].sum(axis=0)
    given[0, is_held] = 0
    found = np.column_stack([_solved(bands, *pair) for pair in zip(work.T, given.T, strict=True)])
    fraction = (plane.x[0] - plane.spans[0, 0]) / lengths[0]
    return line_basis(order, fraction)[0][:, along] @ found[places]


def _is_enclosed(plane: MidPlane, vertex: int) -> bool:
    mesh = plane.space.mesh
    around = (mesh.skfem.facets == vertex).any(axis=0) & ~mesh.is_closed
    return bool((mesh.skfem.f2t[1, around] >= 0).all()) or is_tip(mesh.layout, mesh.parametric[0, vertex])


def _solved(bands: Array, work: Array, given: Array) -> Array:
    """With the values that are ``given``, where they are not NaN."""
    bands = bands.copy()
    work = work.copy()
    for place in np.flatnonzero(np.isfinite(given)):
        for k in range(1, len(bands)):
            for column, other in ((place, place + k), (place - k, place - k)):
                if 0 <= other < len(work):
                    work[other] -= bands[k, column] * given[place]
                    bands[k, column] = 0
        work[place] = bands[0, place] * given[place]
    return solveh_banded(bands, work, lower=True, check_finite=False)
