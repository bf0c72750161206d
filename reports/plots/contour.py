"""The continuum's stress around the end of the overlap."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from ...fem.results.solution import contour_of
from ...joints import Solution
from ...joints.geometry.bond_ends import critical_segment_end, nearest_edge
from ...joints.geometry.layout import Layout
from ...joints.support.arrays import Array
from ...meshes.block_grid import seams
from .style import DIVERGING, x_label


def close_window(solution: Solution) -> Array:
    """(x or y, low or high) around the crack's tip, or the end or junction nearest to the peak peel, or shear."""
    case = solution.case
    layout = case.layout
    h = case.adhesive.thickness
    leading = solution.stresses.get("peel") or solution.shear
    peak_at = abs(leading.peak_at) if layout.mirrored else leading.peak_at
    end, side, *_ = critical_segment_end(layout, peak_at)
    if not case.bond_line.is_uniform:
        edge = nearest_edge(case.bond_line, peak_at, 3 * h)
        if edge.goes_on:
            end, side, *_ = edge
    if layout.slope and abs(end) >= (1 - 1e-9) * case.half_overlap:
        end -= side * layout.half_bond / layout.slope
    level = 0.0 if case.joint.is_flat else float(np.interp(end - side * 1e-6 * h, *layout.bond_path))
    return np.array([sorted((end - side * 4 * h, end + side * 1.5 * h)), (level - 2 * h, level + 2 * h)])


def _draw_seams(layout: Layout, window: Array, axes: Axes) -> None:
    axes.add_collection(LineCollection(list(seams(layout).transpose(1, 2, 0)), colors="0.1", linewidths=0.6))
    for segment in layout.segments:
        x = np.clip(np.linspace(window[0, 0], window[0, 1], 9), segment.left, segment.right)
        mid_plane = layout.shape(np.array([x, np.full(9, segment.y)]))
        axes.plot(*mid_plane, color="0.1", linewidth=0.6, linestyle=":")


def plot_contours(solution: Solution, canvas: FigureBase) -> None:
    """Each stress, on one scale that spans the mid-plane's; the singular corners run off it."""
    case = solution.case
    window = close_window(solution)
    largest = max(
        case.least_peak, *(np.abs(each(case.stations())).max() for each in solution.stresses.values())
    )
    levels = MaxNLocator(16, symmetric=True).tick_values(-largest, largest)
    panels = canvas.subplots(1, len(solution.stresses), sharey=True, squeeze=False)[0]
    for stress, axes in zip(solution.stresses, panels, strict=True):
        (x, y), triangles, values = contour_of(solution, stress, window)
        filled = axes.tricontourf(
            Triangulation(x, y, triangles), values, levels, cmap=DIVERGING, extend="both"
        )
        filled.set_edgecolor("face")
        filled.set_linewidth(0.2)
        _draw_seams(case.layout, window, axes)
        axes.set(
            xlim=window[0],
            ylim=window[1],
            xlabel=x_label(case),
            title=stress.replace("_", " "),
            aspect="equal",
        )
        axes.set_facecolor("0.8")
        axes.xaxis.set_major_locator(MaxNLocator(3))
        axes.yaxis.set_major_locator(MaxNLocator(4))
    panels[0].set_ylabel(f"y ({case.unit_system.length})")
    label = f"stress ({case.unit_system.stress})"
    canvas.colorbar(filled, ax=panels, label=label, shrink=0.9, ticks=np.linspace(levels[0], levels[-1], 5))
