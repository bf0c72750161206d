"""The theories after Goland and Reissner's. Expected values are from the programs SIMBBAAT and Klebtechnik_uebung."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import ALUMINIUM, EPOXY, gap, integral, joint

from bondline import Isotropic, NotCoveredError, Orthotropic, compare, example_case, solve

COUPON = joint(supports="pinned")
STEEL = Isotropic(E=210000, nu=0.3)
TAPE = Orthotropic(135000, 10000, 5000, 0.3, 0.45)
SINGLE_LAPS = "luo-tong", "ojalvo-eidinoff", "oplinger", "tsai", "sandwich"
# Half a unit of the last digit given.
FOUR_DECIMALS = 5e-5
FIVE_DECIMALS = 5e-6


@pytest.mark.parametrize(
    ("model", "k", "end", "middle", "peel"),
    [
        ("ojalvo-eidinoff", 0.74600, 18.3230, 2.5131, 24.4794),
        ("oplinger", 0.73768, 17.8545, 2.5568, None),
        ("luo-tong", 0.73119, 17.7533, 2.4845, 24.6435),
    ],
)
def test_the_coupon(model, k, end, middle, peel):
    solution = solve(COUPON, model)
    assert solution.details["moment_factor"] == pytest.approx(k, abs=FIVE_DECIMALS)
    assert solution.shear([6.25, 0]) == pytest.approx([-end, -middle], abs=FOUR_DECIMALS)
    assert solution.peak_peel == pytest.approx(peel, abs=FOUR_DECIMALS)


def test_tsais_shear_lag():
    shear = solve(COUPON, "tsai", textbook=True).shear
    assert shear([6.25, 0]) == pytest.approx([-10.5999, -4.5110], abs=FOUR_DECIMALS)


def test_tsais_is_volkersens_if_the_adherends_cannot_shear():
    rigid = (1.6, Orthotropic(70000, 70000, 1e13, 0.3, 0.3), "[0]")
    case = joint(upper=rigid, lower=rigid)
    x = np.linspace(-6.25, 6.25, 9)
    assert gap(solve(case, "tsai").shear(x), solve(case, "volkersen").shear(x)) < 1e-8


@pytest.mark.parametrize(
    ("model", "factors"),
    [("oplinger", (0.58389, 0.42057, 0.29680, 0.24125)), ("luo-tong", (0.57595, 0.41239, 0.28885, 0.23118))],
)
def test_k_on_longer_overlaps(model, factors):
    cases = (joint(overlap, supports="pinned", free_length=1000) for overlap in (25, 50, 100, 200))
    found = [solve(case, model).details["moment_factor"] for case in cases]
    assert found == pytest.approx(factors, abs=FIVE_DECIMALS)


@given(st.sampled_from(SINGLE_LAPS), st.floats(-1, 4), st.floats(-4, 2.7))
def test_the_shear_carries_any_load_at_any_overlap(model, log_ratio, log_load):
    case = joint(1.6 * 10**log_ratio, supports="pinned", tension=10**log_load)
    # The quadrature is good to 1e-9; the rest allows for round-off on the shortest overlaps.
    assert integral(solve(case, model).shear, case.half_overlap) == pytest.approx(-(10**log_load), rel=1e-6)


def doubler(upper):
    return joint(25, upper, (2, STEEL), (0.2, Isotropic(E=3900, nu=0.36)), None, tension=300)


@pytest.mark.parametrize(("material", "shear", "peel"), [(STEEL, 12.2851, 0), (ALUMINIUM, 9.3743, 4.4738)])
def test_a_metal_doubler(material, shear, peel):
    solution = solve(doubler((2, material)), "sandwich")
    ends = abs(solution.shear(12.5)), abs(solution.peel(12.5))
    assert ends == pytest.approx((shear, peel), abs=FOUR_DECIMALS)


@pytest.mark.parametrize(("coupling", "shear", "peel"), [(-1, 9.9157, 5.9821), (1, 5.9748, 8.7046)])
def test_an_unsymmetric_doubler(coupling, shear, peel):
    """Two plies with no Poisson's ratio give the program's A, B, D and K: 0 degrees on the bond, then 90."""
    moduli = (145787.25 / 2 + side * coupling * 62839.33 for side in (-1, 1))
    G = 0.86 * 8846 / (5 / 6 * 2)
    plies = tuple(Orthotropic(E, E, G, 0.0, 0.0, G23=G) for E in moduli)
    solution = solve(doubler((2, plies, "[0/0]")), "sandwich")
    # Its K is given to four digits.
    assert (abs(solution.shear(12.5)), abs(solution.peel(12.5))) == pytest.approx((shear, peel), rel=1e-4)


@pytest.mark.parametrize("supports", ["pinned", "clamped"])
@pytest.mark.parametrize("layup", ["[0/90]", "[90/0]"])
def test_an_unsymmetric_lap_has_the_continuums_edge_moments(layup, supports):
    case = joint(25, (1.0, TAPE, layup), adhesive=(0.1, EPOXY), supports=supports, tension=30)
    plates = solve(case, "sandwich")
    continuum = solve(case, tol=0.01)
    # The neutral axis is 0.22 mm off the mid-plane. A tenth of that shift's moment tells right from wrong.
    allowed = 30 * 0.22 / 10
    assert plates.upper.moment(-12.5) == pytest.approx(continuum.upper.moment(-12.5), abs=allowed)
    assert plates.lower.moment(12.5) == pytest.approx(continuum.lower.moment(12.5), abs=allowed)


@pytest.mark.parametrize("layup", ["[0/90]", "[90/0]"])
def test_an_unsymmetric_lap_has_the_plate_limit(layup):
    """On a thin, soft adhesive plate theory is exact, so a neutral axis in the wrong place would show."""
    case = joint(120, (1.0, TAPE, layup), adhesive=(0.002, Isotropic(E=0.05, nu=0.0)), tension=0.2)
    plates = solve(case, "sandwich")
    continuum = solve(case, "layerwise")
    x = np.linspace(-59, 59, 41)
    # The peel dies away over six thicknesses, so terms in the square of that ratio are left: 3%.
    for name in ("shear", "peel"):
        assert gap(plates.stresses[name](x), continuum.stresses[name](x)) < 0.03


@pytest.mark.parametrize(
    "name", ["double-lap", "double-strap", "single-strap", "tension-tee", "stiffened-bending"]
)
def test_sandwich_tends_to_the_continuum_on_every_kind(name):
    case = example_case(name)
    t = min(part.thickness for part in case.adherends.values())
    soft = Isotropic(E=case.lower.material.E * 1e-7, nu=0.0)
    case = replace(
        case,
        joint=replace(case.joint, overlap=120 * t, **({"supports": "balanced"} if case.rotates else {})),
        adhesive=replace(case.adhesive, thickness=t / 500, material=soft),
    )
    plates = solve(case, "sandwich")
    continuum = solve(case, "layerwise")
    x = np.linspace(-59 * t, 59 * t, 41)
    for stress, profile in continuum.stresses.items():
        assert gap(plates.stresses[stress](x), profile(x)) < 0.03


def test_an_unsymmetric_laminate_gets_peel_from_two_closed_forms():
    comparison = compare(joint(upper=(1.0, TAPE, "[0/45/90]"), supports="pinned"), tol=0.02)
    assert comparison["sandwich"].solution.peak_peel > 0
    assert comparison.second_opinion.solution.peak_peel > 0
    assert "couples stretching with bending" in comparison.skipped["delale"]


@pytest.mark.parametrize("model", ["luo-tong", "ojalvo-eidinoff", "oplinger"])
def test_theories_of_identical_adherends_decline_others(model):
    with pytest.raises(NotCoveredError, match="identical"):
        solve(joint(upper=(2.0, ALUMINIUM), supports="pinned"), model)
    laminate = (1.6, TAPE, "[0/90]s")
    with pytest.raises(NotCoveredError, match="homogeneous"):
        solve(joint(upper=laminate, lower=laminate, supports="pinned"), model)
