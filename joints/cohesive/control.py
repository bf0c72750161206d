"""What fixes the load in one step of a path: the load itself, or the growth of damage."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from ..support.arrays import Array
from .layer import CohesiveLayer

# A whole step raises a point's onset index by no more than the first of these fractions of itself, and takes it no more
# than the second along its falling branch.
_OF_ITSELF = 0.8
_OF_THE_BRANCH = 0.15


class Control(ABC):
    @abstractmethod
    def factor(self, separations: Array, at_no_load: Array, per_load: Array) -> float:
        """The next iterate is ``at_no_load`` + factor x ``per_load``. ``separations`` are the present one's.

        All three are (point, 2).
        """

    def is_met(self, separations: Array) -> bool:
        return True


@dataclass(frozen=True)
class LoadControl(Control):
    value: float

    def factor(self, separations: Array, at_no_load: Array, per_load: Array) -> float:
        return self.value


class Growth:
    """How far each unbroken point is past the onset index at which its damage would grow, in whole steps.

    With the f, r and d of ``layer``, that is (f - threshold)/step, where threshold = r/(r - d (r - 1)).
    """

    def __init__(self, layer: CohesiveLayer, separations: Array, damage: Array) -> None:
        self.points = np.flatnonzero(damage < 1)
        self.per_strength = layer.per_strength[self.points]
        last = layer.indices(separations)[1][self.points]
        self.threshold = last / (last - damage[self.points] * (last - 1))
        self.step = np.minimum(_OF_ITSELF * self.threshold, _OF_THE_BRANCH * np.maximum(last - 1, 0.3))

    def scaled(self, separations: Array) -> Array:
        """(point, 2), whose length is the onset index."""
        return np.maximum(self.per_strength * separations[self.points], [-np.inf, 0])

    def __call__(self, separations: Array) -> float:
        """That of the point that is furthest."""
        return float(((np.hypot(*self.scaled(separations).T) - self.threshold) / self.step).max())


@dataclass(frozen=True)
class DamageControl(Control):
    """The furthest point's ``growth`` is ``size``. Energy is then dissipated, so a snap-back is followed too.

    Two loads meet that, a higher and a lower. The one that moves the separations less is taken.
    """

    growth: Growth
    size: float

    def factor(self, separations: Array, at_no_load: Array, per_load: Array) -> float:
        growth = self.growth
        scaled = growth.scaled(separations)
        normals = scaled / np.maximum(np.hypot(*scaled.T), 1e-300)[:, None]
        start, rate, now = (
            growth.per_strength * each[growth.points] for each in (at_no_load, per_load, separations)
        )
        slopes = (normals * rate).sum(axis=1)
        limits = (growth.threshold + self.size * growth.step - (normals * start).sum(axis=1)) / slopes
        candidates = np.array(
            [limits[slopes > 0].min(initial=np.inf), limits[slopes < 0].max(initial=-np.inf)]
        )
        nearest = np.vdot(now - start, rate) / np.vdot(rate, rate)
        return float(candidates[np.abs(candidates - nearest).argmin()])

    def is_met(self, separations: Array) -> bool:
        return abs(self.growth(separations) / self.size - 1) < 0.1
