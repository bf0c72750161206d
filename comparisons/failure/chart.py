"""Hart-Smith's failure-mode chart: joint efficiency against l/t and thickness, and which mode governs."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...joints import Adherend, Allowables, BondlineError, Case, InputError, Model, NotCoveredError, Options
from ...joints.case import thinner
from ...joints.inputs.case_files.finding import CaseLike, as_loaded_case
from ...joints.results.failure import ADHEREND_STRESS, ADHESIVE_SHEAR
from ...joints.results.utilisation import MODES
from ...reports.blocks import Block, Cell, Figure, Table, Text, percent
from ...reports.report import Report
from ..registry import ModelLike, citations_of, find_model
from .allowable_loads import AllowableSearch
from .lowest_load import strength
from .modes import MEMBRANE_STRESS

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_RATIOS = np.geomspace(2, 200, 21)
_SCALES = np.geomspace(0.2, 5, 15)
_FE_RATIOS = (4.0, 12.0, 40.0, 120.0)
_FOR_POINTS = Options(tol=2e-2)


def _remote_strength(case: Case) -> float:
    """The load that breaks the weakest section outside the joint."""
    upper, lower = ((case.allowables or Allowables()).for_adherend(name) for name in case.adherends)
    if not upper or not lower:
        raise InputError(
            "allowables.adherend_stress", None, "missing; joint efficiency is measured against it"
        )
    outer = math.inf if case.joint.has_gap else case.upper.thickness * case.joint.bond_lines
    return min(upper * outer, lower * case.lower.thickness)


def _resized(case: Case, scale: float, ratio: float) -> Case:
    overlap = ratio * scale * thinner(case)

    def scaled(part: Adherend) -> Adherend:
        taper = part.taper and replace(
            part.taper,
            tip_thickness=scale * part.taper.tip_thickness,
            length=min(scale * part.taper.length, overlap),
        )
        return replace(part, thickness=scale * part.thickness, taper=taper)

    joint = replace(case.joint, overlap=overlap, free_length=scale * case.joint.free_length)
    return replace(case, joint=joint, upper=scaled(case.upper), lower=scaled(case.lower))


def efficiencies(
    case: Case, model: Model, options: Options, governing_only: bool = False
) -> dict[str, float]:
    """The failure load in each mode, over the strength of the adherend away from the joint."""
    remote = _remote_strength(case)
    if model.factors_by_mode and model.follows_law(case):
        model.require_covered(case)
        factors = model.factors_by_mode(case, options)
    elif governing_only and model.failure and model.follows_law(case):
        found = strength(case, model, criterion="strain", options=options)
        factors = {
            found.mode if found.mode in MODES else ADHESIVE_SHEAR: found.failure_load / case.load.tension
        }
    elif governing_only:
        factors = dict([AllowableSearch(case, model, options).governing()])
    else:
        factors = AllowableSearch(case, model, options).by_mode()
    return {mode: factor * case.load.tension / remote for mode, factor in factors.items()}


def failure_modes(case: CaseLike, model: ModelLike = "hart-smith", *, continuum: bool = False) -> Report:
    """Which mode fails ``case`` first, by ``model``, as its adherends thicken.

    Both adherends and the arms are scaled together; the adhesive and the materials stay as they are. With
    ``continuum``, fem checks the chart at five overlaps, which takes five searches for a failure load.
    """
    case, has_load = as_loaded_case(case, "tension")
    theory = find_model(model)
    if theory.name in ("fem", "fem-3d"):
        raise NotCoveredError(
            "the chart needs thousands of solves; choose a closed form, and --continuum adds fem's points"
        )
    if not case.joint.passes_load or list(case.load.applied) != ["tension"] or case.load.tension < 0:
        raise NotCoveredError("joint efficiency is for a lap or a strap under tension alone")
    if not case._has_plain_bond:
        raise NotCoveredError("the chart scales a flat joint with square ends and no crack; use strength")
    own = efficiencies(case, theory, Options())
    thickness = thinner(case)
    labels = {mode: mode for mode in MODES}
    if not any(loads.moment for loads in case.edge_loads):
        labels[ADHEREND_STRESS] = MEMBRANE_STRESS
    grid = [
        [efficiencies(_resized(case, scale, ratio), theory, Options()) for ratio in _RATIOS]
        for scale in _SCALES
    ]
    values = np.array([[[point.get(mode, np.inf) for point in row] for row in grid] for mode in MODES])

    own_ratio = case.joint.overlap / thickness
    points = {}
    notes = []
    for ratio in (own_ratio, *_FE_RATIOS) if continuum else ():
        try:
            (points[ratio],) = efficiencies(
                _resized(case, 1, ratio), find_model("fem"), _FOR_POINTS, True
            ).items()
        except BondlineError as error:
            notes.append(Text(f"No continuum point at l/t = {ratio:.3g}: {error}", "warning"))

    def draw(canvas: Canvas) -> None:
        from matplotlib.patches import Patch

        from ...reports.looks import line
        from ...reports.plots.style import MARKERS, literal, plain_log_ticks

        curves, chart = canvas.subplots(1, 2)
        canvas.suptitle(f"Failure modes by {literal(theory.name)}", fontsize=10)
        shades = "#dbe9f4", "#fde5c8", "#e3f3ec"
        hatches = "", ".", "/"
        handles = []
        logs = np.log(np.clip(values, 1e-30, 1e30))
        for i, mode in enumerate(MODES):
            if np.isinf(values[i]).all():
                continue
            curves.semilogx(
                _RATIOS, np.ma.masked_invalid(values[i, len(_SCALES) // 2]), label=labels[mode], **line(i)
            )
            margin = np.delete(logs, i, axis=0).min(axis=0) - logs[i]
            if margin.max() > 0:
                levels = [0, margin.max() + 1]
                chart.contourf(
                    _RATIOS, thickness * _SCALES, margin, levels, colors=shades[i], hatches=[hatches[i]]
                )
                handles.append(
                    Patch(
                        facecolor=shades[i],
                        hatch=hatches[i],
                        edgecolor="0.3",
                        label=f"{labels[mode]} governs",
                    )
                )
            if found := [(ratio, fraction) for ratio, (name, fraction) in points.items() if name == mode]:
                curves.plot(
                    *zip(*found, strict=True), MARKERS[i], color="black", label=f"continuum: {labels[mode]}"
                )
        lines = chart.contour(
            _RATIOS,
            thickness * _SCALES,
            values.min(axis=0),
            np.arange(1, 10) / 10,
            colors="black",
            linewidths=0.7,
        )
        for label in chart.clabel(lines, fontsize=7.5):
            label.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.5})
        chart.plot(own_ratio, thickness, "*", color="black", markersize=10)
        unit = case.unit_system.length
        curves.set(
            xlabel="$l/t$", ylabel="joint efficiency", ylim=(0, 1.1), title=f"$t$ = {thickness:.4g} {unit}"
        )
        chart.set(
            xscale="log",
            yscale="log",
            xlabel="$l/t$",
            ylabel=f"$t$ ({unit})",
            title="The least efficiency, and its mode",
        )
        for axis in (curves.xaxis, chart.xaxis, chart.yaxis):
            plain_log_ticks(axis)
        drawn = curves.get_legend_handles_labels()[0]
        canvas.legend(handles=[*drawn, *handles], loc="outside lower center", ncols=3, handlelength=3)

    governing = min(own, key=own.__getitem__)
    verdict = (
        f"By {theory.name}, {labels[governing]} governs this joint, at an efficiency of {own[governing]:.1%}."
    )
    if own_ratio in points and points[own_ratio][1]:
        mode, fraction = points[own_ratio]
        off_by = percent(own[governing] / fraction - 1, signed=True)
        verdict += (
            f" The continuum gives {labels[mode]} at {fraction:.1%}, so the theory's load is off by {off_by}."
        )
    if not continuum:
        notes.append(
            Text("This is the theory alone. To check it by finite elements, add --continuum.", "note")
        )
    if case.adhesive.fracture:
        text = "The chart is by the strain criterion alone. By adhesive.fracture the load may be lower; use strength."
        notes.append(Text(text, "warning"))
    remote = _remote_strength(case)
    rows: list[list[Cell]] = [
        [float(thickness * scale), float(ratio), *map(point.get, MODES), min(point, key=point.__getitem__)]
        for scale, row in zip(_SCALES, grid, strict=True)
        for ratio, point in zip(_RATIOS, row, strict=True)
    ]
    adhesive = "The adhesive is elastic."
    if theory.follows_law(case):
        adhesive = "The adhesive is ductile: it fails in shear at its ultimate strain, or once all of it has yielded."
    blocks: list[Block] = [
        Text(verdict, "verdict"),
        Table(
            ["mode", f"failure load ({case.unit_system.unit('line load')})", "efficiency"],
            [[labels[mode], fraction * remote, percent(fraction)] for mode, fraction in own.items()],
            "This joint, each mode on its own, by the strain criterion",
        ),
        Text(f"{adhesive} The adherend's stress is N/t + 6M/t^2 at the end of the overlap.", "note"),
        *notes,
        Figure(
            "failure-modes",
            f"Joint efficiency in each mode, by {theory.name}. The star is this joint.",
            draw,
            (7.4, 4.0),
        ),
        Table(
            ["thickness", "l/t", *MODES, "governs"],
            rows,
            name="failure-modes",
            units="thickness in {length}; efficiencies are fractions",
        ),
    ]
    sources = {} if has_load else {"load.tension": "a reference load; the case gives none"}
    return Report(
        f"Failure modes by {theory.name}: {case.title or case.joint.type}",
        blocks,
        case,
        sources=sources,
        citations=citations_of([theory]),
    )
