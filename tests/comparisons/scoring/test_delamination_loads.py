"""Each model's delamination load, against the search of ``strength`` and a solve at that load."""

import csv
from dataclasses import replace

import pytest
from joints_for_tests import joint

from bondline.comparisons import compare, solve, strength, sweep
from bondline.joints import Allowables, Isotropic, Load, Orthotropic, example_case

STRENGTHS = {"Xt": 2300, "Xc": 1200, "Yt": 62, "Yc": 200, "S12": 92}
PLY = Orthotropic(
    E1=171000, E2=9000, G12=5300, nu12=0.32, nu23=0.45, expansion1=0, expansion2=3e-5, **STRENGTHS
)
ALONE = Allowables(leave_out=["matrix cracking", "fibre failure"])


def lap(**others):
    return joint(
        upper=(1.0, PLY, "[0/90]s"), lower=(1.6, Isotropic(E=70000, nu=0.33, expansion=23e-6)), **others
    )


def by_plates(case, models="sandwich"):
    return compare(case, models, reference="delale")


@pytest.mark.parametrize(
    "others",
    [{}, {"supports": "pinned"}, {"tension": 20, "temperature_change": -60}],
    ids=["linear", "rotating", "cooled"],
)
def test_a_theory_delaminates_at_its_load(others):
    case = lap(**others)
    rows = by_plates(case).delamination_loads
    for model, row in rows.items():
        loaded = replace(case, load=replace(case.load, tension=row["delamination_load"]))
        assert solve(loaded, model).ply_measures.critical["delamination"].utilisation == pytest.approx(1)
    ratio = rows["sandwich"]["delamination_load"] / rows["delale"]["delamination_load"]
    assert rows["sandwich"]["delamination_load_error"] == pytest.approx(ratio - 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "others", [{"supports": "pinned", "free_length": 15}, {"tension": 20, "temperature_change": -60}]
)
def test_the_reference_s_short_search_is_within_its_estimate(others):
    case = lap(**others)
    row = compare(case, "delale").delamination_loads["fem"]
    loaded = solve(replace(case, load=replace(case.load, tension=row["delamination_load"]))).ply_measures
    allowed = row["delamination_error_estimate"] + loaded.error_estimate
    assert allowed < 0.02
    assert loaded.critical["delamination"].utilisation == pytest.approx(1, rel=allowed)


@pytest.mark.slow
def test_plate_theory_misses_the_cracking_of_a_cross_ply_on_the_bond():
    case = example_case("cross-ply-lap")
    plies = replace(case.upper, layup="[90/0/90/0]s")
    rows = compare(replace(case, upper=plies, lower=plies), "delale", tol=0.01).delamination_loads
    assert [row["governing_mode"] for row in rows.values()] == ["matrix cracking", "delamination"]
    assert rows["delale"]["finds_governing_mode"] is False


@pytest.mark.parametrize(
    ("others", "reason"),
    [
        ({"supports": "pinned", "tension": -1}, "buckling"),
        ({"temperature_change": -50}, "no force"),
        ({"tension": 20, "temperature_change": -900}, "alone the joint passes"),
    ],
)
def test_a_load_that_is_never_reached_has_its_reason(others, reason):
    row = by_plates(lap(**others)).delamination_loads["sandwich"]
    assert row["delamination_load"] is None
    assert reason in row["delamination_reason"]


def test_a_bond_that_breaks_first_has_no_delamination_load():
    case = replace(example_case("ductile-lap"), allowables=None)
    plies = replace(case.upper, material=replace(PLY, Yt=6200, S12=9200), layup="[0]4", law=None)
    rows = compare(replace(case, upper=plies), "sandwich", reference="hart-smith").delamination_loads
    assert "comes first" in rows["hart-smith"]["delamination_reason"]
    assert rows["sandwich"]["delamination_load_error"] is None


def test_the_json_and_the_page_have_it_only_with_strengths():
    comparison = by_plates(lap(), ["sandwich", "volkersen"])
    found = comparison.to_dict()
    assert found["reference"]["delamination_load"] > 0
    assert [row["delamination_reason"] for row in found["models"]] == [None, "it has no peel stress"]
    assert "No delamination load: volkersen" in comparison._repr_html_()
    assert "delamination_load" not in by_plates(joint()).to_dict()["models"][0]


@pytest.mark.slow
def test_a_sweep_appends_its_columns(tmp_path):
    case = replace(lap(), load=Load(50))
    result = sweep(
        case, {"joint.overlap": [10, 20]}, tmp_path, models="sandwich", reference="layerwise", jobs=1
    )
    with result.write_table().open() as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]).index("delamination_load") == list(rows[0]).index("peak_tensile_peel_error") + 1
    at_ten = strength(replace(case, joint=replace(case.joint, overlap=10), allowables=ALONE), "sandwich")
    assert float(rows[1]["delamination_load"]) == pytest.approx(at_ten.failure_load)


@pytest.mark.slow
def test_a_sweep_of_the_missing_strength_has_those_columns_too(tmp_path):
    case = lap()
    case = replace(case, upper=replace(case.upper, material=replace(PLY, S12=None)))
    result = sweep(case, {"upper.material.S12": [30, 92]}, tmp_path, models="sandwich", tol=0.05, jobs=1)
    weak, strong = (row["delamination_load"] for row in result.rows() if row["model"] == "sandwich")
    assert weak < strong
