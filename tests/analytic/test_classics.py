import math

import numpy as np
import pytest
from joints_for_tests import ALUMINIUM, gap, integral, joint

from bondline.analytic.beams.beam_column import Segment, buckling_load, moment_curves
from bondline.comparisons import solve
from bondline.joints import InputError, Isotropic, NotCoveredError, Orthotropic

THEORIES = ["volkersen", "goland-reissner", "hart-smith", "delale", "renton-vinson"]
COUPON = joint(supports="pinned", free_length=1000)
BENDING = 70000 * 1.6**3 / (12 * (1 - 0.33**2))
GLASS = Orthotropic(E1=45000, E2=14000, G12=3500, nu12=0.25, nu23=0.35)


@pytest.mark.parametrize(
    ("model", "stress", "default", "textbook"),
    [
        ("volkersen", "shear", -10.6919, -11.1479),
        ("goland-reissner", "shear", -17.0177, -17.9319),
        ("goland-reissner", "peel", 22.3212, 23.6012),
    ],
)
def test_the_manuals_peaks_to_their_last_digit(model, stress, default, textbook):
    """They keep its table true. The two tests after the next check the same against the books' formulas."""
    assert solve(COUPON, model).stresses[stress].peak == pytest.approx(default, abs=5e-5)
    assert solve(COUPON, model, textbook=True).stresses[stress].peak == pytest.approx(textbook, abs=5e-5)


@pytest.mark.parametrize(("model", "k"), [("goland-reissner", 0.74641), ("hart-smith", 0.73485)])
def test_the_manuals_moment_factors(model, k):
    """From the two formulas for k that the tests below write out."""
    assert solve(COUPON, model).details["moment_factor"] == pytest.approx(k, abs=5e-6)


MODULI = pytest.mark.parametrize(("E", "textbook"), [(70000, True), (70000 / (1 - 0.33**2), False)])


@MODULI
def test_volkersen_as_the_books_print_him(E, textbook):
    x = np.linspace(-6.25, 6.25, 11)
    rate = math.sqrt(2 * (2000 / 2.7) / (E * 1.6 * 0.2))
    shear = -80 * rate / 2 * np.cosh(rate * x) / math.sinh(rate * 6.25)
    assert gap(solve(COUPON, "volkersen", textbook=textbook).shear(x), shear) < 1e-12


@MODULI
def test_goland_and_reissner_as_the_books_print_them(E, textbook):
    P = 80
    c = 6.25
    t = 1.6
    x = np.linspace(-6.25, 6.25, 11)
    k = 1 / (1 + 2 * math.sqrt(2) * math.tanh(c * math.sqrt(P / (8 * BENDING))))
    b = math.sqrt(8 * (2000 / 2.7) * t / (E * 0.2)) / t
    shear = -P / (8 * c) * (b * c * (1 + 3 * k) * np.cosh(b * x) / math.sinh(b * c) + 3 * (1 - k))
    lam = (6 * 2000 * t / (E * 0.2)) ** 0.25 * c / t
    k_shear = k * c / t * math.sqrt(3 * (1 - 0.33**2) * P / (t * 70000))
    ch = math.cosh(lam)
    sh = math.sinh(lam)
    co = math.cos(lam)
    si = math.sin(lam)
    u = lam * x / c
    peel = ((sh * co - ch * si) * lam**2 * k / 2 + lam * k_shear * ch * co) * np.cosh(u) * np.cos(u)
    peel += ((ch * si + sh * co) * lam**2 * k / 2 + lam * k_shear * sh * si) * np.sinh(u) * np.sin(u)
    peel *= P * t / c**2 / ((math.sin(2 * lam) + math.sinh(2 * lam)) / 2)
    solution = solve(COUPON, "goland-reissner", textbook=textbook)
    assert gap(solution.shear(x), shear) < 1e-12
    assert gap(solution.peel(x), peel) < 1e-12


def test_hart_smith_equations_1_to_4():
    case = joint(overlap=50, supports="pinned", free_length=1000)
    xi_c = 25 * math.sqrt(80 / BENDING)
    k = 1 / (1 + xi_c + xi_c**2 / 6)
    solution = solve(case, "hart-smith")
    assert solution.peak_peel == pytest.approx(k * 80 * 0.9 * math.sqrt(2000 / (0.4 * BENDING)), rel=1e-10)
    assert solution.details["joint_efficiency"] == pytest.approx(1 / (1 + 3 * k))
    assert "long arms" in solve(joint(supports="clamped", free_length=10), "hart-smith").warnings[0]


def test_volkersen_peaks_where_the_thinner_adherend_is_loaded():
    solution = solve(
        joint(overlap=400, upper=(1.0, ALUMINIUM), lower=(3.0, ALUMINIUM)), "volkersen", textbook=True
    )
    rate = math.sqrt(2000 / 2.7 / 0.2 * (1 + 1 / 3) / 70000)
    assert solution.shear([-200, 200]) == pytest.approx([-80 * rate * 0.75, -80 * rate * 0.25])
    assert solution.peak_peel is None
    with pytest.raises(NotCoveredError, match="no peel"):
        solution.peel(0)


