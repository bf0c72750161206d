"""Loads, all per unit width. A positive moment stretches the top face, and dM/dx is the shear force."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from ..support.errors import InputError, plain_name, zero_or_sizeable

#: The ends of the two adherends, where they leave the overlap.
END_NAMES = ("upper_left", "upper_right", "lower_left", "lower_right")
#: An end may be one of these in place of its loads: a tip, or an arm that carries whatever equilibrium needs.
FREE = "free"
REACTION = "reaction"


@dataclass(frozen=True)
class SectionLoads:
    """The resultants N, Q and M on one section of one adherend, about its own mid-plane."""

    axial: float = 0.0
    shear: float = 0.0
    moment: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not math.isfinite(value):
                raise InputError(name, value, "give a finite number")


@dataclass(frozen=True)
class RunningLoads(SectionLoads):
    """The same, with the shear flow across the joint's width: what a cut through a global model gives."""

    _: KW_ONLY
    in_plane_shear: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            object.__setattr__(self, name, zero_or_sizeable(name, value))


def _end(name: str, given: object) -> RunningLoads | str:
    if isinstance(given, SectionLoads):
        return given if isinstance(given, RunningLoads) else RunningLoads(**vars(given))
    if isinstance(given, str) and plain_name(given) in (FREE, REACTION):
        return plain_name(given)
    fix = f'give its loads, as in {{ axial = 100, shear = 2, moment = -30 }}; or "{FREE}", or "{REACTION}"'
    raise InputError(name, given, fix)


class _KeepsItsComponents:
    """A table of cases asks each load for them many times. In a slot they stay out of ``vars`` and of pickles."""

    __slots__ = ("_given",)
    _given: dict[str, float]

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)


@dataclass(frozen=True)
class Load(_KeepsItsComponents):
    """Delale's unit cases (his eqs 33-37) and a shear flow across the joint's width, superposed.

    ``temperature_change`` is the temperature in service less that at which the joint is free of stress. ``force``
    is that on a specimen for toughness.

    A general joint takes its loads end by end instead. Each end is ``RunningLoads``; or "free", a tip; or "reaction",
    an arm whose loads follow from equilibrium. Left out, ``upper_left`` is the reaction and any other is free.
    """

    tension: float = 0.0
    moment: float = 0.0
    shear: float = 0.0
    in_plane_shear: float = 0.0
    temperature_change: float = 0.0
    force: float = 0.0
    _: KW_ONLY
    upper_left: SectionLoads | str | None = None
    upper_right: SectionLoads | str | None = None
    lower_left: SectionLoads | str | None = None
    lower_right: SectionLoads | str | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name not in END_NAMES:
                object.__setattr__(self, name, zero_or_sizeable(name, value))
            elif value is not None:
                object.__setattr__(self, name, _end(name, value))
        if not self.given:
            fix = "a tension, moment, shear, in_plane_shear, force or temperature_change that is not zero"
            if self.ends:
                fix = "some end an axial, shear, moment or in_plane_shear that is not zero"
            raise InputError("", None, f"there is no load; give {fix}")

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"Load({', '.join(shown)})"

    @property
    def ends(self) -> dict[str, RunningLoads | str]:
        """Those that are given, by name."""
        return {name: end for name in END_NAMES if (end := getattr(self, name)) is not None}

    @property
    def given(self) -> dict[str, float]:
        """The components that are not zero. That of an end has a key such as "lower_left.axial"."""
        if not hasattr(self, "_given"):
            object.__setattr__(self, "_given", self._components())
        return dict(self._given)

    def _components(self) -> dict[str, float]:
        found = {}
        for name, value in vars(self).items():
            if isinstance(value, RunningLoads):
                found.update({f"{name}.{key}": each for key, each in vars(value).items() if each})
            elif value and name not in END_NAMES:
                found[name] = value
        return found

    @property
    def applied(self) -> dict[str, float]:
        """The forces and moments among them."""
        forces = self.given
        forces.pop("temperature_change", None)
        return forces

    @property
    def magnitude(self) -> float:
        """The one number that ``scaled`` scales: the first force that is applied, with its sign, or else zero.

        A failure load is given as its value.
        """
        return next(iter(self.applied.values()), 0.0)

    def scaled(self, factor: float) -> Load:
        """The temperature is held.

        Each force and moment is multiplied by ``factor``.
        """
        forces = {name: factor * value for name, value in self.applied.items()}
        return load_of(self.given | forces, like=self)


def load_of(components: Mapping[str, float], like: Load | None = None) -> Load:
    """A load of these components alone, keyed as in ``given``, on the same arms and tips as ``like``."""
    values: dict[str, Any] = {key: value for key, value in components.items() if "." not in key}
    for name, end in like.ends.items() if like else ():
        own = {key.partition(".")[2]: value for key, value in components.items() if key.startswith(name)}
        values[name] = RunningLoads(**own) if own or isinstance(end, RunningLoads) else end
    return Load(**values)


def moved_along(loads: SectionLoads, distance: float) -> SectionLoads:
    """The resultants a ``distance`` to the right, with no load in between: M changes by Q times that."""
    return replace(loads, moment=loads.moment + loads.shear * distance)


@dataclass(frozen=True)
class SurfaceLoad:
    """An upward ``force``, spread evenly over a ``width`` in the middle of the top of ``upper``."""

    #: The name of that face in a layout, and in an exported mesh.
    face: str
    force: float
    width: float
    #: The length over which the stress changes at its edges.
    edge_length: float

    @property
    def traction(self) -> float:
        """The upward force per area."""
        return self.force / self.width


@dataclass(frozen=True)
class EndLoads:
    """The nine constants of Delale's eq. (10); ``upper`` at the left end follows from equilibrium."""

    upper_right: SectionLoads = SectionLoads()
    lower_right: SectionLoads = SectionLoads()
    lower_left: SectionLoads = SectionLoads()
