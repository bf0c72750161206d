"""Other programs' fields. Each holds a stress that is linear in x, y and z, which any cell interpolates exactly."""

import subprocess
import sys

import meshio
import numpy as np
import pytest
import pyvista
from joints_for_tests import joint

from bondline import InputError, MissingDependencyError, export, load_results

LAP = joint(10, free_length=20)
VTK_ORDER = "xx yy zz xy yz xz"


def stress(points, order=VTK_ORDER):
    x, y, z = points.T
    known = {"xx": 3 + y, "yy": 2 + x + 5 * y, "zz": 1 + 0 * x, "xy": -6 + 0.2 * x - 3 * y + 0.1 * z}
    return np.column_stack([known.get("".join(sorted(name)), 0 * x) for name in order.split()])


def mesh_of(layers=2, width=None):
    """LAP, with this many cells through its adhesive; a solid if it has a width."""
    x = np.concatenate([[-25], np.linspace(-5, 5, 11), [25]])
    y = np.concatenate([[-1.7], np.linspace(-0.1, 0.1, layers + 1), [1.7]])
    grid = pyvista.RectilinearGrid(x, y, [-width / 2, width / 2] if width else [0.0])
    grid = grid.cast_to_structured_grid().cast_to_unstructured_grid()
    x, y, _ = grid.cell_centers().points.T
    mesh = grid.extract_cells(np.flatnonzero((abs(x) < 5) | ((x * y < 0) & (abs(y) > 0.1))))
    mesh.clear_data()
    return mesh


def with_stress(mesh, name="stress", order=VTK_ORDER, factor=1):
    mesh.point_data[name] = factor * stress(mesh.points, order)
    return mesh


def saved(mesh, path):
    mesh.save(path)
    return path


def assert_read(path, z=0.0, factor=1, **options):
    results = load_results(path, LAP, **options)
    x = results.stresses["shear"].x
    assert len(x) >= 10
    # CalculiX's files keep six digits.
    assert results.stresses["shear"].values == pytest.approx(factor * (-6 + 0.2 * x + 0.1 * z), abs=1e-4)
    assert results.stresses["peel"].values == pytest.approx(factor * (2 + x), abs=1e-4)
    return " ".join(results.notes)


@pytest.mark.parametrize("suffix", [".vtu", ".vtk"])
@pytest.mark.parametrize("layers", [1, 2])
def test_a_plane_mesh_is_read_without_vtk_and_the_reading_is_named(suffix, layers, tmp_path, monkeypatch):
    mesh = mesh_of(layers)
    path = tmp_path / f"a{suffix}"
    cells = [("quad", mesh.cell_connectivity.reshape(-1, 4))]
    meshio.Mesh(mesh.points, cells, {"stress": stress(mesh.points)}).write(path)
    monkeypatch.setitem(sys.modules, "pyvista", None)
    notes = assert_read(path)
    assert "'stress' at the nodes" in notes
    assert "its x is along the joint and its y is up" in notes


def test_principal_values_never_replace_the_tensor_and_a_rival_stops_the_reading(tmp_path):
    mesh = with_stress(mesh_of(), "Cauchy Stress")
    mesh.point_data["Principal Values of Cauchy Stress"] = np.ones((mesh.n_points, 3))
    assert "'Cauchy Stress'" in assert_read(saved(mesh, tmp_path / "a.vtu"))
    path = saved(with_stress(mesh, "Deviatoric stress", factor=2), tmp_path / "b.vtu")
    with pytest.raises(InputError, match=r"could each be the stress; pass --array"):
        load_results(path, LAP)
    assert_read(path, array="cauchy stress")
    with pytest.raises(InputError, match=r"no such tensor; it has .*'Cauchy Stress'"):
        load_results(path, LAP, array="S")
    with pytest.raises(InputError, match="may not be the whole Cauchy stress"):
        load_results(saved(with_stress(mesh_of(), "stress_dev"), tmp_path / "c.vtu"), LAP)


@pytest.mark.parametrize("suffix", [".vtu", ".vtk"])
def test_labelled_components_are_taken_by_their_labels(suffix, tmp_path):
    mesh = with_stress(mesh_of(), order="xy xx yy zz yz xz")
    for i, label in enumerate(["S12", "S11", "S22", "S33", "S23", "S13"]):
        mesh.GetPointData().GetArray("stress").SetComponentName(i, label)
    assert "as labelled" in assert_read(saved(mesh, tmp_path / f"a{suffix}"))


@pytest.mark.parametrize("order", ["xx xy yx yy - - - - -", "xx xy yx yy", "xx yy zz yz xz xy", "xx yy xy"])
def test_the_order_of_unlabelled_components_shows_in_their_zeros_and_symmetry(order, tmp_path):
    assert_read(saved(with_stress(mesh_of(), order=order), tmp_path / "a.vtu"))


def test_a_solid_with_no_line_of_nodes_is_interpolated_at_the_middle_of_its_width(tmp_path, monkeypatch):
    bricks = saved(with_stress(mesh_of(3, width=2)), tmp_path / "bricks.vtu")
    tetrahedra = saved(with_stress(mesh_of(1, width=2).triangulate()), tmp_path / "tetrahedra.vtu")
    for path in (bricks, tetrahedra):
        assert "interpolated within the cells" in assert_read(path)
    monkeypatch.setitem(sys.modules, "pyvista", None)
    with pytest.raises(MissingDependencyError, match=r"\.\[fields\]"):
        load_results(bricks, LAP)


