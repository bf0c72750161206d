"""The strain at which each piece of the bond line breaks, and what a bond of several laws leaves unchecked."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..case import Case
from ..geometry.bond_line import Piece
from ..geometry.gradings import Blend, Prescribed
from ..loading.loads import Load
from ..support.arrays import Array
from ..support.errors import ConvergenceError
from ..support.profile import Profile
from .by_zone import BondLimit, divided, name_of, names_of, piece_at
from .caveats import Caveat
from .failure import FURTHEST_STRAIN, Failure, ended
from .solution import Solution


def never_breaks(piece: Piece) -> bool:
    """Whether it has no ultimate strain."""
    return bool(piece.ultimate_strain(np.array(piece.middle)) == math.inf)


def nearest_to_breaking(case: Case, strain: Profile) -> float:
    """The x at which the ``strain`` is the greatest fraction of the ultimate strain there."""
    if case.bond_line.is_uniform:
        return strain.maximum_at
    return divided(case, strain, case.bond_line.ultimate_strain).maximum_at


def _furthest_followed(case: Case, x: Array) -> Array:
    ultimate = case.bond_line.ultimate_strain(x)
    return np.where(ultimate < math.inf, ultimate, FURTHEST_STRAIN)


def ended_at(load: Load, fraction: float, end: Failure) -> ConvergenceError:
    """Why nothing is answered above the ``end`` of a path, which is at this fraction of the load; and in which zone."""
    case = end.solution.case
    if case.bond_line.is_uniform or end.strain is None:
        return ended(load, fraction, end.mode)
    x = divided(case, end.strain, partial(_furthest_followed, case)).maximum_at
    return ended(load, fraction, end.mode, name_of(piece_at(case, x)))


def _linear_piece_warnings(solution: Solution) -> Iterator[str]:
    case = solution.case
    unjudged = [each for each in BondLimit(case, "adhesive_shear").lacking if not each._nonlinear]
    if not unjudged:
        return
    x = case.stations()
    is_within = np.array([each in unjudged for each in case.bond_line.pieces])[case.bond_line.index_at(x)]
    shear = solution.resultant_shear(x[is_within]).max()
    takes_a_law = not any(isinstance(each.grading, Prescribed) for each in unjudged)
    fix = "a law with an ultimate_strain, or " if takes_a_law else ""
    yield (
        f"there is no law in {names_of(unjudged)}, so it never yields or breaks, and takes the load that the rest "
        f"sheds. Its shear reaches {shear:.3g} {case.unit_system.stress}, and it may have failed far below this load; "
        f"give it {fix}an allowable adhesive_shear"
    )


def _blend_warnings(case: Case) -> Iterator[str]:
    blends = [each for each in case.bond_line.pieces if isinstance(each._nonlinear, Blend)]
    half_linear = [each for each in blends if not all(adhesive.law for adhesive in each._adhesives)]
    if half_linear:
        yield (
            f"in {names_of(half_linear)}, a law is blended with a linear adhesive, whose share never yields. So the "
            "blend has no plateau, and may be far too strong; give both adhesives a law"
        )
    for piece in blends:
        least, greatest = sorted(each.ultimate_strain for each in piece._adhesives)
        if least < greatest < math.inf:
            yield Caveat(
                f"in {name_of(piece)}, the ultimate strain is blended from {least:.3g} to {greatest:.3g} by the "
                "grading's weight; a real mixture may break sooner",
                too_high=math.inf,
            )


def mixed_law_warnings(solution: Solution) -> Iterator[str]:
    """Of a bond with zones, by a model that has followed their laws."""
    if solution.strain is not None and solution.case.bond_line.has_law:
        yield from _linear_piece_warnings(solution)
        yield from _blend_warnings(solution.case)
