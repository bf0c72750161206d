"""A joint's layout, from how its adherends end."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..materials.parts import Adherend, Adhesive
from ..support.arrays import Array
from ..support.errors import InputError
from .bond_line import BondLine
from .joint import Joint
from .layout import Block, BondSegment, Face, Layout, MeshHints
from .snapping import snapped
from .statics import Loading
from .terminals import End


def outline_of(
    joint: Joint, upper: Adherend, lower: Adherend, bond_line: BondLine, gap: float, loading: Loading
) -> Layout:
    end = joint.overlap / 2
    if joint.free_length and end + joint.free_length == end:
        fix = (
            f"so long that the free_length of {joint.free_length:g} is lost in its digits; check their units"
        )
        raise InputError("joint.overlap", joint.overlap, fix)
    reach = {End.TIP: end, End.GRIP: end, End.ARM: end + joint.free_length, End.BRIDGE: end + gap / 2}
    start = 0.0 if loading.is_symmetric else -np.inf
    spans = {name: (max(start, -reach[left]), reach[right]) for name, (left, right) in joint.ends.items()}
    bond = bond_line.at(end).thickness / 2
    depth = lower.thickness / joint.bond_lines
    top = bond + upper.thickness
    bottom = -bond - depth

    blocks = [
        Block("upper", *spans["upper"], bond + p.near, bond + p.far, i) for i, p in enumerate(upper.plies)
    ]
    for i, zone in enumerate(bond_line.zones):
        if zone.right > start:
            blocks.append(Block("adhesive", max(start, zone.left), zone.right, -bond, bond, i))
    # A ply's face may miss the plane of symmetry by round-off.
    modelled = [ply for ply in lower.plies if ply.near < depth * (1 - 1e-12)]
    for i, ply in enumerate(modelled):
        far = depth if ply is modelled[-1] else ply.far
        blocks.append(Block("lower", *spans["lower"], -bond - far, -bond - ply.near, i))

    faces = {"symmetry": Face((0, bottom), (0, top))} if loading.is_symmetric else {}
    for terminal in loading.terminals:
        x = terminal.side * reach[terminal.end]
        # A grip holds the whole section.
        low = bond if terminal.up > 0 and terminal.end is not End.GRIP else bottom
        high = -bond if terminal.up < 0 and terminal.end is not End.GRIP else top
        faces[terminal.face] = Face((x, low), (x, high))
    if joint.bond_lines == 2:
        faces["middle"] = Face((spans["lower"][0], bottom), (spans["lower"][1], bottom))
    sides = (1,) if loading.is_symmetric else (-1, 1)
    foci = []
    if surface := loading.surface:
        edge = surface.width / 2
        faces[surface.face] = Face((max(start, -edge), top), (edge, top))
        foci = [(side * edge, surface.edge_length) for side in sides]

    layout = Layout(
        tuple(blocks),
        faces,
        tuple((side * end, y) for side in sides for y in (-bond, bond)),
        loading.is_symmetric,
        segments=(BondSegment(max(start, -end), end),),
        half_bond=bond,
        mesh_hints=MeshHints(foci=tuple(foci)),
    )
    for name, up, part in (("upper", 1, upper), ("lower", -1, lower)):
        for side in joint.tips.get(name, ()):
            if part.taper and side in sides:
                layout = _tapered(layout, _Taper(layout.shape, side, up, end, part, bond_line.at(side * end)))
    return replace(layout, mesh_hints=replace(layout.mesh_hints, clearance=_clearance(layout)))


def _clearance(layout: Layout) -> float:
    """The largest square at a corner that stays within one ply, and keeps clear of the other ends."""
    gaps = [np.diff(layout.singular(0)).min(initial=np.inf) / 3]
    for axis in (0, 1):
        singular = layout.singular(axis)
        gaps.append(
            np.abs(np.setdiff1d(layout.breaks(axis), singular)[:, None] - singular).min(initial=np.inf)
        )
    return float(min(gaps))


@dataclass(frozen=True)
class _Taper:
    """The shape ``before``, with one more tapered tip: on a ``side`` (1 is right), above the bond if ``up`` is 1.

    Plies thin in proportion. A thicker adhesive takes its room from the tapered part's bonded face.
    """

    before: Callable[[Array], Array]
    side: int
    up: int
    end: float
    part: Adherend
    adhesive: Adhesive

    def __call__(self, points: Array) -> Array:
        assert self.part.taper is not None
        x, y = points
        up = self.up
        bond = self.adhesive.thickness / 2
        tip, thickened = self.part.tip(self.adhesive)
        along = np.clip(1 + (self.side * x - self.end) / self.part.taper.length, 0, 1)
        lift = (thickened.thickness - 2 * bond) * np.clip((up * y + bond) / (2 * bond), 0, 1)
        thinning = (tip.thickness / self.part.thickness - 1) * np.maximum(up * y - bond, 0)
        return np.array([x, self.before(points)[1] + up * along * (lift + thinning)])


def _tapered(layout: Layout, taper: _Taper) -> Layout:
    part = taper.part
    bond = layout.half_bond
    foci = layout.mesh_hints.foci
    assert part.taper is not None
    tip, thickened = part.tip(taper.adhesive)
    root = taper.side * (taper.end - part.taper.length)
    if snapped(root, layout.breaks(0), 1e-6 * part.taper.length) not in layout.breaks(0):
        # A thickening adhesive puts a kink in its own face, half its thickness from the mid-plane.
        kink = bond if thickened.thickness > 2 * bond else np.inf
        foci += ((root, min(part.thickness / 2, kink)),)
    ratio = min(layout.mesh_hints.taper_ratio, tip.thickness / part.thickness)
    return replace(layout, shape=taper, mesh_hints=MeshHints(foci=foci, taper_ratio=ratio))
