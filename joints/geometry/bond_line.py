"""The bond line: pieces along x, each of one adhesive, of a graded one, or of none."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..materials.elastic import Isotropic
from ..materials.graded import isotropic_stiffness
from ..materials.laminate import XY, YY
from ..materials.parts import Adhesive
from ..materials.zones import AdhesiveAllowables, zone_key
from ..support.arrays import Array
from ..support.errors import NotCoveredError
from .gradings import Blend, Grading

_ALIKE = 1e-10


@dataclass(frozen=True)
class Piece:
    """From ``left`` to ``right`` the bond has one ``adhesive``, which is None in a void.

    A graded piece has that of its zone, and ``stiffness`` gives what it is at each x.
    """

    left: float
    right: float
    adhesive: Adhesive | None
    #: Its place in ``adhesive.zones``, from 0; None for the surrounding adhesive.
    zone: int | None = None
    allowables: AdhesiveAllowables | None = None
    grading: Grading | None = None

    @property
    def middle(self) -> float:
        """Its x."""
        return (self.left + self.right) / 2

    @cached_property
    def knots(self) -> tuple[float, ...]:
        """Its two ends, and between them the x that cut a graded piece into smooth lengths."""
        inner = self.grading.knots(self.left, self.right) if self.grading else []
        return self.left, *inner, self.right

    def stiffness(self, x: Array) -> Array:
        """Hooke's law (..., 6, 6) at each x. Beyond an end, as in a fillet, it is that of the end."""
        if self.grading:
            return isotropic_stiffness(*self.grading.elastic_constants(np.clip(x, self.left, self.right)))
        own = self.adhesive.material.stiffness() if self.adhesive else np.zeros((6, 6))
        return np.broadcast_to(own, (*x.shape, 6, 6))

    def blended(self, x: Array, own: float, surrounding: float) -> Array:
        """A property at each x, from its value in the zone's adhesive and in the surrounding one."""
        weight = self.grading.weight(x) if self.grading else np.ones(x.shape)
        return own * weight + surrounding * (1 - weight) if isinstance(self.grading, Blend) else own * weight

    @property
    def _adhesives(self) -> list[Adhesive]:
        """Those that it is made of."""
        others = [self.grading.surrounding] if isinstance(self.grading, Blend) else []
        return [self.adhesive, *others] if self.adhesive else []

    @property
    def _nonlinear(self) -> Adhesive | Blend | None:
        """What gives it its law; None if it is linear, or a void."""
        if not any(each.law for each in self._adhesives):
            return None
        return self.grading if isinstance(self.grading, Blend) else self.adhesive

    @property
    def _key(self) -> str:
        """The table of a case file that gives its adhesive."""
        return "adhesive" if self.zone is None else zone_key(self.zone)

    def _limit(self, x: Array, name: str) -> Array:
        law = self._nonlinear
        if isinstance(law, Blend):
            return np.asarray(getattr(law.mixture(x), name))
        return np.full(x.shape, getattr(law, name, np.inf))

    def ultimate_strain(self, x: Array) -> Array:
        """The equivalent shear strain at which it breaks, at each x; infinite if it never does."""
        return self._limit(x, "ultimate_strain")

    def greatest_shear(self, x: Array) -> Array:
        """The shear stress that it never passes, at each x: infinite if there is none, and zero in a void."""
        return self._limit(x, "greatest_shear") if self.adhesive else np.zeros(x.shape)

    def _expansion(self, x: float) -> Array:
        """NaN where it is not given."""
        if self.grading:
            return self.grading.expansion(np.array([x]), np.nan)
        assert self.adhesive is not None
        return np.array(list(self.adhesive.material.expansions.values()), dtype=float)[:1]


