"""What the tutorial's prose says of its numbers, on the files that it prints."""

import re

import pytest
from joints_for_tests import ROOT

import bondline

PAGE = (ROOT / "docs/tutorials/sizing-a-joint.md").read_text(encoding="utf-8")


@pytest.fixture
def rows_at(tmp_path):
    (tmp_path / "loads.csv").write_text(re.search(r"<<'END'\n(.*?)END", PAGE, re.S)[1], encoding="utf-8")

    def rows_at(overlap, model="hart-smith", **options):
        case = tmp_path / "splice.toml"
        text = re.search(r"```toml\n(.*?)```", PAGE, re.S)[1]
        case.write_text(text.replace("overlap = 15", f"overlap = {overlap}"), encoding="utf-8")
        found = bondline.strength_cases(case, tmp_path / "loads.csv", model, jobs=1, **options)
        return {each["name"]: each for each in found.worst_first}

    return rows_at


def test_the_lightest_force_is_the_worst_as_the_hot_bond_yields_whole(rows_at):
    rows = rows_at(15)
    assert next(iter(rows)) == "hot day"
    assert rows["hot day"]["failure_load"] == pytest.approx(2 * 15 * 20)
    assert rows["cold soak"]["margin_of_safety"] is None
    assert rows["cold soak"]["utilisation"] > 0
    assert any("thermal stress in the adherends" in each for each in rows["hot day"]["warnings"])


def test_past_35_mm_the_titanium_governs(rows_at):
    before, after, far = (next(iter(rows_at(overlap).values())) for overlap in (32, 35, 60))
    assert before["mode"] == "limit load"
    assert (after["mode"], after["details"]["adherend"]) == ("adherend bending", "lower")
    assert far["margin_of_safety"] == pytest.approx(after["margin_of_safety"])


@pytest.mark.slow
def test_the_answer(rows_at):
    name, worst = next(iter(rows_at(22, "fem", tol=0.01).items()))
    # Our own output, kept because the tutorial's answer quotes it. The margin is under that of the whole bond yielding.
    assert worst["margin_of_safety"] < 2 * 22 * 20 / (1.5 * 500) - 1
    assert (name, round(worst["margin_of_safety"], 2)) == ("hot day", 0.17)
    assert {"adhesive peel", "delamination"} <= {
        each["mode"] for each in worst["modes"] if not each["checked"]
    }
    assert not any("thermal stress in the adherends" in each for each in worst["warnings"])
