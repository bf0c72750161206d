"""From a case file's tables to the records that they describe, in its units."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ...geometry.flush_splice import Rebate, Reinforcement
from ...geometry.stepped_lap import Step
from ...loading.loads import END_NAMES, Load, RunningLoads
from ...materials.elastic import Isotropic, Material, Orthotropic
from ...materials.fracture import COUNTERPARTS, STRENGTH_OF, Fracture
from ...materials.laws import LAW_TYPES, Law
from ...materials.layup import parse_layup
from ...materials.parts import Adherend, Adhesive, Fillet, Taper
from ...materials.strengths import STRENGTH_KEYS
from ...materials.table import (
    based_on,
    builtin_fracture,
    builtin_law,
    builtin_material,
    material_name,
    material_sources,
)
from ...materials.zones import AdhesiveAllowables
from ...support.errors import InputError, by_plain_name, finite, one_of, plain_name, positive, suggestion
from ...support.units import UNIT_SYSTEMS
from ..quantities import per_width, quantity
from ..temperatures import TEMPERATURES, with_temperature_change
from .keys import KINDS, field_names, proper_keys, required_names, under

_Record = TypeVar("_Record")
_ISOTROPIC_KEYS = ("E", "G", "nu", "expansion")
_OF_ITS_FILE = ("_notes", "_strain_from")


class Named(NamedTuple):
    """What a material's name brings."""

    material: Material
    law: Law | None
    fracture: Fracture | None
    allowables: AdhesiveAllowables | None = None


