"""``layerwise`` against ``fem`` on seeded bonds with zones."""

import numpy as np
from two_references import any_kind, ply_gap, with_strengths
from zoned_joints import with_zones

from bondline import ConvergenceError, Graded, Isotropic, Zone, solve
from bondline.comparisons.scoring.second_opinion import largest_gap


def seeded_zones(case, seed):
    """One to three, each of any kind, and up to ten times softer or three times stiffer than the rest."""
    rng = np.random.default_rng([seed, 5])
    count = rng.integers(1, 4)
    edges = case.joint.overlap * (np.sort(rng.choice(41, 2 * count, replace=False)) / 40 - 0.5)
    edges[[0, -1]] = np.where(rng.random(2) < 0.4, [-case.half_overlap, case.half_overlap], edges[[0, -1]])
    zones = []
    for left, right in edges.reshape(-1, 2).tolist():
        at = {left: (left + right) / 2, -case.half_overlap: "left"}[left]
        at = "right" if right == case.half_overlap else at
        E = case.adhesive.material.E * 10 ** rng.uniform(-1, 0.5, 4)
        own = Isotropic(E[0], rng.uniform(0.3, 0.45), expansion=rng.uniform(3e-5, 1e-4))
        kind = rng.choice(["void", "other", "blend", "table"], p=[0.35, 0.25, 0.25, 0.15])
        if kind == "void" and right - left < case.joint.overlap:
            zones.append(Zone(at, right - left, "void"))
        elif kind == "table":
            zones.append(Zone(at, right - left, Graded(x=np.linspace(left, right, 4), E=E, nu=0.35)))
        else:
            zones.append(Zone(at, right - left, own, grading=rng.choice([0.5, 1, 2, 3]) * (kind == "blend")))
    return with_zones(case, *zones)


def _best(case, model, tol):
    try:
        return solve(case, model, tol=tol)
    except ConvergenceError as short:
        if short.best is None:
            raise
        return short.best


def measure(mode, seed):
    """A figure that should not pass 1. With fem at 1e-4 as the truth, the modes are:

    kinds     on every untapered kind, half of them laminates: layerwise's true error over its estimate, to
              which fem's is added if it falls short
    plies     on ``with_strengths``: the gap in the ply measures, over the sum of the two estimates
    """
    case = seeded_zones({"kinds": any_kind, "plies": with_strengths}[mode](seed), seed)
    ours = solve(case, "layerwise")
    if mode == "plies":
        theirs = solve(case).ply_measures
        return ply_gap(ours.ply_measures, theirs) / (ours.ply_measures.error_estimate + theirs.error_estimate)
    truth = _best(case, "fem", 1e-4)
    return largest_gap(ours, truth) / (
        ours.error_estimate + truth.error_estimate * (truth.error_estimate > 1e-4)
    )
