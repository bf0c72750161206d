"""A ply's strengths, and the failure mode that each of them checks."""

from __future__ import annotations

from dataclasses import dataclass, field, fields

from ..support.errors import InputError, plain_name, zero_or_sizeable

DELAMINATION = "delamination"
MATRIX_CRACKING = "matrix cracking"
FIBRE_FAILURE = "fibre failure"
#: The strengths that each mode may need. Yt and Yc are a tape's matrix's, but a fabric's fibres'.
STRENGTHS_OF = {
    DELAMINATION: ("Zt", "S13", "S23"),
    MATRIX_CRACKING: ("Yt", "Yc", "S12"),
    FIBRE_FAILURE: ("Xt", "Xc", "Yt", "Yc"),
}
_COMPRESSIVE = ("Xc", "Yc")


@dataclass(frozen=True, kw_only=True)
class PlyStrengths:
    """X is along the fibre, Y across it and Z through the thickness; t is tension, c compression and S shear.

    A compressive strength may have either sign.
    """

    Xt: float | None = field(default=None, repr=False)
    Xc: float | None = field(default=None, repr=False)
    Yt: float | None = field(default=None, repr=False)
    Yc: float | None = field(default=None, repr=False)
    S12: float | None = field(default=None, repr=False)
    Zt: float | None = field(default=None, repr=False)
    S13: float | None = field(default=None, repr=False)
    S23: float | None = field(default=None, repr=False)

    def _check_strengths(self) -> None:
        for key, value in self._given_strengths.items():
            number = zero_or_sizeable(key, value)
            if not number:
                raise InputError(key, value, "a strength is not zero; give its size, or leave the key out")
            if number < 0 and key not in _COMPRESSIVE:
                kind = "shear" if key.startswith("S") else "tensile"
                fix = f"a {kind} strength is positive; give {-number:g}. Only Xc and Yc may be negative"
                raise InputError(key, value, fix)
            object.__setattr__(self, key, number)

    @property
    def _given_strengths(self) -> dict[str, float]:
        return {key: getattr(self, key) for key in STRENGTH_KEYS if getattr(self, key) is not None}

    @property
    def _is_tape(self) -> bool:
        """Whether its matrix alone carries stress across the fibres, as it does through the thickness."""
        return False

    def _needs(self, mode: str) -> tuple[str, ...]:
        """The keys by which it is checked in that mode."""
        other = MATRIX_CRACKING if getattr(self, "is_fabric", False) else FIBRE_FAILURE
        return tuple(key for key in STRENGTHS_OF[mode] if mode != other or not key.startswith("Y"))

    def _lacks(self, mode: str) -> list[str]:
        strengths = self.strengths
        return [key for key in self._needs(mode) if key not in strengths]

    @property
    def _assumed_strengths(self) -> dict[str, tuple[float, str]]:
        given = self._given_strengths
        rules = {
            key: (-value, f"given as {value:g}; a compressive strength is read by its size")
            for key, value in given.items()
            if value < 0
        }
        if not self._is_tape:
            return rules
        if self.Zt is None and self.Yt:
            rules["Zt"] = self.Yt, "equal to Yt"
        if self.S13 is None and self.S12:
            rules["S13"] = self.S12, "equal to S12"
        along = self.S13 or self.S12
        if self.S23 is None and self.Yt and along:
            # Shear across the fibres is an equal tension at 45 degrees to it.
            rules["S23"] = min(self.Yt, along), "the lesser of Yt and S13"
        return rules

    @property
    def strengths(self) -> dict[str, float]:
        """The size of each strength that was given, or is assumed from another."""
        return self._given_strengths | {key: value for key, (value, _) in self._assumed_strengths.items()}


STRENGTH_KEYS = tuple(each.name for each in fields(PlyStrengths))
# As handbooks and other programs write them.
_OTHER_SYMBOLS = {
    "Xt": ("F1t", "F1tu"),
    "Xc": ("F1c", "F1cu"),
    "Yt": ("F2t", "F2tu"),
    "Yc": ("F2c", "F2cu"),
    "S12": ("F6", "F12", "F12su", "S", "SL", "S21", "Sxy"),
    "Zt": ("F3t", "F3tu", "Z"),
    "S13": ("F5", "F13", "F13su", "S31", "Sxz", "ILSS"),
    "S23": ("F4", "F23", "F23su", "ST", "S32", "Syz"),
}


def strength_meant_by(symbol: object) -> str | None:
    """For advice alone: a symbol such as S does not mean the same in every handbook."""
    spelled = plain_name(symbol).replace(" ", "")
    meant = (key for key, others in _OTHER_SYMBOLS.items() if spelled in map(str.casefold, (key, *others)))
    return next(meant, None)
