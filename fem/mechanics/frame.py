"""The axes in which a rotating joint's adhesive is strained: they rotate with the mean slope of the adherends.

The slope is smoothed along the bond by a cubic spline that does not depend on the mesh. Axes taken from the
adhesive itself would rotate with its own shear, and without limit at its corners.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from ...joints.geometry.layout import CrackLine, Layout
from ...joints.support.arrays import Array
from ..discretisation.spaces import Space

# The spline's spans start as long as the joint is thick, since a plate cannot bend over less, and grow by this.
_GROWTH = 1.5


def _knots(left: float, right: float, first: float) -> Array:
    half = (right - left) / 2
    count = max(1, math.floor(math.log(1 + (_GROWTH - 1) * half / first, _GROWTH)))
    inward = half * np.expm1(math.log(_GROWTH) * np.arange(count + 1)) / (_GROWTH**count - 1)
    return np.concatenate([[left] * 3, left + inward, right - inward[-2::-1], [right] * 3])


def _between_both(layout: Layout) -> tuple[float, float]:
    """The length of the bond that holds the two adherends together."""
    left = max(layout.segments[0].left, min(each.left for each in layout.blocks if each.region == "lower"))
    right = min(
        layout.segments[-1].right, max(each.right for each in layout.blocks if each.region == "upper")
    )
    for crack in layout.cracks:
        left, right = (crack.tip, right) if crack.heading > 0 else (left, crack.tip)
    return left, right


def _knots_and_weights(layout: Layout, thickness: float) -> tuple[Array, Array]:
    """The spline's knots, and the fraction that ``upper`` has in each coefficient.

    Behind a crack that is long enough to bend, the axes follow the adherend that keeps the adhesive; if both keep
    some, the one that carries the load. Axes that lagged behind it would pass a false moment to the tip.
    """
    knots = _knots(*_between_both(layout), thickness)
    weights = np.full(len(knots) - 4, 0.5)
    for crack in layout.cracks:
        if abs(crack.mouth - crack.tip) >= thickness:
            knots, weights = _extended_behind(crack, knots, weights, thickness)
    return knots, weights


def _extended_behind(crack: CrackLine, knots: Array, weights: Array, thickness: float) -> tuple[Array, Array]:
    behind = _knots(min(crack.mouth, crack.tip), max(crack.mouth, crack.tip), thickness)
    follows_upper = crack.y < 0 if crack.y else crack.heading > 0
    own = np.full(len(behind) - 5, 1.0 if follows_upper else 0.0)
    # Three knots at the tip leave the angle continuous there.
    if crack.heading > 0:
        return np.append(behind[:-1], knots[4:]), np.append(own, weights)
    return np.append(knots[:-1], behind[4:]), np.append(weights, own)


@dataclass(frozen=True, eq=False)
class Spline:
    knots: Array
    coefficients: Array

    def __call__(self, x: Array) -> Array:
        within = np.clip(x, self.knots[0], self.knots[-1])
        return BSpline.construct_fast(self.knots, self.coefficients, 3)(within)


class Frame:
    """The least-squares fit of the spline to the slope of each adherend. Directions are complex numbers, x + i y."""

    def __init__(self, space: Space) -> None:
        mesh = space.mesh
        self.cells = np.flatnonzero(mesh.region("adhesive"))
        x = space.x
        self._knots, weights = _knots_and_weights(mesh.layout, float(np.ptp(mesh.points[1])))
        left, right = self._knots[[0, -1]]
        #: Of the adhesive's quadrature points.
        self.x = x[self.cells]
        self._at_points = BSpline.design_matrix(np.clip(self.x.ravel(), left, right), self._knots, 3)
        self._weights = space.weights[..., None]
        self._fits = []
        for name, weight in (("upper", weights), ("lower", 1 - weights)):
            cells = np.flatnonzero(mesh.region(name) & (left < x[:, 0]) & (x[:, 0] < right))
            basis = BSpline.design_matrix(x[cells].ravel(), self._knots, 3)
            weighted = basis.multiply(space.weights[cells].reshape(-1, 1)).tocsr()
            inverse = weight[:, None] * np.linalg.inv((basis.T @ weighted).toarray())
            self._fits.append((cells, weighted, weighted.T.tocsr(), inverse))

    def _fitted(self, gradient: Array) -> Array:
        """The spline's coefficients (coefficient, component) of the x-derivative of the mean displacement."""
        upper, lower = (
            inverse @ (sums @ gradient[cells, :, :, 0].reshape(-1, gradient.shape[2]))
            for cells, _, sums, inverse in self._fits
        )
        return upper + lower

    def direction_changes(self, gradient: Array) -> Array:
        """du/dx + i dv/dx for each coefficient of the spline. The deformed bond line's direction is 1 plus that."""
        return self._fitted(gradient)[:, :2] @ [1, 1j]

    def add_piola(self, piola: Array, forces: Array) -> None:
        """The transpose of ``direction_changes``: add the stress that does the same work as ``forces`` on them."""
        pairs = np.column_stack([forces.real, forces.imag])
        for cells, weighted, _, inverse in self._fits:
            piola[cells, :, :2, 0] += (weighted @ (inverse.T @ pairs)).reshape(
                len(cells), -1, 2
            ) / self._weights[cells]

    def at_points(self, angles: Array) -> Array:
        """(cell, point) in the adhesive, from the spline's coefficients."""
        return (self._at_points @ angles).reshape(len(self.cells), -1)

    def gathered(self, moments: Array) -> Array:
        """The transpose of ``at_points``, as an integral."""
        return (moments * self._weights[self.cells, :, 0]).ravel() @ self._at_points

    def slope(self, gradient: Array) -> Spline:
        return Spline(self._knots, self._fitted(gradient))

    def angle(self, slope: Spline) -> Spline:
        """From x to the angle through which the bond line has rotated there."""
        return Spline(self._knots, angles_of(1 + slope.coefficients[:, :2] @ [1, 1j]))


def angles_of(directions: Array) -> Array:
    return np.unwrap(np.angle(directions))
