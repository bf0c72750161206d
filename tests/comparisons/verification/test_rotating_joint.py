"""Faults that are planted in a sound theory, and show only when the joint rotates under a real load."""

from dataclasses import replace

import numpy as np
import pytest

from bondline import NotCoveredError, solve, verify


def planted(fault):
    """Goland and Reissner's theory, with its stresses between pins or grips passed through ``fault``."""

    def theory(case, x):
        sound = solve(case, "goland-reissner")
        stresses = sound.shear(x), sound.peel(x)
        return fault(case, x, *stresses) if case.rotates else stresses

    return theory


def xi_c(case):
    return case.half_overlap * np.sqrt(case.load.tension / case.upper.plate().bending)


def under_a_hundredfold_load(case, x, shear, peel):
    """In equilibrium, but with ten times the xi c."""
    heavy = solve(replace(case, load=case.load.scaled(100)), "goland-reissner")
    return heavy.shear(x) / 100, heavy.peel(x) / 100


def in_grips(case, x, shear, peel):
    return shear * (0.9 if case.joint.supports == "clamped" else 1), peel


FAULTS = {
    "lost shear": (lambda case, x, s, p: (s / (1 + xi_c(case) / 10), p), "force equilibrium"),
    "a net peel": (lambda case, x, s, p: (s, p + case.load.tension / case.half_overlap), "force equilibrium"),
    "only in grips": (in_grips, "force equilibrium"),
    "lopsided": (lambda case, x, s, p: (s * (1 + 0.01 * x / case.half_overlap), p), "mirror symmetry"),
    "a load in N/mm": (lambda case, x, s, p: (s, p / (1 + case.load.tension / 1e4)), "change of units"),
    "overflow": (
        lambda case, x, s, p: (s * np.cosh(2 * xi_c(case)) / np.cosh(2 * xi_c(case)), p),
        "extreme overlaps",
    ),
    "a wrong k": (under_a_hundredfold_load, "plate limit"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_in_the_rotation_fails_its_check_and_is_placed(name):
    fault, check = FAULTS[name]
    scorecard = verify(planted(fault))
    answer = scorecard.checks["theory"][check]
    assert (scorecard.passed, answer.passed, answer.rotating) == (False, False, True)
    assert "rotates under a real load" in scorecard.failures[0]


def test_the_theory_passes_with_no_fault_and_so_does_one_that_declines_rotation():
    def declines(case, x, shear, peel):
        raise NotCoveredError("it is linear")

    assert verify(planted(lambda case, x, shear, peel: (shear, peel))).passed
    assert verify(planted(declines)).passed
