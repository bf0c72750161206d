"""The path of a cohesive layer, from rest to well past its greatest load."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError

# A load that differs from the path's greatest by less than this fraction is that one, rounded.
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class PathPoint:
    """One equilibrium. ``displacement`` is that through which the ``load`` does its work.

    ``dissipated`` is an energy per width. ``damage``, from 0 to 1, and the tractions are at the path's stations.
    """

    load: float
    displacement: float
    dissipated: float
    damage: Array
    shear: Array
    peel: Array


@dataclass(frozen=True, eq=False)
class FracturePath:
    """Its ``points``, in order, on the coarsest mesh.

    ``stored`` is the elastic energy per width at the last of them. ``first_crack_load`` and ``cracking`` are from the
    finest mesh, as the failure load is.
    """

    x: Array
    points: Sequence[PathPoint]
    stored: float
    #: The least load under which a point of the bond breaks fully. It is the failure load if none breaks before the
    #: peak, and None if another mode ends the path before any does.
    first_crack_load: float | None = field(default=None, kw_only=True)
    #: Pairs of a load and the length of bond that has broken, in order, from rest to the failure load.
    cracking: Sequence[tuple[float, float]] = field(default=(), kw_only=True)

    def broken_length_at(self, load: float) -> float:
        """Along one bond line, when the path first reaches this ``load``. The case's own crack is not counted."""
        loads, lengths = np.abs(self.cracking).reshape(-1, 2).T
        is_reached = loads >= (1 - _ROUNDING) * abs(load)
        if not is_reached.any():
            fix = f"the path does not reach it; give at most {loads.max(initial=0):.6g} in size"
            raise InputError("load", load, fix)
        after = int(is_reached.argmax())
        step = slice(max(after - 1, 0), after + 1)
        return float(np.interp(abs(load), loads[step], lengths[step]))

    @property
    def loads(self) -> Array:
        """Per width, at each point."""
        return np.array([each.load for each in self.points])

    @property
    def displacements(self) -> Array:
        """At each point, from where the thermal load alone leaves the joint."""
        return np.array([each.displacement for each in self.points])

    @property
    def work(self) -> float:
        """Of the load, up to the last point. It should equal the stored energy plus the dissipated."""
        return float(np.trapezoid(self.loads, self.displacements))

    def marked_points(self, failure_load: float) -> dict[str, int]:
        """The numbers of the marked points, by name."""
        damaged = np.array([np.count_nonzero(each.damage > 0) for each in self.points])
        parted = np.array([np.count_nonzero(each.damage > 1 - 1e-12) for each in self.points])
        sizes = np.abs(self.loads)
        # This path's own peak may be a little below the failure load, and a later rise must not be taken for it.
        is_peak = np.append(sizes[:-1] >= sizes[1:], True) & (sizes > 0.99 * abs(failure_load))
        reached = is_peak | (sizes >= min(abs(failure_load), sizes.max()))
        found = {
            "damage starts": damaged > damaged[0],
            "failure load": reached,
            "a crack grows": parted > parted[0],
        }
        numbers = {name: int(each.argmax()) for name, each in found.items() if each.any()}
        numbers["end of the path"] = len(self.points) - 1
        return dict(sorted(numbers.items(), key=lambda pair: pair[1]))

    #: Its released name.
    landmarks = marked_points

    def to_dict(self, failure_load: float) -> dict[str, Any]:
        """Plain numbers, as ``bondline strength --json`` prints them."""
        return {
            "load": self.loads.tolist(),
            "displacement": self.displacements.tolist(),
            "dissipated": [each.dissipated for each in self.points],
            "energy": {"work": self.work, "stored": self.stored, "dissipated": self.points[-1].dissipated},
            "x": self.x.tolist(),
            "along_the_bond": [
                {"name": name, "point": number}
                | {key: getattr(self.points[number], key).tolist() for key in ("damage", "shear", "peel")}
                for name, number in self.marked_points(failure_load).items()
            ],
        }
