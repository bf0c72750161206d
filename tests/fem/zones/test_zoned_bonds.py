"""The continuum on a bond line of zones, with linear materials."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import gap, reference
from random_joints import true_error
from zoned_joints import random_bond, total, with_zones

from bondline import Graded, Isotropic, Load, Zone, example_case, explain, solve
from bondline.comparisons import corner_exponents

SOFT = Isotropic(E=400, nu=0.4)
VOID_LAP = example_case("void-lap")


def assert_alike(solution, expected, image=1):
    """Within the two estimates. With an ``image`` of -1 the expected one is mirrored, as a stiffened plate is."""
    x = solution.case.stations()
    for name, profile in expected.stresses.items():
        values = profile(image * x) * (image if name == "shear" else 1)
        allowed = solution.error_estimate + expected.error_estimate
        assert gap(solution.stresses[name](x), values, profile.peak) < allowed


@pytest.mark.parametrize("name", ["mixed-lap", "graded-lap", "void-lap"])
def test_it_agrees_with_spectral_elements_and_its_shear_carries_the_load(name):
    solution = solve(name)
    expected = reference(name)
    for stress, peak in (("shear", "peak_shear"), ("peel", "peak_tensile_peel")):
        assert gap(solution.stresses[stress](expected["x"]), expected["fem"][stress]) < 3e-3
        assert getattr(solution, peak) == pytest.approx(expected["fem"][peak], rel=3e-3)
    assert total(solution.case, solution.shear) == pytest.approx(-100, rel=solution.error_estimate)


def test_across_a_junction_the_shear_is_a_traction_and_the_peel_jumps():
    """The strain through the thickness and the stress along the bond are the same on both sides."""
    solution = solve("mixed-lap")
    sides = 8.5 + np.array([-1e-9, 1e-9])
    stiff, soft = solution.peel(sides)
    assert abs(np.diff(solution.shear(sides))) < 2 * solution.error_estimate * abs(solution.peak_shear)
    strain = solution.field.strain(sides, 0.0)
    assert strain.yy[0] == pytest.approx(strain.yy[1], rel=1e-6)
    assert stiff / soft > 3


@pytest.mark.parametrize(
    "name",
    [
        "stiffened-bending",
        "cured-lap",
        *(
            pytest.param(each, marks=pytest.mark.slow)
            for each in (
                "scarf",
                "stepped-lap",
                "double-strap",
                "tension-tee",
                "filleted-lap",
                "pinned-coupon",
            )
        ),
    ],
)
def test_zones_of_all_but_the_same_material_change_nothing(name):
    """They are meshed as any others, and a symmetric joint is laid out whole."""
    case = example_case(name)
    material = case.adhesive.material
    alike = Isotropic(E=material.E * (1 + 1e-7), nu=material.nu, expansion=material.expansion)
    length = case.joint.overlap / 7
    zoned = with_zones(case, Zone(1.5 * length, length, alike), Zone("left", length, alike, grading=1))
    assert len(zoned.layout.mesh_hints.jumps) == 2
    assert_alike(solve(zoned), solve(case))


def test_a_void_on_the_other_side_of_a_symmetric_joint_gives_the_mirror_image():
    plate = example_case("stiffened-tension")
    at = 0.4 * plate.joint.overlap
    right, left = (solve(with_zones(plate, Zone(side * at, at / 4, "void"))) for side in (1, -1))
    assert_alike(right, left, image=-1)
    assert (right.shear(at), right.peel(at)) == (0, 0)


def test_a_function_a_table_and_a_grading_are_one_bond():
    hot = Isotropic(E=500, nu=0.35, expansion=150e-6)
    case = example_case("cured-lap")
    case = replace(
        case, adhesive=replace(case.adhesive, material=Isotropic(E=3000, nu=0.35, expansion=50e-6))
    )
    end = case.half_overlap
    function = Graded(E=lambda x: 3000 - 2500 * x / end, nu=0.35, expansion=lambda x: 50e-6 + 1e-4 * x / end)
    table = Graded(x=[0, end], E=[3000, 500], nu=0.35, expansion=[50e-6, 150e-6])
    graded = solve(with_zones(case, Zone("right", end, hot, grading=1)))
    for material in (function, table):
        assert_alike(solve(with_zones(case, Zone("right", end, material))), graded)


@pytest.mark.parametrize("grading", [None, 2])
def test_each_zone_has_its_own_expansion(grading):
    """Between rigid plates that do not expand, a layer far from any edge has -E a dT/(1 - nu) in its plane."""
    rigid = replace(VOID_LAP.upper, material=Isotropic(E=7e8, nu=0.3, expansion=0.0))
    zone = Zone("left", 12, Isotropic(E=500, nu=0.38, expansion=1e-4), grading=grading)
    case = replace(with_zones(VOID_LAP, zone), upper=rigid, lower=rigid, load=Load(temperature_change=-100))
    field = solve(case, tol=1e-2).field
    weight = 0.5 ** (grading or 0)
    for x, share in ((-6.5, weight), (6.5, 0)):
        E, nu, expansion = share * np.array([500, 0.38, 1e-4]) + (1 - share) * np.array([2000, 0.35, 60e-6])
        # The plates bend a little under the adhesive's swelling, which leaves a small peel.
        stress = field.stress(x, 0.0)
        assert stress.xx - nu / (1 - nu) * stress.yy == pytest.approx(
            E * expansion * 100 / (1 - nu), rel=1e-2
        )


@pytest.mark.slow
def test_under_a_light_load_a_pinned_lap_has_the_linear_stresses():
    zones = Zone("left", 5, SOFT, grading=2), Zone(8, 3, "void")
    linear = replace(with_zones(VOID_LAP, *zones), load=Load(tension=1e-3))
    pinned = solve(replace(linear, joint=replace(linear.joint, supports="pinned")))
    lever = pinned.details["edge_moment_lower"] / 1e-3
    # Pins put the load on the line between them, which gives the arms a shear force too.
    shear = -1e-3 * linear.eccentricity / (25 + 2 * 40)
    moment = 1e-3 * (lever - linear.eccentricity / 2) - shear * 12.5
    assert_alike(pinned, solve(replace(linear, load=Load(tension=1e-3, shear=shear, moment=moment))))


def test_the_ratio_is_to_the_uniform_bond_by_the_same_model_and_is_kept_in_a_pickle():
    solution = pickle.loads(pickle.dumps(solve(VOID_LAP, "volkersen")))
    uniform = solve(VOID_LAP.uniformly_bonded, "volkersen")
    assert solution.to_dict()["ratio_to_uniform"] == {"peak_shear": solution.peak_shear / uniform.peak_shear}
    assert "ratio_to_uniform" not in uniform.to_dict()


@pytest.mark.parametrize("model", ["fem", "delale"])
def test_a_void_that_closes_is_warned_of(model):
    """Over a void at the end, the loaded arm bends away from the other's tip, or toward it, by M l^2/(2 D) and more."""
    case = with_zones(VOID_LAP, Zone("right", 10, "void"))

    def warnings(tension):
        found = solve(replace(case, load=Load(tension=tension)), model, tol=1e-2).warnings
        return [each for each in found if "void" in each]

    bent = 1.1 * 10**2 / (2 * case.lower.plate().bending)
    assert 0.05 * 0.2 < 50 * bent < 0.2 / 2 < 0.2 < 250 * bent
    assert warnings(250) == []
    assert "from x = 2.5 to 12.5 closes in compression by" in warnings(-50)[0]
    assert "pass through each other" in warnings(-250)[0]


