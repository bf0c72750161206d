"""The continuum's adherends, for the path of a cohesive layer."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...joints import Case, ConvergenceError, NotCoveredError, Options, Resultants
from ...joints.case import uncracked_layout
from ...joints.cohesive.adherends import Adherends, Factors, Response
from ...joints.cohesive.layer import CohesiveLayer
from ...joints.cohesive.refinement import cohesive_failure
from ...joints.cohesive.spacing import Spacing
from ...joints.results.failure import ADHEREND_STRAIN, Failure
from ...joints.results.plies.field import PlyField
from ...joints.results.ply_stresses import ContinuumSection, SectionStress
from ...joints.support.arrays import Array
from ...meshes.layer_mesh import layer_mesh
from ..adaptivity.limits import SizeLimit
from ..discretisation.dofs import dofs_of
from ..discretisation.loads import load_vector
from ..discretisation.sampling import MidPlane
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.assembly import Linearisation
from ..mechanics.problem import problem_of, with_ply_hints
from ..recovery.field import Field
from ..recovery.j_integral import energy_density
from ..results.solution import edge_moments_of, resultants_of, section_stress
from ..solvers.condensation import CondensedSolver
from ..solvers.controls import arm_strains
from .interface import Interface
from .mean_slopes import FITTED_SLOPES, needs_fitted_slopes, with_slopes_tied
from .scarf_mesh import scarf_mesh
from .voids import void_gaps


class _Factors(Factors):
    def __init__(self, solver: CondensedSolver, shape: tuple[int, ...], derivative: Any) -> None:
        """``derivative`` is B, for the cells' shared coefficients alone."""
        self._solver = solver
        self._shape = shape
        self._flexibility = solver.flexibility_between(derivative)

    def __call__(self, forces: Array) -> Array:
        return self._solver(forces.reshape(self._shape)).ravel()

    def flexibility(self, rows: Array) -> Array:
        return self._flexibility(rows)


class _Response(Response):
    def __init__(self, adherends: ContinuumAdherends, displacement: Array, stress: Array | None) -> None:
        self._adherends = adherends
        field = adherends.field(displacement)
        self._shape = field.displacement.shape
        self._state = Linearisation(field, stress)
        self.forces = self._state.forces.ravel()
        self.separations, self._by_cell = adherends.interface(field.displacement)
        self.derivative = adherends.interface.as_matrix(self._by_cell, field.displacement[0].size)

    def factorised(self, springs: Array) -> Factors:
        adherends = self._adherends
        space = adherends.space
        interface = adherends.interface
        B = self._by_cell
        shared = slice(B.shape[2])
        of_layer = B.swapaxes(1, 2) @ (springs.reshape(len(B), -1, 1) * B)
        tangent = self._state.tangent[:, :1] if adherends.is_linear else self._state.tangent

        def matrices_of(cells: Array) -> Array:
            matrices = space.matrices(tangent[cells], cells)
            own = cells >= interface.cells[0]
            # The functions within the layer's thickness do nothing, and are given a stiffness of their own.
            in_layer = cells[own] - interface.cells[0]
            matrices[own] = ~interface.is_used[in_layer, :, None] * np.eye(matrices.shape[1])
            matrices[own, shared, shared] += of_layer[in_layer]
            return matrices

        solver = CondensedSolver(adherends.dofs, matrices_of, adherends.kinds)
        return _Factors(solver, self._shape, interface.as_matrix(B, B.shape[2]))

    def stress_after(self, step: Array) -> Array:
        return self._state.predicted_stress(self._state.strain_changes(step.reshape(self._shape)), 1.0)


class ContinuumAdherends(Adherends):
    def __init__(self, options: Options, case: Case, spacing: Spacing) -> None:
        whole = problem_of(case)
        problem = replace(whole, layout=with_ply_hints(case, uncracked_layout(case)), is_cohesive=True)
        self._problem = problem
        self._bond_line = case.bond_line
        if problem.layout.slope:
            mesh = scarf_mesh(problem.layout, spacing)
        else:
            mesh = layer_mesh(
                problem.layout, spacing.lines(whole.layout), spacing.beside_a_corner(whole.layout, 2)
            )
        limit = SizeLimit(problem, options)
        if not limit.allows(mesh, spacing.order):
            raise ConvergenceError(
                f"the cohesive layer needs more than {options.max_unknowns:,} unknowns; {limit.advice()}"
            )
        space = HighOrderSpace(mesh, spacing.order)
        self.space = space
        self.load = load_vector(space, problem.continuum.components, problem.tractions).ravel()
        self.is_linear = problem.continuum.is_linear
        fitted_below = spacing.longest_damaged if needs_fitted_slopes(case) else 0.0
        interface = Interface(space, case.rotates, fitted_below)
        self.interface = interface
        dofs = dofs_of(space, problem.continuum.components, problem.supports)
        self.dofs = with_slopes_tied(
            dofs, interface.cells, interface.is_fitted, interface.thickness.mean(axis=1)
        )
        self.layer = CohesiveLayer.of(case, interface.x, interface.weights, interface.thickness)
        kinds = problem.continuum.kinds[mesh.blocks]
        kinds[interface.cells] = -1 - np.arange(len(interface.cells))
        self.kinds = kinds if self.is_linear else None
        spans = np.sort(mesh.points[0, mesh.cells[:2, interface.cells]], axis=0)
        self._bond = MidPlane(space, spans, interface.cells, np.zeros((2, 1, 1)))

    def field(self, displacement: Array) -> Field:
        shaped = displacement.reshape(self.space.cell_count, -1, 2)
        return Field(self._problem, self.space, self._bond, None, shaped, self.dofs.count)

    def response(self, displacement: Array, stress: Array | None) -> Response:
        return _Response(self, displacement, stress)

    def strain_energy(self, displacement: Array) -> float:
        field = self.field(displacement)
        return float(np.vdot(energy_density(field, Linearisation(field)), self.space.weights))

    def utilisations(self, displacement: Array) -> dict[str, float]:
        strains = arm_strains(self.field(displacement))
        return {ADHEREND_STRAIN: max(strains)} if strains else {}

    def section_forces(
        self, displacement: Array, case: Case
    ) -> tuple[Mapping[str, Resultants], dict[str, Any]]:
        field = self.field(displacement)
        return resultants_of(case, field), edge_moments_of(case, field)

    def void_gaps(self, displacement: Array) -> tuple[Array, Array]:
        return void_gaps(self._bond_line, self.space.mesh, self.field(displacement).displacement)

    def plies(self, displacement: Array) -> PlyField:
        return self.field(displacement).plies

    def section_stress(self, displacement: Array, case: Case) -> SectionStress:
        return ContinuumSection(case, partial(section_stress, case, self.field(displacement)))


def failure_by_cohesion(case: Case, options: Options, buckling: float = math.inf) -> Failure:
    if options.element != "hp" or options.warping:
        raise NotCoveredError("a cohesive layer needs the hp element, and no --warping")
    if case.crack and any(part.taper and part.taper.adhesive_thickness for part in case.adherends.values()):
        raise NotCoveredError("a crack in a bond whose adhesive thickens is not covered")
    failure = cohesive_failure("fem", partial(ContinuumAdherends, options), case, options, buckling)
    if not needs_fitted_slopes(case):
        return failure
    solution = replace(failure.solution, warnings=(*failure.solution.warnings, FITTED_SLOPES))
    return replace(failure, solution=solution)
