"""A single lap under in-plane shear, with the exponential law: El-Nady's eq. (1), gamma'' = c tau(gamma).

Its first integral is gamma'^2 = 2 c (W(gamma) - W(least)), W being the adhesive's strain energy. The distance
from the point of least strain to any other strain is then a quadrature, so nothing is shot across the overlap.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ...joints import Case, ConvergenceError, ExponentialLaw, Profile
from ...joints.materials.laminate import crosswise_shear_modulus
from ...joints.results.failure import beyond_capacity
from ...joints.support.arrays import Array
from ..equations.roots import falling_root
from .exponential_shear import Exponential

#: El-Nady's fitted laws soften by up to 6% before their ultimate strain. More is a law that has failed earlier.
MOST_SOFTENING = 0.1
# Once the middle's strain is this small beside the ends', the two ends no longer know of each other.
_FAR_APART = 1e-10


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    return float(brentq(function, low, high, xtol=1e-300, rtol=1e-13, maxiter=300))


class Lap:
    """Loads and strains are sizes. The ``highest`` strain, which is at an end, fixes the load and all the rest."""

    def __init__(self, case: Case) -> None:
        adhesive = case.bond_line.uniform
        assert isinstance(adhesive.law, ExponentialLaw)
        self.case = case
        self.law = Exponential(adhesive.law, crosswise_shear_modulus(adhesive.material.stiffness()))
        self.ultimate_strain = adhesive.law.ultimate_strain
        #: G t of the adherend that is loaded at the (left, right) end.
        self.stiffnesses = [part.plate().in_plane_shear for part in case.adherends.values()]
        self.c = sum(1 / each for each in self.stiffnesses) / adhesive.thickness

    def load(self, highest: float) -> float:
        slope = math.sqrt(2 * self.c * self.law.energy(self._least_strain(highest), highest))
        return slope * self.case.adhesive.thickness * min(self.stiffnesses)

    def _end_strains(self, least: float, highest: float) -> list[float]:
        """The softer adherend's end has ``highest``; the slope at the other is less in step with its stiffness."""
        energy = self.law.energy(least, highest)

        def reaching(fraction: float) -> float:
            if fraction == 1 or energy <= 0:
                return highest
            return _root(lambda strain: self.law.energy(least, strain) - fraction * energy, least, highest)

        return [reaching((min(self.stiffnesses) / each) ** 2) for each in self.stiffnesses]

    def _least_strain(self, highest: float) -> float:
        """The one for which the two sides just fill the overlap."""

        def spare_length(least: float) -> float:
            least = min(least, highest)
            reach = sum(self.law.distance(least, end) for end in self._end_strains(least, highest))
            return reach - math.sqrt(self.c) * self.case.joint.overlap

        return falling_root(spare_length, _FAR_APART * highest, highest, 1e-14)

    def strain(self, highest: float) -> Profile:
        least = self._least_strain(highest)
        along = self.law.strains(least, highest)
        left, right = (self.law.distance(least, end) for end in self._end_strains(least, highest))
        return Profile(partial(self._strain_at, along, left, right), self.case.half_overlap)

    def _strain_at(self, along: Callable[[Array], Array], left: float, right: float, x: Array) -> Array:
        rate = math.sqrt(self.c)
        half = self.case.half_overlap
        return along(np.maximum(0, np.maximum(left - rate * (half + x), right - rate * (half - x))))

    def loaded(self, load: float) -> Case:
        return replace(self.case, load=self.case.load.scaled(load / abs(self.case.loading.in_plane_shear)))

    def load_within(self, capacity: float) -> float:
        """The case's own, which is refused if it is above this."""
        load = abs(self.case.loading.in_plane_shear)
        if load > capacity * (1 + 1e-10):
            raise beyond_capacity(self.case.load, capacity / load, "the load is above the joint's capacity")
        return load

    def strain_under(self, load: float, at_most: float) -> Profile:
        def shortfall(highest: float) -> float:
            return 1 - self.load(highest) / load

        half_mean = 0.5 * load / (self.case.joint.overlap * self.law.G)
        highest = falling_root(shortfall, min(half_mean, at_most / math.e), at_most, 1e-12)
        if abs(shortfall(highest)) > 1e-6:
            raise ConvergenceError("the overlap is too short for its strain to vary in double precision")
        return self.strain(highest)

    def most_load(self) -> tuple[float, float]:
        """The most that the joint carries on its way to the ultimate strain, and the end strain at which it does."""
        peak = self.law.peak_strain
        last = self.ultimate_strain
        if self.law.stress(last) <= 0:
            last = 0.999 * _root(lambda strain: float(self.law.stress(strain)), peak, last)
        strains = [last]
        if peak < last:
            highest = minimize_scalar(
                lambda each: -self.load(each), bounds=(peak, last), options={"xatol": 1e-7}
            )
            strains.append(highest.x)
        return max((self.load(strain), float(strain)) for strain in strains)

    def softening_warnings(self) -> tuple[str, ...]:
        """Refuses a law that has fallen far by its ultimate strain."""
        if not (lost := self.law.softening):
            return ()
        peak = self.law.peak_strain
        text = f"the law peaks at a strain of {peak:.3g} and has lost {lost:.1%} by its ultimate_strain"
        if lost > MOST_SOFTENING:
            fraction = self.most_load()[0] / abs(self.case.loading.in_plane_shear)
            raise beyond_capacity(
                self.case.load, fraction, f"{text}: it loses stability first, so that strain marks no failure"
            )
        return (text,)
