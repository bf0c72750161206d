"""The adherends that have no law: Hooke's law on the small strain, or on Green's if the joint rotates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....joints.materials.laminate import XX, XY, YY
from ....joints.support.arrays import Array
from ..kinematics import IN_PLANE, cauchy_stress, green_strain, polar_angle, without_rotation
from .region import MaterialPoints, Region, Response, Trial, matrix_times


@dataclass(eq=False)
class _ElasticTrial(Trial):
    #: C for each cell.
    stiffness: Array

    def stress_change(self, strain_change: Array) -> Array:
        return strain_change @ self.stiffness


class ElasticRegion(Region):
    """S = C B H,   P = B^T S,   tangent = B^T C B."""

    def stress(self, points: MaterialPoints) -> Array:
        return self.continuum.linear_stress(points.gradient, points.blocks)

    def respond(self, points: MaterialPoints, predicted: Array | None) -> Response:
        stress = self.stress(points)
        B = self.continuum.strain_displacement
        trial = _ElasticTrial(stress, B, self.continuum.stiffness[points.blocks])
        return Response(stress @ B, self.continuum.initial_tangents[points.blocks, None], trial)


class GreenElasticRegion(ElasticRegion):
    """Saint Venant-Kirchhoff:   S = C E(H),   P = B^T S,   tangent = B^T C B + S (x) I,   where B = dE/dH."""

    def _second_piola(self, points: MaterialPoints) -> Array:
        continuum = self.continuum
        strain = green_strain(continuum.small_strain(points.gradient), points.gradient)
        strain = continuum.mechanical_strain(strain, points.blocks, points.x)
        if continuum.thermal_strain is not None:
            # Green's strain of a free expansion e is e + e^2/2.
            strain[..., [XX, YY]] -= continuum.thermal_strain[points.blocks, None][..., [XX, YY]] ** 2 / 2
        return strain @ continuum.stiffness[points.blocks]

    def _strain_displacement(self, gradient: Array) -> Array:
        B = np.tile(self.continuum.strain_displacement, (*gradient.shape[:2], 1, 1))
        B[..., XX, 0::2] += gradient[..., 0]
        B[..., YY, 1::2] += gradient[..., 1]
        B[..., XY, 0::2] += gradient[..., 1]
        B[..., XY, 1::2] += gradient[..., 0]
        return B

    def strain(self, points: MaterialPoints) -> Array:
        return self.continuum.small_strain(without_rotation(points.gradient, polar_angle(points.gradient)))

    def stress(self, points: MaterialPoints) -> Array:
        return cauchy_stress(self._second_piola(points), points.gradient, self.continuum.components)

    def respond(self, points: MaterialPoints, predicted: Array | None) -> Response:
        stress = self._second_piola(points)
        C = self.continuum.stiffness[points.blocks]
        B = self._strain_displacement(points.gradient)
        tangent = B.swapaxes(2, 3) @ (self.continuum.stiffness_at(points.blocks, points.x) @ B)
        add_geometric_stiffness(tangent, stress if predicted is None else predicted)
        return Response(matrix_times(B.swapaxes(2, 3), stress), tangent, _ElasticTrial(stress, B, C))


def add_geometric_stiffness(tangent: Array, stress: Array) -> None:
    """S (x) I: the in-plane stress tensor, added once for each component of the displacement."""
    in_plane = stress[..., IN_PLANE]
    for i in range(0, tangent.shape[-1], 2):
        tangent[..., i : i + 2, i : i + 2] += in_plane
