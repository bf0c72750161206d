"""The section, with each ply and interface coloured by how near it is to failing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure as Canvas
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import MaxNLocator

from ...joints import Case
from ...joints.geometry.layout import Layout
from ...joints.materials.strengths import DELAMINATION
from ...joints.results.failure_modes.plies import ply_text
from ...joints.results.plies.lines import PlyLine, ply_faces
from ...joints.results.plies.measures import CriticalPlace, PlyMeasures
from ...joints.support.arrays import Array
from .sketch import whole_seams
from .style import SEQUENTIAL, x_label
from .zones import colour_zones, section_legend

_NOT_CHECKED = "0.87"
_ADHESIVE_GREY = 128
_ADHESIVE = str(_ADHESIVE_GREY / 255)
# Places on the colour map. A safe ply stops short of the dark reds, which are for one that has failed.
_ORANGE = 0.5
_RED = 0.78
_DARK_RED = 0.92
_MARK: dict[str, Any] = {"marker": "o", "mfc": "none", "mec": "#0072b2", "mew": 1.6, "ls": ""}
# An interface has no thickness. It is drawn this fraction of the way into each of its plies.
_BAND = 0.3
# With more plies than this in a panel, the bands touch, or they would blur into the white between them.
_MANY_PLIES = 40
# A close-up is at most so many plies high, and has room for so many labels.
_PLIES_SHOWN = 10
_LABELS = 17


class _Section(NamedTuple):
    """The whole joint, with its images in the planes of symmetry. Each array is (point, 2)."""

    adherends: list[Array]
    adhesive: list[Array]
    seams: list[Array]
    cracks: list[Array]

    @property
    def box(self) -> Array:
        """(x or y, low or high)."""
        points = np.vstack(self.adherends)
        return np.column_stack([points.min(axis=0), points.max(axis=0)])


def _section(layout: Layout) -> _Section:
    outlines = [(name, each.T) for name, _, points in layout.polygons for each in layout.with_images(points)]
    cracks = [layout.shape(np.array([[each.mouth, each.tip], [each.y] * 2])) for each in layout.cracks]
    return _Section(
        [points for name, points in outlines if name != "adhesive"],
        [points for name, points in outlines if name == "adhesive"],
        [line for lines in whole_seams(layout) for line in lines.transpose(1, 2, 0)],
        [each.T for crack in cracks for each in layout.with_images(crack)],
    )


def _thickness(case: Case, part: str, ply: int, x: Array) -> Array:
    near, far = ply_faces(case, part, ply, x)
    return np.abs(far - near)


def _strip(case: Case, line: PlyLine, mode: str, band: float) -> Array:
    """(station, side, x or y): the edges of what stands for a line. It is the whole ply, or a band on an interface."""
    x = np.clip(line.x, line.left, line.right)
    if mode == DELAMINATION:
        up = 1 if line.part == "upper" else -1
        # A thick layer beside a thin one would otherwise look like a ply that is coloured in part.
        most = min(each.far - each.near for each in case.adherends[line.part].plies)
        most = min(most, case.adherends[line.part].thickness / 4)
        inner, outer = (np.minimum(_thickness(case, line.part, k, x), most) for k in (line.ply - 1, line.ply))
        # A face on the adhesive has a band on one side alone, which is the wider for it.
        outer *= np.where(inner > 0, band, 0.5)
        sides = line.y - up * band * inner, line.y + up * outer
    else:
        sides = ply_faces(case, line.part, line.ply, x)
    return np.stack([np.column_stack([x, y]) for y in sides], axis=1)


def _cells(case: Case, measures: PlyMeasures, mode: str, band: float = _BAND) -> tuple[Array, Array]:
    """Every strip in one grid, which draws far faster than a polygon for each station: its corners, and its values.

    The cells that join one strip to the next have no value, nor have those that bridge a stretch that is not read.
    """
    corners = []
    values = []
    for line, utilisation in measures._along_lines(mode):
        is_gap = line.is_break[1:] & line.is_break[:-1]
        means = np.where(is_gap, np.nan, (utilisation[1:] + utilisation[:-1]) / 2)
        for image in case.layout.with_images(_strip(case, line, mode, band).transpose(2, 0, 1)):
            corners.append(image)
            values.append(np.append(means, np.nan))
    return np.hstack(corners), np.concatenate(values)[:-1, None]


def _interiors(case: Case, measures: PlyMeasures) -> Iterator[Array]:
    """Outlines of each composite ply's half that is next to a checked interface, or all of an outermost ply."""
    for line, _ in measures._along_lines(DELAMINATION):
        x = np.clip(line.x, line.left, line.right)
        up = 1 if line.part == "upper" else -1
        inner, outer, beyond = (_thickness(case, line.part, line.ply + k, x) for k in (-1, 0, 1))
        inner *= 0.5 * ((line.part, line.ply - 1) in case.ply_checks.plies)
        outer *= np.where(beyond > 0, 0.5, 1) * ((line.part, line.ply) in case.ply_checks.plies)
        outline = np.array(
            [np.append(x, x[::-1]), np.append(line.y - up * inner, (line.y + up * outer)[::-1])]
        )
        yield from (each.T for each in case.layout.with_images(outline))


