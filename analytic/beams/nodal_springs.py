"""Two plates that are joined by a spring at each pair of nodes, as in a global model.

A spring stands on the adhesive's mid-plane, and reaches each plate's node by a rigid offset. With y a plate's height
above that plane, h the adhesive's thickness, and b the length of bond that is nearer to this node than to any other:

    shear force = b (G/h) ((u1 - y1 r1) - (u2 - y2 r2))        peel force = b (E/h) (v1 - v2)

Nothing loads a plate between its nodes, so one cubic element there is the exact Timoshenko beam.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...joints import Case, ConvergenceError
from ...joints.geometry.supports import U, V
from ...joints.springs import free_peel_spring, shear_spring
from ...joints.support.arrays import Array
from .beam_elements import Beams, R
from .plates import Plate, plates_of

ORDER = 3
# Of the largest stress: what a second pass may still change, which measures the round-off of the first.
_ROUND_OFF = 1e-5


def _plate_terms(beams: Beams, name: str, plate: Plate) -> tuple[Any, Array]:
    """The stiffness matrix of one plate, and the nodal forces of its thermal strain."""
    at = beams.points(name, ORDER + 1)
    shear_strain = at.slopes(name, V) + at.values(name, R)
    strains = sparse.vstack([at.slopes(name, U), at.slopes(name, R), shear_strain])
    weights = at.weights.ravel()
    section = sparse.kron(plate.section, sparse.diags(weights))
    thermal = np.kron([plate.thermal_force, plate.thermal_moment, 0], weights)
    return strains.T @ section @ strains, strains.T @ thermal


def spring_stresses(case: Case, lines: Array) -> tuple[Array, dict[str, Array]]:
    """The rising x of the springs, and each one's forces over its area. The plates have nodes at the x of ``lines``."""
    beams = Beams(case, lines, ORDER)
    plates = plates_of(case)
    # The trapezoidal rule lumps half of each element's bond at each of its two ends.
    ends = beams.points_at("adhesive", np.array([-1.0, 1.0]), np.ones(2))
    above, below = (
        ends.values(name, U) - each.height * ends.values(name, R) for name, each in plates.items()
    )
    separations = sparse.vstack([above - below, ends.values("upper", V) - ends.values("lower", V)])
    to_stress = (
        sparse.diags(np.repeat([shear_spring(case), free_peel_spring(case)], ends.x.size)) @ separations
    )
    stiffness = separations.T @ sparse.diags(np.tile(ends.weights.ravel(), 2)) @ to_stress
    load = beams.load.copy()
    for name, plate in plates.items():
        own, thermal = _plate_terms(beams, name, plate)
        # Half of a double joint's inner adherend is modelled.
        share = 1 / case.joint.bond_lines if name == "lower" else 1
        stiffness += share * own
        load += share * thermal

    # The degrees of freedom are numbered along the joint, so the matrix is banded.
    factors = splu(stiffness.tocsc(), "NATURAL", diag_pivot_thresh=0.0)
    displacement = factors.solve(load)
    stresses = to_stress @ displacement
    change = to_stress @ factors.solve(load - stiffness @ displacement)
    # Plates that expand alike leave the springs no stress to judge it by.
    scale = max(
        np.abs(stresses).max(), *(abs(each.thermal_force) / case.joint.overlap for each in plates.values())
    )
    if not np.abs(change).max() <= _ROUND_OFF * scale:
        raise ConvergenceError("the proportions of these elements are beyond double precision")
    # Two elements share each inner node.
    each_once = np.append(0, np.arange(1, ends.x.size, 2))
    shear, peel = stresses.reshape(2, -1)[:, each_once]
    return ends.x.ravel()[each_once], {"shear": shear, "peel": peel}
