"""A case's ``[load]`` as the rows of a table change it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from ...joints import Case, InputError, Load
from ...joints.geometry.residual import COMPONENTS
from ...joints.geometry.statics import loading_of
from ...joints.inputs.case_files.finding import is_zero
from ...joints.inputs.case_files.keys import field_names, proper_keys, under
from ...joints.inputs.tables.case_rows import CaseRow
from ...joints.inputs.temperatures import TEMPERATURES
from ...joints.loading.loads import END_NAMES, FREE, REACTION, load_of

THERMAL = ("temperature_change", *TEMPERATURES)
_OF_THE_ENDS = [f"{end}.{component}" for end in END_NAMES for component in COMPONENTS]
_OF_THE_JOINT = [key for key in field_names(Load) if key not in END_NAMES]
LOAD_TEMPERATURES = [f"load.{key}" for key in TEMPERATURES]
#: Of any kind of joint, in the order in which they are shown.
LOADS = dict.fromkeys(f"load.{key}" for key in (*_OF_THE_ENDS, *_OF_THE_JOINT, *TEMPERATURES))
_SMALL = "1 N/mm"
_ARM = "arm"


@dataclass(frozen=True)
class RowLoads:
    """The case's own loads are ``written`` by key. A row that has no force is given a small one, under ``force``."""

    written: Mapping[str, Any]
    force: str

    #: The loads that may have a column.
    keys: ClassVar[list[str]] = [f"load.{key}" for key in (*_OF_THE_JOINT, *TEMPERATURES)]

    def of_row(self, row: CaseRow) -> dict[str, Any]:
        """By key: the row's own, and those that it inherits."""
        own = {key.removeprefix("load."): value for key, value in row.values.items() if key in LOADS}
        inherited = dict(self.written)
        if "temperature_change" in own:
            inherited = {key: value for key, value in inherited.items() if key not in TEMPERATURES}
        elif own.keys() & set(TEMPERATURES):
            inherited.pop("temperature_change", None)
        return inherited | own

    def table(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """These loads as a case file's ``[load]``."""
        return dict(given)

    def trial(self) -> dict[str, Any]:
        """A ``[load]`` that the joint can carry at any size."""
        return {"force" if self.force == "force" else "tension": _SMALL}

    def without_a_force(self, thermal: Mapping[str, Any], is_tested: bool) -> dict[str, Any]:
        """The ``[load]`` of a row that has only this ``thermal`` load, or none."""
        return {**thermal, self.force: _SMALL}

    def with_columns(self, keys: Collection[str]) -> Self:
        return self

    def notes(self, rows: Sequence[CaseRow]) -> list[str]:
        return []

    def advice(self, row: CaseRow, fix: str) -> str:
        """The ``fix`` of an error, for one who gave these loads in a table."""
        return fix

    def sections(self, case: Case) -> dict[str, str]:
        """By component, the key that is that load on every arm: it brings no other, and no other key adds to it."""
        on_arms = {}
        for key in case.joint.loads:
            try:
                loading = loading_of(case.joint, load_of({key: 1.0}), case.upper, case.eccentricity)
            except InputError:
                continue
            ends = [arm.name for arm in loading.arms]
            on_arms[key] = [
                {**vars(loading.ends[end]), "in_plane_shear": loading.shear_flows[end]} for end in ends
            ]
        found = {}
        for component in COMPONENTS:
            keys = [key for key, arms in on_arms.items() if any(arm[component] for arm in arms)]
            alone = dict.fromkeys(COMPONENTS, 0.0) | {component: 1.0}
            if len(keys) == 1 and all(arm == alone for arm in on_arms[keys[0]]):
                found[component] = f"load.{keys[0]}"
        return found


@dataclass(frozen=True)
class RowEndLoads(RowLoads):
    """Those of a general joint. Its ``ends`` are settled by the case and the headings, so every row has the same."""

    #: Those that are named: each "free", "reaction", or an arm whose loads are given.
    ends: Mapping[str, str] = field(default_factory=dict)
    #: The arms that only the table names.
    added: tuple[str, ...] = ()

    keys: ClassVar[list[str]] = [f"load.{key}" for key in (*_OF_THE_ENDS, *THERMAL)]

    @classmethod
    def from_table(cls, table: Mapping[str, Any]) -> RowEndLoads:
        written = {key: value for key, value in table.items() if key not in END_NAMES}
        ends = {}
        for name in (each for each in END_NAMES if each in table):
            if isinstance(table[name], Mapping):
                with under(f"load.{name}"):
                    given = proper_keys(table[name], list(COMPONENTS), [])
                written |= {f"{name}.{key}": value for key, value in given.items()}
                ends[name] = _ARM
            else:
                with under("load"):
                    ends[name] = str(Load(temperature_change=1, **{name: table[name]}).ends[name])
        return cls(written, "", ends)

    def with_columns(self, keys: Collection[str]) -> Self:
        named = [name for name in END_NAMES if any(key.startswith(f"load.{name}.") for key in keys)]
        for name in (each for each in named if self.ends.get(each) == REACTION):
            fix = (
                "the table gives that end's loads too. Remove this line of the case to use them; or start their "
                "headings with #, to let equilibrium give them"
            )
            raise InputError(f"load.{name}", REACTION, fix)
        added = tuple(name for name in named if name not in self.ends)
        return replace(self, ends={**self.ends, **dict.fromkeys(added, _ARM)}, added=added)

    def table(self, given: Mapping[str, Any]) -> dict[str, Any]:
        table: dict[str, Any] = {name: {} if end == _ARM else end for name, end in self.ends.items()}
        for key, value in given.items():
            name, _, component = key.rpartition(".")
            if self.ends.get(name) != FREE:
                (table[name] if name else table)[component] = value
            elif not is_zero(value):
                fix = (
                    f'the case calls {name} "free", and a tip carries nothing. If the adherend runs on, remove that '
                    "line of the case; if this is the global model's noise, start the heading with #"
                )
                raise InputError(key, value, fix)
        return table

    def trial(self) -> dict[str, Any]:
        ends = {"upper_left": REACTION} | dict(self.ends)
        if REACTION in self.ends.values() and "upper_left" not in self.ends:
            # Unless the table names it, it is a second reaction, which each row will refuse.
            ends["upper_left"] = _ARM
        arms = [name for name, end in ends.items() if end != FREE]
        # The table may yet name those that are left out.
        arms += [name for name in reversed(END_NAMES) if name not in ends][: max(2 - len(arms), 0)]
        table: dict[str, Any] = dict.fromkeys(END_NAMES, FREE) | {name: {} for name in arms}
        if len(arms) < 2:
            return table | {"temperature_change": 1}
        return table | {arms[0]: REACTION, arms[1]: {"axial": _SMALL}}

    def without_a_force(self, thermal: Mapping[str, Any], is_tested: bool) -> dict[str, Any]:
        if is_tested:
            fix = (
                "measured_load gives a load's size, but not its place; give the loads on the ends in the test"
            )
            raise InputError("", None, fix)
        if not thermal or is_zero(thermal.get("temperature_change")):
            fix = "there is no load on any end; give one in the case or in its row of a table, or delete that row"
            raise InputError("", None, fix)
        return self.table(thermal)

    def notes(self, rows: Sequence[CaseRow]) -> list[str]:
        found = []
        for name in self.added:
            own = (value for row in rows for key, value in row.values.items() if f".{name}." in key)
            if all(map(is_zero, own)):
                found.append(
                    f"{name} has a column, so it is an arm, though it carries nothing in any row. If the adherend "
                    f'stops there, write {name} = "free" under [load]'
                )
        return found

    def advice(self, row: CaseRow, fix: str) -> str:
        if not fix.endswith(f'= "{REACTION}"'):
            return fix
        if any(key.removeprefix("load.") in _OF_THE_ENDS for key in row.keys):
            fix += " in the case, and start its headings with #"
        given = [key for key in _OF_THE_ENDS if not is_zero(self.written.get(key, 0))]
        if inherited := [key for key in given if f"load.{key}" not in row.values]:
            fix += f". This row has the case's own {', '.join(inherited)}"
        return fix

    def sections(self, case: Case) -> dict[str, str]:
        return {}
