"""A length of the bond that has another adhesive, a graded one, or none."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Literal

from ..support.errors import InputError, finite, one_of, plain_name, require_type, set_positive
from .elastic import Isotropic, Material, Orthotropic
from .fracture import Fracture
from .graded import Graded
from .laws import Law

VOID = "void"
PLACES = ("left", "right", "ends", "middle")


@dataclass(frozen=True, kw_only=True)
class AdhesiveAllowables:
    """The peak stresses at which one adhesive is taken to fail, as in ``Allowables``."""

    adhesive_shear: float | None = None
    adhesive_peel: float | None = None

    def __post_init__(self) -> None:
        set_positive(self, "adhesive_shear", "adhesive_peel", optional=True)


@dataclass(frozen=True)
class Zone:
    """A ``length`` of the bond, of its own ``material``; or ``"void"``.

    ``at`` is "left", "right", "ends" (that length at each), "middle", or the x of its centre.

    With a ``grading`` it is wholly its own material at the bond's end, or at its centre if ``at`` names no end. At a
    distance d from there its properties are blended with the surrounding adhesive's, by the weight (1 - d/L)^grading,
    L being the distance to its edge.

    Its ``law``, ``fracture`` and ``allowables`` are its own. Only a zone of the surrounding material inherits that
    one's law and fracture properties, unless they are given as "none".

    >>> Zone("ends", 4.0, Isotropic(E=500, nu=0.38)).is_void
    False
    """

    at: str | float
    length: float
    material: Material | Graded | Literal["void"]
    _: KW_ONLY
    grading: float | None = None
    law: Law | Literal["none"] | None = None
    fracture: Fracture | Literal["none"] | None = None
    allowables: AdhesiveAllowables | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", _place(self.at))
        set_positive(self, "length")
        if isinstance(self.material, str) and plain_name(self.material) == VOID:
            object.__setattr__(self, "material", VOID)
            self._refuse("a void", "grading", "law", "fracture", "allowables")
        elif not isinstance(self.material, Isotropic | Orthotropic | Graded):
            fix = 'give Isotropic, Orthotropic, Graded or "void"; builtin_material gives one by its name'
            raise InputError("material", self.material, fix)
        if isinstance(self.material, Graded):
            self._refuse("a material that is a function or a table of x", "grading", "law")
        if self.grading is not None:
            object.__setattr__(self, "grading", finite("grading", self.grading))
            if self.grading < 0:
                raise InputError(
                    "grading", self.grading, "give 1 for a straight line, 2 for a parabola, or 0 for none"
                )
        if self.fracture != "none":
            require_type("fracture", self.fracture, Fracture, optional=True)
        require_type("allowables", self.allowables, AdhesiveAllowables, optional=True)

    def _refuse(self, noun: str, *keys: str) -> None:
        for key in keys:
            if getattr(self, key) not in (None, "none"):
                raise InputError(
                    key, self.grading if key == "grading" else None, f"{noun} has none; remove it"
                )

    @property
    def is_void(self) -> bool:
        """Whether it has no adhesive."""
        return self.material == VOID


def _place(at: object) -> str | float:
    if not isinstance(at, str):
        return finite("at", at)
    try:
        return one_of("at", "middle" if plain_name(at) in ("centre", "center") else at, PLACES)
    except InputError as error:
        raise InputError("at", at, f"{error.fix}; or give the x of its centre") from None


def zone_key(index: int) -> str:
    """As a case file, a table and a sweep name it. Readers count from 1."""
    return f"adhesive.zones[{index + 1}]"
