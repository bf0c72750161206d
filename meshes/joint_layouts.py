"""Each kind of joint as blocks and named faces."""

from __future__ import annotations

from collections.abc import Callable

from ..joints import Case
from .layout import Block, Face, Layout


def layout_of(case: Case) -> Layout:
    return _LAYOUTS[case.joint.type](_Stack(case))


class _Stack:
    """The heights of a case's layers, and blocks and faces cut from them."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.end, self.tip = case.half_overlap, case.half_overlap + case.joint.free_length
        self.bond = case.adhesive.thickness / 2
        self.top, self.bottom = self.bond + case.upper.thickness, -self.bond - case.lower.thickness

    def upper(self, left: float, right: float) -> list[Block]:
        return [
            Block("upper", left, right, self.bond + ply.near, self.bond + ply.far, i)
            for i, ply in enumerate(self.case.upper.plies)
        ]

    def lower(self, left: float, right: float) -> list[Block]:
        return [
            Block("lower", left, right, -self.bond - ply.far, -self.bond - ply.near, i)
            for i, ply in enumerate(self.case.lower.plies)
        ]

    def adhesive(self, left: float, right: float) -> Block:
        return Block("adhesive", left, right, -self.bond, self.bond)

    def upper_face(self, x: float) -> Face:
        return Face((x, self.bond), (x, self.top))

    def lower_face(self, x: float) -> Face:
        return Face((x, self.bottom), (x, -self.bond))

    def corners(self, *ends: float) -> tuple[tuple[float, float], ...]:
        return tuple((x, y) for x in ends for y in (-self.bond, self.bond))


def _stiffened_plate(stack: _Stack) -> Layout:
    return Layout(
        (*stack.upper(0, stack.end), stack.adhesive(0, stack.end), *stack.lower(0, stack.tip)),
        {"symmetry": Face((0, stack.bottom), (0, stack.top)), "right_end": stack.lower_face(stack.tip)},
        stack.corners(stack.end),
        mirrored=True,
    )


def _single_lap(stack: _Stack) -> Layout:
    end, tip = stack.end, stack.tip
    return Layout(
        (*stack.upper(-tip, end), stack.adhesive(-end, end), *stack.lower(-end, tip)),
        {"left_end": stack.upper_face(-tip), "right_end": stack.lower_face(tip)},
        stack.corners(-end, end),
    )


_LAYOUTS: dict[str, Callable[[_Stack], Layout]] = {
    "stiffened-plate": _stiffened_plate,
    "single-lap": _single_lap,
}
