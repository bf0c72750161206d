"""One control: a list to choose from, or a number that can be dragged or typed."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bokeh.layouts import column, row
from bokeh.models import CheckboxGroup, Div, Select, Slider, TextInput, Toggle

Changed = Callable[[Any], None]

_WIDE: dict[str, Any] = {"sizing_mode": "stretch_width"}
_COMPACT = ":host { font-size: 12px; } .bk-input { min-height: 22px; height: 22px; padding-top: 0; padding-bottom: 0; }"
_IN_COLUMNS = (
    ".bk-input-group { display: grid; grid-template-columns: repeat(auto-fill, minmax(120px, 1fr)); }"
)


def _labelled(text: str, widget: Any) -> Any:
    return row(Div(text=text, margin=0, align="center", **_WIDE), widget, margin=(2, 10, 0, 10), **_WIDE)


class Fold:
    """A group of controls that is folded away until its title is pressed."""

    def __init__(self, title: str, layouts: Sequence[Any]) -> None:
        self._title = title
        self._body = column(*layouts, visible=False, **_WIDE)
        left = ".bk-btn { text-align: left; padding: 2px 8px; }"
        self._button = Toggle(label=f"▸ {title}", margin=(3, 10), height=26, stylesheets=[left], **_WIDE)
        self._button.on_change("active", lambda attr, old, new: self.show(new))
        self.layout = column(self._button, self._body, **_WIDE)

    def show(self, is_open: bool) -> None:
        self._body.visible = is_open
        self._button.update(active=is_open, label=f"{'▾' if is_open else '▸'} {self._title}")


class Control:
    """It tells of whatever the user gives, and never of what ``show`` has set."""

    layout: Any

    def __init__(self) -> None:
        self._shown: dict[Any, object] = {}

    def _watch(self, widget: Any, name: str, changed: Changed) -> None:
        def tell(attr: str, old: object, new: object) -> None:
            if new != self._shown.get(widget):
                self._shown[widget] = new
                changed(new)

        widget.on_change(name, tell)

    def _set(self, widget: Any, name: str, value: object, **others: object) -> None:
        self._shown[widget] = value
        widget.update(**others, **{name: value})

    def show(self, value: Any, offered: Any) -> None:
        """``offered`` has the choices, or the slider's stops."""
        raise NotImplementedError


class Choice(Control):
    def __init__(self, name: str, label: str, changed: Changed) -> None:
        super().__init__()
        self.select = Select(width=170, margin=0, stylesheets=[_COMPACT], css_classes=[f"key-{name}"])
        self._watch(self.select, "value", changed)
        self.layout = _labelled(label, self.select)

    def show(self, value: str, offered: Sequence[str] | Mapping[str, str]) -> None:
        """A mapping has each choice's label."""
        options = list(offered.items()) if isinstance(offered, Mapping) else list(offered)
        self._set(self.select, "value", value, options=options)


class Number(Control):
    """The slider rests at the stop nearest to the value. The box is written here, from the value that is solved for."""

    def __init__(self, name: str, label: str, changed: Changed) -> None:
        super().__init__()
        self.stops: Sequence[float] = ()
        self.box = TextInput(
            width=76, margin=0, max_length=40, stylesheets=[_COMPACT], css_classes=[f"key-{name}"]
        )
        self.slider = Slider(
            start=0,
            end=1,
            value=0,
            step=1,
            show_value=False,
            tooltips=False,
            margin=(0, 14, 2, 12),
            css_classes=[f"slider-{name}"],
            **_WIDE,
        )
        self._watch(self.box, "value", changed)
        self._watch(
            self.slider, "value", lambda place: changed(self.stops[min(round(place), len(self.stops) - 1)])
        )
        self.layout = column(_labelled(label, self.box), self.slider, **_WIDE)

    def show(self, value: float | None, offered: Sequence[float]) -> None:
        """With no ``value`` the box is empty, for the user to fill."""
        self.stops = offered
        nearest = 0 if value is None else min(range(len(offered)), key=lambda i: abs(offered[i] - value))
        self._set(self.box, "value", "" if value is None else f"{value:.6g}")
        self._set(self.slider, "value", nearest, end=len(offered) - 1)


class Checks(Control):
    """Any of some names."""

    def __init__(self, changed: Changed) -> None:
        super().__init__()
        self.layout = CheckboxGroup(margin=(6, 10), stylesheets=[_IN_COLUMNS, _COMPACT], **_WIDE)

        def tell(ticked: list[int]) -> None:
            changed(tuple(name for i, name in enumerate(self.layout.labels) if i in ticked))

        self._watch(self.layout, "active", tell)

    def show(self, value: Sequence[str], offered: Sequence[str]) -> None:
        ticked = [i for i, name in enumerate(offered) if name in value]
        self._set(self.layout, "active", ticked, labels=list(offered))
