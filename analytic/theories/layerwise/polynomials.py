"""Polynomials on 0 <= t <= 1: the first is 1 at t = 0, the last is 1 at t = 1, and those between vanish at both."""

from __future__ import annotations

import functools

import numpy as np
from numpy.polynomial import legendre

from ....joints.support.arrays import Array


@functools.cache
def _series(degree: int) -> tuple[Array, Array]:
    series = np.zeros((degree + 1, degree + 1))
    series[:2, 0] = (0.5, -0.5)
    series[:2, -1] = (0.5, 0.5)
    for k in range(2, degree + 1):
        series[k, k - 1] = 1 / (4 * k - 2) ** 0.5
        series[k - 2, k - 1] = -1 / (4 * k - 2) ** 0.5
    return series, 2 * legendre.legder(series)


def tabulated(degree: int, t: Array) -> tuple[Array, Array]:
    """Values and slopes (point, function)."""
    values, slopes = _series(degree)
    table = legendre.legvander(2 * t - 1, degree)
    return table @ values, table[:, :-1] @ slopes


@functools.cache
def quadrature(degree: int) -> tuple[Array, Array, Array, Array]:
    """Points and weights that are exact for a product of two of them and t; and their values and slopes there."""
    points, weights = legendre.leggauss(degree + 2)
    return (points + 1) / 2, weights / 2, *tabulated(degree, (points + 1) / 2)


@functools.cache
def at_middle(degree: int, is_weighted: bool) -> tuple[Array, Array]:
    """The values and slopes at t = 1/2; or their weighted means, which are the same up to two degrees less.

    The weight is itself a sum of the inner functions, so a free edge's shear stress has a mean of exactly zero.
    """
    if not is_weighted:
        return tabulated(degree, np.array([0.5]))
    t, weights, values, slopes = quadrature(degree)
    inner = values[:, 1:-1] * weights[:, None]
    lower = legendre.legvander(2 * t - 1, degree - 2)
    weight = inner @ np.linalg.solve(lower.T @ inner, legendre.legvander(0.0, degree - 2)[0])
    return (weight @ values)[None], (weight @ slopes)[None]
