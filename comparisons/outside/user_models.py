"""A user's function as a model.

The function takes ``(case, x)`` and returns shear and peel at the points ``x``; or it takes ``(case)`` and
returns two functions of x, or a ``Solution``. Peel may be None. To decline a case it raises ``NotCoveredError``.
It is given a bond of zones only if it has the attribute ``takes_zones = True``.
"""

from __future__ import annotations

import contextlib
import functools
import hashlib
import inspect
import marshal
import sys
import traceback
import types
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from ...joints import BondlineError, Case, InputError, Model, NotCoveredError, Options, Profile, Solution
from ...joints.support.arrays import Array
from ...joints.support.errors import suggestion
from ...joints.support.files import read_bytes

ENTRY_POINTS = "bondline.models"
_MAX_SOURCE_BYTES = 10_000_000
_SHAPE = "return (shear, peel) with one real value for each x; peel may be None"


class TheoryError(BondlineError):
    """A user's own model failed; the message gives the line of theirs."""


@contextlib.contextmanager
def _blamed_on(name: str, file: str | None) -> Iterator[None]:
    try:
        # An overflow is reported by the value that it leaves, and may be harmless on a branch not taken.
        with np.errstate(all="ignore"):
            yield
    except (NotCoveredError, TheoryError):
        raise
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        frame = next((each for each in reversed(frames) if each.filename == file), frames[-1])
        place = f"{frame.filename}, line {frame.lineno}: {frame.line}"
        if isinstance(error, SyntaxError):
            place = f"{error.filename}, line {error.lineno}: {(error.text or '').strip()}"
        raise TheoryError(
            f"your model '{name}' raised {type(error).__name__}: {error}\n  at {place}"
        ) from error


def _source_file(function: Any) -> str | None:
    code = getattr(inspect.unwrap(getattr(function, "func", function)), "__code__", None)
    return code.co_filename if code else None


def _takes_x(function: Callable[..., Any]) -> bool:
    parameters = inspect.signature(function).parameters.values()
    required = [
        each for each in parameters if each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
    ]
    return len(required) > 1


def _on_array(function: Callable[[Any], Any], x: Array) -> Any:
    """Call a function of x; one written for a single number is called point by point."""
    if len(x) > 1:
        with contextlib.suppress(TypeError, ValueError):
            return function(x)
    return [function(point) for point in x.tolist()]


def _searched_by_piece(solution: Solution, case: Case) -> Solution:
    """A bare ``Profile`` knows of no junction, and would miss a peak beside one."""
    bare = {
        name: case.profile(each._function)
        for name, each in solution.stresses.items()
        if type(each) is Profile and case.bond_line.junctions and not each.junctions
    }
    return replace(solution, stresses={**solution.stresses, **bare}) if bare else solution


@dataclass(frozen=True)
class _Theory:
    name: str
    function: Callable[..., Any]

    def __call__(self, case: Case, options: Options) -> Solution:
        """A function cannot say whether it covers a thermal load, so it is tried at two temperatures."""
        solution = self._solved(case)
        if change := case.load.temperature_change:
            other = self._solved(replace(case, load=replace(case.load, temperature_change=0.9 * change)))
            x = np.linspace(-1, 1, 41) * case.half_overlap
            if all(
                np.array_equal(each(x), other.stresses[name](x)) for name, each in solution.stresses.items()
            ):
                raise NotCoveredError(
                    f"{self.name} gives the same at any load.temperature_change, so it does not cover a thermal load"
                )
        return solution

    def _solved(self, case: Case) -> Solution:
        file = _source_file(self.function)
        half = case.half_overlap
        with _blamed_on(self.name, file):
            takes_x = _takes_x(self.function)
            result = self.function(case, np.array([-half, 0, half])) if takes_x else self.function(case)
        if isinstance(result, Solution):
            return _searched_by_piece(result, case)

        def unchecked(stress: str, x: Array) -> Any:
            return self._split(self.function(case, x))[stress] if takes_x else _on_array(given[stress], x)

        def values(stress: str, x: Array) -> Array:
            with _blamed_on(self.name, file):
                found = unchecked(stress, x.copy())
            return self._checked(stress, found, x)

        given = {name: each for name, each in self._split(result).items() if each is not None}
        if not given:
            raise self._error(f"returned nothing; {_SHAPE}")
        if not takes_x and not all(map(callable, given.values())):
            raise self._error("takes no x, so it must return functions of x")
        stresses = {name: case.profile(functools.partial(values, name)) for name in given}
        return Solution(self.name, case, stresses)

    def _error(self, what: str) -> TheoryError:
        return TheoryError(f"your model '{self.name}' {what}")

    def _split(self, result: Any) -> dict[str, Any]:
        if isinstance(result, Mapping):
            return {name: result.get(name) for name in ("shear", "peel")}
        if isinstance(result, tuple | list) and len(result) == 2:
            return {"shear": result[0], "peel": result[1]}
        raise self._error(f"returned a {type(result).__name__}; {_SHAPE}")

    def _checked(self, stress: str, found: Any, x: Array) -> Array:
        try:
            values = np.broadcast_to(
                np.real_if_close(found, 1e-9).astype(float, casting="same_kind"), x.shape
            )
        except (TypeError, ValueError):
            raise self._error(f"gave a {stress} of the wrong kind; {_SHAPE}") from None
        if not (is_finite := np.isfinite(values)).all():
            at = int(is_finite.argmin())
            raise self._error(f"gave {stress} = {values[at]} at x = {x[at]:g}; an overflow?")
        return values


