"""What a coarse model misses: its peaks at each length of element, against the true ones."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from ...fem import fem
from ...joints import Case, InputError, NotCoveredError, Solution
from ...joints.inputs.quantities import quantity
from ...joints.limits import without_limits
from ...joints.results.options import MAX_UNKNOWNS
from ...joints.support.errors import positive
from ..scoring.scores import against_true_peaks
from .coarse_models import CoarseModel, SolidElements, Springs

Lengths = float | str | Iterable[float | str]

#: The error that either peak may have.
ALLOWED = 0.1
_MOST_MESHES = 12
_MOST_ROWS = 100
#: The shortest length that was asked for is divided by these, to see whether it passed by chance.
_FINER = (2, 4)
# A peak below this fraction of the largest stress is zero by symmetry, or lost in the reference's error.
_NEGLIGIBLE = 1e-3


@dataclass(frozen=True, eq=False)
class ScoredMesh:
    """``errors`` has those of "peak shear" and "peak tensile peel", unless the joint has none to speak of."""

    length: float
    #: The shortest and the longest element that the bond really has.
    bond_lengths: tuple[float, float]
    solution: Solution
    errors: dict[str, float]

    @property
    def is_within(self) -> bool:
        return all(abs(each) <= ALLOWED for each in self.errors.values())

    def to_dict(self) -> dict[str, Any]:
        return {
            "element_length": self.length,
            "shortest_in_bond": self.bond_lengths[0],
            "longest_in_bond": self.bond_lengths[1],
            **peaks_of(self.solution),
            "true_peak_shear_error": self.errors.get("peak shear"),
            "true_peak_tensile_peel_error": self.errors.get("peak tensile peel"),
            "within_10_percent": self.is_within,
        }


@dataclass(frozen=True, eq=False)
class CoarseStudy:
    """``meshes`` are those asked for, in that order. ``finer`` ones were added to check them."""

    model: CoarseModel
    reference: Solution
    meshes: list[ScoredMesh]
    finer: list[ScoredMesh]

    @property
    def finest_first(self) -> list[ScoredMesh]:
        return sorted(self.meshes + self.finer, key=lambda mesh: mesh.length)

    @property
    def longest(self) -> ScoredMesh | None:
        """The coarsest of ``meshes`` that is within the allowance, though it be by chance."""
        return max(
            (each for each in self.meshes if each.is_within), key=lambda mesh: mesh.length, default=None
        )

    @property
    def recommended(self) -> ScoredMesh | None:
        """The coarsest of ``meshes`` that is within the allowance, as every finer one is."""
        sound = [
            each for each in takewhile(lambda mesh: mesh.is_within, self.finest_first) if each in self.meshes
        ]
        return sound[-1] if sound else None


def peaks_of(solution: Solution) -> dict[str, float | None]:
    return {key: getattr(solution, key) for key in ("peak_shear", "peak_peel", "peak_tensile_peel")}


def _count(key: str, value: object, default: int) -> int:
    if value is None:
        return default
    if (
        isinstance(value, bool)
        or not isinstance(value, numbers.Integral)
        or not 1 <= int(value) <= _MOST_ROWS
    ):
        raise InputError(key, value, f"give a whole number from 1 to {_MOST_ROWS}")
    return int(value)


def coarse_model(
    case: Case, through: int | None, through_adherends: int | None, incompatible_modes: bool, springs: bool
) -> CoarseModel:
    rows = _count("--through", through, 1)
    if not springs:
        return SolidElements(
            case, rows, _count("--through-adherends", through_adherends, 2), incompatible_modes
        )
    fix = "this is for solid elements, and --springs has none; leave out one of the two"
    if rows != 1:
        raise InputError("--through", through, fix)
    if through_adherends is not None:
        raise InputError("--through-adherends", through_adherends, fix)
    if incompatible_modes:
        raise InputError("--incompatible-modes", None, fix)
    return Springs(case)


def _length(model: CoarseModel, value: object) -> float:
    key = "--element-length"
    case = model.case
    unit = case.unit_system.length
    length = positive(key, quantity(key, value, "length", case.unit_system))
    if length > case.joint.overlap:
        raise InputError(key, value, f"longer than the overlap; give {case.joint.overlap:g} {unit} or less")
    if (unknowns := model.unknowns(length)) > MAX_UNKNOWNS:
        size = f"that mesh would have about {unknowns:,} unknowns, and the limit is {MAX_UNKNOWNS:,}"
        raise InputError(key, value, f"{size}; give a coarser one")
    return length


def _lengths(model: CoarseModel, given: Lengths) -> list[float]:
    """Each once, in the case's unit."""
    if isinstance(given, str):
        given = given.split(",")
    values = list(given) if isinstance(given, Iterable) else [given]
    if not 1 <= len(values) <= _MOST_MESHES or any(not str(each).strip() for each in values):
        fix = f"give 1 to {_MOST_MESHES} lengths, as in 5,2.5,1 or 0.1in,0.05in"
        raise InputError("--element-length", ",".join(map(str, values)), fix)
    return list(dict.fromkeys(_length(model, each) for each in values))


def _scored(model: CoarseModel, length: float, reference: Solution) -> ScoredMesh:
    solution = model.solve(length)
    found = against_true_peaks(solution, reference)
    least = _NEGLIGIBLE * max(abs(each.peak) for each in reference.stresses.values())
    errors = {
        name: error
        for name, error in (("peak shear", found.shear), ("peak tensile peel", found.tensile_peel))
        if error is not None and abs(reference.measures[name].value) > least
    }
    if not errors:
        raise NotCoveredError("this joint has neither shear nor tensile peel, by which meshes are judged")
    return ScoredMesh(length, model.bond_lengths(length), solution, errors)


def coarse_study(model: CoarseModel, element_length: Lengths) -> CoarseStudy:
    if reason := model.objection():
        raise NotCoveredError(f"{model.noun} do not cover this case: {reason}")
    lengths = _lengths(model, element_length)
    # Nothing is checked for strength here, so the allowables would only bring warnings.
    reference = fem(without_limits(model.case))
    meshes = [_scored(model, each, reference) for each in lengths]
    finest = min(meshes, key=lambda mesh: mesh.length)
    shorter = [finest.bond_lengths[1] / each for each in _FINER] if finest.is_within else []
    finer = [_scored(model, each, reference) for each in shorter if model.unknowns(each) <= MAX_UNKNOWNS]
    return CoarseStudy(model, reference, meshes, finer)
