"""Does fem-3d's estimate ever understate its error, and what does it cost? Seeded joints of every kind.

python benchmarks/finite_width.py [COUNT] [FIRST SEED] [STRIDE]
"""

import measuring  # isort: skip

import sys
import time
from dataclasses import replace

import numpy as np
from shaped_cases import SHAPES, Draw

from bondline.fem import fem, fem_3d
from bondline.fem.discretisation.spaces import HighOrderSpace
from bondline.fem.results.solution import discrete_field
from bondline.fem.width.refinement import Level, difference, modes_of, side_zone, solve_on
from bondline.joints import ConvergenceError, CrackedLapShear, Load, Options, SingleLap, TensionTee
from bondline.joints.support.threads import one_thread


def _tee(draw):
    case = draw.in_line(TensionTee(draw.overlap, draw.arm))
    return replace(case, load=case.load.scaled(0.05))


def _sheared(draw):
    case = draw.in_line(SingleLap(draw.overlap, draw.arm, "balanced"))
    return replace(case, load=Load(in_plane_shear=case.load.tension))


KINDS = [
    *[Draw.flat] * 3,
    *(SHAPES[shape] for shape in ("fillet", "scarf", "steps", "flush")),
    _tee,
    _sheared,
    lambda draw: draw.in_line(CrackedLapShear(draw.overlap, draw.arm)),
]


def wide_joint(seed):
    """From 3 to 100 thicknesses wide."""
    draw = Draw(seed)
    return replace(KINDS[seed % len(KINDS)](draw), width=draw.thickness * draw.within(3, 100))


def true_error(solution):
    """Against two orders more, a finer plane strain, and about half as many modes again."""
    case = solution.case
    solid = solution._solid
    plane = discrete_field(fem(case, Options(tol=5e-4, max_unknowns=10**6)))
    level = Level(solid.space.order + 2, 6, 0.25 / solid.space.order, 1.7)
    with one_thread():
        space = HighOrderSpace(plane.space.mesh, level.order)
        finer = solve_on(case, plane, space, modes_of(case, plane, level), None, 1e-3)
    return difference(finer, solid, side_zone(case))


def timed(model, case):
    start = time.process_time()
    solution = model(case)
    assert solution.peak_shear is not None
    return solution, time.process_time() - start


def main(count=60, first=0, stride=1):
    ratios = []
    costs = []
    for seed in range(first, first + count, stride):
        case = wide_joint(seed)
        try:
            solution, seconds = timed(fem_3d, case)
        except ConvergenceError as error:
            print(f"{seed} {case.joint.type}: {error}", flush=True)
            continue
        costs.append(seconds / timed(fem, case)[1])
        ratios.append(true_error(solution) / solution.error_estimate)
        print(
            f"{seed} {case.joint.type}: estimate {solution.error_estimate:.1e}, true error {ratios[-1]:.2f} of it; "
            f"{seconds:.1f} s, {costs[-1]:.0f} times fem; {solution.details}",
            flush=True,
        )
    return not all(
        [
            measuring.verdict("joints solved", len(ratios), at_least=len(range(0, count, stride))),
            measuring.verdict("worst true error over estimate", max(ratios), at_most=1),
            measuring.verdict("median time over fem's", np.median(costs), at_most=10),
            measuring.verdict("worst time over fem's", max(costs), at_most=30),
        ]
    )


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
