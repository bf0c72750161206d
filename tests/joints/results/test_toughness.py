"""One toughness, from either spelling; and G against the length of a crack."""

import numpy as np
import pytest

from bondline import Allowables, Fracture
from bondline.joints.results.finite_cracks import CrackScale, ReleaseRateCurve
from bondline.joints.results.release_rates import ReleaseRates

RATES = ReleaseRates(0.5, 0.3, 0.2)


def test_allowables_mix_linearly_as_fracture_properties_do_by_default():
    by_hand = 0.3 / 0.4 + 0.2 / 2
    assert RATES.utilisation(Allowables(G_Ic=0.4, G_IIc=2).G_c) == pytest.approx(by_hand)
    assert RATES.utilisation(Fracture(30, 30, 0.4, 2).G_c) == pytest.approx(by_hand)
    assert Allowables(adhesive_shear=30).G_c is None


@pytest.mark.parametrize(
    ("rule", "by_hand"),
    [({"power": 2}, np.hypot(0.3 / 0.4, 0.2 / 2)), ({"bk": 2}, 0.5 / (0.4 + 1.6 * 0.4**2))],
)
def test_fracture_properties_keep_their_own_rule(rule, by_hand):
    assert RATES.utilisation(Fracture(30, 30, 0.4, 2, **rule).G_c) == pytest.approx(by_hand)


@pytest.mark.parametrize("given", [{"G_Ic": 0.4, "G_IIc": 2}, {"G_Ic": 2, "G_IIc": 0.4}, {"G_IIc": 0.4}])
def test_an_unpartitioned_g_meets_the_lesser_toughness(given):
    assert ReleaseRates(0.5).usage(Allowables(**given)) == pytest.approx(0.5 / 0.4)
    assert ReleaseRates(0.0).usage(Allowables(**given)) == 0


def test_a_curve_is_interpolated_and_averaged():
    """G = a/(L - a) is straight against z, so the spline is exact. Its mean is -1 - (L/a) ln(1 - a/L)."""
    scale = CrackScale(10.0)
    known = np.array([1.0, 3, 5, 8])
    total = known / (10 - known)
    lengths = np.linspace(1e-3, 9, 2000)
    curve = ReleaseRateCurve(scale, known, total, total / 4).at(lengths)
    assert curve.total == pytest.approx(lengths / (10 - lengths))
    assert curve.sliding == pytest.approx(curve.total / 4)
    # The trapezoidal rule's error is 1e-5 at these steps.
    assert curve.mean().total[-1] == pytest.approx(-1 - 10 / 9 * np.log(0.1), rel=1e-4)


def test_cracks_that_buckle_the_joint_have_all_the_energy_they_need():
    one = np.ones(1)
    curve = ReleaseRateCurve(CrackScale(10.0), one, one, one)
    assert curve.then_unstable(np.array([1.0, 2])).total.tolist() == [1, np.inf]
    assert not len(curve.at(one).mean().total)
