"""Bigwood and Crocombe's design formulas (1989): the stress at each end of a long bond, from the loads at that end.

Shear and peel are uncoupled. With a = G/(A h) and b = E/(D h) for each adherend, of thickness t:

    tau''' = 4 (a1 + a2) tau'          sigma^(4) = -(b1 + b2) sigma

Where ``upper`` brings N, Q and M to the right end, the solutions that decay from there give

    tau = a1 (N - 6 M/t1)/(2 sqrt(a1 + a2)) + 3 Q/(4 t1)
    sigma = -b1 M/sqrt(b1 + b2) + sqrt(2) b1 Q/(b1 + b2)^(3/4)

The paper was not consulted. The signs are derived here, and so are the terms but one: 3 Q/(4 t1) is what the first
equation gives for equal adherends only. The curves between the ends are ours.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from ...joints import Case, Model, Options, Profile, SectionLoads, Solution
from ...joints.springs import free_peel_spring, shear_spring
from .. import scope
from ..beams.edge_loads import OverlapLoads, edge_moments, overlap_loads
from ..equations.shapes import Hyperbolic

_SIDES = {"left": -1, "right": 1}
_UP = {"upper": 1, "lower": -1}
# In decay lengths. Over a longer bond, under 1% of one end's stress reaches the other.
_LONG_BOND = 5.0
# In decay lengths. Below this the curves would be lost in round-off.
_SHORTEST_BOND = 1e-3


def _compliances(case: Case) -> tuple[dict[str, float], dict[str, float]]:
    """Their alpha and beta, for each adherend."""
    plates = {name: part.plate() for name, part in case.adherends.items()}
    alpha = {name: shear_spring(case) / plate.extension for name, plate in plates.items()}
    beta = {name: free_peel_spring(case) / plate.bending for name, plate in plates.items()}
    return alpha, beta


def _decay_rates(case: Case) -> tuple[float, float]:
    """Of the shear and of the peel."""
    alpha, beta = _compliances(case)
    return 2 * math.sqrt(sum(alpha.values())), (sum(beta.values()) / 4) ** 0.25


def _decay_lengths_in_bond(case: Case) -> float:
    return min(_decay_rates(case)) * case.joint.overlap


def _end_loads(case: Case, loads: OverlapLoads) -> Mapping[str, SectionLoads]:
    """By statics, or from the beam-column if the joint rotates."""
    if not case.rotates:
        return case.loading.ends
    moment = edge_moments(case, loads, case.adhesive.thickness)["edge_moment_lower"]
    shear = float(loads.moment(case.half_overlap)[1])
    bent = {"upper_left": loads.upper_left, "lower_right": SectionLoads(loads.axial, shear, moment)}
    return {**case.loading.ends, **bent}


def _at_end(case: Case, ends: Mapping[str, SectionLoads], end: str) -> tuple[float, float]:
    """The shear and the peel by the formulas, summed over both adherends."""
    alpha, beta = _compliances(case)
    shear_rate, peel_rate = _decay_rates(case)
    side = _SIDES[end]
    shear = 0.0
    peel = 0.0
    for name, up in _UP.items():
        own = ends[f"{name}_{end}"]
        t = case.adherends[name].thickness
        shear += side * alpha[name] * (up * own.axial - 6 * own.moment / t) / shear_rate
        shear += 3 * own.shear / (4 * t)
        peel += up * beta[name] * (side * own.shear / peel_rate - own.moment) / (2 * peel_rate**2)
    return shear, peel


def _carried(case: Case, loads: OverlapLoads) -> tuple[float, float, float]:
    """The integrals of the shear, the peel and x times the peel that hold ``upper`` in equilibrium."""
    half = case.half_overlap
    left = loads.upper_left
    right = loads.upper_right
    # In a joint that rotates, upper's share of the sideways load does not cross the bond.
    moments, shears = loads.upper_share * np.array(loads.moment(np.array([-half, half])))
    Q = np.array([left.shear, right.shear]) - shears
    M = np.array([left.moment, right.moment]) - moments
    along = right.axial - left.axial
    lever = (case.upper.thickness + case.adhesive.thickness) / 2
    return along, Q[1] - Q[0], half * Q.sum() - (M[1] - M[0]) - lever * along


def _shear_curve(rate: float, half: float, left: float, right: float, force: float) -> Hyperbolic:
    """The solution of the shear's equation with these values at the ends, and this integral."""
    reach = math.tanh(rate * half) / rate
    mean = (left + right) / 2
    even = (mean * half - force / 2) / (half - reach)
    return Hyperbolic(rate, half, even, (right - left) / (2 * reach), mean - even)


