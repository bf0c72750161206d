"""How a bond's zones look, in a saved figure and in the explorer alike."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..joints import Case
from ..joints.geometry.bond_line import BondLine, Piece
from ..joints.support.arrays import Array

VOID = "void"
_SOFTER = "softer"
_STIFFER = "stiffer"
_AS_STIFF = "same modulus"
# Red, green and blue. None is on the scale of a utilisation.
_HUES = {_SOFTER: (40, 200, 160), _STIFFER: (165, 115, 255), _AS_STIFF: (240, 130, 190), VOID: (255,) * 3}
# A gradient has so many bands over the whole overlap, and at least so many in a short zone.
_BANDS = 120
_FEWEST_BANDS = 6
# The depth of colour of a zone that hardly differs from the surrounding adhesive, which must still be seen.
_FAINTEST = 0.2
#: Behind a curve, a colour is this much of its hue, on white.
PALE = 0.42


class Band(NamedTuple):
    """A length of one ``piece`` of the bond line that is drawn in one colour."""

    left: float
    right: float
    piece: int
    kind: str
    modulus: float
    #: Of its colour, up to 1.
    depth: float

    def colour(self, ground: int = 255, strength: float = PALE) -> str:
        """Its hue, mixed into the grey level ``ground``."""
        share = strength * self.depth
        return "#" + "".join(f"{round(ground + share * (each - ground)):02x}" for each in _HUES[self.kind])


def _edges(piece: Piece, overlap: float) -> Array:
    count = max(_FEWEST_BANDS, math.ceil(_BANDS * (piece.right - piece.left) / overlap))
    return np.linspace(piece.left, piece.right, 1 + count if piece.grading else 2)


def _bands(case: Case) -> Iterator[Band]:
    """Each ``depth`` is still the size of the logarithm of its modulus over the surrounding one."""
    line = case.bond_line
    half = case.half_overlap
    surrounding = float(BondLine((Piece(-half, half, case.adhesive),)).young_modulus(0.0))
    for index, piece in enumerate(line.pieces):
        if piece.adhesive is None:
            yield Band(piece.left, piece.right, index, VOID, 0.0, 0.0)
        elif piece.zone is not None:
            edges = _edges(piece, case.joint.overlap)
            moduli = line.young_modulus((edges[1:] + edges[:-1]) / 2)
            for left, right, modulus in zip(edges, edges[1:], moduli, strict=False):
                contrast = math.log(modulus / surrounding)
                kind = _AS_STIFF if abs(contrast) < 1e-9 else _STIFFER if contrast > 0 else _SOFTER
                yield Band(float(left), float(right), index, kind, float(modulus), abs(contrast))


def bands_of(case: Case) -> list[Band]:
    """From left to right; the surrounding adhesive has none. The further a modulus is from that one's, the deeper."""
    bands = [] if case.bond_line.is_uniform else list(_bands(case))
    greatest = max((each.depth for each in bands), default=0.0)
    depths = [1.0 if each.kind in (VOID, _AS_STIFF) else each.depth / greatest for each in bands]
    return [
        each._replace(depth=_FAINTEST + (1 - _FAINTEST) * depth)
        for each, depth in zip(bands, depths, strict=True)
    ]


def modulus_range(case: Case, piece: Piece) -> Array:
    """The least and the greatest E in a bonded piece."""
    inset = 1e-9 * (piece.right - piece.left)
    x = np.clip(
        [*np.linspace(piece.left, piece.right, 129), *piece.knots], piece.left + inset, piece.right - inset
    )
    moduli = case.bond_line.young_modulus(x)
    return np.array([moduli.min(), moduli.max()])


def moduli_text(moduli: Array) -> str:
    """One value, or the range of several."""
    ends = (f"{float(f'{each:.4g}'):g}" for each in (moduli.min(), moduli.max()))
    return " to ".join(dict.fromkeys(ends))


def legend_of(case: Case) -> dict[str, Band]:
    """A label for each hue, with its deepest band. So there are four at most, however many the zones."""
    bands = bands_of(case)
    legend = {}
    for kind in _HUES:
        own = [each for each in bands if each.kind == kind]
        if not own:
            continue
        label = kind
        if kind in (_SOFTER, _STIFFER):
            pieces = [case.bond_line.pieces[index] for index in {each.piece for each in own}]
            moduli = np.concatenate([modulus_range(case, each) for each in pieces])
            if any(each.grading for each in pieces):
                label = f"{kind}, to E = {moduli_text(np.sort(moduli)[[0 if kind == _SOFTER else -1]])}"
            else:
                label = f"{kind}, E = {moduli_text(moduli)}"
            label += f" {case.unit_system.stress}"
        legend[label] = max(own, key=lambda each: each.depth)
    return legend


def zone_numbers(case: Case, room: float) -> dict[float, int]:
    """By the x of its middle, the number of each zone that is ``room`` or more from the one before that has one."""
    spans: list[tuple[int, float, float]] = []
    for piece in case.bond_line.pieces:
        if piece.zone is not None:
            # A graded zone within the bond is two pieces.
            goes_on = spans and spans[-1][0] == piece.zone and spans[-1][2] == piece.left
            spans.append((piece.zone, spans.pop()[1] if goes_on else piece.left, piece.right))
    numbers: dict[float, int] = {}
    for zone, left, right in spans:
        if (left + right) / 2 - max(numbers, default=-math.inf) >= room:
            numbers[(left + right) / 2] = zone + 1
    return numbers


def broken_at_voids(case: Case, x: Array, values: Array) -> tuple[Array, Array]:
    """A curve at rising ``x``, with NaN in each void, where no line is then drawn."""
    line = case.bond_line
    if not line.voids:
        return x, values
    middles = [each.middle for each in line.voids]
    places = x.searchsorted(middles)
    return np.insert(x, places, middles), np.insert(
        np.where(line.is_bonded(x), values, np.nan), places, np.nan
    )
