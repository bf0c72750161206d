"""What a sizing found: its answer, its trials, and what could belie the answer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any

from ...joints import Case
from ...joints.geometry.residual import GREATEST_RESIDUAL
from ...joints.inputs.tables.zone_headings import is_of_a_zone
from ...joints.materials.strengths import DELAMINATION, STRENGTHS_OF
from ...reports.report import Reportable
from ..sweeps.store import Record
from .answers import caveats_of
from .least_value import LEVEL
from .provenance import Provenance


def _moved_loads(before: Case, after: Case, key: str) -> Iterator[str]:
    """A general joint's reaction changes with its size, and a margin may be owed to that alone."""
    for end, loads in before.loading.ends.items() if before.load.ends else ():
        moment = after.loading.ends[end].moment
        if not math.isclose(moment, loads.moment, rel_tol=GREATEST_RESIDUAL, abs_tol=_least_moment(before)):
            yield (
                f"equilibrium takes the moment at {end} from {loads.moment:.4g} to {moment:.4g} "
                f"{before.unit_system.unit('line moment')} as {key} changes. The margin holds only if the "
                "structure's own moment there changes so; run the global model again at the new size"
            )


def _moved_length(before: Case, after: Case, key: str) -> Iterator[str]:
    """A longer averaging length lowers the mean stress, and a margin may be owed to that alone."""
    old = before.ply_checks
    new = after.ply_checks
    is_assumed = new.is_length_assumed and DELAMINATION in new.modes
    if is_assumed and not math.isclose(old.averaging_length, new.averaging_length):
        yield (
            f"the assumed averaging length follows the ply thickness, from {old.averaging_length:.4g} to "
            f"{new.averaging_length:.4g} {after.unit_system.length} as {key} changes; give "
            "allowables.averaging_length to hold it"
        )


def _least_moment(case: Case) -> float:
    """One that matters."""
    return 1e-3 * case.eccentricity * max(map(abs, case.load.applied.values()), default=0.0)


@dataclass(frozen=True)
class Trial:
    """The worst ``case`` at one ``value`` of the key. If there is no margin there, ``mode`` says why."""

    value: float
    margin_of_safety: float | None
    mode: str
    case: str = ""
    error_estimate: float | None = None
    criterion: str | None = field(default=None, kw_only=True)


