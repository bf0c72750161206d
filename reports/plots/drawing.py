"""The joint with each of its dimensions labelled by its key in a case file."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ...joints import Case, case_to_dict
from ...joints.geometry.fillets import filleted_tips
from ...joints.geometry.layout import Point
from ...joints.geometry.terminals import End
from ...joints.inputs.case_files.keys import KINDS
from ...joints.inputs.case_files.tables import leaves
from ...joints.materials.zones import zone_key
from ...joints.support.arrays import Array
from ..zone_looks import zone_numbers
from .cut import LABEL_ROOM
from .sketch import draw_loaded, draw_zone_legend, drawable

_INK = "#0b5394"
_TEXT: dict[str, Any] = {"color": _INK, "fontsize": 8, "ha": "center"}
_SMALL: dict[str, Any] = {"fontsize": 6.5}
_ZONES_LISTED = 4
_LINE: dict[str, Any] = {"color": _INK, "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}


class _Callout(NamedTuple):
    """A leader from the label of some ``keys`` to the middle of a dimension, which may be a point."""

    keys: tuple[str, ...]
    start: Point
    end: Point

    @property
    def middle(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2


def _at(point: Point, *keys: str) -> _Callout:
    return _Callout(keys, point, point)


def _thicknesses(case: Case) -> Iterator[_Callout]:
    """Each in its arm, if it has one."""
    layout = case.layout
    arm = case.half_overlap + 0.6 * case.joint.free_length
    is_halved = layout.mirrored or case.joint.has_gap
    places = {"upper": (0.6 if is_halved else -0.35) * case.half_overlap, "lower": 0.2 * case.half_overlap}
    # A general joint's arms hold its arrows.
    if case.joint.free_length and not case.load.ends:
        places |= {each.part: each.side * arm for each in case.loading.arms}
    for name, x in places.items():
        low, high = layout.span(name, x)
        if name == "lower" and case.joint.bond_lines == 2:
            low = 2 * low - high
        yield _Callout((f"{name}.thickness",), (x, low), (x, high))
    (first, *_), level = layout.bond_path
    x = first + 0.15 * case.joint.overlap
    if not case.bond_line.is_bonded(x):
        x = layout.segments[0].left / 2 + layout.segments[0].right / 2
    yield _at((x, float(np.interp(x, layout.bond_path[0], level))), "adhesive.thickness")


def _of_the_bond(case: Case) -> Iterator[_Callout]:
    half = case.half_overlap
    bond = case.layout.half_bond
    for crack in case.layout.cracks:
        yield _at(((crack.mouth + crack.tip) / 2, crack.y), "crack.length")
    if fillet := case.adhesive.fillet:
        tip = filleted_tips(case.joint)[-1]
        middle = tip.side * (half + fillet.length / 4), tip.up * (fillet.height / 4 - bond)
        yield _at(middle, "adhesive.fillet.height", "adhesive.fillet.length")
    for name, part in case.adherends.items():
        if part.taper:
            x = half * (1 if case.joint.ends[name][1] is End.TIP else -1)
            y = float(case.layout.span(name, x).mean())
            yield _at((x, y), f"{name}.taper.length", f"{name}.taper.tip_thickness")


def _draw_zones(axes: Axes, case: Case, box: Array) -> None:
    """Under the joint, a bracket with its number for each zone; and the keys of as many as there is room for."""
    (left, right), (bottom, top) = box
    level = bottom - 0.12 * (top - bottom)
    for piece in case.bond_line.pieces:
        if piece.zone is not None:
            axes.plot([piece.left, piece.right], [level] * 2, "|-", color=_INK, lw=0.6, ms=3, mew=0.6)
    for x, number in zone_numbers(case, (right - left) / 55).items():
        axes.annotate(
            str(number), (x, level), (0, -2), textcoords="offset points", va="top", **_TEXT | _SMALL
        )
    zones = case.adhesive.zones or ()
    lines = []
    for index, zone in enumerate(zones[:_ZONES_LISTED]):
        at = f'"{zone.at}"' if isinstance(zone.at, str) else f"{zone.at:.4g}"
        grading = f", grading = {zone.grading:.4g}" if zone.grading else ""
        void = ', material = "void"' if zone.is_void else ""
        lines.append(f"{zone_key(index)}: at = {at}, length = {zone.length:.4g}{grading}{void}")
    if len(zones) > _ZONES_LISTED:
        lines[-1] = f"and {len(zones) - _ZONES_LISTED + 1} more, which the inputs list"
    if lines:
        axes.annotate(
            "\n".join(lines), (0.5, 0), (0, -16), "axes fraction", "offset points", va="top", **_TEXT
        )
    draw_zone_legend(case, axes)


def _of_the_kind(case: Case) -> Iterator[_Callout]:
    half = case.half_overlap
    layout = case.layout
    if hasattr(case.joint, "web_thickness"):
        top = float(layout.span("upper", 0)[1])
        yield _at((-case.web_thickness / 2, 1.2 * top), "joint.web_thickness")
    if case.joint.has_gap:
        yield _at((-half - case.gap / 2, float(layout.span("lower", -half).mean())), "joint.gap")
    if hasattr(case.joint, "steps"):
        last = layout.segments[-1]
        yield _at((last.left, last.y), "joint.steps")
    if rebate := getattr(case.joint, "rebate", None):
        yield _at((rebate.length - half, -rebate.depth / 2), "joint.rebate.length", "joint.rebate.depth")
    if getattr(case.joint, "reinforcement", None):
        top = float(layout.span("upper", -half)[1])
        yield _at((-half, top), "joint.reinforcement.length", "joint.reinforcement.thickness")
    if unbonded := getattr(case.joint, "unbonded", None):
        yield _at((unbonded / 2 - half, float(layout.span("lower", -half)[1])), "joint.unbonded")


def _labels(case: Case) -> dict[str, str]:
    defaults = {"joint.gap": case.gap, "joint.web_thickness": case.web_thickness}
    values = dict(leaves(case_to_dict(case))) | defaults
    labels = {key: f"{key} = {value:.4g}" for key, value in values.items() if isinstance(value, int | float)}
    return {"joint.steps": "joint.steps"} | labels


def _draw_lengths(axes: Axes, case: Case, labels: dict[str, str], box: Array) -> None:
    (left, right), (bottom, top) = box
    height = top - bottom
    half = case.half_overlap
    level = bottom - 0.45 * height
    arm = (half, right) if right > half else (left, -half)
    lengths = {"joint.overlap": (-half, half), "joint.free_length": arm}
    for key, (start, end) in lengths.items():
        if key in labels and end > start:
            axes.annotate("", (start, level), (end, level), arrowprops=_LINE | {"arrowstyle": "<->"})
            below = np.array([level, bottom]) - 0.08 * height
            axes.vlines([start, end], *below, color=_INK, linewidth=0.4)
            text = labels[key].replace(" = ", "\n= ")
            axes.text((start + end) / 2, level - 0.1 * height, text, va="top", **_TEXT)


def _draw_callouts(axes: Axes, shown: Case, labels: dict[str, str], box: Array) -> None:
    """The labels stand in one row, in the order of their dimensions, so that no two leaders cross."""
    (left, right), (_, top) = box
    span, height = np.ptp(box, axis=1)
    callouts = [*_thicknesses(shown), *_of_the_bond(shown), *_of_the_kind(shown)]
    callouts.sort(key=lambda each: each.middle)
    beyond = (LABEL_ROOM if shown.load.ends else 0.1) * span
    slots = np.linspace(left - beyond, right + beyond, 2 * len(callouts) + 1)[1::2]
    # Where they would touch, every other one is raised.
    levels = top + height * np.array([0.6, 1.2] if len(callouts) > 4 else [0.9])
    for x, level, each in zip(slots, cycle(levels), callouts):
        text = "\n".join(labels[key] for key in each.keys)
        leader = _LINE | {"arrowstyle": "-", "relpos": (0.5, 0)}
        axes.annotate(text, each.middle, (x, level), arrowprops=leader, va="bottom", **_TEXT)
        if each.start == each.end:
            axes.plot(*each.start, "o", color=_INK, ms=3, mec="white", mew=0.4)
        else:
            arrows = _LINE | {"arrowstyle": "<->", "mutation_scale": 6}
            axes.annotate("", each.start, each.end, arrowprops=arrows)


def draw_dimensions(case: Case, axes: Axes) -> Axes:
    shown = drawable(case)
    box = draw_loaded(case, shown.layout, axes)
    labels = _labels(case)
    _draw_lengths(axes, case, labels, box)
    _draw_callouts(axes, shown, labels, box)
    _draw_zones(axes, case, box)

    (left, right), (bottom, top) = box
    span, height = np.ptp(box, axis=1)
    units = case.unit_system
    notes = [f'joint.type = "{case.joint.type}"']
    notes += [f'joint.supports = "{case.joint.held_by}"'] if hasattr(case.joint, "supports") else []
    notes += [
        f"load.{name} = {value:.4g} {units.unit(KINDS[name])}"
        for name, value in case.load.given.items()
        if name in KINDS
    ]
    axes.set_title(f"{';  '.join(notes)}\nLengths in {units.length}; not to scale", fontsize=8, color="0.25")
    margin = (LABEL_ROOM if case.load.ends else 0.12) * span
    axes.set(xlim=(left - margin, right + margin), ylim=(bottom - 1.2 * height, top + 1.8 * height))
    axes.set_axis_off()
    return axes
