"""How a nonlinear adhesive flattens the peak as the load grows."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from ..joints import Model, Options, Solution
from ..joints.profile import stations
from .report import Block, Cell, Figure, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LINEAR = 1e-6
_SHARES = (_LINEAR, 0.25, 0.5, 0.75)


def rising_load(model: Model, full: Solution, options: Options) -> dict[float, Solution]:
    """Solutions at shares of the load, from a vanishing one to ``full``."""
    rough = replace(options, tol=max(options.tol, 5e-3))
    return {
        share: model(replace(full.case, load=full.case.load.scaled(share)), rough) for share in _SHARES
    } | {1.0: full}


def flattening(series: Mapping[float, Solution]) -> dict[str, float]:
    """Peak shear per unit load at each share of the load, over that under a vanishing load."""
    linear = series[_LINEAR].shear.peak / _LINEAR
    return {
        f"{share:.0%}": each.shear.peak / share / linear for share, each in series.items() if share > _LINEAR
    }


def flattening_blocks(by_model: Mapping[str, Mapping[float, Solution]]) -> list[Block]:
    ratios = {name: flattening(series) for name, series in by_model.items()}
    rows: list[list[Cell]] = [
        [name, *(f"{each:.3f}" for each in ratio.values())] for name, ratio in ratios.items()
    ]
    case = by_model["fem"][1.0].case

    def draw(canvas: Canvas) -> None:
        from .plots.style import MARKERS, line, literal, model_line, x_label

        curves, peaks = canvas.subplots(1, 2)
        x = stations(case.half_overlap, 40)
        for i, (share, solution) in enumerate(by_model["fem"].items()):
            curves.plot(x, solution.shear(x) / share, label=f"{share:.0%}" if i else "linear", **line(i))
        curves.set(
            xlabel=x_label(case),
            ylabel=f"shear / share of the load ({case.unit_system.stress})",
            title="The continuum",
        )
        curves.legend(handlelength=3)
        for i, (name, ratio) in enumerate(ratios.items()):
            style = model_line(name, i) | {"marker": MARKERS[i % len(MARKERS)], "label": literal(name)}
            peaks.plot([0, *(100 * share for share in (*_SHARES[1:], 1))], [1, *ratio.values()], **style)
        peaks.set(xlabel="share of the load (%)", ylabel="peak shear / linear peak", ylim=(0, None))
        peaks.legend(handlelength=3)

    return [
        Table(
            ["share of the load", *ratios["fem"]],
            rows,
            "The peak flattens: peak shear over the linear peak",
            "flattening",
        ),
        Figure(
            "flattening",
            "As the load grows, the adhesive yields and the shear peak flattens.",
            draw,
            (7.2, 3.2),
        ),
    ]
