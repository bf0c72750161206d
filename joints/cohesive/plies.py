"""The plies on each side of a cohesive layer. Their stresses follow its tractions, so they are checked at each step."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..materials.strengths import STRENGTHS_OF
from ..results.caveats import Caveat
from ..results.plies.measures import PlyMeasures
from ..results.solution import Solution
from ..support.arrays import Array

_NOTABLY_HIGHER = 1.05


def ply_utilisations(solution: Solution) -> dict[str, float]:
    """By mode; none if the model gives no stress along the plies."""
    plies = solution._ply_measures_if_any
    return {mode: each.utilisation for mode, each in plies.critical.items()} if plies else {}


def earlier_index_warnings(greatest: float, at_failure: float) -> tuple[str, ...]:
    if greatest <= _NOTABLY_HIGHER * at_failure:
        return ()
    text = (
        f"the delamination index was {greatest:.2f} on the way, and falls to {at_failure:.2f} at the failure load as "
        "the cohesive layer softens"
    )
    return (Caveat(text),)


def utilisation_change(fine: Solution, coarse: Solution) -> float:
    """The largest of any mode, between two levels."""
    one = ply_utilisations(fine)
    other = ply_utilisations(coarse)
    return max((abs(one[mode] - other[mode]) for mode in STRENGTHS_OF if mode in one), default=0.0)


def _peaks(plies: PlyMeasures) -> list[Array]:
    """Of each kind of stress."""
    within = np.array([each[3:] for each in plies.plies])
    across = np.array([(each.tension, each.shear) for each in plies.interfaces])
    return [
        across,
        within[:, :2],
        within[:, 2:],
        *np.array([[each.utilisation] for each in plies.critical.values()]),
    ]


def with_ply_estimate(fine: Solution, coarse: Solution) -> Solution:
    """It is the change of the peaks alone: the tip of the damage lies elsewhere on each mesh, and they move with it."""
    if fine._plies is None or coarse._plies is None:
        return fine
    pairs = zip(_peaks(fine._plies), _peaks(coarse._plies), strict=True)
    change = max(float(np.abs(one - other).max() / np.abs(one).max()) for one, other in pairs if one.any())
    return replace(fine, _plies=replace(fine._plies, _coarser=fine._plies._field, _solver_error=change))
