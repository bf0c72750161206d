"""Patch tests, manufactured solutions, and the fast assembly against scikit-fem's own."""

import numpy as np
import pytest
from joints_for_tests import gap, joint
from skfem import Basis, BilinearForm, ElementVector

from bondline.fem.discretisation.dofs import dofs_of
from bondline.fem.discretisation.loads import Traction, load_vector
from bondline.fem.discretisation.spaces import HighOrderSpace, LowOrderSpace
from bondline.fem.mechanics.continuum import Continuum
from bondline.fem.mechanics.problem import Problem, problem_of
from bondline.fem.solvers.condensation import CondensedSolver
from bondline.joints import Isotropic, Orthotropic
from bondline.joints.geometry.layout import Block, Face, Layout
from bondline.joints.geometry.supports import Fixed, U, V
from bondline.meshes.block_grid import grid_mesh, hp_mesh
from bondline.meshes.joint_mesh import JointMesh
from bondline.meshes.rings import with_corner_ring

SQUARE = Layout(
    (Block("lower", 0, 1, 0, 0.5), Block("upper", 0, 1, 0.5, 1)),
    {
        "left": Face((0, 0), (0, 1)),
        "right": Face((1, 0), (1, 1)),
        "bottom": Face((0, 0), (1, 0)),
        "top": Face((0, 1), (1, 1)),
        "interface": Face((0, 0.5), (1, 0.5)),
    },
)
NORMALS = {"left": (-1, 0), "right": (1, 0), "bottom": (0, -1), "top": (0, 1)}
SOFT, FIBRE = Isotropic(E=1, nu=0.3), Orthotropic(E1=40, E2=5, G12=2, nu12=0.25, nu23=0.35)


def square_space(element, count, distortion=0.0, order=None):
    lines = np.linspace(0, 1, count + 1)
    mesh = grid_mesh(SQUARE, lines, lines)
    x, y = mesh.parametric
    free = (x % 1 != 0) & (y % 0.5 != 0)
    parametric = mesh.parametric + free * distortion / count * np.random.default_rng(1).uniform(
        -1, 1, mesh.parametric.shape
    )
    cells, blocks = mesh.cells, mesh.blocks
    if element == "tri6":
        cells, blocks = np.hstack([cells[:3], cells[[0, 2, 3]]]), np.tile(blocks, 2)
    else:
        # Start each cell at a random vertex: conformity must not depend on the local order.
        turns = np.random.default_rng(2).integers(4, size=cells.shape[1])
        cells = np.take_along_axis(cells, (np.arange(4)[:, None] + turns) % 4, axis=0)
    mesh = JointMesh(SQUARE, parametric, parametric, cells, blocks)
    return HighOrderSpace(mesh, order) if element == "hp" else LowOrderSpace(mesh)


def hooke(material, gradient):
    """Plane-strain stress (2, 2, ...) from the gradient du_i/dx_k, written out from the compliance."""
    if isinstance(material, Isotropic):
        material = Orthotropic(material.E, material.E, material.G, material.nu, material.nu)
    E1, E2, nu12, nu23 = material.E1, material.E2, material.nu12, material.nu23
    cross = -nu12 * (1 + nu23) / E1
    normal = np.linalg.inv([[(1 - nu12**2 * E2 / E1) / E1, cross], [cross, (1 - nu23**2) / E2]])
    xx, yy = np.tensordot(normal, [gradient[0][0], gradient[1][1]], 1)
    xy = material.G12 * (gradient[0][1] + gradient[1][0])
    return np.array([[xx, xy], [xy, yy]])


def stress_error(space, materials, gradient):
    """Load the square so that the displacement with ``gradient`` solves it; the relative L2 error of stress."""

    def stress(points, material=None):
        lower, upper = (hooke(material or each, gradient(*points)) for each in materials)
        return np.where(points[1].real < 0.5, lower, upper)

    def pad(force):
        return np.array([*force, 0 * force[0]])

    tractions = [Traction(f, lambda p, n=n: pad(np.tensordot(n, stress(p), 1))) for f, n in NORMALS.items()]
    tractions.append(
        Traction("interface", lambda p: pad(stress(p, materials[0])[1] - stress(p, materials[1])[1]))
    )
    continuum = Continuum(np.array([each.stiffness() for each in materials]), (U, V))
    problem = Problem(SQUARE, continuum, [Fixed((0, 0), U), Fixed((0, 0), V), Fixed((1, 0), V)], tractions)

    # A finer rule than the space's own, so that neither the load nor the error is sampled where it is best.
    mesh, cells = space.mesh, np.arange(space.cell_count)
    fine = Basis(mesh.skfem, mesh.skfem.elem(), intorder=2 * space.order + 6)
    points = mesh.positions(cells, fine.X[:, None])
    body = -sum(stress(points + 1e-30j * np.eye(2)[k][:, None, None])[k].imag * 1e30 for k in (0, 1))
    load = np.einsum("icp,cp,pa->cai", body, fine.dx, space.values_at(fine.X))
    if space.order == 1:
        load[:, space.shared :] = 0
    tangent = continuum.initial_tangents[mesh.blocks, None]
    dofs = dofs_of(space, (U, V), problem.supports)
    solver = CondensedSolver(dofs, lambda batch: space.matrices(tangent[batch], batch))
    found = space.gradient_at(solver(load + load_vector(space, (U, V), tractions)), cells, fine.X[:, None])
    found = np.moveaxis(continuum.linear_stress(found, mesh.blocks)[..., [[0, 4], [4, 2]]], (2, 3), (0, 1))
    return np.sqrt((((found - stress(points)) ** 2) * fine.dx).sum() / (stress(points) ** 2 * fine.dx).sum())