def _peel_curve(
    rate: float, half: float, left: float, right: float, force: float, moment: float
) -> Hyperbolic:
    """The solution of the peel's equation with these values at the ends, and this integral and first moment."""
    mu = rate * (1 + 1j)
    reach = np.tanh(mu * half) / mu

    def amplitude(at_end: float, integral: float, per_unit: complex) -> complex:
        """Its real part is ``at_end``, and that of its product with ``per_unit`` is the ``integral``."""
        return complex(at_end, (at_end * per_unit.real - integral) / per_unit.imag)

    even = amplitude((left + right) / 2, force, 2 * reach)
    odd = amplitude((right - left) / 2, moment, 2 * (half / reach - 1) / mu**2)
    return Hyperbolic(mu, half, even, odd / reach)


def _warnings(case: Case) -> tuple[str, ...]:
    found = []
    if (lengths := _decay_lengths_in_bond(case)) < _LONG_BOND:
        found.append(
            f"its formulas assume a long bond, of {_LONG_BOND:g} decay lengths or more, and this one has "
            f"{lengths:.2g}: its peaks may be far off, either way. Use sandwich"
        )
    if scope.equal_adherends(case):
        found.append(
            "its formulas uncouple shear from peel, which is exact only between equal adherends: at a thickness "
            "ratio of 2 the peaks under a moment are up to 40% high or low, and an axial force's peel is missed"
        )
    return tuple(found)


def _solve(case: Case, options: Options) -> Solution:
    half = case.half_overlap
    loads = overlap_loads(case, case.adhesive.thickness)
    ends = _end_loads(case, loads)
    shear_left, peel_left = _at_end(case, ends, "left")
    shear_right, peel_right = _at_end(case, ends, "right")
    shear_rate, peel_rate = _decay_rates(case)
    along, across, moment = _carried(case, loads)
    shear = _shear_curve(shear_rate, half, shear_left, shear_right, along)
    peel = _peel_curve(peel_rate, half, peel_left, peel_right, across, moment)
    return Solution(
        "bigwood-crocombe",
        case,
        {"shear": Profile(shear, half), "peel": Profile(peel, half)},
        warnings=_warnings(case),
        details=edge_moments(case, loads, case.adhesive.thickness),
    )


def _is_one_flat_bond(kind: scope.Kind) -> bool:
    return scope.is_two_free_plates(kind) or (kind.has_gap and kind.is_plain and kind.bond_lines == 1)


def _has_no_length(case: Case) -> str | None:
    if _decay_lengths_in_bond(case) < _SHORTEST_BOND:
        return "it assumes a long bond, and this one is under a thousandth of its decay length"
    return None


bigwood_crocombe = Model(
    "bigwood-crocombe",
    _solve,
    (
        "homogeneous adherends that stretch and bend, but neither shear nor change thickness",
        "the adhesive is a shear and a peel spring, with no free edge; shear and peel are uncoupled",
        "the bond is long, so the stress at an end comes from the loads at that end alone",
        "the values at the ends are theirs; the curves between, which carry the load, are bondline's",
        "between pins or grips the end loads are bondline's too, from the beam-column",
    ),
    scope.first_of(
        scope.joints(_is_one_flat_bond, "two plates on one flat bond"),
        scope.any_end_loads,
        scope.untapered,
        scope.homogeneous,
        _has_no_length,
    ),
    reads=(),
    citation="D. A. Bigwood and A. D. Crocombe, Elastic analysis and engineering design formulae for bonded joints, "
    "Int. J. Adhesion and Adhesives 9 (1989), at second hand.",
)
