"""The errors that bondline raises on purpose, and the checks that raise them."""

from __future__ import annotations

import difflib
import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

# Products of several inputs must stay far inside the range of a double.
SMALLEST = 1e-20
LARGEST = 1e20
_IN_RANGE = f"give a number between {SMALLEST:g} and {LARGEST:g} in size"
_SEPARATORS = str.maketrans(dict.fromkeys("-_−–—", " "))


class BondlineError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(BondlineError, ValueError):
    """Bad input: which key, which value (None if there is none), and how to put it right."""

    def __init__(self, key: str, value: object, fix: str) -> None:
        super().__init__(key, value, fix)
        self.key = key
        self.value = value
        self.fix = fix

    def __str__(self) -> str:
        if self.value is None:
            return f"{self.key}: {self.fix}" if self.key else self.fix
        shown = repr(self.value)
        return f"{self.key or 'given'} = {shown if len(shown) <= 200 else shown[:197] + '...'}: {self.fix}"

    def under(self, table: str) -> InputError:
        """The same error, with its key placed inside ``table``; or inside a file, whose name ends with a colon."""
        joiner = " " if table.endswith(":") else "."
        key = joiner.join(filter(None, (table, self.key))).replace(".[", "[").removesuffix(":")
        return InputError(key, self.value, self.fix)


class BucklingError(InputError):
    """The load is above the ``critical`` compression per width, at which the elastic joint buckles."""

    def __init__(self, tension: float, critical: float) -> None:
        fix = f"the joint buckles at a compression of about {critical:.4g}; stay below it"
        super().__init__("load.tension", tension, fix)
        self.args = (tension, critical)
        self.critical = critical


class NotCoveredError(BondlineError, ValueError):
    """A model was asked about a joint or a load that it does not describe."""


class MissingDependencyError(BondlineError, RuntimeError):
    """An outside library cannot be loaded; the message gives the install line."""


class ConvergenceError(BondlineError, RuntimeError):
    """A solve fell short of its tolerance. ``best`` is the last ``Solution``, if any: not an answer."""

    def __init__(self, message: str, best: Any = None) -> None:
        super().__init__(message)
        self.best = best

    def to_dict(self) -> dict[str, Any]:
        """The message, and the unconverged peaks in the case's units, as ``--json`` prints them."""
        peaks = None
        if self.best:
            peaks = {f"peak_{name}": each.peak for name, each in self.best.with_peaks.items()}
            peaks |= self.best.measures.to_dict()
        return {
            "error": str(self),
            "error_estimate": self.best and self.best.error_estimate,
            "unconverged": peaks,
        }


def finite(key: str, value: object) -> float:
    """``value`` as a float, if it is a real number of workable size."""
    if type(value) is float and abs(value) <= LARGEST:
        return value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(key, value, "give a number")
    try:
        number = float(value)
    except OverflowError:
        raise InputError(key, None, _IN_RANGE) from None
    if not math.isfinite(number):
        raise InputError(key, value, "give a finite number")
    if abs(number) > LARGEST:
        raise InputError(key, value, _IN_RANGE)
    return number


def zero_or_sizeable(key: str, value: object) -> float:
    number = finite(key, value)
    if 0 < abs(number) < SMALLEST:
        raise InputError(key, value, _IN_RANGE)
    return number


def positive(key: str, value: object) -> float:
    number = zero_or_sizeable(key, value)
    if number <= 0:
        raise InputError(key, value, "give a positive number")
    return number


def set_positive(record: object, *names: str, optional: bool = False) -> None:
    """Check fields of a frozen dataclass from its ``__post_init__``, and store them as floats."""
    for name in names:
        value = getattr(record, name)
        if value is not None or not optional:
            object.__setattr__(record, name, positive(name, value))


def require_type(key: str, value: object, *types: type, optional: bool = False) -> None:
    if not isinstance(value, types) and not (optional and value is None):
        raise InputError(key, value, "give one of " + ", ".join(kind.__name__ for kind in types))


def suggestion(word: object, known: Iterable[str]) -> str:
    """Advice for an unknown name: the nearest known one, then all of them."""
    by_lower = {name.lower(): name for name in known}
    near = difflib.get_close_matches(str(word)[:100].lower(), by_lower, n=1, cutoff=0.6)
    choices = "choose from " + ", ".join(by_lower.values())
    return f"did you mean '{by_lower[near[0]]}'? Otherwise {choices}" if near else choices


def refuse_misspelt(subclass: type, known: Iterable[str]) -> None:
    """A misspelt class attribute would leave its default in force, and the answer wrong."""
    names = list(known)
    for name in vars(subclass):
        near = difflib.get_close_matches(name, names, n=1, cutoff=0.85)
        if near and name not in names:
            raise TypeError(f"{subclass.__name__}.{name}: did you mean {near[0]}? If not, rename it")


def one_of(key: str, value: object, known: Iterable[str]) -> str:
    """The known name that ``value`` spells, whatever its letter case and word separators."""
    names = list(known)
    if isinstance(value, str):
        for name in names:
            if plain_name(name) == plain_name(value):
                return name
    raise InputError(key, value, suggestion(value, names))


def plain_name(name: object) -> str:
    return " ".join(str(name).translate(_SEPARATORS).casefold().split())


def by_plain_name(table: Mapping[Any, Any]) -> dict[str, Any]:
    """For looking a key up, however it was spelled."""
    return {plain_name(key): value for key, value in table.items()}


def reason_for(error: BaseException) -> str:
    """In one short line, for a table."""
    text = str(error) if isinstance(error, BondlineError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())[:400]
