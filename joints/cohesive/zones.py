"""What a cohesive layer's result says of a bond's voids and graded zones."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..case import Case
from ..geometry.gradings import Blend
from ..results.by_zone import names_of, piece_at
from ..results.caveats import Caveat
from ..support.arrays import Array
from ..support.profile import SampledProfile, beside

#: A crack that starts above this fraction of the failure load runs at a level load, and its length there says nothing.
WELL_BELOW = 0.98


def traction_profile(case: Case, x: Array, values: Array) -> SampledProfile:
    """From the layer's points. It is zero in a void, and jumps at a junction."""
    line = case.bond_line
    half = case.half_overlap
    if line.is_uniform:
        return SampledProfile(x, values, half)
    ends = np.append(beside(line.junctions, half), [-half, half])
    after = x.searchsorted(ends).clip(max=len(x) - 1)
    nearest = np.where(line.index_at(x[after]) == line.index_at(ends), after, np.maximum(after - 1, 0))
    order = np.append(x, ends).argsort()
    at_the_ends = values[nearest] * line.is_bonded(ends)
    return SampledProfile(np.append(x, ends)[order], np.append(values, at_the_ends)[order], half)


def zone_warnings(case: Case, x: Array, gaps: Array) -> Iterator[str]:
    """``gaps`` are between the faces of voids at these x, at the failure load."""
    if closed := names_of(piece_at(case, each) for each in x[gaps < 0]):
        yield (
            f"the faces of the void in {closed} would pass through each other at the failure load; nothing keeps them "
            "apart here, so the load may be wrong either way"
        )
    blends = [
        each
        for each in case.bond_line.bonded
        if isinstance(each.grading, Blend) and each.grading.own.fracture != each.grading.surrounding.fracture
    ]
    if blends:
        text = (
            f"in {names_of(blends)}, the strengths and toughnesses are blended by the grading's weight; a real "
            "mixture may be weaker"
        )
        yield Caveat(text, too_high=math.inf)


def early_crack_warnings(case: Case, first: float | None, load: float) -> Iterator[str]:
    """A piece beyond a void may break long before the rest, which then fails at the sound bond's own ``load``."""
    if case.bond_line.is_uniform or first is None or first >= WELL_BELOW * load:
        return
    text = (
        f"part of the bond breaks at {first / load:.0%} of the failure load, which is that of what is left; if no "
        "crack is allowed, judge the joint by its first_crack_load"
    )
    yield Caveat(text, too_high=load / first - 1 if first else math.inf)
