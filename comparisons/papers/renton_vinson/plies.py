"""Why the angle-ply laps broke in the ply beside the bond, and what a 0-degree ply there gains."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure as Canvas

from ....analytic import renton_vinson
from ....fem import fem
from ....joints import Allowables, Case, Options, Solution
from ....joints.materials.laminate import WW, XW, XX, stress_to_ply_axes
from ....joints.results.plies.measures import InterfaceStress, PlyStress
from ....joints.support.arrays import Array
from ....reports.blocks import Block, Cell, Figure, Heading, Table, Text, percent
from ....reports.looks import line
from ....reports.plots.style import legend_above
from ..percentages import change
from ..printed_data import numbers, printed_rows
from .joints import specimen

_GROUP = "0660109"
_TESTED = "as tested"
_RESTACKED = "restacked"
_SUGGESTED = "their suggestion"
_STRAIGHT = "all 0"
# The report gives patterns of four plies, and adherends of seven. We repeat a pattern to the middle, and mirror it.
_LAYUPS = {
    _TESTED: (45, 0, -45, 0, -45, 0, 45),
    _RESTACKED: (0, 45, -45, 0, -45, 45, 0),
    _SUGGESTED: (0, 45, 0, -45, 0, 45, 0),
    _STRAIGHT: (0, 0, 0, 0, 0, 0, 0),
}
# The stackings differ by tens of per cent.
_OPTIONS = Options(tol=0.02)
# From the loaded edge of the overlap, in inches: where Table 5-13 reads the ply, and how far the figure goes.
_PRINTED_AT = 0.005
_DRAWN_TO = 0.15
_IN_PLANE = [XX, WW, XW]


class _Lap(NamedTuple):
    """A solution, and the measures of its upper adherend. The lower has the same, at the other end."""

    solution: Solution
    plies: list[PlyStress]
    interfaces: list[InterfaceStress]

    @property
    def sigma_2(self) -> Array:
        return np.array([ply.greatest_sigma_2 for ply in self.plies])

    @property
    def estimate(self) -> str:
        return percent(self.solution.ply_measures.error_estimate)


def _lap(case: Case, layup: tuple[int, ...], warping: bool = False) -> _Lap:
    part = replace(case.upper, layup=layup, ply_angle=None)
    one_ply = Allowables(averaging_length=part.thickness / len(layup))
    solution = fem(
        replace(case, upper=part, lower=part, allowables=one_ply), replace(_OPTIONS, warping=warping)
    )
    measures = solution.ply_measures
    plies = [each for each in measures.plies if each.part == "upper"]
    return _Lap(solution, plies, [each for each in measures.interfaces if each.part == "upper"])


def arm_sigma_2(solution: Solution, free_sides: bool) -> Array:
    """At each ply's mid-thickness by laminate theory, under the upper arm's N and M at the edge of the overlap.

    With ``free_sides`` the other four resultants are zero; without, the other four strains are, as in plane strain.
    """
    part = solution.case.upper
    edge = -solution.case.half_overlap
    reduced = np.array(
        [np.linalg.inv(np.linalg.inv(ply.stiffness)[_IN_PLANE][:, _IN_PLANE]) for ply in part.plies]
    )
    near, far = np.array([(ply.near, ply.far) for ply in part.plies]).T - part.thickness / 2
    A, B, D = (np.tensordot((far**n - near**n) / n, reduced, 1) for n in (1, 2, 3))
    loads = np.array([solution.upper.axial(edge), 0, 0, solution.upper.moment(edge), 0, 0])
    free = list(range(6)) if free_sides else [0, 3]
    strains = np.zeros(6)
    strains[free] = np.linalg.solve(np.block([[A, B], [B, D]])[free][:, free], loads[free])
    stresses = np.einsum("pij,pj->pi", reduced, strains[:3] + np.outer((near + far) / 2, strains[3:]))
    across_fibres = np.array([stress_to_ply_axes(angle)[1, _IN_PLANE] for angle in part.angles])
    return np.asarray((across_fibres * stresses).sum(axis=1))


def _along_plies(lap: _Lap) -> tuple[Array, Array]:
    """Distances from the loaded edge, and sigma_2 (distance, ply) at each ply's mid-thickness."""
    distances = _DRAWN_TO * np.linspace(0, 1, 120) ** 2
    sections = lap.solution.ply_stresses("upper", distances - lap.solution.case.half_overlap, 1)
    return distances, sections.ply_axes[..., 1]


