"""Hart-Smith's failure-mode chart: joint efficiency against l/t and thickness, and which mode governs."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from ...joints import Adherend, Allowables, BondlineError, Case, InputError, Model, NotCoveredError, Options
from ...joints.case import thinner
from ...joints.inputs.case_files.finding import CaseLike, as_loaded_case
from ...joints.materials.strengths import DELAMINATION, STRENGTHS_OF
from ...joints.results.failure import ADHEREND_STRESS, ADHESIVE_PEEL, ADHESIVE_SHEAR
from ...joints.results.failure_modes.adherends import MEMBRANE_STRESS
from ...joints.results.model import unread_by
from ...joints.results.options import OptionKeywords, lists_options, merged
from ...joints.results.utilisation import modes_with_limits
from ...joints.support.arrays import Array
from ...reports.blocks import Block, Cell, Figure, Table, Text, percent
from ...reports.report import Report
from ..registry import ModelLike, citations_of, find_model
from .allowable_loads import AllowableSearch
from .lowest_load import strength_by

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas
    from matplotlib.patches import Patch

_RATIOS = np.geomspace(2, 200, 21)
_SCALES = np.geomspace(0.2, 5, 15)
_FE_RATIOS = (4.0, 12.0, 40.0, 120.0)
_FE_TOL = 2e-2
# These have a column whether or not the case checks them.
_USUAL_MODES = (ADHEREND_STRESS, ADHESIVE_SHEAR, ADHESIVE_PEEL)
_SHADES = (
    ("#dbe9f4", ""),
    ("#fde5c8", "."),
    ("#e3f3ec", "/"),
    ("#f3e1ec", "x"),
    ("#eeeeee", "-"),
    ("#f7f3c9", "|"),
)


def _remote_strength(case: Case) -> float:
    """The ``load.tension`` that breaks the weakest section outside the joint."""
    upper, lower = ((case.allowables or Allowables()).for_adherend(name) for name in case.adherends)
    if not upper or not lower:
        raise InputError(
            "allowables.adherend_stress", None, "missing; joint efficiency is measured against it"
        )
    outer = math.inf if case.joint.has_gap else case.upper.thickness * case.joint.bond_lines
    return min(upper * outer, lower * case.lower.thickness) * (case.load.tension / case.loading.tension)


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
    allowed = case.allowables
    if allowed is not None and allowed.averaging_length:
        allowed = replace(allowed, averaging_length=min(allowed.averaging_length, overlap))
    return replace(case, joint=joint, upper=scaled(case.upper), lower=scaled(case.lower), allowables=allowed)


def efficiencies(
    case: Case, model: Model, options: Options, governing_only: bool = False
) -> dict[str, float]:
    """The failure load in each mode, over the strength of the adherend away from the joint."""
    remote = _remote_strength(case)
    if model.factors_by_mode and model.follows_law(case):
        model.require_covered(case)
        factors = model.factors_by_mode(case, options)
    elif governing_only and model.failure and model.follows_law(case):
        found = strength_by(model, case, True, options, "strain")
        governing = found.mode if found.mode in modes_with_limits(case) else ADHESIVE_SHEAR
        factors = {governing: found.failure_load / case.load.tension}
    elif governing_only:
        factors = dict([AllowableSearch(case, model._for_one_search(), options).governing()])
    else:
        factors = AllowableSearch(case, model, options).by_mode()
    return {mode: factor * case.load.tension / remote for mode, factor in factors.items()}


@dataclass(frozen=True, eq=False)
class _Chart:
    """The efficiency in each mode: the case's ``own``, and a ``grid`` of them by scale and by l/t.

    ``points`` has the continuum's governing mode and efficiency, by l/t.
    """

    case: Case
    model: str
    own: dict[str, float]
    grid: list[list[dict[str, float]]]
    points: dict[float, tuple[str, float]]

    @cached_property
    def labels(self) -> dict[str, str]:
        """By mode."""
        found = [mode for row in self.grid for point in row for mode in point]
        by_continuum = [mode for mode, _ in self.points.values()]
        labels = {mode: mode for mode in (*_USUAL_MODES, *self.own, *found, *by_continuum)}
        if not any(loads.moment for loads in self.case.edge_loads):
            labels[ADHEREND_STRESS] = MEMBRANE_STRESS
        return labels

    @cached_property
    def _values(self) -> Array:
        """(mode, scale, l/t), and infinite where a mode is not reached."""
        return np.array(
            [[[point.get(mode, np.inf) for point in row] for row in self.grid] for mode in self.labels]
        )

    @property
    def _governing(self) -> str:
        return min(self.own, key=self.own.__getitem__)

    @property
    def verdict(self) -> str:
        least = self.own[self._governing]
        text = f"By {self.model}, {self.labels[self._governing]} governs this joint, at an efficiency of {least:.1%}."
        mode, fraction = self.points.get(_slenderness(self.case), ("", 0.0))
        if not fraction:
            return text
        off_by = percent(least / fraction - 1, signed=True)
        return (
            f"{text} The continuum gives {self.labels[mode]} at {fraction:.1%}, so the theory's load is off by "
            f"{off_by}."
        )

    def own_table(self) -> Table:
        remote = _remote_strength(self.case)
        return Table(
            ["mode", f"failure load ({self.case.unit_system.unit('line load')})", "efficiency"],
            [[self.labels[mode], each * remote, percent(each)] for mode, each in self.own.items()],
            "This joint, each mode on its own, by the strain criterion",
        )

    def grid_table(self) -> Table:
        rows: list[list[Cell]] = [
            [float(thickness), float(ratio), *map(point.get, self.labels), min(point, key=point.__getitem__)]
            for thickness, row in zip(thinner(self.case) * _SCALES, self.grid, strict=True)
            for ratio, point in zip(_RATIOS, row, strict=True)
        ]
        units = "thickness in {length}; efficiencies are fractions"
        return Table(["thickness", "l/t", *self.labels, "governs"], rows, name="failure-modes", units=units)

    def to_dict(self) -> dict[str, Any]:
        remote = _remote_strength(self.case)

        def reached(mode: str, efficiency: float) -> dict[str, Any]:
            return {"mode": mode, "failure_load": efficiency * remote, "efficiency": efficiency}

        return {
            "model": self.model,
            "units": self.case.units,
            **reached(self._governing, self.own[self._governing]),
            "modes": [reached(*each) for each in self.own.items()],
            "continuum": [{"l/t": ratio} | reached(*each) for ratio, each in self.points.items()],
        }

    def _plot_curves(self, axes: Axes) -> None:
        from ...reports.looks import line
        from ...reports.plots.style import MARKERS

        for i, (mode, label) in enumerate(self.labels.items()):
            if np.isfinite(self._values[i]).any():
                at_own_thickness = np.ma.masked_invalid(self._values[i, len(_SCALES) // 2])
                axes.semilogx(_RATIOS, at_own_thickness, label=label, **line(i))
            if found := [(ratio, each) for ratio, (name, each) in self.points.items() if name == mode]:
                marker = MARKERS[i % len(MARKERS)]
                axes.plot(*zip(*found, strict=True), marker, color="black", label=f"continuum: {label}")
        title = f"$t$ = {thinner(self.case):.4g} {self.case.unit_system.length}"
        axes.set(xlabel="$l/t$", ylabel="joint efficiency", ylim=(0, 1.1), title=title)

    def _plot_regions(self, axes: Axes) -> list[Patch]:
        """Returns the legend's key to them."""
        from matplotlib.patches import Patch

        thicknesses = thinner(self.case) * _SCALES
        logs = np.log(np.clip(self._values, 1e-30, 1e30))
        keys = []
        for i, label in enumerate(self.labels.values()):
            shade, hatch = _SHADES[i % len(_SHADES)]
            margin = np.delete(logs, i, axis=0).min(axis=0) - logs[i]
            if margin.max() > 0:
                axes.contourf(
                    _RATIOS, thicknesses, margin, [0, margin.max() + 1], colors=shade, hatches=[hatch]
                )
                keys.append(Patch(facecolor=shade, hatch=hatch, edgecolor="0.3", label=f"{label} governs"))
        least = self._values.min(axis=0)
        lines = axes.contour(
            _RATIOS, thicknesses, least, np.arange(1, 10) / 10, colors="black", linewidths=0.7
        )
        for text in axes.clabel(lines, fontsize=7.5):
            text.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.5})
        axes.plot(_slenderness(self.case), thinner(self.case), "*", color="black", markersize=10)
        axes.set(xscale="log", yscale="log", title="The least efficiency, and its mode")
        axes.set(xlabel="$l/t$", ylabel=f"$t$ ({self.case.unit_system.length})")
        return keys

    def draw(self, canvas: Canvas) -> None:
        from ...reports.plots.style import literal, plain_log_ticks

        curves, regions = canvas.subplots(1, 2)
        canvas.suptitle(f"Failure modes by {literal(self.model)}", fontsize=10)
        self._plot_curves(curves)
        keys = self._plot_regions(regions)
        for axis in (curves.xaxis, regions.xaxis, regions.yaxis):
            plain_log_ticks(axis)
        drawn = curves.get_legend_handles_labels()[0]
        canvas.legend(handles=[*drawn, *keys], loc="outside lower center", ncols=3, handlelength=3)


