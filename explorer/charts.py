"""The stress curves and the deformed joint, as Bokeh plots whose data are replaced in place."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from bokeh.events import RangesUpdate
from bokeh.layouts import column, row
from bokeh.models import (
    BoxAnnotation,
    ColorBar,
    ColumnDataSource,
    DataRange1d,
    LinearColorMapper,
    RadioButtonGroup,
    Range1d,
    Span,
)
from bokeh.palettes import RdBu11, interp_palette
from bokeh.plotting import figure

from ..comparisons.scoring.scores import STRESSES
from ..fem.export.picture import Picture
from ..joints import Case
from ..joints.geometry.cracks import is_clear_of_tips
from ..joints.support.arrays import Array
from ..joints.support.units import UnitSystem
from ..reports.looks import CLOSE_UP, close_up, model_line
from ..reports.zone_looks import VOID, bands_of
from .answers import STATIONS_PER_DECADE, Answer

_COLOURED = ("axial", *STRESSES)
_GREYS = {"0.55": "#8c8c8c"}
# In pixels. With the heading, three rows fit a window 680 high.
_HEIGHT = 200


def _plot(x_label: str, y_label: str, **options: Any) -> Any:
    tools = "box_zoom,pan,reset"
    made = figure(height=_HEIGHT, sizing_mode="stretch_width", tools=tools, toolbar_inner=True, **options)
    made.min_border_right = 14
    made.axis.axis_label_text_font_size = "12px"
    made.axis.axis_label_standoff = 2
    made.xaxis.axis_label = x_label
    made.yaxis.axis_label = y_label
    made.axis.axis_label_text_font_style = "normal"
    made.toolbar.logo = None
    made.toolbar.autohide = True
    return made


class Zoom:
    """A range that the user has zoomed or panned stays so, whatever its data become, until ``reset``."""

    def __init__(self, plots: Sequence[Any]) -> None:
        self._ranges = {each for plot in plots for each in (plot.x_range, plot.y_range)}
        self._is_moved = False
        for plot in plots:
            plot.on_event(RangesUpdate, self._note_move)

    def _note_move(self, event: object) -> None:
        self._is_moved = True

    def reset(self) -> None:
        if not self._is_moved:
            return
        self._is_moved = False
        for each in self._ranges:
            if isinstance(each, DataRange1d):
                # Any change to its rules makes it fit the data again, and this rule is otherwise idle.
                each.follow_interval = (each.follow_interval or 0) + 1
            else:
                each.update(start=each.reset_start, end=each.reset_end)


def pen(model: str) -> tuple[str, list[int]]:
    """The colour and the dashes that a model has in every figure."""
    style = model_line(model)
    dashes = [round(2 * each) for each in style.get("linestyle", (0, ()))[1]]
    return _GREYS.get(style["color"], style["color"]), dashes


class _Shading:
    """The zones, behind each plot. They fill a y range of their own, which no zoom moves."""

    def __init__(self) -> None:
        columns = ("x_left", "x_right", "near_left", "near_right", "colour", "hatch")
        self._source = ColumnDataSource({name: [] for name in columns}, name="zones")

    def add_to(self, plot: Any, x: str) -> None:
        plot.extra_y_ranges = {"zones": Range1d(0, 1, bounds=(0, 1), min_interval=1)}
        plot.quad(
            f"{x}_left",
            f"{x}_right",
            1,
            0,
            source=self._source,
            color="colour",
            hatch_pattern="hatch",
            hatch_color="#999999",
            y_range_name="zones",
            level="image",
        )

    def show(self, case: Case | None, away: Callable[[Array], Array]) -> None:
        """``away`` gives a close-up's abscissa at each x."""
        bands = bands_of(case) if case else []
        if not bands and not self._source.data["colour"]:
            return
        left, right = np.reshape([(each.left, each.right) for each in bands], (-1, 2)).T
        self._source.data = {
            "x_left": left,
            "x_right": right,
            "near_left": away(left),
            "near_right": away(right),
            "colour": [each.colour() for each in bands],
            "hatch": ["/" if each.kind == VOID else " " for each in bands],
        }


