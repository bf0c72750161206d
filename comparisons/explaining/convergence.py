"""Why no stress is read at a corner: as the mesh is refined, the mid-plane settles and the corner does not."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...fem.studies.corner_stress import corner_cell_size, refinement_series, stress_toward
from ...joints import Case, InputError, NotCoveredError, Solution
from ...joints.inputs.case_files.finding import CaseLike, as_case
from ...joints.limits import without_ply_checks
from ...joints.support.arrays import Array
from ...joints.support.errors import one_of
from ...reports.blocks import Block, Cell, Figure, Table, Text
from ...reports.report import Report
from ..registry import PLANE_REFERENCES, citations_of
from .coarse_report import coarse_report
from .coarse_study import Lengths, coarse_model, coarse_study
from .corners import PlacedCorner, placed_corners
from .hierarchy import hierarchy_study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_MOST_DRAWN = 4
# Distances from a corner, in adhesive thicknesses. Those of the fit are near enough for the first term to rule, yet
# outside the innermost cells.
_DRAWN = np.geomspace(3e-6, 0.3, 31)
_FITTED = np.geomspace(3e-6, 3e-4, 15)


class _Refinement(NamedTuple):
    """One mesh: the size of its cell at one corner over the adhesive's thickness, and the stresses."""

    order: int
    corner_cell: float
    unknowns: int
    peaks: dict[str, float]
    corner_stress: float


def _stress_near(solution: Solution, corner: PlacedCorner, distances: Array) -> Array:
    return stress_toward(
        solution, corner.point, corner.bisector, solution.case.adhesive.thickness * distances
    )


def _level(solution: Solution, corner: PlacedCorner) -> _Refinement:
    size = float(corner_cell_size(solution, corner.point))
    return _Refinement(
        solution.details["order"],
        size / solution.case.adhesive.thickness,
        solution.details["unknowns"],
        {name: profile.peak for name, profile in solution.stresses.items()},
        float(stress_toward(solution, corner.point, corner.bisector, np.array([1e-3 * size]))[0]),
    )


def _verdict(before: _Refinement, last: _Refinement, corner: PlacedCorner) -> Text:
    change = max(abs(peak / before.peaks[name] - 1) for name, peak in last.peaks.items())
    growth = last.corner_stress / before.corner_stress
    return Text(
        f"On the last refinement the mid-plane peaks moved by {change:.0e} of their value, while the stress at the "
        f"corner ({corner.corner.description}) changed by a factor of {growth:.2f}. A stress read at a singular "
        "corner measures the mesh, not the joint.",
        "verdict",
    )


def _refinement_table(levels: Sequence[_Refinement], unit: str) -> Table:
    rows: list[list[Cell]] = [
        [each.order, each.corner_cell, each.unknowns, *each.peaks.values(), each.corner_stress]
        for each in levels
    ]
    columns = [
        "order",
        "corner cell / h",
        "unknowns",
        *(f"peak {name.replace('_', ' ')}" for name in levels[0].peaks),
        "corner stress",
    ]
    title = f"Refinement (stresses in {unit}; h is the adhesive's thickness)"
    return Table(columns, rows, title, "refinement", units="stresses in {stress}")


def _exponent_text(root: complex) -> str:
    return f"{root.real:.5f}" + (f" ± {root.imag:.5f}i" if root.imag else "")


def _exponent_blocks(finest: Solution, corners: Sequence[PlacedCorner]) -> list[Block]:
    rows: list[list[Cell]] = []
    for each in corners:
        exponents = each.corner.exponents
        slope = np.polyfit(np.log(_FITTED), np.log(_stress_near(finest, each, _FITTED)), 1)[0]
        listed = ", ".join(map(_exponent_text, exponents)) or "not singular"
        rows.append(
            [each.corner.description, listed, exponents[0].real - 1 if exponents else None, float(slope)]
        )
    columns = ["corner", "lambda", "lambda - 1", "slope of the FE stress"]
    blocks: list[Block] = [
        Table(columns, rows, "Wedge exponents: stress goes as r^(lambda - 1)", "exponents")
    ]
    if any(len(each.corner.exponents) > 1 for each in corners):
        blocks.append(
            Text("Where a corner has two exponents, the slope lies between them until very near it.", "note")
        )
    return blocks


