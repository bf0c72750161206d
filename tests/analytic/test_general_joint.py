"""The closed forms on the general joint: each is right about it, or says which of its assumptions is broken."""

import contextlib
import itertools
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, gap, integral, joint, reference

from bondline import (
    Adherend,
    Crack,
    ElasticPlasticLaw,
    GeneralJoint,
    Isotropic,
    Load,
    NotCoveredError,
    analytic,
    builtin_material,
    example_case,
    solve,
    strength,
)
from bondline.joints import Model, SectionLoads
from bondline.joints.loading.loads import END_NAMES
from bondline.joints.results.nominal_stress import nominal_stresses
from bondline.joints.results.release_rates import FACES_OVERLAP, TIP_CLOSES

THEORIES = [each for name in analytic.__all__ if isinstance(each := getattr(analytic, name), Model)]
CLOSED_FORMS = [each for each in THEORIES if each.name != "layerwise"]
ANY_LOADS = {"delale", "sandwich", "renton-vinson", "bigwood-crocombe"}
PATTERNS = [arms for count in (1, 2, 3, 4) for arms in itertools.combinations(END_NAMES, count)]
LOADS = {
    "upper_right": SectionLoads(-40, 2, 10),
    "lower_left": SectionLoads(120, 1.5, -20),
    "lower_right": SectionLoads(200, -0.5, 45),
}
FLANGE = example_case("general-joint")
METAL = Isotropic(E=70000, nu=0.33, expansion=23e-6)
HYBRID = replace(
    FLANGE,
    upper=Adherend(1.5, builtin_material("carbon-tape", "mm-N"), layup="[0/90]"),
    lower=Adherend(2.5, METAL),
)
METALS = replace(HYBRID, upper=Adherend(1.5, Isotropic(E=110000, nu=0.3, expansion=9e-6)))
BEAMS = replace(FLANGE, joint=GeneralJoint(80, 25), upper=FLANGE.lower)
D = 70000 * 2.5**3 / (12 * (1 - 0.33**2))


def loaded(case, temperature_change=0.0, **ends):
    """Every other end is free."""
    load = Load(temperature_change=temperature_change, **dict.fromkeys(END_NAMES, "free") | ends)
    return replace(case, load=load)


def with_arms(case, arms, temperature_change=0.0, loads=LOADS):
    given = {name: loads[name] for name in arms[1:]}
    return loaded(case, temperature_change, **{arms[0]: "reaction"}, **given)


def as_general(case):
    ends = case.loading.ends
    arms = [name for name in END_NAMES if case.joint.ends[name[:5]][name.endswith("right")].name == "ARM"]
    load = with_arms(METALS, arms, case.load.temperature_change, ends).load
    return replace(case, joint=GeneralJoint(case.joint.overlap, case.joint.free_length), load=load)


def dcb(end, loads, case=BEAMS):
    beams = loaded(case, **{f"upper_{end}": loads, f"lower_{end}": "reaction"})
    return replace(beams, crack=Crack(15, end))


def answers(case, models=CLOSED_FORMS):
    found = {}
    for model in models:
        with contextlib.suppress(NotCoveredError):
            found[model.name] = model(case)
    return found


def test_layerwise_meets_the_spectral_elements():
    expected = reference("general-joint")
    solution = solve(FLANGE, "layerwise")
    # The expected values are good to 3e-3 of the peak.
    for name, peak in (("shear", "peak_shear"), ("peel", "peak_tensile_peel")):
        assert (
            gap(solution.stresses[name](expected["x"]), expected["fem"][name], expected["fem"][peak]) < 3e-3
        )
        assert getattr(solution, peak) == pytest.approx(expected["fem"][peak], rel=3e-3)


def test_delale_meets_his_equations_in_sixty_digits():
    solution = solve(FLANGE, "delale")
    assert (solution.peak_shear, solution.peak_peel) == pytest.approx((-24.445, 67.667), abs=5e-4)


