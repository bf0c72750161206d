"""Tractions on a layout's faces, as consistent forces on a space."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...joints.support.arrays import Array
from .spaces import Space, gauss


@dataclass(frozen=True)
class Traction:
    """``force`` takes points (2, ...) of the face to the force per area (3, ...)."""

    face: str
    force: Callable[[Array], Array]


def load_vector(space: Space, components: Sequence[int], tractions: Sequence[Traction]) -> Array:
    """f[cell, a, i] = integral of t_i N_a ds, for each function N_a of a cell and each of the ``components``."""
    mesh = space.mesh
    load = np.zeros((space.cell_count, space.function_count, len(components)))
    t, weights = gauss(space.order + 2)
    for traction in tractions:
        facets = mesh.facets_on(traction.face)
        cells, reference = mesh.along_facets(facets, t)
        lengths = np.hypot(*np.diff(mesh.points[:, mesh.skfem.facets[:, facets].T]))
        force = traction.force(mesh.positions(cells, reference))[list(components)] * lengths * weights
        work = np.einsum("cpa,icp->cai", space.values_at(reference)[..., : space.shared], force)
        np.add.at(load[:, : space.shared], cells, work)
    return load
