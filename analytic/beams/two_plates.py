"""Two plates that shear, on an adhesive, as a first-order system. Each quantity is a row of nine coefficients.

The six states are ``upper``'s N, Q and M, the slip and the opening of the adhesive, and the difference of the two
rotations. The three terms after them are the section's moment, its shear force and 1. With a the height of ``upper``:

    N1' = tau      Q1' = sigma      M1' = Q1 - a tau
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import astuple

import numpy as np

from ...joints import Case, Profile, Resultants
from ...joints.support.arrays import Array
from ..equations.modes import FirstOrderSystem
from .edge_loads import OverlapLoads
from .plates import plates_of

N1, Q1, M1, SLIP, OPENING, ROTATION, _MOMENT, _SHEAR, UNIT = np.eye(9)


class TwoPlates:
    """``lower`` carries the rest of the section's load. If it ``is_inner``, it does so on both faces and stays flat."""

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

    def slopes(self, of_slip: Array, shear: Array, peel: Array) -> Array:
        """(state, 9), given the slope of the slip and the adhesive's stresses."""
        curve = self.loads.moment
        sideways = self.loads.upper_share * curve.k_squared * _MOMENT - curve.pull * UNIT
        of_loads = [shear, peel + sideways, Q1 - self.above * shear]
        of_opening = self.gamma1 - self.gamma2 - ROTATION
        return np.array([*of_loads, of_slip, of_opening, self.curvature1 - self.curvature2])

    def solved(self, slopes: Array) -> FirstOrderSystem:
        return FirstOrderSystem(slopes, self.loads.moment, *self.ends)

    def resultants(self, profile: Callable[[Array], Profile]) -> dict[str, Resultants]:
        return {name: Resultants(*map(profile, rows)) for name, rows in self._resultants.items()}