@pytest.mark.parametrize(
    "arms",
    [pytest.param(each, marks=[] if len(each) == 4 else pytest.mark.slow) for each in PATTERNS],
    ids="+".join,
)
def test_layerwise_meets_fem_with_any_arms_on_a_cooled_laminate(arms):
    case = with_arms(HYBRID, arms, -60)
    ours = solve(case, "layerwise")
    theirs = solve(case)
    x = case.stations(4)
    for name, profile in ours.stresses.items():
        assert gap(profile(x), theirs.stresses[name](x)) < ours.error_estimate + theirs.error_estimate


def test_layerwise_converges_where_symmetry_leaves_no_shear():
    solution = solve(replace(dcb("right", SectionLoads(0, 0, -100)), crack=None), "layerwise")
    assert abs(solution.peak_shear) < 1e-6 * solution.peak_peel


@pytest.mark.parametrize("arms", PATTERNS, ids="+".join)
def test_a_theory_that_answers_holds_upper_in_equilibrium(arms):
    """The adhesive is thin, so it does not matter whether a theory counts its thickness."""
    thin = replace(
        METALS, adhesive=replace(METALS.adhesive, thickness=0.001, material=Isotropic(E=10, nu=0.35))
    )
    case = with_arms(thin, arms, 0 if len(arms) > 1 else -60)
    found = answers(case)
    # With one arm there is a thermal load alone.
    assert set(found) - {"hart-smith"} == (
        ANY_LOADS if len(arms) > 1 else {"delale", "sandwich", "volkersen"}
    )
    left, right = (case.loading.ends[name] for name in ("upper_left", "upper_right"))
    along = right.axial - left.axial
    turning = 10 * (left.shear + right.shear) - (right.moment - left.moment) - 0.75 * along
    for name, solution in found.items():
        assert integral(solution.shear, 10) == pytest.approx(along, abs=1e-6), name
        if "peel" in solution.stresses:
            peel = solution.peel
            assert integral(peel, 10) == pytest.approx(right.shear - left.shear, abs=1e-6), name
            # The adhesive's thickness times the force that crosses it is 0.2 at most.
            assert integral(lambda x, peel=peel: x * peel(x), 10) == pytest.approx(turning, abs=0.2), name


@pytest.mark.parametrize("model", ["volkersen", "tsai"])
def test_bars_take_axial_forces_at_any_ends(model):
    """Each end of a long bond has a shear of its slope over its decay rate."""
    forces = {
        "upper_right": SectionLoads(30),
        "lower_left": SectionLoads(120),
        "lower_right": SectionLoads(200),
    }
    soft = replace(FLANGE.adhesive, material=Isotropic(E=2.7, nu=0.35))
    case = loaded(
        replace(FLANGE, joint=GeneralJoint(4000, 25), adhesive=soft), upper_left="reaction", **forces
    )
    upper, lower = (70000 * t / (1 - 0.33**2) for t in (1.5, 2.5))
    rate = (5 * (1 / upper + 1 / lower)) ** 0.5
    expected = -5 * (110 / upper - 120 / lower) / rate, 5 * (30 / upper - 200 / lower) / rate
    # Tsai's adherends add 2.5e-4 to the flexibility of so soft an adhesive.
    assert solve(case, model).shear([-2000, 2000]) == pytest.approx(expected, rel=2e-4)


def test_a_theory_that_declines_names_its_assumption():
    mirrored_lap = with_arms(BEAMS, ("upper_right", "lower_left"))
    bent_lap = with_arms(BEAMS, ("upper_left", "lower_right"))
    for model in (analytic.goland_reissner, analytic.hart_smith, analytic.ojalvo_eidinoff, analytic.luo_tong):
        assert "only arms are upper_left and lower_right" in model.declines(mirrored_lap)
        assert "half the moment of its eccentricity in each arm" in model.declines(bent_lap)
    assert "only stretch" in analytic.volkersen.declines(bent_lap)


