"""fem on fillets, scarfs, steps, flush splices and cracks, against three orders and two rings more."""

from functools import partial

from shaped_cases import SHAPES, shaped_joint
from shaped_joints import error_over_estimate

from bondline import solve

from ..seeded import over_seeds
from . import RATIO


def measure(shape, seed):
    return {RATIO: error_over_estimate(solve(shaped_joint(shape, seed)))}


def run(count=30, first=0, shapes=tuple(SHAPES)):
    for shape in shapes:
        print(shape)
        figures = over_seeds(partial(measure, shape), count, first)
        yield figures.worst(RATIO, at_most=1)
        yield figures.fraction_answered(at_least=1)
