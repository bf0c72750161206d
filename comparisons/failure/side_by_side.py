"""One criterion's answer among the others, and whether an adhesive is brittle."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from ...joints import Case
from ...joints.cohesive.properties import Samples
from ...joints.geometry.specimens import Specimen
from ...joints.results.by_zone import name_of, piece_at

# A rule of thumb. At 0.2 mm, the ratio is 7.5 for the brittle AV138, and about 100 for the two ductile built-ins.
_BRITTLE_BELOW = 20


@dataclass(frozen=True)
class ByCriterion:
    """The failure load per width by one ``criterion``; or the ``reason`` why it gives none.

    If it is ``ruled_out``, that says why its load does not count toward the verdict.
    """

    criterion: str
    suits: str
    failure_load: float | None = None
    mode: str | None = None
    error_estimate: float | None = None
    reason: str | None = None
    ruled_out: str | None = field(default=None, kw_only=True)
    warnings: tuple[str, ...] = field(default=(), kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """As ``bondline strength --json`` prints it."""
        return asdict(self) | {"warnings": list(self.warnings)}


def may_be_lower(criteria: Iterable[Mapping[str, Any]]) -> str | None:
    """A sentence for a verdict, if some that count gave no load. Each is as ``ByCriterion.to_dict`` gives it."""
    missing = dict.fromkeys(
        each["criterion"] for each in criteria if each["reason"] and not each["ruled_out"]
    )
    if not missing:
        return None
    return f"It may be lower by {' or '.join(missing)}, which gave no load; see the warnings."


def is_brittle(case: Case) -> bool:
    """By its toughness in shear; or since, in some mode, it has no toughness left to soften with.

    A bond with zones is brittle if any part of it is.
    """
    ratios = Samples(case).last_indices(np.linspace(0, 1, 101))
    return bool((ratios[-1] < _BRITTLE_BELOW).any() or (ratios <= 1).any())


def may_crack_anew(case: Case) -> bool:
    """G = Gc holds for the case's own crack in any adhesive. Another is tried beside it only in a brittle one."""
    return case.crack is None or (is_brittle(case) and not isinstance(case.joint, Specimen))


def advice(case: Case) -> list[str]:
    """Which criterion suits this adhesive, by how far it is from brittle; nothing if that is not known."""
    samples = Samples(case)
    ratios = samples.last_indices(np.ones(1))[0]
    if not ratios.size:
        return []
    if case.bond_line.is_uniform:
        return [_advice(case, float(ratios[0]))]
    least = name_of(piece_at(case, samples.x[ratios.argmin()]))
    return [
        f"In shear, the toughness is least in {least}: {ratios.min():.3g} times the elastic energy at its strength. "
        f"As a rule of thumb, under {_BRITTLE_BELOW} is brittle."
    ]


def _advice(case: Case, ratio: float) -> str:
    measure = f"In shear, this bond's toughness is {ratio:.3g} times its elastic energy at its strength."
    if ratio < _BRITTLE_BELOW:
        return f"{measure} As a rule of thumb, under {_BRITTLE_BELOW} is brittle, so the coupled criterion suits it."
    if is_brittle(case):
        return f"{measure} In opening it cannot soften at all, so it is brittle, and the coupled criterion suits it."
    return (
        f"{measure} As a rule of thumb, over {_BRITTLE_BELOW} is ductile, so the elastic coupled criterion does not "
        "suit it."
    )


@dataclass(frozen=True)
class ByAveragingLength:
    """The failure load if interlaminar stress is averaged over this ``length``; or the ``reason`` that it has none."""

    length: float
    failure_load: float | None = None
    mode: str | None = None
    error_estimate: float | None = None
    reason: str | None = None
