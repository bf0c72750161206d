import math
import os
import subprocess
import sys

import numpy as np
import pytest
from joints_for_tests import ROOT, joint

from bondline.comparisons import TheoryError, assert_within, compare, solve, sweep, verify
from bondline.joints import InputError, NotCoveredError

EXAMPLE = ROOT / "examples" / "my_theory.py"
SOUND = """import numpy as np
from bondline.joints import NotCoveredError

def theory(case, x):
    if case.upper != case.lower or case.joint.type != "single-lap":
        raise NotCoveredError("equal single laps only")
    c, modulus = case.half_overlap, case.upper.material.E
    rate = np.sqrt(2 * case.adhesive.material.G / (case.adhesive.thickness * modulus * case.upper.thickness))
    shape = (np.exp(rate * (x - c)) + np.exp(-rate * (x + c))) / -np.expm1(-2 * rate * c)
    return -case.load.tension * rate / 2 * shape, None
"""


def theory_file(folder, old="", new=""):
    assert old in SOUND
    (folder / "mine.py").write_text(SOUND.replace(old, new))
    return f"{folder / 'mine.py'}:theory"


def test_a_file_gives_what_the_built_in_gives(tmp_path):
    mine = solve(joint(), theory_file(tmp_path))
    built_in = solve(joint(), "volkersen", textbook=True)
    assert (mine.model, mine.peak_shear, mine.peak_peel) == (
        "theory",
        pytest.approx(built_in.peak_shear),
        None,
    )


@pytest.mark.parametrize(
    "theory",
    [
        lambda case, x: (-np.cos(x / 10), 2),
        lambda case, x: {"shear": -np.cos(x / 10), "peel": 2 + 0j * x},
        lambda case: (lambda x: -math.cos(x / 10), lambda x: 2 if x > 0 else 1),
    ],
)
def test_each_way_of_writing_one(theory):
    solution = solve(joint(), theory)
    assert (solution.peak_shear, solution.peak_peel) == pytest.approx((-1, 2))


def test_it_is_ranked_beside_the_built_ins_under_a_name_of_its_own():
    def delale(case, x):
        return 0 * x - 6.4, None

    assert [each.model for each in compare(joint(), [delale, "delale"], tol=0.03).scores] == [
        "delale",
        "my-delale",
    ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "case.upper.material.E",
            "case.upper.material.E / 0",
            ["your model 'theory'", "ZeroDivisionError", "mine.py, line 7"],
        ),
        ("def theory(case, x):", "def theory(case, x)", ["SyntaxError", "line 4"]),
        ("import numpy", "import numpie", ["ModuleNotFoundError", "line 1"]),
        (", None", ", None, None", ["return (shear, peel)"]),
        ("* shape,", "* shape[:2],", ["one real value for each x"]),
        ("def theory", "def theroy", ["did you mean 'theroy'"]),
    ],
)
def test_their_faults_are_reported_as_theirs(run, case_file, tmp_path, old, new, words):
    result = run("solve", case_file("pinned-coupon"), "--model", theory_file(tmp_path, old, new))
    assert result.status == 2
    assert [word for word in words if word not in result.err] == []


def test_what_it_prints_does_not_spoil_the_json(run, case_file, tmp_path):
    spec = theory_file(tmp_path, "    c, modulus", "    print('debug')\n    c, modulus")
    assert run("solve", case_file("pinned-coupon"), "--model", spec, "--json").json["model"] == "theory"


def test_a_textbooks_sign_is_named(tmp_path):
    positive = theory_file(tmp_path, "return -case", "return case")
    assert "opposite sign" in compare(joint(), positive, tol=0.03).warnings[0]
    assert "wrong sign" in verify(positive).failures[0]


def test_it_may_decline_a_case(tmp_path):
    with pytest.raises(NotCoveredError, match="equal single laps"):
        solve(joint(supports=None), theory_file(tmp_path))


