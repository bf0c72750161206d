"""A solution's ply measures, as tables and a figure."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..joints import Case, Solution
from ..joints.materials.strengths import DELAMINATION, STRENGTHS_OF
from ..joints.results.failure_modes.base import FAILURE_MODES, Demand, Place
from ..joints.results.failure_modes.plies import short_ply_text
from ..joints.results.plies.measures import PlyMeasures
from .blocks import Block, Cell, Figure, Table, Text

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_AS_HEADED = "as its headings say; plies count from 1 at the bond"


def place_text(case: Case, mode: str, place: Place) -> str:
    """For a column of a table. A reader counts plies from 1."""
    ply = None if place.ply is None else f"ply {place.ply + 1}"
    if mode in STRENGTHS_OF and place.part and place.ply is not None:
        ply = short_ply_text(case, mode, place.part, place.ply)
    x = None if place.x is None else f"x = {place.x:z.4g} {case.unit_system.length}"
    return ", ".join(filter(None, (place.part, ply, x)))


def without_place(text: str, place: Place) -> str:
    """The text of a ply's demand starts with its place, which a table gives in a column of its own."""
    return text if place.ply is None else text.split(f" of {place.part}: ", 1)[-1]


def _basis(case: Case, measures: PlyMeasures) -> str:
    length = f"{measures.averaging_length:g} {case.unit_system.length}"
    assumed = " (assumed: one ply)" if case.ply_checks.is_length_assumed else ""
    estimate = measures.error_estimate
    error = "no error estimate" if estimate is None else f"error estimate {estimate:.1e}"
    return f"interlaminar stress is averaged over {length}{assumed}; {error}"


def ply_mode_blocks(solution: Solution) -> list[Block]:
    """Each mode's utilisation and place, at the solution's own load."""
    case = solution.case
    measures = solution._ply_measures_if_any
    if measures is None:
        return []
    if not measures.critical:
        return [Text(f"No ply mode is checked. In the tables of plies, {_basis(case, measures)}.")]
    shown: list[list[Cell]] = []
    saved: list[list[Cell]] = []
    for mode in measures.critical:
        for demand in FAILURE_MODES[mode].checks(solution):
            if isinstance(demand, Demand):
                part, ply, x = demand.place
                text = without_place(demand.text, demand.place)
                shown.append([mode, f"{demand.utilisation:#.3g}", text, place_text(case, mode, demand.place)])
                saved.append([mode, demand.utilisation, demand.text, part, (ply or 0) + 1, x])
    columns = ["mode", "utilisation", "demand and limit"]
    places = ["adherend", "ply", f"x ({case.unit_system.length})"]
    return [
        Table([*columns, "where"], shown, f"The plies: {_basis(case, measures)}"),
        Table([*columns, *places], saved, name="ply-utilisation", units=_AS_HEADED),
    ]


def ply_stress_tables(solution: Solution, is_aside: bool = False) -> list[Block]:
    """A row for each interface, and one for each ply."""
    case = solution.case
    if not (measures := solution._ply_measures_if_any):
        return []
    stress = case.unit_system.stress
    length = case.unit_system.length
    faces: list[list[Cell]] = [
        [part, ply + 1, short_ply_text(case, DELAMINATION, part, ply), *values]
        for part, ply, *values in measures.interfaces
    ]
    plies: list[list[Cell]] = [[part, ply + 1, *values] for part, ply, *values in measures.plies]
    means = [f"tension ({stress})", f"tension at x ({length})", f"shear ({stress})", f"shear at x ({length})"]
    extremes = [f"{end} {name} ({stress})" for name in ("sigma_1", "sigma_2") for end in ("max", "min")]
    return [
        Table(
            ["adherend", "ply", "interface", *means],
            faces,
            f"Each interface: the greatest means over {measures.averaging_length:g} {length}",
            "interfaces",
            f"{_AS_HEADED}, and an interface is its ply's face toward the bond",
            is_aside=is_aside,
        ),
        Table(
            ["adherend", "ply", "angle (deg)", *extremes, f"max |tau_12| ({stress})"],
            plies,
            "Each ply: the extremes along its mid-thickness, in its own axes",
            "ply-extremes",
            _AS_HEADED,
            is_aside=is_aside,
        ),
    ]


def ply_figures(solution: Solution, load: str) -> list[Block]:
    """None if no mode is checked. ``load`` names the solution's load."""
    case = solution.case
    measures = solution._ply_measures_if_any
    if not measures or not measures.critical:
        return []

    def draw(canvas: Canvas) -> None:
        from .plots.ply_utilisation import draw_ply_utilisation

        draw_ply_utilisation(case, measures, canvas)

    caption = (
        f"The plies' utilisation at {load}, with a close-up of each critical place. It is not to scale. Plies count "
        "from the bond, and each has the colour of its mid-thickness."
    )
    if DELAMINATION in measures.critical:
        length = f"{measures.averaging_length:g} {case.unit_system.length}"
        caption += f" Each interface is a band, coloured by the index of its mean stresses over {length}."
    size = (7.2, 1.0 + 2.0 * len(measures.critical))
    return [Figure("ply-utilisation", caption, draw, size)]
