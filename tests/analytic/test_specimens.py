"""The DCB and the ENF, by beam theories and by the continuum."""

from dataclasses import replace

import pytest

import bondline
from bondline import Adhesive, Crack, InputError, Isotropic, Load, example_case, solve, strength
from bondline.comparisons.papers.printed_data import printed_rows
from bondline.comparisons.papers.published_loads.krueger import benchmark_case

THEORIES = {"simple-beam-theory", "corrected-beam-theory", "elastic-foundation"}


@pytest.mark.parametrize(
    ("row", "expected"), list(zip(printed_rows("krueger_benchmarks"), (62.1, 1486.6), strict=True))
)
def test_corrected_beam_theory_against_values_computed_elsewhere(row, expected):
    """Krueger's two specimens. The loads, in N, are not his: they were computed apart from bondline, by this theory."""
    found = strength(benchmark_case(row), "corrected-beam-theory", criterion="coupled", textbook=True)
    assert found.failure_load * float(row["width"]) == pytest.approx(expected, abs=0.05 + 1e-4 * expected)


@pytest.mark.parametrize("name", ["dcb", "enf"])
@pytest.mark.parametrize(
    "model", ["simple-beam-theory", "corrected-beam-theory", pytest.param("fem", marks=pytest.mark.slow)]
)
def test_g_is_the_rate_of_the_compliance(name, model):
    case = example_case(name)
    shorter, middle, longer = (
        solve(replace(case, crack=Crack(case.crack.length + step)), model) for step in (-0.2, 0, 0.2)
    )
    rate = (longer.compliance - shorter.compliance) / 0.4
    assert middle.energy_release_rate == pytest.approx(case.load.force**2 / 2 * rate, rel=1e-3)


@pytest.mark.parametrize(("name", "modulus"), [("dcb", 2), ("enf", 30)])
def test_the_foundation_is_the_limit_of_a_thin_soft_layer(name, modulus):
    case = replace(example_case(name), adhesive=Adhesive(0.01, Isotropic(E=modulus, nu=0.0)))
    theory = solve(case, "elastic-foundation")
    continuum = solve(case, tol=1e-2)
    # What is left is the arms' own shear and their rotation at the tip, which go as h/a times a fraction.
    assert theory.energy_release_rate == pytest.approx(continuum.energy_release_rate, rel=0.015)
    assert theory.compliance == pytest.approx(continuum.compliance, rel=0.015)
    assert solve(case, "simple-beam-theory").energy_release_rate < 0.9 * theory.energy_release_rate


def test_an_enf_is_scored_by_its_three_theories_and_is_in_mode_two(run):
    result = run("compare", "enf", "--json", "--tol", "0.01").json
    assert {each["model"] for each in result["models"]} == THEORIES
    truth = result["reference"]
    assert truth["mode_1"] < 1e-3 * truth["energy_release_rate"]
    for each in result["models"]:
        assert each["compliance_error"] == pytest.approx(each["compliance"] / truth["compliance"] - 1)


@pytest.mark.slow
def test_a_sweep_of_the_crack_draws_what_a_data_reduction_costs(tmp_path):
    swept = bondline.sweep("dcb", {"crack.length": [20, 80]}, tmp_path, tol=1e-2)
    short, long = swept.errors["simple-beam-theory"]["G"]
    assert short < long < 0
    assert {"release-rate.png", "compliance.png", "errors.png"} <= {each.name for each in swept.save()}


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"crack": None}, "crack"),
        ({"load": Load(force=-1)}, "load.force"),
        ({"load": Load(5)}, "load.tension"),
    ],
)
def test_what_is_no_test_is_refused(change, key):
    with pytest.raises(InputError, match=key):
        replace(example_case("dcb"), **change)
