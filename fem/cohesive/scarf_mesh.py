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


def _tolerance(layout: Layout) -> float:
    bond = layout.segments[0]
    return _SAME_PLACE * (bond.right - bond.left)


def _closed_up(layout: Layout) -> Layout:
    """Along x, with each adherend moved onto the mid-surface."""
    bond = layout.segments[0]
    places = [bond.left, bond.right]
    blocks = []
    corners = [(bond.left, 0.0), (bond.right, 0.0)]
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
    bond = layout.segments[0]
    edges = [x for block in layout.blocks if block.region == name for x in (block.left, block.right)]
    own_lines = snapped(x_lines - side * _shift(layout), edges, 2 * _tolerance(layout))
    grid = grid_mesh(layout, own_lines, y_lines[side * y_lines >= layout.half_bond])
    is_bonded = (bond.left <= x_lines) & (x_lines <= bond.right)
    return grid, np.array([grid.vertex_at((x, side * layout.half_bond)) for x in own_lines[is_bonded]])


def scarf_mesh(layout: Layout, spacing: Spacing) -> JointMesh:
    """The layer's cells come last, from left to right."""
    x_lines = spacing.lines(_closed_up(layout))
    y_lines = lines_of(graded_spans(layout, 1, spacing.size / 2, _GROWTH))
    lower, bottom = _adherend(layout, "lower", x_lines, y_lines)
    upper, top = _adherend(layout, "upper", x_lines, y_lines)
    count = lower.points.shape[1]
    layer = np.array([bottom[:-1], bottom[1:], count + top[1:], count + top[:-1]])
    adhesive = [block.region for block in layout.blocks].index("adhesive")
    return JointMesh(
        layout,
        np.hstack([lower.parametric, upper.parametric]),
        np.hstack([lower.points, upper.points]),
        np.hstack([lower.cells, count + upper.cells, layer]),
        np.concatenate([lower.blocks, upper.blocks, np.full(layer.shape[1], adhesive)]),
    )
