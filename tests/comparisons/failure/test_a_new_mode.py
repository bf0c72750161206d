"""A failure mode that is added as one file takes part in everything, and its loads are those found by hand."""

import math
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from joints_for_tests import ALUMINIUM, EPOXY, ROOT, joint

from bondline import (
    Allowables,
    ElasticPlasticLaw,
    Fracture,
    Isotropic,
    Load,
    failure_modes,
    size,
    solve,
    strength,
    strength_cases,
)
from bondline.joints.results import failure_modes as folder
from bondline.joints.results.failure_modes.base import FAILURE_MODES, FailureMode

PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
CREEP = re.search(r"## A new failure mode.*?```text(.*?)```", PAGE, re.S)[1]
# Its limit is no allowable. Two equal adherends share the load equally in the middle, so it is reached at 60 N/mm.
NOTCH = """
from .base import Demand, FailureMode, Place, Unchecked


class Notch(FailureMode):
    name = "notch"

    def has_limit(self, case):
        return True

    def checks(self, solution):
        if "upper" in solution.resultants:
            force = max(solution.upper.axial(0.0), 0)
            yield Demand("force at the notch", force, 30, Place("upper", 0, 0.0), kind="line load")
        else:
            yield Unchecked("use a model with the adherends' forces")
"""
# The same force, from the stress at mid-thickness, where bending adds nothing.
IN_A_PLY = '1.6 * solution.ply_stresses("upper", 0.0, 1).joint_axes[0, 0]'
# It has no demand below 100 N/mm, and reaches its limit at 150.
SLACK = """
from .base import Demand, FailureMode


class Slack(FailureMode):
    name = "slack"

    def has_limit(self, case):
        return True

    def checks(self, solution):
        yield Demand("excess", max(solution.case.loading.tension - 100, 0), 50, kind="line load")
"""
NO_POISSON = Isotropic(E=70000, nu=0)
LAP = replace(joint(12.5, (1.6, NO_POISSON), (1.6, NO_POISSON)), allowables=Allowables(adhesive_shear=30))
# A closed form's search stops within 1e-8; the rest is for the round-off of its exponentials.
EXACT = 1e-6


@pytest.fixture
def add(tmp_path, monkeypatch):
    """Put a file among the failure modes, and start again as a new process would."""
    before = dict(FAILURE_MODES)

    def add(text):
        (tmp_path / "newcomer.py").write_text(text)
        monkeypatch.setattr(folder, "__path__", [*folder.__path__, str(tmp_path)])
        folder.__loader__.exec_module(folder)

    yield add
    FAILURE_MODES.clear()
    FAILURE_MODES.update(before)
    sys.modules.pop(f"{folder.__name__}.newcomer", None)


def creep_load(overlap):
    """Volkersen's shear in the middle of a balanced lap is P lambda/(2 sinh(lambda l/2)). It is 3 MPa there."""
    decay = math.sqrt(2 * EPOXY.G / (70000 * 1.6 * 0.2))
    return 3 * 2 * math.sinh(decay * overlap / 2) / decay


def test_its_failure_load_is_that_found_by_hand(add):
    add(CREEP)
    found = strength(LAP, "volkersen")
    assert (found.mode, found.failure_load) == ("creep", pytest.approx(creep_load(12.5), rel=EXACT))
    (row,) = (each for each in found.to_dict()["modes"] if each["mode"] == "creep")
    assert row == {
        "mode": "creep",
        "checked": True,
        "utilisation": pytest.approx(1, rel=EXACT),
        "utilisation_at": "failure load",
        "at_load": found.failure_load,
        "basis": "shear in the middle 3 of 3 MPa",
        "part": "adhesive",
        "ply": None,
        "x": 0.0,
    }


def test_a_solve_warns_of_it_and_names_the_load(add):
    add(CREEP)
    ratio = 80 / creep_load(12.5)
    assert solve(LAP, "volkersen").warnings == (
        f"under tension = 80, shear in the middle, {3 * ratio:.4g} MPa, is {ratio:.3g} times its allowable of 3 MPa",
    )
    assert not solve(replace(LAP, load=Load(0.99 * creep_load(12.5))), "volkersen").warnings


def test_it_sizes_a_joint_and_has_a_curve_in_the_chart(add):
    add(CREEP)
    with ThreadPoolExecutor(1) as here:
        sizing = size(LAP, {"joint.overlap": (5, 20)}, 0, "volkersen", executor=here)
    # A size is found to 1e-3 of itself, on the safe side, and here the load grows as less than its square.
    assert 80 <= creep_load(sizing.value) <= 80 * 1.002
    chart = failure_modes(replace(LAP, allowables=Allowables(400, 30)), "volkersen").to_dict()
    assert (chart["mode"], chart["failure_load"]) == ("creep", pytest.approx(creep_load(12.5), rel=EXACT))


def test_fracture_properties_stand_for_a_mode_of_the_bond(add):
    add(CREEP)
    tough = replace(LAP, adhesive=replace(LAP.adhesive, fracture=Fracture(39, 30, 0.25, 0.25)))
    found = strength(tough, "sandwich", criterion="coupled")
    assert found.mode == "crack onset"
    assert "--criterion strain" in next(each.text for each in found.modes if each.mode == "creep")


