"""The stacks of layers in each stretch of a joint. A crack, a void or an empty butt parts one stack into two.

All stretches are cut at the same heights, so that where they meet they share their functions.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....joints import Case
from ....joints.geometry.layout import Stretch
from .levels import ThicknessMesh, adhesive_faces, material_of
from .section import Sublayer, next_function


def stepped_layers(case: Case, mesh: ThicknessMesh) -> list[Sublayer]:
    """They have no material yet.

    Each bond segment's adhesive is cut as in a flat joint; the rest toward every corner.
    """
    layout = case.layout
    h = case.adhesive.thickness
    breaks = layout.breaks(1)
    corners = layout.singular(1)
    levels = np.array([segment.y for segment in layout.segments])
    inner, degrees = adhesive_faces(h, mesh)
    nearest = mesh.nearest * h
    count = math.ceil(math.log(np.ptp(breaks) / nearest, mesh.growth)) if mesh.growth > 1 else 0
    depths = nearest * mesh.growth ** np.arange(count)

    wanted = [level + y for level in levels for y in inner]
    for corner in corners:
        for y in np.concatenate([corner - depths, corner + depths]):
            is_own = np.abs(y - corners).min() > 0.999 * abs(y - corner)
            is_in_segment = np.abs(y - levels).min() < h / 2
            is_from_its_face = np.abs(np.abs(corner - levels) - h / 2).min() < 1e-5 * h
            if is_own and breaks[0] < y < breaks[-1] and not (is_in_segment and is_from_its_face):
                wanted.append(y)
    faces = breaks.tolist()
    for y in wanted:
        if np.abs(np.array(faces) - y).min() > 0.3 * np.abs(y - corners).min() + 1e-5 * h:
            faces.append(float(y))

    layers: list[Sublayer] = []
    for bottom, top in pairwise(sorted(faces)):
        places = np.searchsorted(inner, (bottom + top) / 2 - levels)
        in_segments = [degrees[place - 1] for place in places if 0 < place < len(inner)]
        is_first = min(np.abs(bottom - corners).min(), np.abs(top - corners).min()) == 0
        in_adherend = mesh.first if is_first and top - bottom < 2 * nearest else mesh.degree
        degree = max(in_segments, default=in_adherend)
        layers.append(Sublayer("", bottom, top, degree, np.zeros(0), np.zeros(0), next_function(layers)))
    return layers


def _filled(case: Case, layers: Sequence[Sublayer], stretch: Stretch) -> list[Sublayer]:
    blocks = [block for block in case.layout.blocks if block.left <= stretch.left < block.right]
    found = []
    for layer in layers:
        for block in blocks:
            if block.bottom < (layer.bottom + layer.top) / 2 < block.top:
                stiffness, thermal = material_of(case, block.region, block.ply)
                found.append(replace(layer, region=block.region, stiffness=stiffness, thermal_stress=thermal))
    return found


def piece_in(case: Case, stretch: Stretch) -> int:
    """The number of the bond line's piece there; 0 if it has no adhesive."""
    bond = (block for block in case.layout.blocks if block.region == "adhesive")
    return next((block.ply for block in bond if block.left <= stretch.left < block.right), 0)


def stacks_of(case: Case, layers: Sequence[Sublayer], stretch: Stretch) -> list[list[Sublayer]]:
    """From the bottom up."""
    if case.joint.is_flat:
        stiffness, thermal = material_of(case, "adhesive", piece_in(case, stretch))
        present = [
            replace(layer, stiffness=stiffness, thermal_stress=thermal)
            if layer.region == "adhesive"
            else layer
            for layer in layers
            if layer.region in stretch.regions
        ]
    else:
        present = _filled(case, layers, stretch)
    stacks = [[present[0]]]
    middle = np.array((stretch.left + stretch.right) / 2)
    open_levels = [each.y for each in case.layout.cracks if each.holds(middle)]
    for below, layer in pairwise(present):
        if layer.first > below.first + below.degree or layer.bottom in open_levels:
            stacks.append([])
        stacks[-1].append(layer)
    return stacks