def test_a_few_nodes_on_the_mid_plane_do_not_pass_for_a_line(tmp_path):
    mesh = mesh_of(2, width=2).triangulate()
    x, y, _ = mesh.points.T
    mesh.points[(y == 0) & (np.round(x) % 2 == 0), 1] = 0.03
    assert "interpolated within the cells" in assert_read(saved(with_stress(mesh), tmp_path / "a.vtu"))


def test_a_mesh_with_z_up_is_read_in_its_own_axes(tmp_path, monkeypatch):
    mesh = with_stress(mesh_of(width=2), order="xx zz yy xz yz xy")
    mesh.points = mesh.points[:, [0, 2, 1]]
    path = saved(mesh, tmp_path / "a.vtu")
    monkeypatch.setitem(sys.modules, "pyvista", None)
    assert "its z is up" in assert_read(path, z=-1)
    with pytest.raises(InputError, match="no bond line"):
        load_results(path, LAP, axes="xy")


def test_all_pieces_and_any_version_of_a_file_are_read(tmp_path):
    mesh = with_stress(mesh_of())
    is_left = mesh.cell_centers().points[:, 0] < 0
    halves = [mesh.extract_cells(np.flatnonzero(each)) for each in (is_left, ~is_left)]
    for name, half in zip("ab", halves, strict=True):
        half.save(tmp_path / f"{name}.vtu", binary=False)
    left, right = ((tmp_path / f"{name}.vtu").read_text() for name in "ab")
    piece = right[right.index("<Piece") : right.index("</UnstructuredGrid>")]
    (tmp_path / "two.vtu").write_text(left.replace("</UnstructuredGrid>", piece + "</UnstructuredGrid>"))
    assert_read(tmp_path / "two.vtu")
    assert_read(saved(pyvista.MultiBlock(halves), tmp_path / "blocks.vtm"))
    mesh.save(tmp_path / "new.vtu", binary=False)
    text = (tmp_path / "new.vtu").read_text()
    (tmp_path / "new.vtu").write_text(text.replace('Grid" version="0.1"', 'Grid" version="2.2"'))
    assert_read(tmp_path / "new.vtu")


def test_the_time_steps_of_a_collection_are_runs(tmp_path):
    for step in (1, 2):
        with_stress(mesh_of(), factor=step).save(tmp_path / f"{step}.vtu")
    sets = "".join(f'<DataSet timestep="{step}" file="{step}.vtu"/>' for step in (1, 2))
    (tmp_path / "a.pvd").write_text(f'<VTKFile type="Collection"><Collection>{sets}</Collection></VTKFile>')
    with pytest.raises(InputError, match=r"2 steps.*pass --run"):
        load_results(tmp_path / "a.pvd", LAP)
    assert "step 2 of 2" in assert_read(tmp_path / "a.pvd", factor=2, run="last")


@pytest.mark.parametrize("order", ["xx xy xz yx yy yz zx zy zz", "xx xy xz yy yz zz", VTK_ORDER])
def test_xdmf_is_read(order, tmp_path):
    mesh = mesh_of()
    cells = [("quad", mesh.cell_connectivity.reshape(-1, 4))]
    tensor = stress(mesh.points, order)
    meshio.Mesh(mesh.points, cells, {"stress": tensor}).write(tmp_path / "a.xdmf", data_format="XML")
    assert_read(tmp_path / "a.xdmf")


def test_calculixs_steps_are_runs_and_its_other_files_are_named(ccx, tmp_path):
    deck = export(LAP, tmp_path / "a.inp").read_text()
    step = deck[deck.index("*STEP") :].replace("*END STEP", "*EL PRINT, ELSET=ADHESIVE\nS\n*END STEP")
    unloaded = step[: step.index("*CLOAD")] + "*CLOAD, OP=NEW\n" + step[step.index("*NODE FILE") :]
    (tmp_path / "two.inp").write_text(deck + unloaded)
    (tmp_path / "binary.inp").write_text(
        deck.replace("*NODE FILE", "*NODE OUTPUT").replace("*EL FILE", "*ELEMENT OUTPUT")
    )
    for job in ("two", "binary"):
        subprocess.run(["ccx", job], cwd=tmp_path, check=True, capture_output=True)
    with pytest.raises(InputError, match=r"2 steps.*pass --run"):
        load_results(tmp_path / "two.frd", LAP)
    first, second = (load_results(tmp_path / "two.frd", LAP, run=run).stresses["shear"] for run in (1, 2))
    # By equilibrium the shear carries LAP's 80 N/mm. The deck's own mesh is good to 1%.
    assert -np.trapezoid(first.values, first.x) == pytest.approx(80, rel=0.01)
    assert abs(second.peak) < 1e-6 * abs(first.peak)
    for name, advice in (
        ("binary.frd", "is binary"),
        ("two.dat", "give the .frd"),
        ("a.inp", "an input deck"),
    ):
        with pytest.raises(InputError, match=advice):
            load_results(tmp_path / name, LAP)


@pytest.mark.parametrize("suffix", [".vtu", ".vtk", ".pvd", ".xdmf", ".msh", ".frd", ".odb"])
def test_a_file_that_is_no_field_is_bad_input(suffix, tmp_path):
    (tmp_path / f"a{suffix}").write_text("<no field/>")
    with pytest.raises(InputError, match=f"a{suffix}"):
        load_results(tmp_path / f"a{suffix}", LAP)


def test_stations_with_no_stress_are_counted(tmp_path):
    mesh = with_stress(mesh_of())
    mesh.point_data["stress"][mesh.points[:, 0] == 2] = np.nan
    results = load_results(saved(mesh, tmp_path / "a.vtu"), LAP)
    assert "no finite stress at 1 of" in " ".join(results.warnings)
