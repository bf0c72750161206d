"""The one interface of every model, closed-form or finite-element."""

from __future__ import annotations

import contextlib
import inspect
import math
import pkgutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from typing import Any, TypeVar

from ..case import Case
from ..inputs.case_files.finding import CaseLike, as_case
from ..springs import free_peel_spring
from ..support.errors import ConvergenceError, NotCoveredError, require_type
from .caveats import Caveat
from .failure import Failure
from .finite_cracks import CrackLevel
from .modelling_errors import COUPLED_LOADS, OFF_AXIS_PLIES
from .options import Options
from .revisions import Correction
from .solution import Solution
from .uniform_bond import UniformBond

T = TypeVar("T")
# No theory lives in this package, so the wrapper is a plug-in. It is found by name, when a crack first needs it.
_CRACK_EXTENSION = "bondline.analytic.theories.krenk:with_krenk"
_ONE_ADHESIVE = (
    "it takes one adhesive along the whole bond, and adhesive.zones varies it; use fem or sandwich"
)
_TO_TAKE_ZONES = (
    ". If your theory reads case.bond_line, declare it: your_function.takes_zones = True, "
    "or Model(..., takes_zones=True)"
)
_Solve = Callable[[Case, Options], Solution]


@contextlib.contextmanager
def slips_noted(case: Case) -> Iterator[None]:
    """A solve that fails may do so because of a slip of units, so its error carries the case's warnings."""
    try:
        yield
    except ConvergenceError as error:
        raise type(error)(". Note: ".join([str(error), *case.warnings]), error.best) from None


def _accepts_all(case: Case) -> None:
    return None


