"""An xlsx workbook as rows of cells, each as a reader of the sheet would see it."""

from __future__ import annotations

import bisect
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from ...support.errors import InputError, one_of
from ...support.files import PathLike, file_error
from .cells import (
    MAX_COLUMNS,
    MAX_ROWS,
    Cell,
    Formatted,
    HeadingCount,
    Merged,
    Row,
    Sheet,
    Unread,
    cleaned,
    count_numbers,
    has_numbers,
    is_data,
    listed,
    too_large,
)
from .workbook_xml import hidden_columns, hidden_lines, merged_ranges, prepared

# Of a number format. A comma after the last digit would scale what is shown.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')
_SHOWN_UNIT = re.compile(r'(?:[0#?]|General)(?:\\? )?(?:"([^"]+)"|\\(%))$').search


def _number(value: float, number_format: str) -> float:
    if number_format == "General":
        return float(value)
    positive = number_format.partition(";")[0]
    if "%" in _LITERAL.sub("", positive):
        return Formatted(value, "%")
    unit = "".join(shown.groups("")).strip() if (shown := _SHOWN_UNIT(positive)) else ""
    if unit == "%":
        # This sign is only text, so the number is in per cent already.
        return Formatted(value / 100, unit)
    return Formatted(value, unit) if unit else float(value)


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, cell.number_format)
    if cell.data_type != "e":
        return cleaned(str(value))
    if value.startswith("="):
        fix = "is a formula with no calculated value; recalculate and save the workbook, or type the value"
    else:
        fix = "holds an error; mend its formula, or type the value"
    return Unread(value, f"cell {cell.coordinate} {fix}")


def _rows(sheet: Any, width: int | None = MAX_COLUMNS + 1) -> Iterator[Row]:
    # The size that a sheet declares is often wrong.
    sheet.reset_dimensions()
    for at, row in enumerate(sheet.iter_rows(), start=1):
        cells = list(map(_cell, row[:width]))
        if any(cell != "" for cell in cells):
            yield at, cells


def _sheets_with(book: Any, is_counted: Callable[[list[Cell]], object], least: int = 3) -> list[str]:
    """The names of those with at ``least`` so many such rows."""
    return [
        sheet.title
        for sheet in book.worksheets
        if len([cells for _, cells in itertools.islice(_rows(sheet), 300) if is_counted(cells)]) >= least
    ]


def _chosen_sheet(path: PathLike, book: Any, name: str | None, headings_in: HeadingCount | None) -> Any:
    names = [each.title for each in book.worksheets]
    if name is None:
        holding = _sheets_with(book, headings_in, 1) if headings_in else []
        holding = holding or _sheets_with(book, is_data) or _sheets_with(book, has_numbers)
        if len(holding) > 1:
            fix = f"several sheets hold numbers; pass --sheet with one of {', '.join(holding)}"
            raise file_error(path, fix)
        name = (holding or names)[0]
    return book[one_of("--sheet", name, names)]


def _fill_merged(rows: Sequence[Row], span: str, is_of_cases: bool) -> None:
    """A cell that is merged down holds for each row. Across columns it has no one meaning, and is marked."""
    left, top, right, bottom = range_boundaries(span)
    start = bisect.bisect_left(rows, top, key=lambda row: row[0])
    covered = rows[start : bisect.bisect_right(rows, bottom, key=lambda row: row[0])]
    if not covered or covered[0][0] != top or len(covered[0][1]) < left:
        return
    value = covered[0][1][left - 1]
    beside: Cell = ""
    if is_of_cases and value != "":
        beside = Merged(span, "these cells are merged across columns; unmerge them, and fill each")
    right = min(right, max(left, MAX_COLUMNS))
    for _, cells in covered:
        # Among numbers, a heading that is merged down must not become its own unit.
        if is_of_cases or count_numbers(cells):
            cells += [""] * (right - len(cells))
            cells[left - 1 : right] = [value, *[beside] * (right - left)]


def _notes(xml: bytes, rows: Sequence[Row]) -> Iterator[str]:
    if lines := sorted({line for line, _ in rows}.intersection(hidden_lines(xml))):
        yield f"hidden rows are read too: {listed(lines)}"
    if letters := hidden_columns(xml, max((len(cells) for _, cells in rows), default=0)):
        yield f"hidden columns are read too: {listed(letters)}"


def _read(path: PathLike, content: bytes, name: str | None, headings_in: HeadingCount | None) -> Sheet:
    archive = prepared(path, content)
    book = openpyxl.load_workbook(archive, read_only=True, data_only=True)
    sheet = _chosen_sheet(path, book, name, headings_in)
    rows: list[Row] = []
    # No cell of a table of cases is passed over, however far out it lies.
    for row in _rows(sheet, None) if headings_in else _rows(sheet):
        if len(rows) == MAX_ROWS:
            raise too_large(path, f"{MAX_ROWS:,} rows")
        if any(cell != "" for cell in row[1][MAX_COLUMNS:]):
            raise too_large(path, f"{MAX_COLUMNS} columns")
        rows.append((row[0], row[1][:MAX_COLUMNS]))
    xml = zipfile.ZipFile(archive).read(sheet._worksheet_path)
    for span in merged_ranges(xml):
        _fill_merged(rows, span, bool(headings_in))
    notes = list(_notes(xml, rows))
    if name is None and len(book.worksheets) > 1:
        notes.append(f"of its {len(book.worksheets)} sheets, only {sheet.title!r} is read")
    width = max((len(cells) for _, cells in rows), default=0)
    return Sheet(rows=[(at, cells + [""] * (width - len(cells))) for at, cells in rows], notes=tuple(notes))


def workbook_sheet(
    path: PathLike, content: bytes, name: str | None, headings_in: HeadingCount | None = None
) -> Sheet:
    """The sheet of this ``name``; or else the only one with headings that are known, or with numbers."""
    try:
        # They tell of styles and extensions that openpyxl would lose if it saved the workbook.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return _read(path, content, name, headings_in)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers do
        fix = f"not a readable xlsx workbook ({error}); save it again, or as CSV"
        raise file_error(path, fix) from None
