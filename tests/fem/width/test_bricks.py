"""CalculiX on the deck of twenty-node bricks, read back and scored as a user would."""

from dataclasses import replace

import numpy as np
import pytest
from calculix import run_job
from joints_for_tests import ALUMINIUM, gap, joint

from bondline import (
    Adherend,
    DoubleLap,
    DoubleStrap,
    GeneralJoint,
    Isotropic,
    Load,
    NotCoveredError,
    Orthotropic,
    RunningLoads,
    Scarf,
    compare,
    load_results,
    solve,
)
from bondline.fem.width.brick_deck import brick_deck
from bondline.joints.case import split_loads

pytestmark = pytest.mark.slow
TAPE = Orthotropic(E1=147000, E2=10300, G12=7000, nu12=0.27, nu23=0.35)
STEEL = Isotropic(E=210000, nu=0.3, expansion=12e-6)
LAP = replace(
    joint(6, (1, ALUMINIUM), (1, ALUMINIUM), (0.3, joint().adhesive.material), free_length=4), width=6
)
PLATE = replace(LAP, joint=joint(6, supports=None, free_length=4).joint)
CASES = {
    "lap": LAP,
    "double lap": replace(LAP, joint=DoubleLap(6, 4)),
    "stiffened plate": PLATE,
    "cooled": replace(
        LAP,
        upper=Adherend(1, STEEL),
        lower=Adherend(1, replace(ALUMINIUM, expansion=23e-6)),
        load=Load(temperature_change=-100),
    ),
    "off-axis stiffener": replace(PLATE, upper=Adherend(1, TAPE, [30])),
    "in-plane shear": replace(LAP, load=Load(in_plane_shear=50)),
    "scarf": replace(LAP, joint=Scarf(4, 3, "balanced")),
}


@pytest.mark.parametrize("name", CASES)
def test_calculix_agrees_off_the_middle(name, ccx, tmp_path):
    """A quarter of the width from the middle, where the sense of w and of the ply angle counts."""
    case = CASES[name]
    results = run_job(brick_deck(case), tmp_path)
    comparison = compare(case, "fem", against=load_results(results, case, across=1.5))
    found = comparison[results.name]
    assert found.solution.details["scored_against"] == "fem-3d"
    # Such a mesh of bricks is itself up to 2% off, and fem-3d is within 1%.
    for errors in (found.shear, found.peel):
        assert errors.interior < 0.03
    assert abs(found.shear.peak) < 0.03


FOUR_ARMS = Load(
    upper_right=RunningLoads(10, 0.5, -2, in_plane_shear=5),
    lower_left=RunningLoads(30, 1, 3, in_plane_shear=-10),
    lower_right=RunningLoads(80, -1, 5, in_plane_shear=30),
)
WITH_TWO_SHEARS = {
    "general": replace(LAP, joint=GeneralJoint(6, 4), load=FOUR_ARMS),
    "cooled double strap": replace(CASES["cooled"], joint=DoubleStrap(6, 4), load=Load(50, 0, 0, 50, -50)),
}


@pytest.mark.parametrize("name", WITH_TWO_SHEARS)
def test_calculix_agrees_under_in_plane_shear_with_other_loads(name, ccx, tmp_path):
    case = WITH_TWO_SHEARS[name]
    # The rails twist the joint, which needs more bricks across the width than along it.
    path = run_job(brick_deck(case, 0, growth=1.5), tmp_path)
    theirs = load_results(path, case, across=1.5).stresses
    # Under in-plane shear alone, the shear that is read is the one across the width. A file's z is -w.
    across = load_results(path, split_loads(case)[1], across=1.5).stresses["shear"]
    ours = solve(case, "fem-3d").along(1.5)
    x = across.x[np.abs(across.x) < 2.4]
    # Such a mesh of bricks is itself up to 2% off, and fem-3d is within 1%.
    assert gap(-across(x), ours.shear_across(x), ours.shear_across.peak) < 0.03
    for stress in ("shear", "peel"):
        assert gap(theirs[stress](x), ours.stresses[stress](x), ours.stresses[stress].peak) < 0.03


def test_a_deck_cannot_have_both_grips_and_rails():
    with pytest.raises(NotCoveredError, match="export each load alone"):
        brick_deck(
            replace(LAP, joint=replace(LAP.joint, supports="pinned"), load=Load(80, in_plane_shear=50))
        )


@pytest.mark.parametrize("supports", ["pinned", "clamped"])
def test_calculix_agrees_as_the_joint_rotates(supports, ccx, tmp_path):
    """The mesh is coarse, so each program's own ratio of peak peel to that of the balanced lap is compared."""

    def peaks(case):
        found = compare(case, "fem", against=run_job(brick_deck(case, 0), tmp_path))["joint.frd"]
        return found.solution.peak_peel, found.solution.details["reference_peaks"]["peel"]

    long = replace(LAP, joint=replace(LAP.joint, free_length=30))
    theirs, ours = peaks(replace(long, joint=replace(long.joint, supports=supports)))
    theirs_balanced, ours_balanced = peaks(long)
    assert ours / ours_balanced < 0.9
    # Finite strain is worth about 1%, and so is fem-3d's estimate.
    assert theirs / theirs_balanced == pytest.approx(ours / ours_balanced, rel=0.02)
