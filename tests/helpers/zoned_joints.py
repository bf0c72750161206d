"""Joints with zones, and seeded ones."""

from dataclasses import replace

import numpy as np
from random_joints import random_family
from scipy.special import roots_legendre

from bondline import Graded, Isotropic, Zone


def with_zones(case, *zones):
    return replace(case, adhesive=replace(case.adhesive, zones=zones))


def total(case, function):
    """Its integral over the overlap, by Gauss quadrature on panels that end at each junction."""
    edges = case.stations(8)
    points, weights = roots_legendre(6)
    lengths = np.diff(edges)[:, None]
    return float((function(edges[:-1, None] + lengths * (points + 1) / 2) * lengths * weights / 2).sum())


def random_bond(seed):
    """A flat joint of any kind with one to four zones: voids, and adhesives from 1/30 to 30 times as stiff.

    Some are graded or tabulated. They may touch each other or an end, and some are shorter than the bond is thick.
    """
    case = random_family(seed)
    rng = np.random.default_rng([seed, 2])
    overlap = case.joint.overlap
    # They crowd toward the ends, where the stress is.
    cuts = np.sort(np.cos(np.pi * rng.uniform(0, 1, rng.integers(2, 5)))) * overlap / 2
    cuts = np.clip(cuts, -0.4999 * overlap, 0.4999 * overlap)
    edges = np.unique(np.round([-overlap / 2, *cuts, overlap / 2] / np.float64(overlap), 4)) * overlap
    sound = rng.integers(len(edges) - 1)
    zones = []
    for i in np.flatnonzero(np.arange(len(edges) - 1) != sound):
        left, right = edges[i : i + 2].tolist()
        at = "left" if i == 0 else "right" if i == len(edges) - 2 else (left + right) / 2
        moduli = np.minimum(case.adhesive.material.E * 30 ** rng.uniform(-1, 1, 3), 7e4)
        material = Isotropic(moduli[0], rng.uniform(0.3, 0.49))
        table = Graded(x=np.linspace(left, right, 3), E=moduli, nu=material.nu)
        kind = rng.choice(["void", "uniform", "graded", "table"], p=[0.35, 0.3, 0.25, 0.1])
        grading = float(rng.choice([0.5, 1, 2, 4])) if kind == "graded" else None
        zones.append(
            Zone(at, right - left, {"void": "void", "table": table}.get(kind, material), grading=grading)
        )
    return with_zones(case, *zones)
