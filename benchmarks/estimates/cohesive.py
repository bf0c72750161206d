"""The cohesive layer's failure load on joints of every kind, against the fourth level at ten times the precision."""

from functools import partial

import numpy as np
from cohesive_cases import cohesive_case, zoned_cohesive_case

from bondline import BondlineError, Options, strength
from bondline.analytic.theories.sandwich.cohesive import SandwichPlates
from bondline.fem.cohesive.adherends import ContinuumAdherends
from bondline.joints.cohesive.refinement import paths
from bondline.joints.results.load_path import GaveUp

from ..seeded import over_seeds
from . import RATIO

BUILDERS = {"fem": partial(ContinuumAdherends, Options(max_unknowns=10**6)), "sandwich": SandwichPlates}


def measure(model, make, seed):
    case = make(seed)
    found = strength(case, model, criterion="cohesive")
    try:
        *_, finest = (path.peak.factor for path in paths(BUILDERS[model], case, 6e-5, np.inf))
    except (BondlineError, GaveUp) as error:
        print(f"     seed {seed}: nothing to compare with: {error!r}", flush=True)
        return {}
    return {RATIO: abs(found.load_factor / finest - 1) / found.error_estimate}


def run(count=100, first=0, models=tuple(BUILDERS)):
    for model in models:
        for make, seeds in ((cohesive_case, count), (zoned_cohesive_case, count // 3)):
            print(model, make.__name__)
            figures = over_seeds(partial(measure, model, make), seeds, first, may_decline=True)
            yield figures.fraction_answered(at_least=0.98)
            yield figures.worst(RATIO, at_most=1)
