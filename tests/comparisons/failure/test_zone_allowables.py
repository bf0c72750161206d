"""Each piece of a zoned bond is judged against its own allowables."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import bondline as b
from bondline.joints.limits import without_limits
from bondline.joints.materials.zones import AdhesiveAllowables
from bondline.joints.results.utilisation import modes_with_limits, overloads, utilisations_of

SOFT = b.Isotropic(E=500, nu=0.38)


def lap(*zones, **allowed):
    case = b.example_case("mixed-lap")
    allowables = b.Allowables(**allowed) if allowed else None
    return replace(case, adhesive=replace(case.adhesive, zones=zones), allowables=allowables)


def soft_ends(shear=None, **keywords):
    allowables = AdhesiveAllowables(adhesive_shear=shear) if shear else None
    return b.Zone("ends", 4.0, SOFT, allowables=allowables, **keywords)


def given(case, function):
    """A model whose shear is this function of x under the case's own load, so the answer follows by hand."""

    def solve(loaded, options):
        scaled = partial(lambda x: function(x) * loaded.load.tension / case.load.tension)
        return b.Solution("given", loaded, {"shear": loaded.profile(scaled)})

    return b.Model("given", solve, takes_zones=True)


def stepped(x):
    """It is 5 at the ends and 3 outside each junction; and 10 inside, falling to 1.5 in the middle."""
    return -np.where(np.abs(x) > 8.5, np.abs(x) / 2 - 1.25, np.abs(x) + 1.5)


@pytest.mark.parametrize(
    ("own", "load", "x", "name"),
    [(10, 200, 12.5, "adhesive.zones[1]"), (20, 300, 8.5, "the surrounding adhesive")],
)
def test_the_piece_nearest_to_its_own_limit_governs(own, load, x, name):
    case = lap(soft_ends(own), adhesive_shear=30)
    found = b.strength(case, given(case, stepped))
    assert found.failure_load == pytest.approx(load, rel=1e-7)
    assert abs(found.place.x) == pytest.approx(x)
    assert name in next(each.text for each in found.modes if each.mode == found.mode)
    assert not any("judged by" in each for each in found.warnings)
    # Shear over each piece's own modulus.
    assert found.strain(12.5) == pytest.approx(load / 100 * 5 / (500 / 2.76))


def test_a_zone_that_borrows_its_limit_leads_the_caveats():
    case = lap(soft_ends(), adhesive_shear=3000)
    found = b.strength(case, given(case, stepped))
    assert any("adhesive.zones[1], is judged by the surrounding" in each for each in found.caveats)


def test_a_piece_with_no_limit_is_unchecked_by_name():
    case = lap(soft_ends(10))
    found = b.strength(case, given(case, stepped))
    assert found.failure_load == pytest.approx(200)
    assert any("in the surrounding adhesive" in each.text for each in found.modes if not each.checked)
    assert any("nothing checks adhesive_shear in the surrounding" in each for each in found.caveats)
    assert not modes_with_limits(without_limits(case))


def test_a_graded_zone_has_a_blended_limit():
    case = lap(soft_ends(10, grading=1), adhesive_shear=30)

    # At s from the end the limit is 10 + 5 s, and this shear is 0.2 of it, but for a hump of 0.3 at s = 1.
    def shear(x):
        s = np.minimum(12.5 - np.abs(x), 4)
        return (10 + 5 * s) * (0.2 + 0.3 / (1 + (s - 1) ** 2))

    found = b.strength(case, given(case, shear))
    assert found.failure_load == pytest.approx(200, rel=1e-6)
    assert abs(found.place.x) == pytest.approx(11.5, abs=1e-2)
    assert any("blended" in each for each in found.caveats)


def test_the_linear_range_is_that_of_each_piece():
    case = lap(soft_ends())
    # 5% is 9.06 MPa in the soft ends, and 90.6 MPa between them.
    warnings = [overloads(given(case, lambda x, k=k: k * stepped(x))(case)) for k in (1.7, 2.0)]
    assert not warnings[0]
    assert "adhesive.zones[1] is taken as linear up to a shear strain of 6%" in warnings[1][0]


@pytest.mark.slow
def test_the_estimate_holds_where_a_soft_zone_far_below_the_peak_governs():
    zone = b.Zone("ends", 4.0, b.Isotropic(E=20, nu=0.4), allowables=AdhesiveAllowables(adhesive_shear=0.5))
    case = lap(zone, adhesive_shear=60)
    found = b.strength(case, tol=1e-2)
    fine = b.solve(case, tol=1e-4)
    assert abs(fine.peak_shear) > 10 * abs(fine.shear(found.place.x))
    true = case.load.tension / utilisations_of(fine)["adhesive shear"]
    assert abs(found.failure_load / true - 1) <= found.error_estimate <= 1e-2
