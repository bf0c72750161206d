"""Draws the gallery's pictures, each as ``bondline solve`` saves it, and the axes and signs."""

from pathlib import Path

import numpy as np

from bondline import example_case, solve
from bondline.reports.blocks import Figure
from bondline.reports.plots.arrows import draw_arrow
from bondline.reports.plots.curves import plot_stress
from bondline.reports.plots.sketch import draw_loaded, drawable
from bondline.reports.plots.style import rendered
from bondline.reports.solution_report import drawing_figure

HERE = Path(__file__).parent
EXAMPLES = [
    line.split()[2]
    for line in (HERE.parent / "gallery.md").read_text().splitlines()
    if line.startswith("bondline solve")
]


def save(figure, path):
    path.write_bytes(rendered(figure, "png")["png"])


def draw_axes_and_signs(canvas):
    case = example_case("narrow-lap")
    whole, block, beam = canvas.subplot_mosaic("AA;BC", height_ratios=(5, 4)).values()

    def arrow(axes, tail, head, text, offset=(0, 0), colour="#0b5394", **style):
        draw_arrow(axes, tail, head, color=colour, **style)
        axes.annotate(text, head, offset, textcoords="offset points", ha="center", va="center", color=colour)

    (left, right), (_, top) = draw_loaded(case, drawable(case).layout, whole)
    arrow(whole, (0, 0), (0.75 * right, 0), "x", (7, 3), "#d55e00")
    arrow(whole, (0, 0), (0, 1.9 * top), "y", (7, 0), "#d55e00")
    whole.text(0.7 * left, top / 2, "upper", ha="center", va="center")
    whole.text(0.7 * right, -top * 0.6, "lower", ha="center", va="center")
    whole.text(
        0.6 * right, 1.2 * top, "w runs across the width,\nfrom its middle", ha="center", color="#d55e00"
    )
    whole.set(xlim=(1.25 * left, 1.25 * right), ylim=(-1.3 * top, 2.1 * top))

    block.fill([-1, 1, 1, -1], [-1, -1, 1, 1], color="0.75", edgecolor="0.25")
    for side in (1, -1):
        arrow(block, (0, 1.4 * side), (0, 2.5 * side), "peel" if side > 0 else "", (18, -5))
        arrow(
            block, (-0.8 * side, 1.22 * side), (0.9 * side, 1.22 * side), "shear" if side > 0 else "", (18, 0)
        )
    block.set(xlim=(-4, 4), ylim=(-2.6, 2.6), aspect=1, title="Positive stresses in the adhesive")

    beam.fill([-1.5, 1.5, 1.5, -1.5], [-0.7, -0.7, 0.7, 0.7], color="#c9dcec", edgecolor="0.25")
    for side in (1, -1):
        names = np.array(["N", "Q", "M"]) if side > 0 else [""] * 3
        arrow(beam, (1.9 * side, 0), (4 * side, 0), names[0], (7, 0))
        arrow(beam, (1.75 * side, -0.9 * side), (1.75 * side, 1.1 * side), names[1], (0, 7))
        bend = f"arc3,rad={-0.6 * side}"
        arrow(beam, (2.5 * side, 1), (2.5 * side, -1.1), names[2], (0, -7), connectionstyle=bend)
    beam.set(xlim=(-4.6, 4.6), ylim=(-2.6, 2.6), aspect=1, title="Positive forces in an adherend")
    for axes in (whole, block, beam):
        axes.set_axis_off()


def stresses_figure(solution):
    def draw(canvas):
        panels = canvas.subplots(1, len(solution.stresses), squeeze=False)[0]
        for stress, axes in zip(solution.stresses, panels, strict=True):
            plot_stress([solution], stress, axes)

    return Figure("stresses", "", draw, (7.2, 2.1))


if __name__ == "__main__":
    save(Figure("axes", "", draw_axes_and_signs, (7.2, 3.8)), HERE / "axes-and-signs.png")
    for name in EXAMPLES:
        solution = solve(name)
        save(drawing_figure(solution.case), HERE / "gallery" / f"{name}-drawing.png")
        save(stresses_figure(solution), HERE / "gallery" / f"{name}-stresses.png")
