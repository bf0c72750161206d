"""How a failure load depends on the length over which interlaminar stress is averaged."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...joints import BondlineError, Model, Options
from ...joints.case import under
from ...joints.limits import averaged_over
from ...joints.materials.strengths import DELAMINATION
from ...joints.results.caveats import Caveat
from ...joints.results.failure import THERMAL_LOAD, FailedByTemperatureError
from ...joints.results.options import aiming_at
from ...joints.support.errors import reason_for
from .buckling import buckling_of
from .criteria import CRITERIA
from .joint_strength import Strength
from .side_by_side import ByAveragingLength

_MULTIPLES = (0.5, 2.0)
# These loads only show a trend, and a nonlinear joint is solved again for each.
_ROUGH_TOL = 1e-2


def _by_one_criterion(found: Strength, length: float, model: Model, options: Options) -> ByAveragingLength:
    """It is solved again only if it may delaminate by either length."""
    at_failure = averaged_over(found.solution.case, length)
    nearest = replace(found.solution, case=at_failure).ply_measures.critical[DELAMINATION].utilisation
    # A cohesive layer's index may have been higher on the way, and half a window has at most twice the mean.
    shorter = found.case.ply_checks.averaging_length / length
    on_the_way = shorter * found.details.get("greatest_delamination_index", 0.0)
    unchanged = ByAveragingLength(length, found.failure_load, found.mode, found.error_estimate)
    if found.mode != DELAMINATION and max(nearest, on_the_way) <= 1:
        return unchanged
    # The search starts from where proportion would put the answer, but from no load that is not known to be borne.
    start = under(at_failure, at_failure.load.scaled(min(1 / nearest, 1.0)))
    rough = aiming_at(_ROUGH_TOL, options)
    failure = CRITERIA[found.criterion].failure(start, model, rough, buckling_of(start, model, rough))
    if failure.mode == found.mode != DELAMINATION:
        # The length has no part in that load, so any difference is the rougher solve's.
        return unchanged
    load = failure.solution.case.load.applied[found.load_key]
    return ByAveragingLength(length, load, failure.mode, failure.error_estimate)


def _at(length: float, counted: list[Strength], model: Model, options: Options) -> ByAveragingLength:
    if length > counted[0].case.joint.overlap:
        return ByAveragingLength(length, reason="that is longer than the bond")
    try:
        answers = [_by_one_criterion(each, length, model, options) for each in counted]
    except FailedByTemperatureError:
        return ByAveragingLength(length, 0.0, THERMAL_LOAD)
    except BondlineError as error:
        return ByAveragingLength(length, reason=reason_for(error))
    return min(answers, key=lambda each: abs(each.failure_load or 0.0))


def _caveats(found: Strength, half: ByAveragingLength, twice: ByAveragingLength) -> Iterator[str]:
    """A length that the user gave is taken as calibrated."""
    if not found.case.ply_checks.is_length_assumed:
        return
    text = "the averaging length is assumed, and the load depends on it; give allowables.averaging_length from a test"
    if not half.failure_load:
        yield text
        return
    ratios = [each.failure_load / found.failure_load for each in (half, twice) if each.failure_load]
    if set(ratios) != {1.0}:
        yield Caveat(text, too_high=max(1 / min(ratios) - 1, 0.0), too_low=max(max(ratios) - 1, 0.0))


def with_other_lengths(found: Strength, model: Model, options: Options) -> Strength:
    """With the failure load at half and at twice its averaging length, if delamination was checked."""
    if not any(each.mode == DELAMINATION and each.checked for each in found.modes):
        return found
    length = found.case.ply_checks.averaging_length
    half, twice = (_at(multiple * length, found._counted, model, options) for multiple in _MULTIPLES)
    own = ByAveragingLength(length, found.failure_load, found.mode, found.error_estimate)
    warnings = (*found.warnings, *_caveats(found, half, twice))
    return replace(found, averaging_lengths=(half, own, twice), warnings=warnings)
