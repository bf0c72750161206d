"""The limits that several closed forms share, each as a one-line objection."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..joints import Case

Objection = Callable[[Case], str | None]


def first_of(*objections: Objection) -> Objection:
    return lambda case: next(filter(None, (objection(case) for objection in objections)), None)


def joints(*types: str) -> Objection:
    covered = ", ".join(types)
    return lambda case: None if case.joint.type in types else f"made for {covered}; not for {case.joint.type}"


def loads(*names: str) -> Objection:
    def objection(case: Case) -> str | None:
        others = [f"load.{name}" for name in case.load.applied if name not in names]
        return f"made for {', '.join(names)}; not for {' or '.join(others)}" if others else None

    return objection


def symmetric_laminates(case: Case) -> str | None:
    for name, part in case.adherends.items():
        if not part.is_symmetric and not part.plate().is_uncoupled:
            return f"it assumes symmetric laminates, and {name}.layup couples stretching with bending"
    return None


def untapered(case: Case) -> str | None:
    return "it assumes adherends of uniform thickness, and this joint is tapered" if case.is_tapered else None


def equal_adherends(case: Case) -> str | None:
    upper, lower = case.upper.plate(), case.lower.plate()
    pairs = (
        (case.upper.thickness, case.lower.thickness),
        (upper.extension, lower.extension),
        (upper.bending, lower.bending),
    )
    if all(math.isclose(one, other, rel_tol=1e-6) for one, other in pairs):
        return None
    return "it assumes identical adherends, and these differ in thickness or stiffness"


def layup_warnings(case: Case) -> tuple[str, ...]:
    return tuple(
        f"{name}.layup is not symmetric, as this model assumes; in plane strain it acts as if it were"
        for name, part in case.adherends.items()
        if not part.is_symmetric
    )
