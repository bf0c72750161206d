"""A single lap under in-plane shear, for any law of the adhesive: El-Nady's eq. (1), gamma'' = c tau(gamma).

Its first integral is gamma'^2 = 2 c (W(gamma) - W(least)), W being the adhesive's strain energy. The distance
from the point of least strain to any other strain is then a quadrature, so nothing is shot across the overlap.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Protocol

import numpy as np
from scipy.optimize import brentq

from ...joints import Case, ConvergenceError, Load, Profile, Solution
from ...joints.results.failure import beyond_capacity
from ...joints.support.arrays import Array
from ..equations.roots import falling_root

# Once the middle's strain is this small beside the ends', the two ends no longer know of each other.
_FAR_APART = 1e-10


class ShearLaw(Protocol):
    """Distances are multiplied by sqrt(c)."""

    @property
    def G(self) -> float: ...

    def stress(self, strain: Array) -> Array: ...

    def energy(self, least: float, strain: float) -> float:
        """W(strain) - W(least)."""

    def distance(self, least: float, strain: float) -> float: ...

    def strains(self, least: float, highest: float) -> Callable[[Array], Array]:
        """The inverse of ``distance``."""


def root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-300, rtol=1e-13, maxiter=300))


@dataclass(frozen=True)
class Lap:
    case: Case
    law: ShearLaw

    @cached_property
    def stiffnesses(self) -> tuple[float, ...]:
        """G t of the adherend that is loaded at the (left, right) end."""
        return tuple(part.plate().in_plane_shear for part in self.case.adherends.values())

    @cached_property
    def c(self) -> float:
        return sum(1 / each for each in self.stiffnesses) / self.case.adhesive.thickness

    def load(self, least: float, highest: float) -> float:
        slope = math.sqrt(2 * self.c * self.law.energy(least, highest))
        return slope * self.case.adhesive.thickness * min(self.stiffnesses)

    def end_strains(self, least: float, highest: float) -> list[float]:
        """The softer adherend's end has ``highest``; the slope at the other is less in step with its stiffness."""
        energy = self.law.energy(least, highest)

        def reaching(fraction: float) -> float:
            if fraction == 1 or energy <= 0:
                return highest
            return root(lambda strain: self.law.energy(least, strain) - fraction * energy, least, highest)

        return [reaching((min(self.stiffnesses) / each) ** 2) for each in self.stiffnesses]

    def least_strain(self, highest: float, at_most: float = math.inf) -> float:
        """The one for which the two sides just fill the overlap, or ``at_most`` if they fill it even then."""

        def spare_length(least: float) -> float:
            least = min(least, highest)
            reach = sum(self.law.distance(least, end) for end in self.end_strains(least, highest))
            return reach - math.sqrt(self.c) * self.case.joint.overlap

        return falling_root(spare_length, _FAR_APART * highest, min(highest, at_most), 1e-14)

    def strain(self, least: float, highest: float) -> Profile:
        half = self.case.half_overlap
        along = self.law.strains(least, highest)
        left, right = (self.law.distance(least, end) for end in self.end_strains(least, highest))
        return Profile(partial(self._strain_at, along, left, right), half)

    def _strain_at(self, along: Callable[[Array], Array], left: float, right: float, x: Array) -> Array:
        rate = math.sqrt(self.c)
        half = self.case.half_overlap
        return along(np.maximum(0, np.maximum(left - rate * (half + x), right - rate * (half - x))))

    def _shear_at(self, strain: Profile, x: Array) -> Array:
        return -math.copysign(1, self.case.loading.in_plane_shear) * self.law.stress(strain(x))

    def solution(self, model: str, strain: Profile, load: float) -> Solution:
        signed = math.copysign(load, self.case.loading.in_plane_shear)
        case = replace(self.case, load=Load(in_plane_shear=signed))
        return Solution(model, case, {"shear": Profile(partial(self._shear_at, strain), case.half_overlap)})

    def strain_under(
        self, load: float, ultimate: float, capacity: float, at_most: float = math.inf
    ) -> Profile:
        if load > capacity * (1 + 1e-10):
            raise beyond_capacity(self.case.load, capacity / load, "the load is above the joint's capacity")

        def shortfall(highest: float) -> float:
            return 1 - self.load(self.least_strain(highest, at_most), highest) / load

        half_mean = 0.5 * load / (self.case.joint.overlap * self.law.G)
        highest = falling_root(shortfall, min(half_mean, ultimate / math.e), ultimate, 1e-12)
        if abs(shortfall(highest)) > 1e-6:
            raise ConvergenceError("the overlap is too short for its strain to vary in double precision")
        return self.strain(self.least_strain(highest, at_most), highest)
