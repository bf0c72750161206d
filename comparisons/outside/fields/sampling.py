"""A field's stresses along the bond line, as the columns of a table."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace

import numpy as np

from ....joints import Case, InputError
from ....joints.results.steps import step_edges
from ....joints.support.arrays import Array
from ....joints.support.files import PathLike, file_error
from ..across import WidthAxis, width_axis
from .bond_line import BondLine, find_bond_line, is_shaped
from .by_vtk import probed
from .files import read_field
from .grid import Cells
from .junctions import node_marks, on_one_side
from .quadratic_cells import locate
from .stress_arrays import Stresses, in_joint_axes, stresses_in

# By their number, the nodes around a plane cell.
_RINGS = {3: [0, 1, 2], 4: [0, 1, 2, 3], 6: [0, 3, 1, 4, 2, 5], 8: [0, 4, 1, 5, 2, 6, 3, 7]}
_RINGS[9] = _RINGS[8]
# The numbers of nodes with which a Lagrange cell is a plain linear or quadratic one.
_PLAIN_SIZES = {"VTK_LAGRANGE_TRIANGLE": (3, 6), "VTK_LAGRANGE_QUADRILATERAL": (4, 9)}
# Stations within a quadratic cell. Straight lines between them miss 1/64 of what one straight line would.
_WITHIN_A_CELL = np.arange(1, 8) / 8


@dataclass(frozen=True, eq=False)
class Sampled:
    """``columns`` are in the file's units. ``middle`` is the x of the overlap's middle, in the case's."""

    columns: dict[str, Array]
    middle: float
    #: "fixed", or "corotational" with the joint as bondline's own are.
    axes: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    #: The line's distance w from the middle of the joint's width, if the field is a solid model of that width.
    across: float | None


@dataclass(frozen=True, eq=False)
class _Line:
    """Values at each ``x`` of a line that lies at ``z`` across the joint, and in words ``how`` they were got."""

    x: Array
    columns: dict[str, Array]
    z: float
    how: str


def _rows(columns: dict[str, Array], chosen: Array) -> dict[str, Array]:
    return {name: each[chosen] for name, each in columns.items()}


def _ring(cells: Cells) -> Array | None:
    if cells.type == "polygon":
        return cells.nodes
    size = cells.nodes.shape[1]
    return cells.nodes[:, _RINGS[size]] if size in _PLAIN_SIZES.get(cells.type, _RINGS) else None


def _cut_quadratic_cells(bond: BondLine) -> list[Array]:
    """Of each type, the nodes of those that lie on both sides of the line."""
    height = bond.view.y - bond.level
    found = []
    for kind, nodes in bond.view.grid.cells:
        is_cut = np.minimum(-height[nodes].min(axis=1), height[nodes].max(axis=1)) > bond.view.slack
        if kind != "polygon" and nodes.shape[1] > 4 and is_cut.any():
            found.append(nodes[is_cut])
    return found


def _within_quadratic_cells(bond: BondLine, stresses: Stresses, line: _Line, node_count: int) -> _Line:
    """The ``line`` with more stations in the quadratic cells that it cuts, and their shape functions' values.

    Its first ``node_count`` stations are nodes, and keep their own.
    """
    view = bond.view
    if not (cut := _cut_quadratic_cells(bond)):
        return line
    ends = np.unique(line.x)
    gaps = np.diff(ends)
    added = (ends[:-1, None] + gaps[:, None] * _WITHIN_A_CELL)[gaps > view.slack].ravel()
    x = np.append(line.x, added)
    columns = {name: np.pad(each, (0, len(added))) for name, each in line.columns.items()}
    is_kept = np.arange(len(x)) < len(line.x)
    sought = node_count + x[node_count:].argsort()
    points = np.column_stack([x, bond.level + view.rise(x)])[sought]
    for cells in cut:
        found, nodes, weights = locate(np.column_stack([view.x, view.drawn_y]), cells, points)
        is_kept[sought[found]] = True
        for name, nodal in stresses.columns.items():
            columns[name][sought[found]] = (weights * nodal[nodes]).sum(axis=1)
    return _Line(x[is_kept], _rows(columns, is_kept), 0.0, "interpolated within the cells")


