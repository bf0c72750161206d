"""The elastic-plastic law, and measured curves as they come from a test machine."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from joints_for_tests import EPOXY, joint
from scipy.optimize import fsolve

from bondline.comparisons import solve
from bondline.joints import (
    Adhesive,
    CurveLaw,
    ElasticPlasticLaw,
    InputError,
    case_from_dict,
    case_to_dict,
    load_case,
)

G = EPOXY.G
STRAIN = np.linspace(0, 0.5, 400)
STRESS = 30 * np.tanh(G * STRAIN / 30) + 8 * STRAIN


def shear(law, gamma):
    return Adhesive(0.2, EPOXY, law).stress_at(np.multiply.outer(gamma, np.eye(6)[4]))[..., 4]


def pulled(law, strain):
    """The stress in a bar that is free to narrow."""

    def stress(across):
        return law.stress_at(EPOXY, np.array([strain, across[0], across[0], 0, 0, 0]))

    return stress(fsolve(lambda across: stress(across)[1], [-0.45 * strain]))[0]


@pytest.mark.parametrize(
    "law",
    [ElasticPlasticLaw(yield_stress=40, hardening=100), CurveLaw("tension", [0, 0.02, 0.32], [0, 40, 70])],
)
def test_a_law_from_a_tensile_test_gives_that_test_back(law):
    # E = 2000 up to 40, and a slope of 100 from there.
    assert [pulled(law, each) for each in (0.01, 0.02, 0.12, 0.3)] == pytest.approx([20, 40, 50, 68])


def test_a_clean_curve_is_followed_exactly_and_breaks_at_its_end():
    adhesive = Adhesive(0.2, EPOXY, CurveLaw("shear", STRAIN, STRESS))
    assert shear(adhesive.law, STRAIN[1:]) == pytest.approx(STRESS[1:])
    assert (adhesive.ultimate_strain, adhesive.law_doubts) == (0.5, ())


@pytest.mark.parametrize("model", ["delale", "fem"])
def test_a_curve_of_two_lines_is_the_elastic_plastic_law(model):
    laws = ElasticPlasticLaw(20, ultimate_strain=0.5), CurveLaw("shear", [20 / G, 0.5], [20, 20])
    one, other = (solve(joint(adhesive=(0.2, EPOXY, law), tension=130), model, tol=0.1) for law in laws)
    assert (one.peak_shear, one.peak_peel) == pytest.approx((other.peak_shear, other.peak_peel), rel=1e-6)
    # The mean shear is 10.4, so the ends yield; the peel there keeps the shear a little under its yield stress.
    assert 18 < -one.peak_shear <= 20


@pytest.mark.parametrize(
    ("strain", "stress", "stated"),
    [
        (100 * STRAIN, STRESS, "read as per cent"),
        (-STRAIN, -STRESS, "signs are reversed"),
        (STRAIN, STRESS + np.random.default_rng(0).normal(0, 0.4, 400), "averaged"),
        (STRAIN + np.random.default_rng(0).normal(0, 1e-3, 400), STRESS, "averaged"),
        ([*STRAIN, 0.51, 0.52], [*STRESS, 12, 0], "cut at a strain of 0.5"),
        (STRAIN[::8], np.where(STRAIN == STRAIN[200], 31, STRESS)[::8], "levelled"),
    ],
)
def test_a_real_record_gets_a_stated_reading(strain, stress, stated):
    case = joint(adhesive=(0.2, EPOXY, CurveLaw("shear", strain, stress)))
    assert any(stated in text for text in case.warnings)
    # Within 3% of the peak, which is the size of the damage done to these records.
    assert shear(case.adhesive.law, STRAIN[8:390]) == pytest.approx(STRESS[8:390], abs=1.0)
    assert case.adhesive.ultimate_strain == pytest.approx(0.5, rel=0.03)


@given(st.lists(st.tuples(st.floats(-0.1, 1), st.floats(-5, 60)), min_size=2, max_size=90), st.booleans())
def test_any_record_is_refused_or_never_falls(points, is_sorted):
    strain, stress = np.array(sorted(points) if is_sorted else points).round(6).T
    try:
        adhesive = Adhesive(0.2, EPOXY, CurveLaw("shear", strain, stress))
    except InputError:
        return
    assert (np.diff(shear(adhesive.law, np.linspace(1e-4, 2, 500))) > -1e-9).all()


def with_law(case_file, law):
    return case_file(
        "pinned-coupon",
        ("material = { E = 2000, nu = 0.35 }", f"material = {{ E = 2000, nu = 0.35 }}\nlaw = {{ {law} }}"),
    )


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n0.04,29.6\n0.5,35\n",
        "Specimen 3\nTime (s);Shear stress (MPa);Shear strain (%)\n0;0;0\n1;29,6;4\n9;35;50\n",
        "strain\tstress\nmm/mm\tksi\n0\t0\n0.04\t4.293117\n0.5\t5.076321\n",
    ],
)
def test_a_curve_is_read_from_beside_its_case_file(text, case_file, tmp_path):
    (tmp_path / "curve.csv").write_text(text)
    case = load_case(with_law(case_file, 'type = "curve", test = "shear", file = "curve.csv"'))
    assert case.adhesive.law.strain == pytest.approx([0, 0.04, 0.5])
    assert case.adhesive.law.stress == pytest.approx([0, 29.6, 35])
    assert case_from_dict(case_to_dict(case)) == case


@pytest.mark.parametrize(
    ("law", "message"),
    [
        ('type = "elastic-plastic"', "adhesive.law.shear_yield: missing"),
        ('type = "elastic-plastic", shear_yield = 30, yield_stress = 50', "not both"),
        ('type = "elastic-plastic", shear_yield = 30, hardening = 900', "under G = 740"),
        ('type = "curve", strain = [0, 1], stress = [0, 1]', 'test = "shear" or "tension"'),
        ('type = "curve", test = "shear", strain = [0, 0.04, 1], stress = [0, 30]', "2 values for 3 strains"),
        (
            'type = "curve", test = "shear", strain = [0, 0.04], stress = [0, 4300]',
            "check the test and the units",
        ),
        (
            'type = "curve", test = "shear", strain = [0.04, 0.5, 0.2], stress = [30, 33, 35]',
            "point 3 goes back",
        ),
        ('type = "curve", test = "shear", file = "none.csv"', "none.csv"),
    ],
)
def test_a_law_that_cannot_be_read_says_why(law, message, case_file):
    with pytest.raises(InputError, match=message):
        load_case(with_law(case_file, law))
