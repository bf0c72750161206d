"""The one reading of ``--vary``, for sweeps and for sizing."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import numpy as np

from ...joints import Case, InputError
from ...joints.inputs.quantities import per_width, quantity
from ...joints.inputs.tables.case_headings import Keys
from ...joints.inputs.tables.zone_headings import is_of_a_zone, names_a_place
from ...joints.support.errors import finite, one_of
from .grid import NO_THETA, Grid, has_ply_angle, kind_of, kinds_of_keys, rivals_among

MAX_POINTS = 100_000
#: Of a range that gives none.
DEFAULT_COUNT = 11
#: The one key that takes whole numbers only.
STEPS = "joint.steps"
_RANGES = "LOW:HIGH or LOW:HIGH:COUNT, with :log for even ratios"
_TOO_MANY = f"there may be {MAX_POINTS:,} points at most; use a coarser grid, or split it"

Values = str | Iterable[float | str]


def keys_and_values(texts: Sequence[str]) -> dict[str, str]:
    """From the command line's KEY=VALUES."""
    found: dict[str, str] = {}
    for text in texts:
        key, _, values = text.partition("=")
        if not values or key.strip() in found:
            raise InputError("--vary", text, f"give each key once, as KEY=V1,V2,... or as KEY={_RANGES}")
        found[key.strip()] = values
    return found


def key_named(given: str, keys: Keys) -> str:
    """As a table's heading names it: an ending such as "overlap" will do, if only one key has it."""
    found, unit = keys.named_by(given)
    found = [key for key in found if key in keys.numeric]
    if reason := keys.why_no_such_zone(given):
        raise InputError("--vary", given, reason)
    if any(map(is_of_a_zone, found)) and len(found) > 1:
        raise InputError("--vary", given, f"it could be {' or '.join(found)}; write one of them in full")
    if len(found) != 1:
        return one_of("--vary", given, [key for key in keys.every if key in keys.numeric])
    if unit not in ("", keys.system.unit(keys.numeric[found[0]])):
        raise InputError("--vary", given, "write the unit with each value, as in joint.overlap=1 in:3 in")
    return found[0]


def _number(key: str, case: Case, width: float | None, value: object) -> float:
    if names_a_place(key, value):
        fix = "give the x of its centre, from the middle of the overlap; a table of cases takes the words too"
        raise InputError(key, value, fix)
    if key.startswith("load."):
        return finite(key, per_width(key, value, kind_of(key), case.unit_system, width))
    return finite(key, quantity(key, value, kind_of(key), case.unit_system))


def whole_numbers(low: float, high: float) -> list[float]:
    """Every number of steps between these two; or, if there is none, one that the case will refuse."""
    if high - low > MAX_POINTS:
        raise InputError(STEPS, high, _TOO_MANY)
    return np.arange(math.ceil(low), math.floor(high) + 1.0).tolist() or [low]


def _range(key: str, given: str, number: Callable[[object], float]) -> Iterable[float]:
    low, high, *rest = given.split(":")
    rest = [part.strip().lower() for part in rest]
    is_log = rest[-1:] == ["log"]
    counts = rest[:-1] if is_log else rest
    if len(counts) > 1 or not all(map(str.isdecimal, counts)):
        raise InputError(key, given, f"write a range as {_RANGES}")
    count = float(counts[0]) if counts else DEFAULT_COUNT
    if count > MAX_POINTS:
        raise InputError(key, given, _TOO_MANY)
    ends = number(low), number(high)
    if count < 2 and (count == 0 or ends[0] != ends[1]):
        raise InputError(key, given, "a range needs a COUNT of 2 or more")
    if is_log and ends[0] * ends[1] <= 0:
        raise InputError(key, given, "a log range needs two ends of the same sign, neither zero")
    if key == STEPS and not counts:
        return whole_numbers(*sorted(ends))
    spaced = np.geomspace if is_log else np.linspace
    return (float(f"{each:.12g}") for each in spaced(*ends, int(count)))


def values_of(key: str, given: Values, case: Case, width: float | None = None) -> tuple[float, ...]:
    """Those of a range or a list, in the case's units. With a ``width``, a load may be a total."""
    number = partial(_number, key, case, width)
    values: tuple[float, ...] = ()
    if isinstance(given, str) and ":" in given:
        values = tuple(_range(key, given, number))
    elif isinstance(given, Iterable):
        items = given.split(",") if isinstance(given, str) else given
        values = tuple(map(number, itertools.islice(items, MAX_POINTS + 1)))
    if not values or len(set(values)) < len(values):
        raise InputError(key, given, "give a list of values, each once, or a range with two different ends")
    return values


def grid_of(case: Case, vary: Mapping[str, Values], width: float | None = None) -> Grid:
    keys = Keys(kinds_of_keys(case), (), case.unit_system)
    values = {}
    for given, each in vary.items():
        if given.strip().lower().startswith("materials."):
            fix = "vary a material where it is used, as in upper.material.E or upper.material[2].E1"
            raise InputError("--vary", given, fix)
        key = key_named(given, keys)
        if key in values:
            raise InputError("--vary", given, "this key is given twice")
        values[key] = values_of(key, each, case, width)
    if not values:
        raise InputError("--vary", None, "give at least one, such as overlap_ratio=2:200:12:log")
    for one, other in rivals_among(values):
        raise InputError("--vary", one, f"it and {other} set the same thing; vary only one")
    if "ply_angle" in values and not has_ply_angle(case):
        raise InputError("--vary", "ply_angle", NO_THETA)
    if (count := math.prod(map(len, values.values()))) > MAX_POINTS:
        raise InputError("--vary", f"{count:,} points", _TOO_MANY)
    return Grid(values)
