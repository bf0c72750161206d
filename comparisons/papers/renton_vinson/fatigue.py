"""Renton and Vinson's runout rule and fatigue lives, against all their specimens."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure as Canvas

from ....analytic import renton_vinson
from ....reports.blocks import Block, Cell, Figure, Table, Text, percent
from ....reports.looks import line
from ....reports.plots.style import legend_above
from ..percentages import signed
from ..printed_data import numbers, printed_rows
from .design import LAYUPS, RUNOUT_CYCLES, fatigue_share, fatigue_tests
from .joints import specimen

_OVERLAPS = (0.3, 0.6)


def _peak_shear(row: dict[str, str], width: str) -> float:
    overlap, thickness, load = numbers(row, "overlap", "thickness", "mean_load")
    case = specimen(row["layup"], overlap, thickness, load / float(width))
    return abs(renton_vinson(case).shear.peak)


def runout_blocks() -> list[Block]:
    groups = {(row["specimen"], row["layup"]): row for row in printed_rows("renton_vinson_runouts")}
    rows: list[list[Cell]] = [
        [*key, int(row["proportional_limit"]), int(row["peak_shear"]), round(_peak_shear(row, row["width"]))]
        for key, row in groups.items()
    ]
    failures = [
        row
        for row in printed_rows("renton_vinson_fatigue_tests")
        if row["outcome"] == "failure" and 1e6 * float(row["million_cycles"]) < RUNOUT_CYCLES
    ]
    missed: list[list[Cell]] = []
    for row in failures:
        group = groups[row["specimen"].partition("-")[0], row["layup"]]
        if (margin := float(group["proportional_limit"]) / _peak_shear(row, group["width"]) - 1) > 0:
            life = float(row["million_cycles"])
            missed.append([row["specimen"], row["layup"], signed(margin), life, row["site"]])
    in_adhesive = len([row for row in missed if row[4] == "adhesive"])
    return [
        Table(
            ["specimen", "layup", "proportional limit", "peak shear: published", "ours"],
            rows,
            "Tables 5-5 and 5-10: at the mean load of a runout (psi)",
            "runouts",
            units="stresses in {stress}",
        ),
        Table(
            ["specimen", "layup", "margin", "million cycles", "failed in"],
            missed,
            "Specimens that failed though our margin is positive",
            "missed-failures",
        ),
        Text(
            f"The runout rule is no guarantee: of {len(failures)} specimens that failed before runout, {len(missed)} "
            "have a positive margin by our stresses. The report limits the rule to failures of the adhesive, and "
            f"{in_adhesive} of these {'was' if in_adhesive == 1 else 'were'} that; the rest broke in the ply beside "
            "it. Our springs are those of the nearest tests, not the report's own, so part of this is ours.",
            "verdict",
        ),
    ]


def _draw_lives(canvas: Canvas) -> None:
    for overlap, axes in zip(_OVERLAPS, canvas.subplots(1, 2, sharey=True), strict=True):
        for layup, marker, colour in zip(LAYUPS, "os", ("#0072b2", "#d55e00"), strict=True):
            for outcome, face in (("failure", colour), ("runout", "none")):
                cycles, fractions = fatigue_tests(outcome, layup, overlap)
                label = f"{'0°' if layup == '0' else layup}, {outcome}"
                axes.semilogx(
                    cycles, 100 * fractions, marker, color=colour, markerfacecolor=face, label=label
                )
        span = np.percentile(fatigue_tests("failure", overlap=overlap)[0], [0, 100])
        fits = [fatigue_share(each, overlap=overlap) for each in span]
        axes.plot(span, [100 * each.mean for each in fits], color="black", label="fit to the failures")
        axes.plot(span, [100 * each.allowed for each in fits], label="allowed", **line(2))
        axes.set(xlabel="cycles", title=f"{overlap} in overlap", ylim=(0, 55))
    canvas.supylabel("peak load / ultimate load (%)", fontsize=9)
    legend_above(canvas, axes, ncols=3)


def life_blocks() -> list[Block]:
    rows: list[list[Cell]] = []
    for overlap in _OVERLAPS:
        for cycles in (1e5, 1e6, RUNOUT_CYCLES):
            found = fatigue_share(cycles, overlap=overlap)
            fractions = percent(found.mean), percent(found.allowed)
            rows.append([f"{cycles:.0e}", *fractions, "; ".join(found.warnings[1:]), overlap])
    title = "Peak load as a fraction of the ultimate, at a stress ratio of 0.1"
    caption = "Renton and Vinson's fatigue tests. Runouts are shown, but kept out of the fit."
    columns = ["life", "mean", "allowed", "warning", "overlap (in)"]
    return [
        Table(columns, rows, title, "fatigue-life", units="life in cycles; overlap in {length}"),
        Figure("fatigue", caption, _draw_lives, (7.2, 3.6)),
    ]
