"""The stresses and toughnesses at which a joint is taken to fail."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from ..materials.fracture import STRENGTH_OF, Fracture
from ..materials.strengths import STRENGTHS_OF
from ..materials.toughness import Toughness
from ..support.errors import InputError, one_of, plain_name, set_positive

STRESS_KEYS = ("adherend_stress", "adhesive_shear", "adhesive_peel", "upper_stress", "lower_stress")


def _listed(names: object) -> Sequence[object]:
    """A cell of a table lists them in one text, and may say "none"."""
    if isinstance(names, str):
        return [] if plain_name(names) == "none" else [each.strip() for each in re.split("[,;]", names)]
    return names if isinstance(names, list | tuple) else [names]


def _ply_mode(name: object) -> str:
    spelled = name.casefold().replace("fiber", "fibre") if isinstance(name, str) else name
    try:
        return one_of("leave_out", spelled, STRENGTHS_OF)
    except InputError:
        modes = ", ".join(f'"{mode}"' for mode in STRENGTHS_OF)
        fix = f"list any of {modes}. Another mode is left out by not giving its limit"
        raise InputError("leave_out", name, fix) from None


@dataclass(frozen=True)
class Allowables:
    """The stresses at which the joint is taken to fail; give any of them.

    ``upper_stress`` and ``lower_stress`` take the place of ``adherend_stress`` for one adherend. ``G_Ic`` and
    ``G_IIc`` are the energies per area at which a crack grows in each mode; a specimen needs only that of its own. A
    ``safety_factor`` multiplies the case's forces, but not its thermal load, before the margin of safety is taken.

    Plies have their strengths in their material. Their interlaminar stress is averaged over ``averaging_length``, by
    default one ply's thickness. ``leave_out`` lists those of their modes that are not to be checked.
    """

    adherend_stress: float | None = None
    adhesive_shear: float | None = None
    adhesive_peel: float | None = None
    upper_stress: float | None = None
    lower_stress: float | None = None
    G_Ic: float | None = None
    G_IIc: float | None = None
    safety_factor: float | None = None
    _: KW_ONLY
    averaging_length: float | None = None
    leave_out: Sequence[str] | None = None

    def __post_init__(self) -> None:
        set_positive(self, *STRESS_KEYS, *STRENGTH_OF, "safety_factor", "averaging_length", optional=True)
        if self.leave_out is not None:
            modes = tuple(dict.fromkeys(map(_ply_mode, _listed(self.leave_out))))
            object.__setattr__(self, "leave_out", modes or None)

    def __bool__(self) -> bool:
        """Whether it has any limit."""
        return any(getattr(self, key) for key in (*STRESS_KEYS, *STRENGTH_OF))

    @property
    def G_c(self) -> Toughness | None:
        """The two toughnesses, mixed linearly; None if it has neither."""
        either = self.G_Ic or self.G_IIc
        # A specimen is in one mode, and may have that toughness alone.
        return Toughness(self.G_Ic or either, self.G_IIc or either) if either else None

    def for_adherend(self, name: str) -> float | None:
        """The allowable stress of the adherend ``name``, "upper" or "lower"; None if it has none."""
        return (self.upper_stress if name == "upper" else self.lower_stress) or self.adherend_stress


def require_both_modes(
    fracture: Fracture | None, allowed: Allowables | None, joint: str, own: str | None, is_mixed: bool
) -> None:
    """Only a specimen that is in one mode can do without the other's strength and toughness.

    ``own`` is the toughness that this type of ``joint`` measures, if any. ``is_mixed`` says that this case loads the
    other mode too.
    """
    missing = [f"adhesive.fracture.{name}" for name in fracture.assumed] if fracture else []
    if allowed and allowed.G_c:
        missing += [f"allowables.{name}" for name in STRENGTH_OF if not getattr(allowed, name)]
    for key in missing:
        if own is None:
            fix = "missing; add it. A crack needs both G_Ic and G_IIc, and a cohesive layer both strengths"
        elif key.endswith((own, STRENGTH_OF[own])):
            fix = f"missing; add it. A {joint} is loaded in that mode"
        elif is_mixed:
            fix = (
                "missing; add it, since unlike arms, a crack on a bond face or a thermal load mixes the modes"
            )
        else:
            continue
        raise InputError(key, None, fix)
