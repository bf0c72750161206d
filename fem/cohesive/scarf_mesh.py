"""A scarf's adherends as two grids, with a layer that pairs the points of their faces at equal height.

The faces are equally long, but each is shifted along the joint from the mid-surface. Points at equal height are those
that would touch if the bond had no thickness. So the whole of each face is bonded, and a uniform tension is in
equilibrium with uniform tractions.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...joints.cohesive.spacing import Spacing
from ...joints.geometry.layout import Layout
from ...joints.geometry.snapping import snapped
from ...joints.support.arrays import Array
from ...meshes.block_grid import grid_mesh
from ...meshes.grading import graded_spans, lines_of
from ...meshes.joint_mesh import JointMesh

# Each row of cells is so many times deeper than the one before it.
_GROWTH = 3.0
# Places closer than this fraction of the overlap differ by round-off alone.
_SAME_PLACE = 1e-8
_SIDES = {"lower": -1, "upper": 1}


def _shift(layout: Layout) -> float:
    """How far the top face lies to the left of the mid-surface, and the bottom one to its right."""
    return layout.half_bond * float(np.hypot(1, layout.slope)) / layout.slope


def _extent(layout: Layout) -> list[float]:
    """The x of the bond's two ends."""
    return [layout.segments[0].left, layout.segments[-1].right]


def _tolerance(layout: Layout) -> float:
    return _SAME_PLACE * float(np.ptp(_extent(layout)))


def _closed_up(layout: Layout) -> Layout:
    """Along x, with each adherend moved onto the mid-surface."""
    places = [x for each in layout.segments for x in (each.left, each.right)]
    corners = [(x, 0.0) for x in places]
    first, last = _extent(layout)
    junctions = [
        each.left for each in layout.blocks if each.region == "adhesive" and first < each.left < last
    ]
    corners += [(x, 0.0) for x in junctions]
    blocks = []
    for block in layout.blocks:
        if block.region in _SIDES:
            moved = np.array([block.left, block.right]) + _SIDES[block.region] * _shift(layout)
            left, right = snapped(moved, places, _tolerance(layout)).tolist()
            places += [left, right]
            blocks.append(replace(block, left=left, right=right))
            corners.append((right if block.region == "upper" else left, 0.0))
    return replace(layout, blocks=tuple(blocks), corners=tuple(corners))


def _adherend(layout: Layout, name: str, x_lines: Array, y_lines: Array) -> tuple[JointMesh, Array]:
    """Its grid, and the vertices of its bond face from left to right. ``x_lines`` are those of the mid-surface."""
    side = _SIDES[name]
    first, last = _extent(layout)
    edges = [x for block in layout.blocks if block.region == name for x in (block.left, block.right)]
    own_lines = snapped(x_lines - side * _shift(layout), edges, 2 * _tolerance(layout))
    grid = grid_mesh(layout, own_lines, y_lines[side * y_lines >= layout.half_bond])
    is_bonded = (first <= x_lines) & (x_lines <= last)
    return grid, np.array([grid.vertex_at((x, side * layout.half_bond)) for x in own_lines[is_bonded]])


def scarf_mesh(layout: Layout, spacing: Spacing) -> JointMesh:
    """The layer's cells come last, from left to right."""
    x_lines = spacing.lines(_closed_up(layout))
    y_lines = lines_of(graded_spans(layout, 1, spacing.size / 2, _GROWTH))
    lower, bottom = _adherend(layout, "lower", x_lines, y_lines)
    upper, top = _adherend(layout, "upper", x_lines, y_lines)
    count = lower.points.shape[1]
    layer = np.array([bottom[:-1], bottom[1:], count + top[1:], count + top[:-1]])
    first, last = _extent(layout)
    starts = x_lines[(first <= x_lines) & (x_lines < last)]
    layer = layer[
        :, np.any([(each.left <= starts) & (starts < each.right) for each in layout.segments], axis=0)
    ]
    adhesive = [block.region for block in layout.blocks].index("adhesive")
    return JointMesh(
        layout,
        np.hstack([lower.parametric, upper.parametric]),
        np.hstack([lower.points, upper.points]),
        np.hstack([lower.cells, count + upper.cells, layer]),
        np.concatenate([lower.blocks, upper.blocks, np.full(layer.shape[1], adhesive)]),
    )
