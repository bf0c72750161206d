"""The cells of a table, and the numbers in them as people and programs write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from ...support.errors import InputError
from ...support.files import PathLike, file_error

MAX_ROWS = 100_000
MAX_COLUMNS = 200
DECIMAL_MARKS = {"point": ".", "comma": ","}

Cell = str | float
#: A line number and that line's cells; a workbook's numbers arrive as floats.
Row = tuple[int, list[Cell]]

#: How many of a row's cells are headings that the reader knows.
HeadingCount = Callable[[list[Cell]], float]

#: What Abaqus and ParaView write where they have no result.
NO_VALUE = "NoValue"
NOT_A_NUMBER = frozenset({"nan", "-nan", "NaN"})
SUMMARY = re.compile(
    r"(min(imum)?|max(imum)?|total|sum|mean|average|peak|at|value|page)\b|[#%!](\s|$)|.*[=:]$", re.IGNORECASE
)
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?", re.ASCII).fullmatch
_EXPONENT = r"(?:[eEdD][-+]?\d{1,3}|(?<=\d)[-+]\d{3})?"
_SPACES = " \u00a0\u202f'’"
_NUMBERS = {
    mark: re.compile(
        rf"(?P<digits>[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+))(?P<power>{_EXPONENT})",
        re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
_ERROR = re.compile(r"#(?:(?:REF|DIV/0|VALUE|NUM|NULL|SPILL|CALC)!|NAME\?|N/A)").fullmatch
_QUOTED = re.compile(r"""["“”](.*)["“”]|['‘’](.*)['‘’]|['‘](.+)""", re.DOTALL).fullmatch


class Unread(str):
    """A cell that is not empty, but whose value is unknown. Whoever needs that value refuses it with the ``fix``."""

    fix: str

    def __new__(cls, text: str, fix: str) -> Unread:
        cell = super().__new__(cls, text)
        cell.fix = fix
        return cell


class Merged(Unread):
    """A workbook's cell that is covered by one on its left."""


class Formatted(float):
    """A workbook's number that is shown with a ``unit``. With "%" it is a fraction, as the workbook stores it."""

    unit: str

    def __new__(cls, value: float, unit: str) -> Formatted:
        cell = super().__new__(cls, value)
        cell.unit = unit
        return cell


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """A table's rows with their empty cells, and notes on how they were found."""

    rows: list[Row]
    notes: tuple[str, ...] = ()
    #: Whether 1.200 could be twelve hundred. It could not where commas separate the cells, or in Python.
    may_group_with_points: bool = True
    may_have_titles: bool = True
    #: Whether spaces separate the cells, so that an empty one leaves no trace.
    is_aligned: bool = False


def refuse_unread(where: str, cell: Cell) -> None:
    if isinstance(cell, Unread):
        raise InputError(where, str(cell), cell.fix)


def number(cell: Cell, mark: str) -> float | None:
    """The cell's value with this decimal mark, thousands separators and Fortran exponents allowed."""
    if not isinstance(cell, str):
        return cell
    if mark == "." and _PLAIN(cell):
        return float(cell)
    match = _NUMBERS[mark].fullmatch(cell)
    if not match:
        return None
    digits = re.sub(rf"[^-+\d{mark}]", "", match["digits"]).replace(",", ".")
    return float(f"{digits}e{match['power'].lstrip('eEdD') or 0}")


def is_number(cell: Cell) -> bool:
    """An unread cell counts, so that its row is refused, and not passed over as words."""
    if not isinstance(cell, str) or _PLAIN(cell) or isinstance(cell, Unread):
        return True
    return any(pattern.fullmatch(cell) for pattern in _NUMBERS.values())


def count_numbers(cells: list[Cell]) -> int:
    return sum(map(is_number, cells))


def has_numbers(cells: list[Cell]) -> bool:
    """Whether a row could be data under some heading."""
    return is_data(cells) or count_numbers(cells) >= 2


def is_data(cells: list[Cell]) -> bool:
    """Whether a row is mostly numbers, or ends in numbers after labels, as a field report's rows do."""
    filled = [cell for cell in cells if cell != ""]
    if len(filled) < 2 or (isinstance(filled[0], str) and SUMMARY.match(filled[0])):
        return False
    enough = max(2, len(filled) / 2)
    found = 0
    for seen, cell in enumerate(reversed(filled), start=1):
        if is_number(cell) or cell == NO_VALUE or cell in NOT_A_NUMBER:
            found += 1
        if seen == found == 2:
            enough = min(enough, 4)
        if found >= enough:
            return True
    return False


def decimal_mark(cells: Iterable[Cell], source: str, may_group_with_points: bool = False) -> str:
    """The mark that these cells must be read with."""
    only: dict[str, str] = {}
    either = ""
    for cell in (each for each in cells if isinstance(each, str)):
        if "." in only and _PLAIN(cell):
            continue
        point = number(cell, ".")
        comma = number(cell, ",")
        if (point is None) != (comma is None):
            only.setdefault("." if comma is None else ",", cell)
        elif point != comma and ("," in cell or may_group_with_points):
            either = cell
    if len(only) > 1:
        raise InputError(source, None, f"it mixes decimal marks, as in {only['.']} and {only[',']}; use one")
    if either and not only:
        sign = "comma" if "," in either else "point"
        fix = f"in {either} the {sign} could mark decimals or thousands; pass --decimal comma or point"
        raise InputError(source, None, fix)
    return next(iter(only), ".")


def cleaned(cell: str) -> str:
    """Without the quotes around it, or a spreadsheet's apostrophe before it. A lone quote may mean inches."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).translate(_FULL_WIDTH).replace("−", "-").replace("–", "-")
    cell = cell.strip()
    if quoted := _QUOTED(cell):
        cell = "".join(quoted.groups("")).strip()
    if _ERROR(cell):
        return Unread(cell, "this is a spreadsheet's error; mend its formula, or type the value")
    return cell


def too_large(path: PathLike, limit: str) -> InputError:
    return file_error(path, f"more than the limit of {limit}; thin the table out")


def listed(items: Sequence[object]) -> str:
    """The first few, for a message."""
    more = f" and {len(items) - 8:,} more" if len(items) > 8 else ""
    return ", ".join(map(str, items[:8])) + more