def _across_edges(bond: BondLine, stresses: Stresses) -> _Line | None:
    """In a plane mesh: at the nodes on the line, and where it cuts an edge between two nodes."""
    view = bond.view
    rings = [ring for cells in view.grid.cells if (ring := _ring(cells)) is not None]
    if len(rings) < len(view.grid.cells):
        return None
    height = view.y - bond.level
    on_line = np.flatnonzero(np.abs(height) < view.slack)
    edges = np.vstack([np.column_stack([ring.ravel(), np.roll(ring, 1, axis=1).ravel()]) for ring in rings])
    edges = np.unique(np.sort(edges), axis=0)
    edges = edges[(height[edges].prod(axis=1) < 0) & ~np.isin(edges, on_line).any(axis=1)]
    first, second = edges.T
    fraction = height[first] / (height[first] - height[second])

    def along(nodal: Array) -> Array:
        return np.append(nodal[on_line], (1 - fraction) * nodal[first] + fraction * nodal[second])

    how = "interpolated between nodes" if len(edges) else "read at the nodes"
    line = _Line(along(view.x), {name: along(each) for name, each in stresses.columns.items()}, 0.0, how)
    return _within_quadratic_cells(bond, stresses, line, len(on_line))


def _at_a_line_of_nodes(bond: BondLine, stresses: Stresses, near: float) -> _Line | None:
    """In a solid: the line of nodes on the mid-plane whose z is nearest to ``near``, if it leaves no cell out."""
    view = bond.view
    on_plane = np.flatnonzero(np.abs(view.y - bond.level) < view.slack)
    if not len(on_plane):
        return None
    z = view.z[on_plane[np.abs(view.z[on_plane] - near).argmin()]]
    nodes = on_plane[np.abs(view.z[on_plane] - z) < view.slack]
    is_on_line = np.isin(np.arange(len(view.x)), nodes)
    lefts = view.grid.per_cell(np.min, np.where(is_on_line, view.x, np.inf))
    rights = view.grid.per_cell(np.max, np.where(is_on_line, view.x, -np.inf))
    is_edge = lefts < rights
    # Every length of the bond must lie along the edge of some cell.
    x = np.unique([*view.x[nodes], *view.reach(bond.level)])
    stations = (x[1:] + x[:-1]) / 2
    along = stations - bond.middle
    stations = stations[_is_on_the_bond(view.case, along) & view.case.bond_line.is_bonded(along), None]
    is_covered = (lefts[is_edge] - view.slack <= stations) & (stations <= rights[is_edge] + view.slack)
    if not is_covered.any(axis=1).all():
        return None
    return _Line(view.x[nodes], _rows(stresses.columns, nodes), z, "read at the nodes")


def _cells_on_the_line(bond: BondLine, z: float) -> Array:
    """By their bounding boxes."""
    view = bond.view
    near = view.grid.per_cell(np.min, view.z) <= z + view.slack
    far = view.grid.per_cell(np.max, view.z) >= z - view.slack
    return view.touching(bond.level) & near & far


def _at_the_cells(bond: BondLine, stresses: Stresses, z: float) -> _Line | None:
    view = bond.view
    if any("tetra" in cells.type.lower() for cells in view.grid.cells):
        return None
    cells = _cells_on_the_line(bond, z)
    if cells.any():
        z = float(view.grid.per_cell(np.mean, view.z)[cells].mean())
    columns = _rows(stresses.columns, cells)
    return _Line(view.grid.per_cell(np.mean, view.x)[cells], columns, z, "placed at the cells' centres")


def _by_shape_functions(bond: BondLine, stresses: Stresses, scale: float, z: float) -> _Line:
    """At the x of every node of the cells that the line passes."""
    view = bond.view
    cells = _cells_on_the_line(bond, z)
    nodes = [
        each.nodes[own].ravel() for each, own in zip(view.grid.cells, view.grid.by_type(cells), strict=True)
    ]
    x = np.unique(view.x[np.concatenate(nodes)])
    x = x[np.diff(x, prepend=-np.inf) > view.slack]
    if not stresses.is_nodal:
        x = (x[1:] + x[:-1]) / 2
    # The ends of the line are kept just within the mesh.
    within = np.clip(x, x[0] + 1e-3 * view.slack, x[-1] - 1e-3 * view.slack)
    points = np.empty((len(x), 3))
    coordinates: list[Array | float] = [within, bond.level + view.rise(x), z]
    for axis, values in zip(view.axes, coordinates, strict=True):
        points[:, "xyz".index(axis)] = values / scale
    arrays = (stresses.columns, {}) if stresses.is_nodal else ({}, stresses.columns)
    columns = probed(view.grid, np.flatnonzero(cells), *arrays, points)
    return _Line(x, columns, z, "interpolated within the cells")


def _line_of(bond: BondLine, stresses: Stresses, scale: float, z: float) -> _Line:
    if stresses.is_nodal:
        stresses = replace(stresses, columns=stresses.columns | node_marks(bond))
    if not stresses.is_nodal:
        line = _at_the_cells(bond, stresses, z)
    elif bond.view.grid.is_solid:
        line = _at_a_line_of_nodes(bond, stresses, z)
    else:
        line = _across_edges(bond, stresses)
    return line or _by_shape_functions(bond, stresses, scale, z)


