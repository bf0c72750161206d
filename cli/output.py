"""Where a command's result goes."""

import contextlib
import shutil
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import typer

from ..reports.blocks import Page
from ..reports.progress import showing_progress
from ..reports.terminal import console, print_json, print_report, say
from . import options as o

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Output:
    out: o.Out = None
    json: o.Json = False

    @property
    def _is_json_alone(self) -> bool:
        return self.json and not self.out

    def folder(self, default: str | None = None) -> Path | None:
        """Where to save. JSON takes the place of the ``default`` folder."""
        from ..reports.output_folder import require_folder

        folder = self.out or (Path(default) if default and not self.json else None)
        if folder:
            require_folder(folder)
        return folder

    @contextlib.contextmanager
    def store(self, default: str | None = None) -> Iterator[Path | None]:
        """The folder of a job that cannot run without one. For JSON alone it is temporary."""
        from ..joints import ConvergenceError

        if not self._is_json_alone:
            yield self.folder(default)
            return
        temporary = Path(tempfile.mkdtemp(prefix="bondline-"))
        with contextlib.ExitStack() as removal:
            removal.callback(shutil.rmtree, temporary)
            try:
                yield temporary
            except ConvergenceError:
                # The cluster was lost, and the error says that the finished points are saved.
                removal.pop_all()
                say(f"To resume, add --out {temporary}", stderr=True)
                raise

    def answer(self, solve: Callable[[], _Result], default: str | None = None, full: bool = True) -> _Result:
        """Refuse a bad folder, then ``solve``, and deliver the result."""
        folder = self.folder(default)
        with showing_progress():
            result = solve()
        self.deliver(result, folder, full)
        return result

    def deliver(self, result: Any, folder: Path | None, full: bool = True, values: Any = None) -> None:
        """Save the result's report if there is a folder. Print it, or else its JSON, unless ``values`` give that."""
        report: Any = result if isinstance(result, Page) else result.report()
        # Saving comes first, so that a closed pipe loses nothing; a failed save still leaves the answer on screen.
        try:
            with showing_progress("drawing the report"):
                saved = report.save(folder) if folder and not self._is_json_alone else []
        finally:
            if not self.json:
                print_report(report, full)
        for kept in (path for path in saved if path.is_dir()):
            say(f"Earlier files of the same names were moved to {kept}", stderr=True)
        if saved:
            say(f"Saved {saved[0]}, with its figures and data beside it.", stderr=self.json)
        if self.json:
            print_json(values or result.to_dict())

    @contextlib.contextmanager
    def progress_bars(self) -> Iterator[Callable[[str, int, int], None]]:
        """A bar for each named task; and, if they are cut short, how to go on."""
        from rich import progress

        columns = (*progress.Progress.get_default_columns(), progress.MofNCompleteColumn())
        bars: dict[str, progress.TaskID] = {}
        try:
            with progress.Progress(*columns, console=console(stderr=True), redirect_stdout=False) as display:

                def tell(name: str, done: int, total: int) -> None:
                    if name not in bars:
                        bars[name] = display.add_task(name, total=total, completed=done)
                    display.update(bars[name], completed=done)

                yield tell
        except (KeyboardInterrupt, OSError):
            if bars and not self._is_json_alone:
                say("Stopped. The finished points are saved; run the same command to resume.", stderr=True)
            raise


def exit_1_if(has_failed: object) -> None:
    if has_failed:
        raise typer.Exit(1)


def warn(text: str) -> None:
    say(f"Warning: {text}", "yellow", stderr=True)
