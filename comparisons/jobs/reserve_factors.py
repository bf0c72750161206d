"""A row's reserve factor in each mode: the factor on its forces at which that mode alone is reached, over the
safety factor. The temperature is held."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping

from ...joints import BondlineError, Case, Model, Options
from ...joints.case import under
from ...joints.limits import without_ply_checks
from ...joints.results.failure import factor_reaching
from ...joints.results.failure_modes.base import Demand, FailureMode
from ...joints.results.utilisation import modes_with_limits
from ..failure.criteria import STRAIN
from ..failure.joint_strength import Strength
from ..registry import REFERENCES
from ..sweeps.store import Record

#: What a mode's ``reserve_factor`` is. With the last three it has none.
FOUND = "found"
LOWER_BOUND = "lower bound"
NOT_REACHED = "not reached"
NOT_CHECKED = "not checked"
NO_FORCE = "no force"
_NO_DEMAND = 1e-30


def _searched(
    mode: FailureMode, utilisation: float, found: Strength, model: Model, options: Options
) -> float:
    """Upward from the failure load, where the mode has this ``utilisation``."""
    case = found.case if mode.name in found.case.ply_checks.modes else without_ply_checks(found.case)
    start = found.load_factor
    assert start is not None

    def utilisation_at(factor: float) -> float:
        if factor == start:
            return max(utilisation, _NO_DEMAND)
        solution = model.function(under(case, case.load.scaled(factor)), options)
        demands = [each.utilisation for each in mode.checks_of(solution) if isinstance(each, Demand)]
        return max([*demands, _NO_DEMAND])

    return factor_reaching(utilisation_at, start, max(1e-6, (found.error_estimate or 0) / 4), mode.power)


def _can_go_on(case: Case, model: Model) -> bool:
    """Past the failure load. A yielding joint has no state there, and finite elements that rotate are too slow."""
    is_slow = case.rotates and model.name in REFERENCES
    return not (is_slow or model.follows_law(case) or any(part.law for part in case.adherends.values()))


def _by_allowables(found: Strength, model: Model, options: Options) -> dict[str, float]:
    case = found.case
    factors: dict[str, float] = {}
    if found.load_factor is None or not _can_go_on(case, model):
        return factors
    modes = modes_with_limits(case)
    is_proportional = not case.rotates and not case.load.temperature_change
    for check in found.modes:
        mode = modes.get(check.mode)
        if mode is None or check.utilisation is None or check.mode == found.mode:
            continue
        if is_proportional and mode.is_proportional:
            fraction = check.utilisation ** (1 / mode.power)
            factors[check.mode] = found.load_factor / fraction if fraction else math.inf
            continue
        with contextlib.suppress(BondlineError):
            factors[check.mode] = _searched(mode, check.utilisation, found, model._extended_to(case), options)
    return factors


def load_factors(found: Strength, model: Model, options: Options) -> dict[str, float]:
    """By mode, the multiple of the forces at which it is reached, where that can be found."""
    if found.load_factor is None:
        return {}
    factors: dict[str, float] = {}
    for each in reversed(found._counted):
        if each.criterion == STRAIN.name:
            factors = _by_allowables(each, model, options) | factors
        factors[each.mode] = each.load_factor or 0.0
    return factors


def _reserve(check: Record, record: Record, factors: Mapping[str, float]) -> tuple[float | None, str]:
    margin = record["margin_of_safety"]
    if not check["checked"]:
        return None, NOT_CHECKED
    if margin is None:
        return None, NO_FORCE
    if check["mode"] == record["mode"] or (margin == -1 and check["utilisation"] >= 1):
        return margin + 1, FOUND
    if check["mode"] not in factors:
        return margin + 1, LOWER_BOUND
    if factors[check["mode"]] == math.inf:
        return None, NOT_REACHED
    return factors[check["mode"]] / (record["safety_factor"] or 1), FOUND


def with_reserve_factors(record: Record, factors: Mapping[str, float]) -> Record:
    """In each of its ``modes``. One with no load factor is not reached before the mode that governs."""
    keys = "reserve_factor", "reserve_factor_is"
    modes = [
        dict(zip(keys, _reserve(check, record, factors), strict=True)) | check
        for check in record.get("modes", [])
    ]
    return record | {"modes": modes}
