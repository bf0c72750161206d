"""A state with its stresses on the adhesive's mid-surface: the results, and what every iteration is judged by."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...joints.geometry.cracks import is_clear_of_tips
from ...joints.geometry.supports import Fixed
from ...joints.results.plies.field import PlyField
from ...joints.support.arrays import Array
from ...joints.support.profile import moved_out_of
from ...joints.support.refinement import PEAK_FLOOR
from ..discretisation.sampling import Curve
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.constitutive import adhesive_stress
from ..mechanics.kinematics import STRAIN_OF, in_rotated_axes, rotated_by
from ..mechanics.problem import Problem
from ..mechanics.state import State
from .mid_surface_tractions import cells_above, tractions
from .plies import ContinuumPlies


class Field(State):
    @cached_property
    def parts(self) -> list[Field]:
        """The field of each of its problem's parts; or itself, if that is solved as a whole."""
        return [
            replace(self, problem=part, displacement=self.displacement[..., part.continuum.components])
            for part in self.problem.parts
        ] or [self]

    @cached_property
    def plies(self) -> PlyField:
        return ContinuumPlies([replace(part) for part in self.parts])

    @cached_property
    def strains(self) -> Array:
        """Mechanical Voigt strains at the mid-surface's sampling points."""
        plane = self.mid_plane
        points = self.in_adhesive(plane.gradient(self.displacement), plane.cells, plane.x)
        return self.problem.adhesive.mechanical_strain(points)

    @cached_property
    def samples(self) -> Array:
        """The problem's stresses at the same points, as (cell, point, stress), in axes that lie along the bond."""
        plane = self.mid_plane
        stress = adhesive_stress(self, plane.gradient(self.displacement), plane.cells, plane.x)
        if plane.is_between_rows:
            self._replace_by_tractions(stress)
        if slope := self.problem.layout.slope:
            stress = in_rotated_axes(stress, np.arctan(slope))
        return stress[..., list(self.problem.stresses.values())]

    def _in_fixed_axes(self, vectors: Array, x: Array, sign: int = 1) -> Array:
        """From the bond's axes; or back to them, with a ``sign`` of -1."""
        return rotated_by(vectors, sign * self.bond_angle(x)) if self.rotating_frame else vectors

    def _replace_by_tractions(self, stress: Array) -> None:
        """The traction per length of x is t = S (-slope, 1), which gives the components of S across the surface."""
        space = self.space
        plane = self.mid_plane
        continuum = self.problem.continuum
        assert isinstance(space, HighOrderSpace)
        cells = cells_above(plane)
        x = space.x[cells]
        gradient = space.gradient(self.displacement, cells)
        piola = (adhesive_stress(self, gradient, cells, x) @ continuum.strain_displacement).reshape(
            gradient.shape
        )
        forces = space.forces(self._in_fixed_axes(piola, x), cells)

        x, y = space.mesh.points[:, space.mesh.skfem.facets[:, plane.facets]]
        slope = ((y[1] - y[0]) / (x[1] - x[0]))[:, None]
        on_x, on_y = np.array(STRAIN_OF)[list(continuum.components)].T
        from_strain = stress[..., on_y] - slope[..., None] * stress[..., on_x]
        from_strain = self._in_fixed_axes(from_strain[..., None], plane.x)[..., 0]
        traction = tractions(plane, cells, forces, from_strain, self._held_at_the_left())
        traction = self._in_fixed_axes(traction[..., None], plane.x, -1)[..., 0]
        for i, (along, across) in enumerate(zip(on_x, on_y, strict=True)):
            stress[..., across] = traction[..., i] + slope * stress[..., along]

    def _held_at_the_left(self) -> Array:
        """The components that a plane of symmetry, or a grip, holds at the mid-surface's left end."""
        layout = self.problem.layout
        end = np.array([layout.segments[0].left, layout.segments[0].y])
        held = [
            each.component
            for each in self.problem.supports
            if isinstance(each, Fixed) and isinstance(each.where, str) and layout.faces[each.where].holds(end)
        ]
        return np.isin(self.problem.continuum.components, held)

    @cached_property
    def _curves(self) -> Curve:
        return self.mid_plane.function(self.samples)

    def unclipped_along_bond(self, x: Array) -> Array:
        """(x, stress) in the modelled part of the overlap. An empty butt and a crack's faces have none."""
        stresses = self._curves(x)
        stresses[~self.problem.layout.on_segments(x)] = 0
        return stresses

    def along_bond(self, x: Array) -> Array:
        """The same, with the shear held to the greatest that the law at each x allows."""
        stresses = self.unclipped_along_bond(x)
        if self.problem.adhesive.laws:
            # A polynomial overshoots where the shear levels off; the true shear cannot.
            greatest = self.materials_along_bond(x).greatest_shear[:, 0]
            stresses[:, 0] = np.clip(stresses[:, 0], -greatest, greatest)
        return stresses


def sum_of(problem: Problem, parts: Sequence[Field]) -> Field:
    """The field of a ``problem`` from those of its parts, all on one space."""
    if not problem.parts:
        return parts[0]
    displacement = np.zeros((*parts[0].displacement.shape[:2], 3))
    for part in parts:
        displacement[..., part.problem.continuum.components] = part.displacement
    return replace(
        parts[0],
        problem=problem,
        displacement=displacement,
        dof_count=sum(part.dof_count for part in parts),
        solver_error=max(part.solver_error for part in parts),
    )


def fraction_of_peak(change: Array, stresses: Array, least_peak: float = 0.0) -> float:
    """The largest change of any stress (last axis), over the peak of that stress."""
    count = stresses.shape[-1]
    peaks = np.abs(stresses).reshape(-1, count).max(axis=0, initial=least_peak)
    peaks = np.maximum(peaks, PEAK_FLOOR * peaks.max())
    with np.errstate(all="ignore"):
        fraction = float((np.abs(change).reshape(-1, count).max(axis=0) / peaks).max())
    return fraction if np.isfinite(fraction) else np.inf


def difference(one: Field, other: Field) -> float:
    """How far ``other`` is from ``one`` wherever the mid-surface is resolved, as a fraction of the peak."""
    x = moved_out_of(one.problem.edge_zones, one.mid_plane.stations())
    x = x[is_clear_of_tips(one.problem.layout, x)]
    if len(one.touching):
        # Closed faces press on each other at points, under which no stress settles.
        x = x[~one.problem.layout.cracks[0].holds(x)]
    if not len(x):
        # What is left of the bond is all beside the tip, so G alone is judged.
        return 0.0
    stresses = one.along_bond(x)
    change = stresses - other.along_bond(x)
    if "shear_across" in one.problem.stresses:
        # The resultant changes by no more than the length of the change in the two shears.
        change = np.column_stack([change, np.hypot(change[:, 0], change[:, 2])])
        stresses = np.column_stack([stresses, np.hypot(stresses[:, 0], stresses[:, 2])])
    return fraction_of_peak(change, stresses, one.problem.least_peak)
