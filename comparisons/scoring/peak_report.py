"""The table and figures of a comparison of peak stresses."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ...fem import ContinuumSolution
from ...joints import Case, Solution
from ...joints.results.measures import PeakStresses
from ...joints.results.modelling_errors import left_out_text
from ...reports.blocks import Block, Cell, Figure, Table, Text, percent
from ...reports.measure_blocks import edge_rule_blocks
from ...reports.solution_report import step_blocks
from ...reports.width_figures import width_figures
from ...reports.zone_blocks import ratio_table, zone_blocks
from ..registry import FINITE_ELEMENTS
from .comparison import Comparison
from .comparison_report import Parts, parts_by
from .rotation import has_moment_factor, plot_moment_factor
from .scores import EDGE_ZONE, STRESSES

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def reference_note(reference: Solution) -> Text:
    if reference.error_estimate is None:
        return Text(
            f"Reference: {reference.model}, which has no error estimate, is taken to be right.", "note"
        )
    details = reference.details
    what = f"{reference.model}'s stress"
    mesh = ""
    if reference.model in FINITE_ELEMENTS:
        where = (
            "mid-plane stress" if reference._in_the_plane is reference else "stress at this width (fem-3d)"
        )
        what = f"the continuum's {where}"
        mesh = f" ({details['element']}, order {details['order']}, {details['unknowns']:,} unknowns)"
    estimate = f"within {100 * reference.error_estimate:.2g}% of peak by its own estimate{mesh}"
    return Text(f"Reference: {what}, {estimate}. {left_out_text(reference.not_in_estimate)}", "note")


def _score_table(comparison: Comparison) -> Table:
    reference = comparison.reference
    stresses = [name for name in STRESSES if name in reference.stresses]
    resolution = reference.error_estimate or 0.0
    # Where a peak peel is compressive, the tensile one gets columns of its own.
    has_two_peels = "peel" in stresses and any((each.peak_peel or 0) < 0 for each in comparison.solutions)
    peak_count = len(stresses) + 1 if has_two_peels else len(stresses)

    def row(
        name: str, peaks: Sequence[Cell], errors: Sequence[Cell] = ("",) * 3, rest: Sequence[Cell] = ("", "")
    ) -> list[Cell]:
        pairs = list(zip(peaks, errors, strict=False))[:peak_count]
        return [name, *(cell for pair in pairs for cell in pair), *rest]

    def peaks_of(solution: Solution) -> list[Cell]:
        return [solution.peak_shear, solution.peak_peel, solution.peak_tensile_peel]

    rows = [row(reference.model, peaks_of(reference))]
    if (wide := comparison.finite_width) and wide.solution.model not in comparison:
        rows.insert(0, row(wide.solution.model, peaks_of(wide.solution)))
    if (second := comparison.second_opinion) and "layerwise" not in comparison:
        rows.append(row("layerwise", peaks_of(second.solution)))
    for each in comparison.scores:
        found = [errors for stress in stresses if (errors := each.errors(stress))]
        peaks = each._true_peaks
        l2 = max((errors.l2 for errors in found), default=None)
        gap = max((errors.interior for errors in found if errors.interior is not None), default=None)
        texts = [percent(error, resolution, True) for error in (peaks.shear, peaks.peel, peaks.tensile_peel)]
        rest = [percent(l2, resolution), percent(gap, resolution)]
        rows.append(row(each.model, peaks_of(each.solution), texts, rest))
        if seen := each.solution.details.get("reference_peaks"):
            details = each.solution.details
            at_stations = [seen.get("shear"), seen.get("peel"), details.get("reference_tensile_peel")]
            rows.append(row(f"{details['scored_against']} at its stations", at_stations))
    columns = row("model", ["shear", "peel", "tensile\npeel"], ["error"] * 3, ["L2\nerror", "interior\ngap"])
    unit = comparison.case.unit_system.stress
    title = f"Peaks ({unit}) against {reference.model}; best first, by shear and tensile peel"
    return Table(list(map(str, columns)), rows, title)


def _two_shears_text(reference: Solution) -> Text:
    unit = reference.case.unit_system.stress
    return Text(
        f"The table's shear acts along x. {reference.model}'s shear across the width peaks at "
        f"{reference.shear_across.peak:.5g} {unit}, and the resultant of the two, on which the adhesive is judged, at "
        f"{reference.resultant_shear.peak:.5g} {unit}."
    )


def _draw(comparison: Comparison, canvas: Canvas) -> None:
    from ...reports.plots.stress_sheet import draw_stress_sheet

    draw_stress_sheet(comparison.drawn, canvas)


def _stress_figure(comparison: Comparison) -> Figure:
    has_field = isinstance(comparison.reference, ContinuumSolution)
    caption = "Adhesive stresses along the overlap, and a close-up of the end where each peaks."
    if has_field:
        caption += (
            " Below is the continuum's field there. The dotted line is the mid-plane; the corners are singular and "
            "run off the scale."
        )
    if comparison.finite_width:
        caption += " fem-3d is drawn in the middle of the width, and may peak elsewhere."
    if len(comparison.drawn) < len(comparison.solutions):
        caption += " Only the best theories are drawn; name others with --model."
    if has_field and comparison.case.layout.slope:
        caption += " The field is in the joint's axes, the curves in the bond's."
    height = (4.2 if has_field else 1.9) + 2.4 * len(comparison.reference._with_resultant)
    return Figure("comparison", caption, partial(_draw, comparison), (7.2, height), has_sketch=True)


def _moment_factor_figure(case: Case, reference: Solution) -> Figure:
    caption = (
        "The moment at the left end of the overlap, over the tension times half the eccentricity. Each model "
        "uses its own eccentricity: goland-reissner and renton-vinson leave the adhesive out of it. The grey "
        "line marks this case's load."
    )
    if case.load.temperature_change:
        caption += " The thermal load is left out: its moment would swamp k at light loads."
    by_fem = reference if reference.model in FINITE_ELEMENTS else None
    return Figure(
        "moment-factor", caption, lambda canvas: plot_moment_factor(case, canvas.subplots(), by_fem), (6, 3.6)
    )


@parts_by.register
def _peak_parts(measures: PeakStresses, comparison: Comparison) -> Parts:
    reference = comparison.reference
    edges = "the ends and from each junction" if reference.case.bond_line.jumps else "the ends"
    note = (
        "A peak's error compares sizes; below zero a model is unconservative. The interior gap is the largest "
        f"difference more than {EDGE_ZONE} adhesive thicknesses from {edges}, over the reference's peak. It and "
        "the L2 error are those of the worse stress."
    )
    scores: list[Block] = [_score_table(comparison), Text(note, "note"), reference_note(reference)]
    if reference.case.has_two_shears:
        scores.insert(1, _two_shears_text(reference))
    figures: list[Block] = [_stress_figure(comparison)]
    if comparison.finite_width:
        figures += width_figures(comparison.finite_width.solution)
    if "moment_factor" in reference.details and has_moment_factor(comparison.case):
        figures.append(_moment_factor_figure(comparison.case, reference))
    zones = ratio_table([reference, *(each.solution for each in comparison.scores)]) + zone_blocks(reference)
    return [*scores, *edge_rule_blocks(reference), *zones, *step_blocks(reference)], figures
