"""A bond of three zones and one of twenty, against the uniform bond.

A zone here is a length of one adhesive, so three have two junctions. The cost goes with the junctions, and twenty voids
have forty.
"""

from dataclasses import replace
from functools import partial

from bondline import Isotropic, Zone, example_case, solve

from ..measuring import in_turn, process_megabytes, seconds, verdict

MIXED = example_case("mixed-lap")


def alternating(count):
    """So many equal zones, soft and stiff by turns."""
    length = MIXED.joint.overlap / count
    zones = [
        Zone((i + 0.5) * length - MIXED.half_overlap, length, Isotropic(E=(500, 4000)[i % 2], nu=0.35))
        for i in range(count)
    ]
    return replace(MIXED, adhesive=replace(MIXED.adhesive, zones=zones))


def porous(count):
    """So many equal voids, with as much bond between them."""
    pitch = MIXED.joint.overlap / count
    zones = [Zone((i + 0.5) * pitch - MIXED.half_overlap, pitch / 2, "void") for i in range(count)]
    return replace(MIXED, adhesive=replace(MIXED.adhesive, zones=zones))


def peaks(case, model="fem"):
    """From a fresh copy, so that laying it out counts."""
    solution = solve(replace(case), model)
    return solution.peak_shear, solution.peak_peel


def run():
    bonds = {"three zones": MIXED, "a void": example_case("void-lap"), "graded": example_case("graded-lap")}
    bonds["twenty zones"] = alternating(20)
    bonds["twenty voids"] = porous(20)
    for name, case in bonds.items():
        plain, zoned = in_turn(partial(peaks, case.uniformly_bonded), partial(peaks, case), rounds=5)
        yield verdict(f"fem, {name}, in plain solves", zoned / plain, at_most=12 if "twenty" in name else 2.5)
    for name, bond in (("zones", "alternating"), ("voids", "porous")):
        code = f"from benchmarks.speed.zones import {bond}, peaks; peaks({bond}(20))"
        yield verdict(f"fem, twenty {name}, in MB", process_megabytes(code), at_most=500)
    for model in ("volkersen", "delale", "sandwich"):
        for name, case in bonds.items():
            yield verdict(f"{model}, {name}, in ms", 1e3 * seconds(partial(peaks, case, model)), at_most=100)
