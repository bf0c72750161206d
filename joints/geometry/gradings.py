"""How an adhesive's properties vary within one piece of the bond line."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import chebyshev

from ..materials.elastic import Isotropic
from ..materials.graded import Graded
from ..materials.mixture import Mixture
from ..materials.parts import Adhesive
from ..support.arrays import Array
from ..support.errors import InputError
from .snapping import snapped

# Between two knots a modulus changes by this factor at most, and is within this fraction of a quartic.
_WIDEST_RATIO = 3.0
_ROUGHEST = 1e-3
_MOST_HALVINGS = 18
# A point of a table is a kink if it lies off the chord of its neighbours by this fraction of the modulus.
_LEAST_KINK = 5e-5
# As a modulus is to its own size, so an expansion is to this, per degree.
_EXPANSION = 1e-4
# Any length is sampled at so many spaces at least. A function of x may have narrow features, so its zone has more.
_SPACES = 128
_SPACES_OF_A_FUNCTION = 4096


@cache
def _quartics(spaces: int) -> tuple[Array, Array, Array]:
    """Even points from -1 to 1, the polynomials there, and the matrix that fits those to values."""
    points = np.linspace(-1, 1, spaces + 1)
    polynomials = chebyshev.chebvander(points, 4)
    return points, polynomials, np.linalg.pinv(polynomials)


class Grading(ABC):
    """Each method takes an array of x."""

    @abstractmethod
    def weight(self, x: Array) -> Array:
        """The share of the zone's own adhesive; the rest is the surrounding one's."""

    @abstractmethod
    def elastic_constants(self, x: Array) -> tuple[Array, Array]:
        """E and nu."""

    @abstractmethod
    def expansion(self, x: Array, assumed: float) -> Array:
        """Per degree. A material that gives none has the ``assumed`` one."""

    @abstractmethod
    def kinks(self, left: float, right: float) -> list[float]:
        """The x from one of these to the other at which the slope of a property changes abruptly."""

    @property
    def _spaces(self) -> int:
        """At how many the whole piece is sampled."""
        return _SPACES

    def knots(self, left: float, right: float) -> list[float]:
        """The x between these two that cut it into lengths on which a polynomial follows its properties."""
        margin = 1e-6 * (right - left)
        kinks = [each for each in self.kinks(left, right) if left + margin < each < right - margin]
        spacing = (right - left) / self._spaces
        knots: list[float] = []
        for start, stop in pairwise([left, *kinks, right]):
            knots.append(start)
            for cut, following in pairwise([*self._halved(start, stop, spacing, _MOST_HALVINGS), stop]):
                if not self._is_smooth(knots[-1], following, spacing):
                    knots.append(cut)
        return knots[1:]

    def _halved(self, left: float, right: float, spacing: float, halvings: int) -> list[float]:
        if not halvings or self._is_smooth(left, right, spacing):
            return []
        middle = (left + right) / 2
        before = self._halved(left, middle, spacing, halvings - 1)
        return [*before, middle, *self._halved(middle, right, spacing, halvings - 1)]

    def _properties(self, x: Array) -> Array:
        """(x, 3): twice the shear modulus, the confined modulus, and the expansion."""
        E, nu = self.elastic_constants(x)
        shear = E / (1 + nu)
        return np.column_stack([shear, shear * (1 - nu) / (1 - 2 * nu), self.expansion(x, 0.0)])

    def _is_smooth(self, left: float, right: float, spacing: float) -> bool:
        points, polynomials, fit = _quartics(_SPACES * max(1, round((right - left) / spacing / _SPACES)))
        properties = self._properties((left + right) / 2 + (right - left) / 2 * points)
        least = properties[:, :2].min(axis=0)
        if (properties[:, :2] > _WIDEST_RATIO * least).any():
            return False
        misfit = np.abs(properties - polynomials @ (fit @ properties))
        return bool((misfit <= _ROUGHEST * np.append(least, _EXPANSION)).all())


@dataclass(frozen=True)
class Blend(Grading):
    """Wholly the zone's ``own`` adhesive at x = ``origin``, and the ``surrounding`` one at x = ``edge``."""

    own: Adhesive
    surrounding: Adhesive
    origin: float
    edge: float
    exponent: float

    def weight(self, x: Array) -> Array:
        return np.clip((self.edge - x) / (self.edge - self.origin), 0, 1) ** self.exponent

    def kinks(self, left: float, right: float) -> list[float]:
        """A parabola has no kink at its edge; but the shear has one, since it follows the slope of the modulus."""
        return [self.origin, self.edge]

    def _blended(self, x: Array, key: str, assumed: float = 0.0) -> Array:
        given = (getattr(each.material, key) for each in (self.own, self.surrounding))
        own, other = (assumed if each is None else each for each in given)
        return other + self.weight(x) * (own - other)

    def elastic_constants(self, x: Array) -> tuple[Array, Array]:
        return self._blended(x, "E"), self._blended(x, "nu")

    def expansion(self, x: Array, assumed: float) -> Array:
        return self._blended(x, "expansion", assumed)

    def mixture(self, x: Array) -> Mixture:
        """How it responds at each x, if either adhesive has a law."""
        return Mixture((self.own, self.surrounding), self.weight(x), *self.elastic_constants(x))

    @property
    def levels_off(self) -> bool:
        return self.own.levels_off or self.surrounding.levels_off

    @property
    def _law_has_corners(self) -> bool:
        return self.own._law_has_corners or self.surrounding._law_has_corners


