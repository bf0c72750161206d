"""How a laminate fails: between its plies, across their fibres, or along them."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator

from ...case import Case
from ...loading.ply_checks import is_composite
from ...materials.strengths import DELAMINATION, FIBRE_FAILURE, MATRIX_CRACKING
from ...support.errors import NotCoveredError
from ..caveats import Caveat
from ..failure import load_text
from ..nominal_stress import edge_moments
from ..plies.free_width import weakest_free_arm
from ..plies.measures import CriticalPlace
from ..solution import Solution
from .base import NOWHERE, Checks, Demand, FailureMode, Place, Unchecked

_STRESS_OF = {
    "Xt": "σ11",
    "Xc": "-σ11",
    "Yt": "σ22",
    "Yc": "-σ22",
    "S12": "τ12",
    "Zt": "σ33",
    "S13": "τ13",
    "S23": "τ23",
}
# In bending, the face of a laminate of n plies has n/(n - 1) times the stress of its outer ply's mid-thickness.
_FEW_PLIES = 3
_NO_CORNER = (
    "a plate theory lacks the bond's corner, so its load for delamination or matrix cracking is usually too high, "
    "often by tens of per cent; check it with fem"
)
_RELIEVED = Caveat(
    "the bond relieves the plies as it yields or softens; an elastic one, or an adhesive that is stronger than given, "
    "may delaminate them at half the load or less",
    too_high=math.inf,
)
# In metres. Few real plies are thicker.
_THICKEST_PLY = 5.01e-4
# A free arm that fails this much sooner is noted; and by the second, it is said whatever the margin.
_SOONER = 0.02
_FAR_SOONER = 0.2
# Less than this may be only what is left of the end's own disturbance.
_NOTABLE_RISE = 0.01


def _rounded(stress: float, digits: int = 4) -> str:
    """With no exponent below a million, so that psi can be read."""
    return f"{float(f'{stress:.{digits}g}'):g}"


def _angles(case: Case, part: str) -> list[str]:
    angles = enumerate(case.adherends[part].angles)
    return [f"{angle:g}°" if (part, ply) in case.ply_checks.plies else "metal" for ply, angle in angles]


def ply_text(case: Case, mode: str, part: str, ply: int) -> str:
    """A place in words. A reader counts plies from 1, as the tables of ply stresses do."""
    angles = _angles(case, part)
    if mode != DELAMINATION:
        return f"ply {ply + 1} ({angles[ply]}) of {part}"
    if ply == 0:
        return f"the bond face of {part}"
    if not case.joint.is_flat:
        return f"the face toward the bond of ply {ply + 1} ({angles[ply]}) of {part}"
    return f"the interface of plies {ply} and {ply + 1} ({angles[ply - 1]}/{angles[ply]}) of {part}"


def short_ply_text(case: Case, mode: str, part: str, ply: int) -> str:
    """The same for a table, without the adherend."""
    angles = _angles(case, part)
    if mode != DELAMINATION:
        return f"ply {ply + 1} ({angles[ply]})"
    if ply == 0:
        return "bond face"
    if not case.joint.is_flat:
        return f"face of ply {ply + 1} ({angles[ply]})"
    return f"interface {ply}/{ply + 1} ({angles[ply - 1]}/{angles[ply]})"


def _missing(case: Case, mode: str) -> dict[str, str]:
    """By adherend, the keys that its composite plies lack."""
    missing = {}
    for name, part in case.adherends.items():
        keys = [
            f"{place}.{key}"
            for place, material in part.materials.items()
            if is_composite(material)
            for key in material._lacks(mode)
        ]
        if keys:
            missing[name] = ", ".join(keys)
    return missing


class PlyMode(FailureMode):
    """Its limits are the plies' own strengths."""

    is_proportional = True

    def has_limit(self, case: Case) -> bool:
        return self.name in case.ply_checks.modes

    @abstractmethod
    def _demand(self, case: Case, critical: CriticalPlace) -> Demand: ...

    def _unchecked(self, case: Case) -> Iterator[Unchecked]:
        missing = _missing(case, self.name)
        if len(missing) == 2 and missing["upper"] == missing["lower"]:
            yield Unchecked(f"give {missing['upper']} in upper and lower", NOWHERE)
            return
        for name, keys in missing.items():
            yield Unchecked(f"give {keys} in {name}", Place(name))

    def checks(self, solution: Solution) -> Checks:
        case = solution.case
        if not case.ply_checks.plies:
            return
        if self.name in case.ply_checks.left_out:
            yield Unchecked("allowables.leave_out names it")
            return
        yield from self._unchecked(case)
        if self.has_limit(case) and (critical := solution.ply_measures.critical.get(self.name)):
            yield self._demand(case, critical)


def _not_given(solution: Solution) -> Iterator[str]:
    """A failure load leads with its unchecked modes, but a solve has only this."""
    if not solution.case.ply_checks.modes:
        return
    try:
        _ = solution.ply_measures
    except NotCoveredError as error:
        yield Caveat(f"the plies are not checked: {error}")


def _too_long_a_window(case: Case) -> Iterator[str]:
    checks = case.ply_checks
    is_thick = checks.averaging_length * case.unit_system.metres > _THICKEST_PLY
    if DELAMINATION in checks.modes and checks.is_length_assumed and is_thick:
        yield (
            f"interlaminar stress is averaged over one ply of {checks.averaging_length:.3g} {case.unit_system.length}, "
            "which is thicker than most real ones, so the delamination load may be several times too high; give the "
            "layup ply by ply, or allowables.averaging_length"
        )


