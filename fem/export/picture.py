"""The whole deformed joint as plain arrays, for whatever draws it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...joints import Case, Solution
from ...joints.materials.laminate import XW, XX
from ...joints.support.arrays import Array
from ..mechanics.constitutive import stress_in
from ..recovery.field import Field
from ..recovery.lattice import lattice_of
from ..results.solution import discrete_field, field_of

_MOST_DIVISIONS = 8
# Few enough for a browser to redraw at once.
_PATCHES = 10_000


@dataclass(frozen=True, eq=False)
class Picture:
    """``patches`` (2, patch, vertex) and ``outline`` (2, line, point) have moved by ``magnification`` times their due.

    Each of ``stresses`` has a value for each patch; its ``limits`` leave the singular corners off the scale.
    """

    patches: Array
    stresses: dict[str, Array]
    limits: dict[str, float]
    outline: Array
    magnification: float
    #: Two points (2, point) on it, if the joint is pulled along its length.
    line_of_load: Array | None

    @property
    def scale_note(self) -> str:
        return "true deflection" if self.magnification == 1 else f"deflection × {self.magnification:,.0f}"


def _placed(field: Field, cells: Array, reference: Array) -> Array:
    """x, y, u and v, as (4, cell, point)."""
    moved = field.displacement_in(cells, reference)
    return np.concatenate([field.space.mesh.positions(cells, reference), moved[..., :2].transpose(2, 0, 1)])


def _outline(field: Field) -> Array:
    mesh = field.space.mesh
    one, other = mesh.skfem.f2t
    is_junction = mesh.region("adhesive")[one] & (mesh.blocks[one] != mesh.blocks[other])
    is_seam = (other < 0) | mesh.is_bond_face | is_junction
    for axis, place in mesh.layout.mirrors:
        is_seam &= (mesh.parametric[axis, mesh.skfem.facets] != place).any(axis=0)
    return _placed(field, *mesh.along_facets(np.flatnonzero(is_seam), np.linspace(0, 1, _MOST_DIVISIONS + 1)))


def _with_image(placed: Array, axis: int, place: float) -> Array:
    image = placed.copy()
    image[axis] = 2 * place - placed[axis]
    image[2 + axis] = -placed[2 + axis]
    return np.concatenate([placed, image], axis=1)


def _thrust_point(solution: Solution, end: float, inward: float) -> tuple[float, float]:
    """Where the resultant crosses a section near one end; at the very end a grip makes the stress singular."""
    case = solution.case
    field = field_of(solution)
    x = end + inward * min(case.lower.thickness, case.joint.free_length / 2)
    force = 0.0
    moment = 0.0
    for name in {block.region for block in case.layout.blocks if block.left < x < block.right}:
        section = field.resultants(name, x)
        middle = float(case.layout.span(name, x).mean())
        height = middle + float(field.displacement(x, middle).v) if case.rotates else middle
        force = force + float(section.axial)
        moment = moment + float(section.axial * height + section.moment)
    return x, moment / force


def _line_of_load(solution: Solution, left: float, right: float) -> Array | None:
    case = solution.case
    faces = case.layout.faces
    ends = case.layout.breaks(0)
    if not case.loading.tension or case.loading.surface or not case.loading.has_usual_arms:
        return None
    if "middle" in faces:
        return np.array([[left, right], [faces["middle"].start[1]] * 2])
    x, y = _thrust_point(solution, ends[-1], -1)
    other = _thrust_point(solution, ends[0], 1) if "left_end" in faces else (left, y)
    return np.array([[left, right], y + (y - other[1]) / (x - other[0]) * (np.array([left, right]) - x)])


def _magnification(case: Case, outline: Array) -> float:
    """A joint that rotates is drawn true, so that its distance from the line of load is its real lever arm."""
    fractions = np.abs(outline[2:]).max(axis=(1, 2)) / np.ptp(outline[:2], axis=(1, 2)) * [20, 2]
    largest = fractions.max()
    if case.joint.bond_lines == 2:
        # The outer arms must not be drawn through each other.
        height = outline[1] - case.layout.faces["middle"].start[1]
        is_outer = np.abs(height) > case.lower.thickness / 2
        largest = max(largest, 1.5 * (-outline[3][is_outer] / height[is_outer]).max())
    if case.rotates or not 1e-12 < largest < 1:
        return 1.0
    decade = 10.0 ** math.floor(-math.log10(largest))
    return max(each * decade for each in (1, 2, 5) if each * decade * largest <= 1)


def picture_of(solution: Solution) -> Picture:
    case = solution.case
    field = discrete_field(solution)
    mesh = field.space.mesh
    every = field.space.cells
    lattice = lattice_of(mesh, min(_MOST_DIVISIONS, math.ceil(math.sqrt(_PATCHES / len(every)))))
    corners = lattice.cells[:, : len(mesh.cells)]
    patches = _placed(field, every, lattice.points[:, None])[:, :, corners].reshape(4, -1, corners.shape[1])
    # Those that close in on a corner are far too small to see.
    is_seen = np.ptp(patches[:2], axis=2).max(axis=0) > 0.02 * case.adhesive.thickness
    stress = stress_in(field, every, lattice.centres[:, None]).reshape(-1, 6)[is_seen]
    components = {"axial": XW if case.has_in_plane_shear_alone else XX, **field.problem.stresses}
    stresses = {name: stress[:, each] for name, each in components.items()}
    patches = patches[:, is_seen]
    outline = _outline(field)
    for axis, place in mesh.layout.mirrors:
        patches, outline = (_with_image(each, axis, place) for each in (patches, outline))
        stresses = {
            name: np.append(each, -each if name.startswith("shear") else each)
            for name, each in stresses.items()
        }

    # Supports that only stop rigid motion leave the joint askew; it is set level between its two ends.
    left = outline[0].min()
    right = outline[0].max()
    low, high = (outline[3][outline[0] == end].mean() for end in (left, right))
    rotation = (high - low) / (right - left)
    for each in (patches, outline):
        each[2] += rotation * each[1]
        each[3] -= low + rotation * (each[0] - left)

    areas = np.ptp(patches[:2], axis=2).prod(axis=0)
    factor = _magnification(case, outline)
    limits = {name: float(np.abs(each(case.stations())).max()) for name, each in solution.stresses.items()}
    limits["axial"] = float(
        np.quantile(np.abs(stresses["axial"]), 0.998, weights=areas, method="inverted_cdf")
    )
    outline = outline[:2] + factor * outline[2:]
    return Picture(
        patches[:2] + factor * patches[2:],
        stresses,
        {name: max(limit, case.least_peak) or 1.0 for name, limit in limits.items()},
        outline,
        factor,
        _line_of_load(solution, outline[0].min(), outline[0].max()),
    )
