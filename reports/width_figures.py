"""The figures that only a joint of finite width has. Matplotlib is imported only if they are drawn."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from ..joints import Solution
from .blocks import Block, Figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


def _draw(name: str, solution: Solution, canvas: Canvas) -> None:
    from .plots import width

    {"surface": width.draw_maps, "across": width.draw_across, "curl": width.draw_curl}[name](solution, canvas)


def line_text(solution: Solution) -> str:
    """The words that say where across the width its curves lie; none for a solution in the plane."""
    across = getattr(solution, "across", None)
    return "" if across is None else f", at w = {across:g} {solution.case.unit_system.length}"


def width_figures(solution: Solution) -> list[Block]:
    """Empty for a solution in the plane."""
    if solution._in_the_plane is solution:
        return []
    captions = {
        "surface": "The stresses over the adhesive's mid-surface, by fem-3d. A cross marks each peak.",
        "across": "Each stress across the width, at the x where it peaks.",
        "curl": "The anticlastic or twisted shape of the modelled part: its deflection, less that of its middle line.",
    }
    if solution.case.bond_line.voids:
        captions["surface"] += " Voids are hatched."
    if solution.case.bond_line.interfaces:
        captions["surface"] += " Two adhesives meet at a dotted line."
    heights = {"surface": 9.4, "across": 5.0, "curl": 3.0}
    return [
        Figure(name, text, partial(_draw, name, solution), (7.2, heights[name]))
        for name, text in captions.items()
    ]
