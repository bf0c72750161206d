"""Seeded joints with a cohesive layer: does each get an answer, does the estimate hold, and what does it cost?

python benchmarks/cohesive_joints.py fem|sandwich truth|cost [COUNT] [FIRST]

``truth`` repeats each on the fourth refinement level, with ten times the precision. ``cost`` times each against a
linear solve of the same joint by fem.
"""

import resource
import sys
import time
from dataclasses import replace
from functools import partial

from measuring import verdict  # isort: skip

import numpy as np
from cohesive_cases import cohesive_case

from bondline import BondlineError, NotCoveredError, Options, solve, strength
from bondline.analytic.theories.sandwich_cohesive import SandwichPlates
from bondline.fem.cohesive.adherends import ContinuumAdherends
from bondline.joints.cohesive.refinement import paths
from bondline.joints.results.load_path import GaveUp

BUILDERS = {"fem": partial(ContinuumAdherends, Options(max_unknowns=10**6)), "sandwich": SandwichPlates}
MOST_SOLVES = {"fem": 20, "sandwich": 2}


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3


def true_error(case, found):
    *_, finest = (path.peak.factor for path in paths(BUILDERS[found.model], case, 6e-5, np.inf))
    return abs(found.load_factor / finest - 1)


def linear(case):
    """As it is held, but with no law."""
    return replace(case, upper=replace(case.upper, law=None), lower=replace(case.lower, law=None))


def main(model="fem", mode="cost", count=100, first=0):
    figures = []
    asked = answered = 0
    solve("brittle-lap")
    for seed in range(int(first), int(first) + int(count)):
        case = cohesive_case(seed)
        label = f"{seed}: {case.joint.type}, {case.joint.held_by}"
        try:
            found, seconds = timed(partial(strength, criterion="cohesive"), case, model)
        except NotCoveredError:
            continue
        except BondlineError as error:
            asked += 1
            print(f"{label}: NO ANSWER: {error}", flush=True)
            continue
        asked += 1
        answered += 1
        try:
            if mode == "truth":
                figures.append(true_error(case, found) / found.error_estimate)
            else:
                figures.append(seconds / timed(solve, linear(case))[1])
        except (BondlineError, GaveUp) as error:
            print(f"{label}: nothing to compare with: {error!r}", flush=True)
            continue
        print(
            f"{label}: {found.mode} at {found.failure_load:.5g} +- {found.error_estimate:.1e} in {seconds:.1f} s; "
            f"{megabytes():.0f} MB so far; {mode} {figures[-1]:.2f}",
            flush=True,
        )
    print(
        f"{answered} of {asked} answered; of {len(figures)}, median {np.median(figures):.2f}, worst {max(figures):.2f}"
    )
    met = [verdict("fraction answered", answered / asked, at_least=0.98)]
    if mode == "truth":
        met.append(verdict("true error over estimate, worst", max(figures), at_most=1))
    else:
        met.append(verdict("in linear solves, median", np.median(figures), at_most=MOST_SOLVES[model]))
        met.append(verdict("whole process, MB", megabytes(), at_most=500))
    return not all(met)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
