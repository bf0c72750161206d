"""A joint of finite width: its stresses over the bond's surface and across it, and how it curls."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from ...fem import SolidSolution
from ...fem.width.nodal_values import deflection
from ...joints import Case, Profile, Solution
from ...joints.support.arrays import Array
from ...joints.support.profile import SurfaceProfile, beside, stations
from ..looks import REFERENCE, line
from .style import DIVERGING, legend_above, stress_label, x_label

# A close-up of a corner shows this many adhesive thicknesses each way.
_CLOSE_UP = 12


def _solid(solution: Solution) -> tuple[SolidSolution, float]:
    """And half its width."""
    assert isinstance(solution, SolidSolution)
    assert solution.case.width
    return solution, solution.case.width / 2


def _w_label(solution: Solution) -> str:
    return f"w ({solution.case.unit_system.length})"


def _peak_place(profile: Profile) -> tuple[float, float]:
    assert isinstance(profile, SurfaceProfile)
    return profile.peak_at, profile.peak_across


def _window(place: float, half: float, size: float) -> Array:
    size = min(size, 2 * half)
    start = np.clip(place - size / 2, -half, half - size)
    return np.linspace(start, start + size, 81)


def _with_junctions(case: Case, x: Array) -> Array:
    """And a station on each side of every junction among them, so that no colour is blended across one."""
    added = beside(case.bond_line.junctions, case.half_overlap).ravel()
    return np.union1d(x, added[(x[0] < added) & (added < x[-1])])


def _mark_zones(case: Case, axes: Axes) -> None:
    for void in case.bond_line.voids:
        axes.axvspan(void.left, void.right, facecolor="white", edgecolor="0.5", hatch="///", linewidth=0.6)
    for x in case.bond_line.interfaces:
        axes.axvline(x, color="0.3", linewidth=0.6, linestyle=":")


def draw_maps(solution: Solution, canvas: Canvas) -> None:
    solid, half_width = _solid(solution)
    case = solid.case
    rows = canvas.subplots(len(solid._curves), 2, width_ratios=[3, 2])
    size = _CLOSE_UP * case.adhesive.thickness
    for (name, profile), (whole, close) in zip(solid._curves.items(), rows, strict=True):
        peak_x, peak_w = _peak_place(profile)
        limit = abs(profile.peak) or 1.0
        grids = {
            whole: (case.stations(24), stations(half_width, 24)),
            close: (
                _with_junctions(case, _window(peak_x, case.half_overlap, size)),
                _window(peak_w, half_width, size),
            ),
        }
        for axes, (x, w) in grids.items():
            values = solid.on_surface(x, w)[name].T
            filled = axes.pcolormesh(
                x, w, values, cmap=DIVERGING, vmin=-limit, vmax=limit, shading="gouraud", rasterized=True
            )
            _mark_zones(case, axes)
            axes.plot(peak_x, peak_w, "+", color="black", markersize=8, clip_on=False)
            axes.set(xlabel=x_label(case), ylabel=_w_label(solid), xlim=x[[0, -1]], ylim=w[[0, -1]])
            axes.locator_params(nbins=4)
        whole.set_title(f"Peak {name.replace('_', ' ')}: {profile.peak:.4g} {case.unit_system.stress}")
        close.set_title("Around the peak")
        canvas.colorbar(filled, ax=close, label=stress_label(case, name))


def draw_across(solution: Solution, canvas: Canvas) -> None:
    solid, half_width = _solid(solution)
    case = solid.case
    plane = solid.plane_strain
    w = stations(half_width, 40)
    for (name, profile), axes in zip(solid._curves.items(), canvas.subplots(2, 2).flat, strict=True):
        x = profile.peak_at
        axes.plot(w, solid.on_surface(x, w)[name][0], label="fem-3d", **REFERENCE)
        in_the_plane = {**plane.stresses, "resultant_shear": plane.resultant_shear}.get(name)
        axes.axhline(in_the_plane(x) if in_the_plane else 0, label="plane strain", **line(0))
        axes.set(xlabel=_w_label(solid), ylabel=stress_label(case, name), title=f"at x = {x:.4g}")
    legend_above(canvas, axes, ncols=2)


def _curl(solid: SolidSolution, w: Array) -> tuple[Array, Array]:
    """Stations x along the modelled part, and the deflection (x, w) less that of the middle line."""
    layout = solid.case.layout
    edges = np.linspace(layout.breaks(0)[0], layout.breaks(0)[-1], 121)
    x = (edges[1:] + edges[:-1]) / 2
    solid_parts = [block for block in layout.blocks if block.region != "adhesive"]
    x = x[[any(block.left < at < block.right for block in solid_parts) for at in x]]
    moved = deflection(solid._solid, x, np.append(w, 0))
    return x, moved[:, :-1] - moved[:, -1:]


def _draw_sections(solid: SolidSolution, x: Array, w: Array, curl: Array, axes: Axes) -> None:
    half = solid.case.half_overlap
    for i, nearest in enumerate(dict.fromkeys(np.abs(x - at).argmin() for at in (-half, 0, half))):
        axes.plot(w, curl[nearest], label=f"x = {x[nearest]:.3g}", **line(i))
    axes.set(xlabel=_w_label(solid), ylabel=f"deflection ({solid.case.unit_system.length})", title="Sections")
    axes.legend(handlelength=3)


def draw_curl(solution: Solution, canvas: Canvas) -> None:
    solid, half_width = _solid(solution)
    w = np.linspace(-half_width, half_width, 25)
    x, curl = _curl(solid, w)
    limit = np.abs(curl).max() or 1.0
    left, right = canvas.subfigures(1, 2, width_ratios=[3, 2], squeeze=False)[0]
    view = left.add_subplot(projection="3d")
    grid = np.meshgrid(x, w, indexing="ij")
    view.plot_surface(*grid, curl, cmap=DIVERGING, vmin=-limit, vmax=limit, edgecolor="0.4", linewidth=0.15)
    view.set(xlabel=x_label(solid.case), ylabel=_w_label(solid), zticks=[], zlim=(-limit, limit))
    view.set_box_aspect((2.6, 1.2, 0.6), zoom=1.05)
    view.locator_params(axis="y", nbins=3)
    view.xaxis.labelpad = 12
    _draw_sections(solid, x, w, curl, right.subplots())
