"""From an adhesive's zones to the pieces of the bond line, and from those to the blocks of a layout."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..materials.graded import Graded
from ..materials.parts import Adhesive
from ..materials.zones import Zone, zone_key
from ..support.errors import InputError
from ..support.profile import ROUND_OFF
from .bond_line import BondLine, Piece
from .gradings import Blend, Prescribed, require_isotropic
from .joint import Joint
from .layout import Block, BondSegment, Layout, Point
from .snapping import snapped

# Of the overlap. Lengths that were typed to meet, such as thirds of it, may miss each other by this much.
_MEANT_TO_MEET = 1e-6
# Of half the overlap: the narrowest column of cells that a graded piece may ask for.
_NARROWEST = 1e-8


def _spans(zone: Zone, half: float) -> list[tuple[float, float]]:
    """From the x at which a graded zone is wholly its own material, to each of its edges."""
    if zone.at in ("left", "right", "ends"):
        sides = {"left": [-1], "right": [1], "ends": [-1, 1]}[str(zone.at)]
        return [(side * half, side * (half - zone.length)) for side in sides]
    centre = 0.0 if zone.at == "middle" else float(zone.at)
    edges = centre - zone.length / 2, centre + zone.length / 2
    return [(centre, edge) for edge in edges] if zone.grading else [edges]


def _check_within(key: str, zone: Zone, half: float) -> None:
    slack = 2 * half * _MEANT_TO_MEET
    longest = half if zone.at == "ends" else 2 * half
    if zone.length > longest + slack / 2:
        what = "half the overlap, and it is at both ends" if zone.at == "ends" else "the overlap"
        raise InputError(f"{key}.length", zone.length, f"longer than {what}; give {longest:g} or less")
    if zone.length < 4 * slack:
        fix = f"too short to resolve in an overlap of {2 * half:g}; check its units, or remove the zone"
        raise InputError(f"{key}.length", zone.length, fix)
    furthest = half - zone.length / 2
    if isinstance(zone.at, float) and abs(zone.at) > furthest + slack:
        fix = (
            f"with its length of {zone.length:g} the zone leaves the bond, which runs from x = {-half:g} to {half:g}; "
            f"give its centre from {-furthest + 0:g} to {furthest:g}, or shorten it"
        )
        raise InputError(f"{key}.at", zone.at, fix)


def _placed(adhesive: Adhesive, half: float) -> Iterator[Piece]:
    """The pieces that the zones make, in no order."""
    surrounding = adhesive._without_zones
    lines = [-half, 0.0, half]
    for index, (zone, own) in enumerate(zip(adhesive.zones or (), adhesive._of_zones, strict=True)):
        key = zone_key(index)
        _check_within(key, zone, half)
        for span in _spans(zone, half):
            origin, edge = snapped(span, lines, 2.02 * half * _MEANT_TO_MEET).tolist()
            lines += [origin, edge]
            piece = Piece(min(origin, edge), max(origin, edge), own, index, zone.allowables)
            if isinstance(zone.material, Graded):
                yield _prescribed(key, piece, zone.material)
            elif zone.grading and own and (own != surrounding or zone.allowables):
                require_isotropic(key, zone.grading, own, surrounding)
                yield replace(piece, grading=Blend(own, surrounding, origin, edge, zone.grading))
            else:
                yield piece


def _prescribed(key: str, piece: Piece, material: Graded) -> Piece:
    assert piece.adhesive is not None
    grading = Prescribed(material)
    try:
        grading.check(piece.left, piece.right)
    except InputError as error:
        raise error.under(f"{key}.material") from None
    return replace(
        piece, adhesive=replace(piece.adhesive, material=material.at(piece.middle)), grading=grading
    )


def _check_apart(pieces: list[Piece]) -> None:
    for one, other in pairwise(pieces):
        if other.left < one.right:
            first, second = sorted((one.zone or 0, other.zone or 0))
            fix = (
                f"it overlaps {zone_key(first)} from x = {other.left:g} to {min(one.right, other.right):g}; "
                "shorten one of them, or move it"
            )
            raise InputError(zone_key(second), None, fix)


def _joined(pieces: list[Piece]) -> Iterator[Piece]:
    """Neighbours that are alike become one, so a zone of the same material changes nothing."""
    last = pieces[0]
    for piece in pieces[1:]:
        is_alike = (piece.adhesive, piece.allowables) == (last.adhesive, last.allowables)
        if is_alike and not piece.grading and not last.grading:
            last = replace(last, right=piece.right)
        else:
            yield last
            last = piece
    yield last


def bond_line_of(adhesive: Adhesive, half: float) -> BondLine:
    """Over an overlap from minus ``half`` to ``half``. Raises ``InputError`` unless the zones fit in it."""
    surrounding = adhesive._without_zones
    placed = sorted(_placed(adhesive, half), key=lambda each: each.left)
    _check_apart(placed)
    pieces = []
    reached = -half
    for piece in placed:
        if piece.adhesive == surrounding and not piece.allowables and not piece.grading:
            continue
        if piece.left > reached:
            pieces.append(Piece(reached, piece.left, surrounding))
        pieces.append(piece)
        reached = piece.right
    if reached < half:
        pieces.append(Piece(reached, half, surrounding))
    bond_line = BondLine(tuple(_joined(pieces)))
    if not bond_line.bonded:
        raise InputError("adhesive.zones", None, "its voids take up the whole bond; leave some of it bonded")
    return bond_line


def zone_notes(joint: Joint, bond_line: BondLine) -> Iterator[str]:
    """What is assumed in describing the whole joint by one bond line."""
    if bond_line.is_uniform:
        return
    yield "each zone runs across the whole width, and through the adhesive's thickness"
    if any(isinstance(each._nonlinear, Blend) for each in bond_line.pieces):
        yield "in a graded zone the two adhesives' laws act in parallel, each by its weight"
    if bond_line.voids:
        yield "a void has square, sharp edges, and nothing keeps its faces apart"
    if joint.bond_lines == 2:
        yield "both bond lines have the same zones"
    if joint.has_gap:
        yield "the zones have a mirror image in the other overlap; left is the end at the gap"


def _cut_blocks(layout: Layout, pieces: tuple[Piece, ...], edges: list[float]) -> Iterator[Block]:
    """Adhesive beyond an end of the overlap, as in a scarf, belongs to the piece at that end."""
    for block in layout.blocks:
        if block.region != "adhesive":
            yield block
            continue
        for index, (start, stop) in enumerate(pairwise([-np.inf, *edges, np.inf])):
            left = max(block.left, start)
            right = min(block.right, stop)
            if pieces[index].adhesive and left < right:
                yield replace(block, left=left, right=right, ply=index)


def _cut_segments(layout: Layout, pieces: tuple[Piece, ...], edges: list[float]) -> Iterator[BondSegment]:
    ends = [-np.inf, *edges, np.inf]
    voids = [(ends[i], ends[i + 1]) for i, each in enumerate(pieces) if each.adhesive is None]
    for segment in layout.segments:
        for start, stop in zip(
            [-np.inf, *(b for _, b in voids)], [*(a for a, _ in voids), np.inf], strict=True
        ):
            if max(segment.left, start) < min(segment.right, stop):
                yield replace(segment, left=max(segment.left, start), right=min(segment.right, stop))


def _corners(layout: Layout, blocks: list[Block], jumps: list[float]) -> Iterator[Point]:
    """Each jump has one on both faces of the adhesive. An old one is gone if a void has taken its adhesive."""

    def touches(corner: Point, among: list[Block] | tuple[Block, ...]) -> bool:
        x, y = corner
        return any(b.left <= x <= b.right and b.bottom <= y <= b.top for b in among if b.region == "adhesive")

    for corner in layout.corners:
        # An adherend's outline turns at a step, and where a scarf's slope begins, whatever lies against it.
        is_of_the_outline = layout.mesh_hints.has_steps or layout.slope
        if not is_of_the_outline and touches(corner, layout.blocks) and not touches(corner, blocks):
            continue
        yield corner
    for block in blocks:
        for x in {block.left, block.right}.intersection(jumps) if block.region == "adhesive" else ():
            yield from ((x, block.bottom), (x, block.top))


def _knots(layout: Layout, bond_line: BondLine) -> tuple[float, ...]:
    """Those of the graded pieces, in the part of the joint that is modelled."""
    lines = np.union1d(layout.breaks(0), bond_line.junctions)
    narrowest = _NARROWEST * bond_line.pieces[-1].right
    own = [x for piece in bond_line.pieces for x in piece.knots[1:-1]]
    return tuple(x for x in own if layout.segments[0].left < x and np.abs(lines - x).min() > narrowest)


def with_zones(layout: Layout, bond_line: BondLine) -> Layout:
    """Its adhesive cut upright into the pieces of the bond line, with the voids taken out."""
    if bond_line.is_uniform:
        return layout
    pieces = bond_line.pieces
    slack = ROUND_OFF * pieces[-1].right
    edges = snapped(bond_line.junctions, layout.breaks(0), slack).tolist() if len(pieces) > 1 else []
    jumps = [edge for edge, x in zip(edges, bond_line.junctions, strict=True) if x in bond_line.jumps]
    blocks = list(_cut_blocks(layout, pieces, edges))
    segments = tuple(_cut_segments(layout, pieces, edges))
    if not segments:
        raise InputError("adhesive.zones", None, "its voids take up the whole bond; leave some of it bonded")
    kinks = [x for each in pieces if each.grading for x in each.grading.kinks(each.left, each.right)]
    inner = [x for x in kinks if -pieces[-1].right < x < pieces[-1].right and layout.segments[0].left <= x]
    hints = replace(
        layout.mesh_hints,
        jumps=tuple(jumps),
        knots=_knots(layout, bond_line),
        kinks=tuple(sorted({*layout.mesh_hints.kinks, *inner})),
    )
    return replace(
        layout,
        blocks=tuple(blocks),
        corners=tuple(dict.fromkeys(_corners(layout, blocks, jumps))),
        segments=segments,
        mesh_hints=hints,
    )
