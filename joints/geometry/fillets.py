"""A spew fillet beyond each free end of a flat bond."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import attrgetter

import numpy as np

from ..materials.parts import Fillet
from ..support.arrays import Array
from ..support.errors import InputError
from .bond_line import BondLine
from .joint import Joint
from .layout import Block, Face, Layout
from .snapping import snapped
from .specimens import Specimen
from .terminals import End, Terminal, terminals_of


@dataclass(frozen=True)
class _Spew:
    """The shape ``before``, with the rectangle beyond one end of the bond pressed into a triangle.

    It is on one ``side`` (1 is right), and stands on ``lower`` if ``up`` is 1, or else hangs from ``upper``. A plane of
    symmetry cuts it off at the height ``room``.
    """

    before: Callable[[Array], Array]
    side: int
    up: int
    end: float
    bond: float
    fillet: Fillet
    room: float

    def __call__(self, points: Array) -> Array:
        x, y = points
        side = self.side
        moved = self.before(points)[1]
        foot = self.before(np.array([x, np.full_like(x, -self.up * self.bond)]))[1]
        beyond = side * x - self.end
        surface = (
            self.fillet.height * np.maximum(self.end + self.fillet.length - side * x, 0) / self.fillet.length
        )
        pressed = foot + (moved - foot) * np.minimum(surface / self.room, 1)
        return np.array([x, np.where((beyond > 0) & (self.up * y > -self.bond), pressed, moved)])


def filleted_tips(joint: Joint) -> list[Terminal]:
    """A fillet leans on a tip, and stands on the other adherend where that runs on."""
    tips = [each for each in terminals_of(joint.ends) if each.end is End.TIP]
    sides = [each.side for each in tips]
    return sorted((each for each in tips if sides.count(each.side) == 1), key=attrgetter("side"))


def with_fillets(layout: Layout, joint: Joint, fillet: Fillet, bond_line: BondLine) -> Layout:
    if not joint.is_flat or isinstance(joint, Specimen):
        raise InputError("adhesive.fillet", None, f"not covered in a {joint.noun}; remove it")
    tips = [each for each in filleted_tips(joint) if each.side > 0 or not layout.mirrored]
    if not tips:
        fix = "it needs an end where one adherend stops and the other runs on, and there is none; remove it"
        raise InputError("adhesive.fillet", None, fix)
    if layout.cracks:
        raise InputError("adhesive.fillet", None, "not covered together with a crack; remove one of them")
    if fillet.length >= joint.free_length:
        fix = f"longer than the arm that it stands on; give less than {joint.free_length:g}"
        raise InputError("adhesive.fillet.length", fillet.length, fix)
    for tip in tips:
        piece = 0 if tip.side < 0 else len(bond_line.pieces) - 1
        if bond_line.pieces[piece].adhesive is None:
            fix = (
                "a void reaches the end of the bond that it leans on; move the void in, or remove the fillet"
            )
            raise InputError("adhesive.fillet", None, fix)
        layout = _with_fillet(layout, joint, fillet, tip.side, tip.up, piece)
    return layout


def _top_level(layout: Layout, joint: Joint, fillet: Fillet, side: int, up: int) -> tuple[float, float]:
    """The parametric y of the fillet's top, and the height that is left to it by a plane of symmetry."""
    bond = layout.half_bond
    levels = np.union1d(layout.breaks(1), [0.0])[::up]
    levels = levels[up * levels >= -bond]
    true = layout.shape(np.array([np.full_like(levels, side * joint.overlap / 2), levels]))[1]
    heights = up * (true - true[0])
    middle, bonded = np.interp([0, bond], up * levels, heights)
    is_halved = up < 0 and joint.bond_lines == 2
    tallest = 2 * heights[-1] - bonded if is_halved else heights[-1]
    if fillet.height > tallest * (1 + 1e-6):
        fix = f"taller than the adhesive and the tip that it leans on; give {tallest:g} or less"
        raise InputError("adhesive.fillet.height", fillet.height, fix)
    if abs(fillet.height / middle - 1) < 1e-3:
        fix = "its top would be a singular corner on the mid-plane, where stress is read; give a little more or less"
        raise InputError("adhesive.fillet.height", fillet.height, fix)
    room = min(fillet.height, heights[-1])
    return float(np.interp(snapped(room, heights, 1e-6 * room), heights, levels)), float(room)


def _with_fillet(layout: Layout, joint: Joint, fillet: Fillet, side: int, up: int, piece: int) -> Layout:
    """It is of the adhesive of that ``piece`` of the bond line."""
    end = joint.overlap / 2
    foot = -up * layout.half_bond
    faces = dict(layout.faces)
    top, room = _top_level(layout, joint, fillet, side, up)
    # In a strap's gap two fillets may meet, and leave a notch on the plane of symmetry.
    reach = float(np.max(side * layout.breaks(0)))
    toe = end + fillet.length
    if toe > reach * (1 - 1e-9):
        toe = reach
    is_cut_off = fillet.height > room * (1 + 1e-6)
    shoulder = min(end + fillet.length * (1 - room / fillet.height), toe) if is_cut_off else end
    left, right = sorted((side * end, side * toe))
    low, high = sorted((foot, top))
    # At its foot the adhesive now runs on, so that corner is gone.
    corners = [each for each in layout.corners if each != (side * end, foot)]
    corners.append((side * shoulder, top))
    if toe == reach:
        faces["symmetry"] = Face((-reach, top), faces["symmetry"].end)
    corners.append((side * toe, top if toe < (end + fillet.length) * (1 - 1e-9) else foot))
    if is_cut_off:
        faces["middle"] = Face((-shoulder, top), faces["middle"].end)
    return replace(
        layout,
        blocks=(*layout.blocks, Block("adhesive", left, right, low, high, piece)),
        faces=faces,
        corners=tuple(dict.fromkeys(corners)),
        shape=_Spew(layout.shape, side, up, end, layout.half_bond, fillet, room),
    )
