"""How a level divides a graded strip along x."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ....joints import Case
from ....joints.support.arrays import Array
from .levels import mesh_at
from .polynomials import quadrature, tabulated

# Away from a corner, each interval reaches this many times as far as the one before.
_GROWTH = 3.0
# A modulus has a kink if its slope changes by this fraction of it, over the adhesive's thickness.
_KINK = 1e-4
# An interval on which the moduli are rough is halved; or cut at this fraction, if it is at an end of the strip.
_AT_AN_END = 1 / 8
# Of the joint's depth. Cutting a shorter one would cost too many digits.
_SHORTEST = 1e-6
# Nor are they cut beyond this number. The roughness that is left counts in the estimate.
_MOST = 64
#: Moduli (..., modulus) at each x.
Moduli = Callable[[Array], Array]


@dataclass(frozen=True, eq=False)
class Intervals:
    """Between the ``edges``, U and V are polynomials of this ``degree``.

    ``roughness`` is how far the moduli are from such polynomials, as a fraction of themselves.
    """

    edges: Array
    degree: int
    roughness: float

    @cached_property
    def quadrature(self) -> tuple[Array, Array, Array, Array]:
        """x and weights (interval, point); values (point, function); and slopes (interval, point, function)."""
        t, weights, _, _ = quadrature(2 * self.degree)
        values, slopes = tabulated(self.degree, t)
        lengths = np.diff(self.edges)[:, None]
        return self.edges[:-1, None] + lengths * t, lengths * weights, values, slopes / lengths[..., None]

    def with_image(self) -> Intervals:
        """With their mirror image beyond their left end."""
        return Intervals(
            np.append(2 * self.edges[0] - self.edges[:0:-1], self.edges), self.degree, self.roughness
        )


def _roughness(moduli: Moduli, edges: Array, degree: int) -> Array:
    t = quadrature(4 * degree)[0]
    found = moduli(edges[:-1, None] + np.diff(edges)[:, None] * t)
    values = tabulated(degree, t)[0]
    return np.abs(values @ np.linalg.pinv(values) @ found / found - 1).max(axis=(1, 2))


def _has_kink(moduli: Moduli, x: float, thickness: float) -> bool:
    step = 1e-5
    before, at, after = moduli(x + step * thickness * np.array([-1, 0, 1]))
    return bool((np.abs(before - 2 * at + after) > _KINK * step * at).any())


def _distances(nearest: float, reach: float) -> Array:
    """Growing from about ``nearest``, and short of ``reach``."""
    count = max(math.ceil(math.log(reach / nearest, _GROWTH)), 0)
    return reach * _GROWTH ** -np.arange(1.0, count + 1)


def intervals_of(case: Case, moduli: Moduli, left: float, right: float, number: int) -> Intervals:
    """On level ``number``. They close in on a corner as the sublayers do, and less far on a kink in a modulus."""
    h = case.adhesive.thickness
    at_a_corner = 4 * h * min(mesh_at(number).cuts, default=0.25)
    knots = [x for x in case.layout.mesh_hints.knots if left < x < right]
    kinks = [x for x in knots if _has_kink(moduli, x, h)]
    corners = case.layout.singular(0)
    found = [left, *kinks, right]
    for start, stop in pairwise(found.copy()):
        reach = (stop - start) / 2
        # Each level has one interval more here, however close together the kinks are.
        at_a_kink = 1.5 * min(h, reach) * _GROWTH ** (4 - number)
        for x, side in ((start, 1), (stop, -1)):
            nearest = max(at_a_corner, min(np.abs(corners - x).min(initial=np.inf), at_a_kink))
            found += (x + side * _distances(nearest, reach)).tolist()
        if reach > at_a_corner:
            found.append(start + reach)
    edges = np.unique(found)
    degree = number + 1
    allowed = 0.2 * 10.0 ** (1 - number)
    shortest = max(at_a_corner / 1000, _SHORTEST * np.ptp(case.layout.breaks(1)))
    while True:
        roughness = _roughness(moduli, edges, degree)
        is_cut = (roughness > allowed) & (np.diff(edges) > shortest)
        if not is_cut.any() or len(edges) + is_cut.sum() > _MOST:
            return Intervals(edges, degree, float(roughness.max()))
        # A grading of less than 1 has an infinite slope at its end.
        fractions = np.full(len(is_cut), 0.5)
        fractions[[0, -1]] = _AT_AN_END, 1 - _AT_AN_END
        edges = np.union1d(edges, (edges[:-1] + fractions * np.diff(edges))[is_cut])
