"""An elastic core between two plastic zones: the shear equation, for a stress that levels off (Hart-Smith; El-Nady).

With g the strain over that at yield and s the distance times the rate, g'' = clip(g, -1, 1) - level. The slopes at
the ends stay as they were when elastic, since the adherends' loads set them. So g is a parabola in each plastic zone.
Either zone may be absent, and under a thermal load they may have opposite signs.
"""

from __future__ import annotations

import math

import numpy as np

from ...joints.support.arrays import Array
from ...joints.support.errors import NotCoveredError
from ...joints.support.profile import Profile
from .roots import falling_root
from .shapes import Hyperbolic
from .shear_equation import ShearEquation


class PlasticZones:
    """``lengths`` are those of the (left, right) plastic zone, and ``end_strains`` are over the yield strain.

    A load that the whole overlap cannot carry leaves no core, and an infinite strain.
    """

    def __init__(self, equation: ShearEquation, shear_yield: float) -> None:
        self._rate = equation.rate
        self._half = equation.half_length
        self._yield = shear_yield
        self._level = equation.level / shear_yield
        self._outward = [slope / (self._rate * shear_yield) for slope in (-equation.left, equation.right)]
        self._mean = equation.mean / shear_yield
        self.is_overloaded = abs(self._mean) >= 1
        if self.is_overloaded:
            self.lengths = (self._half, self._half)
            self.end_strains = (math.inf, math.inf)
            return
        if abs(self._level) >= 1:
            raise NotCoveredError(
                "hart-smith's uncoupled shear would yield backwards in the middle of this overlap"
            )
        self._core = self._core_length(2 * self._half * self._rate)
        self._edges, plastic = self._ends_of(self._core)
        self.lengths = plastic[0] / self._rate, plastic[1] / self._rate
        left, right = (
            self._level + y + slope * length - y * length**2 / 2
            for y, slope, length in zip(self._edges, self._outward, plastic, strict=True)
        )
        self.end_strains = left, right

    def _core_length(self, whole: float) -> float:
        def spare(core: float) -> float:
            return whole - (core + sum(self._ends_of(core)[1]))

        if not any(self._ends_of(whole)[1]):
            return whole
        return falling_root(spare, 1e-7 * min(whole, 1), whole, 1e-13)

    def _ends_of(self, core: float) -> tuple[tuple[float, float], tuple[float, float]]:
        """For a core of this length: g less the level at its two edges, and the plastic lengths beyond them.

        An edge is elastic and has its end's slope; or it is at yield, and a plastic zone makes up the slope it lacks.
        """
        left, right = self._outward
        low = -1 - self._level
        high = 1 - self._level
        even = math.tanh(core / 2)
        fall = 2 * math.exp(-core) / (1 + math.exp(-2 * core))

        def edge(slope: float, other: float) -> float:
            return min(max(slope * math.tanh(core) + other * fall, low), high)

        mean = (left + right) / (2 * even)
        half_gap = (right - left) * even / 2
        one = mean - half_gap
        other = mean + half_gap
        if low <= min(one, other) and max(one, other) <= high:
            return (one, other), (0.0, 0.0)
        pairs = [
            pair
            for bound in (low, high)
            for pair in ((bound, edge(right, bound)), (edge(left, bound), bound))
        ]
        # The true pair is the one that each edge's own rule leaves as it is.
        one, other = min(pairs, key=lambda y: abs(y[0] - edge(left, y[1])) + abs(y[1] - edge(right, y[0])))
        shared = even * (one + other) / 2
        opposed = (other - one) / (2 * even)
        first = max((left - shared + opposed) / one, 0.0) if one in (low, high) else 0.0
        second = max((right - shared - opposed) / other, 0.0) if other in (low, high) else 0.0
        return (one, other), (first, second)

    @property
    def peak_strain(self) -> float:
        """At the worse end, over the yield strain."""
        return max(map(abs, self.end_strains))

    def strain(self, x: Array) -> Array:
        """Over the yield strain."""
        half = self._core / 2
        one, other = self._edges
        s = self._rate * (x - (self.lengths[0] - self.lengths[1]) / 2)
        core = Hyperbolic(1, half, (one + other) / 2, (other - one) / (2 * math.tanh(half)), self._level)
        strain = core(np.clip(s, -half, half))
        for side, y, slope, length in zip((-1, 1), self._edges, self._outward, self.lengths, strict=True):
            beyond = np.maximum(side * s - half, 0)
            strain += beyond * (slope - y * length * self._rate + y * beyond / 2)
        return strain

    @property
    def details(self) -> dict[str, float]:
        return {"plastic_zone_left": self.lengths[0], "plastic_zone_right": self.lengths[1]}

    def shear(self) -> Profile:
        return Profile(self.stress, self._half)

    def stress(self, x: Array) -> Array:
        if self.is_overloaded:
            return np.full_like(x, math.copysign(self._yield, self._mean))
        return self._yield * np.clip(self.strain(x), -1, 1)
