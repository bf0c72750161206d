"""fem-3d on joints of every kind, against two orders more and half as many modes again."""

from finite_width import true_error, wide_joint, wide_zoned_joint

from bondline import solve

from ..seeded import over_seeds
from . import RATIO

ZONED = f"{RATIO}, with zones"


def measure(seed):
    solution = solve(wide_joint(seed), "fem-3d")
    return {RATIO: true_error(solution) / solution.error_estimate}


def measure_with_zones(seed):
    solution = solve(wide_zoned_joint(seed), "fem-3d")
    return {ZONED: true_error(solution) / solution.error_estimate}


def run(count=60, first=0):
    for function, name in ((measure, RATIO), (measure_with_zones, ZONED)):
        figures = over_seeds(function, count, first)
        yield figures.fraction_answered(at_least=1)
        yield figures.worst(name, at_most=1)
