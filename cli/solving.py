"""Commands that find the stresses in one joint."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Exit, Option

from .. import comparisons
from ..reports.progress import showing_progress
from ..reports.terminal import print_assumed, print_json, say
from . import options as o
from .jobs import Table
from .output import Output, warn

if TYPE_CHECKING:
    from ..reports.report import Report


def _stations(text: str) -> list[float]:
    from ..joints import InputError

    try:
        return [float(item) for item in text.replace("−", "-").split(",")]
    except ValueError:
        raise InputError("--at", text, "give numbers between commas, as in --at=-0.5,0,0.5") from None


def _refuse_with_cases(**for_one_case: object) -> None:
    from ..joints import InputError

    for name, value in for_one_case.items():
        if value is not None:
            raise InputError(f"--{name}", None, "this is for one case; leave it out, or --cases")


def _solved(
    path: Path, model: str, x: list[float] | None, across: float | None, plies: bool, solver: o.Solver
) -> tuple["Report", dict[str, Any]]:
    """The report and the JSON of one solve."""
    from ..comparisons.registry import find_model
    from ..joints import InputError
    from ..joints.inputs.case_files.finding import as_case
    from ..joints.results.options import checked_across
    from ..joints.support.profile import within_overlap
    from ..reports.solution_report import ply_sections, solution_report

    case = as_case(path)
    within_overlap(x or [], case.half_overlap)
    if plies and not x and not case.ply_checks.are_measured:
        raise InputError("--plies", None, "say where, with --at=X")
    if across is not None:
        if not find_model(model).takes_width:
            raise InputError(
                "--across", across, f"{model} is the same all across the width; use --model fem-3d"
            )
        checked_across(across, case)
    solution: Any = comparisons.solve(case, model, **solver.given())
    if across is not None:
        solution = solution.along(across)
    if plies and not x:
        # A model that has none declines, with its reason.
        _ = solution.ply_measures
    sections = ply_sections(solution, x or []) if plies else []
    of_plies = tuple(text for _, each in sections for text in each.warnings)
    values = replace(solution, warnings=solution.warnings + of_plies).to_dict(x)
    if sections:
        values["plies"] = [{"adherend": name, **each.to_dict()} for name, each in sections]
    # A station at a crack's tip adds a warning of its own.
    warned = replace(solution, warnings=tuple(values["warnings"]))
    return solution_report(warned, x, sections, prints_plies=plies), values


def solve(
    case: o.CaseFile,
    *,
    model: o.Model = "fem",
    at: Annotated[str | None, Option(metavar="X,X,...", help="Stations, from the overlap's middle.")] = None,
    across: o.Across = None,
    plies: Annotated[
        bool, Option("--plies", help="Also give ply stresses: at the --at stations, and each ply's extremes.")
    ] = False,
    output: Output,
    table: Table,
    solver: o.Solver,
) -> None:
    """Shear and peel along the overlap, from one model."""
    x = None if at is None else _stations(at)
    table.require_cases_for()
    if table.cases:
        _refuse_with_cases(across=across, plies=plies or None)
        return table.run(comparisons.solve_cases, case, output, model=model, at=x, **solver.given())
    folder = output.folder()
    with showing_progress():
        report, values = _solved(case, model, x, across, plies, solver)
    output.deliver(report, folder, values=values)


def _outside_results(files: list[Path], case: Any, reading: dict[str, list[str]]) -> list[Any]:
    from ..joints import InputError

    for name, values in reading.items():
        if not files:
            raise InputError(f"--{name}", values[0], "this describes a table; give one with --against FILE")
        if len(files) > 1 and len(values) not in (1, len(files)):
            raise InputError(f"--{name}", values, f"give it once, or once for each of the {len(files)} files")
    return [
        comparisons.load_results(
            file, case, **{name: each[i if len(each) == len(files) else -1] for name, each in reading.items()}
        )
        for i, file in enumerate(files)
    ]


def compare(
    case: o.CaseFile,
    *,
    model: o.Models = None,
    reference: o.Reference = "fem",
    criterion: o.Criterion = None,
    finite_width: Annotated[
        bool, Option(help="If the case has a width, also solve it at that width, by fem-3d.")
    ] = True,
    against: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE",
            help="Also score this table of x, shear and peel, or a field such as .frd or .vtu; may be repeated.",
        ),
    ] = None,
    output: Output,
    reading: o.Reading,
    table: Annotated[Table, o.without("sheet", "decimal")],
    solver: o.Solver,
) -> None:
    """Rank the theories against finite elements.

    With --criterion their failure loads are scored too. The default is every model that applies, in CASE-compare/.
    """
    from ..joints.inputs.case_files.finding import as_case

    keywords = solver.given(reference=reference, criterion=criterion, finite_width=finite_width)
    table.require_cases_for()
    how_to_read = reading.given()
    if table.cases:
        of_the_table = {name: how_to_read.pop(name, [None])[-1] for name in ("sheet", "decimal")}
        _refuse_with_cases(against=against, **how_to_read)
        return replace(table, **of_the_table).run(
            comparisons.compare_cases, case, output, models=model, **keywords
        )
    loaded = as_case(case)
    default = f"{case.stem}-compare"
    with showing_progress("reading"):
        outside = _outside_results(against or [], loaded, how_to_read)
    try:
        output.answer(lambda: comparisons.compare(loaded, model, against=outside, **keywords), default)
    except comparisons.NoReferenceError as error:
        output.deliver(error, output.folder(default))
        say(f"Error: {error}", "red", stderr=True)
        raise Exit(1) from None


def explain(
    case: o.CaseFile,
    *,
    model: o.Model = "delale",
    output: Output,
    solver: Annotated[o.Solver, o.without("element", "textbook", "warping")],
) -> None:
    """What each of a theory's assumptions costs.

    The model is delale, goland-reissner, hart-smith or volkersen. The default folder is CASE-explain/.
    """
    output.answer(lambda: comparisons.explain(case, model, **solver.given()), f"{case.stem}-explain")


def converge(case: o.CaseFile, *, model: o.Model = "fem", output: Output, coarse: o.CoarseMesh) -> None:
    """Refine step by step, and see which stresses settle.

    It refines fem's mesh, or layerwise's hierarchy of theories. The default folder is CASE-converge/.

    With --element-length it shows what a global model's coarse mesh misses, and names the longest element within 10%.
    """
    output.answer(
        lambda: comparisons.convergence_study(case, model, **coarse.given()), f"{case.stem}-converge"
    )


def export(
    case: o.CaseFile,
    *,
    to: o.To,
    force: o.Force = False,
    model: o.Model = "fem",
    json: o.Json = False,
    solver: Annotated[o.Solver, o.without("textbook")],
) -> None:
    """Write the mesh and its fields (.vtu, .msh), or a deck for Abaqus and CalculiX (.inp).

    The model is fem for the section; or fem-3d for the solid, whose deck has twenty-node bricks.
    """
    from ..joints.inputs.case_files.finding import as_case

    assert to is not None
    loaded = as_case(case)
    for warning in loaded.warnings:
        warn(warning)
    with showing_progress():
        comparisons.export(loaded, to, overwrite=force, model=model, **solver.given())
    print_assumed(loaded)
    say(f"Saved {to}")
    if json:
        print_json({"files": [str(to)], "units": loaded.units, "assumed": list(loaded.assumed)})
