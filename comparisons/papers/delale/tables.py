"""Tables 1-4 of Delale, Erdogan and Aydinoglu, cell by cell."""

from __future__ import annotations

import functools
from dataclasses import astuple, dataclass, replace
from decimal import Decimal

from ....analytic import delale
from ....joints import SingleLap, Solution, StiffenedPlate, example_case
from ....joints.loading.loads import load_of
from ....reports.blocks import Block, Check, Table, Text
from ..printed_data import printed_rows

#: (table, l, x/l) of the two misprints. Each should read as here, by our solution of the report's eqs (1)-(5).
MISPRINTS = {(3, 0.4, -0.8): "-2.639", (3, 0.2, -0.7): "-3.828"}
_TITLES = {
    1: "single lap, l = 0.5 in, per unit load",
    2: "shear in a single lap under unit tension",
    3: "peel in a single lap under unit tension",
    4: "stiffened plate, l = 1 in, per unit load",
}


@dataclass(frozen=True)
class TableCell:
    table: int
    half_overlap: float
    load: str
    stress: str
    x_over_l: float
    printed: str
    computed: float

    @property
    def rounded(self) -> str:
        """The computed value, to the digits that were printed."""
        if "e" in self.printed:
            return f"{self.computed:.2e}".replace("e-0", "e-")
        # A bare 0 is printed where symmetry demands it; hold it to the table's smallest digit.
        digits = 9 if self.printed == "0" else len(self.printed.partition(".")[2])
        return f"{self.computed:z.{digits}f}"

    @property
    def agrees(self) -> bool:
        return Decimal(self.rounded) == Decimal(self.printed)

    @property
    def shown(self) -> tuple[str, str]:
        return self.printed, self.rounded + ("" if self.agrees else "*")


@functools.cache
def _solution(is_stiffened: bool, half_overlap: float, load: str) -> Solution:
    length = 2 * half_overlap
    joint = StiffenedPlate(length, 0.5) if is_stiffened else SingleLap(length, 0.5, "balanced")
    return delale(replace(example_case("boron-lap"), joint=joint, load=load_of({load: 1.0})))


def table_cells() -> list[TableCell]:
    """The tables' normalising lengths are all 1 in, so each entry is a stress per unit load."""
    cells = []
    for row in printed_rows("delale_tables"):
        table = int(row["table"])
        half = float(row["half_overlap"])
        fraction = float(row["x_over_l"])
        value = _solution(table == 4, half, row["load"]).stresses[row["stress"]](fraction * half)
        cells.append(TableCell(table, half, row["load"], row["stress"], fraction, row["printed"], value))
    return cells


def _shown_tables(cells: list[TableCell], number: int) -> list[Table]:
    """A table in parts of two or three columns, so that each pair of values fits a narrow terminal."""
    columns: dict[str, list[TableCell]] = {}
    for cell in cells:
        if cell.table == number:
            name = f"l = {cell.half_overlap:g}" if number in (2, 3) else f"{cell.load}: {cell.stress}"
            columns.setdefault(name, []).append(cell)
    names = list(columns)
    width = 3 if number in (2, 3) else 2
    parts = []
    for start in range(0, len(names), width):
        chosen = names[start : start + width]
        rows = [
            [f"{across[0].x_over_l:.2f}", *(text for cell in across for text in cell.shown)]
            for across in zip(*(columns[name] for name in chosen), strict=True)
        ]
        heads = ["x/l"] + [text for name in chosen for text in (f"{name}\npublished", "computed")]
        title = f"Table {number}{' (continued)' if start else ''}: {_TITLES[number]}"
        parts.append(Table(heads, rows, title))
    return parts


def table_blocks() -> tuple[list[Block], Check]:
    cells = table_cells()
    differing = {
        (cell.table, cell.half_overlap, cell.x_over_l): cell.rounded for cell in cells if not cell.agrees
    }
    agreeing = sum(cell.agrees for cell in cells)
    blocks: list[Block] = [table for number in _TITLES for table in _shown_tables(cells, number)]
    blocks += [
        Text("* marks a cell that differs from the print.", "note"),
        Table(
            ["table", "l", "load", "stress", "x/l", "published", "computed", "agrees"],
            [[*astuple(cell), str(cell.agrees)] for cell in cells],
            name="tables",
            units="l in {length}; stresses in {stress}, for a unit load per width",
        ),
    ]
    check = Check(
        f"Tables 1-4: {agreeing} of {len(cells)} cells agree to the printed digit. Only the two misprints of "
        "Table 3 may differ (-2.634 for -2.639, -3.838 for -3.828).",
        differing == MISPRINTS and agreeing == len(cells) - len(MISPRINTS),
    )
    return blocks, check
