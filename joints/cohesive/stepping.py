"""From one point of a path to the next."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..results.load_path import FailedByTemperature, GaveUp
from .adherends import Adherends
from .control import DamageControl, Growth, LoadControl
from .equilibrium import Equilibrium, State

_MOST_HALVINGS = 8
# The path starts at this fraction of the load at which damage would.
_FIRST_LOAD = 0.25
# A guess goes at most so many times as far as the last step did.
_REACH_IF_LINEAR = 10.0
_REACH = 2.0
# Of a whole step. A growth nearer to zero cannot be met to a fraction of itself.
_LEAST_GROWTH = 1e-4


def _onward(last: State, before: State, by: float) -> State:
    def extended(name: str) -> Any:
        now = getattr(last, name)
        return None if now is None else now + by * (now - getattr(before, name))

    return State(
        extended("factor"), extended("displacement"), extended("separations"), last.damage, extended("stress")
    )


def _root(function: Callable[[float], float], high: float) -> float:
    """Of a convex function that is positive at ``high`` and not at 0; roughly, by false position.

    It only places a first guess. SciPy's would load scipy.optimize to find it more closely than is of any use.
    """
    low = 0.0
    at_low = function(low)
    at_high = function(high)
    for _ in range(4):
        trial = low - at_low * (high - low) / (at_high - at_low)
        value = function(trial)
        if value > -0.02 * abs(at_low):
            break
        low = trial
        at_low = value
        at_high /= 2
    return trial


class Stepper:
    def __init__(self, adherends: Adherends, precision: float) -> None:
        self._adherends = adherends
        self._layer = adherends.layer
        self._solve = Equilibrium(adherends, precision)

    def start(self, may_crack: bool) -> tuple[State, State]:
        """The joint under its thermal load alone, and under a light force too.

        If it ``may_crack`` without failing, a crack that the thermal load starts may stop, and leave a bond to load.
        """
        cracked = self._layer.is_cracked.astype(float)
        unloaded = State(0.0, np.zeros_like(self._adherends.load), np.zeros((len(cracked), 2)), cracked)
        rest = self._solve(unloaded, cracked, LoadControl(0.0))
        if (
            rest is None
            or (rest.damage == 1).all()
            or (self._layer.broken_length(rest.damage) and not may_crack)
        ):
            raise FailedByTemperature
        factor = _FIRST_LOAD * self._solve.linear_onset(rest)
        growth = Growth(self._layer, rest.separations, rest.damage)
        for _ in range(_MOST_HALVINGS):
            first = self._solve(replace(rest, factor=factor), rest.damage, LoadControl(factor))
            if first and growth(first.separations) < 1:
                return rest, first
            factor /= 3
        raise GaveUp(0.0)

    def _of_size(self, last: State, before: State, size: float, reach: float) -> State | None:
        """It guesses along the chord from ``before``, by at most ``reach`` times its length."""
        growth = Growth(self._layer, last.separations, last.damage)
        chord = last.separations - before.separations
        furthest = growth(last.separations + reach * chord)
        if furthest > size:
            reach = _root(lambda by: growth(last.separations + by * chord) - size, reach)
        guess = _onward(last, before, reach)
        if furthest > size / 100:
            return self._solve(guess, last.damage, DamageControl(growth, min(size, furthest)))
        # No damage is in sight, so the load can only rise.
        if guess.factor <= last.factor:
            guess = replace(last, factor=last.factor * (1 + 0.02 * reach))
        found = self._solve(guess, last.damage, LoadControl(guess.factor))
        return found if found and growth(found.separations) < 2 * size else None

    def between(self, last: State, beyond: State, fraction: float) -> State | None:
        """This ``fraction`` of the way through the step from one to the other."""
        growth = Growth(self._layer, last.separations, last.damage)
        guess = _onward(last, beyond, -fraction)
        size = growth(guess.separations)
        # Past a sharp peak the load is low again, so it cannot measure the way there, even before damage starts.
        is_on_the_way = growth(beyond.separations) > 0 and size > growth(last.separations) + _LEAST_GROWTH
        if size <= _LEAST_GROWTH and not is_on_the_way:
            return self._solve(guess, last.damage, LoadControl(guess.factor))
        if abs(size) < _LEAST_GROWTH:
            size = _LEAST_GROWTH
        return self._solve(guess, last.damage, DamageControl(growth, size))

    def __call__(self, last: State, before: State, size: float) -> State | None:
        """``size`` is a fraction of a whole step. A step that fails is halved, and None if that does not help."""
        reach = _REACH_IF_LINEAR if self._adherends.is_linear else _REACH
        for _ in range(_MOST_HALVINGS):
            if found := self._of_size(last, before, size, reach):
                return found
            size /= 2
            reach /= 2
        return None
