import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, EPOXY, joint, reference

from bondline import Crack, CrackedLapShear, ElasticPlasticLaw, Load, SingleLap, example_case, solve, strength
from bondline.comparisons import corner_exponents
from bondline.fem.mechanics.assembly import Linearisation
from bondline.fem.results.solution import discrete_field
from bondline.joints.loading.loads import EndLoads, SectionLoads

PLATE_MODULUS = 70000 / (1 - 0.33**2)


def cracked(case, *crack):
    return replace(case, crack=Crack(*crack))


@pytest.mark.parametrize(
    ("model", "element"),
    [("fem", "hp"), ("layerwise", "hp"), pytest.param("fem", "tri6", marks=pytest.mark.slow)],
)
def test_the_stored_value_of_another_solver(model, element):
    solution = solve("cracked-lap", model, **({"element": element, "tol": 0.01} if element != "hp" else {}))
    expected = reference("cracked-lap")["fem"]["energy_release_rate"]
    assert solution.energy_release_rate == pytest.approx(expected, rel=1e-3)
    assert (solution.peak_shear, solution.peak_peel, solution.peak_tensile_peel) == (None, None, None)


def strain_energy(solution):
    field = discrete_field(solution)
    stress = Linearisation(field).stress
    strain = stress @ np.linalg.inv(field.problem.continuum.stiffness)[field.space.mesh.blocks]
    return np.einsum("cpi,cpi,cp->", stress, strain, field.space.weights) / 2


COOLED = replace(example_case("cured-lap"), load=Load(temperature_change=-100))


@pytest.mark.parametrize(
    ("case", "end", "path"),
    [
        (joint(free_length=10), "right", "mid-plane"),
        (joint(free_length=10), "left", "upper"),
        (COOLED, "right", "lower"),
    ],
)
def test_the_domain_integral_is_the_change_of_energy(case, end, path):
    shorter, middle, longer = (solve(cracked(case, length, end, path)) for length in (1.95, 2, 2.05))
    # Under dead loads the body gains as much as the crack gets; under heat alone, it pays for it.
    rate = (strain_energy(longer) - strain_energy(shorter)) / 0.1 * (1 if case.load.applied else -1)
    assert middle.energy_release_rate == pytest.approx(rate, rel=1e-3)


def one_material(**load):
    return joint(40, adhesive=(0.2, ALUMINIUM), free_length=10, **load)


def test_a_moment_on_one_arm_of_a_split_beam_is_four_sevenths_mode_one():
    solution = solve(cracked(one_material(moment=50), 15))
    bending = PLATE_MODULUS * 1.7**3 / 12
    assert solution.energy_release_rate == pytest.approx(7 * 50**2 / (16 * bending), rel=1e-3)
    assert solution.mode_1 == pytest.approx(50**2 / (4 * bending), rel=1e-3)
    assert solution.mode_1 + solution.mode_2 == pytest.approx(solution.energy_release_rate)


def test_under_heat_a_long_crack_releases_the_energy_of_the_bimetal_strip():
    upper, lower = (replace(ALUMINIUM, expansion=each) for each in (23e-6, 3e-6))
    glue = replace(EPOXY, expansion=13e-6)
    case = cracked(joint(60, (1.6, upper), (1.6, lower), (0.01, glue), temperature_change=-100), 20)
    # The formula leaves out the adhesive's own stiffness, which here is 2e-4 of an adherend's.
    assert solve(case, "beam-formula").energy_release_rate == pytest.approx(
        solve(case).energy_release_rate, rel=2e-3
    )


@pytest.mark.parametrize("model", ["fem", "beam-formula", "sandwich"])
def test_faces_that_close_get_a_warning_and_lose_most_of_their_mode_one(model):
    opened, closed = (solve(cracked(joint(tension=sign * 80), 2), model) for sign in (1, -1))
    assert [any("close" in text for text in each.warnings) for each in (opened, closed)] == [False, True]
    assert closed.mode_1 < opened.mode_1 / 4


def test_a_flap_that_is_pressed_at_its_mouth_keeps_a_quarter_of_its_mode_one():
    """Equal deflections at the mouth give a force 3M/(4a) there, which leaves the arms' moments M/2 apart."""
    case = cracked(joint(300, adhesive=(0.2, ALUMINIUM), free_length=10, moment=-50), 200)
    solution = solve(case, tol=1e-2)
    bending = PLATE_MODULUS * 1.7**3 / 12
    # The arms' rotation at the tip, which beam theory leaves out, is worth about 4h/a.
    assert solution.mode_1 == pytest.approx(50**2 / (16 * bending), rel=0.04)
    assert solution.mode_2 == pytest.approx(3 * 50**2 / (16 * bending), rel=1e-2)
    x = np.linspace(-49, 150, 200)
    gaps = solution.field.displacement(x, 1e-6).v - solution.field.displacement(x, -1e-6).v
    assert gaps.min() > -1e-4 * gaps.max()


