"""General joints for tests: any pattern of arms, seeded ones, and other kinds of joint written as one."""

from dataclasses import replace
from itertools import combinations

import numpy as np
from random_joints import random_joint

from bondline import GeneralJoint, Load, Orthotropic, RunningLoads, Taper

ENDS = ("upper_left", "upper_right", "lower_left", "lower_right")
#: Every choice of two arms or more.
PATTERNS = [arms for count in (2, 3, 4) for arms in combinations(ENDS, count)]
_TAPE = Orthotropic(135000, 10000, 5000, 0.3, 0.45)


def random_load(arms, rng, length=1.0):
    """The first arm is the reaction. Each N, Q and M stresses a plate of that ``length`` in thickness about alike."""
    ends = {name: RunningLoads(*rng.normal(0, [1, 0.03, 0.2 * length])) for name in arms[1:]}
    return Load(**dict.fromkeys(ENDS, "free") | ends | {arms[0]: "reaction"})


def random_general_joint(seed):
    """With the extreme proportions of ``random_joint``. A third are laminates, and a third of the tips are tapered."""
    case = random_joint(seed)
    rng = np.random.default_rng([seed, 4])
    joint = GeneralJoint(case.joint.overlap, case.joint.free_length)
    case = replace(case, joint=joint, load=random_load(PATTERNS[seed % len(PATTERNS)], rng))
    parts = case.adherends
    if seed % 3 == 0:
        for name, part in parts.items():
            layup = rng.choice([0, 30, 45, -45, 90], rng.integers(1, 7)).tolist()
            parts[name] = replace(part, material=_TAPE, layup=layup)
    for name in case.joint.tips:
        if rng.random() < 1 / 3:
            taper = Taper(rng.uniform(0.1, 1), min(rng.uniform(3, 30), joint.overlap / 3))
            parts[name] = replace(parts[name], taper=taper)
    return replace(case, **parts)


def as_general(case, **ends):
    return replace(case, joint=GeneralJoint(case.joint.overlap, case.joint.free_length), load=Load(**ends))
