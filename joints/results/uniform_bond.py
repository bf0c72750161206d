"""The uniform, sound bond with which one that has zones is compared."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from ..support.errors import BondlineError, reason_for
from .measures import Measure, Measures, is_resolved

# A closed form has no estimate, so a peak below this fraction of the largest is taken as its round-off.
_NOTHING = 1e-9


class _Solved(Protocol):
    @property
    def measures(self) -> Measures: ...


class _Peaks(NamedTuple):
    by_name: dict[str, Measure]
    #: Why there are none, if so.
    reason: str = ""


def ratios_of(measures: Mapping[str, Measure], uniform: Mapping[str, Measure]) -> dict[str, float | None]:
    """Of their sizes. A ratio is None if the ``uniform`` bond has no such measure to speak of."""
    least = _NOTHING * max((abs(each.value) for each in uniform.values()), default=0)
    usable = {
        name: abs(each.value)
        for name, each in uniform.items()
        if is_resolved(each) and abs(each.value) > least
    }
    return {
        name.replace(" ", "_"): abs(each.value) / usable[name] if name in usable else None
        for name, each in measures.items()
    }


class UniformBond:
    """``solve`` is called when its peaks are first needed, so a search among many zones never pays for it."""

    def __init__(self, solve: Callable[[], _Solved]) -> None:
        self._solve = solve

    def __getstate__(self) -> dict[str, Any]:
        """A user's model may not pickle, so its peaks go in its place."""
        return {"peaks": self.peaks}

    @cached_property
    def peaks(self) -> _Peaks:
        try:
            return _Peaks(dict(self._solve().measures))
        except BondlineError as error:
            return _Peaks({}, reason_for(error))

    def ratios(self, measures: Measures) -> dict[str, float | None]:
        """Of the sizes of these peaks to its own, by their names in the JSON."""
        return ratios_of(measures, self.peaks.by_name)

    def to_dict(self, measures: Measures) -> dict[str, Any]:
        """What it adds to a result's JSON."""
        peaks = {name.replace(" ", "_"): each.value for name, each in self.peaks.by_name.items()}
        reason = {"unsolved": self.peaks.reason} if self.peaks.reason else {}
        return {"ratio_to_uniform": self.ratios(measures), "uniform_bond": peaks | reason}
