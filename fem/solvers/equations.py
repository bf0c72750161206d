"""A problem on one space: its degrees of freedom, its load, and the factors of any tangent."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...joints.support.arrays import Array
from ..discretisation.constraints import constrained_dofs
from ..discretisation.crack_faces import CrackFaces
from ..discretisation.dofs import dofs_of
from ..discretisation.loads import load_vector
from ..discretisation.sampling import mid_plane_of
from ..discretisation.spaces import Space
from ..mechanics.frame import Frame
from ..mechanics.problem import Problem
from ..recovery.field import Field
from .condensation import CondensedSolver


class Equations:
    """``load`` and every displacement are arrays (cell, function, component)."""

    def __init__(self, problem: Problem, space: Space) -> None:
        self.problem = problem
        self.space = space
        components = problem.continuum.components
        if problem.constraints:
            self.dofs = constrained_dofs(space, components, problem.supports, problem.constraints)
        else:
            self.dofs = dofs_of(space, components, problem.supports)
        self.load = load_vector(space, components, problem.tractions)
        mid_plane = mid_plane_of(space)
        frame = None if problem.continuum.is_linear else Frame(space)
        self.at_rest = Field(problem, space, mid_plane, frame, np.zeros_like(self.load), self.dofs.count)

    def field(self, displacement: Array, factor: float = 1.0) -> Field:
        return replace(self.at_rest, displacement=displacement, factor=factor)

    @cached_property
    def crack_faces(self) -> CrackFaces:
        return CrackFaces(self.space)

    def factorised(self, tangent: Array, for_flexibility: bool = False) -> CondensedSolver:
        """With the initial tangent, cells of one shape and material share a matrix."""
        continuum = self.problem.continuum
        is_initial = tangent.shape[1] == 1 or (continuum.is_linear and bool(continuum.graded))
        is_shared = is_initial and not self.problem.constraints
        kinds = continuum.kinds_of(self.space.mesh.blocks) if is_shared else None
        # Newton's method needs only directions of its factors, unless they give a crack's flexibility.
        for_flexibility = for_flexibility or bool(self.problem.layout.cracks)
        only_preconditions = self.space.order >= 9 and not is_initial and not for_flexibility
        dtype = np.float32 if only_preconditions else np.float64
        return CondensedSolver(
            self.dofs, lambda batch: self.space.matrices(tangent[batch], batch), kinds, dtype
        )
