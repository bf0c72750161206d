"""Where across the joint's width a solid model's line lies."""

from __future__ import annotations

from dataclasses import dataclass

from ...joints import Case
from ...joints.results.modelling_errors import beyond_fem_3d
from ...joints.support.arrays import Array

# A mesh within this fraction of the width, or of half of it, is taken to span that.
_SLACK = 0.02


@dataclass(frozen=True)
class WidthAxis:
    """In a file, w = ``sign`` times the distance from the ``middle`` of the joint's width."""

    middle: float
    sign: int

    def w_at(self, z: float) -> float:
        return self.sign * (z - self.middle) + 0.0

    def z_at(self, w: float) -> float:
        return self.middle + self.sign * w


def width_axis(z: Array, axes: str, case: Case) -> WidthAxis | str:
    """For a solid whose nodes have these ``z``; or why it cannot be scored against the joint of finite width.

    ``axes`` names the file's axes along the joint, up and across. A half model has its plane of symmetry nearer z = 0.
    """
    extent = float(z.max() - z.min())
    unit = case.unit_system.length
    if case.width is None:
        if reason := beyond_fem_3d(case):
            return f"it is a solid {extent:g} {unit} wide, and fem-3d cannot score it: {reason}"
        return (
            f"it is a solid {extent:g} {unit} wide; to score it against fem-3d, give the case a joint.width"
        )
    # Along, across and up make a right-handed set.
    sign = -1 if axes in ("xyz", "yzx", "zxy") else 1
    if abs(extent / case.width - 1) < _SLACK:
        return WidthAxis(float(z.min() + z.max()) / 2, sign)
    if abs(2 * extent / case.width - 1) < _SLACK:
        return WidthAxis(float(min(z.min(), z.max(), key=abs)), sign)
    return (
        f"it is {extent:g} {unit} wide, neither the joint.width of {case.width:g} nor half of it, so it is not scored "
        "as a solid"
    )
