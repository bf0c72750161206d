"""How far one solution is from the reference. Every measure is a fraction of the reference."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import singledispatch
from typing import Any, NamedTuple

import numpy as np

from ...joints import Case, NotCoveredError, Profile, Solution
from ...joints.case import why_unstressed
from ...joints.results.measures import EnergyReleaseRates, Measures, PeakStresses, is_resolved, size_error
from ...joints.results.steps import step_edges
from ...joints.support.profile import SampledProfile, stations

STRESSES = ("shear", "peel")
#: What the JSON keeps of a solution that is not ranked.
PEAK_KEYS = ("model", "peak_shear", "peak_peel", "peak_tensile_peel", "error_estimate", "details")
#: The interior starts this many adhesive thicknesses from each end, each butt and each jump in the adhesive.
EDGE_ZONE = 2
#: Of the columns of ``Score.to_dict``.
SCORE_UNITS = (
    "peaks in {stress}; a crack's energy_release_rate and modes in {load}, and its reference_length in {length}; "
    "a specimen's compliance in {length} per {load}; delamination_load in {load}; errors and estimates are fractions"
)


@dataclass(frozen=True)
class Errors:
    """The three measures for one stress.

    peak: (|model| - |reference|)/|reference| of the peak stress. Below zero the model is unconservative.
    l2: the root mean square of the difference along the overlap, over that of the reference.
    interior: the largest gap beyond the edge zones, over the reference's peak; None if they cover the overlap.
    """

    peak: float
    l2: float
    interior: float | None


class PeakErrors(NamedTuple):
    """The errors of three peaks, and the ``worst`` of the first two, as in ``Score``."""

    shear: float | None
    peel: float | None
    tensile_peel: float | None
    worst: float


@dataclass(frozen=True, eq=False)
class Score:
    """``shear`` or ``peel`` is None where the model or the reference has no such stress.

    A table of outside results has its ``shear``, ``peel``, ``worst`` and ``tensile_peel`` measured against the
    reference at the table's own stations. It is ranked by its errors against the reference's true peaks.
    """

    solution: Solution
    shear: Errors | None
    peel: Errors | None
    #: The larger peak error; a stress that the model leaves out counts as wholly wrong.
    worst: float
    #: The error of the largest tensile peel, which is what breaks a joint; None if the reference has none to speak of.
    tensile_peel: float | None = None
    #: On a cracked joint this error of the energy release rate is the only one, and the ``worst``.
    release_rate: float | None = None
    #: The error of a specimen's compliance.
    compliance: float | None = None
    #: Of a table, whose stations may miss the reference's peaks.
    _of_a_table: PeakErrors | None = field(default=None, kw_only=True)

    @property
    def _true_peaks(self) -> PeakErrors:
        """Against the reference's own peaks, wherever they lie."""
        shear, peel = (each.peak if each else None for each in (self.shear, self.peel))
        return self._of_a_table or PeakErrors(shear, peel, self.tensile_peel, self.worst)

    @property
    def _true_peak_columns(self) -> dict[str, float | None]:
        return {
            "true_peak_shear_error": self._true_peaks.shear,
            "true_peak_tensile_peel_error": self._true_peaks.tensile_peel,
        }

    @property
    def headline(self) -> float:
        """The larger error against the true peaks, with peel judged where it is tensile. Models are ranked by it."""
        errors = self._true_peaks
        if errors.tensile_peel is None:
            return errors.worst
        return _worst([errors.shear, errors.tensile_peel])

    @property
    def model(self) -> str:
        """The model's name."""
        return self.solution.model

    def errors(self, stress: str) -> Errors | None:
        """Those of the ``stress`` "shear" or "peel"; None if it was not scored."""
        return self.shear if stress == "shear" else self.peel

    @property
    def _ranked_errors(self) -> dict[str, float]:
        """Those that it has of the errors by which it is ranked, each under its name in words."""
        peaks = self._true_peaks
        errors = {
            "peak shear": peaks.shear,
            "peak peel": peaks.peel if peaks.tensile_peel is None else None,
            "peak tensile peel": peaks.tensile_peel,
            "energy release rate": self.release_rate,
        }
        return {name: error for name, error in errors.items() if error is not None}

    def to_dict(self) -> dict[str, Any]:
        """One row of the table of scores. Peaks are in the case's units, and errors are fractions."""
        row: dict[str, Any] = {
            "model": self.model,
            "peak_shear": self.solution.peak_shear,
            "peak_peel": self.solution.peak_peel,
        }
        for measure in ("peak", "l2", "interior"):
            for stress in STRESSES:
                row[f"{measure}_{stress}_error"] = getattr(self.errors(stress), measure, None)
        row["peak_tensile_peel_error"] = self.tensile_peel
        measures = self.solution.measures
        row |= measures.to_dict()
        row |= dict(zip(measures.error_columns, (self.release_rate, self.compliance), strict=False))
        if self._of_a_table:
            row |= self._true_peak_columns
        return row


