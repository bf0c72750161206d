"""Seeded joints of every kind, with fracture properties from brittle to very tough."""

from dataclasses import replace

import numpy as np

import bondline as b
from bondline.joints.cohesive.properties import last_indices

KINDS = (
    *["single-lap"] * 3,
    *("double-lap", "double-strap", "single-strap", "stiffened-plate", "tension-tee"),
    *("scarf", "stepped-lap", "flush-splice", "cracked-lap-shear", "dcb", "enf"),
)


def cohesive_case(seed):
    rng = np.random.default_rng([25, seed])
    kind = KINDS[seed % len(KINDS)]

    def within(low, high):
        return float(f"{low * (high / low) ** rng.random():.3g}")

    def part():
        if rng.random() < 0.25:
            layup = str(rng.choice(["[0]4", "[0/90]s", "[0/±45/90]s"]))
            return b.Adherend(within(1.5, 4), b.builtin_material("carbon-tape", "mm-N"), layup)
        name = str(rng.choice(["aluminium-2024", "titanium", "steel"]))
        return b.Adherend(within(1, 5), b.builtin_material(name, "mm-N"))

    upper = part()
    is_specimen = kind in ("dcb", "enf")
    lower = upper if is_specimen or kind in ("scarf", "stepped-lap") or rng.random() < 0.5 else part()
    thinner = min(upper.thickness, lower.thickness)
    overlap = thinner * (within(25, 60) if is_specimen else within(6, 30))
    sizes = overlap, thinner * within(15, 60)
    supports = str(rng.choice(["balanced", "pinned", "clamped"]))
    joint = {
        "single-lap": lambda: b.SingleLap(*sizes, supports),
        "double-lap": lambda: b.DoubleLap(*sizes),
        "double-strap": lambda: b.DoubleStrap(*sizes),
        "single-strap": lambda: b.SingleStrap(*sizes, supports),
        "stiffened-plate": lambda: b.StiffenedPlate(*sizes),
        "tension-tee": lambda: b.TensionTee(*sizes),
        "scarf": lambda: b.Scarf(*sizes, supports),
        "stepped-lap": lambda: b.SteppedLap(*sizes, supports, int(rng.integers(2, 4))),
        "flush-splice": lambda: b.FlushSplice(*sizes, supports),
        "cracked-lap-shear": lambda: b.CrackedLapShear(*sizes),
        "dcb": lambda: b.DoubleCantileverBeam(overlap),
        "enf": lambda: b.EndNotchedFlexure(overlap),
    }[kind]()

    strength = within(12, 50)
    toughness = within(0.15, 2.5)
    mixing = [{}, {"power": 2}, {"bk": 1.8}][rng.integers(3)]
    fracture = b.Fracture(
        strength, strength * within(0.7, 1.3), toughness, toughness * within(1, 8), **mixing
    )
    adhesive = b.Adhesive(within(0.1, 0.5), b.Isotropic(E=within(500, 5000), nu=0.35), fracture=fracture)
    crack = None
    if is_specimen or (joint.is_flat and rng.random() < 0.25):
        crack = b.Crack(overlap * (within(0.2, 0.35) if is_specimen else within(0.02, 0.2)))
    cooling = -within(20, 100) if not is_specimen and rng.random() < 0.25 else 0.0
    sign = -1 if not is_specimen and not joint.rotates and rng.random() < 0.15 else 1
    load = b.Load(force=10) if is_specimen else b.Load(100 * sign, temperature_change=cooling)
    if upper.layup is None and rng.random() < 0.15:
        upper = replace(upper, law=b.RambergOsgoodLaw(yield_stress=within(250, 900), n=12, alpha=0.4))
    case = b.Case(joint, upper, lower, adhesive, load, "mm-N", crack=crack)
    # It must be able to soften.
    least = last_indices(case, np.linspace(0, 1, 21)).min()
    return (
        case
        if least > 1.3
        else replace(case, adhesive=replace(adhesive, thickness=adhesive.thickness * least / 1.3))
    )


def zoned_cohesive_case(seed):
    """One to three zones: voids, and other adhesives, some of them graded. The last three kinds need a crack."""
    turn, kind = divmod(seed, len(KINDS) - 3)
    seed = turn * len(KINDS) + kind
    case = cohesive_case(seed)
    rng = np.random.default_rng([33, seed])
    overlap = case.joint.overlap
    own = case.adhesive.fracture
    zones = []
    for at in rng.permutation(3)[: rng.integers(1, 4)]:
        place = ["left", float(rng.uniform(-0.1, 0.1) * overlap), "right"][at]
        length = float(rng.uniform(0.03, 0.25) * overlap)
        if rng.random() < 0.4:
            zones.append(b.Zone(place if at == 1 else float((at - 1) * 0.36 * overlap), length, "void"))
            continue
        softer, weaker, tougher = rng.uniform([0.3, 0.4, 1], [1.5, 1, 4]).tolist()
        fracture = b.Fracture(
            own.tensile_strength * weaker * softer**0.5,
            own.shear_strength * weaker * softer**0.5,
            own.G_Ic * tougher,
            own.G_IIc * tougher,
        )
        material = b.Isotropic(E=case.adhesive.material.E * softer, nu=0.35)
        zones.append(
            b.Zone(place, length, material, grading=[None, 1, 2][rng.integers(3)], fracture=fracture)
        )
    return replace(case, crack=None, adhesive=replace(case.adhesive, zones=zones))
