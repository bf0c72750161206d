"""What VTK does for us, by way of PyVista: read the formats that meshio cannot, and interpolate within any cell."""

from __future__ import annotations

import contextlib
import os
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ....joints import BondlineError, MissingDependencyError
from ....joints.support.arrays import Array
from ....joints.support.files import PathLike, file_error
from .grid import CELL_TYPES, Cells, Grid, chosen_step

# VTK's own array, for Lagrange cells whose degree differs from one direction to another.
_DEGREES = "HigherOrderDegrees"


@contextlib.contextmanager
def _pyvista(purpose: str) -> Iterator[Any]:
    """The library, with VTK's own messages kept off the terminal."""
    try:
        import pyvista
    except ImportError:
        raise MissingDependencyError(
            f'{purpose} needs VTK; in bondline\'s folder: pip install ".[fields]". Or export a path as a table'
        ) from None
    with pyvista.vtk_verbosity("off"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield pyvista


def _as_one_mesh(pyvista: Any, data: Any) -> Any:
    if not isinstance(data, pyvista.MultiBlock):
        return data.cast_to_unstructured_grid()
    blocks = [each for each in data.recursive_iterator(skip_none=True) if each.n_cells]
    # Some programs write the bare mesh as a block of its own, and joining keeps only the arrays that all blocks have.
    return pyvista.MultiBlock([each for each in blocks if each.n_arrays] or blocks).combine()


def _as_grid(mesh: Any, notes: tuple[str, ...]) -> Grid:
    offsets = np.asarray(mesh.offset)
    sizes = np.diff(offsets)
    cells = []
    members = [np.zeros(0, dtype=int)]
    for name, number in CELL_TYPES.items():
        for size in np.unique(sizes[mesh.celltypes == number]):
            members.append(np.flatnonzero((mesh.celltypes == number) & (sizes == size)))
            cells.append(Cells(name, mesh.cell_connectivity[offsets[members[-1], None] + np.arange(size)]))
    kept = np.concatenate(members)
    component_names = {
        name: [data.VTKObject.GetAbstractArray(name).GetComponentName(i) or "" for i in range(values[0].size)]
        for data in (mesh.cell_data, mesh.point_data)
        for name, values in data.items()
    }
    return Grid(
        np.array(mesh.points, dtype=float),
        cells,
        {name: np.array(values) for name, values in mesh.point_data.items()},
        {name: np.array(values)[kept] for name, values in mesh.cell_data.items()},
        component_names,
        notes,
    )


class _XdmfReader:
    """PyVista's own fails on a file with no time steps."""

    def __init__(self, source: str) -> None:
        from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
        from vtkmodules.vtkIOXdmf2 import vtkXdmfReader

        self._reader = vtkXdmfReader()
        self._reader.SetFileName(source)
        self._reader.UpdateInformation()
        self.time_values = self._reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) or ()
        self._time = 0.0

    def set_active_time_value(self, time: float) -> None:
        self._time = time

    def read(self) -> Any:
        self._reader.UpdateTimeStep(self._time)
        return self._reader.GetOutputDataObject(0)


def read_by_vtk(path: PathLike, run: str | int | None, why: str) -> Grid:
    """All pieces and blocks of one time step. ``why`` says what meshio could not do."""
    source = os.fspath(path)
    with _pyvista(f"{source}: {why}, so reading it") as pyvista:
        try:
            with pyvista.VtkErrorCatcher(raise_errors=True, send_to_logging=False):
                is_xdmf = source.lower().endswith((".xdmf", ".xmf"))
                reader = _XdmfReader(source) if is_xdmf else pyvista.get_reader(source)
                times = list(getattr(reader, "time_values", ()))
                index = chosen_step(source, [f"time {time:g}" for time in times] or [""], run)
                if times:
                    reader.set_active_time_value(times[index])
                mesh = _as_one_mesh(pyvista, pyvista.wrap(reader.read()))
            return _as_grid(
                mesh, (f"step {index + 1} of {len(times)}, at a time of {times[index]:g}",) if times else ()
            )
        except BondlineError:
            raise
        except Exception as error:  # VTK and PyVista raise whatever their parsers do
            reason = " ".join(str(error).split())[-160:]
            raise file_error(source, f"not a readable field ({reason}); write it again, as .vtu") from None


def probed(
    grid: Grid, cells: Array, nodal: Mapping[str, Array], by_cell: Mapping[str, Array], points: Array
) -> dict[str, Array]:
    """Each array at ``points`` (point, 3), by the shape functions of the chosen ``cells``; NaN outside them."""
    with _pyvista("no line of nodes runs along the bond, so interpolating in these cells") as pyvista:
        sized = [np.insert(each.nodes, 0, each.nodes.shape[1], axis=1).ravel() for each in grid.cells]
        types = np.concatenate([np.full(len(each.nodes), CELL_TYPES[each.type]) for each in grid.cells])
        mesh = pyvista.UnstructuredGrid(np.concatenate(sized), types.astype(np.uint8), grid.points)
        # Users' names for arrays could be VTK's own, so the arrays go by number.
        for number, values in enumerate(nodal.values()):
            mesh.point_data[str(number)] = values.astype(float)
        for number, values in enumerate(by_cell.values(), start=len(nodal)):
            mesh.cell_data[str(number)] = values.astype(float)
        chosen = mesh.extract_cells(cells)
        if _DEGREES in grid.cell_arrays:
            chosen.cell_data[_DEGREES] = grid.cell_arrays[_DEGREES][cells]
            chosen.GetCellData().SetHigherOrderDegrees(chosen.GetCellData().GetArray(_DEGREES))
        found = pyvista.PolyData(points).sample(
            chosen, tolerance=1e-9 * float(np.ptp(grid.points)), locator="static_cell"
        )
        is_inside = found["vtkValidPointMask"] > 0
        return {name: np.where(is_inside, found[str(i)], np.nan) for i, name in enumerate([*nodal, *by_cell])}