@dataclass(frozen=True)
class BondLine:
    """Its ``pieces`` fill the overlap from left to right. A method that takes x takes a number or an array.

    In a layout, the ``ply`` of an adhesive's block is its piece's number.
    """

    pieces: tuple[Piece, ...]

    @cached_property
    def is_uniform(self) -> bool:
        """Whether the case's own adhesive fills it."""
        return len(self.pieces) == 1 and self.pieces[0].zone is None

    @property
    def uniform(self) -> Adhesive:
        """The adhesive of the whole bond, for whatever can take only one."""
        if not self.is_uniform:
            raise NotCoveredError(
                "this needs one adhesive along the whole bond, and adhesive.zones varies it"
            )
        assert self.pieces[0].adhesive is not None
        return self.pieces[0].adhesive

    @property
    def bonded(self) -> list[Piece]:
        """The pieces that have an adhesive."""
        return [each for each in self.pieces if each.adhesive]

    @property
    def voids(self) -> list[Piece]:
        """The others."""
        return [each for each in self.pieces if each.adhesive is None]

    @property
    def _inner_voids(self) -> list[Piece]:
        """Those that have a bond on each side."""
        return [each for each in self.pieces[1:-1] if each.adhesive is None]

    @property
    def bonded_length(self) -> float:
        """The overlap, less its voids."""
        return sum(each.right - each.left for each in self.bonded)

    @cached_property
    def adhesives(self) -> tuple[Adhesive, ...]:
        """Each different one that it is made of."""
        return tuple(dict.fromkeys(adhesive for each in self.pieces for adhesive in each._adhesives))

    @property
    def has_law(self) -> bool:
        """Whether any of those is nonlinear."""
        return any(each.law for each in self.adhesives)

    @cached_property
    def junctions(self) -> tuple[float, ...]:
        """The x at which two pieces meet."""
        return tuple(each.left for each in self.pieces[1:])

    @cached_property
    def jumps(self) -> tuple[float, ...]:
        """The junctions at which the material changes abruptly, and so may the stress."""
        return tuple(
            one.right for one, other in pairwise(self.pieces) if _differ(one, other, one.right, one.right)
        )

    @cached_property
    def interfaces(self) -> tuple[float, ...]:
        """The ``jumps`` that have an adhesive on both sides."""
        edges = {x for each in self.voids for x in (each.left, each.right)}
        return tuple(x for x in self.jumps if x not in edges)

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether it mirrors about the middle of the overlap."""
        return self.is_uniform or all(map(_mirrors, self.pieces, self.pieces[::-1]))

    def index_at(self, x: ArrayLike) -> Array:
        """Of the piece at x: at a junction the one on the right, unless that is a void."""
        on_the_right = np.searchsorted(self.junctions, x, "right")
        is_void = np.array([each.adhesive is None for each in self.pieces])
        return np.where(is_void[on_the_right], np.searchsorted(self.junctions, x, "left"), on_the_right)

    def by_piece(self, x: ArrayLike, function: Callable[[Piece, Array], Array]) -> Array:
        """At each x, what the ``function`` gives for its piece and the x in that piece."""
        places = np.asarray(x, dtype=float).ravel()
        indices = self.index_at(places)
        order = indices.argsort(kind="stable")
        parts = [function(self.pieces[i], places[indices == i]) for i in np.unique(indices).tolist() or [0]]
        values = np.concatenate(parts)[order.argsort()]
        return values.reshape((*np.shape(x), *values.shape[1:]))

    def at(self, x: float) -> Adhesive | None:
        """The adhesive at one x, with the moduli that it has there; None in a void. A graded one has no law."""
        piece = self.pieces[int(self.index_at(x))]
        if piece.grading is None or piece.adhesive is None:
            return piece.adhesive
        place = float(np.clip(x, piece.left, piece.right))
        E, nu = piece.grading.elastic_constants(np.array(place))
        expansion = float(piece._expansion(place)[0])
        material = Isotropic(float(E), float(nu), expansion=None if np.isnan(expansion) else expansion)
        return replace(piece.adhesive, material=material, law=None)

    def is_bonded(self, x: ArrayLike) -> Array:
        """False within a void."""
        return np.array([each.adhesive is not None for each in self.pieces])[self.index_at(x)]

    def stiffness(self, x: ArrayLike) -> Array:
        """Hooke's law as a Voigt matrix (..., 6, 6). It is zero in a void, as the moduli are."""
        return self.by_piece(x, Piece.stiffness)

    def shear_modulus(self, x: ArrayLike) -> Array:
        """G, in the plane of the joint's section."""
        return self.stiffness(x)[..., XY, XY]

    def ultimate_strain(self, x: ArrayLike) -> Array:
        """The equivalent shear strain at which the adhesive breaks; infinite where it never does."""
        return self.by_piece(x, Piece.ultimate_strain)

    @cached_property
    def collapse_load(self) -> float:
        """The shear force per width on it once all has yielded; infinite unless each piece has a greatest shear."""
        points, weights = np.polynomial.legendre.leggauss(8)
        total = 0.0
        for piece in self.bonded:
            for left, right in pairwise(piece.knots):
                half = (right - left) / 2
                total += half * float(weights @ piece.greatest_shear(left + half * (1 + points)))
        return total

    def young_modulus(self, x: ArrayLike) -> Array:
        """E, through the adhesive's thickness."""
        is_bonded = self.is_bonded(x)
        compliance = np.linalg.inv(np.where(is_bonded[..., None, None], self.stiffness(x), np.eye(6)))
        return is_bonded / compliance[..., YY, YY]


def _differ(one: Piece, other: Piece, x: float, other_x: float) -> bool:
    """Whether one piece at x responds otherwise than the other at its x."""
    if one.adhesive is None or other.adhesive is None:
        return one.adhesive is not other.adhesive
    pairs = ((one, x), (other, other_x))
    stiffnesses = [piece.stiffness(np.array(at)) for piece, at in pairs]
    if np.abs(stiffnesses[0] - stiffnesses[1]).max() > _ALIKE * stiffnesses[0].max():
        return True
    (expansion, law), (other_expansion, other_law) = (_inelastic(piece, at) for piece, at in pairs)
    return law != other_law or not np.allclose(
        expansion, other_expansion, rtol=_ALIKE, atol=0, equal_nan=True
    )


def _inelastic(piece: Piece, x: float) -> tuple[Array, object]:
    """Its expansion at x, and its law."""
    if isinstance(piece.grading, Blend) and x == piece.grading.edge:
        piece = Piece(piece.left, piece.right, piece.grading.surrounding)
    assert piece.adhesive is not None
    return piece._expansion(x), piece.adhesive.law


def _mirrors(one: Piece, other: Piece) -> bool:
    if abs(one.left + other.right) > _ALIKE * abs(one.left) or one.allowables != other.allowables:
        return False
    if not (one.grading and other.grading):
        return one.grading is other.grading and one.adhesive == other.adhesive
    assert one.adhesive is not None
    assert other.adhesive is not None
    if (one.adhesive.law, one.adhesive.fracture) != (other.adhesive.law, other.adhesive.fracture):
        return False
    x = np.linspace(one.left, one.right, 257)
    own, image = (
        [*grading.elastic_constants(at), grading.expansion(at, 0.0), grading.weight(at)]
        for grading, at in ((one.grading, x), (other.grading, -x))
    )
    return bool(np.allclose(own, image, rtol=_ALIKE, atol=0))
