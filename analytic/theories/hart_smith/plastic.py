"""Hart-Smith's elastic-plastic adhesive, NASA CR-112235 and CR-112236 (1973): stresses, failure and useful overlap.

The equations were recovered from public programs; the reports were not consulted.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from ....joints import Case, Options, Solution
from ....joints.results.caveats import Caveat
from ....joints.results.failure import (
    ADHESIVE_SHEAR,
    FURTHEST_STRAIN,
    LIMIT_LOAD,
    ULTIMATE_STRAIN,
    UNFOLLOWED,
    Failure,
    ended,
    failed_by_temperature,
)
from ....joints.results.utilisation import utilisations_of
from ....joints.support.arrays import Array
from ...equations.plastic_zones import PlasticZones
from ...equations.roots import falling_root
from .elastic import shear_equation, with_shear
from .equal_energy import equal_energy_line, is_perfectly_plastic
from .in_line import SlipAlongBond

# An overlap is long enough once it carries this fraction of what an endless one would.
_NEARLY_ALL = 0.99
# The whole overlap has yielded, to within this fraction of the load.
_AT_COLLAPSE = 1 - 1e-7
_NO_LOAD = 1e-9


@dataclass(frozen=True)
class _Joint:
    """``case`` has the linear adhesive that starts the line."""

    case: Case
    options: Options
    shear_yield: float
    ultimate_strain: float

    @cached_property
    def bond(self) -> PlasticZones | SlipAlongBond:
        if self.case.joint.is_in_line:
            return SlipAlongBond(self.case, self.options, self.shear_yield)
        return PlasticZones(shear_equation(self.case, self.options), self.shear_yield)

    @property
    def yield_strain(self) -> float:
        return self.shear_yield / self.case.adhesive.shear_modulus

    @property
    def peak_strain(self) -> float:
        return self.bond.peak_strain * self.yield_strain

    @property
    def collapse_factor(self) -> float:
        """The multiple of the load under which the whole overlap yields."""
        joint = self.case.joint
        return self.shear_yield * joint.overlap * joint.bond_lines / abs(self.case.loading.tension)

    def strain_utilisation(self, factor: float) -> float:
        return self.scaled(factor).peak_strain / self.ultimate_strain

    def scaled(self, factor: float) -> _Joint:
        return replace(self, case=replace(self.case, load=self.case.load.scaled(factor)))

    def resized(self, overlap: float) -> _Joint:
        case = self.case
        upper, lower = (replace(part, taper=None) if part.taper else part for part in case.adherends.values())
        joint = replace(case.joint, overlap=overlap)
        return replace(self, case=replace(case, joint=joint, upper=upper, lower=lower))

    def solution(self) -> Solution:
        return with_shear(self.case, self.bond.shear())

    def factor_reaching(self, utilisation: Callable[[float], float], highest: float) -> float:
        """Zero if the thermal load alone passes the limit, and infinite if ``highest`` times the load does not."""

        def margin(factor: float) -> float:
            return -math.log(max(utilisation(factor), 1e-30))

        lowest = _NO_LOAD * min(self.collapse_factor, highest)
        factor = falling_root(margin, lowest, highest, 1e-10)
        if factor == lowest:
            return 0.0
        return math.inf if factor == highest else factor

    @cached_property
    def capacity(self) -> tuple[float, str]:
        """The multiple of the load at which the adhesive fails in shear, and how."""
        highest = _AT_COLLAPSE * self.collapse_factor
        factor = self.factor_reaching(self.strain_utilisation, highest)
        return (highest, LIMIT_LOAD) if factor == math.inf else (factor, ULTIMATE_STRAIN)

    def useful_overlap(self) -> float | None:
        """The shortest with nearly the shear strength of an endless one; None if that has no limit, or no strength."""
        if self.ultimate_strain == math.inf or not self.case.loading.tension or self.case.joint.is_in_line:
            return None
        rate = shear_equation(self.case, self.options).rate
        longest = 1e5 / rate * math.sqrt(1 + self.ultimate_strain / self.yield_strain)
        endless = self.resized(longest)
        # Far more than its two ends can pass, yet far less than would yield all of it.
        factor = endless.factor_reaching(endless.strain_utilisation, 1e-2 * endless.collapse_factor)
        if not 0 < factor < math.inf:
            return None
        loaded = self.scaled(_NEARLY_ALL * factor)
        shortest = self.case.joint.overlap / (_AT_COLLAPSE * loaded.collapse_factor)
        return falling_root(
            lambda each: loaded.resized(each).peak_strain / self.ultimate_strain - 1, shortest, longest, 1e-8
        )


def _fitted_at(case: Case, options: Options, strain: float) -> _Joint:
    adhesive, shear_yield = equal_energy_line(case.adhesive, strain)
    return _Joint(replace(case, adhesive=adhesive), options, shear_yield, case.adhesive.ultimate_strain)


def _joint(case: Case, options: Options) -> _Joint:
    """A law with no ultimate strain is fitted as far as this load takes it."""
    if case.adhesive.ultimate_strain < math.inf or is_perfectly_plastic(case.adhesive):
        return _fitted_at(case, options, case.adhesive.ultimate_strain)

    def excess(strain: float) -> float:
        return min(_fitted_at(case, options, strain).peak_strain / strain, 10) - 1

    # Just past the root, so that the line is fitted at least as far as it is used.
    return _fitted_at(case, options, falling_root(excess, 1e-6, FURTHEST_STRAIN, 1e-8) * math.exp(1e-7))


def _described(case: Case, joint: _Joint) -> Solution:
    solution = joint.solution()
    details = {**solution.details, **joint.bond.details}
    details |= {"peak_strain": joint.peak_strain, "shear_yield": joint.shear_yield}
    if useful := joint.useful_overlap():
        details["useful_overlap"] = useful
    warnings = solution.warnings
    if not is_perfectly_plastic(case.adhesive):
        can_break = joint.ultimate_strain < math.inf
        reach = "the ultimate strain" if can_break else "the peak strain under this load"
        text = (
            f"its adhesive is elastic, then level at {joint.shear_yield:.4g} {case.unit_system.stress}: the line "
            f"with the law's first slope, and equal energy up to {reach}"
        )
        warnings += (Caveat(text),)
    strain = case.profile(partial(_strain_size, joint))
    return replace(solution, case=case, warnings=warnings, details=details, strain=strain)


def solve_plastic(case: Case, options: Options) -> Solution:
    joint = _joint(case, options)
    if joint.bond.is_overloaded or joint.peak_strain > joint.ultimate_strain * (1 + 1e-8):
        factor, mode = joint.capacity if case.loading.tension else (0.0, "")
        raise ended(case.load, factor, mode) if factor else failed_by_temperature(case.load)
    return _described(case, joint)


def _loaded(case: Case, options: Options, factor: float) -> _Joint:
    return _joint(replace(case, load=case.load.scaled(factor)), options)


def _allowable_factors(case: Case, options: Options, strongest: _Joint) -> dict[str, float]:
    """Past the adhesive's capacity its shear stays level, so that each mode has a load of its own."""

    def utilisation(mode: str, factor: float) -> float:
        found = utilisations_of(_loaded(case, options, factor).solution()).get(mode, 0.0)
        # A shear allowable at the very level of the line is met, and never passed.
        return found * (1 - 1e-12)

    modes = utilisations_of(strongest.solution())
    highest = 1e3 * strongest.collapse_factor
    factors = {mode: strongest.factor_reaching(partial(utilisation, mode), highest) for mode in modes}
    return {mode: factor for mode, factor in factors.items() if factor < math.inf}


