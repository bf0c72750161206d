"""A bond that has zones, read piece by piece."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..case import Case
from ..geometry.bond_line import Piece
from ..support.arrays import Array
from ..support.profile import EdgeZone, Profile, SampledProfile, moved_out_of


@dataclass(frozen=True, kw_only=True)
class ZoneStresses:
    """The adhesive's peaks on one piece of the bond, from x = ``left`` to ``right``.

    ``zone`` is its number in ``adhesive.zones``, from 1, or None for the surrounding adhesive. ``kind`` is "uniform",
    "graded" or "void". A peak is None in a void, where the model lacks that stress, and in a piece so short that all
    of it is left out of the peaks.
    """

    zone: int | None
    kind: str
    left: float
    right: float
    peak_shear: float | None
    peak_peel: float | None
    peak_tensile_peel: float | None
    #: Where the adhesive has two shears.
    peak_resultant_shear: float | None


def _shifted(profile: Profile, middle: float, x: Array) -> Array:
    return profile(middle + x)


def _within(profile: Profile, stations: Array, piece: Piece) -> Profile | None:
    """Its x is measured from the middle of the piece."""
    x = profile.peak_stations if isinstance(profile, SampledProfile) else stations
    x = x[(piece.left <= x) & (x <= piece.right)]
    if piece.adhesive is None or not (moved_out_of(profile.left_out, x) == x).any():
        return None
    left_out = [EdgeZone(edge - piece.middle, inner - piece.middle) for edge, inner in profile.left_out]
    function = partial(_shifted, profile, piece.middle)
    samples = x - piece.middle, profile(x)
    return Profile(function, float(np.abs(samples[0]).max()), samples=samples, left_out=left_out)


def zone_stresses(case: Case, stresses: Mapping[str, Profile]) -> list[ZoneStresses]:
    """Empty for a uniform bond."""
    if case.bond_line.is_uniform:
        return []
    stations = case.stations()
    found = []
    for piece in case.bond_line.pieces:
        shear, peel, resultant = (
            _within(stresses[name], stations, piece) if name in stresses else None
            for name in ("shear", "peel", "resultant_shear")
        )
        found.append(
            ZoneStresses(
                zone=None if piece.zone is None else piece.zone + 1,
                kind="void" if piece.adhesive is None else "graded" if piece.grading else "uniform",
                left=piece.left,
                right=piece.right,
                peak_shear=shear.peak if shear else None,
                peak_peel=peel.peak if peel else None,
                peak_tensile_peel=max(peel.maximum, 0.0) if peel else None,
                peak_resultant_shear=resultant.peak if resultant else None,
            )
        )
    return found
