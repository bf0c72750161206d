"""The three unit systems."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass(frozen=True)
class UnitSystem:
    length: str
    force: str
    stress: str
    pascals: float
    metres: float = field(kw_only=True)
    #: Of a difference of temperature, and its size.
    degree: str = "K"
    kelvins: float = 1.0

    def unit(self, kind: str) -> str:
        """The unit of one of the ``KINDS`` of quantity."""
        return {
            "length": self.length,
            "stress": self.stress,
            "force": self.force,
            "line load": f"{self.force}/{self.length}",
            "energy release rate": f"{self.force}/{self.length}",
            "compliance": f"{self.length}²/{self.force}",
            "line moment": f"{self.force}·{self.length}/{self.length}",
            "moment": f"{self.force}·{self.length}",
            "angle": "deg",
            "temperature change": self.degree,
            "thermal expansion": f"1/{self.degree}",
            "number": "",
        }[kind]


UNIT_SYSTEMS = {
    "mm-N": UnitSystem("mm", "N", "MPa", 1e6, metres=1e-3),
    "m-N": UnitSystem("m", "N", "Pa", 1.0, metres=1.0),
    "in-lbf": UnitSystem("in", "lbf", "psi", 4.4482216152605 / 0.0254**2, "°F", 5 / 9, metres=0.0254),
}
