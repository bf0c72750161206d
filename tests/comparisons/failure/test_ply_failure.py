"""A laminate's failure load: under each criterion, and at other averaging lengths."""

from dataclasses import replace

import pytest

import bondline as b
from bondline.analytic import sandwich
from bondline.fem import fem
from bondline.fem.solvers.linear import LinearSolver
from bondline.joints.limits import without_limits
from bondline.joints.results.failure import FailedByTemperatureError

TAPE = b.builtin_material("im7-8552", "mm-N")
EPOXY = b.Isotropic(E=2000, nu=0.35)
ROUGH = {"tol": 1e-2}


def lap(layup="[0/90]", *, load=None, supports="balanced", adhesive=None, material=TAPE, **allowables):
    part = b.Adherend(0.25 * len(b.joints.parse_layup(layup)), material, layup)
    return b.Case(
        b.SingleLap(6, 6, supports),
        part,
        part,
        adhesive or b.Adhesive(0.2, EPOXY),
        load or b.Load(20),
        "mm-N",
        allowables=b.Allowables(**allowables),
    )


def utilisation(case, load, mode, **options):
    solution = b.solve(replace(case, load=replace(case.load, tension=load)), **options)
    return solution.ply_measures.critical[mode].utilisation


def over(case, length):
    return replace(case, allowables=replace(case.allowables, averaging_length=length))


@pytest.fixture(scope="module")
def cured():
    case = lap("[0]2", load=b.Load(20, temperature_change=-60))
    return b.strength(case, **ROUGH)


def test_a_fresh_solve_at_each_of_the_three_loads_just_delaminates(cured):
    assert [each.length for each in cured.averaging_lengths] == [0.125, 0.25, 0.5]
    for each in cured.averaging_lengths:
        found = utilisation(over(cured.case, each.length), each.failure_load, "delamination", **ROUGH)
        # Each of the two solves is within its tol.
        assert (each.mode, found) == ("delamination", pytest.approx(1, abs=2e-2))
    half, own, twice = (each.failure_load for each in cured.averaging_lengths)
    assert half < 0.9 * own < 0.81 * twice
    assert cured.to_dict()["averaging_lengths"][1]["failure_load"] == cured.failure_load


def test_an_assumed_length_is_listed_and_leads_only_a_verdict_that_it_could_turn(cured):
    assert any(line.startswith("allowables.averaging_length = 0.25") for line in cured.case.assumed)
    half = cured.averaging_lengths[0].failure_load

    def is_led_by_it(tension):
        near = replace(cured, case=replace(cured.case, load=replace(cured.case.load, tension=tension)))
        return any("averaging length is assumed" in text for text in near.caveats)

    assert is_led_by_it((half + cured.failure_load) / 2)
    assert not is_led_by_it(half / 100)


def test_a_linear_joint_is_factorised_no_more_often_than_for_one_solve(monkeypatch):
    counts = []
    factorise = LinearSolver.__init__
    monkeypatch.setattr(LinearSolver, "__init__", lambda *given: counts.append(1) or factorise(*given))
    case = lap(averaging_length=4)
    b.solve(case, **ROUGH)
    for_one = len(counts)
    found = b.strength(case, **ROUGH)
    assert len(counts) == 2 * for_one
    assert found.averaging_lengths[2].reason == "that is longer than the bond"
    assert not any("averaging length is assumed" in text for text in found.warnings)


def test_a_copy_of_fem_is_searched_by_its_own_function():
    def own(case, options):
        return sandwich(case, options)

    case = lap("[0]2")
    found = b.strength(case, replace(fem, function=own))
    assert found.failure_load == pytest.approx(b.strength(case, sandwich).failure_load, rel=1e-9)


def test_first_ply_cracking_is_said_to_be_no_final_failure_and_may_be_left_out():
    cracked = b.strength(lap("[90/0]"), **ROUGH)
    assert (cracked.mode, cracked.place.ply) == ("matrix cracking", 0)
    assert any("need not be final" in text and "leave_out" in text for text in cracked.caveats)

    further = b.strength(lap("[90/0]", leave_out="matrix cracking"), **ROUGH)
    (row,) = (each for each in further.modes if each.mode == "matrix cracking")
    assert (row.checked, further.mode) == (False, "delamination")
    assert further.failure_load > cracked.failure_load
    assert any("keep their stiffness" in text for text in further.caveats)


