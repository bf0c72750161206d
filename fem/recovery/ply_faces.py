"""The tractions on the plies' faces, from the forces with which each ply's cells pull on their neighbours.

Stress that is computed from strain misses much of the force at a singular corner, but nodal forces are in equilibrium
on any mesh. The traction t follows from them by  integral of t N_a ds = f_a,  for each function N_a along a face.
Arrays run over (facet, ...), with the facets of each face from left to right.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

from ...joints.geometry.supports import U, V, W
from ...joints.materials.laminate import WY, XY
from ...joints.support.arrays import Array
from ..discretisation.elements import line_basis
from ..discretisation.spaces import HighOrderSpace, gauss
from ..mechanics.assembly import Linearisation
from ..mechanics.regions.region import MaterialPoints
from ..mechanics.state import State


class PlyFaces:
    """The facets on which a ply is bonded toward the bond line, and those on a double joint's plane of symmetry.

    Each is read from the ``blocks`` on one side, above it if ``up`` is 1.
    """

    def __init__(self, space: HighOrderSpace) -> None:
        self._space = space
        mesh = space.mesh
        layout = mesh.layout
        neighbours = mesh.skfem.f2t
        on_each_side = np.where(neighbours < 0, -1, mesh.blocks[neighbours])
        is_ply = np.array([block.region != "adhesive" for block in layout.blocks] + [False])
        side, facets = np.nonzero(
            is_ply[on_each_side] & (on_each_side[0] != on_each_side[1]) & ~mesh.is_closed
        )
        cells = neighbours[side, facets]
        blocks = mesh.blocks[cells]
        ends = mesh.skfem.facets[:, facets]
        (x0, x1), (y0, y1) = mesh.points[:, ends]
        x, y = mesh.points[:, mesh.cells[:, cells]].mean(axis=1)
        up = np.sign(((y - y0) * (x1 - x0) - (x - x0) * (y1 - y0)) * (x1 - x0))
        is_upper = np.array([block.region == "upper" for block in layout.blocks])[blocks]
        is_bonded = neighbours[1, facets] >= 0
        is_on = {name: np.isin(facets, mesh.facets_on(name)) for name in layout.faces}
        is_held = np.any(list(is_on.values()), axis=0)
        is_middle = is_on.get("middle", np.zeros_like(is_held))
        is_face = is_middle | (is_bonded & (up == np.where(is_upper, 1, -1)))

        numbers = np.array([block.ply for block in layout.blocks])[blocks] + is_middle
        keys = 2 * numbers + is_upper
        order = np.flatnonzero(is_face)[np.lexsort(((x0 + x1)[is_face], keys[is_face]))]
        self.facets = facets[order]
        self.blocks = blocks[order]
        self.up = up[order]
        self._keys = keys[order]
        self._is_reversed = (x0 > x1)[order]
        #: (2, facet): the left vertex and the right one.
        self._ends = np.where(self._is_reversed, ends[::-1, order], ends[:, order])
        self.spans = mesh.points[0, self._ends]
        self.chords = np.diff(mesh.points[:, self._ends], axis=1)[:, 0]
        # A vertex's force is not the face's alone where another loaded side of the same ply meets it.
        size = mesh.points.shape[1]
        others = (blocks * size + ends)[:, ~is_face & (is_bonded | is_held)]
        self._is_shared = np.isin(self.blocks * size + self._ends, others)
        self._is_mirrored = np.isin(self._ends, ends[:, is_on.get("symmetry", [])])

    def of(self, part: str, ply: int) -> slice:
        """The facets of one face."""
        key = 2 * ply + (part == "upper")
        return slice(*self._keys.searchsorted([key, key + 1]))

    @cached_property
    def _functions(self) -> tuple[Array, Array]:
        """(facet, function): the number and the sign of its left vertex's, its right vertex's and its edge's."""
        numbers = np.vstack([self._ends, self._space.numbering.facet_dofs[:, self.facets]]).T
        signs = np.ones(numbers.shape)
        signs[self._is_reversed, 3::2] = -1
        return numbers, signs

    def _by_block(self, values: Array) -> tuple[Array, Array]:
        """The sum of ``values`` (cell, function, component) over each facet's own block, and the count of terms."""
        space = self._space
        shared = slice(space.shared)
        keys = (
            space.mesh.blocks[:, None] * space.numbering.N + space.numbering.element_dofs.T[:, shared]
        ).ravel()
        known, places = np.unique(keys, return_inverse=True)
        signed = (values[:, shared] * space.signs[:, shared, None]).reshape(len(keys), -1)
        sums = np.column_stack([np.bincount(places, each) for each in signed.T])
        numbers, signs = self._functions
        wanted = known.searchsorted(self.blocks[:, None] * space.numbering.N + numbers)
        return sums[wanted] * signs[..., None], np.bincount(places)[wanted][..., None]

    def displacement(self, of_cells: Array) -> Array:
        """Its coefficients (facet, function, component) along each facet."""
        sums, counts = self._by_block(of_cells)
        return sums / counts

    @cached_property
    def _is_end(self) -> Array:
        """(2, facet): whether a run of facets ends at its left vertex, and at its right."""
        left, right = self._ends
        is_apart = (left[1:] != right[:-1]) | (np.diff(self._keys) != 0)
        return np.array([np.append(True, is_apart), np.append(is_apart, True)])

    def tractions(self, forces: Array, components: Sequence[int]) -> Array:
        """The coefficients (facet, function, component) of the stress on each facet, from the cells' ``forces``.

        The force at the end of a face is partly concentrated, and would set a polynomial oscillating. So its equation
        is left out, and that facet's traction is of one degree less. What is then left over at a free end is the
        face's too, and is put close to that end.
        """
        order = self._space.order
        lengths = np.hypot(*self.chords)[:, None, None]
        is_end = self._is_end
        first = order * np.arange(len(lengths)) + is_end[0].cumsum() - 1
        places = first[:, None] + [0, order, *range(1, order)]
        size = places.max() + 1
        work = np.zeros((size, forces.shape[2]))
        work[places] = -self.up[:, None, None] * self._by_block(forces)[0]

        points, weights = gauss(order + 1)
        values = line_basis(order, points)[0]
        masses = lengths * (values.T * weights @ values)
        rows, columns = np.broadcast_arrays(places[:, :, None], places[:, None, :])
        mass = coo_array((masses.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size)).tocsr()

        # A face runs on across a plane of symmetry, where its peel is even and its shears are zero.
        is_end = is_end & ~self._is_mirrored
        is_peel = np.equal(components, V)
        ends = places[:, :2].T
        highest = [places[is_end.any(axis=0), -1], places[is_end.all(axis=0), -2]]
        zeros = ends[self._is_mirrored]
        groups = [(is_peel, zeros[:0]), (~is_peel, zeros)] if len(zeros) else [(np.ones_like(is_peel), zeros)]
        found = np.zeros_like(work)
        for columns, known in groups:
            equations = np.delete(np.arange(size), np.append(ends[is_end], known))
            unknowns = np.delete(np.arange(size), np.concatenate([*highest, known]))
            factors = splu(mass[equations][:, unknowns].tocsc(), permc_spec="NATURAL")
            found[np.ix_(unknowns, columns)] = factors.solve(work[np.ix_(equations, columns)])

        left_over = (work - mass @ found)[places[:, :2]] * (is_end & ~self._is_shared).T[..., None]
        near_each_end = np.linalg.solve(values, (order + 1) * np.array([1 - points, points]).T ** order)
        return found[places] + near_each_end @ left_over / lengths


