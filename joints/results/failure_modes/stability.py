"""How the whole joint buckles."""

from __future__ import annotations

from ..failure import BUCKLING, Failure
from ..model import Model
from .base import Checks, Demand, PathMode, Unchecked


class Buckling(PathMode):
    name = BUCKLING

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
