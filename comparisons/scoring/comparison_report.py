"""The words, table and figure of a comparison."""

from __future__ import annotations

from collections.abc import Sequence
from functools import singledispatch

from ...joints.results.measures import Measures
from ...joints.support.profile import SampledProfile
from ...reports.blocks import Block, Check, Table, Text, curve_table, percent
from ...reports.report import Report, report_of
from ...reports.zone_blocks import ratio_verdict
from ..registry import LATER_THEORIES, citations_of
from .comparison import Comparison
from .delamination_loads import delamination_blocks
from .failure_loads import failure_load_table
from .flattening import flattening_blocks
from .notices import not_run, warning_blocks
from .scores import SCORE_UNITS, Score

#: The table of scores with its notes, and the figures.
Parts = tuple[list[Block], list[Block]]


@singledispatch
def parts_by(measures: Measures, comparison: Comparison) -> Parts:
    """What depends on the reference's ``measures``. Each kind of measures registers its own."""
    raise TypeError(f"{type(measures).__name__} has no table of scores")


def _in_words(error: float, resolution: float) -> str:
    if abs(error) < resolution:
        return "within the reference's own error"
    return f"{percent(abs(error))} {'high' if error > 0 else 'low (unconservative)'}"


def _verdict(scores: Sequence[Score], resolution: float) -> str:
    if not scores:
        return "No other model was run, so there is the reference alone."
    best = scores[0]
    parts = [f"{what} is {_in_words(error, resolution)}" for what, error in best._ranked_errors.items()]
    if not parts:
        return f"{best.model} gives none of the reference's stresses."
    return f"{best.model}{':' if len(scores) == 1 else ' is closest:'} its {', and its '.join(parts)}."


@report_of.register
def comparison_report(comparison: Comparison) -> Report:
    case = comparison.case
    reference = comparison.reference
    blocks: list[Block] = []
    for solution in comparison.solutions:
        blocks += [Text(f"{solution.model}: {line}") for line in solution.details.get("read_as", ())]
    blocks += warning_blocks(comparison._notices)
    blocks.append(Text(_verdict(comparison.scores, reference.measures.error_estimate or 0.0), "verdict"))
    blocks += ratio_verdict(reference, f", by {reference.model}")
    if comparison.finite_width:
        blocks.append(Text(str(comparison.finite_width), "verdict"))
    scores, figures = parts_by(reference.measures, comparison)
    blocks += scores
    if comparison.strengths:
        blocks.append(failure_load_table(comparison.strengths))
    blocks += delamination_blocks(case, comparison._delamination)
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
        for solution in sorted(comparison.solutions, key=lambda each: LATER_THEORIES.get(each.model, 1))
        for stress, profile in solution.stresses.items()
        if not isinstance(profile, SampledProfile)
    }
    blocks += figures
    blocks.append(curve_table("stresses", {"x": x} | curves, units="x in {length}; stresses in {stress}"))
    if comparison.under_rising_load:
        blocks += flattening_blocks(comparison.under_rising_load)
    if rows := comparison._rows:
        cells = [[case.title, *row.values()] for row in rows]
        blocks.append(Table(["title", *rows[0]], cells, name="scores", units=SCORE_UNITS))
    return Report(
        case.title or f"A {case.joint.type} joint", blocks, case, citations=citations_of(comparison.solutions)
    )
