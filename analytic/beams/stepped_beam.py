"""A whole joint as one beam of changing section, for its buckling load."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ...joints import Case
from ...joints.materials.laminate import plate_modulus
from .beam_column import Segment, buckling_load

# A length whose section changes is cut into this many.
_PIECES = 8


def _segment(case: Case, left: float, right: float) -> Segment:
    """All layers bend together, about the neutral axis of the section midway along."""
    layout = case.layout
    x = (left + right) / 2
    # The integrals of the modulus times 1, y and y^2.
    moments = np.zeros(3)
    powers = np.arange(1, 4)
    for block in layout.blocks:
        if block.region == "adhesive" or not block.left < x < block.right:
            continue
        modulus = plate_modulus(case.adherends[block.region].plies[block.ply].stiffness)
        bottom, top = layout.shape(np.array([[x, x], [block.bottom, block.top]]))[1]
        moments += modulus * (top**powers - bottom**powers) / powers
        if "middle" in layout.faces:
            twice = 2 * layout.faces["middle"].start[1]
            moments += modulus * ((twice - bottom) ** powers - (twice - top) ** powers) / powers
    neutral_axis = moments[1] / moments[0]
    return Segment(right - left, moments[2] - moments[1] * neutral_axis, neutral_axis)


def beam_buckling_load(case: Case, supports: str) -> float:
    """The compression per width at which the joint buckles between ``pinned`` or ``clamped`` ends."""
    breaks = case.layout.breaks(0)
    pieces = _PIECES if case.is_tapered or case.layout.slope else 1
    x = np.unique([np.linspace(left, right, pieces + 1) for left, right in pairwise(breaks)])
    segments = [_segment(case, left, right) for left, right in pairwise(x)]
    if "symmetry" in case.layout.faces:
        segments = segments[::-1] + segments
    return buckling_load(segments, supports)
