"""Each layer's thermal expansion. It has a control only while there is a temperature change to need it."""

from __future__ import annotations

from typing import Any

from ..joints import Case, InputError, Orthotropic, builtin_material
from ..joints.loading.thermal import assumed_expansion
from ..joints.materials.table import builtin_name
from .stops import even

#: For each control's name: its layer, and its key in that layer's material.
EXPANSIONS = {
    f"{layer}_{key}": (layer, key)
    for layer in ("upper", "lower", "adhesive")
    for key in ("expansion", "expansion1", "expansion2", "expansion3")
}


def expansion_label(name: str) -> str:
    return name.replace("_", " ")


def _expansions(case: Case, layer: str) -> dict[str, float | None]:
    """Those that are the user's to give. Plies of several materials have no control."""
    material = case.layers[layer].material
    if isinstance(material, tuple):
        return {}
    found = dict(material.expansions)
    if isinstance(material, Orthotropic) and material.expansion3 is None and not material.is_fabric:
        # A tape's follows its expansion2.
        del found["expansion3"]
    if layer == "adhesive" and (assumed := assumed_expansion(case.adhesive, case.unit_system)):
        found["expansion"] = assumed
    return found


def read_expansion(name: str, case: Case) -> float | None:
    layer, key = EXPANSIONS[name]
    return _expansions(case, layer).get(key)


def has_expansion(name: str, case: Case) -> bool:
    layer, key = EXPANSIONS[name]
    return key in _expansions(case, layer)


def needs_expansion(name: str, case: Case) -> bool:
    return bool(case.load.temperature_change) and has_expansion(name, case)


def expansion_stops(name: str, case: Case) -> list[float]:
    """From carbon fibre's to a resin's, or for an adhesive up to a rubber's."""
    highest = 200e-6 if EXPANSIONS[name][0] == "adhesive" else 60e-6
    return even(-2e-6 * case.unit_system.kelvins, highest * case.unit_system.kelvins)


def write_expansion(name: str, tables: dict[str, Any], value: float, base: Case) -> None:
    """It does nothing to a material that has no such key."""
    layer, key = EXPANSIONS[name]
    material = tables[layer]["material"]
    if isinstance(material, list):
        return
    if isinstance(material, str):
        material = {"base": material}
    elif layer != "adhesive" and "base" not in material:
        material = _by_name(base, layer) or material
    constants = builtin_material(material["base"], base.units).given if "base" in material else material
    if ("E1" in constants) == (key != "expansion"):
        tables[layer]["material"] = material | {key: value}


def _by_name(base: Case, layer: str) -> dict[str, str]:
    """A built-in metal keeps its name, and with that the warning of its yield."""
    material = base.layers[layer].materials["material"]
    name = builtin_name(material)
    return {"base": name} if name and builtin_material(name, base.units) == material else {}


def is_for_want_of_expansion(error: InputError) -> bool:
    return error.value is None and error.key.rpartition(".")[2].startswith("expansion")


def missing_expansions(case: Case) -> list[str]:
    """The controls that a temperature change would need filled."""
    return [name for name in EXPANSIONS if has_expansion(name, case) and read_expansion(name, case) is None]


def how_to_give(missing: list[str]) -> str:
    why = "missing, and a temperature change needs it"
    if not missing:
        return f"{why}; plies of several materials have no control for it, so add it to the case file"
    return (
        f'{why}; under the temperature, fill in {", ".join(map(expansion_label, missing))}, as in "8 ppm/K"'
    )
