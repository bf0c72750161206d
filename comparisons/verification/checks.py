"""The standard verification checks: what any sound theory must get right, whatever it assumes."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import simpson

from ...fem import fem
from ...fem.studies.idealised import Assumption, solve_idealised
from ...joints import (
    Adherend,
    Adhesive,
    Case,
    ExponentialLaw,
    Isotropic,
    Load,
    Model,
    NotCoveredError,
    Options,
    Profile,
    SingleLap,
    Solution,
    StiffenedPlate,
)
from ...joints.support.arrays import Array
from ...joints.support.profile import ROUND_OFF, stations
from ..scoring.scores import score

#: A check's worst error, and the most that is allowed.
Finding = tuple[float, float]

# Far above the quadrature's error and the continuum's, and far below any slip in a formula.
EQUILIBRIUM = 0.005
SAME = 1e-6
# In the limit joint the edge zones cost an exact theory about 3%; a factor of two in any stiffness costs 25%.
LIMIT = 0.1
_LIMIT_OPTIONS = Options(tol=LIMIT / 20)
# In N/mm. On the base joint it makes xi c = 0.34, and takes a quarter off the edge moment.
_REAL_LOAD = 80.0


@dataclass(frozen=True)
class Candidate:
    """A model, with the first kind of joint and load that it accepts."""

    model: Model
    base: Case

    def solutions(self, *cases: Case) -> Iterator[Solution]:
        for case in cases:
            try:
                yield self.model(case)
            except NotCoveredError:
                continue

    @property
    def is_loaded_to_rotate(self) -> bool:
        return self.base.rotates and self.base.loading.tension == _REAL_LOAD

    def resized(
        self, overlap: float | None = None, upper: float = 1.6, lower: float = 1.6, adhesive: float = 0.2
    ) -> Case:
        base = self.base
        return replace(
            base,
            joint=replace(base.joint, overlap=overlap or base.joint.overlap),
            upper=replace(base.upper, thickness=upper),
            lower=replace(base.lower, thickness=lower),
            adhesive=replace(base.adhesive, thickness=adhesive),
        )


def _accepts(model: Model, case: Case) -> bool:
    try:
        model(case)
    except NotCoveredError:
        return False
    except Exception:  # the checks will meet it again, and report it
        pass
    return True


def candidates(model: Model) -> list[Candidate]:
    """First under a light load, so that a theory which rotates the joint regardless finds nothing to rotate.

    Then between pins at a real load, if it covers that: no other check would see a fault in the rotation.
    """
    metal = Adherend(1.6, Isotropic(E=70000, nu=0.33))
    glue = Adhesive(0.2, Isotropic(E=2000, nu=0.35))
    lap = Case(SingleLap(12.5, 62.5, "balanced"), metal, metal, glue, Load(0.001), "mm-N")
    panel = replace(lap, load=Load(in_plane_shear=0.001))
    pinned = [replace(lap, joint=SingleLap(12.5, arm, "pinned")) for arm in (62.5, 1000)]
    light = (
        lap,
        pinned[-1],
        replace(lap, joint=StiffenedPlate(12.5, 62.5)),
        panel,
        replace(panel, adhesive=replace(glue, law=ExponentialLaw(25, 25, 0.3))),
    )
    rotating = tuple(replace(each, load=Load(_REAL_LOAD)) for each in pinned)
    bases = [next((each for each in cases if _accepts(model, each)), None) for cases in (light, rotating)]
    if not any(bases):
        raise NotCoveredError(
            f"{model.name} declines every joint of the verification checks: single laps, and a stiffened plate"
        )
    return [Candidate(model, base) for base in bases if base]


def integral(case: Case, function: Callable[[Array], Array]) -> float:
    """Piece by piece, and from just within each, since a stress may jump between them."""
    total = 0.0
    for piece in case.bond_line.pieces:
        x = piece.middle + stations((piece.right - piece.left) / 2 * (1 - ROUND_OFF), 100)
        total += simpson(function(x), x=x)
    return float(total)


def _greatest_edge_shear(case: Case) -> float:
    """Over the load. The peel passes a rotating joint's edge shear, which is the load times the joint's slope.

    That slope makes up the eccentricity, over no less than the overlap or an arm's bending length 1/xi.
    """
    if not case.rotates:
        return 0.0
    xi = np.sqrt(case.loading.tension / min(part.plate().bending for part in case.adherends.values()))
    return float(case.eccentricity * max(1 / case.joint.overlap, xi))


def force_error(solution: Solution) -> float:
    case = solution.case
    errors = [0.0]
    if "shear" in solution.stresses:
        passed = 1 if case.joint.passes_load else 0
        errors.append(integral(case, solution.shear) / case.load.magnitude + passed)
    if "peel" in solution.stresses:
        net = integral(case, solution.peel) / case.load.magnitude
        errors.append(net - np.clip(net, 0, _greatest_edge_shear(case)))
    return float(max(map(abs, errors)))


def force_equilibrium(subject: Candidate) -> Iterator[Finding]:
    cases = [subject.base, subject.resized(40, upper=1.0, lower=2.5)]
    if subject.is_loaded_to_rotate:
        cases.append(replace(subject.base, joint=SingleLap(12.5, subject.base.joint.free_length, "clamped")))
    for solution in subject.solutions(*cases):
        yield force_error(solution), EQUILIBRIUM


def _moment_of(stress: Profile, x: Array) -> Array:
    return x * stress(x)


def moment_equilibrium(subject: Candidate) -> Iterator[Finding]:
    """Delale's eq. (20). The adhesive is thin, so it does not matter whether a theory counts its thickness."""
    if subject.base.rotates:
        return
    for solution in subject.solutions(subject.resized(adhesive=0.005), subject.resized(40, 1.0, 2.5, 0.005)):
        case = solution.case
        if "peel" in solution.stresses:
            lever = (case.upper.thickness - case.lower.thickness) / 4 if case.joint.passes_load else 0
            moment = integral(case, functools.partial(_moment_of, solution.peel)) / case.load.magnitude
            yield abs(moment - lever) / case.eccentricity, EQUILIBRIUM


