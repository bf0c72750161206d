"""Each thing that the explorer can change: how it is read from a case, and written into that case's tables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..joints import Case, ElasticPlasticLaw, InputError, Isotropic, builtin_material
from ..joints.case import determinate, thinner
from ..joints.geometry.fillets import filleted_tips
from ..joints.geometry.residual import COMPONENTS
from ..joints.geometry.specimens import Specimen
from ..joints.inputs.case_files.keys import KINDS, field_names
from ..joints.loading.loads import END_NAMES
from ..joints.materials.parts import has_theta
from ..joints.materials.table import builtin_name
from . import zones
from .expansions import EXPANSIONS, Expansion
from .stops import even, round_between

ANGLE_PLY = "[theta/0/-theta/0]s"
AS_GIVEN = "as in the case"
MAIN = ""
ADHERENDS = "Adherends"
ADHESIVE = "Adhesive"
ZONES = "Soft ends and void"
OTHERS = "Crack, width and temperature"
#: The groups of controls. All but the first are folded away.
GROUPS = (MAIN, ADHERENDS, ADHESIVE, ZONES, OTHERS)
_MATERIALS = (
    *("aluminium-2024", "aluminium-6061", "aluminium-7075", "titanium", "steel"),
    *("carbon-tape", "im7-8552", "carbon-fabric", "glass-epoxy", "boron-epoxy"),
)
#: These keys apply or not as the others are set, and do nothing where they do not.
DEPENDENT = ("ply_angle", "shear_yield", *EXPANSIONS)
#: These lie along the overlap, and keep their proportion to it.
ALONG_THE_BOND = ("crack", "soft_length", "void_length", "void_place")
_YIELD_STRAIN = 0.04

Tables = dict[str, Any]


@dataclass(frozen=True)
class Key:
    """``offered`` gives the choices, or a slider's stops, for the case that was opened.

    A number has a ``kind`` of quantity, and a choice has none. ``write`` also takes the case that was opened.
    """

    label: str
    group: str
    kind: str | None
    read: Callable[[Case], Any]
    write: Callable[[Tables, Any, Case], None]
    offered: Callable[[Case], Sequence[Any]]
    applies: Callable[[Case], bool] = lambda case: True


def _setting(table: str, key: str) -> Callable[[Tables, Any, Case], None]:
    return lambda tables, value, base: tables[table].update({key: value})


def _lengths(low: float, high: float, with_none: bool = False) -> Callable[[Case], list[float]]:
    """In thicknesses of the thinner adherend."""
    none = [0.0] if with_none else []
    return lambda case: none + round_between(low * thinner(case), high * thinner(case))


def _stresses(low: float, high: float) -> Callable[[Case], list[float]]:
    """In MPa."""
    return lambda case: round_between(*(1e6 * each / case.unit_system.pascals for each in (low, high)))


def _material_name(name: str, case: Case) -> str:
    part = case.adherends[name]
    found = None if isinstance(part.material, tuple) else builtin_name(part.material)
    is_plain = not part.law and (part.layup is None or has_theta(part.layup))
    is_unchanged = found in _MATERIALS and builtin_material(str(found), case.units) == part.material
    return str(found) if is_plain and is_unchanged else AS_GIVEN


def _write_material(name: str, tables: Tables, material: str, base: Case) -> None:
    if material == _material_name(name, base):
        return
    part = {key: value for key, value in tables[name].items() if key in ("thickness", "taper")}
    if not isinstance(builtin_material(material, base.units), Isotropic):
        part |= {"layup": ANGLE_PLY, "ply_angle": tables[name].get("ply_angle", 0.0)}
    tables[name] = part | {"material": material}


def _write_thickness(names: Sequence[str], tables: Tables, value: float, base: Case) -> None:
    """What is cut into an adherend keeps its proportion."""
    for name in names:
        scale = value / tables[name]["thickness"]
        tables[name]["thickness"] = value
        cuts = [(tables[name].get("taper"), "tip_thickness")]
        if name == "lower":
            cuts.append((tables["joint"].get("rebate"), "depth"))
            cuts += [(each, "thickness") for each in _steps(tables)]
        for table, key in cuts:
            if table:
                table[key] *= scale


def _steps(tables: Tables) -> list[Tables]:
    steps = tables["joint"].get("steps")
    return steps if isinstance(steps, list) else []


def _write_overlap(tables: Tables, ratio: float, base: Case) -> None:
    """What lies along the overlap keeps its proportion."""
    joint = tables["joint"]
    overlap = float(f"{ratio * min(tables[name]['thickness'] for name in base.adherends):.12g}")
    tapers = [tables[name].get("taper") for name in base.adherends]
    for table in filter(None, (*_steps(tables), *tapers, joint.get("rebate"), tables.get("crack"))):
        table["length"] *= overlap / joint["overlap"]
    zones.stretch_zones(tables, overlap / joint["overlap"])
    joint["overlap"] = overlap


def _ply_angle(case: Case) -> float | None:
    return next((part.ply_angle for part in case.adherends.values() if part.ply_angle is not None), None)


def _write_ply_angle(tables: Tables, angle: float, base: Case) -> None:
    for name in base.adherends:
        if "ply_angle" in tables[name]:
            tables[name]["ply_angle"] = angle


def _modulus(case: Case) -> float:
    material = case.adhesive.material
    return material.E if isinstance(material, Isotropic) else material.E1


def _write_modulus(tables: Tables, value: float, base: Case) -> None:
    """Poisson's ratios stay as they are."""
    material = tables["adhesive"]["material"]
    material |= {key: each / _modulus(base) * value for key, each in material.items() if key[0] in "EG"}


