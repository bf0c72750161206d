"""The load at which a nonlinear joint fails.

The adhesive's measure is the equivalent shear strain across the whole bond line: the slip of its two faces over
its thickness. That is what an ultimate strain is measured as, and it converges; the strain at a corner has no limit.
One path is followed on a coarse mesh, and its last point is solved again on finer ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...joints import Case, ConvergenceError, NotCoveredError, Options, Solution
from ...joints.materials.laminate import WY, XY
from ...joints.results.failure import BUCKLING, INSTABILITY, UNFOLLOWED, Failure
from ...joints.results.load_path import Point, allowables_excess
from ...joints.results.options import settled
from ...joints.results.strain_limits import ended_at
from ...joints.results.utilisation import utilisations_of
from ...joints.support.refinement import ShortOfTolerance, refine
from ...joints.support.threads import one_thread
from ..adaptivity.levels import level_of
from ..adaptivity.limits import SizeLimit
from ..adaptivity.refinement import estimated_level, is_enough
from ..adaptivity.yielding import coarse_equations, finer_fields
from ..mechanics.problem import problem_of
from ..recovery.field import Field
from ..solvers.continuation import LOOSE_TOL, path_from, path_from_rest, reaching_by_load
from ..solvers.controls import control_measures
from ..solvers.equations import Equations
from ..solvers.newton import iterate
from ..solvers.stability import buckling_utilisation
from .solution import explained_errors, solution_of


def _slip(field: Field) -> float:
    strain = field.bond_strain(field.mid_plane.stations())
    return float(np.hypot(strain[:, XY], strain[:, WY]).max() * 2 * field.problem.layout.half_bond)


class Search:
    """The coarse path of a case, and the means to find its last point again on any finer space."""

    def __init__(self, case: Case, options: Options) -> None:
        self.case = case
        self.options = options
        self._over_allowables = allowables_excess(self.solution, case)
        equations = coarse_equations(problem_of(case, options.warping))
        self.path = path_from_rest(equations)
        guess, self.last = self.path.end(self.excess)
        first = self.path.points[0]
        # A thermal load starts the path under much force. Below that a zone's strain may hardly feel the force, or
        # fall with it, so it cannot steer the search for a limit that is reached there.
        self._is_by_load = (
            bool(case.load.temperature_change)
            and not case.bond_line.is_uniform
            and guess == first.control
            and self.excess(first) >= 1
        )
        if self._is_by_load:
            self.coarse = reaching_by_load(equations, self.excess, first.state, LOOSE_TOL)
        else:
            self.coarse = self.path.reaching(self.excess, guess, self.last, LOOSE_TOL)
        self.point = self.coarse
        #: The multiple of the load that was found at each order.
        self.factors: dict[int, float] = {}

    def excess(self, point: Point[Field]) -> float:
        """The largest utilisation of an allowable, or of buckling."""
        return max(self._over_allowables(point), buckling_utilisation(point.state))

    def solution(self, field: Field, coarse: Field | None = None) -> Solution:
        loaded = replace(self.case, load=self.case.load.scaled(field.factor))
        level = estimated_level(field, coarse, self.options.tol) if coarse else level_of(field, None)
        return solution_of(loaded, self.options, level)

    def solved(self, equations: Equations, guess: Field, tol: float) -> Field:
        if self._is_by_load:
            self.point = reaching_by_load(equations, self.excess, guess, tol)
            return self.point.state
        control = self.point.control
        if field := iterate(equations, guess, tol, control):
            path = path_from(equations, Point(control, field.factor, field), tol)
        else:
            path = path_from_rest(equations, tol)
        self.point = path.reaching(self.excess, control, self.last, tol)
        return self.point.state

    def _levels(self, limit: SizeLimit) -> Iterator[tuple[tuple[Field, Field], float]]:
        """The error estimate is the change of the load from the level before, unless that fell by mere luck."""
        for field, coarser in finer_fields(self.coarse.state, self.solved, self.options, limit.allows):
            before = coarser or field
            self.factors[before.space.order] = float(before.factor)
            self.factors[field.space.order] = float(field.factor)
            changes = np.abs(np.diff(np.log(list(self.factors.values()))))
            if len(changes) > 1:
                # The search for an allowable stops as far short as iteration does.
                solver_error = field.solver_error + (
                    self.options.tol / 5 if self.point.control < self.last else 0
                )
                yield (field, before), float(max(changes[-1], changes[-2] / 10)) + solver_error

    def refined(self) -> tuple[tuple[Field, Field], float]:
        """The field at failure with the one before it, and the error estimate of its load."""
        options = self.options
        limit = SizeLimit(self.coarse.state.problem, options)
        try:
            return refine(
                self._levels(limit),
                options.tol,
                settle_for=options.worst_allowed,
                is_enough=lambda pair, estimate: is_enough(estimate, pair[0].space.order, options),
                best_is_finest=True,
                advice=limit.advice,
            )
        except ShortOfTolerance as short:
            last = f"its last change was {short.estimate:.2g}, so " if short.best else ""
            raise ConvergenceError(
                f"the failure load cannot be had to tol = {options.tol:g} within the limits on order and unknowns; "
                f"{last}{short.advice}"
            ) from None

    @property
    def mode(self) -> str:
        field = self.point.state
        if self.point.control < self.last:
            control = utilisations_of(self.solution(field)) | {BUCKLING: buckling_utilisation(field)}
            return max(control, key=control.__getitem__)
        fractions = {mode: each.max() for mode, each in control_measures(field).items()}
        leading = max(fractions, key=fractions.__getitem__)
        return self.path.mode(self.point, leading)


def path_end(case: Case, options: Options) -> tuple[float, Failure]:
    """The multiple of the case's load at which the path ends, and a failure that may be only the end of a law."""
    with one_thread(), explained_errors(case, options):
        search = Search(case, options)
        (field, before), estimate = search.refined()
        solution = search.solution(field, before)
        solution = replace(solution, warnings=solution.warnings + settled(estimate, options, "the load"))
        details = {
            f"load_at_order_{order}": each * case.load.magnitude for order, each in search.factors.items()
        }
        slips = search.path.slips(search.coarse, _slip, bool(case.load.temperature_change))
        return field.factor, Failure(search.mode, solution, solution.strain, estimate, details, slips)


def failure(case: Case, options: Options) -> Failure:
    if options.element != "hp":
        raise NotCoveredError("the continuum's failure load needs the hp element")
    factor, end = path_end(case, options)
    if end.mode in (INSTABILITY, UNFOLLOWED):
        raise ended_at(case.load, factor, end)
    return end
