"""The faces' slope over a length of the layer's own thickness, for a layer that softens steeply.

The slip holds t times the faces' slope. So a layer that softens at the rate k takes k t^2 q^2 from the stiffness of a
wave of number q on a face, while the adherend gives only E q. Waves shorter than k t^2/E are unstable, and a mesh that
resolves them breaks point by point, at a load that never converges. A layer has no meaning at lengths below its
thickness, so there the slope is that of a parabola, fitted to the faces within t of each station.

Each station's gradient is held by a function across the layer, which has no other use, and is tied to the faces.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ...joints import Case
from ...joints.cohesive.spacing import process_zone_length, unstable_wave_length
from ...joints.support.arrays import Array
from ..discretisation.dofs import Dofs
from ..discretisation.spaces import Space

FITTED_SLOPES = (
    "the bond is near the thickness at which it cannot soften, so its faces' slope is averaged over that thickness. "
    "The load may then be high, as by 5% on a metal coupon and 7% on a laminate; compare --model sandwich"
)
# The finer meshes have about so many points in a process zone, and resolve no shorter wave.
_POINTS_IN_A_ZONE = 20


def needs_fitted_slopes(case: Case) -> bool:
    return unstable_wave_length(case) > process_zone_length(case) / _POINTS_IN_A_ZONE


def slope_functions(space: Space) -> Array:
    """The two functions of a cell that hold the gradient, at its left end and at its right."""
    element = space.element
    return np.array([np.flatnonzero((element.along_x == end) & (element.along_y == 2))[0] for end in (0, 1)])


def _fitted_slope(places: Array, at: int, thickness: float) -> Array:
    """Weights c (station,), so that du/dz = sum of c u at the station ``at``. ``places`` are z = x + i y."""
    offsets = places - places[at]
    distances = np.abs(offsets)
    degree = min(2, len(places) - 1)
    # The window always holds enough stations to fix the parabola.
    radius = max(thickness, 1.5 * np.sort(distances)[degree])
    roots = np.sqrt(np.abs(np.gradient(places)) * np.maximum(1 - (distances / radius) ** 2, 0))
    powers = np.vander(offsets / radius, degree + 1, increasing=True)
    return np.linalg.pinv(roots[:, None] * powers)[1] * roots / radius


def _ties(dofs: Dofs, run: Array, is_fitted: Array, thickness: Array) -> dict[int, sparse.csr_matrix]:
    """For a ``run`` of cells that touch: each degree of freedom of a slope, as a row over all the others."""
    space = dofs.space
    mesh = space.mesh
    count = len(run) + 1
    # Station i is the left end of cell i, and the last is the right end of the last cell.
    cells = np.append(run, run[-1])[:, None]
    ends = (np.arange(count) == len(run)).astype(int)
    vertices = np.array([[0, 3], [1, 2]])[ends]
    places = np.tensordot([1, 1j], mesh.points[:, mesh.cells[vertices, cells]], 1).mean(axis=1)
    index = dofs.index.reshape(space.cell_count, -1, 2)
    factor = dofs.factor.reshape(index.shape)
    # The mean displacement of the two faces, as x + i y.
    entries = (factor[cells, vertices] * [0.5, 0.5j]).ravel()
    moved = sparse.csr_matrix(
        (entries, (np.repeat(np.arange(count), 4), index[cells, vertices].ravel())), (count, dofs.count)
    )
    slope_dofs = index[cells[:, 0], slope_functions(space)[ends]]
    ties = {}
    for station in np.flatnonzero(np.append(is_fitted, False) | np.append(False, is_fitted)).tolist():
        weights = _fitted_slope(places, station, thickness[min(station, len(run) - 1)])
        gradient = sparse.csr_matrix(weights) @ moved
        ties[slope_dofs[station, 0]] = gradient.real
        ties[slope_dofs[station, 1]] = gradient.imag
    return ties


def with_slopes_tied(dofs: Dofs, cells: Array, is_fitted: Array, thickness: Array) -> Dofs:
    """``cells`` are the layer's, from left to right; the other two arrays have a value for each."""
    if not is_fitted.any():
        return dofs
    vertices = dofs.space.mesh.cells[:, cells]
    starts = 1 + np.flatnonzero((vertices[[1, 2], :-1] != vertices[[0, 3], 1:]).any(axis=0))
    ties: dict[int, sparse.csr_matrix] = {}
    for run in np.split(np.arange(len(cells)), starts):
        ties |= _ties(dofs, cells[run], is_fitted[run], thickness[run])
    return dofs.tied(ties)