@dataclass(frozen=True)
class Theory:
    """What every model has: a solve, and what it assumes."""

    name: str
    function: Callable[[Case, Options], Solution]
    assumptions: tuple[str, ...] = ()
    objection: Callable[[Case], str | None] = _accepts_all
    _: KW_ONLY
    #: The fields of ``Options`` that it reads; None if that is not known.
    reads: tuple[str, ...] | None = None
    #: Where the theory was published. Every page that uses the model lists it.
    citation: str = ""
    #: Each change to its results since its first release, oldest first.
    corrections: tuple[Correction, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Nonlinearity:
    """What a model makes of materials that have a law. By default it takes them as linear, and says so."""

    #: The types of nonlinear adhesive that it follows.
    laws: tuple[str, ...] = ()
    #: The joints on which it follows them, if not all that it covers.
    follows_where: Callable[[Case], bool] | None = None
    #: Whether it follows the adherends' laws too.
    yielding_adherends: bool = False
    #: Finds the load at which such a joint fails.
    failure: Callable[[Case, Options], Failure] | None = None
    #: The multiple of the load at which each mode would fail, were it the only one.
    factors_by_mode: Callable[[Case, Options], dict[str, float]] | None = None
    #: The model that stands for this one with a linear adhesive, if it needs a law itself.
    linear_form: Model | None = None


@dataclass(frozen=True, kw_only=True)
class Cracking:
    """What a model makes of cracks. By default Krenk's formula gives their release rates."""

    #: Whether the model's ``function`` gives a crack's release rates itself.
    takes_cracks: bool = False
    #: If not: the stiffness per area of its adhesive in peel, for that formula.
    peel_spring: Callable[[Case], float] = free_peel_spring
    #: The failure of a cohesive layer between its adherends, in a joint that buckles at this multiple of its load.
    cohesive: Callable[[Case, Options, float], Failure] | None = None
    #: The cracks that the coupled criterion tries, at ever finer levels; the shortest is so many times shorter than
    #: usual. Without this, each is solved on the mid-plane.
    finite_cracks: Callable[[Case, Options, float], Iterator[CrackLevel]] | None = None


@dataclass(frozen=True, kw_only=True)
class Reanalysis:
    """How a model reuses one solve for a like case. By default each is solved afresh."""

    #: Solves cases of one linear joint that differ only in their loads. With this, such solutions are superposed.
    #: All name their stresses alike: if only some have in-plane shear, each has a ``shear_across``, which may be zero.
    for_loads: Callable[[Sequence[Case], Options], list[Solution]] | None = None
    #: The same at each level of refinement in turn, with the solver's error alone as the estimate. A sum is then
    #: judged by its own change from the level before, so loads that cancel need no finer level than they would alone.
    levels_for_loads: Callable[[Sequence[Case], Options], Iterator[list[Solution]]] | None = None
    #: From the model's ``function``, makes one that remembers its last joint, for a search among multiples of a load.
    remembering: Callable[[_Solve], _Solve] | None = None
    #: Solves a slightly different case on a solution's own mesh, at its order and a lower one; None if it cannot.
    perturbed: Callable[[Solution, Case, Options], tuple[Solution, Solution] | None] | None = None


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """What a model takes of a case, besides its joint and its forces."""

    #: Without this it declines a temperature_change.
    takes_heat: bool = False
    #: Without this it ignores a fillet, and says so.
    takes_fillets: bool = False
    #: Whether it solves the joint at its width. If not, the joint is endlessly wide.
    takes_width: bool = False
    #: Whether it gives a ``shear_across``. Without this it declines in-plane shear that comes with other loads.
    takes_two_shears: bool = False
    #: Whether it reads the adhesive along x, from ``case.bond_line``. Without this it declines ``adhesive.zones``.
    takes_zones: bool = False


def _also_by_place(names: str) -> Callable[[type[T]], type[T]]:
    """These keyword-only fields were released as positional ones, in this order after the others."""

    def decorate(cls: Any) -> Any:
        by_name = cls.__init__
        own = inspect.signature(by_name).parameters
        first = [name for name, each in own.items() if each.kind is not each.KEYWORD_ONLY] + names.split()
        by_place = [own[name].replace(kind=inspect.Parameter.POSITIONAL_OR_KEYWORD) for name in first]
        signature = inspect.Signature([*by_place, *(own[name] for name in own if name not in first)])

        def initialise(*arguments: Any, **keywords: Any) -> None:
            by_name(**signature.bind(*arguments, **keywords).arguments)

        initialise.__signature__ = signature  # type: ignore[attr-defined]
        cls.__init__ = initialise
        return cls

    return decorate


@_also_by_place(
    "laws failure yielding_adherends linear_form reads takes_heat follows_where factors_by_mode takes_fillets "
    "takes_cracks peel_spring corrections takes_width for_loads citation perturbed cohesive"
)
@dataclass(frozen=True)
class Model(Coverage, Nonlinearity, Cracking, Reanalysis, Theory):
    """A theory. ``objection`` says in a line why a case is outside it, or returns None.

    Its other fields come in groups, one for each capability, and by default it has none of those.
    """

    @property
    def revision(self) -> int:
        """It starts at 1, and rises whenever the model's results change."""
        return 1 + len(self.corrections)

    def _extended_to(self, case: Case) -> Model:
        """Itself; or, for a crack that it does not take, itself within Krenk's theory."""
        if case.crack is None or self.takes_cracks:
            return self
        wrapped: Model = pkgutil.resolve_name(_CRACK_EXTENSION)(self)
        return wrapped

    def _for_one_search(self) -> Model:
        """Itself, or a copy that remembers its solves."""
        return replace(self, function=self.remembering(self.function)) if self.remembering else self

    def follows_law(self, case: Case) -> bool:
        """Whether it follows the law of this case's adhesive, and of its zones. If not, it takes them as linear."""
        types = {each.law.type for each in case.bond_line.adhesives if each.law}
        if self.follows_where and not self.follows_where(case):
            return False
        return bool(types) and types <= set(self._extended_to(case).laws)

    def declines(self, case: Case) -> str | None:
        """Why it does not cover the case, or None."""
        if not case.bond_line.is_uniform and not self.takes_zones:
            # Every built-in model says what it reads.
            return _ONE_ADHESIVE + (_TO_TAKE_ZONES if self.reads is None else "")
        if case.has_two_shears and not self.takes_two_shears:
            return "it has one shear stress, and in_plane_shear with other loads gives two; use fem"
        if reason := self._extended_to(case).objection(case):
            return reason
        if case.load.temperature_change and not self.takes_heat:
            return "it does not cover a thermal load, and load.temperature_change is given"
        return None

    def omissions(self, case: Case) -> tuple[str, ...]:
        """A line for each thing in the case that this model leaves out."""
        found: list[str] = []
        if case.adhesive.fillet and not self.takes_fillets:
            text = "this model ignores the fillet: it is that of a square end"
            found.append(Caveat(text, too_low=math.inf))
        if case.bond_line.has_law and not self.follows_law(case):
            found.append("this model is linear: it used the adhesive's initial modulus, and left out its law")
        for name, part in case.adherends.items():
            if part.law and not self.yielding_adherends:
                found.append(f"this model keeps {name} elastic, and left out {name}.law")
        if case.has_off_axis_plies and not case.has_in_plane_shear_alone and not self.takes_width:
            found.append(OFF_AXIS_PLIES)
            if case.has_two_shears:
                found.append(COUPLED_LOADS)
        return tuple(found)

    def require_covered(self, case: Case) -> None:
        """Raise ``NotCoveredError``, with the reason, if it declines the ``case``."""
        require_type("case", case, Case)
        if reason := self.declines(case):
            raise NotCoveredError(f"{self.name} does not cover this case: {reason}")

    def __call__(self, case: CaseLike, options: Options | None = None) -> Solution:
        case = as_case(case)
        self.require_covered(case)
        with slips_noted(case):
            solution = self._extended_to(case).function(case, options or Options())
        warnings = case.warnings + solution.warnings + self.omissions(case)
        uniform = UniformBond(partial(self, case.uniformly_bonded, options)) if case.adhesive.zones else None
        return replace(
            solution, model=self.name, case=case, warnings=warnings, citation=self.citation, _uniform=uniform
        )


def unread_by(models: Sequence[Model], options: Options) -> tuple[str, ...]:
    """A line for each option that was given, though none of these models reads it."""
    if any(model.reads is None for model in models):
        return ()
    read = [name for model in models for name in model.reads or ()]
    return options.without_effect(read, models[0].name if len(models) == 1 else "any of these models")
