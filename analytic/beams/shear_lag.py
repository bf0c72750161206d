"""Shear lag: two bars that stretch but do not bend, joined by a shear spring.

tau'' = lambda^2 tau,   lambda^2 = (G/h0)(1/A1 + 1/A2),   tau' = (G/h0)(N1/A1 - N2/A2 + mismatch) at the ends
"""

from __future__ import annotations

import math

from ...joints import Case
from ..equations.shear_equation import ShearEquation
from .plates import mismatch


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
