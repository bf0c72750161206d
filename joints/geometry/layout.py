"""A cross-section as labelled polygons. Every mesher, solver and sketch works from this description alone."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..support.arrays import Array

Point = tuple[float, float]


@dataclass(frozen=True)
class Block:
    """A rectangle of one material: of the part called ``region``.

    ``ply`` counts an adherend's plies from the bond line, and the pieces of the bond line from the left.
    """

    region: str
    left: float
    right: float
    bottom: float
    top: float
    ply: int = 0


@dataclass(frozen=True)
class Face:
    """A vertical or horizontal line, from its lower left end to its upper right one."""

    start: Point
    end: Point

    def holds(self, points: Array) -> Array:
        x0, y0 = self.start
        x1, y1 = self.end
        x, y = points
        return (x0 <= x) & (x <= x1) & (y0 <= y) & (y <= y1)


@dataclass(frozen=True)
class Stretch:
    """A length of the joint over which the same ``regions`` are present, bottom first."""

    left: float
    right: float
    regions: tuple[str, ...]


@dataclass(frozen=True)
class BondSegment:
    """A length of the adhesive's mid-surface that is level in parametric coordinates. Stresses are read along it."""

    left: float
    right: float
    y: float = 0.0


@dataclass(frozen=True)
class CrackLine:
    """A crack along the level ``y``, from its ``mouth`` to its ``tip``."""

    mouth: float
    tip: float
    y: float

    @property
    def heading(self) -> int:
        """1 if it grows to the right, or -1."""
        return 1 if self.tip > self.mouth else -1

    def holds(self, x: Array) -> Array:
        """Which stations lie between its faces."""
        return (self.heading * (x - self.mouth) >= 0) & (self.heading * (x - self.tip) < 0)


def unchanged(points: Array) -> Array:
    return points


class WeakCorner(NamedTuple):
    """A point of the grid at which stress is singular, but too weakly for the adhesive to feel it."""

    x: float
    y: float
    #: How far along that level the stress has a boundary layer.
    reach: float = 0.0


@dataclass(frozen=True)
class MeshHints:
    """What a mesher needs to know of a layout, besides its corners."""

    #: The size of the grid's cells beside a corner, before rings close in on it.
    clearance: float = np.inf
    #: Further places (x, length) near which the stress changes over that length.
    foci: tuple[tuple[float, float], ...] = ()
    #: The least thickness of a tapered tip, over that of its root.
    taper_ratio: float = 1.0
    #: Whether its corners lie at other heights from place to place.
    has_steps: bool = False
    #: Whether stress is read in every ply, and not in the adhesive alone.
    reads_plies: bool = False
    weak_corners: tuple[WeakCorner, ...] = ()
    #: The x at which the adhesive changes abruptly.
    jumps: tuple[float, ...] = ()
    #: Further x that the mesh must follow, for a polynomial to follow a graded adhesive.
    knots: tuple[float, ...] = ()
    #: The x at which the slope of its properties, or of one of its faces, changes abruptly.
    kinks: tuple[float, ...] = ()


