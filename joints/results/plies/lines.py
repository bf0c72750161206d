"""The lines along a laminate on which its stresses are read, and the stations on each.

They follow from the case alone, so every model and every mesh is read at the same places.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...case import Case
from ...geometry.layout import Block, Layout
from ...support.arrays import Array

# Stations are this fraction of their distance from the nearest corner apart.
_SPACING = 0.05
#: What that leaves in a peak that a parabola has been put through. It goes as the cube of the spacing.
SAMPLING_ERROR = 5e-5
# A window's end counts as no nearer a corner than this fraction of the window, or of the adhesive's thickness.
_NEAREST = 1 / 32
# In its own thicknesses: how far from a grip or a loaded end an adherend is first checked.
_FROM_AN_END = 3.0
# Likewise, how far beyond the bond or its fillet a general joint is checked. Its arms only bring the loads to the cut.
_BEYOND_A_CUT = 1.0
# In a ply's thicknesses. No stress is read so near a corner; nor so near the ply's own end, where its faces are
# singular. A scarf ends a ply in a wedge, which is read while it has that much of its thickness.
_CLEAR_OF_A_CORNER = 0.4
_CLEAR_OF_A_TIP = 0.5
_GRADED = np.append(0, np.geomspace(1e-7, 0.5, 40))


@dataclass(frozen=True, eq=False)
class PlyLine:
    """Along one ``ply`` of the adherend ``part``, which reaches from x = ``left`` to ``right`` in the layout.

    ``x`` rises, and ``y`` is the line's true height there. A stress may jump or have a kink where ``is_break``.
    Only what lies within ``counted`` is read, which keeps clear of the loaded ends.
    """

    part: str
    ply: int
    left: float
    right: float
    x: Array
    y: Array
    is_break: Array
    counted: tuple[float, float] = (-np.inf, np.inf)


@dataclass(frozen=True, eq=False)
class PlyLines(Sequence[PlyLine]):
    """Lines of one kind. In an array (line, station, ...), a short line repeats its last station."""

    lines: tuple[PlyLine, ...]

    def __getitem__(self, index: int) -> PlyLine:  # type: ignore[override]
        return self.lines[index]

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def _places(self) -> Array:
        counts = np.array([len(line.x) for line in self.lines])
        return (counts.cumsum() - counts)[:, None] + np.minimum(np.arange(counts.max()), counts[:, None] - 1)

    def padded(self, by_line: Sequence[Array]) -> Array:
        """One array (line, station, ...) from an array for each line."""
        return np.concatenate(by_line)[self._places]

    @cached_property
    def x(self) -> Array:
        return self.padded([line.x for line in self.lines])

    @cached_property
    def is_break(self) -> Array:
        return self.padded([line.is_break for line in self.lines])


@dataclass(frozen=True, eq=False)
class Interfaces(PlyLines):
    """Each ply's face toward the bond. A station is the centre of a window of this ``length`` along x.

    The window may hang beyond the ply's end, or reach across the plane of symmetry at x = ``mirror``.
    """

    length: float
    mirror: float | None


def _blocks(layout: Layout, part: str, ply: int | None = None) -> list[Block]:
    return [each for each in layout.blocks if each.region == part and ply in (None, each.ply)]


def _loaded_ends(case: Case, part: str) -> Iterator[tuple[int, float, float]]:
    """For each: its side, and how far to that side lie the last corner before it and the last place that is read.

    How the load enters an arm is no part of the joint, and a pin or a grip has singular stresses of its own.
    """
    for terminal in case.loading.terminals:
        if terminal.part != part or terminal.face == "symmetry":
            continue
        end = abs(case.layout.faces[terminal.face].start[0])
        corners = terminal.side * case.layout.singular(0)
        corner = float(corners[corners < end].max(initial=-end))
        if case.bond_line.voids and end > case.half_overlap:
            # A void at an end takes the corner inward, but the arm still begins where the overlap ends.
            corner = max(corner, case.half_overlap)
        inward = min(_FROM_AN_END * case.adherends[part].thickness, (end - corner) / 2)
        if end <= case.half_overlap:
            inward = min(inward, case.joint.overlap / 8)
        yield terminal.side, corner, end - inward


def checked_span(case: Case, part: str) -> tuple[float, float]:
    """The x between which an adherend's plies are checked; infinite at a tip, or at a plane of symmetry."""
    beyond = _BEYOND_A_CUT * case.adherends[part].thickness if case.load.ends else np.inf
    span = [-np.inf, np.inf]
    for side, corner, reach in _loaded_ends(case, part):
        span[side > 0] = side * min(reach, corner + beyond)
    return span[0], span[1]


