"""Logarithmic derivatives, against dimensional analysis and exact ones."""

import math
from dataclasses import replace

import pytest
from joints_for_tests import joint

from bondline import example_case, sensitivity, solve
from bondline.comparisons.trends.scaling import scaled

SLOW = [
    "boron-lap",
    "scarf",
    "stepped-lap",
    "filleted-lap",
    "flush-splice",
    "cracked-lap",
    "narrow-lap",
    "tension-tee",
]


@pytest.mark.parametrize(
    "name", ["unequal-lap", *(pytest.param(each, marks=pytest.mark.slow) for each in SLOW)]
)
def test_the_moduli_sum_to_0_and_the_lengths_to_minus_1(name):
    case = example_case(name)
    if case.rotates:
        case = replace(case, joint=replace(case.joint, supports="balanced"))
    found = sensitivity(case, tol=1e-2)
    for model, trends in found.derivatives.items():
        for measure in trends["joint.overlap"]:
            for is_modulus, expected in ((True, -1 if case.crack else 0), (False, -1)):
                own = [each[measure] for key, each in trends.items() if (".material" in key) == is_modulus]
                # A central difference of 1e-3 is good to 1e-5; where two ends tie, to the step itself.
                allowed = sum(each.error or 0 for each in own) + 2e-3
                assert sum(each.value for each in own) == pytest.approx(expected, abs=allowed), (
                    model,
                    measure,
                )


def test_volkersen_s_trends_are_the_exact_ones_and_a_wrong_sign_is_flagged():
    def backwards(case, x):
        return -case.load.tension * case.adhesive.thickness + 0 * x, None

    found = sensitivity(joint(), ["volkersen", backwards], tol=2e-2)
    z = 12.5 * math.sqrt(2 * (2000 / 2.7 / 0.2) / (70000 / (1 - 0.33**2) * 1.6))
    shear_lag = found.to_dict()["sensitivities"]["volkersen"]
    assert shear_lag["joint.overlap"]["peak_shear"] == pytest.approx(-z / math.sinh(z), abs=1e-5)
    assert shear_lag["adhesive.material.E"]["peak_shear"] == pytest.approx(
        (1 - z / math.sinh(z)) / 2, abs=1e-5
    )
    assert [(each.model, each.key) for each in found.wrong_signs] == [("backwards", "adhesive.thickness")]
    # Of a balanced lap's two equal peaks, a thicker upper adherend lowers one.
    assert found.derivatives["fem"]["upper.thickness"]["peak_tensile_peel"].one_sided


@pytest.mark.slow
@pytest.mark.parametrize("name", ["stiffened-tension", "pinned-coupon", "ductile-lap"])
def test_the_estimate_covers_the_gap_to_separate_fine_solves(name):
    case = example_case(name)
    found = sensitivity(case, "volkersen").derivatives["fem"]
    tol = 1e-3 if case.has_law else 2e-5
    for key in ("joint.overlap", "adhesive.thickness", "adhesive.material.E"):
        low, high = (solve(scaled(case, key, math.exp(step)), tol=tol) for step in (-0.05, 0.05))
        wide = math.log(high.peak_shear / low.peak_shear) / 0.1
        own = found[key]["peak_shear"]
        # The wide difference has its two solves' errors, and a truncation of 0.05^2/6.
        assert abs(own.value - wide) < own.error + 2 * tol / 0.1 + 5e-4


def test_the_command_gives_the_fixed_keys_and_a_chart(run, tmp_path):
    done = run(
        "sensitivity", "stiffened-tension", "--model", "delale", "--tol", 0.05, "--json", "--out", "trends"
    )
    for model in ("fem", "delale"):
        assert done.json["sensitivities"][model]["adhesive.thickness"]["peak_shear"] < -0.3
    assert done.json["error_estimates"]["fem"]["adhesive.thickness"]["peak_tensile_peel"] > 0
    assert (tmp_path / "trends" / "sensitivities.png").exists()


def test_an_option_that_no_model_reads_gets_a_warning(caplog):
    sensitivity("stiffened-tension", "delale", reference="delale", textbook=True)
    assert "--textbook has no effect on delale" in caplog.text
