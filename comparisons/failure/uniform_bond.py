"""The failure load of the uniform, sound bond, with which that of a bond with zones is compared."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from ...joints import BondlineError
from ...joints.support.errors import reason_for


@dataclass(frozen=True)
class UniformLoad:
    """The lowest ``failure_load`` by some criteria, with its ``mode``; or why it is ``unsolved``."""

    failure_load: float | None = None
    mode: str | None = None
    criterion: str | None = None
    error_estimate: float | None = None
    unsolved: str | None = None

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


class UniformStrength:
    """By the same ``criteria`` that gave the zoned bond a load. Each is solved when it is first needed."""

    def __init__(self, solve: Callable[[str], UniformLoad], criteria: Sequence[str]) -> None:
        self._solve = solve
        self._criteria = criteria

    def __getstate__(self) -> dict[str, Any]:
        """A user's model may not pickle, so its answer goes in its place."""
        return {"lowest": self.lowest}

    def by(self, criterion: str) -> UniformLoad:
        try:
            return self._solve(criterion)
        except BondlineError as error:
            return UniformLoad(criterion=criterion, unsolved=reason_for(error))

    @cached_property
    def lowest(self) -> UniformLoad:
        """One that is unsolved might have been the lowest, so it leaves no load to compare with."""
        return min(map(self.by, self._criteria), key=lambda each: abs(each.failure_load or 0.0))


def missing_criterion_warning(own: float, alike: UniformLoad, missing: UniformLoad, unit: str) -> str | None:
    """What a criterion that cannot judge zones does to the uniform bond's load; None if that is not known."""
    if not alike.failure_load or not missing.failure_load:
        return None
    ratio = missing.failure_load / alike.failure_load
    text = (
        f"the {missing.criterion} criterion does not cover adhesive.zones, and may be more severe. On the uniform, "
        f"sound bond it gives {missing.failure_load:.4g} {unit}, {abs(1 - ratio):.0%} "
        f"{'below' if ratio < 1 else 'above'} the {alike.failure_load:.4g} by {alike.criterion}"
    )
    return (
        f"{text}; in that proportion this joint would fail at {ratio * own:.4g} {unit}" if ratio < 1 else text
    )