@pytest.mark.slow
def test_files_and_closures_run_in_parallel_workers_and_edited_code_is_not_resumed(tmp_path):
    level = -3.0
    vary = {"overlap_ratio": [4, 8], "adhesive.thickness": [0.1, 0.2]}
    out = tmp_path / "out"
    models = [theory_file(tmp_path), lambda case, x: (level + 0 * x, None)]
    result = sweep(joint(), vary, out, models=models, jobs=2, tol=0.03)
    assert [(row["model"], row["status"]) for row in result.rows()] == [
        ("fem", "ok"),
        ("theory", "ok"),
        ("lambda", "ok"),
    ] * 4
    assert out / "map-theory.png" in result.save()
    models[0] = theory_file(tmp_path, "2 * case.adh", "3 * case.adh")
    with pytest.raises(InputError, match="other code"):
        sweep(joint(), vary, out, models=models, tol=0.03)


def test_an_entry_point_joins_the_defaults_and_a_broken_one_breaks_nothing(tmp_path, case_file):
    theory_file(tmp_path)
    (package := tmp_path / "mine-1.0.dist-info").mkdir()
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text(
        "[bondline.models]\nplugged = mine:theory\nbroken = absent:theory\n"
    )
    case = case_file("pinned-coupon", ('"pinned"', '"balanced"'))
    command = [sys.executable, "-m", "bondline.cli", "compare", case, "--tol", "0.03", "--json"]
    out = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(tmp_path)}, capture_output=True, text=True, check=True
    ).stdout
    assert '"model": "plugged"' in out
    assert '"broken": "your model \'broken\' raised ModuleNotFoundError' in out


def failed_checks(model):
    (answers,) = verify(model).checks.values()
    return {name for name, answer in answers.items() if answer.passed is False}


@pytest.mark.parametrize(
    ("old", "new", "caught_by"),
    [
        ("case.upper.material.E", "case.upper.material.G", {"plate limit"}),
        ("np.sqrt(2 * ", "np.sqrt(", {"plate limit"}),
        ("rate / 2", "rate", {"force equilibrium", "extreme overlaps", "plate limit"}),
        (
            SOUND.splitlines()[8].partition("= ")[2],
            "np.cosh(rate * x) / np.sinh(rate * c)",
            {"extreme overlaps"},
        ),
        ("case.adhesive.thickness", "0.2", {"change of units", "plate limit"}),
        ("* shape,", "* shape * (1 + 0.01 * x / c),", {"mirror symmetry"}),
        (
            ", None",
            ", 0.1 * x * case.load.tension / c**2",
            {"moment equilibrium", "mirror symmetry", "plate limit"},
        ),
    ],
    ids=[
        "G for E",
        "two in the rate",
        "two in the size",
        "overflow",
        "a length in mm",
        "lopsided",
        "false peel",
    ],
)
def test_the_exam_catches_planted_faults(tmp_path, old, new, caught_by):
    assert {
        name for name in failed_checks(theory_file(tmp_path, old, new)) if "solving" not in name
    } == caught_by


def test_sound_theories_pass(run, tmp_path):
    guarded = theory_file(
        tmp_path, '"single-lap":', '"single-lap" or not case.upper.material.given.get("E"):'
    )
    result = run("verify", guarded, "--model", f"{EXAMPLE}:soft_shear_lag", "--json")
    assert (result.status, result.json["passed"]) == (0, True)


@pytest.mark.slow
def test_the_published_scorecard_is_true():
    """Hart-Smith's uncoupled peel cannot balance the moment between unequal adherends; all else passes."""
    scorecard = verify()
    # As many as the scorecard in docs/verification.md lists.
    assert len(scorecard.checks) == 15
    assert [text.partition(":")[0] for text in scorecard.failures] == ["hart-smith, moment equilibrium"]


def test_the_assertion_for_users_own_tests():
    case = joint(supports=None, upper=(0.8, joint().upper.material))
    # Any limits would do that lie well on either side of a plate theory's errors.
    assert_within("delale", case, interior=0.3)
    with pytest.raises(AssertionError, match=r"peak error of peel is \+\d\d"):
        assert_within("delale", case, peak=0.05)
    with pytest.raises(TheoryError):
        assert_within(lambda case, x: (x / 0, None), case, peak=0.05)
