"""The cracks that might appear at once along a bond: what the coupled criterion asks of a model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..support.arrays import Array

_STATIONS = 2000
# In z. The last station but one leaves a hundred-thousandth of the bond.
_LAST_Z = 11.5
# As the last of a bond is cut, G goes at most as this power of what is left: bending, on springs.
_STEEPEST = 4.0


@dataclass(frozen=True)
class CrackScale:
    """z = ln(a/(L - a)), for a crack a in a bond L ``long``. Against z, ln G is nearly straight at both ends."""

    long: float

    def z(self, lengths: Array | float) -> Array:
        return np.log(lengths / (self.long - np.asarray(lengths)))

    def lengths(self, z: Array | float) -> Array:
        return self.long / (1 + np.exp(-np.asarray(z)))

    def stations(self, first_z: float) -> Array:
        """Lengths that are close enough to be joined by straight lines."""
        return self.lengths(np.linspace(first_z, _LAST_Z, _STATIONS))


def running_mean(values: Array, lengths: Array) -> Array:
    """From the end of the bond to each of the ``lengths``. Short of the first, the values are level."""
    areas = np.diff(lengths) * (values[1:] + values[:-1]) / 2
    return (values[0] * lengths[0] + np.append(0, np.cumsum(areas))) / lengths


@dataclass(frozen=True, eq=False)
class ReleaseRateCurve:
    """G against the length of a crack: its ``total`` and its part in ``sliding``, at each of the rising ``lengths``."""

    scale: CrackScale
    lengths: Array
    total: Array
    sliding: Array

    def at(self, lengths: Array) -> ReleaseRateCurve:
        """Interpolated. Beyond either end G goes on as a power; from fewer than two cracks the curve is empty."""
        from scipy.interpolate import make_interp_spline

        if len(self.lengths) < 2:
            return ReleaseRateCurve(self.scale, *np.zeros((3, 0)))
        known = self.scale.z(self.lengths)
        z = self.scale.z(lengths)
        total = np.maximum(self.total, 1e-30 * (self.total.max() or 1))
        columns = np.column_stack([np.log(total), self.sliding / total])
        spline = make_interp_spline(known, columns, min(3, len(known) - 1))
        logarithm, mix = spline(np.clip(z, known[0], known[-1])).T
        # For short cracks the power of the length is none on springs, and up to the first in a continuum.
        logarithm += np.clip(spline(known[0], 1)[0], 0, 1) * np.minimum(z - known[0], 0)
        logarithm += np.clip(spline(known[-1], 1)[0], -_STEEPEST, _STEEPEST) * np.maximum(z - known[-1], 0)
        return ReleaseRateCurve(
            self.scale, lengths, np.exp(logarithm), np.exp(logarithm) * np.clip(mix, 0, 1)
        )

    def mean(self) -> ReleaseRateCurve:
        """Of G, as a crack grows from nothing to each length."""
        if not len(self.lengths):
            return self
        return replace(
            self,
            total=running_mean(self.total, self.lengths),
            sliding=running_mean(self.sliding, self.lengths),
        )

    def then_unstable(self, lengths: Array) -> ReleaseRateCurve:
        """At ``lengths`` that start with its own. Longer cracks buckle the joint, so have all the energy they need."""
        more = (0, len(lengths) - len(self.lengths))
        total = np.pad(self.total, more, constant_values=np.inf)
        return ReleaseRateCurve(self.scale, lengths, total, np.pad(self.sliding, more))


class FiniteCracks(ABC):
    """Those from one ``end`` of an uncracked joint along one ``path``, under one load.

    ``lengths`` rise, and the last is the whole bond. ``shear`` and ``peel`` are the mean stresses over each.
    """

    end: str
    path: str
    lengths: Array
    shear: Array
    peel: Array

    @abstractmethod
    def mean_rates(self) -> Iterator[ReleaseRateCurve]:
        """The mean of G as a crack grows to each of the first so many ``lengths``.

        Each reaches further than the one before, and the last reaches all but the whole bond.
        """

    def errors(self, length: float) -> tuple[float, float]:
        """What no refinement of the cracks would show, once ``mean_rates`` has passed this length.

        They are the errors of the stress, as a fraction of its peak, and of G.
        """
        return 0.0, 0.0

    def warnings(self, length: float) -> tuple[str, ...]:
        """Of the joint with a crack near this length."""
        return ()


class CrackLevel(NamedTuple):
    """One level of refinement. ``under`` gives the cracks of each path and end, at a multiple of the case's forces.

    If the error of a load is in proportion to some known ``coarseness``, two levels are extrapolated to none.
    """

    under: Callable[[float], Sequence[FiniteCracks]]
    coarseness: float | None = None
