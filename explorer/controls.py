"""The side panel. It turns what the user does into new settings, and shows the settings that hold."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from bokeh.layouts import column

from ..joints import BondlineError, Case
from ..joints.support.errors import one_of
from .expansions import EXPANSIONS, missing_expansions
from .keys import ALONG_THE_BOND, DEPENDENT, GROUPS, KEYS, MAIN, OTHERS, ZONES, Key
from .presets import PRESETS
from .settings import LEVELS, Settings, settings_from
from .starting_cases import KINDS_OF_JOINT
from .widgets import Checks, Choice, Control, Fold, Number

_NO_PRESET = "none"
_PRESETS = {_NO_PRESET: _NO_PRESET} | {name: each.title for name, each in PRESETS.items()}
_LEVELS = {each: each for each in LEVELS} | {"0": "off"}


def _offered(key: Key, base: Case) -> list[Any]:
    if key.kind is None:
        return list(key.offered(base))
    # The case's own value is a stop, so that a slider can come back to it.
    own = [] if key.read(base) is None else [key.read(base)]
    return sorted({f"{each:.6g}": each for each in (*key.offered(base), *own)}.values())


class Controls:
    """``follow`` gets each new ``Settings``, and ``refuse`` the message for typed text that cannot be read."""

    def __init__(
        self, settings: Settings, follow: Callable[[Settings], None], refuse: Callable[[str], None]
    ) -> None:
        self._settings = settings
        self._follow = follow
        self._refuse = refuse
        self._base: Case | None = None
        #: The last case that was possible.
        self._shown = settings.base
        self._offered: dict[str, list[Any]] = {}
        self.preset = Choice("preset", "experiment", self._choose_preset)
        self.joint = Choice("joint", "joint", self._choose_joint)
        self.level = Choice("level", "layerwise level", self._choose_level)
        self.theories = Checks(lambda names: self._change(theories=names))
        # Every control is made once, and is hidden where it does not apply.
        self.by_key = {name: self._control(name, key) for name, key in KEYS.items()}
        groups = {
            title: [self.by_key[name].layout for name, key in KEYS.items() if key.group == title]
            for title in GROUPS
        }
        self._folds = {title: Fold(title, layouts) for title, layouts in groups.items() if title != MAIN}
        self.layout = column(
            self.preset.layout,
            self.joint.layout,
            *groups[MAIN],
            *(fold.layout for fold in self._folds.values()),
            self.theories.layout,
            self.level.layout,
            sizing_mode="stretch_width",
        )

    def _change(self, **fields: Any) -> None:
        self._follow(replace(self._settings, **fields))

    def _choose_level(self, level: str) -> None:
        self._change(level=int(one_of("level", level, _LEVELS)))

    def _choose_preset(self, name: str) -> None:
        if name == _NO_PRESET:
            self._change(preset=None)
        else:
            self._follow(settings_from(self._settings.start, {"preset": name}))

    def _choose_joint(self, kind: str) -> None:
        start = self._settings.start
        other = None if kind == start.joint.type else one_of("joint", kind, KINDS_OF_JOINT)
        self._follow(Settings(start, other))

    def _move(self, name: str, given: object) -> None:
        try:
            settings = self._settings.changed(name, given)
        except BondlineError as error:
            self._refuse(str(error))
        else:
            self._follow(settings)

    def _control(self, name: str, key: Key) -> Control:
        changed = partial(self._move, name)
        if key.kind is None:
            return Choice(name, key.label, changed)
        unit = self._settings.start.unit_system.unit(key.kind)
        return Number(name, f"{key.label} ({unit})" if unit else key.label, changed)

    def unfold(self, settings: Settings) -> None:
        """Open just the groups in which something has been changed, and that of the zones if the case has any."""
        groups = {KEYS[name].group for name in settings.changes}
        for title, fold in self._folds.items():
            fold.show(title in groups or (title == ZONES and bool(settings.base.adhesive.zones)))

    def show(self, settings: Settings, case: Case | None) -> None:
        """With no ``case`` the settings are impossible, and each control keeps what it was given."""
        self._settings = settings
        if settings.base is not self._base:
            self._base = settings.base
            self._shown = settings.base
            self._offered = {name: _offered(key, settings.base) for name, key in settings.keys.items()}
        shown = case or self._shown
        self._shown = shown
        self.preset.show(settings.preset or _NO_PRESET, _PRESETS)
        self.joint.show(shown.joint.type, list(KINDS_OF_JOINT))
        self.level.show(str(settings.level), _LEVELS)
        for name, control in self.by_key.items():
            control.layout.visible = self._applies(name, shown) or (case is None and name in settings.changes)
            if control.layout.visible:
                control.show(self._value(name, shown), self._stops(name, shown))
        if case is None and settings.value("temperature_change"):
            self._ask_for_expansions()
        self.theories.show(settings.chosen_theories(shown), list(settings.offered_theories(shown)))

    def _ask_for_expansions(self) -> None:
        """The case may be impossible for want of them, so their controls cannot wait for one that is possible."""
        try:
            unheated = self._settings.unheated()
        except BondlineError:
            return
        for name, expansion in EXPANSIONS.items():
            control = self.by_key[name]
            control.layout.visible = expansion.is_in(unheated)
            if control.layout.visible:
                control.show(self._value(name, unheated), self._offered[name])
        if missing_expansions(unheated):
            self._folds[OTHERS].show(True)

    def _applies(self, name: str, shown: Case) -> bool:
        return name in self._offered and (name not in DEPENDENT or KEYS[name].applies(shown))

    def _value(self, name: str, shown: Case) -> Any:
        """A number may have followed another control, as a crack follows l/t."""
        if name in ALONG_THE_BOND:
            return self._settings.along_the_bond(name)
        # A void may have cut the soft ends in pieces, from which they cannot be read.
        if name in self._settings.changes or KEYS[name].kind is None or KEYS[name].group == ZONES:
            return self._settings.value(name)
        return KEYS[name].read(shown)

    def _stops(self, name: str, shown: Case) -> list[Any]:
        if name in ALONG_THE_BOND and shown.joint.overlap != self._settings.base.joint.overlap:
            return list(KEYS[name].offered(shown))
        return self._offered[name]
