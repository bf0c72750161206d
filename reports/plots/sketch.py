"""A schematic of the joint with its loads and sizes, drawn from the blocks and the resultants that are solved."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from ...joints import Adherend, Case, InputError, SectionLoads
from ...joints.case import determinate
from ...joints.geometry.layout import Layout, Point
from ...joints.geometry.terminals import End, Terminal
from ...joints.inputs.case_files.keys import KINDS
from ...joints.loading.loads import SurfaceLoad
from ...joints.support.arrays import Array
from ...meshes.block_grid import seams
from ..blocks import Figure
from .arrows import draw_arrow, draw_moment, draw_shear_flow
from .cut import LABEL_ROOM, draw_cut
from .style import PART_COLOURS
from .zones import colour_zones, section_legend

_ADHESIVE_GREY = int(PART_COLOURS["adhesive"][-2:], 16)
_SYMBOL = {
    "tension": "N",
    "moment": "M",
    "shear": "Q",
    "in_plane_shear": "$N_{xz}$",
    "temperature_change": "ΔT",
    "force": "P",
}


def _thickened(part: Adherend, least: float, swelling: float) -> Adherend:
    scale = max(1, least / part.thickness)
    taper = part.taper
    if taper:
        glue = taper.adhesive_thickness and swelling * taper.adhesive_thickness
        taper = replace(taper, tip_thickness=scale * taper.tip_thickness, adhesive_thickness=glue)
    return replace(part, thickness=scale * part.thickness, taper=taper)


def drawable(case: Case) -> Case:
    """The same joint with its arms, its adhesive and a thin adherend of a size that can be seen."""
    thickest = max(part.thickness for part in case.adherends.values())
    # A zone's colour needs more room than a plain line.
    seen = 0.3 if case.joint.is_flat and not case.bond_line.is_uniform else 0.16
    swelling = max(1, seen * thickest / case.adhesive.thickness)
    fillet = case.adhesive.fillet
    h = case.adhesive.thickness
    sizes: dict[str, Any] = {}
    if case.joint.free_length:
        sizes["free_length"] = max(0.55 * case.joint.overlap, 1.5 * fillet.length if fillet else 0)
    if case.joint.has_gap and case.joint.is_flat:
        sizes["gap"] = max(case.gap, 0.06 * case.joint.overlap)
    # A general joint's arrows are drawn within its arms.
    least = (0.8 if case.load.ends else 0.35) * thickest
    upper, lower = (_thickened(part, least, swelling) for part in case.adherends.values())
    if fillet:
        above = max(fillet.height - h, 0) * min(
            upper.thickness / case.upper.thickness, lower.thickness / case.lower.thickness
        )
        fillet = replace(fillet, height=swelling * min(fillet.height, h) + above)
    adhesive = replace(case.adhesive, thickness=swelling * h, fillet=fillet)
    try:
        return replace(
            determinate(case), joint=replace(case.joint, **sizes), upper=upper, lower=lower, adhesive=adhesive
        )
    except InputError:  # a swollen adhesive may not fit between short steps
        return case


def whole_seams(layout: Layout) -> list[Array]:
    """The lines (2, line, end) of the layout and of each of its images, but for those on a plane of symmetry."""
    edges = seams(layout)
    for axis, place in layout.mirrors:
        edges = edges[:, (np.abs(edges[axis] - place) > 1e-9 * layout.half_bond).any(axis=1)]
    return layout.with_images(edges)


def _draw_blocks(axes: Axes, layout: Layout) -> Array:
    """Returns the box (x or y, low or high) around the whole joint."""
    drawn = []
    for region, _, outline in layout.polygons:
        for points in layout.with_images(outline):
            axes.fill(*points, color=PART_COLOURS[region], linewidth=0.3)
            drawn.append(points)
    for lines in whole_seams(layout):
        axes.plot(lines[0].T, lines[1].T, color="0.25", linewidth=0.5)
    for crack in layout.cracks:
        for line in layout.with_images(layout.shape(np.array([[crack.mouth, crack.tip], [crack.y] * 2]))):
            axes.plot(
                *line, color="#ff7b24", linewidth=2, solid_capstyle="butt", marker="o", markevery=[1], ms=3
            )
    every = np.hstack(drawn)
    return np.column_stack([every.min(axis=1), every.max(axis=1)])


def _draw_surface_load(axes: Axes, surface: SurfaceLoad, top: float, height: float) -> None:
    """With the web or the roller that applies it, in dots."""
    x = surface.width / 2 * np.array([-1, 1, 1, -1])
    axes.fill(x, top + height * np.array([0, 0, 0.35, 0.35]), fill=False, linestyle=":", linewidth=0.7)
    if surface.force:
        draw_arrow(axes, (0, top + 0.05 * height), (0, top + 0.85 * height), surface.force < 0)


def _at_the_far_end(case: Case, terminal: Terminal) -> SectionLoads:
    """The resultants on a terminal's face. A grip takes the whole tension."""
    loads = case.loading.arms.get(terminal, SectionLoads(case.loading.tension))
    along_the_arm = terminal.side * loads.shear * case.joint.free_length
    cancels = math.isclose(loads.moment, -along_the_arm)
    return replace(loads, moment=0.0 if cancels else loads.moment + along_the_arm)