def _colour_scale(greatest: float) -> ScalarMappable:
    """It ends at the ``greatest`` utilisation, so that a light load can be read; it is then no darker than orange."""
    # Round-off in a utilisation of 1 must not cost the scale its last tick.
    top = 1.001 * greatest or 1
    levels = np.linspace(0, top, 1024, endpoint=False)
    safe = levels * max(_RED, _ORANGE / top)
    failed = np.interp(levels, [1, max(top, 2)], [_DARK_RED, 1])
    shades = colormaps[SEQUENTIAL](np.where(levels < 1, safe, failed))
    return ScalarMappable(Normalize(0, top), ListedColormap(shades))


def _draw_section(
    axes: Axes,
    section: _Section,
    blank: list[Array],
    cells: tuple[Array, Array],
    colours: ScalarMappable,
    seam: float,
) -> None:
    corners, values = cells
    axes.add_collection(PolyCollection(section.adherends, color=_NOT_CHECKED, linewidths=0.2), autolim=False)
    axes.add_collection(PolyCollection(blank, color="white", linewidths=0.3), autolim=False)
    axes.add_collection(PolyCollection(section.adhesive, color=_ADHESIVE, linewidths=0.2), autolim=False)
    axes.pcolormesh(*corners, values, cmap=colours.get_cmap(), clim=colours.get_clim(), rasterized=True)
    axes.add_collection(LineCollection(section.seams, colors="0.35", linewidths=seam), autolim=False)
    axes.add_collection(LineCollection(section.cracks, colors="white", linewidths=1.2), autolim=False)


def _height_of(measures: PlyMeasures, mode: str, place: CriticalPlace) -> float:
    lines = (line for line, _ in measures._along_lines(mode))
    line = next(each for each in lines if (each.part, each.ply) == (place.part, place.ply))
    return float(np.interp(place.x, line.x, line.y))


def _about(centre: float, size: float, within: Array) -> Array:
    """A range of this ``size`` around the ``centre``, moved or cut to lie ``within`` another."""
    size = min(size, float(np.ptp(within)))
    return np.clip(centre, within[0] + size / 2, within[1] - size / 2) + size / 2 * np.array([-1, 1])


def _padded(box: Array, fractions: tuple[float, float]) -> Array:
    return box + np.outer(np.ptp(box, axis=1) * fractions, [-1, 1])


