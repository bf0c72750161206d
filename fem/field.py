"""A solved displacement, and the stresses that follow from it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..joints.arrays import Array
from .continuum import WY, XY
from .mid_plane import MidPlane, bond_face_of
from .problem import Problem
from .spaces import Space


@dataclass(frozen=True, eq=False)
class Field:
    """``solver_error`` is what round-off and iteration leave in the mid-plane stresses, over their peaks."""

    problem: Problem
    space: Space
    mid_plane: MidPlane
    displacement: Array
    unknowns: int
    solver_error: float = 0.0
    iterations: tuple[float, ...] = ()

    def stress(self, cells: Array, reference: Array) -> Array:
        """Voigt stresses (cell, point, 6) at reference points (2, cell or 1, point)."""
        gradient = self.space.gradient_at(self.displacement, cells, reference)
        return self.problem.continuum.true_stress(gradient, self.space.mesh.blocks[cells])

    def stress_at(self, point: Array, among: Array) -> Array:
        cell, reference = self.space.mesh.locate(point, among)
        return self.stress(np.array([cell]), reference[:, None, None])[0, 0]

    @cached_property
    def samples(self) -> Array:
        """The problem's stresses at the mid-plane's sampling points."""
        return self.stress(self.mid_plane.cells, self.mid_plane.reference)[
            ..., list(self.problem.stresses.values())
        ]

    @cached_property
    def bond_strain(self) -> Callable[[Array], Array]:
        """From x to the adhesive's Voigt strain across its whole thickness, as a test of a bond line measures it.

        Derivatives in y come from how far its two faces have moved apart; those in x, from the mid-plane.
        """
        space, plane, layout = self.space, self.mid_plane, self.problem.layout
        along = plane.function(space.gradient_at(self.displacement, plane.cells, plane.reference)[..., 0])
        levels = layout.half_bond, -layout.half_bond
        faces = [bond_face_of(space, y) for y in levels]
        top, bottom = (
            face.function(space.values_at(face.reference) @ self.displacement[face.cells]) for face in faces
        )

        def strain(x: Array) -> Array:
            high, low = (layout.shape(np.array([x, np.full_like(x, y)]))[1] for y in levels)
            gradient = np.stack([along(x), (top(x) - bottom(x)) / (high - low)[:, None]], axis=-1)
            return self.problem.continuum.strain(gradient[None])[0]

        return strain

    @property
    def strains(self) -> Array:
        """Voigt strains at the mid-plane's sampling points."""
        gradient = self.space.gradient_at(self.displacement, self.mid_plane.cells, self.mid_plane.reference)
        return self.problem.continuum.strain(gradient)

    @cached_property
    def along_bond(self) -> Callable[[Array], Array]:
        """From x in the modelled part of the overlap to (x, stress)."""
        return self.mid_plane.function(self.samples)

    def deformed(self, cells: Array, reference: Array) -> Array:
        """Where reference points (2, 1, point) of ``cells`` have moved to, as (cell, point, 2)."""
        moved = self.space.values_at(reference) @ self.displacement[cells, :, :2]
        return self.space.mesh.positions(cells, reference).transpose(1, 2, 0) + moved

    def arm_moment(self, root: Array, side: int) -> float:
        """The moment in the arm on one ``side`` of the material point ``root``, about where that point has moved.

        Every section of the arm has the same moment about that point, so their average, an integral over
        the whole arm, avoids the singular stresses at the root itself.
        """
        space, mesh, continuum = self.space, self.space.mesh, self.problem.continuum
        arm = np.flatnonzero((side * (mesh.points[0, mesh.cells] - root[0])).min(axis=0) >= 0)
        gradient = space.gradient(self.displacement)[arm]
        stress = continuum.response(continuum.strain(gradient), mesh.blocks[arm])[0]
        traction = (stress[:, :, None] @ continuum.strain_rate(gradient))[:, :, 0, 0::2]
        cell, reference = mesh.locate(root, arm)
        lever = self.deformed(arm, space.quadrature_points[:, None])
        lever -= self.deformed(np.array([cell]), reference[:, None, None])
        moments = traction[..., 0] * lever[..., 1] - traction[..., 1] * lever[..., 0]
        return float((moments * space.weights[arm]).sum() / np.ptp(mesh.points[0, mesh.cells[:, arm]]))

    def mirror(self, stress: Array) -> Array:
        """The Voigt stress across a plane of symmetry."""
        signs = np.ones(6)
        signs[[WY, XY]] = -1
        return stress * signs


def share_of_peak(change: Array, stresses: Array) -> float:
    """The largest change of any stress (last axis), over the peak of that stress."""
    count = stresses.shape[-1]
    peaks = np.abs(stresses).reshape(-1, count).max(axis=0)
    with np.errstate(all="ignore"):
        share = float((np.abs(change).reshape(-1, count).max(axis=0) / peaks).max())
    return share if np.isfinite(share) else np.inf


def difference(one: Field, other: Field) -> float:
    """How far ``other`` is from ``one`` anywhere on the mid-plane, as a share of the peak."""
    x = one.mid_plane.stations()
    stresses = one.along_bond(x)
    return share_of_peak(stresses - other.along_bond(x), stresses)
