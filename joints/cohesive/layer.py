"""The adhesive as tractions between its two faces, with a triangular law in mixed mode.

A separation is a slip s and an opening n, on the last axis of an array. With n+ = max(n, 0), and the stiffnesses
ks = G/t and kn = E/t:

    onset index   f = sqrt((ks s/S)^2 + (kn n+/N)^2)
    energy        U = (ks s^2 + kn n+^2)/2, of which the fraction B is in sliding
    last index    r = Gc(B) f^2/U
    damage        d = r (f - 1)/(f (r - 1)), kept within 0 and 1, and never lowered
    tractions     (1 - d) ks s,   (1 - d) kn n+, and the whole of kn in compression

With one stiffness for both modes it is the law of Camanho and Davila (NASA/TM-2002-211737, at second hand).

Both ``fem`` and ``sandwich`` use this law, so their agreement does not test it. Its own tests hold it, at one point, to
the strengths and the toughness that it is given.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..case import Case
from ..results.by_zone import name_of, piece_at
from ..support.arrays import Array
from ..support.errors import InputError
from .properties import EVERY, Resistance, Samples, moduli_at


def require_softening(case: Case) -> None:
    """A layer that holds more elastic energy at onset than its toughness has no falling branch."""
    mixes = np.linspace(0, 1, 101)
    samples = Samples(case)
    indices = samples.last_indices(mixes)
    limit = case.adhesive.thickness * indices.min()
    thickest = max(part.tip(case.adhesive)[1].thickness for part in case.adherends.values())
    if thickest >= limit:
        mix, point = np.unravel_index(indices.argmin(), indices.shape)
        mode = {0.0: "opening", 1.0: "shear"}.get(mixes[mix], "mixed mode")
        is_uniform = case.bond_line.is_uniform
        subject = "the adhesive" if is_uniform else name_of(piece_at(case, samples.x[point]))
        instead = "; or use --criterion coupled with --model fem" if is_uniform else ""
        fix = (
            f"at this thickness {subject} cannot soften: in {mode}, its elastic energy at its strength is more "
            f"than its toughness. Give less than {limit:.4g} {case.unit_system.length}, or an adhesive.fracture "
            f"that was measured at this thickness{instead}"
        )
        raise InputError("adhesive.thickness", thickest, fix)


@dataclass(frozen=True, eq=False)
class CohesiveLayer:
    """Its integration points, from left to right; a void has none. ``stiffness`` is (point, 2).

    ``weights`` are their lengths of bond, and ``cell_lengths`` those of their cells. A starting crack has d = 1.
    """

    resistance: Resistance
    x: Array
    weights: Array
    cell_lengths: Array
    stiffness: Array
    is_cracked: Array

    @classmethod
    def of(cls, case: Case, x: Array, weights: Array, thickness: Array | float) -> CohesiveLayer:
        """``x``, ``weights`` and any array of ``thickness`` are (cell, point)."""
        is_cracked = np.zeros(x.size, dtype=bool)
        for crack in case.layout.cracks:
            is_cracked |= crack.holds(x.ravel())
        stiffness = moduli_at(case, x.ravel()) / np.broadcast_to(thickness, x.shape).reshape(-1, 1)
        lengths = np.repeat(weights.sum(axis=1), x.shape[1])
        return cls(Resistance.at(case, x.ravel()), x.ravel(), weights.ravel(), lengths, stiffness, is_cracked)

    @cached_property
    def per_strength(self) -> Array:
        """(point, 2): what a unit of slip, and of opening, adds to the onset index."""
        return self.stiffness / self.resistance.strengths

    @property
    def bonded_length(self) -> float:
        return float(self.weights[~self.is_cracked].sum())

    def onset_index(self, separations: Array) -> Array:
        scaled = self.per_strength * separations
        return np.hypot(scaled[:, 0], np.maximum(scaled[:, 1], 0))

    def indices(self, separations: Array, points: Array | slice = EVERY) -> tuple[Array, Array, Array]:
        """f, r and Gc. A point that has not moved is taken to be about to slide."""
        shear, peel = np.moveaxis(self.stiffness[points] * separations, -1, 0)
        in_shear, in_tension = self.resistance.strengths[points].T
        shear = np.where((shear == 0) & (peel <= 0), 1e-20 * in_shear, shear)
        sliding = shear**2 / (2 * self.stiffness[points, 0])
        energy = sliding + np.maximum(peel, 0) ** 2 / (2 * self.stiffness[points, 1])
        onset = np.hypot(shear / in_shear, np.maximum(peel, 0) / in_tension)
        toughness = self.resistance.toughness(sliding / energy, points)
        return onset, toughness * onset**2 / energy, toughness

    def failure_index(self, separations: Array) -> float:
        """The greatest f/r along the bond. A point parts where it reaches 1."""
        onset, last, _ = self.indices(separations)
        return float((onset / last)[~self.is_cracked].max())

    def broken_length(self, damage: Array) -> float:
        """Beyond any starting crack."""
        return float(self.weights[(damage == 1) & ~self.is_cracked].sum())

    def damage(self, separations: Array, committed: Array, points: Array | slice = EVERY) -> Array:
        onset, last, _ = self.indices(separations, points)
        return np.maximum(committed, np.minimum(last * (onset - 1) / (onset * (last - 1)), 1))

    def secants(self, separations: Array, damage: Array, points: Array | slice = EVERY) -> Array:
        """Each traction over its separation."""
        left = np.stack([1 - damage, np.where(separations[..., 1] < 0, 1, 1 - damage)], axis=-1)
        return self.stiffness[points] * left

    def tractions(self, separations: Array, damage: Array) -> Array:
        """(point, 2): shear and peel."""
        return self.secants(separations, damage) * separations

    def tangents(self, separations: Array, committed: Array, points: Array) -> tuple[Array, Array]:
        """The secants (point, 2), and what growing damage adds to them in the tangent (point, 2, 2)."""
        steps = 1e-7 * (1 + np.abs(self.per_strength[points] * separations)) / self.per_strength[points]
        damage, *nudged = self.damage(
            separations + np.array([[[0, 0]], [[1, 0]], [[0, 1]]]) * steps, committed, points
        )
        growth = (np.transpose(nudged) - damage[:, None]) / steps
        growth[damage == committed] = 0
        undamaged = self.stiffness[points] * np.maximum(separations, [-np.inf, 0])
        return self.secants(separations, damage, points), -undamaged[:, :, None] * growth[:, None, :]

    def stored_energy(self, separations: Array, damage: Array) -> float:
        return float(self.weights @ (self.secants(separations, damage) * separations**2).sum(axis=1)) / 2

    def undamaged_energies(self, separations: Array) -> Array:
        """(point, 2): per area, in sliding and in opening."""
        return self.stiffness * np.maximum(separations, [-np.inf, 0]) ** 2 / 2

    def dissipated(self, separations: Array, before: Array, after: Array) -> Array:
        """(point, 2): per area, in sliding and in opening, as the damage rises at the mix of these ``separations``.

        Up to d, the two add up to Gc d/(r - d (r - 1)).
        """
        _, last, toughness = self.indices(separations)
        start, end = (damage / (last - damage * (last - 1)) for damage in (before, after))
        energies = self.undamaged_energies(separations)
        shares = energies / np.maximum(energies.sum(axis=1, keepdims=True), np.finfo(float).tiny)
        return (toughness * (end - start))[:, None] * shares
