"""Loads, all per unit width. A positive moment stretches the top face, and dM/dx is the shear force."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ..support.errors import InputError, zero_or_sizeable


@dataclass(frozen=True)
class Load:
    """Delale's unit cases (his eqs 33-37), superposed; or, alone, a shear flow across the joint's width.

    ``temperature_change`` is the temperature in service less that at which the joint is free of stress. ``force``
    is that on a specimen for toughness.
    """

    tension: float = 0.0
    moment: float = 0.0
    shear: float = 0.0
    in_plane_shear: float = 0.0
    temperature_change: float = 0.0
    force: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            object.__setattr__(self, name, zero_or_sizeable(name, value))
        if not self.given:
            fix = (
                "give a tension, moment, shear, in_plane_shear, force or temperature_change that is not zero"
            )
            raise InputError("", None, f"there is no load; {fix}")
        if self.in_plane_shear and len(self.given) > 1:
            raise InputError(
                "in_plane_shear", self.in_plane_shear, "no model combines it with other loads; give it alone"
            )

    @property
    def given(self) -> dict[str, float]:
        """The components that are not zero."""
        return {name: value for name, value in vars(self).items() if value}

    @property
    def applied(self) -> dict[str, float]:
        """The forces and moments among them."""
        return {name: value for name, value in self.given.items() if name != "temperature_change"}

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
        return Load(**forces, temperature_change=self.temperature_change)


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
