"""Meshes and fields as .vtu and .msh files, through meshio."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import meshio


def mesh_file(mesh: meshio.Mesh, suffix: str) -> bytes:
    import meshio

    if suffix == ".msh":
        tags = [mesh.cell_data["region"][0].astype(np.int32)]
        mesh.cell_data |= {"gmsh:physical": tags, "gmsh:geometrical": tags}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"mesh{suffix}")
        # meshio's ASCII point data cannot be read back under NumPy 2.
        meshio.write(path, mesh, file_format="gmsh22" if suffix == ".msh" else "vtu", binary=True)
        return path.read_bytes()