def _worst(errors: Iterable[float | None]) -> float:
    """A stress that is left out counts as wholly wrong."""
    return max(1.0 if each is None else abs(each) for each in errors)


def _errors(profile: Profile, reference: Profile, case: Case) -> Errors:
    x = case.stations(80)
    edge_zone = EDGE_ZONE * case.adhesive.thickness
    # A scarf's adhesive thins out over a length of its own.
    thinning = case.layout.half_bond / case.layout.slope if case.layout.slope else 0
    inner = reference.half_length - edge_zone - thinning
    x = np.union1d(x, [-inner, inner]) if inner > 0 else x
    x = profile.x if isinstance(profile, SampledProfile) else x
    truth = reference(x)
    is_inner = np.abs(x) <= inner
    for edge in (*step_edges(case)[1:-1], *case.bond_line.jumps):
        is_inner &= np.abs(x - edge) >= edge_zone
    gap = profile(x) - truth
    peak = reference.peak
    if isinstance(profile, SampledProfile):
        peak = float(np.abs(reference(profile.peak_stations)).max())
    return Errors(
        size_error(profile.peak, peak or reference.peak),
        float(np.sqrt(np.trapezoid(gap**2, x) / np.trapezoid(truth**2, x))),
        float(np.abs(gap[is_inner]).max() / abs(reference.peak)) if inner > 0 and is_inner.any() else None,
    )


def score(solution: Solution, reference: Solution) -> Score:
    if reference.case.least_peak:
        raise NotCoveredError(f"{why_unstressed(reference.case)}, so there is no stress to compare")
    return _score(reference.measures, solution, reference)


@singledispatch
def _score(measures: Measures, solution: Solution, reference: Solution) -> Score:
    """By the kind of the reference's ``measures``."""
    raise TypeError(f"{type(measures).__name__} has no score")


@_score.register
def _score_release_rate(measures: EnergyReleaseRates, solution: Solution, reference: Solution) -> Score:
    error = solution.measures["G"].value / measures["G"].value - 1
    own = solution.compliance
    of_compliance = own / reference.compliance - 1 if own and reference.compliance else None
    return Score(solution, None, None, abs(error), release_rate=error, compliance=of_compliance)


@_score.register
def _score_peaks(measures: PeakStresses, solution: Solution, reference: Solution) -> Score:
    errors = {
        name: _errors(solution.stresses[name], truth, reference.case) if name in solution.stresses else None
        for name, truth in reference.stresses.items()
        if name in STRESSES or name in solution.stresses
    }
    worst = _worst(each.peak if each else None for each in errors.values())
    tensile = _tensile_error(solution.peel, reference) if errors.get("peel") else None
    found = Score(solution, errors.get("shear"), errors.get("peel"), worst, tensile)
    if any(isinstance(each, SampledProfile) for each in solution.stresses.values()):
        return replace(found, _of_a_table=against_true_peaks(solution, reference))
    return found


def against_true_peaks(table: Solution, reference: Solution) -> PeakErrors:
    errors = {
        name: size_error(table.stresses[name].peak, truth.peak)
        for name, truth in reference.stresses.items()
        if name in table.stresses
    }
    tensile = None
    if "peel" in errors and is_resolved(truth := reference.measures["peak tensile peel"]):
        tensile = size_error(max(table.peel.maximum, 0), truth.value)
    worst = _worst(errors.get(name) for name in reference.stresses if name in STRESSES)
    return PeakErrors(errors.get("shear"), errors.get("peel"), tensile, worst)


def _tensile_error(peel: Profile, reference: Solution) -> float | None:
    truth = reference.measures["peak tensile peel"]
    if isinstance(peel, SampledProfile):
        truth = replace(truth, value=max(float(reference.peel(peel.peak_stations).max()), 0.0))
    return size_error(max(peel.maximum, 0), truth.value) if is_resolved(truth) else None


def has_opposite_sign(profile: Profile, reference: Profile) -> bool:
    x = stations(reference.half_length)
    return bool(np.trapezoid(profile(x) * reference(x), x) < 0)
