"""The one interface of every model, closed-form or finite-element."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from .case import Case
from .errors import ConvergenceError, InputError, NotCoveredError, finite, one_of, require_type
from .failure import Failure
from .solution import Solution

ELEMENTS = ("hp", "qm6", "tri6")
MAX_UNKNOWNS = 300_000


@dataclass(frozen=True)
class Options:
    """How to solve. Each model reads the options that concern it.

    tol: the continuum's allowed error, as a share of the peak stress.
    element: the continuum's element.
    textbook: classic theories use E, as most books print them, in place of E/(1 - nu^2).
    warping: the continuum frees the displacement across the width, which off-axis plies drive.
    max_unknowns: the continuum gives up rather than solve a larger system.
    """

    tol: float = 1e-3
    element: str = "hp"
    textbook: bool = False
    warping: bool = False
    max_unknowns: int = MAX_UNKNOWNS

    def __post_init__(self) -> None:
        if not 0 < finite("tol", self.tol) < 1:
            raise InputError("tol", self.tol, "give a share of the peak between 0 and 1, such as 1e-3")
        if finite("max_unknowns", self.max_unknowns) < 1:
            raise InputError("max_unknowns", self.max_unknowns, "give a positive whole number")
        object.__setattr__(self, "element", one_of("element", self.element, ELEMENTS))


@contextlib.contextmanager
def slips_noted(case: Case) -> Iterator[None]:
    """A solve that fails may do so because of a slip of units, so its error carries the case's warnings."""
    try:
        yield
    except ConvergenceError as error:
        raise ConvergenceError(". Note: ".join([str(error), *case.warnings]), error.best) from None


def _accepts_all(case: Case) -> None:
    return None


@dataclass(frozen=True)
class Model:
    """A theory. ``objection`` says in a line why a case is outside it, or returns None.

    ``laws`` are the types of nonlinear adhesive that it follows, and ``failure`` finds the load at which such
    an adhesive reaches its ultimate strain.
    """

    name: str
    function: Callable[[Case, Options], Solution]
    assumptions: tuple[str, ...] = ()
    objection: Callable[[Case], str | None] = _accepts_all
    laws: tuple[str, ...] = ()
    failure: Callable[[Case, Options], Failure] | None = None

    def follows_law(self, case: Case) -> bool:
        return case.adhesive.law is not None and case.adhesive.law.type in self.laws

    def require_covered(self, case: Case) -> None:
        require_type("case", case, Case)
        if reason := self.objection(case):
            raise NotCoveredError(f"{self.name} does not cover this case: {reason}")

    def __call__(self, case: Case, options: Options | None = None) -> Solution:
        self.require_covered(case)
        with slips_noted(case):
            solution = self.function(case, options or Options())
        warnings = case.warnings + solution.warnings
        if case.adhesive.law and not self.follows_law(case):
            warnings += (
                "this model is linear: it used the adhesive's initial modulus, and left out its law",
            )
        return replace(solution, model=self.name, warnings=warnings)
