"""Freeing the sides of a plane-strain solution.

Plane strain is an exact solution for a joint of any width, if its two sides are given the tractions that hold it so.
The correction takes them off again:   K du = - integral of sigma : delta epsilon,   over the terms that plane strain
has not already balanced. Between pins or grips K has the geometric stiffness of the plane-strain axial stress.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...joints import Case, ConvergenceError
from ...joints.geometry.supports import U, V, W
from ...joints.materials.laminate import XX
from ...joints.support.arrays import Array
from ...joints.support.progress import progress
from ..discretisation.dofs import dofs_of
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.constitutive import stress_in
from ..mechanics.kinematics import TENSOR
from ..recovery.field import Field
from ..solvers.condensation import CondensedSolver
from ..solvers.conjugate_gradients import conjugate_gradients
from .modes import WidthModes
from .moduli import Moduli
from .stiffness import STRAINS_WITH, SolidStiffness
from .supports import mode_supports


class FreeSides:
    """The correction's equations, on a ``space`` that has the mesh of the ``plane`` field, and these ``modes``."""

    def __init__(self, case: Case, plane: Field, space: HighOrderSpace, modes: WidthModes) -> None:
        stress = stress_in(plane, space.cells, space.quadrature_points[:, None])
        continuum = plane.problem.continuum
        axial_stress = stress[..., XX] if continuum.large_rotation else None
        moduli = Moduli(continuum, space.mesh.blocks, space.x)
        self.stiffness = SolidStiffness(space, modes, moduli, axial_stress)

        means = np.empty((6, len(modes)))
        for derivative, rows in enumerate(STRAINS_WITH):
            means[rows] = modes.means[derivative]
        piola = -(stress.swapaxes(1, 2)[..., None] * means[:, None])[:, TENSOR]
        piola[:, continuum.components, :2] = 0
        self.load = np.ascontiguousarray(self.stiffness.forces(piola))

        #: For each mode's own problem, its count of components and its factors.
        self._blocks: list[tuple[int, CondensedSolver]] = []
        self.dof_count = 0
        integrals = self.stiffness.integrals()
        shared_dofs = functools.cache(partial(dofs_of, space))
        for mode, number in enumerate(modes.numbers):
            progress.info("order %d: mode %d of %d across the width", space.order, mode + 1, len(modes))
            # Mode 0 has no slope, so nothing moves across the width in it.
            components = (U, V, W) if number else (U, V)
            dofs = shared_dofs(components, mode_supports(case, number))
            matrices_of = partial(self.stiffness.mode_matrices, integrals, mode, len(components))
            # The rigid modes bend as a whole, and need double precision for that.
            solver = CondensedSolver(dofs, matrices_of, dtype=np.float32 if number > 1 else float)
            self._blocks.append((len(components), solver))
            self.dof_count += dofs.count

    def _mode_by_mode(self, load: Array) -> Array:
        """The preconditioner: each mode is solved as if the others were held."""
        displacement = np.zeros(load.shape)
        for mode, (count, solver) in enumerate(self._blocks):
            displacement[mode, ..., :count] = solver(load[mode, ..., :count])
        return displacement

    def require_stable(self) -> None:
        """Free sides soften a joint, so it may buckle below the load at which plane strain does.

        Under a load that excites every mode, conjugate gradients cannot converge without finding any negative
        stiffness.
        """
        load = np.random.default_rng(0).normal(size=self.load.shape)
        is_stable = all(solver.is_stable for _, solver in self._blocks) and all(
            np.vdot(step, self.stiffness(step)) > 0
            for step in itertools.islice(self.increments(load, 1e-4), 200)
        )
        if not is_stable:
            raise ConvergenceError(
                "with its sides free the joint buckles under this compression, though in plane strain it does not; "
                "give less load.tension"
            )

    def increments(self, load: Array, precision: float = 0.0) -> Iterator[Array]:
        return conjugate_gradients(self.stiffness, self._mode_by_mode, load, precision, memory=1)