def _draw(laps: dict[str, _Lap], canvas: Canvas) -> None:
    panels = canvas.subplots(1, 3, sharey=True)
    for name, axes in zip((_TESTED, _RESTACKED, _SUGGESTED), panels, strict=True):
        distances, stresses = _along_plies(laps[name])
        for ply in range(3):
            axes.plot(distances, stresses[:, ply] / 1000, label=f"ply {ply + 1}", **line(ply))
        axes.set(title=f"{name}\n{_named(name)}", xlabel="from the loaded edge (in)")
    panels[0].set(ylabel="σ22 (ksi)", ylim=(0, None))
    legend_above(canvas, axes, ncols=3)


def _named(name: str) -> str:
    return "/".join(map(str, _LAYUPS[name]))


def _summary(laps: dict[str, _Lap]) -> Table:
    rows: list[list[Cell]] = []
    for name, lap in laps.items():
        worst = lap.plies[lap.sigma_2.argmax()]
        peaks = [
            max(each.tau_12 for each in lap.plies),
            max(each.tension for each in lap.interfaces),
            max(each.shear for each in lap.interfaces),
        ]
        where = f"{worst.ply + 1} ({worst.angle:g}°)"
        sigma_2 = round(worst.greatest_sigma_2)
        rows.append([name, _named(name), sigma_2, where, *map(round, peaks), lap.estimate])
    columns = [
        "stacking",
        "from the bond",
        "sigma_22",
        "in ply",
        "tau_12",
        "mean peel",
        "mean shear",
        "estimate",
    ]
    return Table(
        columns, rows, "The greatest in any ply or interface (psi)", "stackings", "stresses in {stress}"
    )


def _ply_by_ply(laps: dict[str, _Lap]) -> Table:
    rows: list[list[Cell]] = [
        [
            name,
            ply.ply + 1,
            ply.angle,
            *map(round, (ply.greatest_sigma_2, ply.tau_12, face.tension, face.shear)),
        ]
        for name in (_TESTED, _RESTACKED)
        for ply, face in zip(laps[name].plies, laps[name].interfaces, strict=True)
    ]
    columns = ["stacking", "ply", "angle", "sigma_22", "tau_12", "mean peel", "mean shear"]
    title = "Ply by ply; the means are on each ply's face toward the bond (psi)"
    return Table(columns, rows, title, "ply-by-ply", "angles in degrees; stresses in {stress}")


def _verdicts(laps: dict[str, _Lap]) -> list[Block]:
    tested = laps[_TESTED]
    second, first = tested.sigma_2.argsort()[-2:]
    distances, stresses = _along_plies(tested)
    greatest = {name: lap.sigma_2.max() for name, lap in laps.items()}
    peel = {name: max(each.tension for each in lap.interfaces) for name, lap in laps.items()}
    moved_to = laps[_RESTACKED].plies[laps[_RESTACKED].sigma_2.argmax()]
    return [
        Text(
            f"{'In keeping with' if first == 0 else 'Against'} their finding, stress across the fibres is greatest "
            f"in ply {first + 1} from the bond, at {tested.plies[first].angle:g}°, "
            f"{distances[stresses[:, first].argmax()]:.3f} in from the loaded edge. It is "
            f"{greatest[_TESTED] / tested.sigma_2[second]:.1f} times the next greatest, and "
            f"{greatest[_TESTED] / peel[_TESTED]:.1f} times the greatest mean peel on an interface.",
            "verdict",
        ),
        Text(
            f"With the same plies restacked to put 0° at the bond, the greatest sigma_22 changes by "
            f"{change(greatest[_RESTACKED], greatest[_TESTED])} and lies in ply {moved_to.ply + 1}, at "
            f"{moved_to.angle:g}°; the greatest mean peel changes by {change(peel[_RESTACKED], peel[_TESTED])}. With "
            f"the pattern that they suggest, sigma_22 changes by {change(greatest[_SUGGESTED], greatest[_TESTED])}. "
            "These are stresses, not strengths.",
            "verdict",
        ),
    ]


