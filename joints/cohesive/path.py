"""A path on one mesh: through its greatest load, and on until that load is sure to be the greatest."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..results.failure import BUCKLING, COHESIVE_FAILURE, LIMIT_LOAD
from ..results.fracture_path import PathPoint
from ..results.load_path import GaveUp
from ..support.progress import progress
from .adherends import Adherends
from .equilibrium import State
from .mode_mix import work_over_toughness
from .stepping import Stepper

_MOST_STEPS = 2000
_MOST_HALVINGS = 40
_STEADY_STEPS = 5
_NEAR_THE_PEAK = 0.98
# A joint that keeps less than this fraction of its bond has parted, unless its load holds up.
_LAST_LIGAMENT = 0.2
# Beyond a crack's first growth, a load that rises by this factor is the adherend's, and no longer the bond's.
_PAST_THE_BOND = 1.1


@dataclass(frozen=True)
class Course:
    """How to follow a path. ``step`` is a fraction of a whole one, and ``precision`` is that of the greatest load.

    It ends once the load has fallen to the fraction ``fall`` of that, or where damage reaches a cell that is longer
    than ``longest_cell``. Unless the joint ``can_part``, an adherend carries the load on, and the bond fails when a
    crack first grows. The joint buckles at the multiple ``buckling`` of its load.
    """

    step: float
    precision: float
    fall: float
    longest_cell: float
    can_part: bool
    buckling: float = math.inf
    #: If a coarser mesh has been along the path already: the energy that it had dissipated at its peak.
    to_the_peak: float | None = None


class Path:
    """``peak`` is the state of failure. ``unsure`` bounds what the size of the steps leaves in its load."""

    def __init__(self, adherends: Adherends, course: Course) -> None:
        self.adherends = adherends
        self._layer = adherends.layer
        self._course = course
        self._step = Stepper(adherends, course.precision / 10)
        self.rest, first = self._step.start(course.can_part)
        self.points: list[PathPoint] = []
        self._dissipated = self._layer.dissipated(
            self.rest.separations, self._layer.is_cracked, self.rest.damage
        )
        self._dissipated_at_rest = self._dissipated
        self._cracking_step: tuple[State, State] | None = None
        self._record(self.rest, self.rest)
        self._record(first, self.rest)
        self.peak = self.last = first
        self._before_the_peak = first, self._dissipated
        self.mode = COHESIVE_FAILURE
        self.unsure = 0.0
        #: Whether damage left the short cells while the load still rose.
        self.has_outrun_its_mesh = False
        self._follow(self.rest)

    def _record(self, state: State, before: State) -> None:
        layer = self._layer
        self._dissipated = self._dissipated + layer.dissipated(
            state.separations + before.separations, before.damage, state.damage
        )
        dissipated = float(layer.weights @ (self._dissipated - self._dissipated_at_rest).sum(axis=1))
        if layer.broken_length(state.damage) and not layer.broken_length(before.damage):
            self._cracking_step = before, state
        shear, peel = (layer.secants(state.separations, state.damage) * state.separations).T
        moved = float(self.adherends.load @ (state.displacement - self.rest.displacement))
        self.points.append(PathPoint(state.factor, moved, dissipated, state.damage, shear, peel))

    def _limits(self, state: State) -> dict[str, float]:
        """The utilisation of each mode that is reached while the load still rises."""
        limits = self.adherends.utilisations(state.displacement) | {
            BUCKLING: state.factor / self._course.buckling
        }
        if not self._course.can_part:
            limits[COHESIVE_FAILURE] = self._layer.nearness_to_parting(state.separations)
        return limits

    def _crossing(
        self, last: State, beyond: State, utilisation: Callable[[State], float]
    ) -> tuple[State, float]:
        """Where ``utilisation`` is 1, by false position on the size of the step; and its load's last change."""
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
            if change < self._course.precision:
                break
        return state, change

    def _at_the_limit(self, last: State, beyond: State) -> None:
        self.peak, self.unsure = self._crossing(last, beyond, lambda state: max(self._limits(state).values()))
        limits = self._limits(self.peak)
        self.mode = max(limits, key=limits.__getitem__)

    def _at_the_summit(self, around: list[State]) -> None:
        """``around`` has the highest state between its neighbours. The steps on each side of it are halved.

        A concave curve lies below the extension of each chord, even if its summit is a corner. That bounds the peak.
        """
        places = [-1.0, 0.0, 1.0]
        for _ in range(_MOST_HALVINGS):
            self.peak = around[1]
            widths = np.diff(places)
            drops = 1 - np.array([around[0].factor, around[2].factor]) / self.peak.factor
            self.unsure = float((drops / widths * widths[::-1]).max())
            if self.unsure < self._course.precision:
                return
            side = int(widths.argmax())
            if (found := self._step.between(around[side], around[side + 1], 0.5)) is None:
                return
            around.insert(side + 1, found)
            places.insert(side + 1, places[side] + widths[side] / 2)
            kept = slice(3) if around[1].factor >= around[2].factor else slice(1, 4)
            around = around[kept]
            places = places[kept]

    def _is_steady(self) -> bool:
        """Whether a crack grows at a load that is level, or whose trend adds nothing over the rest of the bond."""
        layer = self._layer
        precision = self._course.precision
        cracking = [each for each in self.points if layer.broken_length(each.damage)]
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
        return bool(slope * layer.weights[self.last.damage < 1].sum() < precision)

    def _may_rise_yet(self, state: State) -> bool:
        """Not if a crack grows at a steady load; nor, once a coarser path has been further, if it is past its peak."""
        course = self._course
        if self._is_steady():
            return False
        if course.to_the_peak is not None:
            return state is self.peak
        return state.factor > (1 - course.precision) * self.peak.factor

    def _is_far_enough(self, state: State, has_failed: bool) -> bool:
        layer = self._layer
        is_bonded = ~layer.is_cracked
        if (layer.cell_lengths[is_bonded & (state.damage > 0)] > self._course.longest_cell).any():
            self.has_outrun_its_mesh = not has_failed and self._may_rise_yet(state)
            return True
        if has_failed and (self._course.fall or state.factor > _PAST_THE_BOND * self.peak.factor):
            return True
        # The load may dip, and then rise to a higher peak.
        fall = self._course.fall if self.points[-1].dissipated >= (self._course.to_the_peak or 0) else 0.0
        ligament = layer.weights[state.damage < 1].sum() / layer.weights[is_bonded].sum()
        is_falling = state.factor < _NEAR_THE_PEAK * self.peak.factor
        if ligament < _LAST_LIGAMENT and (has_failed or is_falling):
            return True
        return state.factor < max(fall, 0.05) * self.peak.factor

    def _follow(self, before: State) -> None:
        last = self.last
        around = [before, last]
        has_failed = False
        for _ in range(_MOST_STEPS):
            try:
                state = self._step(last, before, self._course.step)
            except GaveUp:
                if has_failed or last.factor < 0.98 * self.peak.factor:
                    break
                if (
                    self.adherends.is_linear
                    or not 0 <= last.factor / before.factor - 1 < self._course.precision
                ):
                    raise
                # Ever shorter steps have closed in on a load that the adherends cannot pass.
                self.mode = LIMIT_LOAD
                self.unsure = self._course.precision
                return
            if not has_failed and state.factor >= self.peak.factor:
                self._before_the_peak = last, self._dissipated
            self._record(state, last)
            self.last = state
            progress.info(
                "following the path: step %d, at %.0f%% of the peak",
                len(self.points),
                100 * state.factor / max(self.peak.factor, state.factor),
            )
            if around[-1] is self.peak:
                around.append(state)
            if not has_failed and max(self._limits(state).values()) >= 1:
                has_failed = True
                if state.factor >= self.peak.factor:
                    self._at_the_limit(last, state)
                    around = []
                if self.mode != COHESIVE_FAILURE:
                    return
            elif not has_failed and state.factor > self.peak.factor:
                self.peak = state
                around = [last, state]
            around = around or [before]
            if self._is_far_enough(state, has_failed):
                break
            before = last
            last = state
        else:
            raise GaveUp(self.peak.factor)
        if len(around) == 3:
            self._at_the_summit(around)

    def work_over_toughness(self) -> float:
        """At the tip of the damage, at the peak. It is above 1 only if the law has missed the toughness."""
        return work_over_toughness(self._layer, *self._before_the_peak, self.peak)

    def first_crack(self) -> float | None:
        """The multiple of the load under which a point first breaks; None if another mode comes before that."""
        layer = self._layer
        if layer.broken_length(self.rest.damage):
            return 0.0
        if not layer.broken_length(self.peak.damage) or self._cracking_step is None:
            return self.peak.factor if self.mode == COHESIVE_FAILURE else None
        state, _ = self._crossing(
            *self._cracking_step, lambda each: layer.nearness_to_parting(each.separations)
        )
        # A rising load jumps across a dip, so a crack that starts in one does so under the load before it.
        unbroken = [each.load for each in self.points if not layer.broken_length(each.damage)]
        return min(max(state.factor, *unbroken), self.peak.factor)

    @property
    def dissipated_at_the_peak(self) -> float:
        """At the first point that is as high as any, within the precision."""
        least = (1 - self._course.precision) * min(self.peak.factor, max(each.load for each in self.points))
        return next(each.dissipated for each in self.points if each.load >= least)

    @property
    def sawtooth(self) -> float:
        """The usual depth of the dips near the peak, over the peak. A crack makes one as it passes each point."""
        loads = np.array([each.load for each in self.points]) / self.peak.factor
        depths = np.maximum(loads[:-2], loads[2:]) - loads[1:-1]
        is_dip = (loads[1:-1] < np.minimum(loads[:-2], loads[2:])) & (loads[1:-1] > _NEAR_THE_PEAK)
        return float(np.median(depths[is_dip])) if np.count_nonzero(is_dip) > 1 else 0.0

    def stored_energy(self, state: State) -> float:
        """Beyond that of the thermal load alone."""
        loaded, at_rest = (
            self.adherends.strain_energy(each.displacement)
            + self._layer.stored_energy(each.separations, each.damage)
            for each in (state, self.rest)
        )
        return loaded - at_rest