def _close_window(case: Case, section: _Section, place: CriticalPlace, y: float) -> Array:
    """(x or y, low or high) around a critical place."""
    part = case.adherends[place.part]
    # A taper thins the plies. A scarf's do not thin, but end in a wedge.
    thinning = np.ptp(case.layout.span(place.part, place.x)) / part.thickness if part.taper else 1.0
    height = _PLIES_SHOWN * max(thinning, 0.4) * part.thickness / len(part.plies)
    along, across = _padded(section.box, (0.01, 0.03))
    rows = _about(y, height, across)
    width = np.ptp(rows) * max(1.5, 0.3 / case.layout.slope if case.layout.slope else 0)
    return np.array([_about(place.x, width, along), rows])


def _whole_window(section: _Section, close_ups: list[Array]) -> Array:
    """The bond, a little of each arm, and every close-up."""
    along, across = _padded(section.box, (0.01, 0.06))
    bond = np.vstack(section.adhesive)[:, 0]
    beyond = max(0.2 * np.ptp(bond), np.ptp(across))
    x = np.concatenate([[bond.min() - beyond, bond.max() + beyond], *(each[0] for each in close_ups)])
    return np.array([np.clip(_padded(np.array([[x.min(), x.max()]] * 2), (0.02, 0))[0], *along), across])


def _drawn_plies(case: Case, x: Array) -> Iterator[tuple[str, int, Array]]:
    """Each composite ply's adherend, number and faces (face, x). In a double joint, those of its image too."""
    middle = dict(case.layout.mirrors).get(1)
    for part, ply in case.ply_checks.plies:
        faces = np.array(ply_faces(case, part, ply, x))
        if middle is None:
            yield part, ply, faces
            continue
        image = ply if part == "upper" else len(case.lower.plies) - 1 - ply
        if part == "lower" and image == ply:
            yield part, ply, np.array([faces[0], np.where(faces[0], 2 * middle - faces[0], 0)])
        else:
            yield from ((part, ply, faces), (part, image, 2 * middle - faces))


def _ply_labels(case: Case, window: Array) -> Iterator[tuple[str, int, int, float]]:
    """The adherend, number, side and y of each ply that a side of the ``window`` cuts, with room for a label."""
    bottom, top = window[1]
    mirror = dict(case.layout.mirrors).get(0)
    x = window[0] if mirror is None else mirror + np.abs(window[0] - mirror)
    # A window may reach a little beyond the joint's end.
    x = np.clip(x, *case.layout.breaks(0)[[0, -1]])
    for part, ply, (near, far) in _drawn_plies(case, x):
        middle = (near + far) / 2
        has_room = (np.abs(far - near) > (top - bottom) / _LABELS) & (bottom < middle) & (middle < top)
        # A scarf has one adherend at each side.
        sides = (0, 1) if part == "upper" and not case.joint.is_flat else (1, 0)
        if (side := next((each for each in sides if has_room[each]), None)) is not None:
            yield part, ply, side, float(middle[side])


def _name_adherends(axes: Axes, case: Case) -> None:
    """Toward the middle of the overlap, where there is least to hide."""
    backing = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.8}
    for name, side in (("upper", -1), ("lower", 1)):
        along = -0.3 if case.joint.is_flat else 0.4 * side
        x = (0.5 if case.layout.mirrored else along) * case.half_overlap
        y = case.layout.span(name, x).mean()
        axes.text(x, y, name, ha="center", va="center", fontsize=7.5, bbox=backing, in_layout=False)


def _label_plies(axes: Axes, case: Case, window: Array, mode: str, place: CriticalPlace) -> None:
    critical = {place.ply, place.ply - 1} if mode == DELAMINATION else {place.ply}
    for part, ply, side, y in _ply_labels(case, window):
        axes.text(
            1.02 if side else -0.02,
            y,
            f"{ply + 1}: {case.adherends[part].angles[ply]:g}°",
            transform=axes.get_yaxis_transform(),
            ha="left" if side else "right",
            va="center",
            fontsize=6.5,
            fontweight="bold" if part == place.part and ply in critical else "normal",
        )