def _slenderness(case: Case) -> float:
    """l/t."""
    return case.joint.overlap / thinner(case)


def _require_chartable(case: Case, theory: Model) -> None:
    if theory.name in ("fem", "fem-3d"):
        raise NotCoveredError(
            "the chart needs thousands of solves; choose a closed form, and --continuum adds fem's points"
        )
    if not case.joint.passes_load or list(case.load.applied) != ["tension"] or case.loading.tension <= 0:
        raise NotCoveredError("joint efficiency is for a lap or a strap under tension alone")
    if not case.joint.is_flat or case.crack or case.adhesive.fillet:
        raise NotCoveredError("the chart scales a flat joint with square ends and no crack; use strength")
    if case.adhesive.zones:
        raise NotCoveredError(
            "the chart varies the overlap, in which adhesive.zones would no longer fit; remove them, or use strength"
        )


def _continuum_points(case: Case, options: Options) -> tuple[dict[float, tuple[str, float]], list[Text]]:
    """With a warning for each that could not be had."""
    aim = replace(options, tol=_FE_TOL) if options.may_settle else options
    points = {}
    warnings = []
    for ratio in (_slenderness(case), *_FE_RATIOS):
        try:
            (points[ratio],) = efficiencies(_resized(case, 1, ratio), find_model("fem"), aim, True).items()
        except BondlineError as error:
            warnings.append(Text(f"No continuum point at l/t = {ratio:.3g}: {error}", "warning"))
    return points, warnings


