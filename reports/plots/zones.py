"""A bond's zones, shaded behind a curve or in a section of the joint."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Patch

from ...joints import Case
from ...joints.geometry.layout import Layout
from ...joints.support.arrays import Array
from ..zone_looks import VOID, Band, bands_of, legend_of, zone_numbers

# Of the overlap: the width of a zone's number, in a plot that has half of a figure's.
_NUMBER = 1 / 26
_HATCHED: dict[str, Any] = {"facecolor": "white", "edgecolor": "0.72", "hatch": "////", "linewidth": 0}


def shade_zones(axes: Axes, case: Case, along: Callable[[Array], Array] | None = None) -> None:
    """Behind a plot along the bond, with an entry in its legend for each hue, and each zone's number above it.

    A close-up gives its abscissa at each x as ``along``. It has no numbers, and must set its own limits.
    """
    bands = bands_of(case)
    if not bands:
        return
    place = along or np.asarray

    def fill(own: list[Band], **style: Any) -> None:
        sides = [place(np.array([each.left, each.right]))[[0, 1, 1, 0]] for each in own]
        corners = [np.column_stack([x, [0, 0, 1, 1]]) for x in sides]
        shading = PolyCollection(corners, transform=axes.get_xaxis_transform(), zorder=-1, **style)
        axes.add_collection(shading, autolim=False)

    bonded = [each for each in bands if each.kind != VOID]
    fill(bonded, color=[each.colour() for each in bonded], linewidth=0.3)
    fill([each for each in bands if each.kind == VOID], **_HATCHED)
    for x in place(np.array(case.bond_line.jumps)):
        axes.axvline(x, color="0.7", linewidth=0.4, zorder=-0.5)
    if along:
        return
    # A void at an end has no curve to stretch the plot over it.
    axes.update_datalim([(-case.half_overlap, 0), (case.half_overlap, 0)], updatey=False)
    axes.autoscale_view()
    for label, band in legend_of(case).items():
        style = _HATCHED if band.kind == VOID else {"color": band.colour()}
        axes.fill([], [], label=label, **style)
    if len(case.adhesive.zones or ()) > 1:
        for x, number in zone_numbers(case, _NUMBER * case.joint.overlap).items():
            axes.text(
                x,
                1.005,
                str(number),
                transform=axes.get_xaxis_transform(),
                ha="center",
                va="bottom",
                fontsize=6,
            )


def _outlines(layout: Layout, band: Band, half: float) -> Iterator[Array]:
    """Adhesive beyond an end of the overlap, in a fillet or a scarf, is that of the end."""
    breaks = layout.breaks(0)
    for block in layout.blocks:
        left = max(block.left, band.left if band.left > -half else -np.inf)
        right = min(block.right, band.right if band.right < half else np.inf)
        if (block.region, block.ply) == ("adhesive", band.piece) and left < right:
            x = [left, *breaks[(left < breaks) & (breaks < right)], right]
            outline = np.array([[*x, *x[::-1]], [block.bottom] * len(x) + [block.top] * len(x)])
            yield from (each.T for each in layout.with_images(layout.shape(outline)))


def colour_zones(axes: Axes, case: Case, layout: Layout, ground: int) -> None:
    """Over a section whose adhesive is drawn in the grey level ``ground``. A void is no part of the ``layout``."""
    drawn = [(each, band) for band in bands_of(case) for each in _outlines(layout, band, case.half_overlap)]
    if drawn:
        colours = [band.colour(ground, 1.0) for _, band in drawn]
        outlines = [each for each, _ in drawn]
        axes.add_collection(
            PolyCollection(outlines, color=colours, linewidth=0.3, zorder=1.01), autolim=False
        )


def section_legend(case: Case, ground: int) -> dict[str, Patch]:
    """The entries for ``colour_zones``."""
    return {
        label: Patch(facecolor=band.colour(ground, 1.0), edgecolor="0.25", linewidth=0.5)
        for label, band in legend_of(case).items()
    }