class Reader:
    def __init__(self, units: str) -> None:
        self.units = units
        self.system = UNIT_SYSTEMS[units]
        #: The user's own materials, by their plain names.
        self.defined: dict[str, Named] = {}
        self.nested: dict[str, Callable[[Any], Any]] = {
            "material": self.materials,
            "strain": partial(self._quantities, "number"),
            "stress": partial(self._quantities, "stress"),
            "taper": partial(self.record, Taper),
            "fillet": partial(self.record, Fillet),
            "rebate": partial(self.record, Rebate),
            "reinforcement": partial(self.record, Reinforcement),
            "steps": self.steps,
        }

    def values(self, table: object, known: list[str], required: list[str]) -> dict[str, Any]:
        found = proper_keys(table, known, required)
        for key, value in found.items():
            if key == "ply_thickness" and isinstance(value, list):
                found[key] = [quantity(key, each, KINDS[key], self.system) for each in value]
            elif key in KINDS:
                found[key] = quantity(key, value, KINDS[key], self.system)
            elif key in self.nested:
                with under(key):
                    found[key] = self.nested[key](value)
        return found

    def record(self, kind: type[_Record], table: object) -> _Record:
        return kind(**self.values(table, field_names(kind), required_names(kind)))

    def load(self, table: object, width: float | None) -> Load:
        given = proper_keys(table, [*field_names(Load), *TEMPERATURES], [])
        ends = {name: self._end(name, given.pop(name), width) for name in END_NAMES if name in given}
        _refuse_lists(given, "load")
        return Load(**self._per_width(with_temperature_change(given, self.system), width), **ends)

    def _end(self, name: str, table: Any, width: float | None) -> Any:
        """A word is left as it is."""
        if not isinstance(table, Mapping):
            return table
        with under(name):
            given = proper_keys(table, field_names(RunningLoads), [])
            _refuse_lists(given, f"load.{name}")
            return RunningLoads(**self._per_width(given, width))

    def _per_width(self, given: Mapping[str, Any], width: float | None) -> dict[str, Any]:
        return {key: per_width(key, value, KINDS[key], self.system, width) for key, value in given.items()}

    def typed(self, kinds: Mapping[str, type[_Record]], table: object) -> _Record:
        """The record of the kind that the table's ``type`` names."""
        any_kind = list(dict.fromkeys(name for kind in kinds.values() for name in field_names(kind)))
        found = proper_keys(table, ["type", *any_kind], [])
        if "type" not in found:
            raise InputError("type", None, f"missing; add one of {', '.join(kinds)}")
        name = one_of("type", found.pop("type"), kinds)
        for key, value in found.items():
            if key not in field_names(kinds[name]):
                raise InputError(key, value, f"the type {name} has no {key}; remove it")
        return self.record(kinds[name], found)

    def law(self, table: object, inherited: Law | None = None) -> Law | None:
        """A table with no ``type`` changes some of the ``inherited`` law."""
        if isinstance(table, str) and plain_name(table) in ("none", "linear"):
            return None
        if inherited and _amends_a_law(table):
            law = self.typed(LAW_TYPES, _amended(inherited, table))
            # A curve is still that of its file.
            vars(law).update({key: value for key, value in vars(inherited).items() if key in _OF_ITS_FILE})
            return law
        if isinstance(table, Mapping) and "file" in by_plain_name(table):
            return self._law_from_a_file(table)
        return self.typed(LAW_TYPES, table)

    def _law_from_a_file(self, table: Mapping[str, Any]) -> Law:
        from ..tables.curves import CurveFile, Specimen, read_curve

        named = by_plain_name(table)
        about = {key: named[key] for key in field_names(CurveFile) if key in named}
        if not isinstance(about["file"], str) or named.keys() & {"strain", "stress"}:
            raise InputError(
                "file", about["file"], "give a file's name in quotes, or strain and stress, not both"
            )
        if plain_name(named.get("type")) != "curve":
            raise InputError("file", about["file"], 'only a law of type "curve" is read from a file')
        with under("columns"):
            columns = proper_keys(about.get("columns", {}), ["strain", "stress", "displacement", "force"], [])
        with under("specimen"):
            specimen = self.record(Specimen, about["specimen"]) if "specimen" in about else None
        if (run := about.get("run")) is not None and (type(run) is not int or run < 1):
            raise InputError("run", run, "give a whole number from 1")
        given = CurveFile(
            Path(about["file"]),
            {key: str(value) for key, value in columns.items()},
            specimen,
            run,
            str(about["sheet"]) if "sheet" in about else None,
            one_of("decimal", about["decimal"], ("point", "comma")) if "decimal" in about else None,
        )
        with under("file:"):
            curve = read_curve(given, plain_name(named.get("test")) == "shear", self.system)
        rest = {key: value for key, value in table.items() if plain_name(key) not in about}
        law = self.typed(LAW_TYPES, rest | {"strain": curve.strain, "stress": curve.stress})
        vars(law).update(_notes=curve.notes, _strain_from=curve.strain_from)
        return law

    def steps(self, given: object) -> object:
        """A count is left as it is. A step may be a table, or its length and thickness in a list."""
        return numbered(self._step, given) if isinstance(given, list) else given

    def _step(self, given: object) -> Step:
        if isinstance(given, list) and len(given) == 2:
            given = dict(zip(field_names(Step), given, strict=True))
        return self.record(Step, given)

    def _quantities(self, kind: str, values: object) -> object:
        if not isinstance(values, list):
            return values
        return [quantity("", each, kind, self.system) for each in values]

    def named(self, name: str) -> Named:
        """The user's own names come first, so that a later built-in one changes no file."""
        if plain_name(name) in self.defined:
            return self.defined[plain_name(name)]
        try:
            built_in = material_name(name)
        except InputError:
            raise InputError("", name, suggestion(name, [*self.defined, *material_sources()])) from None
        fracture = builtin_fracture(built_in, self.units)
        typical = fracture and replace(fracture, typical=True)
        return Named(builtin_material(built_in, self.units), builtin_law(built_in, self.units), typical)

    def define(self, tables: object, units: str | None = None) -> None:
        """Read ``[materials.NAME]`` tables, whose bare numbers may be in other ``units``."""
        if not isinstance(tables, Mapping):
            raise InputError("", tables, "give tables such as [materials.my-tape]")
        names = list(map(plain_name, tables))
        for name, table in tables.items():
            with under(str(name)):
                if names.count(plain_name(name)) > 1:
                    fix = "another material has this name but for its spelling; rename one"
                    raise InputError("", None, fix)
                if not isinstance(table, Mapping):
                    raise InputError("", table, "give a table of constants, such as E and nu")
                own = _with_units(table, units) if units and units != self.units else dict(table)
                self.defined[plain_name(name)] = self.definition(own)

    def definition(self, own: dict[str, Any]) -> Named:
        """A material's table, which may have a law, fracture properties and allowables beside its constants."""
        found = taken(own, "law", "fracture", "allowables")
        material = self.material(own)
        return Named(
            material, self.law_of(own, found), self.fracture_of(own, found), self.allowables_of(own, found)
        )

    def allowables_of(self, material: object, layer: Mapping[str, Any]) -> AdhesiveAllowables | None:
        """Those which an adhesive's ``material`` brings with its name, with any that the ``layer`` changes."""
        name = _name_of(material)
        inherited = None if name is None else self.named(name).allowables
        if "allowables" not in layer:
            return inherited
        with under("allowables"):
            given = self.values(layer["allowables"], field_names(AdhesiveAllowables), [])
            return replace(inherited or AdhesiveAllowables(), **given) if given else inherited

    def fracture(self, table: object, inherited: Fracture | None) -> Fracture | None:
        """A table that lacks a strength or a toughness changes some of the ``inherited`` properties."""
        if isinstance(table, str) and plain_name(table) == "none":
            return None
        given = self.values(table, field_names(Fracture), [])
        if given.keys() >= COUNTERPARTS.keys():
            return Fracture(**given)
        if inherited:
            replaced = {"power", "bk"} if given.keys() & {"power", "bk"} else set()
            given = _amended(inherited, given, *replaced, *inherited.assumed)
        if any({toughness, strength} <= given.keys() for toughness, strength in STRENGTH_OF.items()):
            return Fracture.of_one_mode(given)
        return self.record(Fracture, given)

    def law_of(self, material: object, layer: Mapping[str, Any]) -> Law | None:
        """That which the ``material`` brings with its name, unless the ``layer`` changes it."""
        name = _name_of(material)
        inherited = None if name is None else self.named(name).law
        with under("law"):
            return self.law(layer["law"], inherited) if "law" in layer else inherited

    def fracture_of(self, material: object, layer: Mapping[str, Any]) -> Fracture | None:
        name = _name_of(material)
        inherited = None if name is None else self.named(name).fracture
        with under("fracture"):
            return self.fracture(layer["fracture"], inherited) if "fracture" in layer else inherited

    def materials(self, given: object) -> Material | tuple[Material, ...]:
        if isinstance(given, list) and given:
            return tuple(numbered(self.material, given))
        return self.material(given)

    def material(self, table: object) -> Material:
        if isinstance(table, str):
            return self.named(table).material
        if not isinstance(table, Mapping):
            names = ", ".join(material_sources())
            raise InputError("", table, f"give a table such as {{ E = 70000, nu = 0.33 }}, or one of {names}")
        found = self.values(
            _with_expansions(table), [*_ISOTROPIC_KEYS, *field_names(Orthotropic), "base"], []
        )
        if "base" not in found:
            return self._of_constants(found)
        name = str(found.pop("base"))
        material = self._of_constants(self._on_base(name, found))
        return based_on(self.named(name).material, material, found)

    def _of_constants(self, found: dict[str, Any]) -> Material:
        if set(found) <= {*_ISOTROPIC_KEYS, *STRENGTH_KEYS}:
            return Isotropic(**found)
        for key in set(found) & set(_ISOTROPIC_KEYS):
            fix = "give two of E, G and nu, or E1, E2, G12 and nu12; not both"
            if key == "expansion":
                fix = "an orthotropic material has expansion1 and expansion2, and perhaps expansion3"
            raise InputError(key, found[key], fix)
        return self.record(Orthotropic, found)

    def _on_base(self, name: str, own: dict[str, Any]) -> dict[str, Any]:
        try:
            inherited = dict(self.named(name).material.given)
        except InputError as error:
            raise InputError("base", name, f"{error.fix}; a base of your own must be defined above") from None
        # An isotropic material has two free constants: those given here, then the base's E before its nu and G.
        for key in ("G", "nu", "E"):
            if {"E", "G", "nu"} <= inherited.keys() | own.keys() and key not in own:
                del inherited[key]
        return inherited | own

    def _layer(self, table: Any, known: list[str], required: list[str]) -> dict[str, Any]:
        found = self.values(table, known, required)
        given = by_plain_name(table)["material"]
        for ply, each in enumerate(given if isinstance(given, list) and "law" not in found else [], start=1):
            if self.law_of(each, {}):
                fix = 'it has a law, and a list of plies cannot follow one; add law = "none" to take it as linear'
                raise InputError(f"material[{ply}]", each, fix)
        return found | {"law": self.law_of(given, found)}

    def adhesive(self, table: Any) -> Adhesive:
        """But for its zones, which ``zone_tables`` reads."""
        found = self._layer(table, field_names(Adhesive), required_names(Adhesive))
        found.pop("zones", None)
        found["fracture"] = self.fracture_of(by_plain_name(table)["material"], found)
        return Adhesive(**found)

    def adherend(self, table: object) -> Adherend:
        found = self._layer(table, [*field_names(Adherend), "ply_thickness"], ["material"])
        if "ply_thickness" in found:
            total = _thickness_of_plies(found)
            thickness = positive("thickness", found.setdefault("thickness", total))
            if not math.isclose(thickness, total, rel_tol=1e-6):
                fix = f"the plies add up to {total:g}; give only one of the two"
                raise InputError("thickness", found["thickness"], fix)
        if "thickness" not in found:
            raise InputError("thickness", None, "missing; add it, or ply_thickness with a layup")
        return Adherend(**found)


