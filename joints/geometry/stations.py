"""Where stress is read along a bond that has more than its two ends to crowd toward."""

from __future__ import annotations

import numpy as np

from ..support.arrays import Array
from ..support.profile import ROUND_OFF, beside, stations_between
from .bond_line import BondLine
from .cracks import is_clear_of_tips
from .layout import Layout
from .snapping import snapped


def stations_along(layout: Layout, bond_line: BondLine, per_decade: int) -> Array:
    """They crowd toward each corner and junction. A junction gives way to a station on each side of it."""
    half = bond_line.pieces[-1].right
    junctions = bond_line.junctions
    x = layout.singular(0)
    x = np.union1d(x, -x) if layout.mirrored else x
    x = snapped(x[np.abs(x) < half], [-half, *junctions], 2 * ROUND_OFF * half)
    x = stations_between(np.unique([*x, -half, 0, half, *junctions]), layout.half_bond, per_decade)
    knots = [knot for piece in bond_line.pieces for knot in piece.knots]
    x = np.union1d(np.setdiff1d([*x, *knots], junctions), beside(junctions, half))
    return x[is_clear_of_tips(layout, x)]
