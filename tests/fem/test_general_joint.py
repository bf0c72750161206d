"""The continuum under any loads at any ends."""

from dataclasses import replace

import numpy as np
import pytest
from calculix import gap_to, run_deck
from general_joints import PATTERNS, as_general, random_general_joint, random_load
from joints_for_tests import gap, reference
from random_joints import true_error
from scipy.integrate import simpson

from bondline import (
    Crack,
    Fillet,
    InputError,
    Isotropic,
    Load,
    RunningLoads,
    Taper,
    compare,
    example_case,
    export,
    solve,
    strength,
)
from bondline.joints.loading.loads import load_of

FLANGE = example_case("general-joint")


def test_a_flange_that_takes_load_from_its_skin():
    expected = reference("general-joint")
    found = solve(FLANGE)
    # The expected values are good to 3e-3 of the peak.
    for name, peak in (("shear", "peak_shear"), ("peel", "peak_tensile_peel")):
        size = expected["fem"][peak]
        assert getattr(found, peak) == pytest.approx(size, rel=3e-3)
        assert gap(found.stresses[name](expected["x"]), expected["fem"][name], size) < 3e-3


def _as_lap(case):
    """Delale's unit cases, by hand."""
    load = case.load
    moment = load.moment + load.tension * case.eccentricity / 2 + load.shear * case.half_overlap
    right = RunningLoads(load.tension, load.shear, moment)
    return as_general(case, lower_right=right, temperature_change=load.temperature_change)


def _as_patch(case):
    plate = RunningLoads(case.load.tension, 0, case.load.moment)
    return as_general(case, upper_left="free", lower_left=plate, lower_right=plate)


def _balanced(name, **changes):
    case = example_case(name)
    return replace(case, joint=replace(case.joint, supports="balanced"), **changes)


def _stiffener(**changes):
    return replace(example_case("stiffened-tension"), load=Load(100, 2), **changes)


PLATE = _stiffener()
SAME_JOINTS = {
    "a laminated lap": (_as_lap, _balanced("boron-lap", load=Load(100, -3, 2))),
    "a hot-cured lap": (_as_lap, _balanced("cured-lap")),
    "a filleted lap": (_as_lap, _balanced("filleted-lap")),
    "a tapered lap": (_as_lap, _balanced("tapered-lap")),
    "a cracked lap": (_as_lap, _balanced("cracked-lap")),
    "a stiffener": (_as_patch, PLATE),
    "a tapered stiffener": (_as_patch, _stiffener(upper=replace(PLATE.upper, taper=Taper(0.01, 0.2)))),
    "a filleted stiffener": (
        _as_patch,
        _stiffener(adhesive=replace(PLATE.adhesive, fillet=Fillet(0.02, 0.03))),
    ),
}


def assert_alike(one, other, x, mirror=1):
    """Within the sum of their estimates."""
    slack = one.error_estimate + other.error_estimate
    for name, sign in (("shear", mirror), ("peel", 1)):
        expected = sign * other.stresses[name](mirror * x)
        assert one.stresses[name](x) == pytest.approx(expected, abs=slack * np.abs(expected).max())


@pytest.mark.parametrize("name", SAME_JOINTS)
def test_another_kind_written_as_a_general_joint_has_the_same_stresses(name):
    rewritten, case = SAME_JOINTS[name]
    assert_alike(solve(rewritten(case)), solve(case), case.stations(8))


def test_a_dcb_written_as_a_general_joint_has_the_same_energy_release_rate():
    dcb = example_case("dcb")
    P = dcb.load.force
    ends = {"upper_left": "free", "upper_right": RunningLoads(shear=P), "lower_right": RunningLoads(shear=-P)}
    general = replace(dcb, joint=replace(FLANGE.joint, overlap=dcb.joint.overlap), load=Load(**ends))
    one, other = solve(general), solve(dcb)
    slack = one.error_estimate + other.error_estimate
    assert one.energy_release_rate == pytest.approx(other.energy_release_rate, rel=slack)


