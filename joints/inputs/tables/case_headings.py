"""The headings of a table of cases: which key each one names, and in what unit."""

from __future__ import annotations

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...loading.loads import END_NAMES
from ...support.errors import InputError, plain_name
from ...support.units import UnitSystem
from .cells import Cell, Merged, Unread, refuse_unread
from .headings import name_and_unit
from .load_headings import SYMBOLS, LoadHeading, load_heading
from .zone_headings import with_zone_spelled_out, without_zone_number, zone_and_key, zone_number_in

NAME = "name"
MEASURED_LOAD = "measured_load"
_REMARKS = ("note", "notes", "comment", "comments", "remark", "remarks")
_OTHER_NAMES = {
    **dict.fromkeys(("case", "load case", "subcase", "specimen", "id"), NAME),
    "load width": "joint.width",
    **dict.fromkeys(("dt", "delta t", "δt"), "load.temperature_change"),
}
_NUMBERED = re.compile(r"(material|zones)\[(\d+)\]", re.IGNORECASE)
_END_IN_BRACKETS = re.compile(r"[(\[]\s*(upper|lower)[-_. ]*(left|right)\s*[)\]]", re.IGNORECASE)
_END_OR_FORCE = re.compile(r"left|right|tension|force", re.IGNORECASE).search
_NEGATED = re.compile(r"(?:^|[\s(\[])[-−–](?=[^\W\d])").search
# What pandas calls a column that had no heading.
_UNNAMED = re.compile(r"Unnamed: \d+").fullmatch


@dataclass(frozen=True)
class CaseColumn:
    """A column of remarks has no ``key``."""

    heading: str
    key: str = ""
    unit: str = ""


class Keys:
    """Those that a heading may name: ``numeric`` ones, each with its kind of quantity, and ones that hold ``words``.

    A unique ending will do for a key. Bare numbers are in ``system``. ``sections`` has, by component, the key that
    is just that load on a section, and so may be headed by its symbol. ``of_other_zones`` are the keys of zones that
    only a row would have, each with its kind, or "" if it holds words. They are named with their zone.
    """

    def __init__(
        self,
        numeric: Mapping[str, str],
        words: Sequence[str],
        system: UnitSystem,
        sections: Mapping[str, str] | None = None,
        of_other_zones: Mapping[str, str] | None = None,
    ) -> None:
        self._sections = sections or {}
        self.system = system
        self.every = [NAME, *numeric, *words]
        others = {key: kind for key, kind in (of_other_zones or {}).items() if key not in self.every}
        self.numeric = dict(numeric) | {key: kind for key, kind in others.items() if kind}
        self._zones = max(zone_and_key(key)[0] for key in self.every)
        self._most_zones = max((zone_and_key(key)[0] for key in others), default=self._zones)
        self._by_ending: dict[str, list[str]] = {}
        for key in (*self.every, *others):
            endings = _endings(key)[:2] if key in others else _endings(key)
            if 0 < zone_and_key(key)[0] <= max(self._zones, 1):
                endings += _endings(without_zone_number(key))[:2]
            for ending in endings:
                self._by_ending.setdefault(ending, []).append(key)
        self._by_ending |= {_spelling(key): [key] for key in self.every}
        self._by_ending |= {name: [key] for name, key in _OTHER_NAMES.items()}

    def named_by(self, heading: Cell) -> tuple[list[str], str]:
        """The keys that it could be, and its unit."""
        text = with_zone_spelled_out(str(heading))
        if keys := self._by_ending.get(_spelling(text)):
            return keys, ""
        if load := _running_load(text):
            return self._keys_of(load), load.unit
        name, unit = _name_and_unit(text)
        keys = self._by_ending.get(_spelling(name), [])
        if unit and not text.endswith((")", "]")):
            # Words have no unit: "name,load" is two headings.
            keys = [key for key in keys if key in self.numeric]
        return keys, unit

    def _keys_of(self, load: LoadHeading) -> list[str]:
        if not load.end and load.component in self._sections:
            return [self._sections[load.component]]
        keys = [f"load.{end}.{load.component}" for end in END_NAMES if load.end in ("", end)]
        return [key for key in keys if key in self.numeric]

    @property
    def has_ends(self) -> bool:
        """Whether the loads are given end by end."""
        return "load.lower_right.axial" in self.numeric

    def count_in(self, cells: Sequence[Cell]) -> float:
        """With the running loads that this case cannot take, which are then refused by name.

        Unless the loads are given end by end, a title may well mention Nx; so all such count for less than one key.
        """
        read = [str(cell) for cell in cells if not isinstance(cell, Unread)]
        symbols = len([text for text in read if _running_load(text)])
        others = len([text for text in read if self.named_by(text)[0] and not _running_load(text)])
        misnumbered = any(zone_number_in(text) == 0 for text in read)
        return others + misnumbered / 2 + (symbols if self.has_ends else symbols / (symbols + 1))

    def why_no_such_zone(self, heading: str) -> str:
        """Empty unless it names a zone that there cannot be."""
        number = zone_number_in(heading)
        if number is None or 1 <= number <= self._most_zones:
            return ""
        if number < 1:
            return "zones count from 1, so the first is adhesive.zones[1]"
        if self._most_zones > self._zones:
            return f"a table may have {self._most_zones} zones at most; add more to the case"
        count = {0: "no zones", 1: "one zone"}.get(self._zones, f"{self._zones} zones")
        return f'the case has {count}; add one to adhesive.zones, such as {{ at = 0, length = 4, material = "void" }}'

    def nearest(self, heading: str) -> list[str]:
        """A few keys that are spelled like it, or that start with it."""
        word = _spelling(_name_and_unit(with_zone_spelled_out(heading))[0])[:100]
        starting = [key for key in self.every if _spelling(key).startswith(f"{word} ")]
        endings = difflib.get_close_matches(word, self._by_ending, n=4, cutoff=0.7)
        found = [*starting, *(key for each in endings for key in self._by_ending[each])]
        return list(dict.fromkeys(found))[:4]


