"""How a nonlinear adhesive flattens the peak as the load grows."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from ...joints import Model, Options, Solution
from ...joints.limits import with_linear_adhesive
from ...reports.blocks import Block, Cell, Figure, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_FRACTIONS = (0.25, 0.5, 0.75, 1.0)

#: Fraction of the load -> the solutions with the adhesive's law, and with its initial modulus.
Series = Mapping[float, tuple[Solution, Solution]]


def rising_load(model: Model, full: Solution, options: Options) -> Series:
    """Each pair is at one load, so that the joint's rotation is not taken for yielding."""
    coarse = replace(options, tol=max(options.tol, 3e-2))
    series = {}
    for fraction in _FRACTIONS:
        case = replace(full.case, load=full.case.load.scaled(fraction))
        linear = with_linear_adhesive(case)
        real = full if fraction == 1 else model(case, coarse)
        series[fraction] = real, (model.linear_form or model)(linear, coarse)
    return series


def flattening(series: Series) -> dict[str, float]:
    """Peak shear at each fraction of the load, over that with a linear adhesive."""
    return {
        f"{fraction:.0%}": abs(real.shear.peak / linear.shear.peak)
        for fraction, (real, linear) in series.items()
    }


def flattening_blocks(by_model: Mapping[str, Series]) -> list[Block]:
    ratios = {name: flattening(series) for name, series in by_model.items()}
    rows: list[list[Cell]] = [
        [name, *(f"{each:.3f}" for each in ratio.values())] for name, ratio in ratios.items()
    ]
    # It is the reference, unless that does not follow the law.
    first = next(iter(by_model))
    case = by_model[first][1.0][0].case
    # Thermal stress does not grow with the load, and may yield the adhesive with none.
    has_thermal_load = bool(case.load.temperature_change)

    def draw(canvas: Canvas) -> None:
        from ...reports.looks import line, model_line
        from ...reports.plots.style import MARKERS, literal, x_label
        from ...reports.plots.zones import shade_zones
        from ...reports.zone_looks import broken_at_voids

        curves, peaks = canvas.subplots(1, 2)
        x = case.stations(40)
        for i, (fraction, (solution, _)) in enumerate(by_model[first].items()):
            scale = 1 if has_thermal_load else fraction
            curve = broken_at_voids(case, x, solution.shear(x) / scale)
            curves.plot(*curve, label=f"{fraction:.0%}", **line(i))
        shade_zones(curves, case)
        shear = "shear" if has_thermal_load else "shear / fraction of the load"
        curves.set(
            xlabel=x_label(case), ylabel=f"{shear} ({case.unit_system.stress})", title=f"By {literal(first)}"
        )
        curves.legend(handlelength=3)
        for i, (name, ratio) in enumerate(ratios.items()):
            style = model_line(name, i) | {"marker": MARKERS[i % len(MARKERS)], "label": literal(name)}
            points = [] if has_thermal_load else [(0.0, 1.0)]
            points += zip(_FRACTIONS, ratio.values(), strict=True)
            peaks.plot([100 * fraction for fraction, _ in points], [value for _, value in points], **style)
        peaks.set(xlabel="fraction of the load (%)", ylabel="peak shear / linear peak", ylim=(0, None))
        peaks.legend(handlelength=3)

    title = "The peak flattens: peak shear over a linear adhesive's"
    caption = "As the load grows, the adhesive yields and the shear peak flattens."
    return [
        Table(["share of the load", *ratios[first]], rows, title, "flattening"),
        Figure("flattening", caption, draw, (7.2, 3.2)),
    ]
