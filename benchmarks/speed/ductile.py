"""Failure loads of seeded ductile joints, and solves below them, against each joint with a linear adhesive."""

from dataclasses import replace

from ductile_cases import ductile_joint
from ductile_joints import below_failure

from bondline import solve, strength

from ..measuring import own_megabytes, timed, verdict
from ..seeded import over_seeds

SOLVE = "solve, in linear solves"
STRENGTH = "strength, in linear solves"


def measure(seed):
    found, to_failure = timed(strength, ductile_joint(seed))
    case = below_failure(found, seed)
    _, to_solve = timed(solve, case)
    if case.adhesive.law is None:
        return {}
    _, linear = timed(solve, replace(case, adhesive=replace(case.adhesive, law=None)))
    return {SOLVE: to_solve / linear, STRENGTH: to_failure / linear}


def run(count=100, first=0):
    figures = over_seeds(measure, count, first)
    yield figures.fraction_answered(at_least=0.98)
    yield figures.median(SOLVE, at_most=10)
    yield figures.median(STRENGTH, at_most=15)
    yield figures.worst(STRENGTH, at_most=60)
    yield verdict("whole process, MB", own_megabytes(), at_most=500)