def test_plies_that_crack_on_cooling_carry_no_load_and_the_error_says_how_to_go_on():
    # In a cross-ply, E2 times the mismatch of 31e-6 a degree passes Yt at about -230.
    with pytest.raises(FailedByTemperatureError, match=r"matrix cracking.*leave_out"):
        b.strength(lap("[0/90]s", load=b.Load(20, temperature_change=-300)), **ROUGH)


def with_fracture(strength, toughness):
    fracture = b.Fracture(strength, strength, toughness, 2 * toughness)
    return b.Adhesive(0.2, EPOXY, fracture=fracture)


@pytest.mark.slow
def test_a_cohesive_layer_that_stays_elastic_delaminates_near_the_continuum():
    case = replace(b.example_case("cross-ply-lap"), adhesive=with_fracture(400, 100))
    found = b.strength(case, criterion="cohesive")
    # The result says how far it lies above the continuum, to a whole per cent. 208.17 is the outside solver's load.
    (said,) = (line for line in found.not_in_estimate if "corner of the bond" in line)
    assert found.mode == "delamination"
    assert found.failure_load / 208.17 - 1 == pytest.approx(said.too_high, abs=5e-3 + found.error_estimate)
    assert found.solution.ply_measures.error_estimate < 1e-2


@pytest.mark.slow
def test_a_weak_cohesive_layer_caps_the_bond_face_and_relieves_it_as_it_softens():
    material = replace(TAPE, Zt=25.0, S13=900.0)
    found = b.strength(lap("[0]4", adhesive=with_fracture(20, 0.4), material=material), criterion="cohesive")
    assert found.mode == "cohesive failure"
    face = found.solution.ply_measures.interfaces[0]
    assert 10 < face.shear <= 20
    # Where the shear ends, its couple about the mid-plane adds tau eta/2 of peel force to the window.
    most_peel = 20 * (1 + 0.1 / 0.25)
    assert face.tension / 25 < found.details["greatest_delamination_index"] < most_peel / 25
    assert any("on the way" in text for text in found.warnings)
    assert found.averaging_lengths[0].mode == "delamination"


@pytest.mark.slow
def test_a_bond_that_fails_first_at_every_length_has_one_load():
    found = b.strength(lap("[0]4", adhesive=with_fracture(45, 0.4)), "sandwich", criterion="cohesive")
    # So half the length might delaminate, and is solved again.
    assert found.details["greatest_delamination_index"] > 0.5
    assert {(each.mode, each.failure_load) for each in found.averaging_lengths} == {
        ("cohesive failure", found.failure_load)
    }
    assert not any("averaging length is assumed" in text for text in found.warnings)


@pytest.mark.slow
def test_a_cohesive_path_stops_at_plies_that_fail_at_once_or_on_cooling():
    weak = replace(TAPE, Zt=2.0)
    case = lap("[0]4", adhesive=with_fracture(400, 100), material=weak)
    found = b.strength(case, criterion="cohesive")
    (row,) = (each for each in found.modes if each.mode == "delamination")
    assert (found.mode, row.utilisation) == ("delamination", pytest.approx(1, abs=5e-3))
    cold = lap("[0/90]s", adhesive=with_fracture(400, 100), load=b.Load(20, temperature_change=-300))
    with pytest.raises(FailedByTemperatureError, match="matrix cracking"):
        b.strength(cold, criterion="cohesive")


@pytest.mark.slow
@pytest.mark.parametrize("model", ["fem", "layerwise"])
def test_the_coupled_criterion_gives_way_to_the_elastic_joint_s_delamination(model):
    elastic = b.strength(lap("[0]2"), **ROUGH)
    found = b.strength(lap("[0]2", adhesive=with_fracture(150, 1.5)), model, criterion="coupled", **ROUGH)
    assert (found.mode, found.failure_load) == ("delamination", pytest.approx(elastic.failure_load, rel=2e-2))


@pytest.mark.slow
def test_yielding_relieves_the_plies_and_a_law_that_never_yields_does_not():
    def by(shear_yield):
        law = b.ElasticPlasticLaw(shear_yield, ultimate_strain=1.0)
        case = lap("[0]2", adhesive=b.Adhesive(0.2, EPOXY, law), material=replace(TAPE, Zt=30.0))
        return b.strength(case, **ROUGH)

    elastic = b.strength(lap("[0]2", material=replace(TAPE, Zt=30.0)), **ROUGH)
    assert by(700).failure_load == pytest.approx(elastic.failure_load, rel=2e-2)
    yielded = by(15)
    (row,) = (each for each in yielded.modes if each.mode == "delamination")
    assert yielded.failure_load > elastic.failure_load
    assert 0.3 < row.utilisation < 1


