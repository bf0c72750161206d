"""A length of constant section. Its solution is a sum of modes, each anchored at the end from which it decays."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ....joints import ConvergenceError
from ....joints.support.arrays import Array
from .modes import Modes
from .section import StripSection

#: For a section, the combinations (row, state) that are to be read.
Rows = Callable[[StripSection], Array]

# A mode is left out where it has fallen below the last digit.
_GONE = 36.0
_SERIES = np.array([[1 / math.factorial(k + 2 * j) for j in range(26)] for k in range(4)])


def _beam_functions(k_squared: float, x: Array) -> Array:
    """cosh(kx) and its first three integrals, which at k = 0 are the powers of x over their factorials."""
    terms = (k_squared * x * x) ** np.arange(26 if k_squared else 1)[:, None]
    return _SERIES[:, : len(terms)] @ terms * x ** np.arange(4)[:, None]


class Joinable(Protocol):
    """What joining needs of a strip, whether it has modes or is graded."""

    section: StripSection
    left: float
    right: float
    tension: float
    unknowns: int

    def ends(self) -> Iterator[End]: ...


class Strip:
    """Its real amplitudes are those of the slow solutions, then of the modes at its left end, then at its right.

    ``pull`` is a force per area on its top face. If it ``is_even``, it is solved with its mirror image beyond its left
    end: both ends then share their amplitudes.
    """

    def __init__(
        self, modes: Modes, left: float, right: float, pull: float = 0.0, is_even: bool = False
    ) -> None:
        self.modes = modes
        self.section = modes.section
        self.tension = modes.tension
        self.pull = pull
        self.is_even = is_even
        self.left = 2 * left - right if is_even else left
        self.right = right
        self.rates = modes.rates
        self._decaying = modes.decaying
        self._slow = modes.slow
        self._slow_count = self._slow.shape[1]
        if modes.k_squared * (right - self.left) ** 2 < -(math.pi**2):
            raise ConvergenceError("an adherend is so compressed over a void that it may buckle; use fem")
        # Over a long strip the beam's curvature decays like any other mode.
        if modes.k_squared * (right - self.left) ** 2 > 4:
            rate, state = modes.beam_mode()
            self.rates = np.append(rate, self.rates)
            self._decaying = np.column_stack([state, self._decaying])
            self._slow_count = 4
        self._is_pair = (self.rates * self.rates).imag != 0
        self._own = modes.thermal_state() + (modes.pulled() * pull / modes.bending if pull else 0)
        count = self.section.count
        # What a mirror does to U, V, U' and V'.
        self._mirror = np.repeat([-1.0, 1.0, 1.0, -1.0], 2 * [self.section.size, count - self.section.size])
        self.unknowns = count if is_even else 2 * count
        even = [each for each in (1, 2, 4) if each < self._slow_count]
        self._kept = [*(even if is_even else range(self._slow_count)), self._slow_count]

    def slow_functions(self, x: Array) -> Array:
        """(slow state, slow solution, x), with what the pull brings as a last solution."""
        x = x - (self.left + self.right) / 2
        count = self._slow_count
        table = np.zeros((self._slow.shape[1], count + 1, len(x)))
        table[0, 0] = 1
        table[0, 1] = x
        table[1, 1] = 1
        if count > 2:
            table[2, 2] = 1
            table[2, 3] = x
            table[3, 3] = 1
        if count > 4:
            k_squared = self.modes.k_squared
            functions = _beam_functions(k_squared, x)
            table[2:5, 4] = functions[2::-1]
            table[5, 4] = k_squared * functions[1]
            table[2:, 5] = functions[::-1]
            if self.pull:
                table[2:, 6] = self.pull / self.modes.bending * x * functions[::-1] / [[4], [3], [2], [1]]
        return table[:, self._kept]

    def _real(self, states: Array) -> Array:
        return np.concatenate([states.real, states.imag[:, self._is_pair]], axis=1)

    def ends(self) -> Iterator[End]:
        slow = self.slow_functions(np.array([self.left, self.right]))
        near = self._real(self._decaying)
        decay = self.rates * (self.right - self.left)
        far = self._real(self._decaying * np.where(decay.real < _GONE, np.exp(-decay), 0))
        for end in (1,) if self.is_even else (0, 1):
            from_left, from_right = (far, near) if end else (near, far)
            states = self._slow @ slow[..., end]
            from_right = self._mirror[:, None] * from_right
            modal = [from_left + from_right] if self.is_even else [from_left, from_right]
            given = states[:, -1:] + self._own[:, None]
            columns = np.concatenate([states[:, :-1], *modal, given], axis=1)
            yield End(self, self.right if end else self.left, 2 * end - 1, columns)

    def solved(self, amplitudes: Array) -> Array:
        """What ``curves`` needs of these amplitudes."""
        return amplitudes

    def curves(self, of_section: Rows, amplitudes: Array) -> Curves:
        """These combinations of the state, in the solution that has these amplitudes."""
        rows = of_section(self.section)
        count = len(self._kept) - 1
        constant = rows[:, -1]
        rows = rows[:, :-1]
        slow = amplitudes[:count]
        by_end = amplitudes[count:].reshape(1 if self.is_even else 2, -1)
        weights = by_end[:, : len(self.rates)].astype(complex)
        weights[:, self._is_pair] -= 1j * by_end[:, len(self.rates) :]
        modal = np.array([rows, rows * self._mirror]) @ self._decaying * weights[:, None]
        return Curves(self, rows @ self._slow, np.append(slow, 1), rows @ self._own + constant, modal)


@dataclass(frozen=True, eq=False)
class End:
    """``states`` has a column for each amplitude, and last the state with none. ``sign`` is its outward normal's."""

    strip: Joinable
    x: float
    sign: int
    states: Array


@dataclass(frozen=True, eq=False)
class Curves:
    """Several functions of x along one strip."""

    strip: Strip
    slow: Array
    amplitudes: Array
    level: Array
    modal: Array

    def __call__(self, x: Array) -> Array:
        """(row, x)"""
        strip = self.strip
        decay = strip.rates[:, None] * np.array([strip.left - x, x - strip.right])[:, None]
        shapes = np.exp(decay, out=np.zeros_like(decay), where=decay.real > -_GONE)
        slow = self.slow @ (self.amplitudes @ strip.slow_functions(x))
        return slow + self.level[:, None] + (self.modal @ shapes).real.sum(axis=0)