def _wanted_z(source: str, z: Array, axis: WidthAxis | str | None, across: float | None) -> float:
    """The middle of the joint's width, or else of the mesh's, unless the user has said where."""
    if not isinstance(axis, WidthAxis):
        if across is not None:
            raise InputError("--across", across, f"{source}: {axis or 'it is a plane mesh'}; leave this out")
        return float(z.min() + z.max()) / 2
    wanted = axis.z_at(across or 0.0)
    if not z.min() - 1e-4 * np.ptp(z) <= wanted <= z.max() + 1e-4 * np.ptp(z):
        raise InputError("--across", across, f"{source} is a half model of the other side; reverse the sign")
    return wanted


def _is_on_the_bond(case: Case, x: Array) -> Array:
    """Nodes in a fillet or an arm may lie on the line too; and at a butt the line jumps. Those in a void are kept."""
    case = case.uniformly_bonded
    if not is_shaped(case):
        return np.ones(len(x), dtype=bool)
    is_clear_of_butts = (np.abs(x[:, None] - step_edges(case)[1:-1]) > 0.49 * case.gap).all(axis=1)
    return case.layout.on_segments(x * (1 - 1e-5)) & is_clear_of_butts


def _notes(bond: BondLine, stresses: Stresses, line: _Line) -> tuple[str, str]:
    along, up, across = list(bond.view.axes)
    unit = bond.view.case.unit_system.length
    place = f"{up} = {round(bond.level, 12):z.6g} {unit}"
    if bond.view.grid.is_solid:
        place += f", {across} = {line.z:z.6g} {unit}"
    axes = f"its {along} is along the joint and its {up} is up"
    if bond.view.axes != "xyz":
        axes += f", so Sxy below is its {''.join(sorted(along + up))} component and Syy its {2 * up}"
    return f"{stresses.description}; {line.how} along {place}", axes


def sample_field(
    path: PathLike,
    case: Case,
    scale: float,
    run: str | int | None,
    array: str | None,
    plane: str | None,
    across: float | None,
) -> Sampled:
    """``scale`` turns the file's lengths into the case's.

    The rest are ``--run``, ``--array``, ``--axes`` and ``--across``.
    """
    source = os.fspath(path)
    grid = read_field(path, run)
    if not grid.cells:
        raise file_error(source, "it holds no plane or solid cells; export the whole mesh, or a table")
    if not np.isfinite(grid.points).all() or any(each.nodes.max() >= len(grid.points) for each in grid.cells):
        raise file_error(source, "its mesh is damaged; write it again")
    bond = find_bond_line(source, grid, case, scale, plane)
    stresses = stresses_in(source, grid, array, bond.view.axes)
    axis = width_axis(bond.view.z, bond.view.axes, case) if grid.is_solid else None
    line = _line_of(bond, stresses, scale, _wanted_z(source, bond.view.z, axis, across))
    x, columns, is_smeared = on_one_side(bond, line.x, line.columns)
    is_finite = np.logical_and.reduce([np.isfinite(each) for each in columns.values()])
    is_in_void = ~case.bond_line.is_bonded(x - bond.middle)
    kept = np.flatnonzero(_is_on_the_bond(case, x - bond.middle) & ~is_smeared & (is_finite | ~is_in_void))
    if len(kept) < 3:
        raise file_error(source, "it has no stresses on the adhesive's mid-plane; export them, at its nodes")
    kept = kept[x[kept].argsort(kind="stable")]
    columns = _rows(in_joint_axes(columns, bond.view.axes), kept)
    columns.pop("x", None)
    is_ours = "on_right_end" in grid.point_arrays
    warnings = grid.warnings
    if is_in_void[kept].any():
        warnings += ("its mesh has cells where the case has a void; they are scored against no stress",)
    notes = (*grid.notes, *_notes(bond, stresses, line), *([axis] if isinstance(axis, str) else []))
    if is_smeared.any():
        notes += ("a node that two zones share has the mean of both, so it was left out",)
    if gaps := np.count_nonzero(~is_finite[kept]):
        warnings += (f"it has no finite stress at {gaps} of its {len(kept)} stations, which were left out",)
    return Sampled(
        {"x": x[kept] / scale} | columns,
        bond.middle,
        "corotational" if is_ours else "fixed",
        notes,
        warnings,
        axis.w_at(line.z) if isinstance(axis, WidthAxis) else None,
    )
