"""Materials by name. They are for study, and are no design allowables."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..support.errors import one_of
from ..support.units import UNIT_SYSTEMS
from .elastic import Isotropic, Material, Orthotropic
from .fracture import Fracture
from .laws import CurveLaw

FOR_STUDY = "These are typical values, for study. They are no design allowables."
_DELALE = "Delale, Erdogan and Aydinoglu, NASA CR-165638 (1980), section 4"
_RENTON = "Renton and Vinson, AFOSR-TR-73-1627 (1973)"
_ALLOYS = "Aero Dynamic Metals, Selection and Application of Aluminium Alloys"
_VIANA = (
    "Viana and others, Frattura ed Integrità Strutturale 48 (2019), Table 1, at second hand; its curve is two straight "
    "lines, through the yield point and the failure point in shear"
)


@dataclass(frozen=True)
class _Entry:
    """``shear_test`` is the yield stress, the strength and the strain at failure.

    ``typical_yield`` is a metal's yield strength in MPa, with its source. It serves only to warn.
    """

    constants: dict[str, float]
    units: str
    source: str
    shear_test: tuple[float, float, float] | None = None
    typical_yield: tuple[float, str] | None = None
    #: The tensile and the shear strength, G_Ic and G_IIc.
    fracture: tuple[float, float, float, float] | None = None


_TABLE = {
    "aluminium": _Entry(
        {"E": 1.0e7, "nu": 0.3},
        "in-lbf",
        _DELALE,
        typical_yield=(325, f"2024-T4, as the report names no alloy; {_ALLOYS}"),
    ),
    "boron-epoxy": _Entry(
        {"E1": 3.24e7, "E2": 3.5e6, "G12": 1.23e6, "nu12": 0.23, "nu23": 0.35},
        "in-lbf",
        f"{_DELALE}; nu23 = 0.35 is assumed",
    ),
    "epoxy": _Entry({"E": 4.45e5, "G": 1.65e5}, "in-lbf", _DELALE),
    "glass-epoxy": _Entry(
        {"E1": 6.5e6, "E2": 2.1e6, "G12": 0.5e6, "G23": 0.5e6, "nu12": 0.25, "nu23": 0.25},
        "in-lbf",
        f"{_RENTON}, Table 4-3: 1002-S tape; its one Poisson's ratio is assumed to hold for nu23 too",
    ),
    "ea951": _Entry(
        {"E": 17372.0, "G": 5900.0}, "in-lbf", f"{_RENTON}, Table 4-9: EA951 film, 0.0111 in thick"
    ),
    "aluminium-2024": _Entry(
        {"E": 71000, "nu": 0.33, "expansion": 23e-6},
        "mm-N",
        "MakeItFrom.com, 2024-T4 Aluminum",
        typical_yield=(325, f"2024-T4; {_ALLOYS}"),
    ),
    "aluminium-6061": _Entry(
        {"E": 68900, "nu": 0.33, "expansion": 23.6e-6},
        "mm-N",
        "Glemco's data sheet for 6061-T6, with the Aluminum Association's typical values",
        typical_yield=(275, f"6061-T6; {_ALLOYS}"),
    ),
    "aluminium-7075": _Entry(
        {"E": 71700, "nu": 0.33, "expansion": 23.6e-6},
        "mm-N",
        "Wikipedia, 7075 aluminium alloy: T6",
        typical_yield=(505, f"7075-T6; {_ALLOYS}"),
    ),
    "steel": _Entry(
        {"E": 210000, "nu": 0.3, "expansion": 12e-6},
        "mm-N",
        "FreeCAD's material card CalculiX-Steel",
        typical_yield=(235, "the mild steel S235JR; FreeCAD's material card"),
    ),
    "titanium": _Entry(
        {"E": 113800, "nu": 0.342, "expansion": 8.64e-6},
        "mm-N",
        "Ti-6Al-4V ELI: ASM's sheet on MatWeb, and Fort Wayne Metals' for the expansion",
        typical_yield=(790, "annealed Ti-6Al-4V ELI; ASM's sheet on MatWeb"),
    ),
    "carbon-tape": _Entry(
        {"E1": 147000, "E2": 10300, "G12": 7000, "nu12": 0.27, "expansion1": -0.9e-6, "expansion2": 27e-6},
        "mm-N",
        "AS4/3501-6, as tabulated in github.com/hackiku/composite-wing",
    ),
    "im7-8552": _Entry(
        {"E1": 171420, "E2": 9080, "G12": 5290, "nu12": 0.32, "nu23": 0.52}
        | {"expansion1": -5.5e-6, "expansion2": 25.8e-6}
        | {"Xt": 2326.2, "Xc": 1200.1, "Yt": 62.3, "Yc": 199.8, "S12": 92.3},
        "mm-N",
        "IM7/8552 tape, as in tests/IM7-8552.props of github.com/nasa/CompDam_DGD, which cites Camanho and others "
        "(2007 and 2013); its expansion1 is several times the size that is usual for carbon tape",
    ),
    "carbon-fabric": _Entry(
        {"E1": 61340, "E2": 61340, "E3": 6900, "G12": 3300, "G13": 2700, "G23": 2700}
        | {"nu12": 0.04, "nu13": 0.3, "nu23": 0.3},
        "mm-N",
        "Epoxy Carbon Woven (230 GPa) Prepreg, as quoted in the tests of the laminate package PyComp; no expansion",
    ),
    "av138": _Entry(
        {"E": 4890, "nu": 0.35},
        "mm-N",
        f"{_VIANA}; its toughnesses were fitted to tests of joints",
        (25.1, 30.2, 0.078),
        fracture=(39.45, 30.2, 0.20, 0.38),
    ),
    "araldite-2015": _Entry(
        {"E": 1850, "nu": 0.33}, "mm-N", _VIANA, (14.6, 17.9, 0.439), fracture=(21.63, 17.9, 0.43, 4.70)
    ),
    "sikaforce-7752": _Entry(
        {"E": 490, "nu": 0.30}, "mm-N", _VIANA, (5.16, 10.17, 0.5482), fracture=(11.48, 10.17, 2.36, 5.41)
    ),
}


def material_sources() -> dict[str, str]:
    """The name of each built-in material, and where its constants come from."""
    return {name: entry.source for name, entry in _TABLE.items()}


def material_name(name: str) -> str:
    return one_of("", name.lower().replace("aluminum", "aluminium").replace("/", "-"), _TABLE)


def _stress_scale(given: str, wanted: str) -> float:
    return UNIT_SYSTEMS[given].pascals / UNIT_SYSTEMS[one_of("units", wanted, UNIT_SYSTEMS)].pascals


def builtin_material(name: str, units: str) -> Material:
    """The built-in material of this ``name``, in the system ``units``, such as "mm-N"."""
    entry = _TABLE[material_name(name)]
    stress = _stress_scale(entry.units, units)
    degree = UNIT_SYSTEMS[one_of("units", units, UNIT_SYSTEMS)].kelvins / UNIT_SYSTEMS[entry.units].kelvins
    scales = {"nu": 1, "expansion": degree}
    values: dict[str, Any] = {
        key: each * scales.get(key.rstrip("123"), stress) for key, each in entry.constants.items()
    }
    material = Orthotropic(**values) if "E1" in values else Isotropic(**values)
    object.__setattr__(material, "_origin", (material_name(name), frozenset()))
    return material


def based_on(base: Material, material: Material, own_keys: Iterable[str]) -> Material:
    """``material``, marked as coming from the same built-in one as ``base`` but for ``own_keys``."""
    if base._origin:
        name, replaced = base._origin
        object.__setattr__(material, "_origin", (name, replaced | frozenset(own_keys)))
    return material


def builtin_name(material: Material, key: str = "") -> str | None:
    """The built-in material that this one is based on; with a ``key``, only if that constant is still its own."""
    if material._origin is None:
        return None
    name, replaced = material._origin
    return None if key in replaced else name


def typical_yield(name: str, units: str) -> tuple[float, str] | None:
    """Of a built-in metal: its yield strength in ``units``, and the source."""
    found = _TABLE[name].typical_yield
    return found and (found[0] * _stress_scale("mm-N", units), found[1])


def builtin_fracture(name: str, units: str) -> Fracture | None:
    """The strengths and toughnesses of the built-in adhesive ``name``, in the system ``units``, if it has them."""
    entry = _TABLE[material_name(name)]
    if entry.fracture is None:
        return None
    tensile, shear, opening, sliding = entry.fracture
    stress = _stress_scale(entry.units, units)
    energy = (
        stress * UNIT_SYSTEMS[entry.units].metres / UNIT_SYSTEMS[one_of("units", units, UNIT_SYSTEMS)].metres
    )
    return Fracture(tensile * stress, shear * stress, opening * energy, sliding * energy)


def builtin_law(name: str, units: str) -> CurveLaw | None:
    """The curve of a built-in adhesive, if it has one.

    ``name`` is the adhesive's, and stresses are in the system ``units``.
    """
    entry = _TABLE[material_name(name)]
    if entry.shear_test is None:
        return None
    first, last, strain = entry.shear_test
    stress = _stress_scale(entry.units, units)
    knee = first / Isotropic(**entry.constants).G
    return CurveLaw("shear", (0, knee, strain), (0, first * stress, last * stress))