class Curves:
    """Shear and peel along the overlap, each with a close-up of one end or of a crack's tip; and across any width."""

    def __init__(self, units: UnitSystem) -> None:
        columns = ("x", "near", *STRESSES, "colour", "dashes")
        self._source = ColumnDataSource({name: [] for name in columns}, name="curves")
        self._close_range = Range1d(CLOSE_UP, -0.1, reset_start=CLOSE_UP, reset_end=-0.1)
        self._close_ups = []
        self._across = ColumnDataSource({name: [] for name in ("w", *STRESSES)}, name="across")
        self._across_plots = []
        rows = []
        self._shading = _Shading()
        self._edge_zone = BoxAnnotation(left=0, right=0, fill_color="#bbbbbb", line_width=0, visible=False)
        for stress in STRESSES:
            label = f"{stress} ({units.stress})"
            whole = _plot(f"x ({units.length})", label, name=f"{stress} plot")
            close = _plot("", label, x_range=self._close_range, y_range=whole.y_range, max_width=340)
            for plot, x in ((whole, "x"), (close, "near")):
                self._shading.add_to(plot, x)
                plot.add_layout(Span(location=0, dimension="width", line_color="#999999"))
                plot.multi_line(
                    x, stress, source=self._source, color="colour", line_dash="dashes", line_width=2
                )
            close.add_layout(self._edge_zone)
            self._close_ups.append(close)
            w_label = f"across the width ({units.length}), at the peak"
            across = _plot(w_label, label, name=f"{stress} across", y_range=whole.y_range, max_width=340)
            across.visible = False
            across.line("w", stress, source=self._across, color=pen("fem-3d")[0], line_width=3)
            self._across_plots.append(across)
            for plot in (whole, close, across):
                plot.styles = {"flex": "1 1 235px"}
            # Left to itself, a range fits every glyph of its plots, even one that is drawn on another range.
            whole.y_range.renderers = [plot.renderers[-1] for plot in (whole, close, across)]
            rows.append(row(whole, close, across, sizing_mode="stretch_width", styles={"flex-wrap": "wrap"}))
        self.plots = [plot for each in rows for plot in each.children]
        self._place: tuple[str, float, int] | None = None
        self.layout = column(*rows, sizing_mode="stretch_width")

    def _aim_close_ups(self, case: Case, x: Array, answers: Sequence[Answer]) -> Callable[[Array], Array]:
        """Returns the distance of any x from the end or junction at which the peel, or else the shear, is largest."""
        fullest = max(reversed(answers), key=lambda each: len(each.curves))
        sizes = np.abs([*fullest.curves.values()][-1])
        is_right = sizes[x > 0].max() > 0.99 * sizes.max()
        side, end, first, reach, label = close_up(case, x[np.where((x > 0) == is_right, sizes, -1).argmax()])
        if self._place != (label, reach, side):
            self._place = (label, reach, side)
            start, stop = (min(first, -0.1), reach)[::-side]
            self._close_range.update(start=start, end=stop, reset_start=start, reset_end=stop)
            for each in self._close_ups:
                each.xaxis.axis_label = label
        lengths = [abs(inner - edge) for edge, inner in case.edge_zones if edge == end]
        self._edge_zone.update(right=sum(lengths) / case.adhesive.thickness, visible=bool(lengths))
        return lambda at: side * (end - at) / case.adhesive.thickness

    def show(self, case: Case | None, answers: Sequence[Answer]) -> None:
        # The continuum comes first among the answers, and is drawn last.
        drawn = [each for each in reversed(answers) if each.curves]
        across = next((each.across for each in drawn if each.across), {})
        if across or len(self._across.data["w"]):
            blank = np.full(len(across.get("w", ())), np.nan)
            self._across.data = {name: across.get(name, blank) for name in self._across.data}
        for plot in self._across_plots:
            plot.visible = bool(across)
        if case is None or not drawn:
            self._source.data = {name: [] for name in self._source.data}
            # There is no peak yet to aim a close-up at.
            self._shading.show(case, lambda at: np.full_like(at, np.nan))
            return
        x = case.stations(STATIONS_PER_DECADE)
        pens = [pen(each.model) for each in drawn]
        away = self._aim_close_ups(case, x, drawn)
        self._shading.show(case, away)
        # No line is drawn across the stations that were left out at a singular point, or across a void.
        is_beside_a_gap = np.append(~is_clear_of_tips(case.layout, (x[1:] + x[:-1]) / 2), False)
        x = np.where(is_beside_a_gap | ~case.bond_line.is_bonded(x), np.nan, x)
        self._source.data = {
            "x": [x] * len(drawn),
            "near": [away(x)] * len(drawn),
            **{name: [each.curves.get(name, np.full_like(x, np.nan)) for each in drawn] for name in STRESSES},
            "colour": [colour for colour, _ in pens],
            "dashes": [dashes for _, dashes in pens],
        }


