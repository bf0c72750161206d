"""The cracks of every path and end, on ever finer meshes.

A joint that rotates is solved uncracked under each load, and its cracks open against its tangent stiffness there.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ...joints import Case, ConvergenceError, NotCoveredError, Options
from ...joints.case import under
from ...joints.cohesive.properties import fracture_of
from ...joints.geometry.cracks import PATHS
from ...joints.results.failure import gave_up
from ...joints.results.finite_cracks import CrackLevel, FiniteCracks
from ...joints.springs import peel_modulus
from ...joints.support.progress import progress
from ...meshes.crack_path_mesh import crack_path_mesh
from ..adaptivity.levels import solver_tolerance
from ..adaptivity.limits import SizeLimit
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.assembly import Linearisation
from ..mechanics.problem import Problem, problem_of
from ..recovery.field import Field
from ..results.solution import explained_errors
from ..solvers.continuation import Overloaded, solve_nonlinear
from ..solvers.equations import Equations
from ..solvers.linear import LinearSolver
from .crack_path import CrackPath
from .cracks import CondensedCracks

# The order p of each level, and its spacing in z. Polynomials miss the energy of a tip's square root by the length of
# its edges over (p + 1)^2, so each level has under half the error of the one before.
_LEVELS = ((4, 0.7), (6, 0.55), (8, 0.4), (10, 0.25), (12, 0.15))
# A solution is a good start for another whose load is within this fraction of its own.
_NEAR = 0.2


def _shortest_crack(case: Case) -> float:
    """Below most that govern: those are near Irwin's length, or the size of some part of the joint."""
    fracture = fracture_of(case)
    in_opening = peel_modulus(case) * fracture.G_Ic / fracture.tensile_strength**2
    in_sliding = case.adhesive.shear_modulus * fracture.G_IIc / fracture.shear_strength**2
    (bond,) = case.layout.segments
    thinnest = min(part.tip(case.adhesive)[0].thickness for part in case.adherends.values())
    irwin = min(in_opening, in_sliding)
    return min(irwin / 6, case.adhesive.thickness / 6, thinnest / 4, (bond.right - bond.left) / 50)


class _OnOneSpace:
    def __init__(self, case: Case, space: HighOrderSpace, options: Options) -> None:
        self._case = case
        self._space = space
        self._options = options
        self._tol = solver_tolerance(options.tol)
        self._last: tuple[float, Field] | None = None

    @cached_property
    def _linear(self) -> tuple[LinearSolver, list[CrackPath]]:
        """Its stiffness is the same under every load."""
        equations = Equations(problem_of(self._case), self._space)
        solver = LinearSolver(equations)
        return solver, [CrackPath(name, equations.at_rest, solver.tangent, solver.factors) for name in PATHS]

    def _rotated(self, problem: Problem, factor: float) -> tuple[Linearisation, list[CrackPath]]:
        equations = Equations(problem, self._space)
        guess = None
        if self._last and abs(factor / self._last[0] - 1) < _NEAR:
            guess = self._last[1].displacement
        field = solve_nonlinear(equations, self._tol, guess)
        self._last = factor, field
        state = Linearisation(field)
        factors = equations.factorised(state.tangent, for_flexibility=True)
        return state, [CrackPath(name, field, state.tangent, factors) for name in PATHS]

    def __call__(self, factor: float) -> list[FiniteCracks]:
        progress.info("cracks at order %d, under %.4g times the load", self._space.order, factor)
        loaded = under(self._case, self._case.load.scaled(factor))
        problem = problem_of(loaded)
        if loaded.rotates:
            try:
                with explained_errors(loaded, self._options):
                    state, paths = self._rotated(problem, factor)
            except Overloaded:
                raise gave_up(loaded.load, 0.0) from None
        else:
            solver, paths = self._linear
            state = Linearisation(solver.solve(self._tol, problem))
        ends = ("right",) if loaded.loading.is_symmetric or loaded.joint.is_gripped else ("right", "left")
        return [CondensedCracks(path, end, path.forces(state.forces)) for end in ends for path in paths]


def finite_cracks(case: Case, options: Options, shorter: float) -> Iterator[CrackLevel]:
    """Of an elastic joint with a flat, whole bond. Its shortest crack is so many times ``shorter`` than usual."""
    if options.warping:
        raise NotCoveredError("a crack with warping, which brings mode III, is not covered")
    limit = SizeLimit(problem_of(case), options)
    for order, spacing in _LEVELS:
        mesh = crack_path_mesh(case.layout, spacing * _shortest_crack(case) / shorter, spacing)
        if not limit.allows(mesh, order):
            raise ConvergenceError(
                f"a finer mesh would pass {options.max_unknowns:,} unknowns; {limit.advice()}"
            )
        yield CrackLevel(_OnOneSpace(case, HighOrderSpace(mesh, order), options), spacing / (order + 1) ** 2)
