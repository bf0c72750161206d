"""One open explorer: its controls, what they now describe, and what is drawn of that."""

from __future__ import annotations

import io
from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn
from bokeh.document import Document
from bokeh.layouts import column, row
from bokeh.models import Div
from panel.io.notebook import push_notebook

from ..joints import BondlineError, Case
from ..joints.geometry.joint import Joint
from .address import Address
from .answers import Answer, answer_of, is_quick
from .background import Background
from .charts import Curves, WholeJoint, Zoom
from .controls import Controls
from .presets import PRESETS
from .scores import error_html, heading_html, notes_html, scores_html
from .settings import Settings, case_text, settings_at

_SIDE = 290


def _text(name: str, **options: Any) -> Any:
    return Div(name=name, disable_math=True, sizing_mode="stretch_width", margin=(2, 5), **options)


class Explorer:
    """``document`` is that of a served page, and ``query`` that of its address. A notebook has neither."""

    def __init__(self, start: Case, document: Document | None = None, query: str = "") -> None:
        self._document = document
        self.settings = Settings(start)
        #: What the controls describe, unless that is impossible; and each model's answer to just that.
        self.case: Case | None = None
        self._answers: dict[str, Answer] = {}
        self._shown: list[str] = []
        self._continua = Background(self._arrive)
        self._slow_theories = Background(self._arrive)
        self._address = None
        if document and document.session_context:
            self._address = Address(document, query, self._open)

        self.controls = Controls(self.settings, self.follow, self._refuse)
        self._joint = WholeJoint(start.unit_system)
        self._curves = Curves(start.unit_system)
        self._zoom = Zoom([self._joint.plot, *self._curves.plots])
        self._zoomed_on: tuple[str | None, Joint] | None = None
        self._heading = _text("heading")
        self._scores = _text("scores", styles={"flex": "1 1 440px", "min-width": "0", "overflow-x": "auto"})
        self._notes = _text("notes")
        self.download = pn.widgets.FileDownload(
            callback=self._case_file,
            filename="joint.toml",
            label="Download this case",
            sizing_mode="stretch_width",
        )
        self.layout = self._laid_out()
        self._open(query)

    def _laid_out(self) -> Any:
        # On a narrow screen the joint goes under the table.
        top = row(self._scores, self._joint.layout, sizing_mode="stretch_width", styles={"flex-wrap": "wrap"})
        results = column(self._heading, top, self._curves.layout, self._notes, sizing_mode="stretch_width")
        if self._address:
            results.children.append(self._address.box)
        self._results = pn.pane.Bokeh(
            results, sizing_mode="stretch_width", margin=0, styles={"min-width": "0"}
        )
        reset = pn.widgets.Button(label="Reset", width=70, margin=(5, 0, 5, 10))
        reset.on_click(lambda event: self._when_locked(self.reset))
        # The controls scroll on their own, so that the results stay in view.
        styles = {
            "max-height": "100vh",
            "overflow-y": "auto",
            "position": "sticky",
            "top": "0",
            "padding-top": "6px",
        }
        buttons = pn.Row(reset, self.download, sizing_mode="stretch_width")
        self._side = pn.pane.Bokeh(self.controls.layout, sizing_mode="stretch_width", margin=0)
        side = pn.Column(self._side, buttons, width=_SIDE, styles=styles)
        return pn.Row(side, self._results, sizing_mode="stretch_width", max_width=1700)

    def _open(self, query: str) -> None:
        """A bad address leaves the controls at the start, and shows its error in place of any results.

        The address is left as it is: rewriting it would add to the browser's history, and so trap Back.
        """
        try:
            settings = settings_at(self.settings.start, query)
        except BondlineError as error:
            self.settings = Settings(self.settings.start)
            self.controls.show(self.settings, self.settings.start)
            self._refuse(f"In the address: {error}. Move a control, or press Reset, to go on without it")
        else:
            self.controls.unfold(settings)
            self._show(settings)
        self._zoom.reset()

    def reset(self) -> None:
        """To the case that was opened, whatever joint or experiment has been chosen since."""
        self.follow(Settings(self.settings.start))
        self._zoom.reset()

    def _case_file(self) -> io.BytesIO:
        return io.BytesIO(case_text(self.case).encode() if self.case else b"")

    def _refuse(self, message: str) -> None:
        self.case = None
        self._answers = {}
        self._continua.ask(None)
        self._slow_theories.ask(None)
        self._draw(message)

    def follow(self, settings: Settings) -> None:
        """Show what the user has set, and keep it in the address."""
        if settings.preset not in (None, self.settings.preset):
            self.controls.unfold(settings)
            self._zoom.reset()
        if self._address:
            self._address.keep(settings.query())
        self._show(settings)

    def _show(self, settings: Settings) -> None:
        self.settings = settings
        try:
            case = settings.case()
        except BondlineError as error:
            self.controls.show(settings, None)
            self._refuse(str(error))
            return
        self.controls.show(settings, case)
        if self.case is None or (case, case.width) != (self.case, self.case.width):
            self.case = case
            self._answers = {}
        # A zoom is on a place along the joint, so it outlives any change that leaves that place where it was.
        if self._zoomed_on != (settings.joint, case.joint):
            self._zoomed_on = (settings.joint, case.joint)
            self._zoom.reset()
        continua = ["fem", "fem-3d"] if case.width else ["fem"]
        theories = settings.chosen_theories(case)
        if settings.level:
            theories.append(f"layerwise:{settings.level}")
        self._shown = continua + theories
        for name in theories:
            if name not in self._answers and is_quick(name, case):
                self._answers[name] = answer_of(case, name)
        for background, names in ((self._continua, continua), (self._slow_theories, theories)):
            background.ask(self.case, [name for name in names if name not in self._answers])
        self._draw()

    def _when_locked(self, change: Callable[[], None]) -> None:
        """A served page may be changed only while its lock is held."""
        if self._document and self._document.session_context:
            self._document.add_next_tick_callback(change)
        else:
            change()

    def _arrive(self, case: Case, answer: Answer) -> None:
        self._when_locked(partial(self._take, case, answer))

    def _take(self, case: Case, answer: Answer) -> None:
        if case is self.case:
            self._answers[answer.model] = answer
            self._draw()

    def _draw(self, error: str = "") -> None:
        case = self.case
        answers = [self._answers.get(name) or Answer(name, is_pending=True) for name in self._shown if case]
        preset = self.settings.preset
        self._heading.text = heading_html(self.settings.base.title, PRESETS[preset].notice if preset else "")
        self._joint.show(case, answers[0].picture if answers else None)
        self._curves.show(case, answers)
        self._scores.text = scores_html(case, answers) if case else error_html(error)
        self._notes.text = notes_html(case, answers) if case else ""
        self.download.disabled = case is None
        if self._document is None:
            push_notebook(self._results, self._side)

    def close(self) -> None:
        self._continua.close()
        self._slow_theories.close()
