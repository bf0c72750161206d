"""Which of a field's arrays is the stress, and which of its components is which."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....joints import InputError
from ....joints.support.arrays import Array
from ..names import ROLES
from .grid import Grid

# VTK's orders, by the number of components.
_ORDERS = {3: "xx yy xy", 4: "xx yy zz xy", 6: "xx yy zz xy yz xz", 9: "xx xy xz yx yy yz zx zy zz"}
_STRESS = re.compile(r"s|sig|sief.*|.*(stress|sigm|σ|cauchy).*", re.IGNORECASE)
_NO_TENSOR = re.compile(r".*(princ|eigen|equiv|mises|direction|vector|error|strain).*", re.IGNORECASE)
_ANOTHER_TENSOR = re.compile(r".*(dev|back|piola|pk[12]|resid|initial|thermal).*", re.IGNORECASE)
_COMPONENT = re.compile(r"(.*?)([xyz]{2}|[123]{2}|(?<=^s)[xyz])", re.IGNORECASE)
_DIGITS_AS_AXES = str.maketrans("123", "xyz")


@dataclass(frozen=True, eq=False)
class Stresses:
    """Columns of numbers, all at the nodes or all in the cells; and in words, what was taken."""

    columns: dict[str, Array]
    is_nodal: bool
    description: str


def _component(name: str) -> str | None:
    """As "xy", from a name such as "S12", "stress_yx" or "SX"."""
    match = _COMPONENT.fullmatch(name.strip())
    return match and "".join(sorted((2 * match[2].lower().translate(_DIGITS_AS_AXES))[:2]))


def _is_tensor(grid: Grid, values: Array) -> bool:
    count = values[0].size
    return count in _ORDERS and (count > 3 or not grid.is_solid)


def _chosen_tensor(source: str, grid: Grid, array: str | None) -> str | None:
    arrays = {**grid.cell_arrays, **grid.point_arrays}
    tensors = [name for name, values in arrays.items() if _is_tensor(grid, values)]
    if array is not None:
        alike = [name for name in tensors if name.casefold() == array.casefold()]
        named = [array] if array in alike else alike
        if len(named) != 1:
            names = ", ".join(map(repr, tensors)) or "none"
            raise InputError("--array", array, f"{source} has no such tensor; it has {names}")
        return named[0]
    stresses = [name for name in tensors if _STRESS.fullmatch(name) and not _NO_TENSOR.fullmatch(name)]
    if len(stresses) > 1:
        raise InputError(
            source, None, f"{' and '.join(map(repr, stresses))} could each be the stress; pass --array NAME"
        )
    if stresses and _ANOTHER_TENSOR.fullmatch(stresses[0]):
        fix = (
            f"{stresses[0]!r} may not be the whole Cauchy stress; export that, or pass --array if this is it"
        )
        raise InputError(source, None, fix)
    return stresses[0] if stresses else None


def _unlabelled_order(values: Array, axes: str) -> str:
    """VTK's, unless the zeros and the symmetry of a plane field show another."""
    sizes = np.nan_to_num(np.abs(values)).max(axis=0)
    is_zero = sizes <= 1e-9 * sizes.max()
    count = len(sizes)
    is_two_by_two = count in (4, 9) and is_zero[4:].all() and not is_zero[1]
    if is_two_by_two and np.nan_to_num(np.abs(values[:, 1] - values[:, 2])).max() <= 1e-6 * sizes.max():
        return "xx xy yx yy"
    if count == 6 and axes.endswith("z") and is_zero[3] and is_zero[4] and not is_zero[5]:
        return "xx yy zz yz xz xy"
    return _ORDERS[count]


def _components(values: Array, labels: Sequence[str], axes: str) -> tuple[dict[str, Array], str]:
    """The tensor's columns by name, and in words how they were told apart."""
    values = values.reshape(len(values), -1)
    order = [each for label in labels[: values.shape[1]] if (each := _component(label))]
    how = "as labelled"
    if len(order) != values.shape[1]:
        order = _unlabelled_order(values, axes).split()
        how = f"taken as {', '.join(order)}"
    columns: dict[str, Array] = {}
    for name, column in zip(order, values.T, strict=False):
        columns.setdefault("S" + "".join(sorted(name)), column)
    return columns, how


def _scalars(arrays: Mapping[str, Array]) -> dict[str, Array]:
    return {
        name: values.ravel()
        for name, values in arrays.items()
        if values[0].size == 1 and values.dtype.kind in "fiu"
    }


def stresses_in(source: str, grid: Grid, array: str | None, axes: str) -> Stresses:
    """The one tensor that could be the stress, or that named by ``array``; and beside it, every scalar."""
    if name := _chosen_tensor(source, grid, array):
        is_nodal = name in grid.point_arrays
        arrays = grid.point_arrays if is_nodal else grid.cell_arrays
        columns, how = _components(arrays[name], grid.component_names.get(name, ()), axes)
        others = _scalars(arrays) if array is None else {}
        place = "at the nodes" if is_nodal else "in the cells"
        return Stresses(others | columns, is_nodal, f"the array {name!r} {place}, its components {how}")
    nodal = _scalars(grid.point_arrays)
    by_cell = _scalars(grid.cell_arrays)
    if any(ROLES.of(name) in ROLES.wanted for name in nodal) or (nodal and not by_cell):
        return Stresses(nodal, True, "the scalar arrays at the nodes")
    if not by_cell:
        names = ", ".join(map(repr, [*grid.point_arrays, *grid.cell_arrays])) or "none"
        raise InputError(
            source, None, f"no array is recognised as a stress; pass --array NAME. Its arrays are {names}"
        )
    return Stresses(by_cell, False, "the scalar arrays in the cells")


def in_joint_axes(columns: Mapping[str, Array], axes: str) -> dict[str, Array]:
    """Each stress component under its name in our axes, given the file's ``axes`` that are our x, y and z."""
    if axes == "xyz":
        return dict(columns)
    renamed = {}
    for name, values in columns.items():
        match = _COMPONENT.fullmatch(name)
        if match and _STRESS.fullmatch(match[1].strip(" _:")):
            name = "S" + "".join(sorted(str(_component(name)).translate(str.maketrans(axes, "xyz"))))
        renamed[name] = values
    return renamed
