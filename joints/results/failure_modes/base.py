"""What a failure mode is: it gives its demand, its limit and its place, or says why it is unchecked."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar, NamedTuple, TypeVar

from ...case import Case
from ..failure import Failure
from ..model import Model
from ..solution import Solution


class Place(NamedTuple):
    """``part`` is "upper", "adhesive" or "lower", and ``ply`` counts from 0 at the bond. What is not known is None."""

    part: str | None = None
    ply: int | None = None
    x: float | None = None


NOWHERE = Place()


@dataclass(frozen=True)
class Demand:
    """The ``value`` of some ``quantity``, which is not negative, and the ``limit`` at which the joint fails."""

    quantity: str
    value: float
    limit: float
    place: Place = NOWHERE
    _: KW_ONLY
    #: Of quantity, as ``UnitSystem.unit`` takes it.
    kind: str = "stress"
    #: For the table of modes, in place of the quantity with its two numbers.
    text: str = ""

    @property
    def utilisation(self) -> float:
        return self.value / self.limit


class Unchecked(NamedTuple):
    """The ``reason`` names the key or the model that would check it."""

    reason: str
    place: Place = NOWHERE


Checks = Iterator[Demand | Unchecked]


class FailureMode(ABC):
    """One that any solution can be checked for. The load is raised until its greatest demand reaches its limit."""

    #: Its ``mode`` in the JSON.
    name: ClassVar[str]
    #: The fields of ``Allowables`` that give it a limit.
    keys: ClassVar[tuple[str, ...]] = ()
    #: If so, a criterion of energy leaves out its ``keys``: ``adhesive.fracture`` stands for them.
    is_of_the_bond: ClassVar[bool] = False
    #: Its demand grows about as this power of the load. It only shortens the search.
    power: ClassVar[float] = 1.0

    def has_limit(self, case: Case) -> bool:
        """Without one it is not searched for. Override this if the limit is not among the allowables."""
        return any(getattr(case.allowables, key, None) for key in self.keys)

    @abstractmethod
    def checks(self, solution: Solution) -> Checks:
        """One for each place that may be critical, and none if this joint cannot fail so."""

    def at_failure(self, failure: Failure, model: Model) -> Checks:
        """For the table of modes."""
        return self.checks(failure.solution)

    def caveats(self, solution: Solution) -> Iterator[str]:
        """Warnings of what its checks do not see."""
        return iter(())

    def overload(self, demand: Demand, unit: str) -> str:
        """The warning for a ``demand`` that is past its limit."""
        value = f"{demand.value:.4g} {unit}".strip()
        limit = f"{demand.limit:g} {unit}".strip()
        return f"{demand.quantity}, {value}, is {demand.utilisation:.3g} times its allowable of {limit}"

    def label(self, solution: Solution) -> str:
        """Its name, or a more exact one for this joint."""
        return self.name


class PathMode(FailureMode):
    """One that ends the path of equilibria. The model meets it as it follows the load, so it is not searched for."""

    def checks(self, solution: Solution) -> Checks:
        return iter(())

    @abstractmethod
    def at_failure(self, failure: Failure, model: Model) -> Checks: ...


#: By name, in the order of their modules' names.
FAILURE_MODES: dict[str, FailureMode] = {}
_Kind = TypeVar("_Kind", bound=type[FailureMode])


def failure_mode(kind: _Kind) -> _Kind:
    """Decorates a class, to have every joint checked for it."""
    if kind.name in FAILURE_MODES:
        raise ValueError(
            f"there is a failure mode named '{kind.name}' already; give {kind.__name__} another name"
        )
    FAILURE_MODES[kind.name] = kind()
    return kind
