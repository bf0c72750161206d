"""The table and figure of a comparison of energy release rates."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ...fem import ContinuumSolution
from ...joints import Solution
from ...joints.results.measures import EnergyReleaseRates, SpecimenRates
from ...reports.blocks import Cell, Figure, Table, Text, percent
from ...reports.measure_blocks import release_rate_notes
from .comparison import Comparison
from .comparison_report import Parts, parts_by
from .scores import Score

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


_BARS: dict[str, dict[str, Any]] = {
    "G": {"color": "0.75", "label": "not partitioned"},
    "mode I": {"color": "#0072b2", "label": "mode I"},
    "mode II": {"color": "#e69f00", "hatch": "//", "label": "mode II"},
}


def _rate_cells(scored: Score, reference: Solution) -> list[Cell]:
    error = _error_cell(scored.release_rate, scored, reference)
    return [scored.model, scored.solution.energy_release_rate, error]


def _error_cell(error: float | None, scored: Score, reference: Solution) -> str:
    return (
        "" if scored.solution is reference else percent(error, reference.measures.error_estimate or 0, True)
    )


@parts_by.register
def _release_rate_parts(measures: EnergyReleaseRates, comparison: Comparison) -> Parts:
    reference = comparison.reference
    scores = list(comparison.values())
    if comparison.second_opinion and "layerwise" not in comparison:
        scores.insert(1, comparison["layerwise"])
    rows = [[*_rate_cells(each, reference), each.solution.mode_1, each.solution.mode_2] for each in scores]
    unit = comparison.case.unit_system.unit("energy release rate")
    title = f"Energy release rate ({unit}) against {reference.model}"
    note = "Below zero a model is unconservative. The plate theories' G is by Krenk's spring formula."
    table = Table(["model", "G", "error", "mode I", "mode II"], rows, title)
    return [table, Text(note, "note"), *release_rate_notes(measures, reference)], [_figure(comparison)]


@parts_by.register
def _specimen_parts(measures: SpecimenRates, comparison: Comparison) -> Parts:
    reference = comparison.reference
    rows = [
        [
            *_rate_cells(each, reference),
            each.solution.compliance,
            _error_cell(each.compliance, each, reference),
        ]
        for each in comparison.values()
    ]
    unit = comparison.case.unit_system.unit("energy release rate")
    title = (
        f"Energy release rate ({unit}) and compliance ({measures.compliance_unit}) against {reference.model}"
    )
    note = "A toughness that a theory finds from the force and the crack's length has the error of its G."
    table = Table(["model", "G", "error", "compliance", "its error"], rows, title)
    return [table, Text(note, "note"), *release_rate_notes(measures, reference)], [_figure(comparison)]


def _figure(comparison: Comparison) -> Figure:
    case = comparison.case
    solutions = comparison.solutions
    has_field = isinstance(comparison.reference, ContinuumSolution)
    heights = [1.5, 3, 2.3] if has_field else [1.5, 3]

    def draw(canvas: Canvas) -> None:
        from ...reports.plots.contour import plot_contours
        from ...reports.plots.sketch import sketch
        from ...reports.plots.style import literal

        top, middle, *bottom = canvas.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
        sketch(case, top.subplots()).set_title(literal(case.title))
        axes = middle.subplots()
        for place, each in enumerate(solutions):
            total, *modes = each.measures.values()
            left = 0.0
            for part in modes or [total]:
                axes.barh(place, part.value, left=left, **_BARS[part.name])
                left += part.value
        axes.axvline(comparison.reference.energy_release_rate or 0, color="black", linewidth=0.8)
        axes.set_yticks(range(len(solutions)), [literal(each.model, 24) for each in solutions])
        axes.set(
            xlabel=f"G ({case.unit_system.unit('energy release rate')})", ylim=(len(solutions) - 0.4, -0.6)
        )
        bars = dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
        middle.legend(bars.values(), bars.keys(), loc="outside upper center", ncols=3)
        if has_field:
            plot_contours(comparison.reference, bottom[0])

    field = ", and the continuum's field at the tip, which runs off the scale" if has_field else ""
    caption = f"Each model's energy release rate{field}."
    return Figure("comparison", caption, draw, (7.2, sum(heights) + 0.2), has_sketch=True)
