"""Quadrilateral meshes that need no mesher: a graded grid, with rings of trapezoids around each corner."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from ..joints.geometry.layout import Layout
from ..joints.support.arrays import Array
from .assembling import shaped_mesh
from .grading import Span, layout_spans, lines_of
from .joint_mesh import JointMesh
from .rings import CORNER_RATIO, corner_vertices, near, with_ring
from .sizing import bond_size, corner_size, corner_sizes
from .stitching import part_of, stitched_mesh, transitions, with_room_to_change

# Chosen for the least work at 1e-3 of peak; any values converge to the same answer.
_GROWTH = 2.3
_YIELDING_ROW = 0.5
_END_CELL = 0.75
_WEAK_RATIO = 0.2
_KINK_GROWTH = 4.0


def grid_cells(layout: Layout, x_lines: Array, y_lines: Array) -> tuple[Array, Array, Array]:
    """Of the rectangles between these lines that lie in a block: parametric vertices, cells (4, cell) and blocks."""
    table = layout.block_indices(x_lines, y_lines)
    i, j = np.nonzero(table >= 0)
    first = i * len(y_lines) + j
    column = len(y_lines)
    used, cells = np.unique([first, first + column, first + column + 1, first + 1], return_inverse=True)
    return np.array([x_lines[used // column], y_lines[used % column]]), cells.reshape(4, -1), table[i, j]


def grid_mesh(layout: Layout, x_lines: Array, y_lines: Array) -> JointMesh:
    return shaped_mesh(layout, *grid_cells(layout, x_lines, y_lines))


def seams(layout: Layout) -> Array:
    """The lines (2, line, end) around the joint and between its plies."""
    mesh = grid_mesh(layout, layout.breaks(0), layout.breaks(1))
    one, other = mesh.skfem.f2t
    return mesh.points[:, mesh.skfem.facets[:, (other < 0) | (mesh.blocks[one] != mesh.blocks[other])].T]


def _spans(layout: Layout) -> tuple[list[Span], list[Span]]:
    return layout_spans(layout, layout.mesh_hints.clearance, _GROWTH, _GROWTH, _GROWTH)


def _with_lines_at_kinks(layout: Layout, x: Array) -> Array:
    """Beside a kink, stress has a boundary layer as long as the adhesive is thick. A corner's rings resolve theirs."""
    lines = x.tolist()
    for kink in np.setdiff1d(layout.mesh_hints.kinks, layout.singular(0)):
        at = int(np.abs(x - kink).argmin())
        for room in x[[max(at - 1, 0), min(at + 1, len(x) - 1)]] - x[at]:
            distance = 2 * layout.half_bond
            while distance < abs(room) / 3:
                lines.append(x[at] + math.copysign(distance, room))
                distance *= _KINK_GROWTH
    return np.unique(lines)


def _coarse_grid(layout: Layout, x: Array, offsets: Array) -> JointMesh:
    """Around each step, its rows follow only the corners and faces there."""

    def rows(part: Layout) -> Array:
        return rows_of(part, lines_of(_spans(part)[1]), offsets)

    if not layout.mesh_hints.has_steps:
        return grid_mesh(layout, x, rows(layout))
    columns = [-1, *transitions(layout, x), len(x) - 1]
    by_line = []
    for before, after in pairwise(columns):
        by_line += [rows(part_of(layout, x[max(before, 0)], x[min(after + 1, len(x) - 1)]))] * (
            after - before
        )
    return stitched_mesh(layout, x, by_line)


def hp_mesh(layout: Layout, yields: bool = False) -> JointMesh:
    """A coarse grid, with rings that close in on each corner until they match the room that it has.

    Down to the adhesive's thickness they take in its whole section there. Thin cells so stay near the corners instead
    of running the length of the joint.
    """
    x = _with_lines_at_kinks(layout, lines_of(_spans(layout)[0]))
    if layout.mesh_hints.has_steps:
        x = with_room_to_change(layout, x)
    mesh = _coarse_grid(layout, x, _adhesive_rows(layout, yields or not is_simple(layout)))

    corners = corner_vertices(mesh)
    sizes = _END_CELL * corner_sizes(layout)
    beside = x.searchsorted(layout.singular(0))
    size = float(np.diff(x)[[*np.maximum(beside - 1, 0), *np.minimum(beside, len(x) - 2)]].max())
    for goal, sections in ((_END_CELL * bond_size(layout), _sections(mesh)), (sizes.min(), corners[:0])):
        count = _steps(size / goal)
        ratio = (goal / size) ** (1 / max(count, 1))
        for _ in range(count):
            toward = np.append(sections, corners[sizes < size * ratio**0.3])
            mesh = with_ring(mesh, near(mesh, toward, size / 2), ratio)[0]
            size = size * ratio
        size = min(size, goal)
    return _with_weak_rings(mesh)


