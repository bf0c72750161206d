"""Renton and Vinson's report: Chapter III and Table 5-13, with the continuum beside them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure as Canvas
from scipy.integrate import simpson
from scipy.optimize import least_squares

from ....analytic import renton_vinson
from ....fem import fem
from ....joints import Adhesive, Case, Solution
from ....joints.results.ply_stresses import COMPONENTS
from ....joints.support.arrays import Array
from ....joints.support.profile import stations
from ....reports.blocks import Block, Cell, Check, Figure, Heading, Table, Text
from ....reports.looks import model_line
from ....reports.plots.style import legend_above, x_label
from ....reports.report import Report
from ...scoring.peak_report import reference_note
from ...scoring.scores import STRESSES
from ..percentages import change, signed, spread
from ..printed_data import numbers, printed_rows
from .joints import READING, Baseline, specimen, spring_adhesive
from .parameters import goland_reissner_blocks, parameter_blocks
from .plies import ply_blocks
from .tests import design_blocks

_FROM_LOADED_EDGE = (0.01, 0.10, 0.20, 0.30)
_MISPRINTED = "063025"
_SHOWN = {"axial": 0, "transverse shear": 4, "normal": 2, "across the width": 1}
# For angle plies over plies at 0 degrees, from the report's text on its Figures 3-9 and 3-10.
_PRINTED_RISE = {"shear": "+7%", "peel": "+25%"}


def _ply_angle_blocks(straight: tuple[Solution, Solution]) -> list[Block]:
    turned_case = replace(Baseline(), ply_angle=45).case()
    off_axis = renton_vinson(turned_case), fem(turned_case)
    rows: list[list[Cell]] = []
    for stress in STRESSES:
        before, after = ([each.stresses[stress].peak for each in pair] for pair in (straight, off_axis))
        rows.append([stress, _PRINTED_RISE[stress], *map(change, after, before)])
    return [
        Heading("The cost of angle plies"),
        Table(
            ["peak", "the report", "our BOND3", "continuum"], rows, "45/0/-45/0 against all 0", "ply-angle"
        ),
        reference_note(off_axis[1]),
        *(Text(f"fem: {text}", "warning") for text in off_axis[1].warnings),
    ]


def _through_thickness_blocks(solutions: tuple[Solution, Solution]) -> list[Block]:
    case = solutions[0].case
    sections = {
        (each.model, at): each.ply_stresses("upper", at - case.half_overlap, 5)
        for each in solutions
        for at in _FROM_LOADED_EDGE
    }

    def draw_sections(canvas: Canvas) -> None:
        panels = canvas.subplots(len(_SHOWN), len(_FROM_LOADED_EDGE), sharey=True)
        for (name, column), row in zip(_SHOWN.items(), panels, strict=True):
            for at, axes in zip(_FROM_LOADED_EDGE, row, strict=True):
                for model in (each.model for each in solutions[::-1]):
                    section = sections[model, at]
                    axes.plot(
                        section.joint_axes[:, column] / 1000, section.depth, label=model, **model_line(model)
                    )
                axes.set(xlabel=f"{name} (ksi)", title=f"{at:.2f} in from the edge" if column == 0 else "")
            row[0].set_ylabel("from the bond (in)")
        legend_above(canvas, axes, ncols=2, handlelength=3.5)

    def draw_resultants(canvas: Canvas) -> None:
        x = stations(case.half_overlap, 30)
        upper = solutions[0].upper
        labels = ("axial load (lbf/in)", "moment (lbf·in/in)")
        for axes, profile, label in zip(
            canvas.subplots(1, 2), (upper.axial, upper.moment), labels, strict=True
        ):
            axes.plot(x, profile(x), color="black")
            axes.set(xlabel=x_label(case), ylabel=label)

    rows: list[list[Cell]] = [
        [model, at, *map(float, (depth, *stresses))]
        for (model, at), section in sections.items()
        for depth, stresses in zip(section.depth, section.joint_axes, strict=True)
    ]
    caption = (
        "Stresses through the baseline's upper adherend, by distance from the loaded edge of the overlap (the "
        "report's Figures 3-17 to 3-20), regenerated, with the continuum beside them. Near the ends "
        "BOND3's axial stress is not to be trusted: forcing the shear to zero there warps its sections."
    )
    units = "distance and depth in {length}; stresses in {stress}"
    of_resultants = "BOND3's resultants in the upper adherend (Figures 3-21, 3-22)."
    return [
        Figure("through-thickness", caption, draw_sections, (7.4, 8)),
        Table(["model", "from the edge", "depth", *COMPONENTS], rows, name="through-thickness", units=units),
        Figure("resultants", of_resultants, draw_resultants, (7, 2.6)),
    ]


def _specimen_of(row: dict[str, str]) -> Case:
    return specimen(row["layup"], *numbers(row, "overlap", "thickness", "load"))


def _at_the_bond(solution: Solution) -> Array:
    case = solution.case
    both = [solution.ply_stresses(name, 0.005 - case.half_overlap).ply_axes[0] for name in case.adherends]
    return max(both, key=lambda stresses: stresses[1])


def _table_5_13() -> list[Block]:
    rows: list[list[Cell]] = []
    gaps: dict[str, list[float]] = {"adhesive": [], "ply": []}
    for row in printed_rows("renton_vinson_ply_stresses"):
        solution = renton_vinson(_specimen_of(row))
        ours = {name: profile.peak for name, profile in solution.stresses.items()}
        ours |= dict(zip(COMPONENTS, _at_the_bond(solution).tolist(), strict=True))
        for key in (*STRESSES, "tau_12", "sigma_2", "sigma_3"):
            printed = float(row[key])
            size = abs(ours[key])
            gap = size / printed - 1 if printed else None
            rows.append([row["specimen"], row["layup"], key, round(printed), round(size), signed(gap)])
            gaps["adhesive" if key in STRESSES else "ply"] += [gap] if gap is not None else []
    columns = ["specimen", "layup", "stress", "published", "computed", "gap"]
    return [
        Heading("Table 5-13"),
        Text(
            "The report read its adhesive moduli off figures that our copy lacks. We take the springs of the "
            "nearest test group in its Tables 4-5, 4-6 and 4-8 and fit nothing. It does not say which "
            "adherend it means; we take the one whose sigma_2 is tensile, as its own is. The adhesive's "
            f"peaks then differ from the printed ones by {spread(gaps['adhesive'])}, "
            f"and the ply's stresses by {spread(gaps['ply'])}. Two misprints are corrected: 063025's 0-degree row "
            "has shear and peel swapped, and 0630105's angle-ply shear reads 512 for Table 5-10's 612."
        ),
        Table(columns, rows, "Sizes in psi", "table-5-13", units="stresses in {stress}"),
    ]


def fitted_springs(row: dict[str, str]) -> Adhesive:
    """The two springs with which BOND3 gives this row's two peaks."""
    case = _specimen_of(row)

    def springs(logs: Array) -> Adhesive:
        return spring_adhesive(case.adhesive.thickness, *case.adhesive.thickness * np.exp(logs))

    def misfit(logs: Array) -> list[float]:
        peaks = renton_vinson(replace(case, adhesive=springs(logs))).stresses
        return [abs(peaks[name].peak) / float(row[name]) - 1 for name in STRESSES]

    return springs(least_squares(misfit, np.log([2e6, 2e6]), diff_step=1e-5).x)


