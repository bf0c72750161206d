"""The energy that a long crack releases, by beam theory: that of the two arms behind it, less that of the whole.

    G = sum of (N^2/(2S) + M^2/(2D)) over the arms, less the same of the intact section

For equal adherends with one arm loaded, G_I = M^2/(4D). The adhesive counts for its thickness alone.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...joints import Case, Model, Options, SectionLoads, Solution
from ...joints.results.release_rates import FACES_OVERLAP, TIP_CLOSES, ReleaseRates
from ...joints.results.revisions import CLOSED_CRACKS
from .. import scope
from ..beams.cracks import uncracked_part
from ..beams.edge_loads import arm_end_loads, as_one_beam, beam_column_of
from ..beams.plates import Plate, plates_of


def _energy(plates: Sequence[Plate], loads: SectionLoads, about: float) -> float:
    """Per area, of plates that act as one, under ``loads`` that act at the height ``about``."""
    beam = as_one_beam(0.0, plates)
    stretching = loads.axial + sum(plate.thermal_force for plate in plates)
    bending = loads.moment + loads.axial * (about - beam.neutral_axis) + beam.thermal_moment
    return (stretching**2 / sum(plate.extension for plate in plates) + bending**2 / beam.bending) / 2


def _behind_the_tip(case: Case) -> SectionLoads:
    """What the loaded arm carries there."""
    (crack,) = case.layout.cracks
    if not case.rotates:
        return uncracked_part(case).edge_loads[0 if crack.heading > 0 else 1]
    ends = [each.right if crack.heading > 0 else each.left for each in case.layout.stretches]
    # Counted from the right, since a strap's mirror image is added on the left.
    behind = beam_column_of(case, plates_of(case))[ends.index(crack.tip) - len(ends)]
    return arm_end_loads(case, *behind, side=crack.heading)


def _solve(case: Case, options: Options) -> Solution:
    is_right = case.layout.cracks[0].heading < 0
    upper, lower = plates_of(case).values()
    loaded, flap = (lower, upper) if is_right else (upper, lower)
    arm = _behind_the_tip(case)
    total = _energy([loaded], arm, loaded.height) + _energy([flap], SectionLoads(), 0)
    total -= _energy([upper, lower], arm, loaded.height)
    opening = arm.moment**2 / (4 * loaded.bending)
    sliding = total - opening
    closes = (arm.moment < 0) == is_right and opening > 1e-9 * total
    if scope.equal_adherends(case) or scope.symmetric_laminates(case):
        rates = ReleaseRates(total)
        closure = FACES_OVERLAP
    else:
        rates = ReleaseRates(sliding, 0.0, sliding) if closes else ReleaseRates(total, opening, sliding)
        closure = TIP_CLOSES
    return Solution("beam-formula", case, {}, warnings=(closure,) if closes else (), release_rates=rates)


def _beyond_it(case: Case) -> str | None:
    if case.crack is None:
        return "it gives the energy release rate of a crack, and there is no [crack]"
    if case.joint.bond_lines == 2 or case.loading.surface or not case.loading.has_usual_arms:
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
    scope.first_of(_beyond_it, scope.any_end_loads, scope.untapered, scope.cracks),
    reads=(),
    takes_heat=True,
    takes_cracks=True,
    corrections=(CLOSED_CRACKS,),
    citation="Beam theory's energy balance, as derived in bondline's manual.",
)
