"""fem-3d on a bond of two adhesives, a graded one and a void: against limits, statics and CalculiX's bricks."""

from dataclasses import replace

import numpy as np
import pytest
from calculix import run_job
from joints_for_tests import gap, joint

from bondline import Isotropic, Load, Zone, load_results, solve
from bondline.fem.width.brick_deck import brick_deck
from bondline.fem.width.modes import quadrature


def lap(width, nu=0.33, *, void=True):
    """Short, for speed. It is soft at the left, and softens toward the right."""
    metal = (1, Isotropic(E=70000, nu=nu, expansion=23e-6))
    case = joint(6, metal, metal, (0.4, Isotropic(E=3000, nu=nu)), free_length=3)
    soft = Isotropic(E=800, nu=nu, expansion=120e-6)
    zones = [Zone("left", 1, soft), Zone("right", 1.5, soft, grading=1)]
    zones += [Zone(0.0, 1, "void")] if void else []
    return replace(case, adhesive=replace(case.adhesive, zones=zones), width=width)


@pytest.fixture(scope="module")
def narrow():
    return solve(lap(4), "fem-3d")


def test_the_shear_carries_the_load_and_the_void_none(narrow):
    w, weights = quadrature(narrow._solid.modes.breaks, 4)
    x = narrow.case.stations(40)
    shear = narrow.on_surface(x, w)["shear"]
    # Its estimate is under 1% of a peak that is about twice the mean, and errors of both signs cancel.
    assert np.trapezoid(shear @ weights, x) == pytest.approx(-narrow.case.load.tension, rel=0.01)
    assert not shear[np.abs(x) < 0.5].any()


def test_no_point_on_either_side_of_a_junction_passes_the_peaks(narrow):
    x = narrow.case.stations(40)
    stresses = narrow.on_surface(x, np.linspace(-1.9, 1.9, 39))
    for name, profile in narrow.stresses.items():
        assert np.abs(stresses[name]).max() == pytest.approx(abs(profile.peak), rel=2e-3)
    # The stiff adhesive has the peak shear, just within its junction with the soft one.
    assert -2 < narrow.shear.peak_at < -1.5
    assert abs(narrow.peel(-2 + 1e-9) - narrow.peel(-2 - 1e-9)) > 0.02 * narrow.peak_peel


@pytest.mark.slow
def test_the_ratio_is_to_the_uniform_solid(narrow):
    uniform = solve(narrow.case.uniformly_bonded, "fem-3d")
    assert narrow.ratio_to_uniform["peak_shear"] == pytest.approx(narrow.peak_shear / uniform.peak_shear)


@pytest.mark.slow
@pytest.mark.parametrize(("width", "nu", "w"), [(4, 0.0, 1.9), (2000, 0.33, 0.0)])
def test_plane_strain_holds_without_contraction_or_far_from_the_sides(width, nu, w):
    # With one Poisson's ratio, the contraction of the whole width stresses nothing.
    solid = solve(lap(width, nu, void=not nu), "fem-3d").along(w)
    x = solid.case.stations()
    for name, profile in solid.plane_strain.stresses.items():
        assert gap(solid.stresses[name](x), profile(x)) < (solid.error_estimate if nu else 1e-8)


@pytest.mark.slow
def test_calculix_agrees_on_a_cooled_lap(ccx, tmp_path):
    case = replace(lap(4), load=Load(20, temperature_change=-60))
    results = run_job(brick_deck(case, 0, finest=1), tmp_path)
    theirs = load_results(results, case, across=4 / 3).stresses["shear"]
    ours = solve(case, "fem-3d").along(4 / 3)
    # These coarsest bricks do not resolve the peel, nor half a thickness at a corner. Elsewhere they are up to 2% off.
    x = theirs.x[np.abs(theirs.x[:, None] - [-3, -2, -0.5, 0.5, 3]).min(axis=1) > 0.2]
    assert gap(theirs(x), ours.shear(x), ours.peak_shear) < 0.02
    assert gap(theirs(x), ours.plane_strain.shear(x), ours.peak_shear) > 0.02
