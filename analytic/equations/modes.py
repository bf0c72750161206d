"""Exact solution of a linear first-order system on -l <= x <= l, with conditions at both ends.

    y' = A y + B z(x),   z' = Z z

Each mode is anchored at the end from which it decays, so nothing overflows on a long interval. Distinct roots
use eigenvectors. Where roots meet, or the interval is too short for them to decay, ordered Schur forms and
matrix exponentials take over.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from ...joints.support.arrays import Array
from ...joints.support.errors import ConvergenceError
from ...joints.support.profile import Profile

# Eigenvectors this close to dependent would cost more than four of sixteen digits.
_WORST_CONDITION = 1e4
SINGULAR = "the closed form is singular for these proportions"


class Forcing(Protocol):
    @property
    def half_length(self) -> float: ...

    def terms(self, x: Array) -> Array:
        """z, as (term, x)."""

    def slopes(self) -> Array:
        """Z."""


def _expm(matrices: Array) -> Array:
    # Few systems need SciPy, and importing it would be a third of a command's time.
    from scipy import linalg

    return linalg.expm(matrices)


def balancing(matrix: Array) -> Array:
    """Osborne's scales for the states, in powers of two, which make each row about as large as its column.

    SciPy has this too, but most closed forms are solved without importing it.
    """
    sizes = np.abs(matrix)
    scale = np.ones(len(matrix))
    for _ in range(100):
        before = scale.copy()
        for i in range(len(matrix)):
            row = sizes[i] @ scale / scale[i]
            column = sizes[:, i] @ (scale[i] / scale)
            if row and column and not 0.25 < row / column < 4:
                scale[i] *= 2.0 ** round(math.log2(row / column) / 2)
        if (scale == before).all():
            break
    return scale


@dataclass(frozen=True)
class _Distinct:
    vectors: Array
    roots: Array
    anchors: Array

    def growth(self, x: Array) -> Array:
        return np.exp(self.roots * (x[:, None] - self.anchors))

    def at(self, x: float) -> Array:
        return self.vectors * self.growth(np.array([x]))

    def states(self, amplitudes: Array, x: Array) -> Array:
        return (self.vectors * amplitudes @ self.growth(x).T).real


@dataclass(frozen=True)
class _Cluster:
    vectors: Array
    block: Array
    anchor: float

    def at(self, x: float) -> Array:
        return self.vectors @ _expm(self.block * (x - self.anchor))

    def states(self, amplitudes: Array, x: Array) -> Array:
        return self.vectors @ (_expm(self.block * (x[:, None, None] - self.anchor)) @ amplitudes).T.real


def _modes(matrix: Array, half: float) -> tuple[Sequence[_Distinct | _Cluster], Array]:
    roots, vectors = np.linalg.eig(matrix)
    if np.abs(roots).max() * half < 1:
        return [_Cluster(np.eye(len(matrix)), matrix, 0.0)], roots
    if np.linalg.cond(vectors) < _WORST_CONDITION:
        return [_Distinct(vectors, roots, np.where(roots.real > 0, half, -half))], roots
    from scipy.linalg import schur

    # Roots slower than the cut need no anchor; it is placed as far from every root as it can be.
    rates = np.abs(roots.real) * half
    cut = max((0.5, 1.0, 2.0, 4.0), key=lambda trial: np.abs(rates / trial - 1).min()) / half
    clusters = []
    for anchor, low, high in ((-half, -np.inf, -cut), (0.0, -cut, cut), (half, cut, np.inf)):
        block, basis, size = schur(matrix, sort=lambda real, _, low=low, high=high: low < real < high)
        if size:
            clusters.append(_Cluster(basis[:, :size], block[:size, :size], anchor))
    return clusters, roots


def _particular(matrix: Array, drive: Array, forcing: Forcing, roots: Array) -> Callable[[Array], Array]:
    """Any one solution of the driven system, as columns of states at the points x."""
    size, terms = drive.shape
    Z = forcing.slopes()
    if np.abs([*roots, *np.linalg.eigvals(Z)]).max() * forcing.half_length < 1:
        # Little changes over so short a length. Starting from zero spares the cancellation that the steady
        # solution below would need.
        whole = np.block([[matrix, drive], [np.zeros((terms, size)), Z]])
        return partial(_from_rest, whole, forcing.terms(np.zeros(1))[:, 0])
    # X z(x) is a solution if A X - X Z = -B.
    coupled = np.kron(np.eye(terms), matrix) - np.kron(Z.T, np.eye(size))
    return partial(_steady, np.linalg.solve(coupled, -drive.T.ravel()).reshape(terms, size).T, forcing)


def _from_rest(whole: Array, start: Array, x: Array) -> Array:
    return (_expm(whole * x[:, None, None])[:, : -len(start), -len(start) :] @ start).T


def _steady(matrix: Array, forcing: Forcing, x: Array) -> Array:
    return matrix @ forcing.terms(x)


class GeneralSolution:
    """Every solution, by the amplitudes of its modes. ``system`` is the matrix [A B], as (state, state + term)."""

    def __init__(self, system: Array, forcing: Forcing) -> None:
        size = len(system)
        half = forcing.half_length
        self.scale = balancing(system[:, :size])
        matrix = system[:, :size] * self.scale / self.scale[:, None]
        drive = system[:, size:] / self.scale[:, None]
        self._modes, self.roots = _modes(matrix, half)
        try:
            self._particular = _particular(matrix, drive, forcing, self.roots)
        except np.linalg.LinAlgError:
            raise ConvergenceError(SINGULAR) from None
        of_modes = [np.hstack([modes.at(x) for modes in self._modes]) for x in (-half, half)]
        #: (end, state, amplitude + 1): the states over ``scale`` at each end. The last column is that of the drive.
        self.ends = np.dstack([of_modes, self._particular(np.array([-half, half])).T])

    def states(self, amplitudes: Array, x: Array) -> Array:
        """(state, x)"""
        total = self._particular(x)
        start = 0
        for modes in self._modes:
            stop = start + modes.vectors.shape[1]
            total += modes.states(amplitudes[start:stop], x)
            start = stop
        return total * self.scale[:, None]


class FirstOrderSystem:
    """The solution whose first ``len(left)`` states take the values ``left`` and ``right`` at the ends."""

    def __init__(
        self, system: Array, forcing: Forcing, left: Sequence[float], right: Sequence[float]
    ) -> None:
        self._forcing = forcing
        self._general = GeneralSolution(system, forcing)
        self.roots = self._general.roots
        ends = np.concatenate(self._general.ends[:, : len(left)])
        wanted = np.array([left, right]) / self._general.scale[: len(left)]
        try:
            self._amplitudes = np.linalg.solve(ends[:, :-1], wanted.ravel() - ends[:, -1])
        except np.linalg.LinAlgError:
            raise ConvergenceError(SINGULAR) from None

    def values(self, row: Array, x: Array) -> Array:
        """The combination ``row`` of (y, z) at the points ``x``."""
        return row @ np.vstack([self._general.states(self._amplitudes, x), self._forcing.terms(x)])

    def profile(self, row: Array) -> Profile:
        return Profile(partial(self.values, row), self._forcing.half_length)
