"""What docs/tutorials/coupon.md says in prose, against the numbers of the case that it shows.

A number is read from the page, and must be the result to the digits shown. run_snippets.py checks the pasted output.
"""

import re
import tomllib
from pathlib import Path

import pytest

from bondline import compare, strength
from bondline.joints import case_from_dict

pytestmark = pytest.mark.slow

PAGE = (Path(__file__).parents[2] / "docs" / "tutorials" / "coupon.md").read_text(encoding="utf-8")
PROSE = " ".join(PAGE.split())
FILE = re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1]


def said(sentence, doubt=0.0):
    """The number at the # of a ``sentence``: good to half its last digit, and to the ``doubt`` of the solve."""
    number = re.search(re.escape(sentence).replace(r"\#", r"(\d+(?:\.\d+)?)"), PROSE)[1]
    decimals = len(number.partition(".")[2])
    return pytest.approx(float(number), abs=0.5 / 10**decimals + doubt)


def per_cent_low(value, truth):
    return 100 * (1 - value / truth)


@pytest.fixture(scope="module")
def hand():
    return compare(case_from_dict(tomllib.loads(FILE)), ["goland-reissner", "volkersen"])


def test_the_hand_methods_against_plane_strain(hand):
    fem = hand.reference
    theory = hand["goland-reissner"].solution
    assert per_cent_low(theory.peak_shear, fem.peak_shear) == said("Goland and Reissner are #% low in shear")
    assert per_cent_low(theory.peak_peel, fem.peak_peel) == said("low in shear and #% low in peel")
    volkersen = hand["volkersen"].solution
    assert per_cent_low(volkersen.peak_shear, fem.peak_shear) == said("his shear is #% low")
    assert "peel" not in volkersen.stresses


def test_the_free_sides_raise_the_peaks(hand):
    real = hand.finite_width.solution
    doubt = 100 * real.error_estimate
    assert 100 * (real.peak_peel / hand.reference.peak_peel - 1) == said("peel by a further #%", doubt)
    theory = hand["goland-reissner"].solution
    assert per_cent_low(theory.peak_shear, real.peak_shear) == said("peak shear is #% below", doubt)
    assert per_cent_low(theory.peak_peel, real.peak_peel) == said("its peak peel #% below", doubt)


def test_the_real_shear_falls_to_zero_at_the_free_edge_and_a_springs_does_not(hand):
    edge = hand.case.half_overlap
    real = hand.reference.stresses["shear"]
    assert abs(real(edge) / real.peak) < hand.reference.error_estimate
    spring = hand["goland-reissner"].solution.stresses["shear"]
    assert spring(edge) == pytest.approx(spring.peak)


@pytest.fixture(scope="module")
def failures():
    case = case_from_dict(tomllib.loads(re.sub(r'law = "none".*', "", FILE)))
    return {name: strength(case, criterion=name) for name in ("strain", "cohesive")}


@pytest.mark.parametrize(
    ("criterion", "sentences"),
    [
        ("strain", ["By its strain, the adhesive fails at # kN", "to # kN, if its metal stays elastic"]),
        ("cohesive", ["By its toughness it fails at # kN", "should break near # to"]),
    ],
)
def test_the_failure_loads(failures, criterion, sentences):
    found = failures[criterion]
    force = found.total_force / 1000
    for sentence in sentences:
        assert force == said(sentence, found.error_estimate * force)


def test_the_whole_bond_has_yielded_when_it_fails_by_its_strain(failures):
    found = failures["strain"]
    knee = found.case.adhesive.law.strain[1]
    assert "when all of it has yielded" in PROSE
    assert found.strain(found.case.stations(20)[1:-1]).min() > knee


def test_the_metal_yields_before_either_load_and_was_not_checked(failures):
    for found in failures.values():
        assert any("past the typical yield" in text for text in found.warnings)
        assert [each.checked for each in found.modes if each.mode == "adherend bending"] == [False]
        # So it is bending that yields it: 325 MPa is the typical yield of 2024-T4.
        assert found.failure_load / found.case.upper.thickness < 325
