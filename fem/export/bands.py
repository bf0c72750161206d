"""A graded adhesive as bands of elements, since a material of a deck is the same throughout."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...joints import Case
from ...joints.geometry.layout import Layout
from ...joints.materials.laminate import XX, XY, YY
from ...joints.support.arrays import Array

_SAMPLES = 257


def _change(case: Case, piece: int, x: Array) -> Array:
    """From each x to the next, of the modulus or the expansion that changes most, as a fraction of its size."""
    C = case.bond_line.pieces[piece].stiffness(x)
    properties = [np.log(C[:, XY, XY]), np.log(C[:, YY, YY])]
    strain = case._free_strain_at(piece, x)[:, XX]
    if case.load.temperature_change and strain.any():
        properties.append(strain / np.abs(strain).max())
    return np.abs(np.diff(properties)).max(axis=0)


def _edges(case: Case, piece: int, breaks: Array, step: float) -> Iterator[float]:
    """Between each two of the ``breaks``, the x that share the change equally, in parts of ``step`` at most."""
    x = np.unique([np.linspace(*each, _SAMPLES) for each in pairwise(breaks)])
    so_far = np.append(0, _change(case, piece, x).cumsum())
    for start, stop in pairwise(np.interp(breaks, x, so_far)):
        shares = np.linspace(start, stop, math.ceil((stop - start) / step) + 1)[1:-1]
        yield from np.interp(shares, so_far, x).tolist()


def with_bands(case: Case, layout: Layout, step: float) -> Layout:
    """With lines for a mesh to follow, between which no property of an adhesive changes by more than ``step``."""
    breaks = layout.breaks(0)
    knots = list(layout.mesh_hints.knots)
    for block in layout.blocks:
        if block.region == "adhesive" and (piece := case.bond_line.pieces[block.ply]).grading:
            own = breaks[(block.left <= breaks) & (breaks <= block.right)]
            # Beyond its ends, as in a fillet, a piece does not change.
            if block.left < piece.right and piece.left < block.right:
                knots += _edges(case, block.ply, own, step)
    return replace(layout, mesh_hints=replace(layout.mesh_hints, knots=tuple(knots)))
