"""Buckling: the load at which the geometric stiffness of compression cancels the material's stiffness."""

from __future__ import annotations

import numpy as np

from ...joints import ConvergenceError
from ...joints.geometry.layout import Layout
from ...joints.support.arrays import Array
from ..mechanics.assembly import Linearisation
from ..mechanics.regions.elastic import GreenElasticRegion, add_geometric_stiffness
from ..mechanics.regions.region import MaterialPoints
from ..recovery.field import Field
from .equations import Equations

# Cosines along the joint, in which the slope of a buckling mode is expanded.
_TERMS = 12


class Buckled(Exception):
    """The elastic joint buckles at this ``fraction`` of its load."""

    def __init__(self, fraction: float) -> None:
        self.fraction = fraction


def require_stable(equations: Equations, stress: Array) -> None:
    """Raise ``Buckled`` unless the elastic stiffness stays positive definite under the adherends' ``stress``."""
    continuum = equations.problem.continuum
    blocks = equations.space.mesh.blocks
    whole_joint = GreenElasticRegion(continuum, range(len(continuum.stiffness)))
    at_rest = MaterialPoints(equations.at_rest.gradient, blocks, x=equations.space.x)

    def is_stable(fraction: float) -> bool:
        tangent = whole_joint.respond(at_rest, fraction * stress).tangent
        return equations.factorised(tangent).is_stable

    if is_stable(1.0):
        return
    if not is_stable(0.0):
        raise ConvergenceError("the joint is too slender to judge its buckling in double precision")
    # SciPy's bisection would factorise both ends again, and might answer with a load that is unstable.
    low = 1e-12
    high = 1.0
    while high > 1.002 * low:
        middle = (low * high) ** 0.5
        if is_stable(middle):
            low = middle
        else:
            high = middle
    raise Buckled(low)


def _adherend_depth(layout: Layout, x: Array) -> Array:
    """The thickness of all adherends together at each x."""
    depth = np.zeros_like(x)
    for block in layout.blocks:
        if block.region != "adhesive":
            is_within = (block.left < x) & (x < block.right)
            faces = np.array(np.broadcast_arrays(x[is_within], [[block.bottom], [block.top]]))
            depth[is_within] += np.ptp(layout.shape(faces)[1], axis=0)
    return depth


def buckling_utilisation(field: Field) -> float:
    """The compression P over that at which the joint, with its present tangent moduli, would buckle as a column.

    That is the largest  P * integral(v'^2 dx) / (u . K u)  of any displacement u. Here K is the material part of the
    tangent stiffness, and v' the slope of the adherends, averaged through their depth. The slope is expanded in a few
    cosines, so that the shear bands of a yielded corner do not count as buckling.
    """
    if not field.problem.may_buckle:
        return 0.0
    space = field.space
    equations = Equations(field.problem, space)
    state = Linearisation(field)
    in_adherends = ~space.mesh.region("adhesive")
    add_geometric_stiffness(state.tangent, np.where(in_adherends[:, None, None], -state.stress, 0))
    solver = equations.factorised(state.tangent)

    layout = field.problem.layout
    left, right = layout.breaks(0)[[0, -1]]
    x = space.mesh.positions(np.flatnonzero(in_adherends), space.quadrature_points[:, None])[0]
    depth = _adherend_depth(layout, x)
    # Each of these loads does work on one cosine of the slope.
    loads = []
    for k in range(_TERMS):
        cosine = np.sqrt((2 if k else 1) / (right - left)) * np.cos(k * np.pi * (x - left) / (right - left))
        stress = np.zeros_like(field.gradient)
        stress[in_adherends, :, 1, 0] = cosine / depth
        loads.append(space.forces(stress))
    flexibility = np.tensordot(loads, [solver(each) for each in loads], ([1, 2, 3], [1, 2, 3]))
    compression = -field.factor * field.problem.tension
    return float(compression * np.abs(np.linalg.eigvalsh(flexibility)).max())
