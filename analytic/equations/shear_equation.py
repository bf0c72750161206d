"""The equation of the shear in every theory that does not couple it to the peel: tau'' = rate^2 (tau - level)."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...joints.support.profile import Profile
from .shapes import Hyperbolic


@dataclass(frozen=True)
class ShearEquation:
    """``left`` and ``right`` are G times the slope of the shear strain at the ends."""

    rate: float
    half_length: float
    left: float
    right: float
    level: float = 0.0

    @property
    def mean(self) -> float:
        """The mean shear, whatever the adhesive's law."""
        return self.level + (self.right - self.left) / (2 * self.half_length * self.rate**2)

    def elastic(self) -> Profile:
        rate = self.rate
        half = self.half_length
        even = (self.right - self.left) / (2 * rate * math.tanh(rate * half))
        return Profile(Hyperbolic(rate, half, even, (self.right + self.left) / 2, self.level), half)
