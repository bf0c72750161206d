"""A sweep's peak errors: curves against one parameter, maps against two."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure as Canvas

from ...joints.inputs.tables.zone_headings import is_a_position
from ...joints.support.arrays import Array
from ...reports.looks import REFERENCE, model_line
from ...reports.plots.style import MARKERS, legend_above, literal, plain_log_ticks
from ..scoring.scores import STRESSES
from .grid import in_words, kind_of
from .ratios import ratio_column
from .results import Sweep
from .store import Record
from .summary import COMPLIANCE, DELAMINATION, RELEASE_RATE, UTILISATION, measured, varied_keys

_LEVELS = (-0.25, -0.10, -0.05, 0.05, 0.10, 0.25)
# ColorBrewer's red to blue. The unsafe side is red.
_SHADES = ("#b2182b", "#ef8a62", "#fddbc7", "#ffffff", "#d1e5f0", "#67a9cf", "#2166ac")
_NO_RESULT = "0.72"
_MOST_LINES = 8


def _worst(sweep: Sweep, errors: Array, keys: list[str]) -> Array:
    """On sorted axes for ``keys``: the error of largest size over all the other keys."""
    kept = [list(sweep.values).index(key) for key in keys]
    errors = errors.transpose(*kept, *(axis for axis in range(errors.ndim) if axis not in kept))
    errors = errors.reshape(*errors.shape[: len(keys)], -1)
    worst = np.take_along_axis(errors, np.ma.filled(abs(errors), -1).argmax(axis=-1)[..., None], -1)[..., 0]
    return worst[np.ix_(*(np.argsort(sweep.values[key]) for key in keys))]


def _axis(sweep: Sweep, key: str, axes: Axes, name: str) -> Array:
    values = np.sort(sweep.values[key])
    unit = sweep.case.unit_system.unit(kind_of(key))
    axes.set(**{f"{name}label": textwrap.fill(f"{in_words(key)} ({unit})" if unit else in_words(key), 40)})
    if values[0] > 0 and values[-1] >= 10 * values[0] and np.median(values) < values.mean() * 0.9:
        axes.set(**{f"{name}scale": "log"})
        if values[-1] < 300 * values[0]:
            plain_log_ticks(getattr(axes, f"{name}axis"))
    return values


def plot_error_curves(sweep: Sweep, stress: str, axes: Axes) -> Axes:
    key = varied_keys(sweep.values)[0]
    x = _axis(sweep, key, axes, "x")
    axes.axhspan(-100 * sweep.within, 100 * sweep.within, color="0.92", zorder=0)
    axes.axhline(0, color="0.5", linewidth=0.6)
    for place, (model, errors) in enumerate(sweep.errors.items()):
        if stress in errors:
            marker = MARKERS[place % len(MARKERS)] if len(x) <= 40 else None
            error = 100 * _worst(sweep, errors[stress], [key])
            axes.plot(
                x, error, marker=marker, markersize=3.5, label=literal(model, 30), **model_line(model, place)
            )
    axes.set_ylabel(f"error of the {measured(stress)} (%)")
    return axes


def draw_error_curves(sweep: Sweep, canvas: Canvas) -> None:
    scored = {stress for each in sweep.errors.values() for stress in each}
    stresses = [
        each for each in (*STRESSES, RELEASE_RATE, COMPLIANCE, UTILISATION, DELAMINATION) if each in scored
    ]
    panels = canvas.subplots(1, len(stresses), squeeze=False)[0]
    for stress, axes in zip(stresses, panels, strict=True):
        plot_error_curves(sweep, stress, axes)
        if len(stresses) > 2:
            axes.set_xlabel(textwrap.fill(axes.get_xlabel(), 24))
    legend_above(canvas, panels[0], 5)


def draw_values(sweep: Sweep, column: str, label: str, canvas: Canvas) -> None:
    """One ``column`` of the results for each model, against the key that is varied."""
    axes = canvas.subplots()
    key = varied_keys(sweep.values)[0]
    by_model = dict[str, dict[float, float]]()
    x = _axis(sweep, key, axes, "x")
    for row in sweep.rows():
        if row[column] is not None:
            by_model.setdefault(row["model"], {})[row[key]] = row[column]
    for place, (model, points) in enumerate(by_model.items()):
        style = model_line(model, place) if place else REFERENCE
        # A line breaks where its model gave no value.
        values = [points.get(each, np.nan) for each in x]
        axes.plot(x, values, marker=".", label=literal(model, 30), **style)
    top = 1.08 * axes.get_ylim()[1]
    axes.set(ylabel=label, ylim=(0, top))
    legend_above(canvas, axes, 4)


def _ratio_lines(sweep: Sweep) -> Iterator[tuple[str, dict[str, Any], list[Record]]]:
    """Each one's label, look and rows: one for each model, or the reference's for some values of a second key."""
    rows = list(sweep.rows())
    second = varied_keys(sweep.values)[1:]
    if not second:
        for place, model in enumerate(dict.fromkeys(row["model"] for row in rows)):
            style = model_line(model, place) if place else REFERENCE
            yield literal(model, 30), dict(style), [row for row in rows if row["model"] == model]
        return
    key = second[0]
    values = sorted(sweep.values[key])
    unit = sweep.case.unit_system.unit(kind_of(key))
    for fraction in np.linspace(0, 1, min(len(values), _MOST_LINES)):
        value = values[round(fraction * (len(values) - 1))]
        own = [row for row in rows if row["model"] == sweep._folder.reference and row[key] == value]
        label = f"{in_words(key)} {value:.4g} {unit}".strip()
        yield label, {"color": colormaps["viridis"](0.85 * fraction)}, own


def draw_ratios(sweep: Sweep, canvas: Canvas) -> None:
    """Each measure over that of the uniform bond, against the first key that is varied."""
    key = varied_keys(sweep.values)[0]
    lines = list(_ratio_lines(sweep))
    known = {column for *_, rows in lines for row in rows for column in row if row[column] is not None}
    compared = [each for each in sweep._ranked if ratio_column(each) in known] or sweep._ranked
    panels = canvas.subplots(1, len(compared), sharey=True, squeeze=False)[0]
    for measure, axes in zip(compared, panels, strict=True):
        x = _axis(sweep, key, axes, "x")
        axes.axhline(1, color="0.5", linewidth=0.6)
        for label, style, rows in lines:
            ratios = {row[key]: row[ratio_column(measure)] for row in rows}
            axes.plot(x, np.array([ratios.get(each) for each in x], float), marker=".", label=label, **style)
        if is_a_position(key) and "joint.overlap" not in sweep.values and "overlap_ratio" not in sweep.values:
            # The edges of the plot are then the ends of the bond.
            axes.set_xlim(-sweep.case.half_overlap, sweep.case.half_overlap)
        axes.set_title(measure.replace("_", " "), fontsize=9)
    panels[0].set_ylabel("ratio to the uniform, sound bond")
    legend_above(canvas, panels[0], 4)


def plot_validity_map(sweep: Sweep, model: str, stress: str, axes: Axes) -> Axes:
    keys = varied_keys(sweep.values)[:2]
    x, y = (_axis(sweep, key, axes, name) for key, name in zip(keys, "xy", strict=True))
    errors = _worst(sweep, sweep.errors[model][stress], keys).T
    at_x, at_y = np.meshgrid(x, y)
    missing = np.ma.getmaskarray(errors)
    axes.set_facecolor(_NO_RESULT)
    axes.contourf(x, y, errors, _LEVELS, colors=_SHADES, extend="both")
    if crossed := [level for level in _LEVELS if errors.min() < level < errors.max()]:
        axes.contour(x, y, errors, crossed, colors="0.25", linewidths=0.5, linestyles="solid")
    # Each point has its own shade, since no contour is drawn beside a gap.
    shades = np.array(_SHADES)[np.searchsorted(_LEVELS, errors[~missing])]
    size = min(16, 4000 / max(errors.shape) ** 2)
    style: dict[str, Any] = {"linewidths": 0.12 * size**0.5, "clip_on": False, "zorder": 3}
    axes.scatter(at_x[~missing], at_y[~missing], s=size, c=shades, edgecolors="black", **style)
    axes.scatter(at_x[missing], at_y[missing], s=size, c="black", marker="x", **style)
    span = " to ".join(f"{each:+z.0%}" for each in (errors.min(), errors.max())).replace("-", "−")
    axes.set_title(f"{measured(stress)}: {span}", fontsize=8.5)
    return axes


def draw_maps(sweep: Sweep, model: str, canvas: Canvas) -> None:
    stresses = sweep.errors[model]
    panels = canvas.subplots(1, len(stresses), sharey=True, squeeze=False)[0]
    for stress, axes in zip(stresses, panels, strict=True):
        plot_validity_map(sweep, model, stress, axes).label_outer()
    scale = ScalarMappable(BoundaryNorm(_LEVELS, len(_SHADES), extend="both"), ListedColormap(_SHADES))
    bar = canvas.colorbar(scale, ax=panels, label="error; below zero is unconservative", aspect=16)
    bar.set_ticks(_LEVELS, labels=[f"{each:+.0%}".replace("-", "−") for each in _LEVELS])
    canvas.suptitle(f"Where {literal(model, 40)} holds", fontsize=9.5)