def with_fitted_springs(angle_ply: dict[str, str]) -> list[float]:
    """Peak shear, peel and the ply's sigma_3 of the same specimen with all plies at 0 degrees."""
    case = _specimen_of(angle_ply | {"layup": "0"})
    straight = renton_vinson(replace(case, adhesive=fitted_springs(angle_ply)))
    return [abs(straight.shear.peak), straight.peel.peak, abs(_at_the_bond(straight)[2])]


def _prediction_blocks() -> list[Block]:
    printed = printed_rows("renton_vinson_ply_stresses")
    rows: list[list[Cell]] = []
    gaps: dict[bool, list[float]] = {True: [], False: []}
    for angle_ply, straight in zip(printed[::2], printed[1::2], strict=True):
        for key, ours in zip((*STRESSES, "sigma_3"), with_fitted_springs(angle_ply), strict=True):
            rows.append([straight["specimen"], key, int(straight[key]), round(ours, 1)])
            gaps[straight["specimen"] == _MISPRINTED].append(abs(ours - int(straight[key])))
    return [
        Text(
            "That gap comes from our inputs, not from the analysis. Fit the two springs to the two peaks of each "
            "angle-ply row, and its 0-degree row is a prediction."
        ),
        Table(
            ["specimen", "stress", "published", "predicted"],
            rows,
            "The 0-degree rows (psi)",
            "table-5-13-fitted",
            units="stresses in {stress}",
        ),
        Check(
            f"The rows that are printed soundly are predicted within {max(gaps[False]):.1f} psi (allowed: 1.5, half a "
            "unit in the last digit of each of the three printed numbers that enter).",
            max(gaps[False]) <= 1.5,
        ),
        Text(
            f"Measured: the row of {_MISPRINTED}, which the report misprints, is within {max(gaps[True]):.1f} psi once "
            "its shear and peel are swapped back. Rounding does not explain that much."
        ),
    ]


def reproduce() -> Report:
    case = Baseline().case()
    baseline = renton_vinson(case), fem(case)
    study, trends = parameter_blocks()
    shear = baseline[0].shear
    x = stations(case.half_overlap, 200)
    carried = -simpson(shear(x), x=x)
    at_ends = np.abs(shear(x[[0, -1]])).max()
    blocks: list[Block] = [
        Text(READING),
        *study,
        *_ply_angle_blocks(baseline),
        *goland_reissner_blocks(),
        *_through_thickness_blocks(baseline),
        *_table_5_13(),
        *_prediction_blocks(),
        *ply_blocks(),
        *design_blocks(),
        Heading("Checks on BOND3"),
        trends,
        Check(
            f"The baseline's shear carries {carried:.3f} of the 1000 lbf/in applied.",
            abs(carried / 1000 - 1) < 1e-5,
        ),
        Check("Its shear is zero at both ends of the overlap.", bool(at_ends < 1e-8 * abs(shear.peak))),
    ]
    return Report("Renton and Vinson (1973), reproduced", blocks, case, "renton-vinson")
