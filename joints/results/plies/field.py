"""What a model must say of its laminates, for their plies to be judged."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...support.arrays import Array
from .lines import Interfaces, PlyLine, PlyLines


class PlyField(ABC):
    """The plies' stresses in the joint's axes, in the part of the joint that its layout has.

    A subclass gives ``force_along`` and ``stress_along``. What is read from it is kept.
    """

    @abstractmethod
    def force_along(self, face: PlyLine, x: Array) -> Array:
        """(x, 3): the integrals of sigma_yy, tau_xy and tau_wy along a ``face``, from its left end to each x on it."""

    @abstractmethod
    def stress_along(self, middle: PlyLine) -> Array:
        """(station, 3): sigma_xx, sigma_ww and tau_xw at a ply's mid-thickness."""

    @cached_property
    def _kept(self) -> dict[PlyLines, Array]:
        return {}

    def _once(self, lines: PlyLines, read: Callable[[], Array]) -> Array:
        if lines not in self._kept:
            self._kept[lines] = read()
        return self._kept[lines]

    def _means_along(self, face: PlyLine, length: float, mirror: float | None) -> Array:
        ends = np.append(face.x - length / 2, face.x + length / 2)
        left, right = np.clip(face.counted, face.left, face.right)
        if face.left != mirror:
            forces = self.force_along(face, ends.clip(left, right))
        else:
            forces = self.force_along(face, (mirror + np.abs(ends - mirror)).clip(max=right))
            # Peel is even about the plane of symmetry, so its integral is odd. The shears are the other way round.
            forces[ends < mirror, 0] *= -1
        return (forces[len(face.x) :] - forces[: len(face.x)]) / length

    def means(self, faces: Interfaces) -> Array:
        """(face, station, 3): sigma_yy, tau_xy and tau_wy, each averaged over the window at that station."""
        return self._once(
            faces,
            lambda: faces.padded([self._means_along(each, faces.length, faces.mirror) for each in faces]),
        )

    def stresses(self, middles: PlyLines) -> Array:
        """(ply, station, 3): ``stress_along`` each of them."""
        return self._once(middles, lambda: middles.padded([self.stress_along(each) for each in middles]))


class SummedPlyField(PlyField):
    """The ``fields`` of one linear joint under several loads, each times its weight."""

    def __init__(self, weights: Array, fields: list[PlyField]) -> None:
        self._terms = [(weight, field) for weight, field in zip(weights, fields, strict=True)]

    def _sum(self, read: Callable[[PlyField], Array]) -> Array:
        return np.asarray(sum(weight * read(field) for weight, field in self._terms))

    def force_along(self, face: PlyLine, x: Array) -> Array:
        return self._sum(lambda field: field.force_along(face, x))

    def stress_along(self, middle: PlyLine) -> Array:
        return self._sum(lambda field: field.stress_along(middle))

    def means(self, faces: Interfaces) -> Array:
        return self._sum(lambda field: field.means(faces))

    def stresses(self, middles: PlyLines) -> Array:
        return self._sum(lambda field: field.stresses(middles))
