"""The materials of a meshed joint, block by block. Nothing varies across its width."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...joints.materials.parts import Layer
from ...joints.support.arrays import Array
from .kinematics import STRAIN_OF


@dataclass(frozen=True, eq=False)
class Continuum:
    """``stiffness`` holds a 6 x 6 matrix C for each block; ``components`` are the displacements that are free."""

    stiffness: Array
    components: tuple[int, ...]
    large_rotation: bool = False
    #: The layer of each block that has a law.
    laws: Mapping[int, Layer] = field(default_factory=dict)
    #: The representative block of each zone of the bond line.
    zones: tuple[int, ...] = ()
    #: A Voigt vector for each block; None without a thermal load.
    thermal_strain: Array | None = None

    @property
    def is_linear(self) -> bool:
        return not self.large_rotation and not self.laws

    @property
    def linearised(self) -> Continuum:
        return replace(self, large_rotation=False, laws={})

    @cached_property
    def strain_displacement(self) -> Array:
        """B, as (6, 2 x component): the small strain is B times the flattened displacement gradient."""
        matrix = np.zeros((6, len(self.components), 2))
        for i, component in enumerate(self.components):
            matrix[STRAIN_OF[component], i, [0, 1]] = 1
        return matrix.reshape(6, -1)

    @cached_property
    def initial_tangents(self) -> Array:
        """B^T C B for each block."""
        return self.strain_displacement.T @ self.stiffness @ self.strain_displacement

    @cached_property
    def kinds(self) -> Array:
        """A number for each block, shared by blocks that are equally stiff."""
        seen: dict[bytes, int] = {}
        return np.array([seen.setdefault(each.tobytes(), len(seen)) for each in self.initial_tangents + 0.0])

    def small_strain(self, gradient: Array) -> Array:
        """(..., 6) from a displacement gradient (..., component, 2)."""
        return gradient.reshape(*gradient.shape[:-2], -1) @ self.strain_displacement.T

    def mechanical_strain(self, strain: Array, blocks: Array | int) -> Array:
        """A strain (cell, point, 6) less the thermal strain of each cell's block, or of one block."""
        if self.thermal_strain is None:
            return strain
        return strain - self.thermal_strain[blocks, None]

    def linear_stress(self, gradient: Array, blocks: Array) -> Array:
        """C (B H - thermal strain), as (cell, point, 6)."""
        strain = self.mechanical_strain(self.small_strain(gradient), blocks)
        return strain @ self.stiffness[blocks].swapaxes(1, 2)