@pytest.mark.slow
def test_contact_in_newtons_method_is_that_of_the_linear_solve():
    linear = example_case("enf")
    never_yields = replace(linear, adhesive=replace(linear.adhesive, law=ElasticPlasticLaw(1e5)))
    one, other = (solve(each, tol=1e-2) for each in (linear, never_yields))
    assert other.energy_release_rate == pytest.approx(one.energy_release_rate, rel=1e-2)
    assert other.compliance == pytest.approx(one.compliance, rel=1e-2)


def test_an_interface_cracks_mix_is_that_of_the_tractions_at_the_reference_length():
    solution = solve(cracked(joint(free_length=10), 2, "left", "upper"), tol=1e-4)
    (stiff, above), (soft, below) = ((each.G, 3 - 4 * each.nu) for each in (ALUMINIUM, EPOXY))
    dundurs = (stiff * (below - 1) - soft * (above - 1)) / (stiff * (below + 1) + soft * (above + 1))
    epsilon, r = math.log((1 - dundurs) / (1 + dundurs)) / (2 * math.pi), 1e-3
    with pytest.warns(UserWarning, match="singular at a crack's tip"):
        stress = solution.field.stress(-4.25 + r, 0.1, "adhesive")
    length = solution.release_rates.reference_length
    phase = cmath.phase(complex(stress.yy, stress.xy) * (length / r) ** (1j * epsilon))
    assert length == pytest.approx(0.2)
    # The next term of the series is r/h, and point stresses this near have about 1% of error.
    assert solution.mode_1 / solution.energy_release_rate == pytest.approx(math.cos(phase) ** 2, abs=0.02)


def test_the_tip_has_the_square_root_singularity():
    (tip,) = (each for each in corner_exponents("cracked-lap") if "tip" in each.description)
    assert tip.exponents == pytest.approx([0.5], abs=1e-5)


@pytest.mark.parametrize(("length", "expected"), [(2.54, 180), (6.35, 181), (25.4, 185), (101.6, 193)])
def test_the_cracked_lap_shear_specimen_by_a_clamped_beam_column(length, expected):
    # In J/m^2, rounded: from a clamped beam-column that was solved outside this project. The specimen is that of
    # ASTM's round robin (NASA TM-89006), but these are not its results.
    solution = solve(cracked(example_case("cracked-lap-shear"), length), "beam-formula")
    assert 1e3 * solution.energy_release_rate == pytest.approx(expected, abs=0.5)


def test_the_continuum_finds_that_specimen_as_the_beam_column_does():
    # The same outside solution, for a crack of 25.4 mm; it puts about 21% in mode I.
    solution = solve("cracked-lap-shear")
    assert 1e3 * solution.energy_release_rate == pytest.approx(185, abs=1)
    assert solution.mode_1 / solution.energy_release_rate == pytest.approx(0.21, abs=0.02)


@pytest.mark.parametrize("model", ["fem", "beam-formula"])
def test_its_long_crack_limit(model):
    case = replace(example_case("cracked-lap-shear"), joint=CrackedLapShear(3000, 51), crack=Crack(1400))
    limit = 437.8**2 / (4 * 72450 / (1 - 0.33**2) * 3.175)
    # The limit leaves out the adhesive's stiffness and finite strain, each about 2e-3.
    assert solve(case, model, tol=3e-3).energy_release_rate == pytest.approx(limit, rel=5e-3)


def test_a_very_short_crack_is_found_alike_by_both_references():
    case = cracked(joint(free_length=10), 0.03)
    one, other = (solve(case, model).release_rates for model in ("fem", "layerwise"))
    assert one.total == pytest.approx(other.total, rel=one.error_estimate + other.error_estimate)


@pytest.mark.slow
def test_j_is_g_while_yielding_stays_near_the_tip():
    case = cracked(joint(free_length=10, tension=8), 2)
    ductile = replace(case, adhesive=replace(case.adhesive, law=ElasticPlasticLaw(shear_yield=30)))
    found = solve(ductile)
    # The plastic zone is a few microns long, which changes G by about its ratio to the adherend's thickness.
    assert found.energy_release_rate == pytest.approx(solve(case).energy_release_rate, rel=0.01)
    assert found.mode_1 is None


@dataclass(frozen=True)
class PulledAlongLower(SingleLap):
    """All of the eccentricity's moment is in ``upper``, at the left."""

    def end_loads(self, load, eccentricity):
        return EndLoads(lower_right=SectionLoads(load.tension))


def test_like_adherends_under_unlike_moments_are_cracked_from_both_ends():
    case = replace(example_case("brittle-lap"), joint=PulledAlongLower(25, 40, "balanced"))
    assert strength(case, "sandwich", criterion="coupled").details["crack_end"] == "left"


def test_krenks_formula_is_the_energy_of_the_last_springs():
    # With equal ends, Goland and Reissner's shorter joint is simply a shorter overlap.
    shorter = solve(joint(10.5), "goland-reissner")
    solution = solve(cracked(joint(), 2), "goland-reissner")
    assert solution.mode_1 == pytest.approx(shorter.peak_peel**2 * 0.2 / (2 * 2000))
    assert solution.mode_2 == pytest.approx(shorter.peak_shear**2 * 0.2 / (2 * EPOXY.G))
