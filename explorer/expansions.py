"""Each layer's thermal expansion. It has a control only while there is a temperature change to need it."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..joints import Case, InputError, Orthotropic, builtin_material
from ..joints.loading.thermal import assumed_expansion
from ..joints.materials.table import builtin_name
from .stops import even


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


class Expansion(NamedTuple):
    """One ``key`` of the material of one ``layer``."""

    layer: str
    key: str

    @property
    def label(self) -> str:
        return f"{self.layer} {self.key}"

    def read(self, case: Case) -> float | None:
        return _expansions(case, self.layer).get(self.key)

    def is_in(self, case: Case) -> bool:
        return self.key in _expansions(case, self.layer)

    def is_needed(self, case: Case) -> bool:
        return bool(case.load.temperature_change) and self.is_in(case)

    def stops(self, case: Case) -> list[float]:
        """From carbon fibre's to a resin's, or for an adhesive up to a rubber's."""
        highest = 200e-6 if self.layer == "adhesive" else 60e-6
        return even(-2e-6 * case.unit_system.kelvins, highest * case.unit_system.kelvins)

    def write(self, tables: dict[str, Any], value: float, base: Case) -> None:
        """It does nothing to a material that has no such key."""
        material = tables[self.layer]["material"]
        if isinstance(material, list):
            return
        if isinstance(material, str):
            material = {"base": material}
        elif self.layer != "adhesive" and "base" not in material:
            material = _by_name(base, self.layer) or material
        constants = builtin_material(material["base"], base.units).given if "base" in material else material
        if ("E1" in constants) == (self.key != "expansion"):
            tables[self.layer]["material"] = material | {self.key: value}


#: By the name of its control.
EXPANSIONS = {
    f"{layer}_{key}": Expansion(layer, key)
    for layer in ("upper", "lower", "adhesive")
    for key in ("expansion", "expansion1", "expansion2", "expansion3")
}


def _by_name(base: Case, layer: str) -> dict[str, str]:
    """A built-in metal keeps its name, and with that the warning of its yield."""
    material = base.layers[layer].materials["material"]
    name = builtin_name(material)
    return {"base": name} if name and builtin_material(name, base.units) == material else {}


def is_for_want_of_expansion(error: InputError) -> bool:
    return error.value is None and error.key.rpartition(".")[2].startswith("expansion")


def missing_expansions(case: Case) -> list[str]:
    """The labels of the controls that a temperature change would need filled."""
    return [each.label for each in EXPANSIONS.values() if each.is_in(case) and each.read(case) is None]


def how_to_give(missing: list[str]) -> str:
    why = "missing, and a temperature change needs it"
    if not missing:
        return f"{why}; plies of several materials have no control for it, so add it to the case file"
    return f'{why}; under the temperature, fill in {", ".join(missing)}, as in "8 ppm/K"'