def _against_table_5_13(laps: dict[str, _Lap], printed: list[dict[str, str]]) -> Text:
    case = laps[_TESTED].solution.case
    x = _PRINTED_AT - case.half_overlap
    tested, straight = (
        laps[name].solution.ply_stresses("upper", x).ply_axes[0] for name in (_TESTED, _STRAIGHT)
    )
    bond3 = renton_vinson(case)
    loaded, at_its_tip = (bond3.ply_stresses(name, x).ply_axes[0, 1] for name in ("upper", "lower"))
    (sigma_2, tau_12), (at_zero, _) = (numbers(row, "sigma_2", "tau_12") for row in printed)
    return Text(
        f"On the loaded adherend's bond face, {_PRINTED_AT} in from the edge, the continuum's sigma_22 in the 45° ply "
        f"is {tested[1] / straight[1]:.1f} times that in an adherend of 0° plies; Table 5-13 has "
        f"{sigma_2 / at_zero:.1f}. The sizes do not agree: sigma_22 is {tested[1]:,.0f} psi against their "
        f"{sigma_2:,.0f}, and tau_12 {abs(tested[5]):,.0f} against {tau_12:,.0f}. Theirs are BOND3's, whose axial "
        f"stress is not to be trusted so near an end: our BOND3 has a sigma_22 of {loaded:,.0f} there, and of "
        f"{at_its_tip:,.0f} across the bond, in the other adherend's free tip. No error estimate covers these values "
        "at a point."
    )


def _across_the_width(case: Case, laps: dict[str, _Lap]) -> list[Block]:
    pair = (_TESTED, _RESTACKED)
    warped = [_lap(case, _LAYUPS[name], warping=True) for name in pair]
    in_arms = [[arm_sigma_2(laps[name].solution, free).max() for name in pair] for free in (False, True)]
    found = {
        "the joint, in plane strain": [laps[name].sigma_2.max() for name in pair],
        "the joint, with warping": [lap.sigma_2.max() for lap in warped],
        "the arm alone, in plane strain": in_arms[0],
        "the arm alone, with free sides": in_arms[1],
    }
    rows: list[list[Cell]] = [
        [name, round(tested), round(restacked), change(restacked, tested)]
        for name, (tested, restacked) in found.items()
    ]
    return [
        Table(
            ["across the width", *pair, "change"],
            rows,
            "The greatest sigma_22 under other restraints (psi)",
            "width-restraint",
            "stresses in {stress}",
        ),
        Text(
            "Plane strain keeps a laminate from narrowing, which stretches a 45° ply across its fibres. Warping lets "
            f"the plies slide across the width, but not narrow; its estimates are {warped[0].estimate} and "
            f"{warped[1].estimate}. The arm alone is laminate theory under the force and the moment at the edge of "
            "the overlap, without the bond's own concentration. Freeing its sides changes the tested stacking's "
            f"sigma_22 by {change(in_arms[1][0], in_arms[0][0])}. A specimen 1 in wide can narrow, so "
            "plane strain is likely to overstate its sigma_22 at mid-width. No row has the stresses at the free "
            "sides themselves."
        ),
    ]


def ply_blocks() -> list[Block]:
    printed = [row for row in printed_rows("renton_vinson_ply_stresses") if row["specimen"] == _GROUP]
    case = specimen(printed[0]["layup"], *numbers(printed[0], "overlap", "thickness", "load"))
    laps = {name: _lap(case, layup) for name, layup in _LAYUPS.items()}
    caption = (
        "The continuum's stress across the fibres, at the mid-thickness of the three plies nearest the bond."
    )
    return [
        Heading("The ply beside the bond"),
        Text(
            "In fatigue their angle-ply laps began to fail in the 45° ply beside the adhesive, at the loaded edge of "
            'the overlap. They put it down to "excessive in-plane stresses normal to the fiber direction in the '
            'resin", advise against such a ply there, and suggest that a 0° ply might help, in a 0/45/0/-45 pattern. '
            f"Group {_GROUP} failed in that ply in the static tests too (Table 5-1), though on static strength they "
            "found the plies' orientation to have a minor effect. They give no transverse strength, so we compare "
            f"stresses and fit nothing. This is that group by the continuum, at Table 5-13's {case.load.tension:g} "
            "lbf/in. A ply is read at its mid-thickness, and interlaminar stress is a mean over one ply's thickness. "
            "The order of the seven plies is our reading of their patterns, and the adhesive is linear, with the "
            "springs of the nearest tests."
        ),
        *_verdicts(laps),
        _summary(laps),
        Figure("ply-beside-the-bond", caption, partial(_draw, laps), (7.4, 3.2)),
        _ply_by_ply(laps),
        _against_table_5_13(laps, printed),
        *_across_the_width(case, laps),
        *(Text(f"fem: {text}", "note") for text in laps[_TESTED].solution.warnings),
    ]
