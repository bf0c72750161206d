"""A case from whatever names one: itself, the path of its file, or the name of an example."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...case import Case, determinate
from ...geometry.catalogue import JOINT_TYPES
from ...geometry.general import GeneralJoint, ends_of
from ...geometry.joint import Joint
from ...loading.loads import FREE, REACTION, RunningLoads
from ...support.errors import InputError, by_plain_name, plain_name, suggestion
from ...support.files import PathLike, note_read
from ..quantities import quantity
from .example_cases import example_names, example_text
from .tables import case_from_dict, read_case_tables

CaseLike = Case | PathLike


def case_tables(source: PathLike) -> dict[str, Any]:
    """A file comes first. Only a bare name, with no suffix or folder, can be an example's."""
    if not isinstance(source, str | os.PathLike):
        raise InputError("case", source, "give a Case, the path of a case file, or the name of an example")
    name = os.fspath(source)
    if os.path.isfile(name) or not re.fullmatch(r"[\w -]+", name):
        return read_case_tables(source)
    if plain_name(name) not in map(plain_name, example_names()):
        raise InputError("case", name, f"no such file or example; {suggestion(name, example_names())}")
    text = example_text(name)
    note_read(f"the example {name}", text.encode())
    return tomllib.loads(text)


def as_case(case: CaseLike) -> Case:
    return case if isinstance(case, Case) else case_from_dict(case_tables(case))


def is_zero(value: object) -> bool:
    if isinstance(value, str):
        return bool(re.fullmatch(r"\s*[-+]?0*\.?0+(\s+\S.*)?", value))
    return value == 0


def _kinds_named(tables: Mapping[str, Any]) -> list[type[Joint]]:
    joint = by_plain_name(tables).get("joint")
    named = [plain_name(value) for value in joint.values()] if isinstance(joint, dict) else []
    return [kind for name, kind in JOINT_TYPES.items() if plain_name(name) in named]


def is_general(tables: Mapping[str, Any]) -> bool:
    return GeneralJoint in _kinds_named(tables)


def trial_load_key(tables: Mapping[str, Any], key: str) -> str:
    """For the small force that a case with none is given: this ``key``, or "force" for a kind that takes that."""
    return "force" if any("force" in kind.loads for kind in _kinds_named(tables)) else key


def _no_force() -> InputError:
    fix = (
        "a general joint has no force of its own to raise. Give the loads on its ends, as in "
        "lower_right = { axial = 100 }, or a table of them with --cases"
    )
    return InputError("load", None, fix)


def _is_unloaded(given: object) -> bool:
    """Of a load, or of an end."""
    if isinstance(given, dict):
        return all(map(is_zero, given.values()))
    return is_zero(given) or plain_name(given) in (FREE, REACTION)


def loaded_case_of(tables: Mapping[str, Any], key: str) -> tuple[Case, bool]:
    """As ``as_loaded_case``, from a case file's tables, which may lack a load."""
    name = next((name for name in tables if plain_name(name) == "load"), "load")
    load = tables.get(name, {})
    if isinstance(load, dict):
        kept = {
            each: value
            for each, value in load.items()
            if plain_name(each) == "width" or plain_name(each).endswith("temperature")
        }
        forces = [load[each] for each in load.keys() - kept.keys()]
        if is_general(tables) and all(map(_is_unloaded, forces)):
            raise _no_force()
        if all(map(is_zero, forces)):
            return case_from_dict({**tables, name: kept | {trial_load_key(tables, key): "1 N/mm"}}), False
    return as_loaded_case(case_from_dict(tables), key)


def as_loaded_case(case: CaseLike, key: str) -> tuple[Case, bool]:
    """The case, and whether it has a force of its own. If it has none, it is given a small one under ``key``."""
    if not isinstance(case, Case):
        return loaded_case_of(case_tables(case), key)
    if case.load.applied:
        return case, True
    if isinstance(case.joint, GeneralJoint):
        raise _no_force()
    return with_a_force(case, key), False


def with_a_force(case: Case, key: str = "tension") -> Case:
    """Its own, or else a small one: under ``key``, or along some arm of a general joint."""
    if case.load.applied:
        return case
    least = quantity(key, "1 N/mm", "line load", case.unit_system)
    if not isinstance(case.joint, GeneralJoint):
        key = "force" if "force" in case.joint.loads else key
        return replace(case, load=replace(case.load, **{key: least}))
    load = determinate(case).load
    for name, end in ends_of(load).items():
        if isinstance(end, RunningLoads):
            pulled: dict[str, Any] = {name: RunningLoads(least)}
            return replace(case, load=replace(load, **pulled))
    raise _no_force()
