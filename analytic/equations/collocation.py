"""Every solution of y' = A(x) y + b(x) on short elements, by collocation at Gauss's points.

On an element of half-length h, with t from -1 to 1, the slopes f at those points fix a polynomial:

    y(t) = a + h sum_j S_j(t) f_j,        f_i = A_i y(t_i) + b_i

S_j is the integral of Lagrange's polynomial, less its mean at the two ends. So a is the mean of y at the ends, and no
solution that grows along the element can swamp one that decays.
"""

from __future__ import annotations

import numpy as np
from numpy.polynomial import legendre

from ...joints.support.arrays import Array

# It must be even: on a long element y tends to Legendre's polynomial of this degree, whose ends must not cancel.
_DEGREE = 12
POINTS, _WEIGHTS = legendre.leggauss(_DEGREE)
# (coefficient, point): S as Legendre's series.
_SERIES = legendre.legint(np.linalg.inv(legendre.legvander(POINTS, _DEGREE - 1)), lbnd=-1)
_SERIES[0] -= _WEIGHTS / 2
_INTEGRALS = legendre.legvander(POINTS, _DEGREE) @ _SERIES
_AT_ENDS = legendre.legvander(np.array([-1.0, 1.0]), _DEGREE)


def general_series(system: Array, halves: Array) -> Array:
    """Legendre's series of y, as (element, coefficient, state, state + 1): for a unit of each a, and for the drive.

    ``system`` is [A b] at the ``POINTS``, as (element, point, state, state + 1).
    """
    count, _, size, _ = system.shape
    scaled = system * halves[:, None, None, None]
    matrix = (scaled[:, :, :, None, :size] * -_INTEGRALS[:, None, :, None]).reshape(count, _DEGREE * size, -1)
    matrix += np.eye(_DEGREE * size)
    slopes = np.linalg.solve(matrix, scaled.reshape(count, -1, size + 1))
    series = (_SERIES @ slopes.reshape(count, _DEGREE, -1)).reshape(count, -1, size, size + 1)
    series[:, 0, :, :size] += np.eye(size)
    return series


def at_ends(series: Array) -> Array:
    """Its values, with the left end and the right in place of the coefficients."""
    return np.einsum("ec,nc...->ne...", _AT_ENDS, series)


def at(series: Array, t: Array) -> Array:
    """(state, point), from a series (point, coefficient, state) for each ``t``."""
    return (legendre.legvander(t, _DEGREE)[:, None] @ series)[:, 0].T


def tail(series: Array) -> Array:
    """The size (element, state) of its last two terms, which exceeds that of all it leaves out once it converges."""
    return np.abs(series[:, -2:]).sum(axis=1)
