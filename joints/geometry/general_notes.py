"""What a result says of a general joint's loads: what equilibrium added to them, and what looks like a slip."""

from __future__ import annotations

from collections.abc import Iterator

from ..loading.loads import Load, RunningLoads
from ..support.units import UnitSystem
from .cracks import Crack
from .general import reaction_of
from .residual import loads_text
from .statics import Loading


def equilibrium_notes(
    load: Load, loading: Loading, balanced: dict[str, RunningLoads], system: UnitSystem
) -> list[str]:
    """Of the residual, or of the reaction. ``balanced`` has the loads on all four ends."""
    if loading.residual:
        return [loading.residual.text(system)]
    end = reaction_of(load)
    assert end is not None
    if balanced[end] == RunningLoads():
        return [f'load.{end} is an arm that carries nothing; if the adherend stops there, give "free"']
    return [f"load.{end} follows from equilibrium: {loads_text(balanced[end], system)}"]


def cut_warnings(loading: Loading, crack: Crack | None) -> Iterator[str]:
    if loading.residual and loading.residual.doubt:
        yield loading.residual.doubt
    if crack and all(arm.side != crack.side for arm in loading.arms):
        yield (
            f'both adherends stop at crack.end = "{crack.end}", so the forces hardly reach the crack; '
            "was the other end meant?"
        )