def _declares_zones(function: Callable[..., Any]) -> bool:
    """It may be a ``functools.partial`` of one that does."""
    own = getattr(getattr(function, "func", None), "takes_zones", False)
    return bool(getattr(function, "takes_zones", own))


def model_of(function: Callable[..., Any] | Model, name: str | None = None) -> Model:
    if isinstance(function, Model):
        return function
    name = name or getattr(function, "__name__", "theory").strip("<>")
    text = inspect.getdoc(function) or ""
    summary = text.partition("\n")[0]
    citation = " ".join(text.partition("Citation:")[2].partition("\n\n")[0].split())
    return Model(
        name,
        _Theory(name, function),
        (summary,) if summary else (),
        takes_heat=True,
        takes_zones=_declares_zones(function),
        citation=citation,
    )


@functools.lru_cache(maxsize=16)
def _run_file(path: str, source: bytes) -> types.ModuleType:
    module = types.ModuleType(f"_bondline_theory_{hashlib.sha256(path.encode() + source).hexdigest()[:12]}")
    module.__file__ = path
    sys.modules[module.__name__] = module
    # As for a script, the file may import its neighbours.
    if (folder := str(Path(path).parent)) not in sys.path:
        sys.path.append(folder)
    with _blamed_on(Path(path).name, path):
        exec(compile(source, path, "exec"), vars(module))
    return module


@dataclass(frozen=True)
class _FromFile:
    """Carries its source, so that a worker on another machine needs no copy of the file."""

    path: str
    source: bytes
    name: str

    def load(self) -> Model:
        found = vars(_run_file(self.path, self.source))
        if not callable(found.get(self.name)):
            names = [
                name
                for name, each in found.items()
                if _source_file(each) == self.path or isinstance(each, Model)
            ]
            advice = suggestion(self.name, names) if names else "it defines no function"
            raise InputError("model", f"{self.path}:{self.name}", f"the file has no such function; {advice}")
        return model_of(found[self.name], self.name)

    def __call__(self, case: Case, options: Options) -> Solution:
        return _run_as(self.name, self.load(), case, options)


@dataclass(frozen=True)
class _FromEntryPoint:
    name: str

    def __call__(self, case: Case, options: Options) -> Solution:
        with _blamed_on(self.name, None):
            loaded = installed_entry_points()[self.name].load()
        return _run_as(self.name, model_of(loaded, self.name), case, options)


def _run_as(name: str, model: Model, case: Case, options: Options) -> Solution:
    with _blamed_on(name, _source_file(model.function)):
        if reason := model.declines(case):
            raise NotCoveredError(reason)
        return model.function(case, options)


@functools.cache
def installed_entry_points() -> dict[str, metadata.EntryPoint]:
    return {entry.name: entry for entry in metadata.entry_points(group=ENTRY_POINTS)}


def installed_models() -> dict[str, Model]:
    """Each is imported only when it runs, so that a broken package breaks nothing else. It declines only then."""
    return {
        name: Model(
            name, _FromEntryPoint(name), (f"installed from {entry.value}",), takes_heat=True, takes_zones=True
        )
        for name, entry in installed_entry_points().items()
    }


def model_from_file(spec: str) -> Model:
    """``spec`` is ``path/to/file.py:function``."""
    path, _, name = spec.rpartition(":")
    if not path.endswith(".py"):
        raise InputError("model", spec, "name the function too, as in my_theory.py:name")
    theory = _FromFile(str(Path(path).resolve()), read_bytes(path, _MAX_SOURCE_BYTES), name)
    loaded = theory.load()
    return Model(
        name,
        theory,
        loaded.assumptions,
        takes_heat=True,
        takes_zones=loaded.takes_zones,
        citation=loaded.citation,
    )


def fingerprint(model: Model) -> str:
    """A digest of a user's code, so that a sweep is not resumed with results of its earlier self."""
    theory = model.function
    if isinstance(theory, _FromFile):
        return hashlib.sha256(theory.source).hexdigest()
    if isinstance(theory, _FromEntryPoint):
        entry = installed_entry_points()[theory.name]
        return f"{entry.value} {entry.dist.version if entry.dist else ''}"
    function = theory.function if isinstance(theory, _Theory) else theory
    if getattr(function, "__module__", "").startswith("bondline."):
        return ""
    try:
        return hashlib.sha256(inspect.getsource(function).encode()).hexdigest()
    except (OSError, TypeError):
        code = getattr(function, "__code__", None)
        return hashlib.sha256(marshal.dumps(code) if code else repr(function).encode()).hexdigest()
