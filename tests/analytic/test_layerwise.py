import pickle
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, assert_matches_reference, gap, integral, joint, reference
from two_references import any_kind, measure

from bondline import (
    ConvergenceError,
    InputError,
    Isotropic,
    Load,
    NotCoveredError,
    Orthotropic,
    compare,
    example_case,
    load_sweep,
    solve,
    sweep,
)
from bondline.analytic.theories.delale.model import characteristic_roots
from bondline.comparisons import convergence_study
from bondline.comparisons.scoring import second_opinion
from bondline.comparisons.scoring.second_opinion import largest_gap

TAPE = Orthotropic(135000, 10000, 5000, 0.3, 0.45)
STIFFENED = reference("stiffened-tension")


@pytest.mark.parametrize("tol", [1e-2, 1e-3, 1e-4])
@pytest.mark.parametrize(
    "name", ["stiffened-tension", "stiffened-bending", "boron-lap", "glass-angle-ply-lap"]
)
def test_its_estimate_covers_the_gap_to_an_independent_solver(name, tol):
    solution = solve(name, "layerwise", tol=tol)
    assert 0 < solution.error_estimate <= tol
    # The reference values are themselves good to 1e-4.
    assert_matches_reference(solution, name, solution.error_estimate + 1e-4)


def test_the_two_lowest_levels_are_those_of_a_separate_program():
    """It printed +16% and +30% with 8 unknowns, and +1.8% and +4.1% with 20."""
    for number, unknowns, errors, digit in ((1, 8, (0.16, 0.30), 0.01), (2, 20, (0.018, 0.041), 0.001)):
        solution = solve("stiffened-tension", f"layerwise:{number}")
        assert (solution.details["unknowns"], solution.error_estimate) == (unknowns, None)
        peaks = [getattr(solution, peak) / STIFFENED["fem"][peak] - 1 for peak in ("peak_shear", "peak_peel")]
        assert peaks == pytest.approx(errors, abs=digit / 2)


@pytest.mark.parametrize("seed", range(12))
def test_it_agrees_with_the_continuum_on_every_kind_of_joint(seed):
    assert measure("agree", seed) <= 1


@pytest.mark.parametrize("seed", [1, 5, 8])
def test_ply_stresses_and_resultants_are_the_continuums(seed):
    case = replace(any_kind(seed + 6), adhesive=joint().adhesive)
    case = replace(case, joint=replace(case.joint, overlap=20.0))
    ours, theirs = (solve(case, model, tol=3e-4) for model in ("layerwise", "fem"))
    for name in ("upper", "lower"):
        plies = [each.ply_stresses(name, -7).joint_axes for each in (ours, theirs)]
        # Neither has an estimate for these; a slip of sign or of ply would be tens of per cent.
        assert gap(*plies) < 0.01
        forces = [each.resultants[name] for each in (ours, theirs)]
        sections = [[each.axial(-7), each.shear(-7), each.moment(-7)] for each in forces]
        assert gap(*sections) < 0.01


@pytest.mark.parametrize(
    ("overlap", "modulus"), [(0.16, 2000), (0.16, 70000), (3, 2), (12.5, 2000), (16000, 2), (16000, 70000)]
)
def test_any_overlap_and_adhesive_carry_the_load(overlap, modulus):
    solution = solve(joint(overlap, adhesive=(0.2, Isotropic(modulus, 0.4))), "layerwise")
    assert integral(solution.shear, overlap / 2) == pytest.approx(-80, rel=1e-3)
    assert solution.upper.axial([-overlap / 2, overlap / 2]) == pytest.approx([80, 0], abs=1e-5)


def test_the_shear_at_a_free_edge_is_zero():
    assert solve(joint(), "layerwise").shear([-6.25, 6.25]) == pytest.approx([0, 0], abs=1e-7)


def test_the_slowest_mode_of_a_soft_thin_layer_is_delales():
    case = joint(200, adhesive=(0.001, Isotropic(E=1e-4, nu=0)))
    slowest = solve(case, "layerwise:2").details["decay_lengths"][0]
    # He leaves the layer's thickness out of its shear strain, and that is 6e-4 of an adherend's.
    assert slowest == pytest.approx(1 / characteristic_roots(case)[0].real, rel=6e-4)


def test_a_coupon_is_within_one_per_cent_of_calculix():
    solution = solve("pinned-coupon", "layerwise")
    assert_matches_reference(solution, "pinned-coupon", 0.01)
    assert "second order" in " ".join(solution.not_in_estimate)


@pytest.mark.parametrize("seed", [0, 1, 2, 17])
def test_rotating_peaks_are_within_one_per_cent_of_the_continuum(seed):
    assert measure("rotating", seed) <= 1


