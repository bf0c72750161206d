"""The energy that a long crack releases, by beam theory: that of the two arms behind it, less that of the whole.

    G = sum of (N^2/(2S) + M^2/(2D)) over the arms, less the same of the intact section

Between equal adherends, the part of the arms' moments that mirrors about the bond opens the crack and the rest slides
it, so G_I = (M2 - M1)^2/(4D). The adhesive counts for its thickness alone.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...joints import Case, Model, Options, SectionLoads, Solution
from ...joints.results.release_rates import FACES_OVERLAP, TIP_CLOSES, ReleaseRates
from ...joints.results.revisions import CLOSED_CRACKS
from .. import scope
from ..beams.cracks import behind_the_tip, faces_cross
from ..beams.edge_loads import arm_end_loads, as_one_beam, beam_column_of
from ..beams.plates import Plate, plates_of


def _energy(plates: Sequence[Plate], loads: Sequence[SectionLoads]) -> float:
    """Per area, of plates that act as one. Each brings its own ``loads``, about its own mid-plane."""
    beam = as_one_beam(0.0, plates)
    stretching = 0.0
    bending = beam.thermal_moment
    for plate, own in zip(plates, loads, strict=True):
        stretching += own.axial + plate.thermal_force
        bending += own.moment + own.axial * (plate.height - beam.neutral_axis)
    return (stretching**2 / sum(plate.extension for plate in plates) + bending**2 / beam.bending) / 2


def _arms(case: Case) -> tuple[SectionLoads, SectionLoads]:
    """What ``upper`` and ``lower`` carry just behind the tip."""
    if not case.rotates:
        return behind_the_tip(case)
    (crack,) = case.layout.cracks
    ends = [each.right if crack.heading > 0 else each.left for each in case.layout.stretches]
    # Counted from the right, since a strap's mirror image is added on the left.
    behind = beam_column_of(case, plates_of(case))[ends.index(crack.tip) - len(ends)]
    loaded = arm_end_loads(case, *behind, side=crack.heading)
    return (loaded, SectionLoads()) if crack.heading > 0 else (SectionLoads(), loaded)


def _solve(case: Case, options: Options) -> Solution:
    upper, lower = plates_of(case).values()
    above, below = _arms(case)
    apart = _energy([upper], [above]) + _energy([lower], [below])
    # Arms that are strained as the whole is release nothing, which round-off may put below zero.
    total = max(apart - _energy([upper, lower], [above, below]), 0.0)
    # The curvature of the crack's opening.
    parting = below.moment / lower.bending - above.moment / upper.bending
    opening = min(parting**2 / (2 / upper.bending + 2 / lower.bending), total)
    sliding = total - opening
    closes = parting < 0 and opening > 1e-9 * total
    warnings: tuple[str, ...] = (FACES_OVERLAP,) if closes or faces_cross(case) else ()
    if scope.equal_adherends(case) or scope.symmetric_laminates(case):
        rates = ReleaseRates(total)
    elif closes:
        rates = ReleaseRates(sliding, 0.0, sliding)
        warnings = (TIP_CLOSES,)
    else:
        rates = ReleaseRates(total, opening, sliding)
    return Solution("beam-formula", case, {}, warnings=warnings, release_rates=rates)


def _beyond_it(case: Case) -> str | None:
    if case.crack is None:
        return "it gives the energy release rate of a crack, and there is no [crack]"
    if case.joint.bond_lines == 2 or case.loading.surface or scope.is_specimen(case.joint):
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