def _write_poissons_ratio(tables: Tables, value: float, base: Case) -> None:
    material = tables["adhesive"]["material"]
    was = base.adhesive.material
    assert isinstance(was, Isotropic)
    material.setdefault("E", material.get("G", 0) * was.E / was.G)
    material.pop("G", None)
    material["nu"] = value


def _has_isotropic_adhesive(case: Case) -> bool:
    return isinstance(case.adhesive.material, Isotropic)


def _law_name(case: Case) -> str:
    law = case.adhesive.law
    if law is None:
        return "linear"
    return "elastic-plastic" if isinstance(law, ElasticPlasticLaw) else AS_GIVEN


def _write_law(tables: Tables, law: str, base: Case) -> None:
    if law != _law_name(base):
        tables["adhesive"].pop("law", None)
        if law == "elastic-plastic":
            first = round_between(_YIELD_STRAIN * base.adhesive.shear_modulus, base.adhesive.shear_modulus)[0]
            tables["adhesive"]["law"] = {"type": law, "shear_yield": first, "ultimate_strain": 1.0}


def _shear_yield(case: Case) -> float | None:
    law = case.adhesive.law
    return law.shear_yield if isinstance(law, ElasticPlasticLaw) else None


def _write_shear_yield(tables: Tables, value: float, base: Case) -> None:
    if "shear_yield" in (law := tables["adhesive"].get("law", {})):
        law["shear_yield"] = value


def _write_fillet(tables: Tables, height: float, base: Case) -> None:
    """At 45 degrees, unless the case has one of another shape."""
    old = tables["adhesive"].pop("fillet", {"height": 1, "length": 1})
    if height:
        tables["adhesive"]["fillet"] = {"height": height, "length": height * old["length"] / old["height"]}


def _write_crack(tables: Tables, length: float, base: Case) -> None:
    old = tables.pop("crack", {})
    if length:
        tables["crack"] = old | {"length": length}


def _cracks(case: Case) -> list[float]:
    lengths = round_between(case.joint.overlap / 100, case.joint.overlap * 0.45)
    return lengths if isinstance(case.joint, Specimen) else [0.0, *lengths]


def _write_width(tables: Tables, width: float, base: Case) -> None:
    if width < 0:
        raise InputError("width", width, "give a length, or 0 for plane strain")
    tables["width"] = width or None


def _loads(name: str, case: Case) -> list[float]:
    size = case.load.given.get(name) or 5e7 / case.unit_system.pascals * thinner(case)
    if isinstance(case.joint, Specimen):
        return even(0, 4 * size)[1:]
    return even(min(-size / 2, 4 * size), max(-size / 2, 4 * size))


def _load_key(name: str) -> Key:
    return Key(
        name.replace("_", " "),
        MAIN,
        KINDS[name],
        lambda case: getattr(case.load, name),
        _setting("load", name),
        partial(_loads, name),
        lambda case: name in (case.load.applied or case.joint.loads[:1]),
    )


def _end_load_key(end: str, component: str) -> Key:
    """Of a general joint. Only the loads that its case gives have a control."""
    name = f"{end}.{component}"
    return Key(
        f"{end} {component}".replace("_", " "),
        MAIN,
        KINDS[component],
        lambda case: case.load.given.get(name, 0.0),
        lambda tables, value, base: tables["load"][end].update({component: value}),
        partial(_loads, name),
        lambda case: name in determinate(case).load.applied,
    )


def _adherend_keys(name: str) -> dict[str, Key]:
    return {
        f"{name}_material": Key(
            f"{name} material",
            ADHERENDS,
            None,
            partial(_material_name, name),
            partial(_write_material, name),
            lambda case: list(dict.fromkeys([_material_name(name, case), *_MATERIALS])),
        ),
        f"{name}_thickness": Key(
            f"{name} thickness",
            ADHERENDS,
            "length",
            lambda case: case.adherends[name].thickness,
            partial(_write_thickness, [name]),
            _lengths(0.25, 8),
            lambda case: not case.joint.is_in_line,
        ),
    }


def _zone_key(
    label: str, kind: str, read: Callable[[Case], float], offered: Callable[[Case], list[float]]
) -> dict[str, Key]:
    """It is named as the function that reads it."""
    name = read.__name__

    def write(tables: Tables, value: float, base: Case) -> None:
        tables.setdefault(zones.ASKED, {})[name] = value

    def applies(case: Case) -> bool:
        return not isinstance(case.joint, Specimen)

    return {name: Key(label, ZONES, kind, read, write, offered, applies)}