def _refuse_lists(loads: Mapping[str, Any], table: str) -> None:
    for key, value in loads.items():
        if isinstance(value, list):
            fix = f"a case has one load; for several, give --cases a table, or sweep with --vary {table}.{key}=V1,V2"
            raise InputError(key, value, fix)


def numbered(read: Callable[[Any], _Record], given: list[Any]) -> list[_Record]:
    """An error names its place in the list, from 1."""
    found = []
    for number, each in enumerate(given, start=1):
        with under(f"[{number}]"):
            found.append(read(each))
    return found


def taken(table: dict[str, Any], *names: str) -> dict[str, Any]:
    """Removes these keys, however they are spelled, and returns those that were there."""
    found: dict[str, Any] = {}
    for key in [key for key in table if plain_name(key) in names]:
        found.setdefault(plain_name(key), table.pop(key))
    return found


def _amends_a_law(table: object) -> bool:
    return isinstance(table, Mapping) and not {"type", "file"} & by_plain_name(table).keys()


def _amended(record: Law | Fracture, changes: Any, *left_out: str) -> dict[str, Any]:
    """The table of a ``record``, with the ``changes`` in place of its own values."""
    replaced = {plain_name(key) for key in (*changes, *left_out)}
    held = {name: getattr(record, name, None) for name in ("type", *field_names(record))}
    kept = {
        name: value for name, value in held.items() if value is not None and plain_name(name) not in replaced
    }
    return kept | dict(changes)


