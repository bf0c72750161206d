"""Where each model holds, in words or as a table. Ranges are those of the points sampled."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from operator import itemgetter

import numpy as np

from ...joints.support.arrays import Array
from ...reports.blocks import Cell, percent
from .ratios import ratio_column
from .store import Record

Axes = Mapping[str, Sequence[float]]
#: The name under which a cracked joint's error stands among the stresses'.
RELEASE_RATE = "G"
#: The same of a specimen's compliance; and of the load over the failure load.
COMPLIANCE = "compliance"
UTILISATION = "utilisation"
#: And of the load over the delamination load.
DELAMINATION = "delamination"


def measured(stress: str) -> str:
    names = {RELEASE_RATE: "energy release rate", COMPLIANCE: COMPLIANCE, UTILISATION: UTILISATION}
    names[DELAMINATION] = "utilisation in delamination"
    return names.get(stress, f"peak {stress}")


def _short(value: float) -> str:
    return f"{float(f'{value:.4g}'):g}"


def _runs(values: Sequence[float], holds: Array) -> str:
    ordered = sorted(zip(values, holds.tolist(), strict=True))
    runs = [
        [value for value, _ in run]
        for is_held, run in itertools.groupby(ordered, lambda pair: pair[1])
        if is_held
    ]
    return " and ".join(
        f"at {_short(run[0])}" if len(run) == 1 else f"from {_short(run[0])} to {_short(run[-1])}"
        for run in runs
    )


def where(axes: Axes, holds: Array, known: Array) -> str:
    """The part of the grid in which ``holds`` is true, among the points that are ``known``."""
    count = int((holds & known).sum())
    total = int(known.sum())
    if count in (0, total) and known.all():
        return "at every point" if count else "nowhere"
    if count in (0, total):
        return f"at {'every' if count else 'no'} point where it was scored"
    if len(axes) == 1:
        ((key, values),) = axes.items()
        return f"for {key} {_runs(values, holds & known)}"
    always = []
    for axis, (key, values) in enumerate(axes.items()):
        others = tuple(i for i in range(len(axes)) if i != axis)
        throughout = np.asarray((holds | ~known).all(axis=others) & known.any(axis=others))
        always += [f"for {key} {_runs(values, throughout)}"] if throughout.any() else []
    return f"at {count} of {total} points" + (f" (always {', and '.join(always)})" if always else "")


def point_text(axes: Axes, place: Sequence[int]) -> str:
    return ", ".join(
        f"{key} = {_short(values[i])}" for (key, values), i in zip(axes.items(), place, strict=True)
    )


def summary(
    axes: Axes, by_model: Mapping[str, Mapping[str, Array]], within: float, resolution: Array
) -> list[str]:
    lines = []
    for model, by_stress in by_model.items():
        for stress, errors in by_stress.items():
            known = ~np.ma.getmaskarray(errors)
            values = np.ma.filled(errors, 0)
            valid = where(axes, abs(values) <= within, known)
            text = f"{model}, {measured(stress)}: within {100 * within:g}% {valid}"
            is_low = values < -resolution
            if is_low.any():
                place = [int(i) for i in np.unravel_index(values.argmin(), values.shape)]
                worst = f"by up to {percent(-values.min())} (at {point_text(axes, place)})"
                lines.append(f"{text}; unconservative {where(axes, is_low, known)}, {worst}.")
            elif values.min() < 0:
                lines.append(f"{text}; nowhere lower than the reference by more than its own error.")
            else:
                lines.append(f"{text}; never unconservative, and at most {percent(values.max())} high.")
    return lines


def ratio_summary(axes: Axes, rows: Sequence[Record], compared: Sequence[str]) -> list[str]:
    """For each measure that is ``compared``, its least and its greatest ratio among one model's ``rows``."""

    def at(row: Record, column: str) -> str:
        place = ", ".join(f"{key} = {_short(row[key])}" for key in varied_keys(axes))
        return f"{row[column]:.3f} (at {place})"

    lines = []
    for key in compared:
        column = ratio_column(key)
        if known := sorted((row for row in rows if row[column] is not None), key=itemgetter(column)):
            lines.append(
                f"By {known[0]['model']}, the {key.replace('_', ' ')} over that of the uniform, sound bond runs from "
                f"{at(known[0], column)} to {at(known[-1], column)}."
            )
    return lines


def varied_keys(axes: Axes) -> list[str]:
    """The keys that take more than one value, or else the first."""
    return [key for key, values in axes.items() if len(values) > 1] or list(axes)[:1]


def _extent(axes: Axes, holds: Array, known: Array) -> str:
    """As ``where``, but short enough for a cell."""
    count = int((holds & known).sum())
    total = int(known.sum())
    if not count:
        return "nowhere"
    if count == known.size:
        return "everywhere"
    if len(varied := varied_keys(axes)) == 1:
        return _runs(axes[varied[0]], (holds & known).ravel()).replace("from ", "")
    return f"{count} of {total}"


def summary_rows(
    axes: Axes, by_model: Mapping[str, Mapping[str, Array]], within: float, resolution: Array
) -> list[list[Cell]]:
    """The model, the measure, its least and greatest error, and where it is within bounds and where too low."""
    rows: list[list[Cell]] = []
    for model, by_stress in by_model.items():
        for stress, errors in by_stress.items():
            known = ~np.ma.getmaskarray(errors)
            values = np.ma.filled(errors, 0)
            ends = (percent(each, signed=True) for each in (errors.min(), errors.max()))
            extents = (_extent(axes, holds, known) for holds in (abs(values) <= within, values < -resolution))
            rows.append([model, measured(stress), *ends, *extents])
    return rows
