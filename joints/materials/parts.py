"""The layers of a joint: two adherends and the adhesive between them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from itertools import accumulate

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError, finite, positive, require_type, set_positive
from .elastic import Isotropic, Material, Orthotropic
from .fracture import Fracture
from .graded import Graded
from .laminate import PlateConstants, Ply, plate_constants, rotated, transverse_shear_modulus
from .laws import LAW_TYPES, Law
from .laws.base import equivalent_shear_strain
from .layup import parse_layup
from .zones import Zone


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
class Fillet:
    """A triangle of adhesive beyond each end of the bond. It stands on the adherend that goes on."""

    height: float
    length: float

    def __post_init__(self) -> None:
        set_positive(self, "height", "length")


class Layer:
    """With a ``law`` a layer is nonlinear, and ``material`` gives its initial moduli."""

    material: Material | tuple[Material, ...]
    law: Law | None

    @property
    def materials(self) -> dict[str, Material]:
        """Each different one, by its key."""
        if not isinstance(self.material, tuple):
            return {"material": self.material}
        return {f"material[{self.material.index(each) + 1}]": each for each in dict.fromkeys(self.material)}

    def _check_law(self) -> None:
        if self.law is None:
            return
        require_type("law", self.law, *LAW_TYPES.values())
        if not isinstance(self.material, Isotropic):
            raise InputError("law", None, "needs one isotropic material; give two of E, G and nu")
        try:
            self.law.doubts(self.material)
        except InputError as error:
            raise error.under("law") from None

    @property
    def _nonlinear(self) -> tuple[Law, Isotropic]:
        assert self.law is not None
        assert isinstance(self.material, Isotropic)
        return self.law, self.material

    @property
    def ultimate_strain(self) -> float:
        """The equivalent shear strain at which it breaks; infinite if it never does."""
        return self.law.last_strain(self._nonlinear[1]) if self.law else math.inf

    @property
    def greatest_shear(self) -> float:
        """The shear stress that its law never passes; infinite if there is none."""
        return self.law.greatest_shear(self._nonlinear[1]) if self.law else math.inf

    @property
    def levels_off(self) -> bool:
        """Whether its law becomes perfectly plastic, or nearly."""
        return self.law is not None and self.law.levels_off(self._nonlinear[1])

    @property
    def _law_has_corners(self) -> bool:
        return self.law is not None and self.law.has_corners

    @property
    def law_doubts(self) -> tuple[str, ...]:
        """A warning for each thing about its law that looks like a slip."""
        return self.law.doubts(self._nonlinear[1]) if self.law else ()

    def response(
        self, strain: Array, expected: Array | None = None, mean: Array | None = None
    ) -> tuple[Array, Array]:
        """The law's stress and its derivative, for Voigt strains on the last axis.

        ``expected`` is the stress (..., 6) that the last Newton step predicted. ``mean`` is the equivalent shear strain
        across the whole bond line at each point.
        """
        law, material = self._nonlinear
        return law.response(material, strain, expected, mean)

    def stress_at(self, strain: Array, mean: Array | None = None) -> Array:
        """The Voigt stress (..., 6) at a mechanical ``strain`` (..., 6). ``mean`` is as for ``response``."""
        if self.law is None:
            assert not isinstance(self.material, tuple)
            return strain @ self.material.stiffness()
        return self.law.stress_at(self._nonlinear[1], strain, mean)

    def instability(self, strain: Array) -> Array:
        """Each strain as a fraction of that at which the law loses stability; zero if it breaks before that."""
        if self.law is None:
            return np.zeros(strain.shape[:-1])
        fraction = self.law.instability(self._nonlinear[1], strain)
        return np.where(fraction > equivalent_shear_strain(strain) / self.ultimate_strain, fraction, 0)


@dataclass(frozen=True)
class Adherend(Layer):
    """A plate or a laminate.

    ``layup`` is a code or a list of angles in degrees, **from the bond line outward**; ``ply_angle`` fills
    the word ``theta`` in a code. A metal may have a ``law``, which the continuum follows.

    ``material`` may list one for each ply. Plies are equally thick, or in proportion to ``ply_shares``.
    """

    thickness: float
    material: Material | tuple[Material, ...]
    layup: str | Sequence[float] | None = None
    ply_angle: float | None = None
    taper: Taper | None = None
    law: Law | None = None
    ply_shares: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        set_positive(self, "thickness")
        given: object = self.material
        if isinstance(given, list):
            object.__setattr__(self, "material", tuple(given))
        for each in self.material if isinstance(self.material, tuple) and self.material else [self.material]:
            require_type("material", each, Isotropic, Orthotropic)
        if self.ply_shares is not None:
            require_type("ply_shares", self.ply_shares, list, tuple)
            object.__setattr__(
                self, "ply_shares", tuple(positive("ply_shares", each) for each in self.ply_shares)
            )
        self._check_law()
        if self.ply_angle is not None:
            object.__setattr__(self, "ply_angle", finite("ply_angle", self.ply_angle))
            if abs(self.ply_angle) > 180:
                raise InputError("ply_angle", self.ply_angle, "give an angle between -180 and 180 degrees")
            if not has_theta(self.layup):
                raise InputError("ply_angle", self.ply_angle, 'needs a layup with theta, as "[theta/0]s"')
        require_type("taper", self.taper, Taper, optional=True)
        if self.taper and self.taper.tip_thickness > self.thickness:
            fix = f"thicker than the root; give {self.thickness:g} or less"
            raise InputError("taper.tip_thickness", self.taper.tip_thickness, fix)
        angles = self.angles
        if self.layup is not None and not isinstance(self.layup, str):
            object.__setattr__(self, "layup", angles)
        for key, values in (("material", self.material), ("ply_thickness", self.ply_shares)):
            if isinstance(values, tuple) and len(values) != len(angles):
                fix = f"it lists {len(values)} for {len(angles)} plies; give one for each, from the bond line outward"
                raise InputError(key, None, fix)

    @cached_property
    def angles(self) -> tuple[float, ...]:
        """The angle of every ply, from the bond line outward."""
        if self.layup is not None:
            return parse_layup(self.layup, self.ply_angle)
        listed = self.material if isinstance(self.material, tuple) else self.ply_shares
        return parse_layup([0.0] * len(listed or [0]))

    @cached_property
    def _kinds(self) -> list[tuple[Material, float]]:
        """Each ply's material, and its angle if that matters."""
        materials = self.material if isinstance(self.material, tuple) else (self.material,) * len(self.angles)
        pairs = zip(materials, self.angles, strict=True)
        return [(material, 0 if isinstance(material, Isotropic) else angle) for material, angle in pairs]

    @cached_property
    def plies(self) -> tuple[Ply, ...]:
        """From the bond line outward, each with its stiffness in the joint's axes."""
        stiffness = {kind: rotated(kind[0].stiffness(), kind[1]) for kind in set(self._kinds)}
        sums = [0, *accumulate(self.ply_shares or [1] * len(self.angles))]
        faces = [self.thickness * (each / sums[-1]) for each in sums]
        return tuple(
            Ply(angle, faces[i], faces[i + 1], stiffness[kind], kind[0])
            for i, (angle, kind) in enumerate(zip(self.angles, self._kinds, strict=True))
        )

    @property
    def is_symmetric(self) -> bool:
        """Whether the layup mirrors about the mid-plane."""
        kinds = [(material, angle % 180) for material, angle in self._kinds]
        fractions = self.ply_shares or ()
        return kinds == kinds[::-1] and (len(set(kinds)) == 1 or fractions == fractions[::-1])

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
class Adhesive(Layer):
    """With a ``law`` the adhesive is nonlinear, and ``material`` gives its initial moduli.

    ``fracture`` has what a cohesive layer and the coupled criterion need. Any ``zones`` take this adhesive's place
    over parts of the bond; ``case.bond_line`` then says what is where.
    """

    thickness: float
    material: Material
    law: Law | None = None
    fillet: Fillet | None = None
    fracture: Fracture | None = None
    _: KW_ONLY
    zones: Sequence[Zone] | None = None

    def __post_init__(self) -> None:
        set_positive(self, "thickness")
        if isinstance(self.material, Graded):
            fix = 'a Graded material is a zone\'s; give an Isotropic here, and zones=[Zone("middle", overlap, graded)]'
            raise InputError("material", None, fix)
        require_type("material", self.material, Isotropic, Orthotropic)
        require_type("fillet", self.fillet, Fillet, optional=True)
        require_type("fracture", self.fracture, Fracture, optional=True)
        self._check_law()
        if self.zones is not None:
            if not isinstance(self.zones, list | tuple):
                raise InputError("zones", self.zones, "give a list of zones, even of one")
            object.__setattr__(self, "zones", tuple(self.zones) or None)
            # Building them is what checks each zone's law.
            _ = self._of_zones

    @property
    def _without_zones(self) -> Adhesive:
        """The surrounding adhesive alone."""
        return replace(self, zones=None) if self.zones else self

    @cached_property
    def _of_zones(self) -> tuple[Adhesive | None, ...]:
        """The adhesive of each zone; None for a void. A ``Graded`` material is put in when the zone is placed."""
        found = []
        for number, zone in enumerate(self.zones or (), start=1):
            try:
                require_type("", zone, Zone)
                found.append(self._of_zone(zone))
            except InputError as error:
                raise error.under(f"zones[{number}]") from None
        return tuple(found)

    def _of_zone(self, zone: Zone) -> Adhesive | None:
        if isinstance(zone.material, str):
            return None
        is_the_same = zone.material == self.material
        law = zone.law or (self.law if is_the_same else None)
        fracture = zone.fracture or (self.fracture if is_the_same else None)
        return replace(
            self,
            material=self.material if isinstance(zone.material, Graded) else zone.material,
            law=None if law == "none" else law,
            fracture=None if fracture == "none" else fracture,
            zones=None,
        )

    @property
    def shear_modulus(self) -> float:
        """In the plane of the joint's section, before any yielding."""
        return transverse_shear_modulus(self.material.stiffness())

    def limit_passed(self, strain: Array, with_ultimate: bool = True) -> str:
        """Why some of these strains are beyond the law; empty if none is.

        ``strain`` holds Voigt vectors (..., 6). The ultimate strain counts only ``with_ultimate``.
        """
        if with_ultimate and (equivalent_shear_strain(strain) > self.ultimate_strain).any():
            return "the load is above the joint's capacity: the adhesive passes its ultimate_strain"
        if (self.instability(strain) >= 1).any():
            return "the adhesive's law loses stability: its stress stops rising with strain"
        return ""


#: The adherends and the adhesive, by name.
Layers = Mapping[str, Adherend | Adhesive]


def has_theta(layup: object) -> bool:
    return isinstance(layup, str) and ("theta" in layup.lower() or "θ" in layup.lower())
