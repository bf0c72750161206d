"""Which files are fields, and how each is read: by meshio where that loses nothing, and else by VTK."""

from __future__ import annotations

import contextlib
import html
import io
import os
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from ....joints import MissingDependencyError
from ....joints.support.arrays import Array
from ....joints.support.files import PathLike, file_error, read_bytes
from .by_vtk import read_by_vtk
from .frd import read_frd
from .grid import CELL_TYPES, Cells, Grid, chosen_step

MAX_BYTES = 500_000_000
SUFFIXES = (".frd", ".vtu", ".msh", ".vtk", ".pvtu", ".pvd", ".vtm", ".xdmf", ".xmf")
_NOT_READ = {
    ".odb": "an Abaqus database; write a field report or a path of S11, S22 and S12",
    ".rst": "an ANSYS result; list a path of SX, SY and SXY, or export them as text",
    ".mph": "a COMSOL model; export a cut line as text, or the data as .vtu",
    ".inp": "an input deck; run it, and give its .frd or a report of its stresses",
    ".h5": "bare HDF5 data; give the .xdmf file that describes it",
    **dict.fromkeys(
        (".med", ".rmed", ".op2", ".exo", ".e", ".bp", ".vtkhdf", ".vtp", ".vts", ".vtr", ".vti"),
        "a format that is not read; open it in ParaView, and save it as .vtu",
    ),
}
_CALCULIX_LISTING = re.compile(rb"^ (stresses \(elem, integ|displacements \(vx|forces \(fx)", re.MULTILINE)


def refuse_other_formats(path: PathLike) -> None:
    """Those that would otherwise be taken for a table."""
    suffix = Path(path).suffix.lower()
    if suffix in _NOT_READ:
        raise file_error(path, f"this is {_NOT_READ[suffix]}")
    if suffix == ".dat" and _CALCULIX_LISTING.search(read_bytes(path, MAX_BYTES)):
        fix = (
            "this is CalculiX's .dat, which does not place its stresses; give the .frd, with S under *EL FILE"
        )
        raise file_error(path, fix)


def _component_names(content: bytes) -> dict[str, list[str]]:
    """The labels of a .vtu file's arrays, which meshio drops."""
    found = {}
    for tag in re.findall(rb"<DataArray[^<>]*ComponentName[^<>]*>", content):
        pairs = re.findall(r"""(\w+)\s*=\s*["']([^"']*)["']""", tag.decode(errors="replace"))
        attributes = {key: html.unescape(value) for key, value in pairs}
        found[attributes.get("Name", "")] = [attributes.get(f"ComponentName{i}", "") for i in range(9)]
    return found


def _read_by_meshio(path: PathLike, content: bytes) -> Grid:
    import meshio

    reader = {".vtu": meshio.vtu, ".vtk": meshio.vtk, ".msh": meshio.gmsh}[Path(path).suffix.lower()]
    with contextlib.redirect_stderr(io.StringIO()):
        mesh = reader.read(os.fspath(path))
    kept = [i for i, each in enumerate(mesh.cells) if each.type in CELL_TYPES]
    return Grid(
        np.pad(mesh.points.astype(float), ((0, 0), (0, 3 - mesh.points.shape[1]))),
        [Cells(mesh.cells[i].type, mesh.cells[i].data) for i in kept],
        mesh.point_data,
        {name: np.concatenate([each[i] for i in kept]) for name, each in mesh.cell_data.items() if kept},
        _component_names(content),
    )


def _beyond_meshio(suffix: str, content: bytes) -> str | None:
    if suffix not in (".vtu", ".vtk"):
        return f"it is a {suffix} file"
    if content.count(b"<Piece") > 1:
        return "it has several pieces"
    if b"COMPONENT_NAMES" in content:
        return "it labels its components"
    return None


def _with_tensor6_as_written(grid: Grid) -> Grid:
    """XDMF orders six components xx, xy, xz, yy, yz, zz, and VTK reads them so. Yet meshio writes any six as they
    come; in a plane field, those in VTK's own order show by having an "xz" and no "zz"."""

    def as_written(values: Array) -> Array:
        if values[0].size != 9:
            return values
        six = values.reshape(-1, 9)[:, [0, 1, 2, 4, 5, 8]]
        return six if six[:, 2].any() and not six[:, 4:].any() else values

    return replace(
        grid,
        point_arrays={name: as_written(each) for name, each in grid.point_arrays.items()},
        cell_arrays={name: as_written(each) for name, each in grid.cell_arrays.items()},
    )


def _read_msh(path: PathLike, content: bytes) -> Grid:
    views = Counter(re.findall(rb"\$(\w+Data)\s+\d+\s+(\".*\")", content))
    if (steps := max(views.values(), default=1)) > 1:
        raise file_error(path, f"it holds {steps} steps or parts of one view; export just one")
    try:
        return _read_by_meshio(path, content)
    except Exception as error:  # meshio raises whatever its parsers do
        raise file_error(path, f"not a readable .msh file ({error}); write it again") from None


def _with_nodes_in_order(grid: Grid, path: PathLike, run: str | int | None) -> Grid:
    """Older files number a Lagrange hexahedron's edges otherwise, which VTK's reader puts right and meshio does not.

    Without VTK nothing is interpolated in a solid, so the order does not matter.
    """
    if any(each.type == "VTK_LAGRANGE_HEXAHEDRON" for each in grid.cells):
        with contextlib.suppress(MissingDependencyError):
            return read_by_vtk(path, run, "it has Lagrange hexahedra")
    return grid


def read_field(path: PathLike, run: str | int | None) -> Grid:
    """One step of a file whose suffix is among ``SUFFIXES``."""
    suffix = Path(path).suffix.lower()
    if suffix == ".frd":
        return read_frd(path, MAX_BYTES, run)
    content = read_bytes(path, MAX_BYTES)
    if suffix != ".msh" and (why := _beyond_meshio(suffix, content)):
        grid = read_by_vtk(path, run, why)
        return _with_tensor6_as_written(grid) if b"Tensor6" in content else grid
    chosen_step(os.fspath(path), [""], run)
    if suffix == ".msh":
        return _read_msh(path, content)
    try:
        grid = _read_by_meshio(path, content)
    except Exception as error:  # meshio raises whatever its parsers do
        return read_by_vtk(path, run, f"meshio cannot read it ({error or type(error).__name__})")
    return _with_nodes_in_order(grid, path, run)
