"""The lesson's experiments, as settings of the explorer."""

from __future__ import annotations

from typing import NamedTuple


class Preset(NamedTuple):
    """``settings`` are as the page's address would hold them. ``notice`` holds while only ``varied`` are moved."""

    title: str
    notice: str
    settings: dict[str, str]
    varied: tuple[str, ...] = ()


_CARBON = {"upper_material": "carbon-tape", "lower_material": "carbon-tape"}
_GLASS = {"upper_material": "glass-epoxy", "lower_material": "glass-epoxy"}
_LAP = {"joint": "single-lap"}

PRESETS = {
    "overlap": Preset(
        "A longer overlap",
        "Drag l/t up: Delale's peel stays about a third high, since the peaks are made at the ends.",
        _LAP | {"tension": "40 N/mm", "theories": "delale,goland-reissner,hart-smith"},
        ("overlap_ratio",),
    ),
    "thin-adhesive": Preset(
        "A thinner adhesive",
        "Thicken the adhesive, then thin it: its free edge, which neither theory has, relieves the peel of a "
        "thick one.",
        _LAP | {"adhesive_thickness": "0.05 mm", "theories": "delale,sandwich"},
        ("adhesive_thickness",),
    ),
    "errors-that-cancel": Preset(
        "Errors that cancel",
        "Raise the adhesive's Poisson's ratio to 0.45: Goland and Reissner's peel ignores it, and its error nearly "
        "doubles. It was small because two large errors cancel.",
        _LAP | {"adhesive_nu": "0.35", "theories": "delale,goland-reissner"},
        ("adhesive_nu",),
    ),
    "laminates": Preset(
        "Laminates",
        "Plies are soft through their thickness, so theories with rigid sections overshoot the shear. Renton and "
        "Vinson fall short.",
        _LAP | _GLASS | {"tension": "40 N/mm", "theories": "delale,renton-vinson,goland-reissner"},
        ("ply_angle",),
    ),
    "hierarchy": Preset(
        "What it takes to be right",
        "Raise the layerwise level from 1 to 3: once sections may warp, the peaks come right.",
        {"joint": "stiffened-plate", "level": "1", "theories": "delale"},
    ),
    "fillet": Preset(
        "A fillet",
        "Take the fillet to zero: the continuum's peel doubles, and the theories do not notice.",
        _LAP | {"supports": "balanced", "fillet": "1.8 mm", "theories": "delale,goland-reissner"},
        ("fillet",),
    ),
    "width": Preset(
        "A real width",
        "Off-axis plies twist a coupon, so its peaks move toward the sides. At 30° plane strain is a quarter low in "
        "peel. At 0° it is within 2%.",
        _LAP | _CARBON | {"supports": "clamped", "ply_angle": "30", "width": "25 mm", "theories": "sandwich"},
        ("ply_angle",),
    ),
    # A single lap will not do: a thicker bond lengthens its lever arm, and G rises with that.
    "bond-thickness": Preset(
        "Stress or energy",
        "Thicken the adhesive to 1 mm: G hardly moves. Then remove the crack and try again: the peak stresses "
        "fall by over half.",
        {"joint": "cracked-lap-shear", "crack": "25 mm", "theories": "beam-formula"},
        ("adhesive_thickness", "crack"),
    ),
}
