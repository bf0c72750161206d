"""No case file gives a bond of two zones, but nothing may take one for a uniform bond."""

from dataclasses import replace

import pytest
from joints_for_tests import joint

from bondline import Case, Isotropic, NotCoveredError, models
from bondline.fem.mechanics.problem import problem_of
from bondline.joints.geometry.bond_line import BondLine, Zone
from bondline.joints.springs import shear_spring

SOFT = Isotropic(E=300, nu=0.4)


class SoftOnTheRight(Case):
    @property
    def bond_line(self):
        half = self.half_overlap
        return BondLine((Zone(-half, 2, self.adhesive), Zone(2, half, replace(self.adhesive, material=SOFT))))


@pytest.fixture
def case():
    plain = joint()
    return SoftOnTheRight(plain.joint, plain.upper, plain.lower, plain.adhesive, plain.load, plain.units)


def test_each_point_has_its_own_adhesive(case):
    assert [case.bond_line.at(x).material == SOFT for x in (-99, 0, 2, 99)] == [False, False, True, True]


def test_each_zone_is_a_region_of_its_own_and_no_adherend(case):
    problem = problem_of(case)
    first, second = (zone.blocks[0] for zone in problem.zones)
    assert (case.layout.blocks[first].right, case.layout.blocks[second].left) == (2, 2)
    assert (problem.continuum.stiffness[second] == SOFT.stiffness()).all()
    assert not any(each.holds[[first, second]].any() for each in problem.adherends)


def test_no_model_answers_with_one_modulus(case):
    assert all("several zones" in model.declines(case) for model in models().values())
    with pytest.raises(NotCoveredError, match="several zones"):
        shear_spring(case)
