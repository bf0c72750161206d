"""The peak at each end of a bond. The two change at different rates, so they are differentiated apart."""

from __future__ import annotations

import numpy as np

from ...joints import Solution

ENDS = ("left", "right")
_STRESS_OF = {"peak shear": "shear", "peak resultant shear": "resultant_shear", "peak tensile peel": "peel"}
# Peaks this near each other change places within a step of the differences.
_SHARED = 1e-3
# A peak below this fraction of its stress's largest is no part of any trend, and may vanish within a step.
_SLIGHT = 0.05


def _sizes(solution: Solution, measure: str) -> dict[str, float]:
    """By end. A crack's energy release rate has none."""
    if measure not in _STRESS_OF:
        return {}
    extremes = solution._curves[_STRESS_OF[measure]]._extremes[1].reshape(2, 2)
    if measure == "peak shear":
        extremes = np.abs(extremes)
    return dict(zip(ENDS, extremes.max(axis=1).tolist(), strict=True))


def size_at(solution: Solution, measure: str, end: str | None) -> float:
    """With no ``end``, that of the whole bond, without the allowance by which the right end wins a tie."""
    sizes = _sizes(solution, measure)
    if end:
        return sizes[end]
    return max(sizes.values(), default=solution.measures[measure].value)


def governing_ends(solution: Solution, measure: str) -> list[str]:
    """The end that has the peak; or both, if they share it within the solution's error."""
    sizes = _sizes(solution, measure)
    least = (1 - _SHARED) * size_at(solution, measure, None) - (solution.measures[measure].error or 0)
    return [end for end, size in sizes.items() if size >= least]


def resolved_ends(solution: Solution, measure: str) -> list[str]:
    """Those that govern, and any other whose peak is clear of zero."""
    sizes = _sizes(solution, measure)
    if not sizes:
        return []
    largest = abs(solution._curves[_STRESS_OF[measure]].peak)
    least = max(_SLIGHT * largest, 10 * (solution.measures[measure].error or 0))
    governing = governing_ends(solution, measure)
    return [end for end, size in sizes.items() if size > least or end in governing]


def leading_end(solution: Solution, measure: str, reference: Solution) -> str | None:
    """Where the peak is. Of two ends that share it, the ``reference``'s; and if it has both, the right."""
    own = governing_ends(solution, measure)
    if len(own) > 1 and measure in reference.measures:
        own = governing_ends(reference, measure)
    return own[-1] if own else None
