"""The coupled criterion on the mid-plane and the bond faces, up to the whole length of the bond."""

from dataclasses import replace

import pytest
from joints_for_tests import reference

import bondline
from bondline import (
    Adherend,
    Adhesive,
    Case,
    Crack,
    DoubleLap,
    Fracture,
    Isotropic,
    Load,
    SingleLap,
    SingleStrap,
    StiffenedPlate,
    TensionTee,
    strength,
)
from bondline.fem.model import fem

slow = pytest.mark.slow
METAL = Adherend(3, Isotropic(E=70000, nu=0.3))
RESIN = Isotropic(E=4890, nu=0.35)
LAP = SingleLap(25, 40, "balanced")


def bonded(fracture, joint=LAP, thickness=0.2, load=None, upper=METAL):
    return Case(joint, upper, METAL, Adhesive(thickness, RESIN, fracture=fracture), load or Load(100), "mm-N")


def test_the_mid_plane_against_another_solver_and_a_face_below_it():
    found = strength("brittle-lap", criterion="coupled").to_dict()
    paths = found["crack_paths"]
    # The stored value is good to 5e-3.
    assert paths["mid-plane"] == pytest.approx(reference("brittle-lap")["coupled"]["failure_load"], rel=5e-3)
    # Turned through half a circle, this lap is itself with its faces exchanged.
    assert paths["upper"] == pytest.approx(paths["lower"], rel=1e-6)
    assert found["failure_load"] == pytest.approx(min(paths.values())) != paths["mid-plane"]
    assert (found["crack_path"], found["details"]["crack_end"]) == ("lower", "right")


@pytest.mark.parametrize(
    ("thickness", "expected"),
    [pytest.param(0.2, 164, marks=slow), pytest.param(0.5, 152, marks=slow), (2, 109)],
)
def test_a_thicker_bond_cracks_sooner_on_its_face(thickness, expected):
    """The loads are from a solver outside the project, and good to 2%."""
    found = strength(bonded(Fracture(39.45, 30.2, 0.2, 0.38), thickness=thickness), criterion="coupled")
    assert found.failure_load == pytest.approx(expected, rel=0.02)
    assert found.crack_path == "lower"
    assert "fem-3d" not in str(found.not_in_estimate)
    assert not any("mid-plane alone" in each for each in found.warnings)


@slow
@pytest.mark.parametrize(
    ("joint", "load"),
    [
        (SingleLap(20, 50, "pinned"), Load(100)),
        (DoubleLap(20, 30), Load(-100)),
        (StiffenedPlate(20, 20), Load(moment=100)),
    ],
    ids=["rotating", "closed", "mirrored"],
)
def test_the_work_of_the_tractions_is_the_mean_of_the_j_integral(joint, load):
    """The two part the modes differently, so the toughnesses are equal. One solves each cracked joint in full."""
    case = bonded(Fracture(39, 30, 0.25, 0.25), joint, load=load)
    condensed = strength(case, criterion="coupled")
    one_by_one = strength(case, replace(fem, finite_cracks=None), criterion="coupled")
    assert condensed.crack_paths["mid-plane"] == pytest.approx(
        one_by_one.failure_load, rel=condensed.error_estimate + one_by_one.error_estimate
    )


@slow
def test_the_face_of_the_more_bent_arm_cracks_and_the_estimate_holds():
    case = bonded(Fracture(45, 35, 0.15, 0.5), thickness=0.8, upper=replace(METAL, thickness=1.5))
    found = strength(case, criterion="coupled")
    assert (found.crack_path, found.onset.end) == ("upper", "left")
    finer = strength(case, criterion="coupled", tol=8e-4)
    assert found.crack_paths == pytest.approx(finer.crack_paths, rel=found.error_estimate)


@pytest.mark.parametrize("model", ["delale", "hart-smith", pytest.param("fem", marks=slow)])
def test_a_weak_tough_bond_parts_whole_at_its_strength_times_its_length(model):
    found = strength(bonded(Fracture(6, 4, 3, 3), SingleLap(12, 40, "balanced")), model, criterion="coupled")
    # A closed form's means are a trapezoid rule, and its tolerance is 1e-3.
    assert found.crack_paths["mid-plane"] == pytest.approx(12 * 4, rel=max(found.error_estimate or 0, 1e-3))
    assert found.crack_length > 0.99 * 12


