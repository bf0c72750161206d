"""A real coupon with a ductile adhesive, up to its failure load."""

import logging
import re
from dataclasses import replace

import numpy as np
import pytest
from calculix import run_deck
from ductile_joints import errors_over_estimates
from joints_for_tests import ALUMINIUM, EPOXY, gap, greatest_unclipped_shear, joint, reference

from bondline.comparisons import NoReferenceError, compare, export, solve, strength
from bondline.fem.export.input_deck import input_deck
from bondline.fem.solvers import continuation as loading
from bondline.joints import (
    Allowables,
    ConvergenceError,
    CurveLaw,
    ElasticPlasticLaw,
    Isotropic,
    Load,
    RambergOsgoodLaw,
    example_case,
)
from bondline.reports import progress

COUPON = example_case("yielding-coupon")
LEVEL = ElasticPlasticLaw(30, ultimate_strain=0.6)


def short_lap(law=LEVEL, **change):
    return joint(**{"overlap": 6, "adhesive": (0.2, EPOXY, law), "free_length": 10} | change)


def assert_as_stored(shear, peel, name, at_stations, at_peaks):
    expected = reference(name)
    for stress, profile in (("shear", shear), ("peel", peel)):
        peak, dense = expected["fem"][f"peak_{stress}"], profile(np.linspace(-6.25, 6.35 * 0.984, 5001))
        assert gap(profile(expected["x"]), expected["fem"][stress], peak) < at_stations
        assert np.abs(dense).max() == pytest.approx(abs(peak), rel=at_peaks)


def test_the_yielding_coupon_against_stored_calculix_results():
    solution = solve(COUPON)
    assert_as_stored(solution.shear, solution.peel, "yielding-coupon", 0.03, 0.015)
    assert solution.error_estimate <= 1e-2


def test_with_no_tol_a_level_law_settles_and_says_so():
    solution = solve(short_lap(tension=140))
    assert 1e-3 < solution.error_estimate <= 1e-2
    assert "settled for" in solution.warnings[0]


def test_a_tol_that_is_given_is_met_or_refused():
    assert solve(example_case("ductile-lap"), tol=1e-3).error_estimate <= 1e-3
    with pytest.raises(ConvergenceError, match=r"cannot reach tol = 0\.001"):
        solve(COUPON, tol=1e-3, max_unknowns=8_000)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "keyword", "at_stations", "at_peaks"),
    [("pinned-coupon", "*HYPERELASTIC, NEO HOOKE", 0.01, 0.01), ("yielding-coupon", "*PLASTIC", 0.03, 0.015)],
)
def test_the_exported_deck_of_a_coupon_agrees(name, keyword, at_stations, at_peaks, ccx, tmp_path):
    deck = export(example_case(name), tmp_path / "joint.inp").read_text()
    assert keyword in deck
    x, shear, peel, _ = run_deck(deck)
    curves = (lambda at, each=each: np.interp(at, x, each) for each in (shear, peel))
    assert_as_stored(*curves, name, at_stations, at_peaks)


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        short_lap(ElasticPlasticLaw(yield_stress=45, hardening=150), tension=110),
        short_lap(CurveLaw("shear", [0.02, 0.05, 0.4], [14.8, 26, 33]), supports="clamped", tension=150),
        short_lap(
            None,
            upper=(1.6, ALUMINIUM, None, None, None, ElasticPlasticLaw(None, 150, 3000)),
            supports="pinned",
            tension=120,
        ),
    ],
    ids=["elastic-plastic", "curve", "yielding metal"],
)
def test_calculix_agrees_on_each_law(case, ccx):
    """Its plasticity is incremental and ours total, which differ where the direction of flow changes."""
    solution, (_, shear, peel, _) = solve(case), run_deck(input_deck(case, 1.3, 0.1))
    assert shear.min() == pytest.approx(solution.peak_shear, rel=0.03)
    assert peel.max() == pytest.approx(solution.peak_tensile_peel, rel=0.03)


