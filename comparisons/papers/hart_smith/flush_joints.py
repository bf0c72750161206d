"""Hart-Smith's claims for flush joints (his Figures 14-18), beside the continuum."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure as Canvas

from ....analytic import hart_smith
from ....fem import fem
from ....fem.results.solution import field_of
from ....joints import FlushSplice, Rebate, Reinforcement, SingleStrap, Solution
from ....joints.geometry.joint import Joint
from ....reports.blocks import Block, Figure, Heading, Table, Text
from ....reports.plots.sketch import sketch
from .joints import ARM, FOR_POINTS, SKIN, aluminium

_STRESS = 138.0
_GAP = 0.5
# Each side of the splice, in thicknesses of the skin. The short one is a test coupon's.
_SHORT = 8
_USUAL = 40
_LONG = 100
_ASSUMED = (
    f"The paper's text gives no dimensions, so all are assumed. The skin carries {_STRESS:g} MPa, and the splice is "
    f"as thick as it and covers {_USUAL} thicknesses each side of a {_GAP:g} mm gap. The rebate is half the skin "
    "deep, which gives his one-third less direct stress, and half the bond long. The reinforcement doubles the "
    "splice for 15 thicknesses each side, in one piece with it, and the bond stops 10 short of the butt."
)


def _designs() -> dict[str, Joint]:
    length = _USUAL * SKIN
    short = 10 * SKIN
    doubled = Reinforcement(15 * SKIN, SKIN)
    return {
        "plain": SingleStrap(length, ARM, "pinned", _GAP),
        "rebated (Fig. 15)": FlushSplice(length, ARM, "pinned", _GAP, Rebate(length / 2, SKIN / 2)),
        "reinforced (Fig. 17)": FlushSplice(length - short, ARM, "pinned", _GAP, None, doubled, short),
    }


class _Stresses(NamedTuple):
    """The largest tensile peel in each half of the bond, and the splice's nominal stresses over the butt."""

    inner_peel: float
    outer_peel: float
    direct: float
    bending: float


def _inner_peel(solution: Solution) -> float:
    x = solution.case.stations(40)
    return float(solution.peel(x[x < -solution.case.half_overlap / 2]).max())


def _stresses(solution: Solution) -> _Stresses:
    layout = solution.case.layout
    x = solution.case.stations(40)
    middle = float(layout.breaks(0)[0])
    thickness = np.ptp(layout.span("upper", middle))
    section = field_of(solution).resultants("upper", middle)
    outer = float(solution.peel(x[x >= -solution.case.half_overlap / 2]).max())
    direct = float(section.axial / thickness)
    return _Stresses(_inner_peel(solution), outer, direct, float(6 * abs(section.moment) / thickness**2))


def _overlap_effect() -> list[float]:
    """The peel at the butt of the short splice over that of the long one, by his equations and by the continuum."""
    cases = [aluminium(SingleStrap(ratio * SKIN, ARM, "pinned", _GAP), _STRESS) for ratio in (_SHORT, _LONG)]
    return [
        _inner_peel(model(cases[0], FOR_POINTS)) / _inner_peel(model(cases[1], FOR_POINTS))
        for model in (hart_smith, fem)
    ]


def flush_joints() -> list[Block]:
    solved = {name: fem(aluminium(joint, _STRESS), FOR_POINTS) for name, joint in _designs().items()}
    stresses = {name: _stresses(solution) for name, solution in solved.items()}
    plain, rebated, reinforced = stresses.values()
    by_theory, by_fem = _overlap_effect()
    # Each claim, the factor that the paper states, and the continuum's.
    claims = [
        (f"Fig. 14: l/t from {_SHORT} to {_LONG} cuts the peel at the butt", "almost 30", by_fem),
        ("Fig. 16: the rebate cuts the peel at the butt", "4", plain.inner_peel / rebated.inner_peel),
        ("Fig. 16: and the splice's bending stress", "nearly 2", plain.bending / rebated.bending),
        ("Fig. 16: and its direct stress", "1.5", plain.direct / rebated.direct),
        (
            "Fig. 18: reinforcing cuts the peel at the butt",
            "to almost none",
            plain.inner_peel / reinforced.inner_peel,
        ),
        ("Fig. 18: and the bending stress", "more than Fig. 16", plain.bending / reinforced.bending),
    ]
    rows = [(claim, stated, round(factor, 1)) for claim, stated, factor in claims]

    def draw(canvas: Canvas) -> None:
        for (name, solution), axes in zip(solved.items(), canvas.subplots(len(solved)), strict=True):
            sketch(solution.case, axes).set_title(name)

    return [
        Heading("Improved flush joints"),
        Text(_ASSUMED),
        Table(["claim, as a factor", "the paper", "continuum"], rows, "Measured, not judged", "flush-claims"),
        Text(
            f"On Figure 14's two lengths his eq. (6), with our peel from it, gives a factor of {by_theory:.0f}. Once "
            "the butt is relieved, the peel elsewhere matters too.",
            "verdict",
        ),
        Table(
            ["design", "peel near the butt", "peel elsewhere", "splice N/t", "splice 6M/t^2"],
            [[name, *(round(value, 1) for value in each)] for name, each in stresses.items()],
            "The continuum's stresses (MPa)",
            "flush-joints",
            units="stresses in {stress}",
        ),
        Figure("flush-joints", "Figures 15 and 17, as assumed, below the plain splice.", draw, (7.0, 4.6)),
    ]
