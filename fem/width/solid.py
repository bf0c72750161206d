"""A solved solid: plane strain, plus the correction that frees its sides."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...joints.geometry.supports import W
from ...joints.materials.laminate import WY, XY, YY
from ...joints.support.arrays import Array
from ...joints.support.profile import beside
from ..discretisation.sampling import Curve, mid_plane_of
from ..discretisation.spaces import HighOrderSpace
from ..mechanics.constitutive import stress_in
from ..mechanics.kinematics import in_rotated_axes
from ..recovery.field import Field
from .modes import WidthModes
from .moduli import Moduli
from .stiffness import modal_stress, shape_table

SURFACE_STRESSES = ("shear", "peel", "shear_across", "resultant_shear")


class MidSurface:
    """Reads a correction's stresses on the adhesive's mid-surface, in axes that lie along the bond.

    As in the plane, ``shear`` acts along x, unless in-plane shear is the only load. ``shear_across`` is the other.
    """

    def __init__(self, plane: Field, space: HighOrderSpace, modes: WidthModes) -> None:
        self.sampling = mid_plane_of(space)
        cells = self.sampling.cells
        self._modes = modes
        self._slope = plane.problem.layout.slope
        self._moduli = Moduli(plane.problem.continuum, space.mesh.blocks[cells], self.sampling.x)
        self._table = shape_table(space, cells, self.sampling.reference)
        self._components = [XY, YY, WY] if plane.problem.stresses["shear"] == XY else [WY, YY, XY]

    def samples(self, displacement: Array) -> Array:
        """The coefficients (piece, point, stress, derivative x mode) of f, f' and f''.

        The strain across the width goes with f'', which is rougher than any f. In a nearly incompressible adhesive the
        rough part makes the peel oscillate, so its stress is projected on the modes themselves.
        """
        stress = modal_stress(self._table, displacement[:, self.sampling.cells], self._moduli)
        stress[..., 0, :] += stress[..., 2, :] @ self._modes.products[2, 0]
        stress[..., 2, :] = 0
        stress = np.moveaxis(stress.reshape(*stress.shape[:3], -1), 1, -1)
        if self._slope:
            stress = in_rotated_axes(stress, np.arctan(self._slope))
        return stress[..., self._components].swapaxes(2, 3)


@dataclass(frozen=True, eq=False)
class Solid:
    """``correction`` is (mode, cell, function, component), on a ``space`` that has the mesh of the ``plane`` field."""

    plane: Field
    space: HighOrderSpace
    modes: WidthModes
    correction: Array
    dof_count: int
    iterations: int
    #: What iteration leaves in the mid-surface's stresses, over their peaks.
    solver_error: float

    @cached_property
    def _curves(self) -> Curve:
        surface = MidSurface(self.plane, self.space, self.modes)
        samples = surface.samples(self.correction)
        return surface.sampling.function(samples.reshape(*samples.shape[:2], -1))

    def on_surface(self, x: Array, w: Array) -> Array:
        """(stress, x, w) in the modelled part of the overlap. An empty butt and a void have none."""
        stresses = self._curves(x).reshape(-1, 3, 3 * len(self.modes)) @ self.modes.columns(w)
        stresses[~self.plane.problem.layout.on_segments(x)] = 0
        in_the_plane = self.plane.along_bond(x)
        stresses[:, : in_the_plane.shape[1]] += in_the_plane[..., None]
        return stresses.swapaxes(0, 1)

    @cached_property
    def _interfaces(self) -> Array:
        """The x at which two adhesives meet, in the whole overlap."""
        layout = self.plane.problem.layout
        jumps = layout.mesh_hints.jumps
        found = np.array(jumps)[layout.on_segments(beside(jumps, layout.segments[-1].right)).all(axis=0)]
        return np.union1d(found, -found) if layout.mirrored else found

    @property
    def singular_reach(self) -> float:
        """Where two adhesives meet a side the peel has no finite value. No peak is sought within this distance."""
        return float(min(self.plane.problem.layout.half_bond, self.modes.breaks[-1] / 4)) / 2

    def grid(self) -> tuple[Array, Array]:
        """Stations x and w that resolve the modelled part, with those that bound what ``is_singular``."""
        x = self.plane.mid_plane.stations()
        w = self.modes.stations(4)
        if not len(self._interfaces):
            return x, w
        reach = np.array([-1, 1]) * self.singular_reach
        bounds = np.add.outer(reach, self._interfaces).ravel()
        bounds = bounds[self.plane.problem.layout.on_segments(bounds)]
        return np.union1d(x, bounds), np.union1d(w, w[[0, -1]] - reach)

    def is_singular(self, x: Array, w: Array) -> Array:
        """(x, w): what lies within the ``singular_reach``."""
        reach = self.singular_reach * (1 - 1e-6)
        is_near = (np.abs(x[:, None] - self._interfaces) < reach).any(axis=1)
        return np.outer(is_near, self.modes.breaks[-1] - np.abs(w) < reach)

    def stress_in(self, cells: Array, reference: Array, w: Array) -> Array:
        """Voigt stresses (cell, point, w, 6) at reference points (2, cell or 1, point)."""
        mesh = self.space.mesh
        moduli = Moduli(self.plane.problem.continuum, mesh.blocks[cells], mesh.positions(cells, reference)[0])
        stress = modal_stress(shape_table(self.space, cells, reference), self.correction[:, cells], moduli)
        across = stress.reshape(*stress.shape[:3], -1) @ self.modes.columns(w)
        return np.moveaxis(across, 1, -1) + stress_in(self.plane, cells, reference)[:, :, None]

    def displacement_in(self, cells: Array, reference: Array, w: Array) -> Array:
        """(cell, point, w, component) at the same, without the thermal strain that all layers have across the width."""
        values, slopes, _ = self.modes.table(w)
        by_mode = self.space.values_at(reference) @ self.correction[:, cells]
        moved = np.einsum("kcpi,wk->cpwi", by_mode, values)
        moved[..., W] = np.einsum("kcp,wk->cpw", by_mode[..., W], slopes)
        return moved + self.plane.displacement_in(cells, reference)[:, :, None]


def with_resultant(stresses: Array) -> Array:
    """The three ``stresses`` (first axis), and then the resultant of the two shears."""
    return np.concatenate([stresses, np.hypot(stresses[0], stresses[2])[None]])


def scales_of(stresses: Array, least_peak: float) -> Array:
    """What errors in the three ``stresses`` (first axis) are fractions of: peel's peak, or the larger shear's."""
    shear, peel, across = np.abs(stresses).reshape(3, -1).max(axis=1, initial=least_peak)
    shear = max(shear, across)
    # A stress that is next to nothing, as peel is in a wide joint under in-plane shear, has no peak to be judged by.
    return np.maximum([shear, peel, shear], 0.1 * max(shear, peel))
