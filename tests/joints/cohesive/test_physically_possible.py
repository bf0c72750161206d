"""What no cohesive layer may do, whatever its joint."""

import math
from dataclasses import replace

import numpy as np
import pytest
from cohesive_cases import KINDS, cohesive_case

from bondline import (
    Adherend,
    Adhesive,
    BondlineError,
    Case,
    FlushSplice,
    Fracture,
    Isotropic,
    Load,
    Scarf,
    SteppedLap,
    strength,
)

slow = pytest.mark.slow
METAL = Isotropic(E=70000, nu=0.3)
EPOXY = Isotropic(E=2400, nu=0.35)
# Kinds in which level bonds carry the whole of the tension as shear.
PLAIN = ("single-lap", "double-lap", "double-strap", "single-strap", "stepped-lap", "flush-splice")


def failure(case, model):
    return strength(case, model, criterion="cohesive")


def with_fracture(case, strengths=1.0, toughnesses=1.0):
    old = case.adhesive.fracture
    new = replace(
        old,
        tensile_strength=strengths * old.tensile_strength,
        shear_strength=strengths * old.shear_strength,
        G_Ic=toughnesses * old.G_Ic,
        G_IIc=toughnesses * old.G_IIc,
    )
    return replace(case, adhesive=replace(case.adhesive, fracture=new))


def seeds(model, quick, others=()):
    return [(model, seed) for seed in quick] + [pytest.param(model, seed, marks=slow) for seed in others]


def without_rotation(case):
    """A bond that rotates carries some of the tension as peel."""
    return replace(case, joint=replace(case.joint, supports="balanced")) if case.rotates else case


@pytest.mark.parametrize(
    ("model", "seed"),
    seeds("sandwich", [0, 3, 4], [1, 2, 5, 14, 17, 18, 19]) + seeds("fem", [], [0, 3, 4, 9, 10]),
)
def test_no_load_is_above_the_bonded_length_times_the_shear_strength(model, seed):
    assert KINDS[seed % len(KINDS)] in PLAIN
    # A weak adhesive comes close to the bound.
    case = with_fracture(without_rotation(cohesive_case(seed)), strengths=0.1)
    bonded = case.joint.overlap - (case.crack.length if case.crack else 0)
    bound = case.joint.bond_lines * bonded * case.adhesive.fracture.shear_strength
    found = failure(case, model)
    assert 0 < abs(found.failure_load) <= bound * (1 + found.error_estimate)


@pytest.mark.parametrize(
    ("model", "seed"),
    seeds("sandwich", [0, 7], [1, 3, 4, 5, 6, 12, 13]) + seeds("fem", [], [0, 4, 6, 7, 10]),
)
def test_no_load_falls_as_the_toughness_rises(model, seed):
    brittle, tough = (
        failure(with_fracture(cohesive_case(seed), toughnesses=each), model) for each in (1, 1.5)
    )
    assert tough.failure_load / brittle.failure_load >= 1 - brittle.error_estimate - tough.error_estimate


@pytest.mark.parametrize(
    ("degrees", "thickness", "supports", "tension"),
    [
        (6, 0.3, "balanced", 50),
        (45, 0.1, "balanced", 50),
        # So thick a bond snaps back at once, from a sharp peak.
        (20, 1.0, "balanced", 50),
        pytest.param(4, 0.1, "balanced", 50, marks=slow),
        pytest.param(15, 0.6, "balanced", 50, marks=slow),
        pytest.param(30, 0.3, "balanced", -50, marks=slow),
        pytest.param(20, 0.2, "pinned", 50, marks=slow),
    ],
)
def test_a_scarf_between_like_metals_fails_at_its_uniform_stress(degrees, thickness, supports, tension):
    angle = math.radians(degrees)
    part = Adherend(3, METAL)
    adhesive = Adhesive(thickness, EPOXY, fracture=Fracture(26, 20, 0.25, 0.3))
    joint = Scarf(max(3 / math.tan(angle), 3), 20, supports)
    found = failure(Case(joint, part, part, adhesive, Load(tension), "mm-N"), "fem")
    shear = math.sin(angle) * math.cos(angle)
    peel = math.sin(angle) ** 2 if tension > 0 else 0
    # Uniform stress is the exact solution. One that rotates adds terms of the order of the metal's strain, 1e-3.
    expected = 3 / math.hypot(shear / 20, peel / 26)
    assert abs(found.failure_load) == pytest.approx(expected, rel=found.error_estimate + 1e-3)


@slow
@pytest.mark.parametrize(
    ("joint", "bonded"),
    # Each of the two inner risers is a butt as wide as the adhesive is thick.
    [(SteppedLap(9, 20, "balanced", 3), 9 - 2 * 0.25), (FlushSplice(9, 20, "balanced", unbonded=2), 9)],
)
def test_a_shaped_joint_loses_none_of_its_bond(joint, bonded):
    part = Adherend(3, METAL)
    adhesive = Adhesive(0.25, EPOXY, fracture=Fracture(200, 2, 400, 4))
    found = failure(Case(joint, part, part, adhesive, Load(10), "mm-N"), "fem")
    # The bond parts at a slip of 4, and the metal's stretch of 1e-3 hardly unevens its stress.
    assert found.failure_load == pytest.approx(2 * bonded, rel=found.error_estimate + 1e-3)


EXTREMES = {
    "short": lambda case: replace(
        case, crack=None, joint=replace(case.joint, overlap=2 * case.upper.thickness)
    ),
    "tough": lambda case: with_fracture(case, toughnesses=50),
    "weak": lambda case: with_fracture(case, strengths=0.02),
    "reversed": lambda case: replace(case, load=case.load.scaled(-1)),
    "cold": lambda case: replace(case, load=replace(case.load, temperature_change=-300)),
}


@pytest.mark.parametrize("extreme", EXTREMES)
@pytest.mark.parametrize(("model", "seed"), seeds("sandwich", [4], [0, 5, 7]) + seeds("fem", [], [3, 7]))
def test_an_extreme_joint_gets_a_load_or_a_reason(model, seed, extreme):
    case = EXTREMES[extreme](cohesive_case(seed))
    try:
        found = failure(case, model)
    except BondlineError:
        # Only the cold may leave a joint with no load to give.
        assert extreme == "cold"
        return
    assert np.isfinite(found.failure_load)
    assert found.failure_load * case.load.tension > 0
    if found.path.first_crack_load is not None:
        assert 0 <= found.path.first_crack_load / found.failure_load <= 1 + 1e-9
    assert 0 <= found.path.broken_length_at(found.failure_load) < case.joint.overlap
