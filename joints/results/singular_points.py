"""Where a continuum's stress has no finite value, and what is said of a reading there."""

from __future__ import annotations

import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..case import Case
from ..geometry.layout import Block, Point
from ..geometry.supports import Centred
from ..support.arrays import Array
from ..support.profile import Profile

# In adhesive thicknesses, just short of round figures: the mid-plane is half a thickness from a crack on a face.
_NEAR_A_CORNER = 0.2499
_NEAR_A_TIP = 0.4999


class SingularPoint(NamedTuple):
    """A reading within ``radius`` of it depends on the mesh, or on a sharpness that no real joint has."""

    x: float
    y: float
    radius: float
    name: str

    def is_near(self, x: Array, y: Array) -> Array:
        return np.hypot(x - self.x, y - self.y) < self.radius


def _are_unlike(case: Case, below: Block, above: Block) -> bool:
    if below.region != above.region:
        return True
    if below.region == "adhesive":
        return False
    plies = case.adherends[below.region].plies
    return not np.allclose(plies[below.ply].stiffness, plies[above.ply].stiffness)


def _interfaces(case: Case) -> Iterator[tuple[Block, Block]]:
    """Each pair of blocks, the lower first, that are of unlike materials and share a level face."""
    by_bottom = defaultdict(list)
    for block in case.layout.blocks:
        by_bottom[block.bottom].append(block)
    for below in case.layout.blocks:
        for above in by_bottom[below.top]:
            if above.left < below.right and below.left < above.right and _are_unlike(case, below, above):
                yield below, above


def _ends_of_ply_faces(case: Case) -> Iterator[Point]:
    """Where unlike plies both end, other than on a plane of symmetry."""
    layout = case.layout
    symmetry = layout.faces.get("symmetry")
    sides = Counter((each.region, each.ply, x) for each in layout.blocks for x in (each.left, each.right))
    for below, above in _interfaces(case):
        for x in (below.left, below.right):
            is_end = all(sides[below.region, each.ply, x] == 1 for each in (below, above))
            is_mirrored = symmetry is not None and x == symmetry.start[0]
            if below.region == above.region and is_end and not is_mirrored:
                yield x, below.top


def _point_supports(case: Case) -> Iterator[Point]:
    """A pin's reaction acts at the two ends of its face."""
    for support in case.supports:
        if case.rotates and isinstance(support, Centred) and not support.is_redundant:
            face = case.layout.faces[support.face]
            yield from (face.start, face.end)


def singular_points(case: Case) -> list[SingularPoint]:
    """Those of the whole joint, mirror images included, where they really lie."""
    layout = case.layout
    tips = [(crack.tip, crack.y) for crack in layout.cracks]
    kinds = [
        ("a crack's tip", _NEAR_A_TIP, tips),
        ("a sharp corner", _NEAR_A_CORNER, [each for each in layout.corners if each not in tips]),
        ("the end of a face between unlike plies", _NEAR_A_CORNER, list(_ends_of_ply_faces(case))),
        ("a point support", _NEAR_A_CORNER, list(_point_supports(case))),
    ]
    return [
        SingularPoint(x, y, reach * case.adhesive.thickness, name)
        for name, reach, points in kinds
        if points
        for image in layout.with_images(layout.shape(np.array(points, dtype=float).T))
        for x, y in image.T.tolist()
    ]


def is_near_a_singular_point(case: Case, x: Array, y: Array) -> Array:
    is_near = np.zeros(np.shape(x), dtype=bool)
    for point in singular_points(case):
        is_near |= point.is_near(x, y)
    return is_near


def is_near_a_singular_side(case: Case, x: Array, y: Array, w: Array) -> Array:
    """In a solid, every face between unlike materials is singular at the two sides. y is parametric."""
    assert case.width is not None
    radius = _NEAR_A_CORNER * case.adhesive.thickness
    inward = case.width / 2 - np.abs(w)
    is_near = np.zeros(np.broadcast(x, w).shape, dtype=bool)
    for below, above in _interfaces(case):
        is_along = (max(below.left, above.left) <= x) & (x <= min(below.right, above.right))
        is_near |= is_along & (np.hypot(y - below.top, inward) < radius)
    is_in_bond = np.abs(y - case.layout.level_at(x)) <= case.layout.half_bond
    for at in case.bond_line.interfaces:
        is_near |= is_in_bond & (np.hypot(x - at, inward) < radius)
    return is_near


def singular_warnings(case: Case, x: Array, y: Array) -> tuple[str, ...]:
    """One line for readings at (``x``, ``y``), if any of them is near a singular point."""
    met = [each for each in singular_points(case) if each.is_near(x, y).any()]
    if not met:
        return ()
    first = met[0]
    others = f"; likewise at {len(met) - 1} more" if len(met) > 1 else ""
    return (
        f"the stress is singular at {first.name}, (x, y) = ({first.x:z.6g}, {first.y:z.6g}){others}. A value read "
        f"within {first.radius:.2g} {case.unit_system.length} of it is no measure of strength, and at the point itself "
        "it grows with every finer mesh",
    )


def tip_warnings(case: Case, x: Array) -> tuple[str, ...]:
    """For readings on the mid-plane of a bond, which comes near no singular point but a crack's tip."""
    return singular_warnings(case, x, np.zeros_like(x)) if case.crack else ()


class CrackedProfile(Profile):
    """A continuum's stress along a cracked bond. It warns a user who reads it at the tip."""

    def __init__(self, function: Callable[[Array], Array], case: Case, tie: float) -> None:
        super().__init__(function, case.half_overlap, tie, left_out=case.edge_zones)
        self._case = case

    def __call__(self, x: Any) -> Any:
        values = super().__call__(x)
        # Our own plots and tables run through the tip, and their pages say so.
        if not sys._getframe(1).f_globals.get("__name__", "").startswith("bondline."):
            for text in tip_warnings(self._case, np.asarray(x, dtype=float)):
                warnings.warn(text, stacklevel=2)
        return values
