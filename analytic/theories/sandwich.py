"""The general sandwich of Weissgraeber, Stein and Becker (2014): two laminated plates that shear, on two springs.

With r a section's rotation, and a = (t + h)/2 the lever from a plate's mid-plane to the adhesive's:

    N1' = tau      Q1' = sigma      M1' = Q1 - a1 tau      (N, M) = (A B; B D) (u', r')      Q = K (w' + r)
    tau = (G/h) (u1 - t1 r1/2 - u2 - t2 r2/2 + h (w1' + w2')/2)      sigma = E (w1 - w2)/((1 - nu^2) h)

The equations are those of the program Klebtechnik_uebung; the paper was not consulted. Thermal loads, rotation, and the
joints with a plane of symmetry or a web are ours.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import astuple, replace
from functools import partial
from typing import TypeVar

import numpy as np

from ...joints import Case, Model, Options, Profile, Resultants, SectionLoads, Solution
from ...joints.materials.laminate import XX, YY
from ...joints.results.failure import Failure
from ...joints.results.revisions import CLOSED_CRACKS, FAILURE_BY_ENERGY
from ...joints.springs import shear_spring
from ...joints.support.arrays import Array
from .. import scope
from ..beams.beam_column import MomentCurve
from ..beams.edge_loads import OverlapLoads, edge_moments, overlap_loads
from ..beams.plates import plate_of, thermal_warnings
from ..equations.modes import OverlapSystem

_Solved = TypeVar("_Solved")
#: From the name of a quantity, or of a state, and points x to its values.
Reader = Callable[[str, Array], Array]
_ODD = ("shear", "upper Q", "lower Q")


def _peel_spring(case: Case) -> float:
    C = case.adhesive.material.stiffness()
    return float(C[YY, YY] - C[XX, YY] ** 2 / C[XX, XX]) / case.adhesive.thickness


class _Stretch:
    """A length of the overlap.

    Its states are ``upper``'s N, Q and M, the slip, the opening and the relative rotation.
    """

    def __init__(self, case: Case, loads: OverlapLoads) -> None:
        h = case.adhesive.thickness
        one = plate_of(case, "upper")
        two = plate_of(case, "lower")
        above = (case.upper.thickness + h) / 2
        below = (case.lower.thickness + h) / 2
        rows = np.eye(9)
        N1, Q1, M1, slip, opening, rotation, moment, _, unit = rows
        N2, Q2, M2 = loads.left_to_lower(rows[:3], rows[6:], above, below)
        if case.joint.bond_lines == 2:
            N2 = 2 * N2
            Q2 = 0 * unit
            M2 = 0 * unit
        strain1, curvature1 = one.strains(N1, M1, unit)
        strain2, curvature2 = two.strains(N2, M2, unit)
        gamma1 = Q1 / one.transverse_shear
        gamma2 = Q2 / two.transverse_shear

        shear = shear_spring(case) * (slip + h / 2 * (gamma1 + gamma2))
        peel = _peel_spring(case) * opening
        slopes = [
            shear,
            peel + loads.upper_share * loads.moment.k_squared * moment - loads.moment.pull * unit,
            Q1 - above * shear,
            strain1 - above * curvature1 - strain2 - below * curvature2,
            gamma1 - gamma2 - rotation,
            curvature1 - curvature2,
        ]
        self.system = OverlapSystem(
            np.array(slopes), loads, astuple(loads.upper_left), astuple(loads.upper_right)
        )
        self._rows = {"shear": shear, "peel": peel, "slip": slip, "opening": opening, "rotation": rotation}
        self._rows |= {"upper N": N1, "upper Q": Q1, "upper M": M1, "upper curvature": curvature1}
        self._rows |= {"lower N": N2, "lower Q": Q2, "lower M": M2}

    def __call__(self, name: str, x: Array) -> Array:
        return self.system.values(self._rows[name], x)

    def at(self, x: float, *names: str) -> Array:
        return np.concatenate([self(name, np.array([x])) for name in names])


def _fitted(
    solved: Callable[[Array], _Solved], misfit: Callable[[_Solved], Array], sizes: Sequence[float]
) -> _Solved:
    """The solution with no ``misfit``, which is linear in some unknown loads of about these sizes."""
    at_rest = misfit(solved(np.zeros(len(sizes))))
    rates = np.column_stack([misfit(solved(trial)) - at_rest for trial in np.diag(sizes)])
    return solved(np.linalg.solve(rates, -at_rest) * sizes)


def _force_scale(case: Case) -> float:
    thermal_force = sum(abs(plate_of(case, name).thermal_force) for name in case.adherends)
    return abs(case.load.tension) + thermal_force or 1.0


def _double(case: Case) -> _Stretch:
    """The inner adherend stays flat. So does a strap at the butt, which takes whatever moment that needs."""
    half = case.half_overlap
    force = case.load.tension / 2

    def solved(moment: Array) -> _Stretch:
        left = SectionLoads(force, 0.0, float(moment[0]))
        return _Stretch(case, OverlapLoads(force, MomentCurve(0, 0, 0, half), 0, 0, left, SectionLoads()))

    def turn_at_butt(stretch: _Stretch) -> Array:
        return stretch.at(-half, "rotation") - case.gap / 2 * stretch.at(-half, "upper curvature")

    if not case.joint.has_gap:
        return solved(np.zeros(1))
    return _fitted(solved, turn_at_butt, [_force_scale(case) * case.upper.thickness])


def _tee(case: Case) -> tuple[_Stretch, _Stretch]:
    """Under the web, and on the right of it. They share ``upper``'s loads, and must meet."""
    P = case.load.tension
    web = case.web_thickness / 2
    free = SectionLoads()
    side = (case.half_overlap - web) / 2
    beside = MomentCurve(P / 2 * (case.joint.free_length + side), -P / 2, 0, side)
    under = MomentCurve(float(beside(-side)[0]) + P * web / 4, 0, 0, web, P / (2 * web))

    def solved(loads: Array) -> tuple[_Stretch, _Stretch]:
        shared = SectionLoads(*loads)
        mirrored = replace(shared, shear=-shared.shear)
        return (
            _Stretch(case, OverlapLoads(0, under, 0, 0, mirrored, shared)),
            _Stretch(case, OverlapLoads(0, beside, 0, 0, shared, free)),
        )

    def jumps(pair: tuple[_Stretch, _Stretch]) -> Array:
        return pair[0].at(web, "slip", "opening", "rotation") - pair[1].at(
            -side, "slip", "opening", "rotation"
        )

    force = _force_scale(case)
    return _fitted(solved, jumps, [force, force, force * case.upper.thickness])


