"""A table that may hold few numbers, from a file or from memory, with every one of its cells."""

from __future__ import annotations

import contextlib
import csv
import numbers
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...support.errors import InputError
from ...support.files import PathLike
from .cells import MAX_COLUMNS, Cell, HeadingCount, Row, Sheet, cleaned, is_number, too_large
from .rows import split_lines, text_lines, workbook_content

#: Titles may fill so many rows above the headings.
MOST_TITLES = 30
# Words may hold spaces too, so that comes last. A single column is not split at all.
_DELIMITERS = ("\t", ";", "|", ",", None)
# A line drawn under the headings, or the fence around a table in Markdown.
_RULE = re.compile(r"[-=+|: ]*[-=]{3}[-=+|: ]*|```\w*").fullmatch

Lines = Sequence[tuple[int, str]]


def _holds_a_row(cell: str, delimiter: str) -> bool:
    """Whether a quoted cell runs on over what could be a row. A later stray quote may have closed it."""
    later = [line.split(delimiter) for line in cell.split("\n")[1:]]
    return any(len(parts) > 1 and any(is_number(part.strip()) for part in parts) for parts in later)


def _delimited(source: str, lines: Lines, delimiter: str) -> Iterator[Row]:
    """A spreadsheet writes a cell that has a line break in quotes, over several lines."""
    # Only a quote that is still open reads on into the line that is added.
    texts = [*(f"{text}\n" for _, text in lines), "\n"]
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    while (start := reader.line_num) < len(lines):
        try:
            cells = next(reader)
        except csv.Error:
            cells = []
        if not cells or reader.line_num > len(lines) or any(_holds_a_row(each, delimiter) for each in cells):
            fix = "a quote opens a cell here and is not closed on this line; close it, or remove it"
            raise InputError(f"{source}, line {lines[start][0]}", lines[start][1], fix)
        yield lines[start][0], [cleaned(re.sub(r" *\n", " ", cell)) for cell in cells]


def _split(source: str, lines: Lines, delimiter: str | None) -> Iterator[Row]:
    return _delimited(source, lines, delimiter) if delimiter else split_lines(lines, None)


def _fit(lines: Lines, delimiter: str | None, headings_in: HeadingCount) -> tuple[float, bool]:
    """How many headings this delimiter finds, and whether it splits both their row and one below it."""
    rows: list[list[Cell]] = []
    with contextlib.suppress(InputError):
        for _, cells in _split("", lines[: 10 * MOST_TITLES], delimiter):
            rows.append(cells)
    counts = [headings_in(cells) for cells in rows[:MOST_TITLES]]
    if not any(counts):
        return 0, bool(delimiter) and any(len(cells) > 1 for cells in rows)
    headings, *below = rows[counts.index(max(counts)) :]
    is_split_below = not below or any(len(cells) > 1 for cells in below)
    return max(counts), bool(delimiter) and len(headings) > 1 and is_split_below


def file_sheet(path: PathLike, name: str | None, headings_in: HeadingCount) -> Sheet:
    """The delimiter, or the sheet unless it has a ``name``, is that for which ``headings_in`` counts the most."""
    if content := workbook_content(path):
        from .workbooks import workbook_sheet

        return workbook_sheet(path, content, name, headings_in)
    lines = [line for line in text_lines(path) if not _RULE(line[1].strip())]
    delimiter = max(_DELIMITERS, key=lambda each: _fit(lines, each, headings_in))
    rows = [row for row in _split(os.fspath(path), lines, delimiter) if any(row[1])]
    if any(cell != "" for _, cells in rows for cell in cells[MAX_COLUMNS:]):
        raise too_large(path, f"{MAX_COLUMNS} columns")
    return Sheet(rows=rows, may_group_with_points=delimiter != ",", is_aligned=delimiter is None)


def cell_of(value: Any) -> Cell:
    """A value in memory as a cell. One that is missing or NaN is empty."""
    # The missing values of pandas are neither equal nor unequal to themselves.
    if value is None or type(value).__name__ == "NAType" or (value != value) is True:
        return ""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return float(value) if value == value else ""
    return str(value).strip()


def _frame_rows(frame: Any, headings_in: HeadingCount) -> list[list[Any]]:
    """With the index, if that is headed by a key."""
    headings = list(frame.columns)
    rows = list(map(list, frame.itertuples(index=False, name=None)))
    for level, name in enumerate(frame.index.names):
        if name is not None and name not in headings and headings_in([str(name)]):
            headings.append(name)
            for row, label in zip(rows, frame.index.get_level_values(level), strict=True):
                row.append(label)
    return [headings, *rows]


def memory_sheet(table: Any, headings_in: HeadingCount) -> Sheet:
    """Of a data frame, or of a list of mappings. Its headings are line 1."""
    if hasattr(table, "itertuples"):
        headings, *values = _frame_rows(table, headings_in)
    elif isinstance(table, Sequence) and all(isinstance(each, Mapping) for each in table):
        headings = list(dict.fromkeys(key for record in table for key in record))
        values = [[record.get(key) for key in headings] for record in table]
    else:
        raise InputError("cases", type(table).__name__, "give a file, a data frame, or a list of mappings")
    cells: list[list[Cell]] = [list(map(str, headings)), *(list(map(cell_of, row)) for row in values)]
    return Sheet(rows=list(enumerate(cells, start=1)), may_group_with_points=False, may_have_titles=False)
