"""The adhesive's stresses over a limit or a modulus that changes from zone to zone."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..case import Case
from ..geometry.bond_line import Piece
from ..geometry.gradings import Blend, Prescribed
from ..materials.zones import zone_key
from ..support.arrays import Array
from ..support.profile import Profile, SurfaceProfile, TabulatedProfile
from .caveats import Caveat

_Function = Callable[[Array], Array]


def name_of(piece: Piece) -> str:
    return "the surrounding adhesive" if piece.zone is None else zone_key(piece.zone)


def names_of(pieces: Iterable[Piece]) -> str:
    """Each zone once, in the case's order; empty if there are no pieces."""
    ordered = sorted(pieces, key=lambda each: -1 if each.zone is None else each.zone)
    return ", ".join(dict.fromkeys(map(name_of, ordered)))


def piece_at(case: Case, x: float) -> Piece:
    return case.bond_line.pieces[int(case.bond_line.index_at(x))]


def _quotient(stress: _Function, divisor: _Function, x: Array) -> Array:
    return stress(x) / divisor(x)


def divided(case: Case, stress: Profile, divisor: _Function) -> Profile:
    """Over a positive function of x. Of a stress on a surface, it has the highest value across the width."""
    if isinstance(stress, TabulatedProfile):
        return stress.over(divisor)
    function = stress.highest_across if isinstance(stress, SurfaceProfile) else stress
    return case.profile(partial(_quotient, function, divisor), left_out=stress.left_out)


def _shear_moduli(case: Case, x: Array) -> Array:
    """Infinite in a void, so that a stress over it is zero there."""
    moduli = case.bond_line.shear_modulus(x)
    return np.where(moduli > 0, moduli, np.inf)


def elastic_strain(case: Case, shear: Profile) -> Profile:
    """That of a linear adhesive under this ``shear`` stress, along its own line."""
    moduli = partial(_shear_moduli, case)
    if isinstance(shear, TabulatedProfile):
        return shear.over(moduli)
    return case.profile(partial(_quotient, shear, moduli))


@dataclass(frozen=True)
class BondLimit:
    """The allowable that is named ``key``, "adhesive_shear" or "adhesive_peel", along the bond.

    A zone has its own, or else the case's. In a graded zone the two are blended as the moduli are.
    """

    case: Case
    key: str

    @property
    def _of_the_case(self) -> float | None:
        return getattr(self.case.allowables, self.key, None)

    def _own(self, piece: Piece) -> float | None:
        return getattr(piece.allowables, self.key, None)

    def _extremes(self, piece: Piece) -> tuple[float, float]:
        """That of its own adhesive, and that of any which it is blended with. Infinite if it has none."""
        own = (piece.adhesive and (self._own(piece) or self._of_the_case)) or math.inf
        return own, (self._of_the_case or own) if isinstance(piece.grading, Blend) else own

    def _within(self, piece: Piece, x: Array) -> Array:
        own, other = self._extremes(piece)
        return np.full(x.shape, own) if own == other else piece.blended(x, own, other)

    def __call__(self, x: Array) -> Array:
        """Infinite where there is none."""
        return self.case.bond_line.by_piece(x, self._within)

    @property
    def least(self) -> float:
        return min(min(self._extremes(each)) for each in self.case.bond_line.bonded)

    @property
    def lacking(self) -> list[Piece]:
        """The bonded pieces that have none."""
        return [each for each in self.case.bond_line.bonded if self._extremes(each)[0] == math.inf]

    @property
    def borrowing(self) -> list[Piece]:
        """Those of another material that are judged by the case's."""
        surrounding = self.case.adhesive.material
        return [
            each
            for each in self.case.bond_line.pieces
            if each.adhesive and self._of_the_case and not self._own(each)
            if each.adhesive.material != surrounding or isinstance(each.grading, Prescribed)
        ]

    @property
    def graded(self) -> list[Piece]:
        """The blends that have one of their own."""
        return [
            each for each in self.case.bond_line.bonded if isinstance(each.grading, Blend) and self._own(each)
        ]

    def fix_for(self, piece: Piece) -> str:
        return f"give {'' if piece.zone is None else f'{zone_key(piece.zone)}.'}allowables.{self.key}"


def _by_names(
    limits: Iterable[BondLimit], which: Callable[[BondLimit], list[Piece]]
) -> list[tuple[str, str]]:
    """The names of some pieces, with the keys that pick out those same ones."""
    found: dict[str, list[str]] = {}
    for limit in limits:
        if names := names_of(which(limit)):
            found.setdefault(names, []).append(limit.key)
    return [(names, " and ".join(keys)) for names, keys in found.items()]


def limit_warnings(case: Case, stresses: Container[str], follows_laws: bool) -> Iterator[str]:
    """Of pieces that are judged by a limit that is not their own, or by none, though another piece has one."""

    def unjudged(limit: BondLimit) -> list[Piece]:
        # An ultimate strain stands for an allowable shear.
        by_strain = follows_laws and limit.key == "adhesive_shear"
        return [
            each
            for each in limit.lacking
            if not (by_strain and each.adhesive and each.adhesive.ultimate_strain < math.inf)
        ]

    limits = [BondLimit(case, f"adhesive_{name}") for name in ("shear", "peel") if name in stresses]
    limits = [each for each in limits if each.least < math.inf]
    for names, keys in _by_names(limits, unjudged):
        yield f"nothing checks {keys} in {names}, which may fail first; give its allowables"
    for names, keys in _by_names(limits, lambda each: each.borrowing):
        yield (
            f"another material, in {names}, is judged by the surrounding adhesive's {keys}, and may be weaker; "
            "give the zone allowables of its own"
        )
    for names, keys in _by_names(limits, lambda each: [] if each._of_the_case else each.graded):
        yield f"the whole grading of {names} is judged by the zone's own {keys}, since [allowables] has none to blend"
    for names, keys in _by_names(limits, lambda each: each.graded if each._of_the_case else []):
        yield Caveat(
            f"in {names}, the limit on {keys} is blended by the grading's weight; a real mixture may be weaker",
            too_high=math.inf,
        )
