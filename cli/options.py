"""The arguments and options that several commands share."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

CaseFile = Annotated[
    Path, typer.Argument(metavar="CASE", help="A TOML case file, or the name of one from `bondline example`.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]
Full = Annotated[bool, typer.Option("--full", help="Print all that the page holds, not just the verdicts.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Folder for the report, figures and data.")]
Models = Annotated[
    list[str] | None,
    typer.Option(
        "--model",
        metavar="NAME",
        help="A model, or FILE.py:function; repeat for several. Default: all that apply.",
    ),
]
Criterion = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="What judges the bond: strain, cohesive or coupled. Default: whichever gives the lowest load, "
        "of those that suit the case.",
    ),
]
Jobs = Annotated[int | None, typer.Option(help="Local worker processes. Default: one for each core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Wait = Annotated[
    float, typer.Option(metavar="SECONDS", help="How long to wait for the scheduler's first worker.")
]
Cases = Annotated[
    Path | None,
    typer.Option(metavar="TABLE", help="A CSV file or workbook. Each row changes the keys in its headings."),
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of the workbook of cases.")]
Decimal = Annotated[
    str | None, typer.Option(metavar="MARK", help="The table's decimal mark: point or comma.")
]

#: What the command line gave of the solver's options.
Given = dict[str, Any]

_SOLVER: dict[str, Any] = {
    "tol": Annotated[
        float | None,
        typer.Option(
            help="The continuum's allowed error, as a fraction of the peak stress. Default: 0.001, "
            "or up to 0.01 if a nonlinear solve must settle; 0.01 for fem-3d."
        ),
    ],
    "element": Annotated[
        str | None, typer.Option(help="The continuum's element: hp (the default), qm6 or tri6.")
    ],
    "textbook": Annotated[
        bool | None, typer.Option("--textbook", help="Classic theories use E in place of E/(1 - nu^2).")
    ],
    "warping": Annotated[
        bool | None, typer.Option("--warping", help="Free the displacement across the joint's width.")
    ],
    "max_unknowns": Annotated[
        int | None,
        typer.Option(help="The continuum gives up rather than solve a larger system. Default: 300000."),
    ],
}
_Command = Callable[..., None]


def solver_options(*left_out: str) -> Callable[[_Command], _Command]:
    """Give a command a flag for each of the solver's options, and hand it those that were used as ``given``."""
    names = [name for name in _SOLVER if name not in left_out]

    def decorate(command: _Command) -> _Command:
        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            values = {name: arguments.pop(name) for name in names}
            command(**arguments, given={name: value for name, value in values.items() if value is not None})

        own = inspect.signature(command).parameters
        flags = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_SOLVER[name])
            for name in names
        ]
        parameters = [*(each for each in own.values() if each.name != "given"), *flags]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate
