"""A displacement of a problem on a space, and the motion of the bond line that follows from it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...joints.geometry.supports import U
from ...joints.materials.laws.base import equivalent_shear_strain
from ...joints.support.arrays import Array
from ..discretisation.sampling import Curve, MidPlane
from ..discretisation.spaces import Space
from .frame import Frame, Spline
from .problem import Problem
from .regions.point_materials import PointMaterials
from .regions.region import MaterialPoints


class ContactForces(NamedTuple):
    """Between a crack's faces, per width, at the nodes ``x``."""

    x: Array
    values: Array


@dataclass(frozen=True, eq=False)
class State:
    """``displacement`` is (cell, function, component). Only a nonlinear problem has a ``frame``."""

    problem: Problem
    space: Space
    mid_plane: MidPlane
    frame: Frame | None
    displacement: Array
    dof_count: int
    #: The multiple of the problem's load that it carries.
    factor: float = 1.0
    #: What round-off and iteration leave in the mid-surface stresses, over their peaks.
    solver_error: float = 0.0
    #: How far each of Newton's steps moved those stresses.
    iterations: tuple[float, ...] = ()
    #: None unless a crack's faces would have overlapped.
    contact: ContactForces | None = None

    @property
    def touching(self) -> Array:
        """The x at which a crack's faces press on each other."""
        return np.zeros(0) if self.contact is None else self.contact.x[self.contact.values > 0]

    @cached_property
    def gradient(self) -> Array:
        """At the quadrature points, as (cell, point, component, 2)."""
        return self.space.gradient(self.displacement)

    @property
    def rotating_frame(self) -> Frame | None:
        """None unless the adhesive's axes rotate."""
        return self.frame if self.problem.continuum.large_rotation else None

    @cached_property
    def _bond_slope(self) -> Spline:
        """From x to the smoothed x-derivative (x, component) of the adherends' mean displacement."""
        assert self.frame is not None
        return self.frame.slope(self.gradient)

    @cached_property
    def bond_angle(self) -> Curve:
        """From x to the angle through which the adhesive's axes have rotated."""
        return self.rotating_frame.angle(self._bond_slope) if self.rotating_frame else np.zeros_like

    @cached_property
    def _bond_faces(self) -> list[Curve]:
        """From x to the displacement of the adhesive's top, and of its bottom."""
        return [face.function(face.values(self.displacement)) for face in self.mid_plane.bond_faces]

    def in_adhesive(self, gradient: Array, cells: Array, x: Array) -> MaterialPoints:
        """Points of these cells of the adhesive at these x (cell, point), with all that its strain depends on."""
        return MaterialPoints(gradient, self.space.mesh.blocks[cells], self.bond_angle(x), x=x)

    def materials_along_bond(self, x: Array) -> PointMaterials:
        """Of the cell in which the mid-surface is read at each x. Their arrays run over (x, 1)."""
        blocks = self.space.mesh.blocks[self.mid_plane.cells_at(x)]
        return PointMaterials(self.problem.continuum, blocks, x[:, None])

    def bond_strain(self, x: Array) -> Array:
        """The adhesive's mechanical Voigt strain across its whole thickness, as a test of a bond line measures it.

        Derivatives in y come from how far its two faces have moved apart; those along it, from the adherends.
        Where it is not bonded on both faces, it is that of the nearest place that is.
        """
        layout = self.problem.layout
        top, bottom = self._bond_faces
        for plane in (self.mid_plane, *self.mid_plane.bond_faces):
            x = plane.nearest(x)
        high = layout.shape(np.array([x, layout.level_at(x) + layout.half_bond]))[1]
        low = layout.shape(np.array([x, layout.level_at(x) - layout.half_bond]))[1]
        by_x = self._bond_slope(x)
        by_y = (top(x) - bottom(x)) / (high - low)[:, None]
        if layout.slope:
            # Along a sloping bond the adhesive moves with the adherends, whose upright fibres only rotate.
            upright = np.zeros_like(by_y)
            if U in self.problem.continuum.components:
                upright[:, 0] = -by_x[:, 1]
                upright[:, 1] = np.cos(self.bond_angle(x)) - 1
            by_x = by_x + layout.slope * (upright - by_y)
        gradient = np.stack([by_x, by_y], axis=-1)[:, None]
        points = self.in_adhesive(gradient, self.mid_plane.cells_at(x), x[:, None])
        return self.problem.adhesive.mechanical_strain(points)[:, 0]

    def mean_strain(self, x: Array) -> Array | None:
        """The size of ``bond_strain`` at each x, if the law of any adhesive asks for it."""
        if not any(law.levels_off for law in self.problem.adhesive.laws):
            return None
        places, repeats = np.unique(x, return_inverse=True)
        return equivalent_shear_strain(self.bond_strain(places))[repeats].reshape(x.shape)

    def displacement_in(self, cells: Array, reference: Array) -> Array:
        """u, v and w, as (cell, point, 3), at reference points (2, cell or 1, point)."""
        moved = np.zeros((len(cells), reference.shape[-1], 3))
        moved[..., self.problem.continuum.components] = (
            self.space.values_at(reference) @ self.displacement[cells]
        )
        return moved

    def deformed(self, cells: Array, reference: Array) -> Array:
        """Where those points have moved to in the plane, as (cell, point, 2)."""
        at_rest = self.space.mesh.positions(cells, reference).transpose(1, 2, 0)
        return at_rest + self.displacement_in(cells, reference)[..., :2]
