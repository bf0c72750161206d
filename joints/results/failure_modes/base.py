"""What a failure mode is: it gives its demand, its limit and its place, or says why it is unchecked."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, fields
from typing import ClassVar, NamedTuple

from ...case import Case
from ...loading.allowables import Allowables
from ...support.errors import NotCoveredError, refuse_misspelt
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
    #: Its error, as a fraction of itself, is at most so many times the solution's ``error_estimate``.
    error_ratio: float = 1.0

    def __post_init__(self) -> None:
        if not self.value >= 0:
            raise ValueError(f"the demand of {self.quantity} is {self.value:g}; give its size, or zero")

    @property
    def utilisation(self) -> float:
        return self.value / self.limit


class Unchecked(NamedTuple):
    """The ``reason`` names the key or the model that would check it."""

    reason: str
    place: Place = NOWHERE


Checks = Iterator[Demand | Unchecked]
#: By name, in the order of their modules' names.
FAILURE_MODES: dict[str, FailureMode] = {}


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
    #: Whether it grows exactly so in a linear joint with no thermal load. A table then has no need to search for it.
    is_proportional: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        """Every joint is checked for each class that is not abstract."""
        has_name = "name" in vars(cls)
        is_abstract = inspect.isabstract(cls)
        if is_abstract and not has_name:
            return
        refuse_misspelt(cls, [*FailureMode.__annotations__, "has_limit"])
        if is_abstract or not has_name:
            raise TypeError(f"{cls.__name__}: give a failure mode both a name and its checks")
        if cls.name in FAILURE_MODES:
            raise ValueError(
                f"there is a failure mode named '{cls.name}' already; give {cls.__name__} another name"
            )
        # A mode that never has a limit would never be searched for, and the failure load would be too high.
        allowables = [each.name for each in fields(Allowables)]
        needs_keys = cls.has_limit is FailureMode.has_limit and cls.checks is not PathMode.checks
        if not set(cls.keys) <= set(allowables) or (needs_keys and not cls.keys):
            raise TypeError(
                f"{cls.__name__}.keys = {cls.keys!r}: give a tuple of any of {', '.join(allowables)}"
            )
        FAILURE_MODES[cls.name] = cls()

    def has_limit(self, case: Case) -> bool:
        """Without one it is not searched for. Override this if the limit is not among the allowables."""
        return any(getattr(case.allowables, key, None) for key in self.keys)

    @abstractmethod
    def checks(self, solution: Solution) -> Checks:
        """One for each place that may be critical, and none if this joint cannot fail so."""

    def checks_of(self, solution: Solution) -> Checks:
        """Its ``checks``. A stress that the model does not give leaves it unchecked, and stops nothing else."""
        try:
            returned = yield from self.checks(solution)  # type: ignore[func-returns-value]
        except NotCoveredError as error:
            yield Unchecked(str(error))
            return
        if returned is not None:
            raise TypeError(
                f"{type(self).__name__}.checks: yield each check, for one that is returned is lost"
            )

    def at_failure(self, failure: Failure, model: Model) -> Checks:
        """For the table of modes."""
        return self.checks_of(failure.solution)

    def caveats(self, solution: Solution) -> Iterator[str]:
        """Warnings of what its checks do not see."""
        return iter(())

    def when_it_governs(self) -> Iterator[str]:
        """Warnings of what a failure load by this mode does not mean."""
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
