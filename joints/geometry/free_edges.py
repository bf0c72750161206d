"""The part of a nonlinear bond that no continuum resolves: the last quarter of a thickness at each free edge.

A yielded edge tilts and bulges. bondline's strain measure leaves that out, and a finite-strain solver's peel there
changes with its mesh. So the continuum's peaks, allowables and error estimates leave that length out.
"""

from __future__ import annotations

import numpy as np

from ..support.profile import ROUND_OFF, EdgeZone
from .bond_line import BondLine
from .cracks import is_tip
from .layout import Layout

RULE = (
    "With a nonlinear adhesive, the last quarter of a thickness at each free edge is not resolved. The continuum's "
    "peaks, allowables and error estimate leave it out, and the figures shade it."
)
_THICKNESSES = 0.25


def _is_free(layout: Layout, x: float, y: float, outward: int) -> bool:
    """Whether the mid-surface meets the air at this end of a bond segment."""
    if layout.slope:
        return True
    if is_tip(layout, x):
        return False
    if any(face.holds(np.array([x, y])) for face in layout.faces.values()):
        return False
    beyond = np.nextafter(x, outward * np.inf)
    return not any(
        block.region == "adhesive" and block.left <= beyond <= block.right and block.bottom < y < block.top
        for block in layout.blocks
    )


def _thickness_at(layout: Layout, x: float, y: float) -> float:
    """A taper may thicken the adhesive toward its tip."""
    faces = np.array([[x, x], [y - layout.half_bond, y + layout.half_bond]])
    return 2 * layout.half_bond if layout.slope else float(np.ptp(layout.shape(faces)[1]))


def edge_zones(layout: Layout, bond_line: BondLine) -> tuple[EdgeZone, ...]:
    """One for each free edge of an adhesive that has a law, in the whole joint, from left to right.

    It takes a quarter of a short piece at most, so that every piece has its part in the peaks.
    """
    zones = []
    within = 2 * ROUND_OFF * bond_line.pieces[-1].right
    for segment in layout.segments:
        for x, outward in ((segment.left, -1), (segment.right, 1)):
            piece = bond_line.pieces[int(bond_line.index_at(x - outward * within))]
            if piece._nonlinear and _is_free(layout, x, segment.y, outward):
                room = min(segment.right - segment.left, piece.right - piece.left)
                length = _THICKNESSES * min(_thickness_at(layout, x, segment.y), room)
                zones.append(EdgeZone(x, x - outward * length))
    if layout.mirrored:
        zones += [EdgeZone(-zone.edge, -zone.inner) for zone in zones]
    return tuple(sorted(zones))