def _along_tee(case: Case, under: _Stretch, beside: _Stretch, name: str, x: Array) -> Array:
    web = case.web_thickness / 2
    distance = np.abs(x)
    outer = beside(name, np.maximum(distance, web) - (case.half_overlap + web) / 2)
    values = np.where(distance < web, under(name, np.minimum(distance, web)), outer)
    return values * np.sign(x) if name in _ODD else values


def _solve(case: Case, options: Options) -> Solution:
    read: Reader
    details = {}
    if case.joint.has_web:
        read = partial(_along_tee, case, *_tee(case))
    elif case.joint.bond_lines == 2:
        read = _double(case)
    else:
        loads = overlap_loads(case, case.adhesive.thickness)
        read = _Stretch(case, loads)
        details = edge_moments(case, loads, case.adhesive.thickness)

    def profile(name: str) -> Profile:
        return Profile(partial(read, name), case.half_overlap)

    return Solution(
        "sandwich",
        case,
        {"shear": profile("shear"), "peel": profile("peel")},
        warnings=thermal_warnings(case),
        details=details,
        resultants={
            name: Resultants(*(profile(f"{name} {each}") for each in "NQM")) for name in case.adherends
        },
    )


def _failure_by_cohesion(case: Case, options: Options, buckling: float) -> Failure:
    # A closed form should not wait for the sparse solvers to load.
    from .sandwich_cohesive import failure_by_cohesion

    return failure_by_cohesion(case, options, buckling)


sandwich = Model(
    "sandwich",
    _solve,
    (
        "adherends are laminated plates, symmetric or not, that stretch, bend and shear, but keep their thickness",
        "the adhesive is a shear and a peel spring with no free edge; its shear strain takes in the plates' slope",
        "the adhesive is confined across the width, and free along the joint",
    ),
    scope.first_of(scope.joints(scope.is_plain), scope.loads("tension", "moment", "shear"), scope.untapered),
    reads=(),
    takes_heat=True,
    peel_spring=_peel_spring,
    cohesive=_failure_by_cohesion,
    corrections=(CLOSED_CRACKS, FAILURE_BY_ENERGY),
    citation="Weissgraeber, Stein and Becker (2014), at second hand from the program Klebtechnik_uebung (joho157).",
)
