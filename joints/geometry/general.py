"""Two adherends on one flat bond, with any loads at any of their four ends."""

from __future__ import annotations

import functools
from dataclasses import dataclass, replace

import numpy as np

from ..loading.loads import END_NAMES, FREE, REACTION, EndLoads, Load, RunningLoads, SectionLoads
from ..support.arrays import Array
from ..support.errors import InputError
from .joint import Joint
from .residual import COMPONENTS, Cut, Residual, as_running_loads, residual_of
from .terminals import End

_UNLOADED = RunningLoads()


def ends_of(load: Load) -> dict[str, RunningLoads | str]:
    """All four, with what each is if it is left out."""
    return dict.fromkeys(END_NAMES, FREE) | {"upper_left": REACTION} | load.ends


def reaction_of(load: Load) -> str | None:
    """The end whose loads follow from equilibrium, if there is one."""
    reactions = [name for name, end in ends_of(load).items() if end == REACTION]
    if len(reactions) > 1:
        fix = f'{reactions[0]} follows from equilibrium too, and only one end can; give it its loads, or "{FREE}"'
        raise InputError(f"load.{reactions[1]}", REACTION, fix)
    return next(iter(reactions), None)


def _arms_of(load: Load) -> list[str]:
    return [name for name, end in ends_of(load).items() if end != FREE]


def _takes_the_residual(load: Load) -> str:
    """An adherend that runs through, if there is one: what crosses the bond then stays as it was given."""
    arms = _arms_of(load)
    for part in ("lower", "upper"):
        if f"{part}_left" in arms and f"{part}_right" in arms:
            return f"{part}_left"
    return next(name for name in ("upper_left", "lower_left", *END_NAMES) if name in arms)


def _as_array(load: Load) -> Array:
    ends = ends_of(load).values()
    return np.array([[getattr(end, key, 0.0) for key in COMPONENTS] for end in ends])


@functools.lru_cache(maxsize=4)
def _in_equilibrium(cut: Cut, load: Load) -> dict[str, RunningLoads]:
    """Making one case asks for them several times."""
    loads = _as_array(load)
    end = reaction_of(load) or _takes_the_residual(load)
    balanced = loads[END_NAMES.index(end)] + cut.needed_at(end, loads)
    given = {name: _UNLOADED if isinstance(each, str) else each for name, each in ends_of(load).items()}
    return given | {end: as_running_loads(balanced, cut.largest(loads))}


@dataclass(frozen=True)
class GeneralJoint(Joint):
    """The overlap of Delale's eq. (10), as it is cut from a larger structure. It does not rotate.

    Its ``Load`` says what each end is. One that is not "free" runs on as an arm, for ``free_length``.
    """

    type = "general"
    ends = {"upper": (End.ARM, End.ARM), "lower": (End.ARM, End.ARM)}  # noqa: RUF012
    loads = END_NAMES

    @property
    def noun(self) -> str:
        """What a message calls it, after "a"."""
        return "general joint"

    def _under(self, load: Load) -> GeneralJoint:
        arms = _arms_of(load)
        if not arms:
            raise InputError("load.upper_left", FREE, "every end is free; a joint needs at least one arm")
        ends = {
            part: (
                End.ARM if f"{part}_left" in arms else End.TIP,
                End.ARM if f"{part}_right" in arms else End.TIP,
            )
            for part in ("upper", "lower")
        }
        # Its loads need not mirror, so the whole of it is modelled.
        whole = {"is_mirrored": False, "free_ends": (-1, 1)}
        joint = replace(self)
        vars(joint).update(self._what_follows(ends), **whole, ends=ends)
        return joint

    def _residual(self, load: Load, eccentricity: float) -> Residual | None:
        if reaction_of(load):
            return None
        return residual_of(Cut(self.overlap, eccentricity), _takes_the_residual(load), _as_array(load))

    def running_loads(self, load: Load, eccentricity: float) -> dict[str, RunningLoads]:
        """At all four ends, in equilibrium: the reaction is found, or the residual is added.

        They are per width, under this ``load`` and with the mid-planes an ``eccentricity`` apart.
        """
        return dict(_in_equilibrium(Cut(self.overlap, eccentricity), load))

    def end_loads(self, load: Load, eccentricity: float) -> EndLoads:
        ends = self.running_loads(load, eccentricity)
        del ends["upper_left"]
        return EndLoads(
            **{name: SectionLoads(end.axial, end.shear, end.moment) for name, end in ends.items()}
        )

    def _shear_flows(self, load: Load, eccentricity: float) -> dict[str, float]:
        return {name: end.in_plane_shear for name, end in self.running_loads(load, eccentricity).items()}
