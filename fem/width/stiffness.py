"""The stiffness of a solid whose section is the same all across its width. It is applied, and never assembled.

    u = sum of u_k(x, y) f_k(w),   v = sum of v_k(x, y) f_k(w),   displacement across = sum of q_k(x, y) f_k'(w)

Pairing the last with the slope lets a plate bend across its width without shear, so nothing locks. Each entry of the
displacement gradient is then a function on the mesh times f, f' or f''. So the stiffness is a short sum of Kronecker
products, of a matrix on the mesh with a matrix of ``WidthModes.products``.

A displacement is an array (mode, cell, function, component). Forces are per unit of width.
"""

from __future__ import annotations

import itertools

import numpy as np

from ...joints.geometry.supports import V, W
from ...joints.materials.laminate import WW, WY, XW, XX, XY, YY
from ...joints.support.arrays import Array
from ..discretisation.spaces import HighOrderSpace, Space
from ..mechanics.kinematics import TENSOR
from .modes import WidthModes
from .moduli import Moduli

#: The Voigt strains that go with f, with f' and with f''.
STRAINS_WITH = ([XX, YY, XY], [XW, WY], [WW])
# Which derivative of f goes with the entry (component, direction) of the displacement gradient.
_DERIVATIVE = np.array([[0, 0, 1], [0, 0, 1], [1, 1, 2]])
# B, (6, 9): the Voigt strain is B times the flattened displacement gradient.
_STRAIN_DISPLACEMENT = np.eye(6)[:, TENSOR.ravel()]


def shape_table(space: Space, cells: Array, reference: Array) -> Array:
    """dN/dx, dN/dy and N itself, as (cell, 3, point, function), at reference points (2, cell or 1, point)."""
    gradients = space.gradients_at(cells, reference)
    values = np.broadcast_to(space.values_at(reference), gradients[:, :, 0].shape)
    return np.stack([gradients[:, :, 0], gradients[:, :, 1], values], axis=1)


def _gradient(table: Array, displacement: Array) -> Array:
    """(cell, 9, point x mode). Each entry is still to be multiplied by its own derivative of the mode."""
    cells, _, _, functions = table.shape
    by_component = np.ascontiguousarray(displacement.transpose(1, 3, 2, 0))
    return (table.reshape(cells, 1, -1, functions) @ by_component).reshape(cells, 9, -1)


def modal_stress(table: Array, displacement: Array, moduli: Moduli) -> Array:
    """The coefficients (cell, 6, point, derivative, mode) of f, f' and f'' in the Voigt stress.

    ``table`` is a ``shape_table``. ``displacement`` and the ``moduli`` are those of its cells and points.
    """
    strain = _STRAIN_DISPLACEMENT @ _gradient(table, displacement)
    parts = [moduli.times(list(range(6)), own, strain[:, own]) for own in STRAINS_WITH]
    shape = (len(table), 6, table.shape[2], len(displacement))
    return np.stack([part.reshape(shape) for part in parts], axis=3)


