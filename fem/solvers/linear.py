"""A linear problem, factorised once and then solved for any load."""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from ...joints import ConvergenceError
from ...joints.support.arrays import Array
from ..discretisation.loads import load_vector
from ..mechanics.continuum import times_each_point
from ..mechanics.problem import Problem
from ..recovery.field import Field, fraction_of_peak
from .conjugate_gradients import conjugate_gradients
from .contact import Contact
from .equations import Equations

_MOST_CORRECTIONS = 60


class LinearSolver:
    """K u = f, where K = integral of B^T C B dA."""

    def __init__(self, equations: Equations) -> None:
        self._equations = equations
        #: (cell, point or 1, gradient, gradient).
        self.tangent = equations.problem.continuum.tangents_at(equations.space.mesh.blocks, equations.space.x)
        self.factors = equations.factorised(self.tangent)

    def forces(self, displacement: Array) -> Array:
        """K u, formed from strains so that rigid motion leaves no force."""
        space = self._equations.space
        gradient = space.gradient(displacement)
        piola = times_each_point(self.tangent, gradient.reshape(*gradient.shape[:2], -1))
        return space.forces(piola.reshape(gradient.shape))

    def _load(self, problem: Problem) -> Array:
        """A thermal strain acts as the reverse of the forces that would hold every point still."""
        equations = self._equations
        space = equations.space
        continuum = problem.continuum
        is_own = problem is equations.problem
        load = equations.load if is_own else load_vector(space, continuum.components, problem.tractions)
        if continuum.thermal_strain is None:
            return load
        at_rest = equations.at_rest.gradient
        piola = continuum.linear_stress(at_rest, space.mesh.blocks, space.x) @ continuum.strain_displacement
        return load - space.forces(piola.reshape(at_rest.shape))

    def solve(self, tol: float, problem: Problem | None = None) -> Field:
        """The equations' own problem, or another that differs from it only in its tractions and thermal strain."""
        problem = problem or self._equations.problem
        load = self._load(problem)
        field = replace(self._equations.at_rest, problem=problem, displacement=self.factors(load))
        field = self._corrected(field, load, tol)
        # The second pass finds what round-off has left in the first one's contact forces.
        for _ in range(2):
            contact = Contact(self._equations, field, self.factors)
            step = contact.kept_apart(np.zeros_like(load))
            if contact.forces is None:
                break
            field = replace(field, displacement=field.displacement + step, contact=contact.forces)
            field = self._corrected(field, load + contact.load(), tol)
        return field

    def _corrected(self, field: Field, load: Array, tol: float) -> Field:
        """On a long, thin joint the assembled matrix loses the soft bending modes to round-off.

        So conjugate gradients go on until the mid-surface stresses move by less than ``tol`` of their peaks.
        """
        problem = field.problem
        increments = conjugate_gradients(self.forces, self.factors, load - self.forces(field.displacement))
        changes = [0.0]
        for increment in itertools.islice(increments, _MOST_CORRECTIONS):
            before = field.samples
            field = replace(field, displacement=field.displacement + increment)
            changes.append(fraction_of_peak(field.samples - before, field.samples, problem.least_peak))
            if max(changes[-3:]) < tol:
                break
        if not np.isfinite(field.displacement).all():
            raise ConvergenceError("the proportions of this joint are beyond double precision")
        return replace(field, solver_error=max(changes[-3:]))
