"""How the bond fails by stress and strain, or as its crack grows."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...case import Case
from ...geometry.gradings import Prescribed
from ...loading.allowables import Allowables
from ...support.profile import Profile
from ..by_zone import BondLimit, divided, limit_warnings, name_of, piece_at
from ..failure import ADHESIVE_PEEL, ADHESIVE_SHEAR, CRACK_GROWTH, LIMIT_LOAD, ULTIMATE_STRAIN, Failure
from ..model import Model
from ..release_rates import UNPARTITIONED
from ..solution import Solution
from ..strain_limits import mixed_law_warnings, nearest_to_breaking, never_breaks
from .base import Checks, Demand, FailureMode, PathMode, Place, Unchecked

CRACK_UNCHECKED = "the crack's growth is not checked; give allowables.G_Ic and G_IIc"
BOND = Place("adhesive")
_INTERACTION = "G_I/G_Ic + G_II/G_IIc"


def _strain_checks(case: Case, strain: Profile) -> Checks:
    """The point that is nearest to its own limit need not be the most strained."""
    line = case.bond_line
    for piece in {each.zone: each for each in line.bonded if never_breaks(each)}.values():
        fix = f"give {piece._key}.law with an ultimate_strain"
        if isinstance(piece.grading, Prescribed):
            fix = "a function or a table of x takes no law; give the zone's allowables"
        yield Unchecked(f"in {name_of(piece)}: {fix}", Place("adhesive", x=piece.middle))
    x = nearest_to_breaking(case, strain)
    value = strain(x)
    limit = float(line.ultimate_strain(x))
    zone = "" if line.is_uniform else f", in {name_of(piece_at(case, x))}"
    text = f"shear strain {value:.3g} of {limit:.3g}{zone}"
    yield Demand("shear strain", value, limit, Place("adhesive", x=x), kind="number", text=text)


class UltimateStrain(PathMode):
    name = ULTIMATE_STRAIN
    is_of_the_bond = True

    def has_limit(self, case: Case) -> bool:
        return not all(map(never_breaks, case.bond_line.bonded))

    def at_failure(self, failure: Failure, model: Model) -> Checks:
        case = failure.solution.case
        if not failure.solution.with_peaks and not case.bond_line.has_law:
            return
        if case.has_two_shears:
            yield Unchecked("no law is followed under in_plane_shear with other loads", BOND)
        elif not self.has_limit(case):
            yield Unchecked("give an adhesive.law with an ultimate_strain", BOND)
        elif not model.follows_law(case) or failure.strain is None:
            yield Unchecked(f"{model.name} does not follow adhesive.law here; fem does", BOND)
        else:
            yield from _strain_checks(case, failure.strain)

    def caveats(self, solution: Solution) -> Iterator[str]:
        return mixed_law_warnings(solution)


class PlasticCollapse(PathMode):
    name = LIMIT_LOAD
    is_of_the_bond = True

    def at_failure(self, failure: Failure, model: Model) -> Checks:
        case = failure.solution.case
        # On a slope the bond is longer by 1/cos, and only cos of a tension acts along it.
        secant = math.hypot(1, case.layout.slope)
        force = math.hypot(case.loading.transferred / secant, case.loading.transferred_flow)
        line = case.bond_line
        greatest = line.collapse_load / line.bonded_length
        if failure.mode == self.name:
            yield Demand("load", 1.0, 1.0, kind="number", text="the load that the joint carries stops rising")
        elif force and model.follows_law(case) and greatest < math.inf:
            bonded = line.bonded_length - sum(abs(each.tip - each.mouth) for each in case.layout.cracks)
            mean = force / (bonded * case.joint.bond_lines * secant)
            yield Demand("mean shear", mean, greatest, BOND)


class CrackGrowth(FailureMode):
    name = CRACK_GROWTH
    keys = ("G_Ic", "G_IIc")
    is_of_the_bond = True
    power = 2.0
    is_proportional = True

    def checks(self, solution: Solution) -> Checks:
        case = solution.case
        if solution.release_rates is None:
            return
        tip = Place("adhesive", x=case.layout.cracks[0].tip)
        utilisation = solution.release_rates.usage(case.allowables or Allowables())
        if utilisation is None:
            yield Unchecked("give allowables.G_Ic and G_IIc", tip)
        else:
            yield Demand(_INTERACTION, utilisation, 1.0, tip, kind="number", text=_INTERACTION)

    def overload(self, demand: Demand, unit: str) -> str:
        return f"{demand.quantity} is {demand.value:.3g}, so the crack would grow"

    def caveats(self, solution: Solution) -> Iterator[str]:
        allowed = solution.case.allowables
        rates = solution.release_rates
        if allowed is None:
            return
        if rates is None:
            if allowed.G_c:
                yield "allowables.G_Ic and G_IIc have no effect without a [crack]"
            return
        if allowed.adhesive_shear or allowed.adhesive_peel:
            yield "a cracked bond has no peak stress, so adhesive_shear and adhesive_peel are not checked"
        if not allowed.G_c:
            yield CRACK_UNCHECKED
        elif rates.mode_1 is None:
            yield UNPARTITIONED


def _zone_checks(solution: Solution, limit: BondLimit, quantity: str, stress: Profile) -> Checks:
    """The point that is nearest to its own limit need not be at the peak."""
    case = solution.case
    for piece in {each.zone: each for each in limit.lacking}.values():
        yield Unchecked(f"in {name_of(piece)}: {limit.fix_for(piece)}", Place("adhesive", x=piece.middle))
    utilisation = divided(case, stress, limit)
    x = utilisation.maximum_at
    if utilisation.maximum <= 0:
        x = next(each.middle for each in case.bond_line.bonded if each not in limit.lacking)
    allowed = float(limit(np.array(x)))
    value = max(utilisation.maximum, 0.0) * allowed
    zone = name_of(piece_at(case, x))
    text = f"{value:.4g} of {allowed:.4g} {case.unit_system.stress}, in {zone}"
    # The estimate is a fraction of the peak of the whole bond, and that error may fall where the limit is least.
    ratio = abs(stress.peak) / limit.least / (value / allowed) if value else 1.0
    place = Place("adhesive", x=x)
    yield Demand(f"{quantity} in {zone}", value, allowed, place, text=text, error_ratio=max(ratio, 1.0))


def _peak_checks(solution: Solution, stress: str, quantity: str, peak: float | None) -> Checks:
    """Of the adhesive's "shear" or "peel"."""
    key = f"adhesive_{stress}"
    along = BondLimit(solution.case, key)
    limit = along.least
    if solution.release_rates:
        if limit < math.inf:
            yield Unchecked("a cracked bond has no peak stress; allowables.G_Ic and G_IIc check it", BOND)
    elif peak is None:
        yield Unchecked(f"{solution.model} gives no {stress} here; use fem, with allowables.{key}", BOND)
    elif limit == math.inf:
        yield Unchecked(f"give allowables.{key}", BOND)
    elif not solution.case.bond_line.is_uniform:
        profile = solution.resultant_shear if stress == "shear" else solution.peel
        yield from _zone_checks(solution, along, quantity, profile)
    else:
        resultant = solution._curves.get("resultant_shear") if stress == "shear" else None
        x = (resultant or solution.shear).peak_at if stress == "shear" else solution.peel.maximum_at
        noun = "peak resultant" if resultant else "peak"
        text = f"{noun} {abs(peak):.4g} of {limit:.4g} {solution.case.unit_system.stress}"
        yield Demand(quantity, abs(peak), limit, Place("adhesive", x=x), text=text)


