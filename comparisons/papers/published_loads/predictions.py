"""What the sets share: a built-in adhesive, and a failure load by one criterion as a cell of a table."""

from __future__ import annotations

from ....joints import Adhesive, BondlineError, Case, builtin_fracture, builtin_law, builtin_material
from ....joints.support.progress import progress
from ...failure.lowest_load import strength
from ..percentages import change

# Like specimens scatter by more than this.
TOL = 2e-2


def predicted(
    case: Case, criterion: str, model: str = "fem", tol: float = TOL, *, scale: float = 1.0
) -> float | str:
    """The failure load per width, times a ``scale`` to the published unit; or why there is none."""
    progress.info("%s, by the %s criterion", case.title, criterion)
    try:
        return scale * strength(case, model, criterion=criterion, tol=tol).failure_load
    except BondlineError as error:
        return f"{case.title}, {criterion}: {error}"


def with_its_error(value: float | str | None, measured: float) -> str:
    if value is None:
        return "no data"
    return "no answer" if isinstance(value, str) else f"{value:.4g} ({change(value, measured)})"


def built_in_adhesive(name: str, thickness: float) -> Adhesive:
    material = builtin_material(name, "mm-N")
    return Adhesive(thickness, material, builtin_law(name, "mm-N"), fracture=builtin_fracture(name, "mm-N"))