@dataclass(frozen=True, eq=False)
class Sizing(Reportable):
    """``best`` is the trial at the least ``value`` of ``key`` that gives the ``margin``, in the case's units.

    If it is the ``greatest`` that was sought, that is the top of the first stretch of values which all give the margin.
    If none does, ``value`` is None and ``best`` has the greatest margin. No void is allowable if a smaller one, or none
    at all, falls short, and ``best`` is then that trial. ``trials`` are in order of their values.
    """

    case: Case
    model: str
    key: str
    margin: float
    best: Trial
    trials: Sequence[Trial]
    #: The records of ``strength_cases`` at ``best``.
    cases: Sequence[Record]
    _citations: Mapping[str, str]
    #: How the table of cases was read.
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    #: Whether the greatest value was sought, and not the least.
    greatest: bool = field(default=False, kw_only=True)
    _provenance: Provenance | None = field(default=None, kw_only=True)
    #: The worst case at the case's own sizes.
    _unsized: Case | None = field(default=None, kw_only=True)
    #: At each value of a zone's key where the bond cracks before it fails, the margin by that crack.
    _cracking: Mapping[float, float] = field(default_factory=dict, kw_only=True)

    @property
    def value(self) -> float | None:
        """The answer, if there is one."""
        return self.best.value if margin_in(self.best) >= self.margin else None

    @property
    def _sought(self) -> str:
        return "greatest" if self.greatest else "least"

    def _rounded(self, digits: int) -> str:
        """The value that is printed must keep the margin too."""
        context = Context(digits, ROUND_FLOOR if self.greatest else ROUND_CEILING)
        return f"{float(context.plus(Decimal(f'{self.best.value:.12g}'))):.{digits}g}"

    def _beside(self, is_above: bool) -> list[Trial]:
        """The trials on one side of ``best``, the nearest first."""
        place = self.trials.index(self.best)
        return list(self.trials[place + 1 :] if is_above else self.trials[:place][::-1])

    @property
    def limited_by(self) -> str | None:
        """What lies just beyond the answer: "margin" if that falls short there, so that the answer is the limit.

        It is "range" if the range ends there, and "no margin" if the joint there is not valid or cannot be solved.
        """
        if self.value is None:
            return None
        beyond = self._beside(self.greatest)
        if not beyond:
            return "range"
        return "no margin" if beyond[0].margin_of_safety is None else "margin"

    def _reversals(self) -> Iterator[str]:
        """A value that falls short on the safe side of the answer; and one above the greatest that will do again."""
        short = [
            each for each in self._beside(not self.greatest) if -math.inf < margin_in(each) < self.margin
        ]
        if short:
            # Next to a crossing the margin is only just short, which would say nothing.
            shown = min(short, key=margin_in) if self.greatest or is_of_a_zone(self.key) else short[0]
            way, other = ("less", "least") if self.greatest else ("more", "greatest")
            text = f"{way} is not always safer: at {shown.value:.4g} the margin is {margin_in(shown):+.3f}"
            hint = f"; for the {other} value that keeps the margin, give --{other}"
            yield text + (hint if self.limited_by == "range" else "")
        again = [each for each in self._beside(self.greatest) if margin_in(each) >= self.margin]
        if self.greatest and again:
            yield f"at {again[0].value:.4g} the margin is met again, but some values between the two do not meet it"

    def _early_cracks(self) -> Iterator[str]:
        """A value on the safe side may crack, though the answer does not: its void leaves a piece that breaks off."""
        safe = [each.value for each in self._beside(not self.greatest) if each.value in self._cracking]
        value = min(safe, key=self._cracking.__getitem__, default=None)
        if value is not None and self._cracking[value] < self.margin:
            yield (
                f"at {value:.4g} the bond cracks before it fails, and the margin by its first crack is "
                f"{self._cracking[value]:+.3f}; these margins are by the failure load"
            )

    @property
    def warnings(self) -> list[str]:
        """Where a value beyond the answer belies it, or has no margin; and the warnings of the worst case."""
        found = [] if self.value is None else [*self._reversals(), *self._early_cracks()]
        if unsolved := [each for each in self.trials if each.margin_of_safety is None]:
            listed = ", ".join(f"{each.value:.4g}" for each in unsolved[:8])
            found.append(f"there is no margin at {listed}: {unsolved[0].mode}")
        if self._unsized:
            found += _moved_loads(self._unsized, self.case, self.key)
            found += _moved_length(self._unsized, self.case, self.key)
        return [*found, *self._levelling_off(), *self._worst["warnings"]]

    def _levelling_off(self) -> Iterator[str]:
        """A ply's mode may be set by the end of the bond alone, or by the laminate outside it."""
        last = self.trials[-1]
        is_level = last is not self.best and abs(margin_in(last) - margin_in(self.best)) <= LEVEL
        if self.value is None and is_level and last.mode in STRENGTHS_OF:
            yield (
                f"the margin in {last.mode} is level from {self.best.value:.4g} on, so a wider range of {self.key} "
                "is unlikely to help; change the layup or the ends of the bond"
            )

    @property
    def caveats(self) -> list[str]:
        """What could change the answer: the search's own warnings, and the worst case's caveats."""
        of_the_search = [text for text in self.warnings if text not in self._worst["warnings"]]
        return of_the_search + caveats_of(self._worst)

    @property
    def _worst(self) -> Record:
        return next(each for each in self.cases if each["name"] == self.best.case)

    @property
    def failed(self) -> int:
        """How many of the ``trials`` have no margin, since a row failed there or the value makes no valid joint."""
        return sum(each.margin_of_safety is None for each in self.trials)

    def __repr__(self) -> str:
        answer = "no value will do" if self.value is None else self._rounded(5)
        if self.limited_by in ("range", "no margin"):
            answer += f", or perhaps {'more' if self.greatest else 'less'}"
        there = f"margin {margin_in(self.best):+.3f}, {self.best.mode}, by {self.best.criterion}"
        return f"<Sizing of {self.key} by {self.model}: {answer}; {there}>"

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers in the case's units, as ``bondline size --json`` prints them."""
        return {
            "model": self.model,
            "units": self.case.units,
            "key": self.key,
            "margin_asked": self.margin,
            "sought": self._sought,
            "value": self.value,
            "limited_by": self.limited_by,
            "best_value": self.best.value,
            "margin_of_safety": self.best.margin_of_safety,
            "mode": self.best.mode,
            "criterion": self.best.criterion,
            "worst": self.best.case,
            "error_estimate": self.best.error_estimate,
            "trials": list(map(asdict, self.trials)),
            "failed": self.failed,
            "cases": list(self.cases),
            "warnings": self.warnings,
            "caveats": self.caveats,
            "notes": list(self.notes),
            "run": self._provenance and self._provenance.to_dict(),
        }


def margin_in(trial: Trial) -> float:
    """Minus infinity if it has none."""
    return -math.inf if trial.margin_of_safety is None else trial.margin_of_safety
