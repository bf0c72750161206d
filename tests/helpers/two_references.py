"""``layerwise`` against ``fem`` on seeded joints. They share no solver, so each tests the other's estimate."""

from dataclasses import replace

import numpy as np
from ductile_cases import ductile_joint
from random_joints import random_family, random_joint

from bondline import (
    Adherend,
    Adhesive,
    ConvergenceError,
    Isotropic,
    Load,
    Orthotropic,
    SingleLap,
    SingleStrap,
    builtin_material,
    solve,
)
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


def with_strengths(seed):
    """``any_kind`` in IM7/8552, with up to twelve plies of 0.1 to 0.3 mm. Every third joint is cooled as well."""
    case = any_kind(seed)
    rng = np.random.default_rng([seed, 4])
    one, other = (rng.choice([0, 0, 30, 45, -45, 90], rng.integers(2, most)).tolist() for most in (13, 7))
    ply = rng.uniform(0.1, 0.3)
    upper, lower = (
        Adherend(ply * len(layup), builtin_material("im7-8552", "mm-N"), layup)
        for layup in (one, other + other[::-1])
    )
    adhesive = Adhesive(rng.uniform(0.1, 0.4), Isotropic(rng.uniform(500, 4000), 0.35, expansion=6e-5))
    load = replace(case.load, temperature_change=-50.0 * (seed % 3 == 0))
    joint = replace(case.joint, overlap=rng.uniform(8, 40), free_length=30.0)
    return replace(case, joint=joint, upper=upper, lower=lower, adhesive=adhesive, load=load)


def _utilisations(measures):
    return np.array([place.utilisation for place in measures.critical.values()])


def rotating_plies(seed):
    """Such laminates between pins or grips, at about the load of first-ply failure."""
    case = with_strengths(seed)
    kind = SingleStrap if seed % 4 == 0 else SingleLap
    case = replace(
        case, joint=kind(case.joint.overlap, 50.0, ("pinned", "clamped")[seed % 2]), load=Load(100)
    )
    for _ in range(3):
        reached = _utilisations(solve(case, "layerwise:4").ply_measures).max()
        case = replace(case, load=Load(case.load.tension / reached))
    return case


def ply_gap(ours, truth):
    """The largest gap between two sets of ply measures, each over the size of which its estimate is a fraction."""
    across, within = (
        [np.array([row[columns] for row in getattr(each, name)]) for each in (ours, truth)]
        for name, columns in (("interfaces", slice(2, None, 2)), ("plies", slice(3, None)))
    )
    sizes = np.abs(within[1]).max(axis=0)
    sizes = np.maximum(sizes, sizes[[1, 0, 3, 2, 4]]).clip(min=0.01 * sizes.max())
    modes = [_utilisations(each) for each in (ours, truth)]
    return max(
        np.abs(across[0] - across[1]).max() / across[1].max(),
        (np.abs(within[0] - within[1]) / sizes).max(),
        (np.abs(modes[0] - modes[1]) / modes[1].clip(min=0.01 * modes[1].max())).max(),
    )


def measure(mode, seed):
    """A figure that should not pass 1. The modes are:

    agree     on every untapered kind, both at the default tol: their gap over the sum of their estimates
    plain     on ``random_joint``, with fem at 1e-4 as the truth: layerwise's true error over its estimate
    kinds     the same on every untapered kind, half of them laminates
    plies     on ``with_strengths``: the same for the ply measures
    rotating  on coupons and straps between pins or grips: the gap of their peaks, in per cent
    rotating-plies  on ``rotating_plies``: the largest gap in a mode's utilisation, in per cent
    """
    if mode == "rotating-plies":
        case = rotating_plies(seed)
        ours, theirs = (
            _utilisations(solve(case, each, tol=5e-3).ply_measures) for each in ("layerwise", "fem")
        )
        return np.abs(ours / theirs - 1).max() / 0.01
    case = {"plain": random_joint, "plies": with_strengths, "rotating": rotating}.get(mode, any_kind)(seed)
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
    if mode == "plies":
        return ply_gap(ours.ply_measures, truth.ply_measures) / ours.ply_measures.error_estimate
    return largest_gap(ours, truth) / ours.error_estimate