def _unloaded(case: Case | None) -> list[Array]:
    if case is None:
        return []
    closed = (np.hstack([points, points[:, :1]]) for _, _, points in case.layout.polygons)
    return [image for points in closed for image in case.layout.with_images(points)]


class WholeJoint:
    def __init__(self, units: UnitSystem) -> None:
        self._units = units
        self._picture: Picture | None = None
        self.plot = _plot(f"x ({units.length})", f"y ({units.length})", title=" ", name="joint plot")
        self.plot.title.text_font_size = "12px"
        self.plot.title.text_font_style = "normal"
        self.plot.grid.visible = False
        self._colours = LinearColorMapper(palette=interp_palette(RdBu11, 101), low=-1, high=1)
        self._patches = ColumnDataSource({"xs": [], "ys": [], "stress": []}, name="joint")
        self._outline, self._load = (ColumnDataSource({"xs": [], "ys": []}) for _ in range(2))
        colour = {"field": "stress", "transform": self._colours}
        self.plot.patches("xs", "ys", source=self._patches, color=colour, line_width=0.6)
        self.plot.multi_line("xs", "ys", source=self._outline, color="#222222")
        self.plot.multi_line("xs", "ys", source=self._load, color="#009e73", line_dash=[10, 4], line_width=2)
        self.plot.add_layout(ColorBar(color_mapper=self._colours, width=12), "right")
        self._stress = RadioButtonGroup(
            labels=list(_COLOURED), active=0, orientation="vertical", align="center"
        )
        self._stress.on_change("active", lambda attr, old, new: self._paint())
        styles = {"flex": "1.2 1 480px", "min-width": "0"}
        self.layout = row(self.plot, self._stress, sizing_mode="stretch_width", styles=styles)

    def show(self, case: Case | None, picture: Picture | None) -> None:
        """Until there is a picture, the joint is drawn unloaded."""
        if picture is None or picture is not self._picture:
            lines = picture.outline.transpose(1, 0, 2) if picture else _unloaded(case)
            self._outline.data = {"xs": [x.tolist() for x, _ in lines], "ys": [y.tolist() for _, y in lines]}
        if picture is not self._picture:
            self._picture = picture
            line = picture.line_of_load if picture else None
            self._load.data = {"xs": [], "ys": []} if line is None else {"xs": [line[0]], "ys": [line[1]]}
            self._paint()

    def _paint(self) -> None:
        picture = self._picture
        name = dict(enumerate(_COLOURED)).get(self._stress.active or 0, "axial")
        if picture is None or name not in picture.stresses:
            self._patches.data = {"xs": [], "ys": [], "stress": []}
            self.plot.title.text = f"This joint has no {name} stress." if picture else " "
            return
        xs, ys = picture.patches.tolist()
        self._patches.data = {"xs": xs, "ys": ys, "stress": picture.stresses[name]}
        self._colours.update(low=-picture.limits[name], high=picture.limits[name])
        line = "" if picture.line_of_load is None else "; green: line of load"
        self.plot.title.text = f"{name} stress ({self._units.stress}); {picture.scale_note}{line}"
