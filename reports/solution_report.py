"""One solution, as tables and figures."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..joints import Case, PlyStresses, Solution
from ..joints.geometry.cracks import is_clear_of_tips
from ..joints.results.ply_stresses import COMPONENTS
from .blocks import Block, Cell, Figure, Table, Text, curve_table
from .details import details_text
from .measure_blocks import measure_blocks
from .ply_blocks import ply_figures, ply_mode_blocks, ply_stress_tables
from .report import Report
from .width_figures import line_text, width_figures
from .zone_blocks import zone_blocks

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_STATIONS = np.array([-1, -0.99, -0.95, -0.8, -0.5, 0, 0.5, 0.8, 0.95, 0.99, 1])


def ply_sections(solution: Solution, x: Sequence[float]) -> list[tuple[str, PlyStresses]]:
    return [(name, solution.ply_stresses(name, at)) for at in x for name in solution.case.adherends]


def step_blocks(solution: Solution) -> list[Block]:
    if not solution.steps:
        return []
    units = solution.case.unit_system
    stresses = (f"{name} ({units.stress})" for name in ("peak shear", "peak peel", "upper N/t", "lower N/t"))
    columns = ["step", f"from x ({units.length})", *stresses]
    rows: list[list[Cell]] = [
        [number, each.left, each.peak_shear, each.peak_peel, each.upper_stress, each.lower_stress]
        for number, each in enumerate(solution.steps, start=1)
    ]
    if solution.steps[0].peak_resultant_shear is not None:
        columns.append(f"peak resultant shear ({units.stress})")
        rows = [[*row, each.peak_resultant_shear] for row, each in zip(rows, solution.steps, strict=True)]
    title = f"Each step by {solution.model}"
    note = "upper's stress is at a step's left end, and lower's at its right. No error estimate covers those."
    return [Table(columns, rows, title, "steps", "as its headings say"), Text(note, "note")]


def solution_figures(solution: Solution) -> list[Block]:
    """Matplotlib is imported only if they are drawn."""

    def stresses(canvas: Canvas) -> None:
        from .plots.stress_sheet import draw_stress_sheet

        draw_stress_sheet([solution], canvas)

    def deformed(canvas: Canvas) -> None:
        from .plots.whole_joint import draw_deformed

        draw_deformed(solution, canvas)

    def mesh(canvas: Canvas) -> None:
        from .plots.whole_joint import draw_mesh

        draw_mesh(solution, canvas)

    caption = "The adhesive's stresses, and a close-up of each"
    height = 1.9 + 2.4 * len(solution._with_resultant)
    if not hasattr(solution, "field"):
        sheet = Figure(
            "stresses", f"{caption}{line_text(solution)}.", stresses, (7.2, height), has_sketch=True
        )
        return [sheet, *width_figures(solution)]
    caption += (
        ". Below is the field there; the dotted line is the mid-plane, and singular points run off the scale."
    )
    moment = "An adherend's bending moment is the tension times its distance from the line of load."
    return [
        Figure("stresses", caption, stresses, (7.2, height + 2.3), has_sketch=True),
        Figure(
            "deformed",
            f"The whole joint. {moment}" if solution.case.rotates else "The whole joint.",
            deformed,
            (7.2, 2.8),
        ),
        Figure(
            "mesh", "The mesh of the part that was modelled, with its y axis stretched.", mesh, (7.2, 2.6)
        ),
    ]


def drawing_figure(case: Case) -> Figure:
    def draw(canvas: Canvas) -> None:
        from .plots.drawing import draw_dimensions

        draw_dimensions(case, canvas.subplots())

    size = (7.2, 3.4 if case.adhesive.zones else 2.7)
    return Figure(
        "drawing", "The joint, with each dimension labelled by its key.", draw, size, has_sketch=True
    )


def solution_report(
    solution: Solution,
    x: Sequence[float] | None,
    sections: Sequence[tuple[str, PlyStresses]] = (),
    *,
    prints_plies: bool = False,
) -> Report:
    """The long tables of interfaces and plies are kept off the terminal, unless it ``prints_plies``."""
    case = solution.case
    units = solution.case.unit_system
    at = case.half_overlap * _STATIONS if x is None else np.array(x)
    at = at[is_clear_of_tips(case.layout, at)] if x is None else at
    columns = np.array([at, *(profile(at) for profile in solution._curves.values())]) + 0.0
    headings = [f"x ({units.length})", *(f"{name} ({units.stress})" for name in solution._curves)]
    blocks = ply_mode_blocks(solution) + zone_blocks(solution)
    if solution.stresses:
        blocks.append(Table(headings, columns.T.tolist(), f"Adhesive stresses{line_text(solution)}"))
    plies: list[list[Cell]] = []
    for name, section in sections:
        depths = zip(section.ply.tolist(), section.angle.tolist(), section.depth.tolist(), strict=True)
        rows: list[list[Cell]] = [
            [ply + 1, angle, depth, *stresses]
            for (ply, angle, depth), stresses in zip(depths, (section.ply_axes + 0.0).tolist(), strict=True)
        ]
        title = f"{name} at x = {section.x:g}, in ply axes ({units.stress}); no error estimate covers these"
        blocks.append(Table(["ply", "angle", "depth", *COMPONENTS], rows, title))
        plies += [[name, float(section.x), *row] for row in rows]
    if plies:
        places = ["adherend", headings[0], "ply", "angle (deg)", f"depth ({units.length})"]
        named = [*places, *(f"{each} ({units.stress})" for each in COMPONENTS)]
        blocks.append(Table(named, plies, name="plies", units="as its headings say, in ply axes"))
    blocks += step_blocks(solution) + measure_blocks(solution.measures, solution)
    if solution.details:
        blocks.append(Text(details_text(solution.details, units), "note"))
    blocks += ply_stress_tables(solution, is_aside=not prints_plies)
    blocks += [Text(text, "warning") for text in solution.warnings]
    if solution.stresses:
        fine = case.stations(24) if x is None else np.union1d(case.stations(24), at)
        curves = [fine, *(profile(fine) for profile in solution._curves.values())]
        stresses, *others = solution_figures(solution)
        blocks += [stresses, *ply_figures(solution, "the case's load"), *others]
        blocks.append(
            curve_table("stresses", dict(zip(headings, curves, strict=True)), "as its headings say")
        )
    else:
        blocks += ply_figures(solution, "the case's load")
    blocks.append(drawing_figure(case))
    citations = {solution.model: solution.citation} if solution.citation else {}
    return Report(f"{case.title or case.joint.type}: {solution.model}", blocks, case, citations=citations)
