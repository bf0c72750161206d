"""A table is headlined and ranked by its error against the true peak."""

import csv

import numpy as np
import pytest
from joints_for_tests import joint

from bondline import compare, solve

LAP = joint(20)
TOL = 0.01


@pytest.fixture(scope="module")
def truth():
    return solve(LAP, tol=TOL)


def table(truth, x, factor=1.0):
    return {"x": x, "shear": factor * truth.shear(x), "peel": factor * truth.peel(x)}


def test_a_table_that_is_exact_at_coarse_stations_ranks_behind_one_that_is_5_per_cent_high(truth):
    # The centres of eight cells, the last of them six adhesive thicknesses from the end.
    coarse = table(truth, np.linspace(-8.75, 8.75, 8))
    fine = table(truth, np.union1d(LAP.stations(), [truth.shear.peak_at, truth.peel.maximum_at]), 1.05)
    found = compare(LAP, "sandwich", against=[coarse, fine], tol=TOL)
    rows = found.to_dict()["models"]
    best, theory, worst = rows
    assert theory["model"] == "sandwich"
    assert (best["true_peak_shear_error"], best["true_peak_tensile_peel_error"]) == pytest.approx(
        (0.05, 0.05)
    )
    assert worst["true_peak_shear_error"] == pytest.approx(coarse["shear"].min() / truth.peak_shear - 1)
    peel = max(coarse["peel"].max(), 0) / truth.peak_tensile_peel - 1
    assert worst["true_peak_tensile_peel_error"] == pytest.approx(peel)
    assert found.scores[-1].headline == pytest.approx(-peel)
    # The released keys stay at the stations, where the table is the reference itself.
    assert (worst["peak_shear_error"], worst["peak_peel_error"]) == pytest.approx((0, 0), abs=1e-9)
    # A theory has no stations, so its two kinds of error are one.
    assert theory["true_peak_shear_error"] == theory["peak_shear_error"]
    assert list(found.to_pandas()["true_peak_shear_error"]) == [row["true_peak_shear_error"] for row in rows]


@pytest.mark.slow
def test_the_verdict_and_the_table_give_the_true_error(run, tmp_path):
    truth = solve("double-lap", tol=TOL)
    coarse = table(truth, 0.95 * truth.case.half_overlap * np.linspace(-1, 1, 10))
    np.savetxt(
        tmp_path / "a.csv",
        np.column_stack([coarse["x"], coarse["shear"]]),
        delimiter=",",
        header="x,shear",
        comments="",
    )
    done = run(
        "compare", "double-lap", "--against", "a.csv", "--model", "volkersen", "--tol", TOL, "--out", "out"
    )
    error = coarse["shear"].min() / truth.peak_shear - 1
    (row,) = [line for line in done.out.splitlines() if line.startswith("a.csv ") and "closest" not in line]
    assert f"{error:+.1%}" in row
    assert f"a.csv is closest: its peak shear is {-error:.1%} low" in done.out
    saved = next(csv.DictReader((tmp_path / "out/scores.csv").read_text().splitlines()))
    assert (float(saved["true_peak_shear_error"]), saved["true_peak_tensile_peel_error"]) == (
        pytest.approx(error),
        "",
    )
