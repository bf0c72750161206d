"""The general sandwich of Weissgraeber, Stein and Becker (2014): two laminated plates that shear, on two springs.

With v the deflection, r a section's rotation, and a = (t + h)/2 the lever from a plate's mid-plane to the bond's:

    N1' = tau      Q1' = sigma      M1' = Q1 - a1 tau      (N, M) = (A B; B D) (u', r')      Q = K (v' + r)
    tau = (G/h) (u1 - t1 r1/2 - u2 - t2 r2/2 + h (v1' + v2')/2)      sigma = E (v1 - v2)/((1 - nu^2) h)

The equations are those of the program Klebtechnik_uebung; the paper was not consulted. Thermal loads, rotation, and the
joints with a plane of symmetry or a web are ours.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import TypeVar

import numpy as np

from ....joints import Case, Model, NotCoveredError, Options, Profile, SectionLoads, Solution
from ....joints.loading.loads import SurfaceLoad
from ....joints.materials.laminate import XX, YY
from ....joints.results.failure import Failure
from ....joints.results.revisions import CLOSED_CRACKS, FAILURE_BY_ENERGY
from ....joints.springs import shear_spring
from ....joints.support.arrays import Array
from ... import scope
from ...beams.beam_column import MomentCurve
from ...beams.edge_loads import OverlapLoads, edge_moments, overlap_loads
from ...beams.plates import plates_of, thermal_warnings
from ...beams.two_plates import OPENING, Q1, ROTATION, SLIP, TwoPlates

_Solved = TypeVar("_Solved")


def _peel_spring(case: Case) -> float:
    C = case.bond_line.uniform.material.stiffness()
    return float(C[YY, YY] - C[XX, YY] ** 2 / C[XX, XX]) / case.adhesive.thickness


class _Stretch(TwoPlates):
    """A length of the overlap, solved."""

    def __init__(self, case: Case, loads: OverlapLoads) -> None:
        super().__init__(case, loads, is_inner=case.joint.bond_lines == 2)
        self.shear = shear_spring(case) * (SLIP + case.adhesive.thickness / 2 * (self.gamma1 + self.gamma2))
        self.peel = _peel_spring(case) * OPENING
        of_slip = self.strain1 - self.above * self.curvature1 - self.strain2 - self.below * self.curvature2
        self.system = self.solved(self.slopes(of_slip, self.shear, self.peel))

    def at_end(self, side: int, *rows: Array) -> Array:
        x = np.array([side * self.loads.moment.half_length])
        return np.concatenate([self.system.values(row, x) for row in rows])


def _fitted(
    solved: Callable[[Array], _Solved], misfit: Callable[[_Solved], Array], sizes: Sequence[float]
) -> _Solved:
    """The solution with no ``misfit``, which is linear in some unknown loads of about these sizes."""
    at_rest = misfit(solved(np.zeros(len(sizes))))
    rates = np.column_stack([misfit(solved(trial)) - at_rest for trial in np.diag(sizes)])
    return solved(np.linalg.solve(rates, -at_rest) * sizes)


def _force_scale(case: Case, force: float) -> float:
    thermal_force = sum(abs(plate.thermal_force) for plate in plates_of(case).values())
    return abs(force) + thermal_force or 1.0


def _double(case: Case) -> _Stretch:
    """The inner adherend stays flat. So does a strap at the butt, which takes whatever moment that needs."""
    half = case.half_overlap
    force = case.loading.tension / 2

    def solved(moment: Array) -> _Stretch:
        left = replace(case.loading.ends["upper_left"], moment=float(moment[0]))
        return _Stretch(case, OverlapLoads(force, MomentCurve(0, 0, 0, half), left))

    def turn_at_butt(stretch: _Stretch) -> Array:
        return stretch.at_end(-1, ROTATION) - case.gap / 2 * stretch.at_end(-1, stretch.curvature1)

    if not case.joint.has_gap:
        return solved(np.zeros(1))
    return _fitted(solved, turn_at_butt, [_force_scale(case, 2 * force) * case.upper.thickness])


def _tee(case: Case, pull: SurfaceLoad) -> tuple[_Stretch, _Stretch]:
    """Under the web, and on the right of it. They share ``upper``'s loads, and must meet."""
    P = pull.force
    web = pull.width / 2
    side = (case.half_overlap - web) / 2
    beside = MomentCurve(case.loading.ends["lower_right"].moment + P / 2 * side, -P / 2, 0, side)
    under = MomentCurve(float(beside(-side)[0]) + P * web / 4, 0, 0, web, pull.traction)

    def solved(loads: Array) -> tuple[_Stretch, _Stretch]:
        shared = SectionLoads(*loads)
        middle = OverlapLoads(0, under, replace(shared, shear=-shared.shear), shared)
        return _Stretch(case, middle), _Stretch(case, OverlapLoads(0, beside, shared))

    def jumps(pair: tuple[_Stretch, _Stretch]) -> Array:
        return pair[0].at_end(1, SLIP, OPENING, ROTATION) - pair[1].at_end(-1, SLIP, OPENING, ROTATION)

    force = _force_scale(case, P)
    return _fitted(solved, jumps, [force, force, force * case.upper.thickness])


def _along_tee(under: _Stretch, beside: _Stretch, row: Array, x: Array) -> Array:
    web = under.loads.moment.half_length
    distance = np.abs(x)
    outer = beside.system.values(row, np.maximum(distance, web) - web - beside.loads.moment.half_length)
    values = np.where(distance < web, under.system.values(row, np.minimum(distance, web)), outer)
    # The adhesive's shear and the plates' shear forces are odd in x, and only they hold Q1 or the slip.
    return values * np.sign(x) if row @ Q1 or row @ SLIP else values


def _solve(case: Case, options: Options) -> Solution:
    details = {}
    if pull := case.loading.surface:
        under, stretch = _tee(case, pull)
    elif case.joint.bond_lines == 2:
        stretch = _double(case)
    else:
        stretch = _Stretch(case, overlap_loads(case, case.adhesive.thickness))
        details = edge_moments(case, stretch.loads, case.adhesive.thickness)

    def profile(row: Array) -> Profile:
        if pull:
            return Profile(partial(_along_tee, under, stretch, row), case.half_overlap)
        return stretch.system.profile(row)

    return Solution(
        "sandwich",
        case,
        {"shear": profile(stretch.shear), "peel": profile(stretch.peel)},
        warnings=thermal_warnings(case),
        details=details,
        resultants=stretch.resultants(profile),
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
    peel_spring=_peel_spring,
    cohesive=_failure_by_cohesion,
    corrections=(CLOSED_CRACKS, FAILURE_BY_ENERGY),
    citation="Weissgraeber, Stein and Becker (2014), at second hand from the program Klebtechnik_uebung (joho157).",
)