def _ply_notes(case: Case, theory: Model, own: dict[str, float]) -> Iterator[Text]:
    checks = case.ply_checks
    missing = [mode for mode in STRENGTHS_OF if mode not in own and mode not in checks.left_out]
    if checks.plies and missing:
        how = f"{theory.name} does not check them here; use strength"
        if not set(missing) & set(checks.modes):
            how = "give the plies' strengths"
        yield Text(f"Not on the chart, and may come first: {', '.join(missing)}; {how}.", "warning")
    if DELAMINATION in own:
        length = "one ply, which is assumed, and thickens with the adherends"
        if not checks.is_length_assumed:
            length = f"{checks.averaging_length:g} {case.unit_system.length}, or over a shorter bond's whole length"
        yield Text(f"Interlaminar stress is averaged over {length}.", "note")


@lists_options
def failure_modes(
    case: CaseLike,
    model: ModelLike = "hart-smith",
    *,
    continuum: bool = False,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Report:
    """Which mode fails ``case`` first, by ``model``, as its adherends thicken.

    Both adherends and the arms are scaled together; the adhesive and the materials stay as they are. With
    ``continuum``, fem checks the chart at five overlaps, which takes five searches for a failure load, each to a
    ``tol`` of 2e-2 unless another is given. The keywords are the fields of ``Options``.
    """
    case, has_load = as_loaded_case(case, "tension")
    theory = find_model(model)
    options = merged(options, keywords)
    _require_chartable(case, theory)
    own = efficiencies(case, theory, options)
    grid = [
        [efficiencies(_resized(case, scale, ratio), theory, options) for ratio in _RATIOS]
        for scale in _SCALES
    ]
    if continuum:
        points, notes = _continuum_points(case, options)
    else:
        points = {}
        notes = [Text("This is the theory alone. To check it by finite elements, add --continuum.", "note")]
        notes += [Text(text, "warning") for text in unread_by([theory], options)]
    notes += _ply_notes(case, theory, own)
    if case.adhesive.fracture:
        text = "The chart is by the strain criterion alone. By adhesive.fracture the load may be lower; use strength."
        notes.append(Text(text, "warning"))
    adhesive = "The adhesive is elastic."
    if theory.follows_law(case):
        adhesive = "The adhesive is ductile: it fails in shear at its ultimate strain, or once all of it has yielded."
    chart = _Chart(case, theory.name, own, grid, points)
    caption = f"Joint efficiency in each mode, by {theory.name}. The star is this joint."
    blocks: list[Block] = [
        Text(chart.verdict, "verdict"),
        chart.own_table(),
        Text(f"{adhesive} The adherend's stress is N/t + 6M/t^2 at the end of the overlap.", "note"),
        *notes,
        Figure("failure-modes", caption, chart.draw, (7.4, 4.0)),
        chart.grid_table(),
    ]
    return Report(
        f"Failure modes by {theory.name}: {case.title or case.joint.type}",
        blocks,
        case,
        sources={} if has_load else {"load.tension": "a reference load; the case gives none"},
        citations=citations_of([theory]),
        data=chart.to_dict(),
    )