def _with_free_sides(solution: Solution) -> Iterator[str]:
    case = solution.case
    measures = solution._ply_measures_if_any
    if measures is None:
        return
    moments = dict(zip(("upper_left", "lower_right"), edge_moments(solution) or (0, 0), strict=True))
    arm = weakest_free_arm(case, moments if case.rotates else {})
    if arm is None or arm.multiple > 1 - _SOONER:
        return
    if arm.multiple * measures.critical[arm.mode].utilisation > 1 - _SOONER:
        # Plane strain finds as much.
        return
    load = f"under {load_text(case.load, arm.multiple)}" if arm.multiple else "under the thermal load alone"
    text = (
        f"plane strain holds the arms across their width. With free sides, as a coupon has, laminate theory gives "
        f"{arm.mode} in {ply_text(case, arm.mode, arm.part, arm.ply)} {load}"
    )
    too_high = 1 / arm.multiple - 1 if arm.multiple else math.inf
    yield text if too_high > _FAR_SOONER else Caveat(text, too_high=too_high)


class Delamination(PlyMode):
    name = DELAMINATION

    def _demand(self, case: Case, critical: CriticalPlace) -> Demand:
        where = ply_text(case, self.name, critical.part, critical.ply)
        acting = [
            f"{_STRESS_OF[key]} {_rounded(stress, 3)} of {_rounded(critical.strengths[key])}"
            for key, stress in critical.demands.items()
            if stress > 1e-3 * critical.utilisation * critical.strengths[key]
        ]
        means = f"mean {', '.join(acting)} {case.unit_system.stress}" if acting else "no stress"
        place = Place(critical.part, critical.ply, critical.x)
        quantity = f"the delamination index on {where}"
        return Demand(quantity, critical.utilisation, 1.0, place, kind="number", text=f"{where}: {means}")

    def caveats(self, solution: Solution) -> Iterator[str]:
        is_at_stake = {self.name, MATRIX_CRACKING} & set(solution.case.ply_checks.modes)
        if is_at_stake and solution._is_of_plates and solution._ply_measures_if_any:
            yield _NO_CORNER
        if self.has_limit(solution.case) and (solution._softens or solution.strain):
            yield _RELIEVED
        yield from _too_long_a_window(solution.case)
        yield from _not_given(solution)
        yield from _with_free_sides(solution)

    def overload(self, demand: Demand, unit: str) -> str:
        return f"{demand.quantity} is {demand.value:.3g}, so it would delaminate"


def _within_a_ply(case: Case, mode: str, critical: CriticalPlace) -> Demand:
    where = ply_text(case, mode, critical.part, critical.ply)
    key = max(critical.demands, key=lambda each: critical.demands[each] / critical.strengths[each])
    limit = critical.strengths[key]
    stress = critical.utilisation * limit
    unit = case.unit_system.stress
    text = f"{where}: {_STRESS_OF[key]} {_rounded(stress)} of {key} = {_rounded(limit)} {unit}"
    place = Place(critical.part, critical.ply, critical.x)
    return Demand(f"{_STRESS_OF[key]} in {where}", stress, limit, place, text=text)


def _too_few_plies(case: Case) -> Iterator[str]:
    parts = dict.fromkeys(name for name, _ in case.ply_checks.plies)
    if few := " and ".join(name for name in parts if len(case.adherends[name].plies) <= _FEW_PLIES):
        yield (
            f"plies are judged at mid-thickness, and with so few in {few} that misses a third or more of the "
            "bending stress; give the layup ply by ply, or allowables.adherend_stress"
        )


def _rising_to_an_end(solution: Solution, mode: str) -> Iterator[str]:
    """A general joint's arms are no part of it."""
    measures = solution._ply_measures_if_any
    critical = measures.critical.get(mode) if measures else None
    if measures and critical and critical.utilisation and not solution.case.load.ends:
        rise = measures._toward_the_ends(mode) / critical.utilisation - 1
        if rise > _NOTABLE_RISE:
            yield Caveat(
                f"{mode} is not checked in the last three thicknesses before a grip or a loaded end, where the arm's "
                f"bending would make it about {rise:.0%} worse",
                too_high=rise,
            )


class MatrixCracking(PlyMode):
    name = MATRIX_CRACKING

    def _demand(self, case: Case, critical: CriticalPlace) -> Demand:
        return _within_a_ply(case, self.name, critical)

    def caveats(self, solution: Solution) -> Iterator[str]:
        checks = solution.case.ply_checks
        if self.has_limit(solution.case):
            yield from _too_few_plies(solution.case)
            yield from _rising_to_an_end(solution, self.name)
        elif self.name in checks.left_out and checks.modes:
            yield "cracked plies are taken to keep their stiffness, though a crack may start a delamination"

    def when_it_governs(self) -> Iterator[str]:
        yield (
            "matrix cracking is first-ply failure, which need not be final: a laminate may carry much more. For the "
            f'next mode, give allowables.leave_out = ["{self.name}"]'
        )


class FibreFailure(PlyMode):
    name = FIBRE_FAILURE

    def _demand(self, case: Case, critical: CriticalPlace) -> Demand:
        return _within_a_ply(case, self.name, critical)

    def caveats(self, solution: Solution) -> Iterator[str]:
        if self.has_limit(solution.case):
            yield from _too_few_plies(solution.case)
            yield from _rising_to_an_end(solution, self.name)
