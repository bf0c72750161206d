"""The true errors of a nonlinear solve and of a failure load, from a much finer mesh."""

from dataclasses import replace

import numpy as np
from ductile_cases import ductile_joint

from bondline.comparisons import solve, strength
from bondline.fem.adaptivity.yielding import solved_on
from bondline.fem.recovery.field import difference
from bondline.fem.results.solution import discrete_field
from bondline.fem.solvers.continuation import solve_nonlinear
from bondline.fem.solvers.controls import control_values
from bondline.fem.solvers.newton import iterate
from bondline.joints.support.threads import one_thread
from bondline.meshes.rings import with_corner_ring
from bondline.meshes.subdivision import Subdivision


def under_the_same_load(equations, guess, tol):
    return solve_nonlinear(equations, tol, guess.displacement)


def much_finer(field, solver=under_the_same_load, tol=2e-5):
    """Two more orders and a ring; and if the adhesive yields, every cell along it halved, and a row at each face."""
    divided = Subdivision.of(field.space.mesh)
    if field.mid_plane.is_between_rows:
        divided = divided.with_shorter_cells(field.mid_plane.facets).with_face_rows()
        order = max(9, field.space.order + 2)
    else:
        divided = divided.then(with_corner_ring(divided.mesh))
        order = max(11, field.space.order + 4)
    with one_thread():
        return solved_on(divided.then(with_corner_ring(divided.mesh)), order, field, solver, tol)


def below_failure(found, seed):
    """The joint at 50 to 98% of its failure load."""
    fraction = np.random.default_rng([seed, 12]).uniform(0.5, 0.98)
    return replace(found.case, load=found.solution.case.load.scaled(fraction))


def stress_error(solution):
    finer = much_finer(discrete_field(solution), tol=solution.error_estimate / 30)
    return max(difference(finer, discrete_field(solution)), difference(discrete_field(solution), finer))


def load_error(found):
    """The load at which a much finer mesh has the same strain; or with an allowable, the same peak shear."""
    field = discrete_field(found.solution)
    if found.case.adhesive.law:
        control = 1.0 if found.mode == "adhesive ultimate strain" else control_values(field).max()
        finer = much_finer(field, lambda equations, guess, tol: iterate(equations, guess, tol, control), 2e-4)
        return abs(finer.factor / field.factor - 1)
    peak = np.abs(
        much_finer(field).along_bond(np.linspace(-1, 1, 20001) * found.case.half_overlap)[:, 0]
    ).max()
    return abs(peak / found.case.allowables.adhesive_shear - 1)


def errors_over_estimates(seed, joint=ductile_joint):
    """Of a seeded joint's failure load, and of its stresses somewhat below that."""
    found = strength(joint(seed))
    solution = solve(below_failure(found, seed))
    return {
        "solve": stress_error(solution) / solution.error_estimate,
        "strength": load_error(found) / found.error_estimate,
    }
