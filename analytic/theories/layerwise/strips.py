"""A joint as strips: one for each stack of layers in each stretch, cut again where the overlap or a web's pull ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from ....joints import Case
from ....joints.geometry.layout import Stretch
from ....joints.materials.laminate import XX, XY
from ....joints.support.arrays import Array
from ....joints.support.profile import ROUND_OFF
from .graded import GradedStrip, VaryingSection
from .intervals import intervals_of
from .modes import Modes
from .section import StripSection, Sublayer
from .stacks import piece_in, stacks_of
from .strip import Strip

AnyStrip = Strip | GradedStrip


def _graded_material(case: Case, piece: int, plane: float | None, x: Array) -> tuple[Array, Array]:
    x = x if plane is None else plane + np.abs(x - plane)
    stiffness = case.bond_line.pieces[piece].stiffness(x)
    return stiffness, (stiffness @ case._free_strain_at(piece, x)[..., None])[..., 0]


def _moduli(case: Case, piece: int, x: Array) -> Array:
    """Two of them; and a positive number that varies as the thermal strain does, in proportion to the greatest."""
    stiffness = case.bond_line.pieces[piece].stiffness(x)
    greatest = max(np.abs(each).max() for each in case.thermal_strains.free.values()) or 1.0
    strain = case._free_strain_at(piece, x)[..., XX] / greatest
    return np.stack([stiffness[..., XY, XY], stiffness[..., XX, XX], np.hypot(1, 1 + strain)], axis=-1)


def _pulled_lengths(case: Case, stretch: Stretch) -> Iterator[tuple[float, float, float]]:
    """The left and the right of each, and the pull on its top."""
    web = case.loading.surface
    hair = 1e3 * ROUND_OFF * case.half_overlap
    # With a void at an end, two arms side by side may run into the overlap as one stretch.
    reaches = [case.half_overlap, web.width / 2] if web else [case.half_overlap]
    edges = sorted({side * each for each in reaches for side in (-1, 1)})
    within = [x for x in edges if stretch.left + hair < x < stretch.right - hair]
    for left, right in pairwise([stretch.left, *within, stretch.right]):
        yield left, right, web.traction if web and abs(left + right) < web.width else 0.0


def _tensions(case: Case, stretch: Stretch, count: int, over_voids: Mapping[float, float]) -> list[float]:
    """What stiffens each of its ``count`` stacks, from the bottom up."""
    tension = case.loading.tension if case.rotates else 0.0
    if count == 1 or not tension:
        return [tension] * count
    if case.crack:
        # The flap that a crack has freed carries none.
        return [tension, 0.0] if case.crack.side > 0 else [0.0, tension]
    upper = over_voids.get(stretch.left, tension / 2)
    return [tension - upper, upper]


def strips_of(
    case: Case, layers: Sequence[Sublayer], number: int, over_voids: Mapping[float, float]
) -> list[AnyStrip]:
    """On level ``number``. ``over_voids`` has the tension in ``upper`` over each void, by the x of its left edge."""
    strips: list[AnyStrip] = []
    plane = dict(case.layout.mirrors).get(0)
    known: dict[object, Modes] = {}
    for stretch in case.layout.stretches:
        stacks = stacks_of(case, layers, stretch)
        piece = piece_in(case, stretch)
        for stack, tension in zip(stacks, _tensions(case, stretch, len(stacks), over_voids), strict=True):
            is_held = case.joint.bond_lines == 2 and stack[0].region == "lower"
            is_bonded = any(layer.region == "adhesive" for layer in stack)
            alike = (tension, *((each.first, each.region, *each.material) for each in stack))
            for left, right, on_top in _pulled_lengths(case, stretch):
                pull = on_top if stack is stacks[-1] else 0.0
                is_even = left == plane
                if is_bonded and case.bond_line.pieces[piece].grading:
                    material = partial(_graded_material, case, piece, plane)
                    varying = VaryingSection(
                        stack, is_held, material, (left + right) / 2, case.thermal_strains.across
                    )
                    intervals = intervals_of(case, partial(_moduli, case, piece), left, right, number)
                    intervals = intervals.with_image() if is_even else intervals
                    strips.append(GradedStrip(varying, intervals, tension, pull, is_even))
                    continue
                if alike not in known:
                    known[alike] = Modes(StripSection(stack, is_held), tension)
                strips.append(Strip(known[alike], left, right, pull, is_even))
    return strips
