"""From the series that were read in a table to results in the case's axes, units and signs."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ...joints import InputError
from ...joints.inputs.tables.columns import Column, Series
from ...joints.inputs.tables.reading import Reading, joined, run_index
from ...joints.support.profile import SampledProfile
from .better_fits import Placing, Points
from .names import ROLES
from .placing import Units, middle_of
from .results import Results

_MOST_OTHER_COLUMNS = 400


@dataclass(frozen=True)
class _Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _chosen_run(source: str, reading: Reading, run: str | int | None, remarks: _Remarks) -> dict[str, Series]:
    most = max((reading.runs.get(role, []) for role in ROLES.wanted), key=len)
    if not most:
        raise InputError(source, None, "no stress has values at three stations; give more")
    if str(run).lower() == "all":
        return {role: joined(each) for role, each in reading.runs.items()}
    if (index := run_index(run, len(most))) is None:
        held = "1 run" if len(most) == 1 else f"{len(most)} runs"
        starts = ", ".join(str(each.lines[0]) for each in most[:8])
        fix = f"pass --run with a number from 1 to {len(most)}, or last; or all, if they are parts of one result"
        raise InputError(source, run, f"it holds {held}, from line {starts}; {fix}")
    if len(most) > 1:
        remarks.notes.append(f"run {index + 1} of {len(most)}")
    return {
        role: each[index if len(each) > 1 else 0]
        for role, each in reading.runs.items()
        if len(each) in (1, len(most))
    }


def _in_case_units(series: Series, role: str, units: Units) -> Series:
    stretch = units.scale("x", series.abscissa, series.at)[0]
    scale = units.scale(role, series.column, series.values)[0]
    return replace(series, at=series.at * stretch, values=series.values * scale)


def _column_note(role: str, column: Column, unit: str) -> str:
    heading = f" '{column.heading}'" if column.heading else ""
    return f"{role} is column {column.index + 1}{heading}, in {unit}"


def _column_notes(as_read: Mapping[str, Series], units: Units) -> Iterator[str]:
    for role, series in as_read.items():
        yield _column_note("x", series.abscissa, units.scale("x", series.abscissa, series.at)[1])
        yield _column_note(role, series.column, units.scale(role, series.column, series.values)[1])


def _on_mid_plane(found: Mapping[str, Series], thickness: float, remarks: _Remarks) -> dict[str, Series]:
    """A table of all the adhesive's nodes has several rows at each x; those halfway up are the ones wanted."""
    stresses = {role: series for role, series in found.items() if role != "y"}
    y = found.get("y")
    if y is None or len(np.unique(np.column_stack([y.at, y.values]), axis=0)) == len(np.unique(y.at)):
        return stresses
    middle = y.lines[np.abs(y.values - (y.values.min() + y.values.max()) / 2) < thickness / 100]
    if np.ptp(y.values) > 1.05 * thickness or len(middle) < 3:
        remarks.warnings.append(
            "it has several y at one x, which were averaged; give the adhesive's mid-plane alone"
        )
        return stresses
    remarks.notes.append(
        f"it spans the adhesive's thickness, so only the {len(middle):,} rows halfway up were used"
    )
    return {role: each.only(np.isin(each.lines, middle)) for role, each in stresses.items()}


def _note_what_was_left_out(reading: Reading, remarks: _Remarks) -> None:
    if lines := reading.passed_over:
        listed = ", ".join(map(str, lines[:8])) + (", ..." if lines[8:] else "")
        remarks.notes.append(f"the words at line {listed} were passed over")
    for line in reading.left_out[:3]:
        remarks.warnings.append(
            f"the table from line {line} has no stress that is recognised, and was left out"
        )


def _profiles(
    found: Mapping[str, Series], middle: float, half: float, signs: Mapping[str, str], remarks: _Remarks
) -> dict[str, SampledProfile]:
    """Values at a repeated x are averaged."""
    profiles = {}
    for role, series in found.items():
        x = np.clip(int(signs.get("x", 1)) * (series.at - middle), -half, half)
        stations, index = np.unique(x, return_inverse=True)
        values = int(signs.get(role, signs.get("peel", 1) if role == "xx" else 1)) * series.values
        mean = np.bincount(index, values) / np.bincount(index)
        spread = np.abs(values - mean[index]).max()
        if role != "xx" and spread > 0.05 * np.abs(values).max():
            remarks.warnings.append(
                f"its {role} differs by up to {2 * spread:.3g} at one x, and was averaged; is it more than one path?"
            )
        profiles[role] = SampledProfile(stations, mean, half)
    if any(len(profiles[role].x) < len(series.at) for role, series in found.items()):
        remarks.notes.append("values at a repeated x were averaged")
    return profiles


def _points(series: Series) -> Points:
    heading = series.column.heading
    is_typable = heading.replace(":", "").replace(".", "").isalnum()
    return Points(heading if is_typable else str(series.column.index + 1), series.at, series.values)


def _other_columns(reading: Reading, units: Units) -> list[Points]:
    others = []
    for series in (each for each in reading.samples if len(each.at) >= 3):
        with contextlib.suppress(InputError):  # its unit is not a stress's
            others.append(_points(_in_case_units(series, "shear", units)))
    return others[:_MOST_OTHER_COLUMNS]


def results_of(
    reading: Reading,
    units: Units,
    signs: Mapping[str, str],
    origin: str | float | None,
    run: str | int | None,
) -> Results:
    """``signs``, ``origin`` and ``run`` are the options of ``compare --against``."""
    source = units.source
    half = units.case.half_overlap
    remarks = _Remarks()
    as_read = _chosen_run(source, reading, run, remarks)
    found = {role: _in_case_units(each, role, units) for role, each in as_read.items()}
    found = _on_mid_plane(found, units.case.adhesive.thickness, remarks)
    found = {role: each for role, each in found.items() if len(np.unique(each.at)) >= 3}
    if not found.keys() & set(ROLES.wanted):
        raise InputError(
            source, None, "it has fewer than three stations; give more, or name x with --columns"
        )

    x = np.concatenate([each.at for each in found.values()])
    middle, where = middle_of(source, x, origin, units.case)
    columns = dict.fromkeys(_column_notes({role: as_read[role] for role in found}, units))
    remarks.notes[:0] = [
        "; ".join(columns),
        f"{max(len(each.at) for each in found.values()):,} rows; {where}",
    ]
    if (beyond := np.abs(x - middle).max() - half) > 1e-4 * half:
        remarks.notes.append(f"x passes an end of the overlap by {beyond:.2g}, and was moved onto it")
    if flipped := [role for role, each in signs.items() if each == "-1"]:
        remarks.notes.append(f"multiplied by -1: {', '.join(flipped)}")
    _note_what_was_left_out(reading, remarks)

    profiles = _profiles(found, middle, half, signs, remarks)
    chosen = {role: _points(each) for role, each in found.items()}
    return Results(
        Path(source).name,
        {role: profiles[role] for role in ROLES.wanted if role in profiles},
        frozenset(signs) - {"x"},
        tuple(remarks.notes),
        tuple(remarks.warnings),
        _xx=profiles.get("xx"),
        _placings=(Placing(middle, int(signs.get("x", 1)), chosen, _other_columns(reading, units)),),
    )
