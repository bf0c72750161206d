"""Shear lag: two bars that stretch but do not bend, joined by a shear spring.

tau'' = lambda^2 tau,   lambda^2 = (G/h0)(1/A1 + 1/A2),   tau' = (G/h0)(N1/A1 - N2/A2 + mismatch) at the ends

Where G varies, the states are ``upper``'s force and the slip s:   N1' = tau = (G/h0) s,   s' = N1/A1 - N2/A2 + mismatch
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ...joints import Case, Profile
from ...joints.materials.laminate import XY
from ...joints.support.arrays import Array
from ..equations.shear_equation import ShearEquation
from .beam_column import MomentCurve
from .plates import mismatch
from .zoned_bond import Stretch, ZonedBond

# The two states, and the last of a ``MomentCurve``'s three terms.
_N1, _SLIP, _, _, _UNIT = np.eye(5)


def bars_in_tension(case: Case, spring: float, textbook: bool) -> ShearEquation:
    """For one bond line, under the axial forces at the case's ends and its thermal load."""
    upper, lower = (part.plate(textbook).extension for part in case.adherends.values())
    ends = case.loading.ends
    thermal = mismatch(case, textbook)
    left, right = (
        spring * (thermal + ends[f"upper_{side}"].axial / upper - ends[f"lower_{side}"].axial / lower)
        for side in ("left", "right")
    )
    rate = math.sqrt(spring * (1 / upper + case.joint.bond_lines / lower))
    return ShearEquation(rate, case.half_overlap, left, right)


def _rows(thickness: float, of_slip: Array, stiffness: Array, free: Array) -> Array:
    shear = np.outer(stiffness[:, XY, XY] / thickness, _SLIP)
    return np.stack([shear, np.broadcast_to(of_slip, shear.shape), shear], axis=1)


def shear_on_zones(case: Case, textbook: bool) -> Profile:
    """Of the same bars, on the adhesive's own spring at each x."""
    upper, lower = (part.plate(textbook).extension for part in case.adherends.values())
    N2 = case.loading.tension * _UNIT - case.joint.bond_lines * _N1
    of_slip = _N1 / upper - N2 / lower + mismatch(case, textbook) * _UNIT
    bars = Stretch(partial(_rows, case.adhesive.thickness, of_slip), MomentCurve(0, 0, 0, case.half_overlap))
    left, right = (_N1 - case.loading.ends[end].axial * _UNIT for end in ("upper_left", "upper_right"))
    return ZonedBond(case, [bars], left[None], right[None]).profiles(1)[0]
