"""Where the bond line lies in another program's mesh."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from ....joints import Case, InputError
from ....joints.support.arrays import Array
from ....joints.support.files import file_error
from ..placing import OVERSHOOT
from .grid import Grid


class SideView:
    """A mesh in the case's units. ``axes`` names those of the file that run along the joint, up, and across it.

    ``y`` is measured from the case's bond path, so that a sloping or stepped bond line is level in it.
    """

    def __init__(self, grid: Grid, case: Case, scale: float, axes: str) -> None:
        self.grid = grid
        self.case = case
        self.axes = axes
        self._unzoned = case.uniformly_bonded.layout
        self.x, self.drawn_y, self.z = scale * grid.points[:, ["xyz".index(each) for each in axes]].T
        self.y = self.drawn_y - self.rise(self.x)
        # Files keep about six digits.
        self.slack = 1e-3 * case.adhesive.thickness + 1e-5 * np.abs(self.y).max()
        self._bottoms = grid.per_cell(np.min, self.y)
        self._tops = grid.per_cell(np.max, self.y)
        self._lefts = grid.per_cell(np.min, self.x)
        self._rights = grid.per_cell(np.max, self.x)

    def rise(self, x: Array) -> Array:
        """The height of the case's bond path, which runs on through its voids."""
        layout = self._unzoned
        return np.interp(x - self.x.min() + layout.breaks(0)[0], *layout.bond_path)

    def touching(self, level: float) -> Array:
        return (self._bottoms < level + self.slack) & (self._tops > level - self.slack)

    def reach(self, level: float) -> tuple[float, float]:
        cells = self.touching(level)
        if not cells.any():
            return 0.0, 0.0
        return float(self._lefts[cells].min()), float(self._rights[cells].max())


@dataclass(frozen=True, eq=False)
class BondLine:
    """It runs at the ``level`` y of a ``view``, and the overlap's ``middle`` is at that x."""

    view: SideView
    level: float
    middle: float


def is_shaped(case: Case) -> bool:
    return not case.joint.is_plain or case.adhesive.fillet is not None


def _middle(view: SideView, left: float, right: float) -> float | None:
    """Of the overlap, if the adhesive may reach from ``left`` to ``right``. A void at an end shortens it."""
    case = view.case
    half = case.half_overlap
    bonded = case.bond_line.bonded
    for first, last in ((bonded[0].left, bonded[-1].right), (-half, half)):
        if abs(right - left - (last - first)) < OVERSHOOT * half:
            return (left + right - first - last) / 2
    if case.loading.is_symmetric:
        segments = case.layout.segments
        for first, last in ((max(segments[0].left, 0.0), bonded[-1].right), (0.0, half)):
            if abs(right - left - (last - first)) < OVERSHOOT * half:
                is_right_half = left - first <= view.x.min() + (OVERSHOOT * half if first else 0)
                return left - first if is_right_half else right + first
    return None


def _by_its_length(view: SideView) -> BondLine | None:
    """Where the joint is only as long as the bond, and longer just beside."""
    case = view.case
    bottom = view.drawn_y.min()
    top = view.drawn_y.max()
    below = case.lower.thickness + case.adhesive.thickness / 2
    above = case.upper.thickness + case.adhesive.thickness / 2
    clear = 0.6 * max(part.tip(case.adhesive)[1].thickness for part in case.adherends.values())
    for level in (top - above, bottom + below, bottom + above, top - below, 0.0, (top + bottom) / 2):
        left, right = view.reach(level)
        beside = max(np.ptp(view.reach(level + side * clear)) for side in (-1, 1))
        if beside and beside < (right - left) * (1 + 1e-4):
            continue
        if left < right and (middle := _middle(view, left, right)) is not None:
            return BondLine(view, level, middle)
    return None


def _by_its_outline(view: SideView) -> BondLine | None:
    """In a mesh that fills the same box as our own."""
    box = np.hstack([outline for _, _, outline in view.case.layout.polygons])
    if not np.allclose([np.ptp(view.x), np.ptp(view.drawn_y)], np.ptp(box, axis=1), rtol=1e-4):
        return None
    return BondLine(view, float(view.drawn_y.min() - box[1].min()), float(view.x.min() - box[0].min()))


def find_bond_line(source: str, grid: Grid, case: Case, scale: float, plane: str | None) -> BondLine:
    """``plane`` names the file's axes along the joint and up, as "xz"; without it, the only pair that fits."""
    find = _by_its_outline if is_shaped(case) else _by_its_length
    extents = dict(zip("xyz", scale * np.ptp(grid.points, axis=0), strict=True))
    choices = ["".join(each) for each in permutations("xyz") if extents[each[0]] and extents[each[1]]]
    views = [SideView(grid, case, scale, axes) for axes in choices if axes.startswith(plane or "")]
    found = list(filter(None, map(find, views)))
    if len(found) > 1:
        options = " or ".join(f"--axes {each.view.axes[:2]}" for each in found)
        raise InputError(
            source, None, f"a bond line fits in more than one plane; pass {options} (along, then up)"
        )
    if not found:
        size = " by ".join(f"{each:.4g}" for each in extents.values() if each)
        raise file_error(
            source,
            f"no bond line {case.joint.overlap:g} long was found in a mesh of {size} {case.unit_system.length}; give "
            "this case's joint, undeformed and square to the axes, with --units; or export a path as a table",
        )
    return found[0]
