from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from joints_for_tests import gap, joint, reference

from bondline import Fillet, example_case, models, solve
from bondline.comparisons import convergence_study, corner_exponents
from bondline.reports.blocks import Table


def filleted(case, height, length):
    return replace(case, adhesive=replace(case.adhesive, fillet=Fillet(height, length)))


@pytest.mark.parametrize(
    ("element", "tol", "allowed"),
    [("hp", 1e-3, 3e-3), pytest.param("tri6", 0.01, 0.01, marks=pytest.mark.slow)],
)
@pytest.mark.parametrize("name", ["filleted-lap", "scarf"])
def test_the_stored_values_of_another_solver(name, element, tol, allowed):
    # They changed by up to 2e-3 on their own last refinement.
    solution = solve(name, element=element, tol=tol)
    expected = reference(name)
    for stress, profile in solution.stresses.items():
        assert gap(profile(expected["x"]), expected["fem"][stress]) < allowed


def test_a_vanishing_fillet_tends_to_the_square_end():
    square = solve(joint())
    x = square.case.stations()
    gaps = [
        gap(solve(filleted(joint(), size, size)).peel(x), square.peel(x)) for size in (2e-2, 2e-3, 2e-4, 2e-5)
    ]
    # Rounding a corner whose exponent is lambda changes the far field as size^(2 lambda): 20 times a decade here.
    assert all(after < before / 5 for before, after in pairwise(gaps[:3]))
    assert gaps[-1] < 2e-3, "the two solves' own errors"


@pytest.mark.parametrize("name", ["stiffened-tension", "double-lap", "double-strap", "single-strap"])
def test_a_fillet_takes_a_share_of_the_load_and_the_arm_keeps_all_of_it(name):
    case = example_case(name)
    case = replace(case, joint=replace(case.joint, supports="balanced")) if case.rotates else case
    size = case.upper.thickness + case.adhesive.thickness
    square = solve(case, tol=0.01)
    spewed = solve(filleted(case, size, size), tol=0.01)
    end = case.half_overlap
    assert abs(spewed.shear(end)) > 0.3 * abs(spewed.shear(np.linspace(0, end, 200))).max(), "no free edge"
    at = end + 2 * size
    assert spewed.field.resultants("lower", at).axial == pytest.approx(
        square.field.resultants("lower", at).axial, rel=0.01
    )
    assert spewed.field.resultants("upper", end - 1e-3 * size).axial > 10 * abs(
        square.field.resultants("upper", end - 1e-3 * size).axial
    )


@pytest.mark.parametrize(
    "name", ["boron-lap", "pinned-coupon", "single-strap", "double-strap", "stiffened-tension", "tension-tee"]
)
def test_the_closed_forms_ignore_it_and_say_so(name):
    square = example_case(name)
    case = filleted(square, square.upper.thickness, square.upper.thickness)
    for model in (each for each in models().values() if each.name != "fem" and not each.declines(square)):
        spewed, plain = (solve(each, model, tol=0.01) for each in (case, square))
        assert (spewed.peak_shear, spewed.peak_peel) == (plain.peak_shear, plain.peak_peel)
        assert spewed.case == case
        assert any("fillet" in each for each in spewed.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["filleted-lap", "scarf"])
def test_the_stress_at_each_new_corner_follows_its_exponent(name):
    _, corners = (b.rows for b in convergence_study(name).blocks if isinstance(b, Table))
    _, roots, _, slope = min(corners, key=lambda row: row[2] or 0)
    exponents = [float(each) - 1 for each in roots.split(",")]
    # Two singular terms compete; the next of the series is a few per cent of them where the slope is fitted.
    assert exponents[0] - 0.02 < slope < exponents[-1] + 0.02


def test_a_fillet_moves_the_singular_corners():
    found = {each.description for each in corner_exponents("filleted-lap")}
    assert "right end, lower continues" not in found
    assert "right end, upper 90° in adhesive 270°" in found