def test_a_graded_expansion_stresses_a_bond_although_it_matches_the_adherends_at_its_middle():
    metal = replace(VOID_LAP.upper, material=Isotropic(70000, 0.33, expansion=23e-6))
    graded = Graded(x=[-12.5, 0, 12.5], E=3000, nu=0.35, expansion=[60e-6, 23e-6, 60e-6])
    case = replace(VOID_LAP, upper=metal, lower=metal, load=Load(temperature_change=-100))
    found = solve(with_zones(case, Zone("middle", 25, graded)), tol=1e-2)
    # At the ends, the adherends hold the adhesive at a stress of about E/(1 - nu) times the mismatch, or 17 MPa.
    assert abs(found.peak_peel) > 5
    assert not any("no stress" in each for each in found.warnings)


def test_each_new_corner_has_its_exponent():
    """A void's edge is the same wedge as the bond's end on the adherend that continues."""
    corners = {each.description: each.exponents[0] for each in corner_exponents(VOID_LAP)}
    assert corners["x = 5, lower continues"] == pytest.approx(corners["right end, lower continues"])
    assert "x = 8.5, two adhesives meet on upper" in [
        each.description for each in corner_exponents("mixed-lap")
    ]


@pytest.mark.slow
def test_the_continuum_with_shear_lag_imposed_is_volkersen():
    """They share no solver, so this checks each on a graded bond with a void."""
    case = with_zones(VOID_LAP, Zone("left", 8, SOFT, grading=1), Zone(8, 3, "void"))
    *_, imposed, theory = (each.solution for each in explain(case, "volkersen").steps)
    assert imposed.peak_shear == pytest.approx(theory.peak_shear, rel=imposed.error_estimate)


@pytest.mark.slow
def test_low_order_elements_do_not_smooth_a_jump():
    assert_alike(solve("mixed-lap", element="qm6", tol=3e-2), solve("mixed-lap"))


@pytest.mark.slow
def test_the_estimate_covers_the_kink_where_an_adhesive_begins_to_thicken():
    solution = solve(random_bond(101).uniformly_bonded)
    assert true_error(solution) <= solution.error_estimate


@pytest.mark.slow
@pytest.mark.parametrize("seed", [3, 6, 22, 100, 101, 102])
def test_the_estimate_does_not_understate_on_seeded_bonds(seed):
    """The first three have the sharpest kinks. The benchmark estimates.linear runs sixty."""
    solution = solve(random_bond(seed))
    assert true_error(solution) <= solution.error_estimate
