"""One linear joint under several loads, with one factorisation for them all at each level.

In-plane shear has a second, of an eighth of the work: its one displacement is not coupled with the other two.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from ...joints import Options
from ...joints.support.refinement import ShortOfTolerance, refine, with_changes
from ..discretisation.spaces import Space
from ..mechanics.problem import Problem
from ..recovery.field import Field, sum_of
from ..solvers.equations import Equations
from ..solvers.linear import LinearSolver
from .levels import Level, solver_tolerance
from .limits import SizeLimit
from .refinement import elastic_spaces, estimated_level


def fields_under(problems: Sequence[Problem], options: Options) -> Iterator[list[Field]]:
    """At each level in turn, as far as the limits allow."""
    # A thermal load needs a finer mesh at a laminate's tips.
    finest = max(problems, key=lambda each: len(each.layout.mesh_hints.weak_corners))
    parts = [part for each in problems for part in each.parts or [each]]

    def solved_alike(components: tuple[int, ...], space: Space) -> dict[Problem, Field]:
        """Its factors are most of the memory, and are freed before the next are made."""
        alike = [part for part in parts if part.continuum.components == components]
        solver = LinearSolver(Equations(alike[0], space))
        return {part: solver.solve(solver_tolerance(options.tol), part) for part in alike}

    def fields_on(space: Space) -> list[Field]:
        solved: dict[Problem, Field] = {}
        for components in dict.fromkeys(part.continuum.components for part in parts):
            solved |= solved_alike(components, space)
        return [sum_of(each, [solved.pop(part) for part in each.parts or [each]]) for each in problems]

    return (fields_on(space) for space, _ in elastic_spaces(finest, options, SizeLimit(finest, options)))


def levels_under(problems: Sequence[Problem], options: Options) -> list[Level] | None:
    """The first level at which all meet the tolerance; None if the limits come first."""
    estimated = partial(estimated_level, tol=options.tol)
    pairs = with_changes(
        fields_under(problems, options), lambda fine, coarse: list(map(estimated, fine, coarse))
    )
    try:
        levels, _ = refine(((each, max(one.estimate or 0 for one in each)) for _, each in pairs), options.tol)
    except ShortOfTolerance:
        return None
    return levels