@pytest.mark.parametrize(
    ("model", "criterion", "adhesive"),
    [
        ("fem", "strain", {}),
        ("delale", "strain", {"law": ElasticPlasticLaw(shear_yield=20, ultimate_strain=0.3)}),
        pytest.param(
            "fem",
            "strain",
            {"law": ElasticPlasticLaw(shear_yield=20, ultimate_strain=0.3)},
            marks=pytest.mark.slow,
        ),
        ("sandwich", "cohesive", {"fracture": Fracture(39, 30, 0.25, 0.25)}),
        ("sandwich", "coupled", {"fracture": Fracture(39, 30, 0.25, 0.25)}),
    ],
)
def test_a_limit_that_is_no_allowable_is_found_by_every_criterion(add, model, criterion, adhesive):
    add(NOTCH)
    case = joint()
    found = strength(
        replace(case, adhesive=replace(case.adhesive, **adhesive)), model, criterion=criterion, tol=0.01
    )
    # The tolerance that was asked for.
    assert (found.mode, found.failure_load) == ("notch", pytest.approx(60, rel=0.01))
    assert found.to_dict()["place"] == {"part": "upper", "ply": 0, "x": 0.0}
    assert "Mode: notch (upper, ply 1, x = 0 mm)" in found.report().blocks[0].text


def test_superposed_rows_of_a_table_are_checked_for_it(add):
    add(NOTCH)
    rows = [{"name": "light", "load.tension": 40}, {"name": "heavy", "load.tension": 120}]
    with ThreadPoolExecutor(1) as here:
        records = strength_cases(joint(), rows, executor=here, tol=0.01).to_dict()["cases"]
    margins = {each["name"]: each["margin_of_safety"] for each in records if each["mode"] == "notch"}
    assert margins == pytest.approx({"light": 0.5, "heavy": -0.5}, abs=0.015)


def test_superposed_rows_keep_their_ply_stresses(add):
    add(NOTCH.replace("solution.upper.axial(0.0)", IN_A_PLY))
    rows = [{"name": "light", "load.tension": 40}, {"name": "heavy", "load.tension": 120}]
    with ThreadPoolExecutor(1) as here:
        records = strength_cases(joint(40), rows, executor=here, tol=0.01).to_dict()["cases"]
    # Beside the tolerance, the adhesive takes 0.2% of the load.
    assert [each["failure_load"] for each in records] == pytest.approx([60, 60], rel=0.012)


@pytest.mark.slow
def test_a_cohesive_layer_keeps_its_ply_stresses(add):
    add(NOTCH.replace("solution.upper.axial(0.0)", IN_A_PLY))
    case = joint(40)
    tough = replace(case, adhesive=replace(case.adhesive, fracture=Fracture(39, 30, 0.25, 0.25)))
    found = strength(tough, criterion="cohesive", tol=0.01)
    assert (found.mode, found.failure_load) == ("notch", pytest.approx(60, rel=0.012))


def test_a_model_that_cannot_check_it_says_so_beside_the_verdict(add):
    add(NOTCH)
    assert "notch" in strength(LAP, "volkersen").caveats[-1]


def test_a_mode_with_no_demand_under_the_cases_load_may_still_govern(add):
    add(SLACK)
    case = replace(joint(12.5, (1.6, ALUMINIUM)), allowables=Allowables(adhesive_shear=60))
    found = strength(case, "volkersen")
    assert (found.mode, found.failure_load) == ("slack", pytest.approx(150, rel=EXACT))


def test_two_modes_cannot_share_a_name():
    with pytest.raises(ValueError, match="give Twin another name"):
        type("Twin", (FailureMode,), {"name": "buckling", "checks": lambda *_: ()})


@pytest.mark.parametrize("keys", ['("adhesive_sheer",)', '("adhesive_shear")', "()"])
def test_a_mode_that_could_never_have_a_limit_is_refused(add, keys):
    with pytest.raises(TypeError, match="give a tuple of any of"):
        add(CREEP.replace('("adhesive_shear",)', keys))


@pytest.mark.parametrize(
    ("right", "slip", "advice"),
    [
        ("yield Demand", "return Demand", "yield each check"),
        ('name = "creep"', "", "both a name and its checks"),
        ("def checks", "def check", "both a name and its checks"),
        ("is_of_the_bond", "is_of_the_bonds", "did you mean is_of_the_bond"),
        ("abs(float(solution.shear(0.0)))", 'float("nan")', "is nan"),
    ],
)
def test_a_slip_that_would_lose_the_mode_is_refused(add, right, slip, advice):
    def failure_load():
        add(CREEP.replace(right, slip))
        return strength(LAP, "volkersen").failure_load

    with pytest.raises((TypeError, ValueError), match=advice):
        failure_load()


def test_a_mode_that_asks_for_a_stress_which_the_model_lacks_is_unchecked(add):
    before = strength(LAP, "volkersen").failure_load
    add(CREEP.replace("solution.shear(", "solution.peel("))
    found = strength(LAP, "volkersen")
    assert found.failure_load == before
    assert "volkersen gives no peel" in next(each.text for each in found.modes if each.mode == "creep")
    assert any("may come first" in each and "creep" in each for each in found.caveats)
