"""The singular corners of a joint, and the exponent of each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...analytic.equations.wedge import wedge_exponents
from ...fem.mechanics.problem import block_stiffness
from ...joints import Case
from ...joints.geometry.layout import Point
from ...joints.inputs.case_files.finding import CaseLike, as_case
from ...meshes.block_grid import grid_mesh
from ...meshes.sectors import Sector, sectors_at


@dataclass(frozen=True)
class Corner:
    """Stress goes as r^(lambda - 1), ``exponents`` being each lambda under 1, the strongest first."""

    x: float
    y: float
    description: str
    exponents: tuple[complex, ...]


class PlacedCorner(NamedTuple):
    """With its ``point`` in parametric coordinates, and in degrees the line that halves the adhesive there."""

    corner: Corner
    point: Point
    bisector: float


def _description(case: Case, corner: Point, sectors: Sequence[Sector], is_closed: bool) -> str:
    layout = case.layout
    if corner in [(crack.tip, crack.y) for crack in layout.cracks]:
        return "the crack's tip"
    x = corner[0]
    place = {case.half_overlap: "right end", -case.half_overlap: "left end"}.get(x, f"x = {x:.4g}")
    openings = defaultdict[str, float](float)
    for sector in sectors:
        openings[layout.blocks[sector.block].region] += sector.opening
    angles = {region: round(openings[region]) for region in sorted(openings, key=openings.__getitem__)}
    part = next((name for name in angles if name != "adhesive"), "adhesive")
    if is_closed and angles.get("adhesive") == 180 and x in layout.mesh_hints.jumps:
        return f"{place}, two adhesives meet on {part}"
    if angles.get("adhesive") == 90 and len(angles) == 2 and not is_closed and angles[part] in (90, 180):
        return f"{place}, {part} {'continues' if angles[part] == 180 else 'ends'}"
    return f"{place}, " + " in ".join(f"{name} {angle}°" for name, angle in angles.items())


def placed_corners(case: Case) -> Iterator[PlacedCorner]:
    layout = case.layout
    mesh = grid_mesh(layout, layout.breaks(0), layout.breaks(1))
    for point in layout.corners:
        if any(face.holds(np.array(point)) for face in layout.faces.values()):
            continue
        sectors, is_closed = sectors_at(mesh, point)
        wedges = [
            (each.opening, block_stiffness(case, layout.blocks[each.block], point[0])) for each in sectors
        ]
        roots = wedge_exponents(sectors[0].start, wedges, is_closed)
        own = [each for each in sectors if layout.blocks[each.block].region == "adhesive"] or sectors
        if point[0] in layout.mesh_hints.jumps:
            # The line that halves both adhesives is their junction, so the stiffer one is taken.
            own = [max(own, key=lambda each: wedges[sectors.index(each)][1].max())]
        edges = np.exp(1j * np.radians([(each.start, each.start + each.opening) for each in own]))
        middle = float(np.angle(np.diff(edges).sum() / 1j, deg=True))
        x, y = mesh.points[:, mesh.vertex_at(point)].tolist()
        corner = Corner(x, y, _description(case, point, sectors, is_closed), tuple(roots))
        yield PlacedCorner(corner, point, middle)


def corner_exponents(case: CaseLike) -> list[Corner]:
    """The singular corners of ``case``, each with its exponents.

    Those on a plane of symmetry or in a grip are left out, and so are mirror images.
    """
    return [each.corner for each in placed_corners(as_case(case))]
