"""A table file as rows of cells: CSV, TSV, space-aligned text or xlsx."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterable, Iterator

from ...support.files import PathLike, file_error, read_bytes, read_text
from .cells import MAX_COLUMNS, MAX_ROWS, Row, cleaned, has_numbers, is_data, too_large

MAX_BYTES = 20_000_000
_MAX_LINE = 20_000
# None stands for any run of spaces.
_DELIMITERS = ("\t", ";", "|", None, ",")
_ONLY_NUMBERS = re.compile(r"[-+\d.,eEdD\s]*").fullmatch
# A unit belongs to the name before it, and so does COMSOL's "@ F=80".
_WORD = re.compile(
    r'"[^"]*"|[^\s(\[]+(?: ?[(\[][^()\[\]]*[)\]])*(?: @ (?:\d+: )?\S+(?: k?N\S*)?(?:(?<=,) \S+)*)?'
    r"|[(\[][^()\[\]]*[)\]]|\S"
)


def _aligned(line: str) -> list[str]:
    # Fixed-width output runs a minus sign into the number before it.
    line = re.sub(r"-(?<=\d-)(?=\d*\.)", " -", line.replace("−", "-"))
    if _ONLY_NUMBERS(line):
        return line.split()
    if "@Loc" in line:
        # The second line of Abaqus's headings says nothing that is needed.
        return []
    return _WORD.findall(re.sub(r"\b(Node|Element|Int) (Label|Pt)\b", r"\1_\2", line))


def split_lines(lines: Iterable[tuple[int, str]], delimiter: str | None) -> Iterator[Row]:
    """Each line by itself, at the ``delimiter`` or else at spaces."""
    for at, line in lines:
        if delimiter:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        else:
            cells = _aligned(line)
        yield at, list(map(cleaned, cells))


def text_lines(path: PathLike) -> list[tuple[int, str]]:
    """Those that are not empty, with their numbers."""
    text = read_text(path, MAX_BYTES).replace("“", '"').replace("”", '"')
    lines = ((at, line) for at, line in enumerate(text.split("\n"), start=1) if line.strip(" \t,;"))
    filled = list(itertools.islice(lines, MAX_ROWS + 1))
    if len(filled) > MAX_ROWS:
        raise too_large(path, f"{MAX_ROWS:,} rows")
    if any(len(line) > _MAX_LINE for _, line in filled):
        raise too_large(path, f"{_MAX_LINE:,} characters in a line")
    return filled


def _text_rows(path: PathLike) -> Iterator[Row]:
    filled = text_lines(path)
    # A number in per cent is a number too.
    sample = [(at, re.sub(r"(?<=\d) ?%", "", line)) for at, line in filled[:300]]
    # Of those that read about as many rows, the earliest: "1,5;2,5" also splits at its commas.
    for is_counted in (is_data, has_numbers):
        counts = {
            each: sum(is_counted(cells) for _, cells in split_lines(sample, each)) for each in _DELIMITERS
        }
        if 2 * max(counts.values()) >= len(sample):
            break
    has_separating_commas = any(re.search(r", |\.\d*,|,[-+]", line) for _, line in sample[-3:])
    if counts[","] and has_separating_commas and not counts["\t"] + counts[";"]:
        counts[None] = 0
    return split_lines(
        filled, next(each for each, count in counts.items() if count >= 0.8 * max(counts.values()))
    )


def workbook_content(path: PathLike) -> bytes | None:
    """The file's bytes, if it is a workbook."""
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise file_error(path, "this is an old .xls workbook; save it as .xlsx or CSV")
    return content if content.startswith(b"PK\x03\x04") else None


def read_rows(path: PathLike, sheet: str | None = None) -> list[Row]:
    """Of a table of numbers, the rows that are not empty, without their trailing empty cells."""
    if content := workbook_content(path):
        from .workbooks import workbook_sheet

        found: Iterable[Row] = workbook_sheet(path, content, sheet).rows
    else:
        found = _text_rows(path)
    rows = []
    for at, cells in found:
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise too_large(path, f"{MAX_COLUMNS} columns")
        if cells:
            rows.append((at, cells))
    return rows
