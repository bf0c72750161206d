"""The coupled criterion's cracks for any model: each is solved apart, along the mid-plane, and its G integrated."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...joints import Case, Crack, Model, NotCoveredError, Options, Solution
from ...joints.case import under
from ...joints.cohesive.properties import fracture_of
from ...joints.results.finite_cracks import (
    CrackLevel,
    CrackScale,
    FiniteCracks,
    ReleaseRateCurve,
    running_mean,
)
from ...joints.results.release_rates import UNPARTITIONED, ReleaseRates
from ...joints.results.utilisation import overloads
from ...joints.support.errors import BucklingError
from ...joints.support.progress import progress

# Cracks are solved so far apart in z. Each level has those of the one before.
_SPACINGS = (1.2, 0.6, 0.3, 0.15, 0.075)
_FEWEST_CRACKS = 4
# In z: the longest that is solved leaves a fiftieth of the bond.
_LONGEST = 3.9


def _partitioned_rates(cracked: Solution) -> ReleaseRates:
    """A G that is not partitioned counts as the weaker mode."""
    rates = cracked.release_rates
    assert rates is not None
    return replace(rates, mode_2=fracture_of(cracked.case).G_c.sliding_part(rates.total, rates.mode_2))


def warnings_of(cracked: Solution) -> tuple[str, ...]:
    assert cracked.release_rates is not None
    # Its stresses are judged at the failure load, and not here.
    own = tuple(each for each in cracked.warnings if each not in overloads(cracked))
    return (*own, UNPARTITIONED) if cracked.release_rates.mode_2 is None else own


class _SolvedCracks(FiniteCracks):
    """``solve`` takes a case with a crack."""

    path = "mid-plane"

    def __init__(
        self, uncracked: Solution, end: str, solve: Callable[[Case], Solution], spacing: float
    ) -> None:
        self.end = end
        self._uncracked = uncracked
        self._solve = solve
        self._spacing = spacing
        # By their lengths.
        self._cracks: dict[float, Solution] = {}
        case = uncracked.case
        (bond,) = case.layout.segments
        whole = bond.right - bond.left
        # No theory takes a crack that reaches under a web.
        self._scale = CrackScale(whole - case.web_thickness / 2 if case.joint.has_web else whole)
        self._first = float(self._scale.z(min(case.adhesive.thickness / 2, self._scale.long / 50)))
        stations = self._scale.stations(self._first - 6)
        self.lengths = np.append(stations, whole)

        # The stresses under a web need stations too.
        finely = np.append(stations, np.linspace(self._scale.long, whole, 100))
        x = (1 if end == "right" else -1) * (case.half_overlap - finely)
        kept = np.append(np.arange(len(stations)), -1)
        shear = uncracked.shear(x) if "shear" in uncracked.stresses else np.zeros_like(x)
        self.shear = running_mean(shear, finely)[kept]
        self.peel = running_mean(uncracked.peel(x), finely)[kept]

    def _mean_rates(self, reach: float) -> ReleaseRateCurve:
        """At the ``lengths`` up to this one."""
        solved = [_partitioned_rates(each) for each in self._cracks.values()]
        known = ReleaseRateCurve(
            self._scale,
            np.array(list(self._cracks)),
            np.array([each.total for each in solved]),
            np.array([each.mode_2 for each in solved]),
        )
        lengths = self.lengths[:-1]
        return known.at(lengths[lengths <= reach]).mean()

    def mean_rates(self) -> Iterator[ReleaseRateCurve]:
        for z in [*np.arange(self._first, _LONGEST - self._spacing / 2, self._spacing).tolist(), _LONGEST]:
            length = float(self._scale.lengths(round(z, 9)))
            progress.info("a crack of %.3g from the %s end", length, self.end)
            try:
                self._cracks[length] = self._solve(
                    replace(self._uncracked.case, crack=Crack(length, self.end))
                )
            except BucklingError:
                yield self._mean_rates(max(self._cracks, default=length)).then_unstable(self.lengths[:-1])
                return
            if len(self._cracks) >= _FEWEST_CRACKS:
                yield self._mean_rates(length if z < _LONGEST else math.inf)

    def errors(self, length: float) -> tuple[float, float]:
        # The shortest cracks count for little in the mean, so only those above a tenth of its length are judged.
        judged = [each for own, each in self._cracks.items() if own > length / 10]
        of_energy = max((_partitioned_rates(each).error_estimate or 0 for each in judged), default=0)
        return self._uncracked.error_estimate or 0, of_energy

    def warnings(self, length: float) -> tuple[str, ...]:
        cracks = self._cracks
        return warnings_of(cracks[min(cracks, key=lambda each: abs(each - length))]) if cracks else ()


def _ends(case: Case) -> tuple[str, ...]:
    """Where one end is the image of the other, or is in a grip, there is one."""
    loading = case.loading
    # Half a turn takes a lap's two arms to each other, and reverses their moments.
    is_loaded_alike = math.isclose(loading.ends["upper_left"].moment, -loading.ends["lower_right"].moment)
    is_alike = case.joint.has_two_arms and case.upper == case.lower and is_loaded_alike and not case.crack
    return ("right",) if is_alike or loading.is_symmetric or case.joint.is_gripped else ("right", "left")


def crack_by_crack(model: Model, case: Case, options: Options) -> Iterator[CrackLevel]:
    """As ``Model.finite_cracks``, for a model that has none."""
    # G converges faster than the stresses beside a tip, which are not needed.
    for_cracks = replace(options, tol=options.worst_allowed)
    solve = functools.lru_cache(maxsize=100)(lambda cracked: model(cracked, for_cracks))

    whole = replace(case, crack=None)

    @functools.lru_cache(maxsize=1)
    def uncracked(factor: float) -> Solution:
        solution = model(under(whole, case.load.scaled(factor)), options)
        if "peel" not in solution.stresses:
            raise NotCoveredError(f"{model.name} gives no peel here, which the coupled criterion needs")
        return solution

    def cracks_under(spacing: float, factor: float) -> list[FiniteCracks]:
        return [_SolvedCracks(uncracked(factor), end, solve, spacing) for end in _ends(case)]

    return (CrackLevel(functools.partial(cracks_under, spacing)) for spacing in _SPACINGS)
