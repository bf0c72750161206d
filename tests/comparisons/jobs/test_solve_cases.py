"""``solve`` on a table, and the sums of solutions that make it quick."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import joint

from bondline import InputError, Load, Options, example_case, fem, solve
from bondline.comparisons import solve_cases
from bondline.comparisons.jobs.superposition import superposed
from bondline.joints.results.nominal_stress import nominal_stresses


def shown(results):
    return " ".join(getattr(each, "text", "") for each in results.report().blocks)


def test_each_row_is_what_solve_gives_and_the_most_stressed_is_first(tmp_path):
    rows = [{"name": "light", "tension": 50}, {"name": "heavy", "tension": -150, "overlap": 30}]
    results = solve_cases(joint(), rows, "delale", at=[0, 5])
    heavy = replace(joint(tension=-150), joint=replace(joint().joint, overlap=30))
    alone = solve(heavy, "delale").to_dict([0, 5])
    assert {key: results.cases[1][key] for key in alone} == alone
    assert json.loads(json.dumps(results.to_dict(), allow_nan=False))["worst"] == "heavy"
    assert f"The greatest shear is {abs(alone['peak_shear']):.5g} MPa, in heavy." in shown(results)
    results.save(tmp_path)
    with open(tmp_path / "cases.csv", encoding="utf-8-sig") as file:
        first = next(csv.DictReader(file))
    assert (float(first["peak_peel"]), float(first["joint.overlap"])) == (alone["peak_peel"], 30)


def test_summed_rows_are_within_their_estimates_of_a_finer_solve():
    loads = [{"tension": 100, "moment": 5}, {"tension": -40, "moment": 20}]
    for load, row in zip(loads, solve_cases(joint(), loads, tol=0.01, jobs=1).cases, strict=True):
        fine = solve(replace(joint(), load=Load(**load)), tol=3e-4)
        for key in ("peak_shear", "peak_peel"):
            assert row[key] == pytest.approx(getattr(fine, key), rel=row["error_estimate"] + 3e-4)


def test_a_crack_gives_its_release_rate_with_that_rate_s_estimate():
    case = example_case("cracked-lap")
    results = solve_cases(case, [{"name": "as made"}], tol=0.05)
    alone = solve(case, tol=0.05)
    assert f"The greatest G is {alone.energy_release_rate:.5g} N/mm" in shown(results)
    assert f"estimate is {alone.measures.error_estimate:.1e}" in shown(results)


@pytest.mark.parametrize(
    ("rows", "keywords", "words"),
    [
        ([{"tension": 10}, {"tension": 0}], {}, "line 3, load.*no load"),
        ([{"overlap": 30}, {"overlap": 8}], {"at": [5]}, "line 3"),
        ([{"overlap": 30}], {"model": "el-nady"}, "does not cover"),
    ],
)
def test_a_row_that_cannot_be_asked_is_refused(rows, keywords, words):
    with pytest.raises(InputError, match=words):
        solve_cases(joint(), rows, **keywords)


def test_a_sum_of_solutions_keeps_the_adherends_stresses():
    case = replace(example_case("boron-lap"), load=Load(tension=1.0, moment=0.02))
    options = Options(tol=0.01)
    summed = superposed(fem.fem, [case], options)(case, options)
    alone = fem.fem(case, options)
    for name in case.adherends:
        plies = [each.ply_stresses(name, 0.1 * case.half_overlap).ply_axes for each in (summed, alone)]
        # Both are solved to tol, on meshes that may differ.
        assert plies[0] == pytest.approx(plies[1], abs=options.tol * np.abs(plies[1]).max())
        assert nominal_stresses(summed)[name] == pytest.approx(nominal_stresses(alone)[name], rel=options.tol)