@dataclass(frozen=True)
class Layout:
    """Rectangles in parametric coordinates, and the ``shape`` that moves their points up or down into place.

    The shape is linear in x between breaks. It may close a block to a point, and points that it brings together are
    joined. ``corners`` are the points at which the stress is singular.

    Only one side of each plane of symmetry is laid out: the faces "symmetry" (upright) and "middle" (level).
    If ``mirrored``, the first cuts the overlap in two at x = 0.
    """

    blocks: tuple[Block, ...]
    faces: Mapping[str, Face]
    corners: tuple[Point, ...] = ()
    mirrored: bool = False
    shape: Callable[[Array], Array] = unchanged
    segments: tuple[BondSegment, ...] = ()
    #: Half the adhesive's thickness.
    half_bond: float = 0.0
    #: Of a scarf's bond line.
    slope: float = 0.0
    cracks: tuple[CrackLine, ...] = ()
    mesh_hints: MeshHints = MeshHints()

    def breaks(self, axis: int) -> Array:
        """The x (axis 0) or y (axis 1) of every line that a mesh must follow."""
        if axis == 0:
            sides = [x for block in self.blocks for x in (block.left, block.right)]
            sides += [x for segment in self.segments for x in (segment.left, segment.right)]
            sides += self.mesh_hints.knots
            return np.unique([*sides, *(x for x, _ in (*self.mesh_hints.foci, *self.corners))])
        levels = [y for block in self.blocks for y in (block.bottom, block.top)]
        return np.unique([*levels, *(y for _, y in self.corners)])

    def singular(self, axis: int) -> Array:
        return np.unique([corner[axis] for corner in self.corners])

    def outline(self, block: Block) -> Array:
        """The points (2, point) around a block as it really is, anticlockwise from its lower left."""
        x = self.breaks(0)
        x = x[(block.left <= x) & (x <= block.right)]
        return self.shape(np.array([[*x, *x[::-1]], [block.bottom] * len(x) + [block.top] * len(x)]))

    @property
    def polygons(self) -> list[tuple[str, int, Array]]:
        """The region, the ply and the outline of each block."""
        return [(block.region, block.ply, self.outline(block)) for block in self.blocks]

    def span(self, region: str, x: float) -> Array:
        """The true y of a part's bottom and top at x; at a step, of both sides together."""
        own = [b for b in self.blocks if b.region == region and b.left <= x <= b.right]
        return self.shape(np.array([[x, x], [min(b.bottom for b in own), max(b.top for b in own)]]))[1]

    def thicknesses(self, region: str, x: Array) -> Array:
        """Of a part, at each x. Every load on one joint asks at the same places, so they are kept."""
        known = vars(self).setdefault("_thicknesses", {})
        if (key := (region, x.tobytes())) not in known:
            known[key] = np.array([np.ptp(self.span(region, at)) for at in x])
        return np.copy(known[key])

    @property
    def bond_path(self) -> Array:
        """The points (2, point) of the adhesive's mid-surface, from left to right."""
        x = self.breaks(0)
        points = [(at, each.y) for each in self.segments for at in x[(each.left <= x) & (x <= each.right)]]
        return self.shape(np.array(points).T)

    @property
    def has_filled_butts(self) -> bool:
        heights = [block.top - block.bottom for block in self.blocks if block.region == "adhesive"]
        return self.shape is unchanged and max(heights) > 2 * self.half_bond * (1 + 1e-5)

    def segment_at(self, x: Array) -> Array:
        """The number of the last bond segment that starts at or before x; or of the first."""
        return np.searchsorted([segment.left for segment in self.segments[1:]], x, "right")

    def on_segments(self, x: Array) -> Array:
        """Where there is a mid-surface: not in an empty butt or a void, nor in a crack along it."""
        left, right = np.array([(each.left, each.right) for each in self.segments]).T[:, self.segment_at(x)]
        return (left <= x) & (x <= right)

    def level_at(self, x: Array) -> Array:
        """The parametric y of the mid-surface."""
        return np.array([segment.y for segment in self.segments])[self.segment_at(x)]

    @property
    def mirrors(self) -> list[tuple[int, float]]:
        """Each plane of symmetry, as the axis that it reverses and its place on that axis."""
        planes = enumerate(("symmetry", "middle"))
        return [(axis, self.faces[name].start[axis]) for axis, name in planes if name in self.faces]

    def with_images(self, points: Array) -> list[Array]:
        """``points`` (2, ...), and their images in the planes of symmetry."""
        copies = [points]
        for axis, place in self.mirrors:
            images = [each.copy() for each in copies]
            for image in images:
                image[axis] = 2 * place - image[axis]
            copies += images
        return copies

    @property
    def stretches(self) -> list[Stretch]:
        """From left to right. Each has a constant section, unless the ``shape`` changes it."""
        blocks = sorted(self.blocks, key=lambda block: block.bottom)
        ends = {x for block in blocks for x in (block.left, block.right)}
        places = sorted(ends | {crack.tip for crack in self.cracks})
        return [
            Stretch(left, right, tuple(dict.fromkeys(b.region for b in blocks if b.left <= left < b.right)))
            for left, right in pairwise(places)
        ]

    @cached_property
    def representative_blocks(self) -> Array:
        """For each block, the first of its ply. A mesh knows a ply by that one."""
        first: dict[tuple[str, int], int] = {}
        return np.array([first.setdefault((b.region, b.ply), i) for i, b in enumerate(self.blocks)])

    def block_indices(self, x_lines: Array, y_lines: Array) -> Array:
        """The ply that holds each cell of a grid which follows the breaks; -1 where there is none."""
        table = np.full((len(x_lines) - 1, len(y_lines) - 1), -1)
        for index, block in zip(self.representative_blocks, self.blocks, strict=True):
            columns = slice(*x_lines.searchsorted((block.left, block.right)))
            table[columns, slice(*y_lines.searchsorted((block.bottom, block.top)))] = index
        return table
