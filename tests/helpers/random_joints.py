"""Seeded linear joints of extreme proportions, and the true error of fem on one."""

from dataclasses import replace

import numpy as np

from bondline.fem.adaptivity.levels import solve_on
from bondline.fem.discretisation.spaces import HighOrderSpace
from bondline.fem.mechanics.problem import problem_of
from bondline.fem.recovery.field import difference
from bondline.fem.results.solution import discrete_field
from bondline.joints import (
    Adherend,
    Adhesive,
    Case,
    DoubleLap,
    DoubleStrap,
    Isotropic,
    Load,
    SingleLap,
    SingleStrap,
    StiffenedPlate,
    Taper,
    TensionTee,
)
from bondline.joints.support.threads import one_thread
from bondline.meshes.block_grid import hp_mesh
from bondline.meshes.rings import with_corner_ring


def random_joint(seed):
    """Each range is log-uniform, and sits on one of its limits three times in ten."""
    rng = np.random.default_rng(seed)

    def within(low, high):
        return float(low * (high / low) ** np.clip(rng.uniform(-0.2, 1.2), 0, 1))

    overlap = within(2, 2000)
    arm = within(5, 100)
    if rng.random() < 0.5:
        shape = StiffenedPlate(overlap, arm)
        load = rng.choice(["tension", "moment"])
    else:
        shape = SingleLap(overlap, arm, "balanced")
        load = rng.choice(["tension", "moment", "shear"])
    adhesive = Adhesive(within(1 / 500, 1.5), Isotropic(7e4 / within(1, 2e4), 0.5 - within(0.005, 0.2)))
    lower = Adherend(within(1, 3), Isotropic(7e4 * within(1, 3), 0.3))
    return Case(shape, Adherend(1.0, Isotropic(7e4, 0.33)), lower, adhesive, Load(**{str(load): 1.0}), "mm-N")


def random_family(seed):
    """The same ranges on the other kinds of joint; half of them tapered, and half of those with thicker adhesive."""
    case = random_joint(seed)
    rng = np.random.default_rng([seed, 1])
    sizes = case.joint.overlap, case.joint.free_length
    kinds = DoubleLap(*sizes), DoubleStrap(*sizes), SingleStrap(*sizes, "balanced"), TensionTee(*sizes)
    joint = (*kinds, SingleLap(*sizes, "balanced"), StiffenedPlate(*sizes))[seed % 6]
    thickened = case.adhesive.thickness * rng.uniform(1, 3) if rng.random() < 0.5 else None
    taper = Taper(rng.uniform(0.1, 1), min(rng.uniform(3, 30), (sizes[0] - 1) / 2), thickened)
    upper = replace(case.upper, taper=taper if seed % 6 > 3 or rng.random() < 0.5 else None)
    return replace(case, joint=joint, upper=upper, load=Load(tension=1.0))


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
    return max(difference(finer, discrete_field(solution)), difference(discrete_field(solution), finer))
