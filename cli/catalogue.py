"""Commands that show what is built in, and check it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from .. import comparisons
from ..reports.progress import showing_progress
from ..reports.terminal import print_json, say
from . import options as o
from .output import Output, exit_1_if, warn


def reproduce(
    paper: Annotated[
        str, Argument(help="delale, renton-vinson, hart-smith or el-nady; or tests, for published loads.")
    ] = "delale",
    *,
    full: o.Full = False,
    output: Output,
) -> None:
    """Recompute a source paper's tables and figures.

    It exits with 1 if a check fails. The default folder is reproduce-PAPER/.
    """
    folder = output.folder()
    with showing_progress():
        report = comparisons.reproduce(paper)
    output.deliver(report, folder or output.folder(f"reproduce-{report.name}"), full)
    exit_1_if(not report.passed)


def verify(
    names: Annotated[o.Each, Argument(metavar="[MODEL]...", help="As --model. Default: every model.")] = None,
    *,
    model: o.Models = None,
    output: Output,
) -> None:
    """Put models through the standard verification checks.

    It exits with 1 if one fails a check.
    """
    scorecard = output.answer(lambda: comparisons.verify([*(names or []), *(model or [])]))
    exit_1_if(not scorecard.passed)


def example(
    name: Annotated[str | None, Argument(help="Leave out to list them.")] = None,
    to: o.To = None,
    force: o.Force = False,
    json: o.Json = False,
) -> None:
    """Write an example case file to start from, by default NAME.toml."""
    from ..joints import example_case, example_names
    from ..joints.inputs.case_files.example_cases import example_table, example_text
    from ..joints.support.files import write_new

    if name is None:
        if to:
            warn(f"no example was named, so {to} is not written")
        titles = {each: example_case(each).title for each in example_names()}
        if json:
            return print_json({"examples": titles})
        for each, title in titles.items():
            say(f"{each:24}{title}")
        return say("\nWrite one out with: bondline example NAME", "dim")
    text = example_text(name)
    stem = name.removesuffix(".toml")
    files = [write_new(to or f"{stem}.toml", text.encode(), force)]
    say(f"Saved {files[0]}")
    if table := example_table(stem):
        files.append(write_new(files[0].with_suffix(".csv"), table.read_bytes(), force))
        say(f"Saved {files[1]}, its table of cases")
    if json:
        print_json({"files": list(map(str, files))})


def explore(
    case: Annotated[
        Path | None,
        Argument(metavar="[CASE]", help="A case file or example. Default: a coupon between pins."),
    ] = None,
    port: Annotated[int, Option(metavar="N", help="Default: any that is free.", show_default=False)] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Try a joint by hand, in a live page on 127.0.0.1."""
    from ..explorer.opening import serve

    serve(case, port, not no_browser, lambda address: say(f"The explorer is at {address}  (Ctrl-C stops it)"))


def models(json: o.Json = False) -> None:
    """List the models and what each assumes."""
    known = comparisons.models()
    if json:
        keys = "assumptions", "citation", "revision"
        listed = {name: {key: getattr(model, key) for key in keys} for name, model in known.items()}
        return print_json({"models": listed})
    for name, model in known.items():
        say(name, "bold")
        for assumption in model.assumptions:
            say(f"  - {assumption}")
        if model.citation:
            say(f"  {model.citation}", "dim")


def _material(name: str, source: str) -> dict[str, Any]:
    from ..joints import builtin_fracture, builtin_law, builtin_material
    from ..joints.materials.table import typical_yield

    material = builtin_material(name, "mm-N")
    found: dict[str, Any] = {"constants": dict(material.given), "source": source}
    if assumed := material._assumed_strengths:
        found["assumed_strengths"] = {key: value for key, (value, _) in assumed.items()}
    if law := builtin_law(name, "mm-N"):
        found["law"] = {"strain": law.strain, "stress": law.stress}
    if fracture := builtin_fracture(name, "mm-N"):
        keys = "tensile_strength", "shear_strength", "G_Ic", "G_IIc"
        found["fracture"] = {key: getattr(fracture, key) for key in keys}
    if metal := typical_yield(name, "mm-N"):
        found["typical_yield"] = {"stress": metal[0], "source": metal[1]}
    return found


def _listed(values: dict[str, float]) -> str:
    return ", ".join(f"{key} = {value:.5g}" for key, value in values.items())


def _in_words(material: dict[str, Any]) -> Iterator[str]:
    from ..joints.materials.strengths import STRENGTH_KEYS

    constants = material["constants"]
    strengths = {key: value for key, value in constants.items() if key in STRENGTH_KEYS}
    yield _listed({key: value for key, value in constants.items() if key not in strengths})
    if strengths:
        yield f"strengths {_listed(strengths)}"
    if "assumed_strengths" in material:
        yield f"assumed from those: {_listed(material['assumed_strengths'])}"
    templates = {
        "law": "in shear it yields at {stress[1]:g}, and fails at {stress[2]:g} and {strain[2]:.1%}",
        "fracture": "strength {tensile_strength:g} in tension and {shear_strength:g} in shear; "
        "G_Ic = {G_Ic:g} and G_IIc = {G_IIc:g} N/mm",
        "typical_yield": "typical yield strength {stress:g}, used only to warn ({source})",
    }
    yield from (text.format(**material[key]) for key, text in templates.items() if key in material)


def materials(json: o.Json = False) -> None:
    """List the built-in materials and their sources."""
    from ..joints import material_sources
    from ..joints.materials.table import FOR_STUDY

    known = {name: _material(name, source) for name, source in material_sources().items()}
    if json:
        return print_json({"units": "mm-N", "note": FOR_STUDY, "materials": known})
    say(f"{FOR_STUDY} Moduli and strengths are in MPa, and expansions per kelvin.")
    for name, material in known.items():
        say(name, "bold")
        for line in _in_words(material):
            say(f"  {line}")
        say(f"  {material['source']}", "dim")
