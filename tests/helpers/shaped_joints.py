"""The true error of fem on a fillet, a scarf, steps, a flush splice or a crack."""

from bondline.fem.adaptivity.levels import solve_on
from bondline.fem.discretisation.spaces import HighOrderSpace
from bondline.fem.recovery.field import difference
from bondline.fem.recovery.j_integral import release_rates
from bondline.fem.results.solution import discrete_field
from bondline.joints.support.threads import one_thread
from bondline.meshes.rings import with_corner_ring
from bondline.meshes.subdivision import Subdivision


def much_finer(solution):
    """With three orders and two rings more."""
    field = discrete_field(solution)
    divided = Subdivision.of(field.space.mesh)
    for _ in range(2):
        divided = divided.then(with_corner_ring(divided.mesh))
    space = HighOrderSpace(divided.mesh, field.space.order + 3)
    guess = space.interpolated(field.space, field.displacement, divided.parent, divided.within)
    with one_thread():
        return solve_on(field.problem, space, 1e-5, guess)


def error_over_estimate(solution):
    """For a crack, the worse of the stresses' and the rates'."""
    field = discrete_field(solution)
    finer = much_finer(solution)
    ratio = max(difference(finer, field), difference(field, finer)) / solution.error_estimate
    if rates := solution.release_rates:
        return max(ratio, rates.change_from(release_rates(finer)) / rates.error_estimate)
    return ratio