def uniform(x, y):
    return [[0.3 + 0 * x, -0.2 + 0 * x], [0.7 + 0 * x, 0.1 + 0 * x]]


def smooth(x, y):
    """Of u = sin(2x + y), v = exp(x) cos(3y)."""
    return [
        [2 * np.cos(2 * x + y), np.cos(2 * x + y)],
        [np.exp(x) * np.cos(3 * y), -3 * np.exp(x) * np.sin(3 * y)],
    ]


@pytest.mark.parametrize("element", ["qm6", "tri6", "hp"])
def test_patch_test_on_a_distorted_mesh(element):
    assert stress_error(square_space(element, 4, 0.3, order=4), (SOFT, FIBRE), uniform) < 1e-11


@pytest.mark.parametrize("material", [SOFT, FIBRE, Isotropic(E=1, nu=0.49)])
def test_qm6_is_exact_in_pure_bending_on_rectangles(material):
    (xx, _), (_, yy) = hooke(material, [[0, 0], [0, 1]])

    def bending(x, y):
        return [[y - 0.5, x], [-x, -xx / yy * (y - 0.5)]]

    assert stress_error(square_space("qm6", 2), (material, material), bending) < 1e-11


@pytest.mark.parametrize("materials", [(FIBRE, FIBRE), (SOFT, FIBRE)])
@pytest.mark.parametrize(("element", "rate", "bound"), [("qm6", 1, 0.05), ("tri6", 2, 0.002)])
def test_manufactured_solution_converges_at_the_theoretical_rate(element, rate, bound, materials):
    coarse, fine = (stress_error(square_space(element, n, 0.15), materials, smooth) for n in (16, 32))
    assert np.log2(coarse / fine) == pytest.approx(rate, abs=0.1)
    # The bounds are no theory's. They keep the right rate from hiding a large constant.
    assert fine < bound


@pytest.mark.parametrize("materials", [(FIBRE, FIBRE), (SOFT, FIBRE)])
def test_hp_converges_exponentially(materials):
    errors = np.array([stress_error(square_space("hp", 4, 0.2, p), materials, smooth) for p in range(1, 9)])
    # An algebraic rate would fade as the order rises.
    assert (errors[:-1] / errors[1:] > 4).all()
    assert errors[-1] < 1e-8


@pytest.mark.parametrize("element", ["hp", "qm6", "tri6"])
@pytest.mark.parametrize("warping", [False, True])
def test_fast_assembly_equals_scikit_fem_form_assembly(element, warping):
    problem = problem_of(joint(upper=(1.6, FIBRE, "[30]"), supports=None), warping)
    if element == "hp":
        space = HighOrderSpace(with_corner_ring(hp_mesh(problem.layout))[0], 3 if warping else 4)
    else:
        space = square_space(element, 4, 0.3)
    components, C = 2 + warping, problem.continuum.stiffness[space.mesh.blocks, :, :, None]

    def voigt(field):
        (ux, uy), (vx, vy), (wx, wy) = (*field.grad, 0 * field.grad[0])[:3]
        return np.array([ux, 0 * ux, vy, wy, uy + vx, wx])

    vector, degree = ElementVector(space.element, components), 2 * space.order if element == "hp" else 2
    basis = Basis(space.mesh.skfem, vector, intorder=degree, disable_doflocs=True)
    form = BilinearForm(lambda u, v, _: np.einsum("icp,cijp,jcp->cp", voigt(u), C, voigt(v)))
    expected = form.coo_data(basis).tolocal()
    cells, representative = space.distinct_cells(problem.continuum.kinds[space.mesh.blocks])
    ours = space.matrices(problem.continuum.initial_tangents[space.mesh.blocks[cells], None], cells)[
        representative
    ]
    signs = np.repeat(space.signs, components, axis=1)
    for mine, theirs in zip(ours * signs[:, :, None] * signs[:, None, :], expected, strict=True):
        assert gap(mine, theirs) < 1e-9
