"""Gaussian elimination along a chain, in which each equation holds the unknowns of a few neighbours."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
from scipy.linalg import lapack, solve_triangular

from ....joints.support.arrays import Array

#: Which groups of unknowns some rows hold, and the rows, whose sum is zero. Their last column stands with no unknown.
Equations = tuple[list[int], Array]
# Up to this many unknowns, one dense solve is quicker.
_FEW = 1000


def _stacked(sizes: Sequence[int], groups: Sequence[int], equations: Sequence[Equations]) -> Array:
    starts = dict(zip(groups, accumulate((sizes[each] for each in groups), initial=0), strict=False))
    matrix = np.zeros((sum(len(rows) for _, rows in equations), sum(sizes[each] for each in groups) + 1))
    edges = accumulate((len(rows) for _, rows in equations), initial=0)
    for (own, rows), (first, last) in zip(equations, pairwise(edges), strict=True):
        column = 0
        matrix[first:last, -1] = rows[:, -1]
        for each in own:
            size = sizes[each]
            matrix[first:last, starts[each] : starts[each] + size] = rows[:, column : column + size]
            column += size
    return matrix


def solved_in_turn(sizes: Sequence[int], equations: Sequence[Equations]) -> list[Array]:
    """The unknowns of each group. Groups are taken out one by one, with pivoting, until few are left."""
    done = []
    left = list(range(len(sizes)))
    while len(left) > 1 and sum(sizes[each] for each in left) > _FEW:
        group = left[0]
        size = sizes[left.pop(0)]
        own = [each for each in equations if group in each[0]]
        others = sorted({other for groups, _ in own for other in groups} - {group})
        matrix = _stacked(sizes, [group, *others], own)
        factors, pivots, failed = lapack.dgetrf(matrix[:, :size])
        if failed:
            raise np.linalg.LinAlgError("singular")
        rest = lapack.dlaswp(matrix[:, size:], pivots)
        kept = solve_triangular(factors[:size], rest[:size], lower=True, unit_diagonal=True)
        done.append((group, others, factors[:size], kept))
        equations = [each for each in equations if group not in each[0]]
        equations.append((others, rest[size:] - factors[size:] @ kept))
    matrix = _stacked(sizes, left, equations)
    values = np.linalg.solve(matrix[:, :-1], -matrix[:, -1])
    found = dict(zip(left, np.split(values, np.cumsum([sizes[each] for each in left[:-1]])), strict=True))
    for group, others, factors, kept in reversed(done):
        known = np.concatenate([*(found[each] for each in others), [1]])
        found[group] = solve_triangular(factors, -kept @ known)
    return [found[each] for each in range(len(sizes))]
