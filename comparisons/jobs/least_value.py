"""The least value at which a function that may rise and fall reaches a goal, or the greatest up to which it keeps it.

Not by SciPy: a margin is minus infinity where a row fails, the answer must lie on the safe side of the goal, and a
hump is climbed only until the goal is reached.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

# The value is found to this fraction of itself.
_PRECISION = 1e-3
_GOLDEN = (3 - math.sqrt(5)) / 2
#: Margins closer than this count as level.
LEVEL = 0.005


def _first_enough(
    margin_at: Callable[[float], float], short: float, enough: float, goal: float, span: float
) -> float:
    """Between a value that falls ``short`` and one that is ``enough``, by bracketed secants."""
    use_secant = True
    while (width := abs(enough - short)) > (close := _PRECISION * max(abs(enough), 0.01 * span)):
        low = margin_at(short) - goal
        high = margin_at(enough) - goal
        fraction = -low / (high - low) if use_secant and math.isfinite(high - low) else 0.5
        # A step of at least half the precision closes the bracket from the far side too.
        step = min(max(fraction * width, close / 2), width - close / 2)
        trial = short + math.copysign(step, enough - short)
        if margin_at(trial) >= goal:
            enough = trial
        else:
            short = trial
        use_secant = abs(enough - short) < width / 2 or not use_secant
    return enough


def _highest(margin_at: Callable[[float], float], low: float, best: float, high: float, goal: float) -> float:
    """Of a hump between ``low`` and ``high``, by golden sections; or any value on it that reaches the ``goal``."""
    for _ in range(8):
        far = low if best - low > high - best else high
        trial = best + _GOLDEN * (far - best)
        if margin_at(trial) >= goal:
            return trial
        if margin_at(trial) > margin_at(best):
            low, high = sorted((best, far))
            best = trial
        elif trial < best:
            low = trial
        else:
            high = trial
    return best


def _first_reaching(
    margin_at: Callable[[float], float], values: Sequence[float], goal: float
) -> tuple[float, float] | None:
    """The first value at which it reaches the ``goal``, after the last of the ``values`` that is short of that one.

    The margin may rise and fall. So every one of the ``values`` is tried, and each hump among them is climbed.
    """
    margins = [margin_at(value) for value in values]
    for i, value in enumerate(values):
        before = max(i - 1, 0)
        after = min(i + 1, len(values) - 1)
        around = margins[before], margins[after]
        is_a_hump = margins[i] >= max(around) and margins[i] > min(around) + LEVEL
        if margins[i] < goal and is_a_hump:
            value = _highest(margin_at, values[before], value, values[after], goal)
        if margin_at(value) >= goal:
            return values[before], value
    return None


def least_value(margin_at: Callable[[float], float], values: Sequence[float], goal: float) -> float | None:
    found = _first_reaching(margin_at, values, goal)
    return found and _first_enough(margin_at, *found, goal, values[-1] - values[0])


def greatest_value(margin_at: Callable[[float], float], values: Sequence[float], goal: float) -> float | None:
    """The top of the first stretch of values that all reach the ``goal``. It ends at any dip below that."""
    found = _first_reaching(margin_at, values, goal)
    if found is None:
        return None
    rest = [found[1], *(value for value in values if value > found[1])]
    # A dip is a hump of the margin's negative.
    lost = _first_reaching(lambda value: -margin_at(value), rest, math.nextafter(-goal, math.inf))
    if lost is None:
        return rest[-1]
    enough, short = lost
    return _first_enough(margin_at, short, enough, goal, values[-1] - values[0])
