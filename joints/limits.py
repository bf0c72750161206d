"""The same joint and load with other limits. Plies have theirs in their material, so allowables=None keeps them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .case import Case
from .loading.allowables import Allowables
from .materials.parts import Adhesive
from .materials.strengths import STRENGTHS_OF


def _allowing(case: Case, **changes: Any) -> Case:
    """It is not laid out again."""
    allowed = Allowables() if case.allowables is None else case.allowables
    changed = replace(case, allowables=replace(allowed, **changes))
    vars(changed)["layout"] = case.layout
    return changed


def for_each_zone(adhesive: Adhesive, **changes: Any) -> Adhesive:
    """With these changes to the fields of every ``Zone``."""
    if not adhesive.zones:
        return adhesive
    return replace(adhesive, zones=[replace(each, **changes) for each in adhesive.zones])


def without_limits(case: Case) -> Case:
    """With no allowables and no ply checks, for a solve that only its laws may end."""
    allowed = Allowables(leave_out=tuple(STRENGTHS_OF)) if case.ply_checks.modes else None
    return replace(case, adhesive=for_each_zone(case.adhesive, allowables=None), allowables=allowed)


def without_ply_checks(case: Case) -> Case:
    """With its other limits, for a solve that has no need of the plies' stresses."""
    if not case.ply_checks.are_measured:
        return case
    return _allowing(case, averaging_length=None, leave_out=tuple(STRENGTHS_OF))


def averaged_over(case: Case, length: float) -> Case:
    return _allowing(case, averaging_length=length)


def with_linear_adhesive(case: Case) -> Case:
    """With no law in its adhesive, or in any zone."""
    return replace(case, adhesive=replace(for_each_zone(case.adhesive, law=None), law=None))


def without_laws(case: Case) -> Case:
    """With none in its adherends either."""
    elastic: dict[str, Any] = {name: replace(part, law=None) for name, part in case.adherends.items()}
    return replace(with_linear_adhesive(case), **elastic)
