"""Kinds of joint made by the architecture page's recipe: each closed form is right about them, or says why not."""

import contextlib
from dataclasses import dataclass, replace

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, gap, integral, joint

from bondline import (
    Crack,
    ElasticPlasticLaw,
    Isotropic,
    Load,
    NotCoveredError,
    analytic,
    example_case,
    solve,
    strength,
)
from bondline.analytic.beams.stepped_beam import beam_buckling_load
from bondline.joints import DoubleCantileverBeam, EndLoads, Model, SectionLoads, SingleLap, TensionTee
from bondline.joints.geometry import JOINT_TYPES, Joint
from bondline.joints.geometry.terminals import LAP, PATCH, STRAP, End
from bondline.joints.loading.loads import SurfaceLoad

THEORIES = [each for name in analytic.__all__ if isinstance(each := getattr(analytic, name), Model)]
PLATES = {"delale", "sandwich", "layerwise", "bigwood-crocombe"}
ON_ANY_BOND = {"sandwich", "layerwise"}
BARS = {"volkersen", "tsai"}
THREE_ARMS = {"upper": (End.ARM, End.TIP), "lower": (End.ARM, End.ARM)}
FOUR_ARMS = {"upper": (End.ARM, End.ARM), "lower": (End.ARM, End.ARM)}
# On so thin and soft an adhesive plate theory is nearly exact, so a load in the wrong place would show.
SOFT = joint(120, (1.0, ALUMINIUM), (1.0, ALUMINIUM), (0.002, Isotropic(E=0.007, nu=0.0)), free_length=10)


@pytest.fixture
def kind(monkeypatch):
    def made(end_loads, base=Joint, **facts):
        """``end_loads`` takes the load's size and the eccentricity."""
        facts |= {"type": "new", "end_loads": lambda _, load, e: end_loads(load.magnitude, e)}
        new = dataclass(frozen=True)(type("New", (base,), facts))
        monkeypatch.setitem(JOINT_TYPES, "new", new)
        return new

    return made


def answers(case):
    found = {}
    for model in THEORIES:
        with contextlib.suppress(NotCoveredError):
            found[model.name] = model(case)
    return found


def lower_right(*loads):
    return EndLoads(lower_right=SectionLoads(*loads))


def through(right, left=None):
    return EndLoads(lower_right=SectionLoads(*right), lower_left=SectionLoads(*left or right))


def pulled_at(width):
    return lambda _, load, upper: SurfaceLoad("pad", load.magnitude, width, upper.thickness)


KINDS = {
    "a lap with the whole moment in one arm": (
        lambda P, e: lower_right(P),
        {"ends": LAP},
        BARS | PLATES | {"renton-vinson"},
    ),
    "a lap that tension shears": (
        lambda P, e: lower_right(0, P, 7 * P),
        {"ends": LAP},
        PLATES | {"renton-vinson"},
    ),
    "a strap with an eccentric pull": (
        lambda P, e: lower_right(P, 0, 2 * P),
        {"ends": STRAP},
        PLATES - {"delale"},
    ),
    "a patch with an eccentric pull": (lambda P, e: through((P, 0, P / 3)), {"ends": PATCH}, PLATES),
    "a patch that shear runs through": (
        lambda P, e: through((0, P, 120 * P), (0, P, 0)),
        {"ends": PATCH},
        PLATES,
    ),
    "a patch on both faces": (
        lambda P, e: through((P / 2,)),
        {"ends": PATCH, "bond_lines": 2},
        BARS | ON_ANY_BOND,
    ),
    "a double lap whose load is that of one bond": (
        lambda P, e: lower_right(P),
        {"ends": LAP, "bond_lines": 2},
        BARS | {"hart-smith", "sandwich", "layerwise"},
    ),
    "a patch pulled by a pad": (
        lambda P, e: through((0, -P / 2, -P), (0, P / 2, -P)),
        {"ends": PATCH, "surface_load": pulled_at(30)},
        ON_ANY_BOND,
    ),
    "a stretched patch pulled by a pad": (
        lambda P, e: through((P, -P / 2, 0), (P, P / 2, 0)),
        {"ends": PATCH, "surface_load": pulled_at(30)},
        set(),
    ),
    "a lap pulled by a pad": (
        lambda P, e: lower_right(P, 0, P * e / 2),
        {"ends": LAP, "surface_load": pulled_at(30)},
        set(),
    ),
    "three arms": (lambda P, e: through((P,), (P / 3,)), {"ends": THREE_ARMS}, BARS | PLATES),
    "four arms": (lambda P, e: through((P, 0, P / 3)), {"ends": FOUR_ARMS}, PLATES),
}


@pytest.mark.parametrize("name", KINDS)
def test_each_theory_is_the_continuums_limit_or_declines(name, kind):
    end_loads, facts, expected = KINDS[name]
    case = replace(SOFT, joint=kind(end_loads, **facts)(120, 10))
    found = answers(case)
    assert set(found) == expected
    if not found:
        return
    truth = solve(case, tol=3e-3)
    x = np.linspace(-59, 59, 41)
    peak = max(abs(truth.peak_shear), abs(truth.peak_peel))
    for model, solution in found.items():
        # Hart-Smith's double lap and the bars leave out the outer adherend's bending, which statics does not feel.
        # This bond is too short for Bigwood and Crocombe's formulas.
        if model in BARS | {"hart-smith", "bigwood-crocombe"}:
            assert integral(solution.shear, 60) == pytest.approx(
                integral(truth.shear, 60), abs=3e-3 * peak * 120
            )
            continue
        for stress, profile in solution.stresses.items():
            # The peel dies away over seven thicknesses, so terms in the square of that ratio are left.
            assert gap(profile(x), truth.stresses[stress](x), peak) < 0.03, (model, stress)


