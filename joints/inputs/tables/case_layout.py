"""Where the cases are in a sheet. Each other row is a title, the headings, their units or a comment."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...support.errors import InputError, plain_name
from ..quantities import is_unit_of, may_be_given_in
from .case_headings import NAME, CaseColumn, Keys, columns_of
from .case_sheets import MOST_TITLES
from .cells import Cell, Merged, Row, Sheet, Unread, is_number, listed, number
from .zone_headings import names_a_place

_STARTS_AS_A_NUMBER = re.compile(r"[-+]?[.,]?\d").match


@dataclass(frozen=True)
class TableLayout:
    """Each row of the ``body`` is a case, and has a cell for each of the ``columns`` at least."""

    columns: list[CaseColumn]
    body: list[Row]
    titles: list[Row]
    notes: list[str]


def _heading_row(source: str, sheet: Sheet, keys: Keys) -> int:
    candidates = sheet.rows[: MOST_TITLES if sheet.may_have_titles else 1]
    counts = [keys.count_in(cells) for _, cells in candidates]
    if not any(counts):
        first = listed([cell for _, cells in sheet.rows[:1] for cell in cells if cell != ""]) or "empty"
        fix = f"no heading is a key of the case, such as load.tension or joint.overlap; its first row is {first}"
        raise InputError(source, None, fix)
    return counts.index(max(counts))


def _refuse_values_among(source: str, titles: Sequence[Row], keys: Keys) -> None:
    """A key above the headings, with a number beside or below it, was meant to be read."""
    for place, (line, cells) in enumerate(titles):
        below = titles[place + 1][1] if place + 1 < len(titles) else []
        for i, cell in enumerate(cells):
            found = [key for key in keys.named_by(str(cell).rstrip(":= "))[0] if key in keys.numeric]
            neighbours = [*cells[i + 1 : i + 2], *below[i : i + 1]]
            if found and any(_STARTS_AS_A_NUMBER(str(each)) for each in neighbours):
                fix = "it has a value above the headings, where none is read; give it a column, or delete it"
                raise InputError(f"{source}, line {line}", cell, fix)


def _is_comment(cells: Sequence[Cell], columns: Sequence[CaseColumn]) -> bool:
    """A row that starts with "# ", or a band of words that is merged across the table."""
    filled = [i for i, cell in enumerate(cells) if cell != "" and not isinstance(cell, Merged)]
    if not filled or not isinstance(first := cells[filled[0]], str) or isinstance(first, Unread):
        return False
    key = columns[filled[0]].key if filled[0] < len(columns) else ""
    if len(filled) == 1 and key == NAME:
        beside = zip(cells, columns, strict=False)
        if any(isinstance(cell, Merged) and column.key for cell, column in beside):
            return True
    if not re.match(r"#(\s|$)", first) or (key == NAME and re.fullmatch(r"# \d+", first)):
        return False
    is_leading = not any(each.heading for each in columns[: filled[0]])
    return is_leading and (bool(key) or len(filled) == 1)


def _unit_cells(cells: Sequence[Cell], columns: Sequence[CaseColumn]) -> list[str]:
    """A heading that is merged down stands in the row of units too."""
    pairs = zip(cells, columns, strict=False)
    units = ["" if cell == column.heading else str(cell).strip("()[] ") for cell, column in pairs]
    return units + [""] * (len(columns) - len(units))


def _may_be_units(cells: Sequence[Cell], columns: Sequence[CaseColumn], keys: Keys) -> bool:
    """Whether a row has words in a column of numbers, and no number or name."""
    has_words = False
    for cell, unit, column in zip(cells, _unit_cells(cells, columns), columns, strict=False):
        if not column.key or cell in ("", column.heading):
            continue
        if column.key not in keys.numeric or names_a_place(column.key, cell):
            if plain_name(unit) not in ("", "unit", "units"):
                return False
        elif is_number(cell) or (_STARTS_AS_A_NUMBER(unit) and not is_unit_of(unit, "thermal expansion")):
            return False
        has_words |= column.key in keys.numeric
    return has_words


def _are_units(cells: Sequence[Cell], columns: Sequence[CaseColumn], keys: Keys) -> bool:
    """Whether it has a true unit too."""
    pairs = zip(_unit_cells(cells, columns), columns, strict=True)
    kinds = [(unit, keys.numeric[column.key]) for unit, column in pairs if column.key in keys.numeric]
    return _may_be_units(cells, columns, keys) and any(may_be_given_in(*each) for each in kinds)


def _with_units(source: str, row: Row, columns: Sequence[CaseColumn], keys: Keys) -> list[CaseColumn]:
    found = list(columns)
    for i, (unit, column) in enumerate(zip(_unit_cells(row[1], columns), columns, strict=True)):
        if column.key not in keys.numeric or not unit.strip("-"):
            continue
        kind = keys.numeric[column.key]
        where = f"{source}, line {row[0]}, {column.heading}"
        if not may_be_given_in(unit, kind):
            raise InputError(
                where, unit, f"neither a number nor a unit of {kind}; give one, or leave it empty"
            )
        if column.unit != unit and may_be_given_in(column.unit, kind):
            raise InputError(where, unit, f"its heading says {column.unit}; give the unit once")
        found[i] = replace(column, unit=unit)
    return found


def _filled_out(source: str, row: Row, columns: Sequence[CaseColumn], is_aligned: bool) -> Row:
    line, cells = row
    missing = len(columns) - len(cells)
    if missing > 0 and (is_aligned or len(cells) == 1):
        fix = (
            f"it has {len(cells)} of {len(columns)} cells, and it is unclear which; separate them all as the "
            "headings are, with commas if some are empty. If it is no case, start it with '# '"
        )
        raise InputError(f"{source}, line {line}", " ".join(map(str, cells)), fix)
    return line, [*cells, *[""] * missing]


def _with_index(columns: list[CaseColumn], body: Sequence[Row]) -> tuple[list[CaseColumn], list[str]]:
    """A data frame is saved with its index first, under no heading: a count of its rows, or their names."""
    first = next(
        i for i, each in enumerate(columns) if each.heading or any(cells[i] != "" for _, cells in body)
    )
    labels = [cells[first] for _, cells in body]
    if columns[first].heading or "" in labels:
        return columns, []
    found = list(columns)
    if [number(each, ".") for each in labels] in (list(range(len(body))), list(range(1, len(body) + 1))):
        found[first] = CaseColumn("#")
        return found, ["its first column only counts the rows, and is left out"]
    has_names = any(each.key == NAME for each in columns)
    if has_names or any(_STARTS_AS_A_NUMBER(str(each)) for each in labels):
        return columns, []
    found[first] = CaseColumn(NAME, NAME)
    return found, ["its first column is read as the rows' names"]


def layout_of(source: str, sheet: Sheet, keys: Keys) -> TableLayout:
    start = _heading_row(source, sheet, keys)
    titles = sheet.rows[:start]
    line, headings = sheet.rows[start]
    columns = columns_of(f"{source}, line {line}, heading", headings, keys)
    _refuse_values_among(source, titles, keys)
    # Each printed page may repeat the headings and their units.
    below = [row for row in sheet.rows[start + 1 :] if row[1] != headings]
    comments = {line for line, cells in below if _is_comment(cells, columns)}
    body = [_filled_out(source, row, columns, sheet.is_aligned) for row in below if row[0] not in comments]
    if titles and _are_units(titles[-1][1], columns, keys):
        columns = _with_units(source, titles.pop(), columns, keys)
    if body and _may_be_units(body[0][1], columns, keys):
        if not _are_units(body[0][1], columns, keys):
            # It holds only dashes, and might have been meant as a case.
            comments.add(body[0][0])
        columns = _with_units(source, body[0], columns, keys)
        body = [row for row in body if row[1] != body[0][1]]
    if not body:
        raise InputError(source, None, "it has headings and no rows; add a row for each case")
    left_out = [each.heading for each in columns if each.heading.startswith("#") and not each.key]
    columns, notes = _with_index(columns, body)
    if remarks := sorted(comments.union(line for line, _ in titles)):
        notes.append(f"the words at line {listed(remarks)} are no case")
    if left_out:
        notes.append(f"these columns are left out: {listed(left_out)}")
    return TableLayout(columns, body, titles, notes)
