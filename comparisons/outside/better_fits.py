"""Other readings of a table that would fit the continuum far better. They are named, and never applied."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...joints import Profile, Solution
from ...joints.support.arrays import Array
from .placing import OVERSHOOT

# A misfit under the first is no cause for doubt; another reading must cut it by the second.
_GOOD_ENOUGH = 0.04
_FAR_BETTER = 3.0
_STILL_POOR = 0.2
_MOST_POINTS = 400


@dataclass(frozen=True, eq=False)
class Points:
    """A column in the case's units, against the table's own x. ``name`` would choose it in ``--columns``."""

    name: str
    x: Array
    values: Array


@dataclass(frozen=True, eq=False)
class Placing:
    """How a table was read: x in the case is ``sign`` times the distance from ``middle``."""

    middle: float
    sign: int
    chosen: Mapping[str, Points]
    others: Sequence[Points]


def _misfit(points: Points, truth: Profile, middles: Array, sign: int) -> Array:
    """For each middle, the root mean square gap over that of the truth; a wrong sign is forgiven."""
    step = 1 + len(points.x) // _MOST_POINTS
    x = points.x[::step]
    values = points.values[::step]
    expected = truth(np.clip(sign * (x - middles[:, None]), -truth.half_length, truth.half_length))
    gaps = [np.linalg.norm(side * values - expected, axis=1) for side in (1, -1)]
    return np.minimum(*gaps) / np.maximum(np.linalg.norm(expected, axis=1), 1e-9 * abs(truth.peak))


def _other_columns(placing: Placing, reference: Solution) -> str | None:
    def misfit(points: Points, role: str) -> float:
        return float(_misfit(points, reference.stresses[role], np.array([placing.middle]), placing.sign)[0])

    better = []
    for role in (each for each in reference.stresses if each in placing.chosen and placing.others):
        best = min(placing.others, key=lambda each: misfit(each, role))
        now = misfit(placing.chosen[role], role)
        then = misfit(best, role)
        # Against a table that is far too large, any small column would seem better.
        is_better = now > max(_GOOD_ENOUGH, _FAR_BETTER * then) and then < _STILL_POOR
        if is_better and best.name != placing.chosen[role].name:
            better.append(f"{role}={best.name}")
    if not better:
        return None
    choice = ",".join(better)
    return (
        f"other columns fit the continuum far better; if its axes differ from ours, pass --columns {choice}"
    )


def _other_place(placing: Placing, reference: Solution) -> str | None:
    chosen = {role: each for role, each in placing.chosen.items() if role in reference.stresses}
    if not chosen:
        return None

    def misfit(middles: Array, sign: int) -> Array:
        return np.mean(
            [_misfit(each, reference.stresses[role], middles, sign) for role, each in chosen.items()], axis=0
        )

    def shifted(sign: int) -> tuple[float, float]:
        x = np.concatenate([each.x for each in chosen.values()])
        reach = reference.case.half_overlap * (1 + OVERSHOOT)
        low = x.max() - reach
        high = x.min() + reach
        # The misfit has several minima, so a grid is scanned; SciPy's bounded search would take the nearest.
        for _ in range(3):
            middles = np.linspace(low, high, 41)
            best = int((misfits := misfit(middles, sign)).argmin())
            low = middles[max(best - 1, 0)]
            high = middles[min(best + 1, 40)]
        return float(misfits[best]), float(middles[best])

    here = np.array([placing.middle])
    now = float(misfit(here, placing.sign)[0])
    if now < _GOOD_ENOUGH:
        return None
    mirror = f"--sign x={-placing.sign}"
    trials = [(float(misfit(here, -placing.sign)[0]), "mirrored", mirror)]
    least, middle = shifted(placing.sign)
    trials.append((least, "shifted", f"--origin={middle:.4g}"))
    least, middle = shifted(-placing.sign)
    trials.append((least, "mirrored and shifted", f"{mirror} --origin={middle:.4g}"))
    for then, how, option in trials:
        if now > _FAR_BETTER * then and then < _STILL_POOR:
            return (
                f"it fits far better {how} (a misfit of {then:.1%} against {now:.1%}); if so, pass {option}"
            )
    return None


def better_fit(placing: Placing, reference: Solution) -> str | None:
    return _other_columns(placing, reference) or _other_place(placing, reference)