class _Ply:
    """One ply as the layout has it."""

    def __init__(self, case: Case, part: str, number: int) -> None:
        self.layout = case.layout
        self.blocks = _blocks(case.layout, part, number)
        self.left = min(each.left for each in self.blocks)
        self.right = max(each.right for each in self.blocks)
        self.up = 1 if part == "upper" else -1
        self.corners = case.layout.shape(np.array(case.layout.corners).T)
        self.breaks = np.clip(case.layout.breaks(0), self.left, self.right)

    def faces(self, x: Array) -> tuple[Array, Array]:
        """The true y of its face toward the bond, and of its other face."""
        x = np.clip(x, self.left, self.right)
        left, right, bottom, top = np.array([(b.left, b.right, b.bottom, b.top) for b in self.blocks]).T
        holds = (left <= x[:, None]) & (x[:, None] <= right)
        levels = np.where(holds, bottom, np.inf).min(axis=1), np.where(holds, top, -np.inf).max(axis=1)
        near, far = (self.layout.shape(np.array([x, each]))[1] for each in levels[:: self.up])
        return near, far

    def to_a_corner(self, x: Array, y: Array, half_window: float = 0.0) -> Array:
        """The distance from each point; or from the nearer end of a window about it."""
        along = np.abs(x[:, None] - self.corners[0]) - half_window
        return np.hypot(along, y[:, None] - self.corners[1]).min(axis=1)

    def to_a_disturbance(self, x: Array, y: Array, half_window: float = 0.0) -> Array:
        """Likewise, to a corner, the ply's own ends, or a place where the section or its load changes."""
        thickness = min(each.top - each.bottom for each in self.blocks)
        # A window's end passes right through the tip, where a face may be singular.
        tip = 2 * _NEAREST * thickness if half_window else thickness
        places, depths = np.array([(self.left, tip), (self.right, tip), *self.layout.mesh_hints.foci]).T
        others = np.hypot(np.abs(x[:, None] - places) - half_window, depths / 2).min(axis=1)
        return np.minimum(self.to_a_corner(x, y, half_window), others)


def ply_faces(case: Case, part: str, number: int, x: Array) -> tuple[Array, Array]:
    """The true y of a ply's face toward the bond, and of its other face. Both are zero where the layout lacks it."""
    if not _blocks(case.layout, part, number):
        return np.zeros_like(x), np.zeros_like(x)
    ply = _Ply(case, part, number)
    near, far = np.where((ply.left <= x) & (x <= ply.right), ply.faces(x), 0.0)
    return near, far


def _trial_points(breaks: Array) -> Array:
    """(interval, point): just within each interval, and crowding toward both its ends."""
    fractions = np.concatenate([_GRADED[:-1], 1 - _GRADED[::-1]]).clip(1e-9, 1 - 1e-9)
    return breaks[:-1, None] + np.diff(breaks)[:, None] * fractions


def _stations(trial: Array, scale: Array) -> tuple[Array, Array]:
    """Spaced by the ``scale`` at each ``trial`` point; and which of them end an interval."""
    steps = np.diff(trial, axis=1) * (1 / scale[:, 1:] + 1 / scale[:, :-1]) / (2 * _SPACING)
    found = []
    for x, counted in zip(trial, np.pad(steps.cumsum(axis=1), [(0, 0), (1, 0)]), strict=True):
        found.append(np.interp(np.linspace(0, counted[-1], 3 + int(counted[-1])), counted, x))
    is_break = [np.arange(len(each)) % (len(each) - 1) == 0 for each in found]
    return np.concatenate(found), np.concatenate(is_break)


def _apart(breaks: Array, low: float, high: float) -> Array:
    """Those from ``low`` to ``high``, without any that only round-off has set apart."""
    breaks = np.unique(np.clip([*breaks, low, high], low, high))
    return breaks[np.diff(breaks, prepend=-np.inf) > 1e-9 * (high - low)]


def _modelled_plies(case: Case) -> Iterator[tuple[str, int]]:
    present = {(block.region, block.ply) for block in case.layout.blocks}
    return (each for each in case.ply_checks.plies if each in present)


def _zeros(function: Callable[[Array], Array], trial: Array) -> Array:
    """Where a ``function`` changes sign between two ``trial`` points (interval, point), by bisection."""
    is_positive = function(trial.ravel()).reshape(trial.shape) > 0
    is_crossed = np.diff(is_positive)
    low = trial[:, :-1][is_crossed]
    high = trial[:, 1:][is_crossed]
    for _ in range(24 if len(low) else 0):
        middle = (low + high) / 2
        is_below = (function(middle) > 0) == is_positive[:, :-1][is_crossed]
        low = np.where(is_below, middle, low)
        high = np.where(is_below, high, middle)
    return low


