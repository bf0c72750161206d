"""A solution's stresses beside what its materials can bear."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..case import Case
from ..geometry.bond_line import Piece
from ..loading.loads import moved_along
from ..materials.laminate import XY
from ..support.arrays import Array
from .by_zone import divided, name_of, piece_at
from .failure import under_its_load
from .failure_modes.base import FAILURE_MODES, Demand, FailureMode, PathMode
from .solution import Solution
from .voids import closing_voids

# A glassy adhesive has yielded by a shear strain of 5%; a rubbery one, under 50 MPa, stays near linear to 100%.
_GLASSY_PASCALS = 5e7
_LINEAR_IF_GLASSY = 0.05
_LINEAR_IF_RUBBERY = 1.0
# In radians. By then an arm's end has deflected by a quarter of its length, and its cosine is an eighth short of 1.
_SMALL_ROTATION = 0.5


def modes_with_limits(case: Case) -> dict[str, FailureMode]:
    """By name: those that the search for this case's failure load must watch."""
    return {
        name: mode
        for name, mode in FAILURE_MODES.items()
        if not isinstance(mode, PathMode) and mode.has_limit(case)
    }


def _demands(solution: Solution) -> Iterator[tuple[FailureMode, Demand]]:
    for mode in modes_with_limits(solution.case).values():
        for each in mode.checks_of(solution):
            if isinstance(each, Demand) and each.value:
                yield mode, each


def utilisations_of(solution: Solution) -> dict[str, float]:
    """By mode, the greatest demand over its limit, under the solution's own load."""
    utilisations: dict[str, float] = {}
    for mode, demand in _demands(solution):
        utilisations[mode.name] = max(utilisations.get(mode.name, 0), demand.utilisation)
    return utilisations


def error_ratio_of(solution: Solution) -> float:
    """The error of its greatest utilisation, as a fraction of that and a multiple of its ``error_estimate``."""
    demands = [demand for _, demand in _demands(solution)]
    greatest = max(each.utilisation for each in demands)
    return max(each.error_ratio * each.utilisation for each in demands) / greatest


def _limits_passed(solution: Solution) -> Iterator[str]:
    case = solution.case
    for mode, demand in _demands(solution):
        if demand.utilisation > 1 + max(solution.error_estimate or 0, 1e-3):
            yield f"{under_its_load(case.load)}, {mode.overload(demand, case.unit_system.unit(demand.kind))}"


def _linear_stress(case: Case, piece: Piece, x: Array) -> Array:
    """The shear up to which a real adhesive of this modulus is linear; infinite in a void, or if it has a law."""
    if piece.adhesive is None or piece.adhesive.law:
        return np.full(x.shape, np.inf)
    modulus = piece.stiffness(x)[..., XY, XY]
    is_glassy = modulus * case.unit_system.pascals > _GLASSY_PASCALS
    return modulus * np.where(is_glassy, _LINEAR_IF_GLASSY, _LINEAR_IF_RUBBERY)


def _linear_range_passed(solution: Solution) -> Iterator[str]:
    case = solution.case
    line = case.bond_line
    shear = solution.peak_resultant_shear
    if solution._softens or not shear:
        return
    limit = partial(line.by_piece, function=partial(_linear_stress, case))
    x = 0.0
    if shear <= limit(x if line.is_uniform else case.stations()).min():
        return
    if not line.is_uniform:
        excess = divided(case, solution.resultant_shear, limit)
        if excess.maximum <= 1:
            return
        x = excess.maximum_at
        shear = excess.maximum * float(limit(x))
    subject = "the adhesive" if line.is_uniform else name_of(piece_at(case, x))
    if case.has_two_shears:
        fix = "no law is followed under these loads together"
    else:
        fix = "give it an adhesive.law" if piece_at(case, x).zone is None else "give it a law"
    yield (
        f"{subject} is taken as linear up to a shear strain of {shear / float(line.shear_modulus(x)):.0%}, where a "
        f"real one of its modulus no longer is; {fix}"
    )


def _small_deflection_passed(solution: Solution) -> Iterator[str]:
    """From the arms' bending alone, so that it holds for every model."""
    case = solution.case
    if case.rotates:
        return
    length = case.joint.free_length or getattr(case.crack, "length", 0.0)
    rotations = [0.0]
    for arm, loads in case.loading.arms.items():
        mean_moment = moved_along(loads, arm.side * length / 2).moment
        rotations.append(abs(mean_moment) * length / case.adherends[arm.part].plate().bending)
    if max(rotations) > _SMALL_ROTATION:
        fix = (
            'give joint.supports = "pinned" or "clamped"'
            if case.joint.held_by
            else "shorten it, or lower the load"
        )
        yield (
            f"the solve is linear, yet an arm would bend through about {math.degrees(max(rotations)):.0f}°; no real "
            f"joint keeps its lever arms so far. To believe it, {fix}"
        )


def overloads(solution: Solution) -> tuple[str, ...]:
    """A line for each limit that is passed or not checked, and for each linear material past its range."""
    return (
        *_limits_passed(solution),
        *(text for mode in FAILURE_MODES.values() for text in mode.caveats(solution)),
        *_linear_range_passed(solution),
        *_small_deflection_passed(solution),
        *closing_voids(solution.case, solution._closure),
    )


def with_overloads(solution: Solution) -> Solution:
    return replace(solution, warnings=tuple(dict.fromkeys(solution.warnings + overloads(solution))))
