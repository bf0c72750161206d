"""Stresses along the overlap."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...joints import Case, Solution
from ...joints.support.arrays import Array
from ...joints.support.profile import SampledProfile, beside
from ..looks import close_up, model_line
from ..zone_looks import broken_at_voids
from .style import literal, stress_label, x_label
from .zones import shade_zones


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
            curve = broken_at_voids(case, x, solution._curves[stress](x))
            axes.plot(*curve, label=literal(solution.model, 30), **style)
    shade_zones(axes, case)
    shade_edge_zones(axes, solutions[0].left_out_of_peaks)
    axes.axhline(0, color="0.7", linewidth=0.6, zorder=0)
    axes.set(xlabel=x_label(case), ylabel=stress_label(case, stress))
    largest = max((float(np.abs(each(x)).max()) for each in solutions[0].stresses.values()), default=0.0)
    if np.abs(axes.dataLim.intervaly).max() < 1e-6 * largest:
        # A stress that symmetry makes zero must not be drawn at the scale of its round-off.
        axes.set_ylim(-largest, largest)
    return axes


def _close_stations(case: Case, ends: Array) -> Array:
    """Evenly between these two x, and on both sides of each junction there."""
    low, high = np.sort(np.clip(ends, -case.half_overlap, case.half_overlap))
    sides = beside(case.bond_line.junctions, case.half_overlap)
    x = np.setdiff1d(np.linspace(low, high, 400), case.bond_line.junctions)
    return np.union1d(x, sides[(low <= sides) & (sides <= high)])


def plot_close_up(solutions: Sequence[Solution], stress: str, axes: Axes, near: float | None = None) -> Axes:
    """A crack's tip, or else the end or junction ``near`` an x: by default, that at which the first solution peaks."""
    case = solutions[0].case
    near = solutions[0]._curves[stress].peak_at if near is None else near
    side, end, start, reach, label = close_up(case, near)
    thickness = case.adhesive.thickness
    reach = min(reach, (case.half_overlap + min(0, side * end)) / thickness)
    start = min(start, reach / 2)
    x = _close_stations(case, end - side * thickness * np.array([start, reach]))

    def away(at: Array) -> Array:
        return side * (end - at) / thickness

    for place, solution in enumerate(solutions):
        if isinstance(profile := solution._curves.get(stress), SampledProfile):
            is_seen = (min(start, 0) - 1e-6 <= away(profile.x)) & (away(profile.x) <= reach)
            _plot_samples(axes, away(profile.x[is_seen]), profile.values[is_seen])
        elif stress in solution._curves:
            at, values = broken_at_voids(case, x, solution._curves[stress](x))
            axes.plot(away(at), values, **model_line(solution.model, place))
    zones = away(np.reshape(solutions[0].left_out_of_peaks, (-1, 2)))
    shade_edge_zones(axes, [zone for zone in zones if min(start, 0) < zone.mean() < reach])
    if not case.bond_line.is_uniform:
        shade_zones(axes, case, away)
        axes.set_xlim(start - 0.05 * reach, 1.05 * reach)
    axes.set_xlabel(label, fontsize=8)
    if side > 0:
        axes.invert_xaxis()
    return axes
