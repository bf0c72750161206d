"""A stress-free and a service temperature, given in place of their difference."""

from __future__ import annotations

from typing import Any

from ..support.errors import InputError, finite
from ..support.units import UnitSystem
from .quantities import known_factor, split_quantity

TEMPERATURES = ("stress_free_temperature", "service_temperature")
# The zero of each scale, in its own degrees above absolute zero.
_ZEROS = {"k": 0.0, "c": 273.15, "f": 459.67, "r": 0.0}


def _above_absolute_zero(key: str, value: object, system: UnitSystem) -> float:
    """In the system's degrees. A bare number is in °C, or in °F with inches."""
    number, unit = split_quantity(key, value) if isinstance(value, str) else (finite(key, value), "")
    unit = unit or ("°C" if system.kelvins == 1 else "°F")
    if (factor := known_factor(unit, "temperature change", system)) is None:
        raise InputError(key, value, f"the unit '{unit}' is not known; give °C, °F or K")
    letters = unit.casefold().replace("degrees", "").replace("degree", "").replace("deg", "")
    degrees = number + _ZEROS[next(each for each in letters if each in _ZEROS)]
    if degrees < 0:
        raise InputError(key, value, "this is below absolute zero; check its unit")
    return degrees * factor


def with_temperature_change(load: dict[str, Any], system: UnitSystem) -> dict[str, Any]:
    """A load's keys, with the two temperatures, if it has them, replaced by their difference."""
    if not load.keys() & set(TEMPERATURES):
        return load
    if "temperature_change" in load:
        raise InputError(
            "temperature_change", load["temperature_change"], "give it or the two temperatures, not both"
        )
    for key in TEMPERATURES:
        if key not in load:
            raise InputError(key, None, f"missing; give both {' and '.join(TEMPERATURES)}")
    stress_free, service = (_above_absolute_zero(key, load[key], system) for key in TEMPERATURES)
    forces = {key: value for key, value in load.items() if key not in TEMPERATURES}
    return forces | {"temperature_change": round(service - stress_free, 9)}
