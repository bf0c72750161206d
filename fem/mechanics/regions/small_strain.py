"""Materials that are linear or have a law, on the small strain: the adhesive, or a metal that yields."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....joints.geometry.gradings import Blend
from ....joints.materials.parts import Layer
from ....joints.support.arrays import Array
from ...discretisation.spaces import gauss
from .point_materials import PointMaterials
from .region import MaterialPoints, Region, Response, Trial, inner, matrix_times


@dataclass(eq=False)
class SmallStrainTrial(Trial):
    """``strain`` is the mechanical one, and ``moduli`` are dS/d(strain)."""

    strain: Array
    moduli: Array
    materials: PointMaterials
    bond_strain: Array | None

    def stress_change(self, strain_change: Array) -> Array:
        return matrix_times(self.moduli, strain_change)

    def excess_work(self, strain_change: Array, fraction: float, weights: Array) -> float:
        if self.materials.is_linear:
            return 0.0
        stress = self.materials.stress_at(self.strain + fraction * strain_change, self.bond_strain)
        excess = stress - self.stress - fraction * self.stress_change(strain_change)
        return float(np.vdot(inner(excess, strain_change), weights))

    def energy_density(self, elastic: Array) -> Array:
        """The integral of S(t e) . e dt from 0 to 1: a law is followed from rest along a straight path."""
        if self.materials.is_linear:
            return elastic
        # With t = s^2 the points crowd toward rest, where the law bends.
        mean_stress = sum(
            2 * s * weight * self.materials.stress_at(s * s * self.strain, self.bond_strain)
            for s, weight in zip(*gauss(48), strict=True)
        )
        return (mean_stress * self.strain).sum(axis=-1)


class SmallStrainRegion(Region):
    """S = law(B H),   P = B^T S,   tangent = B^T (dS/de) B."""

    @property
    def laws(self) -> list[Layer | Blend]:
        """The layer or the blend of each of its blocks that has a law."""
        return [layer for block, layer in self.continuum.laws.items() if self.holds[block]]

    def mechanical_strain(self, points: MaterialPoints) -> Array:
        return self.continuum.mechanical_strain(self.strain(points), points.blocks, points.x)

    def stress(self, points: MaterialPoints) -> Array:
        materials = PointMaterials(self.continuum, points.blocks, points.x)
        return materials.stress_at(self.mechanical_strain(points), points.bond_strain)

    def _trial(
        self, points: MaterialPoints, total_strain: Array, B: Array, predicted: Array | None
    ) -> SmallStrainTrial:
        strain = self.continuum.mechanical_strain(total_strain, points.blocks, points.x)
        materials = PointMaterials(self.continuum, points.blocks, points.x)
        stress, moduli = materials.response(strain, predicted, points.bond_strain)
        return SmallStrainTrial(stress, B, strain, moduli, materials, points.bond_strain)

    @staticmethod
    def _response(trial: SmallStrainTrial) -> Response:
        B = trial.strain_displacement
        return Response(
            matrix_times(B.swapaxes(-1, -2), trial.stress), B.swapaxes(-1, -2) @ (trial.moduli @ B), trial
        )

    def respond(self, points: MaterialPoints, predicted: Array | None) -> Response:
        return self._response(
            self._trial(points, self.strain(points), self.continuum.strain_displacement, predicted)
        )
