"""Commands that work on one case."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from ..reports.progress import showing_progress
from ..reports.terminal import print_assumed, say
from . import options as o
from .jobs import TableJob
from .output import deliver, folder_for


def _stations(text: str) -> list[float]:
    from ..joints import InputError

    try:
        return [float(item) for item in text.replace("−", "-").split(",")]
    except ValueError:
        raise InputError("--at", text, "give numbers between commas, as in --at=-0.5,0,0.5") from None


@o.solver_options()
def solve(
    case: o.CaseFile,
    model: Annotated[str, typer.Option(help="See `bondline models`.")] = "fem",
    at: Annotated[
        str | None, typer.Option(metavar="X,X,...", help="Stations, from the overlap's middle.")
    ] = None,
    across: Annotated[
        float | None,
        typer.Option(metavar="W", help="For fem-3d: the line's distance from the middle of the width."),
    ] = None,
    plies: Annotated[
        bool, typer.Option("--plies", help="Also give ply stresses at the --at stations.")
    ] = False,
    out: o.Out = None,
    json: o.Json = False,
    *,
    given: o.Given,
) -> None:
    """Shear and peel along the overlap, from one model; with --out, also figures, data and a page."""
    from .. import comparisons
    from ..comparisons.registry import find_model
    from ..joints import InputError
    from ..joints.inputs.case_files.finding import as_case
    from ..joints.results.options import checked_across
    from ..joints.support.profile import within_overlap
    from ..reports.solution_report import ply_sections, solution_report

    loaded = as_case(case)
    x = None if at is None else _stations(at)
    folder = folder_for(out, None)
    within_overlap(x or [], loaded.half_overlap)
    if plies and not x:
        raise InputError("--plies", None, "say where, with --at=X")
    if across is not None:
        if not find_model(model).takes_width:
            raise InputError(
                "--across", across, f"{model} is the same all across the width; use --model fem-3d"
            )
        checked_across(across, loaded)
    with showing_progress():
        solution: Any = comparisons.solve(loaded, model, **given)
    if across is not None:
        solution = solution.along(across)
    sections = ply_sections(solution, x or []) if plies else []
    solution = replace(
        solution, warnings=(*solution.warnings, *(text for _, each in sections for text in each.warnings))
    )
    extra = {"plies": [{"adherend": name, **each.to_dict()} for name, each in sections]} if plies else {}
    values = solution.to_dict(x)
    # A station at a crack's tip adds a warning of its own.
    solution = replace(solution, warnings=tuple(values["warnings"]))
    deliver(solution_report(solution, x, sections), folder, values | extra if json else None)


Each = list[str] | None


def _about_the_table(text: str) -> Any:
    return typer.Option(
        metavar="TEXT", help=text, rich_help_panel="Reading --against: give each once, or once for each file"
    )


def _tables(files: list[Path], case: Any, reading: dict[str, list[str]]) -> list[Any]:
    from ..comparisons import load_results
    from ..joints import InputError

    for name, values in reading.items():
        if not files:
            raise InputError(f"--{name}", values[0], "this describes a table; give one with --against FILE")
        if len(files) > 1 and len(values) not in (1, len(files)):
            raise InputError(f"--{name}", values, f"give it once, or once for each of the {len(files)} files")
    return [
        load_results(
            file, case, **{name: each[i if len(each) == len(files) else -1] for name, each in reading.items()}
        )
        for i, file in enumerate(files)
    ]


@o.solver_options()
def compare(
    case: o.CaseFile,
    model: o.Models = None,
    out: o.Out = None,
    against: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Also score this table of x, shear and peel, or a field such as .frd or .vtu; may be repeated.",
        ),
    ] = None,
    columns: Annotated[Each, _about_the_table("Names or numbers, as in x=1,shear=S12,peel=4.")] = None,
    origin: Annotated[
        Each, _about_the_table("Where x is 0: middle, left or right; or the x of the middle.")
    ] = None,
    sign: Annotated[Each, _about_the_table("What to multiply by, as in shear=-1,peel=1,x=-1.")] = None,
    units: Annotated[Each, _about_the_table("Its units of length and stress, as in mm,MPa.")] = None,
    decimal: Annotated[Each, _about_the_table("Its decimal mark: point or comma.")] = None,
    sheet: Annotated[Each, _about_the_table("The sheet of a workbook.")] = None,
    run: Annotated[
        Each, _about_the_table("Which of several runs or steps in it: a number, last or all.")
    ] = None,
    axes: Annotated[
        Each,
        _about_the_table("fixed, or bond if they rotate with it. For a field, those along and up, as in xz."),
    ] = None,
    array: Annotated[Each, _about_the_table("The name of a field's stress tensor.")] = None,
    across: Annotated[
        Each, _about_the_table("For a solid model: its line's distance from the middle of the width.")
    ] = None,
    reference: Annotated[
        str, typer.Option(help="What the models are scored against: fem or fem-3d.")
    ] = "fem",
    finite_width: Annotated[
        bool, typer.Option(help="If the case has a width, also solve it at that width, by fem-3d.")
    ] = True,
    cases: o.Cases = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    wait: o.Wait = 30.0,
    json: o.Json = False,
    *,
    given: o.Given,
) -> None:
    """Rank the theories against the continuum; save a figure and a report (default: CASE-compare/)."""
    from .. import comparisons
    from ..joints import InputError
    from ..joints.inputs.case_files.finding import as_case

    reading = {
        "columns": columns,
        "origin": origin,
        "sign": sign,
        "units": units,
        "decimal": decimal,
        "sheet": sheet,
        "run": run,
        "axes": axes,
        "array": array,
        "across": across,
    }
    used = {name: each for name, each in reading.items() if each}
    job = TableJob(cases, jobs, scheduler, wait)
    job.require_a_table()
    if cases:
        of_the_table = {name: used.pop(name)[-1] for name in ("sheet", "decimal") if name in used}
        if against or used:
            raise InputError(
                "--against", None, "it and its options are for one case; leave them out, or --cases"
            )
        settings = {"models": model, "reference": reference, "finite_width": finite_width}
        return job.run(comparisons.compare_cases, case, out, json, **settings, **of_the_table, **given)
    loaded = as_case(case)
    folder = folder_for(out, None if json else f"{case.stem}-compare")
    with showing_progress("reading"):
        tables = _tables(against or [], loaded, used)
    try:
        with showing_progress():
            result = comparisons.compare(
                loaded,
                model,
                against=tables,
                reference=reference,
                finite_width=finite_width,
                **given,
            )
    except comparisons.NoReferenceError as error:
        deliver(error.report(), folder, error.to_dict() if json else None)
        say(f"Error: {error}", "red", stderr=True)
        raise typer.Exit(1) from None
    deliver(result.report(), folder, result.to_dict() if json else None)


@o.solver_options("element", "textbook", "warping")
def explain(
    case: o.CaseFile,
    model: Annotated[str, typer.Option(help="delale, goland-reissner, hart-smith or volkersen.")] = "delale",
    out: o.Out = None,
    json: o.Json = False,
    *,
    given: o.Given,
) -> None:
    """What each of a theory's assumptions costs; save a chart and a report (default: CASE-explain/)."""
    from .. import comparisons
    from ..joints.inputs.case_files.finding import as_case

    loaded = as_case(case)
    folder = folder_for(out, None if json else f"{case.stem}-explain")
    with showing_progress():
        result = comparisons.explain(
            loaded,
            model,
            **given,
        )
    deliver(result.report(), folder, result.to_dict() if json else None)


