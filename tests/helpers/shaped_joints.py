"""Does the estimate understate on a shaped joint, and what does the shape cost?

python benchmarks/shaped_joints.py [COUNT] [FIRST SEED] [SHAPE ...]
"""

import sys
import time

import numpy as np
from shaped_cases import SHAPES, shaped_joint

from bondline.fem import fem
from bondline.fem.adaptivity.levels import solve_on
from bondline.fem.discretisation.spaces import HighOrderSpace
from bondline.fem.recovery.field import difference
from bondline.fem.recovery.j_integral import release_rates
from bondline.fem.results.solution import discrete_field
from bondline.joints import ConvergenceError
from bondline.joints.support.threads import one_thread
from bondline.meshes.rings import with_corner_ring
from bondline.meshes.subdivision import Subdivision


def error_over_estimate(solution):
    """Against three orders and two rings more. For a crack, the worse of the stresses' and the rates'."""
    field = discrete_field(solution)
    divided = Subdivision.of(field.space.mesh)
    for _ in range(2):
        divided = divided.then(with_corner_ring(divided.mesh))
    space = HighOrderSpace(divided.mesh, field.space.order + 3)
    guess = space.interpolated(field.space, field.displacement, divided.parent, divided.within)
    with one_thread():
        finer = solve_on(field.problem, space, 1e-5, guess)
    ratio = max(difference(finer, field), difference(field, finer)) / solution.error_estimate
    if rates := solution.release_rates:
        return max(ratio, rates.change_from(release_rates(finer)) / rates.error_estimate)
    return ratio


def main(count=30, first=0, *shapes):
    failed = False
    for shape in shapes or SHAPES:
        ratios = []
        seconds = []
        for seed in range(int(first), int(first) + int(count)):
            start = time.perf_counter()
            try:
                solution = fem(shaped_joint(shape, seed))
            except ConvergenceError as error:
                print(f"{shape} {seed}: {error}")
                continue
            seconds.append(time.perf_counter() - start)
            ratios.append(error_over_estimate(solution))
            if ratios[-1] > 0.7:
                print(f"{shape} {seed}: true error is {ratios[-1]:.2f} of {solution.error_estimate:.1e}")
        print(
            f"{shape}: {len(ratios)} of {count} solved; true error over estimate: median {np.median(ratios):.2f}, "
            f"worst {max(ratios):.2f}; seconds: median {np.median(seconds):.2f}, worst {max(seconds):.1f}",
            flush=True,
        )
        failed |= max(ratios) > 1 or len(ratios) < int(count)
    return failed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
