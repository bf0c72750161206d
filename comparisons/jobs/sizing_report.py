"""A sizing as a reader sees it: the answer, and the margin against the key."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ...reports.blocks import Block, Figure, Table, Text
from ...reports.report import Report, report_of
from ..failure.modes import in_prose
from ..sweeps.grid import in_words, kind_of
from .answers import unanswered_criteria
from .cases_report import inherited_forces, margins_table
from .ply_tables import length_blocks
from .sizing_result import Sizing, margin_in

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def _unit(sizing: Sizing) -> str:
    return sizing.case.unit_system.unit(kind_of(sizing.key))


def _draw(sizing: Sizing, canvas: Canvas) -> None:
    from ...reports.looks import line
    from ...reports.plots.style import MARKERS

    axes = canvas.subplots()
    solved = [each for each in sizing.trials if each.margin_of_safety is not None]
    axes.plot(
        [each.value for each in solved],
        [each.margin_of_safety or 0 for each in solved],
        color="0.6",
        zorder=1,
    )
    for i, (mode, criterion) in enumerate(dict.fromkeys((each.mode, each.criterion) for each in solved)):
        own = [each for each in solved if (each.mode, each.criterion) == (mode, criterion)]
        margins = [each.margin_of_safety or 0 for each in own]
        axes.plot(
            [each.value for each in own],
            margins,
            MARKERS[i % len(MARKERS)],
            color=line(i)["color"],
            label=f"{in_prose(mode)}, by {criterion}",
        )
    axes.axhline(sizing.margin, color="black", linewidth=0.8, linestyle="--", label="the margin asked for")
    if sizing.value is not None:
        tried = "" if sizing.limited_by == "margin" else " of those tried"
        label = f"the {sizing._sought}{tried} that gives it, {sizing._rounded(4)}"
        axes.axvline(sizing.value, color="black", linewidth=0.8, label=label)
    unit = _unit(sizing)
    axes.set(xlabel=in_words(sizing.key) + (f" ({unit})" if unit else ""), ylabel="least margin of safety")
    axes.legend()


def _verdict(sizing: Sizing) -> str:
    best = sizing.best
    value = f"{sizing._rounded(5)} {_unit(sizing)}".strip()
    where = f" in {best.case}" if len(sizing.cases) > 1 else ""
    there = f"a margin of {best.margin_of_safety:+.3f}; the mode is {in_prose(best.mode)}{where}"
    there += f", by the {best.criterion} criterion"
    there += f".{unanswered_criteria(sizing.cases)}"
    if sizing.value is None and any(margin_in(each) >= sizing.margin for each in sizing.trials):
        smaller = f"one of {value}" if best.value else "the bond without it"
        return f"No void is allowable, though a larger one seems to be: {smaller} has {there}"
    if sizing.value is None:
        span = f"{sizing.trials[0].value:g} to {sizing.trials[-1].value:g}"
        return f"No {sizing.key} from {span} gives a margin of {sizing.margin:+g}. The best is {value}, with {there}"
    asked = f"a margin of {sizing.margin:+g}"
    if sizing.greatest and sizing.limited_by != "margin":
        why = "the range ends there" if sizing.limited_by == "range" else "just above it there is no result"
        return f"No limit was found: {sizing.key} keeps {asked} up to {value}, and {why}. It has {there}"
    ends = {
        "range": " That is the bottom of the range, so less may do.",
        "no margin": " Just below it there is no result, so it is not the margin that sets it.",
    }
    end = ends.get(sizing.limited_by or "", "")
    return f"The {sizing._sought} {sizing.key} for {asked} is {value}. It has {there}{end}"


@report_of.register
def sizing_report(sizing: Sizing) -> Report:
    rows = [
        [each.value, each.margin_of_safety, each.mode, each.case, each.criterion] for each in sizing.trials
    ]
    caption = (
        "The least margin of all the cases, at each value that was tried, with the mode that governs there."
    )
    blocks: list[Block] = [
        Text(_verdict(sizing), "verdict"),
        *(Text(text, "warning") for text in sizing.caveats),
        *inherited_forces(sizing.cases),
        *length_blocks(sizing.case, sizing.cases),
        *margins_table(sizing.case, sizing.cases, f"Each case there, by {sizing.model}"),
        *(Text(text, "note") for text in sizing.notes),
        *(Text(f"Also: {text}", "aside") for text in sizing.warnings if text not in sizing.caveats),
        Figure("margin", caption, partial(_draw, sizing), (6.4, 3.8)),
        Table(
            [sizing.key, "margin_of_safety", "mode", "case", "criterion"],
            rows,
            name="margin",
            units="as in the case",
        ),
        *([sizing._provenance.table()] if sizing._provenance else []),
    ]
    return Report(
        f"Sizing {sizing.case.title or sizing.case.joint.type}",
        blocks,
        sizing.case,
        sources={sizing.key: "sized"},
        citations=sizing._citations,
        caption=f"At that size, under the loads of {sizing.best.case}.",
    )
