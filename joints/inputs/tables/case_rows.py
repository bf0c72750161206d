"""A table of cases: each heading is a key of a case, and each row gives some of them other values.

Every cell is read, empty, a remark, or refused. None is passed over, since its key would keep the case's value.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...materials.zones import PLACES
from ...support.errors import InputError
from ..quantities import conversion_factor, is_unit_of, may_be_given_in
from .case_headings import NAME, CaseColumn, Keys
from .case_layout import TableLayout, layout_of
from .cells import Cell, Formatted, Merged, Row, Sheet, decimal_mark, is_number, number, refuse_unread
from .headings import stated_units
from .zone_headings import is_a_position, names_a_place

_NUMBER_AND_UNIT = re.compile(
    r"([-+]?[\d.,]+(?:[ '’\u00a0\u202f]\d{3}[\d.,]*)*(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*|1/.+)"
)
_UNSPLIT = re.compile(r"[,;|\t]\s*[-+]?[.,]?\d[\d.,]*\s*($|[,;|\t])").search
_LOAD_UNIT = re.compile(r"\b(?:[kM]?N|lbf?|kips?)(?:[ ·*.-]?(?:mm|m|in))?/(?:mm|m|in)\b")


@dataclass(frozen=True)
class CaseRow:
    """``values`` are by key, as a case file would hold them. An empty cell gives none."""

    line: int
    name: str
    values: Mapping[str, str | float]
    #: Those of the table's columns, whether this row fills them or not.
    keys: tuple[str, ...] = field(default=(), kw_only=True)


def _number_and_unit(cell: Cell) -> tuple[Cell, str]:
    if not is_number(cell) and (match := _NUMBER_AND_UNIT.fullmatch(str(cell))):
        return match[1], match[2]
    return cell, ""


def _quantity(where: str, cell: Cell, column: CaseColumn, kind: str, mark: str) -> str | float:
    digits, unit = _number_and_unit(cell)
    value = number(digits, mark)
    # An accountant's "350-" is no number with a unit, and nor is a date or a time.
    if value is None or (unit.startswith(("-", "/", ":")) and not may_be_given_in(unit, kind)):
        words = f"{', '.join(PLACES)} or " if is_a_position(column.key) else ""
        fix = f"give {words}a number, with or without its unit; or leave the cell empty"
        raise InputError(where, cell, fix)
    if isinstance(cell, Formatted) and cell.unit == "%":
        return f"{100 * value:.15g} %"
    if isinstance(cell, Formatted) and may_be_given_in(cell.unit, kind):
        unit = cell.unit
    unit = unit or column.unit
    return f"{float(value)!r} {unit}" if unit else float(value)


def _values(
    source: str, row: Row, columns: Sequence[CaseColumn], keys: Keys, mark: str
) -> dict[str, str | float]:
    line, cells = row
    values: dict[str, str | float] = {}
    for i, cell in enumerate(cells):
        column = columns[i] if i < len(columns) else CaseColumn("")
        if cell == "" or (not column.key and (column.heading or isinstance(cell, Merged))):
            continue
        if not column.key:
            fix = (
                "this cell is under no heading (a decimal comma in a comma-separated file?); remove it, or head its "
                "column with a key, or with # to leave it out"
            )
            raise InputError(f"{source}, line {line}, column {i + 1}", cell, fix)
        where = f"{source}, line {line}, {column.heading}"
        refuse_unread(where, cell)
        if column.key in keys.numeric and not names_a_place(column.key, cell):
            values[column.key] = _quantity(where, cell, column, keys.numeric[column.key], mark)
        else:
            values[column.key] = cell if isinstance(cell, str) else f"{cell:.15g}"
    return values


def _numbers(layout: TableLayout, keys: Keys) -> list[list[Cell]]:
    """The columns of numbers, without the units in their cells."""
    places = [i for i, column in enumerate(layout.columns) if column.key in keys.numeric]
    return [[_number_and_unit(cells[i])[0] for _, cells in layout.body] for i in places]


def _refuse_a_total(source: str, last: CaseRow, columns: Sequence[Sequence[Cell]], mark: str) -> None:
    """A last row that adds up the others could be a spreadsheet's total, or a combined case."""
    named = re.fullmatch(r"(?:grand )?(totals?|sum)\W*|(?:mean|average)\W*", last.name, re.IGNORECASE)
    if not named:
        return
    agree = []
    for *cells, own in columns:
        others = [value for cell in cells if (value := number(cell, mark)) is not None]
        if len(others) > 1 and (given := number(own, mark)) is not None:
            summary = math.fsum(others) / (1 if named[1] else len(others))
            # It may have been rounded.
            agree.append(math.isclose(given, summary, rel_tol=1e-2))
    if agree and all(agree):
        fix = "this row sums up the others; delete it, or give it another name if it is a case"
        raise InputError(f"{source}, line {last.line}, name", last.name, fix)


def _refuse_units_in_titles(source: str, layout: TableLayout, rows: Sequence[CaseRow], keys: Keys) -> None:
    """A bare number is in the case's units, unless a title says otherwise: then it could be in either."""
    system = keys.system
    bare = {key for row in rows for key, value in row.values.items() if not isinstance(value, str)}
    for line, cells in layout.titles:
        text = " ".join(str(cell) for cell in cells if not isinstance(cell, Merged))
        stated = stated_units([text])
        for unit in (*_LOAD_UNIT.findall(text), *stated["length"], *stated["stress"]):
            for column in (each for each in layout.columns if each.key in bare):
                kind = keys.numeric[column.key]
                factor = is_unit_of(unit, kind) and conversion_factor(unit, kind, system)
                if factor and not math.isclose(factor, 1):
                    fix = (
                        f"it has no unit, and could be in the case's {system.unit(kind)} or in the {unit} of line "
                        f"{line}; write the unit in the heading, as in {column.heading} ({unit})"
                    )
                    raise InputError(f"{source}, heading", column.heading, fix)


def case_rows(
    source: str, sheet: Sheet, keys: Keys, mark: str | None = None
) -> tuple[list[CaseRow], list[str]]:
    """Each row under the headings, and notes on whatever else the table holds, and on what was inferred."""
    layout = layout_of(source, sheet, keys)
    notes = [*sheet.notes, *layout.notes]
    numbers = _numbers(layout, keys)
    if not mark:
        mark = decimal_mark((cell for each in numbers for cell in each), source, sheet.may_group_with_points)
        if mark == ",":
            notes.append("its numbers are read with a decimal comma")
    own_keys = tuple(each.key for each in layout.columns if each.key not in ("", NAME))
    found = []
    lines_by_name: dict[str, int] = {}
    for line, cells in layout.body:
        values = _values(source, (line, cells), layout.columns, keys, mark)
        name = str(values.pop(NAME, f"line {line}"))
        where = f"{source}, line {line}, name"
        if lines_by_name.setdefault(name, line) != line:
            raise InputError(where, name, f"line {lines_by_name[name]} has it too; rename one")
        if not values and _UNSPLIT(name):
            raise InputError(
                where, name, "it seems to hold the row's numbers; give each its own cell and heading"
            )
        found.append(CaseRow(line, name, values, keys=own_keys))
    _refuse_a_total(source, found[-1], numbers, mark)
    _refuse_units_in_titles(source, layout, found, keys)
    return found, [f"{source}: {note}" for note in notes]
