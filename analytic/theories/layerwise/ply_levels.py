"""The ply measures, refined on levels of their own.

So a laminate's strengths change nothing in the adhesive's stresses, and cannot put those beyond the limits.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ....joints import ConvergenceError, Options, Solution
from ....joints.results.options import settled
from ....joints.results.plies.measures import PlyMeasures
from ....joints.support.refinement import ShortOfTolerance, refine
from .levels import HIGHEST_LEVEL, LEAST_ESTIMATE, first_level, mesh_for_plies
from .solved import Solved

# Below it, a thin ply has the same degree on two levels.
_LOWEST_LEVEL = 4
# No level is graded toward the ends of the plies' faces, so one is trusted to gain only a third.
_CAUTION = 2
# Of the limit on unknowns. The next level takes several seconds, and is not worth it if no tol was asked for.
_COSTLY = 0.3


def _estimated(levels: Iterator[Solved]) -> Iterator[tuple[tuple[PlyMeasures, bool], float]]:
    """Each level's measures with whether the next is costly, and their estimate."""
    for coarse, fine in pairwise(levels):
        least = LEAST_ESTIMATE.get(fine.number, 0.0) + fine.unseen_error
        measures = PlyMeasures(fine.case, fine.plies, coarse.plies, least, _CAUTION)
        assert measures.error_estimate is not None
        yield (measures, fine.fraction_of_limit > _COSTLY), measures.error_estimate


def _without_plies(solution: Solution, options: Options, cause: str) -> Solution:
    reason = f"layerwise cannot bring the plies' stresses within tol = {options.tol:g}: {cause}"
    warning = f"{reason}. No ply is checked"
    return replace(solution, warnings=(*solution.warnings, warning), _why_no_plies=reason)


def with_refined_plies(solution: Solution, options: Options) -> Solution:
    """The ``solution`` of an uncracked joint, with its ply measures; or with the reason why it has none."""
    numbers = range(max(first_level(options.tol), _LOWEST_LEVEL), HIGHEST_LEVEL + 1)
    levels = (Solved(solution.case, number, mesh_for_plies) for number in numbers)
    try:
        (measures, _), estimate = refine(
            _estimated(levels),
            options.tol,
            settle_for=options.worst_allowed,
            is_enough=lambda level, estimate: level[1] and estimate <= options.worst_allowed,
            is_limit=lambda _: True,
        )
    except ShortOfTolerance as short:
        cause = f"its best error estimate is {short.estimate:.2g}; ask for a larger tol, or use fem"
        return _without_plies(solution, options, cause)
    except ConvergenceError as error:
        return _without_plies(solution, options, str(error))
    return replace(
        solution,
        error_estimate=max(solution.error_estimate or 0.0, estimate),
        warnings=solution.warnings + settled(estimate, options, "peak ply stress"),
        _plies=measures,
        _why_no_plies="",
    )
