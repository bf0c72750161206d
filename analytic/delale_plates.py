"""Delale, Erdogan and Aydinoglu, NASA CR-165638 (1980): two shear-deformable plates on an elastic layer.

Equations (1)-(5) are solved as a first-order system. The report's own solution (16)-(17) divides by a
constant that vanishes for equal adherends, and its cosh overflows on long overlaps. The states are adherend
1's N, Q and M, the slip and the opening of the adhesive, and the difference of the two rotations; adherend 2
carries the rest of the section's load.
"""

from __future__ import annotations

import numpy as np

from ..joints import Case, EndLoads, Model, NotCoveredError, Options, Resultants, Solution
from . import scope
from .edge_loads import edge_moments, overlap_loads
from .modes import OverlapSystem

_objection = scope.first_of(
    scope.joints("single-lap", "stiffened-plate"),
    scope.loads("tension", "moment", "shear"),
    scope.symmetric_laminates,
    scope.untapered,
)


def delale_with_end_loads(case: Case, end_loads: EndLoads) -> Solution:
    """The overlap of ``case`` under any end loads of eq. (10), in place of the case's own load."""
    if reason := scope.symmetric_laminates(case) or scope.untapered(case):
        raise NotCoveredError(f"delale does not cover this case: {reason}")
    return _solve(case, end_loads)


def _solve(case: Case, end_loads: EndLoads | None) -> Solution:
    h0, h1, h2 = case.adhesive.thickness, case.upper.thickness, case.lower.thickness
    one, two = case.upper.plate(), case.lower.plate()
    loads = overlap_loads(case, h0, end_loads)
    above, below = (h1 + h0) / 2, (h2 + h0) / 2

    # Every quantity is a row of coefficients of the six states and the three totals.
    N1, Q1, M1, slip, opening, turn, moment, shear, unit = np.eye(9)
    N2 = loads.axial * unit - N1
    Q2 = shear - Q1
    M2 = moment - M1 - (above - loads.neutral_axis) * N1 + (below + loads.neutral_axis) * N2
    strain1 = N1 / one.extension - h1 / 2 * M1 / one.bending
    strain2 = N2 / two.extension + h2 / 2 * M2 / two.bending

    adhesive = case.adhesive.material.stiffness()
    tau = adhesive[4, 4] * slip / h0  # (4b), (5b)
    sigma = adhesive[2, 2] * opening / h0 + adhesive[0, 2] * (strain1 + strain2) / 2  # (4a, c), (5a)
    slopes = [
        tau,
        sigma + loads.upper_share * loads.moment.k_squared * moment,
        Q1 - above * tau,
        strain1 - strain2,
        Q1 / one.transverse_shear - Q2 / two.transverse_shear - turn,
        M1 / one.bending - M2 / two.bending,
    ]
    left, right = ((end.axial, end.shear, end.moment) for end in (loads.upper_left, loads.upper_right))
    system = OverlapSystem(np.array(slopes), loads, left, right)
    return Solution(
        "delale",
        case,
        {"shear": system.profile(tau), "peel": system.profile(sigma)},
        warnings=scope.layup_warnings(case) + system.warnings,
        details={} if end_loads else edge_moments(case, loads, h0),
        resultants={
            "upper": Resultants(*map(system.profile, (N1, Q1, M1))),
            "lower": Resultants(*map(system.profile, (N2, Q2, M2))),
        },
    )


def _solve_case(case: Case, options: Options) -> Solution:
    return _solve(case, None)


delale = Model(
    "delale",
    _solve_case,
    (
        "plane strain",
        "adherends are plates that stretch, bend and shear, but keep their thickness",
        "adhesive stress is uniform through its thickness, and feels the in-plane strain",
        "the adhesive has no free edge, so shear peaks at the very end",
    ),
    _objection,
)
