"""Over a void or a soft zone an adherend is on its own: it bends there, and may buckle."""

import math
from dataclasses import replace

import pytest
from zoned_joints import with_zones

import bondline as b
from bondline.joints.results.nominal_stress import nominal_stresses

ALUMINIUM = b.Isotropic(E=70000, nu=0.33, expansion=23e-6)
STEEL = b.Isotropic(E=210000, nu=0.3, expansion=12e-6)
EPOXY = b.Adhesive(0.2, b.Isotropic(E=3000, nu=0.35))


def joint(kind, load, *zones, upper=2.0, lower=2.0, of_lower=ALUMINIUM):
    case = b.Case(kind, b.Adherend(upper, ALUMINIUM), b.Adherend(lower, of_lower), EPOXY, load, units="mm-N")
    return with_zones(case, *zones)


def cooled(overlap, *zones):
    return joint(
        b.SingleLap(overlap, 30, "balanced"), b.Load(temperature_change=-150), *zones, of_lower=STEEL
    )


def test_the_thermal_stress_is_found_in_the_bond_though_the_middle_of_the_overlap_is_void():
    """A void at an end is a shorter bond. Both are long enough to be a bimetal strip, to within 1e-3."""
    shorter = nominal_stresses(b.solve(cooled(60), "sandwich"))
    voided = nominal_stresses(b.solve(cooled(140, b.Zone("left", 80, "void")), "sandwich"))
    for name, stress in shorter.items():
        assert voided[name].total == pytest.approx(stress.total, rel=1e-3)


def test_ends_of_almost_no_stiffness_bend_the_adherends_as_void_ends_do():
    """Such ends carry a thousandth of the load, and the two meshes are each good to another."""

    def stress(material):
        case = joint(b.SingleLap(30, 50, "pinned"), b.Load(180), b.Zone("ends", 10, material))
        return nominal_stresses(b.solve(case))["upper"]

    soft = stress(b.Isotropic(E=1e-3, nu=0.35))
    assert soft.total == pytest.approx(stress("void").total, rel=5e-3)
    assert soft.x == pytest.approx(-5, abs=0.5)


@pytest.mark.parametrize("model", ["volkersen", "sandwich", "fem"])
def test_buckling_over_a_void_is_warned_of_past_euler_s_load(model):
    """Far from the ends the three adherends have one strain, so each outer one has a tenth of the load."""
    euler = math.pi**2 * 70000 / (1 - 0.33**2) * 0.8**3 / 12 / 60**2

    def warnings(tension):
        case = joint(
            b.DoubleLap(160, 10), b.Load(tension), b.Zone("middle", 60, "void"), upper=0.8, lower=6.4
        )
        return [each for each in b.solve(case, model).warnings if "may buckle over the void" in each]

    assert not warnings(-9 * euler)
    assert not warnings(20 * euler)
    (warning,) = warnings(-20 * euler)
    assert warning.startswith("upper")
    assert "is 2 times Euler's" in warning


@pytest.mark.slow
def test_fem_buckles_a_thin_adherend_between_euler_s_two_loads_and_a_closed_form_at_the_lower():
    """The upper adherend has a fifth of the section."""
    pinned = 5 * math.pi**2 * 70000 / (1 - 0.33**2) / 12 / 80**2
    case = joint(
        b.SingleLap(100, 10, "clamped"), b.Load(-150), b.Zone("middle", 80, "void"), upper=1, lower=4
    )
    case = replace(case, allowables=b.Allowables(adhesive_shear=1e3))
    by_fem = b.strength(case, tol=1e-2)
    assert by_fem.mode == "buckling"
    assert 1.5 * pinned < -by_fem.failure_load < 4 * pinned
    for model in ("volkersen", "sandwich"):
        # A failure load is set just short of the buckling load.
        assert b.strength(case, model).failure_load == pytest.approx(-pinned, rel=2e-3)


def test_a_void_may_lie_beyond_the_blunt_tip_of_a_scarf():
    """The adhesive there carries little, so the adherends' stress hardly changes."""
    scarf = b.example_case("scarf")
    sound = nominal_stresses(b.solve(scarf, tol=2e-2))
    voided = nominal_stresses(b.solve(with_zones(scarf, b.Zone(14.5, 0.3, "void")), tol=2e-2))
    assert voided["upper"].total == pytest.approx(sound["upper"].total, rel=2e-2)


def test_plane_strain_says_that_a_thermal_load_stresses_the_sides_of_a_zone():
    def mentions_sides(case):
        return any("two sides" in each for each in b.solve(case, "sandwich").not_in_estimate)

    assert mentions_sides(cooled(25, b.Zone("middle", 4, b.Isotropic(E=1000, nu=0.35))))
    assert not mentions_sides(cooled(25, b.Zone("middle", 4, "void")))
