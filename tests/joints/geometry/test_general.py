"""A general joint's ends, its equilibrium and its case file."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from general_joints import ENDS, PATTERNS, random_load
from hypothesis import given
from hypothesis import strategies as st

from bondline import (
    Allowables,
    InputError,
    Load,
    RunningLoads,
    example_case,
    solve,
)
from bondline.comparisons.sweeps.grid import case_at
from bondline.comparisons.trends.scaling import scaled
from bondline.joints import SectionLoads, case_from_dict, case_to_dict
from bondline.joints.case import determinate
from bondline.reports.solution_report import solution_report

FLANGE = example_case("general-joint")
# By hand, with the mid-planes 2.2 apart: N = 200 - 120, Q = -0.5 - 1.5, M = 45 + 20 - 80 * 2.2 + 0.5 * 20.
CUT = {
    "upper_left": {"axial": 80.0, "shear": -2.0, "moment": -101.0},
    "lower_left": {"axial": 120.0, "shear": 1.5, "moment": -20.0},
    "lower_right": {"axial": 200.0, "shear": -0.5, "moment": 45.0},
}


def with_load(load, **top):
    return case_from_dict(case_to_dict(FLANGE) | {"load": load} | top)


def changed(factors):
    """The cut, with each (end, component) multiplied."""
    return {
        end: {key: value * factors.get((end, key), 1) for key, value in loads.items()}
        for end, loads in CUT.items()
    }


def arms_of(case):
    return tuple(arm.name for arm in case.loading.arms)


def test_left_out_upper_left_follows_from_equilibrium_and_any_other_end_is_a_tip():
    assert vars(FLANGE.loading.ends["upper_left"]) == pytest.approx(CUT["upper_left"])
    assert arms_of(FLANGE) == ("upper_left", "lower_left", "lower_right")
    assert FLANGE.loading.residual is None


@given(st.sampled_from(PATTERNS), st.integers(0, 1000))
def test_any_reaction_balances_the_forces_and_the_moments_about_the_origin(arms, seed):
    rng = np.random.default_rng(seed)
    case = replace(FLANGE, load=random_load(rng.permutation(arms).tolist(), rng))
    total = np.zeros(3)
    for name, loads in case.loading.ends.items():
        side = 1 if name.endswith("right") else -1
        y = 0.1 + 0.75 if name.startswith("upper") else -0.1 - 1.25
        clockwise = loads.moment + loads.axial * y - loads.shear * side * 10
        total += side * np.array([loads.axial, loads.shear, clockwise])
    assert total == pytest.approx(0, abs=1e-12)
    assert arms_of(case) == arms


@given(st.sampled_from(PATTERNS), st.integers(0, 1000))
def test_a_case_keeps_its_arms_through_its_tables_a_pickle_and_a_scaling(arms, seed):
    load = random_load(arms, np.random.default_rng(seed))
    case = replace(FLANGE, load=load)
    for copy in (case_from_dict(case_to_dict(case)), pickle.loads(pickle.dumps(case))):
        assert copy == case
        assert arms_of(copy) == arms
    assert arms_of(replace(case, load=load.scaled(-3))) == arms


def test_a_load_is_rebuilt_from_its_attributes():
    assert Load(**vars(FLANGE.load)) == FLANGE.load


def test_an_arm_with_no_load_stays_an_arm():
    case = with_load({"lower_left": {"axial": 5}, "lower_right": {"axial": 5}, "upper_right": {}})
    assert arms_of(case_from_dict(case_to_dict(case))) == ENDS
    assert (
        'upper_left is an arm that carries nothing; if the adherend stops there, give "free"'
        in case.assumed[-1]
    )


def test_units_totals_and_spellings_are_read():
    load = {
        "Lower Right": {"AXIAL": "5 kN", "moment": "1.125 N*m", "shear": "-500 N/m"},
        "upper-right": "Free",
    }
    case = with_load(load, width=25)
    assert case.load == Load(lower_right=SectionLoads(200, -0.5, 45), upper_right="free")


def test_loads_that_balance_have_no_residual():
    case = with_load(CUT)
    assert case.loading.residual.fraction < 1e-12
    assert "balance, with no residual" in case.assumed[-1]
    assert not case.warnings


def test_a_small_residual_goes_to_the_skin_and_leaves_what_crosses_the_bond():
    case = with_load(changed({("lower_right", "axial"): 1.01}))
    residual = case.loading.residual
    assert (residual.end, residual.loads) == ("lower_left", RunningLoads(2.0))
    assert residual.fraction == pytest.approx(2 / 202)
    assert vars(case.loading.ends["upper_left"]) == pytest.approx(CUT["upper_left"])
    assert determinate(case).loading.ends == case.loading.ends


@pytest.mark.parametrize("command", ["solve", "strength", "compare"])
def test_each_command_prints_the_residual_and_where_it_was_put(command, run, case_file):
    path = case_file(
        "general-joint", ("[load]", "[load]\nupper_left = { axial = 79, shear = -2, moment = -99 }")
    )
    arguments = (command, path, "--model", "delale")
    assert "put on load.lower_left, which gains axial = 1 N/mm" in " ".join(run(*arguments).out.split())
    assert run(*arguments, "--json").json["residual"]["axial"] == pytest.approx(1)


def test_the_page_has_the_residual(tmp_path):
    solution = solve(with_load(changed({("lower_right", "axial"): 1.01})), "sandwich")
    solution_report(solution, solution.case.stations(1)).save(tmp_path)
    assert "put on load.lower_left, which gains axial = 2 N/mm" in (tmp_path / "report.html").read_text(
        "utf-8"
    )


def test_the_limit_is_two_per_cent_of_the_largest_load():
    assert with_load(changed({("lower_left", "axial"): 1 + 3.9 / 120})).loading.residual
    with pytest.raises(InputError, match=r"residual is 2\.1% of the largest load.* No one sign or unit"):
        with_load(changed({("lower_left", "axial"): 1 + 4.2 / 120}))


def every(component, factor, ends=CUT):
    return {(end, component): factor for end in ends}


LEFT = ("upper_left", "lower_left")
SLIPS = {
    "sign of load.lower_left.axial": {("lower_left", "axial"): -1},
    "sign of load.upper_left.moment": {("upper_left", "moment"): -1},
    "sign of load.lower_right.moment": {("lower_right", "moment"): -1},
    "sign of every moment": every("moment", -1),
    "sign of every shear": every("shear", -1),
    "every sign in load.upper_left": {("upper_left", key): -1 for key in CUT["upper_left"]},
    "every sign at the left ends": every("axial", -1, LEFT)
    | every("shear", -1, LEFT)
    | every("moment", -1, LEFT),
    "Multiplying every moment by 1000": every("moment", 1e-3),
    "Multiplying every moment by 4.448": every("moment", 1 / 4.4482),
    "Dividing load.lower_right.axial by 1000": {("lower_right", "axial"): 1e3},
}


@pytest.mark.parametrize("mend", SLIPS)
@pytest.mark.parametrize("noise", [0, 0.004])
def test_a_refusal_names_the_sign_or_the_unit_that_mends_it(mend, noise):
    factors = {("lower_left", "moment"): 1} | SLIPS[mend]
    factors[("upper_left", "axial")] = factors.get(("upper_left", "axial"), 1) * (1 + noise)
    with pytest.raises(InputError, match=f"do not balance.*{mend}"):
        with_load(changed(factors))


def test_of_two_mends_that_give_opposite_loads_both_are_named():
    lap = {"upper_left": {"axial": -100, "moment": 110}, "lower_right": {"axial": 100, "moment": 110}}
    with pytest.raises(InputError, match=r"load\.upper_left would mend it\. So would .* load\.lower_right"):
        with_load(lap)


def test_a_change_of_unit_that_only_hides_the_residual_is_no_mend():
    flow = {"in_plane_shear": 400}
    foot = {"upper_left": "free", "lower_left": {"axial": 295} | flow, "lower_right": {"axial": 1691} | flow}
    with pytest.raises(InputError, match=r"\. (Multiplying|Dividing) \S+ by 5\.71") as refused:
        with_load(foot)
    assert "1000" not in str(refused.value)


def test_noise_in_one_component_does_not_hide_the_slip_in_another():
    left = {"axial": 295, "shear": -0.69, "moment": 10}
    right = {"axial": 296.2, "shear": 0.69, "moment": 23.8}
    (warning,) = with_load({"upper_left": "free", "lower_left": left, "lower_right": right}).warnings
    assert "Reversing the sign of load.lower_left.shear would mend it" in warning


def test_a_safety_factor_is_not_taken_for_a_strength():
    case = example_case("boron-lap")
    assert not replace(case, allowables=Allowables(adhesive_shear=5000, safety_factor=1.5)).warnings


def test_a_wrong_sign_that_is_small_beside_the_largest_load_is_still_pointed_out():
    (warning,) = with_load(changed({("lower_left", "shear"): -1})).warnings
    assert "Reversing the sign of load.lower_left.shear would mend it" in warning


@pytest.mark.parametrize(
    ("load", "message"),
    [
        ({"tension": 5}, r"load\.tension = 5\.0: a general joint takes its loads end by end"),
        ({"lower_right": 5}, r"load\.lower_right = 5: give its loads"),
        ({"lower_right": "fixed"}, r"load\.lower_right = 'fixed'"),
        ({"lower_right": {"tension": 5}}, r"load\.lower_right\.tension = 5: unknown key"),
        ({"lower_right": {"axial": "5 MPa"}}, r"load\.lower_right\.axial = '5 MPa'"),
        ({"lower_right": {"axial": float("nan")}}, r"load\.lower_right\.axial = nan"),
        ({"lower_right": {"axial": [1, 2]}}, r"--vary load\.lower_right\.axial"),
        ({"lower_right": {}}, "there is no load; give some end"),
        ({"lower_right": {"axial": 5}, "lower_left": "reaction"}, "only one end can"),
        ({"lower_right": {"axial": 5}, "upper_left": "free"}, "do not balance"),
        ({"temperature_change": 5, "upper_left": "free"}, "at least one arm"),
    ],
)
def test_a_bad_load_is_refused_by_its_key(load, message):
    with pytest.raises(InputError, match=message):
        with_load(load)


def test_a_crack_at_the_unloaded_end_is_queried():
    peeled = with_load({"lower_left": {"moment": 5}}, crack={"length": 3})
    assert 'both adherends stop at crack.end = "right"' in peeled.warnings[0]
    assert not with_load({"lower_left": {"moment": 5}}, crack={"length": 3, "end": "left"}).warnings


def test_another_kind_of_joint_refuses_end_loads():
    with pytest.raises(InputError, match=r'load\.upper_left: .* joint\.type = "general"'):
        replace(example_case("boron-lap"), load=Load(5, upper_left="free"))


def test_a_cut_stays_in_equilibrium_as_its_sizes_are_varied():
    case = with_load(CUT)
    # The shear forces now have four times the lever, and lower_left takes that: 45 + 101 - 80 * 2.2 + 0.5 * 80.
    for longer in (case_at(case, {"joint.overlap": 80}), scaled(case, "joint.overlap", 4)):
        assert longer.loading.ends["lower_left"].moment == pytest.approx(10)
        assert longer.loading.ends["upper_left"].moment == pytest.approx(-101)
    with pytest.raises(InputError, match="do not balance"):
        case_at(case, {"load.lower_left.axial": 0})
