"""A cohesive layer's path on one mesh: through its peak load, and on until that load is sure to be the greatest.

Damage never heals, so each step starts from the last committed state. ``results.load_path.StrainPath`` is for a
material with no such history.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..results.failure import BUCKLING, COHESIVE_FAILURE, LIMIT_LOAD
from ..results.load_path import FailedByTemperature, GaveUp
from ..support.progress import progress
from .adherends import Adherends
from .equilibrium import State
from .history import LoadHistory
from .mode_mix import work_over_toughness
from .stepping import Stepper

_MOST_STEPS = 2000
_MOST_HALVINGS = 40
_STEADY_STEPS = 5
# Fractions of the peak load.
_NEAR_THE_PEAK = 0.98
_UNLOADED = 0.05
# A joint that keeps less than this fraction of its bond has parted, unless its load holds up.
_LAST_LIGAMENT = 0.2
# Beyond a crack's first growth, a load that rises by this factor is the adherend's, and no longer the bond's.
_PAST_THE_BOND = 1.1


@dataclass(frozen=True, kw_only=True)
class PathSettings:
    #: Of refinement, from 0.
    level: int = 0
    #: A fraction of a whole one.
    step: float = 1.0
    #: Of the peak load.
    precision: float
    #: The path ends once the load has fallen to this fraction of its peak. Zero asks for the whole curve.
    fall: float
    #: It also ends where damage reaches a cell that is longer than this.
    longest_cell: float = math.inf
    #: If not, an adherend carries the load on, and the bond fails when a crack first grows.
    can_part: bool
    #: The multiple of its load at which the joint buckles.
    buckling: float
    #: If a coarser mesh has been along the path already: the energy that it had dissipated at its peak.
    to_the_peak: float | None = None
    #: If plies are checked: the utilisation in a state of each mode that the adherends have a limit for.
    of_adherends: Callable[[Adherends, State], dict[str, float]] | None = None


class CohesivePath:
    """``peak`` is the state of failure, by ``mode``. ``step_error`` bounds what the steps' size leaves in its load."""

    def __init__(self, adherends: Adherends, settings: PathSettings) -> None:
        self.adherends = adherends
        self.settings = settings
        self._layer = adherends.layer
        self._step = Stepper(adherends, settings.precision / 10)
        rest, first = self._step.start(settings.can_part)
        self.history = LoadHistory(adherends, rest)
        # The committed states on each side of the peak; the first with the energy that had been dissipated by then.
        self._before_the_peak = rest, self.history.dissipated
        self._after_the_peak: State | None = None
        self.history.commit(first)
        self.peak = first
        self.mode = COHESIVE_FAILURE
        self.step_error = 0.0
        #: Whether damage left the short cells while the load might still rise.
        self.has_outrun_its_mesh = False

        # The load and the utilisations at each step on which the load rose.
        self._rising: list[tuple[float, dict[str, float]]] = []
        for mode, utilisation in self._of_adherends(rest).items():
            if utilisation >= 1:
                raise FailedByTemperature(f"its allowable in {mode}")
        has_reached_a_limit = self._load_to_failure()
        if has_reached_a_limit and self.mode == COHESIVE_FAILURE and not settings.fall:
            self._follow_the_crack()
        if self._after_the_peak:
            self._locate_the_peak(self._before_the_peak[0], self._after_the_peak)
            # A ply may fail between the last step and a peak that lies beyond it.
            if max(self._of_adherends(self.peak).values(), default=0) > 1:
                self._locate_the_limit(self._before_the_peak[0], self.peak)

    def _trial(self) -> State | None:
        """One step on from the last committed state; None if there is no equilibrium there."""
        history = self.history
        if len(history.points) > _MOST_STEPS + 1:
            raise GaveUp(self.peak.factor)
        percent = 100 * min(history.last.factor / self.peak.factor, 1)
        progress.info("following the path: step %d, at %.0f%% of the peak", len(history.points), percent)
        return self._step(history.last, history.before, self.settings.step)

    def _load_to_failure(self) -> bool:
        """Step until one of the ``_limits`` is reached, and say so; or until no higher peak can follow."""
        if max(self._of_adherends(self.peak).values(), default=0) >= 1:
            self._locate_the_limit(self.history.rest, self.peak)
            return True
        while trial := self._trial():
            self._commit_toward_the_peak(trial)
            limits = self._limits(trial)
            if trial is self.peak:
                self._rising.append((trial.factor, limits))
            if max(limits.values()) >= 1:
                if trial is self.peak:
                    self._locate_the_limit(self.history.before, trial)
                return True
            if self._has_left_the_short_cells():
                self.has_outrun_its_mesh = self._may_rise_yet()
                return False
            if self._is_past_every_peak():
                return False
        if self.history.last.factor >= _NEAR_THE_PEAK * self.peak.factor:
            self._stop_at_collapse()
        return False

    def _commit_toward_the_peak(self, trial: State) -> None:
        if trial.factor >= self.peak.factor:
            self._before_the_peak = self.history.last, self.history.dissipated
            self.peak = trial
            self._after_the_peak = None
        elif self.history.last is self.peak:
            self._after_the_peak = trial
        self.history.commit(trial)

    def _follow_the_crack(self) -> None:
        """The bond has failed, and the rest of its curve is wanted."""
        while not self._is_at_the_curve_s_end() and (trial := self._trial()):
            self.history.commit(trial)

    def _stop_at_collapse(self) -> None:
        """No step is found near the peak. That is an answer if ever shorter ones have closed in on a collapse."""
        load = self.history.last.factor
        before = self.history.before.factor
        if self.adherends.is_linear or not 0 <= load - before < self.settings.precision * before:
            raise GaveUp(load)
        self.mode = LIMIT_LOAD
        self.step_error = self.settings.precision
        self._after_the_peak = None

    def _of_adherends(self, state: State) -> dict[str, float]:
        return self.settings.of_adherends(self.adherends, state) if self.settings.of_adherends else {}

    def _limits(self, state: State) -> dict[str, float]:
        """The utilisation of each mode that is reached while the load still rises."""
        limits = self.adherends.utilisations(state.displacement) | self._of_adherends(state)
        limits[BUCKLING] = state.factor / self.settings.buckling
        if not self.settings.can_part:
            limits[COHESIVE_FAILURE] = self._layer.failure_index(state.separations)
        return limits

    def _utilisation(self, state: State) -> float:
        return max(self._limits(state).values())

    def _crossing(
        self, last: State, beyond: State, utilisation: Callable[[State], float]
    ) -> tuple[State, float]:
        """Where ``utilisation`` is 1, by false position on the size of the step; and its load's last change.

        SciPy's root finders could neither stop on the change of the load nor pass over a solve that fails.
        """
        ends = [[0.0, utilisation(last) - 1], [1.0, utilisation(beyond) - 1]]
        state = beyond
        for _ in range(8):
            (low, at_low), (high, at_high) = ends
            fraction = low - at_low * (high - low) / (at_high - at_low)
            found = self._step.between(last, beyond, fraction) or state
            change = abs(found.factor / state.factor - 1)
            state = found
            excess = utilisation(found) - 1
            ends[1 if excess > 0 else 0] = [fraction, excess]
            if change < self.settings.precision:
                break
        return state, change

    def _locate_the_limit(self, before: State, beyond: State) -> None:
        self.peak, self.step_error = self._crossing(before, beyond, self._utilisation)
        limits = self._limits(self.peak)
        self.mode = max(limits, key=limits.__getitem__)

    def _locate_the_peak(self, before: State, after: State) -> None:
        """The steps on each side of the highest state are halved.

        A concave curve lies below the extension of each chord, even if its peak is a corner. That bounds the peak load,
        which SciPy's minimisers would not.
        """
        around = [before, self.peak, after]
        places = [-1.0, 0.0, 1.0]
        for _ in range(_MOST_HALVINGS):
            self.peak = around[1]
            widths = np.diff(places)
            drops = 1 - np.array([around[0].factor, around[2].factor]) / self.peak.factor
            self.step_error = float((drops / widths * widths[::-1]).max())
            if self.step_error < self.settings.precision:
                return
            side = int(widths.argmax())
            if (found := self._step.between(around[side], around[side + 1], 0.5)) is None:
                return
            around.insert(side + 1, found)
            places.insert(side + 1, places[side] + widths[side] / 2)
            kept = slice(3) if around[1].factor >= around[2].factor else slice(1, 4)
            around = around[kept]
            places = places[kept]

    def _has_left_the_short_cells(self) -> bool:
        is_damaged = ~self._layer.is_cracked & (self.history.last.damage > 0)
        return bool((self._layer.cell_lengths[is_damaged] > self.settings.longest_cell).any())

    def _has_all_but_parted(self) -> bool:
        return self.history.ligament / self._layer.bonded_length < _LAST_LIGAMENT

    def _is_past_every_peak(self) -> bool:
        last = self.history.points[-1]
        if self._has_all_but_parted() and last.load < _NEAR_THE_PEAK * self.peak.factor:
            return True
        # The load may dip, and then rise to a higher peak.
        fall = self.settings.fall if last.dissipated >= (self.settings.to_the_peak or 0) else 0.0
        return last.load < max(fall, _UNLOADED) * self.peak.factor

    def _is_at_the_curve_s_end(self) -> bool:
        is_loaded = (
            _UNLOADED * self.peak.factor <= self.history.last.factor <= _PAST_THE_BOND * self.peak.factor
        )
        return not is_loaded or self._has_all_but_parted() or self._has_left_the_short_cells()

    def _is_steady(self) -> bool:
        """Whether a crack grows at a load that is level, or whose trend adds nothing over the rest of the bond."""
        layer = self._layer
        precision = self.settings.precision
        cracking = [each for each in self.history.points if layer.broken_length(each.damage)]
        if len(cracking) < _STEADY_STEPS:
            return False
        recent = cracking[-max(_STEADY_STEPS, len(cracking) // 2) :]
        loads = np.array([each.load for each in recent]) / self.peak.factor
        lengths = np.array([layer.broken_length(each.damage) for each in recent])
        if np.ptp(loads[-_STEADY_STEPS:]) < precision / 10:
            return True
        if not np.ptp(lengths):
            return False
        # A line through many steps sees past the sawtooth.
        slope = np.cov(lengths, loads)[0, 1] / lengths.var(ddof=1)
        return bool(slope * self.history.ligament < precision)

    def _may_rise_yet(self) -> bool:
        """Not if a crack grows at a steady load; nor, once a coarser path has been further, if it is past its peak."""
        if self._is_steady():
            return False
        if self.settings.to_the_peak is not None:
            return self.history.last is self.peak
        return self.history.last.factor > (1 - self.settings.precision) * self.peak.factor

    def greatest_on_the_way(self, mode: str) -> float:
        """A mode's utilisation before the peak. An end of the bond softens, and then relieves the plies beside it."""
        return max(
            (each.get(mode, 0.0) for load, each in self._rising if load <= self.peak.factor), default=0.0
        )

    def work_over_toughness(self) -> float:
        """At the tip of the damage, at the peak. It is above 1 only if the law has missed the toughness."""
        return work_over_toughness(self._layer, *self._before_the_peak, self.peak)

    def first_crack(self) -> float | None:
        """The multiple of the load under which a point first breaks; None if another mode comes before that."""
        layer = self._layer
        history = self.history
        if layer.broken_length(history.rest.damage):
            return 0.0
        if not layer.broken_length(self.peak.damage) or history.cracking_step is None:
            return self.peak.factor if self.mode == COHESIVE_FAILURE else None
        state, _ = self._crossing(*history.cracking_step, lambda each: layer.failure_index(each.separations))
        # A rising load jumps across a dip, so a crack that starts in one does so under the load before it.
        unbroken = [each.load for each in history.points if not layer.broken_length(each.damage)]
        return min(max(state.factor, *unbroken), self.peak.factor)

    @property
    def dissipated_at_the_peak(self) -> float:
        """At the first point that is as high as any, within the precision."""
        points = self.history.points
        least = (1 - self.settings.precision) * min(self.peak.factor, max(each.load for each in points))
        return next(each.dissipated for each in points if each.load >= least)

    @property
    def sawtooth(self) -> float:
        """The usual depth of the dips near the peak, over the peak. A crack makes one as it passes each point."""
        loads = np.array([each.load for each in self.history.points]) / self.peak.factor
        depths = np.maximum(loads[:-2], loads[2:]) - loads[1:-1]
        is_dip = (loads[1:-1] < np.minimum(loads[:-2], loads[2:])) & (loads[1:-1] > _NEAR_THE_PEAK)
        return float(np.median(depths[is_dip])) if np.count_nonzero(is_dip) > 1 else 0.0
