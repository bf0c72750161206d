"""One look for every figure: fit for print, and legible in grey."""

from __future__ import annotations

import io
import warnings
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from ...joints import Case
from ..blocks import Figure

_DPI = 170
_SAVING: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 4}},
    "pdf": {"metadata": {"CreationDate": None}},
}
_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    # Left to itself, every title measures its whole axes each time that it is drawn.
    "axes.titley": 1.0,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "text.usetex": False,
    "pdf.fonttype": 42,
}
#: For a stress or an error, centred on zero.
DIVERGING = "RdBu_r"
#: For a utilisation, from zero.
SEQUENTIAL = "YlOrRd"
PART_COLOURS = {"upper": "#c9dcec", "adhesive": "#444444", "lower": "#ececec"}
MARKERS = "os^vDPX"


def literal(text: str, limit: int = 80) -> str:
    """A user's text for a label: never read as mathematics, nor hidden for its leading underscore."""
    plain = "".join(c if c.isprintable() else " " for c in text)
    plain = plain if len(plain) <= limit else plain[: limit - 1] + "…"
    return (" " if plain.startswith("_") else "") + plain.replace("$", r"\$")


def plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis 1, 2, 5, 10 rather than in powers."""
    axis.set_major_locator(LogLocator(subs=(1, 2, 5), numticks=20))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


def legend_above(canvas: Canvas, axes: Axes, ncols: int, handlelength: float = 3, **style: Any) -> None:
    """One legend for a figure whose panels all have the lines of ``axes``."""
    lines = axes.get_legend_handles_labels()
    canvas.legend(*lines, loc="outside upper center", ncols=ncols, handlelength=handlelength, **style)


def x_label(case: Case) -> str:
    """Common labels hold no mathematics, whose parser and second font would add a third to a figure's time."""
    return f"x ({case.unit_system.length})"


def stress_label(case: Case, stress: str) -> str:
    symbol = "σ" if stress == "peel" else "τ"
    return f"{stress.replace('_', ' ')} {symbol} ({case.unit_system.stress})"


def on_pyplot(figure: Figure) -> Canvas:
    from matplotlib import pyplot

    # A notebook's first figure turns on settings that show every later one; leaving the context would undo them.
    canvas = pyplot.figure(figsize=figure.size, layout="constrained", facecolor="white")
    with matplotlib.style.context(["default", _SETTINGS]):
        figure.draw(canvas)
    return canvas


def _without_ligatures(canvas: Canvas) -> None:
    """Matplotlib has them from 3.11 on. One "ff" makes a PDF embed its font a second time, which is slow."""
    for text in canvas.findobj(lambda each: hasattr(each, "set_fontfeatures")):
        text.set(fontfeatures=("-liga",))


def rendered(figure: Figure, *formats: str) -> dict[str, bytes]:
    """The figure in each format. It heeds no matplotlibrc and holds no date, so a result gives the same bytes."""
    images = {}
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = Canvas(figsize=figure.size, dpi=_DPI, layout="constrained")
        FigureCanvasAgg(canvas)
        figure.draw(canvas)
        _without_ligatures(canvas)
        # Laid out once, here; saving would draw it all a second time for that.
        ConstrainedLayoutEngine().execute(canvas)
        canvas.set_layout_engine(None)
        for kind in formats:
            buffer = io.BytesIO()
            canvas.savefig(buffer, format=kind, dpi=_DPI, **_SAVING[kind])
            images[kind] = buffer.getvalue()
    return images
