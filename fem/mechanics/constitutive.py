"""Stress and strain at any points of a state, each by the law of the region that it lies in.

Points are given by their ``cells`` and their ``reference`` coordinates (2, cell or 1, point). Results are Voigt
vectors (cell, point, 6); if the joint rotates, in axes that rotate with the material.
"""

from __future__ import annotations

import numpy as np

from ...joints.support.arrays import Array
from .regions.region import MaterialPoints
from .state import State


def adhesive_stress(state: State, gradient: Array, cells: Array, x: Array) -> Array:
    """For displacement gradients in these cells of the adhesive, at these x."""
    points = state.in_adhesive(gradient, cells, x)._replace(bond_strain=state.mean_strain(x))
    return state.problem.adhesive.stress(points)


def _in_adherends(state: State, gradient: Array, blocks: Array, quantity: str) -> Array:
    """The adhesive's rows are left unset."""
    values = np.empty((*gradient.shape[:2], 6))
    for region in state.problem.adherends:
        if (own := region.holds[blocks]).any():
            read = region.stress if quantity == "stress" else region.strain
            values[own] = read(MaterialPoints(gradient[own], blocks[own]))
    return values


def stress_in(state: State, cells: Array, reference: Array) -> Array:
    mesh = state.space.mesh
    gradient = state.space.gradient_at(state.displacement, cells, reference)
    stress = _in_adherends(state, gradient, mesh.blocks[cells], "stress")
    if (own := state.problem.adhesive.holds[mesh.blocks[cells]]).any():
        stress[own] = adhesive_stress(
            state, gradient[own], cells[own], mesh.positions(cells, reference)[0, own]
        )
    return stress


def strain_in(state: State, cells: Array, reference: Array) -> Array:
    """The whole strain, with the thermal strain in it."""
    mesh = state.space.mesh
    gradient = state.space.gradient_at(state.displacement, cells, reference)
    strain = _in_adherends(state, gradient, mesh.blocks[cells], "strain")
    if (own := state.problem.adhesive.holds[mesh.blocks[cells]]).any():
        points = state.in_adhesive(gradient[own], cells[own], mesh.positions(cells, reference)[0, own])
        strain[own] = state.problem.adhesive.strain(points)
    return strain


def stress_at_point(state: State, point: Array, among: Array) -> Array:
    """At one (x, y), which lies in one of the cells ``among``."""
    cell, reference = state.space.mesh.locate(point, among)
    return stress_in(state, np.array([cell]), reference[:, None, None])[0, 0]