def test_a_joint_seen_from_behind_has_the_mirrored_stresses():
    # Its fillet then stands on the left of lower, as that of no other kind does.
    case = replace(FLANGE, adhesive=replace(FLANGE.adhesive, fillet=Fillet(1.0, 1.2)))
    behind = Load(
        upper_left="free",
        upper_right="reaction",
        lower_left=RunningLoads(200, 0.5, 45),
        lower_right=RunningLoads(120, -1.5, -20),
    )
    assert_alike(solve(replace(case, load=behind)), solve(case), case.stations(8), mirror=-1)
    assert "fillet at the tip of upper_right alone" in " ".join(case.assumed)


def test_a_fillet_needs_a_tip_to_lean_on():
    load = random_load(PATTERNS[-1], np.random.default_rng(0))
    with pytest.raises(InputError, match=r"adhesive\.fillet: it needs an end where one adherend stops"):
        replace(FLANGE, load=load, adhesive=replace(FLANGE.adhesive, fillet=Fillet(1, 1)))


def assert_the_bond_carries_the_load(solution):
    """The free body of all that lies above the adhesive's mid-plane."""
    case = solution.case
    left = case.loading.ends["upper_left"]
    right = case.loading.ends["upper_right"]
    x = case.stations(200)
    shear = solution.shear(x)
    peel = solution.peel(x)
    lever = (case.upper.thickness + case.adhesive.thickness) / 2
    of_the_ends = right.moment - left.moment - (right.shear + left.shear) * case.half_overlap
    balances = [
        (shear, right.axial - left.axial),
        (peel, right.shear - left.shear),
        (x * peel + lever * shear, -of_the_ends),
    ]
    for values, expected in balances:
        # The estimate bounds each point by 1e-3 of the peak. This asks more: that much of the mean size.
        assert simpson(values, x=x) == pytest.approx(expected, abs=1e-3 * simpson(np.abs(values), x=x))


@pytest.mark.parametrize(
    "seed", [*range(1, 3), *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 61))]
)
def test_on_seeded_joints_the_bond_carries_the_load_and_loads_add_within_the_estimate(seed):
    case = random_general_joint(seed)
    whole = solve(case)
    assert_the_bond_carries_the_load(whole)
    assert true_error(whole) <= whole.error_estimate

    given = case.load.given
    rng = np.random.default_rng(seed)
    one = {key: value * rng.uniform(-1, 2) for key, value in given.items()}
    other = {key: given[key] - one[key] for key in given}
    parts = [solve(replace(case, load=load_of(each, like=case.load))) for each in (one, other)]
    x = case.stations(8)
    for name, profile in whole.stresses.items():
        slack = sum(each.error_estimate * abs(each.stresses[name].peak) for each in (whole, *parts))
        assert sum(each.stresses[name](x) for each in parts) == pytest.approx(profile(x), abs=slack)


@pytest.mark.slow
@pytest.mark.parametrize("arms", [None, PATTERNS[1], PATTERNS[3], PATTERNS[-1]])
def test_calculix_agrees_on_the_exported_deck(arms, ccx, tmp_path):
    case = replace(FLANGE, load=random_load(arms, np.random.default_rng(1))) if arms else FLANGE
    deck = export(case, tmp_path / "joint.inp").read_text()
    # The deck's mesh is made for 1%.
    assert gap_to(solve(case), *run_deck(deck)[:3]) < 0.01


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "criterion"), [("ductile-lap", "strain"), ("tough-lap", "cohesive"), ("brittle-lap", "coupled")]
)
def test_a_lap_written_as_a_general_joint_fails_at_the_same_load(name, criterion):
    case = _balanced(name)
    one, other = (strength(each, criterion=criterion) for each in (_as_lap(case), case))
    assert one.mode == other.mode
    assert one.load_factor == pytest.approx(other.load_factor, rel=one.error_estimate + other.error_estimate)


