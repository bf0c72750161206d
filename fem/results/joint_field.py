"""A solved joint as its user sees it: whole, whatever part of it was meshed."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...joints import Case, InputError
from ...joints.materials.laminate import WW, WY, XW, XX, XY, YY
from ...joints.results.singular_points import is_near_a_singular_point, singular_warnings
from ...joints.support.arrays import Array
from ...joints.support.errors import one_of
from ..discretisation.spaces import gauss
from ..mechanics.constitutive import strain_in, stress_in
from ..recovery.field import Field
from ..recovery.nodal_values import as_meshio

if TYPE_CHECKING:
    import meshio

_PARTS = ("upper", "adhesive", "lower")


class Tensor(NamedTuple):
    """w runs across the width, away from the viewer. Shear strains are engineering ones."""

    xx: Array
    yy: Array
    xy: Array
    ww: Array
    wy: Array
    xw: Array


class Displacement(NamedTuple):
    u: Array
    v: Array
    w: Array


class SectionResultants(NamedTuple):
    """N, Q and M per unit width, about the part's own mid-plane."""

    axial: Array
    shear: Array
    moment: Array


@dataclass(frozen=True, eq=False, repr=False)
class JointField:
    """x and y are those of the unloaded joint, as numbers or arrays. No error estimate covers these values.

    If the joint rotates, stress and strain are in axes that rotate with the material. A point on a bond face is in
    the adhesive, unless ``part`` names the other side. A stress or strain read at a singular point, such as a corner
    of the bond or a crack's tip, gives a ``UserWarning``.
    """

    _solved: Field
    _case: Case = field(kw_only=True)

    def stress(self, x: ArrayLike, y: ArrayLike, part: str | None = None) -> Tensor:
        """The stress at each point (``x``, ``y``), in the case's units."""
        return self._tensor(partial(stress_in, self._solved), x, y, part)

    def strain(self, x: ArrayLike, y: ArrayLike, part: str | None = None) -> Tensor:
        """The whole strain at each point (``x``, ``y``), thermal strain included."""
        return self._tensor(partial(strain_in, self._solved), x, y, part)

    def displacement(self, x: ArrayLike, y: ArrayLike) -> Displacement:
        """Its components u, v and w at each point (``x``, ``y``), as lengths."""
        cells, reference, signs = self._located(x, y, None)
        moved = self._solved.displacement_in(cells, reference)[:, 0]
        return Displacement(*(moved.T.reshape(3, *signs.shape[1:]) * signs[[0, 1, 0]]))

    def bond_angle(self, x: ArrayLike) -> Array:
        """In radians, how far the adhesive's axes have rotated anticlockwise at x; zero unless the joint rotates."""
        points, signs = self._folded(x, 0.0)
        return signs[0] * self._solved.bond_angle(points[0])

    def contains(self, x: ArrayLike, y: ArrayLike) -> Array:
        """Whether each point (``x``, ``y``) lies in the joint."""
        points = self._folded(x, y)[0]
        return (self._found(points.reshape(2, -1), [None])[0] >= 0).reshape(points.shape[1:])

    def resultants(self, part: str, x: ArrayLike) -> SectionResultants:
        """The stresses of "upper" or "lower", summed through its thickness at x; arms included.

        ``part`` is "upper" or "lower".
        """
        return SectionResultants(*self._resultants(part, x)[:3])

    def _resultants(self, part: str, x: ArrayLike) -> Array:
        """N, Q, M and the shear flow."""
        solved = self._solved
        name = one_of("part", part, _PARTS)
        mesh = solved.space.mesh
        points, signs = self._folded(x, 0.0)
        along = points[0].ravel()
        station, cells, low, high = mesh.crossings(along, np.flatnonzero(mesh.region(name)))
        if len(missed := np.setdiff1d(np.arange(len(along)), station)):
            raise InputError("x", float(np.ravel(x)[missed[0]]), f"{name} does not reach there")
        t, weights = gauss(solved.space.order + 2)
        y = low[:, None] + np.outer(high - low, t)
        weights = np.outer(high - low, weights)
        stress = stress_in(
            solved, cells, mesh.reference_of(cells, np.array([along[station, None] + 0 * y, y]))
        )

        def total(values: Array | float) -> Array:
            return np.bincount(station, (values * weights).sum(axis=1)).reshape(points.shape[1:])

        axial = total(stress[..., XX])
        flow = total(stress[..., XW])
        middle = total(y) / total(1.0)
        if name == "lower" and "middle" in mesh.layout.faces:
            return np.array([2 * axial, 0 * axial, 0 * axial, 2 * flow])
        moment = total(stress[..., XX] * y) - middle * axial
        return np.array([axial, signs[0] * total(stress[..., XY]), moment, flow])

    @property
    def mesh(self) -> Any:
        """The scikit-fem mesh of the part that was modelled, with a subdomain for each layer."""
        mesh = self._solved.space.mesh
        return mesh.skfem.with_subdomains({name: np.flatnonzero(mesh.region(name)) for name in _PARTS})

    def to_meshio(self) -> meshio.Mesh:
        """What ``export`` writes: that part, with its displacements and stresses."""
        mesh = as_meshio(self._solved)
        x, y, _ = mesh.points[mesh.cells[0].data].mean(axis=1).T
        mesh.cell_data["near_singularity"] = [is_near_a_singular_point(self._case, x, y).astype(float)]
        return mesh

    def _folded(self, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
        """The points (2, ...) on the modelled side of each plane of symmetry, and -1 where they were mirrored."""
        points = np.array(np.broadcast_arrays(x, y), dtype=float)
        signs = np.ones_like(points)
        for axis, place in self._solved.problem.layout.mirrors:
            signs[axis] = np.where(points[axis] < place, -1, 1)
            points[axis] = place + np.abs(points[axis] - place)
        return points, signs

    def _found(self, points: Array, regions: Sequence[str | None]) -> tuple[Array, Array]:
        """As the mesh's ``find``, in the first of these regions that holds each point."""
        mesh = self._solved.space.mesh
        cells = np.full(points.shape[1], -1)
        reference = np.zeros(points.shape)
        # The mesh gives an upright face to the cell on its right, so the left is tried too.
        to_the_left = np.array([[-1e-9 * np.ptp(mesh.points[1])], [0.0]])
        for region, shift in product(regions, (0.0, to_the_left)):
            if (missed := cells < 0).any():
                cells[missed], reference[:, missed] = mesh.find(points[:, missed] + shift, region)
        return cells, reference

    def _located(self, x: ArrayLike, y: ArrayLike, part: str | None) -> tuple[Array, Array, Array]:
        points, signs = self._folded(x, y)
        regions = [one_of("part", part, _PARTS)] if part else ["adhesive", None]
        cells, reference = self._found(points.reshape(2, -1), regions)
        if (cells < 0).any():
            outside = tuple(float(each.ravel()[cells.argmin()]) for each in np.broadcast_arrays(x, y))
            raise InputError(
                "(x, y)", outside, f"outside {part or 'the joint'}; contains(x, y) picks the points within"
            )
        return cells, reference[..., None], signs

    def _tensor(
        self, read: Callable[[Array, Array], Array], x: ArrayLike, y: ArrayLike, part: str | None
    ) -> Tensor:
        cells, reference, signs = self._located(x, y, part)
        for text in singular_warnings(self._case, *np.array(np.broadcast_arrays(x, y), dtype=float)):
            warnings.warn(text, stacklevel=3)
        # Each point has a table of all its cell's functions, so many points go in batches.
        batches = np.array_split(np.arange(len(cells)), 1 + len(cells) // 20_000)
        values = np.vstack([read(cells[each], reference[:, each])[:, 0] for each in batches])
        values = values.T.reshape(6, *signs.shape[1:])
        values[[XY, WY]] *= signs.prod(axis=0)
        return Tensor(*values[[XX, YY, XY, WW, WY, XW]])
