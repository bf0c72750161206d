"""A result as a list of blocks, which the terminal, a folder of files and an HTML page each show their way."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

    from ..joints import Case

Cell = str | float | int | None


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str
    #: "verdict" and "warning" stand out; "note" is small print, and "aside" is kept off the terminal.
    role: str = "body"
    #: Whether the terminal shows it even in brief, as it does every verdict and warning.
    is_headline: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Check:
    text: str
    passed: bool


@dataclass(frozen=True)
class Table:
    """Saved as ``name``.csv if it has a name. Without a ``title`` it is data only, and is not shown.

    ``units`` says those of the file's columns; the case's stand in for {length}, {stress} and {load}.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    name: str = ""
    units: str = "ratios, counts and text, with no units"
    #: Whether the terminal shows it even in brief.
    is_headline: bool = False
    #: Whether it is kept off the terminal.
    is_aside: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Figure:
    """``draw`` fills a blank Matplotlib figure of ``size`` inches, which is saved as ``name``.png and .pdf."""

    name: str
    caption: str
    draw: Callable[[Canvas], object]
    size: tuple[float, float] = (7.0, 4.6)
    #: Whether it sketches the joint, so that the page need not.
    has_sketch: bool = False
    #: Whether the page opens on it. If none is, the first stands there.
    is_main: bool = False


@dataclass(frozen=True)
class Slider:
    """Stress curves for many points, one shown at a time. Only a page shows it."""

    data: dict[str, Any]


Block = Heading | Text | Check | Table | Figure | Slider


@dataclass(frozen=True, eq=False)
class Page:
    """``case`` is sketched and listed in the page; ``name`` is the page's file name without its suffix."""

    title: str
    blocks: Sequence[Block]
    case: Case | None = None
    name: str = "report"
    #: The units of each file that lies beside the page, but is not written with it.
    other_units: Mapping[str, str] = field(default_factory=dict)
    #: For each key of ``case`` that the user did not give, where its value comes from.
    sources: Mapping[str, str] = field(default_factory=dict)
    #: The citation of each model that it used, by name.
    citations: Mapping[str, str] = field(default_factory=dict)
    #: Its numbers before they were put into words, by their keys in the JSON.
    data: Mapping[str, Any] = field(default_factory=dict, kw_only=True)
    #: Under the sketch of ``case``.
    caption: str = field(default="", kw_only=True)

    @property
    def passed(self) -> bool:
        """Whether every check in it held."""
        return all(block.passed for block in self.blocks if isinstance(block, Check))


def shown(cell: Cell | list[float]) -> str:
    if isinstance(cell, list):
        return f"[{', '.join(map(shown, cell))}]"
    if cell is None:
        return "-"
    return f"{cell:.5g}" if isinstance(cell, float) else str(cell)


def curve_table(name: str, columns: dict[str, Any], units: str) -> Table:
    """Columns of equal length as data for a CSV file."""
    rows = [list(map(float, row)) for row in zip(*columns.values(), strict=True)]
    return Table(list(columns), rows, name=name, units=units)


def percent(fraction: float | None, resolution: float = 0.0, signed: bool = False) -> str:
    """A fraction as text; one too small for the reference to resolve is shown as such."""
    if fraction is None:
        return "-"
    if abs(fraction) < resolution:
        return f"<{100 * resolution:.1g}%"
    return f"{100 * fraction:{'+' if signed else ''}z.{1 if abs(fraction) >= 0.001 else 2}f}%"
