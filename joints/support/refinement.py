"""The one loop that refines to a tolerance.

A model supplies its levels, from coarse to fine, each solved only when it is asked for, and its measure of the change
between two of them. The levels end at the model's limit on order or unknowns.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from .errors import ConvergenceError

Result = TypeVar("Result")
Change = TypeVar("Change")
#: A stress that symmetry makes zero is round-off. Its error is judged against this fraction of the largest peak.
PEAK_FLOOR = 1e-5


class ShortOfTolerance(Exception):
    """No level is an answer. The caller of ``refine`` words this as a ``ConvergenceError``.

    ``best`` is the result that came nearest, and ``estimate`` its error; None and infinity if no level had an estimate.
    """

    def __init__(self, best: Any, estimate: float, advice: str) -> None:
        self.best = best
        self.estimate = estimate
        self.advice = advice


def with_changes(
    levels: Iterable[Result], change: Callable[[Result, Result], Change]
) -> Iterator[tuple[Result, Change]]:
    """Each level but the first, with ``change(fine, coarse)`` from the one before as its error estimate."""
    coarse = None
    for fine in levels:
        if coarse is not None:
            yield fine, change(fine, coarse)
        coarse = fine


def _never(*_: object) -> bool:
    return False


def refine(
    levels: Iterable[tuple[Result, float]],
    tol: float,
    *,
    settle_for: float | Callable[[Result], float] = 0.0,
    is_enough: Callable[[Result, float], bool] = _never,
    is_hopeless: Callable[[Result, float], bool] = _never,
    is_limit: Callable[[ConvergenceError], bool] = _never,
    best_is_finest: bool = False,
    advice: Callable[[float], str] = lambda _: "ask for a larger tol",
) -> tuple[Result, float]:
    """The first of the ``levels``, each a result and its error estimate, that meets ``tol``; or ``ShortOfTolerance``.

    settle_for: if none meets ``tol``, the best is still an answer within this, which may depend on the result.
    is_enough: from a result and its estimate, whether to settle for it at once, the next not being worth its cost.
    is_hopeless: from a result and the best estimate so far, whether no finer level could be an answer.
    is_limit: whether an error in solving a level only ends the levels. It is raised if there is no best yet.
    best_is_finest: a finer level overrules a coarser one. Otherwise the best has the least estimate.
    advice: from the best estimate, what would get an answer.
    """
    best = None
    best_estimate = math.inf
    cause = ""
    try:
        for result, estimate in levels:
            if estimate <= tol or is_enough(result, estimate):
                return result, estimate
            if best_is_finest or estimate < best_estimate:
                best = result
                best_estimate = estimate
            if is_hopeless(result, best_estimate):
                break
    except ConvergenceError as error:
        if best is None or not is_limit(error):
            raise
        cause = f", since {error}"
    if best is not None and best_estimate <= (settle_for(best) if callable(settle_for) else settle_for):
        return best, best_estimate
    raise ShortOfTolerance(best, best_estimate, advice(best_estimate) + cause)
