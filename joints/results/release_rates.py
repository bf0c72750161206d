"""What drives a crack."""

from __future__ import annotations

from dataclasses import dataclass

from ..loading.allowables import Allowables
from ..materials.toughness import Toughness

FACES_TOUCH = "the crack's faces close, and press on each other without friction"
#: Of the models that have no contact.
TIP_CLOSES = (
    "the crack's tip closes, so its mode I is taken as none; contact at the crack's mouth may open the tip again, "
    "which only fem follows, so a failure load by this model may be too high"
)
FACES_OVERLAP = (
    "the crack's faces would overlap, as nothing in this model keeps them apart; fem has their contact"
)
UNPARTITIONED = (
    "its G is not partitioned into modes, so all of it is set against the lesser of G_Ic and G_IIc"
)


@dataclass(frozen=True)
class ReleaseRates:
    """Energies per area of new crack. The two modes add up to ``total``; a model that cannot part them has None.

    Between two materials the mode mix changes with the distance from the tip, and is that at ``reference_length``.
    ``error_estimate`` bounds the numerical error of all three as a fraction of the total.
    """

    total: float
    mode_1: float | None = None
    mode_2: float | None = None
    reference_length: float | None = None
    error_estimate: float | None = None
    #: Of a specimen: the displacement at its force, over that force per width.
    compliance: float | None = None

    def change_from(self, other: ReleaseRates) -> float:
        pairs = (
            (self.total, other.total),
            (self.mode_1 or 0, other.mode_1 or 0),
            (self.mode_2 or 0, other.mode_2 or 0),
        )
        return max(abs(one - before) for one, before in pairs) / (abs(self.total) or 1e-300)

    def usage(self, allowed: Allowables) -> float | None:
        """G_I/G_Ic + G_II/G_IIc, which is 1 when the crack grows; None if neither toughness is given."""
        return self.utilisation(allowed.G_c) if allowed.G_c else None

    def utilisation(self, toughness: Toughness) -> float:
        """G over Gc at its own mode mix."""
        return float(toughness.utilisation(self.total, toughness.sliding_part(self.total, self.mode_2)))

    def to_dict(self) -> dict[str, float | None]:
        return {
            "energy_release_rate": self.total,
            "mode_1": self.mode_1,
            "mode_2": self.mode_2,
            "reference_length": self.reference_length,
            "energy_release_rate_estimate": self.error_estimate,
        }
