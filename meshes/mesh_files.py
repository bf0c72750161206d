"""Meshes and fields as .vtu and .msh files, through meshio."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    import meshio

REGIONS = {"upper": 1, "adhesive": 2, "lower": 3}
#: In a bond line of several pieces each has a physical group of its own, numbered on from this.
FIRST_PIECE_TAG = 101


def mesh_file(mesh: meshio.Mesh, suffix: str) -> bytes:
    import meshio

    if suffix == ".msh":
        regions, plies = (mesh.cell_data[name][0].astype(np.int32) for name in ("region", "ply"))
        is_piece = (regions == REGIONS["adhesive"]) & ("adhesive" not in mesh.field_data)
        tags = [np.where(is_piece, FIRST_PIECE_TAG + plies, regions)]
        mesh.cell_data |= {"gmsh:physical": tags, "gmsh:geometrical": tags}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"mesh{suffix}")
        # meshio's ASCII point data cannot be read back under NumPy 2.
        meshio.write(path, mesh, file_format="gmsh22" if suffix == ".msh" else "vtu", binary=True)
        return path.read_bytes()
