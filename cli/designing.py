"""Commands that find a failure load, or what changes it."""

from typing import Annotated

from typer import Option

from .. import comparisons
from ..reports.progress import showing_progress
from . import options as o
from .jobs import Table, with_its_command
from .output import Output, exit_1_if, warn

Solver = Annotated[o.Solver, o.without("element")]


def strength(
    case: o.CaseFile,
    *,
    model: o.Models = None,
    criterion: o.Criterion = None,
    full: o.Full = False,
    output: Output,
    table: Table,
    solver: Solver,
) -> None:
    """The failure load, and the utilisation of every mode at that load.

    The case needs no load. The default model is fem; with --cases, further ones predict each measured_load.
    """
    models = model or ["fem"]
    keywords = solver.given(criterion=criterion)
    table.require_cases_for()
    if table.cases:
        return table.run(comparisons.strength_cases, case, output, models=models, **keywords)
    if len(models) > 1:
        warn(f"without --cases only the last --model, {models[-1]}, is used")
    output.answer(lambda: comparisons.strength(case, models[-1], **keywords), full=full)


def failure_modes(
    case: o.CaseFile,
    *,
    model: o.Model = "hart-smith",
    continuum: Annotated[
        bool, Option("--continuum", help="Check the chart by finite elements, at five overlaps.")
    ] = False,
    output: Output,
    solver: Solver,
) -> None:
    """Joint efficiency against l/t and thickness, and which mode governs.

    It needs the case's allowables, and a closed form. The default folder is CASE-failure-modes/.
    """
    output.answer(
        lambda: comparisons.failure_modes(case, model, continuum=continuum, **solver.given()),
        f"{case.stem}-failure-modes",
    )


def size(
    case: o.CaseFile,
    *,
    vary: o.Vary,
    margin: Annotated[float, Option(help="The margin of safety that every case must have.")] = 0.0,
    greatest: Annotated[
        bool | None,
        Option(
            "--greatest/--least",
            help="Which value to find. Default: the greatest for a void's length, and otherwise the least.",
            show_default=False,
        ),
    ] = None,
    model: o.Model = "fem",
    criterion: o.Criterion = None,
    output: Output,
    table: Table,
    solver: Solver,
) -> None:
    """The least or greatest value of one key that gives a margin in every case.

    It exits with 1 if none does. The default folder is CASE-size/.
    """
    from ..comparisons.sweeps.vary import keys_and_values

    ranges = keys_and_values(vary)
    table.require_cases_for("sheet", "decimal")
    folder = output.folder(f"{case.stem}-size")
    keywords = solver.given(greatest=greatest, cases=table.cases, sheet=table.sheet, decimal=table.decimal)
    with table.connected() as where, showing_progress():
        found = comparisons.size(
            case, ranges, margin, model, criterion=criterion, out=folder, **where, **keywords
        )
    output.deliver(with_its_command(found), folder)
    exit_1_if(found.value is None)


def sensitivity(
    case: o.CaseFile,
    *,
    model: o.Models = None,
    reference: o.Reference = "fem",
    criterion: o.Criterion = None,
    output: Output,
    solver: Solver,
) -> None:
    """How each peak, or the failure load, changes with each key of the case.

    With --criterion it is the failure load. The default is every model that applies, in CASE-sensitivity/.
    """
    output.answer(
        lambda: comparisons.sensitivity(
            case, model, reference=reference, criterion=criterion, **solver.given()
        ),
        f"{case.stem}-sensitivity",
    )