@pytest.mark.parametrize("model", THEORIES)
@pytest.mark.parametrize("overlap", [0.16, 12.5, 1500, 16000])
@pytest.mark.parametrize("supports", ["balanced", "pinned", "clamped"])
def test_every_model_carries_the_load_at_any_overlap(model, overlap, supports):
    solution = solve(joint(overlap, supports=supports), model)
    assert integral(solution.shear, overlap / 2) == pytest.approx(-80, rel=1e-7)
    # No end can be less stressed than the mean, nor than a third of shear lag's limit of 9.7 MPa.
    assert -solution.peak_shear >= max(80 / overlap, 3) * (1 - 1e-9)
    assert model == "volkersen" or solution.peak_peel > 0


@pytest.mark.parametrize("model", ["volkersen", "delale", "renton-vinson"])
def test_unequal_coupons_carry_the_load(model):
    solution = solve(joint(40, upper=(1.0, GLASS), supports="clamped"), model)
    assert integral(solution.shear, 20) == pytest.approx(-80, rel=1e-7)


@pytest.mark.parametrize(
    ("model", "case", "reason"),
    [
        ("goland-reissner", joint(upper=(1.0, ALUMINIUM)), "identical"),
        ("goland-reissner", joint(supports=None), "single-lap"),
        ("hart-smith", joint(moment=1.0), "load.moment"),
        ("hart-smith", joint(supports="pinned", tension=-1.0), "compression"),
        ("volkersen", joint(supports=None, moment=1.0), "load.moment"),
        ("delale", joint(upper=(1.6, GLASS, "[0/90]")), "symmetric"),
        ("renton-vinson", joint(lower=(1.6, GLASS, "[0/90]")), "lower.layup"),
    ],
)
def test_models_say_what_they_do_not_cover(model, case, reason):
    with pytest.raises(NotCoveredError, match=reason):
        solve(case, model)


def test_an_unsymmetric_but_uncoupled_layup_is_warned_of():
    assert "not symmetric" in solve(joint(upper=(1.6, GLASS, "[45/-45]")), "delale").warnings[0]


@pytest.mark.parametrize(("supports", "factor"), [("pinned", 1), ("clamped", 4)])
def test_a_uniform_column_buckles_at_eulers_load(supports, factor):
    segments = [Segment(length, 5.0, 0.0) for length in (3, 1, 6)]
    assert buckling_load(segments, supports) == pytest.approx(factor * math.pi**2 * 5 / 100)


@pytest.mark.parametrize("supports", ["pinned", "clamped"])
@pytest.mark.parametrize("tension", [0.7, 1e-12, -0.05])
def test_beam_column_against_beam_elements(supports, tension):
    """Cubic elements with geometric stiffness; each step of the neutral axis is a point couple."""
    segments = [Segment(4, 1.0, 0.3), Segment(2, 9.0, -0.1), Segment(4, 2.0, -0.5)]
    h = 0.1
    count = 100
    bend = np.array([[12, 6 * h, -12, 6 * h], [6 * h, 4 * h * h, -6 * h, 2 * h * h]])
    pull = np.array([[36, 3 * h, -36, 3 * h], [3 * h, 4 * h * h, -3 * h, -h * h]])
    bend, pull = (np.array([m[0], m[1], -m[0], m[1, [0, 3, 2, 1]]]) for m in (bend / h**3, pull / (30 * h)))
    cells = [each.bending * bend + tension * pull for each in segments for _ in range(round(each.length / h))]
    matrix = np.zeros((2 * count + 2,) * 2)
    load = np.zeros(2 * count + 2)
    for i, cell in enumerate(cells):
        matrix[2 * i : 2 * i + 4, 2 * i : 2 * i + 4] += cell
    load[[81, 121]] = 0.4 * tension
    free = np.setdiff1d(range(len(load)), [0, 200] + [1, 201] * (supports == "clamped"))
    v = np.zeros(len(load))
    v[free] = np.linalg.solve(matrix[np.ix_(free, free)], load[free])
    left, _, right = moment_curves(segments, tension, supports)
    expected = [-(cells[39] @ v[78:82])[3], (cells[60] @ v[120:124])[1]]
    assert gap([left(2)[0], right(-2)[0]], expected) < 1e-6


def test_closed_forms_refuse_a_buckled_coupon():
    with pytest.raises(InputError, match="buckles"):
        solve(joint(supports="pinned", tension=-80), "delale")


def test_delale_tends_to_goland_reissner_for_stiff_plates_and_a_thin_layer():
    plate = (1.6, Orthotropic(E1=70000, E2=70000, G12=1e12, nu12=0.33, nu23=0.33))
    case = joint(60, plate, plate, (1e-5, Isotropic(E=0.1, nu=0)), "clamped")
    ours = solve(case, "delale")
    classic = solve(case, "goland-reissner")
    assert ours.peak_peel == pytest.approx(classic.peak_peel, rel=1e-4)
    # They differ in the transverse force along the overlap, which Goland and Reissner take as constant.
    assert ours.peak_shear == pytest.approx(classic.peak_shear, rel=0.01)
