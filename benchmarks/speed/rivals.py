"""The default solve, error estimate included, against a plain script and CalculiX of the same accuracy.

Each rival gets a search over its mesh parameters, and its cheapest mesh within 1e-3 of peak counts. If
CalculiX does not get there, its most accurate mesh counts. Takes about ten minutes.
"""

import itertools
import shutil

from calculix import gap_to, run_deck

from bondline.comparisons import solve
from bondline.fem.export.input_deck import input_deck
from bondline.joints import ConvergenceError, example_case

from ..measuring import DELALES_JOINTS, seconds, verdict
from ..plain_script import plain_solve

TOL = 1e-3


def cheapest(run, growths, *others):
    """(seconds, error, *mesh) of the fastest run within TOL, or else of the most accurate."""
    runs = []
    for rest in itertools.product(*others):
        for growth in growths:
            try:
                runs.append((*run(growth, *rest), growth, *rest))
            except ConvergenceError:
                break
            if runs[-1][1] <= TOL or any(each[1] <= TOL and each[0] < runs[-1][0] for each in runs):
                break
    return min((each for each in runs if each[1] <= TOL), default=min(runs, key=lambda each: each[1]))


def measure(name):
    case = example_case(name)
    exact = solve(case, tol=1e-5)

    def with_peaks(model):
        solution = solve(case, model)
        return solution.peak_shear, solution.peak_peel

    def script(*mesh):
        results = []
        return seconds(lambda: results.append(plain_solve(case, *mesh)), 1), gap_to(exact, *results[0])

    def calculix(growth, smallest):
        *results, taken = run_deck(input_deck(case, growth, smallest))
        return taken, gap_to(exact, *results)

    _, error, *mesh = cheapest(script, (1.1, 1.09, 1.08, 1.07), (0.005, 0.01, 0.02), (2.0, 3.0, 1.5))
    plain = seconds(lambda: plain_solve(case, *mesh), 3)
    ours = seconds(lambda: with_peaks("fem"), 20)
    closed = seconds(lambda: with_peaks("delale"), 200)
    print(f"{name}: fem {1e3 * ours:.0f} ms, delale {1e3 * closed:.2f} ms")
    print(f"  plain script {plain:.2f} s for an error of {error:.1e} (mesh {mesh})")
    yield verdict("plain script over fem", plain / ours, at_least=25)
    yield verdict(
        "plain script over layerwise", plain / seconds(lambda: with_peaks("layerwise"), 20), at_least=250
    )
    yield verdict("plain script over delale", plain / closed, at_least=1000)
    if shutil.which("ccx"):
        taken, error, *mesh = cheapest(calculix, (1.09, 1.08, 1.07, 1.06), (0.03, 0.06, 0.015))
        print(f"  CalculiX {taken:.2f} s for an error of {error:.1e} (mesh {mesh})")
        yield verdict("CalculiX over fem", taken / ours, at_least=25)
    else:
        print("  CalculiX is not installed; left out")


def run(examples=DELALES_JOINTS):
    for name in examples:
        yield from measure(name)
