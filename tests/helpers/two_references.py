"""``layerwise`` against ``fem`` on seeded joints. They share no solver, so each tests the other's estimate.

python benchmarks/two_references.py MODE [COUNT] [FIRST]

    agree     both at the default tol, on every untapered kind: do they differ by more than their two estimates?
    plain     the joints of random_joints.py, with fem at 1e-4 as the truth: does layerwise's estimate understate?
    kinds     the same on every untapered kind, half of them laminates
    rotating  coupons and straps between pins or grips: how far apart are the peaks?
"""

import sys
from dataclasses import replace

from measuring import verdict  # isort: skip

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


def main(mode="agree", count=2000, first=0):
    figures = []
    for seed in range(int(first), int(first) + int(count)):
        try:
            figures.append(measure(mode, seed))
        except ConvergenceError as error:
            print(f"seed {seed}: {error}", flush=True)
            continue
        if figures[-1] > 0.8:
            print(f"seed {seed}: {figures[-1]:.2f}", flush=True)
    median, most = np.percentile(figures, [50, 95])
    print(f"{len(figures)} of {count} solved by both; median {median:.2f}, 95th percentile {most:.2f}")
    what = {"agree": "gap over the two estimates", "rotating": "gap of the peaks, in per cent"}
    return not verdict(f"{what.get(mode, 'true error over estimate')}, worst", max(figures), at_most=1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
