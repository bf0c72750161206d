"""Which of an adhesive's data are a built-in one's typical values, and which are the user's own.

They are told by their values, so the answer survives a sweep, a row of a table and ``dataclasses.replace``.
"""

from __future__ import annotations

import functools
import math

from .fracture import COUNTERPARTS, Fracture
from .laws import CurveLaw
from .parts import Adhesive
from .table import builtin_fracture, builtin_law, material_sources


@functools.cache
def _built_in(units: str) -> dict[CurveLaw | None, Fracture]:
    """The fracture properties of each adhesive that has them, by its law."""
    fractures = {name: builtin_fracture(name, units) for name in material_sources()}
    return {builtin_law(name, units): fracture for name, fracture in fractures.items() if fracture}


def _shared(fracture: Fracture, built_in: Fracture) -> list[str]:
    return [key for key in COUNTERPARTS if math.isclose(getattr(fracture, key), getattr(built_in, key))]


def typical_properties(adhesive: Adhesive, units: str) -> list[str]:
    """Those of its two strengths and two toughnesses that are still a built-in adhesive's."""
    fracture = adhesive.fracture
    if fracture is None or not fracture.typical:
        return []
    return max((_shared(fracture, each) for each in _built_in(units).values()), key=len)


def has_own_fracture(adhesive: Adhesive, units: str) -> bool:
    """Whether the user gave any of those four."""
    if adhesive.fracture is None or typical_properties(adhesive, units) == list(COUNTERPARTS):
        return False
    # In Python, ``builtin_law`` and ``builtin_fracture`` together are still the built-in adhesive.
    of_its_law = _built_in(units).get(adhesive.law) if isinstance(adhesive.law, CurveLaw) else None
    return of_its_law is None or _shared(adhesive.fracture, of_its_law) != list(COUNTERPARTS)


def has_own_law(adhesive: Adhesive, units: str) -> bool:
    return adhesive.law is not None and adhesive.law not in _built_in(units)
