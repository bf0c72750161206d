"""Cells of higher order are interpolated by their own shape functions."""

import sys
from itertools import product

import meshio
import numpy as np
import pytest
import pyvista
from joints_for_tests import joint
from scipy.optimize import fsolve

from bondline import load_results

LAP = joint(10, free_length=20)
# The mid-plane passes through the adhesive's lower row of cells, at none of its nodes.
X = [-25, -5, -2.5, 0, 2.5, 5, 25]
Y = [-1.7, -0.1, 0.06, 0.1, 1.7]
SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1), (0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5), (0.5, 0.5)]
HALVES = [
    [(0, 0), (1, 0), (1, 1), (0.5, 0), (1, 0.5), (0.5, 0.5)],
    [(0, 0), (1, 1), (0, 1), (0.5, 0.5), (0.5, 1), (0, 0.5)],
]
PLANE = {
    "quad8": [SQUARE[:8]],
    "quad9": [SQUARE],
    "triangle6": HALVES,
    "VTK_LAGRANGE_QUADRILATERAL": [SQUARE],
}


def mesh_of(shapes, width=2):
    """LAP, with each of its boxes filled by cells whose nodes are at these fractions of it."""
    nodes = []
    for i, j in product(range(len(X) - 1), range(len(Y) - 1)):
        x = np.mean(X[i : i + 2])
        y = np.mean(Y[j : j + 2])
        if abs(x) < 5 or (x * y < 0 and abs(y) > 0.1):
            for shape in shapes:
                fractions = np.pad(shape, ((0, 0), (0, 3 - len(shape[0]))))
                nodes.append([X[i], Y[j], 0] + fractions * [X[i + 1] - X[i], Y[j + 1] - Y[j], width])
    points, numbers = np.unique(np.round(np.concatenate(nodes), 12), axis=0, return_inverse=True)
    return points, numbers.reshape(len(nodes), -1)


def stress(points):
    """A whole quadratic, which each of these cells holds exactly. Its shear peaks at x = 1, between nodes."""
    x, y, z = points.T
    shear = -9 + 0.1 * (x - 1) ** 2 + 200 * y**2 + x * y + 0.3 * z**2
    return np.column_stack([3 + y, 2 + 0.2 * x**2 - 300 * y**2, 1 + 0 * x, shear, 0 * x, 0 * x])


def assert_exact(results, z=0.0):
    x = results.stresses["shear"].x
    exact = stress(np.column_stack([x, 0 * x, z + 0 * x]))
    # The ends of a solid's line are read a millionth of a thickness inside it.
    assert results.stresses["shear"].values == pytest.approx(exact[:, 3], abs=1e-5)
    assert results.stresses["peel"].values == pytest.approx(exact[:, 1], abs=1e-5)


@pytest.mark.parametrize("kind", PLANE)
def test_a_coarse_quadratic_plane_mesh_is_exact_for_a_quadratic_without_vtk(kind, tmp_path, monkeypatch):
    points, cells = mesh_of(PLANE[kind])
    meshio.Mesh(points, [(kind, cells)], {"stress": stress(points)}).write(tmp_path / "a.vtu")
    monkeypatch.setitem(sys.modules, "pyvista", None)
    results = load_results(tmp_path / "a.vtu", LAP)
    assert_exact(results)
    # The stations are at most 2.5/8 apart, so they miss the parabola's vertex by at most 0.1 (2.5/16)^2.
    assert results.stresses["shear"].peak == pytest.approx(-9, abs=2.5e-3)


def test_curved_cells_with_any_stress_are_interpolated_as_vtk_does(tmp_path):
    points, cells = mesh_of(PLANE["quad9"])
    random = np.random.default_rng(1)
    is_inner = (np.abs(points[:, 0]) < 4.9) & (np.abs(points[:, 1]) < 0.099)
    points[is_inner, :2] += random.uniform(-1, 1, (is_inner.sum(), 2)) * [0.1, 0.003]
    values = stress(points) + random.normal(size=(len(points), 1)) * [1, 1, 1, 1, 0, 0]
    meshio.Mesh(points, [("quad9", cells)], {"stress": values}).write(tmp_path / "a.vtu")
    shear = load_results(tmp_path / "a.vtu", LAP).stresses["shear"]
    # VTK's probe finds a point in a curved cell only roughly, so its shape functions are inverted here.
    mesh = pyvista.read(tmp_path / "a.vtu")
    cut = [i for i, each in enumerate(points[cells, 1]) if each.min() < 0 < each.max()]
    expected = []
    for x in shear.x:
        for i in cut:
            weights = [0.0] * 9

            def miss(reference, i=i, x=x, weights=weights):
                mesh.GetCell(i).InterpolateFunctions([*reference, 0], weights)
                return weights @ points[cells[i], :2] - [x, 0]

            reference = fsolve(miss, [0.5, 0.5], full_output=True)[0]
            if np.abs(miss(reference)).max() < 1e-8 and np.abs(reference - 0.5).max() < 0.5 + 1e-7:
                expected.append(weights @ values[cells[i], 3])
                break
    assert shear.values == pytest.approx(expected, abs=1e-5)


def lagrange_hexahedron(degrees):
    """Its nodes, in the order of today's VTK."""
    from vtkmodules.vtkCommonDataModel import vtkLagrangeHexahedron

    indices = product(*(range(each + 1) for each in degrees))
    return np.divide(
        sorted(indices, key=lambda each: vtkLagrangeHexahedron.PointIndexFromIJK(*each, degrees)), degrees
    )


def test_lagrange_hexahedra_in_an_old_file_have_two_edges_exchanged(tmp_path):
    points, cells = mesh_of([lagrange_hexahedron((2, 2, 2))])
    # Before version 2.1 of the format, the last two upright edges came in the other order. meshio writes 0.1.
    cells[:, [18, 19]] = cells[:, [19, 18]]
    meshio.Mesh(points, [("VTK_LAGRANGE_HEXAHEDRON", cells)], {"stress": stress(points)}).write(
        tmp_path / "a.vtu"
    )
    assert 'version="0.1"' in (tmp_path / "a.vtu").read_text()
    assert_exact(load_results(tmp_path / "a.vtu", LAP), z=1.0)


def test_lagrange_cells_may_differ_in_degree_from_one_direction_to_another(tmp_path):
    points, cells = mesh_of([lagrange_hexahedron((3, 2, 2))])
    mesh = pyvista.UnstructuredGrid(
        np.insert(cells, 0, cells.shape[1], axis=1).ravel(), [72] * len(cells), points
    )
    mesh.point_data["stress"] = stress(points)
    mesh.cell_data["HigherOrderDegrees"] = np.tile([3, 2, 2], (len(cells), 1))
    mesh.GetCellData().SetHigherOrderDegrees(mesh.GetCellData().GetArray("HigherOrderDegrees"))
    mesh.save(tmp_path / "a.vtu")
    assert_exact(load_results(tmp_path / "a.vtu", LAP), z=1.0)
