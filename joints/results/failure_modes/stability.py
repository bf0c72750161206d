"""How the whole joint buckles, or one adherend over a void."""

from __future__ import annotations

from collections.abc import Iterator

from ...geometry.bond_line import Piece
from ..failure import BUCKLING, Failure, under_its_load
from ..model import Model
from ..nominal_stress import reaches
from ..over_voids import euler_load, share_of_load
from ..solution import Solution
from .base import Checks, Demand, PathMode, Unchecked


def _over_euler(solution: Solution, name: str, void: Piece) -> float:
    """An adherend's compression over the load at which it buckles, as a strip between pins that spans the void."""
    case = solution.case
    if name in solution.resultants:
        axial = float(solution.resultants[name].axial(void.middle))
    else:
        axial = case.loading.tension * share_of_load(case, name)
    return -axial / euler_load(case, name, void)


class Buckling(PathMode):
    name = BUCKLING

    def caveats(self, solution: Solution) -> Iterator[str]:
        case = solution.case
        # A continuum that rotates finds such buckling for itself.
        if case.rotates and not solution._is_of_plates:
            return
        found = [
            (_over_euler(solution._in_the_plane, name, void), name, void.left, void.right)
            for void in case.bond_line._inner_voids
            for name in case.adherends
            if reaches(case, name, void.left) and reaches(case, name, void.right)
        ]
        ratio, name, left, right = max(found, default=(0.0, "", 0.0, 0.0))
        if ratio > 1:
            yield (
                f"{name} may buckle over the void from x = {left:.4g} to {right:.4g}, which is not checked: "
                f"{under_its_load(case.load)} its compression is {ratio:.3g} times Euler's load with pinned edges, "
                f"and {ratio / 4:.3g} times that with clamped ones"
            )

    def at_failure(self, failure: Failure, model: Model) -> Checks:
        case = failure.solution.case
        compression = -case.loading.tension
        if buckling := failure.buckling:
            unit = case.unit_system.unit("line load")
            text = f"{compression:.4g} of {buckling.load:.4g} {unit}, by {buckling.source}"
            elastic = Demand("compression", compression, buckling.load, kind="line load", text=text)
            with_yielding = failure.solution._utilisations().get(self.name, 0.0)
            if with_yielding > 1.01 * elastic.utilisation:
                text = f"by the tangent stiffness; if elastic, {text}"
                yield Demand("compression", with_yielding, 1.0, kind="number", text=text)
            else:
                yield elastic
        elif case.load.ends and any(each.axial < 0 for each in case.loading.ends.values()):
            yield Unchecked("it depends on the structure around the cut; check it in the global model")
        elif compression > 0 and case.joint.held_by:
            yield Unchecked('give joint.supports = "pinned" or "clamped"')
        elif compression > 0 or (case.joint.has_web and case.load.magnitude < 0):
            yield Unchecked(f"no key checks it; a {case.joint.noun} has no joint.supports")
        if case.loading.has_in_plane_shear:
            which = "it under in_plane_shear" if case.has_two_shears else "it"
            yield Unchecked(f"no key checks {which}; the panel's length and edge supports are not modelled")