class SolidStiffness:
    """The ``moduli`` are those at the ``space``'s quadrature points.

    An ``axial_stress`` (cell, point) adds its geometric stiffness, sigma (v_x^2 + q_x^2), to the energy; q is the
    displacement across the width.
    """

    def __init__(
        self, space: HighOrderSpace, modes: WidthModes, moduli: Moduli, axial_stress: Array | None = None
    ) -> None:
        self.space = space
        self.modes = modes
        self.moduli = moduli
        self.axial_stress = axial_stress
        self.table = shape_table(space, space.cells, space.quadrature_points[:, None])
        self._weighted = (self.table * space.weights[:, None, :, None]).reshape(
            space.cell_count, -1, space.function_count
        )
        # Without off-axis plies, four of these nine blocks are zero.
        self._blocks = [
            (g, h)
            for (g, rows), (h, columns) in itertools.product(enumerate(STRAINS_WITH), repeat=2)
            if moduli.by_cell[:, rows][:, :, columns].any()
        ]

    def forces(self, piola: Array) -> Array:
        """f[k, cell, a, i] = integral of P[i, j] N_a,j dA, for P (cell, 3, 3, point, k) tested with mode k."""
        flat = piola.reshape(len(piola), 3, -1, len(self.modes))
        return (self._weighted.swapaxes(1, 2)[:, None] @ flat).transpose(3, 0, 2, 1)

    def _tested_stress(self, gradient: Array) -> Array:
        """(cell, 6, point, mode): the mean across the width of each Voigt stress times its derivative of each mode."""
        count = len(self.modes)
        strains = [_STRAIN_DISPLACEMENT[rows] @ gradient for rows in STRAINS_WITH]
        tested = [np.zeros_like(each) for each in strains]
        for g, h in self._blocks:
            stress = self.moduli.times(STRAINS_WITH[g], STRAINS_WITH[h], strains[h])
            if g or h:
                stress = (stress.reshape(-1, count) @ self.modes.products[h, g]).reshape(stress.shape)
            tested[g] += stress
        voigt = np.empty((len(gradient), 6, gradient.shape[2]))
        for rows, stress in zip(STRAINS_WITH, tested, strict=True):
            voigt[:, rows] = stress
        return voigt.reshape(len(gradient), 6, -1, count)

    def __call__(self, displacement: Array) -> Array:
        """K u."""
        gradient = _gradient(self.table, displacement)
        piola = self._tested_stress(gradient)[:, TENSOR]
        if self.axial_stress is not None:
            along_x = gradient.reshape(piola.shape)[:, :, 0]
            piola[:, V, 0] += self.axial_stress[..., None] * along_x[:, V]
            piola[:, W, 0] += self.axial_stress[..., None] * (along_x[:, W] @ self.modes.products[1, 1])
        return self.forces(piola)

    def integrals(self) -> Array:
        """Of N_a,j N_b,l for the nine pairs (j, l), and last of sigma N_a,x N_b,x: (cell, 10, function x function)."""
        cells, _, points, functions = self.table.shape
        weighted = self._weighted.reshape(cells, 3, points, functions).swapaxes(2, 3)
        integrals = np.zeros((cells, 10, functions, functions))
        for j in range(3):
            np.matmul(weighted[:, j, None], self.table, out=integrals[:, 3 * j : 3 * j + 3])
        if self.axial_stress is not None:
            integrals[:, 9] = weighted[:, 0] @ (self.table[:, 0] * self.axial_stress[..., None])
        return integrals.reshape(cells, 10, -1)

    def mode_matrices(self, integrals: Array, mode: int, count: int, cells: Array) -> Array:
        """One mode's stiffness against itself, in its first ``count`` components. It is a problem in the plane.

        It only preconditions, so a graded cell has its mean stiffness.
        """
        products = self.modes.products[:, :, mode, mode]
        across = products[_DERIVATIVE[:, None, :, None], _DERIVATIVE[None, :, None, :]]
        # D[i, k, j, l] multiplies N_a,j N_b,l between the components i and k.
        moduli = self.moduli.by_cell[cells][:, TENSOR[:, None, :, None], TENSOR[None, :, None, :]] * across
        factors = np.zeros((len(cells), 3, 3, 10))
        factors[..., :9] = moduli.reshape(len(cells), 3, 3, 9)
        factors[:, V, V, 9] = products[0, 0]
        factors[:, W, W, 9] = products[1, 1]
        functions = self.space.function_count
        matrices = factors[:, :count, :count].reshape(len(cells), -1, 10) @ integrals[cells]
        # From (cell, i, k, a, b) to (cell, a, i, b, k).
        places = np.arange(matrices[0].size).reshape(count, count, functions, functions).transpose(2, 0, 3, 1)
        return matrices.reshape(len(cells), -1).take(places.reshape(count * functions, -1), axis=1)
