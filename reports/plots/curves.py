"""Stresses along the overlap."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...joints import Solution
from ...joints.support.arrays import Array
from ...joints.support.profile import SampledProfile
from ..looks import close_up, model_line
from .style import literal, stress_label, x_label


def _plot_samples(axes: Axes, x: Array, values: Array, **style: Any) -> None:
    every = 1 + len(x) // 150
    axes.plot(x, values, "o", markerfacecolor="none", color="#882255", markevery=every, **style)


def shade_edge_zones(axes: Axes, zones: Iterable[Sequence[float]]) -> None:
    for place, (edge, inner) in enumerate(zones):
        axes.axvspan(edge, inner, color="0.85", zorder=0, label=None if place else "not resolved")


def plot_stress(solutions: Sequence[Solution], stress: str, axes: Axes) -> Axes:
    case = solutions[0].case
    x = case.stations(60)
    for place, solution in enumerate(solutions):
        if isinstance(profile := solution._curves.get(stress), SampledProfile):
            _plot_samples(axes, profile.x, profile.values, label=literal(solution.model, 30))
        elif stress in solution._curves:
            style = model_line(solution.model, place)
            axes.plot(x, solution._curves[stress](x), label=literal(solution.model, 30), **style)
    shade_edge_zones(axes, solutions[0].left_out_of_peaks)
    axes.axhline(0, color="0.7", linewidth=0.6, zorder=0)
    axes.set(xlabel=x_label(case), ylabel=stress_label(case, stress))
    largest = max((float(np.abs(each(x)).max()) for each in solutions[0].stresses.values()), default=0.0)
    if np.abs(axes.dataLim.intervaly).max() < 1e-6 * largest:
        # A stress that symmetry makes zero must not be drawn at the scale of its round-off.
        axes.set_ylim(-largest, largest)
    return axes


def plot_close_up(solutions: Sequence[Solution], stress: str, axes: Axes, near: float | None = None) -> Axes:
    """A crack's tip, or else the end ``near`` an x: by default, that at which the first solution peaks."""
    case = solutions[0].case
    near = solutions[0]._curves[stress].peak_at if near is None else near
    side, end, start, reach, label = close_up(case, near)
    thickness = case.adhesive.thickness
    reach = min(reach, (case.half_overlap + min(0, side * end)) / thickness)
    distance = np.linspace(min(start, reach / 2), reach, 400)
    for place, solution in enumerate(solutions):
        if isinstance(profile := solution._curves.get(stress), SampledProfile):
            away = (case.half_overlap - side * profile.x) / thickness
            is_seen = away <= distance[-1]
            _plot_samples(axes, away[is_seen], profile.values[is_seen])
        elif stress in solution._curves:
            values = solution._curves[stress](end - side * distance * thickness)
            axes.plot(distance, values, **model_line(solution.model, place))
    zones = side * (end - np.reshape(solutions[0].left_out_of_peaks, (-1, 2))) / thickness
    shade_edge_zones(axes, [zone for zone in zones if 0 < zone.mean() < reach])
    axes.set_xlabel(label, fontsize=8)
    if side > 0:
        axes.invert_xaxis()
    return axes