@pytest.mark.parametrize("tension", [1e-9, 1e-3])
def test_a_lightly_loaded_coupon_is_the_linear_joint(tension):
    """Between pins the line of load passes through the middle of the bond; a small shear force tilts it there."""
    case = joint(supports="pinned", tension=tension)
    shear = -tension * case.eccentricity / (2 * 62.5 + 12.5)
    linear = replace(joint(), load=Load(tension=tension, shear=shear))
    assert largest_gap(solve(case, "layerwise:4"), solve(linear, "layerwise:4")) < 1e-4


@pytest.mark.slow
def test_eighty_plies():
    laminate = 10.0, TAPE, "[0/±45/90]10s"
    case = joint(100, laminate, (8.0, ALUMINIUM), tension=1000)
    assert compare(case, "volkersen").second_opinion.agrees


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("tapered-lap", "tapered"),
        ("ductile-lap", "has a law"),
        (joint(supports="pinned", tension=-1), "compression"),
    ],
)
def test_it_declines(case, words):
    with pytest.raises(NotCoveredError, match=words):
        solve(case, "layerwise")


def test_its_limits_are_errors():
    with pytest.raises(InputError, match="level from 1"):
        solve(joint(), "layerwise:0")
    with pytest.raises(ConvergenceError, match="its limit"):
        solve(joint(upper=(50.0, TAPE, "[0/90]500")), "layerwise")


def test_compare_shows_it_beside_the_reference_and_not_in_the_ranking(run):
    result = run("compare", "stiffened-tension", "--json").json
    assert {each["model"] for each in result["models"]} == {
        "delale",
        "sandwich",
        "volkersen",
        "tsai",
        "bigwood-crocombe",
    }
    assert result["second_opinion"]["agrees"]
    assert pickle.loads(pickle.dumps(compare("double-lap", tol=0.01))).second_opinion.solution.peak_peel > 0


def test_a_disagreement_is_the_first_warning(monkeypatch):
    def of_another_load(case, options):
        return solve(replace(case, load=case.load.scaled(1.01)), "layerwise")

    monkeypatch.setattr(second_opinion, "layerwise", of_another_load)
    comparison = compare("stiffened-tension")
    assert "DISAGREE" in comparison.warnings[0]
    assert not comparison.report().passed


def test_what_it_leaves_out_of_rotation_vanishes_with_the_load_and_is_no_alarm():
    def opinion(tension):
        case = joint(25, (1.0, TAPE, "[0/45/-45/90]"), supports="clamped", free_length=50, tension=tension)
        return compare(case, "sandwich").second_opinion

    heavy = opinion(200)
    light = opinion(2)
    assert heavy.gap > 0.01
    assert heavy.agrees
    # Each is good to 1e-3.
    assert light.gap < 2e-3


def test_the_plies_far_from_the_bond_are_refined_too():
    """On this double lap of laminates they hold most of the error."""
    assert measure("kinds", 318) < 1


def test_the_estimate_holds_where_a_level_gains_little():
    """Between laminates on this very thin bond, level 5 has two thirds of the error of level 4."""
    assert measure("kinds", 3236) < 1


def test_a_sweep_may_take_it_as_its_reference(tmp_path):
    given = "stiffened-tension", {"joint.overlap": [1.0]}, tmp_path
    sweep(*given, reference="layerwise", models=["delale", "fem"], jobs=1)
    own, plate, continuum = load_sweep(tmp_path).rows()
    assert own["model"] == "layerwise"
    error = max(STIFFENED["delale"]["peel"]) / STIFFENED["fem"]["peak_peel"] - 1
    assert plate["peak_peel_error"] == pytest.approx(error, abs=2e-3)
    assert abs(continuum["peak_peel_error"]) < 2e-3
    with pytest.raises(InputError, match="another reference"):
        sweep(*given, models=["delale", "layerwise"])
    with pytest.raises(NotCoveredError):
        sweep("tapered-lap", {"load.tension": [1]}, tmp_path / "other", reference="layerwise")


def test_the_ladder_places_the_theories_and_delales_roots(tmp_path):
    report = convergence_study(example_case("stiffened-tension"), "layerwise")
    errors, lengths = (block for block in report.blocks if hasattr(block, "rows"))
    assert {"delale", "volkersen"} < {row[0] for row in errors.rows}
    assert [row[0] for row in lengths.rows] == ["delale", *"123456"]
    assert np.ptp([row[1] for row in lengths.rows]) < 0.1 * lengths.rows[0][1]
    assert (tmp_path / "ladder.png") in report.save(tmp_path)
