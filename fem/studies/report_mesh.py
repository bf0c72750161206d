"""The finite-element model of Delale's report: 544 incompatible-mode elements on 620 nodes."""

from __future__ import annotations

from dataclasses import dataclass

from ...joints import Case
from ...joints.support.arrays import Array
from ...meshes.gmsh_mesher import quad_mesh
from ...meshes.grading import Span
from ..discretisation.elements import ElementQM6
from ..mechanics.problem import problem_of
from .centre_stresses import centre_stresses


@dataclass(frozen=True, eq=False)
class MidpointStresses:
    x: Array
    stresses: dict[str, Array]
    elements: int
    nodes: int


def solve_report_mesh(case: Case) -> MidpointStresses:
    """64 x 6 even elements in half the plate, 32 x 1 in the adhesive and 32 x 4 in the stiffener.

    The report gives the two totals and the single adhesive layer; this layout is one that fits them.
    """
    problem = problem_of(case)
    x = problem.layout.breaks(0)
    y = problem.layout.breaks(1)
    spans = [
        [Span(at[i], at[i + 1], n) for i, n in enumerate(counts)]
        for at, counts in ((x, (32, 32)), (y, (6, 1, 4)))
    ]
    mesh = quad_mesh(problem.layout, *spans)
    x, stresses = centre_stresses(problem, mesh, ElementQM6())
    return MidpointStresses(x, stresses, mesh.cells.shape[1], mesh.points.shape[1])
