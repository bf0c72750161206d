"""Solutions of f'' = k^2 f that stay finite on any length."""

from __future__ import annotations

import cmath
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...joints.support.arrays import Array


def even_and_odd(k: complex, x: Array | float, half_length: float) -> tuple[Array, Array]:
    """cosh(kx)/cosh(kl) and sinh(kx)/(k cosh(kl)), for Re k > 0. The second's slope is the first."""
    distance = np.abs(x)
    scale = np.exp(k * (distance - half_length)) / (1 + np.exp(-2 * k * half_length))
    fall = np.expm1(-2 * k * distance)
    return scale * (2 + fall), -np.sign(x) * scale * fall / k


def beam_shapes(k_squared: float, x: Array | float, half_length: float) -> tuple[Array, Array]:
    """An even and an odd solution for any sign of k^2, with odd' = even and even' = k^2 odd."""
    if k_squared > 0:
        return even_and_odd(k_squared**0.5, x, half_length)
    if k_squared == 0:
        return np.ones(np.shape(x)), np.asarray(x, dtype=float)
    angle = (-k_squared) ** 0.5 * np.asarray(x)
    return np.cos(angle), x * np.sinc(angle / np.pi)


@dataclass(frozen=True)
class Hyperbolic:
    """The real part of ``level`` plus these multiples of the two shapes, as a function of x."""

    k: complex
    half_length: float
    even: complex
    odd: complex
    level: float = 0.0

    def __call__(self, x: Array) -> Array:
        even, odd = even_and_odd(self.k, x, self.half_length)
        return (self.level + self.even * even + self.odd * odd).real


@dataclass(frozen=True)
class Sum:
    one: Callable[[Array], Array]
    other: Callable[[Array], Array]

    def __call__(self, x: Array) -> Array:
        return self.one(x) + self.other(x)


@dataclass(frozen=True)
class EvenQuartic:
    """An even solution of f^(4) - a f^(2) + b f = 0, for positive a and b."""

    roots: tuple[complex, complex]
    amplitudes: tuple[complex, complex]
    half_length: float

    @classmethod
    def with_ends(
        cls, a: float, b: float, half_length: float, second: float, third: float, slope_share: float = 0.0
    ) -> EvenQuartic:
        """From its second derivative at the right end, and its third plus ``slope_share`` times its first."""
        # Equal roots are held this far apart, which leaves about ten digits.
        gap = a * a / 4 - b
        larger = a / 2 + cmath.sqrt(gap if abs(gap) > 1e-11 * b else 1e-11 * b)
        squares = larger, b / larger
        roots = cmath.sqrt(squares[0]), cmath.sqrt(squares[1])
        slopes = [root * cmath.tanh(root * half_length) for root in roots]
        rows = [squares, (np.array(squares) + slope_share) * slopes]
        one, other = np.linalg.solve(rows, [second, third])
        return cls(roots, (complex(one), complex(other)), half_length)

    def __call__(self, x: Array) -> Array:
        one, other = (even_and_odd(root, x, self.half_length)[0] for root in self.roots)
        return (self.amplitudes[0] * one + self.amplitudes[1] * other).real

    @property
    def end_value(self) -> float:
        return sum(self.amplitudes).real

    @property
    def end_slope(self) -> float:
        pairs = zip(self.amplitudes, self.roots, strict=True)
        return sum(size * root * cmath.tanh(root * self.half_length) for size, root in pairs).real
