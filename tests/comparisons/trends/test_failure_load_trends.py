"""Derivatives of a failure load, against closed forms."""

import math
from dataclasses import replace

import pytest

from bondline import InputError, example_case, sensitivity, strength
from bondline.comparisons.trends.scaling import scaled
from bondline.joints import Allowables, ElasticPlasticLaw


def trends(case, model, criterion="lowest", **options):
    found = sensitivity(case, model, reference=model, criterion=criterion, **options)
    return found, {key: each["failure_load"] for key, each in found.derivatives[model].items()}


def assert_exact(derivatives, exact, largest_error):
    for key, value in exact.items():
        assert abs(derivatives[key].value - value) <= derivatives[key].error < largest_error, key


def long_double_lap(**changes):
    """Its inner adherend is the more compliant, so that end governs throughout a step."""
    case = example_case("double-lap")
    law = ElasticPlasticLaw(shear_yield=30, ultimate_strain=0.2)
    return replace(
        case,
        joint=replace(case.joint, overlap=300, free_length=300),
        upper=replace(case.upper, thickness=2),
        lower=replace(case.lower, thickness=2),
        adhesive=replace(case.adhesive, law=law),
        **({"allowables": None} | changes),
    )


def test_hart_smith_s_long_overlap_has_the_exponents_of_his_formula():
    # P^2 = 2 eta tau_p (gamma_e/2 + gamma_p) 2 E_i t_i (1 + E_i t_i/(2 E_o t_o)), and here that last ratio is 1/2.
    _, found = trends(long_double_lap(), "hart-smith")
    elastic = 30 / (2000 / 2.7)
    energy = 0.2 - elastic / 2
    exact = {
        "joint.overlap": 0,
        "adhesive.thickness": 1 / 2,
        "lower.material.E": 1 / 2 + 1 / 6,
        "upper.material.E": -1 / 6,
        "adhesive.law.ultimate_strain": 0.2 / energy / 2,
        "adhesive.law.shear_yield": (1 - elastic / 2 / energy) / 2,
    }
    assert_exact(found, exact, 2e-3)


@pytest.mark.parametrize(
    ("model", "criterion", "largest_error"),
    [("simple-beam-theory", "coupled", 1e-3), pytest.param("fem", "coupled", 0.05, marks=pytest.mark.slow)],
)
def test_a_dcb_s_load_goes_as_the_root_of_its_toughness(model, criterion, largest_error, monkeypatch):
    monkeypatch.setattr("bondline.comparisons.trends.sensitivities.scalable_keys", lambda case: [])
    _, found = trends("dcb", model, criterion, tol=0.01)
    assert_exact(found, {"adhesive.fracture.G_Ic": 0.5, "adhesive.fracture.G_IIc": 0}, largest_error)


def test_a_dcb_by_beam_theory_has_the_exponents_of_a_cantilever():
    # P = sqrt(G_Ic E h^3/12)/a
    _, found = trends("dcb", "simple-beam-theory", "coupled")
    assert_exact(found, {"crack.length": -1, "upper.thickness": 3 / 4, "upper.material.E": 1 / 4}, 1e-2)


@pytest.mark.slow
def test_a_cohesive_layer_s_errors_cover_dimensional_analysis():
    # A load per width is a stress times a length, and so is a toughness.
    _, found = trends("brittle-lap", "sandwich", "cohesive")
    toughnesses = [key for key in found if ".G_I" in key]
    stresses = [key for key in found if key.endswith((".E", "strength"))]
    lengths = found.keys() - {*toughnesses, *stresses}
    for keys in ([*stresses, *toughnesses], [*lengths, *toughnesses]):
        assert abs(sum(found[key].value for key in keys) - 1) < sum(found[key].error for key in keys)


def near_two_modes(ratio):
    """The inner adherend, 2 thick, fails at this ``ratio`` of the bond's load."""
    load = strength(long_double_lap(), "hart-smith").failure_load
    return long_double_lap(allowables=Allowables(lower_stress=ratio * load / 2))


def test_a_change_of_mode_is_said_and_not_averaged_over(tmp_path):
    result, found = trends(near_two_modes(1.001), "hart-smith")
    assert found["adhesive.thickness"].mode_changes == {"above": "adherend bending"}
    assert found["allowables.lower_stress"].mode_changes == {"below": "adherend bending"}
    assert not found["joint.overlap"].mode_changes
    assert_exact(found, {"adhesive.thickness": 0.5, "allowables.lower_stress": 0}, 1e-2)
    changes = result.to_dict()["mode_changes"]["hart-smith"]
    assert changes["adhesive.thickness"]["failure_load"] == {"above": "adherend bending"}
    result.save(tmp_path)
    assert "more adhesive.thickness" in (tmp_path / "report.html").read_text()


def test_a_failure_that_moves_to_the_other_end_has_both_slopes():
    case = long_double_lap()
    _, found = trends(replace(case, lower=replace(case.lower, thickness=4)), "hart-smith")
    # By the formula above, and its twin for the outer adherends' end, with a ratio of 1.
    assert found["lower.thickness"].one_sided == pytest.approx((3 / 4, -1 / 4), abs=5e-3)
    assert found["lower.thickness"].error == pytest.approx(1 / 2, abs=5e-3)


def test_of_two_criteria_that_count_the_lower_is_differentiated(case_file):
    path = case_file("ductile-lap")
    text = path.read_text()
    adhesive = text[text.index("[adhesive]") : text.index("[load]")]
    path.write_text(text.replace(adhesive, '[adhesive]\nthickness = 0.2\nmaterial = "av138"\n'))
    result, found = trends(path, "hart-smith")
    own = result.strengths[0]
    assert len([each for each in own.criteria if each.failure_load and not each.ruled_out]) > 1
    wider = strength(scaled(result.case, "joint.overlap", 1.01), "hart-smith", criterion=own.criterion)
    # That difference is from one side, and so is good to its step.
    slope = math.log(wider.failure_load / own.failure_load) / math.log(1.01)
    assert found["joint.overlap"].value == pytest.approx(slope, abs=0.01)
    assert not any(each.mode_changes for each in found.values())


def test_an_unknown_criterion_is_bad_input():
    with pytest.raises(InputError, match="--criterion"):
        sensitivity("double-lap", criterion="strian")


def test_a_reference_that_cannot_see_the_fillet_is_refused():
    case = replace(example_case("filleted-lap"), allowables=Allowables(adhesive_shear=30))
    with pytest.raises(InputError, match="ignores the fillet"):
        sensitivity(case, "volkersen", reference="layerwise", criterion="strain")
