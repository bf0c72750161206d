"""A stress-strain curve from a table file: as stress and strain, or as a specimen's force and displacement."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...support.arrays import Array
from ...support.errors import InputError, set_positive
from ...support.units import UnitSystem
from ..quantities import known_factor
from .cells import DECIMAL_MARKS, Formatted, Row, count_numbers, is_number
from .columns import Column, Series
from .curve_columns import STRAIN_UNITS, curve_roles, is_on_the_specimen, measured_quantity, named_quantity
from .headings import Roles
from .reading import Reading, read_table, run_index
from .rows import read_rows

# How far a strain may be from that which a displacement gives, as a fraction of the greatest, and be the same.
_SAME_STRAIN = 0.05
_log = logging.getLogger("bondline")


@dataclass(frozen=True)
class Specimen:
    """The adhesive under test. ``length`` is the gauge length in tension, and the bonded length in shear."""

    width: float
    length: float
    thickness: float

    def __post_init__(self) -> None:
        set_positive(self, "width", "length", "thickness")


@dataclass(frozen=True)
class CurveFile:
    """``columns`` gives a heading or a number for each quantity, and ``run`` counts the file's curves from 1."""

    file: Path
    columns: Mapping[str, str] = field(default_factory=dict)
    specimen: Specimen | None = None
    run: int | None = None
    sheet: str | None = None
    decimal: str | None = None


@dataclass(frozen=True, kw_only=True)
class Curve:
    strain: list[float]
    stress: list[float]
    #: What was inferred in reading it.
    notes: tuple[str, ...]
    #: The heading of the strain's column, unless that is a bare strain, which could be in per cent.
    strain_from: str


def _loadings(series: Series) -> list[Series]:
    """Specimens may follow each other with nothing between: the strain returns to nothing, and both rise again."""
    strain = np.abs(series.at)
    stress = np.abs(series.values)
    returns = 1 + np.flatnonzero((strain[1:] < 0.1 * strain[:-1]) & (strain[:-1] > 0.2 * strain.max()))
    starts = [
        start
        for start in returns
        if len(strain) - start > 1 and stress[start:].max() > 0.5 * stress.max() > stress[start]
    ]
    return [series.only(rows) for rows in np.split(np.arange(len(strain)), starts)]


def _chosen_curve(source: str, runs: list[Series], run: int | None) -> Series:
    curves = [curve for each in runs for curve in _loadings(each)]
    if not curves:
        raise InputError(source, None, "it holds no curve; give one")
    if (index := run_index(run, len(curves))) is None:
        starts = ", ".join(str(each.lines[0]) for each in curves[:8])
        fix = f"it holds {len(curves)} curves, from line {starts}; give one, or choose it with run = 1 to {len(curves)}"
        raise InputError(source, run, fix)
    return curves[index]


def _strain_factor(source: str, column: Column) -> float:
    unit = column.unit.lower() or next(
        (each for each in ("%", "pct", "percent") if each in column.heading), ""
    )
    if unit not in STRAIN_UNITS:
        raise InputError(f"{source}, strain", column.unit, "not a unit of strain; give % or none")
    return STRAIN_UNITS[unit]


def _unit_factor(source: str, column: Column, kind: str, reading: Reading, system: UnitSystem) -> float:
    stated = reading.units.get(kind, [])
    unit = column.unit or (stated[0] if len(stated) == 1 else "")
    factor = known_factor(unit, kind, system) if unit else 1.0
    if factor is None:
        fix = f"not a unit of {kind}; give one such as {system.unit(kind)}"
        raise InputError(f"{source}, {kind}", unit, fix)
    return factor


def _warn_of_rows_left_out(source: str, rows: list[Row], reading: Reading) -> None:
    passed_over = set(reading.passed_over)
    lines = [line for line, cells in rows if line in passed_over and count_numbers(cells) > 1]
    if lines := sorted(lines + reading.left_out):
        listed = ", ".join(map(str, lines[:8]))
        _log.warning("Warning: %s: the numbers at line %s are not in the curve", source, listed)


def _warn_of_another_test(source: str, column: Column, is_shear: bool) -> None:
    words = ("tensile", "tension", "axial") if is_shear else ("shear",)
    if any(word in column.heading.casefold() for word in words):
        test = "shear" if is_shear else "tension"
        message = 'Warning: %s: its column is headed %r, but it is read as test = "%s"; check that key'
        _log.warning(message, source, column.heading, test)


def _take_per_cent_signs(rows: list[Row]) -> set[tuple[int, int]]:
    """Each cell that shows as "2%" becomes 2. The result has their lines and columns."""
    signed = set()
    for line, cells in rows:
        for i, cell in enumerate(cells):
            if isinstance(cell, Formatted) and cell.unit == "%":
                cells[i] = 100 * cell
            elif isinstance(cell, str) and cell.endswith("%") and is_number(digits := cell[:-1].rstrip()):
                cells[i] = digits
            else:
                continue
            signed.add((line, i))
    return signed


