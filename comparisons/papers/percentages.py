"""Differences from a published value, as text."""

from __future__ import annotations

from collections.abc import Sequence

from ...reports.blocks import percent


def signed(fraction: float | None) -> str:
    return percent(fraction, signed=True)


def change(new: float, old: float) -> str:
    return signed(new / old - 1)


def spread(fractions: Sequence[float]) -> str:
    return f"{signed(min(fractions))} to {signed(max(fractions))}"
