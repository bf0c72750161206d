"""Does the error estimate ever understate the true error? Seeded random joints against a much finer solve.

python benchmarks/random_joints.py [COUNT] [ELEMENT] [TOL]
"""

import sys
import time

import numpy as np

from bondline.fem import fem
from bondline.fem.continuum_model import one_thread
from bondline.fem.field import difference
from bondline.fem.problem import problem_of
from bondline.fem.refinement import solve_on
from bondline.fem.spaces import HighOrderSpace
from bondline.joints import (
    Adherend,
    Adhesive,
    Case,
    ConvergenceError,
    Isotropic,
    Load,
    Options,
    SingleLap,
    StiffenedPlate,
)
from bondline.meshes.block_grid import hp_mesh, with_corner_ring


def random_joint(seed):
    """Each range is log-uniform, and sits on one of its limits three times in ten."""
    rng = np.random.default_rng(seed)

    def within(low, high):
        return float(low * (high / low) ** np.clip(rng.uniform(-0.2, 1.2), 0, 1))

    overlap, arm = within(2, 2000), within(5, 100)
    if rng.random() < 0.5:
        shape, load = StiffenedPlate(overlap, arm), rng.choice(["tension", "moment"])
    else:
        shape, load = SingleLap(overlap, arm, "balanced"), rng.choice(["tension", "moment", "shear"])
    adhesive = Adhesive(within(1 / 500, 1.5), Isotropic(7e4 / within(1, 2e4), 0.5 - within(0.005, 0.2)))
    lower = Adherend(within(1, 3), Isotropic(7e4 * within(1, 3), 0.3))
    return Case(shape, Adherend(1.0, Isotropic(7e4, 0.33)), lower, adhesive, Load(**{str(load): 1.0}), "mm-N")


def much_finer(case, order):
    problem = problem_of(case)
    mesh = hp_mesh(problem.layout)
    for _ in range(order // 2):
        mesh = with_corner_ring(mesh)[0]
    with one_thread():
        return solve_on(problem, HighOrderSpace(mesh, order), 1e-6)


def true_error(solution):
    """Against four orders and at least three rings more than the solution has."""
    finer = much_finer(solution.case, max(12, solution.details["order"] + 4))
    return max(difference(finer, solution._field), difference(solution._field, finer))


def main(count=200, element="hp", tol=1e-3):
    ratios, seconds, refused = [], [], 0
    for seed in range(int(count)):
        case, start = random_joint(seed), time.perf_counter()
        try:
            solution = fem(case, Options(element=element, tol=float(tol)))
        except ConvergenceError as error:
            print(f"seed {seed}: {error}")
            refused += 1
            continue
        seconds.append(time.perf_counter() - start)
        ratios.append(true_error(solution) / solution.error_estimate)
        if ratios[-1] > 0.7:
            print(
                f"seed {seed}: true error is {ratios[-1]:.2f} of the estimate {solution.error_estimate:.1e}"
            )
    print(f"{element}, tol {tol}: {len(ratios)} solved, {refused} refused")
    print(f"true error over estimate: median {np.median(ratios):.2f}, worst {max(ratios):.2f}")
    print(f"seconds per solve: median {np.median(seconds):.2f}, worst {max(seconds):.2f}")
    return max(ratios) > 1 or (element == "hp" and refused > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
