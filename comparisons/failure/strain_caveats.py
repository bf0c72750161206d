"""Where a failure load by stress or strain is known to be far from tests."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...joints import Case, CurveLaw, Model, Solution
from ...joints.results.by_zone import BondLimit, piece_at
from ...joints.results.caveats import Caveat
from ...joints.results.failure import ULTIMATE_STRAIN, Failure
from ...joints.results.strain_limits import nearest_to_breaking

# With equal strengths in tension and shear, this much peel for each unit of shear costs 4% of the load.
_MUCH_PEEL = 0.3


def _peel_over_shear(solution: Solution) -> float:
    """The mean peel over the mean size of the shear. On a scarf it is the slope, whatever stresses a model gives."""
    case = solution.case
    if case.layout.slope:
        return abs(case.layout.slope) * float(np.sign(case.loading.tension))
    if "peel" not in solution.stresses:
        return 0.0
    x = case.stations()
    shear = np.trapezoid(np.abs(solution.shear(x)), x) if "shear" in solution.stresses else 0.0
    peel = np.trapezoid(solution.peel(x), x)
    return float(peel / max(shear, 1e-9 * abs(peel), 1e-300))


def _is_mostly_peeled(solution: Solution) -> bool:
    """As by two opposite moments, under which the mean peel is zero."""
    if not solution.stresses.keys() >= {"shear", "peel"}:
        return False
    x = solution.case.stations()
    return bool(np.trapezoid(np.maximum(solution.peel(x), 0) - np.abs(solution.shear(x)), x) > 0)


def _is_from_bulk(case: Case, failure: Failure) -> bool:
    """Whether the adhesive that breaks does so at the end of a curve in tension."""
    x = nearest_to_breaking(case, failure.strain) if failure.strain else 0.0
    laws = [each.law for each in piece_at(case, x)._adhesives]
    return any(
        isinstance(law, CurveLaw) and law.test == "tension" and not law.ultimate_strain for law in laws
    )


def strain_caveats(case: Case, failure: Failure, model: Model) -> Iterator[str]:
    if failure.mode == ULTIMATE_STRAIN:
        yield (
            "failure by ultimate strain rises with the bond's thickness, while tests do not: from 0.5 to 2 mm "
            "published loads are level, but fem's rise by 30% and hart-smith's double. Use an ultimate_strain "
            "that was measured at this thickness"
        )
    if failure.mode == ULTIMATE_STRAIN and _is_from_bulk(case, failure):
        yield Caveat(
            "the ultimate strain is that of a test in bulk tension, which underrates a bond: on published joints such "
            "loads are 67 to 92% low. Use a curve that was measured on a bond in shear, or adhesive.fracture",
            too_low=0.92,
        )
    is_peel_checked = not BondLimit(case, "adhesive_peel").lacking and failure.solution.peak_peel
    is_blind_to_peel = model.follows_law(case) and not is_peel_checked
    if is_blind_to_peel and _peel_over_shear(failure.solution) > _MUCH_PEEL:
        size = ". That makes a scarf of 45°, for one, 30% too strong" if case.layout.slope else ""
        yield (
            "the mean peel is large, and adhesive.law hardly feels it: a thin layer in tension is confined, and a von "
            f"Mises law ignores pressure{size}; give adhesive.fracture, or allowables.adhesive_peel"
        )
    elif is_blind_to_peel and _is_mostly_peeled(failure.solution):
        yield (
            "the bond is loaded mostly in peel, which adhesive.law hardly feels, so this load may be many times too "
            "high; give adhesive.fracture, or allowables.adhesive_peel"
        )
    if model.takes_fillets and (case.adhesive.fillet or case.layout.has_filled_butts):
        yield (
            "fillets and filled butts are taken to stay whole, and the adhesive is checked along the bond alone; "
            "so their gain in strength is an upper bound"
        )
