"""A linear first-order system whose coefficients jump or vary along x, with conditions at both ends.

    y' = A(x) y + B(x) z(x)

A span with constant coefficients has its exact modes. One whose coefficients vary is cut into elements, which are
halved until their series converge. So is one that is too short for its modes to differ, or has none that decay: there
the series is the exact solution's own, to round-off. The states are continuous, which makes one banded system.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...joints.support.arrays import Array
from ...joints.support.errors import ConvergenceError
from . import collocation
from .modes import SINGULAR, Forcing, GeneralSolution, balancing

#: Of each state's greatest size: the most that the last terms of an element's series may be.
TOLERANCE = 1e-9
# A state that is smaller than this beside the others may be round-off, and is judged as if it were this large.
_LEAST_STATE = 1e-3
# In lengths over which the fastest mode decays by e: an element that meets the tolerance at the first try.
_FIRST_ELEMENT = 3.0
_MOST_HALVINGS = 40
_MOST_ELEMENTS = 20_000
# Up to this many unknowns a full matrix costs less than importing SciPy's banded solver.
_FEW_UNKNOWNS = 150


@dataclass(frozen=True, eq=False)
class Span:
    """From ``left`` to ``right``. The ``forcing`` has the same length, and measures its x from the middle."""

    left: float
    right: float
    forcing: Forcing
    #: For an array of x, (x, row, state + term): the rows of [A B], and after them one for each output.
    rows: Callable[[Array], Array]
    #: If those vary: its two ends, and between them each x at which they are not smooth.
    knots: Sequence[float] = ()
    #: Whether nothing decays in it. Its ends then belong to its neighbours.
    is_void: bool = False

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @cached_property
    def samples(self) -> Array:
        """Its ``rows`` at each knot, or the one set that it has."""
        return self.rows(np.array(self.knots or [self.middle]))

    def rows_at(self, x: Array) -> Array:
        return self.rows(x) if self.knots else self.samples

    def terms(self, x: Array) -> Array:
        return self.forcing.terms(x - self.middle)


class _Element(NamedTuple):
    left: float
    right: float
    span: int
    #: (end, state, amplitude + 1), over the common scale.
    ends: Array
    #: Its exact modes, or its ``general_series``.
    general: GeneralSolution | Array


def _first_cuts(span: Span, rate: float) -> Array:
    """Its knots, and cuts that crowd toward its ends, from which the modes decay."""
    half = (span.right - span.left) / 2
    count = int(np.log2(1 + rate * half / _FIRST_ELEMENT))
    inward = _FIRST_ELEMENT / (rate or 1) * (2.0 ** np.arange(1, count + 1) - 1)
    middle = [span.middle] if 2 * rate * half > _FIRST_ELEMENT else []
    return np.unique([span.left, span.right, *span.knots, *middle, *span.left + inward, *span.right - inward])


def _solved(blocks: Array, first: Array, last: Array) -> Array:
    """The amplitudes (element, amplitude) that make the states continuous, and the rows at the two ends vanish.

    ``blocks`` has each element's ``ends``; ``first`` and ``last`` are (condition, amplitude + 1).
    """
    count, _, size, _ = blocks.shape
    given = len(first)
    # Each equation has the amplitudes of the element before its node, and then those of the one after.
    before = np.vstack([0 * first, *blocks[:-1, 1], last])
    after = np.vstack([first, *-blocks[1:, 0], 0 * last])
    entries = np.hstack([before[:, :-1], after[:, :-1]])
    largest = np.abs(entries).max(axis=1)
    entries /= largest[:, None]
    wanted = -(before[:, -1] + after[:, -1]) / largest
    rows = np.arange(count * size)[:, None]
    columns = ((rows - given) // size * size + np.arange(2 * size)) % (count * size + size)
    # What falls beyond the two ends is zero, and lands in spare columns.
    if count * size <= _FEW_UNKNOWNS:
        matrix = np.zeros((count * size, count * size + size), entries.dtype)
        matrix[rows, columns] = entries

        def solve(values: Array) -> Array:
            return np.linalg.solve(matrix[:, :-size], values)
    else:
        from scipy.linalg import solve_banded

        below = given + size - 1
        above = 2 * size - 1 - given
        matrix = np.zeros((below + above + 1, count * size + size), entries.dtype)
        matrix[(above + rows - columns).clip(0, below + above), columns] = entries

        def solve(values: Array) -> Array:
            return solve_banded((below, above), matrix[:, :-size], values, check_finite=False)

    amplitudes = solve(wanted)
    if count > 1:
        # Over a long void the states differ greatly in size; a second pass restores the digits of the small ones.
        amplitudes += solve(wanted - (entries * np.append(amplitudes, np.zeros(size))[columns]).sum(axis=1))
    return amplitudes.reshape(count, size)


class PiecewiseSystem:
    """The solution over these ``spans`` for which the rows ``left`` and ``right`` of (y, z) vanish at the ends."""

    def __init__(self, spans: Sequence[Span], left: Array, right: Array) -> None:
        self._spans = spans
        self._size = size = len(left) + len(right)
        roots = [np.linalg.eigvals(each.samples[:, :size, :size]).ravel() for each in spans]
        #: Of the characteristic equation of each span but the voids; of one that varies, at its knots.
        self.roots = np.concatenate([own for own, each in zip(roots, spans, strict=True) if not each.is_void])
        rates = [0.0 if each.is_void else np.abs(own).max() for own, each in zip(roots, spans, strict=True)]
        try:
            self._converge(self._first_elements(rates), left, right)
        except np.linalg.LinAlgError:
            raise ConvergenceError(SINGULAR) from None

    def _first_elements(self, rates: Sequence[float]) -> list[_Element]:
        size = self._size
        exact = {
            index: GeneralSolution(span.samples[0, :size], span.forcing)
            for index, (span, rate) in enumerate(zip(self._spans, rates, strict=True))
            if not span.knots and rate * span.forcing.half_length > 1
        }
        fastest = int(np.argmax(rates))
        stiffest = np.abs(self._spans[fastest].samples[:, :size, :size]).max(axis=0)
        self._scale = exact[fastest].scale if fastest in exact else balancing(stiffest)
        elements = []
        cuts = {}
        for index, (span, rate) in enumerate(zip(self._spans, rates, strict=True)):
            if general := exact.get(index):
                ends = general.ends * (general.scale / self._scale)[:, None]
                elements.append(_Element(span.left, span.right, index, ends, general))
            else:
                of_forcing = np.abs(np.linalg.eigvals(span.forcing.slopes())).max()
                cuts[index] = list(pairwise(_first_cuts(span, max(rate, of_forcing))))
        return elements + self._collocated(cuts)

    def _collocated(self, cuts: dict[int, list[tuple[float, float]]]) -> list[_Element]:
        """From the two ends of each element, by its span."""
        size = self._size
        elements = []
        for index, bounds in cuts.items():
            span = self._spans[index]
            halves = np.diff(bounds).ravel() / 2
            x = (np.mean(bounds, axis=1)[:, None] + halves[:, None] * collocation.POINTS).ravel()
            rows = span.rows_at(x)[:, :size] / self._scale[:, None]
            matrices = np.broadcast_to(rows[..., :size] * self._scale, (len(x), size, size))
            system = np.dstack([matrices, rows[..., size:] @ span.terms(x).T[..., None]])
            series = collocation.general_series(system.reshape(len(bounds), -1, size, size + 1), halves)
            found = zip(bounds, collocation.at_ends(series), series, strict=True)
            elements += [_Element(*each, index, ends, own) for each, ends, own in found]
        return elements

    def _condition(self, rows: Array, element: _Element, end: int) -> Array:
        """The ``rows`` at one end (0 or 1) of an element, as (condition, amplitude + 1)."""
        found = rows[:, : self._size] * self._scale @ element.ends[end]
        terms = self._spans[element.span].terms(np.array([element.right if end else element.left]))
        found[:, -1] += rows[:, self._size :] @ terms[:, 0]
        return found

    def _converge(self, elements: list[_Element], left: Array, right: Array) -> None:
        for _ in range(_MOST_HALVINGS):
            elements.sort(key=lambda each: each[:2])
            blocks = np.array([each.ends for each in elements])
            first = self._condition(left, elements[0], 0)
            amplitudes = _solved(blocks, first, self._condition(right, elements[-1], 1))
            is_rough = self._keep(elements, amplitudes, blocks)
            if not is_rough.any():
                return
            if len(elements) > _MOST_ELEMENTS:
                break
            cuts: dict[int, list[tuple[float, float]]] = {}
            for each in (elements[i] for i in np.flatnonzero(is_rough)):
                middle = (each.left + each.right) / 2
                cuts.setdefault(each.span, []).extend([(each.left, middle), (middle, each.right)])
            elements = [elements[i] for i in np.flatnonzero(~is_rough)] + self._collocated(cuts)
        raise ConvergenceError(
            "the solution does not converge: the adhesive varies too roughly along the bond"
        )

    def _keep(self, elements: list[_Element], amplitudes: Array, blocks: Array) -> Array:
        """Takes this as the solution, and says which of its elements have not converged."""
        self._bounds = np.array([each[:2] for each in elements])
        self._exact = {
            each.span: (each.general, own)
            for each, own in zip(elements, amplitudes, strict=True)
            if isinstance(each.general, GeneralSolution)
        }
        is_rough = np.zeros(len(elements), dtype=bool)
        collocated = [i for i, each in enumerate(elements) if each.span not in self._exact]
        if not collocated:
            return is_rough
        with_drive = np.column_stack([amplitudes, np.ones(len(elements))])[:, None, :, None]
        general = np.array([elements[i].general for i in collocated])
        self._bounds = self._bounds[collocated]
        self._series = (general @ with_drive[collocated].real)[..., 0]
        sizes = np.abs(blocks @ with_drive).max(axis=(0, 1, 3))
        sizes = np.maximum(sizes, np.abs(self._series).max(axis=(0, 1)))
        allowed = TOLERANCE * np.maximum(sizes, _LEAST_STATE * sizes.max())
        is_rough[collocated] = (collocation.tail(self._series) > allowed).any(axis=1)
        return is_rough

    def _span_at(self, x: Array) -> Array:
        junctions = [each.left for each in self._spans[1:]]
        on_the_right = np.searchsorted(junctions, x, "right")
        is_void = np.array([each.is_void for each in self._spans])
        return np.where(is_void[on_the_right], np.searchsorted(junctions, x, "left"), on_the_right)

    def _from_series(self, x: Array) -> Array:
        """The states (state, x). At an x that no element holds they mean nothing."""
        own = (self._bounds[:, 0].searchsorted(x, "right") - 1).clip(0)
        left, right = self._bounds[own].T
        t = (2 * x - left - right) / np.maximum(right - left, np.finfo(float).tiny)
        return collocation.at(self._series[own], t.clip(-1, 1)) * self._scale[:, None]

    def _outputs(self, index: int, x: Array, states: Array | None) -> Array:
        span = self._spans[index]
        if index in self._exact:
            general, amplitudes = self._exact[index]
            states = general.states(amplitudes, x - span.middle)
        assert states is not None
        known = np.vstack([states, span.terms(x)])
        if not span.knots:
            return span.samples[0, self._size :] @ known
        return np.einsum("xrk,kx->rx", span.rows(x)[:, self._size :], known)

    def outputs(self, x: Array) -> Array:
        """(output, x). At a junction they are those on the right, unless that is a void."""
        states = self._from_series(x) if len(self._exact) < len(self._spans) else None
        if len(self._spans) == 1:
            return self._outputs(0, x, states)
        indices = self._span_at(x)
        found = np.empty((self._spans[0].samples.shape[1] - self._size, len(x)))
        for index in np.unique(indices).tolist():
            own = np.flatnonzero(indices == index)
            found[:, own] = self._outputs(index, x[own], None if states is None else states[:, own])
        return found

    def output(self, index: int, x: Array) -> Array:
        return self.outputs(x)[index]
