"""A layout of plain rectangles around a bond line that steps."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..materials.parts import Adherend
from .layout import Block, BondSegment, Face, Layout, MeshHints, Point
from .snapping import snapped

#: Along x from left to right, a part fills the heights from bottom to top.
Slab = tuple[float, float, float, float]


def stairs(
    steps: Sequence[BondSegment], bond: float, gap: float, is_filled: bool, bottom: float, top: float
) -> tuple[dict[str, list[Slab]], list[BondSegment]]:
    """The slabs of each part between these rising steps' two ends, and their bond segments.

    A butt ``gap`` wide is centred where two steps meet.
    """
    segments = [
        BondSegment(
            each.left if each is steps[0] else each.left + gap / 2,
            each.right if each is steps[-1] else each.right - gap / 2,
            each.y,
        )
        for each in steps
    ]
    bands = [(each.left, each.right, each.y - bond, each.y + bond) for each in segments]
    butts = [(one.right, other.left, one.y - bond, other.y + bond) for one, other in pairwise(segments)]
    slabs = {
        "upper": [(left, right, high, top) for left, right, _, high in bands + butts],
        "adhesive": bands + butts if is_filled else bands,
        "lower": [(left, right, bottom, low) for left, right, low, _ in bands + butts],
    }
    return slabs, list(steps if is_filled else segments)


def blocks_in(slabs: Mapping[str, list[Slab]], upper: Adherend, lower: Adherend, face: float) -> list[Block]:
    """The slabs, cut between plies. Those of ``upper`` count up from y = ``face``, and ``lower``'s mirror that."""

    def plies(region: str, part: Adherend, up: int) -> Iterator[Block]:
        # The outermost take up any excess.
        depths = [-np.inf, *(ply.near for ply in part.plies[1:]), np.inf]
        for ply, pair in enumerate(pairwise(depths)):
            low, high = sorted(up * (face + depth) for depth in pair)
            for left, right, bottom, top in slabs[region]:
                yield Block(region, left, right, max(bottom, low), min(top, high), ply)

    adhesive = [Block("adhesive", *slab) for slab in slabs["adhesive"]]
    return [*plies("upper", upper, 1), *adhesive, *plies("lower", lower, -1)]


def stepped_layout(
    blocks: Sequence[Block],
    faces: Mapping[str, Face],
    segments: Sequence[BondSegment],
    bond: float,
    clearance: float,
) -> Layout:
    """Heights that differ only by round-off become one, and blocks with no room are dropped."""
    heights = [y for block in blocks for y in (block.bottom, block.top)] + [segment.y for segment in segments]
    levels = np.unique(heights)
    levels = levels[np.diff(levels, prepend=-np.inf) > 1e-6 * bond]

    def level(y: float) -> float:
        return float(snapped(y, levels))

    placed = [replace(each, bottom=level(each.bottom), top=level(each.top)) for each in blocks]
    layout = Layout(
        tuple(each for each in placed if each.bottom < each.top and each.left < each.right),
        {name: Face(*((x, level(y)) for x, y in (face.start, face.end))) for name, face in faces.items()},
        segments=tuple(replace(segment, y=level(segment.y)) for segment in segments),
        half_bond=bond,
        mesh_hints=MeshHints(clearance=clearance, has_steps=True),
    )
    return replace(layout, corners=_corners(layout))


def _corners(layout: Layout) -> tuple[Point, ...]:
    """Wherever parts meet other than along a straight line, or one part has a notch.

    Plies that end on a filled butt make weaker corners, which count only near a bond segment.
    """
    x = layout.breaks(0)
    y = layout.breaks(1)
    names = np.array([*(block.region for block in layout.blocks), ""])
    plies = np.pad(layout.block_indices(x, y), 1, constant_values=-1)
    found = []
    for i, j in np.ndindex(len(x), len(y)):
        around = plies[i : i + 2, j : j + 2]
        level = min(
            layout.segments, key=lambda each: max(each.left - x[i], x[i] - each.right, abs(each.y - y[j]))
        ).y
        is_near = "adhesive" in names[around] and abs(y[j] - level) < 2 * layout.half_bond
        (a, b), (c, d) = (around if is_near else names[around]).tolist()
        is_straight = (a == b and c == d) or (a == c and b == d)
        if not is_straight and (around < 0).sum() < 3:
            found.append((float(x[i]), float(y[j])))
    return tuple(found)