@pytest.mark.slow
def test_a_joint_that_rotates_just_delaminates_at_each_length():
    found = b.strength(lap("[0]2", supports="pinned"), **ROUGH)
    for each in found.averaging_lengths:
        index = utilisation(over(found.case, each.length), each.failure_load, each.mode, **ROUGH)
        assert index == pytest.approx(1, abs=2e-2)


@pytest.mark.slow
def test_a_compressed_laminate_settles_for_a_mesh_on_which_its_corner_is_stable():
    case = replace(b.example_case("cross-ply-lap"), joint=b.SingleLap(25, 20, "clamped"), load=b.Load(-500))
    settled = b.solve(case)
    assert any("settled" in text for text in settled.warnings)
    coarse = b.solve(case, tol=0.05)
    assert settled.peak_peel == pytest.approx(coarse.peak_peel, rel=coarse.error_estimate)


@pytest.mark.slow
def test_an_adherend_s_allowable_ends_a_laminate_s_cohesive_path_with_no_jump():
    case = lap("[0]4", adhesive=with_fracture(20, 0.4), material=replace(TAPE, Zt=30.0))
    free = b.strength(case, "sandwich", criterion="cohesive")
    allowed = b.Allowables(adherend_stress=0.95 * free.adherend_stress["upper"])
    limited = b.strength(replace(case, allowables=allowed), "sandwich", criterion="cohesive")
    # Between balanced supports the nominal stress is in proportion to the load. Each load is within 5e-3.
    assert limited.mode == "adherend bending"
    assert limited.failure_load == pytest.approx(0.95 * free.failure_load, rel=1e-2)


def test_a_solve_that_cannot_check_the_plies_says_so_in_its_warnings():
    assert any("plies are not checked" in text for text in b.solve(lap(), "volkersen").warnings)


def free_sided_load(case):
    (text,) = (each for each in b.solve(case, tol=0.1).warnings if "With free sides" in each)
    return float(text.rpartition("= ")[2]) if "tension =" in text else 0.0


def test_a_warning_gives_the_load_at_which_a_free_sided_arm_cracks():
    fabric = replace(b.builtin_material("carbon-fabric", "mm-N"), Xt=600, Xc=500, Yt=600, Yc=500, S12=90)
    part = b.Adherend(1.0, fabric, "[45]4")
    metal = b.Adherend(2.0, b.Isotropic(E=70000, nu=0.3))
    case = b.Case(b.DoubleLap(20, 30), metal, part, b.Adhesive(0.2, EPOXY), b.Load(500), "mm-N")
    # At 45 degrees tau_12 is half of N/t. The inner adherend has the whole load, and no moment.
    assert free_sided_load(case) == pytest.approx(2 * 90 * 1.0, rel=1e-4)


def test_a_laminate_on_metal_is_warned_of_its_own_cure_stress():
    metal = b.Adherend(2.0, b.builtin_material("aluminium-2024", "mm-N"))
    case = replace(lap("[0/90]s", load=b.Load(1, temperature_change=-260)), lower=metal)
    # A free cross-ply has about E2 times the mismatch: 68 MPa, which is above Yt.
    assert free_sided_load(case) == 0


def test_a_fabric_s_weft_breaks_as_its_warp_does():
    fabric = replace(b.builtin_material("carbon-fabric", "mm-N"), Xt=600, Xc=500, Yt=600, Yc=500, S12=90)
    warp, weft = (b.strength(lap(each, material=fabric), "delale") for each in ("[0]4", "[90]4"))
    assert (weft.mode, weft.failure_load) == ("fibre failure", pytest.approx(warp.failure_load))


def test_an_adherend_with_no_layup_is_no_ply_to_average_over():
    solid = b.Adherend(2.0, TAPE)
    found = b.strength(replace(lap(), upper=solid, lower=solid), "delale")
    assert any("thicker than most real ones" in text for text in found.caveats)


@pytest.mark.parametrize("model", ["delale", "sandwich"])
def test_plies_that_cooling_has_nearly_cracked_do_not_hide_buckling(model):
    # Cooling uses about 95% of Yt, and compression along the joint adds little to that.
    case = lap("[0/90]s", load=b.Load(-1, temperature_change=-225))
    case = replace(case, joint=b.SingleLap(6, 120, "pinned"))
    found = b.strength(case, model)
    unchecked = b.strength(without_limits(case), model)
    assert (found.mode, found.failure_load) == ("buckling", pytest.approx(unchecked.failure_load))
