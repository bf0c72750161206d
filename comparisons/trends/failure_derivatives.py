"""The logarithmic derivative of one model's failure load with one key, within the mode that governs."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from ...joints import Case, Model, NotCoveredError, Options
from ...joints.inputs.tables.zone_headings import zone_and_key
from ...joints.materials.strengths import STRENGTHS_OF
from ..failure.joint_strength import Strength
from ..failure.lowest_load import strength_by
from .derivatives import Derivative, difference, solved_apart
from .scaling import is_a_ply_strength, limit_keys, scaled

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
    number, own = zone_and_key(key)
    if number:
        return own.startswith("fracture.") != (criterion == "strain")
    if criterion == "strain":
        return not key.startswith("adhesive.fracture.")
    return not key.startswith(("adhesive.law.", "allowables.adhesive_", "allowables.G_"))


class FailureDifferences:
    """Call it with a key, for the derivative of the failure load by one ``model``."""

    def __init__(self, model: Model, case: Case, has_load: bool, options: Options, criterion: str) -> None:
        self._model = model._for_one_search()
        self._case = case
        self._options = options
        self.strength = strength_by(self._model, case, has_load, options, criterion)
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
        kept = {}
        changes = {}
        for step, case in cases.items():
            found = self._lowest(case) if step else own
            if found.mode == own.mode:
                kept[step] = found
            else:
                changes["above" if step > 0 else "below"] = found.mode
        if len(kept) < 2:
            modes = " and ".join(f"{mode} {side}" for side, mode in changes.items())
            raise NotCoveredError(f"within {self._step:.1%} of its value, {own.mode} gives way to {modes}")
        logarithms = {step: math.log(each.failure_load / own.failure_load) for step, each in kept.items()}
        of_solves = _error(kept[min(kept)]) + _error(kept[max(kept)])
        # The place of failure may move within the step.
        derivative = difference(logarithms, of_solves, spans_both_slopes=True)
        return {FAILURE_LOAD: replace(derivative, mode_changes=changes)}

    def _is_out_of_reach(self, key: str) -> bool:
        """Whether it is a ply's strength that has no part in the failure, even when it is a step lower."""
        if not is_a_ply_strength(key) or len(self._criteria) > 1:
            return False
        before = self._case.ply_checks.plies
        after = scaled(self._case, key, math.exp(-self._step)).ply_checks.plies
        # Those that are assumed from it change too.
        changed = {
            name
            for ply, own in before.items()
            for name, _ in own.strengths.items() - after[ply].strengths.items()
        }
        nearest = [
            each.utilisation or 0.0
            for each in self.strength.modes
            if changed.intersection(STRENGTHS_OF.get(each.mode, ()))
        ]
        return max(nearest, default=0.0) * math.exp(self._step) < 1 - _error(self.strength)

    def __call__(self, key: str) -> dict[str, Derivative]:
        if self._is_out_of_reach(key):
            return {FAILURE_LOAD: Derivative(0.0, 0.0)}
        return solved_apart(self._derivative, self._case, key, self._step)
