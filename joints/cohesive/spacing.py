"""Cells along the bond: short enough for the process zone wherever there is damage, and growing away from it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..case import Case, uncracked_layout
from ..geometry.layout import Layout
from ..materials.laminate import YY, young_modulus
from ..support.arrays import Array
from .properties import Samples

# Away from damage, a cell's length rises by this fraction of its distance from there.
_GROWTH = 0.6
# At a corner of an adherend, the stress is weakly singular, and a cell is so many times shorter.
_AT_A_CORNER = 3.0


def _softest_modulus(case: Case) -> float:
    """Of the adherends, through their thickness."""
    return min(young_modulus(part.plies[0].stiffness, YY) for part in case.adherends.values())


def unstable_wave_length(case: Case) -> float:
    """k t^2/E, below which a continuum's face is unstable under a layer that softens at k = G/(t (r - 1))."""
    samples = Samples(case)
    least = samples.last_indices(np.linspace(0, 1, 21)).min(axis=0)
    return float(
        (samples.moduli[:, 0] / (least - 1)).max() * case.adhesive.thickness / _softest_modulus(case)
    )


def process_zone_length(case: Case) -> float:
    """About the shortest length that softens at once, in either mode and anywhere along the bond.

    Between plates it is the elastic decay length, times a function of the last index r. Between half spaces it is
    E Gc/N^2, which governs for plies that are soft through their thickness.
    """
    samples = Samples(case)
    resistance = samples.resistance
    shear, peel = samples.moduli.T / case.adhesive.thickness
    plates = [part.plate() for part in case.adherends.values()]
    opening, sliding = np.maximum(samples.last_indices(np.array([0.0, 1.0])) - 1, 0.2)
    peel_length = (4 / (peel * sum(1 / plate.bending for plate in plates))) ** 0.25
    shear_length = (shear * sum(4 / plate.extension for plate in plates)) ** -0.5
    lengths = (
        peel_length * np.minimum(opening / 2, opening**0.25),
        shear_length * np.sqrt(sliding) * np.arctan(np.sqrt(sliding)),
        2 * _softest_modulus(case) * resistance.toughness(np.zeros(1)) / resistance.strengths[:, 1] ** 2,
    )
    return float(np.min(lengths))


def starting_places(case: Case) -> Array:
    """Where damage may start: each end of a bond segment, a crack's tip, each junction, and along a grading."""
    ends = [x for segment in uncracked_layout(case).segments for x in (segment.left, segment.right)]
    for crack in case.layout.cracks:
        ends[ends.index(crack.mouth)] = crack.tip
    if case.layout.mirrored and case.bond_line.is_bonded(0.0):
        ends = ends[1:]
    knots = [x for piece in case.bond_line.bonded for x in piece.knots if abs(x) < case.half_overlap]
    return np.array([*ends, *knots])


@dataclass(frozen=True)
class Spacing:
    """Cells of this ``order`` are ``size`` long within ``reach`` of any of the ``places``."""

    order: int
    size: float
    places: Array
    reach: float

    @property
    def longest_damaged(self) -> float:
        """Damage in a longer cell has left the part of the mesh that resolves it."""
        return 2.5 * self.size

    def beside_a_corner(self, layout: Layout, times_shorter: float) -> float:
        """A cell's size there. Where plies are read, it is no more than they need."""
        hints = layout.mesh_hints
        return min(self.size / times_shorter, hints.clearance if hints.reads_plies else math.inf)

    def size_at(self, x: Array, layout: Layout) -> Array:
        corners = layout.singular(0)
        away = np.maximum(np.abs(x[:, None] - self.places).min(axis=1) - self.reach, 0)
        to_a_corner = np.abs(x[:, None] - corners).min(axis=1)
        least = self.beside_a_corner(layout, _AT_A_CORNER)
        return np.minimum(self.size + _GROWTH * away, least + _GROWTH * to_a_corner)

    def lines(self, layout: Layout) -> Array:
        """The x of the cells' ends, along the whole joint."""
        corners = layout.singular(0)
        bond = layout.segments[0].left, layout.segments[-1].right
        mouths = [crack.mouth for crack in layout.cracks]
        found = []
        breaks = layout.breaks(0)
        for left, right in pairwise(breaks):
            x = left + (right - left) * (1 - np.cos(np.linspace(0, np.pi, 600))) / 2
            sizes = self.size_at(x, layout)
            # The arms, and a starting crack, are never damaged.
            beyond = np.maximum(bond[0] - x, x - bond[1])
            sizes = np.maximum(
                sizes, _GROWTH * np.minimum(beyond, np.abs(x[:, None] - [*corners, *mouths]).min(axis=1))
            )
            for place, length in layout.mesh_hints.foci if layout.mesh_hints.reads_plies else ():
                sizes = np.minimum(sizes, length + _GROWTH * np.abs(x - place))
            counted = np.append(0, np.cumsum(np.diff(x) * 2 / (sizes[1:] + sizes[:-1])))
            count = max(1, math.ceil(counted[-1] - 0.2))
            found.append(np.interp(np.arange(count) * counted[-1] / count, counted, x))
        return np.append(np.concatenate(found), breaks[-1])
