"""From plate theory to the continuum, level by level: which freedom buys what."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...analytic import delale, layerwise
from ...analytic.theories.delale.model import characteristic_roots
from ...analytic.theories.layerwise.model import at_level
from ...fem import fem
from ...joints import BondlineError, Case, ConvergenceError, NotCoveredError, Options, Solution
from ...joints.limits import without_ply_checks
from ...reports.blocks import Block, Cell, Figure, Table, Text, percent
from ...reports.report import Report
from ..registry import citations_of, theories
from ..scoring.scores import STRESSES, Score, score
from ..scoring.second_opinion import largest_gap

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_FREEDOMS = (
    "linear in each layer",
    "cubic in each layer",
    "a thin layer at each bond face",
    "two such layers",
    "three",
    "four",
)


def _reference(case: Case) -> Solution:
    try:
        return fem(case, Options(tol=1e-4))
    except ConvergenceError:
        return fem(case)


def _peak_errors(scored: Score, resolution: float) -> list[Cell]:
    return [percent(each.peak, resolution, True) if each else None for each in map(scored.errors, STRESSES)]


def _worse_peak(scored: Score) -> float:
    """Of the stresses that the theory has."""
    return max(abs(each.peak) for each in map(scored.errors, STRESSES) if each)


def _draw_errors(
    levels: Sequence[Score], gaps: Sequence[float], others: Sequence[Score], floor: float, axes: Axes
) -> None:
    from ...reports.looks import REFERENCE, model_line
    from ...reports.plots.style import literal

    numbers = np.arange(1, len(levels) + 1)
    axes.axhspan(100 * floor / 4, 100 * floor, color="0.92", label="fem's own estimate")
    worst = [100 * max(each.worst, floor / 3) for each in levels]
    axes.semilogy(numbers, worst, marker="o", label="the worse peak", **REFERENCE)
    axes.semilogy(numbers, 100 * np.maximum(gaps, floor / 3), "s:", color="0.4", label="worst anywhere")
    for place, each in enumerate(others):
        axes.axhline(100 * _worse_peak(each), label=literal(each.model, 24), **model_line(each.model, place))
    axes.set_xticks(
        numbers,
        [f"{n}\n{each.solution.details['unknowns']}" for n, each in zip(numbers, levels, strict=True)],
    )
    axes.set(
        xlabel="level, and its unknowns", ylabel="error (% of peak)", title="Error against the continuum"
    )


def _draw_lengths(lengths: Mapping[str, Sequence[float]], unit: str, axes: Axes) -> None:
    from ...reports.plots.style import plain_log_ticks

    for place, (name, values) in enumerate(lengths.items()):
        marker, colour = ("D", "#0072b2") if name == "delale" else ("o", "black")
        axes.semilogy([place] * len(values), values, marker, color=colour, markerfacecolor="none")
    plain_log_ticks(axes.yaxis)
    axes.set_xticks(range(len(lengths)), list(lengths))
    axes.set(xlabel="level", ylabel=f"decay length ({unit})", title="The slowest modes")


def _verdict(levels: Sequence[Score], others: Sequence[Score]) -> str:
    """The ``others`` run from best to worst."""
    good = [each.model for each in levels if each.worst < 0.01]
    text = f"Both peaks are within 1% from {good[0]} on." if good else "No level has both peaks within 1%."
    if best := next((each for each in others if each.shear and each.peel), None):
        text += (
            f" The closest classical theory, {best.model}, is {percent(best.worst)} off in its worse peak."
        )
    return text


def hierarchy_study(case: Case) -> Report:
    layerwise.require_covered(case)
    if case.adhesive.fillet:
        raise NotCoveredError("layerwise converges to the peaks of a square end, so it covers no fillet")
    plain = without_ply_checks(case)
    reference = _reference(plain)
    levels = list[Score]()
    others = list[Score]()
    for number in range(1, len(_FREEDOMS) + 1):
        with contextlib.suppress(ConvergenceError) if levels else contextlib.nullcontext():
            levels.append(score(at_level(str(number))(plain), reference))
    for model in theories():
        with contextlib.suppress(BondlineError):
            others.append(score(model(plain), reference))
    others.sort(key=lambda each: each.worst)
    floor = reference.error_estimate or 0.0
    gaps = [largest_gap(each.solution, reference) for each in levels]

    has_roots = case.bond_line.is_uniform and not delale.declines(case)
    lengths = {"delale": (1 / characteristic_roots(case).real).tolist()} if has_roots else {}
    lengths |= {str(i): each.solution.details["decay_lengths"] for i, each in enumerate(levels, start=1)}
    rows: list[list[Cell]] = [[each.model, "", None, *_peak_errors(each, floor), None] for each in others]
    for each, freedom, gap in zip(levels, _FREEDOMS, gaps, strict=False):
        unknowns = each.solution.details["unknowns"]
        rows.append([each.model, freedom, unknowns, *_peak_errors(each, floor), percent(gap, floor)])
    unit = case.unit_system.length

    def draw(canvas: Canvas) -> None:
        left, right = canvas.subplots(1, 2, width_ratios=[3, 2])
        _draw_errors(levels, gaps, others[:4], floor, left)
        _draw_lengths(lengths, unit, right)
        canvas.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=4, handlelength=3)

    blocks: list[Block] = [
        Text(_verdict(levels, others), "verdict"),
        Table(
            ["model", "through the thickness", "unknowns", "peak shear", "peak peel", "worst anywhere"],
            rows,
            "Error against the continuum",
            "ladder",
        ),
        Table(
            ["rung", "slowest", "second", "third", "fourth"],
            [[name, *values, *[None] * (4 - len(values))] for name, values in lengths.items()],
            f"Decay lengths of the overlap's modes ({unit}); a complex pair counts once",
            "decay-lengths",
            units="lengths in {length}",
        ),
        Figure(
            "ladder",
            "Left: each level's error, with the worse peak of the best theories as horizontal lines. Right: the length "
            "over which each of the overlap's slowest modes falls by e. A plate theory has only a few.",
            draw,
            (7.4, 4.0),
        ),
    ]
    if case.rotates:
        blocks.append(
            Text("The error levels off because layerwise's account of rotation is approximate.", "note")
        )
    data = {"model": "layerwise", "units": case.units, "levels": [each.to_dict() for each in levels]}
    title = f"The layerwise hierarchy: {case.title or case.joint.type}"
    return Report(title, blocks, case, citations=citations_of(["layerwise", "fem"]), data=data)
