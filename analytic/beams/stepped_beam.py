"""A whole joint as one beam of changing section, for its buckling load."""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import pairwise

import numpy as np

from ...joints import Case
from ...joints.geometry.terminals import End
from ...joints.materials.laminate import plate_modulus
from ...joints.results.over_voids import euler_load, share_of_load
from .beam_column import Segment, buckling_load

# A length whose section changes is cut into this many.
_PIECES = 8


def _bending(case: Case, x: float, parts: Collection[str]) -> float:
    """Of these parts together, about their neutral axis."""
    layout = case.layout
    # The integrals of the modulus times 1, y and y^2.
    moments = np.zeros(3)
    powers = np.arange(1, 4)
    for block in layout.blocks:
        if block.region not in parts or not block.left < x < block.right:
            continue
        modulus = plate_modulus(case.adherends[block.region].plies[block.ply].stiffness)
        bottom, top = layout.shape(np.array([[x, x], [block.bottom, block.top]]))[1]
        moments += modulus * (top**powers - bottom**powers) / powers
        if "middle" in layout.faces:
            twice = 2 * layout.faces["middle"].start[1]
            moments += modulus * ((twice - bottom) ** powers - (twice - top) ** powers) / powers
    neutral_axis = moments[1] / moments[0]
    return float(moments[2] - moments[1] * neutral_axis)


def _over_an_end_void(case: Case, x: float) -> float | None:
    """Each arm runs on alone there, and a tip carries nothing. None at any other x."""
    bonded = case.bond_line.bonded
    if not case.joint.is_flat or abs(x) > case.half_overlap or bonded[0].left <= x <= bonded[-1].right:
        return None
    side = int(x > bonded[-1].right)
    return sum(
        _bending(case, x, [name]) for name, ends in case.joint.ends.items() if ends[side] is not End.TIP
    )


def buckling_load_over_voids(case: Case) -> float:
    """The load at which either adherend's share is Euler's load over a void, between pins.

    The bond holds its ends better than pins do, so this errs on the safe side. Equal adherends sway together at it.
    """
    voids = case.bond_line._inner_voids if case.joint.is_flat else []
    loads = (
        euler_load(case, name, void) / share_of_load(case, name) for void in voids for name in case.adherends
    )
    return min(loads, default=math.inf)


def _segment(case: Case, left: float, right: float) -> Segment:
    """It has the section midway along. No step of the neutral axis changes a buckling load.

    Nothing joins two arms that lie side by side. Each bends alone under its own share of the load, and the weaker for
    its share stands for both, which errs on the safe side.
    """
    x = (left + right) / 2
    if alone := _over_an_end_void(case, x):
        return Segment(right - left, alone, 0.0)
    arms = {arm.part: loads for arm, loads in case.loading.arms.items() if arm.side * x > case.half_overlap}
    if len(arms) < 2:
        return Segment(right - left, _bending(case, x, case.adherends), 0.0)
    shares = {part: loads.axial / case.loading.tension for part, loads in arms.items()}
    bending = min(_bending(case, x, [part]) / share for part, share in shares.items() if share > 0)
    return Segment(right - left, bending, 0.0)


def beam_buckling_load(case: Case, supports: str) -> float:
    """The compression per width at which the joint buckles between ``pinned`` or ``clamped`` ends."""
    breaks = case.layout.breaks(0)
    pieces = _PIECES if case.is_tapered or case.layout.slope else 1
    x = np.unique([np.linspace(left, right, pieces + 1) for left, right in pairwise(breaks)])
    segments = [_segment(case, left, right) for left, right in pairwise(x)]
    if "symmetry" in case.layout.faces:
        segments = segments[::-1] + segments
    return min(buckling_load(segments, supports), buckling_load_over_voids(case))
