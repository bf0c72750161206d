"""The joints on which Hart-Smith's rules are tried, and a curve of his with the continuum's points on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ....analytic import hart_smith
from ....fem import fem
from ....joints import Adherend, Adhesive, Case, Isotropic, Load, Options, Solution
from ....joints.geometry.joint import Joint
from ....reports.blocks import Cell, Figure, Table
from ....reports.looks import line
from ....reports.plots.style import MARKERS

ALUMINIUM = Isotropic(E=71700, nu=0.3)
SKIN = 1.6
ARM = 400.0
_RATIO = "overlap / thickness, $l/t$"
#: Moments and peaks are wanted to two digits, and this is reached in a third of the default's time.
FOR_POINTS = Options(tol=2e-2)
ASSUMED = (
    "Our copy of the paper lacks its figures, so the curves are drawn from its equations. Assumed throughout: "
    f"aluminium with E = 71.7 GPa and nu = 0.3, a {SKIN} mm sheet, a 0.1 mm adhesive with E = 2 GPa and "
    f"nu = 0.35, and {ARM:g} mm arms between pins. The continuum's points are within {FOR_POINTS.tol:.0%} of peak "
    "by its own estimate."
)


def aluminium(joint: Joint, stress: float, upper: float = SKIN, lower: float = SKIN) -> Case:
    """A joint whose ``lower`` adherend carries ``stress`` MPa."""
    parts = Adherend(upper, ALUMINIUM), Adherend(lower, ALUMINIUM), Adhesive(0.1, Isotropic(E=2000, nu=0.35))
    return Case(joint, *parts, Load(stress * lower), "mm-N", "Hart-Smith's joints")


@dataclass(frozen=True)
class Family:
    """Joints along one parameter, solved densely by the closed form and at ``points`` by the continuum."""

    curve: Mapping[float, Solution]
    theory: Mapping[float, Solution]
    continuum: Mapping[float, Solution]

    def gap(self, measure: Callable[[Solution], Any], at: float) -> float:
        """The theory's error at one of the points."""
        return float(measure(self.theory[at]) / measure(self.continuum[at]) - 1)


def family(case_at: Callable[[float], Case], points: Sequence[float]) -> Family:
    dense = np.linspace(min(points) ** 0.5, max(points) ** 0.5, 50) ** 2
    return Family(
        {x: hart_smith(case_at(x)) for x in dense.tolist()},
        {x: hart_smith(case_at(x)) for x in points},
        {x: fem(case_at(x), FOR_POINTS) for x in points},
    )


@dataclass(frozen=True)
class Panel:
    """``series`` maps each label to a family and what to read from its solutions."""

    y_label: str
    series: Mapping[str, tuple[Family, Callable[[Solution], Any]]]
    extra: Callable[[Axes], object] | None = None

    def draw(self, axes: Axes) -> None:
        for i, (label, (joints, measure)) in enumerate(self.series.items()):
            axes.plot(list(joints.curve), list(map(measure, joints.curve.values())), label=label, **line(i))
            points = list(joints.continuum), list(map(measure, joints.continuum.values()))
            axes.plot(*points, MARKERS[i], color=line(i)["color"], markeredgecolor="black", label="continuum")
        if self.extra:
            self.extra(axes)
        axes.set(ylabel=self.y_label, ylim=(0, None))
        axes.legend(handlelength=3)


def figure_with_data(name: str, caption: str, *panels: Panel, x_label: str = _RATIO) -> tuple[Figure, Table]:
    rows: list[list[Cell]] = [
        [panel.y_label, label, source, float(x), float(measure(solution))]
        for panel in panels
        for label, (joints, measure) in panel.series.items()
        for source, solutions in (("hart-smith", joints.curve), ("fem", joints.continuum))
        for x, solution in solutions.items()
    ]

    def draw(canvas: Any) -> None:
        for panel, axes in zip(panels, canvas.subplots(1, len(panels), squeeze=False)[0], strict=True):
            panel.draw(axes)
            axes.set_xlabel(x_label)

    size = (7.2, 3.3) if len(panels) > 1 else (5.6, 3.6)
    columns = ["quantity", "series", "source", "x", "value"]
    units = "x and value are ratios, as on the axes of its figure"
    return Figure(name, caption, draw, size), Table(columns, rows, name=name, units=units)
