"""Goland and Reissner's single lap with a flexible adhesive, J. Appl. Mech. 11 (1944).

The edge moment k P t/2 and the edge shear come from the beam-column, with the adhesive's thickness left out
as they left it. For long arms between pins, k = 1/(1 + 2 sqrt(2) tanh(xi c/(2 sqrt(2)))), xi^2 = P/D.
"""

from __future__ import annotations

from ...joints import Case, Model, Options, Profile, Solution
from ...joints.results.revisions import CLOSED_CRACKS
from ...joints.springs import peel_modulus
from .. import scope
from ..beams.beams_on_springs import foundation, lap_shear
from ..beams.edge_loads import edge_moments, overlap_loads


def _solve(case: Case, options: Options) -> Solution:
    loads = overlap_loads(case, gap=0.0)
    plate = case.upper.plate(options.textbook)
    # The right end carries the left end's loads, rotated through half a circle.
    moment = -loads.upper_left.moment
    shear_force = loads.upper_left.shear
    spring = peel_modulus(case) / (case.adhesive.thickness * plate.bending)
    ends = {2: (spring * moment, spring * moment), 3: (-spring * shear_force, spring * shear_force)}
    peel = Profile(foundation((spring / 2) ** 0.25, case.half_overlap, ends), case.half_overlap)
    return Solution(
        "goland-reissner",
        case,
        {"shear": lap_shear(case, (plate, plate), (moment, moment)).elastic(), "peel": peel},
        warnings=scope.layup_warnings(case),
        details=edge_moments(case, loads, gap=0.0),
    )


goland_reissner = Model(
    "goland-reissner",
    _solve,
    (
        "identical adherends that stretch and bend, but neither shear nor change thickness",
        "the adhesive is a shear and a peel spring, with no free edge",
        "the adhesive's thickness adds nothing to the eccentricity",
        "the overlap bends as one plate when the edge moment is found",
    ),
    scope.first_of(
        scope.single_laps,
        scope.tension_alone,
        scope.symmetric_laminates,
        scope.equal_adherends,
        scope.untapered,
    ),
    reads=("textbook",),
    corrections=(CLOSED_CRACKS,),
    citation="M. Goland and E. Reissner, The stresses in cemented joints, J. Appl. Mech. 11 (1944), at second hand.",
)
