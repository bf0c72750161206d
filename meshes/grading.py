"""Cell sizes along one axis that grow geometrically with the distance from the nearest singular point."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np

from ..joints.arrays import Array

# A span may hold cells this much coarser than asked, rather than take one cell more.
_SLACK = 0.2


@dataclass(frozen=True)
class Span:
    """``count`` cells from ``start`` to ``end``, each ``ratio`` times as long as the one before."""

    start: float
    end: float
    count: int
    ratio: float = 1.0

    def lines(self) -> Array:
        """The start of each cell."""
        sizes = self.ratio ** np.arange(self.count)
        return self.start + (self.end - self.start) * (np.cumsum(sizes) - sizes) / sizes.sum()


def graded_spans(breaks: Array, singular: Array, smallest: float, growth: float) -> list[Span]:
    """One span between each pair of breaks, with a further break midway between singular points."""
    ends = breaks.tolist()
    for middle in (singular[1:] + singular[:-1]) / 2:
        if np.abs(breaks - middle).min() > smallest / 10:
            ends.append(float(middle))
    offset, spans = smallest / (growth - 1), []
    for start, end in itertools.pairwise(sorted(ends)):
        near, far = (offset + float(np.abs(singular - x).min()) for x in (start, end))
        count = max(1, math.ceil(abs(math.log(far / near)) / math.log(growth) - _SLACK))
        spans.append(Span(start, end, count, (far / near) ** (1 / count)))
    return spans


def lines_of(spans: list[Span]) -> Array:
    return np.concatenate([*(span.lines() for span in spans), [spans[-1].end]])
