"""The order in which neighbouring cells merge into ever larger substructures."""

from __future__ import annotations

import heapq
from collections import defaultdict
from typing import NamedTuple

from ..joints.support.arrays import Array


class Merge(NamedTuple):
    """Two substructures become one, and the ``edges`` between them come to lie inside it."""

    first: int
    second: int
    edges: int


def merges_of(neighbours: Array, cell_count: int) -> list[Merge]:
    """The pair whose union has the fewest edges on the rest of the mesh always goes next.

    ``neighbours`` (2, edge) has the two cells of each inner edge. Cells are substructures 0 to ``cell_count`` - 1,
    and merge k makes substructure ``cell_count`` + k.
    """
    between: list[dict[int, int]] = [defaultdict(int) for _ in range(cell_count)]
    for one, other in neighbours.T.tolist():
        between[one][other] += 1
        between[other][one] += 1
    around = [sum(each.values()) for each in between]
    waiting = [
        (around[one] + around[other] - 2 * edges, one, other)
        for one, each in enumerate(between)
        for other, edges in each.items()
        if one < other
    ]
    heapq.heapify(waiting)
    merges: list[Merge] = []
    merged: set[int] = set()
    while waiting:
        size, one, other = heapq.heappop(waiting)
        if one in merged or other in merged:
            continue
        merged |= {one, other}
        union = len(between)
        merges.append(Merge(one, other, between[one][other]))
        edges_to: dict[int, int] = {}
        for part in (one, other):
            for beside, edges in between[part].items():
                if beside not in merged:
                    edges_to[beside] = edges_to.get(beside, 0) + edges
        for beside, edges in edges_to.items():
            between[beside][union] = edges
            heapq.heappush(waiting, (size + around[beside] - 2 * edges, beside, union))
        between.append(edges_to)
        around.append(size)
    return merges