class _AdhesiveStress(FailureMode):
    is_of_the_bond = True
    is_proportional = True

    def has_limit(self, case: Case) -> bool:
        return BondLimit(case, self.keys[0]).least < math.inf


class AdhesiveShear(_AdhesiveStress):
    name = ADHESIVE_SHEAR
    keys = ("adhesive_shear",)

    def checks(self, solution: Solution) -> Checks:
        quantity = "peak resultant shear" if "resultant_shear" in solution._curves else "peak shear"
        return _peak_checks(solution, "shear", quantity, solution.peak_resultant_shear)

    def caveats(self, solution: Solution) -> Iterator[str]:
        """Those of peel too, so that one line serves both."""
        if not solution.case.bond_line.is_uniform:
            yield from limit_warnings(solution.case, solution.stresses, solution.strain is not None)


class AdhesivePeel(_AdhesiveStress):
    name = ADHESIVE_PEEL
    keys = ("adhesive_peel",)

    def checks(self, solution: Solution) -> Checks:
        case = solution.case
        # In-plane shear peels a bond only by way of off-axis plies, free sides or a thermal load.
        is_peeled = self.has_limit(case) and solution.peak_tensile_peel
        if is_peeled or not case.has_in_plane_shear_alone:
            yield from _peak_checks(solution, "peel", "peak tensile peel", solution.peak_tensile_peel)
