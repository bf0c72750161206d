"""One block of one material, linear or with a law, on the small strain: the adhesive, or a metal that yields."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ....joints.materials.parts import Layer
from ....joints.support.arrays import Array
from ...discretisation.spaces import gauss
from .region import MaterialPoints, Region, Response, Trial, inner, matrix_times


@dataclass(eq=False)
class OneMaterialTrial(Trial):
    """``strain`` is the mechanical one, and ``moduli`` are dS/d(strain)."""

    strain: Array
    moduli: Array
    law: Layer | None
    bond_strain: Array | None

    def stress_change(self, strain_change: Array) -> Array:
        return matrix_times(self.moduli, strain_change)

    def excess_work(self, strain_change: Array, fraction: float, weights: Array) -> float:
        if self.law is None:
            return 0.0
        stress = self.law.stress_at(self.strain + fraction * strain_change, self.bond_strain)
        excess = stress - self.stress - fraction * self.stress_change(strain_change)
        return float(np.vdot(inner(excess, strain_change), weights))

    def energy_density(self, elastic: Array) -> Array:
        """The integral of S(t e) . e dt from 0 to 1: a law is followed from rest along a straight path."""
        if self.law is None:
            return elastic
        # With t = s^2 the points crowd toward rest, where the law bends.
        mean_stress = sum(
            2 * s * weight * self.law.stress_at(s * s * self.strain, self.bond_strain)
            for s, weight in zip(*gauss(48), strict=True)
        )
        return (mean_stress * self.strain).sum(axis=-1)


class OneMaterialRegion(Region):
    """S = law(B H),   P = B^T S,   tangent = B^T (dS/de) B."""

    @property
    def law(self) -> Layer | None:
        return self.continuum.laws.get(self.blocks[0])

    def mechanical_strain(self, points: MaterialPoints) -> Array:
        return self.continuum.mechanical_strain(self.strain(points), self.blocks[0])

    def stress(self, points: MaterialPoints) -> Array:
        if self.law is None:
            return self.mechanical_strain(points) @ self.continuum.stiffness[self.blocks[0]].T
        return self.law.stress_at(self.mechanical_strain(points), points.bond_strain)

    def _trial(
        self, points: MaterialPoints, total_strain: Array, B: Array, predicted: Array | None
    ) -> OneMaterialTrial:
        strain = self.continuum.mechanical_strain(total_strain, self.blocks[0])
        if self.law is None:
            moduli = self.continuum.stiffness[self.blocks[0]]
            stress = strain @ moduli
        else:
            stress, moduli = self.law.response(strain, predicted, points.bond_strain)
        return OneMaterialTrial(stress, B, strain, moduli, self.law, points.bond_strain)

    @staticmethod
    def _response(trial: OneMaterialTrial) -> Response:
        B = trial.strain_displacement
        return Response(
            matrix_times(B.swapaxes(-1, -2), trial.stress), B.swapaxes(-1, -2) @ (trial.moduli @ B), trial
        )

    def respond(self, points: MaterialPoints, predicted: Array | None) -> Response:
        return self._response(
            self._trial(points, self.strain(points), self.continuum.strain_displacement, predicted)
        )
