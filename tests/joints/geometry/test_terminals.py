"""A new kind of joint whose two arms run the same way, made by the architecture page's recipe."""

from dataclasses import dataclass, replace

import pytest
from joints_for_tests import integral, joint

from bondline import InputError, NotCoveredError, compare, solve
from bondline.joints import EndLoads, SectionLoads
from bondline.joints.geometry import JOINT_TYPES, Joint
from bondline.joints.geometry.terminals import End
from bondline.joints.results.nominal_stress import nominal_stresses


@dataclass(frozen=True)
class Peeled(Joint):
    """Its arms are pulled apart by ``shear``, as in a double cantilever beam."""

    type = "peeled"
    ends = {"upper": (End.TIP, End.ARM), "lower": (End.TIP, End.ARM)}  # noqa: RUF012
    loads = ("shear",)

    def end_loads(self, load, eccentricity):
        moment = load.shear * self.free_length
        return EndLoads(SectionLoads(0, load.shear, -moment), SectionLoads(0, -load.shear, moment))


def case_of(kind, monkeypatch):
    monkeypatch.setitem(JOINT_TYPES, kind.type, kind)
    return replace(joint(shear=2), joint=kind(20, 10))


def test_both_arms_are_loaded(monkeypatch):
    solution = solve(case_of(Peeled, monkeypatch))
    # By statics; the peel is within 1e-3 of a peak that acts over about a thickness.
    assert integral(solution.peel, 10) == pytest.approx(2, rel=1e-2)
    assert solution.field.resultants("upper", 15).moment == pytest.approx(-10, rel=1e-3)
    assert solution.field.resultants("lower", 15).moment == pytest.approx(10, rel=1e-3)
    assert abs(solution.peak_shear) < 1e-5 * solution.peak_peel
    assert nominal_stresses(solution)["upper"].total == pytest.approx(6 * 20 / 1.6**2, rel=1e-3)


def test_every_other_model_declines_it(monkeypatch):
    case = case_of(Peeled, monkeypatch)
    assert compare(case, tol=0.1).scores == []
    with pytest.raises(NotCoveredError, match="other arms"):
        solve(case, "layerwise")


def test_end_loads_that_do_not_balance_are_refused(monkeypatch):
    class OneArmLoaded(Peeled):
        def end_loads(self, load, eccentricity):
            return EndLoads(lower_right=SectionLoads(0, load.shear))

    with pytest.raises(InputError, match="upper_left is a free tip, yet it would have to carry"):
        case_of(OneArmLoaded, monkeypatch)
