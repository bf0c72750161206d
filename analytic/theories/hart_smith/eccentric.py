"""Hart-Smith's single lap and single strap: eqs (1)-(8) of ASTM STP 876 (1985), pp. 238-266.

Edge moments come first; peak peel is eq. (1), M sqrt(E/(2 h0 D)), which for a tip of stiffness De becomes
(M/D) sqrt((E/h0)/(1/D + 1/De)): eq. (5). He lets no transverse force into the adhesive, so peel integrates
to zero. The paper leaves out its strap's stresses and its unequal laps' moments: for those, the same
assumptions are carried through here, and results say so.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ....joints import Case, Options, Profile, Solution
from ....joints.springs import peel_modulus
from ... import scope
from ...beams.beams_on_springs import lap_shear, peel_with_peaks
from ...beams.plates import mismatch
from ...equations.shear_equation import ShearEquation


def lap_moment_factors(xi_c: float, stiffness_ratio: float = 1.0) -> tuple[float, float]:
    """k at the ends where (upper, lower) is loaded, for upper's xi c and lower's D over upper's.

    For equal adherends both are eq. (2), 1/(1 + xi c + (xi c)^2/6). The paper has no unequal form, so that is ours:
    the overlap's curvature is the mean of M1/D1 and M2/D2, each moment falling evenly to zero at its free end. That
    rule is chosen because it also gives his strap's (6) and (7); a curvature of M/(D1 + D2) does not.
    """
    # In units of P/(xi D) for slope and of c for length; each arm rotates by its moment over xi D.
    rotation = [-(1 + xi_c / 2), 1 / math.sqrt(stiffness_ratio) + xi_c / (2 * stiffness_ratio)]
    rise = [1 + 2 * xi_c + 2 * xi_c**2 / 3, 1 - xi_c**2 / (3 * stiffness_ratio)]
    left, right = np.linalg.solve([rotation, rise], [0, 2])
    return float(left), float(right)


def strap_moments(xi_c: float, stiffness_ratio: float) -> tuple[float, float]:
    """Eqs (6) and (7): the moments in the strap's middle and in the skin at its end, over P e.

    Here xi is the skin's, c is the whole of one overlap, and the ratio is the strap's D over the skin's.
    """
    skin = 1 + 2 * xi_c / 3 + xi_c**2 / 12
    strap = stiffness_ratio * (1 + 4 / xi_c)
    return strap / (skin + strap), 1 / (skin + strap)


def taper_ratio(thickness: float, tip_thickness: float) -> float:
    """Eq. (5): peak peel with a tapered tip over that without."""
    return math.sqrt(2 / (1 + (thickness / tip_thickness) ** 3))


def _edge_moments(case: Case) -> tuple[tuple[float, float], dict[str, float]]:
    """The sizes of the moments at the (left, right) end, and the figures of the paper that go with them."""
    P = case.loading.tension
    e = case.eccentricity
    upper, lower = (part.plate().bending for part in case.adherends.values())
    if case.joint.has_two_arms:
        left = 1.0
        right = 1.0
        if case.rotates:
            left, right = lap_moment_factors(math.sqrt(P / upper) * case.half_overlap, lower / upper)
        details = {"moment_factor": left, "moment_factor_right": right}
        if not scope.equal_adherends(case):
            details["joint_efficiency"] = 1 / (1 + 3 * left)  # (4)
        return (left * P * e / 2, right * P * e / 2), details
    middle = 1.0
    end = 0.0
    if case.rotates and P:
        middle, end = strap_moments(math.sqrt(P / lower) * case.joint.overlap, upper / lower)
    thinness = case.lower.thickness / case.upper.thickness
    stress_ratio = thinness * (1 + 3 * (1 + thinness) * middle)  # (8)
    return (middle * P * e, end * P * e), {"stress_ratio": stress_ratio}


def eccentric_shear(case: Case, options: Options) -> ShearEquation:
    # He prints D with 1 - nu^2 and the membrane stiffness without, so only the latter has a textbook form.
    parts = case.adherends.values()
    plates = [replace(part.plate(), extension=part.plate(options.textbook).extension) for part in parts]
    return lap_shear(case, plates, _edge_moments(case)[0], mismatch(case, options.textbook))


def solve_eccentric(case: Case, shear: Profile) -> Solution:
    if not case.loading.tension:
        return Solution("hart-smith", case, {"shear": shear})
    moments, details = _edge_moments(case)
    chis = []
    peaks = []
    parts = case.upper, case.lower
    for moment, loaded, ending in zip(moments, parts, parts[::-1], strict=True):
        tip, adhesive = ending.tip(case.adhesive)
        spring = peel_modulus(case) / adhesive.thickness
        bending = loaded.plate().bending
        flexibility = 1 / bending + 1 / tip.plate().bending
        chis.append((spring * flexibility / 4) ** 0.25)
        peaks.append(moment / bending * math.sqrt(spring / flexibility))
    return Solution(
        "hart-smith",
        case,
        {"shear": shear, "peel": peel_with_peaks(case.half_overlap, chis, peaks, free_order=3)},
        warnings=scope.short_arm_warnings(case),
        details=details | {"edge_moment_upper": -moments[0], "edge_moment_lower": moments[1]},
    )
