"""The sentence, table and waterfall chart of an explanation."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING

import numpy as np

from ...reports.blocks import Block, Cell, Figure, Table, Text, percent
from ...reports.report import Report, report_of
from ..registry import citations_of
from ..scoring.scores import STRESSES
from .explanation import PLANE_STRAIN, REMAINDER, Explanation

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas


def _resolution(explanation: Explanation, name: str = PLANE_STRAIN) -> float:
    """The error estimate that bears on a step. That of fem-3d bears only on plane strain, and on the whole."""
    solutions = [step.solution for step in explanation.steps]
    return max(
        each.error_estimate or 0 for each in solutions if name == PLANE_STRAIN or each._in_the_plane is each
    )


def _sentence(explanation: Explanation, stress: str) -> str:
    if stress not in explanation.steps[-1].solution.stresses:
        return f"{explanation.model} has no {stress} at all, because its adherends do not bend."
    changes = explanation.changes(stress)
    cause = explanation.main_cause(stress)
    total = sum(changes.values())
    against = max(changes, key=lambda name: 0.0 if name == cause else abs(changes[name]))
    if abs(total) < _resolution(explanation):
        return f"{explanation.model}'s peak {stress} is within the reference's own error."

    def named(name: str) -> str:
        shown = f"the remainder, which is {explanation.remainder}" if name == REMAINDER else f"'{name}'"
        return f"{shown} ({percent(changes[name], signed=True)})"

    verdict = f"{percent(abs(total))} {'high' if total > 0 else 'low'}"
    text = f"{explanation.model}'s peak {stress} is {verdict}. The main cause is {named(cause)}"
    if changes[against] * total < 0 and abs(changes[against]) > abs(changes[cause]) / 3:
        text += f", offset by {named(against)}"
    return text + "."


def plot_waterfall(explanation: Explanation, stress: str, axes: Axes) -> Axes:
    """Draw on ``axes`` what each step of an ``explanation`` does to the peak of ``stress``, "shear" or "peel".

    Bars that raise the peak are solid, those that lower it hatched.
    """
    sizes = np.array([step.size(stress) for step in explanation.steps])
    changes = explanation.changes(stress)
    last = len(sizes)
    axes.barh([0, last], sizes[[0, -1]], color="0.3", height=0.65)
    for row, size in ((0, sizes[0]), (last, sizes[-1])):
        axes.annotate(f"{size:.4g}", (size, row), (3, 0), textcoords="offset points", va="center", fontsize=8)
    for row, (name, change) in enumerate(changes.items(), start=1):
        before, after = sizes[row - 1 : row + 1]
        colour = "#d55e00" if change > 0 else "#9ccbe8"
        if name == REMAINDER:
            colour = "0.75"
        hatch = "////" if change < 0 else None
        axes.barh(
            row, after - before, 0.65, before, color=colour, edgecolor="0.2", linewidth=0.5, hatch=hatch
        )
        label = percent(change, _resolution(explanation, name), signed=True)
        axes.annotate(
            label, (max(before, after), row), (3, 0), textcoords="offset points", va="center", fontsize=8
        )
    axes.vlines(sizes, np.arange(last) + 0.3, np.arange(last) + 0.7, color="0.4", linewidth=0.6)
    axes.set_yticks(range(last + 1), ["continuum", *changes, explanation.model])
    unit = explanation.case.unit_system.stress
    axes.set(
        xlabel=f"size of the peak {stress} ({unit})", xlim=(0, 1.4 * sizes.max()), ylim=(last + 0.6, -0.6)
    )
    return axes


@report_of.register
def explanation_report(explanation: Explanation) -> Report:
    case = explanation.case
    resolution = _resolution(explanation)
    changes = {stress: explanation.changes(stress) for stress in STRESSES}
    rows: list[list[Cell]] = []
    for step in explanation.steps:
        shear, peel = (
            percent(changes[stress].get(step.name), _resolution(explanation, step.name), True)
            for stress in STRESSES
        )
        name = f"{REMAINDER}, to {explanation.model}" if step.name == REMAINDER else step.name
        rows.append([name, step.solution.peak_shear, shear, step.solution.peak_peel, peel])

    def draw(canvas: Canvas) -> None:
        for stress, axes in zip(STRESSES, canvas.subplots(1, 2, sharey=True), strict=True):
            plot_waterfall(explanation, stress, axes)
        canvas.supxlabel(textwrap.fill(f"The remainder is {explanation.remainder}.", 125), fontsize=7.5)

    notes = [
        "The contributions depend on the order in which the assumptions are imposed. Each is a change in the size of "
        "the peak, over the continuum's.",
        f"The remainder lies between the last solve and the closed form. It is {explanation.remainder}.",
        f"Every step is a finite-element solve, within {100 * resolution:.2g}% of peak by its own estimate.",
    ]
    if explanation.idle:
        notes.append(f"Already true of this case, so not solved: {'; '.join(explanation.idle)}.")
    if case.width:
        notes.append(f"The continuum is fem-3d's, {case.width:g} {case.unit_system.length} wide.")
    if "no out-of-plane warping" not in explanation.idle:
        notes.append("Plane strain starts with warping free, as in `compare --warping`.")
    blocks: list[Block] = [
        *(Text(_sentence(explanation, stress), "verdict") for stress in STRESSES),
        Table(
            ["after imposing", "peak shear", "change", "peak peel", "change"],
            rows,
            f"From the continuum to {explanation.model} ({case.unit_system.stress})",
            "steps",
            units="peaks in {stress}",
        ),
        *(Text(note, "note") for note in notes),
        *(Text(text, "warning") for text in explanation.steps[-1].solution.warnings),
        Figure("waterfall", "What each assumption does to the peaks.", draw, (7.6, 1.5 + 0.33 * len(rows))),
    ]
    return Report(
        f"{case.title or case.joint.type}: why {explanation.model} differs",
        blocks,
        case,
        citations=citations_of(step.solution for step in explanation.steps),
    )
