"""Shaped and cracked joints through compare, strength and sweep."""

import csv
from dataclasses import replace

import pytest
from joints_for_tests import reference

from bondline import Allowables, Crack, Load, compare, example_case, load_sweep, solve, strength

ALLOWED = example_case("cracked-lap").allowables


def test_a_crack_is_scored_by_its_energy_release_rate(run, tmp_path):
    result = run("compare", "cracked-lap", "--tol", "0.01", "--out", "out", "--json")
    assert result.status == 0
    assert result.json["second_opinion"]["agrees"]
    assert result.json["reference"]["peak_peel"] is None
    assert {"beam-formula", "delale", "sandwich", "goland-reissner", "hart-smith"} <= {
        each["model"] for each in result.json["models"]
    }
    assert "volkersen" in result.json["skipped"]
    assert (tmp_path / "out" / "comparison.png").stat().st_size > 5000


@pytest.mark.parametrize("model", ["fem", "beam-formula"])
def test_a_crack_grows_when_its_modes_use_up_the_toughness(model):
    case = example_case("cracked-lap")
    found = strength(case, model)
    rates = solve(replace(case, load=Load(found.failure_load)), model)
    assert found.mode == "crack growth"
    # G goes as the load squared, and the load is good to 1e-3.
    assert rates.mode_1 / ALLOWED.G_Ic + rates.mode_2 / ALLOWED.G_IIc == pytest.approx(1, rel=2e-3)


def test_a_model_that_cannot_part_the_modes_takes_the_lesser_toughness():
    found = strength("cracked-lap", "layerwise")
    assert found.solution.energy_release_rate == pytest.approx(ALLOWED.G_Ic, rel=1e-3)


def test_a_sweep_of_the_cracks_length_gives_its_curve(run, tmp_path):
    arguments = "--vary", "crack.length=2,8", "--model", "beam-formula", "--tol", "0.01", "--jobs", "1"
    assert run("sweep", "cracked-lap", *arguments, "--out", "out").status == 0
    with (tmp_path / "out" / "results.csv").open(encoding="utf-8-sig") as file:
        rows = {(float(row["crack.length"]), row["model"]): row for row in csv.DictReader(file)}
    expected = reference("cracked-lap")["fem"]["energy_release_rate"]
    assert float(rows[2, "fem"]["energy_release_rate"]) == pytest.approx(expected, rel=0.01)
    assert rows[2, "fem"]["peak_peel"] == ""
    assert load_sweep(tmp_path / "out").errors["beam-formula"]["G"].shape == (2,)
    assert (tmp_path / "out" / "release-rate.png").exists()


def test_layerwise_is_no_second_opinion_on_a_fillet_that_it_ignores():
    assert compare("filleted-lap", "delale", tol=0.01).second_opinion is None


def test_each_step_is_in_the_output(run):
    steps = run("solve", "stepped-lap", "--model", "hart-smith", "--json").json["steps"]
    assert [(each["left"], each["right"]) for each in steps] == [(-15, -5), (-5, 5), (5, 15)]
    assert steps[0]["peak_peel"] is None


def coupon(**more):
    return replace(example_case("pinned-coupon"), allowables=Allowables(adherend_stress=200), **more)


@pytest.mark.parametrize(
    ("model", "crack"), [("layerwise:2", None), ("sandwich", Crack(3)), ("delale", Crack(3, "left", "upper"))]
)
@pytest.mark.slow
def test_a_closed_forms_adherend_bends_between_pins_as_the_continuums_does(model, crack):
    # Both are beam-columns here, and Goland and Reissner's k is good to a few per cent.
    found, continuum = (strength(coupon(crack=crack), each, tol=0.01) for each in (model, "fem"))
    assert found.failure_load == pytest.approx(continuum.failure_load, rel=0.03)


@pytest.mark.parametrize(("model", "crack"), [("volkersen", None), ("beam-formula", Crack(3))])
def test_one_with_no_moment_says_that_it_checks_tension_alone(model, crack):
    assert any("N/t alone" in each for each in strength(coupon(crack=crack), model).warnings)


def test_a_crack_that_does_not_converge_has_no_peak_either(run):
    result = run("solve", "cracked-lap", "--tol", "0.0003", "--max-unknowns", "15000")
    assert result.status == 1
    assert "best error estimate" in result.err
    assert "peak shear" not in result.err
