"""The places along a bond that are worth a close look: a crack's tip if there is one, and else the bond's ends."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from .bond_line import BondLine
from .layout import Layout


class BondEnd(NamedTuple):
    """The bond stops at ``x``, on its ``side`` (-1 left, 1 right).

    No stress is given within ``singular_length`` of it, in adhesive thicknesses.
    """

    x: float
    side: int
    name: str
    singular_length: float = 0.0
    #: Whether another adhesive lies beyond it.
    goes_on: bool = False


def _end(x: float, side: int) -> BondEnd:
    return BondEnd(x, side, "right end" if side > 0 else "left end")


def _tips(layout: Layout) -> list[BondEnd]:
    return [BondEnd(crack.tip, -crack.heading, "crack's tip", 0.5) for crack in layout.cracks]


def critical_end(layout: Layout, x: float) -> BondEnd:
    """On the same side of the overlap's middle as ``x``, unless there is a crack."""
    side = 1 if x >= 0 else -1
    return (_tips(layout) or [_end(side * layout.segments[-1].right, side)])[0]


def nearest_edge(line: BondLine, x: float, reach: float) -> BondEnd:
    """Where the adhesive stops, if that is within ``reach`` of ``x``; or else that or a jump, whichever is nearer."""
    edges = []
    for before, after in pairwise([None, *line.pieces, None]):
        place = after.left if after else line.pieces[-1].right
        is_bonded = [bool(each and each.adhesive) for each in (before, after)]
        side = 1 if is_bonded[0] else -1
        if all(is_bonded) and place in line.jumps:
            edges.append(BondEnd(place, 1 if x < place else -1, "junction", goes_on=True))
        elif sum(is_bonded) == 1:
            is_inner = before and after
            edges.append(BondEnd(place, side, "void's edge") if is_inner else _end(place, side))
    return min(edges, key=lambda each: (each.goes_on or abs(each.x - x) > reach, abs(each.x - x)))


def critical_segment_end(layout: Layout, x: float) -> BondEnd:
    """The same, but among the ends of every segment that is laid out, the one nearest to ``x``."""
    ends = [_end(each.right, 1) for each in layout.segments]
    ends += [_end(each.left, -1) for each in layout.segments if each.left > 0 or not layout.mirrored]
    return min(_tips(layout) or ends, key=lambda end: abs(end.x - x))