@dataclass(frozen=True)
class _Record:
    """A file as it was read, with what turns its columns into strains and stresses."""

    given: CurveFile
    reading: Reading
    in_per_cent: set[tuple[int, int]]
    is_shear: bool
    system: UnitSystem

    @property
    def source(self) -> str:
        return os.fspath(self.given.file)

    def _specimen(self, column: Column) -> Specimen:
        if self.given.specimen is None:
            fix = "this is no strain or stress; to turn it into one, add specimen = { width, length, thickness }"
            raise InputError(f"{self.source}, column", column.heading, fix)
        return self.given.specimen

    def _in_units(self, values: Array, lines: Array, column: Column, kind: str) -> Array:
        for line in (line for line in lines if (line, column.index) in self.in_per_cent):
            raise InputError(
                f"{self.source}, line {line}, {column.heading}", None, f"% is no {kind}; remove it"
            )
        return values * _unit_factor(self.source, column, kind, self.reading, self.system)

    def strain(self, values: Array, lines: Array, column: Column, quantity: str) -> Array:
        is_signed = np.array([(line, column.index) in self.in_per_cent for line in lines.tolist()])
        if quantity == "strain":
            return values * np.where(is_signed, 0.01, _strain_factor(self.source, column))
        size = self._specimen(column)
        gauge = size.thickness if self.is_shear else size.length
        return self._in_units(values, lines, column, "length") / gauge

    def stress(self, curve: Series, quantity: str) -> Array:
        area = 1.0
        if quantity == "force":
            size = self._specimen(curve.column)
            area = size.width * (size.length if self.is_shear else size.thickness)
        return self._in_units(curve.values, curve.lines, curve.column, quantity) / area

    def refuse_another_strain(self, displacement: Column) -> None:
        """A strain beside a displacement may be an extensometer's, or a gauge's on an adherend."""
        for other in self.reading.samples:
            is_strain = measured_quantity(other.column, "", False) == "strain"
            if not is_strain or other.abscissa != displacement or not len(other.at):
                continue
            own = np.abs(self.strain(other.at, other.lines, displacement, "displacement"))
            theirs = np.abs(self.strain(other.values, other.lines, other.column, "strain"))
            if np.abs(own - theirs).max() > _SAME_STRAIN * own.max():
                keys = f"{{ strain = {other.column.index + 1} }} or {{ displacement = {displacement.index + 1} }}"
                fix = f"{displacement.heading!r} and {other.column.heading!r} differ in strain; add columns = {keys}"
                raise InputError(self.source, None, fix)


def _choices(reading: Reading, column: Column, quantity: str) -> Iterator[str]:
    """What was inferred of a column that the user did not name."""
    named = named_quantity(column)
    if named not in (None, quantity):
        yield f"{column.heading!r} is read as a {quantity}, since it is in {column.unit}"
    others = [each.column for each in reading.samples if each.column.heading != column.heading]
    rivals = dict.fromkeys(repr(each.heading) for each in others if named and named_quantity(each) == named)
    if rivals:
        yield f"the {quantity} is read from {column.heading!r}, and not from {' or '.join(rivals)}"


def _read(given: CurveFile, roles: Roles) -> tuple[Reading, set[tuple[int, int]]]:
    source = os.fspath(given.file)
    abscissa, ordinate = roles.patterns
    try:
        rows = read_rows(given.file, given.sheet)
        in_per_cent = _take_per_cent_signs(rows)
        is_bare = all(len(cells) == 2 and all(map(is_number, cells)) for _, cells in rows)
        columns = given.columns or ({abscissa: "1", ordinate: "2"} if is_bare else {})
        reading = read_table(source, rows, roles, columns, DECIMAL_MARKS.get(given.decimal or ""))
    except InputError as error:
        # The reader names the options of the command line, and here they are keys.
        fix = error.fix.replace("pass --", "give the key ")
        raise InputError(error.key.removeprefix("--"), error.value, fix) from None
    _warn_of_rows_left_out(source, rows, reading)
    return reading, in_per_cent


def read_curve(given: CurveFile, is_shear: bool, system: UnitSystem) -> Curve:
    """Strains as fractions, and stresses in ``system``. Two columns with no headings are strain, then stress."""
    roles = curve_roles(given.columns, given.specimen is not None)
    abscissa, ordinate = roles.patterns
    record = _Record(given, *_read(given, roles), is_shear, system)
    curve = _chosen_curve(record.source, record.reading.runs.get(ordinate, []), given.run)
    _warn_of_another_test(record.source, curve.column, is_shear)

    quantities = {}
    notes: list[str] = []
    for role, column in ((abscissa, curve.abscissa), (ordinate, curve.column)):
        quantities[role] = measured_quantity(column, role, role in given.columns)
        if role not in given.columns:
            notes += _choices(record.reading, column, quantities[role])
    stress = record.stress(curve, quantities[ordinate])
    strain = record.strain(curve.at, curve.lines, curve.abscissa, quantities[abscissa])
    is_sure = abscissa in given.columns or is_on_the_specimen(curve.abscissa)
    if quantities[abscissa] == "displacement" and not is_sure:
        record.refuse_another_strain(curve.abscissa)
    # Only a bare strain has no unit, and is left as it was written.
    has_unit = curve.abscissa.unit or quantities[abscissa] == "displacement" or (strain != curve.at).any()
    heading = curve.abscissa.heading or f"number {curve.abscissa.index + 1}"
    return Curve(
        strain=strain.tolist(),
        stress=stress.tolist(),
        notes=tuple(notes),
        strain_from=heading if has_unit else "",
    )
