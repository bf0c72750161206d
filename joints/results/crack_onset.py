"""The two conditions of the coupled criterion, against the length of the crack that might appear."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..support.arrays import Array


@dataclass(frozen=True, eq=False)
class CrackOnset:
    """At the failure load, a crack ``length`` long appears at the bond's "left" or "right" ``end``.

    For each of the ``lengths``, ``stress`` is the index of the mean stresses over it, and ``energy`` the root of the
    mean G over Gc. A crack can appear where both reach 1.
    """

    end: str
    length: float
    lengths: Array
    stress: Array
    energy: Array
    #: "mid-plane", or the bond face of "upper" or "lower".
    path: str = field(default="mid-plane", kw_only=True)