NAMED = {
    "lap": joint(),
    "unequal lap": joint(upper=(1.0, ALUMINIUM)),
    "bent lap": joint(upper=(1.0, ALUMINIUM), tension=80, moment=30, shear=-2),
    "cooled lap": joint(
        upper=(1.0, METALS.upper.material), lower=(2.0, METAL), tension=80, temperature_change=-50
    ),
    "plate": joint(upper=(1.0, ALUMINIUM), supports=None),
    "bent plate": joint(upper=(1.0, ALUMINIUM), supports=None, tension=-80, moment=30),
}


@pytest.mark.parametrize("name", NAMED)
def test_a_named_kind_is_the_same_as_a_general_joint(name):
    case = NAMED[name]
    found = answers(as_general(case))
    x = case.stations(4)
    for model, expected in answers(case).items():
        for stress, profile in expected.stresses.items():
            # Round-off alone differs.
            assert found[model].stresses[stress](x) == pytest.approx(profile(x), abs=1e-8), model


@pytest.mark.parametrize("end", ["left", "right"])
@pytest.mark.parametrize("name", ["lap", "bent lap", "cooled lap"])
def test_so_is_a_cracked_lap(name, end):
    case = replace(NAMED[name], crack=Crack(3, end))
    found = answers(as_general(case))
    for model, expected in answers(case).items():
        assert found[model].energy_release_rate == pytest.approx(expected.energy_release_rate, rel=1e-8), (
            model
        )
        assert (found[model].mode_1 or 0) == pytest.approx(expected.mode_1 or 0, rel=1e-8), model


@pytest.mark.parametrize("model", ["delale", "hart-smith"])
def test_so_is_a_ductile_lap_s_strength(model):
    law = ElasticPlasticLaw(shear_yield=30, ultimate_strain=0.1, hardening=0.05)
    case = replace(joint(), adhesive=replace(joint().adhesive, law=law))
    # Delale's collocation is good to 1e-6.
    expected = strength(case, model).failure_load
    assert strength(as_general(case), model).failure_load == pytest.approx(expected, rel=1e-5)


def test_delale_s_yielding_bond_carries_the_load_of_four_arms():
    law = ElasticPlasticLaw(shear_yield=8, ultimate_strain=0.5, hardening=0.05)
    case = with_arms(replace(METALS, adhesive=replace(METALS.adhesive, law=law)), END_NAMES, -30)
    case = replace(case, load=case.load.scaled(0.6))
    solution = solve(case, "delale")
    left, right = (case.loading.ends[name] for name in ("upper_left", "upper_right"))
    assert solution.details["peak_strain"] > 2 * 8 / case.adhesive.shear_modulus
    # The quadrature meets a kink where the bond yields.
    assert integral(solution.shear, 10) == pytest.approx(right.axial - left.axial, abs=0.05)
    assert integral(solution.peel, 10) == pytest.approx(right.shear - left.shear, abs=0.05)


@pytest.mark.parametrize("end", ["left", "right"])
@pytest.mark.parametrize("model", ["sandwich", "delale", "beam-formula", "bigwood-crocombe"])
def test_a_dcb_under_moments_releases_their_energy(model, end):
    """Rice's J is M^2/D, whatever the springs."""
    solution = solve(dcb(end, SectionLoads(0, 0, -100)), model)
    assert (solution.energy_release_rate, solution.mode_1) == pytest.approx([100**2 / D] * 2, rel=1e-9)
    assert not [
        each for each in solution.warnings if each in (TIP_CLOSES, FACES_OVERLAP) or "mode II" in each
    ]


