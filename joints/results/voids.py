"""Whether the faces of a void come together. No model keeps them apart."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ..case import Case
from ..geometry.bond_line import Piece
from ..support.arrays import Array
from ..support.profile import Profile, Resultants

# Of the gap. Up to this, the faces follow no more than the squeeze of a sound adhesive beside them.
_NOTABLE = 0.05
_STATIONS = 33

#: From a void and x within it, to how far its faces have come together there, over its gap.
Closure = Callable[[Piece, Array], Array]


def closing_voids(case: Case, closure: Closure) -> Iterator[str]:
    """A warning for the void that closes the most, if that is notable."""
    closures = []
    for void in case.bond_line.voids:
        x = void.middle + (void.right - void.left) / 2 * (1 - 1e-9) * np.linspace(-1, 1, _STATIONS)
        closures.append((float(closure(void, x).max(initial=0)), void.left, void.right))
    fraction, left, right = max(closures, default=(0.0, 0.0, 0.0))
    void_text = f"the void from x = {left:.4g} to {right:.4g}"
    if fraction >= 1:
        yield (
            f"{void_text} closes in compression: its faces come together by {fraction:.3g} times its gap, and nothing "
            "here keeps them apart. The stresses are those of faces that pass through each other"
        )
    elif fraction > _NOTABLE:
        yield (
            f"{void_text} closes in compression by {fraction:.0%} of its gap. That is allowed for; but a disbond with "
            "no gap would press on its faces, and that is not"
        )


def _curvature(case: Case, name: str, carried: Resultants, x: Array) -> Array:
    """Of an adherend, positive where it stretches the face away from the bond."""
    plate = case.adherends[name].plate()
    up = 1 if name == "upper" else -1
    force, moment = case.thermal_strains.plate_loads(name) if case.load.temperature_change else (0.0, 0.0)
    offset = plate.coupling / plate.extension
    bending = up * carried.moment(x) + moment - offset * (carried.axial(x) + force)
    return bending / (plate.bending - offset * plate.coupling)


def closure_of_plates(
    case: Case, peel: Profile, resultants: Mapping[str, Resultants], void: Piece, x: Array
) -> Array:
    """The gap g has g'' = -(k_upper + k_lower), and beside the void it is the adhesive's own stretch.

    That is integrated twice, and a rigid motion is fitted to the stretch over an adherend's thickness on each side.
    """
    half = case.half_overlap
    reach = max(part.thickness for part in case.adherends.values())
    beside = np.linspace(0, reach, _STATIONS)
    along = np.unique(np.clip([*(void.left - beside), *x, *(void.right + beside)], -half, half))
    bent = [name for name in case.adherends if name == "upper" or case.joint.bond_lines == 1]
    gap = -np.sum([_curvature(case, name, resultants[name], along) for name in bent], axis=0)
    for _ in range(2):
        gap = np.append(0, np.cumsum(np.diff(along) * np.convolve(gap, [0.5, 0.5], "valid")))
    modulus = case.bond_line.young_modulus(along)
    is_bonded = modulus > 0
    stretch = peel(along[is_bonded]) / modulus[is_bonded] * case.adhesive.thickness
    slope, offset = np.polyfit(along[is_bonded] - void.middle, stretch - gap[is_bonded], 1)
    return -(np.interp(x, along, gap) + offset + slope * (x - void.middle)) / case.adhesive.thickness
