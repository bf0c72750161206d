"""fem-3d on joints of every kind, against two orders more and half as many modes again."""

from finite_width import true_error, wide_joint

from bondline import solve

from ..seeded import over_seeds
from . import RATIO


def measure(seed):
    solution = solve(wide_joint(seed), "fem-3d")
    return {RATIO: true_error(solution) / solution.error_estimate}


def run(count=60, first=0):
    figures = over_seeds(measure, count, first)
    yield figures.fraction_answered(at_least=1)
    yield figures.worst(RATIO, at_most=1)
