"""A stack of layers, and the matrices of its equations.

With u = N(y) U(x) and v = N(y) V(x), a state is the column (U, V, U', V'), and the forces on a cut are

    Fx = M11 U' + C V,      Fy = H^T U + MG V',      C = int C12 N N',  H = int G N' N

A thermal load takes the integral of N times its ``thermal_stress`` off Fx. A row that reads a state has a last entry
for that.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....joints.materials.laminate import XX, YY, transverse_shear_modulus
from ....joints.support.arrays import Array
from .polynomials import quadrature, tabulated


@dataclass(frozen=True, eq=False)
class Sublayer:
    """Part of a ply or of the adhesive. Its functions count from ``first``; its last is the next layer's first."""

    region: str
    bottom: float
    top: float
    degree: int
    stiffness: Array
    #: A Voigt stress: its stiffness times its thermal strain.
    thermal_stress: Array
    first: int

    @property
    def thickness(self) -> float:
        return self.top - self.bottom

    @property
    def material(self) -> tuple[bytes, bytes]:
        """Equal for layers that respond alike."""
        return self.stiffness.tobytes(), self.thermal_stress.tobytes()


def next_function(layers: Sequence[Sublayer]) -> int:
    """The ``first`` of a sublayer laid on top of these."""
    return layers[-1].first + layers[-1].degree if layers else 0


@dataclass(eq=False)
class Span:
    """``size`` functions from the ``first``. If it ``is_held``, V lacks the first."""

    first: int
    size: int
    is_held: bool

    @property
    def held(self) -> int:
        """How many functions V lacks."""
        return 1 if self.is_held else 0

    @property
    def count(self) -> int:
        """How many unknowns U and V have together."""
        return 2 * self.size - self.held

    def shared_with(self, other: Span) -> Span:
        first = max(self.first, other.first)
        stop = min(self.first + self.size, other.first + other.size)
        return Span(first, stop - first, self.is_held and other.is_held)

    def rows_of(self, part: Span) -> tuple[slice, slice]:
        """Where the unknowns U and V of a span within this one stand among its own."""
        start = part.first - self.first
        shift = self.size - self.held
        return slice(start, start + part.size), slice(start + part.held + shift, start + part.size + shift)


@functools.cache
def _patterns(degree: int) -> Array:
    """The integrals of N N, N'N' and N N', as each of a section's seven matrices takes them."""
    _, weights, values, slopes = quadrature(degree)
    mass = values.T @ (weights[:, None] * values)
    bending = slopes.T @ (weights[:, None] * slopes)
    mixed = values.T @ (weights[:, None] * slopes)
    return np.array([mass, mass, mass, bending, bending, mixed, mixed.T])


class StripSection(Span):
    """If it ``is_held``, its bottom is a plane of symmetry, and V has no function there."""

    def __init__(self, layers: Sequence[Sublayer], is_held: bool = False) -> None:
        size = sum(layer.degree for layer in layers) + 1
        super().__init__(layers[0].first, size, is_held)
        self.layers = layers
        matrices = np.zeros((7, size, size))
        self.ones = np.zeros(size)
        self.y = np.zeros(size)
        along, through = np.zeros((2, size))
        for layer in layers:
            own = self.span(layer)
            h = layer.thickness
            C11 = layer.stiffness[XX, XX]
            C12 = layer.stiffness[XX, YY]
            C22 = layer.stiffness[YY, YY]
            G = transverse_shear_modulus(layer.stiffness)
            factors = np.array([C11 * h, G * h, (C11 - C12**2 / C22) * h, G / h, C22 / h, C12, G])
            matrices[:, own, own] += factors[:, None, None] * _patterns(layer.degree)
            faces = [own.start, own.stop - 1]
            self.ones[faces] = 1
            self.y[faces] = layer.bottom, layer.top
            if layer.thermal_stress.any():
                _, weights, values, slopes = quadrature(layer.degree)
                along[own] += layer.thermal_stress[0] * h * weights @ values
                through[own] += layer.thermal_stress[2] * weights @ slopes
        self.M11, MG, stretching, self.KG, K22, C, H = matrices
        v = slice(self.held, None)
        self.v = v
        self.MG = MG[v, v]
        self.K22 = K22[v, v]
        self.C = C[:, v]
        self.H = H[:, v]
        self.D = self.C - self.H
        self.axial_stiffness = float(self.ones @ stretching @ self.ones)
        #: The integral of N N times the stress that a unit tension gives if the strain is even.
        self.unit_stress = stretching[v, v] / self.axial_stiffness
        #: What the thermal load takes off (Fx, Fy), and the forces with which it thickens the section.
        self.thermal_stress = np.append(along, 0 * through[v])
        self.swelling = through[v]

    def span(self, layer: Sublayer) -> slice:
        return slice(layer.first - self.first, layer.first - self.first + layer.degree + 1)

    def _split(self, states: Array) -> list[Array]:
        return np.split(states, [self.size, self.count, self.count + self.size])

    def forces(self, states: Array) -> Array:
        """(Fx, Fy) for each column of states."""
        U, V, dU, dV = self._split(states)
        return np.concatenate([self.M11 @ dU + self.C @ V, self.H.T @ U + self.MG @ dV])

    def invariant(self, state: Array, tension: float) -> float:
        """The work of the forces on (U', V'), less the energy. It is the same all along a strip with no pull."""
        U, V, dU, dV = self._split(state)
        along = dU @ self.M11 @ dU + dV @ (self.MG + tension * self.unit_stress) @ dV
        # A rigid shift stores nothing, and would only cost digits.
        U = U - U[0] * self.ones
        if not self.is_held:
            V = V - V[0] * self.ones[self.v]
        return float((along - U @ self.KG @ U - V @ self.K22 @ V) / 2 + self.swelling @ V)

    def stress_rows(self, layer: Sublayer, values: Array, slopes: Array) -> Array:
        """Rows (point, Voigt stress, state) from a layer's ``tabulated`` functions."""
        own = self.span(layer)
        strain = np.zeros((len(values), 3, 4, self.size))
        strain[:, 0, 2, own] = values
        strain[:, 1, 1, own] = slopes / layer.thickness
        strain[:, 2, 0, own] = slopes / layer.thickness
        strain[:, 2, 3, own] = values
        rows = layer.stiffness[:, ::2] @ strain.reshape(len(values), 3, -1)
        rows = np.delete(rows, [self.size, 3 * self.size], axis=2) if self.is_held else rows
        return np.dstack([rows, np.tile(-layer.thermal_stress, (len(values), 1))])

    def stress_rows_at(self, layer: Sublayer, y: float) -> Array:
        """Rows (Voigt stress, state) at one height in a layer."""
        table = tabulated(layer.degree, np.array([(y - layer.bottom) / layer.thickness]))
        return self.stress_rows(layer, *table)[0]

    def resultant_rows(self, region: str) -> Array:
        """N, Q and M of one part, about the middle of its layers. Sums of nodal forces are exact at its ends."""
        layers = [layer for layer in self.layers if layer.region == region]
        own = slice(self.span(layers[0]).start, self.span(layers[-1]).stop)
        ones = np.zeros(self.size)
        ones[own] = self.ones[own]
        lever = ones * (self.y - (layers[0].bottom + layers[-1].top) / 2)
        forces = np.column_stack([self.forces(np.eye(2 * self.count)), -self.thermal_stress])
        along, across = np.split(forces, [self.size])
        return np.array([ones @ along, ones[self.v] @ across, lever @ along])
