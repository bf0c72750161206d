"""The options for running many cases: where they run, and the table that lists them."""

import contextlib
import functools
import shlex
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from . import options as o
from .output import Output, exit_1_if

_many = functools.partial(Option, rich_help_panel="Many cases")
#: What followed "bondline" on the command line.
arguments_given: ContextVar[list[str]] = ContextVar("arguments")


def with_its_command(result: Any) -> Any:
    from ..comparisons.jobs.provenance import run_by

    return run_by(shlex.join(["bondline", *arguments_given.get([])]), result)


@dataclass(frozen=True)
class Workers:
    jobs: Annotated[int | None, _many(help="Local worker processes. Default: one for each core.")] = None
    scheduler: Annotated[str | None, _many(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None
    wait: Annotated[float, _many(metavar="SECONDS", help="How long to wait for its first worker.")] = 30.0

    @contextlib.contextmanager
    def connected(self) -> Iterator[dict[str, Any]]:
        """The keywords that say where to run."""
        from ..comparisons.sweeps.cluster import dask_executor

        cluster = dask_executor(self.scheduler, self.wait) if self.scheduler else contextlib.nullcontext()
        with cluster as executor:
            yield {"jobs": self.jobs, "executor": executor}


@dataclass(frozen=True)
class Table(Workers):
    cases: Annotated[
        Path | None,
        _many(metavar="TABLE", help="A CSV file or workbook. Each row changes the keys in its headings."),
    ] = None
    sheet: o.Sheet = None
    decimal: o.Decimal = None

    def require_cases_for(self, *names: str) -> None:
        """By default, for every option that means nothing without a table."""
        from ..joints import InputError

        for name in names or ("jobs", "scheduler", "sheet", "decimal"):
            if self.cases is None and (value := getattr(self, name)) is not None:
                raise InputError(
                    f"--{name}", value, "this is for a table of cases; give one with --cases FILE"
                )

    def run(self, answer: Callable[..., Any], case: Path, output: Output, **keywords: Any) -> None:
        """``answer`` is ``solve_cases`` or the like. It exits with 1 if a row could not be solved."""
        assert self.cases is not None
        folder = output.folder(f"{self.cases.stem}-{answer.__name__.removesuffix('_cases')}")
        keywords |= {"out": folder, "sheet": self.sheet, "decimal": self.decimal}
        with self.connected() as where, output.progress_bars() as tell:
            results = answer(case, self.cases, progress=functools.partial(tell, "cases"), **where, **keywords)
        output.deliver(with_its_command(results), folder)
        exit_1_if(results.failed)
