"""A graded zone whose adhesives have laws."""

import numpy as np
import pytest
from joints_for_tests import gap

from bondline.joints import Adhesive, ElasticPlasticLaw, Isotropic, QuarticLaw, RambergOsgoodLaw
from bondline.joints.geometry.gradings import Blend

SOFT = Adhesive(0.2, Isotropic(E=500, nu=0.45), ElasticPlasticLaw(8, ultimate_strain=0.6))
STIFF = Isotropic(E=4000, nu=0.3)
LAWS = [ElasticPlasticLaw(30, ultimate_strain=0.1), RambergOsgoodLaw(50, 8), QuarticLaw(c4=-1e5), None]
X = np.array([0.0, 0.2, 0.5, 0.9, 1.0])
STRAIN = np.random.default_rng(0).uniform(-0.04, 0.04, (len(X), 6))


def mixture(law):
    """Wholly soft at x = 0, and wholly stiff at 1."""
    return Blend(SOFT, Adhesive(0.2, STIFF, law), 0.0, 1.0, 1.0).mixture(X)


@pytest.mark.parametrize("law", LAWS)
def test_it_starts_at_the_blended_moduli_and_is_each_adhesive_at_its_end(law):
    expected = [Isotropic(E=500 + 3500 * x, nu=0.45 - 0.15 * x).stiffness() for x in X]
    assert gap(mixture(law).response(1e-9 * STRAIN)[1], expected) < 1e-9
    stress = mixture(law).stress_at(STRAIN)
    assert stress[0] == pytest.approx(SOFT.stress_at(STRAIN[0]))
    assert stress[-1] == pytest.approx(Adhesive(0.2, STIFF, law).stress_at(STRAIN[-1]))


@pytest.mark.parametrize("law", LAWS)
def test_its_tangent_is_the_symmetric_derivative_of_its_stress(law):
    blend = mixture(law)
    stress, tangent = blend.response(STRAIN)
    slopes = [(blend.stress_at(STRAIN + h) - blend.stress_at(STRAIN - h)) / 2e-8 for h in 1e-8 * np.eye(6)]
    # The differences have about seven digits, and a level law keeps a millionth of its secant.
    assert gap(tangent, np.stack(slopes, axis=-1)) < 1e-5
    assert gap(tangent, tangent.swapaxes(1, 2)) < 1e-12
    # So Newton's method keeps its rate, once the stress that it expects is the true one.
    assert gap(blend.response(STRAIN, stress)[1], tangent) < 1e-9


def test_its_greatest_shear_is_where_its_stress_levels_off():
    sheared = np.tile([0, 0, 0, 0, 10.0, 0], (len(X), 1))
    blend = mixture(LAWS[0])
    assert blend.greatest_shear == pytest.approx(blend.stress_at(sheared)[:, 4])
    assert blend.greatest_shear[[0, -1]] == pytest.approx([8, 30])
    assert mixture(None).greatest_shear.tolist() == [8, *[np.inf] * 4]


def test_an_adhesive_that_never_breaks_does_not_keep_the_other_from_breaking():
    assert mixture(LAWS[0]).ultimate_strain == pytest.approx(0.6 - 0.5 * X)
    assert mixture(None).ultimate_strain == pytest.approx(0.6)
