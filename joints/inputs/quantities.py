"""Quantities written with their own unit, as in "70 GPa"."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import Any

from ..support.errors import InputError
from ..support.units import UNIT_SYSTEMS, UnitSystem

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d+)?"
# Only names joined by * or /, with one-digit powers, reach Pint: it would evaluate any arithmetic.
_FACTOR = r"[^\W\d]{1,20}(?:\*\*-?\d)?"
_UNIT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,4}}")
# Pint reads lb as a mass and mil as an angle; engineers mean a force and a length. Letter case is forgiven
# wherever no other reading is plausible.
_ALIASES = {
    **{name.lower(): name for name in ("GPa", "kPa", "Pa", "N", "kN", "psi", "ksi", "mm", "cm", "in", "lbf")},
    "mpa": "MPa",
    "msi": "megapsi",
    "mpsi": "megapsi",
    "j": "J",
    "kj": "kJ",
    "lb": "lbf",
    "lbs": "lbf",
    "mil": "thou",
    "mils": "thou",
    "microns": "micron",
    "nmm": "N*mm",
    "knm": "kN*m",
    "knmm": "kN*mm",
}
# What a load per width is, over the whole width.
_TOTALS = {"line load": "force", "line moment": "moment"}


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _spelled_for_pint(unit: str) -> str:
    text = re.sub("[\"″”]|''", "in", unit.replace("°", "deg"))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("μ", "u").strip()
    text = re.sub(r"\s*(\*\*|[*/^])\s*", r"\1", text).replace("^", "**")
    text = re.sub(r"(?<=[^\W\d])(-?\d)", r"**\1", text)
    text = re.sub(r"(?<=\w)[\s·⋅.-]+(?=[^\W\d])", "*", text).rstrip(".")
    text = re.sub(r"\bNm\b", "N*m", text)
    return re.sub(r"[^\W\d]+", lambda name: _ALIASES.get(name[0].lower(), name[0]), text)


def _thermal_factor(unit: str, kind: str, system: UnitSystem) -> float:
    """Pint would take °F for a point on a scale, and knows none of the ways in which data sheets write a strain."""
    text = (
        unicodedata.normalize("NFKD", unit.replace("º", "°").replace("˚", "°")).casefold().replace("−", "-")
    )
    text = re.sub(r"delta|δ|deg(rees?)?|[°_^\s()*·⋅.]", "", text).replace("μ", "u")
    degree = r"(?P<degree>[kcfr]|kelvin|celsius|fahrenheit)"
    strain = r"(?P<micro>ppm|u(ε|e|strain)?|micro(strain)?|[x×]?10-6)?((?P<length>m|mm|cm|in)/(?P=length))?1?"
    pattern = degree if kind == "temperature change" else rf"{strain}(/|-|per)?{degree}(?P<inverse>-1)?"
    if not (match := re.fullmatch(pattern, text)):
        raise ValueError(unit)
    degrees = (5 / 9 if match["degree"][0] in "fr" else 1) / system.kelvins
    if kind == "temperature change":
        return degrees
    if not (match["inverse"] or "/" in text or "per" in text):
        raise ValueError(unit)
    return (1e-6 if match["micro"] else 1) / degrees


@functools.lru_cache(maxsize=256)
def conversion_factor(unit: str, kind: str, system: UnitSystem) -> float | None:
    """What one ``unit`` is in ``system``; None if it is another kind of quantity, ValueError if unknown."""
    if kind in ("temperature change", "thermal expansion"):
        return _thermal_factor(unit, kind, system)
    spelled = _spelled_for_pint(unit) if len(unit) <= 60 else ""
    if not _UNIT.fullmatch(spelled):
        raise ValueError(unit)
    # Pint takes half a second to load, and a table of loads is usually in the case's own units.
    if spelled == _spelled_for_pint(system.unit(kind)):
        return 1.0
    import pint

    try:
        return float(_registry().Quantity(1.0, spelled).to(_spelled_for_pint(system.unit(kind))).magnitude)
    except pint.DimensionalityError:
        return None
    except (pint.PintError, ValueError, TypeError, KeyError):
        raise ValueError(unit) from None


def known_factor(unit: str, kind: str, system: UnitSystem) -> float | None:
    """As ``conversion_factor``, but None for a unit that is unknown too."""
    try:
        return conversion_factor(unit, kind, system)
    except ValueError:
        return None


def is_unit_of(unit: str, kind: str) -> bool:
    return unit == "%" if kind == "number" else known_factor(unit, kind, UNIT_SYSTEMS["mm-N"]) is not None


def may_be_given_in(unit: str, kind: str) -> bool:
    """A load per width may be given as a total too."""
    return is_unit_of(unit, kind) or (kind in _TOTALS and is_unit_of(unit, _TOTALS[kind]))


def split_quantity(key: str, value: str) -> tuple[float, str]:
    """The number and the unit (perhaps empty) of a quantity such as ``"70 GPa"``."""
    text = value.replace("−", "-").replace("–", "-").strip()
    if re.match(r"[-+]?\d*,\d", text):
        raise InputError(key, value, "a decimal comma or a thousands separator? Write 1.6 or 70000")
    match = re.fullmatch(rf"({NUMBER})\s*(.*)", text[:200], re.DOTALL)
    if not match:
        raise InputError(key, value, 'give a number, or a number with its unit such as "70 GPa"')
    return float(match[1].lower().replace("d", "e")), match[2]


def quantity(key: str, value: object, kind: str, system: UnitSystem) -> Any:
    """A case-file value in ``system``. What is not a string is left for its owner to check."""
    if not isinstance(value, str):
        return value
    number, unit = split_quantity(key, value)
    if not unit:
        return number
    if kind == "number" and unit == "%":
        return float(f"{number / 100:.15g}")
    if kind == "number":
        raise InputError(key, value, "this is a pure number; leave out the unit")
    advice = f"give {'an' if kind[0] in 'ae' else 'a'} {kind}, such as {system.unit(kind)}"
    try:
        factor = conversion_factor(unit, kind, system)
    except ValueError:
        raise InputError(key, value, f"the unit '{unit}' is not known; {advice}") from None
    if factor is None:
        raise InputError(key, value, f"'{unit}' has the wrong dimension; {advice}")
    # Sheds the round-off of conversion, so that "70 GPa" is 70000 MPa exactly.
    return float(f"{number * factor:.15g}")


def per_width(key: str, value: object, kind: str, system: UnitSystem, width: float | None) -> Any:
    """A load per unit width, from one written so or from a total force or moment with its unit."""
    if not (total := _TOTALS.get(kind)):
        return quantity(key, value, kind, system)
    unit = split_quantity(key, value)[1] if isinstance(value, str) else ""
    if unit and known_factor(unit, kind, system) is None and is_unit_of(unit, total):
        if width is None:
            fix = f"this is a total {total}; add the joint's width, or give {system.unit(kind)}"
            raise InputError(key, value, fix)
        return float(f"{quantity(key, value, total, system) / width:.15g}")
    if width and not unit and value not in (0, "0"):
        choices = " or ".join(f'"{value} {system.unit(each)}"' for each in (total, kind))
        raise InputError(key, value, f"with a width it could be a total or per width; write {choices}")
    return quantity(key, value, kind, system)