def _title(case: Case, mode: str, place: CriticalPlace) -> str:
    where = ply_text(case, mode, place.part, place.ply)
    return (
        f"{mode.capitalize()}, {place.utilisation:.3g}: {where}, x = {place.x:z.4g} {case.unit_system.length}"
    )


def _draw_key(case: Case, canvas: Canvas, colours: ScalarMappable, room: Axes) -> None:
    room.set_axis_off()
    bar = canvas.colorbar(colours, room.inset_axes((0.02, 0.62, 0.42, 0.3)), orientation="horizontal")
    bar.locator = MaxNLocator(5, steps=[1, 2, 5, 10])
    bar.set_label("utilisation; a mode is reached at 1", fontsize=8)
    if colours.get_clim()[1] > 1.01:
        bar.ax.axvline(1, color="black", linewidth=1.2)
    entries = {
        "critical place": Line2D([], [], markersize=8, **_MARK),
        "not checked": Patch(color=_NOT_CHECKED),
        "adhesive": Patch(color=_ADHESIVE),
        **section_legend(case, _ADHESIVE_GREY),
    }
    columns = 3 if case.bond_line.is_uniform else 2
    room.legend(
        entries.values(), entries, loc="upper right", ncols=columns, columnspacing=1, handletextpad=0.4
    )


def draw_ply_utilisation(case: Case, measures: PlyMeasures, canvas: Canvas) -> None:
    """A row for each mode: the section along the bond, and a close-up of the critical place."""
    section = _section(case.layout)
    places = measures.critical
    heights = {mode: _height_of(measures, mode, place) for mode, place in places.items()}
    windows = {mode: _close_window(case, section, place, heights[mode]) for mode, place in places.items()}
    extent = _whole_window(section, list(windows.values()))
    greatest = max(each.utilisation for each in places.values())
    colours = _colour_scale(greatest)
    count = case.joint.bond_lines * len(case.upper.plies) + len(case.lower.plies)
    grid = canvas.add_gridspec(
        len(places) + 1, 2, width_ratios=(5, 2), height_ratios=[8] * len(places) + [1.5]
    )
    for row, (mode, place) in enumerate(places.items()):
        whole = canvas.add_subplot(grid[row, 0])
        close = canvas.add_subplot(grid[row, 1])
        cells = _cells(case, measures, mode)
        window = windows[mode]
        overall = _cells(case, measures, mode, 0.5) if count > _MANY_PLIES and mode == DELAMINATION else cells
        blank = list(_interiors(case, measures)) if mode == DELAMINATION else []
        # The lines between many plies would hide their colours.
        _draw_section(whole, section, blank, overall, colours, min(0.3, 5 / count))
        _draw_section(close, section, blank, cells, colours, 0.4)
        for axes, box in ((whole, extent), (close, window)):
            colour_zones(axes, case, case.layout, _ADHESIVE_GREY)
            axes.plot(
                place.x, heights[mode], clip_on=False, in_layout=False, zorder=5, markersize=13, **_MARK
            )
            axes.set(xlim=box[0], ylim=box[1])
            axes.tick_params(labelsize=8)
        whole.add_patch(
            Rectangle(tuple(window[:, 0]), *np.ptp(window, axis=1), fill=False, lw=0.6, ls="--", zorder=4)
        )
        weight = "bold" if place.utilisation == greatest else "normal"
        whole.set_title(_title(case, mode, place), loc="left", fontsize=8.5, fontweight=weight)
        whole.set_ylabel(f"y ({case.unit_system.length})")
        whole.locator_params(nbins=6, steps=[1, 2, 5, 10])
        close.locator_params(axis="x", nbins=3, steps=[1, 2, 5, 10])
        close.set_yticks([])
        _label_plies(close, case, window, mode, place)
        if not row:
            _name_adherends(whole, case)
    for axes in (whole, close):
        axes.set_xlabel(x_label(case))
    _draw_key(case, canvas, colours, canvas.add_subplot(grid[-1, :]))