@o.solver_options("textbook")
def export(
    case: o.CaseFile,
    to: Annotated[Path, typer.Option(metavar="FILE", help="Ends in .vtu, .msh or .inp.")],
    force: o.Force = False,
    model: Annotated[
        str,
        typer.Option(help="fem for the section; or fem-3d for the solid, whose deck has twenty-node bricks."),
    ] = "fem",
    *,
    given: o.Given,
) -> None:
    """Write the mesh and its fields, or an input deck for Abaqus and CalculiX."""
    from .. import comparisons
    from ..joints.inputs.case_files.finding import as_case

    loaded = as_case(case)
    for warning in loaded.warnings:
        say(f"Warning: {warning}", "yellow", stderr=True)
    with showing_progress():
        comparisons.export(loaded, to, overwrite=force, model=model, **given)
    print_assumed(loaded)
    say(f"Saved {to}")


@o.solver_options("element")
def strength(
    case: o.CaseFile,
    model: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="Default: fem. With --cases, further ones predict each measured_load."
        ),
    ] = None,
    out: o.Out = None,
    json: o.Json = False,
    cases: o.Cases = None,
    sheet: o.Sheet = None,
    decimal: o.Decimal = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    wait: o.Wait = 30.0,
    criterion: o.Criterion = None,
    *,
    given: o.Given,
) -> None:
    """The failure load, and the utilisation of every mode at that load. The case needs no load."""
    from .. import comparisons

    models = model or ["fem"]
    job = TableJob(cases, jobs, scheduler, wait)
    job.require_a_table(sheet=sheet, decimal=decimal)
    if cases:
        return job.run(
            comparisons.strength_cases,
            case,
            out,
            json,
            models=models,
            criterion=criterion,
            sheet=sheet,
            decimal=decimal,
            **given,
        )
    if len(models) > 1:
        say(f"Warning: without --cases only the last --model, {models[-1]}, is used", "yellow", stderr=True)
    folder = folder_for(out, None)
    with showing_progress():
        result = comparisons.strength(case, models[-1], criterion=criterion, **given)
    deliver(result.report(), folder, result.to_dict() if json else None)


def failure_modes(
    case: o.CaseFile,
    model: Annotated[str, typer.Option(help="The closed form to chart.")] = "hart-smith",
    out: o.Out = None,
    continuum: Annotated[
        bool, typer.Option("--continuum", help="Check the chart by finite elements, at five overlaps.")
    ] = False,
) -> None:
    """Joint efficiency against l/t and thickness, from the case's allowables, and which mode governs."""
    from .. import comparisons

    folder = folder_for(out, f"{case.stem}-failure-modes")
    with showing_progress():
        report = comparisons.failure_modes(case, model, continuum=continuum)
    deliver(report, folder)


def converge(
    case: o.CaseFile, out: o.Out = None, model: Annotated[str, typer.Option(help="fem or layerwise.")] = "fem"
) -> None:
    """Refine step by step: fem's mesh, whose corner stress never settles, or layerwise's hierarchy of theories."""
    from ..comparisons import convergence_study
    from ..joints.inputs.case_files.finding import as_case

    loaded = as_case(case)
    folder = folder_for(out, f"{case.stem}-converge")
    with showing_progress():
        report = convergence_study(loaded, model)
    deliver(report, folder)


def explore(
    case: Annotated[
        Path | None,
        typer.Argument(metavar="[CASE]", help="A case file or example. Default: a coupon between pins."),
    ] = None,
    port: Annotated[
        int, typer.Option(metavar="N", help="Default: any that is free.", show_default=False)
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Try a joint by hand, in a live page on 127.0.0.1."""
    from ..explorer.opening import serve

    serve(case, port, not no_browser, lambda address: say(f"The explorer is at {address}  (Ctrl-C stops it)"))
