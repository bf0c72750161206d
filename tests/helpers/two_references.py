"""``layerwise`` against ``fem`` on seeded joints. They share no solver, so each tests the other's estimate."""

from dataclasses import replace

import numpy as np
from ductile_cases import ductile_joint
from random_joints import random_family, random_joint

from bondline import ConvergenceError, Load, Orthotropic, SingleLap, SingleStrap, solve
from bondline.comparisons.scoring.second_opinion import largest_gap

_TAPE = Orthotropic(135000, 10000, 5000, 0.3, 0.45)


def any_kind(seed):
    """Every other joint has laminates of up to eight plies at random angles, unsymmetric where the kind allows."""
    case = random_family(seed) if seed % 6 < 4 else random_joint(seed)
    upper = replace(case.upper, taper=None)
    lower = case.lower
    rng = np.random.default_rng([seed, 2])
    if seed // 6 % 2:
        one, other = (rng.choice([0, 30, 45, -45, 90], rng.integers(1, most)).tolist() for most in (9, 5))
        upper = replace(upper, material=_TAPE, layup=one)
        lower = replace(lower, material=_TAPE, layup=other + other[::-1])
    return replace(case, upper=upper, lower=lower)


def rotating(seed):
    """A joint as built, with a linear adhesive, at a load that strains it to 1 to 5% in shear."""
    case = ductile_joint(seed)
    rng = np.random.default_rng([seed, 3])
    kind = SingleStrap if seed % 5 == 0 else SingleLap
    case = replace(
        case,
        joint=kind(case.joint.overlap, case.joint.free_length, ("pinned", "clamped")[seed % 2]),
        upper=replace(case.upper, taper=None),
        lower=replace(case.lower, taper=None),
        adhesive=replace(case.adhesive, law=None),
        allowables=None,
    )
    wanted = rng.uniform(0.01, 0.05) * case.adhesive.material.G
    for _ in range(2):
        case = replace(
            case, load=Load(case.load.tension * wanted / abs(solve(case, "layerwise:2").peak_shear))
        )
    return case


def measure(mode, seed):
    """A figure that should not pass 1. The modes are:

    agree     on every untapered kind, both at the default tol: their gap over the sum of their estimates
    plain     on ``random_joint``, with fem at 1e-4 as the truth: layerwise's true error over its estimate
    kinds     the same on every untapered kind, half of them laminates
    rotating  on coupons and straps between pins or grips: the gap of their peaks, in per cent
    """
    case = {"agree": any_kind, "kinds": any_kind, "plain": random_joint, "rotating": rotating}[mode](seed)
    ours = solve(case, "layerwise")
    if mode == "rotating":
        peaks = solve(case).stresses
        return max(abs(abs(ours.stresses[name].peak / each.peak) - 1) for name, each in peaks.items()) / 0.01
    if mode == "agree":
        theirs = solve(case)
        return largest_gap(ours, theirs) / (ours.error_estimate + theirs.error_estimate)
    try:
        truth = solve(case, tol=1e-4)
    except ConvergenceError as short:
        truth = short.best
    return largest_gap(ours, truth) / ours.error_estimate
