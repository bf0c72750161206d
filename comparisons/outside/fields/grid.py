"""A mesh with its results, whatever file it came from."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ....joints import InputError
from ....joints.inputs.tables.reading import run_index
from ....joints.support.arrays import Array

#: VTK's number for each type of cell, by meshio's name for it.
CELL_TYPES = {
    **{"triangle": 5, "polygon": 7, "quad": 9, "triangle6": 22, "quad8": 23, "quad9": 28},
    **{"VTK_LAGRANGE_TRIANGLE": 69, "VTK_LAGRANGE_QUADRILATERAL": 70},
    **{"tetra": 10, "hexahedron": 12, "wedge": 13, "pyramid": 14, "tetra10": 24, "hexahedron20": 25},
    **{"wedge15": 26, "hexahedron27": 29, "VTK_LAGRANGE_TETRAHEDRON": 71, "VTK_LAGRANGE_HEXAHEDRON": 72},
}


class Cells(NamedTuple):
    """Of one ``type`` among ``CELL_TYPES``. ``nodes`` is (cell, node), in VTK's order."""

    type: str
    nodes: Array


@dataclass(frozen=True, eq=False)
class Grid:
    """``points`` is (node, 3). ``component_names`` has those of each array whose file labels them."""

    points: Array
    cells: Sequence[Cells]
    point_arrays: Mapping[str, Array]
    cell_arrays: Mapping[str, Array] = field(default_factory=dict)
    component_names: Mapping[str, Sequence[str]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def is_solid(self) -> bool:
        return bool(np.ptp(self.points, axis=0).min() > 1e-9 * np.ptp(self.points))

    def per_cell(self, reduce: Callable[..., Array], nodal: Array) -> Array:
        return np.concatenate([reduce(nodal[each.nodes], axis=1) for each in self.cells])

    def by_type(self, values: Array) -> list[Array]:
        """A value for each cell, split as the ``cells`` are."""
        return np.split(values, np.cumsum([len(each.nodes) for each in self.cells])[:-1])


def chosen_step(source: str, steps: Sequence[str], run: str | int | None) -> int:
    """Which of a file's ``steps``, each in words, ``--run`` asks for. Several steps and no choice is an error."""
    count = len(steps)
    index = 0 if count == 1 and str(run).lower() == "all" else run_index(run, count)
    if index is None:
        held = "1 step" if count == 1 else f"{count} steps ({'; '.join(steps[:6])})"
        raise InputError(source, run, f"it holds {held}; pass --run with a number from 1 to {count}, or last")
    return index
