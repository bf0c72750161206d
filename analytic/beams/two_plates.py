"""Two plates that shear, on an adhesive, as a first-order system. Each quantity is a row of nine coefficients.

The six states are ``upper``'s N, Q and M, the slip and the opening of the adhesive, and the difference of the two
rotations. The three terms after them are the section's moment, its shear force and 1. With a the height of ``upper``:

    N1' = tau      Q1' = sigma      M1' = Q1 - a tau
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import astuple
from functools import cached_property

import numpy as np

from ...joints import Case, Profile, Resultants, SectionLoads
from ...joints.support.arrays import Array
from .edge_loads import OverlapLoads
from .plates import plates_of
from .zoned_bond import Stretch, ZonedBond

N1, Q1, M1, SLIP, OPENING, ROTATION, _MOMENT, _SHEAR, UNIT = np.eye(9)


class TwoPlates(ABC):
    """``lower`` carries the rest of the section's load. If it ``is_inner``, it does so on both faces and stays flat."""

    #: The slope of the slip, which each theory defines.
    of_slip: Array

    def __init__(self, case: Case, loads: OverlapLoads, is_inner: bool = False) -> None:
        self.loads = loads
        one, two = plates_of(case).values()
        self.above = one.height
        self.below = -two.height
        N2 = loads.axial * UNIT - N1
        levers = (self.above - loads.neutral_axis) * N1 - (self.below + loads.neutral_axis) * N2
        M2 = _MOMENT - loads.thermal_moment * UNIT - M1 - levers
        N2, Q2, M2 = (2 * N2, 0 * UNIT, 0 * UNIT) if is_inner else (N2, _SHEAR - Q1, M2)
        self._resultants = {"upper": (N1, Q1, M1), "lower": (N2, Q2, M2)}
        self.strain1, self.curvature1 = one.strains(N1, M1, UNIT)
        self.strain2, self.curvature2 = two.strains(N2, M2, UNIT)
        self.gamma1 = Q1 / one.transverse_shear
        self.gamma2 = Q2 / two.transverse_shear
        #: The first three states at the (left, right) end.
        self.ends = astuple(loads.upper_left), astuple(loads.upper_right)

    @abstractmethod
    def stresses(self, stiffness: Array, free: Array) -> Array:
        """The shear and the peel (x, 2, 9) of an adhesive with this Hooke's law (x, 6, 6) and thermal strain (x, 6)."""

    @cached_property
    def unstressed(self) -> Array:
        """The states' slopes (state, 9) where the adhesive has no stress."""
        curve = self.loads.moment
        sideways = self.loads.upper_share * curve.k_squared * _MOMENT - curve.pull * UNIT
        of_opening = self.gamma1 - self.gamma2 - ROTATION
        return np.array([0 * UNIT, sideways, Q1, self.of_slip, of_opening, self.curvature1 - self.curvature2])

    @cached_property
    def _columns(self) -> tuple[Array, Array]:
        """The states' slopes, the two stresses and the six resultants: without stress, and for a unit of each."""
        upper, lower = self._resultants.values()
        without = np.vstack([self.unstressed, np.zeros((2, 9)), *upper, *lower])
        by_stress = np.zeros((len(without), 2))
        by_stress[:3] = np.array([[1, 0], [0, 1], [-self.above, 0]])
        by_stress[6:8] = np.eye(2)
        return without, by_stress

    def rows(self, stiffness: Array, free: Array) -> Array:
        """As ``ZonedBond`` takes them."""
        without, by_stress = self._columns
        if not stiffness.any():
            return np.broadcast_to(without, (len(free), *without.shape))
        return without + by_stress @ self.stresses(stiffness, free)

    def resultants(self, profile: Callable[[Array], Profile]) -> dict[str, Resultants]:
        return {name: Resultants(*map(profile, rows)) for name, rows in self._resultants.items()}


def carrying(loads: SectionLoads) -> Array:
    """The three rows that vanish where ``upper`` carries these loads."""
    return np.array([N1, Q1, M1]) - np.outer(astuple(loads), UNIT)


class BondedPlates:
    """The solved overlap. ``plates`` has the equations of each of its stretches, from left to right.

    The three rows of ``left`` vanish at the left end; by default ``upper`` has its loads there.
    """

    def __init__(self, case: Case, plates: Sequence[TwoPlates], left: Array | None = None) -> None:
        stretches = [Stretch(each.rows, each.loads.moment, each.loads.middle) for each in plates]
        left = carrying(plates[0].loads.upper_left) if left is None else left
        bond = ZonedBond(case, stretches, left, carrying(plates[-1].loads.upper_right))
        shear, peel, *others = bond.profiles(8)
        self.roots = bond.roots
        self.stresses = {"shear": shear, "peel": peel}
        self.resultants = {"upper": Resultants(*others[:3]), "lower": Resultants(*others[3:])}
