"""Chapter III of Renton and Vinson's report: one parameter at a time, and against Goland-Reissner."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure as Canvas

from ....analytic import goland_reissner, renton_vinson
from ....joints import Solution
from ....joints.support.profile import stations
from ....reports.blocks import Block, Cell, Check, Figure, Heading, Table
from ....reports.looks import REFERENCE, line
from ....reports.plots.curves import plot_stress
from ....reports.plots.style import legend_above, stress_label
from ...scoring.scores import STRESSES
from ..percentages import change
from .joints import Baseline

# The report's figures for each parameter, its unit, and the values taken.
_STUDIES: dict[str, tuple[str, str, tuple[float, ...]]] = {
    "load": ("3-2, 3-3", "lbf/in", (100, 500, 1000, 2000)),
    "shear_modulus": ("3-4", "psi/in", (1e6, 4.5e6, 2e7, 1e8)),
    "tension_modulus": ("3-5", "psi/in", (1e6, 7e6, 2e7, 1e8)),
    "thickness": ("3-6, 3-7", "in", (0.032, 0.063, 0.125, 0.25)),
    "ply_angle": ("3-9, 3-10", "deg", (0, 15, 30, 45)),
    "overlap": ("3-11, 3-12", "in", (0.31, 0.6, 1.0, 2.0)),
    "Q11": ("3-13, 3-14", "psi", (2e6, 6.8e6, 1.5e7, 3e7)),
    "Q55": ("3-15, 3-16", "psi", (2e5, 5e5, 1e6, 3e6)),
}
# The trends that the chapter's text states: whether each peak rises (1) or falls (-1) with the parameter.
_TRENDS = {
    "load": (1, 1),
    "shear_modulus": (1, 0),
    "tension_modulus": (0, 1),
    "thickness": (-1, -1),
    "ply_angle": (1, 1),
    "overlap": (-1, -1),
    "Q11": (-1, -1),
}
_AGAINST_GOLAND_REISSNER: dict[str, dict[str, Any]] = {
    "baseline": {},
    "ply angle 45°": {"ply_angle": 45},
    "thickness 0.25 in": {"thickness": 0.25},
    "adhesive 20 times stiffer": {"shear_modulus": 9e7, "tension_modulus": 1.4e8},
    "load 100 lbf/in": {"load": 100},
    "Q11 = 3e7 psi": {"Q11": 3e7},
}


def _draw_study(name: str, solutions: dict[float, Solution], canvas: Canvas) -> None:
    for stress, axes in zip(STRESSES, canvas.subplots(1, 2), strict=True):
        for index, (value, solution) in enumerate(solutions.items()):
            half = solution.case.half_overlap
            x = stations(half, 40)
            style = REFERENCE if value == getattr(Baseline(), name) else line(index)
            axes.plot(x / half, solution.stresses[stress](x), label=f"{value:g}", **style)
        axes.set(xlabel="$x$ / half overlap", ylabel=stress_label(solution.case, stress))
    title = f"{name.replace('_', ' ')} ({_STUDIES[name][1]}); solid: the baseline"
    legend_above(canvas, axes, ncols=4, title=title)


def parameter_blocks() -> tuple[list[Block], Check]:
    figures: list[Block] = []
    rows: list[list[Cell]] = []
    broken = []
    for name, (numbers, unit, values) in _STUDIES.items():
        solutions = {value: renton_vinson(replace(Baseline(), **{name: value}).case()) for value in values}
        rows += [
            [f"{name} ({unit})", float(v), each.peak_shear, each.peak_peel] for v, each in solutions.items()
        ]
        caption = f"The effect of {name.replace('_', ' ')} (the report's Figures {numbers}), regenerated."
        figures.append(
            Figure(f"study-{name.replace('_', '-')}", caption, partial(_draw_study, name, solutions), (7, 3))
        )
        for stress, trend in zip(STRESSES, _TRENDS.get(name, ()), strict=False):
            peaks = np.abs([each.stresses[stress].peak for each in solutions.values()])
            if (np.sign(np.round(np.diff(peaks) / peaks[0], 7)) != trend).any():
                broken.append(f"{stress} against {name}")
    table = Table(
        ["parameter", "value", "peak shear", "peak peel"],
        rows,
        "BOND3's peaks (psi)",
        "parameter-study",
        units="each value in the unit of its parameter; peaks in {stress}",
    )
    text = "Chapter III's stated trends hold for load, both moduli, thickness, ply angle, overlap and Q11"
    check = Check(text + (f", except: {', '.join(broken)}." if broken else "."), not broken)
    return [Heading("Chapter III: one parameter at a time"), table, *figures], check


def goland_reissner_blocks() -> list[Block]:
    cases = {name: replace(Baseline(), **values).case() for name, values in _AGAINST_GOLAND_REISSNER.items()}
    pairs = {name: (renton_vinson(case), goland_reissner(case)) for name, case in cases.items()}
    rows: list[list[Cell]] = []
    for name, pair in pairs.items():
        for stress in STRESSES:
            ours, classic = (each.stresses[stress].peak for each in pair)
            rows.append([name, stress, ours, classic, change(classic, ours)])

    def draw(canvas: Canvas) -> None:
        for (name, pair), panels in zip(pairs.items(), canvas.subplots(len(pairs), 2), strict=True):
            for stress, axes in zip(STRESSES, panels, strict=True):
                plot_stress(pair, stress, axes).set_title(name)
        legend_above(canvas, axes, ncols=2, handlelength=3.5)

    caption = "The comparisons of the report's Figures 3-23 to 3-34, regenerated."
    return [
        Heading("Against Goland-Reissner"),
        Table(
            ["case", "stress", "BOND3", "Goland-Reissner", "difference"],
            rows,
            "Peaks (psi)",
            "goland-reissner",
            units="peaks in {stress}",
        ),
        Figure("goland-reissner", caption, draw, (7, 10)),
    ]
