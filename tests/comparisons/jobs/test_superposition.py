"""Rows that are sums of unit loads, against the same rows solved alone."""

from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import joint

import bondline
from bondline import Load, RunningLoads, solve, solve_cases, strength, strength_cases
from bondline.comparisons.sweeps import runner
from bondline.fem.solvers.equations import Equations

ALUMINIUM = bondline.builtin_material("aluminium-2024", "mm-N")
FLANGE = bondline.example_case("general-joint")
FLANGE = replace(
    FLANGE, upper=replace(FLANGE.upper, material=ALUMINIUM), lower=replace(FLANGE.lower, material=ALUMINIUM)
)
SKIN = ("lower_left", "lower_right")


def row_of(load):
    ends = {f"{end}.{key}": value for end in SKIN for key, value in vars(load.ends[end]).items()}
    return ends | {"temperature_change": load.temperature_change}


def on_the_skin(left, right, temperature=0):
    ends = (RunningLoads(*each[:3], in_plane_shear=each[3]) for each in (left, right))
    return Load(temperature_change=temperature, **dict(zip(SKIN, ends, strict=True)))


def random_loads(count):
    rng = np.random.default_rng(0)
    return [
        on_the_skin(*rng.uniform(-1, 1, (2, 4)) * [200, 3, 50, 80], temperature=rng.choice([0, -40]))
        for _ in range(count)
    ]


# Each end's load alone would cross the bond; together they run through the skin, and all but cancel there.
THROUGH = on_the_skin((900, 0, 0, 300), (900, 0, 0, 300))
KINDS = [THROUGH, on_the_skin((0, 0, 0, 20), (0, 0, 0, 90)), on_the_skin((10, 1, 5, 0), (90, -1, 9, 0))]


def assert_within_its_estimate(row, fine):
    for name, profile in fine._curves.items():
        error = np.abs(row[name] - profile(row["x"])).max()
        peak_error = abs(abs(row[f"peak_{name}"]) - abs(profile.peak))
        assert max(error, peak_error) <= (row["error_estimate"] + fine.error_estimate) * abs(profile.peak)
    assert ("shear_across" in row) == ("shear_across" in fine.stresses)
    assert (row["peel"] is None) == ("peel" not in fine.stresses)


def test_all_the_rows_share_one_factorisation_of_each_level(monkeypatch):
    factorised = Equations.factorised
    calls = []

    def counted(equations, *given):
        calls.append((equations.space.order, equations.problem.continuum.components))
        return factorised(equations, *given)

    monkeypatch.setattr(Equations, "factorised", counted)
    # As though the table were many batches long.
    monkeypatch.setattr(runner, "_LARGEST_BATCH", 3)
    results = strength_cases(FLANGE, list(map(row_of, [*random_loads(12), *KINDS])))
    assert not results.failed
    # One in the plane and one across the width, at no more than three levels.
    assert len(calls) == len(set(calls)) <= 6


def test_a_row_with_two_shears_or_one_or_none_is_the_row_solved_alone():
    results = solve_cases(FLANGE, list(map(row_of, KINDS)))
    for load, row in zip(KINDS, results.cases, strict=True):
        assert row["error_estimate"] <= 1e-3
        assert_within_its_estimate(row, solve(replace(FLANGE, load=load), tol=1e-4))
    table = results.report().to_dict()["tables"][0]
    alone = next(
        dict(zip(table["columns"], each, strict=True)) for each in table["rows"] if each[0] == "line 3"
    )
    assert (alone["shear\n(MPa)"], alone["shear across\n(MPa)"]) == (None, results.cases[1]["peak_shear"])
    assert results.worst == max(results.cases, key=lambda each: each.get("peak_resultant_shear", 0))["name"]


@pytest.mark.slow
def test_random_rows_are_within_their_estimates_and_fail_as_they_do_alone():
    loads = random_loads(4)
    rows = list(map(row_of, loads))
    together = zip(solve_cases(FLANGE, rows).cases, strength_cases(FLANGE, rows).cases, strict=True)
    for load, (stresses, failure) in zip(loads, together, strict=True):
        case = replace(FLANGE, load=load)
        assert_within_its_estimate(stresses, solve(case, tol=1e-5))
        alone = strength(case, tol=1e-4)
        assert failure["mode"] == alone.mode
        assert failure["failure_load"] == pytest.approx(
            alone.failure_load, rel=failure["error_estimate"] + 1e-4
        )
        assert failure["adherend_stress"] == pytest.approx(alone.adherend_stress, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"element": "tri6", "tol": 0.05}, {"warping": True}])
def test_a_lap_s_rows_may_have_in_plane_shear_or_not(options):
    lap = joint()
    lap = replace(lap, joint=replace(lap.joint, supports="balanced"))
    loads = [Load(80), Load(in_plane_shear=90), Load(-60, 5, in_plane_shear=40)]
    rows = [{"tension": each.tension, "moment": each.moment, "Nxy": each.in_plane_shear} for each in loads]
    for load, row in zip(loads, solve_cases(lap, rows, **options).cases, strict=True):
        assert_within_its_estimate(row, solve(replace(lap, load=load), tol=1e-5))


@pytest.mark.slow
def test_the_stringer_foot_s_worst_row_is_that_row_solved_alone():
    results = strength_cases("stringer-foot", "stringer-foot")
    assert (len(results.cases), results.failed) == (20, 0)
    assert all(0 < each["residual"]["fraction"] < 0.02 for each in results.cases)
    worst = results.worst_first[0]
    ends = {end: RunningLoads(**loads) for end, loads in worst["end_loads"].items()}
    alone = strength(replace(bondline.example_case("stringer-foot"), load=Load(**ends)))
    assert worst["load_factor"] == pytest.approx(
        alone.load_factor, rel=worst["error_estimate"] + alone.error_estimate
    )
