"""Seeded joints as they are built and tested: laminates, tapers, pins and grips, with every law."""

import math
from dataclasses import replace

import numpy as np

from bondline.joints import (
    Adherend,
    Adhesive,
    Allowables,
    Case,
    CurveLaw,
    DoubleLap,
    ElasticPlasticLaw,
    ExponentialLaw,
    Isotropic,
    Load,
    Orthotropic,
    QuarticLaw,
    RambergOsgoodLaw,
    SingleLap,
    SingleStrap,
    Taper,
    Zone,
)

_TAPES = Orthotropic(135000, 10000, 5000, 0.3, 0.45), Orthotropic(45000, 12000, 4500, 0.28, 0.4)
_LAYUPS = "[0/90]s", "[0/±45/90]s", "[45/0/-45/0]s", "[0]4"


def _within(rng, low, high):
    return float(f"{low * (high / low) ** rng.random():.3g}")


def _adherend(rng, overlap, may_taper):
    thickness = _within(rng, 1, 3.5)
    taper = Taper(thickness * _within(rng, 0.2, 0.6), overlap * _within(rng, 0.15, 0.4))
    taper = taper if may_taper and rng.random() < 0.25 else None
    if rng.random() < 0.3:
        return Adherend(thickness, _TAPES[rng.integers(2)], _LAYUPS[rng.integers(4)], taper=taper)
    return Adherend(thickness, Isotropic(float(rng.choice([70000, 110000, 207000])), 0.31), taper=taper)


def _law(rng, kind, G):
    shear_yield = _within(rng, 15, 45)
    knee = shear_yield / G
    ultimate = min(knee * _within(rng, 3, 25), 1.5)
    if kind == 0:
        return RambergOsgoodLaw(math.sqrt(3) * shear_yield, _within(rng, 5, 40), 0.2, ultimate)
    if kind == 1:
        hardening = G * _within(rng, 0.003, 0.05) if rng.random() < 0.4 else 0.0
        return ElasticPlasticLaw(shear_yield, hardening=hardening, ultimate_strain=ultimate)
    if kind == 2:
        strain = np.append(0, np.geomspace(knee / 4, ultimate, 14))
        return CurveLaw(
            "shear", strain, shear_yield * np.tanh(strain / knee) + _within(rng, 0.1, 15) * strain
        )
    if kind == 3:
        return ExponentialLaw(_within(rng, 0.95, 0.999) / knee, shear_yield, ultimate)
    # The quartic law softens, and must break before it loses stability.
    return QuarticLaw(c4=-0.3 * G / knee**2, ultimate_strain=knee)


def ductile_joint(seed):
    """The laws take turns. Every sixth joint has instead a soft, linear adhesive, with an allowable shear."""
    rng = np.random.default_rng([seed, 11])
    overlap = _within(rng, 10, 50)
    arm = _within(rng, 40, 150)
    supports = str(rng.choice(["pinned", "clamped", "balanced"], p=[0.45, 0.45, 0.1]))
    kinds = SingleLap(overlap, arm, supports), DoubleLap(overlap, arm), SingleStrap(overlap, arm, supports)
    joint = kinds[rng.choice(3, p=[0.8, 0.1, 0.1])]
    upper, lower = (_adherend(rng, overlap, name in joint.tips) for name in ("upper", "lower"))
    if seed % 6 == 5:
        G = 0.5 if seed % 12 == 5 else _within(rng, 0.5, 20)
        adhesive = Adhesive(_within(rng, 0.5, 4), Isotropic(G=G, nu=_within(rng, 0.45, 0.495)))
        allowables = Allowables(adhesive_shear=min(G * _within(rng, 0.5, 2), 8))
    else:
        material = Isotropic(G=_within(rng, 350, 1400), nu=_within(rng, 0.33, 0.42))
        adhesive = Adhesive(_within(rng, 0.1, 0.6), material, _law(rng, seed % 6, material.G))
        allowables = None
    return Case(joint, upper, lower, adhesive, Load(100.0), "mm-N", allowables=allowables)


def _zone(rng, at, length, kind):
    """The kinds are a void, another law, that law graded, and a linear adhesive."""
    if kind == 0:
        return Zone(at, length, "void")
    material = Isotropic(G=_within(rng, 200, 1800), nu=_within(rng, 0.33, 0.42))
    law = None if kind == 3 else _law(rng, rng.integers(4), material.G)
    return Zone(at, length, material, law=law, grading=_within(rng, 0.7, 3) if kind == 2 else None)


def zoned_ductile_joint(seed):
    """One of those joints that has a law, with a zone at an end, at both, or within. The kinds take turns."""
    rng = np.random.default_rng([seed, 13])
    case = ductile_joint(6 * seed + int(rng.integers(4)))
    overlap = case.joint.overlap
    kind = seed % 4
    inner = round(overlap * rng.uniform(-0.33, 0.33), 2)
    at = inner if kind in (0, 3) else ["left", "right", "ends", inner][rng.integers(4)]
    zone = _zone(rng, at, overlap * _within(rng, 0.05, 0.3), kind)
    return replace(case, adhesive=replace(case.adhesive, zones=[zone]))
