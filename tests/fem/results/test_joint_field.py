"""The whole field, against statics and plate theory far from the bond's ends."""

import numpy as np
import pytest
from joints_for_tests import joint

from bondline import InputError, example_case, solve

PLATE_MODULUS = 70000 / (1 - 0.33**2)


@pytest.mark.parametrize("element", ["hp", "qm6", "tri6"])
def test_an_arm_has_the_stress_and_strain_of_a_beam(element):
    field = solve(joint(), element=element, tol=0.05).field
    y = np.linspace(0.1, 1.7, 5)
    # Balanced supports give each arm a moment of the tension times half the eccentricity: 80 * 0.9 = 72.
    expected = 80 / 1.6 - 72 * (y - 0.9) * 12 / 1.6**3
    assert field.stress(-40, y).xx == pytest.approx(expected, abs=0.02)
    assert field.strain(-40, y).xx == pytest.approx(expected / PLATE_MODULUS, abs=1e-6)
    assert field.resultants("upper", -40) == pytest.approx((80, 0, -72), abs=0.02)
    u, v, _ = field.displacement([-50, -40, -30], 0.9)
    assert u[2] - u[0] == pytest.approx(20 * 50 / PLATE_MODULUS, rel=1e-3)
    assert v[0] - 2 * v[1] + v[2] == pytest.approx(100 * 72 * 12 / (PLATE_MODULUS * 1.6**3), rel=1e-2)


def test_the_layers_add_up_to_the_load_along_the_overlap():
    solution = solve(joint(tension=80, shear=2))
    x = np.linspace(-6.2, 6.2, 14)
    parts = {name: solution.field.resultants(name, x) for name in ("upper", "adhesive", "lower")}
    assert sum(each.axial for each in parts.values()) == pytest.approx(80, rel=1e-3)
    assert sum(each.shear for each in parts.values()) == pytest.approx(2, abs=0.05)
    moment = sum(each.moment for each in parts.values()) + 0.9 * (parts["upper"].axial - parts["lower"].axial)
    assert moment == pytest.approx(2 * x, abs=0.1)
    assert solution.upper.moment(x) == pytest.approx(parts["upper"].moment)
    assert solution.lower.axial([-6.25, 6.25]) == pytest.approx([0, 80], abs=0.4)


@pytest.mark.parametrize("name", ["stiffened-tension", "double-strap", "tapered-lap", "pinned-coupon"])
def test_the_field_on_the_mid_plane_is_the_solution(name):
    solution = solve(name, tol=0.02)
    path = solution.case.layout.bond_path
    x = np.linspace(-1, 1, 30) * solution.case.half_overlap
    stress = solution.field.stress(x, np.interp(x, *path))
    assert stress.xy == pytest.approx(solution.shear(x), abs=1e-3 * abs(solution.peak_shear))
    assert stress.yy == pytest.approx(solution.peel(x), abs=1e-3 * abs(solution.peak_peel))


def test_a_quarter_model_answers_for_the_whole_joint():
    case = example_case("double-strap")
    field = solve(case, tol=0.02).field
    centre = -case.half_overlap - case.gap / 2
    middle = -(case.adhesive.thickness + case.lower.thickness) / 2
    x, y = np.meshgrid([2 * centre - 10, 10], [2 * middle, 0])
    assert np.sign(field.stress(x, y).xy).tolist() == [[-1, 1], [1, -1]]
    assert field.displacement(x, y).u[:, 0] == pytest.approx(-field.displacement(x, y).u[:, 1])
    assert field.resultants("lower", -3 * case.joint.overlap).axial == pytest.approx(
        case.load.tension, rel=1e-3
    )


def test_a_point_outside_is_refused_and_the_mesh_is_at_hand():
    field = solve(joint(), tol=0.05).field
    assert field.contains([-40, 40, np.nan], 1).tolist() == [True, False, False]
    with pytest.raises(InputError, match=r"\(40.0, 1.0\): outside the joint"):
        field.stress([-40, 40], 1)
    assert field.stress(0, 0.1, "upper").xx > 10 * field.stress(0, 0.1, "adhesive").xx > 0
    assert set(field.mesh.subdomains) == {"upper", "adhesive", "lower"}
    assert "stress_xy" in field.to_meshio().cell_data


def test_both_bond_faces_are_read_in_the_adhesive():
    field = solve(joint(), tol=0.05).field
    top, bottom = field.stress([3, -3], [0.1, -0.1]).xx
    # Half a turn takes the one point to the other, and the mesh to itself.
    assert top == pytest.approx(bottom, rel=1e-6)
    assert top == field.stress(3, 0.1, "adhesive").xx


def test_the_upright_faces_of_a_filled_butt_are_read_in_the_adhesive():
    solution = solve("stepped-lap", tol=0.1)
    butt = max(
        (
            each
            for each in solution.case.layout.blocks
            if each.region == "adhesive" and abs(each.left) < 0.9 * solution.case.half_overlap
        ),
        key=lambda each: each.top - each.bottom,
    )
    faces = np.array([butt.left, butt.right])
    inside = faces + 1e-7 * (faces[::-1] - faces)
    y = (butt.bottom + butt.top) / 2
    # The adherend beside it is tens of times stiffer.
    assert solution.field.strain(faces, y).xx == pytest.approx(solution.field.strain(inside, y).xx, rel=1e-4)
