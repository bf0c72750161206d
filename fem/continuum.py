"""Strain, stress and tangent at material points, for small or large rotation.

Voigt vectors are in the laminate frame: (xx, ww, yy, wy, xy, xw), w being the width. Nothing varies along w.
Large rotation uses Green's strain with the same stiffness (Saint Venant-Kirchhoff).
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..joints import Adhesive
from ..joints.arrays import Array

XX, WW, YY, WY, XY, XW = range(6)
# The strain to which the x and the y derivative of each displacement component contribute.
_STRAIN_OF = ((XX, XY), (XY, YY), (XW, WY))
# Where each entry of the tensor in (x, y, w) order stands in a Voigt vector, and the reverse.
_TENSOR = np.array([[XX, XY, XW], [XY, YY, WY], [XW, WY, WW]])
_VOIGT = ([0, 2, 1, 2, 0, 0], [0, 2, 1, 1, 1, 2])


@dataclass(frozen=True, eq=False)
class Continuum:
    """``stiffness`` holds a 6 x 6 matrix for each block; ``components`` are the displacements left free."""

    stiffness: Array
    components: tuple[int, ...]
    large_rotation: bool = False
    #: A nonlinear adhesive, and the block that it fills.
    nonlinear: tuple[Adhesive, int] | None = None

    @property
    def is_linear(self) -> bool:
        return not self.large_rotation and self.nonlinear is None

    @property
    def linearised(self) -> Continuum:
        return Continuum(self.stiffness, self.components)

    @cached_property
    def _small_strain(self) -> Array:
        operator = np.zeros((6, len(self.components), 2))
        for i, component in enumerate(self.components):
            operator[_STRAIN_OF[component], i, [0, 1]] = 1
        return operator.reshape(6, -1)

    @cached_property
    def initial_tangents(self) -> Array:
        """One per block."""
        return self._small_strain.T @ self.stiffness @ self._small_strain

    @cached_property
    def kinds(self) -> Array:
        """A number for each block, shared by blocks that are equally stiff."""
        seen: dict[bytes, int] = {}
        return np.array([seen.setdefault(each.tobytes(), len(seen)) for each in self.initial_tangents + 0.0])

    def strain(self, gradient: Array) -> Array:
        strain = gradient.reshape(*gradient.shape[:2], -1) @ self._small_strain.T
        if self.large_rotation:
            squares = gradient.swapaxes(2, 3) @ gradient
            strain[..., XX] += squares[..., 0, 0] / 2
            strain[..., YY] += squares[..., 1, 1] / 2
            strain[..., XY] += squares[..., 0, 1]
        return strain

    def strain_rate(self, gradient: Array) -> Array:
        """d(strain)/d(gradient), as (cell, point, 6, 2 * component)."""
        rate = np.tile(self._small_strain, (*gradient.shape[:2], 1, 1))
        if self.large_rotation:
            rate[..., XX, 0::2] += gradient[..., 0]
            rate[..., YY, 1::2] += gradient[..., 1]
            rate[..., XY, 0::2] += gradient[..., 1]
            rate[..., XY, 1::2] += gradient[..., 0]
        return rate

    def response(self, strain: Array, blocks: Array) -> tuple[Array, Array]:
        """The stress (cell, point, 6) and its derivative (cell, point or 1, 6, 6)."""
        stiffness = self.stiffness[blocks]
        stress, tangent = strain @ stiffness.swapaxes(1, 2), stiffness[:, None]
        if self.nonlinear:
            adhesive, cells = self.nonlinear[0], blocks == self.nonlinear[1]
            tangent = np.repeat(tangent, strain.shape[1], axis=1)
            stress[cells], tangent[cells] = adhesive.response(strain[cells])
        return stress, tangent

    def stress_stiffening(self, stress: Array) -> Array:
        size = 2 * len(self.components)
        tangent = np.zeros((*stress.shape[:2], size, size))
        if self.large_rotation:
            for i in range(0, size, 2):
                tangent[..., i : i + 2, i : i + 2] = stress[..., _TENSOR[:2, :2]]
        return tangent

    def true_stress(self, gradient: Array, blocks: Array) -> Array:
        """Cauchy's stress, in axes that turn with the material line along x."""
        stress = self.response(self.strain(gradient), blocks)[0]
        if not self.large_rotation:
            return stress
        deformation = np.tile(np.eye(3), (*gradient.shape[:2], 1, 1))
        deformation[:, :, self.components, :2] += gradient
        # F = Q R, where R is upper triangular and Q turns x along its image.
        stretch = np.linalg.cholesky(deformation.swapaxes(2, 3) @ deformation).swapaxes(2, 3)
        volume = stretch.diagonal(axis1=2, axis2=3).prod(axis=2)
        return (stretch @ stress[..., _TENSOR] @ stretch.swapaxes(2, 3))[..., *_VOIGT] / volume[..., None]
