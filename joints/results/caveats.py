"""Which of a result's warnings could change its verdict."""

from __future__ import annotations

from typing import Self

# With no load there is no margin, and the verdict is the failure load itself. It is held to within this fraction.
_WITHOUT_A_MARGIN = 0.2


class Caveat(str):
    """A warning whose effect on a failure load is known: that may be ``too_high`` or ``too_low`` by these fractions.

    With neither, it has no bearing on the load. A warning that is a plain ``str`` may have any effect.
    """

    too_high: float
    too_low: float

    def __new__(cls, text: str, *, too_high: float = 0.0, too_low: float = 0.0) -> Self:
        caveat = super().__new__(cls, text)
        caveat.too_high = too_high
        caveat.too_low = too_low
        return caveat


def could_change_verdict(warning: str, margin_of_safety: float | None) -> bool:
    """Whether it could turn the sign of the margin."""
    if not isinstance(warning, Caveat):
        return True
    if margin_of_safety is None:
        return max(warning.too_high, warning.too_low) > _WITHOUT_A_MARGIN
    if margin_of_safety >= 0:
        return warning.too_high > margin_of_safety
    return warning.too_low > -margin_of_safety
