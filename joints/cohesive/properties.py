"""The moduli, strengths and toughnesses of a cohesive layer, at points along the bond."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ..case import Case
from ..geometry.bond_line import Piece
from ..materials.fracture import Fracture
from ..results.by_zone import names_of
from ..support.arrays import Array
from ..support.errors import InputError, NotCoveredError

EVERY = slice(None)
_GIVE = "fracture = { tensile_strength = ..., shear_strength = ..., G_Ic = ..., G_IIc = ... }"
# So many points stand for each smooth length of a graded piece.
_SAMPLES = 4


def fracture_of(case: Case) -> Fracture:
    """That of a uniform bond."""
    fracture = case.bond_line.uniform.fracture
    if fracture is None:
        raise InputError("adhesive.fracture", None, f"missing; give {_GIVE}")
    return fracture


def fractures_of(case: Case) -> tuple[Fracture, ...]:
    """Each different one along the bond."""
    return tuple(dict.fromkeys(each.fracture for each in case.bond_line.adhesives if each.fracture))


def _has_fracture(piece: Piece) -> bool:
    return piece.adhesive is not None and all(each.fracture for each in piece._adhesives)


def require_fracture(case: Case) -> None:
    """In every bonded piece. No zone is given the properties of another material."""
    if not fractures_of(case):
        raise InputError("adhesive.fracture", None, f"missing; give {_GIVE}")
    # A graded piece that has its own lacks those of the adhesive around it.
    lacking = [
        Piece(each.left, each.right, case.adhesive) if each.adhesive and each.adhesive.fracture else each
        for each in case.bond_line.bonded
        if not _has_fracture(each)
    ]
    if lacking:
        raise NotCoveredError(
            f"there are no fracture properties for {names_of(lacking)}, and another material's cannot stand for them; "
            f"give it {_GIVE}"
        )


def _share(fracture: Fracture, piece: Piece, x: Array) -> Array:
    is_made_of = [float(each.fracture == fracture) for each in piece._adhesives] or [0.0]
    return piece.blended(x, is_made_of[0], is_made_of[-1])


@dataclass(frozen=True, eq=False)
class Resistance:
    """Each point's strengths and toughness are the mean of some ``fractures``, by their ``shares`` (fracture, point).

    Only in a graded zone has a point a share of more than one.
    """

    fractures: tuple[Fracture, ...]
    shares: Array

    @classmethod
    def at(cls, case: Case, x: Array) -> Resistance:
        fractures = fractures_of(case)
        return cls(
            fractures, np.array([case.bond_line.by_piece(x, partial(_share, each)) for each in fractures])
        )

    @cached_property
    def strengths(self) -> Array:
        """(point, 2): in shear and in tension."""
        return self.shares.T @ [(each.shear_strength, each.tensile_strength) for each in self.fractures]

    def toughness(self, mix: Array, points: Array | slice = EVERY) -> Array:
        """Gc, where the fraction ``mix`` (..., point) of the energy is in mode II."""
        first, *others = (
            share[points] * each.G_c.at(mix) for each, share in zip(self.fractures, self.shares, strict=True)
        )
        return sum(others, first)


def moduli_at(case: Case, x: Array) -> Array:
    """(point, 2): G and E."""
    return np.column_stack([case.bond_line.shear_modulus(x), case.bond_line.young_modulus(x)])


class Samples:
    """Points that stand for every piece of the bond that has fracture properties: one each, or several if graded."""

    def __init__(self, case: Case) -> None:
        x: list[float] = []
        for piece in filter(_has_fracture, case.bond_line.pieces):
            along = np.linspace(1e-6, len(piece.knots) - 1 - 1e-6, 1 + _SAMPLES * (len(piece.knots) - 1))
            x += (
                [*np.interp(along, np.arange(len(piece.knots)), piece.knots)]
                if piece.grading
                else [piece.middle]
            )
        if not fractures_of(case):
            require_fracture(case)
        self.x = np.array(x)
        self.moduli = moduli_at(case, self.x)
        self.resistance = Resistance.at(case, self.x)
        self._thickness = case.adhesive.thickness

    def last_indices(self, mix: Array) -> Array:
        """r (mix, point): the toughness over the elastic energy at onset, at the adhesive's own thickness."""
        sliding, opening = (self.resistance.strengths**2 * self._thickness / (2 * self.moduli)).T
        mixes = mix[:, None]
        return self.resistance.toughness(mixes) * (mixes / sliding + (1 - mixes) / opening)


def last_indices(case: Case, mix: Array) -> Array:
    """The least r along the bond, at each ``mix``."""
    return Samples(case).last_indices(mix).min(axis=1)