def assert_same_answers(new, built_in):
    found = answers(new)
    expected = answers(built_in)
    assert set(found) == set(expected)
    for model, solution in found.items():
        # Only round-off differs, which layerwise's eigenproblem magnifies most.
        for name in ("energy_release_rate",) if new.crack else ("peak_shear", "peak_peel"):
            wanted = getattr(expected[model], name) or 0
            assert (getattr(solution, name) or 0) == pytest.approx(wanted, rel=1e-7), model


@pytest.mark.parametrize("crack", [None, Crack(2)])
@pytest.mark.parametrize(("supports", "key"), [("balanced", "force"), ("pinned", "tension")])
def test_a_lap_is_known_by_its_resultants_and_not_by_its_loads_name(supports, key, crack, kind):
    halved = kind(lambda P, e: lower_right(P / 2, 0, P * e / 4), SingleLap, loads=(key,))
    lap = replace(joint(supports=supports), crack=crack)
    assert_same_answers(replace(lap, joint=halved(12.5, 62.5, supports), load=Load(**{key: 160})), lap)


def test_so_is_its_ductile_strength(kind):
    halved = kind(lambda P, e: lower_right(P / 2, 0, P * e / 4), SingleLap)
    law = ElasticPlasticLaw(shear_yield=30, ultimate_strain=0.3)
    lap = replace(joint(), adhesive=replace(joint().adhesive, law=law))
    new = replace(lap, joint=halved(12.5, 62.5, "balanced"))
    # The search for the load stops at 1e-10.
    assert strength(new, "hart-smith").failure_load == pytest.approx(
        2 * strength(lap, "hart-smith").failure_load, rel=1e-8
    )


def test_a_tee_takes_its_moment_from_its_ends(kind):
    tee = example_case("tension-tee")
    arm = tee.joint.free_length
    shorter = kind(
        lambda P, e: through((0, -P / 2, P * arm / 2), (0, P / 2, P * arm / 2)),
        TensionTee,
        loads=("tension",),
    )
    assert_same_answers(replace(tee, joint=shorter(tee.joint.overlap, arm / 2, tee.joint.web_thickness)), tee)


@pytest.mark.parametrize("facts", [{"ends": PATCH}, {"ends": LAP, "bond_lines": 2}])
def test_the_beam_column_is_only_for_a_lap_or_a_strap(facts, kind):
    end_loads = (lambda P, e: through((P,))) if facts["ends"] == PATCH else (lambda P, e: lower_right(P / 2))
    case = replace(
        joint(), joint=kind(end_loads, SingleLap, loads=("tension",), **facts)(12.5, 62.5, "pinned")
    )
    assert not answers(case)
    assert "supports" in analytic.sandwich.declines(case)


def test_a_crack_is_a_shorter_joint_only_if_that_keeps_its_loads(kind):
    """The moment at the tip is 7 P less P times the crack's length. The shorter joint's would still be 7 P."""
    sheared = kind(lambda P, e: lower_right(0, P, 7 * P), ends=LAP)
    case = replace(joint(), joint=sheared(12.5, 62.5), crack=Crack(2))
    assert not answers(case)
    assert "a crack under the end loads of a new" in analytic.delale.declines(case)


@pytest.mark.parametrize(
    "arms",
    [((0, 1, 0), (0, -1, 0.0)), ((0, 0, 1), (0, 0, -1)), ((0, -1, 0), (0, 1, 0))],
    ids=["dcb", "moments", "shut"],
)
def test_a_specimens_theories_are_for_its_own_loads(arms, kind):
    dcb = example_case("dcb")
    new = kind(
        lambda P, e: EndLoads(*(SectionLoads(*P * np.array(arm)) for arm in arms)), DoubleCantileverBeam
    )
    case = replace(dcb, joint=new(dcb.joint.overlap))
    if arms[0][1] > 0:
        assert_same_answers(case, dcb)
    else:
        assert not answers(case)


def test_the_cohesive_sandwich_loads_every_arm(kind):
    brittle = example_case("brittle-lap")
    forked = kind(lambda P, e: through((P,), (P / 3,)), ends=THREE_ARMS)
    found = strength(replace(brittle, joint=forked(20, 10)), "sandwich", criterion="cohesive", tol=0.05)
    P = found.failure_load
    solution = found.solution
    carried = [solution.upper.axial(-10), solution.lower.axial(-10), solution.lower.axial(10)]
    # By statics. The forces are read between Gauss points on each side of the bond's end.
    assert carried == pytest.approx([2 * P / 3, P / 3, P], rel=1e-2)


@pytest.mark.parametrize(("upper_share", "arms_that_work"), [(0.0, 1), (0.5, 2), (0.8, 1.25)])
def test_arms_side_by_side_buckle_apart(upper_share, arms_that_work, kind):
    """Two struts that touch at a point: the one with more load buckles at Euler's, or later if the other holds it."""

    def end_loads(P, e):
        upper, lower = (SectionLoads(share * P) for share in (upper_share, 1 - upper_share))
        return EndLoads(upper_right=upper, lower_right=lower, lower_left=lower)

    case = replace(SOFT, joint=kind(end_loads, ends=FOUR_ARMS)(0.1, 49.95))
    euler = np.pi**2 * case.upper.plate().bending / 100**2
    # The bond stiffens a thousandth of the length, in the middle, where that counts twice.
    assert beam_buckling_load(case, "pinned") == pytest.approx(arms_that_work * euler, rel=2e-3)
