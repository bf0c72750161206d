"""A result as a list of blocks, which the terminal, a folder of files and an HTML page each show their way."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..joints import Case
from ..joints.files import PathLike

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

Cell = str | float | int | None


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str
    #: "verdict" and "warning" stand out; "note" is small print.
    role: str = "body"


@dataclass(frozen=True)
class Check:
    text: str
    passed: bool


@dataclass(frozen=True)
class Table:
    """Saved as ``name``.csv if it has a name. Without a ``title`` it is data only, and is not shown."""

    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    name: str = ""


@dataclass(frozen=True)
class Figure:
    """``draw`` fills a blank Matplotlib figure of ``size`` inches, which is saved as ``name``.png and .pdf."""

    name: str
    caption: str
    draw: Callable[[Canvas], object]
    size: tuple[float, float] = (7.0, 4.6)


@dataclass(frozen=True)
class Slider:
    """Stress curves for many points, one shown at a time. Only a page shows it."""

    data: dict[str, Any]


Block = Heading | Text | Check | Table | Figure | Slider


@dataclass(frozen=True, eq=False)
class Report:
    """``case`` is sketched and listed in the page; ``name`` is the page's file name without its suffix."""

    title: str
    blocks: Sequence[Block]
    case: Case | None = None
    name: str = "report"

    @property
    def passed(self) -> bool:
        return all(block.passed for block in self.blocks if isinstance(block, Check))

    def save(self, folder: PathLike) -> list[Path]:
        """Write the page, figures and tables. Files that they would replace move to a ``previous-N`` folder."""
        from .output_folder import write_files
        from .report_files import report_files

        return write_files(Path(folder), report_files(self))

    def _repr_html_(self) -> str:
        from .report_files import notebook_html

        return notebook_html(self)


def shown(cell: Cell) -> str:
    if cell is None:
        return "-"
    return f"{cell:.5g}" if isinstance(cell, float) else str(cell)


def curve_table(name: str, columns: dict[str, Any]) -> Table:
    """Columns of equal length as data for a CSV file."""
    return Table(
        list(columns), [list(map(float, row)) for row in zip(*columns.values(), strict=True)], name=name
    )


class Reportable(ABC):
    """A result that can be saved as a folder of files, and shows as tables in Jupyter."""

    @abstractmethod
    def report(self) -> Report: ...

    def save(self, folder: PathLike) -> list[Path]:
        """Write an HTML report, with its figures and tables beside it."""
        return self.report().save(folder)

    def _repr_html_(self) -> str:
        return self.report()._repr_html_()
