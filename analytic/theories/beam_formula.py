"""The energy that a long crack releases, by beam theory: that of the two arms behind it, less that of the whole.

    G = sum of (N^2/(2S) + M^2/(2D)) over the arms, less the same of the intact section

For equal adherends with one arm loaded, G_I = M^2/(4D). The adhesive counts for its thickness alone.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...joints import Case, Model, Options, Solution
from ...joints.results.release_rates import FACES_OVERLAP, TIP_CLOSES, ReleaseRates
from ...joints.results.revisions import CLOSED_CRACKS
from .. import scope
from ..beams.beam_column import moment_curves
from ..beams.edge_loads import as_one_beam, whole_beam
from ..beams.plates import Plate, plate_of
from .krenk import uncracked_part

Plates = dict[str, tuple[Plate, float]]


def _energy(plates: Sequence[tuple[Plate, float]], force: float, moment: float, about: float) -> float:
    """Per area, of plates that act as one, under a force and a moment ``about`` some height."""
    beam = as_one_beam(0.0, plates)
    stretching = force + sum(plate.thermal_force for plate, _ in plates)
    bending = moment + force * (about - beam.neutral_axis) + beam.thermal_moment
    return (stretching**2 / sum(plate.extension for plate, _ in plates) + bending**2 / beam.bending) / 2


def _moment_under_rotation(case: Case, plates: Plates, flap: str) -> float:
    """In the loaded arm at the crack's tip, about its mid-plane, from the whole joint as a beam-column."""
    (crack,) = case.layout.cracks
    stretches = case.layout.stretches
    segments = []
    for each in stretches:
        is_cracked = min(crack.mouth, crack.tip) <= each.left < max(crack.mouth, crack.tip)
        names = [name for name in each.regions if name in plates and not (is_cracked and name == flap)]
        segments.append(as_one_beam(each.right - each.left, [plates[name] for name in names]))
    behind = [each.right if crack.heading > 0 else each.left for each in stretches].index(crack.tip)
    # Counted from the right, since a strap's mirror image is added on the left.
    place = behind - len(segments)
    segments = whole_beam(case, segments)
    curve = moment_curves(segments, case.load.tension, str(case.joint.held_by))[place]
    arm = segments[place]
    return (
        float(curve(crack.heading * curve.half_length)[0]) - arm.thermal_moment - case.load.tension * arm.pin
    )


def _solve(case: Case, options: Options) -> Solution:
    h = case.adhesive.thickness
    is_right = case.layout.cracks[0].heading < 0
    plates = {
        "upper": (plate_of(case, "upper"), (case.upper.thickness + h) / 2),
        "lower": (plate_of(case, "lower"), -(case.lower.thickness + h) / 2),
    }
    loaded, flap = ("lower", "upper") if is_right else ("upper", "lower")
    arm = uncracked_part(case).edge_loads[1 if is_right else 0]
    moment = _moment_under_rotation(case, plates, flap) if case.rotates else arm.moment
    loads = arm.axial, moment, plates[loaded][1]
    total = _energy([plates[loaded]], *loads) + _energy([plates[flap]], 0, 0, 0)
    total -= _energy(list(plates.values()), *loads)
    opening = moment**2 / (4 * plates[loaded][0].bending)
    closes = (moment < 0) == is_right and opening > 1e-9 * total
    if scope.equal_adherends(case) or scope.symmetric_laminates(case):
        warnings = (FACES_OVERLAP,) if closes else ()
        return Solution("beam-formula", case, {}, warnings=warnings, release_rates=ReleaseRates(total))
    sliding = total - opening
    if closes:
        return Solution(
            "beam-formula",
            case,
            {},
            warnings=(TIP_CLOSES,),
            release_rates=ReleaseRates(sliding, 0.0, sliding),
        )
    return Solution("beam-formula", case, {}, release_rates=ReleaseRates(total, opening, sliding))


def _beyond_it(case: Case) -> str | None:
    if case.crack is None:
        return "it gives the energy release rate of a crack, and there is no [crack]"
    if case.joint.bond_lines == 2 or case.joint.has_web or not case.joint._has_usual_arms:
        return "it is for one bond line, loaded through its arms"
    return None


beam_formula = Model(
    "beam-formula",
    _solve,
    (
        "the crack and the bond ahead of it are both long, and the bond is rigid",
        "adherends are plates that stretch and bend, but do not shear",
        "it partitions the modes only between equal adherends, and gives no stresses",
    ),
    scope.first_of(_beyond_it, scope.loads("tension", "moment", "shear"), scope.untapered),
    reads=(),
    takes_heat=True,
    takes_cracks=True,
    corrections=(CLOSED_CRACKS,),
    citation="Beam theory's energy balance, as derived in bondline's manual.",
)