@dataclass(frozen=True)
class Prescribed(Grading):
    """By the user's own functions or table."""

    material: Graded

    @property
    def _spaces(self) -> int:
        return _SPACES_OF_A_FUNCTION if self.material._functions else _SPACES

    def weight(self, x: Array) -> Array:
        return np.ones(x.shape)

    def elastic_constants(self, x: Array) -> tuple[Array, Array]:
        return self.material._elastic_constants(x)

    def expansion(self, x: Array, assumed: float) -> Array:
        if self.material.expansion is None:
            return np.full(x.shape, assumed)
        return self.material._values("expansion", x)

    def kinks(self, left: float, right: float) -> list[float]:
        """It need not meet its neighbours smoothly."""
        return sorted(
            {left, *self._kinks_of_table(left, right), *self._kinks_of_functions(left, right), right}
        )

    def _kinks_of_functions(self, left: float, right: float) -> list[float]:
        """Between two even points, a kink has a second difference at each, and hardly any is at the next ones out."""
        if not self.material._functions:
            return []
        x = np.linspace(left, right, _SPACES_OF_A_FUNCTION + 1)
        properties = self._properties(x)
        sizes = np.where([True, True, False], properties[1:-1], _EXPANSION)
        bends = (np.abs(np.diff(properties, 2, axis=0)) / sizes).max(axis=1)
        before, first, second, after = sliding_window_view(bends, 4).T
        is_kink = (first + second > 20 * np.maximum(before, after)) & (first + second > 1e-6)
        places = x[2:-3] + (x[1] - x[0]) * second / np.maximum(first + second, 1e-300)
        found = snapped(places[is_kink], x, 0.05 * (x[1] - x[0]))
        return np.unique(found).tolist()

    def _kinks_of_table(self, left: float, right: float) -> list[float]:
        """A fine table of a smooth curve has none."""
        x = np.unique(np.clip(self.material.x or [], left, right))
        if len(x) < 3:
            return []
        properties = self._properties(x)
        lengths = np.diff(x)[:, None]
        bends = np.abs(np.diff(np.diff(properties, axis=0) / lengths, axis=0))
        off_the_chord = bends / (1 / lengths[1:] + 1 / lengths[:-1])
        sizes = np.where([True, True, False], properties[1:-1], _EXPANSION)
        return x[1:-1][(off_the_chord > _LEAST_KINK * sizes).any(axis=1)].tolist()

    def check(self, left: float, right: float) -> None:
        """It must be a solid, and continuous, between these x."""
        table = self.material.x
        slack = 1e-6 * (right - left)
        if table and (table[0] > left + slack or table[-1] < right - slack):
            fix = f"it runs from {table[0]:g} to {table[-1]:g}, and must cover the zone, from {left:g} to {right:g}"
            raise InputError("x", None, fix)
        x = np.union1d(np.linspace(left, right, 2049), np.clip(table or [left], left, right))
        if not np.isfinite(self.expansion(x, 0.0)).all():
            raise InputError("expansion", None, "give a finite number at each x")
        logs = np.log(self.elastic_constants(x)[0])
        # A jump keeps its size however often its interval is halved.
        low = x[:-1][np.abs(np.diff(logs)).argsort()[-8:]]
        high = x[x.searchsorted(low) + 1]
        for _ in range(36):
            trial = np.array([low, (low + high) / 2, high])
            steps = np.abs(np.diff(np.log(self.elastic_constants(trial)[0]), axis=0))
            low, high = np.where(steps[0] > steps[1], trial[:2], trial[1:])
        if steps.max() > _ROUGHEST:
            at = round(float(low[steps.max(axis=0).argmax()]) / (right - left), 9) * (right - left)
            raise InputError(
                "", None, f"its modulus jumps at x = {at:g}; end the zone there, and begin another"
            )


def require_isotropic(key: str, grading: float, *adhesives: Adhesive) -> None:
    if not all(isinstance(each.material, Isotropic) for each in adhesives):
        fix = "it blends E and nu, so the zone's material and the surrounding one must both be isotropic"
        raise InputError(f"{key}.grading", grading, fix)