def _draw_refinement(levels: Sequence[_Refinement], axes: Axes) -> None:
    from ...reports.looks import REFERENCE, line

    sizes = [each.corner_cell for each in levels]
    axes.loglog(
        sizes, [each.corner_stress for each in levels], marker="s", label="at the corner", **REFERENCE
    )
    for i, name in enumerate(levels[0].peaks):
        peaks = [abs(each.peaks[name]) for each in levels]
        axes.loglog(
            sizes, peaks, marker="o^v"[i], label=f"mid-plane peak {name.replace('_', ' ')}", **line(i)
        )
    axes.set(xlabel="corner cell / adhesive thickness", title="Refining the mesh")
    axes.invert_xaxis()
    axes.legend(handlelength=3)


def _draw_singularities(finest: Solution, corners: Sequence[PlacedCorner], axes: Axes) -> None:
    from ...reports.looks import line
    from ...reports.plots.style import MARKERS

    for i, each in enumerate(corners):
        colour = line(i)["color"]
        stresses = _stress_near(finest, each, _DRAWN)
        axes.loglog(
            _DRAWN, stresses, MARKERS[i], color=colour, markerfacecolor="none", label=each.corner.description
        )
        if exponents := each.corner.exponents:
            power_law = stresses[4] * (_DRAWN / _DRAWN[4]) ** (exponents[0].real - 1)
            axes.loglog(_DRAWN, power_law, color=colour, linewidth=0.9)
    axes.set(xlabel="$r$ / adhesive thickness", title=r"Finest mesh, and the slope $\lambda - 1$")


def _mesh_study(case: Case) -> Report:
    unit = case.unit_system.stress
    solutions = refinement_series(without_ply_checks(case))
    corners = list(placed_corners(case))
    strongest = sorted(corners, key=lambda each: -_stress_near(solutions[-1], each, _DRAWN[:1])[0])
    levels = [_level(each, strongest[0]) for each in solutions]

    def draw(canvas: Canvas) -> None:
        left, right = canvas.subplots(1, 2)
        _draw_refinement(levels, left)
        _draw_singularities(solutions[-1], strongest[:_MOST_DRAWN], right)
        for axes in (left, right):
            axes.set_ylabel(f"stress ({unit})")
        canvas.legend(*right.get_legend_handles_labels(), loc="outside lower center", ncols=2)

    caption = (
        "Left: the mid-plane settles and the corner does not. Right: the norm of the stress toward the most stressed "
        "corners (markers), and the wedge solution's slope (lines)."
    )
    blocks = [
        _verdict(levels[-2], levels[-1], strongest[0]),
        _refinement_table(levels, unit),
        *_exponent_blocks(solutions[-1], corners),
        Figure("convergence", caption, draw, (7.4, 3.9)),
    ]
    data = {"model": "fem", "units": case.units, "levels": [each._asdict() for each in levels]}
    title = f"Convergence: {case.title or case.joint.type}"
    return Report(title, blocks, case, citations=citations_of(["fem"]), data=data)


def convergence_study(
    case: CaseLike,
    model: str = "fem",
    *,
    element_length: Lengths | None = None,
    through: int | None = None,
    through_adherends: int | None = None,
    incompatible_modes: bool = False,
    springs: bool = False,
) -> Report:
    """Refine a reference ``model`` on ``case``, level by level, and report how its results settle.

    With "fem", the mid-plane peaks settle while the corner stress climbs without end. With "layerwise", each level of
    its hierarchy is scored, with the classical theories beside it.

    With an ``element_length``, or several, it solves a global model's even meshes instead, scores their peaks against
    fem's, and names the longest element that is within 10%. A length is in the case's unit, or has its own, as in
    "0.1 in". The elements are four-node quadrilaterals, plain or with ``incompatible_modes``. By default there is one
    ``through`` the adhesive, and ``through_adherends`` is two. With ``springs``, the adherends are plates, joined by a
    spring at each pair of nodes.
    """
    case = as_case(case)
    model = one_of("--model", model, PLANE_REFERENCES)
    if case.crack:
        raise NotCoveredError("this study follows the peak stresses, and a cracked joint has none")
    if element_length is not None:
        if model != "fem":
            raise InputError(
                "--model", model, "--element-length is scored against fem; leave out one of the two"
            )
        coarse = coarse_model(case, through, through_adherends, incompatible_modes, springs)
        return coarse_report(coarse_study(coarse, element_length))
    if springs or incompatible_modes or through is not None or through_adherends is not None:
        raise InputError(
            "--element-length", None, "a coarse mesh needs its lengths; give them, as in 5,2.5,1"
        )
    return hierarchy_study(case) if model == "layerwise" else _mesh_study(case)