def _along(low: float, high: float) -> Callable[[Case], list[float]]:
    """Between these fractions of the overlap."""

    def stops(case: Case) -> list[float]:
        least, most = (each * case.joint.overlap for each in (low, high))
        return sorted({least, most, *(each for each in even(least, most) if least < each < most)})

    return stops


def _expansion_key(each: Expansion) -> Key:
    return Key(each.label, OTHERS, "thermal expansion", each.read, each.write, each.stops, each.is_needed)


# They are written in this order, since some depend on those before.
KEYS = {
    **_adherend_keys("upper"),
    **_adherend_keys("lower"),
    "thickness": Key(
        "thickness",
        ADHERENDS,
        "length",
        thinner,
        partial(_write_thickness, ["upper", "lower"]),
        _lengths(0.25, 8),
        lambda case: case.joint.is_in_line,
    ),
    "ply_angle": Key(
        "ply angle",
        ADHERENDS,
        "angle",
        _ply_angle,
        _write_ply_angle,
        lambda case: list(map(float, range(0, 91, 5))),
        lambda case: _ply_angle(case) is not None,
    ),
    "free_length": Key(
        "arm length",
        ADHERENDS,
        "length",
        lambda case: case.joint.free_length,
        _setting("joint", "free_length"),
        _lengths(2, 200),
        lambda case: bool(case.joint.free_length),
    ),
    "supports": Key(
        "supports",
        MAIN,
        None,
        lambda case: case.joint.held_by,
        _setting("joint", "supports"),
        lambda case: ("balanced", "pinned", "clamped"),
        lambda case: "supports" in field_names(case.joint),
    ),
    "overlap_ratio": Key(
        "overlap / thickness, l/t",
        MAIN,
        "number",
        lambda case: case.joint.overlap / thinner(case),
        _write_overlap,
        lambda case: round_between(1, 200),
    ),
    "adhesive_thickness": Key(
        "adhesive thickness",
        MAIN,
        "length",
        lambda case: case.adhesive.thickness,
        _setting("adhesive", "thickness"),
        _lengths(0.01, 1),
    ),
    "adhesive_modulus": Key("adhesive modulus", MAIN, "stress", _modulus, _write_modulus, _stresses(25, 2e4)),
    **{name: _load_key(name) for name in ("tension", "moment", "shear", "in_plane_shear", "force")},
    **{f"{end}_{each}": _end_load_key(end, each) for end in END_NAMES for each in COMPONENTS},
    "adhesive_nu": Key(
        "Poisson's ratio",
        ADHESIVE,
        "number",
        lambda case: getattr(case.adhesive.material, "nu", None),
        _write_poissons_ratio,
        lambda case: even(0, 0.49),
        _has_isotropic_adhesive,
    ),
    "law": Key(
        "law",
        ADHESIVE,
        None,
        _law_name,
        _write_law,
        lambda case: list(dict.fromkeys([_law_name(case), "linear", "elastic-plastic"])),
        _has_isotropic_adhesive,
    ),
    "shear_yield": Key(
        "shear yield",
        ADHESIVE,
        "stress",
        _shear_yield,
        _write_shear_yield,
        _stresses(2, 80),
        lambda case: _shear_yield(case) is not None,
    ),
    "fillet": Key(
        "fillet height",
        ADHESIVE,
        "length",
        lambda case: case.adhesive.fillet.height if case.adhesive.fillet else 0.0,
        _write_fillet,
        _lengths(0.1, 1.1, with_none=True),
        lambda case: (
            case.joint.is_flat and bool(filleted_tips(case.joint)) and not isinstance(case.joint, Specimen)
        ),
    ),
    **_zone_key("soft ends' length", "length", zones.soft_length, _along(0, 0.5)),
    **_zone_key("soft ends' modulus", "stress", zones.soft_modulus, _stresses(25, 2e4)),
    **_zone_key(
        "soft ends' grading", "number", zones.soft_grading, lambda case: [0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0]
    ),
    **_zone_key("void's length", "length", zones.void_length, _along(0, 0.8)),
    **_zone_key("x of the void's centre", "length", zones.void_place, _along(-0.5, 0.5)),
    "crack": Key(
        "crack length",
        OTHERS,
        "length",
        lambda case: case.crack.length if case.crack else 0.0,
        _write_crack,
        _cracks,
        lambda case: case.joint.is_flat,
    ),
    "width": Key(
        "width",
        OTHERS,
        "length",
        lambda case: case.width or 0.0,
        _write_width,
        _lengths(2, 100, with_none=True),
        lambda case: not isinstance(case.joint, Specimen),
    ),
    "temperature_change": Key(
        "temperature change",
        OTHERS,
        "temperature change",
        lambda case: case.load.temperature_change,
        _setting("load", "temperature_change"),
        lambda case: even(-200 / case.unit_system.kelvins, 150 / case.unit_system.kelvins),
    ),
    **{name: _expansion_key(each) for name, each in EXPANSIONS.items()},
}


def keys_of(base: Case) -> dict[str, Key]:
    """Those that can be set, from the case that was opened."""
    return {name: key for name, key in KEYS.items() if key.applies(base) or name in DEPENDENT}
