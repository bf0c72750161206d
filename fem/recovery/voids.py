"""How far the faces of a void have come together."""

from __future__ import annotations

import numpy as np

from ...joints.geometry.layout import Layout
from ...joints.support.arrays import Array
from ..mechanics.state import State


def closure(state: State, sound: Layout, x: Array) -> Array:
    """Over the gap, normal to the bond line, at those x where the void has both faces.

    ``sound`` is the layout without the void, which says where those faces are.
    """
    mesh = state.space.mesh
    x = np.abs(x) if mesh.layout.mirrored else x
    cells = []
    references = []
    for name, up in (("upper", 1), ("lower", -1)):
        found, reference = mesh.find(
            sound.shape(np.array([x, sound.level_at(x) + up * sound.half_bond])), name
        )
        cells.append(found)
        references.append(reference)
    has_both = (cells[0] >= 0) & (cells[1] >= 0)
    at_rest = []
    moved = []
    for own, reference in zip(cells, references, strict=True):
        points = own[has_both], reference[:, has_both, None]
        at_rest.append(mesh.positions(*points)[..., 0].T)
        moved.append(state.deformed(*points)[:, 0])
    angle = np.arctan(sound.slope) + state.bond_angle(x[has_both])
    normal = np.column_stack([-np.sin(angle), np.cos(angle)])
    gap = (at_rest[0] - at_rest[1])[:, 1] / np.hypot(1, sound.slope)
    return 1 - ((moved[0] - moved[1]) * normal).sum(axis=1) / gap
