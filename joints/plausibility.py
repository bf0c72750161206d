"""Inputs that are valid, but look as if they were meant otherwise."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import asdict

from .loading.allowables import STRESS_KEYS, Allowables
from .loading.loads import Load
from .loading.ply_checks import is_composite
from .materials.elastic import Isotropic, Material
from .materials.fracture import STRENGTH_OF
from .materials.parts import Adherend, Adhesive, Layers
from .materials.zones import zone_key
from .support.units import UnitSystem

# From soft foams to diamond, and from silicone to solder, in pascals.
_MODULUS = {"upper": (5e8, 1.2e12), "lower": (5e8, 1.2e12), "adhesive": (1e5, 2.5e11)}
_THICKNESS = {"upper": (1e-5, 0.5), "lower": (1e-5, 0.5), "adhesive": (1e-6, 0.03)}
# In J/m^2.
_TOUGHNESS = (5.0, 3e4)
_STRENGTH = (5e5, 7e9)
# Of a ply's thickness, which makes it less than a fibre's diameter.
_LEAST_AVERAGING = 0.02
_WIDEST_KELVINS = 1000.0
# From fused silica to silicone, with room to spare.
_PER_KELVIN = (1e-7, 1e-3)


def _sizes(layers: Layers, system: UnitSystem) -> Iterator[str]:
    for name, layer in layers.items():
        checks = []
        for place, material in layer.materials.items():
            key = "E" if isinstance(material, Isotropic) else "E1"
            checks.append((f"{place}.{key}", getattr(material, key), system.stress, system.pascals, _MODULUS))
        part, _, zone = name.partition(".")
        if not zone:
            checks.append(("thickness", layer.thickness, system.length, system.metres, _THICKNESS))
        for key, value, unit, in_si, usual in checks:
            low, high = usual[part]
            if not low <= value * in_si <= high:
                yield (
                    f"{name}.{key} = {value:g} is read as {value:g} {unit}, which is unusually "
                    f"{'small' if value * in_si < low else 'large'}; if another unit was meant, "
                    'write it with the value, as in "70 GPa" or "4 mil"'
                )


def _soft_but_glassy(layers: Layers, system: UnitSystem) -> Iterator[str]:
    """Only rubbers are this soft, and they hardly change their volume."""
    for name, layer in layers.items():
        material = layer.material
        if not isinstance(layer, Adhesive) or not isinstance(material, Isotropic) or material.nu >= 0.45:
            continue
        key = "E" if "E" in material.given else "G"
        if _MODULUS["adhesive"][0] <= material.E * system.pascals <= 2e7:
            value = material.given[key]
            meant = "ksi" if system.stress == "psi" else "GPa"
            yield (
                f"{name}.material.{key} = {value:g} is read as {value:g} {system.stress}, as soft as a rubber, "
                f"yet nu = {material.nu:.2g} is an epoxy's. "
                f'Was {value:g} {meant} meant? Then write "{value:g} {meant}"'
            )


def _of_fracture(layers: Layers, keys: Iterable[str]) -> dict[str, float]:
    """Those that were given, by their dotted keys."""
    found: dict[str, float] = {}
    for name, layer in layers.items():
        if fracture := getattr(layer, "fracture", None):
            given = [key for key in keys if key not in fracture.assumed]
            found |= {f"{name}.fracture.{key}": getattr(fracture, key) for key in given}
    return found


def _strengths(layers: Layers, allowables: Allowables, system: UnitSystem) -> Iterator[str]:
    strengths = {f"allowables.{key}": getattr(allowables, key) for key in STRESS_KEYS}
    for name, layer in layers.items():
        keys = "yield_stress", "shear_yield", "B1"
        strengths |= {f"{name}.law.{key}": getattr(layer.law, key, None) for key in keys}
        for place, material in layer.materials.items():
            given = material._given_strengths
            strengths |= {f"{name}.{place}.{key}": abs(value) for key, value in given.items()}
    for index, zone in enumerate(getattr(layers["adhesive"], "zones", None) or ()):
        own = asdict(zone.allowables) if zone.allowables else {}
        strengths |= {f"{zone_key(index)}.allowables.{key}": value for key, value in own.items()}
    strengths |= _of_fracture(layers, STRENGTH_OF.values())
    for key, value in strengths.items():
        if value and not _STRENGTH[0] <= value * system.pascals <= _STRENGTH[1]:
            yield f"{key} = {value:g} is read as {value:g} {system.stress}, an unusual strength; check its unit"


def _toughnesses(layers: Layers, allowables: Allowables, system: UnitSystem) -> Iterator[str]:
    unit = system.unit("energy release rate")
    toughnesses = {f"allowables.{key}": getattr(allowables, key) for key in STRENGTH_OF}
    for key, value in (toughnesses | _of_fracture(layers, STRENGTH_OF)).items():
        if value and not _TOUGHNESS[0] <= value * system.pascals * system.metres <= _TOUGHNESS[1]:
            yield f'{key} is read as {value:g} {unit}, an unusual toughness; try a unit, as "430 J/m^2"'


def _laws(layers: Layers) -> Iterator[str]:
    for name, layer in layers.items():
        if layer.law and (strain := layer.law.ultimate_strain or 0) > 4:
            yield f"{name}.law.ultimate_strain = {strain:g} is a fraction, not a percentage"
        yield from (f"{name}.law: {text}" for text in layer.law_doubts)


def _fabrics(layers: Layers) -> Iterator[str]:
    for name, layer in layers.items():
        for place, material in layer.materials.items():
            if isinstance(material, Isotropic) or not material.is_fabric or isinstance(layer, Adhesive):
                continue
            if missing := [key for key in ("E3", "G13", "G23", "nu13", "nu23") if key in material.assumed]:
                yield (
                    f"{name}.{place} has E2 near E1, as a fabric does, but lacks {', '.join(missing)}. They are "
                    "assumed as for tape, which makes a fabric several times too stiff through its thickness; give "
                    "them. A carbon fabric's E3 is 7 to 10 GPa"
                )


def _heat(layers: Layers, change: float, system: UnitSystem) -> Iterator[str]:
    if abs(change) * system.kelvins > _WIDEST_KELVINS:
        yield f"load.temperature_change = {change:g} {system.degree} is unusually large; it is a difference"
    for name, layer in layers.items() if change else ():
        for place, material in layer.materials.items():
            yield from (f"{name}.{place}.{text}" for text in _expansions(material, system))


def _expansions(material: Material, system: UnitSystem) -> Iterator[str]:
    given = {key: value for key, value in material.given.items() if key.startswith("expansion")}
    for key, value in given.items():
        read = f"{key} = {value:g} is read as {value:g} per {system.degree}"
        if abs(value) / system.kelvins > _PER_KELVIN[1]:
            meant = f'Was {value:g}e-6 meant? Then write that, or "{value:g} ppm/{system.degree}"'
            yield f"{read}, far more than any solid has. {meant if abs(value) > 0.1 else 'Check its unit'}"
        # Along a fibre, next to none is usual.
        elif 0 < abs(value) / system.kelvins < _PER_KELVIN[0] and key != "expansion1":
            yield f"{read}, far less than most solids have. Check its unit"
    is_tape = not isinstance(material, Isotropic) and material.E1 > 2 * material.E2
    if is_tape and given.get("expansion1", 0) > given.get("expansion2", math.inf):
        yield "expansion1 is above expansion2, though tape expands least along its fibres. Were they swapped?"


def _plies(layers: Layers) -> Iterator[str]:
    for name, layer in layers.items():
        shares = layer.ply_shares if isinstance(layer, Adherend) else None
        if shares and (ratio := max(shares) / min(shares)) > 300:
            yield f"{name}.ply_thickness: one ply is {ratio:.0f} times another; check their units"


def _ply_strengths(layers: Layers, allowables: Allowables) -> Iterator[str]:
    for name, layer in layers.items():
        for place, material in layer.materials.items():
            strengths = material.strengths
            if strengths and isinstance(layer, Adhesive):
                yield f"{name}.{place} has a ply's strengths, which check nothing in an adhesive; give allowables"
            elif material._is_tape and strengths.get("Yt", 0) > strengths.get("Xt", math.inf):
                yield f"{name}.{place}.Yt is above Xt, though tape is strongest along its fibres. Were they swapped?"
    has_plies = any(
        is_composite(each) for name in ("upper", "lower") for each in layers[name].materials.values()
    )
    thinnest = min(
        ply.far - ply.near for part in layers.values() if isinstance(part, Adherend) for ply in part.plies
    )
    length = allowables.averaging_length
    if has_plies and length and length < _LEAST_AVERAGING * thinnest:
        yield (
            f"allowables.averaging_length = {length:g} is 1/{thinnest / length:.0f} of a ply, and the stress at the "
            "bond's corner rises without end as it shortens; check its units"
        )
    for key in ("averaging_length", "leave_out"):
        if getattr(allowables, key) and not has_plies:
            yield f"allowables.{key} has no effect without a laminate"


def doubts(layers: Layers, allowables: Allowables | None, load: Load, system: UnitSystem) -> tuple[str, ...]:
    given = Allowables() if allowables is None else allowables
    return (
        *_sizes(layers, system),
        *_soft_but_glassy(layers, system),
        *_fabrics(layers),
        *_plies(layers),
        *_ply_strengths(layers, given),
        *_heat(layers, load.temperature_change, system),
        *_strengths(layers, given, system),
        *_toughnesses(layers, given, system),
        *_laws(layers),
    )
