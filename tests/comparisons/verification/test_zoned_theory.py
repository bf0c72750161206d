"""A user's theory on a bond of zones."""

import pickle
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from joints_for_tests import joint

from bondline.analytic import volkersen
from bondline.comparisons import solve, verify
from bondline.joints import Isotropic, NotCoveredError, Profile, Solution, Zone

SOURCE = """def theory(case, x):
    return -case.bond_line.shear_modulus(x) * (1 + x**2), None
"""


def zoned(*zones):
    case = joint()
    return replace(case, adhesive=replace(case.adhesive, zones=zones))


# The stiff strip is far narrower than the spacing of a bare profile's stations.
STRIP = zoned(Zone(1.2, 0.01, Isotropic(G=50000, nu=0.3)))
AT_ITS_EDGE = -50000 * (1 + 1.205**2)


def declared(function):
    function.takes_zones = True
    return function


def test_a_file_is_declined_until_it_declares_zones(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(SOURCE)
    with pytest.raises(NotCoveredError, match=r"takes_zones = True"):
        solve(STRIP, f"{path}:theory")
    path.write_text(SOURCE + "theory.takes_zones = True\n")
    assert solve(STRIP, f"{path}:theory").peak_shear == pytest.approx(AT_ITS_EDGE)


def test_each_way_of_writing_one_finds_the_peak_beside_a_junction_and_pickles():
    def shear(case, x):
        return -case.bond_line.shear_modulus(x) * (1 + x**2)

    theories = [
        declared(lambda case: (partial(shear, case), None)),
        declared(lambda case: Solution("mine", case, {"shear": Profile(partial(shear, case), 6.25)})),
        partial(declared(lambda case, x, peel: (shear(case, x), peel)), peel=None),
    ]
    x = 1.205 + np.array([-1e-9, 0, 1e-9])
    for theory in theories:
        solution = pickle.loads(pickle.dumps(solve(STRIP, theory)))
        assert solution.peak_shear == pytest.approx(AT_ITS_EDGE)
        assert solution.shear(x) == pytest.approx(shear(STRIP, x))
        assert solution.ratio_to_uniform["peak_shear"] > 4


def rezoned(change):
    """Shear lag, on the zones that ``change`` makes of the true ones."""

    def theory(case):
        if case.rotates:
            raise NotCoveredError("it does not rotate")
        zones = change(case.adhesive.zones or ())
        return volkersen(replace(case, adhesive=replace(case.adhesive, zones=zones or None))).shear, None

    return declared(theory)


def failed(theory):
    (answers,) = verify(theory).checks.values()
    return {name for name, answer in answers.items() if answer.passed is False}


def scaled_by_the_local_modulus(case, x):
    return volkersen(case.uniformly_bonded).shear(x) * case.bond_line.shear_modulus(
        x
    ) / case.adhesive.material.G, None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "checks"),
    [
        (list, set()),
        (lambda zones: [], {"unstressed void", "end voids", "zoned limit"}),
        (lambda zones: [each for each in zones if each.is_void], {"zoned limit"}),
        (lambda zones: [replace(each, grading=None) for each in zones], {"zoned limit"}),
        (lambda zones: [each for each in zones if each.at != "right"], {"mirrored zones", "zoned limit"}),
        (
            lambda zones: [Zone(each.at, each.length, "void") for each in zones],
            {"similar zone", "zoned limit"},
        ),
    ],
    ids=["sound", "one modulus", "one modulus with voids", "no grading", "one end", "all voids"],
)
def test_verify_catches_each_fault(change, checks):
    assert failed(rezoned(change)) == checks


@pytest.mark.slow
def test_verify_catches_a_stress_that_is_only_scaled_by_the_local_modulus():
    assert "zone equilibrium" in failed(declared(scaled_by_the_local_modulus))


@pytest.mark.slow
def test_a_theory_is_checked_on_the_kinds_of_zone_that_it_takes():
    def steps_alone(zones):
        if any(each.is_void or each.grading for each in zones):
            raise NotCoveredError("it takes no void and no grading")
        return zones

    scorecard = verify(rezoned(steps_alone))
    answers = scorecard.checks["theory"]
    assert scorecard.passed
    assert [answers[name].passed for name in ("zoned limit", "unstressed void")] == [True, None]
