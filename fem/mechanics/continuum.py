"""The materials of a meshed joint, block by block. Nothing varies across its width."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...joints import Case
from ...joints.geometry.gradings import Blend
from ...joints.materials.parts import Layer
from ...joints.support.arrays import Array
from .kinematics import STRAIN_OF


@dataclass(frozen=True, eq=False)
class GradedBlock:
    """One ``piece`` of the bond line, whose material varies with x."""

    case: Case
    piece: int

    def stiffness(self, x: Array) -> Array:
        return self.case.bond_line.pieces[self.piece].stiffness(x)

    def thermal_strain(self, x: Array) -> Array:
        return self.case._free_strain_at(self.piece, x)


@dataclass(frozen=True, eq=False)
class Continuum:
    """``stiffness`` holds a 6 x 6 matrix C for each block; ``components`` are the displacements that are free."""

    stiffness: Array
    components: tuple[int, ...]
    large_rotation: bool = False
    #: The layer of each block that has a law, or its blend of two.
    laws: Mapping[int, Layer | Blend] = field(default_factory=dict)
    #: The representative block of each bonded piece of the bond line.
    zones: tuple[int, ...] = ()
    #: A Voigt vector for each block; None without a thermal load.
    thermal_strain: Array | None = None
    #: The blocks whose stiffness and thermal strain vary within them. They are read at each point's x.
    graded: Mapping[int, GradedBlock] = field(default_factory=dict)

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

    def _at_points(self, name: str, blocks: Array, x: Array | None) -> Array:
        values: Array = getattr(self, name)[blocks, None]
        graded = [(own, each) for block, each in self.graded.items() if (own := blocks == block).any()]
        if not graded:
            return values
        assert x is not None
        values = values.repeat(x.shape[1], axis=1)
        for own, block in graded:
            values[own] = getattr(block, name)(x[own])
        return values

    def stiffness_at(self, blocks: Array, x: Array | None) -> Array:
        """C, as (cell, point or 1, 6, 6), in cells of these ``blocks``. A graded one needs ``x`` (cell, point)."""
        return self._at_points("stiffness", blocks, x)

    def thermal_strain_at(self, blocks: Array, x: Array | None) -> Array:
        """Likewise, as (cell, point or 1, 6). There must be a thermal load."""
        return self._at_points("thermal_strain", blocks, x)

    def tangents_at(self, blocks: Array, x: Array) -> Array:
        """B^T C B likewise."""
        if not self.graded:
            return self.initial_tangents[blocks, None]
        return self.strain_displacement.T @ self.stiffness_at(blocks, x) @ self.strain_displacement

    def kinds_of(self, blocks: Array) -> Array:
        """``kinds`` for each cell. A graded cell is of a kind of its own."""
        own_kind = len(self.kinds) + np.arange(len(blocks))
        return np.where(np.isin(blocks, list(self.graded)), own_kind, self.kinds[blocks])

    def mechanical_strain(self, strain: Array, blocks: Array, x: Array | None = None) -> Array:
        """A strain (cell, point, 6) less the thermal strain."""
        if self.thermal_strain is None:
            return strain
        return strain - self.thermal_strain_at(blocks, x)

    def linear_stress(self, gradient: Array, blocks: Array, x: Array | None = None) -> Array:
        """C (B H - thermal strain), as (cell, point, 6)."""
        strain = self.mechanical_strain(self.small_strain(gradient), blocks, x)
        return times_each_point(self.stiffness_at(blocks, x), strain)


def times_each_point(matrices: Array, vectors: Array) -> Array:
    """(cell, point or 1, m, n) times (cell, point, n). One matrix for a whole cell is much the faster."""
    if matrices.shape[1] == 1:
        return vectors @ matrices[:, 0].swapaxes(1, 2)
    return (matrices @ vectors[..., None])[..., 0]
