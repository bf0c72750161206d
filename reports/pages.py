"""A report as files: one self-contained page, and each figure and table on its own."""

from __future__ import annotations

import base64
import contextlib
import csv
import functools
import io
from collections.abc import Iterable, Sequence
from importlib import metadata, resources
from typing import Any, TextIO

import jinja2

from .blocks import Cell, Figure, Page, Table, shown
from .first_screen import arranged
from .inputs import input_rows

_LIBRARIES = ("bondline", "numpy", "scipy", "scikit-fem", "gmsh", "matplotlib")


@functools.cache
def versions() -> dict[str, str]:
    found = dict.fromkeys(_LIBRARIES, "not installed")
    for name in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found


def write_csv(file: TextIO, columns: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    def inert(cell: Cell) -> Cell:
        # A spreadsheet would run text that starts like a formula.
        if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) and not _is_number(cell):
            return "'" + cell
        return cell

    writer = csv.writer(file)
    writer.writerow(map(inert, columns))
    writer.writerows(map(inert, row) for row in rows)


def _is_number(text: str) -> bool:
    try:
        float(text.removesuffix("%"))
    except ValueError:
        return False
    return True


@functools.cache
def _templates() -> jinja2.Environment:
    folder = resources.files(__package__) / "templates"
    loader = jinja2.FunctionLoader(lambda name: (folder / name).read_text(encoding="utf-8"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"shown": shown, "kind": lambda block: type(block).__name__}
    # The slider lists the models in the order given.
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


def notebook_html(report: Page) -> str:
    macros: Any = _templates().get_template("blocks.html").module
    return str(macros.show(report.blocks, {}))


def _units_text(report: Page) -> str:
    said = {f"{each.name}.csv": each.units for each in report.blocks if isinstance(each, Table) and each.name}
    names = {}
    if report.case:
        system = report.case.unit_system
        length = "inches" if system.length == "in" else system.length
        names = {"length": length, "stress": system.stress, "load": system.unit("line load")}
    return "".join(
        f"{name}: {units.format(**names)}\n" for name, units in {**said, **report.other_units}.items()
    )


def _rendered(figure: Figure, *formats: str) -> dict[str, bytes]:
    """A page of tables alone does not wait for Matplotlib."""
    from .plots.style import rendered

    return rendered(figure, *formats)


def report_files(report: Page) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for block in report.blocks:
        if isinstance(block, Figure):
            files |= {f"{block.name}.{kind}": data for kind, data in _rendered(block, "png", "pdf").items()}
        elif isinstance(block, Table) and block.name:
            write_csv(text := io.StringIO(), block.columns, block.rows)
            files[f"{block.name}.csv"] = text.getvalue().encode()
    pictures = {name.removesuffix(".png"): data for name, data in files.items() if name.endswith(".png")}
    if units := _units_text(report):
        files["units.txt"] = units.encode()
    if report.case and not any(isinstance(block, Figure) and block.has_sketch for block in report.blocks):
        from .plots.sketch import sketch_figure

        pictures["joint-sketch"] = _rendered(sketch_figure(report.case), "png")["png"]
    page = (
        _templates()
        .get_template("page.html")
        .render(
            report=report,
            page=arranged(report.blocks),
            images={name: base64.b64encode(data).decode() for name, data in pictures.items()},
            inputs=input_rows(report.case, report.sources) if report.case else (),
            from_equilibrium=report.case._from_equilibrium if report.case else (),
            versions=versions(),
        )
    )
    return {f"{report.name}.html": page.encode(), **files}
