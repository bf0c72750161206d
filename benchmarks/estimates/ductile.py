"""fem's failure loads of ductile and soft joints, and its stresses at 50 to 98% of them. It takes hours.

Then the same for a quarter as many joints with a zone: a void, another law, a graded one, or a linear adhesive.
"""

from functools import partial

from ductile_cases import zoned_ductile_joint
from ductile_joints import errors_over_estimates

from ..seeded import over_seeds
from . import RATIO


def run(count=100, first=0):
    print(f"     Each figure is a {RATIO}.")
    figures = over_seeds(errors_over_estimates, count, first)
    yield figures.fraction_answered(at_least=0.98)
    yield figures.worst("solve", at_most=1)
    yield figures.worst("strength", at_most=1)
    print("     With a zone:")
    figures = over_seeds(partial(errors_over_estimates, joint=zoned_ductile_joint), max(count // 4, 1), first)
    yield figures.fraction_answered(at_least=0.95)
    yield figures.worst("solve", at_most=1)
    yield figures.worst("strength", at_most=1)
