"""The figures of a failure by energy, each with its data."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...joints.inputs.case_files.keys import kind_of_load
from ...reports.blocks import Block, Figure, Text, curve_table
from .joint_strength import Strength

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "0.35")
_DASHES = (":", "-", "--", "-.")


def _load_displacement_blocks(found: Strength, marked: dict[str, int]) -> list[Block]:
    path = found.path
    assert path is not None
    units = found.case.unit_system
    moved = "rotation (rad)" if found.load_key == "moment" else f"displacement ({units.length})"
    load = f"{found.load_key} ({units.unit(kind_of_load(found.load_key))})"

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        axes.plot(path.displacements, path.loads, color="black")
        for (name, point), colour, marker in zip(marked.items(), _COLOURS, "oX^s", strict=False):
            axes.plot(path.displacements[point], path.loads[point], marker, color=colour, label=name)
        axes.set(xlabel=moved, ylabel=load)
        canvas.legend(loc="outside lower center", ncols=4)

    caption = (
        "The load against the displacement through which it does its work. Where the curve runs back, a test would "
        "jump. It is from the coarsest mesh, and has no error estimate."
    )
    columns = {
        "point": np.arange(len(path.points)),
        moved: path.displacements,
        load: path.loads,
        f"dissipated ({units.force})": [each.dissipated for each in path.points],
    }
    return [
        Figure("load-displacement", caption, draw, (6, 3.6)),
        curve_table("load-displacement", columns, units="as its headings say; energy is per width"),
    ]


def _along_the_bond_blocks(found: Strength, marked: dict[str, int]) -> list[Block]:
    path = found.path
    assert path is not None
    stress = found.case.unit_system.stress
    labels = {"damage": "damage", "shear": f"shear ({stress})", "peel": f"peel ({stress})"}
    # No line crosses a void.
    breaks = path.x.searchsorted([each.middle for each in found.case.bond_line.voids])

    def draw(canvas: Canvas) -> None:
        from ...reports.plots.style import x_label
        from ...reports.plots.zones import shade_zones

        panels = canvas.subplots(3, sharex=True)
        for axes, (key, label) in zip(panels, labels.items(), strict=True):
            for (name, point), colour, dashes in zip(marked.items(), _COLOURS, _DASHES, strict=False):
                values = np.insert(getattr(path.points[point], key), breaks, np.nan)
                axes.plot(np.insert(path.x, breaks, np.nan), values, color=colour, ls=dashes, label=name)
            axes.set_ylabel(label)
        # A closed crack's faces press at a point, which would dwarf the rest.
        low, high = panels[-1].get_ylim()
        panels[-1].set(xlabel=x_label(found.case), ylim=(max(low, -3 * high), high))
        for axes in panels:
            shade_zones(axes, found.case)
        canvas.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)

    columns = {
        "point": np.repeat(np.arange(len(path.points)), len(path.x)),
        "x": np.tile(path.x, len(path.points)),
    }
    columns |= {key: np.concatenate([getattr(each, key) for each in path.points]) for key in labels}
    caption = (
        "Damage and tractions along the bond, at the marked points of the path. Its data has every point."
    )
    return [
        Figure("damage", caption, draw, (7, 5.6)),
        curve_table("damage", columns, units="x in {length}; tractions in {stress}; damage is a fraction"),
    ]


def path_blocks(found: Strength) -> list[Block]:
    if found.path is None:
        return []
    path = found.path
    marked = path.marked_points(found.failure_load)
    unit = found.case.unit_system.force
    balance = (
        f"Per width, to the end of the path: the load did {path.work:.4g} {unit} of work, of which "
        f"{path.stored:.4g} is stored and {path.points[-1].dissipated:.4g} dissipated."
    )
    return [
        Text(balance, "note"),
        *_load_displacement_blocks(found, marked),
        *_along_the_bond_blocks(found, marked),
    ]


def path_in_words(path: str) -> str:
    return "the mid-plane" if path == "mid-plane" else f"the bond face of {path}"


def onset_blocks(found: Strength) -> list[Block]:
    if found.onset is None:
        return []
    onset = found.onset
    shown = onset.lengths > onset.length / 100
    columns = {
        "crack length": onset.lengths[shown],
        "stress": onset.stress[shown],
        "energy": onset.energy[shown],
    }

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        axes.axhline(1, color="0.6", linewidth=0.8)
        axes.plot(
            columns["crack length"], columns["stress"], color=_COLOURS[0], label="mean stress over strength"
        )
        axes.plot(
            columns["crack length"],
            columns["energy"],
            "--",
            color=_COLOURS[1],
            label="root of mean G over Gc",
        )
        axes.plot(onset.length, 1, "X", color="black", markersize=8, label="the crack that appears")
        axes.set(xlabel=f"crack length ({found.case.unit_system.length})", ylabel="at the failure load")
        axes.set(xlim=(0, None), ylim=(0, min(axes.get_ylim()[1], 4)))
        canvas.legend(loc="outside lower center", ncols=3)

    caption = (
        f"The two conditions for a crack from the {onset.end} end, along {path_in_words(onset.path)}. It appears once "
        "both reach 1."
    )
    return [
        Figure("coupled-criterion", caption, draw, (6.4, 3.4)),
        curve_table("coupled-criterion", columns, units="crack length in {length}; the rest are ratios"),
    ]
