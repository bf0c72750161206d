"""fem's ply measures on seeded laminates, against three orders, two rings and five times the stations."""

from laminated_joints import error_over_estimate, random_laminate

from bondline import solve

from ..seeded import over_seeds
from . import RATIO


def run(count=40, first=0):
    figures = over_seeds(
        lambda seed: {RATIO: error_over_estimate(solve(random_laminate(seed)))}, count, first
    )
    yield figures.worst(RATIO, at_most=1)
    yield figures.fraction_answered(at_least=1)
