"""What no failure load may do, on seeded joints, by every model and criterion that covers them."""

import math
from dataclasses import replace

import pytest
from cohesive_cases import KINDS, cohesive_case

import bondline
from bondline import Allowables, BondlineError, ElasticPlasticLaw, Load, Scarf, strength

slow = pytest.mark.slow
CONTINUA = ("fem", "layerwise", "fem-3d")
THEORIES = [name for name in bondline.models() if name not in CONTINUA]
# A closed form's search stops at this. It has no other estimate.
TOL = 1e-3


def for_every_criterion(seed):
    """Its adhesive yields at its shear strength, which is its allowable too. Its adherends are elastic."""
    case = cohesive_case(seed)
    fracture = case.adhesive.fracture
    law = ElasticPlasticLaw(shear_yield=fracture.shear_strength, ultimate_strain=0.3)
    toughness = {"G_Ic": fracture.G_Ic, "G_IIc": fracture.G_IIc} if case.crack else {}
    return replace(
        case,
        upper=replace(case.upper, law=None),
        lower=replace(case.lower, law=None),
        adhesive=replace(case.adhesive, law=None if case.crack else law),
        allowables=Allowables(adhesive_shear=1.001 * fracture.shear_strength, **toughness),
    )


def answer(case, model, criterion):
    """None if it is declined, or says that it has none. Any other exception fails the test."""
    try:
        found = strength(case, model, criterion=criterion, **({"tol": 0.02} if model in CONTINUA else {}))
    except BondlineError:
        return None
    assert math.isfinite(found.failure_load)
    assert found.load_factor > 0
    return found


def tougher(case):
    fracture = case.adhesive.fracture
    doubled = {"G_Ic": 2 * fracture.G_Ic, "G_IIc": 2 * fracture.G_IIc}
    law = case.adhesive.law and replace(case.adhesive.law, ultimate_strain=0.6)
    adhesive = replace(case.adhesive, law=law, fracture=replace(fracture, **doubled))
    return replace(
        case, adhesive=adhesive, allowables=replace(case.allowables, **(doubled if case.crack else {}))
    )


def assert_possible(case, model, criterion):
    """Whether it answered."""
    found = answer(case, model, criterion)
    if found is None:
        return False
    error = found.error_estimate or TOL
    # A toughness among the allowables knows of no strength.
    if case.joint.passes_load and case.joint.is_flat and (criterion == "coupled" or not case.crack):
        greatest = case.joint.bond_lines * case.joint.overlap * case.allowables.adhesive_shear
        # A bond that rotates carries the load's cosine in shear, and it turns no further than to line up with it.
        greatest *= math.hypot(1, case.eccentricity / case.joint.overlap) if case.rotates else 1
        assert abs(found.failure_load) <= greatest * (1 + error), (model, criterion)
    if other := answer(tougher(case), model, criterion):
        both = error + (other.error_estimate or TOL)
        assert abs(other.failure_load) >= abs(found.failure_load) * (1 - both), (model, criterion)
    return True


@pytest.mark.parametrize("criterion", ["strain", "coupled"])
@pytest.mark.parametrize(
    "seed", [5, *(pytest.param(each, marks=slow) for each in range(len(KINDS)) if each != 5)]
)
def test_the_theories(seed, criterion):
    case = for_every_criterion(seed)
    answered = [model for model in THEORIES if assert_possible(case, model, criterion)]
    assert answered or not case.joint.is_plain


@slow
@pytest.mark.parametrize("criterion", ["strain", "coupled"])
@pytest.mark.parametrize("seed", [3, 5, 6, 7, 12])
def test_the_continuum(seed, criterion):
    assert assert_possible(for_every_criterion(seed), "fem", criterion)


@slow
@pytest.mark.parametrize(
    ("model", "criterion"), [("layerwise", "strain"), ("layerwise", "coupled"), ("fem-3d", "strain")]
)
def test_the_other_references(model, criterion):
    case = replace(for_every_criterion(3), crack=None)
    assert assert_possible(
        replace(case, adhesive=replace(case.adhesive, law=None), width=25), model, criterion
    )


@pytest.mark.parametrize(
    ("model", "lost"), [("hart-smith", 0), pytest.param("fem", 0.2 * 16 / 2, marks=slow)]
)
def test_a_shallow_scarf_of_like_adherends_yields_all_at_once(model, lost):
    """By limit analysis, on the plane that joins the adherends' tips. In a continuum the adhesive parts those tips."""
    part = bondline.Adherend(2, bondline.Isotropic(E=70000, nu=0.3))
    law = ElasticPlasticLaw(shear_yield=25, ultimate_strain=0.3)
    adhesive = bondline.Adhesive(0.2, bondline.Isotropic(E=2000, nu=0.35), law)
    case = bondline.Case(Scarf(16, 20, "balanced"), part, part, adhesive, Load(100), "mm-N")
    length = 16 - lost
    # The level law is regularised by 1%, and the estimate is up to 2%.
    assert answer(case, model, "strain").failure_load == pytest.approx(
        25 * (length + 2**2 / length), rel=0.03
    )
