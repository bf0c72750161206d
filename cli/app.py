"""The commands, and the exit status: 0 done, 1 a check or a solve failed, 2 bad input."""

import contextlib
import io
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from ..reports.terminal import only_json_on_stdout, print_json, say
from . import catalogue, designing, solving, sweeping
from .jobs import arguments_given
from .options import with_groups
from .output import warn


class _PlainFlags:
    """A flag has no type to show in the help."""

    def get_params(self, ctx: Any) -> list[Any]:
        parameters: list[Any] = super().get_params(ctx)  # type: ignore[misc]
        for each in parameters:
            if getattr(each, "is_flag", False):
                each.metavar = ""
        return parameters


class _Command(_PlainFlags, TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Of an option that takes one value, the parser keeps the last without a word."""
        values, _, given = self.make_parser(ctx).parse_args(list(args))
        for each in dict.fromkeys(given):
            last = values.get(str(each.name))
            if given.count(each) > 1 and isinstance(last, str):
                warn(f"{self.name} takes one {each.opts[0]}, so only the last, {last}, is used")
        return super().parse_args(ctx, args)


class _Group(_PlainFlags, TyperGroup):
    pass


app = typer.Typer(
    cls=_Group,
    help="Verify closed-form theories of bonded joints against continuum finite elements.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_BY_JOB: dict[str, list[Callable[..., None]]] = {
    "Getting started": [catalogue.example, catalogue.explore, catalogue.models, catalogue.materials],
    "Stresses in one joint": [
        solving.solve,
        solving.compare,
        solving.explain,
        solving.converge,
        solving.export,
    ],
    "Strength and design": [
        designing.strength,
        designing.failure_modes,
        designing.size,
        designing.sensitivity,
    ],
    "Where each theory holds": [sweeping.sweep, sweeping.study],
    "Checking the models": [catalogue.verify, catalogue.reproduce],
}
for job, commands in _BY_JOB.items():
    for command in commands:
        app.command(cls=_Command, rich_help_panel=job)(with_groups(command))


def _print_version(wanted: bool) -> None:
    if wanted:
        from .. import __version__

        print(f"bondline {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _report_failure(error: Exception, wants_json: bool) -> int:
    from ..joints import BondlineError, ConvergenceError

    if isinstance(error, OSError):
        say(
            f"Error: {error.strerror or error}" + (f": {error.filename}" if error.filename else ""),
            stderr=True,
        )
        # A full disk is a failed run; a path that cannot be used is bad input.
        is_path = isinstance(
            error, PermissionError | NotADirectoryError | IsADirectoryError | FileNotFoundError
        )
        return 2 if is_path else 1
    if not isinstance(error, BondlineError):
        raise error
    say(f"Error: {error}", "red", stderr=True)
    if not isinstance(error, ConvergenceError):
        return 2
    best = error.best
    peaks = {name: profile.peak for name, profile in best.with_peaks.items()} if best else {}
    if peaks:
        say(
            "Not converged: " + ", ".join(f"peak {name} {value:.6g}" for name, value in peaks.items()),
            stderr=True,
        )
    if wants_json:
        print_json(error.to_dict())
    return 1


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    arguments_given.set(arguments)
    wants_json = "--json" in arguments
    with only_json_on_stdout() if wants_json else contextlib.nullcontext():
        try:
            app(arguments, prog_name="bondline")
        except Exception as error:
            sys.exit(_report_failure(error, wants_json))
