"""Commands that work on one case."""

from pathlib import Path
from typing import Annotated

import typer

from . import options as o
from .terminal import deliver, say


def folder_for(out: Path | None, default: str | None) -> Path | None:
    from ..comparisons.output_folder import require_folder

    folder = out or (Path(default) if default else None)
    if folder:
        require_folder(folder)
    return folder


def _stations(text: str) -> list[float]:
    from ..joints import InputError

    try:
        return [float(item) for item in text.replace("−", "-").split(",")]
    except ValueError:
        raise InputError("--at", text, "give numbers between commas, as in --at=-0.5,0,0.5") from None


def solve(
    case: o.CaseFile,
    model: Annotated[str, typer.Option(help="See `bondline models`.")] = "fem",
    at: Annotated[
        str | None, typer.Option(metavar="X,X,...", help="Stations, from the overlap's middle.")
    ] = None,
    plies: Annotated[
        bool, typer.Option("--plies", help="Also give ply stresses at the --at stations.")
    ] = False,
    tol: o.Tol = 1e-3,
    element: o.Element = "hp",
    textbook: o.Textbook = False,
    warping: o.Warping = False,
    max_unknowns: o.MaxUnknowns = o.MAX_UNKNOWNS,
    json: o.Json = False,
) -> None:
    """Shear and peel along the overlap, from one model."""
    from .. import comparisons
    from ..comparisons.solution_report import ply_sections, solution_report
    from ..joints import InputError, load_case
    from ..joints.profile import within_overlap

    loaded, x = load_case(case), None if at is None else _stations(at)
    within_overlap(x or [], loaded.half_overlap)
    if plies and not x:
        raise InputError("--plies", None, "say where, with --at=X")
    solution = comparisons.solve(
        loaded, model, tol=tol, element=element, textbook=textbook, warping=warping, max_unknowns=max_unknowns
    )
    sections = ply_sections(solution, x or []) if plies else []
    extra = {"plies": [{"adherend": name, **each.to_dict()} for name, each in sections]} if plies else {}
    deliver(solution_report(solution, x, sections), None, solution.to_dict(x) | extra if json else None)


def compare(
    case: o.CaseFile,
    model: o.Models = None,
    out: o.Out = None,
    tol: o.Tol = 1e-3,
    element: o.Element = "hp",
    textbook: o.Textbook = False,
    warping: o.Warping = False,
    max_unknowns: o.MaxUnknowns = o.MAX_UNKNOWNS,
    json: o.Json = False,
) -> None:
    """Rank the theories against the continuum; save a figure and a report (default: CASE-compare/)."""
    from .. import comparisons
    from ..joints import load_case

    loaded, folder = load_case(case), folder_for(out, None if json else f"{case.stem}-compare")
    result = comparisons.compare(
        loaded, model, tol=tol, element=element, textbook=textbook, warping=warping, max_unknowns=max_unknowns
    )
    deliver(result.report(), folder, result.to_dict() if json else None)


def explain(
    case: o.CaseFile,
    model: Annotated[str, typer.Option(help="delale, goland-reissner, hart-smith or volkersen.")] = "delale",
    out: o.Out = None,
    tol: o.Tol = 1e-3,
    max_unknowns: o.MaxUnknowns = o.MAX_UNKNOWNS,
    json: o.Json = False,
) -> None:
    """What each of a theory's assumptions costs; save a chart and a report (default: CASE-explain/)."""
    from .. import comparisons
    from ..joints import load_case

    loaded, folder = load_case(case), folder_for(out, None if json else f"{case.stem}-explain")
    result = comparisons.explain(loaded, model, tol=tol, max_unknowns=max_unknowns)
    deliver(result.report(), folder, result.to_dict() if json else None)


def export(
    case: o.CaseFile,
    to: Annotated[Path, typer.Option(metavar="FILE", help="Ends in .vtu, .msh or .inp.")],
    tol: o.Tol = 1e-3,
    element: o.Element = "hp",
    warping: o.Warping = False,
    max_unknowns: o.MaxUnknowns = o.MAX_UNKNOWNS,
    force: o.Force = False,
) -> None:
    """Write the mesh and its fields, or an input deck for Abaqus and CalculiX."""
    from .. import comparisons
    from ..joints import load_case

    loaded = load_case(case)
    for warning in loaded.warnings:
        say(f"Warning: {warning}", "yellow", stderr=True)
    comparisons.export(
        loaded, to, tol=tol, element=element, warping=warping, max_unknowns=max_unknowns, overwrite=force
    )
    say(f"Saved {to}")


def failure_modes(
    case: o.CaseFile,
    model: Annotated[str, typer.Option(help="The closed form to chart.")] = "hart-smith",
    out: o.Out = None,
) -> None:
    """Joint efficiency against l/t and thickness, from the case's allowables, and which mode governs."""
    from .. import comparisons
    from ..joints import load_case

    loaded, folder = load_case(case), folder_for(out, f"{case.stem}-failure-modes")
    deliver(comparisons.failure_modes(loaded, model), folder)


def converge(case: o.CaseFile, out: o.Out = None) -> None:
    """Refine the mesh step by step: the mid-plane peak settles, the corner stress does not."""
    from ..comparisons import convergence_study
    from ..joints import load_case

    loaded, folder = load_case(case), folder_for(out, f"{case.stem}-converge")
    deliver(convergence_study(loaded), folder)
