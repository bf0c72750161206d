"""fem's failure loads of ductile and soft joints, and its stresses at 50 to 98% of them. It takes an hour."""

from ductile_joints import errors_over_estimates

from ..seeded import over_seeds
from . import RATIO


def run(count=100, first=0):
    print(f"     Each figure is a {RATIO}.")
    figures = over_seeds(errors_over_estimates, count, first)
    yield figures.fraction_answered(at_least=0.98)
    yield figures.worst("solve", at_most=1)
    yield figures.worst("strength", at_most=1)