def test_a_weak_tough_tee_pulls_off_at_its_strength_times_its_whole_flange():
    found = strength(bonded(Fracture(2, 2000, 500, 500), TensionTee(12, 20)), "sandwich", criterion="coupled")
    assert found.failure_load <= 12 * 2 * (1 + 1e-3)


def test_a_closed_form_says_that_it_cannot_see_the_faces():
    found = strength(bonded(Fracture(39, 30, 0.25, 0.25)), "delale")
    assert found.crack_paths == {"mid-plane": found.failure_load}
    assert any("cannot see a crack on a bond face" in each for each in found.warnings)


@slow
def test_a_crack_that_would_buckle_the_joint_still_gives_a_load():
    case = bonded(Fracture(30, 25, 0.3, 0.3), SingleStrap(20, 70, "pinned"), load=Load(-10))
    found = strength(case, "sandwich", criterion="coupled")
    (buckling,) = (each for each in found.modes if each.mode == "buckling")
    assert found.failure_load < 0 < buckling.utilisation < 1


def test_a_crack_that_leaves_less_than_the_adhesives_thickness_is_solved():
    case = bonded(None, SingleLap(10, 30, "balanced"), thickness=1)
    shorter, longer = (bondline.solve(replace(case, crack=Crack(each)), tol=0.05) for each in (9.6, 9.8))
    assert 0 < shorter.release_rates.total < longer.release_rates.total


@slow
def test_the_shortest_crack_that_is_tried_is_never_the_answer():
    """Under a thermal load, the corner of a ply across the joint has its greatest G at a very short crack."""
    ply = Adherend(1, bondline.builtin_material("carbon-tape", "mm-N"), "[90/0]s")
    metal = Adherend(2, bondline.builtin_material("aluminium-2024", "mm-N"))
    case = replace(
        bonded(Fracture(39, 30, 0.2, 0.38)), upper=ply, lower=metal, load=Load(50, temperature_change=-60)
    )
    onset = strength(case, criterion="coupled").onset
    assert onset.length > onset.lengths[0]
    assert onset.energy[0] < 1


@slow
def test_a_load_that_no_solver_could_reach_still_has_its_margin():
    case = bonded(Fracture(39, 30, 0.2, 0.38), SingleLap(25, 50, "pinned"), load=Load(1e5))
    assert -1 < strength(case, criterion="coupled", tol=0.02).margin_of_safety < -0.99


@pytest.mark.parametrize("model", ["delale", pytest.param("fem", marks=slow)])
@pytest.mark.parametrize(
    ("crack", "lower"), [(Crack(3), 10), (Crack(0.05, "left"), 3)], ids=["far end", "short"]
)
def test_a_crack_does_not_strengthen_a_joint(model, crack, lower):
    whole = replace(bonded(Fracture(39, 30, 0.2, 0.38), thickness=0.8), lower=replace(METAL, thickness=lower))
    sound, cracked = (
        strength(replace(whole, crack=each), model, criterion="coupled") for each in (None, crack)
    )
    assert cracked.failure_load <= sound.failure_load * (1 + (sound.error_estimate or 1e-3))


def test_what_is_left_of_a_tough_bond_carries_its_strength_times_its_area():
    case = replace(bonded(Fracture(6, 4, 3, 3)), crack=Crack(5))
    found = strength(case, "delale", criterion="coupled")
    assert (found.failure_load, found.mode) == (pytest.approx(4 * 20), "limit load")


@slow
@pytest.mark.parametrize(("stress", "toughness"), [(8, 5), (15, 2)])
def test_a_search_that_ends_where_a_cracked_joint_buckles_stays_there(stress, toughness):
    case = bonded(Fracture(stress, stress, toughness, toughness), SingleLap(25, 60, "pinned"), load=Load(-50))
    found = strength(case, "sandwich", criterion="coupled")
    (buckling,) = (each for each in found.modes if each.mode == "buckling")
    assert found.mode == "crack onset"
    # No crack shorter than the bond can halve the buckling load of arms that are so much longer.
    assert 0.5 < buckling.utilisation < 0.99
