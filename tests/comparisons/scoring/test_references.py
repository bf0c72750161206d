"""Any model may be the reference, and failure loads may be scored too."""

import pytest

from bondline import InputError, compare, solve, strength
from bondline.analytic import goland_reissner
from bondline.comparisons import compare_cases


def test_against_layerwise_delale_has_its_error_against_the_outside_solvers(tmp_path):
    found = compare("stiffened-tension", ["delale", "fem"], reference="layerwise")
    # Delale's peak from his equations in 60 digits, over that of tests/data/stiffened-tension.expected.json.
    assert found["delale"].shear.peak == pytest.approx(2.45108 / 2.17926 - 1, abs=2e-3)
    assert list(found) == ["layerwise", "fem", "delale"]
    assert found.second_opinion is None
    found.save(tmp_path)
    assert "Reference: layerwise" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("reference", [goland_reissner, "goland-reissner"])
def test_a_closed_form_is_taken_to_be_right_and_the_page_says_so(reference):
    found = compare("pinned-coupon", "volkersen", reference=reference)
    own, truth = (solve("pinned-coupon", each).peak_shear for each in ("volkersen", "goland-reissner"))
    assert found["volkersen"].shear.peak == pytest.approx(own / truth - 1)
    assert any("taken to be right" in getattr(block, "text", "") for block in found.report().blocks)


@pytest.mark.parametrize(("name", "reference"), [("cracked-lap", "layerwise"), ("ductile-lap", "sandwich")])
def test_a_reference_with_no_field_still_has_its_figures(name, reference, tmp_path):
    compare(name, "hart-smith", reference=reference, tol=0.05).save(tmp_path)
    assert (tmp_path / "comparison.png").exists()
    assert f"against {reference}" in (tmp_path / "report.html").read_text()


def test_superposed_rows_keep_their_second_opinion():
    rows = [{"load.tension": 1}, {"load.tension": 2}]
    found = compare_cases("stiffened-tension", rows, "volkersen", jobs=1, tol=0.05)
    assert [each["second_opinion"]["agrees"] for each in found.cases] == [True, True]


def test_a_reference_that_cannot_see_the_fillet_is_refused():
    with pytest.raises(InputError, match="ignores the fillet"):
        compare("filleted-lap", reference="layerwise")


def test_a_misspelt_reference_is_named_as_one():
    with pytest.raises(InputError, match=r"reference = 'layerwyse'.*layerwise"):
        compare("double-lap", reference="layerwyse")


def test_a_reference_that_is_the_only_model_is_not_said_to_lack_theories():
    verdicts = compare("double-lap", "volkersen", reference="volkersen").report().to_dict()["verdicts"]
    assert verdicts == ["No other model was run, so there is the reference alone."]


def test_a_criterion_scores_the_loads_that_strength_gives():
    models = ["hart-smith", "volkersen"]
    found = compare("unequal-lap", models, reference="delale", criterion="strain").to_dict()["failure_loads"]
    loads = {each: strength("unequal-lap", each, criterion="strain").failure_load for each in found}
    assert list(found) == ["delale", *models]
    for model in models:
        assert found[model]["failure_load_error"] == pytest.approx(loads[model] / loads["delale"] - 1)
