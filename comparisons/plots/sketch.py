"""A schematic of the joint with its loads and sizes, drawn from the same blocks that are meshed."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from ...joints import Case
from ...joints.case_file import KINDS
from ...meshes.joint_layouts import layout_of
from ...meshes.layout import Layout
from ..report import Figure

_FILL = {"upper": "#c9dcec", "adhesive": "#444444", "lower": "#ececec"}
_SYMBOL = {"tension": "N", "moment": "M", "shear": "Q"}
_ARROW: dict[str, Any] = {"arrowstyle": "-|>", "color": "black", "linewidth": 1, "shrinkA": 0, "shrinkB": 0}


def _drawable(case: Case) -> Case:
    """The same joint with arms and adhesive of a size that can be seen."""
    thickest = max(part.thickness for part in case.adherends.values())
    return replace(
        case,
        joint=replace(case.joint, free_length=0.55 * case.joint.overlap),
        adhesive=replace(case.adhesive, thickness=max(case.adhesive.thickness, 0.16 * thickest)),
    )


def _draw_blocks(axes: Axes, layout: Layout) -> None:
    breaks = layout.breaks(0)
    for block in layout.blocks:
        x = breaks[(block.left <= breaks) & (breaks <= block.right)]
        outline = layout.shape(np.array([[*x, *x[::-1]], [block.bottom] * len(x) + [block.top] * len(x)]))
        copies = [outline]
        if layout.mirrored:
            other = outline[:, ::-1] * [[-1], [1]]
            copies = (
                [np.hstack([outline[:, :-1], outline[:, -1:], other])]
                if block.left == 0
                else [outline, other]
            )
        for points in copies:
            if layout.mirrored and block.left == 0:
                points = points[:, points[0] != 0]
            axes.add_patch(Polygon(points.T, facecolor=_FILL[block.region], edgecolor="0.25", linewidth=0.5))


def sketch(case: Case, axes: Axes) -> Axes:
    drawn, length = _drawable(case), case.unit_system.length
    layout = layout_of(drawn)
    _draw_blocks(axes, layout)
    x, y = layout.breaks(0), layout.breaks(1)
    left, right = (-x[-1] if layout.mirrored else x[0]), x[-1]
    span, height = right - left, y[-1] - y[0]

    loads = "\n".join(
        f"${_SYMBOL[name]}$ = {value:.4g} {case.unit_system.unit(KINDS[name])}"
        for name, value in case.load.applied.items()
    )
    ends = [(face, 1 if name == "right_end" else -1) for name, face in layout.faces.items() if "_end" in name]
    for face, outward in ends:
        for side in (1, -1) if layout.mirrored else (1,):
            tip, middle, away = side * face.start[0], (face.start[1] + face.end[1]) / 2, side * outward * span
            if case.load.tension:
                arrow = [(tip + 0.07 * away, middle), (tip + 0.008 * away, middle)]
                head, tail = arrow if case.load.tension > 0 else arrow[::-1]
                axes.annotate("", head, tail, arrowprops=_ARROW)
            if case.load.moment:
                turn = np.sign(case.load.moment)
                arc = [(tip + 0.02 * away, middle + way * turn * 0.42 * height) for way in (-1, 1)]
                bend = {"connectionstyle": f"arc3,rad={-0.6 * turn * np.sign(away)}"}
                axes.annotate("", arc[0], arc[1], arrowprops=_ARROW | bend)
            if case.load.shear:
                rise = np.sign(case.load.shear * away) * 0.4 * height
                axes.annotate(
                    "",
                    (tip + 0.012 * away, middle + rise),
                    (tip + 0.012 * away, middle - rise),
                    arrowprops=_ARROW,
                )
    axes.text(right + 0.085 * span, (y[0] + y[-1]) / 2, loads, va="center", fontsize=8)

    half, level = case.half_overlap, y[-1] + 0.22 * height
    axes.annotate(
        "", (-half, level), (half, level), arrowprops=_ARROW | {"arrowstyle": "<->", "linewidth": 0.7}
    )
    axes.text(
        0,
        level + 0.08 * height,
        f"overlap {case.joint.overlap:.4g} {length}",
        ha="center",
        va="bottom",
        fontsize=8,
    )
    sizes = [f"{name} {layer.thickness:.4g}" for name, layer in case.layers.items()]
    supports = f"; {case.joint.supports}" if hasattr(case.joint, "supports") else ""
    note = f"{', '.join(sizes)}, arms {case.joint.free_length:.4g} {length}{supports} (not to scale)"
    axes.text((left + right) / 2, y[0] - 0.2 * height, note, ha="center", va="top", fontsize=8)
    axes.set(
        xlim=(left - 0.09 * span, right + 0.32 * span), ylim=(y[0] - 0.75 * height, y[-1] + 0.85 * height)
    )
    axes.set_axis_off()
    return axes


def sketch_figure(case: Case) -> Figure:
    return Figure("joint", "The joint.", lambda canvas: sketch(case, canvas.subplots()), (7.0, 1.3))