@pytest.mark.parametrize(("model", "least"), [("delale", 0.98), ("fem", 0.95)])
def test_a_short_level_bond_fails_just_under_its_plastic_limit(model, least):
    """No bond carries more than yield times overlap; its free edges and its peel cost it a little."""
    found = strength(short_lap(), model, tol=0.02)
    assert least < found.failure_load / (30 * 6) <= 1
    if model == "fem":
        # Its stated regularisation adds up to 2.3%, and its estimate the rest.
        assert greatest_unclipped_shear(found.solution) < 30 * (1.023 + found.solution.error_estimate)
    else:
        assert abs(found.solution.peak_shear) <= 30
    slips, loads = np.array(found.load_slip).T
    assert (np.diff(slips) > 0).all()
    assert loads[-1] == pytest.approx(found.failure_load)
    # While it is elastic, the slip is that of the linear joint.
    linear = solve(short_lap(None, tension=loads[1]), "delale")
    assert slips[1] == pytest.approx(0.2 * -linear.peak_shear / EPOXY.G, rel=0.1)


@pytest.mark.parametrize("model", ["delale", "fem"])
@pytest.mark.slow
def test_the_last_converged_load_is_the_same_whatever_was_asked(model):
    def last_load(tension):
        with pytest.raises(ConvergenceError, match="above the joint's capacity") as refusal:
            solve(short_lap(RambergOsgoodLaw(40, 8, 0.2, 0.2), tension=tension), model)
        return re.search(r"tension = ([\d.]+)", str(refusal.value))[1]

    assert last_load(200) == last_load(50_000)


def test_a_level_law_with_no_ultimate_strain_has_a_limit_load():
    with pytest.raises(ConvergenceError, match=r"stops rising.*tension = 180;"):
        solve(short_lap(ElasticPlasticLaw(30), tension=300), "delale")


@pytest.mark.slow
def test_a_strut_that_yields_in_bending_loses_stability():
    """An eccentric strut collapses between first yield and a full plastic hinge at the end of the overlap."""
    metal = (1.6, ALUMINIUM, None, None, None, ElasticPlasticLaw(yield_stress=100, ultimate_strain=0.1))
    case = joint(upper=metal, lower=metal, supports="pinned", free_length=30, tension=-1)
    found = strength(case, tol=0.02)
    assert found.mode == "buckling"
    moment = solve(replace(case, load=Load(found.failure_load)), "delale").details["edge_moment_upper"]
    flow = 100 * 2 / np.sqrt(3)
    first_yield = (flow - abs(found.failure_load) / 1.6) * 1.6**2 / 6
    assert first_yield < abs(moment) < flow * 1.6**2 / 4


def test_a_solver_that_gives_up_does_not_speak_of_capacity(monkeypatch):
    monkeypatch.setattr(loading, "iterate", lambda *arguments: None)
    with pytest.raises(ConvergenceError, match="failure of the solver") as refusal:
        solve(short_lap(tension=50))
    assert "capacity" not in str(refusal.value)


def test_an_arm_that_yields_through_limits_the_load():
    """In plane strain a level metal flows at 2/sqrt(3) of its yield stress."""
    soft = (1.6, ALUMINIUM, None, None, None, ElasticPlasticLaw(yield_stress=100, ultimate_strain=0.02))
    case = joint(
        20,
        lower=soft,
        upper=(0.2, ALUMINIUM),
        supports=None,
        free_length=10,
        adhesive=(0.2, Isotropic(G=20, nu=0.4)),
    )
    found = strength(case, tol=0.02)
    assert found.mode == "adherend strain"
    assert found.failure_load == pytest.approx(100 * 1.6 * 2 / np.sqrt(3), rel=0.01)
    assert "left out lower.law" in solve(case, "delale").warnings[-1]


