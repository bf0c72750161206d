"""The cohesive layer's failure load on seeded joints, against a linear solve of each by fem."""

from dataclasses import replace
from functools import partial

from cohesive_cases import cohesive_case

from bondline import BondlineError, solve, strength

from ..measuring import own_megabytes, timed, verdict
from ..seeded import over_seeds

COST = "in linear solves"
MOST_SOLVES = {"fem": 20, "sandwich": 2}


def measure(model, seed):
    case = cohesive_case(seed)
    _, to_failure = timed(strength, case, model, criterion="cohesive")
    # As it is held, but with no law.
    linear = replace(case, upper=replace(case.upper, law=None), lower=replace(case.lower, law=None))
    try:
        return {COST: to_failure / timed(solve, linear)[1]}
    except BondlineError as error:
        print(f"     seed {seed}: nothing to compare with: {error!r}", flush=True)
        return {}


def run(count=100, first=0, models=tuple(MOST_SOLVES)):
    # So that no joint pays for the imports.
    solve("brittle-lap")
    for model in models:
        print(model)
        figures = over_seeds(partial(measure, model), count, first, may_decline=True)
        yield figures.fraction_answered(at_least=0.98)
        yield figures.median(COST, at_most=MOST_SOLVES[model])
    yield verdict("whole process, MB", own_megabytes(), at_most=500)
