"""The continuum with some of plate theory's assumptions imposed on it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial

import numpy as np

from ...joints import Case, Options, SectionLoads, Solution
from ...joints.geometry.layout import Face
from ...joints.geometry.supports import U, V, supports_of
from ...joints.materials.laminate import SHEAR_CORRECTION, XX, XY, YY, plate_modulus
from ...joints.support.arrays import Array
from ..discretisation.loads import Traction
from ..mechanics.continuum import GradedBlock
from ..mechanics.problem import Problem, problem_of
from ..mechanics.tractions import arm_tractions, upward
from ..results.solution import solve_problem
from .smearing import SmearedAdherend

# A shear modulus this many times the axial one leaves about a millionth of the effect of transverse shear.
_RIGID_IN_SHEAR = 1e4


class Assumption(Enum):
    """From ``INEXTENSIBLE`` on, each needs all those before it."""

    SMEARED = auto()
    NO_WARPING = auto()
    NO_ROTATION = auto()
    INEXTENSIBLE = auto()
    PLANE_SECTIONS = auto()
    UNIFORM_ADHESIVE = auto()
    SPRINGS = auto()
    NO_TRANSVERSE_SHEAR = auto()
    NO_BENDING = auto()


@dataclass(frozen=True)
class FrozenLoads:
    """What replaces a coupon's rotation: edge loads, and the upward load on (upper, lower) along the overlap."""

    left: SectionLoads
    right: SectionLoads
    sideways: tuple[Callable[[Array], Array], Callable[[Array], Array]]


def _frozen(case: Case, problem: Problem, loads: FrozenLoads) -> Problem:
    half = case.half_overlap
    y = problem.layout.breaks(1)
    faces = {"back": Face((-half, y[-1]), (half, y[-1])), "belly": Face((-half, y[0]), (half, y[0]))}
    layout = replace(problem.layout, faces={**problem.layout.faces, **faces})
    tractions = arm_tractions(
        case, {arm: loads.left if arm.side < 0 else loads.right for arm in case.loading.arms}
    )
    tractions += [
        Traction(face, partial(upward, size)) for face, size in zip(faces, loads.sideways, strict=True)
    ]
    return Problem(layout, problem.continuum.linearised, supports_of(case.joint, layout, None), tractions)


def _as_springs(stiffness: Array) -> Array:
    """An adhesive (..., 6, 6) that has Young's modulus through its thickness, and no stress along the bond."""
    springs = stiffness.copy()
    springs[..., YY, YY] = 1 / np.linalg.inv(stiffness)[..., YY, YY]
    springs[..., XX, XX] = 0
    springs[..., XX, YY] = 0
    springs[..., YY, XX] = 0
    return springs


class _GradedSprings(GradedBlock):
    def stiffness(self, x: Array) -> Array:
        return _as_springs(super().stiffness(x))


def _as_plates(problem: Problem, imposed: Collection[Assumption]) -> Problem:
    stiffness = problem.continuum.stiffness.copy()
    constraints = {}
    for block, C in zip(problem.layout.blocks, stiffness, strict=True):
        region = block.region
        if region == "adhesive":
            if Assumption.UNIFORM_ADHESIVE in imposed:
                constraints[region, U] = 1
                constraints[region, V] = 1
            if Assumption.SPRINGS in imposed:
                C[:] = _as_springs(C)
            continue
        # Holding the thickness must not stiffen the plate, so its Poisson coupling goes too.
        C[XX, XX] = plate_modulus(C)
        C[XX, YY] = 0
        C[YY, XX] = 0
        constraints[region, V] = 0
        if Assumption.PLANE_SECTIONS in imposed:
            constraints[region, U] = 1
            C[XY, XY] *= SHEAR_CORRECTION
        if Assumption.NO_BENDING in imposed:
            constraints[region, U] = 0
            constraints[region, V] = -1
        elif Assumption.NO_TRANSVERSE_SHEAR in imposed:
            C[XY, XY] = _RIGID_IN_SHEAR * C[XX, XX]
    graded = problem.continuum.graded
    if Assumption.SPRINGS in imposed:
        graded = {block: _GradedSprings(each.case, each.piece) for block, each in graded.items()}
    stresses = {"shear": XY} if Assumption.NO_BENDING in imposed else problem.stresses
    return replace(
        problem,
        continuum=replace(problem.continuum, stiffness=stiffness, graded=graded),
        constraints=constraints,
        stresses=stresses,
    )


def solve_idealised(
    case: Case, imposed: Collection[Assumption], options: Options, frozen: FrozenLoads | None = None
) -> Solution:
    """``frozen`` is needed if ``NO_ROTATION`` is imposed on a joint that rotates."""
    if Assumption.SMEARED in imposed:
        for name, part in case.adherends.items():
            if len(part.plies) > 1:
                smeared = SmearedAdherend(
                    part.thickness, part.material, part.angles, ply_shares=part.ply_shares
                )
                case = replace(case, **{name: smeared})  # type: ignore[arg-type]
    problem = problem_of(case, warping=Assumption.NO_WARPING not in imposed)
    if frozen and Assumption.NO_ROTATION in imposed:
        problem = _frozen(case, problem, frozen)
    if Assumption.INEXTENSIBLE in imposed:
        problem = _as_plates(problem, imposed)
    return solve_problem(case, problem, options)
