import csv
import math
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import joint

from bondline.comparisons import compare, reproduce
from bondline.comparisons.papers.delale import tables as delale_tables
from bondline.comparisons.scoring.scores import score
from bondline.joints import ConvergenceError, InputError, Profile, Solution, example_case
from bondline.reports.blocks import Table, percent


def solution_of(**functions):
    return Solution("made", joint(2.0), {name: Profile(each, 1.0) for name, each in functions.items()})


def test_the_three_measures_on_known_curves():
    reference = solution_of(shear=lambda x: -2 + 0 * x, peel=lambda x: 1 + 0 * x)
    scored = score(solution_of(shear=lambda x: -2 - x**2, peel=lambda x: 0 * x), reference)
    # The edge zones are 0.4 wide; the trapezoid rule is good to 1e-4.
    assert vars(scored.shear) == pytest.approx(
        {"peak": 0.5, "l2": math.sqrt(1 / 20), "interior": 0.18}, rel=2e-4
    )
    assert vars(scored.peel) == {"peak": -1, "l2": 1, "interior": 1}


def test_a_peak_is_found_between_stations_and_a_tie_goes_right():
    bump = Profile(lambda x: -np.exp(-(((x - 0.3217) / 0.05) ** 2)), 1.0)
    assert (bump.peak, bump.peak_at) == pytest.approx((-1, 0.3217), abs=1e-5)
    assert Profile(lambda x: -(x**3), 1.0).peak == -1


def test_a_profile_refuses_what_is_outside_or_not_finite():
    with pytest.raises(InputError, match="outside"):
        Profile(np.cos, 1.0)(1.01)
    with pytest.raises(ConvergenceError, match="not finite"):
        Profile(lambda x: x * np.nan, 1.0)(0)


def test_a_difference_below_the_references_error_is_shown_as_such():
    assert (percent(2e-4, 5e-4), percent(-0.123, 5e-4, signed=True)) == ("<0.05%", "-12.3%")


def test_plate_theory_is_12_and_31_per_cent_high_on_the_stiffened_plate():
    comparison = compare(example_case("stiffened-tension"))
    errors = comparison["delale"]
    # The outside values in tests/data/stiffened-tension.expected.json. fem's are within its tol of 1e-3.
    assert (errors.shear.peak, errors.peel.peak) == pytest.approx(
        (2.45108 / 2.17926 - 1, 1.63946 / 1.25141 - 1), abs=2e-3
    )
    assert "single-lap" in comparison.skipped["goland-reissner"]
    shear, peel = comparison.plot()
    assert (shear.get_ylabel(), peel.get_xlabel()) == ("shear τ (psi)", "x (in)")
    assert "<td>delale</td>" in comparison._repr_html_()


def test_a_composite_coupon_ranks_every_theory_that_takes_a_laminate(tmp_path):
    glass = example_case("glass-angle-ply-lap")
    part = replace(glass.upper, layup="[45/0\\]s")
    comparison = compare(
        replace(glass, upper=part, lower=part, joint=replace(glass.joint, supports="pinned")), tol=0.02
    )
    worst, names = zip(*((each.worst, each.model) for each in comparison.scores), strict=True)
    assert set(names[:5]) == {"delale", "renton-vinson", "goland-reissner", "hart-smith", "sandwich"}
    assert list(worst) == sorted(worst)
    assert set(names[5:]) == {"volkersen", "tsai"}
    assert [each.model for each in comparison.drawn] == ["fem", *names[:4]]
    assert tmp_path / "moment-factor.png" in comparison.save(tmp_path)


def test_reproduce_delale_writes_every_figure_with_its_data(run, tmp_path):
    result = run("reproduce", "delale", "--out", "out")
    assert result.status == 0
    for words in ("418 of 420", "544 elements on 620 nodes", "assumed dimensions", "12% high", "31% high"):
        assert words in result.out
    assert "Assumed for Figure 3" in (tmp_path / "out/delale.html").read_text()
    for number in (2, 4, 5, 6, 7):
        assert (tmp_path / f"out/figure-{number}.png").read_bytes().startswith(b"\x89PNG")
    with open(tmp_path / "out/figure-4.csv") as file:
        rows = list(csv.DictReader(file))
    assert sum(row["series"] == "report mesh" for row in rows) == 32
    lowest = min(float(row["shear"]) for row in rows if row["series"] == "continuum")
    # The outside solver's peak, in tests/data/stiffened-tension.expected.json, to the default tol.
    assert lowest == pytest.approx(-2.17926, rel=1e-3)


def test_a_wrong_table_fails_the_check_and_exits_1(run, monkeypatch):
    rows = delale_tables.printed_rows("delale_tables")
    rows[0]["printed"] = "-13.437"
    monkeypatch.setattr(delale_tables, "printed_rows", lambda name: rows)
    monkeypatch.setattr("bondline.comparisons.Report.save", lambda report, folder: [folder])
    result = run("reproduce", "delale")
    assert result.status == 1
    assert "FAILED  Tables 1-4: 417 of 420" in result.out


@pytest.mark.slow
def test_reproduce_renton_vinson(tmp_path):
    report = reproduce("renton-vinson")
    assert report.passed
    tables = {block.name: block for block in report.blocks if isinstance(block, Table)}
    assert len(tables["table-5-13"].rows) == 40
    assert [row[1] for row in tables["ply-angle"].rows] == ["+7%", "+25%"]
    # Their conclusion I on fatigue: the ply beside the bond, across its fibres; and a 0-degree ply there might help.
    tested, restacked, *_ = tables["stackings"].rows
    assert (tested[3], restacked[3]) == ("1 (45°)", "2 (45°)")
    assert restacked[2] < tested[2]
    saved = report.save(tmp_path)
    assert {tmp_path / "through-thickness.png", tmp_path / "ply-beside-the-bond.png"} <= set(saved)
