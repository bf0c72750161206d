"""A crack's energy release rate, as Rice's J over the ring of cells around its tip.

    J = integral of (P_ij du_i/dx - W delta_xj) dq/dx_j dA

P is the first Piola-Kirchhoff stress, and W the strain energy density. The weight q is 1 at the vertices near the
tip and 0 at all others. So J is exactly the rate at which the mesh's own energy falls as those vertices move on, and
converges as that energy does.
"""

from __future__ import annotations

import numpy as np

from ...joints.geometry.layout import CrackLine
from ...joints.materials.laminate import XX, XY, YY
from ...joints.results.release_rates import ReleaseRates
from ...joints.support.arrays import Array
from ...meshes.sizing import corner_sizes
from ..mechanics.assembly import Linearisation
from ..mechanics.kinematics import without_rotation
from .field import Field
from .tip_fields import tip_gradients

_IN_PLANE = [XX, YY, XY]


def _weight(field: Field, crack: CrackLine) -> tuple[Array, Array]:
    """The cells in which q varies, and its gradient there (cell, point, 2) times the quadrature's weights."""
    space = field.space
    mesh = field.space.mesh
    tip = crack.tip, crack.y
    radius = 0.9 * corner_sizes(mesh.layout)[mesh.layout.corners.index(tip)]
    q = (np.abs(mesh.parametric - np.array(tip)[:, None]).max(axis=0) < radius)[mesh.cells]
    cells = np.flatnonzero(q.any(axis=0) & ~q.all(axis=0))
    at = space.quadrature_points
    slopes = np.array(
        [mesh.vertex_weights(at + step[:, None]) - mesh.vertex_weights(at) for step in np.eye(2)]
    )
    inverse = mesh.inverse_jacobian(cells, at[:, None])[0]
    return cells, np.einsum("vc,kvp,cpkj,cp->cpj", q[:, cells], slopes, inverse, space.weights[cells])


def energy_density(field: Field, state: Linearisation) -> Array:
    """W, as (cell, point): S . C^-1 S/2 where the material is elastic."""
    continuum = field.problem.continuum
    blocks = field.space.mesh.blocks
    energy = (
        np.einsum("cpi,cpi->cp", state.stress @ np.linalg.inv(continuum.stiffness)[blocks], state.stress) / 2
    )
    for cells, trial in state.trials:
        energy[cells] = trial.energy_density(energy[cells])
    return energy


def _mode_1_fraction(field: Field, crack: CrackLine, cells: Array, weight: Array, stress: Array) -> float:
    """Mode I's fraction, from the interaction of the field with that of each pure mode.

    With the pure mode's primed, I = integral of (S_ij du'_i/dx + S'_ij du_i/dx - S : e' delta_xj) dq/dx_j dA, and each
    mode's G goes as its I^2. ``stress`` S is (cell, point, 6), and ``weight`` is that of ``_weight``.
    """
    mesh = field.space.mesh
    continuum = field.problem.continuum
    gradient = field.gradient[cells]
    if field.rotating_frame:
        gradient = without_rotation(
            gradient, np.broadcast_to(field.bond_angle(np.array(crack.tip)), gradient.shape[:2])
        )
    # A rigid rotation adds nothing to the integral but the error of its quadrature.
    by_x = gradient[..., 0] - gradient[..., 0].mean(axis=(0, 1))
    # Mirrored if need be, so that the crack grows to the right.
    signs = np.array([crack.heading, 1])
    by_x = by_x * signs * crack.heading
    weight = weight * signs
    stress = stress[..., _IN_PLANE] * [1, 1, crack.heading]

    x, y = mesh.positions(cells, field.space.quadrature_points[:, None])
    tip = mesh.points[:, mesh.vertex_at((crack.tip, crack.y))]
    x = crack.heading * (x - tip[0])
    y = y - tip[1]
    stiffness = continuum.stiffness[mesh.blocks[cells]]
    is_above = y.mean(axis=1) > 0
    length = 2 * mesh.layout.half_bond
    pure = tip_gradients(stiffness[is_above][0], stiffness[~is_above][0], x / length, y / length)
    strain = np.stack([pure[..., 0, 0], pure[..., 1, 1], pure[..., 0, 1] + pure[..., 1, 0]], axis=-1)
    pure_stress = strain @ stiffness[:, _IN_PLANE][:, :, _IN_PLANE]

    def work(of: Array, on: Array) -> Array:
        return np.einsum("...ij,...i,...j->...", of[..., [[0, 2], [2, 1]]], on, weight)

    integrand = (
        work(stress, pure[..., 0]) + work(pure_stress, by_x) - (stress * strain).sum(-1) * weight[..., 0]
    )
    opening, sliding = integrand.sum(axis=(1, 2)) ** 2
    return float(opening / (opening + sliding or 1))


def release_rates(field: Field) -> ReleaseRates:
    """The modes are those of elasticity, so a material with a law at the tip has none."""
    mesh = field.space.mesh
    continuum = field.problem.continuum
    state = Linearisation(field)
    (crack,) = field.problem.layout.cracks
    cells, weight = _weight(field, crack)
    work = np.einsum("cpij,cpi,cpj->", state.piola[cells], field.gradient[cells, :, :, 0], weight)
    total = crack.heading * float(work - np.vdot(energy_density(field, state)[cells], weight[..., 0]))
    if continuum.laws.keys() & set(mesh.blocks[cells].tolist()):
        return ReleaseRates(total)
    # The fields of the pure modes have free faces. Where the faces touch in the ring, the crack can only slide.
    reach = np.abs(mesh.parametric[0, mesh.cells[:, cells]] - crack.tip)
    behind = np.abs(field.touching - crack.tip)
    is_closed = ((behind >= reach.max(axis=0).min()) & (behind <= reach.max())).any()
    fraction = 0.0 if is_closed else _mode_1_fraction(field, crack, cells, weight, state.stress[cells])
    length = 2 * mesh.layout.half_bond if crack.y else None
    return ReleaseRates(total, fraction * total, (1 - fraction) * total, length)
