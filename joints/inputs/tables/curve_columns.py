"""Which columns of a testing machine's record make its curve, and what each one measures."""

from __future__ import annotations

import re
from collections.abc import Collection

from ...support.errors import InputError
from ..quantities import is_unit_of
from .columns import Column
from .headings import Roles, name_and_unit

_KIND = (
    r"(ch(annel)?\.? ?\d+:? )?((engineering|eng\.?|nominal|standard|shear|tensile|tension|axial|adhesive) )*"
)
_ON_THE_SPECIMEN = _KIND + r"((video |laser |clip on )?extensometer( \d| displacement| extension)?|slip)"
# The surest first: a crosshead's travel includes the machine's own compliance.
_HEADINGS = {
    "strain": [_KIND + r"(strain( \d| gamma| γ)?|gamma|γ|eps(ilon)?|ε)( ?(%|pct|percent))?"],
    "displacement": [
        _ON_THE_SPECIMEN,
        _KIND + r"(displacement|disp\.?|extension|elongation)",
        _KIND + r"(stroke|cross ?head( displacement| travel| position)?|travel)",
    ],
    "stress": [_KIND + r"(stress( tau| τ| sigma| σ)?|tau|τ|sigma|σ)"],
    "force": [_KIND + r"(force|load)"],
}
_ASK_FOR_STRESS = (
    'head one column "strain" and one "stress", or name them: columns = { strain = 1, stress = 2 }. For force and '
    "displacement, add specimen = { width, length, thickness }"
)
_ASK_FOR_FORCE = "name them, as in columns = { displacement = 1, force = 2 }"
_RIVALS = {"strain": "displacement", "displacement": "strain", "stress": "force", "force": "stress"}
STRAIN_UNITS = {
    **dict.fromkeys(("", "-", "1", "rad", "strain", "mm/mm", "in/in", "m/m"), 1.0),
    **dict.fromkeys(("%", "pct", "percent", "per cent"), 1e-2),
    "mm/m": 1e-3,
    **dict.fromkeys(("microstrain", "με", "µε", "ue", "μm/m", "µm/m", "um/m"), 1e-6),
}


def curve_roles(chosen: Collection[str], has_specimen: bool) -> Roles:
    """A specimen's size is given for its force and displacement; an extensometer's strain may go with a force.

    A role that the user has not ``chosen`` falls back on its rival, such as a stress for a force.
    """
    if not has_specimen and {"force", "displacement"}.intersection(chosen):
        raise InputError(
            "specimen", None, "missing; force and displacement need { width, length, thickness }"
        )
    if any(_RIVALS[name] in chosen for name in chosen):
        raise InputError("columns", list(chosen), "give strain or displacement, and stress or force")
    usual = ("displacement", "force") if has_specimen else ("strain", "stress")
    names = [_RIVALS[name] if _RIVALS[name] in chosen else name for name in usual]
    patterns = {name: [*_HEADINGS[name], *_HEADINGS[_RIVALS[name]]] for name in names}
    return Roles(patterns, _ASK_FOR_FORCE if has_specimen else _ASK_FOR_STRESS)


def named_quantity(column: Column) -> str | None:
    """What its heading calls it."""
    name = name_and_unit(column.heading)[0]
    found = (
        role for role, patterns in _HEADINGS.items() if any(re.fullmatch(each, name) for each in patterns)
    )
    return next(found, None)


def is_on_the_specimen(column: Column) -> bool:
    return bool(re.fullmatch(_ON_THE_SPECIMEN, name_and_unit(column.heading)[0]))


def measured_quantity(column: Column, role: str, is_chosen: bool) -> str:
    """``role`` or its rival. A unit outranks a heading, since machines write a "Standard force" in MPa."""
    if is_chosen:
        return role
    name = named_quantity(column) or role
    if name == "force" and is_unit_of(column.unit, "stress"):
        return "stress"
    if name == "displacement" and column.unit and column.unit.lower() in STRAIN_UNITS:
        return "strain"
    return name
