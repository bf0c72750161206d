import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import gmsh
import meshio
import numpy as np
import pytest

from bondline.comparisons import export, reproduce
from bondline.joints import example_case
from bondline.meshes.gmsh_mesher import triangle_mesh

CASE = example_case("stiffened-tension")
LAYOUT = CASE.layout


def test_a_callers_session_neither_changes_the_mesh_nor_is_changed():
    alone = triangle_mesh(LAYOUT, 0.3)
    assert not gmsh.isInitialized()
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.model.add("theirs")
        gmsh.model.add("other")
        gmsh.model.setCurrent("theirs")
        gmsh.option.setNumber("Mesh.MeshSizeFactor", 7)
        assert np.array_equal(triangle_mesh(LAYOUT, 0.3).cells, alone.cells)
        assert gmsh.model.getCurrent() == "theirs"
        assert gmsh.model.list() == ["", "theirs", "other"]
        assert gmsh.option.getNumber("Mesh.MeshSizeFactor") == 7
    finally:
        gmsh.finalize()


def test_threads_get_the_same_mesh():
    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(triangle_mesh, [LAYOUT] * 3, [0.3] * 3)
    assert all(np.array_equal(each.parametric, first.parametric) for each in others)


@pytest.mark.parametrize(
    "broken", ["raise OSError('libGLU.so.1: cannot open')", "print('no shared library')"]
)
@pytest.mark.slow
def test_without_its_libraries_the_rest_works_and_the_install_line_is_given(tmp_path, case_file, broken):
    (tmp_path / "gmsh.py").write_text(broken)

    def run(*options):
        command = [sys.executable, "-m", "bondline.cli", "solve", case_file(), *options]
        return subprocess.run(
            command, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True, text=True
        )

    assert run("--model", "fem").returncode == 0
    failed = run("--element", "tri6")
    assert failed.returncode == 2
    assert "apt-get install libglu1-mesa" in failed.stderr
    assert "Traceback" not in failed.stderr


@pytest.mark.parametrize("suffix", [".vtu", ".msh"])
@pytest.mark.parametrize("element", ["hp", "qm6", "tri6"])
def test_exported_fields_read_back(suffix, element, tmp_path):
    mesh = meshio.read(export(CASE, tmp_path / f"joint{suffix}", element=element, tol=0.05))
    ((kind, cells),) = mesh.cells_dict.items()
    corners = cells[:, : 4 if kind == "quad" else 3]
    x, y = mesh.points[corners, 0], mesh.points[corners, 1]
    areas = (x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1)).sum(axis=1) / 2
    region = mesh.cell_data["region"][0].ravel()
    # Of the half model: each thickness times half the overlap, and for the plate its arm too.
    assert [areas[region == i].sum() for i in (1, 2, 3)] == pytest.approx([0.015, 0.002, 0.06])
    assert len(np.unique(mesh.points, axis=0)) == len(mesh.points)

    # Far out on the arm the plate carries the unit load alone.
    far = x.min(axis=1) > 0.8
    assert mesh.cell_data["stress_xx"][0].ravel()[far] == pytest.approx(1 / 0.06, rel=0.01)
    on_symmetry = mesh.point_data["on_symmetry"].ravel() == 1
    assert np.array_equal(on_symmetry, mesh.points[:, 0] == 0)
    assert not mesh.point_data["displacement"][on_symmetry, 0].any()
    if suffix == ".msh":
        assert set(mesh.field_data) == {"upper", "adhesive", "lower"}


def test_regions_are_numbered_from_the_top_on_a_lap_too(tmp_path):
    mesh = meshio.read(export("boron-lap", tmp_path / "lap.vtu", tol=0.05))
    y, region = mesh.points[mesh.cells[0].data, 1].mean(axis=1), mesh.cell_data["region"][0].ravel()
    assert y[region == 1].min() > y[region == 2].max() > y[region == 2].min() > y[region == 3].max()


def test_without_gmsh_nothing_is_claimed_of_the_reports_mesh(monkeypatch):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    report = reproduce("delale")
    words = " ".join(getattr(block, "text", "") for block in report.blocks)
    assert not report.passed
    assert "nothing is claimed" in words
    assert "lie within" not in words
