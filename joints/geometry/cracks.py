"""A crack from one end of a flat bond, and the rules that hold near its tip."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError, one_of, set_positive
from .layout import BondSegment, CrackLine, Layout
from .snapping import snapped

PATHS = ("mid-plane", "upper", "lower")


@dataclass(frozen=True)
class Crack:
    """It runs in from one ``end`` of the bond, along the adhesive's mid-plane or the face of one adherend."""

    length: float
    end: str = "right"
    path: str = "mid-plane"

    def __post_init__(self) -> None:
        set_positive(self, "length")
        object.__setattr__(self, "end", one_of("end", self.end, ("left", "right")))
        object.__setattr__(self, "path", one_of("path", self.path, PATHS))

    @property
    def side(self) -> int:
        """1 if it runs in from the right end, or -1."""
        return 1 if self.end == "right" else -1


def with_crack(layout: Layout, overlap: float, crack: Crack) -> Layout:
    """A joint that is mirrored about the middle of its overlap has the crack at both ends."""
    (segment,) = layout.segments
    bonded = segment.right - segment.left
    if crack.length >= bonded * (1 - 1e-9):
        what = "half the bond, as it runs from both ends" if layout.mirrored else "the bond"
        raise InputError("crack.length", crack.length, f"as long as {what}; give less than {bonded:g}")
    side = 1 if layout.mirrored else crack.side
    mouth = side * overlap / 2
    tip = float(snapped(mouth - side * crack.length, layout.breaks(0), 1e-9 * crack.length))
    y = {"mid-plane": 0.0, "upper": layout.half_bond, "lower": -layout.half_bond}[crack.path]
    if y == 0:
        segment = BondSegment(segment.left, tip) if side > 0 else BondSegment(tip, segment.right)
    # Where a crack separates a corner's two materials, the corner is no longer singular.
    corners = (*(each for each in layout.corners if each != (mouth, y)), (tip, y))
    return replace(layout, corners=corners, segments=(segment,), cracks=(CrackLine(mouth, tip, y),))


def is_clear_of_tips(layout: Layout, x: Array) -> Array:
    """False within half the adhesive's thickness of a crack's tip, where no stress is vouched for."""
    is_clear = np.ones(x.shape, dtype=bool)
    for crack in layout.cracks:
        is_clear &= np.abs((np.abs(x) if layout.mirrored else x) - crack.tip) >= layout.half_bond
    return is_clear


def is_tip(layout: Layout, x: float) -> bool:
    return x in [crack.tip for crack in layout.cracks]
