"""The first crack, the broken length, and the load of a running crack against G = Gc."""

import math
from dataclasses import replace

import pytest
from scipy.integrate import simpson

from bondline import (
    Adherend,
    Adhesive,
    Case,
    DoubleLap,
    Fracture,
    InputError,
    Isotropic,
    Load,
    SingleLap,
    strength,
)
from bondline.joints.results.fracture_path import FracturePath

slow = pytest.mark.slow
METAL = Isotropic(E=70000, nu=0.3)
PLATE_MODULUS = 70000 / 0.91


def failure(case, model):
    return strength(case, model, criterion="cohesive")


def cooled_lap(change):
    """Its plates have one stiffness and two expansions, so the load and the cold add at the end that has no peel."""
    outer = Adherend(1, Isotropic(E=70000, nu=0, expansion=0.4e-5))
    inner = Adherend(2, Isotropic(E=70000, nu=0, expansion=2.4e-5))
    adhesive = Adhesive(0.05, Isotropic(E=2000, nu=0.35, expansion=0), fracture=Fracture(3000, 40, 500, 0.3))
    return Case(DoubleLap(20, 20), outer, inner, adhesive, Load(100, temperature_change=change), "mm-N")


def test_a_broken_length_is_that_when_the_path_first_reaches_the_load():
    history = ((0, 0), (-40, 0), (-60, 2), (-50, 5), (-70, 9))
    path = FracturePath([], [], 0.0, first_crack_load=-40, cracking=history)
    assert [path.broken_length_at(load) for load in (0, -30, -50, -65, -70)] == [0, 0, 1, 8, 9]
    with pytest.raises(InputError, match="at most 70"):
        path.broken_length_at(-71)


def test_a_bond_that_softens_throughout_does_not_crack_before_its_peak():
    adhesive = Adhesive(0.2, Isotropic(E=2000, nu=0.35), fracture=Fracture(20, 20, 2, 5))
    part = Adherend(2, METAL)
    found = failure(Case(DoubleLap(5, 20), part, part, adhesive, Load(-100), "mm-N"), "sandwich")
    assert found.path.first_crack_load == pytest.approx(found.failure_load)
    assert found.path.broken_length_at(found.failure_load) == 0


def test_the_continuum_s_ply_stresses_add_up_to_the_failure_load():
    found = failure("tough-lap", "fem")
    sections = [found.solution.ply_stresses(name, [4.0, -1.0], 21) for name in ("upper", "lower")]
    carried = sum(simpson(each.joint_axes[..., 0], x=each.depth) for each in sections)
    # The layer carries nothing along the joint, and the mesh is good to the default tol.
    assert carried == pytest.approx(found.failure_load, rel=5e-3)


def test_a_cooled_bond_first_cracks_where_the_released_membrane_energy_is_its_toughness():
    found = failure(cooled_lap(-150), "sandwich")
    # Shear lag, with the misfit strain e at the end of two plates of stiffness A: G = A e^2/4.
    # The end is pressed together, and the energy of that is in G too.
    cracked = found.path.points[found.path.landmarks(found.failure_load)["a crack grows"] - 1]
    pressed = cracked.peel[0] ** 2 * 0.05 / (2 * 2000)
    misfit = math.sqrt(4 * (0.3 + pressed) / 70000)
    expected = 2 * 70000 * (misfit - 2e-5 * 150)
    # The thermal strain is 2.6 times the load's, so 0.5% of their sum is 2% of the load.
    assert found.path.first_crack_load == pytest.approx(expected, rel=0.02)
    assert found.path.broken_length_at(0.95 * expected) == 0
    assert found.path.broken_length_at(found.failure_load) > 0


@slow
def test_a_crack_that_the_cold_starts_stops_and_leaves_a_bond():
    # G = A e^2/4 is 0.44 here, above the toughness.
    found = failure(cooled_lap(-250), "sandwich")
    left = 20 - found.path.broken_length_at(0)
    assert found.path.first_crack_load == 0
    assert 0 < found.failure_load < 2 * 40 * left < 2 * 40 * 10


def long_lap(tensile_strength, shear_strength):
    adhesive = Adhesive(
        0.1, Isotropic(E=2500, nu=0.25), fracture=Fracture(tensile_strength, shear_strength, 0.4, 0.4)
    )
    part = Adherend(2, METAL)
    return Case(SingleLap(160, 20, "balanced"), part, part, adhesive, Load(100), "mm-N")


def load_at_the_toughness(case):
    """Of a long lap between like plates that shear; the arm's moment is P e/2, and the bonded pair has none."""
    h = case.upper.thickness
    arm = (h + case.adhesive.thickness) / 2
    stretching = 1 / (PLATE_MODULUS * h)
    bending = 12 * arm**2 / (PLATE_MODULUS * h**3)
    return math.sqrt(2 * case.adhesive.fracture.G_Ic / (stretching / 2 + bending))


def mix_warnings(found):
    return [each for each in found.warnings if "mode mix changes" in each]


def test_a_law_that_misses_the_toughness_is_warned_of_with_the_load_at_g_equal_to_gc():
    case = long_lap(25, 50)
    found = failure(case, "sandwich")
    (warning,) = mix_warnings(found)
    expected = load_at_the_toughness(case)
    assert found.failure_load > 1.1 * expected
    # The estimate of the load, as much again for the work's quadrature, and three printed digits.
    assert float(warning.split()[-1]) == pytest.approx(expected, rel=0.015)


def test_a_law_that_meets_the_toughness_is_not_warned_of():
    # With one elastic energy at onset in both modes, and one toughness, the law has a potential.
    case = long_lap(40, 40 / math.sqrt(2.5))
    found = failure(case, "sandwich")
    assert found.failure_load == pytest.approx(load_at_the_toughness(case), rel=found.error_estimate + 5e-3)
    assert not mix_warnings(found)


@slow
def test_a_bond_just_under_its_thickness_limit_converges():
    # The limit is 2 E G_Ic/N^2 = 1.
    adhesive = Adhesive(0.99, Isotropic(E=4000, nu=0.35), fracture=Fracture(40, 30, 0.2, 0.45))
    part = Adherend(0.8, METAL)
    case = Case(SingleLap(4, 10, "balanced"), part, part, adhesive, Load(100), "mm-N")
    # Plate theory is good to a few per cent on a bond five thicknesses long.
    assert failure(case, "fem").failure_load == pytest.approx(
        failure(case, "sandwich").failure_load, rel=0.05
    )
    with pytest.raises(InputError, match="coupled with --model fem"):
        failure(replace(case, adhesive=replace(adhesive, thickness=1.01)), "sandwich")
