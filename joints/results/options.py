"""How to solve. Every call takes these as one ``Options``, or as keywords."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection
from dataclasses import dataclass, fields, replace
from typing import TypedDict, TypeVar

from ..case import Case
from ..support.errors import InputError, finite, one_of, suggestion
from .caveats import Caveat

ELEMENTS = ("hp", "qm6", "tri6")
MAX_UNKNOWNS = 300_000
_SETTLE_FOR = 1e-2
#: The default for a failure load by energy. No toughness is known so well.
FRACTURE_TOL = 5e-3


class _NotGiven(float):
    """A default that can be told from the same number when a caller gives it."""


DEFAULT_TOL: float = _NotGiven(1e-3)


@dataclass(frozen=True)
class Options:
    """How to solve. Each model reads the options that concern it.

    tol: the continuum's allowed error, as a fraction of the peak stress. If it is not given, a nonlinear solve aims
        at 1e-3 and may settle for up to 1e-2; a failure load by energy aims at 5e-3.
    element: the continuum's element.
    textbook: classic theories use E, as most books print them, in place of E/(1 - nu^2).
    warping: the continuum frees the displacement across the width, which off-axis plies drive.
    max_unknowns: the continuum gives up rather than solve a larger system.
    """

    tol: float = DEFAULT_TOL
    element: str = "hp"
    textbook: bool = False
    warping: bool = False
    max_unknowns: int = MAX_UNKNOWNS

    def __post_init__(self) -> None:
        if not 0 < finite("tol", self.tol) < 1:
            raise InputError("tol", self.tol, "give a fraction of the peak between 0 and 1, such as 1e-3")
        if finite("max_unknowns", self.max_unknowns) < 1:
            raise InputError("max_unknowns", self.max_unknowns, "give a positive whole number")
        object.__setattr__(self, "element", one_of("element", self.element, ELEMENTS))

    @property
    def may_settle(self) -> bool:
        """Whether ``tol`` was left at its default."""
        return isinstance(self.tol, _NotGiven)

    @property
    def worst_allowed(self) -> float:
        """The largest error estimate that a nonlinear solve may answer with."""
        return _SETTLE_FOR if self.may_settle else self.tol

    def without_effect(self, read: Collection[str], reader: str) -> tuple[str, ...]:
        """A line for each option that was changed from its default, but is not among those ``read``.

        ``reader`` is the model's name, for the message.
        """
        changed = [each.name for each in fields(self) if getattr(self, each.name) != each.default]
        if not self.may_settle and "tol" not in changed:
            changed.insert(0, "tol")
        return tuple(
            f"--{name.replace('_', '-')} has no effect on {reader}" for name in changed if name not in read
        )


def aiming_at(tol: float, options: Options) -> Options:
    """The ``options`` with another default ``tol``, for a search that costs many solves."""
    return replace(options, tol=_NotGiven(tol)) if options.may_settle else options


def settled(estimate: float | None, options: Options, of: str) -> tuple[str, ...]:
    if estimate is None or estimate <= options.tol:
        return ()
    text = (
        f"settled for an error estimate of {estimate:.1e} of {of}, short of the {options.tol:g} aimed at; "
        "give a tol to insist on one"
    )
    return (Caveat(text, too_high=estimate, too_low=estimate),)


class OptionKeywords(TypedDict, total=False):
    tol: float
    element: str
    textbook: bool
    warping: bool
    max_unknowns: int


def merged(options: Options | None, keywords: OptionKeywords) -> Options:
    """Keywords take the place of the same fields of ``options``."""
    for name in keywords.keys() - OptionKeywords.__annotations__.keys():
        raise TypeError(
            f"unexpected keyword argument '{name}'; {suggestion(name, OptionKeywords.__annotations__)}"
        )
    return replace(options or Options(), **keywords)


_Function = TypeVar("_Function", bound=Callable[..., object])


def lists_options(function: _Function) -> _Function:
    """Have ``help`` and ``inspect`` spell out the keywords that a function gathers with ``**``."""
    signature = inspect.signature(function)
    *named, _ = signature.parameters.values()
    keywords = [
        inspect.Parameter(
            each.name, inspect.Parameter.KEYWORD_ONLY, default=each.default, annotation=each.type
        )
        for each in fields(Options)
    ]
    function.__signature__ = signature.replace(parameters=[*named, *keywords])  # type: ignore[attr-defined]
    return function


def checked_across(across: str | float, case: Case) -> float:
    """The option ``--across``: a line's distance from the middle of the width."""
    if case.width is None:
        raise InputError("--across", across, "the case has no width; give joint.width")
    try:
        w = float(across)
    except ValueError:
        w = float("nan")
    half = case.width / 2
    if not abs(w) <= half * (1 + 1e-4):
        raise InputError("--across", across, f"give a distance from the middle, from {-half:g} to {half:g}")
    return min(max(w, -half), half)
