"""A stepped bond, read step by step."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ..case import Case
from ..support.arrays import Array
from ..support.profile import EdgeZone, Profile, Resultants, stations


@dataclass(frozen=True)
class StepStresses:
    """The adhesive's peaks on one step, and each adherend's nominal stress where it carries most.

    That is at the step's left end for ``upper``, and its right for ``lower``. Their ``stress`` is N/t, and their
    ``bending`` 6|M|/t^2. What a model lacks is None.
    """

    left: float
    right: float
    peak_shear: float
    peak_peel: float | None
    peak_tensile_peel: float | None
    upper_stress: float
    lower_stress: float
    upper_bending: float | None
    lower_bending: float | None
    _: KW_ONLY
    #: Where the adhesive has two shears.
    peak_resultant_shear: float | None = None


def step_edges(case: Case) -> Array:
    """The ends of the overlap, and the middle of each butt between. A void is no butt."""
    segments = case.uniformly_bonded.layout.segments
    return np.array(
        [
            segments[0].left,
            *((one.right + other.left) / 2 for one, other in pairwise(segments)),
            segments[-1].right,
        ]
    )


def step_sections(case: Case, left: float, right: float) -> dict[str, float]:
    """The x at which each adherend is read: just within the step, past any butt."""
    middle = (left + right) / 2
    corners = case.uniformly_bonded.layout.singular(0)
    near = corners[(left <= corners) & (corners <= right)][[0, -1]]
    return dict(zip(case.adherends, (near + 1e-9 * (middle - near)).tolist(), strict=True))


def _shifted(profile: Profile, middle: float, x: Array) -> Array:
    return profile(middle + x)


def _within(profile: Profile | None, left: float, right: float) -> Profile | None:
    if profile is None:
        return None
    middle = (left + right) / 2
    # A stress may jump where two steps meet.
    half_length = (right - left) / 2 * (1 - 1e-9)
    zones = [EdgeZone(edge - middle, inner - middle) for edge, inner in profile.left_out]
    return Profile(partial(_shifted, profile, middle), half_length, left_out=zones)


def _from_shear(case: Case, shear: Profile, name: str, x: float) -> float:
    """The force in a bar that is loaded through the bond alone."""
    handed = 0.0
    for left, right in pairwise(np.minimum(step_edges(case), x)):
        at = (left + right) / 2 + stations((right - left) / 2, 200)
        handed -= float(np.trapezoid(shear(at), at))
    return case.loading.tension - handed if name == "upper" else handed


def step_stresses(
    case: Case, stresses: Mapping[str, Profile], resultants: Mapping[str, Resultants]
) -> list[StepStresses]:
    """Empty for a bond that is flat or slopes."""
    layout = case.layout
    found = []
    if case.joint.is_flat or layout.slope or "shear" not in stresses:
        return []
    for left, right in pairwise(step_edges(case).tolist()):
        direct = []
        bending = []
        for (name, at), edge in zip(step_sections(case, left, right).items(), (left, right), strict=True):
            thickness = float(np.ptp(layout.span(name, at)))
            own = resultants.get(name)
            direct.append(
                (own.axial(at) if own else _from_shear(case, stresses["shear"], name, edge)) / thickness
            )
            bending.append(6 * abs(own.moment(at)) / thickness**2 if own else None)
        shear, peel = (_within(stresses.get(name), left, right) for name in ("shear", "peel"))
        assert shear is not None
        peels = (peel.peak, max(peel.maximum, 0.0)) if peel else (None, None)
        values: list[Any] = [shear.peak, *peels, *direct, *bending]
        resultant = _within(stresses.get("resultant_shear"), left, right)
        found.append(
            StepStresses(left, right, *values, peak_resultant_shear=resultant.peak if resultant else None)
        )
    return found
