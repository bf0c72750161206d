"""How near a ply is to failing, from its stresses in its own axes.

    delamination      sqrt((max(sigma_3, 0)/Zt)^2 + (tau_13/S13)^2 + (tau_23/S23)^2), each a mean over a window
    matrix cracking   the greatest of sigma_2/Yt, -sigma_2/Yc and |tau_12|/S12
    fibre failure     the greater of sigma_1/Xt and -sigma_1/Xc

The first is Brewer and Lagace's (1988, at second hand). The others are the maximum-stress criterion. A fabric has
fibres both ways, so its sigma_2 counts toward fibre failure, and not matrix cracking.
"""

from __future__ import annotations

import numpy as np

from ...case import Case
from ...materials.elastic import Material
from ...materials.laminate import WW, WY, XW, XX, XY, YY, stress_to_ply_axes
from ...materials.strengths import DELAMINATION, FIBRE_FAILURE, STRENGTHS_OF
from ...support.arrays import Array
from .lines import Interfaces, PlyLine, PlyLines

#: The Voigt components that are read on an interface, and at a ply's mid-thickness.
ACROSS_PLIES = [YY, XY, WY]
WITHIN_A_PLY = [XX, WW, XW]


def judged_plies(case: Case, line: PlyLine, mode: str) -> dict[int, Material]:
    """The composite plies whose strengths count on a ``line``, by number. An interface has its far side first."""
    numbers = (line.ply, line.ply - 1) if mode == DELAMINATION else (line.ply,)
    composite = case.ply_checks.plies
    return {number: composite[line.part, number] for number in numbers if (line.part, number) in composite}


def to_ply_axes(case: Case, lines: PlyLines) -> Array:
    """(line, 3, 3): what a row of stresses in the joint's axes is multiplied by."""
    is_interface = isinstance(lines, Interfaces)
    components = np.ix_(*2 * [ACROSS_PLIES if is_interface else WITHIN_A_PLY])
    numbers = [next(iter(judged_plies(case, line, DELAMINATION))) for line in lines]
    angles = [case.adherends[line.part].angles[ply] for line, ply in zip(lines, numbers, strict=True)]
    matrices = {angle: stress_to_ply_axes(angle)[components].T for angle in set(angles)}
    return np.array([matrices[angle] for angle in angles])


def strengths_of(material: Material | None, mode: str) -> list[float]:
    """For each of the mode's keys. One that it does not need is infinite, and all are NaN if it lacks any."""
    if material is None or material._lacks(mode):
        return [np.nan] * len(STRENGTHS_OF[mode])
    return [material.strengths[key] if key in material._needs(mode) else np.inf for key in STRENGTHS_OF[mode]]


def strengths_on(case: Case, lines: PlyLines, mode: str) -> Array:
    """(line, key): the mode's strengths, the lesser where two materials meet. An unchecked line has infinity."""
    by_material = {material: strengths_of(material, mode) for material in set(case.ply_checks.plies.values())}
    rows = [[by_material[each] for each in judged_plies(case, line, mode).values()] for line in lines]
    least = np.array([np.min(each, axis=0) for each in rows])
    return np.where(np.isnan(least), np.inf, least)


def demands(mode: str, stresses: Array) -> Array:
    """(..., key): what each of the mode's strengths must bear, from ``stresses`` (..., 3) in the ply's axes."""
    first, second, third = np.moveaxis(stresses, -1, 0)
    if mode == DELAMINATION:
        columns = [first, np.abs(second), np.abs(third)]
    elif mode == FIBRE_FAILURE:
        columns = [first, -first, second, -second]
    else:
        columns = [second, -second, np.abs(third)]
    return np.moveaxis(np.maximum(columns, 0), 0, -1)


def utilisation(mode: str, stresses: Array, strengths: Array) -> Array:
    """(line, station), from ``stresses`` (line, station, 3) and ``strengths`` (line, key)."""
    ratios = np.moveaxis(demands(mode, stresses), -1, 0) / strengths.T[..., None]
    return np.sqrt((ratios**2).sum(axis=0)) if mode == DELAMINATION else ratios.max(axis=0)
