"""The triangular law at one point. ``fem`` and ``sandwich`` share it, so only these tests check it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondline import Fracture, InputError
from bondline.joints.cohesive.layer import CohesiveLayer
from bondline.joints.cohesive.properties import Resistance

KS = 3000.0
KN = 9000.0


def point(fracture):
    one = np.ones(1)
    return CohesiveLayer(
        Resistance((fracture,), one[None]), one, one, one, np.array([[KS, KN]]), np.zeros(1, dtype=bool)
    )


@given(st.floats(0, np.pi / 2), st.sampled_from([{}, {"power": 2}, {"bk": 1.6}]))
def test_the_area_under_the_law_is_the_toughness_at_that_mix(angle, mixing):
    layer = point(Fracture(30, 25, 0.4, 2.5, **mixing))
    direction = np.array([np.cos(angle), np.sin(angle)])
    sizes = np.geomspace(1e-6, 1, 4000)
    separations = sizes[:, None, None] * direction
    damage = layer.damage(separations, np.zeros(1))
    tractions = (layer.secants(separations, damage) * separations)[:, 0] @ direction
    mix = KS * direction[0] ** 2 / (KS * direction[0] ** 2 + KN * direction[1] ** 2)
    expected = {
        None: 1 / ((1 - mix) / 0.4 + mix / 2.5),
        "power": 1 / np.hypot((1 - mix) / 0.4, mix / 2.5),
        "bk": 0.4 + 2.1 * mix**1.6,
    }[next(iter(mixing), None)]
    assert damage[-1] == 1
    # The trapezoid rule cuts the triangle's two corners.
    assert np.trapezoid(tractions, sizes) == pytest.approx(expected, rel=1e-4)


@given(st.floats(0, np.pi / 2))
def test_damage_starts_on_the_ellipse_of_the_two_strengths(angle):
    layer = point(Fracture(30, 25, 0.4, 2.5))
    on_the_ellipse = np.array([[25 * np.cos(angle), 30 * np.sin(angle)]])
    below, above = (each * on_the_ellipse / [KS, KN] for each in (0.999, 1.001))
    assert layer.damage(below, np.zeros(1)) == 0
    assert layer.damage(above, np.zeros(1)) > 0
    assert layer.tractions(below, np.zeros(1)) == pytest.approx(0.999 * on_the_ellipse)


@pytest.mark.parametrize(("axis", "strength", "toughness"), [(0, 25, 2.5), (1, 30, 0.4)])
def test_a_pure_mode_falls_along_a_triangle_and_dissipates_the_area_behind_it(axis, strength, toughness):
    layer = point(Fracture(30, 25, 0.4, 2.5))
    halfway = (strength / (KS, KN)[axis] + 2 * toughness / strength) / 2
    separations = halfway * np.eye(2)[[axis]]
    damage = layer.damage(separations, np.zeros(1))
    assert layer.tractions(separations, damage) == pytest.approx(strength / 2 * np.eye(2)[[axis]])
    # The secant to the middle of the falling side is a median of the triangle.
    assert layer.dissipated(separations, np.zeros(1), damage)[0, axis] == pytest.approx(toughness / 2)


@pytest.mark.parametrize("separation", [(0.02, 0.005), (-0.05, 0.01), (0.03, -0.002)])
@pytest.mark.parametrize("committed", [0.0, 0.99])
def test_the_tangent_is_the_derivative_of_the_tractions(separation, committed):
    layer = point(Fracture(30, 25, 0.4, 2.5, bk=1.6))
    at = np.array([separation])
    committed = np.array([committed])
    ahead, behind = (
        layer.tractions(each, layer.damage(each, committed))[:, 0]
        for each in (at + sign * 1e-7 * np.eye(2)[:, None] for sign in (1, -1))
    )
    secants, softening = layer.tangents(at, committed, np.array([0]))
    # Its own forward difference has a relative step of 1e-7.
    assert np.diag(secants[0]) + softening[0] == pytest.approx((ahead - behind).T / 2e-7, abs=1e-6 * KN)


def test_damage_does_not_heal_and_a_parted_layer_still_bears_in_compression():
    layer = point(Fracture(30, 25, 0.4, 2.5))
    assert layer.damage(np.array([[1e-5, 0.0]]), np.array([0.7])) == 0.7
    assert layer.secants(np.array([[0.1, -0.1]]), np.ones(1)).tolist() == [[0, KN]]
    assert layer.damage(np.array([[0.0, -1.0]]), np.zeros(1)) == 0


@pytest.mark.parametrize(
    ("given_keys", "key"),
    [({"G_Ic": -1}, "G_Ic"), ({"power": 2, "bk": 2}, "bk"), ({"power": 100}, "power")],
)
def test_bad_properties_are_named(given_keys, key):
    with pytest.raises(InputError, match=key):
        Fracture(**{"tensile_strength": 30, "shear_strength": 25, "G_Ic": 1, "G_IIc": 2} | given_keys)
