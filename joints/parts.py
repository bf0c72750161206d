"""The layers of a joint: two adherends and the adhesive between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from .arrays import Array
from .errors import InputError, finite, require_type, set_positive
from .laminate import PlateConstants, Ply, plate_constants, rotated
from .laws import LAW_TYPES, Law, equivalent_shear_strain
from .layup import parse_layup
from .materials import Isotropic, Material, Orthotropic


@dataclass(frozen=True)
class Taper:
    """The adherend thins evenly over ``length`` to ``tip_thickness`` where it ends on the overlap.

    Over the same length the adhesive may thicken to ``adhesive_thickness``.
    """

    tip_thickness: float
    length: float
    adhesive_thickness: float | None = None

    def __post_init__(self) -> None:
        set_positive(self, "tip_thickness", "length")
        set_positive(self, "adhesive_thickness", optional=True)


@dataclass(frozen=True)
class Adherend:
    """A plate or a laminate of equal plies.

    ``layup`` is a code or a list of angles in degrees, **from the bond line outward**; ``ply_angle`` fills
    the word ``theta`` in a code.
    """

    thickness: float
    material: Material
    layup: str | Sequence[float] | None = None
    ply_angle: float | None = None
    taper: Taper | None = None

    def __post_init__(self) -> None:
        set_positive(self, "thickness")
        require_type("material", self.material, Isotropic, Orthotropic)
        if self.ply_angle is not None:
            object.__setattr__(self, "ply_angle", finite("ply_angle", self.ply_angle))
            if abs(self.ply_angle) > 180:
                raise InputError("ply_angle", self.ply_angle, "give an angle between -180 and 180 degrees")
            if not has_theta(self.layup):
                raise InputError("ply_angle", self.ply_angle, 'needs a layup with theta, as "[theta/0]s"')
        if self.taper is not None:
            require_type("taper", self.taper, Taper)
            if (tip := self.taper.tip_thickness) > self.thickness:
                raise InputError(
                    "taper.tip_thickness", tip, f"thicker than the root; give {self.thickness:g} or less"
                )
        angles = self.angles
        if self.layup is not None and not isinstance(self.layup, str):
            object.__setattr__(self, "layup", angles)

    @cached_property
    def angles(self) -> tuple[float, ...]:
        """The angle of every ply, from the bond line outward."""
        return (0.0,) if self.layup is None else parse_layup(self.layup, self.ply_angle)

    @cached_property
    def plies(self) -> tuple[Ply, ...]:
        unturned = self.material.stiffness()
        is_isotropic = isinstance(self.material, Isotropic)
        stiffness = {angle: rotated(unturned, 0 if is_isotropic else angle) for angle in set(self.angles)}
        count = len(self.angles)
        return tuple(
            Ply(angle, self.thickness * (i / count), self.thickness * ((i + 1) / count), stiffness[angle])
            for i, angle in enumerate(self.angles)
        )

    @property
    def is_symmetric(self) -> bool:
        """Whether the layup mirrors about the mid-plane."""
        turned = [angle % 180 for angle in self.angles]
        return isinstance(self.material, Isotropic) or turned == turned[::-1]

    def tip(self, adhesive: Adhesive) -> tuple[Adherend, Adhesive]:
        """This adherend and the adhesive as they are at its tip."""
        if self.taper is None:
            return self, adhesive
        thickened = replace(adhesive, thickness=self.taper.adhesive_thickness or adhesive.thickness)
        return replace(self, thickness=self.taper.tip_thickness, taper=None), thickened

    def plate(self, textbook: bool = False) -> PlateConstants:
        """Cylindrical-bending stiffnesses; ``textbook`` uses E in place of E/(1 - nu^2)."""
        return plate_constants(self.plies, textbook)


@dataclass(frozen=True)
class Adhesive:
    """With a ``law`` the adhesive is nonlinear, and ``material`` gives its initial moduli."""

    thickness: float
    material: Material
    law: Law | None = None

    def __post_init__(self) -> None:
        set_positive(self, "thickness")
        require_type("material", self.material, Isotropic, Orthotropic)
        if self.law is not None:
            require_type("law", self.law, *LAW_TYPES.values())
            if not isinstance(self.material, Isotropic):
                raise InputError("law", None, "needs an isotropic material; give two of E, G and nu")

    @property
    def ultimate_strain(self) -> float:
        return (self.law and self.law.ultimate_strain) or math.inf

    def response(self, strain: Array) -> tuple[Array, Array]:
        """The law's stress and its derivative, for Voigt strains on the last axis."""
        assert self.law is not None
        assert isinstance(self.material, Isotropic)
        return self.law.response(self.material, strain)

    def limit_passed(self, strain: Array, with_ultimate: bool = True) -> str:
        """Why some of these strains are beyond the law; empty if none is."""
        if self.law is None or not isinstance(self.material, Isotropic):
            return ""
        is_broken = equivalent_shear_strain(strain) > self.ultimate_strain
        if with_ultimate and is_broken.any():
            return "the load is above the joint's capacity: the adhesive passes its ultimate_strain"
        if not (self.law.is_stable(self.material, strain) | is_broken).all():
            return "the adhesive's law loses stability: its stress stops rising with strain"
        return ""


def has_theta(layup: object) -> bool:
    return isinstance(layup, str) and ("theta" in layup.lower() or "θ" in layup.lower())