def _strongest(case: Case, options: Options) -> _Joint:
    return _fitted_at(case, options, min(case.adhesive.ultimate_strain, FURTHEST_STRAIN))


def factors_by_mode(case: Case, options: Options) -> dict[str, float]:
    strongest = _strongest(case, options)
    factors = _allowable_factors(case, options, strongest)
    return factors | {ADHESIVE_SHEAR: min(factors.get(ADHESIVE_SHEAR, math.inf), strongest.capacity[0])}


def _strain_size(joint: _Joint, x: Array) -> Array:
    return np.abs(joint.bond.strain(x)) * joint.yield_strain


def failure(case: Case, options: Options) -> Failure:
    strongest = _strongest(case, options)
    factor, mode = strongest.capacity
    factors = {mode: factor} | _allowable_factors(case, options, strongest)
    mode = min(factors, key=factors.__getitem__)
    if not (factor := factors[mode]):
        raise failed_by_temperature(
            case.load, "its strain limit" if mode == ULTIMATE_STRAIN else f"its allowable in {mode}"
        )
    if mode == LIMIT_LOAD and case.adhesive.ultimate_strain == case.adhesive.greatest_shear == math.inf:
        raise ended(case.load, factor, UNFOLLOWED)
    joint = _loaded(case, options, factor)
    slips = []
    for fraction in np.linspace(0, 1, 21).tolist():
        strain = _loaded(case, options, factor * max(fraction, _NO_LOAD)).peak_strain
        slips.append((case.adhesive.thickness * strain, fraction))
    solution = _described(replace(case, load=joint.case.load), joint)
    kept = {key: value for key, value in solution.details.items() if key.startswith(("plastic", "useful"))}
    return Failure(mode, solution, solution.strain, details=kept, slips=tuple(slips))
