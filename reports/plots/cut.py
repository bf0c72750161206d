"""The loads of a general joint, drawn where they are given: on each adherend's section at an end of the overlap."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ...joints import Case, RunningLoads
from ...joints.geometry.general import reaction_of
from ...joints.geometry.layout import Layout
from ...joints.geometry.terminals import Terminal
from ...joints.inputs.case_files.keys import KINDS
from .arrows import draw_section_loads

#: On each side of the drawing, as a fraction of its length.
LABEL_ROOM = 0.36
_SYMBOLS = {"axial": "N", "shear": "Q", "moment": "M", "in_plane_shear": "Nxy"}


def _label(case: Case, arm: Terminal, loads: RunningLoads) -> str:
    residual = case.loading.residual
    heading = arm.name
    if arm.name == reaction_of(case.load):
        heading += ", by equilibrium"
    elif residual and residual.end == arm.name and residual.loads != RunningLoads():
        heading += ", with the residual"
    lines = [
        f"{_SYMBOLS[key]} = {value:+.4g} {case.unit_system.unit(KINDS[key])}".replace("-", "−")
        for key, value in vars(loads).items()
        if value
    ]
    return "\n".join([heading, *(lines or ["no load"])])


def draw_cut(axes: Axes, case: Case, layout: Layout, span: float) -> None:
    """The arms are pale, since the overlap is the free body. ``span`` is the length of the whole drawing."""
    half = case.half_overlap
    sides = [arm.side for arm in case.loading.arms]
    for arm, section in case.loading.arms.items():
        far = layout.faces[arm.face].start[0]
        low, high = layout.span(arm.part, far)
        root = arm.side * half
        axes.fill([root, far, far, root], [low, low, high, high], color="white", alpha=0.7, lw=0, zorder=2.5)
        axes.plot([root, root], [low, high], color="black", linewidth=1.5, zorder=2.6)
        flow = case.loading.shear_flows[arm.name]
        loads = RunningLoads(**vars(section), in_plane_shear=flow)
        draw_section_loads(axes, loads, (root, (low + high) / 2), (far - root, high - low))
        # Two labels on one side part at the bond line.
        is_shared = sides.count(arm.side) == 2
        axes.text(
            far + 0.015 * arm.side * span,
            arm.up * layout.half_bond if is_shared else np.mean([low, high]),
            _label(case, arm, loads),
            ha="left" if arm.side > 0 else "right",
            va=("bottom" if arm.up > 0 else "top") if is_shared else "center",
            fontsize=7.5,
        )
