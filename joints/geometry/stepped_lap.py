"""A stepped lap: a bond line that climbs through the thickness in level steps."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ..materials.parts import Adherend, Adhesive
from ..support.errors import InputError, one_of, require_type, set_positive
from .in_line import InLine
from .layout import BondSegment, Face, Layout
from .stairs import blocks_in, stairs, stepped_layout

_MOST_STEPS = 40


@dataclass(frozen=True)
class Step:
    """``thickness`` is that of ``lower`` beneath it; ``upper`` has the rest."""

    length: float
    thickness: float

    def __post_init__(self) -> None:
        set_positive(self, "length", "thickness")


@dataclass(frozen=True)
class SteppedLap(InLine):
    """``steps`` is a count of equal ones, or lists them from left to right.

    As in a lay-up, the adhesive adds its thickness, so ``upper`` lies that much higher than ``lower``. Each riser is
    a butt ``gap`` wide, by default as the adhesive is thick, and ``butts`` are "empty" or "filled" with adhesive.
    """

    steps: int | tuple[Step, ...]
    butts: str = "empty"
    gap: float | None = None

    type = "stepped-lap"

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "butts", one_of("butts", self.butts, ("empty", "filled")))
        given: object = self.steps
        if isinstance(given, list | tuple):
            for each in given:
                require_type("steps", each, Step)
            object.__setattr__(self, "steps", tuple(given))
        elif isinstance(given, float) and given.is_integer():
            object.__setattr__(self, "steps", int(given))
        count = len(self.steps) if isinstance(self.steps, tuple) else self.steps
        if isinstance(count, bool) or not isinstance(count, int) or not 1 <= count <= _MOST_STEPS:
            fix = f"give a count from 1 to {_MOST_STEPS}, or as many of {{ length = ..., thickness = ... }} in a list"
            raise InputError("steps", given, fix)
        if isinstance(self.steps, tuple):
            total = math.fsum(step.length for step in self.steps)
            if not math.isclose(total, self.overlap, rel_tol=1e-6):
                fix = f"their lengths add up to {total:g}; make that the overlap, {self.overlap:g}"
                raise InputError("steps", None, fix)

    def listed_steps(self, thickness: float) -> tuple[Step, ...]:
        """Each step from left to right, in adherends of this ``thickness``."""
        if isinstance(count := self.steps, tuple):
            return count
        return tuple(Step(self.overlap / count, thickness * i / (count + 1)) for i in range(1, count + 1))

    def eccentricity(self, upper: Adherend, lower: Adherend, adhesive: Adhesive) -> float:
        return adhesive.thickness

    def _check(self, steps: tuple[Step, ...], thickness: float, gap: float) -> None:
        depths = [0, *(step.thickness for step in steps), thickness]
        for number, (before, after) in enumerate(pairwise(depths), start=1):
            if after - before < 1e-4 * thickness:
                number = min(number, len(steps))
                fix = f"it is lower's thickness under that step; make it rise from step to step, below {thickness:g}"
                raise InputError(f"joint.steps[{number}].thickness", steps[number - 1].thickness, fix)
        if gap >= (room := min(self.free_length, *(step.length for step in steps))):
            raise InputError("joint.gap", gap, f"as wide as a step or an arm; give less than {room:g}")

    def own_layout(self, upper: Adherend, lower: Adherend, adhesive: Adhesive, gap: float) -> Layout:
        thickness = self.common_thickness(upper, lower)
        end = self.overlap / 2
        bond = adhesive.thickness / 2
        steps = self.listed_steps(thickness)
        half = thickness / 2
        reach = end + self.free_length
        self._check(steps, thickness, gap)
        edges = [*accumulate((step.length for step in steps[:-1]), initial=-end), end]
        flight = [
            BondSegment(*pair, step.thickness - half)
            for pair, step in zip(pairwise(edges), steps, strict=True)
        ]
        top = half + bond
        bottom = -half - bond
        is_filled = self.butts == "filled"
        slabs, segments = stairs(flight, bond, gap, is_filled, bottom, top)
        # The two outer butts lie beyond the overlap.
        first = flight[0].y + bond
        last = flight[-1].y - bond
        slabs["upper"] += [(-reach, -end - gap, bond - half, top), (-end - gap, -end, first, top)]
        slabs["lower"] += [(end, end + gap, bottom, last), (end + gap, reach, bottom, half - bond)]
        if is_filled:
            slabs["adhesive"] += [(-end - gap, -end, bond - half, first), (end, end + gap, last, half - bond)]
        blocks = blocks_in(slabs, upper, lower, bond - half)
        faces = {
            "left_end": Face((-reach, bond - half), (-reach, top)),
            "right_end": Face((reach, bottom), (reach, half - bond)),
        }
        clearance = min(half, self.free_length, min(step.length for step in steps) / 3)
        return stepped_layout(blocks, faces, segments, bond, clearance)
