"""How far the loads on a cut are from equilibrium, and the slip of a sign or a unit that would explain it.

The loads of the four ends are an array (end, component), in the order of ``END_NAMES`` and ``COMPONENTS``.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..loading.loads import END_NAMES, RunningLoads
from ..support.arrays import Array
from ..support.errors import InputError
from ..support.units import UnitSystem

COMPONENTS = ("axial", "shear", "moment", "in_plane_shear")
_N, _Q, _M, _FLOW = range(4)
#: Of the largest load.
GREATEST_RESIDUAL = 0.02
# Below this fraction of the largest load, a residual is the rounding of a printed table.
_ROUNDING = 1e-3
_SIDE = np.array([-1, 1, -1, 1])
_UP = np.array([1, 1, -1, -1])
# What a number would have to be multiplied by, and the two units that differ so.
_FORCE_UNITS = {1000.0: "N/mm and N/m, or kip/in and lbf/in", 5.7101: "N/mm and lbf/in"}
_MOMENT_UNITS = {
    1000.0: "N*mm/mm and N*m/mm, or lbf*in/in and kip*in/in",
    4.4482: "N*mm/mm and lbf*in/in",
    12.0: "lbf*in/in and lbf*ft/in",
}


@dataclass(frozen=True)
class Cut:
    """The four sections, ``overlap`` apart along x and ``eccentricity`` apart in height."""

    overlap: float
    eccentricity: float

    def needed_at(self, end: str, loads: Array) -> Array:
        """What must be added to that end's loads for equilibrium. The moments are taken about that end."""
        place = END_NAMES.index(end)
        x = (_SIDE - _SIDE[place]) * self.overlap / 2
        y = (_UP - _UP[place]) * self.eccentricity / 2
        moved = loads.copy()
        moved[:, _M] += loads[:, _N] * y - loads[:, _Q] * x
        return -_SIDE[place] * (_SIDE @ moved)

    def as_forces(self, loads: Array) -> Array:
        """Their sizes. A moment counts as the pair of forces that would make it, between the two mid-planes."""
        return np.abs(loads / [1, 1, self.eccentricity, 1])

    def largest(self, loads: Array) -> float:
        return float(self.as_forces(loads).max())

    def largest_of_each_kind(self, loads: Array) -> Array:
        """The largest term in each of the four equations of equilibrium."""
        sizes = np.abs(loads).max(axis=0)
        sizes[_M] = max(sizes[_M], sizes[_N] * self.eccentricity, sizes[_Q] * self.overlap)
        return sizes


@dataclass(frozen=True)
class Residual:
    """The ``loads`` that were added to one ``end`` for equilibrium, as a ``fraction`` of the largest load.

    ``doubt`` is a warning, if it is large beside the loads of its own kind.
    """

    end: str
    loads: RunningLoads
    fraction: float
    doubt: str = ""

    def text(self, system: UnitSystem) -> str:
        if self.fraction < 1e-9:
            return "the loads on the four ends balance, with no residual"
        return (
            f"the residual of the loads is {self.fraction:.2%} of the largest; it was put on load.{self.end}, which "
            f"gains {loads_text(self.loads, system)}"
        )

    def to_dict(self) -> dict[str, str | float]:
        return {"end": self.end, **vars(self.loads), "fraction": self.fraction}


def as_running_loads(values: Array, largest: float) -> RunningLoads:
    """Without the round-off of a sum."""
    kept = np.where(np.abs(values) > 1e-13 * largest, values, 0.0)
    return RunningLoads(**dict(zip(COMPONENTS, kept.tolist(), strict=True)))


def loads_text(loads: RunningLoads, system: UnitSystem | None = None) -> str:
    """As "axial = 80 N/mm, moment = -101 N*mm/mm"."""
    parts = []
    for key, value in vars(loads).items():
        unit = system.unit("line moment" if key == "moment" else "line load") if system else ""
        if value:
            parts.append(f"{key} = {value:.4g} {unit}".strip())
    return ", ".join(parts) or "nothing"


def _times(factor: float, ends: Sequence[int], components: Sequence[int]) -> Array:
    factors = np.ones((4, 4))
    factors[np.ix_(ends, components)] = factor
    return factors


def _slips_of_sign() -> Iterator[tuple[str, Array]]:
    every = range(4)
    for end, component in product(every, every):
        yield (
            f"reversing the sign of load.{END_NAMES[end]}.{COMPONENTS[component]}",
            _times(-1, [end], [component]),
        )
    moments = _times(-1, every, [_M])
    shears = _times(-1, every, [_Q])
    yield "reversing the sign of every moment (a positive one stretches the top face)", moments
    yield "reversing the sign of every shear (it is dM/dx)", shears
    yield "reversing the sign of every shear and moment (upper is on top)", shears * moments
    for end in every:
        yield f"reversing every sign in load.{END_NAMES[end]}", _times(-1, [end], every)
    for part, ends in (("upper", [0, 1]), ("lower", [2, 3])):
        yield (
            f"reversing the sign of {part}'s shears and moments (its shell's normal may point down)",
            _times(-1, ends, [_Q, _M]),
        )
    left = _times(-1, [0, 2], every)
    why = "these look like forces on a free body; a section's axial is positive in tension at both ends"
    yield f"reversing every sign at the left ends ({why})", left
    yield f"reversing the forces at the left ends and the moments at the right ({why})", left * moments


