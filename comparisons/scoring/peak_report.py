"""The table and figures of a comparison of peak stresses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...joints import Solution
from ...joints.results.measures import PeakStresses
from ...reports.blocks import Block, Cell, Figure, Table, Text, percent
from ...reports.measure_blocks import edge_rule_blocks, left_out_text
from ...reports.solution_report import step_blocks
from ...reports.width_figures import width_figures
from .by_measures import comparison_figures, score_blocks
from .comparison import Comparison
from .rotation import plot_moment_factor
from .scores import EDGE_ZONE

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def reference_note(reference: Solution) -> Text:
    details = reference.details
    what = "mid-plane stress" if reference._in_the_plane is reference else "stress at this width (fem-3d)"
    return Text(
        f"Reference: the continuum's {what}, within {100 * (reference.error_estimate or 0):.2g}% of "
        f"peak by its own estimate ({details['element']}, order {details['order']}, "
        f"{details['unknowns']:,} unknowns). {left_out_text(reference.not_in_estimate)}",
        "note",
    )


def _score_table(comparison: Comparison) -> Table:
    reference = comparison.reference
    stresses = list(comparison.reference.stresses)
    resolution = reference.error_estimate or 0.0
    # Where a peak peel is compressive, the tensile one gets columns of its own.
    has_two_peels = "peel" in stresses and any((each.peak_peel or 0) < 0 for each in comparison.solutions)
    peak_count = len(stresses) + 1 if has_two_peels else len(stresses)

    def row(name: str, peaks: Sequence[Cell], errors: Sequence[Cell], measures: Sequence[Cell]) -> list[Cell]:
        pairs = list(zip(peaks, errors, strict=False))[:peak_count]
        return [name, *(cell for pair in pairs for cell in pair), *measures]

    def peaks_of(solution: Solution) -> list[Cell]:
        return [solution.peak_shear, solution.peak_peel, solution.peak_tensile_peel]

    rows = [row(reference.model, peaks_of(reference), [""] * 3, [""] * 2)]
    if (wide := comparison.finite_width) and wide.solution.model not in comparison:
        rows.insert(0, row(wide.solution.model, peaks_of(wide.solution), [""] * 3, [""] * 2))
    if (second := comparison.second_opinion) and "layerwise" not in comparison:
        rows.append(row("layerwise", peaks_of(second.solution), [""] * 3, [""] * 2))
    for each in comparison.scores:
        found = [errors for stress in stresses if (errors := each.errors(stress))]
        peaks = each._true_peaks
        l2 = max((errors.l2 for errors in found), default=None)
        gap = max((errors.interior for errors in found if errors.interior is not None), default=None)
        texts = [percent(error, resolution, True) for error in (peaks.shear, peaks.peel, peaks.tensile_peel)]
        rows.append(
            row(
                each.model,
                peaks_of(each.solution),
                texts,
                [percent(l2, resolution), percent(gap, resolution)],
            )
        )
        if seen := each.solution.details.get("reference_peaks"):
            details = each.solution.details
            at_stations = [seen.get("shear"), seen.get("peel"), details.get("reference_tensile_peel")]
            rows.append(row(f"{details['scored_against']} at its stations", at_stations, [""] * 3, [""] * 2))
    columns = row("model", ["shear", "peel", "tensile\npeel"], ["error"] * 3, ["L2\nerror", "interior\ngap"])
    unit = comparison.case.unit_system.stress
    title = f"Peaks ({unit}) against {reference.model}; best first, by shear and tensile peel"
    return Table(list(map(str, columns)), rows, title)


def _draw(comparison: Comparison, canvas: Canvas) -> None:
    from ...reports.plots.stress_sheet import draw_stress_sheet

    draw_stress_sheet(comparison.drawn, canvas)


@score_blocks.register
def _peak_scores(measures: PeakStresses, comparison: Comparison) -> list[Block]:
    return [
        _score_table(comparison),
        Text(
            "A peak's error compares sizes; below zero a model is unconservative. The interior gap is the largest "
            f"difference more than {EDGE_ZONE} adhesive thicknesses from the ends, over the reference's peak. It and "
            "the L2 error are those of the worse stress.",
            "note",
        ),
        reference_note(comparison.reference),
        *edge_rule_blocks(comparison.reference),
        *step_blocks(comparison.reference),
    ]


def _stress_figure(comparison: Comparison) -> Figure:
    is_thinned = len(comparison.drawn) < len(comparison.solutions)
    has_field = comparison.reference._in_the_plane is comparison.reference
    field = (
        " Below is the continuum's field there. The dotted line is the mid-plane; the corners are singular and run "
        "off the scale."
    )
    return Figure(
        "comparison",
        "Adhesive stresses along the overlap, and a close-up of the end where each peaks."
        + (field if has_field else "")
        + (
            " fem-3d is drawn in the middle of the width, and may peak elsewhere."
            if comparison.finite_width
            else ""
        )
        + (" Only the best theories are drawn; name others with --model." if is_thinned else "")
        + (
            " The field is in the joint's axes, the curves in the bond's."
            if comparison.case.layout.slope
            else ""
        ),
        lambda canvas: _draw(comparison, canvas),
        (7.2, (4.2 if has_field else 1.9) + 2.4 * len(comparison.reference.stresses)),
        has_sketch=True,
    )


@comparison_figures.register
def _peak_figures(measures: PeakStresses, comparison: Comparison) -> list[Block]:
    case = comparison.case
    reference = comparison.reference
    blocks: list[Block] = [_stress_figure(comparison)]
    if comparison.finite_width:
        blocks += width_figures(comparison.finite_width.solution)
    if "moment_factor" in reference.details:
        caption = (
            "The moment at the left end of the overlap, over the tension times half the eccentricity. Each model "
            "uses its own eccentricity: goland-reissner and renton-vinson leave the adhesive out of it. The grey "
            "line marks this case's load."
            + (
                " The thermal load is left out: its moment would swamp k at light loads."
                if case.load.temperature_change
                else ""
            )
        )
        blocks.append(
            Figure(
                "moment-factor",
                caption,
                lambda canvas: plot_moment_factor(case, canvas.subplots(), reference),
                (6, 3.6),
            )
        )
    return blocks
