"""Following a joint as its strain grows, with the load as an unknown.

A state's ``control`` is its largest strain, as a fraction of the limit. The same controls are visited whatever load was
asked for, and the load may level off or fall on the way. Stress depends on the strain alone, so points may be solved in
any order. ``cohesive.path.CohesivePath`` is for damage, which has a history.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from ..case import Case
from ..support.progress import progress
from .failure import LIMIT_LOAD, UNFOLLOWED, factor_reaching, failed_by_temperature, gave_up
from .solution import Solution
from .utilisation import modes_with_limits, utilisations_of

State = TypeVar("State")

_FIRST_CONTROL = 0.01
# A weak adhesive strains far more than the linear solve foretells; past this, a path starts again from less load.
_LATEST_START = 0.5
_CONTROLS = (0.025, 0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.7, 1.0)
_MOST_HALVINGS = 6
# A smaller fall of the load may be the solver's own error.
_FALL = 2e-3
# A load that rises by less than this while the strain doubles has levelled off.
_LEVELLED_OFF = 0.005


@dataclass(frozen=True, eq=False)
class Point(Generic[State]):
    """An equilibrium under ``factor`` times the case's load."""

    control: float
    factor: float
    state: State


class GaveUp(Exception):
    """The solver found no equilibrium beyond this multiple of the load; the joint itself may carry more."""

    def __init__(self, factor: float) -> None:
        self.factor = factor


class FailedByTemperature(Exception):
    """The limit is passed with no load at all. Its argument names the limit, unless that is the path's own."""


@contextlib.contextmanager
def stops_explained(case: Case, limit: str = "its strain limit") -> Iterator[None]:
    """Words those two for the user. A solver knows only multiples of the case's load."""
    try:
        yield
    except GaveUp as stop:
        raise gave_up(case.load, stop.factor) from None
    except FailedByTemperature as stop:
        raise failed_by_temperature(case.load, str(stop) or limit) from None


def first_point(
    under: Callable[[float], Point[State] | None], factor_per_control: float, has_thermal_load: bool
) -> Point[State]:
    """Where a path starts: lightly loaded, yet past any load that only relieves the thermal strain.

    ``under`` solves at a multiple of the load, and ``factor_per_control`` is what a linear solve foretells.
    """
    rest = 0.0
    if has_thermal_load:
        if (unloaded := under(1e-9 * factor_per_control)) is None:
            raise GaveUp(0.0)
        if (rest := unloaded.control) >= 1:
            raise FailedByTemperature
    factor = max(_FIRST_CONTROL, 3 * rest) * factor_per_control
    low = 0.0
    high = math.inf
    for _ in range(10):
        point = under(factor)
        if point is None or point.control >= rest + _LATEST_START * (1 - rest):
            high = factor
        elif point.control <= rest:
            low = factor
        else:
            return point
        if not low:
            factor = high / 4
        elif high == math.inf:
            factor = 2 * low
        else:
            factor = math.sqrt(low * high)
    raise GaveUp(0.0)


#: From a value of the control, the nearest known point and the next nearest, to the point there; None if it is not
#: found.
Corrector = Callable[[float, Point[State], Point[State] | None], Point[State] | None]


class StrainPath(Generic[State]):
    """Under a thermal load it may start under much load; ``under`` solves at a multiple of the load below that."""

    def __init__(
        self,
        step: Corrector[State],
        first: Point[State],
        under: Callable[[float], Point[State] | None] | None = None,
    ) -> None:
        self._step = step
        self.points = [first]
        self._under = under

    def at(self, control: float, halvings: int = 0) -> Point[State]:
        near, *others = sorted(self.points, key=lambda point: abs(math.log(point.control / control)))
        if math.isclose(near.control, control, rel_tol=1e-12):
            return near
        if found := self._step(control, near, others[0] if others else None):
            self.points.append(found)
            return found
        if halvings == _MOST_HALVINGS:
            raise GaveUp(max(point.factor for point in self.points))
        self.at(math.sqrt(control * near.control), halvings + 1)
        return self.at(control, halvings + 1)

    def rising(self) -> Iterator[Point[State]]:
        """The points up to a control of 1, or up to the greatest load if that comes first."""
        passed = [self.points[0]]
        yield passed[0]
        for control in (each for each in _CONTROLS if each > min(1.3 * passed[0].control, 0.99)):
            progress.info("following the load: %.0f%% of the strain limit", 100 * control)
            point = self.at(control)
            if point.factor < (1 - _FALL) * max(each.factor for each in passed):
                yield self._peak([*passed, point])
                return
            passed.append(point)
            yield point

    def _peak(self, passed: list[Point[State]]) -> Point[State]:
        from scipy.optimize import minimize_scalar

        best = max(range(len(passed)), key=lambda i: passed[i].factor)
        bounds = passed[max(best - 1, 0)].control, passed[best + 1].control
        minimize_scalar(
            lambda control: -self.at(control).factor, bounds=bounds, options={"xatol": bounds[0] / 50}
        )
        return max(self.points, key=lambda point: point.factor)

    def end(self, excess: Callable[[Point[State]], float]) -> tuple[float, float]:
        """The control at which the path or ``excess`` first reaches its limit, roughly; and that of the path's own."""
        for point in self.rising():
            if excess(point) >= 1:
                return point.control, 1.0
        return point.control, point.control

    def reaching(
        self, excess: Callable[[Point[State]], float], guess: float, last: float, precision: float
    ) -> Point[State]:
        """The point at which ``excess`` is 1, or that at the control ``last`` if it is still less there."""

        def fraction(control: float) -> float:
            return max(excess(self.at(min(control, last))), control / last)

        return self.at(min(factor_reaching(fraction, guess, precision, slope=0.5), last))

    def mode(self, point: Point[State], measure: str) -> str:
        """Why the path ends at ``point``, whose leading ``measure`` is given.

        That is ``UNFOLLOWED`` for the strain of an adhesive that never breaks.
        """
        if point.control < 1:
            return LIMIT_LOAD
        if measure != UNFOLLOWED:
            return measure
        is_level = self.at(1.0).factor < (1 + _LEVELLED_OFF) * self.at(0.5).factor
        return LIMIT_LOAD if is_level else UNFOLLOWED

    def slips(
        self, last: Point[State], slip: Callable[[State], float], has_thermal_load: bool
    ) -> tuple[tuple[float, float], ...]:
        """Each slip with its fraction of the load at ``last``, from rest up to there.

        A thermal load leaves a slip at rest.
        """
        before = sorted(
            (each for each in self.points if each.control < 0.97 * last.control), key=lambda p: p.control
        )
        if has_thermal_load and self._under:
            lightest = min(each.factor for each in (*before, last))
            before[:0] = filter(
                None, (self._under(fraction * lightest) for fraction in (1e-9, 0.25, 0.5, 0.75))
            )
        found = tuple((slip(each.state), each.factor / last.factor) for each in (*before, last))
        return found if has_thermal_load else ((0.0, 0.0), *found)


def allowables_excess(
    solution_at: Callable[[State], Solution], case: Case
) -> Callable[[Point[State]], float]:
    """From a point to its largest demand over the limit of a mode; zero if the case gives no limit."""
    has_limits = bool(modes_with_limits(case))

    def excess(point: Point[State]) -> float:
        return max(utilisations_of(solution_at(point.state)).values(), default=0) if has_limits else 0.0

    return excess
