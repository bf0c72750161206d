"""A quantity along the overlap, as a continuous function with its extremes."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array
from .errors import ConvergenceError, InputError

# Stations typed to six digits may overshoot the end of the overlap by this fraction of it.
_OVERSHOOT = 1e-6
#: Of half the overlap: two places that are closer than this are one. Twice as far is on one side of a junction.
ROUND_OFF = 1e-12
_ZOOM = np.linspace(0, 1, 33)


@functools.cache
def _unit_stations(per_decade: int) -> Array:
    from_end = np.geomspace(1e-8, 0.1, 7 * per_decade, endpoint=False)
    half = np.concatenate([np.linspace(0, 0.9, 2 * per_decade + 1), 1 - from_end[::-1], [1.0]])
    return np.concatenate([-half[:0:-1], half])


def stations(half_length: float, per_decade: int = 16) -> Array:
    """Points across the overlap that crowd toward both ends, where the stresses change fastest."""
    return half_length * _unit_stations(per_decade)


def stations_between(places: Array, size: float, per_decade: int) -> Array:
    """Points that crowd toward each of these places from both sides, down to a small fraction of ``size``."""
    found = [places]
    for left, right in pairwise(places):
        half = (right - left) / 2
        least = 1e-3 * min(size, half)
        inward = np.geomspace(least, half, 1 + round(per_decade / 2 * np.log10(half / least)))[:-1]
        found += [left + inward, right - inward, np.linspace(left, right, 2 + per_decade // 2)]
    return np.unique(np.concatenate(found))


def beside(junctions: Sequence[float], half_length: float) -> Array:
    """The x just left of each junction, and those just right of it, as (2, junction)."""
    return np.add.outer([-2 * ROUND_OFF * half_length, 2 * ROUND_OFF * half_length], junctions)


def within_overlap(x: ArrayLike, half_length: float) -> Array:
    points = np.asarray(x, dtype=float)
    if np.abs(points).max(initial=0) <= half_length:
        return points.copy()
    outside = ~(np.abs(points) <= half_length * (1 + _OVERSHOOT))
    if outside.any():
        fix = f"outside the overlap; give x from {-half_length:g} to {half_length:g}"
        raise InputError("x", float(points[outside][0]), fix)
    return np.clip(points, -half_length, half_length)


class EdgeZone(NamedTuple):
    """A length of the bond that is not resolved, from the x of a free ``edge`` to the x of its ``inner`` end."""

    edge: float
    inner: float


def moved_out_of(zones: Sequence[EdgeZone], x: Array) -> Array:
    """Each x, or the inner end of the zone that holds it."""
    for edge, inner in zones:
        is_within = (min(edge, inner) <= x) & (x <= max(edge, inner))
        x = np.where(is_within, inner, x)
    return x


def _extreme_indices(values: Array, middle: int) -> Array:
    """Of the highest and the lowest value up to ``middle``, and then of those from there on."""
    left = values[: middle + 1]
    right = values[middle:]
    return np.array([left.argmax(), left.argmin(), middle + right.argmax(), middle + right.argmin()])


class Profile:
    """A function of x on ``[-half_length, half_length]``. Call it with a number or an array.

    Where the two ends are equal in size to within the fraction ``tie``, the peak is the one on the right. A model
    that has ``samples`` (x, values) which resolve it, one of them at x = 0, so shortens the search for extremes.
    No extreme is sought in the zones that are ``left_out``. It may jump at its ``junctions``, and both sides of each
    count.
    """

    left_out: tuple[EdgeZone, ...] = ()
    junctions: tuple[float, ...] = ()

    def __init__(
        self,
        function: Callable[[Array], Array],
        half_length: float,
        tie: float = 1e-7,
        samples: tuple[Array, Array] | None = None,
        left_out: Sequence[EdgeZone] = (),
        *,
        junctions: Sequence[float] = (),
    ) -> None:
        self.left_out = tuple(left_out)
        self.junctions = tuple(junctions)
        self._function = function
        self.half_length = half_length
        self._tie = tie
        self._samples = samples

    def __getstate__(self) -> dict[str, Any]:
        """A user's function may be a closure, or exist in one process alone; it is pickled as a fine table."""
        function = getattr(self._function, "func", self._function)
        is_ours = getattr(function, "__module__", "").startswith("bondline.")
        if is_ours and "<" not in getattr(function, "__qualname__", ""):
            return vars(self)
        from scipy.interpolate import CubicSpline

        x = np.unique(np.round([*stations(1, 200), *np.linspace(-1, 1, 4001)], 13)) * self.half_length
        if self.junctions:
            # A spline would ring at a jump.
            places = np.array([-self.half_length, *self.junctions, self.half_length])
            x = np.union1d(stations_between(places, self.half_length / 1e3, 1000), x)
            x = np.union1d(x, beside(self.junctions, self.half_length))
            return vars(self) | {"_function": partial(between_samples, x, self._finite(x))}
        return vars(self) | {"_function": CubicSpline(x, self._finite(x))}

    @overload
    def __call__(self, x: float) -> float: ...
    @overload
    def __call__(self, x: ArrayLike) -> Array: ...
    def __call__(self, x: Any) -> float | Array:
        points = within_overlap(x, self.half_length)
        values = self._finite(points.ravel()).reshape(points.shape)
        return float(values) if points.ndim == 0 else values

    def _values_at(self, x: Array) -> Array:
        return self._samples[1] if self._samples and self._samples[0] is x else self(x)

    def _finite(self, x: Array) -> Array:
        values = self._function(x)
        if not np.isfinite(values).all():
            raise ConvergenceError(
                "the model gave a stress that is not finite; the joint is beyond its range"
            )
        return values

    def _sampled(self) -> tuple[Array, Array]:
        """At stations that crowd toward the ends, and toward both sides of each junction."""
        half = self.half_length
        x = stations(half)
        if self.junctions:
            x = np.append(x, stations_between(np.array([-half, *self.junctions, half]), half / 100, 16))
            x = np.union1d(np.setdiff1d(x, self.junctions), beside(self.junctions, half))
        return x, self._finite(x)

    def _lengths(self, x: Array) -> tuple[Array, Array]:
        """The first and the last index of the x in each length that is searched alone: each half, cut at junctions."""
        middle = int(np.abs(x).argmin())
        if not self.junctions:
            return np.array([0, middle]), np.array([middle, len(x) - 1])
        before, after = beside(self.junctions, self.half_length)
        shared = [] if np.isclose(self.junctions, 0, atol=ROUND_OFF * self.half_length).any() else [middle]
        first = np.sort([0, *shared, *x.searchsorted(after)])
        last = np.sort([*shared, *x.searchsorted(before, "right") - 1, len(x) - 1])
        return first[first <= last], last[first <= last]

    @cached_property
    def _extremes(self) -> tuple[Array, Array]:
        """Where the highest and the lowest value of each half lie (left, left, right, right), and they."""
        x, values = self._samples or self._sampled()
        if self.left_out:
            x = np.unique(moved_out_of(self.left_out, x))
            values = self._finite(x)
        zoom = _ZOOM[::4] if self._samples else _ZOOM
        first, last = (np.repeat(each, 2) for each in self._lengths(x))
        signs = np.tile([[1], [-1]], (len(first) // 2, 1))
        best = first + [
            (sign * values[i : j + 1]).argmax() for sign, i, j in zip(signs, first, last, strict=True)
        ]
        rows = np.arange(len(best))
        # The halves share their middle, and a peak there may lie just across it.
        low = x[np.maximum(best - 1, first if self.junctions else 0)]
        high = x[np.minimum(best + 1, last if self.junctions else len(x) - 1)]
        # Not SciPy's search: this is many at once, and a closed-form solve must not wait to import scipy.optimize.
        # Each pass narrows the bracket 4 or 16 times, and the error of a smooth peak by the square of that.
        for _ in range(3):
            grid = moved_out_of(self.left_out, np.outer(low, 1 - zoom) + np.outer(high, zoom))
            zoomed = self._finite(grid.ravel()).reshape(grid.shape)
            best = (signs * zoomed).argmax(axis=1)
            low = grid[rows, np.maximum(best - 1, 0)]
            high = grid[rows, np.minimum(best + 1, len(zoom) - 1)]
        places = grid[rows, best]
        found = zoomed[rows, best]
        if not self.junctions:
            return places, found
        is_left = x[first] + x[last] < 0
        halves = [np.flatnonzero(each) if each.any() else rows for each in (is_left, ~is_left)]
        chosen = [half[(sign * found[half]).argmax()] for half in halves for sign in (1, -1)]
        return places[chosen], found[chosen]

    @cached_property
    def _peak_index(self) -> int:
        sizes = np.abs(self._extremes[1])
        left = int(sizes[:2].argmax())
        right = 2 + int(sizes[2:].argmax())
        return right if sizes[right] >= (1 - self._tie) * sizes[left] else left

    @property
    def peak(self) -> float:
        """The signed value of largest magnitude."""
        return float(self._extremes[1][self._peak_index]) + 0.0

    @property
    def peak_at(self) -> float:
        """The x of its ``peak``."""
        return float(self._extremes[0][self._peak_index])

    @property
    def maximum(self) -> float:
        """Its most positive value."""
        return float(self._extremes[1].max()) + 0.0

    @property
    def maximum_at(self) -> float:
        """The x of its ``maximum``."""
        return float(self._extremes[0][self._extremes[1].argmax()])


class SurfaceProfile(Profile):
    """One line along a surface. Its peak and its maximum are those of the whole surface.

    ``search`` gives the x, the value and the w of the highest and the lowest value in each half, as in ``Profile``.
    ``highest_across`` gives the highest value across the width at each x.
    """

    def __init__(
        self,
        function: Callable[[Array], Array],
        half_length: float,
        tie: float,
        search: Callable[[], Array],
        highest_across: Callable[[Array], Array],
        *,
        junctions: Sequence[float] = (),
    ) -> None:
        super().__init__(function, half_length, tie, junctions=junctions)
        self.highest_across = highest_across
        self._search = search

    @cached_property
    def _found(self) -> Array:
        return self._search()

    @cached_property
    def _extremes(self) -> tuple[Array, Array]:
        return self._found[0], self._found[1]

    @property
    def peak_across(self) -> float:
        """The w of its ``peak``."""
        return float(self._found[2, self._peak_index]) + 0.0


def between_samples(x: Array, values: Array, at: Array) -> Array:
    return np.interp(at, x, values)


class TabulatedProfile(Profile):
    """A smooth curve, known at rising stations ``x`` so close together that its extremes may be taken among them."""

    def __init__(self, x: Array, values: Array, half_length: float, tie: float) -> None:
        super().__init__(partial(between_samples, x, values), half_length, tie, (x, values))

    def over(self, divisor: Callable[[Array], Array]) -> TabulatedProfile:
        assert self._samples is not None
        x, values = self._samples
        return TabulatedProfile(x, values / divisor(x), self.half_length, self._tie)

    @cached_property
    def _extremes(self) -> tuple[Array, Array]:
        assert self._samples is not None
        x, values = self._samples
        best = _extreme_indices(values, int(np.abs(x).argmin()))
        return x[best], values[best]


class SampledProfile(Profile):
    """Known only at the rising stations ``x``, and joined by straight lines."""

    def __init__(
        self, x: Array, values: Array, half_length: float, left_out: Sequence[EdgeZone] = ()
    ) -> None:
        super().__init__(partial(between_samples, x, values), half_length, left_out=left_out)
        self.x = x
        self.values = values

    @property
    def peak_stations(self) -> Array:
        """Those at which a peak is sought."""
        kept = self.x[moved_out_of(self.left_out, self.x) == self.x]
        return kept if len(kept) else self.x

    @cached_property
    def _extremes(self) -> tuple[Array, Array]:
        x = self.peak_stations
        values = self._function(x)
        last = len(x) - 1
        best = [values.argmax(), values.argmin(), last - values[::-1].argmax(), last - values[::-1].argmin()]
        # From left to right, so that of two equal peaks the right one is taken, whatever their signs.
        best.sort()
        return x[best], values[best]


def _size_of(components: Sequence[Profile], x: Array) -> Array:
    return np.linalg.norm([each(x) for each in components], axis=0)


def resultant_of(*components: Profile) -> Profile:
    """The size, at each x, of the vector that has these components."""
    first = components[0]
    size = partial(_size_of, components)
    if first._samples is None:
        return Profile(size, first.half_length, first._tie, left_out=first.left_out)
    x = first._samples[0]
    if isinstance(first, TabulatedProfile):
        squares = sum(each._values_at(x) ** 2 for each in components)
        return TabulatedProfile(x, np.sqrt(squares), first.half_length, first._tie)
    return Profile(
        size, first.half_length, first._tie, (x, size(x)), first.left_out, junctions=first.junctions
    )


@dataclass(frozen=True, eq=False)
class Resultants:
    """One adherend's N, Q and M along the overlap, about its own mid-plane."""

    axial: Profile
    shear: Profile
    moment: Profile
    _: KW_ONLY
    #: The shear flow across the width; None if the load has none.
    in_plane_shear: Profile | None = None
