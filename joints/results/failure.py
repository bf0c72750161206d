"""A joint at its failure load, and the search for that load."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..loading.loads import Load
from ..support.errors import ConvergenceError
from ..support.profile import Profile
from .crack_onset import CrackOnset
from .fracture_path import FracturePath
from .solution import Solution

ULTIMATE_STRAIN = "adhesive ultimate strain"
ADHEREND_STRAIN = "adherend strain"
#: Plastic collapse, as prose calls it: in aerospace, a limit load is a design load.
LIMIT_LOAD = "limit load"
ADHESIVE_SHEAR = "adhesive shear"
ADHESIVE_PEEL = "adhesive peel"
#: An adherend's nominal stress, whether or not bending is part of it.
ADHEREND_STRESS = "adherend bending"
CRACK_GROWTH = "crack growth"
#: The greatest load of a cohesive layer, and the load at which a crack appears by the coupled criterion.
COHESIVE_FAILURE = "cohesive failure"
CRACK_ONSET = "crack onset"
THERMAL_LOAD = "thermal load"
BUCKLING = "buckling"
# Where a path ends without a failure of the joint.
INSTABILITY = "law unstable"
UNFOLLOWED = "not followed"
#: How far an adhesive with no ``ultimate_strain`` is followed.
FURTHEST_STRAIN = 3.0
_MOST_TRIALS = 60


@dataclass(frozen=True)
class BucklingLoad:
    """The elastic buckling ``load``, a compression per width, and the ``source`` that gave it."""

    load: float
    source: str


@dataclass(frozen=True, eq=False)
class Failure:
    """``solution`` is the joint at the failure load, and ``strain`` its adhesive's equivalent shear strain.

    ``error_estimate`` is the continuum's numerical error, as a fraction of the load.
    """

    mode: str
    solution: Solution
    strain: Profile | None
    error_estimate: float | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    #: On the way there: the largest slip between the adhesive's faces, and the fraction of the failure load.
    slips: tuple[tuple[float, float], ...] = ()
    #: Of a cohesive layer.
    path: FracturePath | None = None
    #: By the coupled criterion.
    onset: CrackOnset | None = None
    #: By either of those two: how near the bond is to its own failure, which is 1 unless another mode comes first.
    bond_utilisation: float = 1.0
    #: Of a joint that is compressed between pins or grips.
    buckling: BucklingLoad | None = field(default=None, kw_only=True)


def load_text(load: Load, factor: float = 1.0) -> str:
    return ", ".join(f"{name} = {factor * value:.5g}" for name, value in load.applied.items()) or "no force"


def under_its_load(load: Load) -> str:
    """The words that go with a utilisation."""
    return f"under {load_text(load)}" if load.applied else "under the thermal load alone"


class FailedByTemperatureError(ConvergenceError):
    """The joint fails under its thermal load, before any force is applied."""

    criterion: str | None = None

    def by(self, criterion: str) -> FailedByTemperatureError:
        """The same, naming the ``criterion`` that found it."""
        named = FailedByTemperatureError(f"by the {criterion} criterion, {self}", self.best)
        named.criterion = criterion
        return named


def failed_by_temperature(load: Load, what: str = "its strain limit") -> ConvergenceError:
    return FailedByTemperatureError(
        f"under temperature_change = {load.temperature_change:g} alone the joint passes {what}, so it carries no load"
    )


def beyond_capacity(load: Load, fraction: float, why: str) -> ConvergenceError:
    return ConvergenceError(
        f"{why}. The last converged load is {load_text(load, fraction)}; nothing above it is an answer"
    )


def gave_up(load: Load, fraction: float) -> ConvergenceError:
    reached = f"above {load_text(load, fraction)}" if fraction else "under this load"
    return ConvergenceError(
        f"the solver found no equilibrium {reached}. That is a failure of the solver; the joint may carry more"
    )


def ended(load: Load, fraction: float, mode: str, zone: str = "") -> ConvergenceError:
    """Why nothing is answered above this fraction of the load. ``zone`` names the one that is nearest its limit."""
    adhesive = zone or "the adhesive"
    fix = "give it a law with" if zone else "give adhesive.law"
    above = "the load is above the joint's capacity"
    reasons = {
        ULTIMATE_STRAIN: f"{above}: {adhesive} passes its ultimate_strain",
        ADHEREND_STRAIN: f"{above}: an adherend stretches past its ultimate_strain, or by a tenth",
        LIMIT_LOAD: f"{above}: the load that it can carry stops rising",
        BUCKLING: f"{above}: it buckles as its materials yield",
        INSTABILITY: "the adhesive's law loses stability: its stress stops rising with strain",
        UNFOLLOWED: f"{adhesive} passes a shear strain of {FURTHEST_STRAIN:g} while the load still rises, and is "
        f"followed no further; {fix} an ultimate_strain",
    }
    return beyond_capacity(load, fraction, reasons[mode])


def factor_reaching(
    utilisation: Callable[[float], float], factor: float, precision: float, slope: float = 1.0
) -> float:
    """The load factor at which ``utilisation``, which rises with it, is 1. It is the last one tried.

    The utilisation is nearly a power ``slope`` of the load, so secants on logarithms converge in a few steps; a bracket
    catches those that would not. SciPy's ``brentq`` needs a bracket to start, and its secant method has none: either
    costs more solves, where a linear joint now takes two.
    """
    low = -math.inf
    high = math.inf
    at = math.log(factor)
    gap = math.log(utilisation(factor))
    for _ in range(_MOST_TRIALS):
        if gap < 0:
            low = at
        else:
            high = at
        if abs(gap) < precision * min(slope, 10) or high - low < 1e-3 * precision:
            return factor
        trial = at + max(-7.0, min(7.0, -gap / slope))
        trial = trial if low < trial < high else (low + high) / 2
        before = gap
        factor = math.exp(trial)
        gap = math.log(utilisation(factor))
        slope = max((gap - before) / (trial - at), 0.05)
        at = trial
    raise ConvergenceError("no load was found at which the joint reaches its limit")
