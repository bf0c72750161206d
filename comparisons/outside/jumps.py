"""Another program's stations on a bond whose stress jumps: where two adhesives meet, and at a void's edges."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ...joints import Case
from ...joints.support.arrays import Array
from ...joints.support.profile import EdgeZone, SampledProfile, between_samples

# Files keep about six digits.
_DIGITS = 1e-5
# Of half the overlap: far enough from a jump to stay on one side of it through a change of units and origin.
_ASIDE = 1e-8

#: From stations and their values, to the values at other x.
Interpolation = Callable[[Array, Array, Array], Array]


def nearest_jumps(case: Case, x: Array, middle: float = 0.0) -> tuple[Array, Array]:
    """The jump nearest to each x, and whether x is on it. In its file, the overlap's ``middle`` had that x."""
    jumps = np.array(case.bond_line.jumps)
    nearest = jumps[((jumps[1:] + jumps[:-1]) / 2).searchsorted(x)]
    return nearest, np.abs(x - nearest) < _DIGITS * (abs(middle) + case.half_overlap)


def moved_aside(case: Case, x: Array, sides: Array, middle: float = 0.0) -> Array:
    """Each x that is on a jump, moved just to its left or its right, as its side is -1 or 1."""
    nearest, is_on = nearest_jumps(case, x, middle)
    return np.where(is_on, nearest + _ASIDE * case.half_overlap * sides, x)


def off_the_jumps(case: Case, profile: SampledProfile) -> SampledProfile:
    """A table's station at a void's edge belongs to the adhesive. Where two meet it could be either's, so it goes."""
    line = case.bond_line
    nearest, is_on = nearest_jumps(case, profile.x)
    sides = np.where(line.is_bonded(nearest + _ASIDE * case.half_overlap), 1, -1)
    kept = np.flatnonzero(~(is_on & np.isin(nearest, line.interfaces)))
    if len(kept) < 2:
        return profile
    # Of several at one edge, those that lie in the void are zero.
    kept = kept[np.abs(profile.values[kept]).argsort()[::-1]]
    x, first = np.unique(moved_aside(case, profile.x, sides)[kept], return_index=True)
    return SampledProfile(x, profile.values[kept[first]], profile.half_length)


def between_jumps(case: Case, interpolate: Interpolation, x: Array, values: Array, at: Array) -> Array:
    """Each length between two jumps is joined up from its own stations. A void that has none has no stress."""
    line = case.bond_line
    if not line.jumps:
        return interpolate(x, values, at)
    found = np.where(line.is_bonded(at), between_samples(x, values, at), 0.0)
    # As in the bond line, a jump itself counts for the adhesive on its right, if there is one.
    starts = [np.searchsorted(line.jumps, piece.middle) for piece in line.pieces]
    given, wanted = (np.array(starts)[line.index_at(each)] for each in (x, at))
    for length in np.intersect1d(given, wanted):
        own = x[given == length]
        within = np.clip(at[wanted == length], own[0], own[-1])
        join = interpolate if len(own) > 1 else between_samples
        found[wanted == length] = join(own, values[given == length], within)
    return found


class ZonedProfile(SampledProfile):
    """Its straight lines cross no jump, and bridge no void."""

    def __init__(self, case: Case, x: Array, values: Array, left_out: Sequence[EdgeZone]) -> None:
        super().__init__(x, values, case.half_overlap, left_out)
        self.junctions = case.bond_line.jumps
        self._function = partial(between_jumps, case, between_samples, x, values)
