"""A stress that is read at a singular point says so, and one read elsewhere does not."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import joint

from bondline import Adherend, Orthotropic, example_case, solve
from bondline.joints import Crack
from bondline.joints.results.singular_points import singular_points

pytestmark = pytest.mark.filterwarnings("error:the stress is singular")
LAP = joint()
CORNERS = [(x, y) for x in (-6.25, 6.25) for y in (-0.1, 0.1)]


@pytest.fixture(scope="module")
def lap():
    return solve(LAP, tol=0.02)


def test_the_corner_that_warns_has_no_limit_and_the_points_that_do_not_warn_have_one(lap):
    fine = solve(LAP, tol=3e-4)
    with pytest.warns(UserWarning, match=r"singular at a sharp corner, \(x, y\) = \(6.25, -0.1\)"):
        coarser, finer = (each.field.stress(6.25, -0.1).yy for each in (lap, fine))
    # It goes as about r^-0.3, and each level of refinement takes r down several times.
    assert finer > 1.3 * coarser
    x = [6.25, 6.199, 0]
    y = [0, -0.1, 0.1]
    # Twice the coarse solve's tolerance on the mid-plane, as no estimate covers these.
    assert lap.field.stress(x, y).yy == pytest.approx(fine.field.stress(x, y).yy, abs=0.04 * fine.peak_peel)


@pytest.mark.parametrize("read", ["stress", "strain"])
@pytest.mark.parametrize("corner", CORNERS)
def test_each_corner_warns_at_the_callers_line(lap, read, corner):
    with pytest.warns(UserWarning, match="singular") as caught:
        getattr(lap.field, read)([0, corner[0]], [0, corner[1]])
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize("model", ["fem", "layerwise"])
def test_ply_stresses_warn_at_the_ends_alone(model):
    solution = pickle.loads(pickle.dumps(solve(LAP, model, tol=0.02)))
    for name in ("upper", "lower"):
        assert [len(solution.ply_stresses(name, x).warnings) for x in (-6.25, 0, 6, 6.25)] == [1, 0, 0, 1]
    assert "singular" in solution.ply_stresses("lower", 6.25).to_dict()["warnings"][0]
    # Its one point is then in the middle of the adherend.
    assert solution.ply_stresses("lower", 6.25, 1).warnings == ()


def test_unlike_plies_are_singular_where_they_end_together():
    carbon = Orthotropic(E1=140000, E2=10000, G12=5000, nu12=0.3)

    def ends(layup):
        case = replace(LAP, upper=Adherend(1.6, carbon, layup))
        return sorted((each.x, each.y) for each in singular_points(case) if "plies" in each.name)

    assert np.array(ends([0, 90])) == pytest.approx(np.array([(-68.75, 0.9), (6.25, 0.9)]))
    assert ends([0, 0]) == []


def test_mirror_images_and_shaped_corners_are_where_they_really_lie():
    case = example_case("double-strap")
    middle = -(case.adhesive.thickness + case.lower.thickness) / 2
    centre = -case.half_overlap - case.gap / 2
    with pytest.warns(UserWarning, match="singular"):
        solve(case, tol=0.05).field.stress(
            2 * centre - case.half_overlap, 2 * middle + case.adhesive.thickness / 2
        )
    tapered = example_case("tapered-lap")
    top = tapered.layout.span("adhesive", tapered.half_overlap)[1]
    assert (tapered.half_overlap, top) in [(each.x, each.y) for each in singular_points(tapered)]


def test_a_crack_s_tip_warns_by_every_way_of_reading_it():
    solution = solve(replace(LAP, crack=Crack(2)), tol=0.05)
    for read in (solution.peel, solution.shear, solution.to_pandas, lambda x: solution.field.stress(x, 0)):
        read([0, 4.15])
        with pytest.warns(UserWarning, match=r"a crack's tip, \(x, y\) = \(4.25, 0\)"):
            read([0, 4.25])
    assert solution.to_dict()["warnings"] == []
    assert "a crack's tip" in solution.to_dict([4.25])["warnings"][0]
    on_a_face = solve(replace(LAP, crack=Crack(2, path="lower")), tol=0.05)
    assert "a crack's tip" in on_a_face.ply_stresses("lower", 4.25).warnings[0]
    assert on_a_face.to_dict([4.25])["warnings"] == []


@pytest.mark.slow
def test_a_cracked_joint_s_own_page_raises_no_python_warning(run):
    assert run("solve", "cracked-lap", "--tol", 0.05, "--at=10.5", "--out", "out").status == 0


def marked_and_distances(mesh):
    centres = mesh.points[mesh.cells[0].data].mean(axis=1)
    from_a_corner = np.hypot(np.abs(centres[:, 0]) - 6.25, np.abs(centres[:, 1]) - 0.1)
    return mesh.cell_data["near_singularity"][0] == 1, centres, from_a_corner


def test_an_exported_field_marks_the_cells_at_the_corners(lap):
    is_marked, _, distances = marked_and_distances(lap.field.to_meshio())
    assert is_marked.any()
    assert is_marked[distances < 0.049].all()
    assert not is_marked[distances > 0.05].any()


@pytest.mark.slow
def test_a_solid_marks_the_bond_s_faces_at_its_sides_too():
    is_marked, centres, distances = marked_and_distances(
        solve(replace(LAP, width=4), "fem-3d", tol=0.05).to_meshio()
    )
    x, y, z = np.abs(centres.T)
    from_a_side = np.where(x < 6.25, np.hypot(y - 0.1, z - 2), np.inf)
    assert is_marked[(from_a_side < 0.049) & (distances > 0.05)].any()
    assert is_marked[np.minimum(distances, from_a_side) < 0.049].all()
    assert not is_marked[np.minimum(distances, from_a_side) > 0.05].any()
