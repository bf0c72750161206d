"""Roots of a function of one positive unknown that may span many decades."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable


def falling_root(function: Callable[[float], float], low: float, high: float, tol: float) -> float:
    """Where ``function`` falls through zero, to a relative ``tol``; or the bound beyond which it does."""
    # SciPy's root finders are slow to import, and a linear solve has no need of them.
    from scipy.optimize import brentq

    @functools.cache
    def by_logarithm(logarithm: float) -> float:
        return function(math.exp(logarithm))

    if by_logarithm(math.log(low)) <= 0:
        return low
    if by_logarithm(math.log(high)) >= 0:
        return high
    return math.exp(brentq(by_logarithm, math.log(low), math.log(high), xtol=tol))
