"""The load at which a joint reaches each of its allowable stresses."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from ...joints import Case, ConvergenceError, InputError, Model, NotCoveredError, Options, Solution
from ...joints.case import under
from ...joints.results.failure import factor_reaching
from ...joints.results.utilisation import error_ratio_of, modes_with_limits, utilisations_of

_NO_LOAD = 1e-9
_AT_REST_TOLS = (0.1, 1e-2)
_FAR_BELOW = 0.8


def utilisations_at_rest(case: Case, model: Model, options: Options) -> dict[str, float]:
    """Under the thermal load alone. A rough solve settles it, unless a limit is near."""
    if not case.load.temperature_change or not modes_with_limits(case):
        return {}
    unloaded = under(case, case.load.scaled(_NO_LOAD))
    for tol in _AT_REST_TOLS:
        solution = model(unloaded, replace(options, tol=max(options.tol, tol)))
        found = utilisations_of(solution)
        if solution.error_estimate is None or max(found.values(), default=0) < _FAR_BELOW:
            break
    return found


class AllowableSearch:
    """For the multiples of the load that reach the allowables which ``model`` can see.

    The temperature is held. A multiple is zero if that alone passes the allowable.
    """

    def __init__(self, case: Case, model: Model, options: Options) -> None:
        self._modes = modes_with_limits(case)
        self._case = case
        self._model = model
        self._options = options
        self._last = 1.0, model(case, options)
        self._precision = max(1e-8, (self._last[1].error_estimate or 0) / 4)
        self._found = {1.0: utilisations_of(self._last[1])}
        if not self._found[1.0]:
            if case.crack:
                raise InputError(
                    "allowables.G_Ic", None, "missing; a cracked bond is judged by G_Ic and G_IIc"
                )
            advice = "; fem checks the plies, with the hp element" if case.ply_checks.modes else ""
            raise NotCoveredError(
                f"{model.name} gives none of the stresses that this case has allowables for{advice}"
            )

    def solution(self, factor: float) -> Solution:
        """A search ends on its answer, so the last solution is kept."""
        if self._last[0] != factor:
            self._last = factor, self._model(under(self._case, self._case.load.scaled(factor)), self._options)
        return self._last[1]

    def _utilisations(self, factor: float) -> dict[str, float]:
        if factor not in self._found:
            self._found[factor] = utilisations_of(self.solution(factor))
        return self._found[factor]

    @cached_property
    def _at_rest(self) -> dict[str, float]:
        return utilisations_at_rest(self._case, self._model, self._options)

    def _reaching(self, *modes: str) -> float:
        def largest(factor: float) -> float:
            return max(self._utilisations(factor).get(mode, 1e-30) for mode in modes)

        if any(self._at_rest.get(mode, 0) >= 1 for mode in modes):
            return 0.0
        nearest = max(modes, key=lambda mode: self._found[1.0].get(mode, 0))
        return factor_reaching(largest, 1.0, self._precision, self._modes[nearest].power)

    def governing(self) -> tuple[str, float]:
        """The mode that is reached first, and its multiple."""
        factor = self._reaching(*self._modes)
        at_failure = self._utilisations(factor) if factor else self._at_rest
        return max(at_failure, key=at_failure.__getitem__), factor

    def error_in_load(self, mode: str, solution: Solution) -> float | None:
        """At the ``solution`` that reaches a mode. The forces have only what a thermal load leaves of a limit."""
        estimate = solution.error_estimate
        return estimate and estimate * error_ratio_of(solution) / (1 - self._at_rest.get(mode, 0.0))

    def by_mode(self) -> dict[str, float]:
        """For each mode, were it the only one."""
        case = self._case
        is_linear = not (case.rotates or case.has_law or case.load.temperature_change)
        factors = {}
        for mode, utilisation in self._found[1.0].items():
            if is_linear and self._modes[mode].is_proportional:
                factors[mode] = utilisation ** (-1 / self._modes[mode].power)
                continue
            try:
                factors[mode] = self._reaching(mode)
            except (ConvergenceError, InputError):
                # Rotation can relieve a stress so well that no load reaches it, long after another mode has governed.
                heaviest = self._found[max(self._found)]
                if max(heaviest.values()) < 1 or heaviest.get(mode, 0) >= 1:
                    raise
        return factors
