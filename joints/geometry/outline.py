"""A joint's layout, from how its adherends end."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..materials.parts import Adherend, Adhesive
from ..support.errors import InputError
from .joint import Joint
from .layout import Block, BondSegment, Face, Layout, MeshHints
from .statics import Loading
from .tapers import with_taper
from .terminals import End


def outline_of(
    joint: Joint, upper: Adherend, lower: Adherend, adhesive: Adhesive, gap: float, loading: Loading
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
    bond = adhesive.thickness / 2
    depth = lower.thickness / joint.bond_lines
    top = bond + upper.thickness
    bottom = -bond - depth

    blocks = [
        Block("upper", *spans["upper"], bond + p.near, bond + p.far, i) for i, p in enumerate(upper.plies)
    ]
    blocks.append(Block("adhesive", max(start, -end), end, -bond, bond))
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
                layout = with_taper(layout, side, up, end, part, adhesive)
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


def check_own_layout(layout: Layout, joint: Joint, loading: Loading, eccentricity: float) -> None:
    """A layout that a kind has drawn must be the joint that its statics describes, or its loads would not balance."""
    faces = {terminal.face for terminal in loading.terminals}
    others = {"symmetry": loading.is_symmetric, "middle": joint.bond_lines == 2}
    faces |= {name for name, is_needed in others.items() if is_needed}
    if loading.surface:
        faces.add(loading.surface.face)
    if not layout.faces.keys() >= faces or layout.mirrored != loading.is_symmetric:
        fix = f"its own_layout must have the faces {sorted(faces)}, and mirrored = {loading.is_symmetric}"
        raise InputError("joint.type", joint.type, fix)
    if not joint.passes_load or joint.bond_lines == 2:
        return
    offset = 0.0
    for terminal in loading.terminals:
        face = layout.faces[terminal.face]
        offset += terminal.up * layout.shape(np.array([face.start, face.end]).T)[1].mean()
    # A stepped layout moves a height by up to 1e-6 of the bond's, to spare the mesh a sliver.
    if abs(offset - eccentricity) > 1e-5 * np.ptp(layout.breaks(1)):
        fix = f"its own_layout has the arms {offset:g} apart, and its eccentricity is {eccentricity:g}; make them agree"
        raise InputError("joint.type", joint.type, fix)
