"""The general sandwich of Weissgraeber, Stein and Becker (2014): two laminated plates that shear, on two springs.

With v the deflection, r a section's rotation, and a = (t + h)/2 the lever from a plate's mid-plane to the bond's:

    N1' = tau      Q1' = sigma      M1' = Q1 - a1 tau      (N, M) = (A B; B D) (u', r')      Q = K (v' + r)
    tau = (G/h) (u1 - t1 r1/2 - u2 - t2 r2/2 + h (v1' + v2')/2)      sigma = E (v1 - v2)/((1 - nu^2) h)

The equations are those of the program Klebtechnik_uebung; the paper was not consulted. Thermal loads, rotation,
zones, and the joints with a plane of symmetry or a web are ours.
"""

from __future__ import annotations

from operator import attrgetter

import numpy as np

from ....joints import Case, Model, NotCoveredError, Options, SectionLoads, Solution
from ....joints.loading.loads import SurfaceLoad
from ....joints.materials.laminate import XX, XY, YY
from ....joints.results.failure import Failure
from ....joints.results.revisions import CLOSED_CRACKS, FAILURE_BY_ENERGY
from ....joints.support.arrays import Array
from ... import scope
from ...beams.beam_column import MomentCurve
from ...beams.edge_loads import OverlapLoads, edge_moments, overlap_loads, with_end_voids
from ...beams.plates import thermal_warnings
from ...beams.two_plates import OPENING, ROTATION, SLIP, UNIT, BondedPlates, TwoPlates, carrying


def _in_peel(C: Array) -> Array:
    """The peel (..., 6) for a unit of each strain, with no stress along the joint."""
    return C[..., YY, :] - C[..., XX, :] * (C[..., XX, YY] / C[..., XX, XX])[..., None]


def _peel_spring(case: Case) -> float:
    return float(_in_peel(case.bond_line.uniform.material.stiffness())[YY]) / case.adhesive.thickness


class _Stretch(TwoPlates):
    """A length of the overlap."""

    def __init__(self, case: Case, loads: OverlapLoads) -> None:
        super().__init__(case, loads, is_inner=case.joint.bond_lines == 2)
        self._thickness = case.adhesive.thickness
        self.of_slip = (
            self.strain1 - self.above * self.curvature1 - self.strain2 - self.below * self.curvature2
        )

    def stresses(self, stiffness: Array, free: Array) -> Array:
        shear = np.outer(stiffness[:, XY, XY], SLIP / self._thickness + (self.gamma1 + self.gamma2) / 2)
        moduli = _in_peel(stiffness)
        # The adhesive's own swelling only moves the plates apart, unless it differs along the bond.
        peel = np.outer(moduli[:, YY], OPENING / self._thickness) - np.outer(
            (moduli * free).sum(axis=1), UNIT
        )
        return np.stack([shear, peel], axis=1)


def _double(case: Case) -> BondedPlates:
    """The inner adherend stays flat. So does a strap at the butt, which takes whatever moment that needs."""
    straight = MomentCurve(0, 0, 0, case.half_overlap)
    plates = _Stretch(case, OverlapLoads(case.loading.tension / 2, straight, case.loading.ends["upper_left"]))
    left = carrying(plates.loads.upper_left)
    if case.joint.has_gap:
        left[2] = ROTATION - case.gap / 2 * plates.curvature1
    return BondedPlates(case, [plates], left)


def _tee(case: Case, pull: SurfaceLoad) -> BondedPlates:
    """Left of the web, under it, and right of it."""
    P = pull.force
    web = pull.width / 2
    side = (case.half_overlap - web) / 2
    beside = case.loading.ends["lower_right"].moment + P / 2 * side
    curves = {
        -web - side: MomentCurve(beside, P / 2, 0, side),
        0.0: MomentCurve(beside + P / 2 * side + P * web / 4, 0, 0, web, pull.traction),
        web + side: MomentCurve(beside, -P / 2, 0, side),
    }
    stretches = [OverlapLoads(0, curve, SectionLoads(), middle=x) for x, curve in curves.items()]
    return BondedPlates(case, [_Stretch(case, each) for each in stretches])


def _solve(case: Case, options: Options) -> Solution:
    details = {}
    if pull := case.loading.surface:
        plates = _tee(case, pull)
    elif case.joint.bond_lines == 2:
        plates = _double(case)
    else:
        loads = overlap_loads(case, case.adhesive.thickness)
        plates = BondedPlates(case, [_Stretch(case, each) for each in with_end_voids(case, loads)])
        details = edge_moments(case, loads, case.adhesive.thickness)
    return Solution(
        "sandwich",
        case,
        plates.stresses,
        warnings=thermal_warnings(case) + scope.long_void_warnings(case),
        details=details,
        resultants=plates.resultants,
    )


def _is_two_plates(kind: scope.Kind) -> bool:
    return kind.is_plain or scope.is_two_free_plates(kind)


def _failure_by_cohesion(case: Case, options: Options, buckling: float) -> Failure:
    # A closed form should not wait for the sparse solvers to load.
    from ....joints.cohesive.refinement import cohesive_failure
    from .cohesive import SandwichPlates

    if reason := scope.joints(attrgetter("is_flat"), "a flat bond")(case) or scope.untapered(case):
        raise NotCoveredError(f"sandwich does not cover this case: {reason}")
    return cohesive_failure("sandwich", SandwichPlates, case, options, buckling)


sandwich = Model(
    "sandwich",
    _solve,
    (
        "adherends are laminated plates, symmetric or not, that stretch, bend and shear, but keep their thickness",
        "the adhesive is a shear and a peel spring with no free edge; its shear strain takes in the plates' slope",
        "the adhesive is confined across the width, and free along the joint",
    ),
    scope.first_of(
        scope.joints(_is_two_plates, "two plates on a flat bond"), scope.any_loads, scope.untapered
    ),
    reads=(),
    takes_heat=True,
    takes_zones=True,
    peel_spring=_peel_spring,
    cohesive=_failure_by_cohesion,
    corrections=(CLOSED_CRACKS, FAILURE_BY_ENERGY),
    citation="Weissgraeber, Stein and Becker (2014), at second hand from the program Klebtechnik_uebung (joho157).",
)