def _name_of(material: object) -> str | None:
    """Its own, or its base's."""
    if isinstance(material, Mapping):
        material = by_plain_name(material).get("base")
    return material if isinstance(material, str) else None


def _thickness_of_plies(found: dict[str, Any]) -> float:
    """Takes ``ply_thickness`` out of an adherend's values."""
    given = found.pop("ply_thickness")
    if isinstance(given, list) and given:
        found["ply_shares"] = [positive("ply_thickness", each) for each in given]
        return math.fsum(found["ply_shares"])
    ply = positive("ply_thickness", given)
    if "layup" in found:
        return ply * len(parse_layup(found["layup"], theta=0.0))
    if isinstance(found["material"], tuple):
        return ply * len(found["material"])
    raise InputError("ply_thickness", ply, "needs a layup; or give thickness instead")


def _with_expansions(table: Mapping[Any, Any]) -> dict[str, Any]:
    """In a material, alpha and CTE are other names for its expansion."""
    found: dict[str, Any] = {}
    for key, value in table.items():
        match = re.fullmatch(r"(?:alpha|α|cte|expansion) ?([123]?)\1?", plain_name(key))
        name = f"expansion{match[1]}" if match else key
        if name in found:
            raise InputError(key, value, f"'{name}' is given twice; remove one")
        found[name] = value
    return found


def _with_units(table: Mapping[str, Any], units: str) -> dict[str, Any]:
    """A library's material, with the library's units written beside each of its numbers."""
    own = dict(table)
    given = taken(own, "law")
    kinds = {plain_name(key): kind for key, kind in KINDS.items()} | {"stress": "stress"}
    system = UNIT_SYSTEMS[units]

    def spelled(key: str, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return [spelled(key, each) for each in value]
        if isinstance(value, Mapping):
            with under(key):
                return {name: spelled(str(name), each) for name, each in value.items()}
        if (kind := kinds.get(plain_name(key), "number")) == "number":
            return value
        return f"{finite(key, quantity(key, value, kind, system))!r} {system.unit(kind)}"

    found = {key: spelled(key, value) for key, value in _with_expansions(own).items()}
    if given and _amends_a_law(given["law"]):
        found["law"] = spelled("law", given["law"])
    elif given:
        with under("law"):
            law = Reader(units).law(given["law"])
        found["law"] = spelled("law", _amended(law, {})) if law else "none"
    return found
