"""layerwise against fem, each with its error estimate and its peaks, and against the length of the overlap."""

from dataclasses import replace

from bondline import example_case, solve

from ..measuring import DELALES_JOINTS, in_turn, verdict


def peaks(case, model, tol):
    return lambda: [each.peak for each in solve(case, model, tol=tol).stresses.values()]


def run(examples=DELALES_JOINTS):
    for name in examples:
        case = example_case(name)
        for tol, target in ((1e-3, 5), (1e-2, 10)):
            continuum, ours = in_turn(
                peaks(case, "fem", tol), peaks(case, "layerwise", tol), rounds=10, repeats=2
            )
            text = f"{name}, tol {tol:g}: fem's {1e3 * continuum:.0f} ms over layerwise's {1e3 * ours:.1f}"
            yield verdict(text, continuum / ours, at_least=target)
        longer = replace(case, joint=replace(case.joint, overlap=1000 * case.joint.overlap))
        short, long = in_turn(
            *(peaks(each, "layerwise", 1e-3) for each in (case, longer)), rounds=10, repeats=2
        )
        yield verdict(f"{name}: 1,000 times the overlap", long / short, at_most=1.2)
