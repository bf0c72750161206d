"""Arrows for forces and moments."""

from __future__ import annotations

import math
from typing import Any

from matplotlib.axes import Axes

from ...joints import RunningLoads
from ...joints.geometry.layout import Point

_ARROW: dict[str, Any] = {"arrowstyle": "-|>", "color": "black", "linewidth": 1, "shrinkA": 0, "shrinkB": 0}


def draw_arrow(axes: Axes, tail: Point, head: Point, is_reversed: bool = False, **style: Any) -> None:
    if is_reversed:
        tail, head = head, tail
    axes.annotate("", head, tail, arrowprops=_ARROW | style)


def draw_moment(axes: Axes, top: Point, bottom: Point, moment: float, outward: float, **style: Any) -> None:
    """On a face that looks ``outward`` along x. A positive one pulls the top outward."""
    bend = f"arc3,rad={-math.copysign(0.6, moment * outward)}"
    draw_arrow(axes, top, bottom, moment < 0, connectionstyle=bend, **style)


def draw_shear_flow(axes: Axes, at: Point, flow: float, outward: float) -> None:
    """The width axis points into the page."""
    symbol = r"$\odot$" if flow * outward < 0 else r"$\otimes$"
    axes.text(*at, symbol, ha="center", va="center", fontsize=13)


def draw_section_loads(axes: Axes, loads: RunningLoads, centre: Point, room: Point) -> None:
    """Side by side, in the ``room`` beyond a section: a length outward along x, with its sign, and a height."""
    outward, height = room

    def at(out: float, up: float = 0.0) -> Point:
        return centre[0] + out * outward, centre[1] + up * height

    if loads.shear:
        draw_arrow(axes, at(0.08, -0.38), at(0.08, 0.38), loads.shear * outward < 0, mutation_scale=8)
    if loads.moment:
        draw_moment(axes, at(0.22, 0.4), at(0.22, -0.4), loads.moment, outward, mutation_scale=8)
    if loads.axial:
        draw_arrow(axes, at(0.42), at(0.75), loads.axial < 0)
    if loads.in_plane_shear:
        draw_shear_flow(axes, at(0.87), loads.in_plane_shear, outward)
