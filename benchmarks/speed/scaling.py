"""How fem's time and memory grow with the overlap, the plies, the kind and shape of joint, and nonlinearity."""

import pickle
from dataclasses import replace

from bondline.comparisons import solve
from bondline.joints import SingleLap, example_case

from ..measuring import DELALES_JOINTS, in_turn, process_megabytes, verdict

_START = "import pickle\nfrom bondline.comparisons import solve\n"


def peak_memory(case):
    return process_megabytes(_START + f"solve(pickle.loads({pickle.dumps(case)!r}))")


def time_ratio(larger, smaller, rounds=15):
    slower, faster = in_turn(lambda: solve(larger), lambda: solve(smaller), rounds=rounds)
    return slower / faster


def memory_ratio(larger, smaller):
    """Of what the solve adds to the interpreter and its libraries."""
    idle = process_megabytes(_START)
    return (peak_memory(larger) - idle) / (peak_memory(smaller) - idle)


def with_joint(case, **change):
    return replace(case, joint=replace(case.joint, **change))


def overlaps():
    for name in DELALES_JOINTS:
        case = example_case(name)
        longer = with_joint(case, overlap=10 * case.joint.overlap)
        yield verdict(f"{name}: ten times the overlap, time", time_ratio(longer, case), at_most=1.5)
        yield verdict(f"{name}: ten times the overlap, memory", memory_ratio(longer, case), at_most=1.5)
        yield verdict(f"{name}: whole process, MB", peak_memory(case), at_most=300)


def plies():
    glass = example_case("glass-angle-ply-lap")
    few, many = (
        replace(glass, **{name: replace(part, layup=layup) for name, part in glass.adherends.items()})
        for layup in ("[45/0]s", "[45/0/-45/0]5s")
    )
    yield verdict("4 to 40 plies, time", time_ratio(many, few), at_most=15)
    yield verdict("4 to 40 plies, memory", memory_ratio(many, few), at_most=15)


def kinds():
    for name in ("double-lap", "double-strap", "tension-tee", "single-strap", "tapered-lap"):
        case = example_case(name)
        supports = "pinned" if case.rotates else "balanced"
        lap = replace(case, joint=SingleLap(case.joint.overlap, case.joint.free_length, supports))
        lap = replace(lap, upper=replace(lap.upper, taper=None), lower=replace(lap.lower, taper=None))
        yield verdict(f"{name}, in single laps with such supports", time_ratio(case, lap), at_most=3)


def shapes():
    for name in ("filleted-lap", "cracked-lap", "scarf", "stepped-lap", "flush-splice"):
        case = with_joint(example_case(name), supports="balanced")
        lap = SingleLap(case.joint.overlap, case.joint.free_length, "balanced")
        plain = replace(case, joint=lap, crack=None, adhesive=replace(case.adhesive, fillet=None))
        yield verdict(f"{name}, in plain laps of the same parts", time_ratio(case, plain, 8), at_most=4)


def nonlinear():
    coupon = example_case("pinned-coupon")
    linear = with_joint(coupon, supports="balanced")
    for supports in ("pinned", "clamped"):
        rotating = with_joint(coupon, supports=supports)
        yield verdict(f"{supports} coupon, in linear solves", time_ratio(rotating, linear), at_most=10)

    ductile = example_case("ductile-lap")
    elastic = replace(ductile, adhesive=replace(ductile.adhesive, law=None))
    for label, case in (("", ductile), (", pinned", with_joint(ductile, supports="pinned"))):
        yield verdict(
            f"Ramberg-Osgood adhesive{label}, in linear solves", time_ratio(case, elastic), at_most=30
        )


def run():
    for measurements in (overlaps, plies, kinds, shapes, nonlinear):
        yield from measurements()
