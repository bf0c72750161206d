"""A theory of springs along a bond line of any zones: each piece is a span of one first-order system."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...joints import Case, Profile
from ...joints.geometry.bond_line import Piece
from ...joints.geometry.gradings import Prescribed
from ...joints.geometry.snapping import snapped
from ...joints.support.arrays import Array
from ...joints.support.profile import ROUND_OFF
from ..equations.piecewise import PiecewiseSystem, Span
from .beam_column import MomentCurve


class Stretch(NamedTuple):
    """A length of the overlap on which a theory's equations change with the adhesive alone."""

    #: The rows of a ``Span``, from the adhesive's Hooke's law (x, 6, 6) and its thermal strain (x, 6).
    rows: Callable[[Array, Array], Array]
    moment: MomentCurve
    #: The x from which the ``moment`` measures its own.
    middle: float = 0.0


def _rows(case: Case, piece: int, stretch: Stretch, x: Array) -> Array:
    free = case._free_strain_at(piece, x) if case.load.temperature_change else np.zeros((len(x), 6))
    return stretch.rows(case.bond_line.pieces[piece].stiffness(x), free)


def _knots(piece: Piece, left: float, right: float) -> tuple[float, ...]:
    """Every point of a table is one, so no element can miss a narrow dip in it."""
    if piece.grading is None:
        return ()
    table = piece.grading.material.x if isinstance(piece.grading, Prescribed) else None
    return left, *sorted(x for x in {*piece.knots, *(table or ())} if left < x < right), right


def _spans(case: Case, stretches: Sequence[Stretch]) -> Iterator[Span]:
    half = case.half_overlap
    cuts = [each.middle - each.moment.half_length for each in stretches[1:]]
    if cuts:
        cuts = snapped(cuts, [-half, *case.bond_line.junctions], 2 * ROUND_OFF * half).tolist()
    for stretch, (start, stop) in zip(stretches, pairwise([-half, *cuts, half]), strict=True):
        for index, piece in enumerate(case.bond_line.pieces):
            left = max(piece.left, start)
            right = min(piece.right, stop)
            if left >= right:
                continue
            moment = stretch.moment
            if (left, right) != (start, stop):
                moment = moment.between(left - stretch.middle, right - stretch.middle)
            rows = partial(_rows, case, index, stretch)
            yield Span(left, right, moment, rows, _knots(piece, left, right), piece.adhesive is None)


class ZonedBond(PiecewiseSystem):
    """The ``stretches`` fill the overlap. The rows ``left`` and ``right`` vanish at its ends."""

    def __init__(self, case: Case, stretches: Sequence[Stretch], left: Array, right: Array) -> None:
        super().__init__(list(_spans(case, stretches)), left, right)
        self._case = case

    def profiles(self, count: int) -> list[Profile]:
        """Of so many outputs, each as ``case.profile`` makes it. They share one pass over the stations."""
        case = self._case
        functions = [partial(self.output, index) for index in range(count)]
        if case.bond_line.is_uniform:
            return [Profile(each, case.half_overlap) for each in functions]
        x = case.stations()
        return [
            Profile(function, case.half_overlap, samples=(x, values), junctions=case.bond_line.junctions)
            for function, values in zip(functions, self.outputs(x), strict=True)
        ]
