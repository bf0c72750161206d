"""An isotropic material whose constants vary along the bond."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError, finite, reason_for
from .elastic import Isotropic

#: A number, a function of x, or a value for each x of a table.
Varying = float | Callable[[Any], Any] | Sequence[float]
_KEYS = ("E", "G", "nu", "expansion")
# A function is written out as a table that is this close to it.
_TABLE_ERROR = 1e-6
_MOST_HALVINGS = 30


def isotropic_stiffness(E: Array, nu: Array) -> Array:
    """Hooke's law (..., 6, 6), as ``Isotropic.stiffness`` has it."""
    G = E / (2 * (1 + nu))
    matrix = G[..., None, None] * np.diag([2.0, 2, 2, 1, 1, 1])
    matrix[..., :3, :3] += (2 * G * nu / (1 - 2 * nu))[..., None, None]
    return matrix


def _is_listed(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _called(key: str, function: Callable[[Any], Any], x: Array) -> Array:
    """A function that cannot take an array is given one x at a time."""
    try:
        return np.broadcast_to(np.asarray(function(x.copy()), dtype=float), x.shape)
    except Exception:
        try:
            return np.array([float(function(float(each))) for each in x.ravel()]).reshape(x.shape)
        except Exception as error:
            fix = f"give a function that returns a number for each x; this one raised {reason_for(error)}"
            raise InputError(key, None, fix) from error


@dataclass(frozen=True, kw_only=True)
class Graded:
    """A zone's material, from any two of ``E``, ``G`` and ``nu``. ``expansion`` is per degree.

    Each is a number, a function of x, or a list with a value for each ``x`` of a table, which is joined by straight
    lines. x is measured from the middle of the overlap, as everywhere.

    >>> Graded(E=lambda x: 3000 - 10 * x**2, nu=0.35).at(10.0).E
    2000.0
    >>> Graded(x=[0, 10], E=[3000, 1000], nu=0.35).at(5.0).E
    2000.0
    """

    x: Sequence[float] | None = None
    E: Varying | None = None
    G: Varying | None = None
    nu: Varying | None = None
    expansion: Varying | None = None

    def __post_init__(self) -> None:
        if sum(getattr(self, key) is not None for key in ("E", "G", "nu")) != 2:
            raise InputError("", None, "give two of E, G and nu, and not the third")
        for key in ("x", *_KEYS):
            value = getattr(self, key)
            if _is_listed(value):
                object.__setattr__(self, key, tuple(finite(key, each) for each in value))
            elif value is not None and not callable(value):
                object.__setattr__(self, key, finite(key, value))
        self._check_table()

    def _check_table(self) -> None:
        listed = {key: getattr(self, key) for key in _KEYS if _is_listed(getattr(self, key))}
        if self.x is None and not listed:
            return
        if not isinstance(self.x, tuple) or len(self.x) < 2 or (np.diff(self.x) <= 0).any():
            fix = "a table needs two or more x, which rise. For a jump in the modulus, give two zones"
            raise InputError("x", self.x, fix)
        if not listed:
            raise InputError("x", self.x, "no constant is a list; give one a value for each x, or remove x")
        for key, values in listed.items():
            if len(values) != len(self.x):
                raise InputError(
                    key, None, f"it lists {len(values)} values for {len(self.x)} x; give one for each"
                )

    @property
    def _functions(self) -> list[str]:
        """The keys that are functions."""
        return [key for key in _KEYS if callable(getattr(self, key))]

    def _values(self, key: str, x: Array) -> Array:
        given = getattr(self, key)
        if callable(given):
            return _called(key, given, x)
        if isinstance(given, tuple):
            assert self.x is not None
            return np.interp(x, self.x, given)
        return np.full(x.shape, given)

    def _elastic_constants(self, x: Array) -> tuple[Array, Array]:
        """E and nu at each x."""
        known = {key: self._values(key, x) for key in ("E", "G", "nu") if getattr(self, key) is not None}
        with np.errstate(all="ignore"):
            nu = known["nu"] if "nu" in known else known["E"] / (2 * known["G"]) - 1
        E = known["E"] if "E" in known else 2 * known["G"] * (1 + nu)
        is_solid = (0 < E) & (E < np.inf) & (-1 < nu) & (nu < 0.5)
        if not is_solid.all():
            self.at(float(x[~is_solid][0]))
        return E, nu

    def at(self, x: float) -> Isotropic:
        """The material at one place."""
        given = [key for key in _KEYS if getattr(self, key) is not None]
        values = {key: float(self._values(key, np.array([x]))[0]) for key in given}
        try:
            return Isotropic(**values)
        except InputError as error:
            raise InputError(error.key, error.value, f"so it is at x = {x:g}; {error.fix}") from None

    def _as_table(self, left: float, right: float) -> Graded:
        """With each function as a table between these x, for a file."""
        if not self._functions:
            return self
        x = np.union1d(np.linspace(left, right, 65), [each for each in self.x or () if left < each < right])
        for _ in range(_MOST_HALVINGS):
            middles = (x[1:] + x[:-1]) / 2
            is_curved = np.zeros(len(middles), dtype=bool)
            for key in self._functions:
                values = self._values(key, x)
                chord = (values[1:] + values[:-1]) / 2
                size = np.abs(chord) if key in ("E", "G") else np.abs(values).max()
                is_curved |= np.abs(self._values(key, middles) - chord) > _TABLE_ERROR * size
            if not is_curved.any():
                break
            x = np.union1d(x, middles[is_curved])
        given: dict[str, Any] = {key: getattr(self, key) for key in _KEYS}
        varying = {
            key: self._values(key, x) for key, each in given.items() if callable(each) or _is_listed(each)
        }
        given.update(varying)
        return Graded(x=x.tolist(), **given)
