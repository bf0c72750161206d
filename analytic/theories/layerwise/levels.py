"""The hierarchy: how finely each level divides the thickness, and with what degrees."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ....joints import Case
from ....joints.support.arrays import Array
from .section import Sublayer, next_function

_Material = tuple[Array, Array]


@dataclass(frozen=True)
class ThicknessMesh:
    """One level's sublayers. Depths are from a bond face, in thicknesses of the adhesive.

    The adhesive is cut at ``cuts``, and has ``degrees`` from each face to its middle. An adherend is cut at ``nearest``
    and at steps of about ``growth`` beyond; its first layer has the degree ``first``, and the rest ``degree``.
    """

    cuts: tuple[float, ...]
    degrees: tuple[int, ...]
    nearest: float
    growth: float
    first: int
    degree: int


# The graded levels were chosen for the least error at their cost. Any that refine everywhere converge to the same.
_LOWEST = (
    ThicknessMesh((), (1,), math.inf, 1, 1, 1),
    ThicknessMesh((), (3,), math.inf, 1, 3, 3),
    ThicknessMesh((0.06,), (2, 8), 0.3, 8, 2, 2),
    ThicknessMesh((0.011, 0.14), (2, 3, 9), 0.25, 5, 4, 3),
    ThicknessMesh((0.004, 0.03, 0.18), (2, 3, 4, 10), 0.036, 6, 3, 4),
)
HIGHEST_LEVEL = 9
#: By level. Two levels may agree by luck, so a smaller change is not believed.
LEAST_ESTIMATE = {4: 8e-3, 5: 8e-4, 6: 8e-5}


def first_level(tol: float) -> int:
    """The one below the lowest whose estimate could meet ``tol``."""
    return 3 + sum(tol < each for each in LEAST_ESTIMATE.values())


def mesh_at(number: int) -> ThicknessMesh:
    """Past the fifth, each has a cut nearer to the bond faces, and higher degrees."""
    if number <= len(_LOWEST):
        return _LOWEST[number - 1]
    cuts = tuple((0.17 ** np.arange(number - 2, 0, -1)).tolist())
    return ThicknessMesh(cuts, (*range(2, number), 2 * number), cuts[0] * 2, 5, 3, number - 1)


def mesh_for_plies(number: int) -> ThicknessMesh:
    """From the fourth level on. Stress is read in every ply, so the adherends gain two degrees from level to level."""
    mesh = mesh_at(number)
    return replace(mesh, degree=2 * mesh.degree - 3)


def material_of(case: Case, name: str, ply: int) -> _Material:
    """A ply's stiffness, and its thermal stress."""
    stiffness = case.thermal_strains.plies[name][ply].stiffness
    return stiffness, stiffness @ case.thermal_strains.free[name][ply]


def in_ply(case: Case, layer: Sublayer, ply: int) -> Sublayer:
    """With one ply's own material. A layer may span plies that are alike in plane strain, but not across the width."""
    stiffness, thermal_stress = material_of(case, layer.region, ply)
    return replace(layer, stiffness=stiffness, thermal_stress=thermal_stress)


def _unlike_plies(case: Case, name: str) -> list[tuple[float, _Material]]:
    """The depth at which each run of plies ends that are alike in plane strain, as those at +45 and -45 are."""
    runs: list[tuple[float, _Material]] = []
    depth = case.adherends[name].thickness / (case.joint.bond_lines if name == "lower" else 1)
    before = None
    for index, ply in enumerate(case.adherends[name].plies):
        if ply.near < depth * (1 - 1e-12):
            stiffness, thermal_stress = material_of(case, name, index)
            # Rounded, since +45 and -45 may differ in the last digit of their thermal stress.
            in_plane = stiffness[::2, ::2].tolist(), thermal_stress[::2].astype(np.float32).tolist()
            if in_plane == before:
                runs.pop()
            runs.append((min(ply.far, depth), (stiffness, thermal_stress)))
            before = in_plane
    return runs


def has_unlike_plies(case: Case) -> bool:
    return any(len(_unlike_plies(case, name)) > 1 for name in case.adherends)


def _adherend(case: Case, name: str, mesh: ThicknessMesh) -> Iterator[tuple[float, float, int, _Material]]:
    """Its layers from the bond outward: near and far depth, degree and material."""
    near = 0.0
    nearest = mesh.nearest * case.adhesive.thickness
    for far, material in _unlike_plies(case, name):
        if near == 0:
            near = nearest if nearest < far / 2 else far
            yield 0.0, near, mesh.first if near < far else mesh.degree, material
        if near < far and mesh.growth == 1:
            yield near, far, mesh.degree, material
        elif near < far:
            count = math.ceil(math.log(far / near, mesh.growth) - 0.2) or 1
            ratio = (far / near) ** (1 / count)
            for i in range(count):
                outer = far if i == count - 1 else near * ratio
                yield near, outer, _degree_for(ratio, mesh), material
                near = outer
        near = far


def _degree_for(ratio: float, mesh: ThicknessMesh) -> int:
    """A layer that is thin for its depth needs less. Yet it must rise with the level, or no estimate sees it."""
    if ratio < 2.2 and mesh.degree > 2:
        return mesh.degree - 1
    return mesh.degree


def adhesive_faces(h: float, mesh: ThicknessMesh) -> tuple[list[float], list[int]]:
    """From its middle, where a band of adhesive is cut; and the degrees between."""
    half = [h * (cut - 0.5) for cut in (0, *mesh.cuts)]
    return [*half, *(-y for y in half[::-1])], [*mesh.degrees, *mesh.degrees[-2::-1]]


def layers_of(case: Case, mesh: ThicknessMesh) -> list[Sublayer]:
    """From the bottom of a flat joint to its top. The adhesive is that of the bond line's first piece."""
    h = case.adhesive.thickness
    adhesive = material_of(case, "adhesive", 0)
    faces, degrees = adhesive_faces(h, mesh)
    if 0 in [crack.y for crack in case.layout.cracks]:
        # Each half is graded as the whole would be, and so toward the crack too.
        upper = [y / 2 + h / 4 for y in faces]
        faces = [*(-y for y in upper[:0:-1]), *upper]
        degrees = 2 * degrees
    layers: list[Sublayer] = []
    bond = h / 2
    for near, far, degree, material in reversed(list(_adherend(case, "lower", mesh))):
        layers.append(Sublayer("lower", -bond - far, -bond - near, degree, *material, next_function(layers)))
    for (bottom, top), degree in zip(pairwise(faces), degrees, strict=True):
        layers.append(Sublayer("adhesive", bottom, top, degree, *adhesive, next_function(layers)))
    for near, far, degree, material in _adherend(case, "upper", mesh):
        layers.append(Sublayer("upper", bond + near, bond + far, degree, *material, next_function(layers)))
    return layers
