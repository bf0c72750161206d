"""What the controls hold, the case that it makes, and the same as the query of the page's address."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any
from urllib.parse import parse_qsl, urlencode

import tomli_w

from ..analytic.scope import OtherJoint
from ..comparisons.registry import FOR_SPECIMENS, REFERENCES, find_model, is_for_other_loads, models, theories
from ..comparisons.sweeps.grid import with_materials_of
from ..joints import Case, InputError, Model, case_from_dict, case_to_dict
from ..joints.case import determinate
from ..joints.inputs.case_files.tables import tables_with_units
from ..joints.inputs.quantities import quantity
from ..joints.support.errors import finite, one_of
from .expansions import EXPANSIONS, how_to_give, is_for_want_of_expansion, missing_expansions
from .keys import ALONG_THE_BOND, Key, keys_of
from .presets import PRESETS
from .starting_cases import KINDS_OF_JOINT, starting_case
from .zones import place_zones, within_the_bond

#: Of ``layerwise``, as an address writes them. At 0 it is off.
LEVELS = [str(each) for each in range(7)]
_USUAL = ("delale", "goland-reissner", "hart-smith", "sandwich", "volkersen", *FOR_SPECIMENS)
_CHOSEN_AT_FIRST = 3
_LONGEST_QUERY = 2000


@dataclass(frozen=True)
class Settings:
    """``start`` is the case that was opened. With a ``joint``, that kind's own case takes its place.

    ``changes`` has only the keys that were moved. ``theories`` is None until some are chosen.
    """

    start: Case
    joint: str | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)
    theories: tuple[str, ...] | None = None
    level: int = 0
    preset: str | None = None

    @property
    def base(self) -> Case:
        return starting_case(self.joint, self.start.units) if self.joint else self.start

    @property
    def keys(self) -> dict[str, Key]:
        return keys_of(self.base)

    def value(self, name: str) -> Any:
        """What a control was given, or else what the base has."""
        return self.changes[name] if name in self.changes else self.keys[name].read(self.base)

    @property
    def _overlap(self) -> float:
        return float(self._tables()["joint"]["overlap"])

    def along_the_bond(self, name: str) -> float:
        """A length or a place, which has followed the overlap. A void stops at the bond's end."""
        value = self.value(name) * (1 if name in self.changes else self._overlap / self.base.joint.overlap)
        if name == "void_place":
            return within_the_bond(value, self.along_the_bond("void_length"), self._overlap)
        return float(value)

    def changed(self, name: str, given: object) -> Settings:
        """After one control is moved. ``given`` is a number, or text as a case file would take it."""
        moved = self._holding(name, given)
        changes = dict(moved.changes)
        for each in changes.keys() & set(ALONG_THE_BOND) - {name}:
            changes[each] = float(f"{changes[each] * _stretch(self, moved):.12g}")
        for expansion, (layer, _) in EXPANSIONS.items():
            # It was that of the material before.
            if name == f"{layer}_material":
                changes.pop(expansion, None)
        return _without_stale_preset(replace(moved, changes=changes))

    def _holding(self, name: str, given: object) -> Settings:
        """With every other value as it is, as in an address."""
        base = self.base
        name = one_of("setting", name, self.keys)
        key = self.keys[name]
        if key.kind is None:
            value: object = one_of(name, given, key.offered(base))
        else:
            value = finite(name, quantity(name, given, key.kind, base.unit_system))
        return replace(self, changes={**self.changes, name: value})

    def _tables(self) -> dict[str, Any]:
        base = self.base
        tables = case_to_dict(determinate(base)) | {"width": base.width}
        for name, key in self.keys.items():
            if name in self.changes:
                key.write(tables, self.changes[name], base)
        return tables

    def case(self) -> Case:
        """An impossible setting raises ``InputError``."""
        if not self.changes:
            return self.base
        tables = self._tables()
        # The loads are per width, whatever the width.
        width = tables.pop("width")
        place_zones(tables, self.base)
        try:
            case = case_from_dict(tables)
        except InputError as error:
            if not is_for_want_of_expansion(error):
                raise
            raise InputError(error.key, None, how_to_give(missing_expansions(self.unheated()))) from None
        return with_materials_of(self.base, replace(case, width=width))

    def unheated(self) -> Case:
        """The joint under a unit force alone, which needs no expansions. Only its materials are of use."""
        tables = self._tables()
        load: dict[str, Any] = {self.base.joint.loads[0]: 1.0}
        if ends := determinate(self.base).load.ends:
            # Its ends keep their arms, or its tapers and fillets might not fit.
            load = {name: end if isinstance(end, str) else {"axial": 1.0} for name, end in ends.items()}
        tables["load"] = load
        del tables["width"]
        place_zones(tables, self.base)
        return case_from_dict(tables)

    def offered_theories(self, case: Case) -> dict[str, Model]:
        """Those that are made for such a joint under such a load, and any that are chosen."""
        chosen = {name: find_model(name) for name in self.chosen_theories(case)}
        return _made_for(case) | chosen

    def chosen_theories(self, case: Case) -> list[str]:
        """One that was shown at first stays when it declines, so that it can say why."""
        chosen = self.theories
        if chosen is None:
            chosen = (*_usual_theories(self.base), *_usual_theories(case))
        return [name for name in models() if name in chosen]

    def query(self) -> str:
        """Of the address. It names no file."""
        values = {"preset": self.preset, "joint": self.joint, "level": self.level or None}
        values |= {"theories": None if self.theories is None else ",".join(self.theories)}
        given = {name: value for name, value in values.items() if value is not None}
        units = self.start.unit_system
        for name, value in self.changes.items():
            kind = self.keys[name].kind
            # With its unit, a bookmark means the same in any system.
            unit = units.unit(kind) if kind not in (None, "angle") else ""
            given[name] = value if kind is None else f"{value:.12g} {unit}".strip()
        return urlencode(given, safe=",/")


