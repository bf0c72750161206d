"""Seeded ductile and soft joints: does each get an answer, does the estimate hold, and what does it cost?

python benchmarks/ductile_joints.py truth|cost [COUNT] [FIRST]

Each joint's failure load is found, and it is then solved at 50 to 98% of that. ``truth`` repeats both on a much
finer mesh, which takes an hour. ``cost`` times them against the same joint with a linear adhesive.
"""

import resource
import sys
import time
from dataclasses import replace

from measuring import verdict  # isort: skip

import numpy as np
from ductile_cases import ductile_joint
from finer import much_finer

from bondline.comparisons import solve, strength
from bondline.fem.recovery.field import difference
from bondline.fem.results.solution import discrete_field
from bondline.fem.solvers.controls import control_values
from bondline.fem.solvers.newton import iterate
from bondline.joints import BondlineError


def timed(function, *arguments):
    start = time.process_time()
    return function(*arguments), time.process_time() - start


def below_failure(found, seed):
    fraction = np.random.default_rng([seed, 12]).uniform(0.5, 0.98)
    return replace(found.case, load=found.solution.case.load.scaled(fraction))


def stress_error(solution):
    finer = much_finer(discrete_field(solution), tol=solution.error_estimate / 30)
    return max(difference(finer, discrete_field(solution)), difference(discrete_field(solution), finer))


def load_error(found):
    """The load at which a much finer mesh has the same strain; or with an allowable, the same peak shear."""
    field = discrete_field(found.solution)
    if found.case.adhesive.law:
        control = 1.0 if found.mode == "adhesive ultimate strain" else control_values(field).max()
        finer = much_finer(field, lambda equations, guess, tol: iterate(equations, guess, tol, control), 2e-4)
        return abs(finer.factor / field.factor - 1)
    peak = np.abs(
        much_finer(field).along_bond(np.linspace(-1, 1, 20001) * found.case.half_overlap)[:, 0]
    ).max()
    return abs(peak / found.case.allowables.adhesive_shear - 1)


def measure(seed, mode):
    """The pair of figures (solve, strength) for one joint."""
    found, to_failure = timed(strength, ductile_joint(seed))
    case = below_failure(found, seed)
    solution, to_solve = timed(solve, case)
    law = case.adhesive.law
    print(
        f"{seed}: {law.type if law else 'soft'}, {found.mode} at {found.failure_load:.5g} +- "
        f"{found.error_estimate:.1e} in {to_failure:.1f} s; order {solution.details['order']}, "
        f"{solution.error_estimate:.1e} in {to_solve:.1f} s",
        end="",
    )
    if mode == "truth":
        return stress_error(solution) / solution.error_estimate, load_error(found) / found.error_estimate
    if law is None:
        return None
    linear = timed(solve, replace(case, adhesive=replace(case.adhesive, law=None)))[1]
    return to_solve / linear, to_failure / linear


def main(mode="cost", count=100, first=0):
    figures = []
    answered = 0
    for seed in range(int(first), int(first) + int(count)):
        try:
            pair = measure(seed, mode)
        except BondlineError as error:
            print(f"{seed}: NO ANSWER: {error}", flush=True)
            continue
        answered += 1
        figures += [pair] if pair else []
        print(f"; {mode} {pair[0]:.2f}, {pair[1]:.2f}" if pair else "", flush=True)
    median = np.median(figures, axis=0)
    worst = np.max(figures, axis=0)
    met = [verdict("fraction answered by both solve and strength", answered / int(count), at_least=0.98)]
    for i, name in enumerate(("solve", "strength")):
        print(f"{name}: median {median[i]:.2f}, worst {worst[i]:.2f}")
        if mode == "truth":
            met.append(verdict(f"{name}: true error over estimate, worst", worst[i], at_most=1))
        else:
            met.append(verdict(f"{name}: in linear solves, median", median[i], at_most=(10, 15)[i]))
    if mode == "cost":
        met.append(verdict("strength: in linear solves, worst", worst[1], at_most=60))
        met.append(
            verdict(
                "whole process, MB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3, at_most=500
            )
        )
    return not all(met)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
