"""The logarithmic derivative of one model's failure load with one key, within the mode that governs."""

from __future__ import annotations

import math
from collections.abc import Mapping

from ...joints import Case, Model, NotCoveredError, Options
from ..failure.joint_strength import Strength
from ..failure.lowest_load import strength_by
from .derivatives import Derivative, is_abrupt, solved_apart, truncation
from .scaling import limit_keys

FAILURE_LOAD = "failure_load"
# A closed form has no error estimate, but the search for its load leaves less than this.
_SEARCH_ERROR = 1e-6
# Beyond this a difference is no derivative, however uncertain the loads are.
_LARGEST_STEP = 0.2
# Two criteria's loads draw together by less than this power of a key.
_FASTEST_APPROACH = 4


def _error(strength: Strength) -> float:
    return max(strength.error_estimate or 0, _SEARCH_ERROR)


def _is_read(key: str, criterion: str) -> bool:
    """``adhesive.fracture`` takes the place of the bond's law and allowables."""
    if criterion == "strain":
        return not key.startswith("adhesive.fracture.")
    return not key.startswith(("adhesive.law.", "allowables.adhesive_", "allowables.G_"))


class FailureDifferences:
    """Call it with a key, for the derivative of the failure load by one ``model``."""

    def __init__(self, model: Model, case: Case, has_load: bool, options: Options, criterion: str) -> None:
        self._model = model
        self._case = case
        self._options = options
        self.strength = strength_by(model, case, has_load, options, criterion)
        self.solution = self.strength.solution
        # This step makes the sum of the loads' error, error/step, and the truncation, step^2, least.
        self._step = min((_error(self.strength) / 2) ** (1 / 3), _LARGEST_STEP)
        # A changed property is no longer the built-in adhesive's, which would change the criteria that count. So
        # they are chosen once; and those that cannot govern within a step are not solved again.
        reach = abs(self.strength.failure_load) * math.exp(_FASTEST_APPROACH * self._step)
        self._criteria = [
            each.criterion
            for each in self.strength.criteria
            if each.failure_load and not each.ruled_out and abs(each.failure_load) <= reach
        ] or [self.strength.criterion]
        self.own_keys = [
            key for key in limit_keys(case) if any(_is_read(key, each) for each in self._criteria)
        ]

    def _lowest(self, case: Case) -> Strength:
        found = [strength_by(self._model, case, True, self._options, each) for each in self._criteria]
        return min(found, key=lambda each: abs(each.failure_load))

    def _derivative(self, cases: Mapping[float, Case]) -> dict[str, Derivative]:
        own = self.strength
        nearby = {step: self._lowest(case) for step, case in cases.items() if step}
        changes = {
            "above" if step > 0 else "below": each.mode
            for step, each in nearby.items()
            if each.mode != own.mode
        }
        kept = {step: each for step, each in nearby.items() if each.mode == own.mode}
        if not kept:
            modes = " and ".join(f"{mode} {side}" for side, mode in changes.items())
            raise NotCoveredError(f"within {self._step:.1%} of its value, {own.mode} gives way to {modes}")
        slopes = [math.log(each.failure_load / own.failure_load) / step for step, each in kept.items()]
        steps = sorted([0.0, *kept])
        outer = [kept.get(step, own) for step in (steps[0], steps[-1])]
        of_loads = sum(map(_error, outer)) / (steps[-1] - steps[0])
        below = slopes[0]
        above = slopes[-1]
        # If the place of failure moves within the step, the derivative is only known to lie between the two slopes.
        error = of_loads + max(truncation(steps), abs(above - below) / 2)
        one_sided = (below, above) if is_abrupt(below, above, steps, of_loads) else None
        return {FAILURE_LOAD: Derivative((below + above) / 2, error, one_sided, mode_changes=changes)}

    def __call__(self, key: str) -> dict[str, Derivative]:
        return solved_apart(self._derivative, self._case, key, self._step)
