"""CalculiX's results file, in its ASCII form."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

import numpy as np

from ....joints import InputError
from ....joints.support.arrays import Array
from ....joints.support.files import PathLike, file_error, read_bytes, read_text
from .grid import Cells, Grid, chosen_step

_TYPES = {1: "hexahedron", 2: "wedge", 3: "tetra", 4: "hexahedron20", 5: "wedge15", 6: "tetra10"}
_TYPES |= {7: "triangle", 8: "triangle6", 9: "quad", 10: "quad8"}
# The file lists the nodes of a cell's upright edges before those of its top face, and VTK after.
_IN_VTK_ORDER = {
    "hexahedron20": [*range(12), *range(16, 20), *range(12, 16)],
    "wedge15": [*range(9), *range(12, 15), *range(9, 12)],
}
_COMPONENTS = ("SXX", "SYY", "SZZ", "SXY", "SYZ", "SZX")
# On Windows the exponent has three digits, and the next number may follow with no space.
_NUMBER = re.compile(r"-?\d\.\d{5}E[-+]\d{2,3}(?!\.)")
_STRESSES = re.compile(
    r"(?:^ +1PSTEP +\d+ +\d+ +(\d+).*\n(?: +1P.*\n)*)?^(  100C.*)\n -4  STRESS ", re.MULTILINE
)


class _Increment(NamedTuple):
    start: int
    time: float


def _block(text: str, start: int) -> tuple[list[str], int]:
    """A block's lines of data, and the width of a node's number in them."""
    heading, *lines = text[start : text.index("\n -3", start)].split("\n")
    width = 5 if heading.split()[-1] == "0" else 10
    return [line for line in lines if line.startswith((" -1", " -2"))], width


def _nodal(text: str, start: int) -> tuple[Array, Array]:
    lines, width = _block(text, start)
    values = [_NUMBER.findall(line, 3 + width) for line in lines]
    return np.array([int(line[3 : 3 + width]) for line in lines]), np.array(values, dtype=float)


def _elements(text: str) -> dict[str, Array]:
    lines, width = _block(text, text.index("\n    3C") + 1)
    nodes: list[int] = []
    found: dict[str, list[list[int]]] = {}
    for line in lines:
        if line.startswith(" -1"):
            nodes = []
            found.setdefault(_TYPES.get(int(line[3 + width : 8 + width]), ""), []).append(nodes)
        else:
            nodes += [int(line[i : i + width]) for i in range(3, len(line.rstrip()), width)]
    return {
        kind: np.array(cells)[:, _IN_VTK_ORDER.get(kind, slice(None))]
        for kind, cells in found.items()
        if kind
    }


def _steps(text: str) -> list[list[_Increment]]:
    """The increments of each step that have stresses. Without the steps' numbers, each is a step of its own."""
    steps: dict[object, list[_Increment]] = {}
    for match in _STRESSES.finditer(text):
        steps.setdefault(match[1] or match.start(), []).append(
            _Increment(match.start(2), float(match[2][12:24]))
        )
    return list(steps.values())


def _text(path: PathLike, limit: int) -> str:
    if re.search(rb"^    2C.{60,} [23]\r?\n", read_bytes(path, limit)[:20_000], re.MULTILINE):
        fix = "this .frd is binary; ask for *NODE FILE and *EL FILE, in place of *NODE OUTPUT and *ELEMENT OUTPUT"
        raise file_error(path, fix)
    text = read_text(path, limit)
    if " -4  STRESS" not in text:
        raise file_error(path, "it holds no stresses; did the run finish, with S under *EL FILE?")
    return text


def read_frd(path: PathLike, limit: int, run: str | int | None) -> Grid:
    """The mesh, with the stresses at the end of one step."""
    source = os.fspath(path)
    text = _text(path, limit)
    damaged = file_error(source, "not a whole ASCII .frd file; run CalculiX again")
    try:
        steps = _steps(text)
        if not steps:
            raise damaged
        index = chosen_step(source, [f"time {step[-1].time:g}" for step in steps], run)
        start, time = steps[index][-1]
        numbers, points = _nodal(text, text.index("\n    2C") + 1)
        stressed, values = _nodal(text, start)
        order = numbers.argsort()
        numbers = numbers[order]
        stress = np.full((len(numbers), 6), np.nan)
        stress[numbers.searchsorted(stressed)] = values
        cells = [Cells(kind, numbers.searchsorted(each)) for kind, each in _elements(text).items()]
        if points.shape[1] != 3 or any(each.nodes.max() >= len(numbers) for each in cells):
            raise damaged
    except InputError:
        raise
    except (ValueError, IndexError):
        raise damaged from None
    note = f"step {index + 1} of {len(steps)}, at a time of {time:g}"
    if len(steps[index]) > 1:
        note += f": the last of its {len(steps[index])} increments"
    warnings: tuple[str, ...] = ()
    if time < 1:
        warnings = (f"its last stresses are at a time of {time:g}; did the run stop short of the load?",)
    return Grid(points[order], cells, {"STRESS": stress}, {}, {"STRESS": _COMPONENTS}, (note,), warnings)
