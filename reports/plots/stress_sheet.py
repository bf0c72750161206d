"""One sheet for one or more solutions: the joint, the stresses along it, and the continuum's field at its end."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.figure import Figure as Canvas

from ...fem.results.solution import ContinuumSolution
from ...joints import Solution
from ..zone_looks import legend_of
from .contour import plot_contours
from .curves import plot_close_up, plot_stress
from .sketch import sketch
from .style import literal


def draw_stress_sheet(solutions: Sequence[Solution], canvas: Canvas) -> None:
    """The first solution leads: its stresses are the ones drawn, and its field if it has one."""
    first = solutions[0]
    stresses = list(first._with_resultant)
    heights = [1.5, 2.4 * len(stresses) + 0.4, *([2.3] if isinstance(first, ContinuumSolution) else [])]
    top, middle, *bottom = canvas.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    sketch(first.case, top.subplots()).set_title(literal(first.case.title))
    panels = middle.subplots(len(stresses), 2, width_ratios=[3, 2], squeeze=False)
    for stress, (whole, close) in zip(stresses, panels, strict=True):
        plot_stress(solutions, stress, whole)
        plot_close_up(solutions, stress, close)
    for axes in panels.flat:
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
    lines = {line.get_label(): line for axes in panels[:, 0] for line in axes.get_legend_handles_labels()[0]}
    of_zones = [lines.pop(label) for label in legend_of(first.case)]
    middle.legend(handles=list(lines.values()), loc="outside upper center", ncols=5, handlelength=3.5)
    if of_zones:
        middle.legend(handles=of_zones, loc="outside lower center", ncols=4, columnspacing=1)
    if bottom:
        plot_contours(first, bottom[0])
