"""How each model's curve looks, in a saved figure and in the explorer alike."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..joints import Case
from ..joints.geometry.bond_ends import critical_end, nearest_edge

#: A close-up shows this many adhesive thicknesses.
CLOSE_UP = 5
# Okabe and Ito's colours, then Paul Tol's; the dashes alone tell the lines apart.
_LINES: list[dict[str, Any]] = [
    {"color": "#0072b2", "linestyle": (0, (5, 2))},
    {"color": "#d55e00", "linestyle": (0, (5, 1.5, 1, 1.5))},
    {"color": "#009e73", "linestyle": (0, (1, 1.3))},
    {"color": "#cc79a7", "linestyle": (0, (2.5, 1.2))},
    {"color": "#e69f00", "linestyle": (0, (7, 1.5, 1, 1.5, 1, 1.5))},
    {"color": "#56b4e9", "linestyle": (0, (10, 3))},
    {"color": "#882255", "linestyle": (0, (1, 1, 4, 1))},
    {"color": "#332288", "linestyle": (0, (8, 1.5, 3, 1.5))},
    {"color": "#44aa99", "linestyle": (0, (3, 1, 1, 1, 1, 1))},
    {"color": "#aa4499", "linestyle": (0, (6, 4))},
    {"color": "#117733", "linestyle": (0, (4, 1))},
    {"color": "#cc6677", "linestyle": (0, (2, 2.5))},
    {"color": "#663300", "linestyle": (0, (4, 1.5, 4, 1.5, 1, 1.5))},
    {"color": "#777777", "linestyle": (0, (3, 2))},
    {"color": "#ee3377", "linestyle": (0, (6, 2, 2, 2))},
    {"color": "#0099bb", "linestyle": (0, (1.5, 1.5))},
    {"color": "#999933", "linestyle": (0, (9, 2))},
]
_ORDER = (
    *("delale", "renton-vinson", "goland-reissner", "hart-smith", "volkersen", "el-nady", "kim-lee"),
    *("sandwich", "luo-tong", "ojalvo-eidinoff", "oplinger", "tsai", "bigwood-crocombe"),
)
_FOR_CRACKS = ("simple-beam-theory", "corrected-beam-theory", "elastic-foundation", "beam-formula")
REFERENCE: dict[str, Any] = {"color": "black", "linewidth": 1.6}


def line(index: int) -> dict[str, Any]:
    return dict(_LINES[index % len(_LINES)])


def model_line(name: str, place: int = 0) -> dict[str, Any]:
    """A built-in theory looks the same in every figure; another model takes its look from its ``place``."""
    if name == "fem":
        return dict(REFERENCE)
    if name == "fem-3d":
        return {"color": "0.55", "linewidth": 2.4, "zorder": 1.5}
    if name in _FOR_CRACKS:
        return line(len(_ORDER) + _FOR_CRACKS.index(name))
    return line(_ORDER.index(name) if name in _ORDER else len(_ORDER) + place % (len(_LINES) - len(_ORDER)))


class CloseUp(NamedTuple):
    """It looks inward from x = ``end``, where the bond stops on its ``side``.

    It runs from ``start`` to ``reach``, both in adhesive thicknesses from there. At a junction, ``start`` is negative.
    """

    side: int
    end: float
    start: float
    reach: float
    label: str


def close_up(case: Case, near: float) -> CloseUp:
    """Of the critical end of the bond that is ``near`` this x; with zones, of the nearest end or jump."""
    line = case.bond_line
    in_view = (CLOSE_UP - 1) * case.adhesive.thickness
    end = critical_end(case.layout, near) if line.is_uniform else nearest_edge(line, near, in_view)
    slope = case.layout.slope
    # A scarf's adhesive thins out over a length of its own.
    reach = CLOSE_UP + (1 / slope if slope else 0)
    start = -reach / 2 if end.goes_on else end.singular_length
    return CloseUp(end.side, end.x, start, reach, f"from the {end.name} / adhesive thickness")