def _stretch(before: Settings, after: Settings) -> float:
    """The factor on the overlap; 1 if either is impossible."""
    old, new = (each._overlap for each in (before, after))
    return new / old if min(old, new) > 0 else 1.0


def _made_for(case: Case) -> dict[str, Model]:
    return {
        model.name: model
        for model in theories(case)
        if not (is_for_other_loads(model.name, case) or isinstance(model.declines(case), OtherJoint))
    }


def _usual_theories(case: Case) -> list[str]:
    """The best known of those that cover the case."""
    usual = sorted(theories(case), key=lambda model: (*_USUAL, model.name).index(model.name))
    covering = (
        model.name for model in usual if not (is_for_other_loads(model.name, case) or model.declines(case))
    )
    return list(islice(covering, _CHOSEN_AT_FIRST))


def _is_same(one: object, other: object) -> bool:
    """An address rounds its numbers."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other)
    return one == other


def _without_stale_preset(settings: Settings) -> Settings:
    """An experiment's sentence may be false of any other joint, so it goes once the settings leave the experiment."""
    if settings.preset is None:
        return settings
    preset = PRESETS[settings.preset]
    own = settings_from(settings.start, preset.settings)
    fixed = {*own.changes, *settings.changes} - set(preset.varied)
    if settings.base == own.base and all(_is_same(settings.value(name), own.value(name)) for name in fixed):
        return settings
    return replace(settings, preset=None)


def settings_from(start: Case, given: Mapping[str, str]) -> Settings:
    """A preset alone stands for all its settings. Anything that no control could hold raises ``InputError``."""
    given = dict(given)
    preset = given.pop("preset", None)
    if preset is not None:
        preset = one_of("preset", preset, PRESETS)
        given = given or dict(PRESETS[preset].settings)
    joint = given.pop("joint", None)
    level = one_of("level", given.pop("level", "0"), LEVELS)
    joint = None if joint is None else one_of("joint", joint, KINDS_OF_JOINT)
    settings = Settings(start, joint, level=int(level), preset=preset)
    if (names := given.pop("theories", None)) is not None:
        known = [name for name in models() if name not in REFERENCES]
        chosen = tuple(one_of("theories", each, known) for each in names.split(",") if each)
        settings = replace(settings, theories=chosen)
    for name, value in given.items():
        settings = settings._holding(name, value)
    return _without_stale_preset(settings)


def settings_at(start: Case, query: str) -> Settings:
    """From an address's ``query``."""
    if len(query) > _LONGEST_QUERY:
        raise InputError("address", None, f"longer than {_LONGEST_QUERY:,} characters; shorten it")
    pairs = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    names = [name for name, _ in pairs]
    for name, value in pairs:
        if names.count(name) > 1:
            raise InputError(name, value, "the address gives it twice; remove one")
    return settings_from(start, dict(pairs))


def case_text(case: Case) -> str:
    """As a case file."""
    return tomli_w.dumps(tables_with_units(case) if case.width else case_to_dict(case))
