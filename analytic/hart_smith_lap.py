"""Hart-Smith's elastic single lap: eqs (1)-(4) of ASTM STP 876 (1985), pp. 238-266.

    k = 1/(1 + xi c + (xi c)^2/6),  xi^2 = P/D,  M = k P (t + h0)/2,  peak peel = M sqrt(E/(2 h0 D))

The distributions are those of two beams on springs under that moment. He lets no transverse force into the
adhesive, so peel integrates to zero, and on a long overlap its peak is eq. (1).
"""

from __future__ import annotations

import math

from ..joints import Case, Options, Solution
from ..joints.geometry import SingleLap
from . import scope
from .equal_beams import equal_beam_stresses, peel_modulus

# The far end's hold on the edge moment fades as exp(-2 xi L): under 1% from here on.
_LONG_ARM = 2.7


def lap_moment_factor(xi_c: float) -> float:
    """Eq. (2)."""
    return 1 / (1 + xi_c + xi_c**2 / 6)


def _pulled(case: Case) -> str | None:
    if case.joint.rotates and case.load.tension < 0:
        return "its moment factor is for tension, not compression"
    return None


objection = scope.first_of(scope.loads("tension"), scope.symmetric_laminates, scope.equal_adherends, _pulled)


def solve_lap(case: Case, options: Options) -> Solution:
    assert isinstance(case.joint, SingleLap)
    P, h0, bending = case.load.tension, case.adhesive.thickness, case.upper.plate().bending
    k, warnings = 1.0, scope.layup_warnings(case)
    if case.joint.rotates:
        xi = math.sqrt(P / bending)
        k = lap_moment_factor(xi * case.half_overlap)
        if (arm := xi * case.joint.free_length) < _LONG_ARM:
            warnings += (
                f"its moment factor assumes long arms, but xi L is only {arm:.2g}, so the "
                f"{case.joint.supports} ends change the edge moment",
            )
    moment = k * P * case.eccentricity / 2
    # He prints D with 1 - nu^2 and the membrane stiffness without, so only the latter has a textbook form.
    stresses = equal_beam_stresses(case, case.upper.plate(options.textbook).extension, bending, moment, 0.0)
    details = {
        "moment_factor": k,
        "long_overlap_peak_peel": moment * math.sqrt(peel_modulus(case) / (2 * h0 * bending)),
        "joint_efficiency": 1 / (1 + 3 * k),
    }
    return Solution("hart-smith", case, stresses, warnings=warnings, details=details)
