"""A stepped beam under axial load P, whose deflection relieves its own eccentricity.

In each segment the moment about the neutral axis obeys M'' = (P/D) M. At a step M' is continuous, and M drops
by P times the rise of the neutral axis. This is Goland and Reissner's first problem, with the unequal
adherends and finite arms of Renton and Vinson's sections F-J and M, and with clamped ends besides.

Under a thermal load, M here is D times the curvature: the true moment plus the segment's ``thermal_moment``.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...joints.support.arrays import Array
from ...joints.support.errors import BucklingError
from ..equations.shapes import beam_shapes


@dataclass(frozen=True)
class Segment:
    length: float
    bending: float
    neutral_axis: float
    thermal_moment: float = 0.0
    #: The height above the neutral axis at which a pin holds it.
    pin: float = 0.0


@dataclass(frozen=True)
class MomentCurve:
    """M(x) along one segment, x from its middle: ``even`` and ``odd`` multiply the two ``beam_shapes``.

    A segment with no axial load may have an even upward ``pull`` on it.
    """

    even: float
    odd: float
    k_squared: float
    half_length: float
    pull: float = 0.0

    def __call__(self, x: Array | float) -> tuple[Array, Array]:
        """The moment and its slope, the shear force."""
        even, odd = beam_shapes(self.k_squared, x, self.half_length)
        moment = self.even * even + self.odd * odd
        slope = self.even * self.k_squared * odd + self.odd * even
        return moment - self.pull * x * x / 2, slope - self.pull * x

    def between(self, left: float, right: float) -> MomentCurve:
        """The same moment on a part of the segment, with x from the middle of that part."""
        half = (right - left) / 2
        middle = (left + right) / 2
        if self.k_squared * half**2 > 1:
            # In the middle of a long part there is nothing left of it to measure.
            even, odd = beam_shapes(self.k_squared, half, half)
            low, high = self(np.array([left, right]))[0]
            return MomentCurve(
                float((high + low) / 2 / even), float((high - low) / 2 / odd), self.k_squared, half
            )
        moment, shear = np.array(self(middle)) / beam_shapes(self.k_squared, 0.0, half)[0]
        return MomentCurve(float(moment), float(shear), self.k_squared, half, self.pull)

    def terms(self, x: Array) -> Array:
        """Rows of the moment, the shear force and 1: what drives the equations of an overlap."""
        return np.array([*self(x), np.ones_like(x)])

    def slopes(self) -> Array:
        """The matrix that takes the ``terms`` to their slopes."""
        return np.array([[0, 1, 0], [self.k_squared, 0, -self.pull], [0, 0, 0]])


def moment_curves(segments: Sequence[Segment], tension: float, supports: str) -> list[MomentCurve]:
    """The moment in each segment between two ``pinned`` or two ``clamped`` ends."""
    if tension < 0 and -tension >= (critical := buckling_load(segments, supports)):
        raise BucklingError(tension, critical)
    matrix, jumps = _conditions(segments, tension, supports)
    amplitudes = np.linalg.solve(matrix, jumps).reshape(-1, 2)
    return [
        MomentCurve(float(even), float(odd), tension / segment.bending, segment.length / 2)
        for (even, odd), segment in zip(amplitudes, segments, strict=True)
    ]


def buckling_load(segments: Sequence[Segment], supports: str) -> float:
    """The lowest compression at which the conditions lose their unique solution."""
    from scipy.optimize import brentq

    euler = (math.pi / sum(segment.length for segment in segments)) ** 2 * (4 if supports == "clamped" else 1)
    stiffnesses = [segment.bending for segment in segments]

    def determinant(compression: float) -> float:
        return float(np.linalg.det(_conditions(segments, -compression, supports)[0]))

    # It lies between the Euler loads of the softest and the stiffest section.
    load = 0.99 * euler * min(stiffnesses)
    sign = math.copysign(1, determinant(load))
    while sign * determinant(1.02 * load) > 0 and load < euler * max(stiffnesses):
        load *= 1.02
    return float(brentq(determinant, load, 1.02 * load, xtol=1e-12 * load))


def _conditions(segments: Sequence[Segment], tension: float, supports: str) -> tuple[Array, Array]:
    count = len(segments)
    # Rows that take the amplitudes to M and M' at the (left, right) end of each segment.
    moment, slope = np.zeros((2, count, 2, 2 * count))
    rotation, drop = np.zeros((2, 2 * count))
    start = 0.0
    for i, segment in enumerate(segments):
        half = segment.length / 2
        k_squared = tension / segment.bending
        own = slice(2 * i, 2 * i + 2)
        even, odd = map(float, beam_shapes(k_squared, half, half))
        moment[i, :, own] = [[even, -odd], [even, odd]]
        slope[i, :, own] = [[-k_squared * odd, even], [k_squared * odd, even]]
        # The integrals of M/D and x M/D, which unlike M' keep their meaning as the load vanishes.
        small = k_squared * half**2
        by_series = even * half**3 * (1 / 3 - 2 * small / 15)
        lever = by_series if abs(small) < 1e-5 else (half * even - odd) / k_squared
        rotation[own] = 2 * odd / segment.bending, 0
        drop[own] = 2 * odd * (start + half) / segment.bending, 2 * lever / segment.bending
        start += segment.length
    ends = [rotation, drop] if supports == "clamped" else [moment[0, 0], moment[-1, 1]]
    matrix = np.vstack([moment[1:, 0] - moment[:-1, 1], slope[1:, 0] - slope[:-1, 1], *ends])
    jumps = np.zeros(2 * count)
    jumps[: count - 1] = np.diff([each.thermal_moment - tension * each.neutral_axis for each in segments])
    if supports != "clamped":
        jumps[-2:] = [each.thermal_moment + tension * each.pin for each in (segments[0], segments[-1])]
    scale = np.abs(matrix).max(axis=1)
    return matrix / scale[:, None], jumps / scale