def _nodal_forces(state: State) -> Array:
    """(cell, function, component), of the adherends' cells."""
    if state.rotating_frame and not state.problem.is_cohesive:
        # The adherends also bear the moments that turn the adhesive's axes.
        return Linearisation(state).forces
    blocks = state.space.mesh.blocks
    piola = np.zeros_like(state.gradient)
    for region in state.problem.adherends:
        own = region.holds[blocks]
        response = region.respond(MaterialPoints(state.gradient[own], blocks[own]), None)
        piola[own] = response.piola.reshape(-1, *piola.shape[1:])
    return state.space.forces(piola)


def _interlaminar(faces: PlyFaces, state: State, points: Array) -> Array:
    """(facet, point, 3): sigma_yy, tau_xy and tau_wy, in axes that lie along the face and rotate with it."""
    continuum = state.problem.continuum
    values, slopes = line_basis(state.space.order, points)
    traction = np.zeros((len(faces.facets), len(points), 3))
    traction[..., continuum.components] = values @ faces.tractions(_nodal_forces(state), continuum.components)
    tangent = faces.chords.T[:, None]
    if continuum.large_rotation:
        tangent = tangent + slopes @ faces.displacement(state.displacement)[..., :2]
    cos, sin = np.moveaxis(tangent / np.linalg.norm(tangent, axis=-1, keepdims=True), -1, 0)
    peel = cos * traction[..., V] - sin * traction[..., U]
    along = cos * traction[..., U] + sin * traction[..., V]
    across = traction[..., W]
    # An off-axis ply that is held from one transverse shear strain reacts with that stress.
    C = continuum.stiffness[faces.blocks, None]
    if W not in continuum.components:
        across = along * C[..., WY, XY] / C[..., XY, XY]
    elif U not in continuum.components:
        along = across * C[..., WY, XY] / C[..., WY, WY]
    return np.stack([peel, along, across], axis=-1)


def integrated_tractions(faces: PlyFaces, parts: Sequence[State]) -> Array:
    """(facet, term, 3): Legendre's series for the integral along x of those stresses, from each facet's left end."""
    count = parts[0].space.order + 2
    points, weights = gauss(count)
    to_series = (
        (np.arange(count) * 2 + 1)[:, None] * legendre.legvander(2 * points - 1, count - 1).T * weights
    )
    series = to_series @ sum(_interlaminar(faces, part, points) for part in parts)
    return legendre.legint(series, lbnd=-1, axis=1) * faces.chords[0, :, None, None] / 2
