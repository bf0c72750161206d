"""fem on linear joints of extreme proportions, against at least four orders and three rings more.

The joints are "plain", which are single laps and stiffened plates; "families", which are of every flat kind;
"general", which have any arms and any loads; or "zones", which have voids, other adhesives and graded ones.
"""

from general_joints import random_general_joint
from random_joints import random_family, random_joint, true_error
from zoned_joints import random_bond

from bondline import solve

from ..seeded import over_seeds
from . import RATIO

JOINTS = {
    "plain": random_joint,
    "families": random_family,
    "general": random_general_joint,
    "zones": random_bond,
}


def run(count=200, first=0, element="hp", tol=1e-3, joints="plain"):
    def measure(seed):
        solution = solve(JOINTS[joints](seed), element=element, tol=tol)
        return {RATIO: true_error(solution) / solution.error_estimate}

    figures = over_seeds(measure, count, first)
    yield figures.worst(RATIO, at_most=1)
    if element == "hp":
        yield figures.fraction_answered(at_least=1)
