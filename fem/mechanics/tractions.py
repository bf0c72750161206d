"""A case's loads as tractions on its terminals."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from ...joints import Adherend, Case, SectionLoads
from ...joints.geometry.terminals import Terminal
from ...joints.loading.loads import moved_along
from ...joints.materials.laminate import XW, plate_modulus
from ...joints.support.arrays import Array
from ..discretisation.loads import Traction


def _plate_stresses(
    part: Adherend, terminal: Terminal, bonded: float, loads: SectionLoads, flow: float, points: Array
) -> Array:
    """The traction (3, ...) of plate theory's own stresses on an arm's end, so that little is left to decay.

    At the depth z from the face y = ``bonded``, they are E (strain + curvature (z - h/2)) along x, the parabola
    6 Q z (h - z)/h^3 along y, and each ply's part of the shear ``flow`` across the width.
    """
    plate = part.plate()
    h = part.thickness
    stiffness = [[plate.extension, plate.coupling], [plate.coupling, plate.bending]]
    strain, curvature = np.linalg.solve(stiffness, [loads.axial, terminal.up * loads.moment])
    moduli = np.array([plate_modulus(ply.stiffness) for ply in part.plies])
    across = np.array([ply.stiffness[XW, XW] for ply in part.plies]) * flow / plate.in_plane_shear

    z = terminal.up * (points[1] - bonded)
    ply = np.searchsorted([each.far for each in part.plies[:-1]], z)
    axial = moduli[ply] * (strain + curvature * (z - h / 2))
    return terminal.side * np.array([axial, 6 * loads.shear * z * (h - z) / h**3, across[ply]])


def upward(size: Callable[[Array], Array], points: Array) -> Array:
    """A force along y whose ``size`` is a function of x."""
    return np.multiply.outer([0, 1, 0], size(points[0]))


def arm_tractions(case: Case, at_overlap: Mapping[Terminal, SectionLoads]) -> list[Traction]:
    """On each arm's end, so as to bring these loads to where the arm leaves the overlap."""
    tractions = []
    for terminal, loads in at_overlap.items():
        face = case.layout.faces[terminal.face]
        bonded = float(case.layout.shape(np.array([face.start if terminal.up > 0 else face.end]).T)[1, 0])
        at_end = moved_along(loads, terminal.side * case.joint.free_length)
        part = case.adherends[terminal.part]
        force = partial(
            _plate_stresses, part, terminal, bonded, at_end, case.loading.shear_flows[terminal.name]
        )
        tractions.append(Traction(terminal.face, force))
    return tractions


def tractions_of(case: Case) -> list[Traction]:
    """The inner adherend of a double joint is given its whole load; half of its face, so half of that, is there."""
    tractions = arm_tractions(case, case.loading.arms)
    if surface := case.loading.surface:
        evenly = partial(np.full_like, fill_value=surface.traction)
        tractions.append(Traction(surface.face, partial(upward, evenly)))
    return tractions
