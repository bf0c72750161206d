"""Hart-Smith's double lap and double strap: shear lag, and peak peel by eq. (9) of ASTM STP 876.

    peel/shear = (3 (1 - nu^2) E_c t/(E h0))^(1/4) = t chi,   chi^4 = E_c/(4 h0 D)

The shear, taken as constant near an end, bends the outer adherend: open at its tip, and shut at the other end.
"""

from __future__ import annotations

from ....joints import Case, Profile, Solution
from ....joints.springs import peel_modulus
from ...beams.beams_on_springs import peel_with_peaks


def solve_double(case: Case, shear: Profile) -> Solution:
    half = case.half_overlap
    chis = []
    peaks = []
    for side, (outer, adhesive) in ((-1, (case.upper, case.adhesive)), (1, case.upper.tip(case.adhesive))):
        chis.append((peel_modulus(case) / (4 * adhesive.thickness * outer.plate().bending)) ** 0.25)
        peaks.append(-side * shear(side * half) * outer.thickness * chis[-1])
    peel = peel_with_peaks(half, chis, peaks, free_order=2)
    return Solution("hart-smith", case, {"shear": shear, "peel": peel})
