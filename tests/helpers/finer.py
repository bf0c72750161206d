"""A nonlinear solve again, on a much finer mesh that owes nothing to its error indicators."""

from bondline.fem.adaptivity.yielding import solved_on
from bondline.fem.solvers.continuation import solve_nonlinear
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
