"""A case: one joint, its materials and its load. Its fields mirror the tables of a case file."""

from __future__ import annotations

from dataclasses import dataclass

from .errors import InputError, one_of, require_type
from .geometry import JOINT_TYPES, Joint
from .layup import format_layup
from .loads import Load
from .materials import Isotropic
from .parts import Adherend, Adhesive
from .units import UNIT_SYSTEMS, UnitSystem

# From soft foams to diamond, and from silicone to solder, in pascals.
_PLAUSIBLE_MODULUS = {"upper": (5e8, 1.2e12), "lower": (5e8, 1.2e12), "adhesive": (1e5, 2.5e11)}
_PLAUSIBLE_THICKNESS = {"upper": (1e-5, 0.5), "lower": (1e-5, 0.5), "adhesive": (1e-6, 0.03)}
_METRES = {"mm": 1e-3, "m": 1.0, "in": 0.0254}


@dataclass(frozen=True)
class Case:
    """``upper`` is Delale's adherend 1 and ``lower`` his adherend 2. All numbers are in ``units``."""

    joint: Joint
    upper: Adherend
    lower: Adherend
    adhesive: Adhesive
    load: Load
    units: str
    title: str = ""

    def __post_init__(self) -> None:
        require_type("joint", self.joint, *JOINT_TYPES.values())
        require_type("upper", self.upper, Adherend)
        require_type("lower", self.lower, Adherend)
        require_type("adhesive", self.adhesive, Adhesive)
        require_type("load", self.load, Load)
        if not isinstance(self.title, str):
            raise InputError("title", self.title, "put the title in quotes")
        object.__setattr__(self, "units", one_of("units", self.units, UNIT_SYSTEMS))
        for name, value in self.load.applied.items():
            if name not in self.joint.loads:
                carried = " or ".join(self.joint.loads)
                raise InputError(f"load.{name}", value, f"a {self.joint.type} takes {carried}; remove it")
            if self.joint.rotates and name != "tension":
                raise InputError(
                    f"load.{name}", value, 'pins and grips apply tension alone; use supports = "balanced"'
                )

    @property
    def unit_system(self) -> UnitSystem:
        return UNIT_SYSTEMS[self.units]

    @property
    def half_overlap(self) -> float:
        return self.joint.overlap / 2

    @property
    def adherends(self) -> dict[str, Adherend]:
        return {"upper": self.upper, "lower": self.lower}

    @property
    def layers(self) -> dict[str, Adherend | Adhesive]:
        return {"upper": self.upper, "adhesive": self.adhesive, "lower": self.lower}

    @property
    def eccentricity(self) -> float:
        """The distance between the adherends' mid-planes."""
        return (self.upper.thickness + self.lower.thickness) / 2 + self.adhesive.thickness

    @property
    def assumed(self) -> tuple[str, ...]:
        """A line for each constant that was assumed or derived, and for each layup as it was expanded."""
        lines = [
            f"{name}.material.{key} = {value:.6g} ({rule})"
            for name, layer in self.layers.items()
            for key, (value, rule) in layer.material.assumed.items()
        ]
        lines += [
            f"{name}.layup = {format_layup(part.angles)} ({len(part.angles)} plies, bond line outward)"
            for name, part in self.adherends.items()
            if part.layup is not None
        ]
        return tuple(lines)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Inputs that are valid but look as if they were meant in other units."""
        system, found = self.unit_system, []
        for name, layer in self.layers.items():
            modulus = "E" if isinstance(layer.material, Isotropic) else "E1"
            for key, value, unit, in_si, (low, high) in (
                (
                    f"material.{modulus}",
                    getattr(layer.material, modulus),
                    system.stress,
                    system.pascals,
                    _PLAUSIBLE_MODULUS[name],
                ),
                (
                    "thickness",
                    layer.thickness,
                    system.length,
                    _METRES[system.length],
                    _PLAUSIBLE_THICKNESS[name],
                ),
            ):
                if not low <= value * in_si <= high:
                    found.append(
                        f"{name}.{key} = {value:g} is read as {value:g} {unit}, which is unusually "
                        f"{'small' if value * in_si < low else 'large'}; if another unit was meant, "
                        'write it with the value, as in "70 GPa" or "4 mil"'
                    )
        return tuple(found)
