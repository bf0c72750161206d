"""A failure load by one criterion, as a cell of a table."""

from __future__ import annotations

from ....joints import BondlineError, Case
from ....joints.support.progress import progress
from ....reports.blocks import percent
from ...failure.lowest_load import strength

# Like specimens scatter by more than this.
TOL = 2e-2


def predicted(case: Case, criterion: str, model: str = "fem", tol: float = TOL) -> float | str:
    """The failure load per width, or why there is none."""
    progress.info("%s, by the %s criterion", case.title, criterion)
    try:
        return strength(case, model, criterion=criterion, tol=tol).failure_load
    except BondlineError as error:
        return f"{case.title}, {criterion}: {error}"


def with_its_error(value: float | str | None, measured: float) -> str:
    if value is None:
        return "no data"
    return (
        "no answer"
        if isinstance(value, str)
        else f"{value:.4g} ({percent(value / measured - 1, signed=True)})"
    )
