"""Laws on a bond with zones, against shear lag, plastic collapse and the uniform bond."""

from dataclasses import replace

import numpy as np
import pytest
from calculix import gap_to, run_deck
from ductile_cases import zoned_ductile_joint
from ductile_joints import under_the_same_load
from joints_for_tests import gap, joint
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from zoned_joints import with_zones

from bondline.comparisons import solve, strength
from bondline.fem.adaptivity.yielding import solved_on
from bondline.fem.export.input_deck import input_deck
from bondline.fem.recovery.field import difference
from bondline.fem.results.solution import discrete_field
from bondline.joints import (
    Adherend,
    Adhesive,
    AdhesiveAllowables,
    Allowables,
    Case,
    ConvergenceError,
    DoubleLap,
    ElasticPlasticLaw,
    Isotropic,
    Load,
    Options,
    RambergOsgoodLaw,
    Zone,
    example_case,
)
from bondline.joints.limits import with_linear_adhesive
from bondline.meshes.subdivision import Subdivision

ROUGH = Options(tol=0.03)
STIFF = Isotropic(G=1500, nu=0.35)
SOFT = Isotropic(G=300, nu=0.35)
SHEET = 0.25, Isotropic(G=200_000, nu=0.3)
BRITTLE = ElasticPlasticLaw(30, ultimate_strain=0.1)
DUCTILE = ElasticPlasticLaw(12, ultimate_strain=0.5)


def panel(law, *zones):
    """Thin, stiff sheets under in-plane shear: the nearest that a continuum comes to shear lag."""
    return with_zones(joint(20, SHEET, SHEET, (0.2, STIFF, law), free_length=5, in_plane_shear=100), *zones)


def shear_lag_failure(shear, ultimate):
    """The load, and the x that breaks, by  gamma'' = 2 tau/(G t eta)  from the middle of such a panel."""
    stiffness = SHEET[0] * SHEET[1].G * 0.2
    x = np.linspace(0, 10, 201)

    def slopes(at, state):
        return state[1], 2 * shear(at, state[0]) / stiffness

    def strains(least):
        return solve_ivp(slopes, (0, 10), [least, 0], t_eval=x, rtol=1e-6, atol=1e-9).y

    strain, slope = strains(brentq(lambda least: (strains(least)[0] / ultimate(x)).max() - 1, 1e-5, 0.6))
    return slope[-1] * stiffness, x[(strain / ultimate(x)).argmax()]


def test_a_brittle_middle_breaks_at_its_junction_as_in_shear_lag():
    load, x = shear_lag_failure(
        lambda x, strain: min(1500 * strain, 30) if x < 6 else min(300 * strain, 12),
        lambda x: np.where(x < 6.01, 0.1, 0.5),
    )
    found = strength(panel(BRITTLE, Zone("ends", 4, SOFT, law=DUCTILE)), options=ROUGH)
    # Shear lag has no free edge, nor a junction's boundary layer. Each takes a part of a thickness from the bond.
    assert found.failure_load == pytest.approx(load, rel=0.01)
    assert (found.mode, abs(found.place.x)) == ("adhesive ultimate strain", pytest.approx(x))
    assert found.strain.maximum > 0.15
    rows = {each.mode: each for each in found.modes}
    assert rows[found.mode].text == "shear strain 0.1 of 0.1, in the surrounding adhesive"
    assert rows["limit load"].utilisation == pytest.approx(found.failure_load / (12 * 30 + 8 * 12))
    assert found.solution.shear(8.0) * found.solution.shear(5.5) == pytest.approx(12 * 30, rel=0.01)


@pytest.mark.slow
def test_a_graded_bond_breaks_as_in_shear_lag():
    def weight(x):
        return np.clip((x - 2) / 8, 0, 1) ** 2

    load, x = shear_lag_failure(
        lambda x, strain: weight(x) * min(300 * strain, 12) + (1 - weight(x)) * min(1500 * strain, 30),
        lambda x: 0.1 + 0.4 * weight(x),
    )
    found = strength(panel(BRITTLE, Zone("ends", 8, SOFT, law=DUCTILE, grading=2)))
    assert found.failure_load == pytest.approx(load, rel=0.01)
    assert abs(found.place.x) == pytest.approx(x, abs=0.2)
    assert any("ultimate strain is blended from 0.1 to 0.5" in text for text in found.caveats)
    assert any("act in parallel" in text for text in found.case.assumed)


@pytest.mark.slow
def test_the_collapse_load_is_the_sum_of_the_plateaus():
    zones = Zone("left", 5, SOFT, law=ElasticPlasticLaw(12)), Zone(3, 2, "void")
    case = panel(ElasticPlasticLaw(30), *zones)
    assert case.bond_line.collapse_load == pytest.approx(5 * 12 + 13 * 30)
    found = strength(case, options=ROUGH)
    assert found.mode == "limit load"
    assert found.failure_load == pytest.approx(5 * 12 + 13 * 30, rel=0.01)
    assert found.strain(3.0) == found.solution.shear(3.0) == 0


def test_a_linear_piece_is_warned_of_unless_it_has_an_allowable():
    zone = Zone("middle", 8, SOFT)
    found = strength(panel(RambergOsgoodLaw(50, 5, 0.2, 0.1), zone), options=ROUGH)
    assert any(text.startswith("there is no law in adhesive.zones[1]") for text in found.caveats)
    assert [each.place.x for each in found.modes if each.mode == found.mode and not each.checked] == [0]
    judged = with_zones(found.case, replace(zone, allowables=AdhesiveAllowables(adhesive_shear=20)))
    assert not any("there is no law" in text for text in solve(judged, options=ROUGH).warnings)


