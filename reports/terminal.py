"""Everything that is printed. Users' text is never read as markup, and cannot steer the terminal."""

from __future__ import annotations

import contextlib
import json
import sys
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, TextIO

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text as Styled

from .blocks import Block, Check, Heading, Page, Table, Text, shown

if TYPE_CHECKING:
    from ..joints import Case

_json_stream: ContextVar[TextIO] = ContextVar("json_stream")


def console(stderr: bool = False) -> Console:
    made = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
    if not made.is_terminal:
        made.width = 160
    return made


def printable(text: str) -> str:
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def say(text: str, style: str = "", stderr: bool = False) -> None:
    out = console(stderr)
    out.print(Styled(printable(text), style), soft_wrap=stderr or not out.is_terminal)


@contextlib.contextmanager
def only_json_on_stdout() -> Iterator[None]:
    """Whatever else is printed, by a user's own model too, goes to standard error."""
    token = _json_stream.set(sys.stdout)
    try:
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        _json_stream.reset(token)


def print_json(result: dict[str, Any]) -> None:
    print(json.dumps(result, allow_nan=False), file=_json_stream.get(sys.stdout))


def _grid(table: Table) -> Grid:
    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, column in enumerate(table.columns):
        is_prose = any(isinstance(row[index], str) and len(str(row[index])) > 24 for row in table.rows)
        grid.add_column(
            Styled(printable(column)), justify="left" if is_prose or not index else "right", overflow="fold"
        )
    for row in table.rows:
        grid.add_row(*(Styled(printable(shown(cell))) for cell in row))
    return grid


def _in_brief(blocks: Sequence[Block]) -> list[Block]:
    """The verdicts, warnings, checks and headlines, each under its heading."""
    kept: list[Block] = []
    heading: list[Block] = []
    for block in blocks:
        if isinstance(block, Heading):
            heading = [block]
        elif (
            isinstance(block, Check)
            or (isinstance(block, Text) and block.role in ("verdict", "warning"))
            or (isinstance(block, Text | Table) and block.is_headline)
        ):
            kept += [*heading, block]
            heading = []
    return kept


def print_report(report: Page, full: bool = True) -> None:
    say(report.title, "bold")
    for block in report.blocks if full else _in_brief(report.blocks):
        if isinstance(block, Heading):
            say(f"\n{block.text}", "bold underline")
        elif isinstance(block, Text) and block.role != "aside":
            style = {"verdict": "bold", "warning": "yellow", "note": "dim"}.get(block.role, "")
            say(("Warning: " if block.role == "warning" else "") + block.text, style)
        elif isinstance(block, Check):
            say(
                f"{'passed' if block.passed else 'FAILED'}  {block.text}",
                "green" if block.passed else "bold red",
            )
        elif isinstance(block, Table) and block.title and not block.is_aside:
            say(f"\n{block.title}", "italic")
            console().print(_grid(block))
            say("")
    if not full:
        say("\n--full prints the rest, and --out saves it as a page.", "dim")
    elif report.case:
        print_assumed(report.case)


def print_assumed(case: Case) -> None:
    if lines := case._notably_assumed:
        say("Assumed or derived:\n  " + "\n  ".join(lines), "dim")
