"""The words, table and figure of a comparison."""

from __future__ import annotations

from ...joints.support.profile import SampledProfile
from ...reports.blocks import Block, Check, Table, Text, curve_table, percent
from ...reports.report import Report, report_of
from ..registry import LATER_THEORIES, citations_of
from .by_measures import comparison_figures, score_blocks
from .comparison import Comparison
from .flattening import flattening_blocks
from .notices import not_run, warning_blocks
from .scores import SCORE_UNITS, Score


def verdict(best: Score, resolution: float, is_alone: bool) -> str:
    parts = [
        f"{what} is "
        + (
            "within the reference's own error"
            if abs(error) < resolution
            else f"{percent(abs(error))} {'high' if error > 0 else 'low (unconservative)'}"
        )
        for what, error in best._ranked_errors.items()
    ]
    if not parts:
        return f"{best.model} gives none of the continuum's stresses."
    return f"{best.model}{':' if is_alone else ' is closest:'} its {', and its '.join(parts)}."


@report_of.register
def comparison_report(comparison: Comparison) -> Report:
    case = comparison.case
    reference = comparison.reference
    scores = comparison.scores
    blocks: list[Block] = []
    for solution in comparison.solutions:
        blocks += [Text(f"{solution.model}: {line}") for line in solution.details.get("read_as", ())]
    blocks += warning_blocks(comparison._notices)
    if scores:
        resolution = reference.measures.error_estimate or 0.0
        blocks.append(Text(verdict(scores[0], resolution, len(scores) == 1), "verdict"))
    else:
        blocks.append(Text("No theory covers this case, so there is the continuum alone.", "verdict"))
    if comparison.finite_width:
        blocks.append(Text(str(comparison.finite_width), "verdict"))
    blocks += score_blocks(reference.measures, comparison)
    if second := comparison.second_opinion:
        blocks += (
            [Text(str(second), "note")] if second.agrees else [Check("The two references agree.", False)]
        )
    if ratio := comparison.taper_ratio:
        blocks.append(
            Text(
                f"Tapering leaves {ratio['fem']:.0%} of the continuum's peak tensile peel. Hart-Smith's eq. (5), "
                f"which is for a single lap and counts only the tip's thickness, gives {ratio['equation_5']:.0%}."
            )
        )
    blocks += not_run(case, comparison.skipped)

    x = case.stations(24)
    curves = {
        f"{solution.model} {stress}": profile(x)
        for solution in sorted(comparison.solutions, key=lambda each: each.model in LATER_THEORIES)
        for stress, profile in solution.stresses.items()
        if not isinstance(profile, SampledProfile)
    }
    rows = comparison._rows
    blocks += [
        *comparison_figures(reference.measures, comparison),
        curve_table("stresses", {"x": x} | curves, units="x in {length}; stresses in {stress}"),
    ]
    if comparison.under_rising_load:
        blocks += flattening_blocks(comparison.under_rising_load)
    if rows:
        blocks.append(
            Table(
                ["title", *rows[0]],
                [[case.title, *row.values()] for row in rows],
                name="scores",
                units=SCORE_UNITS,
            )
        )
    return Report(
        case.title or f"A {case.joint.type} joint", blocks, case, citations=citations_of(comparison.solutions)
    )