@pytest.mark.slow
def test_a_path_that_ends_names_its_zone_and_gives_no_last_step_as_a_failure():
    with pytest.raises(ConvergenceError, match=r"adhesive.zones\[1\] passes a shear strain of 3"):
        strength(panel(RambergOsgoodLaw(50, 5, 0.2, 2.9), Zone("ends", 8, SOFT)), options=ROUGH)
    case = panel(RambergOsgoodLaw(50, 5, 0.2), Zone("left", 3, SOFT, law=RambergOsgoodLaw(20, 5, 0.2, 0.1)))
    with pytest.raises(ConvergenceError, match=r"adhesive.zones\[1\] passes its ultimate_strain"):
        solve(replace(case, load=Load(in_plane_shear=600)))


def assert_alike(one, other):
    x = np.linspace(-0.98, 0.98, 200) * one.case.half_overlap
    for name, stress in one.stresses.items():
        assert (
            gap(stress(x), other.stresses[name](x), stress.peak) < one.error_estimate + other.error_estimate
        )


@pytest.mark.slow
def test_laws_that_never_yield_give_the_linear_stresses_of_a_cooled_joint_that_rotates():
    unreached = ElasticPlasticLaw(5000)
    zones = (
        Zone("left", 4, Isotropic(E=400, nu=0.45, expansion=1e-4), law=unreached, grading=1),
        Zone(3, 1, "void"),
    )
    metal = 1.6, Isotropic(E=70000, nu=0.33, expansion=2.3e-5)
    case = joint(12.5, metal, metal, supports="pinned", tension=80, temperature_change=-80)
    case = with_zones(case, *zones)
    assert_alike(solve(case), solve(with_linear_adhesive(case)))


@pytest.mark.slow
def test_a_zone_of_nearly_the_same_law_changes_nothing():
    case = example_case("yielding-coupon")
    law = replace(case.adhesive.law, yield_stress=case.adhesive.law.yield_stress * (1 + 1e-6))
    zoned = with_zones(case, Zone("right", 2, case.adhesive.material, law=law))
    assert zoned.bond_line.jumps
    assert_alike(solve(zoned), solve(case))


@pytest.mark.slow
def test_calculix_plasticity_agrees_on_two_laws_and_a_void(ccx):
    soft = Zone("left", 3, Isotropic(E=800, nu=0.38), law=ElasticPlasticLaw(10, hardening=60))
    case = with_zones(example_case("ductile-lap"), soft, Zone(3, 1.5, "void"))
    x, shear, peel, _ = run_deck(input_deck(case, 1.6, 0.2))
    corners = [-case.half_overlap, *case.bond_line.junctions, case.half_overlap]
    is_clear = np.abs(x[:, None] - corners).min(axis=1) > case.adhesive.thickness / 2
    # Incremental plasticity differs by up to 3% on a uniform bond too.
    assert gap_to(solve(case), x[is_clear], shear[is_clear], peel[is_clear]) < 0.03


def test_a_piece_shorter_than_an_edge_zone_keeps_most_of_its_length_in_the_peaks():
    case = panel(None, Zone("right", 0.04, SOFT, law=DUCTILE), Zone("middle", 2, "void"))
    assert np.array(case.edge_zones) == pytest.approx(np.array([[10, 9.99]]))
    edges = [zone.edge for zone in panel(BRITTLE, Zone("right", 0.04, SOFT), Zone(0, 2, "void")).edge_zones]
    assert edges == [-10, -1, 1]


@pytest.mark.slow
def test_the_estimate_covers_the_cusp_in_the_middle_of_a_blend():
    case = zoned_ductile_joint(2)
    solution = solve(replace(case, load=Load(620)))
    field = discrete_field(solution)
    is_beside = (field.mid_plane.spans == case.adhesive.zones[0].at).any(axis=0)
    halved = Subdivision.of(field.space.mesh).with_shorter_cells(field.mid_plane.facets[is_beside])
    finer = solved_on(halved, field.space.order, field, under_the_same_load, 1e-4)
    # Halving those cells halves the error at a cusp, so the change is half of it.
    assert 0 < 2 * difference(finer, field) <= solution.error_estimate


def test_an_allowable_is_found_below_the_start_of_a_cooled_path():
    """The zone's strain is thermal, and hardly feels the force. It stays elastic, so the linear bond is the answer."""
    metal = Isotropic(E=70_000, nu=0.33, expansion=23e-6)
    case = Case(
        units="mm-N",
        joint=DoubleLap(overlap=30, free_length=50),
        upper=Adherend(2, metal),
        lower=Adherend(4, metal),
        adhesive=Adhesive(0.2, Isotropic(E=3000, nu=0.35)),
        load=Load(200, temperature_change=-80),
        allowables=Allowables(adhesive_shear=35),
    )
    case = with_zones(case, Zone("middle", 10, STIFF, law=BRITTLE))
    found = strength(case, tol=0.01)
    linear = strength(with_linear_adhesive(case), "layerwise")
    assert found.mode == linear.mode == "adhesive shear"
    assert found.failure_load == pytest.approx(linear.failure_load, rel=0.01)
