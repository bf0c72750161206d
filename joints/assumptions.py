"""The constants of a joint's layers that were not given, each with its value and the rule that gave it."""

from __future__ import annotations

from .loading.thermal import assumed_expansion
from .materials.graded import Graded
from .materials.parts import Adhesive, Layers
from .materials.zones import zone_key
from .support.units import UnitSystem

Assumed = dict[str, tuple[float, str]]


def assumed_in_materials(layers: Layers, has_thermal_load: bool) -> Assumed:
    """By dotted key. A material that is a function of x has no one value to give."""
    zones = getattr(layers["adhesive"], "zones", None) or ()
    varying = {zone_key(i) for i, zone in enumerate(zones) if isinstance(zone.material, Graded)}
    return {
        f"{name}.{place}.{key}": each
        for name, layer in layers.items()
        if name not in varying
        for place, material in layer.materials.items()
        for key, each in material.assumed.items()
        if has_thermal_load or key != "expansion3"
    }


def assumed_in_adhesives(layers: Layers, has_thermal_load: bool, system: UnitSystem) -> Assumed:
    found: Assumed = {}
    for name, layer in layers.items():
        if not isinstance(layer, Adhesive):
            continue
        if layer.fracture:
            found |= {f"{name}.fracture.{key}": each for key, each in layer.fracture.assumed.items()}
        if has_thermal_load and (expansion := assumed_expansion(layer, system)):
            found[f"{name}.material.expansion"] = expansion, "typical of an epoxy"
    return found


def assumed_line(key: str, value: float, rule: str) -> str:
    return f"{key} = {value:.6g} ({rule})"
