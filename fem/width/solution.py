"""A solid as a solution: its stresses on one line along the bond, and its peaks on the whole mid-surface."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...joints import Case, Profile, Solution
from ...joints.results.caveats import Caveat
from ...joints.results.options import checked_across
from ...joints.results.steps import StepStresses
from ...joints.support.arrays import Array
from ...joints.support.profile import SurfaceProfile, resultant_of, within_overlap
from ..results.solution import ContinuumSolution
from .nodal_values import as_meshio
from .refinement import side_zone
from .solid import SURFACE_STRESSES, Solid, with_resultant

if TYPE_CHECKING:
    import meshio

_ZOOM = np.linspace(0, 1, 9)
# Iteration may leave the two ends of a symmetric joint this far apart.
_TIE = 1e-3

_PLIES_IN_THE_PLANE = (
    "the plies' stresses are those of plane strain, as fem gives them; the free sides, where a laminate may delaminate "
    "or crack first, are not checked"
)


def _on_whole_surface(solid: Solid, x: Array, w: Array) -> Array:
    """(stress, x, w). Half a turn about y gives the half that was not modelled, and reverses both shears."""
    if not solid.plane.problem.layout.mirrored:
        return with_resultant(solid.on_surface(x, w))
    stresses = np.empty((3, len(x), len(w)))
    is_left = x < 0
    stresses[:, ~is_left] = solid.on_surface(x[~is_left], w)
    stresses[:, is_left] = solid.on_surface(-x[is_left], -w) * np.array([-1, 1, -1])[:, None, None]
    return with_resultant(stresses)


def _on_line(solid: Solid, stress: int, w: float, x: Array) -> Array:
    return _on_whole_surface(solid, x, np.array([w]))[stress, :, 0]


def _highest_across(solid: Solid, stress: int, x: Array) -> Array:
    w = np.union1d(solid.modes.stations(12), solid.grid()[1])
    return np.where(solid.is_singular(x, w), -np.inf, _on_whole_surface(solid, x, w)[stress]).max(axis=1)


def _extreme(
    solid: Solid, stress: int, sign: int, x: Array, w: Array, values: Array
) -> tuple[float, float, float]:
    """The x, the value and the w at which ``sign`` times the stress is greatest, from its ``values`` on a grid."""

    def best() -> tuple[np.intp, ...]:
        counted = np.where(solid.is_singular(x, w), -np.inf, sign * values)
        return np.unravel_index(counted.argmax(), values.shape)

    for _ in range(2):
        i, j = best()
        x = np.union1d(np.interp(i - 1 + 2 * _ZOOM, np.arange(len(x)), x), x[i])
        w = np.union1d(np.interp(j - 1 + 2 * _ZOOM, np.arange(len(w)), w), w[j])
        values = _on_whole_surface(solid, x, w)[stress]
    i, j = best()
    return float(x[i]), float(values[i, j]), float(w[j])


def _extremes(solid: Solid, stress: int) -> Array:
    """(x, value or w; the highest and lowest on the left, and on the right). Each bonded piece is searched alone."""
    layout = solid.plane.problem.layout
    x, w = solid.grid()
    x = np.union1d(x, -x if layout.mirrored else [0.0])
    modelled = np.abs(x) if layout.mirrored else x
    is_bonded = layout.on_segments(modelled)
    x = x[is_bonded]
    pieces = solid.space.mesh.blocks[solid.plane.mid_plane.cells_at(modelled[is_bonded])]
    values = _on_whole_surface(solid, x, w)[stress]
    found = []
    for half in (x <= 0, x >= 0):
        # A half that is all void has the other's extremes.
        lengths = [half & (pieces == each) for each in np.unique(pieces[half])] or [~half]
        for sign in (1, -1):
            own = np.array([_extreme(solid, stress, sign, x[each], w, values[each]) for each in lengths])
            found.append(own[(sign * own[:, 1]).argmax()])
    return np.transpose(found)


def _profiles(case: Case, solid: Solid, w: float) -> dict[str, Profile]:
    return {
        name: SurfaceProfile(
            partial(_on_line, solid, i, w),
            case.half_overlap,
            _TIE,
            partial(_extremes, solid, i),
            partial(_highest_across, solid, i),
            junctions=case.bond_line.junctions,
        )
        for i, name in enumerate(SURFACE_STRESSES)
    }


def _singular_warnings(case: Case, solid: Solid) -> tuple[str, ...]:
    """What the peaks leave out. It leads the verdict only if the peel there has passed them."""
    x, w = solid.grid()
    is_singular = solid.is_singular(x, w)
    if not is_singular.any():
        return ()
    peel = solid.on_surface(x, w)[1]
    left_out = peel[is_singular]
    counted = peel[~is_singular]
    text = (
        "the peel is singular where two adhesives meet a free side, and the peaks leave out "
        f"{solid.singular_reach:.3g} {case.unit_system.length} around each such point"
    )
    if left_out.max() <= counted.max() and np.abs(left_out).max() <= np.abs(counted).max():
        return (Caveat(text),)
    return (f"{text}; on this mesh it already passes its peak there",)


def _scored(case: Case, profiles: Mapping[str, Profile]) -> dict[str, Profile]:
    """``shear_across`` is among them only where it carries a load."""
    return {name: profiles[name] for name in SURFACE_STRESSES[: 3 if case.has_two_shears else 2]}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SolidSolution(Solution):
    """The stresses of a joint of finite width, on the line along the bond that is ``across`` from the middle.

    Every peak is that of the whole mid-surface. ``shear_across`` is the shear at right angles to ``shear``, and its
    error is a fraction of the larger one's peak. ``plane_strain`` is the solution of ``fem``.
    """

    shear_across: Profile = field()
    across: float
    plane_strain: ContinuumSolution
    _solid: Solid

    @property
    def _curves(self) -> Mapping[str, Profile]:
        return {**self.stresses, "shear_across": self.shear_across, "resultant_shear": self.resultant_shear}

    @cached_property
    def resultant_shear(self) -> Profile:
        """The root of the sum of the squares of the two shears. Free sides give a second one under any load."""
        if not isinstance(self.shear, SurfaceProfile):
            return resultant_of(self.shear, self.shear_across)
        return _profiles(self.case, self._solid, self.across)["resultant_shear"]

    @property
    def _in_the_plane(self) -> Solution:
        return self.plane_strain

    @cached_property
    def steps(self) -> list[StepStresses]:
        """Each step's peaks are those of its whole width. The adherends' nominal stresses are plane strain's."""
        x, w = self._solid.grid()
        shear, peel, across = ~self._solid.is_singular(x, w) * self._solid.on_surface(x, w)
        steps = []
        for step in self.plane_strain.steps:
            own = (step.left < x) & (x < step.right)
            if not own.any():
                # It is all void.
                steps.append(step)
                continue
            peak_shear, peak_peel = (
                float(max(each[own].min(), each[own].max(), key=abs)) for each in (shear, peel)
            )
            tensile = max(float(peel[own].max()), 0.0)
            resultant = float(np.hypot(shear[own], across[own]).max())
            steps.append(
                replace(
                    step,
                    peak_shear=peak_shear,
                    peak_peel=peak_peel,
                    peak_tensile_peel=tensile,
                    peak_resultant_shear=resultant,
                )
            )
        return steps

    def on_surface(self, x: ArrayLike, w: ArrayLike) -> dict[str, Array]:
        """Each stress, by name, as an array (x, w) on the grid of these stations. Both are from the bond's middle."""
        stations = np.atleast_1d(within_overlap(x, self.case.half_overlap))
        places = np.array([checked_across(each, self.case) for each in np.atleast_1d(w).tolist()])
        return dict(zip(SURFACE_STRESSES, _on_whole_surface(self._solid, stations, places), strict=True))

    def along(self, w: float) -> SolidSolution:
        """The same solution, with its stresses on the line at ``w`` from the middle of the width."""
        across = checked_across(w, self.case)
        profiles = _profiles(self.case, self._solid, across)
        zone = side_zone(self.case)
        warning = f"this line is within {zone:.3g} {self.case.unit_system.length} of a side, which no estimate covers"
        warnings = tuple(each for each in self.warnings if each != warning)
        if abs(across) > self._solid.modes.breaks[-1] - zone * (1 - 1e-9):
            warnings += (warning,)
        stresses = _scored(self.case, profiles)
        return replace(
            self, stresses=stresses, shear_across=profiles["shear_across"], across=across, warnings=warnings
        )

    def _line_alone(self, w: float) -> Solution:
        """With the peaks of that line, to score results that were sampled on it."""
        line = self.along(w)
        return replace(
            line, stresses={name: self.case.profile(each, _TIE) for name, each in line.stresses.items()}
        )

    def to_meshio(self) -> meshio.Mesh:
        """The modelled part of the solid in hexahedra, with displacements and stresses in the case's units."""
        return as_meshio(self.case, self._solid)

    def to_dict(self, x: ArrayLike | None = None) -> dict[str, Any]:
        """Plain numbers, as ``bondline solve --json`` prints them, at the stations ``x`` of its line."""
        values = super().to_dict(x)
        places = {
            name: {"x": each.peak_at, "w": each.peak_across}
            for name, each in self._curves.items()
            if isinstance(each, SurfaceProfile)
        }
        return values | {
            "width": self.case.width,
            "across": self.across,
            "peaks_at": places,
        }


def solid_solution(case: Case, plane: ContinuumSolution, solid: Solid, estimate: float) -> SolidSolution:
    profiles = _profiles(case, solid, 0.0)
    plies = plane._plies
    details = {
        "element": "hp",
        "order": solid.space.order,
        "cells": solid.space.cell_count,
        "modes": len(solid.modes),
        "unknowns": solid.dof_count,
        "iterations": solid.iterations,
    }
    return SolidSolution(
        "fem-3d",
        case,
        _scored(case, profiles),
        error_estimate=max(estimate, (plies and plies.error_estimate) or 0.0),
        warnings=(*_singular_warnings(case, solid), *([_PLIES_IN_THE_PLANE] if plies else [])),
        details=details,
        shear_across=profiles["shear_across"],
        across=0.0,
        plane_strain=plane,
        _plies=plies,
        _solid=solid,
    )
