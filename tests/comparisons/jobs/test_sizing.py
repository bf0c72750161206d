"""The least value of a key that gives a margin."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import joint

from bondline import Allowables, InputError, size
from bondline.comparisons.jobs.least_value import least_value

LAP = replace(joint(tension=200), allowables=Allowables(adhesive_shear=30))
# Volkersen's peak for equal adherends is (P lambda/2) coth(lambda l/2).
LAMBDA = math.sqrt(2 * (2000 / 2.7 / 0.2) / (70000 / (1 - 0.33**2) * 1.6))


def test_the_least_overlap_is_volkersen_s_for_the_worst_row():
    found = size(
        LAP, {"joint.overlap": (2, 80)}, 0.2, "volkersen", cases=[{"tension": 100}, {"tension": -180}]
    )
    exact = 2 / LAMBDA * math.atanh(1.2 * 180 * LAMBDA / 2 / 30)
    assert exact <= found.value <= exact * 1.001  # the search's precision
    assert (found.best.case, found.best.mode) == ("line 3", "adhesive shear")


def test_it_leads_with_the_modes_that_are_not_checked():
    found = size(LAP, {"joint.overlap": (2, 80)}, 0.0, "volkersen")
    assert "not checked, and may come first: adhesive peel, adherend bending" in found.caveats


def test_where_the_strength_levels_off_it_says_so_and_gives_the_best(run, case_file):
    path = case_file("ductile-lap", ("[load]", "[allowables]\nadhesive_shear = 20\n[load]"))
    done = run(
        "size",
        path,
        "--vary",
        "overlap=5:2 in",
        "--margin",
        0.5,
        "--model",
        "volkersen",
        "--json",
        "--out",
        "sized",
    )
    assert (done.status, done.json["value"]) == (1, None)
    assert done.json["margin_of_safety"] == pytest.approx(
        20 / (150 * LAMBDA / 2) - 1, abs=0.005
    )  # what counts as level


@given(st.floats(1.5, 9), st.floats(0.5, 3))
def test_a_margin_that_rises_and_falls_is_met_on_its_way_up(top, breadth):
    found = least_value(lambda x: 0.01 - ((x - top) / breadth) ** 2, np.linspace(1, 10, 11).tolist(), 0.0)
    assert found == pytest.approx(top - 0.1 * breadth, rel=2e-3)


def test_a_margin_that_falls_gives_the_bottom_of_the_range_and_a_warning():
    found = size(LAP, {"adhesive.material.E": (500, 8000)}, 0.0, "volkersen")
    assert found.value == 500
    assert "more is not always safer" in found.warnings[0]


@pytest.mark.parametrize("vary", [{"load.tension": (1, 2)}, {"joint.overlap": "1:2:x"}, {"overlpa": (1, 2)}])
def test_what_cannot_be_sized_is_named(vary):
    with pytest.raises(InputError, match=next(iter(vary))):
        size(LAP, vary, 0.0, "volkersen")