def _spelling(name: str) -> str:
    return plain_name(name.replace(".", " "))


def _endings(key: str) -> list[str]:
    """The longest first."""
    parts = key.split(".")
    return [_spelling(" ".join(parts[start:])) for start in range(len(parts))]


def _name_and_unit(heading: str) -> tuple[str, str]:
    """The number of a ply or a zone is no unit."""
    name, unit = name_and_unit(_NUMBERED.sub(r"\1<\2>", heading))
    return name.replace("<", "[").replace(">", "]"), unit


def _running_load(heading: str) -> LoadHeading | None:
    """With no end's name, a word is a key like any other, and one letter may be a unit."""
    load = load_heading(heading)
    return load if load and (load.end or 1 < len(load.symbol) < 5) else None


def _why_it_is_no_load(load: LoadHeading, keys: Keys) -> str:
    if not load.component:
        return (
            f"a section of the joint carries {', '.join(SYMBOLS.values())}, with x along the overlap, and no model "
            f"takes {load.symbol}. To go on without it, start it with #"
        )
    if keys.has_ends:
        choices = " or ".join(f"{end} {load.symbol}" for end in END_NAMES)
        return f"each end of a general joint has its own; write {choices}"
    own = [key for key in keys.numeric if key.startswith("load.") and keys.numeric[key].startswith("line ")]
    return (
        f"no load of this kind of joint is just the {SYMBOLS[load.component]} on a section. For the loads on a cut, "
        f'write joint.type = "general" and name each end, as in lower_right {SYMBOLS[load.component]}. Or head it '
        f"with the key that is meant, such as {own[0]}"
    )


def _unknown(where: str, heading: str, keys: Keys) -> InputError:
    if load := load_heading(heading) if keys.has_ends else _running_load(heading):
        return InputError(where, heading, _why_it_is_no_load(load, keys))
    if reason := keys.why_no_such_zone(heading):
        return InputError(where, heading, reason)
    if keys.has_ends and _END_OR_FORCE(heading):
        advice = f"give an end and one of {', '.join(SYMBOLS.values())}, as in lower_right Nx (N/mm)."
    elif nearest := keys.nearest(heading):
        advice = f"did you mean {' or '.join(nearest)}?"
    else:
        key = "load.lower_right.axial" if keys.has_ends else "load.tension"
        advice = f"head it name if it names the rows, or with a key such as {key} or joint.overlap."
    return InputError(where, heading, f"not a key of this case; {advice} To leave it out, start it with #")


def _column(where: str, cell: Cell, keys: Keys, is_first: bool) -> CaseColumn:
    heading = str(cell)
    if isinstance(cell, Merged) or not heading or _UNNAMED(heading):
        return CaseColumn("")
    refuse_unread(where, cell)
    found, unit = keys.named_by(heading)
    if heading.startswith("#") and is_first and found and found != [NAME]:
        fix = "the # could leave this column out, or mark the row of headings; remove it, or head the column note"
        raise InputError(where, heading, fix)
    is_left_out = heading.startswith("#") and not (is_first and found)
    if is_left_out or plain_name(heading) in _REMARKS:
        return CaseColumn(heading)
    if not found or (len(found) > 1 and _running_load(heading)):
        raise _unknown(where, heading, keys)
    if _running_load(heading) and _NEGATED(heading):
        fix = "a minus in a heading would reverse nothing; remove it, and reverse the column's numbers if that is meant"
        raise InputError(where, heading, fix)
    if len(found) > 1:
        raise InputError(where, heading, f"it could be {' or '.join(found)}; write one of them in full")
    brackets = re.findall(
        r"[(\[]", _NUMBERED.sub("", _END_IN_BRACKETS.sub("", with_zone_spelled_out(heading)))
    )
    if found[0] in keys.numeric and len(brackets) > 1:
        raise InputError(where, heading, "it has several brackets; keep only that of its unit")
    return CaseColumn(heading, found[0], unit.strip("-"))


def columns_of(where: str, headings: Sequence[Cell], keys: Keys) -> list[CaseColumn]:
    columns: list[CaseColumn] = []
    symbols = [cell for cell in headings if _running_load(str(cell))]
    # A # before the only symbol in a row of keys leaves that column out.
    may_mark_the_row = keys.has_ends or symbols != list(headings[:1])
    for cell in headings:
        column = _column(where, cell, keys, not columns and may_mark_the_row)
        if column.key and column.key in [each.key for each in columns]:
            raise InputError(where, column.heading, f"{column.key} has two columns; remove one")
        columns.append(column)
    return columns
