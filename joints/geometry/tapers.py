"""An adherend that thins toward its tip: whether the joint has room for that, and the shape that it gives."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..loading.loads import SurfaceLoad
from ..materials.parts import Adherend, Adhesive, Taper
from ..support.arrays import Array
from ..support.errors import InputError
from .joint import Joint
from .layout import Layout, MeshHints
from .snapping import snapped


def check_taper(
    joint: Joint, name: str, taper: Taper, adhesive: Adhesive, surface: SurfaceLoad | None
) -> None:
    """``name`` is the adherend's. A taper of ``upper`` must stop short of a ``surface`` load."""
    if not joint.tips:
        raise InputError(f"{name}.taper", None, f"not covered in a {joint.noun}; remove it")
    if name not in joint.tips:
        fix = f"in a {joint.noun} only {next(iter(joint.tips))} has a tip to taper; remove it"
        raise InputError(f"{name}.taper", None, fix)
    room = joint.overlap / len(joint.tips[name])
    if surface and name == "upper":
        room = (joint.overlap - surface.width) / 2
    if taper.length > room * (1 + 1e-12):
        fix = f"longer than the bonded part; give {room:g} or less"
        raise InputError(f"{name}.taper.length", taper.length, fix)
    if (thickened := taper.adhesive_thickness) and thickened < adhesive.thickness:
        fix = f"thinner than the rest of the adhesive; give {adhesive.thickness:g} or more"
        raise InputError(f"{name}.taper.adhesive_thickness", thickened, fix)


@dataclass(frozen=True)
class _Taper:
    """The shape ``before``, with one more tapered tip: on a ``side`` (1 is right), above the bond if ``up`` is 1.

    Plies thin in proportion. A thicker adhesive takes its room from the tapered part's bonded face.
    """

    before: Callable[[Array], Array]
    side: int
    up: int
    end: float
    part: Adherend
    adhesive: Adhesive

    def __call__(self, points: Array) -> Array:
        assert self.part.taper is not None
        x, y = points
        up = self.up
        bond = self.adhesive.thickness / 2
        tip, thickened = self.part.tip(self.adhesive)
        along = np.clip(1 + (self.side * x - self.end) / self.part.taper.length, 0, 1)
        lift = (thickened.thickness - 2 * bond) * np.clip((up * y + bond) / (2 * bond), 0, 1)
        thinning = (tip.thickness / self.part.thickness - 1) * np.maximum(up * y - bond, 0)
        return np.array([x, self.before(points)[1] + up * along * (lift + thinning)])


def with_taper(layout: Layout, side: int, up: int, end: float, part: Adherend, adhesive: Adhesive) -> Layout:
    """The ``part`` is tapered toward x = ``side`` times ``end``, and lies above the bond if ``up`` is 1."""
    assert part.taper is not None
    bond = layout.half_bond
    foci = layout.mesh_hints.foci
    kinks = layout.mesh_hints.kinks
    tip, thickened = part.tip(adhesive)
    root = side * (end - part.taper.length)
    if snapped(root, layout.breaks(0), 1e-6 * part.taper.length) not in layout.breaks(0):
        # A thickening adhesive puts a kink in its own face, half its thickness from the mid-plane.
        kink = bond if thickened.thickness > 2 * bond else np.inf
        foci += ((root, min(part.thickness / 2, kink)),)
        kinks += (root,) if kink == bond else ()
    ratio = min(layout.mesh_hints.taper_ratio, tip.thickness / part.thickness)
    shape = _Taper(layout.shape, side, up, end, part, adhesive)
    return replace(layout, shape=shape, mesh_hints=MeshHints(foci=foci, taper_ratio=ratio, kinks=kinks))
