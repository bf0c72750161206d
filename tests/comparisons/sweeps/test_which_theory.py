"""The table of which theory to use."""

import csv

import numpy as np
import pytest
from joints_for_tests import ROOT

import bondline
from bondline import compare
from bondline.comparisons.sweeps.population_answers import Trial, solved_joint
from bondline.comparisons.sweeps.populations import KINDS, joint_of
from bondline.comparisons.sweeps.which_theory import TheoryErrors
from bondline.comparisons.sweeps.workers import LocalWorkers


@pytest.mark.parametrize("kind", KINDS)
def test_each_population_is_seeded_and_plausible(kind):
    assert joint_of(kind, 0) == joint_of(kind, 0) != joint_of(kind, 1)
    assert not any(joint_of(kind, seed).warnings for seed in range(5))


def test_a_trial_is_what_compare_gives():
    comparison = compare(joint_of("stiffened plate", 3))
    found = {each.model: each.shear for each in solved_joint("stiffened plate", 3, "fem").trials}
    assert found == pytest.approx({each.model: each.shear.peak for each in comparison.scores})


def test_a_joint_counts_by_its_worse_peak_and_is_unconservative_if_either_is_low():
    errors = (0.1, -0.02), (0.05, 0.3), (-0.0005, 0.2), (-0.4, 0.1)
    trials = [Trial("a kind", seed, "a theory", *pair, True, 1e-3) for seed, pair in enumerate(errors)]
    assert TheoryErrors(trials).cells == ["a theory", "25.0%", "40.0%", "50%"]


THEORY = '''
import bondline

def nearly_sandwich(case, x):
    """Citation: Our own notes (2026)."""
    found = bondline.analytic.sandwich(case)
    return SCALE * found.shear(x), SCALE * found.peel(x)
'''


@pytest.mark.slow
def test_a_user_s_theory_is_ranked_and_a_second_run_solves_no_finite_elements(run, tmp_path, monkeypatch):
    def errors_with(scale):
        (tmp_path / "mine.py").write_text(THEORY.replace("SCALE", str(scale)))
        done = run("study", "--model", "mine.py:nearly_sandwich", "--joints", 1, "--out", "study")
        assert "is ranked on 9 of the 9 kinds" in done.out
        with open(tmp_path / "study" / "every-joint.csv", encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
        return [
            np.array([float(row["peak_shear_error"]) for row in rows if row["theory"] == name])
            for name in ("nearly_sandwich", "sandwich")
        ]

    own, built_in = errors_with(1)
    assert own == pytest.approx(built_in, abs=1e-6)
    monkeypatch.setattr(LocalWorkers, "submit", None)
    own, built_in = errors_with(2)
    assert 1 + own == pytest.approx(2 * (1 + built_in), abs=1e-6)
    assert "Our own notes (2026)." in (tmp_path / "study" / "ranking.html").read_text()


def test_every_model_has_a_citation_and_the_project_s_own_is_current():
    assert all(model.citation for model in bondline.models().values())
    assert f"version: {bondline.__version__}\n" in (ROOT / "CITATION.cff").read_text()