def _slips_of_unit() -> Iterator[tuple[str, Array]]:
    every = range(4)
    groups = [(f"every {COMPONENTS[each]}", list(every), [each]) for each in (_M, _N, _Q)]
    groups += [
        (f"load.{END_NAMES[end]}.{COMPONENTS[each]}", [end], [each]) for end, each in product(every, every)
    ]
    groups += [(f"the forces in load.{END_NAMES[end]}", [end], [_N, _Q, _FLOW]) for end in every]
    for what, ends, components in groups:
        for factor, units in (_MOMENT_UNITS if components == [_M] else _FORCE_UNITS).items():
            yield f"multiplying {what} by {factor:.4g} (as between {units})", _times(factor, ends, components)
            yield (
                f"dividing {what} by {factor:.4g} (as between {units})",
                _times(1 / factor, ends, components),
            )


def _beside_its_own_kind(cut: Cut, end: str, loads: Array, largest: float) -> Array:
    """Each component of the residual, over the largest load of that kind; zero if it is mere rounding."""
    needed = np.abs(cut.needed_at(end, loads))
    is_notable = cut.as_forces(needed) > _ROUNDING * largest
    return np.divide(needed, cut.largest_of_each_kind(loads), out=np.zeros(4), where=is_notable)


def _likeliest_slips(cut: Cut, end: str, loads: Array, worst: int) -> list[str]:
    """The changes that mend the ``worst`` component about as well as any, the simplest first."""
    before = np.abs(cut.needed_at(end, loads))
    sizes = cut.largest_of_each_kind(loads)
    mends: dict[bytes, tuple[str, float]] = {}
    for change, factors in (*_slips_of_sign(), *_slips_of_unit()):
        changed = loads * factors + 0.0
        after = np.abs(cut.needed_at(end, changed))
        # A change of unit that only hides the residual among larger loads mends nothing.
        remaining = after[worst] / min(sizes[worst], cut.largest_of_each_kind(changed)[worst])
        is_mended = remaining < before[worst] / sizes[worst] / 4
        if is_mended and cut.largest(after) <= GREATEST_RESIDUAL * cut.largest(changed):
            mends.setdefault(changed.tobytes(), (change, cut.largest(after) / cut.largest(loads) + remaining))
    least = min((remaining for _, remaining in mends.values()), default=0.0)
    # Within a factor of three, the noise in the loads could decide between two of them.
    return [change for change, remaining in mends.values() if remaining <= 3 * least + 1e-9]


def _advice(cut: Cut, end: str, loads: Array, worst: int) -> str:
    if slips := _likeliest_slips(cut, end, loads, worst):
        first, *others = slips
        # Equilibrium cannot tell a load from its opposite, yet the bond can.
        other = f". So would {others[0]}, which gives other loads; check which is meant" if others else ""
        return f"{first[0].upper()}{first[1:]} would mend it{other}"
    return (
        "No one sign or unit mends it: check that each moment is about its own adherend's mid-plane, that "
        "joint.overlap is the distance between the cuts, and that no pressure or fastener acts between them"
    )


def residual_of(cut: Cut, end: str, loads: Array) -> Residual:
    """To be put on that ``end``. One that is too large raises ``InputError``."""
    largest = cut.largest(loads)
    needed = cut.needed_at(end, loads)
    added = as_running_loads(needed, largest)
    fraction = cut.largest(needed) / largest if largest else 0.0
    if fraction > GREATEST_RESIDUAL * (1 + 1e-9):
        advice = _advice(cut, end, loads, int(cut.as_forces(needed).argmax()))
        fix = (
            f"the ends do not balance. The residual is {fraction:.1%} of the largest load, and the limit is "
            f"{GREATEST_RESIDUAL:.0%}: {end} would have to gain {loads_text(added)}. {advice}. "
            f'To let equilibrium give that end, write {end} = "reaction"'
        )
        raise InputError("load", None, fix)
    beside = _beside_its_own_kind(cut, end, loads, largest)
    if beside.max() <= GREATEST_RESIDUAL:
        return Residual(end, added, fraction)
    worst = int(beside.argmax())
    kind = COMPONENTS[worst]
    doubt = (
        f"the residual in {kind} is small beside the largest load, but {beside.max():.0%} of the largest {kind}, so "
        f"the stresses depend on its being put on load.{end}. {_advice(cut, end, loads, worst)}"
    )
    return Residual(end, added, fraction, doubt)
