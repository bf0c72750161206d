"""Each claim in the prose of the tutorial "Develop a theory", on the code that the page shows."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ROOT, joint

from bondline import compare, example_case, solve, verify
from bondline.comparisons.registry import find_model
from bondline.comparisons.sweeps.population_answers import solved_joint
from bondline.comparisons.sweeps.which_theory import which_theory

PAGE = (ROOT / "docs/tutorials/develop-a-theory.md").read_text(encoding="utf-8")
SOURCE = re.search(r"^# mine.py\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)[1]


def theory(name, source=SOURCE):
    names = {}
    exec(source, names)
    return names[name]


def failed(model):
    (answers,) = verify(model).checks.values()
    return [name for name, answer in answers.items() if answer.passed is False]


def test_with_goland_and_reissners_hyperbolic_k_its_formula_is_their_shear():
    # The closed k is that of endless arms; these are 50 bending lengths long.
    case = joint(supports="pinned", free_length=1000)
    xi_c = 6.25 * math.sqrt(80 / (70000 * 1.6**3 / (12 * (1 - 0.33**2))))
    k = 1 / (1 + math.sqrt(8) * math.tanh(xi_c / math.sqrt(8)))
    x = np.linspace(-6.25, 6.25, 9)
    assert theory("shear")(case, x, k) == pytest.approx(solve(case, "goland-reissner").shear(x), rel=1e-9)


def test_it_is_sound_and_the_checks_catch_what_the_page_says():
    assert failed(theory("with_rotation")) == []
    assert failed(theory("no_rotation")) == ["plate limit"]
    assert " + 3 * (1 - k)" in SOURCE
    assert failed(theory("with_rotation", SOURCE.replace(" + 3 * (1 - k)", "")))[0] == "force equilibrium"


@pytest.mark.slow
def test_the_answer():
    """The bounds are those that the page states."""
    coupon = example_case("pinned-coupon")
    errors = []
    for ratio in np.geomspace(4, 100, 6):
        case = replace(coupon, joint=replace(coupon.joint, overlap=ratio * coupon.upper.thickness))
        found = compare(case, [theory("with_rotation"), "goland-reissner"])
        errors.append([found[name].shear.peak for name in ("with_rotation", "goland-reissner")])
    simple, theirs = np.transpose(errors)
    assert np.abs(simple).max() < 0.08
    assert np.abs(theirs).max() < 0.09
    # The third ratio is 14.5.
    assert np.abs(simple - theirs)[:3].max() < 0.005
    assert simple[-1] < 0 < theirs[-1]


@pytest.mark.slow
def test_it_ranks_behind_every_theory_that_has_peel():
    joints = [solved_joint("single lap, equal metals", seed, "fem") for seed in range(4)]
    blocks = which_theory(joints, "fem", [find_model(theory("with_rotation"))])
    (table,) = [each for each in blocks if getattr(each, "name", "") == "every-theory"]
    ranked = [row[1].split()[0] for row in table.rows]
    with_peel = {trial.model for trial in joints[0].trials if trial.peel is not None}
    assert len(with_peel) > 5
    assert set(ranked[: len(with_peel)]) == with_peel
    assert "with_rotation" in ranked[len(with_peel) :]


def test_the_manuals_own_table_has_a_hundred_joints():
    assert "bondline study --joints 100" in (ROOT / "docs/which-theory.md").read_text(encoding="utf-8")