def _middle(case: Case, part: str, number: int, density: int) -> PlyLine:
    ply = _Ply(case, part, number)
    whole = case.adherends[part].plies[number]
    thickness = whole.far - whole.near
    counted = checked_span(case, part)
    low, high = counted
    # A ply that is shorter than it is thick is still read, about its middle.
    tip = min(
        _CLEAR_OF_A_TIP * thickness / (case.layout.slope or 1),
        0.45 * (min(high, ply.right) - max(low, ply.left)),
    )
    low = max(low, ply.left + (0 if ply.left == _mirror(case.layout) else tip))
    high = min(high, ply.right - tip)
    # The plane of symmetry of a double joint may be this ply's own mid-thickness.
    is_halved = part == "lower" and whole.far > (1 + 1e-9) * case.lower.thickness / case.joint.bond_lines
    fraction = min(thickness / 2 / (case.lower.thickness / 2 - whole.near), 1 - 1e-9) if is_halved else 0.5
    # A step may leave a sliver of a ply, whose middle would run into the corner.
    least = thickness if case.layout.mesh_hints.has_steps else 0.0

    def level(x: Array) -> tuple[Array, Array]:
        near, far = ply.faces(x)
        return near + fraction * (far - near), _CLEAR_OF_A_CORNER * np.maximum(np.abs(far - near), least)

    def room(x: Array) -> Array:
        y, clearance = level(x)
        return ply.to_a_corner(x, y) - clearance

    breaks = _apart(ply.breaks, low, high)
    breaks = _apart(np.append(breaks, _zeros(room, _trial_points(breaks))), low, high)
    spare = room((breaks[:-1] + breaks[1:]) / 2)
    trial = _trial_points(breaks)[spare >= min(0, spare.max())]
    y, clearance = level(trial.ravel())
    scale = np.maximum(ply.to_a_disturbance(trial.ravel(), y), clearance)
    x, is_break = _stations(trial, scale.reshape(trial.shape) / density)
    return PlyLine(part, number, ply.left, ply.right, x, level(x)[0], is_break, counted)


def _mirror(layout: Layout) -> float | None:
    return dict(layout.mirrors).get(0)


def _interface(case: Case, part: str, number: int, length: float, density: int) -> PlyLine:
    """``number`` may be that of the first ply beyond a double joint's plane of symmetry."""
    is_beyond = not _blocks(case.layout, part, number)
    ply = _Ply(case, part, number - is_beyond)
    half = length / 2
    centres = np.add(checked_span(case, part), [half, -half])
    counted = [-np.inf, np.inf]
    for side, corner, reach in _loaded_ends(case, part):
        # However long the window is, it slides right off the bond: its mean peel is greatest when it is nearly off.
        centres[int(side > 0)] = side * max(side * centres[int(side > 0)], corner + half)
        counted[side > 0] = side * reach
    low = max(centres[0], ply.left - (0 if ply.left == _mirror(case.layout) else half))
    high = max(min(centres[1], ply.right + half), low + 1e-6 * length)
    breaks = np.append(ply.breaks, counted)
    trial = _trial_points(_apart(np.append(breaks - half, breaks + half), low, high))
    scale = ply.to_a_disturbance(trial.ravel(), ply.faces(trial.ravel())[is_beyond], half)
    nearest = _NEAREST * min(length, case.adhesive.thickness)
    x, is_break = _stations(trial, np.maximum(scale, nearest).reshape(trial.shape) / density)
    y = ply.faces(x)[is_beyond]
    return PlyLine(part, number, ply.left, ply.right, x, y, is_break, (counted[0], counted[1]))


def _faces_of_plies(case: Case) -> Iterator[tuple[str, int]]:
    """Each that has a composite ply on either side."""
    composite = case.ply_checks.plies
    for name, part in case.adherends.items():
        modelled = sorted({block.ply for block in _blocks(case.layout, name)})
        is_cut = name == "lower" and case.joint.bond_lines == 2
        if is_cut and np.isclose(part.plies[modelled[-1]].far, part.thickness / 2, rtol=1e-9, atol=0):
            modelled.append(modelled[-1] + 1)
        yield from ((name, k) for k in modelled if (name, k) in composite or (name, k - 1) in composite)


def _kept(case: Case) -> dict[object, PlyLines]:
    """Every load on one joint shares its layout, and is read on the same lines."""
    kept: dict[object, PlyLines] = vars(case.layout).setdefault("_ply_lines", {})
    return kept


def density_for(tol: float) -> int:
    """How many times closer than usual the stations must be, to leave most of ``tol`` to the model."""
    return math.ceil((4 * SAMPLING_ERROR / tol) ** (1 / 3))


def mid_thicknesses(case: Case, density: int = 1) -> PlyLines:
    """Of each composite ply; or of what a step or a scarf leaves of it."""
    kept = _kept(case)
    if density not in kept:
        kept[density] = PlyLines(tuple(_middle(case, *each, density) for each in _modelled_plies(case)))
    return kept[density]


def interfaces(case: Case, length: float, density: int = 1) -> Interfaces:
    """The bond faces and the faces between plies, with windows of this ``length``."""
    kept = _kept(case)
    if (length, density) not in kept:
        lines = tuple(_interface(case, *each, length, density) for each in _faces_of_plies(case))
        kept[length, density] = Interfaces(lines, length, _mirror(case.layout))
    found = kept[length, density]
    assert isinstance(found, Interfaces)
    return found
