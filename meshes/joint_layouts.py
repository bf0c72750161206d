"""Each kind of joint as blocks and named faces."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..joints import Case
from ..joints.arrays import Array
from .layout import Block, Face, Layout


def layout_of(case: Case) -> Layout:
    layout = _LAYOUTS[case.joint.type](_Stack(case))
    return _tapered(case, layout) if case.is_tapered else layout


class _Stack:
    """The heights of a case's layers, and blocks and faces cut from them.

    Where two bond lines share ``lower``, only its top half is modelled.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        self.end, self.tip = case.half_overlap, case.half_overlap + case.joint.free_length
        self.bond, self.depth = case.adhesive.thickness / 2, case.lower.thickness / case.joint.bond_lines
        self.top, self.bottom = self.bond + case.upper.thickness, -self.bond - self.depth

    def upper(self, left: float, right: float) -> list[Block]:
        return [
            Block("upper", left, right, self.bond + ply.near, self.bond + ply.far, i)
            for i, ply in enumerate(self.case.upper.plies)
        ]

    def lower(self, left: float, right: float) -> list[Block]:
        return [
            Block("lower", left, right, -self.bond - min(ply.far, self.depth), -self.bond - ply.near, i)
            for i, ply in enumerate(self.case.lower.plies)
            if ply.near < self.depth
        ]

    def adhesive(self, left: float, right: float) -> Block:
        return Block("adhesive", left, right, -self.bond, self.bond)

    def corners(self, *ends: float) -> tuple[tuple[float, float], ...]:
        return tuple((x, y) for x in ends for y in (-self.bond, self.bond))

    @property
    def right_end(self) -> Face:
        return Face((self.tip, self.bottom), (self.tip, -self.bond))


def _stiffened_plate(stack: _Stack) -> Layout:
    return Layout(
        (*stack.upper(0, stack.end), stack.adhesive(0, stack.end), *stack.lower(0, stack.tip)),
        {"symmetry": Face((0, stack.bottom), (0, stack.top)), "right_end": stack.right_end},
        stack.corners(stack.end),
        mirrored=True,
    )


def _tension_tee(stack: _Stack) -> Layout:
    plate, web = _stiffened_plate(stack), stack.case.web_thickness / 2
    faces = {**plate.faces, "web": Face((0, stack.top), (web, stack.top))}
    return replace(plate, faces=faces, foci=((web, stack.case.upper.thickness / 4),))


def _lapped(stack: _Stack, left: float, left_face: str) -> Layout:
    end = stack.end
    faces = {left_face: Face((left, stack.bond), (left, stack.top)), "right_end": stack.right_end}
    if stack.case.joint.bond_lines == 2:
        faces["middle"] = Face((-end, stack.bottom), (stack.tip, stack.bottom))
    blocks = (*stack.upper(left, end), stack.adhesive(-end, end), *stack.lower(-end, stack.tip))
    return Layout(blocks, faces, stack.corners(-end, end))


def _lap(stack: _Stack) -> Layout:
    return _lapped(stack, -stack.tip, "left_end")


def _strap(stack: _Stack) -> Layout:
    return _lapped(stack, -stack.end - stack.case.gap / 2, "symmetry")


_LAYOUTS: dict[str, Callable[[_Stack], Layout]] = {
    "stiffened-plate": _stiffened_plate,
    "single-lap": _lap,
    "double-lap": _lap,
    "single-strap": _strap,
    "double-strap": _strap,
    "tension-tee": _tension_tee,
}


def _tapered(case: Case, layout: Layout) -> Layout:
    """Plies thin in proportion. A thicker adhesive takes its room from the tapered part's bonded face."""
    bond, end = layout.half_bond, case.half_overlap
    tapers = [
        (side, part, part.taper.length)
        for side, part in ((1, case.upper), (-1, case.lower))
        if part.taper is not None
    ]

    def shape(points: Array) -> Array:
        x, y = points
        moved = y.copy()
        for side, part, length in tapers:
            (tip, adhesive), along = part.tip(case.adhesive), np.clip(1 + (side * x - end) / length, 0, 1)
            lift = (adhesive.thickness - 2 * bond) * np.clip((side * y + bond) / (2 * bond), 0, 1)
            thinning = (tip.thickness / part.thickness - 1) * np.maximum(side * y - bond, 0)
            moved += side * along * (lift + thinning)
        return np.array([x, moved])

    # A root that all but meets another line is moved onto it, which spares the mesh a sliver.
    foci = list(layout.foci)
    for side, part, length in tapers:
        if np.abs(replace(layout, foci=tuple(foci)).breaks(0) - side * (end - length)).min() > 1e-6 * length:
            # A thickening adhesive puts a kink in its own face, half its thickness from the mid-plane.
            thickens = part.tip(case.adhesive)[1].thickness > 2 * bond
            foci.append((side * (end - length), min(part.thickness / 2, bond if thickens else np.inf)))
    squash = min(part.tip(case.adhesive)[0].thickness / part.thickness for _, part, _ in tapers)
    return replace(layout, foci=tuple(foci), shape=shape, squash=squash)
