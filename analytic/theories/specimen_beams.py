"""The beam theories by which a laboratory reduces the data of a DCB or an ENF test.

Per width, with arms h thick, a crack a long, a half span L and a force P:

    DCB   C = 8 a^3/(E h^3)                G_I  = 12 P^2 a^2/(E h^3)
    ENF   C = (2 L^3 + 3 a^3)/(8 E h^3)    G_II = 9 P^2 a^2/(16 E h^3)

Simple beam theory clamps the arms at the crack's tip. The other two lengthen the crack, for the rotation there.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...joints import Case, Model, Options, SectionLoads, Solution
from ...joints.materials.laminate import YY, transverse_shear_modulus, young_modulus
from ...joints.results.release_rates import ReleaseRates
from ...joints.springs import free_peel_spring, shear_spring
from .. import scope
from ..beams.edge_loads import is_loaded_by

# The springs' stress dies out within so many decay lengths of the tip.
_DECAY_LENGTHS = 4


class _Correction(NamedTuple):
    """What is added to the crack's length; and to the compliance, times E h^3."""

    length: float = 0.0
    compliance: float = 0.0


def _is_dcb(case: Case) -> bool:
    return case.loading.surface is None


def _force(case: Case) -> float:
    roller = case.loading.surface
    return -roller.force if roller else case.loading.ends["upper_right"].shear


def _clamped(case: Case, modulus: float) -> _Correction:
    return _Correction()


def _by_shear_and_rotation(case: Case, modulus: float) -> _Correction:
    """Gamma = 1.18 sqrt(E1 E2)/G13, and chi^2 = E1/(11 G13) (3 - 2 (Gamma/(1 + Gamma))^2). Plies act in series."""
    h = case.upper.thickness
    plies = [(abs(ply.far - ply.near), ply.stiffness) for ply in case.upper.plies]
    through = h / sum(t / young_modulus(stiffness, YY) for t, stiffness in plies)
    shear = h / sum(t / transverse_shear_modulus(stiffness) for t, stiffness in plies)
    gamma = 1.18 * math.sqrt(modulus * through) / shear
    chi = math.sqrt(modulus / (11 * shear) * (3 - 2 * (gamma / (1 + gamma)) ** 2))
    return _Correction(chi * h if _is_dcb(case) else 0.42 * chi * h)


def _on_springs(case: Case, modulus: float) -> _Correction:
    """The crack gains the decay length: 1/lambda, with lambda^4 = 6 kn/(E h^3); or 1/mu, with mu^2 = 8 ks/(E h)."""
    h = case.upper.thickness
    if _is_dcb(case):
        decay = (modulus * h**3 / (6 * free_peel_spring(case))) ** 0.25
        return _Correction(decay, 4 * decay**3)
    decay = math.sqrt(modulus * h / (8 * shear_spring(case)))
    return _Correction(decay, (18 * case.half_overlap * decay**2 - 21 * decay**3) / 8)


def _solve(correct: Callable[[Case, float], _Correction], case: Case, options: Options) -> Solution:
    assert case.crack is not None
    stiffness = 12 * case.upper.plate(options.textbook).bending
    correction = correct(case, stiffness / case.upper.thickness**3)
    a = case.crack.length + correction.length
    P = _force(case)
    if _is_dcb(case):
        G = 12 * (P * a) ** 2 / stiffness
        modes = G, 0.0
        compliance = 8 * a**3
        ahead = case.joint.overlap - case.crack.length
    else:
        G = 9 * (P * a) ** 2 / (16 * stiffness)
        modes = 0.0, G
        compliance = (2 * case.half_overlap**3 + 3 * a**3) / 8
        ahead = case.half_overlap - case.crack.length
    warnings: tuple[str, ...] = ()
    if ahead < _DECAY_LENGTHS * max(correction.length, case.upper.thickness / 2):
        what = "the specimen's end" if _is_dcb(case) else "the load"
        warnings = (f"it assumes that {what} is far ahead of the crack's tip, and here it is near",)
    rates = ReleaseRates(G, *modes, compliance=(compliance + correction.compliance) / stiffness)
    return Solution("", case, {}, warnings=warnings, release_rates=rates)


def _other_test(case: Case) -> str | None:
    P = _force(case)
    upper, lower = (SectionLoads(shear=each) for each in ((P, -P) if _is_dcb(case) else (0.0, P / 2)))
    is_standard = is_loaded_by(case, upper_left=SectionLoads(), upper_right=upper, lower_right=lower)
    if P < 0 or case.loading.is_symmetric or not is_standard:
        return f"it is for the loads of a dcb or an enf, and a {case.joint.noun} has others"
    if not _is_dcb(case) and case.crack and case.crack.length >= case.half_overlap:
        return "it is for a crack that ends short of the load; give a crack.length under half the overlap"
    return None


def _theory(
    name: str, correct: Callable[[Case, float], _Correction], assumptions: tuple[str, ...], citation: str
) -> Model:
    objection = scope.first_of(
        scope.joints(scope.is_specimen, "a specimen, loaded by its rig"),
        scope.equal_adherends,
        scope.symmetric_laminates,
        _other_test,
    )
    return Model(
        name,
        partial(_solve, correct),
        (*assumptions, "it gives a specimen's energy release rate and compliance, and no stresses"),
        objection,
        reads=("textbook",),
        takes_cracks=True,
        citation=citation,
    )


simple_beam_theory = _theory(
    "simple-beam-theory",
    _clamped,
    ("the arms are beams that do not shear, clamped at the crack's tip; there is no adhesive",),
    "Euler-Bernoulli beams, as set out in bondline's manual.",
)
corrected_beam_theory = _theory(
    "corrected-beam-theory",
    _by_shear_and_rotation,
    ("the crack is lengthened for the arms' own shear and rotation at its tip; there is no adhesive",),
    "ASTM D6671, at second hand.",
)
elastic_foundation = _theory(
    "elastic-foundation",
    _on_springs,
    ("the arms are beams that do not shear, on springs of E/t and G/t", "the adhesive is thin beside an arm"),
    "Beams on springs, as derived in bondline's manual.",
)
