"""Which of a result's warnings could change its verdict."""

from __future__ import annotations

import math
from collections.abc import Sequence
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


def _effect(warning: str, margin: float | None) -> float:
    """The fraction by which it could move the load toward the other verdict."""
    if not isinstance(warning, Caveat):
        return math.inf
    if margin is None:
        return max(warning.too_high, warning.too_low)
    return warning.too_high if margin >= 0 else warning.too_low


def leading_caveats(warnings: Sequence[str], margin: float | None, error_estimate: float = 0.0) -> list[str]:
    """In their own order. The rest could not turn the sign of the ``margin``, even together and with the estimate."""
    effects = {text: _effect(text, margin) for text in warnings}
    if margin is None:
        return [text for text in warnings if effects[text] > _WITHOUT_A_MARGIN]
    together = 1 + error_estimate
    for text in sorted(effects, key=effects.__getitem__):
        together *= 1 + effects[text]
        if not effects[text] or together <= 1 + abs(margin):
            del effects[text]
    return list(effects)
