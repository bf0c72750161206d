"""Changes to a model's results between releases, so that a stored sweep never mixes old results with new."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..case import Case
from ..materials.laws.curve import CurveLaw


class Correction(NamedTuple):
    """``what`` changed, in words that follow the model's name; and which cases it ``affects``.

    If it changes only the results that carried some warning, ``warned`` is a part of that warning. If it changes
    only failure loads, it is ``of_strength``.
    """

    what: str
    affects: Callable[[Case], bool]
    warned: str = ""
    of_strength: bool = False


def _has_a_measured_curve(case: Case) -> bool:
    return any(isinstance(layer.law, CurveLaw) for layer in case._layers_and_zones.values())


def _has_a_crack(case: Case) -> bool:
    return case.crack is not None


def _has_fracture_properties(case: Case) -> bool:
    return case.adhesive.fracture is not None


def _has_a_taper_in_shear(case: Case) -> bool:
    return case.has_in_plane_shear_alone and case.is_tapered


TAPERS_IN_SHEAR = Correction(
    "now checks a tapered adherend all along it under in-plane shear", _has_a_taper_in_shear
)
FAILURE_BY_ENERGY = Correction(
    "now finds failure by energy on the whole of the bond", _has_fracture_properties, of_strength=True
)
CLOSED_CRACKS = Correction("now gives a closed crack no mode I", _has_a_crack, "faces would overlap")
CURVE_READING = Correction(
    "now corrects a measured curve's toe, and reads a rubber's at finite strain", _has_a_measured_curve
)
