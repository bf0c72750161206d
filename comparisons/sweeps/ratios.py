"""A stored row over that of the uniform, sound bond, which is solved once for all the rows that share it."""

from __future__ import annotations

from ...joints.results.measures import Measure, PeakStressesOfTwoShears
from ...joints.results.uniform_bond import ratios_of
from .store import Record

RATIO = "ratio_to_uniform"
FAILURE_LOAD = "failure_load"
_PEAKS = tuple(name.replace(" ", "_") for name in PeakStressesOfTwoShears.names)


def ratio_column(key: str) -> str:
    return f"{RATIO}.{key}"


def ratios_in(record: Record) -> dict[str, float | None]:
    """By what each is a ratio of. That of a failure load stands alone, as in the JSON of ``strength``."""
    found = record.get(RATIO, {})
    return found if isinstance(found, dict) else {FAILURE_LOAD: found}


def _peaks(record: Record) -> dict[str, Measure]:
    """The error of the tensile peel is that of the peel."""
    estimate = record.get("error_estimate") or 0.0
    return {
        key: Measure(key, "", record[key], estimate * abs(record[key.replace("_tensile", "")]))
        for key in _PEAKS
        if record.get(key) is not None
    }


def _by_the_same_criteria(record: Record, uniform: Record) -> Record:
    """A criterion that can judge only the uniform bond would lower its load, and so flatter the zones."""
    counted = [
        each["criterion"]
        for each in record.get("criteria") or [record]
        if each[FAILURE_LOAD] is not None and not each.get("ruled_out")
    ]
    by_criterion = {each.get("criterion"): each for each in uniform.get("criteria") or [uniform]}
    unanswered = {"reason": uniform.get("reason") or "it has no failure load by the same criteria"}
    alike = [by_criterion.get(name, unanswered) for name in counted]
    # One that has no load might have been the lowest.
    lowest = min(alike, key=lambda each: abs(each.get(FAILURE_LOAD) or 0.0), default=unanswered)
    found = {key: lowest.get(key) for key in (FAILURE_LOAD, "mode", "criterion", "error_estimate")}
    return found | {"unsolved": lowest.get("reason")}


def against_uniform(record: Record, uniform: Record) -> Record:
    """What a result's JSON gains: the ratio of its failure load, if it has one, or else those of its peaks."""
    if FAILURE_LOAD in record:
        alike = _by_the_same_criteria(record, uniform)
        ratio = record[FAILURE_LOAD] / alike[FAILURE_LOAD] if alike[FAILURE_LOAD] else None
        return {RATIO: ratio, "uniform_bond": alike}
    peaks = _peaks(uniform)
    values: Record = {key: each.value for key, each in peaks.items()}
    if uniform.get("reason"):
        values["unsolved"] = uniform["reason"]
    return {RATIO: ratios_of(_peaks(record), peaks), "uniform_bond": values}
