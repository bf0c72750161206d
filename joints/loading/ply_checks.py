"""Which plies of a joint are checked, for which modes, and over what length."""

from __future__ import annotations

import functools
from collections.abc import Mapping

from ..materials.elastic import Material, Orthotropic
from ..materials.parts import Adherend
from ..materials.strengths import STRENGTHS_OF
from ..support.errors import InputError
from .allowables import Allowables

ONE_PLY = "the thickness of one ply; calibrate it on a test"


def is_composite(material: Material | None) -> bool:
    """An isotropic material is a metal, unless it has a ply's strengths, as a chopped-strand mat may."""
    return isinstance(material, Orthotropic) or bool(material and material.strengths)


class PlyChecks:
    """``plies`` has the material of each composite ply, by its adherend and its number from the bond line."""

    def __init__(self, adherends: Mapping[str, Adherend], allowables: Allowables | None) -> None:
        allowed = Allowables() if allowables is None else allowables
        self.plies: dict[tuple[str, int], Material] = {}
        thicknesses = []
        for name, part in adherends.items():
            for number, ply in enumerate(part.plies):
                if ply.material and is_composite(ply.material):
                    self.plies[name, number] = ply.material
                    thicknesses.append(ply.far - ply.near)
        self.left_out = tuple(allowed.leave_out or ())
        self.is_length_assumed = allowed.averaging_length is None
        #: Over which interlaminar stress is averaged. By default it is the thinnest ply's thickness.
        self.averaging_length = allowed.averaging_length or min(thicknesses, default=0.0)
        materials = set(self.plies.values())
        #: The modes for which some ply has every strength, but for those that are left out.
        self.modes = tuple(
            mode
            for mode in STRENGTHS_OF
            if mode not in self.left_out and not all(each._lacks(mode) for each in materials)
        )
        #: Whether a solution has the plies' stresses among its measures.
        self.are_measured = bool(self.modes or (self.plies and not self.is_length_assumed))

    def require_room(self, overlap: float) -> None:
        length = self.averaging_length
        if length <= overlap * (1 + 1e-12):
            return
        fix = f"give {overlap:g} or less; one ply's thickness is usual"
        if not self.is_length_assumed:
            raise InputError("allowables.averaging_length", length, f"longer than the bond; {fix}")
        if self.are_measured:
            default = f"missing, and its default of one ply, {length:g}, is longer than the bond"
            raise InputError("allowables.averaging_length", None, f"{default}; give {overlap:g} or less")


@functools.lru_cache(maxsize=8)
def ply_checks_of(upper: Adherend, lower: Adherend, allowables: Allowables | None) -> PlyChecks:
    """Every row of a table of loads has the same."""
    return PlyChecks({"upper": upper, "lower": lower}, allowables)
