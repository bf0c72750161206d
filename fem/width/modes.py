"""The functions across the width: a free-free beam's modes, within a space of splines graded toward the sides."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import block_diag, solve_triangular

from ...joints.support.arrays import Array
from ..discretisation.spaces import gauss

EVEN = 1
ODD = -1


def graded_breaks(width: float, finest: float, growth: float) -> Array:
    """From side to side. The span at a side is ``finest``, and each break is at most ``growth`` times as far in."""
    half = width / 2
    finest = min(finest, half / growth**2)
    count = math.ceil(math.log(half / finest, growth) - 1e-9)
    right = half - np.append(np.geomspace(half, finest, count + 1), 0.0)
    return np.concatenate([-right[:0:-1], [0.0], right[1:]])


def subdivided(breaks: Array, per_span: int) -> Array:
    """Even steps within each span, with every break among them."""
    spans = len(breaks) - 1
    return np.interp(np.arange(spans * per_span + 1) / per_span, np.arange(spans + 1), breaks)


def quadrature(breaks: Array, count: int) -> tuple[Array, Array]:
    """Gauss points in each span, with weights that add up to 1."""
    points, weights = gauss(count)
    lengths = np.diff(breaks)[:, None]
    return (breaks[:-1, None] + lengths * points).ravel(), (lengths * weights).ravel() / np.ptp(breaks)


@dataclass(frozen=True, eq=False)
class WidthModes:
    """Each mode f is a column of ``splines``. The mean of f_k f_l is 1 or 0, and that of f_k'' f_l'' is diagonal too.

    ``numbers`` counts them as a beam's are counted: 0 is constant, 1 is linear in w, and odd numbers are odd in w.
    """

    breaks: Array
    splines: BSpline
    numbers: tuple[int, ...]

    def __len__(self) -> int:
        return len(self.numbers)

    def table(self, w: Array) -> Array:
        """f, f' and f'', as (derivative, point, mode)."""
        table = np.array([self.splines(w, derivative) for derivative in range(3)])
        # Round-off would give the two rigid modes a little stiffness.
        for column, number in enumerate(self.numbers):
            table[number + 1 :, :, column] = 0
        return table

    def columns(self, w: Array) -> Array:
        """The same as (derivative x mode, point), to multiply a stress's coefficients by."""
        return self.table(w).swapaxes(1, 2).reshape(-1, len(w))

    def stations(self, per_span: int) -> Array:
        return subdivided(self.breaks, per_span)

    @cached_property
    def _quadrature(self) -> tuple[Array, Array]:
        points, weights = quadrature(self.breaks, self.splines.k + 1)
        return self.table(points), weights

    @cached_property
    def means(self) -> Array:
        """Of each derivative across the width, as (derivative, mode)."""
        table, weights = self._quadrature
        return weights @ table

    @cached_property
    def products(self) -> Array:
        """M[g, h, k, l] is the mean of the derivative g of mode k times the derivative h of mode l."""
        table, weights = self._quadrature
        return (table.swapaxes(1, 2) * weights)[:, None] @ table

    def projection_from(self, other: WidthModes) -> Array:
        """The matrix (own mode, other's mode) that best fits the slope of each of ``other``'s modes.

        The rigid modes are the same in both, and are kept apart, since they have supports of their own.
        """
        points, weights = quadrature(np.union1d(self.breaks, other.breaks), self.splines.k + 1)
        rigid = len([number for number in self.numbers if number < 2])
        root = np.sqrt(weights)[:, None]
        own = root * self.splines(points, 1)[:, rigid:]
        theirs = root * other.splines(points, 1)[:, rigid:]
        return block_diag(np.eye(rigid), np.linalg.lstsq(own, theirs)[0])


def _beam_modes(splines: BSpline, breaks: Array, parity: int) -> Array:
    """Coefficients (spline, mode) of the modes of one parity, from the rigid one up."""
    count = len(splines.c)
    identity = np.eye(count)
    basis = (identity + parity * identity[::-1])[:, : (count + 1) // 2 if parity == EVEN else count // 2]
    # Greville's abscissae are the coefficients of w itself.
    greville = np.convolve(splines.t[1:-1], np.ones(splines.k) / splines.k, "valid")
    basis[:, 0] = 1 if parity == EVEN else greville
    points, weights = quadrature(breaks, splines.k + 1)
    root = np.sqrt(weights)[:, None]
    upper = np.linalg.qr(root * splines(points) @ basis).R
    upper *= np.sign(upper.diagonal())[:, None]
    orthonormal = solve_triangular(upper, basis.T, trans="T").T
    # Singular values span only the square root of the eigenvalues' range, so the low modes keep their digits.
    flexible = np.linalg.svd(root * splines(points, 2) @ orthonormal[:, 1:], full_matrices=False)[2][::-1]
    return np.column_stack([orthonormal[:, 0], orthonormal[:, 1:] @ flexible.T])


def width_modes(breaks: Array, degree: int, parities: Sequence[int]) -> WidthModes:
    """Within the smoothest splines of this ``degree`` on these ``breaks``."""
    knots = np.concatenate([[breaks[0]] * degree, breaks, [breaks[-1]] * degree])
    splines = BSpline(knots, np.eye(len(knots) - degree - 1), degree)
    columns = {}
    for parity in parities:
        first = 0 if parity == EVEN else 1
        for i, column in enumerate(_beam_modes(splines, breaks, parity).T):
            columns[first + 2 * i] = column
    numbers = tuple(sorted(columns))
    return WidthModes(breaks, BSpline(knots, np.column_stack([columns[k] for k in numbers]), degree), numbers)
