"""Folders that a release stored open whole, and resume without solving again what they hold.

tests/data/format-1/README.md says how each was made. The expected values are in the files that the release wrote.
"""

import csv
import json
import shutil

import pytest
from joints_for_tests import ROOT

import bondline
from bondline.comparisons import standard_study
from bondline.comparisons.sweeps import runner


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(ROOT / "tests/data/format-1", tmp_path / "stored")


@pytest.fixture
def nothing_is_solved(monkeypatch):
    monkeypatch.setattr(runner.Runner, "_solved", lambda self, job, groups, row_at: (1 / 0 for _ in groups))


def table(path):
    with open(path, encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.json")}


@pytest.mark.parametrize(
    ("command", "cases", "keywords"),
    [("strength", "loads.csv", {}), ("compare", "built-in.csv", {"models": "volkersen"})],
)
def test_a_released_table_gives_every_cell_that_it_did(stored, nothing_is_solved, command, cases, keywords):
    folder = stored / "table"
    before = contents(folder / "rows")
    answer = getattr(bondline, f"{command}_cases")
    results = answer(folder / "case.toml", folder / cases, out=folder, tol=0.02, **keywords)
    assert "an earlier release" in results.notes[-1]
    results.save(folder)
    json.dumps(results.to_dict(), allow_nan=False)
    for old, new in zip(table(folder / f"{command}.csv"), table(folder / "cases.csv"), strict=True):
        assert old.items() <= new.items()
    assert contents(folder / "rows") == before


def test_a_released_verdict_that_left_out_the_adhesive_s_toughness_is_solved_again(stored):
    folder = stored / "table"
    before = contents(folder / "rows")
    results = bondline.strength_cases(folder / "case.toml", folder / "built-in.csv", "sandwich", out=folder)
    after = contents(folder / "rows")
    assert "criteria" in results.cases[0]
    assert len(after) == len(before) + 1
    assert before.items() <= after.items()


def test_a_released_population_gives_every_error_that_it_did(stored, nothing_is_solved, tmp_path):
    standard_study(stored / "study", joints=1, models="sandwich").save(tmp_path / "again")
    rows = table(tmp_path / "again/every-joint.csv")
    # A theory that came later is scored against the stored peaks.
    later = [row for row in rows if row["theory"] == "bigwood-crocombe"]
    assert {row["kind of joint"] for row in later} >= {"single lap, equal metals", "stiffened plate"}
    assert [row for row in rows if row not in later] == table(stored / "study/every-joint.csv")


@pytest.mark.parametrize("change", [{"revisions": {"fem": 99}}, {"format": 99}])
def test_a_later_release_s_row_is_kept_aside_and_solved_again(stored, change, caplog):
    folder = stored / "table"
    for path in (folder / "rows").iterdir():
        path.write_text(json.dumps(json.loads(path.read_text()) | change | {"failure_load": -999}))
    before = contents(folder / "rows")
    results = bondline.strength_cases(folder / "case.toml", folder / "loads.csv", out=folder, tol=0.02)
    assert -999 not in [each["failure_load"] for each in results.cases]
    aside = contents(folder / "previous-1/rows")
    assert len(aside) == 3
    assert aside.items() <= before.items()
    assert "3 rows were solved by an earlier release, or another" in caplog.text


def test_a_joint_that_lacks_its_revisions_or_is_damaged_is_solved_again(stored):
    folder = stored / "study/population/fem"
    lacking = json.loads((folder / "tension-tee-0.json").read_text())
    del lacking["revisions"]
    (folder / "tension-tee-0.json").write_text(json.dumps(lacking))
    damaged = json.loads((folder / "stiffened-plate-0.json").read_text()) | {"peaks": [{}]}
    (folder / "stiffened-plate-0.json").write_text(json.dumps(damaged))
    told = []
    report = standard_study(
        stored / "study", joints=1, models="sandwich", jobs=1, progress=lambda _, done, __: told.append(done)
    )
    assert (told, report.passed) == ([7, 8, 9], True)
    assert list(contents(stored / "study/previous-1/population/fem")) == ["tension-tee-0.json"]