def _draw_end_loads(axes: Axes, case: Case, terminal: Terminal, centre: Array, size: Point) -> None:
    """On the terminal's face or on its mirror image. ``size`` is a length outward and a height, to scale by."""
    loads = _at_the_far_end(case, terminal)
    outward, height = size

    def at(out: float, up: float = 0.0) -> Point:
        return centre[0] + out * outward, centre[1] + up * height

    if loads.axial:
        draw_arrow(axes, at(0.008), at(0.07), loads.axial < 0)
    if loads.shear:
        draw_arrow(axes, at(0.012), at(0.012, 0.6 * np.sign(terminal.side * loads.shear)))
    if loads.moment:
        draw_moment(axes, at(0.02, 0.3), at(0.02, -0.3), loads.moment, outward)
    if flow := case.loading.in_plane_shear:
        draw_shear_flow(axes, at(0.035, 0.45 if loads.axial or loads.moment else 0.0), flow, outward)


def _draw_support(
    axes: Axes, held_by: str | None, tip: float, face: Array, outward: float, height: float
) -> None:
    """A pin at the middle of an arm's end, or a jaw on each of its faces."""
    if held_by == "pinned":
        triangle = [(0, 0), (-0.6, -1), (0.6, -1), (0, 0)]
        axes.plot(tip, face.mean(), marker=triangle, ms=20, mfc="0.6", mec="black", mew=0.6)
        axes.plot(tip, face.mean(), "o", ms=5, mfc="white", mec="black", mew=0.9)
    elif held_by == "clamped":
        x = tip + outward * np.array([0.004, -0.04, -0.04, 0.004])
        for edge, side in zip(np.sort(face), (-1, 1), strict=True):
            y = edge + side * 0.2 * height * np.array([0, 0, 1, 1])
            axes.fill(x, y, facecolor="0.75", edgecolor="black", hatch="//////", linewidth=0.5)


def draw_loaded(case: Case, layout: Layout, axes: Axes) -> Array:
    """The ``layout`` with the case's loads and supports. Returns the box (x or y, low or high) around it."""
    box = _draw_blocks(axes, layout)
    colour_zones(axes, case, layout, _ADHESIVE_GREY)
    span, height = np.ptp(box, axis=1)
    if case.load.ends:
        draw_cut(axes, case, layout, span)
        return box
    if case.loading.surface:
        _draw_surface_load(axes, case.loading.surface, box[1, 1], height)
    # Both adherends in a grip share one face.
    terminals = {each.face: each for each in case.loading.terminals if each.end is not End.BRIDGE}
    for name, terminal in terminals.items():
        face = layout.faces[name]
        ends = layout.shape(np.array([face.start, face.end]).T)
        is_halved = terminal.part == "lower" and "middle" in layout.faces
        centres = layout.with_images(ends[:, 0] if is_halved else ends.mean(axis=1))
        for centre in np.unique(centres, axis=0):
            outward = np.sign(centre[0] - box[0].mean()) * span
            _draw_support(axes, case.joint.held_by, centre[0], ends[1], outward, height)
            _draw_end_loads(axes, case, terminal, centre, (outward, height))
    return box


def sketch(case: Case, axes: Axes) -> Axes:
    length = case.unit_system.length
    (left, right), y = draw_loaded(case, drawable(case).layout, axes)
    span = right - left
    height = y[-1] - y[0]

    loads = "\n".join(
        f"{_SYMBOL[name]} = {value:.4g} {case.unit_system.unit(KINDS[name])}"
        for name, value in case.load.given.items()
        if name in _SYMBOL
    )
    if not case.load.ends:
        axes.text(right + 0.085 * span, (y[0] + y[-1]) / 2, loads, va="center", fontsize=8)

    half = case.half_overlap
    level = y[-1] + 0.22 * height
    draw_arrow(axes, (half, level), (-half, level), arrowstyle="<->", linewidth=0.7)
    overlap = f"overlap {case.joint.overlap:.4g} {length}"
    if case.load.ends and loads:
        overlap += f"; {loads}"
    label = axes.text(0, level + 0.08 * height, overlap, ha="center", va="bottom", fontsize=8)
    if surface := case.loading.surface:
        label.set(x=surface.width / 2 + 0.02 * span, ha="left")
    sizes = [f"{name} {layer.thickness:.4g}" for name, layer in case.layers.items()]
    sizes += [f"crack {abs(each.tip - each.mouth):.4g}" for each in case.layout.cracks]
    supports = f"; {case.joint.held_by}" if case.joint.held_by else ""
    sizes += [f"arms {case.joint.free_length:.4g}"] if case.joint.free_length else []
    note = f"{', '.join(sizes)} {length}{supports} (not to scale)"
    below = 0.5 if case.load.ends else 0.3
    axes.text((left + right) / 2, y[0] - below * height, note, ha="center", va="top", fontsize=8)
    if case.load.ends:
        axes.set(xlim=(left - LABEL_ROOM * span, right + LABEL_ROOM * span))
        axes.set(ylim=(y[0] - 0.75 * height, y[-1] + 0.6 * height))
    else:
        axes.set(xlim=(left - 0.09 * span, right + 0.32 * span))
        axes.set(ylim=(y[0] - 0.8 * height, y[-1] + 0.85 * height))
    axes.set_axis_off()
    return axes


def draw_zone_legend(case: Case, axes: Axes) -> None:
    """Under a sketch or a drawing."""
    if entries := section_legend(case, _ADHESIVE_GREY):
        axes.legend(entries.values(), entries, loc="upper center", bbox_to_anchor=(0.5, 0.04), ncols=4)


def sketch_figure(case: Case) -> Figure:
    caption = "The joint, with the loads on its cut." if case.load.ends else "The joint."
    height = (1.7 if case.load.ends else 1.3) + (0 if case.bond_line.is_uniform else 0.25)

    def draw(canvas: Canvas) -> None:
        draw_zone_legend(case, sketch(case, canvas.subplots()))

    return Figure("joint", caption, draw, (7.0, height))