@pytest.mark.slow
def test_two_opposite_moments_part_a_cohesive_layer_at_the_load_of_the_j_integral():
    # J = M^2/D for any law (Rice), and the crack runs at J = G_Ic.
    tough = example_case("tough-lap")
    ends = {"upper_right": RunningLoads(moment=-1), "lower_right": RunningLoads(moment=1)}
    case = replace(as_general(tough, upper_left="free", **ends), allowables=None)
    case = replace(case, joint=replace(case.joint, overlap=60), lower=case.upper)
    expected = np.sqrt(case.adhesive.fracture.G_Ic * case.upper.plate().bending)
    found = strength(case, criterion="cohesive")
    assert found.load_factor == pytest.approx(expected, rel=found.error_estimate)


def test_a_law_alone_is_said_to_be_blind_to_a_bond_in_pure_peel():
    ends = {"upper_right": RunningLoads(moment=-1), "lower_right": RunningLoads(moment=1)}
    case = replace(as_general(example_case("ductile-lap"), upper_left="free", **ends), allowables=None)
    case = replace(case, lower=replace(case.lower, thickness=1.8))
    assert any("mostly in peel" in each for each in strength(case, "delale").caveats)


def test_an_adherends_moment_peaks_inside_the_overlap_under_a_shear_force():
    # A beam on an elastic foundation, under a force at its end: M = (Q/b) exp(-b x) sin(b x), greatest at b x = pi/4.
    case = replace(FLANGE, lower=FLANGE.upper, adhesive=replace(FLANGE.adhesive, thickness=1.0))
    case = replace(case, adhesive=replace(case.adhesive, material=Isotropic(E=20, nu=0)))
    ends = {"upper_right": RunningLoads(shear=1), "lower_right": RunningLoads(shear=-1)}
    case = replace(as_general(case, upper_left="free", **ends), joint=replace(case.joint, overlap=200))
    b = (2 * 20 / 1.0 / (4 * case.upper.plate().bending)) ** 0.25
    found = strength(case)
    expected = 6 * np.exp(-np.pi / 4) * np.sin(np.pi / 4) / b / 1.5**2
    # The adhesive's free edge and the plates' shear are worth a few per cent of it.
    assert found.adherend_stress["upper"] / found.load_factor == pytest.approx(expected, rel=0.03)


def test_an_adherend_between_unloaded_arms_is_checked_for_what_it_takes_up():
    skin = RunningLoads(100)
    case = as_general(FLANGE, upper_right=RunningLoads(), lower_left=skin, lower_right=skin)
    found = strength(replace(case, joint=replace(case.joint, overlap=100)))
    # Far from the ends the two plates are one beam, and the pull is off its centroid.
    heights = np.array([0.85, -1.35])
    thicknesses = np.array([1.5, 2.5])
    centroid = heights @ thicknesses / 4
    inertia = thicknesses**3 @ np.ones(2) / 12 + thicknesses @ (heights - centroid) ** 2
    at_its_faces = 100 / 4 + 100 * (-1.35 - centroid) * (np.array([0.1, 1.6]) - centroid) / inertia
    assert found.adherend_stress["upper"] / found.load_factor >= 0.99 * np.abs(at_its_faces).max()


def test_a_shear_flow_that_strains_both_adherends_alike_leaves_the_bond_unstressed():
    thin, thick = (RunningLoads(in_plane_shear=each) for each in (15, 25))
    found = solve(as_general(FLANGE, upper_right=thin, lower_left=thick, lower_right=thick))
    # The adhesive's own shear, G times 4e-4, dies out at its free ends, and is even about its mid-plane.
    assert abs(found.peak_shear) < 0.01 * FLANGE.adhesive.shear_modulus * 10 / FLANGE.upper.material.G
    assert "all layers shear alike" in found.warnings[0]


def test_compression_leaves_buckling_to_the_global_model():
    found = strength(replace(FLANGE, load=FLANGE.load.scaled(-1)))
    (buckling,) = (each for each in found.modes if each.mode == "buckling")
    assert not buckling.checked
    assert "global model" in buckling.text


def test_a_cracked_general_joint_is_compared_by_its_energy_release_rate():
    found = compare(replace(FLANGE, crack=Crack(3, "left"), allowables=None))
    assert {"delale", "sandwich"} <= {score.model for score in found.scores}
