"""The figures of a failure load, each with its data."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...joints import Allowables
from ...joints.inputs.case_files.keys import kind_of_load
from ...joints.results.by_zone import BondLimit
from ...joints.results.failure import ADHEREND_STRESS, ADHESIVE_PEEL, ADHESIVE_SHEAR
from ...joints.results.nominal_stress import nominal_stresses
from ...reports.blocks import Block, Figure, curve_table
from .joint_strength import Strength
from .modes import in_prose, mode_label

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LIMIT = {"color": "#d55e00", "linestyle": "--", "linewidth": 1.2}


def total_unit(found: Strength) -> str:
    """Of the load over the joint's whole width."""
    return found.case.unit_system.unit("moment" if found.load_key == "moment" else "force")


def _adhesive_stress_blocks(found: Strength, stress: str, key: str) -> list[Block]:
    solution = found.solution
    profile = solution._curves[stress]
    x = found.case.stations(40)
    limit = BondLimit(found.case, key)
    critical = np.array(found.place.x or 0.0)
    sign = 1.0 if stress == "peel" else np.copysign(1.0, profile(critical))
    level = sign * np.ma.masked_invalid(limit(x))

    def draw(canvas: Canvas) -> None:
        from ...reports.plots.curves import plot_close_up, plot_stress

        if found.case.bond_line.is_uniform:
            whole, close = canvas.subplots(1, 2, sharey=True, width_ratios=(3, 2))
            plot_stress([solution], stress, whole)
            plot_close_up([solution], stress, close, profile.maximum_at if stress == "peel" else None)
            for axes in (whole, close):
                axes.axhline(level[0], label="allowable", **_LIMIT)
        else:
            whole = canvas.subplots()
            plot_stress([solution], stress, whole)
            whole.plot(x, level, label="allowable", **_LIMIT)  # type: ignore[arg-type]
            whole.plot(critical, sign * limit(critical), "X", color=_LIMIT["color"], label="where it fails")
        canvas.legend(*whole.get_legend_handles_labels(), loc="outside lower center", ncols=3)

    return [
        Figure(
            "governing-stress",
            f"The adhesive's {stress.replace('_', ' ')} at the failure load, which it governs.",
            draw,
            (7, 3.2),
        ),
        curve_table(
            "governing-stress", {"x": x, stress: profile(x)}, units="x in {length}; stress in {stress}"
        ),
    ]


def _adherend_stress_blocks(found: Strength, allowed: Allowables) -> list[Block]:
    stresses = nominal_stresses(found.solution)
    membrane = [each.in_plane for each in stresses.values()]
    bending = [each.total - each.in_plane for each in stresses.values()]

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        axes.barh(list(stresses), membrane, 0.5, color="#0072b2", label="membrane")
        if mode_label(found.mode, found.solution) == ADHEREND_STRESS:
            axes.barh(list(stresses), bending, 0.5, membrane, color="#9ecae1", hatch="//", label="bending")
        limits = {row: limit for row, name in enumerate(stresses) if (limit := allowed.for_adherend(name))}
        rows = np.array(list(limits))
        axes.vlines(list(limits.values()), rows - 0.4, rows + 0.4, label="allowable", **_LIMIT)  # type: ignore[arg-type]
        axes.set_xlabel(f"nominal stress ({found.case.unit_system.stress})")
        axes.invert_yaxis()
        canvas.legend(loc="outside lower center", ncols=3)

    caption = "Each adherend's nominal stress at its critical section, at the failure load, which it governs."
    return [Figure("governing-stress", caption, draw, (6, 2.4))]


def governing_stress_blocks(found: Strength) -> list[Block]:
    """Empty unless an allowable stress governs."""
    allowed = found.case.allowables or Allowables()
    if found.mode == ADHESIVE_SHEAR:
        stress = "resultant_shear" if "resultant_shear" in found.solution._curves else "shear"
        return _adhesive_stress_blocks(found, stress, "adhesive_shear")
    if found.mode == ADHESIVE_PEEL:
        return _adhesive_stress_blocks(found, "peel", "adhesive_peel")
    if found.mode == ADHEREND_STRESS:
        return _adherend_stress_blocks(found, allowed)
    return []


def strain_blocks(found: Strength, with_ultimate: bool) -> list[Block]:
    if found.strain is None:
        return []
    x = found.case.stations(40)
    strain = found.strain(x)
    ultimate = np.ma.masked_invalid(found.case.bond_line.ultimate_strain(x))

    def draw(canvas: Canvas) -> None:
        from ...reports.plots.style import x_label
        from ...reports.plots.zones import shade_zones
        from ...reports.zone_looks import broken_at_voids

        axes = canvas.subplots()
        axes.plot(*broken_at_voids(found.case, x, strain), color="black")
        shade_zones(axes, found.case)
        if with_ultimate:
            axes.plot(x, ultimate, label="ultimate strain", **_LIMIT)  # type: ignore[arg-type]
        if axes.get_legend_handles_labels()[0]:
            canvas.legend(loc="outside lower center", ncols=3)
        axes.set(xlabel=x_label(found.case), ylabel="shear strain at failure", ylim=(0, None))

    return [
        Figure("strain", "The adhesive's shear strain at the failure load.", draw, (6, 3)),
        curve_table("strain", {"x": x, "strain": strain}, units="x in {length}; strain is a fraction"),
    ]


def load_slip_blocks(found: Strength) -> list[Block]:
    if not found.load_slip:
        return []
    units = found.case.unit_system
    slips, loads = np.array(found.load_slip).T
    slip_label = f"slip ({units.length})"
    load_label = f"{found.load_key} ({units.unit(kind_of_load(found.load_key))})"

    def draw(canvas: Canvas) -> None:
        axes = canvas.subplots()
        axes.plot(slips, loads, ".-", color="black")
        label = in_prose(mode_label(found.mode, found.solution))
        axes.plot(slips[-1], loads[-1], "X", color="#d55e00", markersize=9, label=label)
        if found.has_load:
            own = found.case.load.applied[found.load_key]
            axes.axhline(own, color="0.5", linewidth=0.8, linestyle="--", label="the case's load")
        axes.set(xlabel=slip_label, ylabel=load_label, xlim=(0, None))
        axes.legend(loc="best", frameon=True, framealpha=1, edgecolor="none")
        if width := found.case.width:
            total = axes.secondary_yaxis(
                "right", functions=(lambda y: np.multiply(y, width), lambda y: np.divide(y, width))
            )
            total.set_ylabel(f"total ({total_unit(found)})")

    caption = "The load against the largest slip between the adhesive's two faces, up to failure."
    if found.error_estimate is not None:
        caption += (
            " The curve is from the coarsest mesh, scaled to the failure load, and has no error estimate."
        )
    return [
        Figure("load-slip", caption, draw, (6, 3.4)),
        curve_table("load-slip", {slip_label: slips, load_label: loads}, units="as its headings say"),
    ]