def difference(one: Solution, other: Solution, length: float, shear: float, peel: float) -> Finding:
    """How far ``other`` at ``length`` times x is from ``one``'s stresses times ``shear`` and ``peel``."""
    x = stations(one.case.half_overlap, 4)
    factors = {"shear": shear, "peel": peel}
    scale = max(abs(profile.peak) for profile in one.stresses.values()) or 1.0
    gap = max(
        np.abs(each(x) - other.stresses[name](length * x) / factors[name]).max()
        for name, each in one.stresses.items()
    )
    return float(gap / scale), SAME + (one.error_estimate or 0) + (other.error_estimate or 0)


def mirror_symmetry(subject: Candidate) -> Iterator[Finding]:
    """Rotated half a circle, a lap is the lap with its adherends swapped; a stiffened plate mirrors into itself."""
    is_lap = subject.base.joint.has_two_arms
    for upper, lower in ((1.6, 1.6), (1.0, 2.5)):
        swapped = (lower, upper) if is_lap else (upper, lower)
        cases = subject.resized(None, upper, lower), subject.resized(None, *swapped)
        if len(pair := list(subject.solutions(*cases))) == 2:
            yield difference(pair[0], pair[1], -1, 1 if is_lap else -1, 1)


def _in_units(case: Case, units: str, length: float, stress: float) -> Case:
    def material(layer: Adherend | Adhesive) -> Isotropic:
        assert isinstance(layer.material, Isotropic)
        return Isotropic(E=layer.material.E * stress, nu=layer.material.nu)

    law = case.adhesive.law
    return Case(
        replace(case.joint, overlap=case.joint.overlap * length, free_length=case.joint.free_length * length),
        Adherend(case.upper.thickness * length, material(case.upper)),
        Adherend(case.lower.thickness * length, material(case.lower)),
        Adhesive(
            case.adhesive.thickness * length,
            material(case.adhesive),
            replace(law, B1=law.B1 * stress) if isinstance(law, ExponentialLaw) else None,
        ),
        case.load.scaled(stress * length),
        units,
    )


def change_of_units(subject: Candidate) -> Iterator[Finding]:
    here = subject.model(subject.base)
    for units, length, stress in (("m-N", 1e-3, 1e6), ("in-lbf", 1 / 25.4, 145.0377)):
        there = subject.model(_in_units(subject.base, units, length, stress))
        yield difference(here, there, length, stress, stress)


def extreme_overlaps(subject: Candidate) -> Iterator[Finding]:
    """At 0.1 and at 10,000 thicknesses the stresses must be finite, and still carry the load."""
    # The short one could not bear a real load.
    overlaps = (16000,) if subject.is_loaded_to_rotate else (0.16, 16000)
    for solution in subject.solutions(*map(subject.resized, overlaps)):
        yield force_error(solution), EQUILIBRIUM


@functools.cache
def continuum(case: Case) -> Solution:
    return fem(case, _LIMIT_OPTIONS)


@functools.cache
def _without_bending(case: Case) -> Solution:
    """Held from bending, the joint has nothing to rotate it."""
    if case.rotates:
        case = replace(case, joint=SingleLap(case.joint.overlap, 10.0, "balanced"))
    return solve_idealised(case, set(Assumption), _LIMIT_OPTIONS)


def limit_joints(subject: Candidate) -> list[Case]:
    """Between pins at a real load there are two: xi c = 0.01, where k is nearly 1; and xi c = 1, which halves it."""
    base = subject.base
    plate = Adherend(1.0, Isotropic(E=1e5, nu=0))
    law = base.adhesive.law and ExponentialLaw(0.1, 1, 0.3)
    joint = replace(base.joint, overlap=200.0, free_length=2000.0 if base.rotates else 10.0)
    upper = plate if joint.passes_load else replace(plate, thickness=0.5)
    glue = Adhesive(0.01, Isotropic(E=1, nu=0), law)
    loads = [base.load.scaled(1e-3)]
    if subject.is_loaded_to_rotate:
        loads = [Load(plate.plate().bending * (2 * xi_c / joint.overlap) ** 2) for xi_c in (0.01, 1.0)]
    return [replace(base, joint=joint, upper=upper, lower=plate, adhesive=glue, load=each) for each in loads]


def _l2_error(solution: Solution, reference: Solution) -> float:
    scored = score(solution, reference)
    return max((each.l2 for each in (scored.shear, scored.peel) if each), default=1.0)


def plate_limit(subject: Candidate) -> Iterator[Finding]:
    """A thin, soft adhesive with no Poisson effect, for which plate theory is exact: the L2 error must be small.

    A theory with no peel may match the continuum with its bending held instead.
    """
    for solution in subject.solutions(*limit_joints(subject)):
        case = solution.case
        references = [continuum(case)]
        if "peel" not in solution.stresses and not case.has_in_plane_shear_alone:
            references.append(_without_bending(case))
        yield min(_l2_error(solution, each) for each in references), LIMIT


CHECKS: dict[str, Callable[[Candidate], Iterator[Finding]]] = {
    "force equilibrium": force_equilibrium,
    "moment equilibrium": moment_equilibrium,
    "mirror symmetry": mirror_symmetry,
    "change of units": change_of_units,
    "extreme overlaps": extreme_overlaps,
    "plate limit": plate_limit,
}
