"""Renton and Vinson's Chapters IV and V. ``reproduce`` checks them on the whole of Tables 4-8 and 5-2."""

import math
from dataclasses import replace
from statistics import linear_regression

import numpy as np
import pytest
from joints_for_tests import joint

from bondline.comparisons import (
    adhesive_constants,
    fatigue_share,
    measured_modulus,
    runout_margin,
    solve,
    ultimate_load,
)
from bondline.comparisons.papers.printed_data import printed_rows
from bondline.comparisons.papers.renton_vinson.chapters import fitted_springs, with_fitted_springs
from bondline.comparisons.papers.renton_vinson.design import fatigue_tests
from bondline.comparisons.papers.renton_vinson.fatigue import runout_blocks
from bondline.comparisons.papers.renton_vinson.joints import specimen
from bondline.comparisons.papers.renton_vinson.plies import arm_sigma_2
from bondline.joints import InputError


def test_adhesive_constants_from_two_tests():
    # A stress of 1000 over a strain of 0.25.
    assert measured_modulus(load=300, area=0.3, deflection=0.001, thickness=0.004) == pytest.approx(4000)
    # Specimen CN2502-2 in the report's Table 4-8, to its last printed digit.
    material = adhesive_constants(13182, 1500, 6.5e6, 0.25)
    assert (material.nu, material.E) == (pytest.approx(0.436, abs=5e-4), pytest.approx(4308, abs=1))
    # Between rigid adherends a butt joint measures the confined modulus.
    assert adhesive_constants(2000 * 0.65 / (1.35 * 0.3), 2000 / 2.7, 1e18, 0.3).nu == pytest.approx(0.35)
    with pytest.raises(InputError, match="no stable material"):
        adhesive_constants(1000, 1500, 6.5e6, 0.25)


def test_ultimate_load_says_that_it_is_a_fit_and_where_it_ends():
    # Table 5-2 gives 2977 lbf/in at 0.61 in with F_su = 6100 psi. Its beta is read off a figure, and ours is fitted.
    found = ultimate_load(joint(0.61 * 25.4), 42.06)
    assert (found.load, found.mode) == (pytest.approx(2977 * 0.175127, rel=0.02), "adhesive")
    assert ["not a prediction" in each for each in found.warnings] == [True]
    # The adherend's strength times its 1.6 mm.
    assert ultimate_load(joint(15.5), 42.06, adherend_strength=100).load == pytest.approx(160)
    assert "outside the tested" in ultimate_load(joint(25), 42.06).warnings[1]
    with pytest.raises(InputError):
        ultimate_load(joint(200), 42.06)


def test_the_runout_margin_follows_from_the_reports_own_peak():
    """Specimen 066029: springs fitted to Table 5-13's angle-ply row give its 531 psi at 0 degrees and 200 lbf/in."""
    case = replace(
        specimen("0", 0.615, 0.0005, 200),
        adhesive=fitted_springs(printed_rows("renton_vinson_ply_stresses")[4]),
    )
    # The proportional limit of 590 psi is Table 5-5's. The peak is good to 1.5 psi, as in the next test.
    assert runout_margin(case, 590) == pytest.approx(590 / 531 - 1, abs=0.004)
    with pytest.warns(UserWarning, match="adhesive only"):
        runout_margin(specimen("angle-ply", 0.615, 0.0005, 200), 480)


@pytest.mark.parametrize(
    ("row", "printed"), [(2, [583, 378, 334]), (4, [531, 854, 718]), (6, [536, 742, 656])]
)
def test_table_5_13s_straight_rows_follow_from_its_angle_ply_rows(row, printed):
    # Shear, peel and sigma_3 as that table prints them for the row that follows.
    # Half a unit in the last digit of the two fitted numbers, and of the one predicted.
    assert with_fitted_springs(printed_rows("renton_vinson_ply_stresses")[row]) == pytest.approx(
        printed, abs=1.5
    )


@pytest.mark.parametrize(("overlap", "specimens", "kept"), [(0.3, "063", 0.297), ("15.2 mm", "066", 0.196)])
def test_the_two_overlaps_are_kept_apart(overlap, specimens, kept):
    """Against a line that is fitted here, to specimens that are told apart by their names."""
    tests = printed_rows("renton_vinson_fatigue_tests")
    failures = [row for row in tests if row["outcome"] == "failure" and row["specimen"].startswith(specimens)]
    slope, intercept = linear_regression(
        [math.log10(float(row["million_cycles"])) for row in failures],
        [float(row["percent_of_ultimate"]) / 100 for row in failures],
    )
    mean = fatigue_share(4e6, overlap=overlap).mean
    assert mean == pytest.approx(intercept + slope * math.log10(4))
    # Our own earlier output, which the manual quotes. It also guards the copied table, which both fits read.
    assert mean == pytest.approx(kept, abs=5e-4)
    assert "pools" in fatigue_share(1e6).warnings[-1]


def test_ply_stresses_near_an_end_carry_a_warning(run):
    result = run(
        "solve", "pinned-coupon", "--model", "renton-vinson", "--plies", "--at=-6.25,0", "--json"
    ).json
    assert [bool(each["warnings"]) for each in result["plies"]] == [True, True, False, False]
    assert "not to be trusted" in result["warnings"][0]


def test_no_test_failed_below_the_allowed_share_and_runouts_stay_out():
    lives, shares = fatigue_tests("failure")
    # The rows of Tables 5-3, 5-4, 5-8 and 5-9, by the outcomes that are model-labelled in our copy.
    assert (len(lives), len(fatigue_tests("runout")[0])) == (32, 21)
    assert all(
        fatigue_share(life).allowed <= share + 1e-12 for life, share in zip(lives, shares, strict=True)
    )
    assert sum(fatigue_share(life).mean for life in lives) == pytest.approx(shares.sum())
    assert fatigue_share(1e5).mean > fatigue_share(1e6).mean
    assert "outside" in fatigue_share(2e7).warnings[1]


def test_the_runout_rule_is_shown_to_miss_seven_failures():
    """The count is our own output, and no published figure. It is kept because the manual quotes it."""
    missed = next(block for block in runout_blocks() if block.name == "missed-failures")
    assert len(missed.rows) == 7


def test_laminate_theory_in_the_arm_meets_two_exact_answers():
    case = specimen("0", 0.615, 0.002, 275)
    glass = case.upper.material
    for angle, free_sides, share in ((45, True, 0.5), (0, False, glass.nu12 * glass.E2 / glass.E1)):
        # A free strip of like plies has sigma_x alone, and sin^2 of it acts across the fibres. In plane strain a
        # 0-degree ply has nu21 of it.
        part = replace(case.upper, layup=[angle] * 7, ply_angle=None)
        solution = solve(replace(case, upper=part, lower=part), "delale")
        heights = 0.009 * np.arange(-3, 4)
        along = 275 / 0.063 + 12 * solution.upper.moment(-0.3075) * heights / 0.063**3
        assert arm_sigma_2(solution, free_sides) == pytest.approx(share * along, rel=1e-8)
