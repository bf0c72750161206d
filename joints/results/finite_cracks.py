"""The cracks that might appear at once along a bond: what the coupled criterion asks of a model."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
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


class Rates(NamedTuple):
    """G and its part in sliding, for each of some cracks."""

    total: Array
    sliding: Array

    def interpolated(self, known: Array, z: Array) -> Rates:
        """From the cracks at the ``known`` z to others. Beyond either end, G goes on as a power."""
        from scipy.interpolate import make_interp_spline

        total = np.maximum(self.total, 1e-30 * (self.total.max() or 1))
        columns = np.column_stack([np.log(total), self.sliding / total])
        spline = make_interp_spline(known, columns, min(3, len(known) - 1))
        logarithm, mix = spline(np.clip(z, known[0], known[-1])).T
        # For short cracks the power of the length is none on springs, and up to the first in a continuum.
        logarithm += np.clip(spline(known[0], 1)[0], 0, 1) * np.minimum(z - known[0], 0)
        logarithm += np.clip(spline(known[-1], 1)[0], -_STEEPEST, _STEEPEST) * np.maximum(z - known[-1], 0)
        return Rates(np.exp(logarithm), np.exp(logarithm) * np.clip(mix, 0, 1))

    def then_unstable(self, count: int) -> Rates:
        """For so many cracks in all. Those that are added buckle the joint, and so have all the energy they need."""
        more = count - len(self.total)
        return Rates(np.append(self.total, np.full(more, np.inf)), np.append(self.sliding, np.zeros(more)))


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
    def mean_rates(self) -> Iterator[Rates]:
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