def _with_weak_rings(mesh: JointMesh) -> JointMesh:
    """On every other level in turn, since a ring about both faces of a ply would not cut that ply."""
    corners = np.reshape(mesh.layout.mesh_hints.weak_corners, (-1, 3))
    turns = mesh.layout.breaks(1).searchsorted(corners[:, 1]) % 2
    for turn in np.unique(turns):
        x, y, reach = corners[turns == turn].T[..., None]
        is_near = (np.abs(mesh.parametric[0] - x) <= reach) & (mesh.parametric[1] == y)
        mesh = with_ring(mesh, np.flatnonzero(is_near.any(axis=0)), _WEAK_RATIO)[0]
    return mesh


def _sections(mesh: JointMesh) -> Array:
    """The vertices through the adhesive, wherever a corner lies on it."""
    layout = mesh.layout
    x, y = mesh.parametric
    within = 1.001 * layout.half_bond
    places = [at for at, level in layout.corners if abs(level - layout.level_at(np.array(at))) < within]
    is_in_bond = np.zeros(len(x), dtype=bool)
    for segment in layout.segments:
        is_in_bond |= (segment.left <= x) & (x <= segment.right) & (np.abs(y - segment.y) < within)
    return np.flatnonzero(np.isin(x, places) & is_in_bond)


def is_simple(layout: Layout) -> bool:
    """Whether the adhesive is one level band, but for any voids, with no corner inside it.

    If it is also linear it has an odd number of rows, which puts its mid-plane inside the cells, where stresses are
    most accurate. Any other is read from the forces between two rows.
    """
    return (
        not layout.slope
        and len({each.y for each in layout.segments}) == 1
        and not (np.abs(layout.breaks(1) - layout.segments[0].y) < 0.999 * layout.half_bond).any()
    )


def rows_of(layout: Layout, graded: Array, offsets: Array) -> Array:
    """The ``graded`` lines, with those inside the adhesive replaced by lines at these offsets from each segment."""
    bond = layout.half_bond
    breaks = layout.breaks(1)
    levels = np.array([each.y for each in layout.segments])
    outside = graded[(np.abs(graded[:, None] - levels) > 1.001 * bond).all(axis=1)]
    needed = np.union1d(breaks, levels) if 0 in offsets else breaks
    inside = (levels[:, None] + offsets).ravel()
    is_clear = np.abs(inside[:, None] - needed).min(axis=1) > 0.2 * np.tile(
        bond - np.abs(offsets), len(levels)
    )
    return np.unique([*outside, *needed, *inside[is_clear]])


def _adhesive_rows(layout: Layout, is_even: bool = False) -> Array:
    depth = layout.half_bond * (_YIELDING_ROW if is_even else 2 / 3)
    least = min(depth, bond_size(layout))
    rows = layout.half_bond - np.geomspace(depth, least, 1 + _steps(depth / least))
    return np.concatenate([rows, -rows, [0.0] if is_even else []])


def column_mesh(layout: Layout, depth: int, split_adherends: bool, split_adhesive: bool) -> JointMesh:
    """A plain grid, whose straight columns can be tied through the thickness.

    ``depth`` further lines close in on each corner. A part that is not split has one row for each block.
    """
    bond = layout.half_bond
    size = _END_CELL * corner_size(layout)
    x, y = map(lines_of, layout_spans(layout, size, _GROWTH, _GROWTH, _GROWTH))
    close = 0.8 * size * CORNER_RATIO ** np.arange(1, depth + 1)
    columns = [
        _with_lines_at_kinks(layout, x),
        *(end + side * close for end in layout.singular(0) for side in (-1, 1)),
    ]
    rows = [layout.breaks(1)]
    if split_adherends:
        rows += [y[np.abs(y) > bond], bond + close, -bond - close]
    if split_adhesive:
        rows += [_adhesive_rows(layout), bond - close, close - bond]
    return grid_mesh(layout, np.unique(np.concatenate(columns)), np.unique(np.concatenate(rows)))


def _steps(ratio: float) -> int:
    return max(0, math.ceil(math.log(ratio, _GROWTH) - 0.3))
