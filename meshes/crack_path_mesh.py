"""A grid with a vertex wherever the tip of a crack is to be tried: along both bond faces, and the mid-plane."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..joints.geometry.layout import Layout
from ..joints.results.finite_cracks import CrackScale
from ..joints.support.arrays import Array
from .block_grid import grid_mesh
from .grading import graded_spans, lines_of
from .joint_mesh import JointMesh

_ALONG_THE_ARMS = 2.3
_ACROSS = 3.0


def _along_the_bond(layout: Layout, first: float, spacing: float) -> Array:
    """A line that would leave a sliver beside one of the layout's own is left out."""
    (bond,) = layout.segments
    scale = CrackScale(bond.right - bond.left)
    reach = -float(scale.z(first))
    z = np.linspace(-reach, reach, 1 + math.ceil(2 * reach / spacing))
    breaks = layout.breaks(0)
    within = scale.z(breaks[(bond.left < breaks) & (breaks < bond.right)] - bond.left)
    is_clear = np.abs(z[:, None] - within).min(axis=1, initial=np.inf) > spacing / 3
    return np.union1d(bond.left + scale.lengths(z[is_clear]), breaks)


def crack_path_mesh(layout: Layout, first: float, spacing: float) -> JointMesh:
    """The cell at each end of the bond is ``first`` long. Between them, vertices are ``spacing`` apart in z."""
    (bond,) = layout.segments
    arms = lines_of(graded_spans(layout, 0, first, _ALONG_THE_ARMS))
    arms = arms[(arms < bond.left) | (arms > bond.right)]
    with_mid_plane = replace(layout, corners=(*layout.corners, (bond.right, bond.y)))
    rows = lines_of(graded_spans(with_mid_plane, 1, first, _ACROSS))
    return grid_mesh(layout, np.union1d(arms, _along_the_bond(layout, first, spacing)), rows)
