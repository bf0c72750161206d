"""Delale, Erdogan and Aydinoglu's report: its tables, Figure 2, and Figures 4-7 against the continuum."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np
from matplotlib.figure import Figure as Canvas

from ....analytic import delale
from ....fem import fem
from ....fem.studies.report_mesh import MidpointStresses, solve_report_mesh
from ....joints import Case, MissingDependencyError, Solution, example_case
from ....joints.support.profile import stations
from ....reports.blocks import Block, Cell, Check, Figure, Heading, Table, Text, curve_table, percent
from ....reports.looks import CLOSE_UP, model_line
from ....reports.plots.contour import plot_contours
from ....reports.plots.curves import plot_stress
from ....reports.plots.sketch import sketch
from ....reports.plots.style import stress_label, x_label
from ....reports.report import Report
from ...scoring.peak_report import reference_note
from ...scoring.scores import STRESSES
from ..percentages import change, signed
from .tables import table_blocks

_LOADS = ("tension", "bending")
_STIFFENERS = (0.02, 0.03, 0.04, 0.05)
_REGENERATED = "Regenerated from assumed dimensions and materials; not an overlay on the original."
_ASSUMED = (
    "Our copy of the report lacks Figures 3-7, so they are regenerated, not overlaid on the originals. From the "
    "text: a 0.06 in plate loaded 0.5 in beyond a 1 in stiffener of the same material, half modelled by 544 "
    "incompatible-mode elements on 620 nodes, with one adhesive layer and midpoint stresses. Assumed for "
    "Figure 3: the report's aluminium and epoxy, a 0.004 in adhesive, a 0.03 in stiffener, and an even mesh of "
    "64 x 6 elements under 32 x (1 + 4)."
)


@dataclass(frozen=True)
class _Models:
    """The three answers for one plate; ``coarse`` is None where gmsh cannot load."""

    plate: Solution
    continuum: Solution
    coarse: MidpointStresses | None

    def excess(self, stress: str) -> float:
        return self.plate.stresses[stress].peak / self.continuum.stresses[stress].peak - 1

    def peaks(self, stress: str) -> list[Cell]:
        plate, continuum = (each.stresses[stress].peak for each in (self.plate, self.continuum))
        return [plate, continuum, change(plate, continuum)]

    def agreement(self) -> list[Cell]:
        peaks = [signed(self.excess(stress)) for stress in STRESSES]
        return [*peaks, *(percent(self.coarse_gap(stress)) for stress in STRESSES)]

    def coarse_gap(self, stress: str) -> float | None:
        if self.coarse is None:
            return None
        theory = self.plate.stresses[stress]
        return float(np.abs(self.coarse.stresses[stress] - theory(self.coarse.x)).max() / abs(theory.peak))


def _stiffened(load: str, stiffener: float) -> Case:
    case = example_case(f"stiffened-{load}")
    return replace(case, upper=replace(case.upper, thickness=stiffener))


def _figure_2() -> list[Block]:
    solution = delale(example_case("boron-lap"))
    x = stations(0.5, 24)

    def draw(canvas: Canvas) -> None:
        top, shear, peel = canvas.subplots(3, height_ratios=[1.1, 2, 2])
        sketch(solution.case, top).set_title("Figure 2. Boron-epoxy on aluminium: a single lap in tension")
        for stress, axes in zip(STRESSES, (shear, peel), strict=True):
            plot_stress([solution], stress, axes).lines[0].set_linestyle("-")

    caption = "Figure 2. The plate theory's stresses per unit tension."
    curves = {"x": x, "shear": solution.shear(x), "peel": solution.peel(x)}
    return [
        Figure("figure-2", caption, draw, (6.5, 5.6), has_sketch=True),
        curve_table("figure-2", curves, units="x in {length}; stresses in {stress}, for 1 {load}"),
    ]


def _comparison_figure(number: int, load: str, stress: str, models: _Models) -> list[Block]:
    case = models.plate.case
    coarse = models.coarse
    end = case.half_overlap
    h = case.adhesive.thickness
    x = np.union1d(np.linspace(0, end, 201), np.linspace(end - CLOSE_UP * h, end, 201))
    theory = models.plate.stresses[stress]
    refined = models.continuum.stresses[stress]
    title = f"Figure {number}. {stress.capitalize()} stress in a stiffened plate under {load}"
    # Each load has two figures, and is sketched in the first.
    has_sketch = stress == STRESSES[0]

    def draw(canvas: Canvas) -> None:
        if has_sketch:
            top, main = canvas.subplots(2, height_ratios=[1, 3.4])
            sketch(case, top)
        else:
            main = canvas.subplots()
        canvas.suptitle(title, fontsize=9.5)
        inset = main.inset_axes((0.13, 0.17 if theory.peak < 0 else 0.36, 0.5, 0.52))
        for axes in (main, inset):
            axes.plot(x, theory(x), label="plate theory", **model_line("delale"))
            if coarse:
                label = "the report's mesh (544 elements)"
                points = coarse.x, coarse.stresses[stress]
                axes.plot(*points, "o", color="#d55e00", markerfacecolor="white", label=label, zorder=3)
            axes.plot(x, refined(x), label="converged continuum", **model_line("fem"))
        near = x >= end - CLOSE_UP * h
        low, high = np.percentile([theory(x[near]), refined(x[near])], [0, 100])
        margin = 0.08 * (high - low)
        inset.set(xlim=(end - CLOSE_UP * h, end + 0.15 * h), ylim=(low - margin, high + margin))
        inset.set_xticks(end - h * np.arange(CLOSE_UP + 1))
        inset.tick_params(labelsize=7.5)
        inset.set_title(f"the last {CLOSE_UP} adhesive thicknesses", fontsize=8)
        verdict = f"peaks {theory.peak:.4g} and {refined.peak:.4g}:\n"
        verdict += f"plate theory is {models.excess(stress):.0%} high"
        inset.text(0.04, 0.92, verdict.replace("-", "−"), transform=inset.transAxes, va="top", fontsize=8)
        main.set(xlabel=x_label(case), ylabel=stress_label(case, stress), xlim=(0, 1.02 * end))
        main.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, handlelength=3)
        canvas.supxlabel(_REGENERATED, fontsize=7.5, color="0.3")

    series = [("plate theory", x, theory(x)), ("continuum", x, refined(x))]
    series += [("report mesh", coarse.x, coarse.stresses[stress])] if coarse else []
    rows: list[list[Cell]] = [
        [label, *map(float, point)] for label, *xy in series for point in zip(*xy, strict=True)
    ]
    name = f"figure-{number}"
    size = (6.5, 5.0 if has_sketch else 4.0)
    units = "x in {length}; stress in {stress}, for a unit load per width"
    return [
        Figure(name, f"{title}. {_REGENERATED}", draw, size, has_sketch, is_main=number == 4),
        Table(["series", "x", stress], rows, name=name, units=units),
    ]


def _contours(continuum: Solution) -> Figure:
    caption = (
        "The end of the stiffener under tension. Shear must vanish on the adhesive's free edge, which the plate "
        "theory does not know. The dotted line is the mid-plane; the corners are singular."
    )
    return Figure("overlap-end", caption, partial(plot_contours, continuum), (7.2, 2.6))


def _stiffener_table(solved: dict[tuple[str, float], _Models]) -> Table:
    errors = ["peak error:\nshear", "peel", "gap to the report's mesh:\nshear", "peel"]
    rows: list[list[Cell]] = [[*key, *models.agreement()] for key, models in solved.items()]
    title = "How the plate theory's agreement depends on the assumed stiffener"
    return Table(["load", "stiffener (in)", *errors], rows, title, "stiffeners", "stiffener in {length}")


def reproduce() -> Report:
    checks = []
    solved = {}
    for key in product(_LOADS, _STIFFENERS):
        case = _stiffened(*key)
        coarse = None
        try:
            coarse = solve_report_mesh(case)
        except MissingDependencyError as error:
            checks = [Check(f"The report's own mesh is left out: {error}", False)]
        solved[key] = _Models(delale(case), fem(case), coarse)
    baseline = {load: solved[load, 0.03] for load in _LOADS}
    curves = [(load, stress, baseline[load]) for load in _LOADS for stress in STRESSES]

    tables, table_check = table_blocks()
    if coarse := baseline["tension"].coarse:
        worst = max(models.coarse_gap(stress) or 0 for _, stress, models in curves)
        counts = coarse.elements, coarse.nodes
        text = f"The report's mesh has {counts[0]} elements on {counts[1]} nodes (published: 544, 620)."
        checks.append(Check(text, counts == (544, 620)))
        on_its_mesh = (
            f"On the report's coarse mesh the midpoint stresses of Figures 4-7 lie within {percent(worst)} of the "
            "plate theory's peak, but its last point is two adhesive thicknesses from the end. Beyond that the theory"
        )
    else:
        on_its_mesh = (
            "The report's coarse mesh was not solved, so nothing is claimed of it. Near the end the theory"
        )
    figures: list[Block] = []
    peaks: list[list[Cell]] = []
    for number, (load, stress, models) in enumerate(curves, start=4):
        figures += _comparison_figure(number, load, stress, models)
        peaks.append([number, load, stress, *models.peaks(stress)])
    continua = [each.continuum for each in solved.values()]
    tension = baseline["tension"]
    blocks: list[Block] = [
        Heading("Tables 1-4, published beside computed"),
        *tables,
        *_figure_2(),
        Heading("Figures 4-7: plate theory against the continuum"),
        Text(_ASSUMED),
        *figures,
        _contours(tension.continuum),
        Table(
            ["figure", "load", "stress", "plate theory", "continuum", "peak error"],
            peaks,
            "Peaks per unit load (psi)",
            "peaks",
            is_headline=True,
            units="peaks in {stress}, for a unit load per width",
        ),
        reference_note(max(continua, key=lambda each: each.error_estimate or 0)),
        _stiffener_table(solved),
        Heading("Verdict"),
        Text(
            f"{on_its_mesh} parts from the converged continuum: in tension its peak shear is "
            f"{100 * tension.excess('shear'):.0f}% high and its peak peel {100 * tension.excess('peel'):.0f}% high.",
            "verdict",
        ),
        table_check,
        *checks,
        Text("The figures are regenerated from assumed dimensions. The main one is figure-4.png.", "verdict"),
    ]
    return Report("Delale, Erdogan and Aydinoglu (1980), reproduced", blocks, tension.plate.case, "delale")
