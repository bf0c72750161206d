"""The continuum's whole joint: deformed and coloured by stress, and its mesh."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure as Canvas

from ...fem.export.picture import picture_of
from ...fem.results.solution import field_of
from ...joints import Solution
from .contour import close_window
from .style import DIVERGING, PART_COLOURS, x_label


def _label(axes: Axes, solution: Solution, title: str) -> None:
    case = solution.case
    axes.set(xlabel=x_label(case), ylabel=f"y ({case.unit_system.length})", title=title)


def draw_deformed(solution: Solution, canvas: Canvas) -> None:
    picture = picture_of(solution)
    axes = canvas.subplots()
    limit = picture.limits["axial"]
    patches = PolyCollection(
        list(picture.patches.transpose(1, 2, 0)),
        array=picture.stresses["axial"],
        cmap=DIVERGING,
        clim=(-limit, limit),
        edgecolors="face",
        linewidths=0.2,
        rasterized=True,
    )
    axes.add_collection(patches)
    axes.add_collection(
        LineCollection(list(picture.outline.transpose(1, 2, 0)), colors="0.1", linewidths=0.6)
    )
    axes.autoscale()
    if solution.case.bond_line.voids:
        # On white, a void would look like the adhesive, which has little axial stress.
        axes.set_facecolor("0.8")
    if picture.line_of_load is not None:
        # A large moment puts the line far outside the joint, which must not shrink to show it.
        low, high = axes.get_ylim()
        reach = np.clip(picture.line_of_load[1], 2 * low - high, 2 * high - low)
        axes.plot(*picture.line_of_load, color="#009e73", linestyle=(0, (6, 2)), label="line of load")
        margin = 0.05 * (high - low)
        axes.set_ylim(min(low, reach.min() - margin), max(high, reach.max() + margin))
        axes.legend(handlelength=3)
    _label(axes, solution, f"The deformed joint ({picture.scale_note}; the y axis is stretched)")
    name = "shear flow's stress" if solution.case.has_in_plane_shear_alone else "axial stress"
    canvas.colorbar(patches, ax=axes, label=f"{name} ({solution.case.unit_system.stress})", extend="both")


def draw_mesh(solution: Solution, canvas: Canvas) -> None:
    mesh = field_of(solution).mesh
    whole, close = canvas.subplots(1, 2, width_ratios=[2, 1])
    for axes in (whole, close):
        for name, cells in mesh.subdomains.items():
            polygons = list(mesh.p[:, mesh.t[:, cells]].T)
            colour = "#f0c987" if name == "adhesive" else PART_COLOURS[name]
            axes.add_collection(PolyCollection(polygons, facecolors=colour, edgecolors="0.2", linewidths=0.3))
    whole.autoscale()
    window = close_window(solution)
    details = solution.details
    if fillet := solution.case.adhesive.fillet:
        window = window + np.outer([fillet.length, fillet.height], [-1, 1])
    close.locator_params(nbins=3)
    close.set(xlim=window[0], ylim=window[1], aspect="equal")
    _label(whole, solution, f"{details['cells']:,} {details['element']} cells of order {details['order']}")
    _label(close, solution, "To scale")
