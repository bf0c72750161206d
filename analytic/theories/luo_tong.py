"""Luo and Tong's single lap, in its fully coupled nonlinear form: the tension acts on each adherend's deflection.

The shear has two modes a1 and a2, and the opening V a pair of its own. Both enter the edge moment. With
B^2 = 8G/(A h) and xi^2 = P/D:

    a^4 - (B^2 + xi^2/2) a^2 + B^2 xi^2/8 = 0
    V^(4) - (xi^2/2) V'' + (2E/(D h)) V = 0,     V'' = 1/(2D) and V^(3) = -Q/(2D) at the end, for a unit moment

Q = xi coth(xi l) is a pinned arm's shear force over its moment. The equations are those of the program SIMBBAAT; the
paper was not consulted.
"""

from __future__ import annotations

import math
from dataclasses import replace

from ...joints import Case, Model, Options, Profile, Solution
from ...joints.results.revisions import CLOSED_CRACKS
from ...joints.springs import free_peel_spring, shear_spring
from .. import scope
from ..equations.shapes import EvenQuartic, Hyperbolic, Sum


def _sag(a: float, c: float) -> float:
    """(1 - a c coth(a c))/a^2, which would lose its digits under a light load."""
    s = a * c
    return -(c**2) * (1 / 3 - s**2 / 45 + 2 * s**4 / 945) if s < 0.02 else (1 - s / math.tanh(s)) / a**2


def _solve(case: Case, options: Options) -> Solution:
    P = case.loading.tension
    c = case.half_overlap
    t = case.upper.thickness
    plate = case.upper.plate()
    A = plate.extension
    D = plate.bending
    spring = shear_spring(case)
    B2 = 8 * spring / A
    xi2 = P / D
    peel_spring = free_peel_spring(case)
    fast = (B2 + xi2 / 2 + math.sqrt(B2**2 + B2 * xi2 / 2 + xi2**2 / 4)) / 2
    rates = math.sqrt(fast), math.sqrt(B2 * xi2 / (8 * fast))
    K1, K2 = (t / 2 * B2 / (4 * a**2 - B2) for a in rates)
    g1, g2 = (_sag(a, c) for a in rates)
    Q = math.sqrt(xi2) / math.tanh(math.sqrt(xi2) * case.joint.free_length)
    V = EvenQuartic.with_ends(xi2 / 2, 2 * peel_spring / D, c, 1 / (2 * D), -Q / (2 * D))

    yielding = (K2 * g1 - K1 * g2) / (2 * D * (K2 - K1)) + V.end_value - c * V.end_slope
    k = (1 - P * (g1 - g2) / ((K2 - K1) * A * case.eccentricity)) / (1 + Q * c - P * yielding)
    moment = k * P * case.eccentricity / 2

    def mode(a: float, own: float, other: float) -> Hyperbolic:
        # (K + t/2)/a^2 is 4K/B^2.
        size = 4 * spring * own * a * (12 * other * moment - P * t**2) / (B2 * A * t**2 * (other - own))
        return Hyperbolic(a, c, -size / math.tanh(a * c), 0)

    one, other = (2 * peel_spring * moment * each for each in V.amplitudes)
    return Solution(
        "luo-tong",
        case,
        {
            "shear": Profile(Sum(mode(rates[0], K1, K2), mode(rates[1], K2, K1)), c),
            "peel": Profile(replace(V, amplitudes=(one, other)), c),
        },
        warnings=scope.short_arm_warnings(case) if case.joint.held_by == "clamped" else (),
        details={"moment_factor": k, "edge_moment_upper": -moment, "edge_moment_lower": moment},
    )


luo_tong = Model(
    "luo-tong",
    _solve,
    (
        "identical, homogeneous adherends that stretch and bend separately, but neither shear nor change thickness",
        "the adhesive is a shear and a peel spring, with no free edge",
        "the tension acts on each adherend's own deflection; the arms are pinned, or long",
    ),
    scope.first_of(scope.identical_lap, scope.coupon_in_tension),
    reads=(),
    corrections=(CLOSED_CRACKS,),
    citation="Luo and Tong, at second hand from the program SIMBBAAT (mluyat).",
)
