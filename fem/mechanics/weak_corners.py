"""The singular points of a laminate that its plies feel, though the adhesive does not."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from ...joints import Case
from ...joints.geometry.layout import Block, Layout, WeakCorner

# In a ply's thicknesses: how far from a stressed tip its stress has a boundary layer at each face.
_LAYER_LENGTH = 1.5


def _at_foci(case: Case, layout: Layout, plies: list[Block]) -> Iterator[WeakCorner]:
    """At the edges of a load on the surface, and where a taper puts a kink in each ply."""
    roots = {x for x, _ in layout.mesh_hints.foci}
    if surface := case.loading.surface:
        face = layout.faces[surface.face]
        yield from (WeakCorner(x, y) for x, y in (face.start, face.end) if x in roots)
        roots -= {face.start[0], face.end[0]}
    for block, x in product(plies, roots):
        if case.adherends[block.region].taper and block.left < x < block.right:
            yield from (WeakCorner(x, y) for y in (block.bottom, block.top))


def _at_tips(case: Case, layout: Layout, plies: list[Block]) -> Iterator[WeakCorner]:
    """Where unlike plies meet, and one of them ends."""
    held = {face.start[0] for face in layout.faces.values() if face.start[0] == face.end[0]}
    sides: dict[tuple[str, int], list[float]] = {}
    for block in plies:
        sides.setdefault((block.region, block.ply), []).extend((block.left, block.right))
    for pair in product(plies, repeat=2):
        below, above = pair
        if below.region != above.region or below.top != above.bottom:
            continue
        laid = case.adherends[below.region].plies
        if np.allclose(laid[below.ply].stiffness, laid[above.ply].stiffness):
            continue
        tips = {end(sides[each.region, each.ply]) for each in pair for end in (min, max)}
        reach = _LAYER_LENGTH * max(each.top - each.bottom for each in pair)
        for x in tips & {below.left, below.right} & {above.left, above.right} - held:
            yield WeakCorner(x, below.top, reach)


def _plies(layout: Layout) -> list[Block]:
    return [block for block in layout.blocks if block.region != "adhesive"]


def _at_stressed_tips(case: Case, layout: Layout) -> Iterator[WeakCorner]:
    # Forces alone leave a flat joint's tips all but unstressed. A scarf's are corners of the bond.
    if layout.mesh_hints.has_steps or (case.load.temperature_change and not layout.slope):
        yield from _at_tips(case, layout, _plies(layout))


def weak_corners(case: Case, layout: Layout) -> tuple[WeakCorner, ...]:
    return tuple(sorted({*_at_foci(case, layout, _plies(layout)), *_at_stressed_tips(case, layout)}))


def tips_over_voids(case: Case, layout: Layout) -> list[tuple[float, float]]:
    """A focus (x, length) at each stressed tip from which a void has taken the bond's corner.

    The grid closes in on a bonded tip for that corner's sake, and a weak corner's rings rely on it.
    """
    if not case.bond_line.voids:
        return []
    tips = {each.x for each in _at_stressed_tips(case, layout)}.difference(layout.singular(0))
    thinnest = min(block.top - block.bottom for block in _plies(layout))
    return [(x, thinnest / 2) for x in sorted(tips)]
