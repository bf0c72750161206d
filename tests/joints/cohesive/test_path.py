"""The path of one point of a layer that is pulled through a spring. Its triangular law gives the whole of it."""

import math

import numpy as np
import pytest
from scipy.sparse import csr_matrix

from bondline import Fracture
from bondline.joints.cohesive.adherends import Adherends, Factors, Response
from bondline.joints.cohesive.layer import CohesiveLayer
from bondline.joints.cohesive.path import CohesivePath, PathSettings
from bondline.joints.cohesive.properties import Resistance
from bondline.joints.results.load_path import GaveUp

STRENGTH = 25
TOUGHNESS = 2.5
PRECISION = 1e-4
# The unknowns are the slip, the opening, and the motion of the spring's far end.
SEPARATIONS = np.eye(2, 3)
STRETCH = np.array([-1.0, 0, 1])


class Inverse(Factors):
    def __init__(self, stiffness):
        self.inverse = np.linalg.inv(stiffness)

    def __call__(self, forces):
        return self.inverse @ forces

    def flexibility(self, rows):
        return self.inverse[:2, rows]


class Stretched(Response):
    derivative = csr_matrix(SEPARATIONS)

    def __init__(self, stiffness, displacement):
        self.stiffness = stiffness
        self.forces = stiffness @ displacement
        self.separations = displacement[None, :2]

    def factorised(self, springs):
        return Inverse(self.stiffness + SEPARATIONS.T * springs @ SEPARATIONS)

    def stress_after(self, step):
        return np.zeros(1)


class Spring(Adherends):
    one = np.ones(1)
    layer = CohesiveLayer(
        Resistance((Fracture(30, STRENGTH, 0.4, TOUGHNESS),), one[None]),
        one,
        one,
        one,
        np.array([[3e3, 9e3]]),
        one < 0,
    )
    load = np.array([0.0, 0, 1])
    is_linear = True

    def __init__(self, stiffness):
        self.stiffness = stiffness * np.outer(STRETCH, STRETCH)

    def response(self, displacement, stress):
        return Stretched(self.stiffness, displacement)

    def strain_energy(self, displacement):
        return displacement @ self.stiffness @ displacement / 2

    def section_forces(self, displacement, case):
        return {}, {}


class CollapsingSpring(Spring):
    """It has no equilibrium above a load of 10."""

    is_linear = False

    def response(self, displacement, stress):
        response = super().response(displacement, stress)
        if response.forces[2] > 10:
            raise np.linalg.LinAlgError
        return response


def path_of(spring, buckling=math.inf, precision=PRECISION):
    return CohesivePath(spring, PathSettings(precision=precision, fall=0.3, can_part=True, buckling=buckling))


# The law falls at a slope of 130, so the softer spring snaps back.
@pytest.mark.parametrize(("stiffness", "snaps_back"), [(1000, False), (20, True)])
def test_the_peak_is_the_strength_and_the_path_goes_on_down_the_falling_branch(stiffness, snaps_back):
    path = path_of(Spring(stiffness))
    assert path.mode == "cohesive failure"
    assert 0 <= STRENGTH / path.peak.factor - 1 <= path.step_error < PRECISION
    *_, before, last = path.history.points
    assert last.load < 0.3 * STRENGTH
    assert (last.displacement < before.displacement) == snaps_back
    # Under a triangle the energy that is dissipated goes as the fall of the load.
    assert last.dissipated == pytest.approx(TOUGHNESS * (1 - last.load / STRENGTH), rel=PRECISION)
    assert path.history.stored_energy() == pytest.approx(last.load * last.displacement / 2, rel=PRECISION)


def test_the_trials_that_locate_the_peak_are_not_committed():
    path = path_of(Spring(1000))
    assert path.peak.factor > max(each.load for each in path.history.points)
    assert (np.diff([each.damage[0] for each in path.history.points]) >= 0).all()


def test_buckling_ends_the_path_at_its_own_load():
    path = path_of(Spring(1000), buckling=17)
    assert path.mode == "buckling"
    assert path.peak.factor == pytest.approx(17, rel=PRECISION)
    assert path.first_crack() is None


def test_a_load_that_cannot_be_passed_is_a_collapse_only_if_the_adherends_are_nonlinear():
    path = path_of(CollapsingSpring(1000), precision=0.02)
    assert path.mode == "limit load"
    assert path.peak.factor == pytest.approx(10, rel=path.step_error)
    linear = CollapsingSpring(1000)
    linear.is_linear = True
    with pytest.raises(GaveUp):
        path_of(linear, precision=0.02)
