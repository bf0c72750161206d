"""What the law does when the mode mix changes as a point softens.

It dissipates Gc exactly only at a steady mix. Otherwise the work of separation W = W_I + W_II differs from
Gc(W_II/W) (Turon and others, 2018, at second hand). At a crack's tip W is the J-integral, so their ratio tells how far
the failure load is from that at G = Gc.
"""

from __future__ import annotations

import math

from ..results.caveats import Caveat
from ..support.arrays import Array
from .equilibrium import State
from .layer import CohesiveLayer

# Of the load. It is 6% of the toughness, which is seldom known better.
_WORTH_A_WARNING = 0.03
#: Among a result's modelling errors.
CHANGING_MIX = Caveat(
    "a change of the mode mix as a point softens (the law then misses the toughness, either way; a warning gives "
    "the size where the load is high)",
    too_high=_WORTH_A_WARNING,
)


def work_over_toughness(layer: CohesiveLayer, before: State, dissipated: Array, state: State) -> float:
    """The greatest W/Gc in the ``state``, among the points that had not broken a step ``before``.

    ``dissipated`` is (point, 2): the energy per area up to that step, in sliding and in opening.
    """
    work = dissipated + layer.dissipated(before.separations + state.separations, before.damage, state.damage)
    work += (1 - state.damage[:, None]) * layer.undamaged_energies(state.separations)
    points = (before.damage < 1) & work.any(axis=1)
    work = work[points]
    total = work.sum(axis=1)
    return float((total / layer.resistance.toughness(work[:, 0] / total, points)).max(initial=0))


def mix_warnings(ratio: float, load: float) -> tuple[str, ...]:
    """``ratio`` is W/Gc at the failure ``load``. G goes about as the square of the load."""
    excess = math.sqrt(ratio) - 1
    if excess < _WORTH_A_WARNING:
        return ()
    text = (
        f"the cohesive load is about {excess:.0%} too high: the mode mix changes as the bond softens, so the law "
        f"takes {ratio:.2f} times the toughness at the crack's own mix. G = Gc would give about "
        f"{load / (1 + excess):.3g}"
    )
    return (Caveat(text, too_high=excess),)