@pytest.mark.parametrize(("end", "side"), [("left", -1), ("right", 1)])
def test_a_dcb_under_forces_has_its_moment_at_the_tip(end, side):
    """On a foundation the crack is longer by one decay length of the peel."""
    case = dcb(end, SectionLoads(0, 5 * side, 0))
    decay = (2 * D / (2000 / 0.2)) ** 0.25
    assert solve(case, "beam-formula").mode_1 == pytest.approx((5 * 15) ** 2 / D, rel=1e-9)
    assert solve(case, "bigwood-crocombe").mode_1 == pytest.approx((5 * (15 + decay)) ** 2 / D, rel=1e-9)
    for model in ("beam-formula", "sandwich"):
        stresses = nominal_stresses(solve(case, model))
        assert [each.total for each in stresses.values()] == pytest.approx([6 * 75 / 2.5**2] * 2)


def test_beam_formula_parts_the_modes_as_the_springs_do():
    """Without shear forces the sandwich's J and its partition are those of beam theory, by symmetry."""
    ends = {"upper_right": SectionLoads(-40, 0, -70), "lower_right": SectionLoads(200, 0, 45)}
    case = replace(loaded(BEAMS, lower_left="reaction", **ends), crack=Crack(15))
    beams = solve(case, "beam-formula")
    springs = solve(case, "sandwich")
    assert beams.mode_1 == pytest.approx(115**2 / (4 * D), rel=1e-9)
    assert (beams.mode_1, beams.mode_2) == pytest.approx((springs.mode_1, springs.mode_2), rel=1e-7)


@pytest.mark.parametrize("model", ["sandwich", "delale", "beam-formula"])
def test_a_crack_that_closes_says_so(model):
    shut = solve(dcb("left", SectionLoads(0, 0, 100)), model)
    assert shut.mode_1 == 0
    assert TIP_CLOSES in shut.warnings
    # The moment opens the tip, and shuts the mouth.
    assert FACES_OVERLAP in solve(dcb("right", SectionLoads(0, 20, 250)), model).warnings


@pytest.mark.parametrize("model", ["layerwise", "sandwich", "beam-formula"])
def test_nothing_drives_a_crack_at_an_unloaded_end(model):
    case = replace(dcb("right", SectionLoads(0, 0, -100)), crack=Crack(15, "left"))
    assert solve(case, model).energy_release_rate == pytest.approx(0, abs=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("end", ["left", "right"])
@pytest.mark.parametrize(
    "arms", [END_NAMES, ("upper_left", "lower_left", "lower_right"), ("upper_right",)], ids="+".join
)
def test_cracks_meet_fem(arms, end):
    case = replace(with_arms(METALS, arms, -60), joint=GeneralJoint(40, 25), crack=Crack(5, end))
    truth = solve(case)
    found = answers(case, [analytic.layerwise, analytic.sandwich, analytic.beam_formula])
    is_closed = FACES_OVERLAP in found["layerwise"].warnings
    # Two references to 1e-3 each. The plates leave out the adhesive's own energy, and none has fem's contact.
    allowed = {"layerwise": 0.05 if is_closed else 2e-3, "sandwich": 0.1, "beam-formula": 0.1}
    for model, solution in found.items():
        assert solution.energy_release_rate == pytest.approx(truth.energy_release_rate, rel=allowed[model]), (
            model
        )


@pytest.mark.slow
def test_the_cohesive_sandwich_fails_a_dcb_at_its_toughness():
    case = dcb(
        "left", SectionLoads(0, 0, -100), replace(BEAMS, adhesive=example_case("brittle-lap").adhesive)
    )
    found = strength(case, "sandwich", criterion="cohesive")
    # The criterion aims at 5e-3.
    assert -found.failure_load == pytest.approx(np.sqrt(case.adhesive.fracture.G_Ic * D), rel=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize("arms", [END_NAMES, ("upper_right", "lower_left")], ids="+".join)
def test_the_cohesive_sandwich_meets_the_continuum(arms):
    case = with_arms(replace(FLANGE, adhesive=example_case("brittle-lap").adhesive), arms)
    plates, continuum = (strength(case, model, criterion="cohesive") for model in ("sandwich", "fem"))
    # Each aims at 5e-3, and the plates are thin.
    assert plates.failure_load == pytest.approx(continuum.failure_load, rel=0.01)
