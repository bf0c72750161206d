"""Oplinger's single lap (1991): the adherends bend separately in the overlap, joined by a shear spring alone.

The tension acts on the deflection in the overlap too, so the shear and the edge moment are found together, from two
modes: a slow one m1, the bending of the whole, and a fast one m2. The arms are long. With B^2 = 8G/(A h), xi^2 = P/D:

    R = sqrt(8) xi/B,     a = 4 + 3h/t + R^2/4,     m1 = xi R1/sqrt(8),     m2 = B R2
    R1^2 = 8/(a + sqrt(a^2 - R^2)),     R2^2 = (a + sqrt(a^2 - R^2))/8

The equations are those of the program SIMBBAAT; the report was not consulted. That program's peel is Goland and
Reissner's with this k, and no part of the theory, so none is given here.
"""

from __future__ import annotations

import math

from ...joints import Case, Model, Options, Profile, Solution
from ...joints.results.revisions import CLOSED_CRACKS
from ...joints.springs import shear_spring
from .. import scope
from ..equations.shapes import Hyperbolic, Sum


def _solve(case: Case, options: Options) -> Solution:
    P = case.loading.tension
    c = case.half_overlap
    t = case.upper.thickness
    plate = case.upper.plate()
    B = math.sqrt(8 * shear_spring(case) / plate.extension)
    xi = math.sqrt(P / plate.bending)
    R = math.sqrt(8) * xi / B
    a = 4 + 3 * case.adhesive.thickness / t + R**2 / 4
    R2 = math.sqrt((a + math.sqrt(a**2 - R**2)) / 8)
    R1 = 1 / R2
    m1 = xi * R1 / math.sqrt(8)
    m2 = B * R2
    C1 = (4 * R2**2 - 1) / (64 * R2**2 * (R2**2 - R**2 / 16))
    C2 = (4 * R2**2 - 1) / (48 * R2**2)
    slow = math.tanh(m1 * c)
    fast = math.tanh(m2 * c)
    coupled = 8 * R2 * R * slow / fast
    divisor = R1 + coupled * C1 + math.sqrt(8) * (1 + R**2 * C1) * slow
    k = (R1 * (1 + R**2 * C2) + coupled * (C1 - C2)) / divisor
    g1 = (1 + R**2 * C2 - k) / (1 + R**2 * C1)

    def mode(m: float, g: float) -> Hyperbolic:
        size = plate.extension * t**2 * B**2 * m**3 * g / (16 * (m**2 - B**2 / 4) * math.tanh(m * c))
        return Hyperbolic(m, c, size, 0)

    moment = k * P * case.eccentricity / 2
    return Solution(
        "oplinger",
        case,
        {"shear": Profile(Sum(mode(m1, g1), mode(m2, R**2 * (C1 * g1 - C2))), c)},
        warnings=scope.short_arm_warnings(case),
        details={"moment_factor": k, "edge_moment_upper": -moment, "edge_moment_lower": moment},
    )


oplinger = Model(
    "oplinger",
    _solve,
    (
        "identical, homogeneous adherends that stretch and bend separately, with one deflection",
        "the adhesive is a shear spring with no free edge; there is no peel",
        "the arms are long, and the tension acts on the overlap's own deflection",
    ),
    scope.first_of(scope.identical_lap, scope.coupon_in_tension),
    reads=(),
    corrections=(CLOSED_CRACKS,),
    citation="Oplinger (1991), at second hand from the program SIMBBAAT (mluyat).",
)
