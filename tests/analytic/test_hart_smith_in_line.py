"""Hart-Smith's scarf and stepped lap, against their limits and against shooting from both ends."""

import math
from dataclasses import replace

import numpy as np
import pytest
from joints_for_tests import EPOXY, gap
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

from bondline import ConvergenceError, ElasticPlasticLaw, Load, Scarf, example_case, solve, strength

# E t of the two adherends, and G/h, in the examples scarf and stepped-lap.
UPPER = 114000 * 3
LOWER = 70000 * 3
SPRING = EPOXY.G / 0.15


def with_law(case, shear_yield, **law):
    return replace(
        case, adhesive=replace(case.adhesive, law=ElasticPlasticLaw(shear_yield=shear_yield, **law))
    )


def test_a_scarf_between_equal_adherends_has_even_shear():
    case = example_case("scarf")
    shear = solve(replace(case, lower=case.upper), "hart-smith").shear
    assert shear(np.linspace(-15, 15, 31)) == pytest.approx(-10, rel=1e-4)


def test_a_long_scarfs_peak_over_its_mean_is_the_ratio_of_the_stiffnesses():
    case = replace(example_case("scarf"), joint=Scarf(3000, 200, "balanced"))
    assert solve(case, "hart-smith", textbook=True).peak_shear / -0.1 == pytest.approx(
        UPPER / LOWER, rel=1e-3
    )


def by_shooting(share_of_lower, shear_yield, x):
    """The size of the shear at x, with the slip and the force in upper as the unknowns."""

    def stress(slip):
        return np.clip(SPRING * slip, -shear_yield, shear_yield)

    def slopes(at, state):
        slip, force = state
        share = share_of_lower(at)
        return (300 - force) / (LOWER * share) - force / (UPPER * (1 - share)), -stress(slip)

    def halves(slips):
        # A scarf's tips are singular points, so each half starts just inside its own.
        starts = (-15 + 1e-6, 300 - 1e-6 * stress(slips[0])), (15 - 1e-6, 1e-6 * stress(slips[1]))
        return [
            solve_ivp(slopes, (at, 0), (slip, force), rtol=1e-10, atol=1e-13, dense_output=True)
            for slip, (at, force) in zip(slips, starts, strict=True)
        ]

    def mismatch(stresses):
        left, right = halves(stresses / SPRING)
        return (left.y[:, -1] - right.y[:, -1]) * [SPRING, 1]

    left, right = halves(fsolve(mismatch, [10.0, 10.0], xtol=1e-6, epsfcn=1e-8) / SPRING)
    return stress(np.where(x < 0, left.sol(np.minimum(x, 0))[0], right.sol(np.maximum(x, 0))[0]))


@pytest.mark.parametrize(
    ("name", "share", "shear_yield"),
    [
        ("scarf", lambda x: (x + 15) / 30, math.inf),
        ("scarf", lambda x: (x + 15) / 30, 10.5),
        ("stepped-lap", lambda x: (1 + (x + 15) // 10) / 4, math.inf),
        ("stepped-lap", lambda x: (1 + (x + 15) // 10) / 4, 20),
    ],
)
def test_against_shooting(name, share, shear_yield):
    case = example_case(name)
    shear = solve(
        case if shear_yield == math.inf else with_law(case, shear_yield), "hart-smith", textbook=True
    ).shear
    x = np.linspace(-14.99, 14.99, 41)
    assert gap(-shear(x), by_shooting(share, shear_yield, x)) < 1e-3
    assert shear_yield == math.inf or shear.peak == -shear_yield


@pytest.mark.parametrize("name", ["scarf", "stepped-lap"])
def test_a_ductile_bond_carries_its_yield_stress_over_its_whole_length_and_no_more(name):
    case = with_law(example_case(name), 20, ultimate_strain=3)
    assert strength(case, "hart-smith").failure_load == pytest.approx(20 * 30, rel=1e-3)
    with pytest.raises(ConvergenceError, match="600"):
        solve(replace(case, load=Load(610)), "hart-smith")


def test_a_brittle_one_fails_when_its_elastic_peak_yields():
    case = example_case("stepped-lap")
    found = strength(with_law(case, 20, ultimate_strain=1.0001 * 20 / EPOXY.G), "hart-smith")
    assert found.failure_load == pytest.approx(300 * 20 / -solve(case, "hart-smith").peak_shear, rel=1e-3)
