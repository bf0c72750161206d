"""Each end of the bond is differentiated apart."""

import math
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, joint

from bondline import Adherend, sensitivity, solve
from bondline.joints import DoubleLap

# Stiffness-balanced, so that shear lag has the same peak at both ends. The outer adherends' bending breaks fem's tie.
DOUBLE = replace(joint(tension=200), joint=DoubleLap(30, 20), lower=Adherend(3.2, ALUMINIUM))


def shear_lag_peaks(outer):
    """Volkersen's at the (left, right) ends, over the load: the outer adherend is loaded at the left."""
    modulus = 70000 / (1 - 0.33**2)
    compliances = np.array([1 / (modulus * outer), 1 / (modulus * 1.6)])
    rate = math.sqrt(2000 / 2.7 / 0.2 * compliances.sum())
    return (compliances / math.tanh(30 * rate) + compliances[::-1] / math.sinh(30 * rate)) / rate


def one_ended(end):
    def theory(case, x):
        """Its peak at one end rises with the adhesive's thickness, and that at the other falls."""
        sizes = 10 * case.adhesive.thickness, 0.1 / case.adhesive.thickness
        return -np.where(x * end > 0, *sizes) * (x / case.half_overlap) ** 2, None

    theory.__name__ = {1: "right", -1: "left"}[end]
    return theory


@pytest.fixture(scope="module")
def double():
    return sensitivity(DOUBLE, ["volkersen", one_ended(1), one_ended(-1)], tol=0.02)


def test_a_theory_whose_ends_tie_is_read_at_the_end_where_fem_peaks(double):
    assert double.solutions[0].shear.peak_at > 0
    left, right = (
        np.log(shear_lag_peaks(1.6 * math.exp(1e-4)) / shear_lag_peaks(1.6 * math.exp(-1e-4))) / 2e-4
    )
    assert left + right < 0 < right
    values = double.to_dict()
    # A central difference of 1e-3 is good to 1e-5.
    by_end = values["by_end"]["volkersen"]["upper.thickness"]["peak_shear"]
    assert by_end == pytest.approx({"left": left, "right": right}, abs=1e-5)
    assert values["sensitivities"]["volkersen"]["upper.thickness"]["peak_shear"] == by_end["right"]
    assert [each for each in double.wrong_signs if each.model == "volkersen"] == []


def test_a_sign_is_judged_at_fem_s_end_and_a_peak_at_the_other_is_named(double):
    wrong = [(each.model, each.key, each.end) for each in double.wrong_signs]
    assert wrong == [("right", "adhesive.thickness", "right")]
    assert double.to_dict()["peak_at_the_other_end"] == {"peak_shear": ["left"]}


def test_the_ends_of_a_symmetric_lap_change_places_with_its_adherends():
    found = sensitivity(joint(), "goland-reissner", tol=0.02)
    upper, lower = (
        found.derivatives["fem"][f"{part}.thickness"]["peak_tensile_peel"] for part in ("upper", "lower")
    )
    assert upper.by_end["left"].value == pytest.approx(
        lower.by_end["right"].value, abs=upper.error + lower.error
    )
    # The loaded end of a thicker adherend is relieved; two separate solves, 10% apart, show by how much.
    peaks = [
        solve(joint(upper=(1.6 * math.exp(step), ALUMINIUM))).peel(np.linspace(-6.25, -5.5, 200)).max()
        for step in (-0.05, 0.05)
    ]
    # Each of those solves is within 1e-3.
    assert upper.by_end["left"].value == pytest.approx(
        math.log(peaks[1] / peaks[0]) / 0.1, abs=0.02 + upper.error
    )
    # It can only change both adherends, and is not blamed for what a change of one does to either end.
    assert upper.by_end["left"].value < 0 < upper.by_end["right"].value
    assert found.wrong_signs == []