@pytest.mark.parametrize("model", ["delale", "fem"])
def test_each_adherend_has_its_own_allowable(model):
    """With balanced supports, statics gives each adherend P/t + 3 P e/t^2."""
    case = replace(short_lap(), allowables=Allowables(adherend_stress=400, lower_stress=200), width=25)
    found = strength(case, model, tol=0.02)
    expected = 200 / (1 / 1.6 + 3 * 1.8 / 1.6**2)
    assert (found.mode, found.details["adherend"]) == ("adherend bending", "lower")
    assert found.failure_load == pytest.approx(expected, rel=found.error_estimate or 1e-5)
    assert found.total_force == pytest.approx(25 * found.failure_load)
    assert found.margin_of_safety == pytest.approx(found.failure_load / 80 - 1)


def test_strength_speaks_of_force_and_margin(run, case_file, tmp_path):
    result = run("strength", case_file("yielding-coupon"), "--model", "delale", "--out", "out")
    assert re.search(r"or 13\d\d\d(\.\d)? N over the width of 25.4 mm", result.out)
    assert "margin of safety of +0.3" in result.out
    assert (tmp_path / "out" / "load-slip.png").exists()


@pytest.mark.parametrize("command", [["solve"], ["solve", "--model", "delale"], ["compare"]])
def test_allowables_that_are_passed_are_named(command, run, case_file):
    limits = "tension = 400.0\n[allowables]\nadherend_stress = 450\nadhesive_shear = 41\nadhesive_peel = 600"
    path = case_file("pinned-coupon", ("tension = 80.0", limits))
    warnings = " ".join(run(*command, path, "--tol", 0.03, "--json").json["warnings"])
    assert re.search(r"upper's nominal stress.*peak shear.*allowable of 41.*taken as linear up to", warnings)
    assert "peel" not in warnings


def test_the_headline_scores_tensile_peel():
    case = example_case("double-lap")
    comparison = compare(replace(case, lower=replace(case.lower, thickness=6.4)), "hart-smith")
    scored = comparison["hart-smith"]
    tensile = scored.solution.peak_tensile_peel / comparison.reference.peak_tensile_peel - 1
    # Round bounds about our own results. They only make sure that this case tells the two errors apart.
    assert scored.peel.peak > 0.8
    assert 0.1 < tensile < 0.2
    assert any(
        f"peak tensile peel is {tensile:.1%} high" in getattr(b, "text", "")
        for b in comparison.report().blocks
    )
    assert comparison.to_dict()["models"][0]["peak_peel_error"] == scored.peel.peak


def test_without_a_reference_the_theories_are_still_shown(run, case_file, tmp_path):
    path = case_file("pinned-coupon")
    result = run("compare", path, "--max-unknowns", 500, "--out", "out")
    assert result.status == 1
    assert "unscored" in result.out
    assert "goland-reissner" in result.out
    assert (tmp_path / "out" / "comparison.png").exists()
    rows = run("compare", path, "--max-unknowns", 500, "--json").json["models"]
    assert rows[0]["peak_shear"] < 0
    assert rows[0]["peak_shear_error"] is None
    with pytest.raises(NoReferenceError):
        compare(example_case("pinned-coupon"), max_unknowns=500)


def test_a_long_command_shows_progress(monkeypatch, capsys):
    shown = []
    monkeypatch.setattr(progress, "_PATIENCE", 0.001)
    monkeypatch.setattr(progress, "say", lambda text, **options: shown.append(text))
    with progress.showing_progress():
        solve(replace(COUPON, load=Load(100)), tol=0.1)
    assert any("solving order" in text for text in shown)
    assert not logging.getLogger("bondline.progress").handlers


@pytest.mark.slow
@pytest.mark.parametrize("seed", [3, 5, 19])
def test_random_joints_are_answered_within_their_estimates(seed):
    assert max(errors_over_estimates(seed).values()) <= 1
