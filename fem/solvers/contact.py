"""A crack's faces press on each other, without friction.

With the gaps g = B u and the flexibility C = B K^-1 B^T, the forces p between the faces meet

    g = g0 + C p >= 0,    p >= 0,    p g = 0.

That is the least of p C p/2 + g0 p, so with C = R^T R it is a problem of non-negative least squares.
Gaps and forces are (node,), and a step is (cell, function, component).
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...joints import ConvergenceError
from ...joints.support.arrays import Array
from ..mechanics.state import ContactForces, State
from .condensation import CondensedSolver
from .equations import Equations

# Nodes may outnumber an edge's functions, so each has this fraction of the least flexibility as its own.
_OWN_FLEXIBILITY = 1e-5


def contact_forces(matrix: Array, target: Array) -> Array:
    """The p >= 0 that gives the least |``matrix`` p - ``target``|. The matrix's columns must be of order one."""
    from scipy.optimize import nnls

    # The solver's tolerance is absolute, so the target is scaled to order one too.
    scale = np.abs(target).max() or 1.0
    try:
        return scale * nnls(matrix, target / scale, maxiter=30 * len(target))[0]
    except (RuntimeError, np.linalg.LinAlgError):
        raise ConvergenceError("the solver found no contact forces between a crack's faces") from None


class Contact:
    """For one step from a ``state``. The ``forces`` between the faces are None until those first overlap."""

    def __init__(self, equations: Equations, state: State, factors: CondensedSolver) -> None:
        self._equations = equations
        self._displacement = state.displacement
        self._shared = state.space.shared
        self._factors = factors
        self._held: Array | float = 0.0
        self.forces = state.contact

    def _tangents(self, displacement: Array) -> Array:
        rotates = self._equations.problem.continuum.large_rotation
        return self._equations.crack_faces.tangents(displacement if rotates else np.zeros_like(displacement))

    @cached_property
    def _opening(self) -> Array:
        return self._equations.crack_faces.opening(self._tangents(self._displacement))

    @cached_property
    def _flexibility(self) -> Array:
        C = self._factors.flexibility_between(self._opening)(np.arange(self._opening.shape[0]))
        return (C + C.T) / 2 + _OWN_FLEXIBILITY * C.diagonal().min() * np.eye(len(C))

    def _gaps(self, displacement: Array) -> Array:
        return self._opening @ displacement[:, : self._shared].ravel()

    def _load_of(self, forces: Array) -> Array:
        load = np.zeros_like(self._displacement)
        load[:, : self._shared] = (self._opening.T @ forces).reshape(len(load), -1, 2)
        return load

    def load(self) -> Array | float:
        """The forces, as a load on the cells."""
        return 0.0 if self.forces is None else self._load_of(self.forces.values)

    def kept_apart(self, step: Array) -> Array:
        """The step, with the effect of whatever change of the forces keeps the faces from overlapping."""
        if not self._equations.problem.layout.cracks:
            return step
        faces = self._equations.crack_faces
        after = self._displacement + step
        if self.forces is None and not faces.overlap(after, self._tangents(after)):
            return step
        C = self._flexibility
        own = _OWN_FLEXIBILITY * C.diagonal().min()
        before = np.zeros(len(C)) if self.forces is None else self.forces.values
        free_gaps = self._gaps(after) - C @ before + own * before
        values, vectors = np.linalg.eigh(C)
        roots = np.sqrt(np.maximum(values, own))
        found = contact_forces((vectors * roots / roots[0]).T, -(vectors.T @ free_gaps) / roots)
        self.forces = ContactForces(faces.x, found / roots[0])
        return step + self._factors(self._load_of(self.forces.values - before))

    def held(self, step: Array) -> Array:
        """The step, with the effect of the forces that keep the faces together where they touch."""
        if self.forces is None or not self.forces.values.any():
            return step
        touch = self.forces.values > 0
        self._held = np.zeros(len(touch))
        self._held[touch] = -np.linalg.solve(self._flexibility[np.ix_(touch, touch)], self._gaps(step)[touch])
        return step + self._factors(self._load_of(self._held))

    def advance(self, multiple: float) -> None:
        """Add this multiple of the forces that ``held`` found."""
        if self.forces is not None:
            self.forces = ContactForces(self.forces.x, self.forces.values + multiple * self._held)
