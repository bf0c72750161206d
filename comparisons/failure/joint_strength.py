"""A joint's failure load by any model and one criterion, with an account of every mode."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ...joints import Case, Model, Options, Profile, Solution
from ...joints.cohesive.properties import fractures_of
from ...joints.results.by_zone import name_of, piece_at
from ...joints.results.caveats import Caveat
from ...joints.results.crack_onset import CrackOnset
from ...joints.results.failure import ADHEREND_STRESS, Failure
from ...joints.results.failure_modes.adherends import NO_MOMENT
from ...joints.results.failure_modes.base import FAILURE_MODES, NOWHERE, Demand, Place
from ...joints.results.fracture_path import FracturePath
from ...joints.results.model import unread_by
from ...joints.results.modelling_errors import for_failure_by_energy
from ...joints.results.nominal_stress import edge_moments, nominal_stresses
from ...joints.results.options import DEFAULT_TOL
from ...joints.support.data_frames import data_frame
from ...reports.report import Reportable
from ..registry import FOR_IN_PLANE_SHEAR
from .buckling import buckling_of, buckling_warnings
from .criteria import Criterion
from .first_failure import slips_of
from .modes import ModeCheck, mode_checks, verdict_caveats
from .side_by_side import ByAveragingLength, ByCriterion
from .uniform_bond import UniformStrength

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Strength(Reportable):
    """The case's forces all grow in proportion, and its temperature is held.

    ``solution`` is the joint at failure, and ``strain`` the size of its adhesive's shear strain along the bond.
    ``load_slip`` pairs the largest slip between the adhesive's faces with the load, from rest to failure.
    ``modes`` lists every mode that could govern. If the user gave no force, ``has_load`` is False, and ``case`` is
    under the failure load. ``strain`` and ``load_slip`` are the strain criterion's, ``path`` the cohesive layer's and
    ``onset`` the coupled criterion's, each at its own failure load, whichever ``criterion`` leads.
    """

    case: Case
    model: str
    mode: str
    solution: Solution
    strain: Profile | None
    error_estimate: float | None
    details: Mapping[str, Any]
    warnings: tuple[str, ...]
    load_slip: tuple[tuple[float, float], ...] = ()
    modes: tuple[ModeCheck, ...] = ()
    has_load: bool = True
    #: "strain", "cohesive" or "coupled".
    criterion: str = "strain"
    #: Of a cohesive layer: the load against the displacement, with the damage and the tractions at each point.
    path: FracturePath | None = None
    #: By the coupled criterion: the crack that appears, and the two conditions against its length.
    onset: CrackOnset | None = None
    #: Each criterion that was tried, the leading one first. It is empty if there was only one.
    criteria: tuple[ByCriterion, ...] = field(default=(), kw_only=True)
    #: If delamination was checked: the verdict at half the averaging length, at that length, and at twice it.
    averaging_lengths: tuple[ByAveragingLength, ...] = field(default=(), kw_only=True)
    _by_criterion: Mapping[str, Strength] = field(default_factory=dict, kw_only=True)
    _uniform: UniformStrength | None = field(default=None, kw_only=True)

    def _by(self, criterion: str) -> Strength | None:
        """That criterion's own result, if it was solved."""
        return self._by_criterion.get(criterion, self if criterion == self.criterion else None)

    @property
    def _counted(self) -> list[Strength]:
        """The own result of each criterion that counts and has one, the leading one first."""
        names = [each.criterion for each in self.criteria if not each.ruled_out] or [self.criterion]
        return [each for each in map(self._by, names) if each]

    def _beside(self, solved: Mapping[str, Strength]) -> Strength:
        """With what only the other criteria give."""
        details = {
            key: value for each in solved.values() for key, value in each.details.items() if key != "adherend"
        }
        by_strain = solved.get("strain", self)
        return replace(
            self,
            strain=by_strain.strain,
            load_slip=by_strain.load_slip,
            path=solved.get("cohesive", self).path,
            onset=solved.get("coupled", self).onset,
            details=details | dict(self.details),
            _by_criterion=dict(solved),
        )

    @property
    def crack_length(self) -> float | None:
        """By the coupled criterion: that of the crack which appears, or of the case's own."""
        return self.details.get("crack_length")

    @property
    def crack_path(self) -> str | None:
        """By the coupled criterion: "mid-plane", or the bond face of "upper" or "lower", whichever cracks first."""
        return self.details.get("crack_path")

    @property
    def crack_paths(self) -> dict[str, float]:
        """By the coupled criterion: the load for each path that was tried, unless the joint buckles first."""
        return dict(self.details.get("crack_paths", {}))

    @property
    def first_crack_load(self) -> float | None:
        """By the cohesive layer: the least load under which a point of the bond breaks."""
        return self.path.first_crack_load if self.path else None

    @property
    def broken_length(self) -> float | None:
        """By the cohesive layer: how much of a bond line has broken at that criterion's failure load."""
        cohesive = self._by("cohesive")
        return self.path.broken_length_at(cohesive.failure_load) if self.path and cohesive else None

    @property
    def load_key(self) -> str:
        """The first of the case's forces, such as "tension"."""
        return next(iter(self.case.load.applied))

    @property
    def failure_load(self) -> float:
        """That force at failure, per width."""
        return self.solution.case.load.applied[self.load_key]

    @property
    def ratio_to_uniform(self) -> float | None:
        """The failure load over that of the uniform, sound bond, by the same model and the same criteria.

        That bond is solved when this is first read. It is None without ``adhesive.zones``, or if that bond has no load.
        """
        uniform = self._uniform.lowest.failure_load if self._uniform else None
        return self.failure_load / uniform if uniform else None

    @property
    def load_factor(self) -> float | None:
        """The failure load over the case's load; None if the case has none."""
        return self.failure_load / self.case.load.applied[self.load_key] if self.has_load else None

    @property
    def margin_of_safety(self) -> float | None:
        """``load_factor / safety_factor - 1``; None if the case has no load."""
        return None if self.load_factor is None else self.load_factor / (self.safety_factor or 1) - 1

    @property
    def safety_factor(self) -> float | None:
        """That of the case's allowables, if it has one."""
        return None if self.case.allowables is None else self.case.allowables.safety_factor

    @property
    def total_force(self) -> float | None:
        """The failure load over the joint's whole width, if that is known."""
        return self.failure_load * self.case.width if self.case.width else None

    @property
    def adherend_stress(self) -> dict[str, float | None]:
        """The nominal stress N/t + 6M/t^2 of "upper" and "lower" at the failure load; None if the model has none."""
        stresses = nominal_stresses(self.solution)
        return {name: stresses[name].total if name in stresses else None for name in self.case.adherends}

    @property
    def not_in_estimate(self) -> tuple[str, ...]:
        """A line for each modelling error that applies to this case, with its measured size."""
        lines = self.solution.not_in_estimate
        if self.criterion == "strain":
            return lines
        return for_failure_by_energy(lines, self.solution.case, self.model)

    @property
    def place(self) -> Place:
        """Where it fails: the ``part``, the ``ply`` and ``x``, each None if it is not known."""
        return next((each.place for each in self.modes if each.mode == self.mode and each.checked), NOWHERE)

    @property
    def _zone(self) -> str | None:
        """The name of the piece of a zoned bond in which it fails, if that is known."""
        part, _, x = self.place
        if part != "adhesive" or x is None or self.case.bond_line.is_uniform:
            return None
        return name_of(piece_at(self.case, x))

    @property
    def caveats(self) -> tuple[str, ...]:
        """What could change the verdict: the unchecked modes, and those ``warnings`` and modelling errors that could.

        The effects of the rest on the load are known, and together cannot turn the sign of the margin of safety.
        """
        return verdict_caveats(
            self.warnings,
            self.modes,
            self.solution,
            self.not_in_estimate,
            self.margin_of_safety,
            self.error_estimate,
        )

    def __repr__(self) -> str:
        load = f"{self.load_key} = {self.failure_load:.6g}"
        return f"<Strength by {self.model}: {load}, {self.mode}, by {self.criterion}>"

    def to_pandas(self) -> DataFrame:
        """The load against the slip; or, for a cohesive layer that is given in place of a law, the displacement."""
        is_typical = any(each.typical for each in fractures_of(self.case))
        is_by_strain = self.load_slip and (self.case.bond_line.has_law or is_typical)
        if self.path and not is_by_strain:
            return data_frame({"displacement": self.path.displacements, "load": self.path.loads})
        return data_frame(self.to_dict()["load_slip"])

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers, as ``bondline strength --json`` prints them."""
        x = self.case.stations(8)
        return {
            "model": self.model,
            "units": self.case.units,
            "failure_load": self.failure_load,
            "mode": self.mode,
            "place": self.place._asdict() | ({"zone": self._zone} if self.case.adhesive.zones else {}),
            "caveats": list(self.caveats),
            "modes": [check.to_dict() for check in self.modes],
            "adherend_stress": self.adherend_stress,
            "load": self.load_key,
            "load_factor": self.load_factor,
            "margin_of_safety": self.margin_of_safety,
            "safety_factor": self.safety_factor,
            "total_force": self.total_force,
            "load_slip": {
                "slip": [each[0] for each in self.load_slip],
                "load": [each[1] for each in self.load_slip],
            },
            "error_estimate": self.error_estimate,
            "not_in_estimate": list(self.not_in_estimate),
            "x": x.tolist(),
            "strain": self.strain(x).tolist() if self.strain else None,
            "details": dict(self.details),
            "warnings": list(self.warnings),
            "assumed": list(self.case.assumed),
            **self.case.loading.residual_to_dict(),
            "criterion": self.criterion,
            "criteria": [each.to_dict() for each in self.criteria],
            **self._by_energy(),
            **self._of_plies(),
            **self._of_zones(),
        }

    def _of_zones(self) -> dict[str, Any]:
        """The keys that ``strength`` adds for a bond with zones."""
        if self._uniform is None:
            return {}
        return {"ratio_to_uniform": self.ratio_to_uniform, "uniform_bond": self._uniform.lowest.to_dict()}

    def _of_plies(self) -> dict[str, Any]:
        """The keys that ``strength`` adds where delamination was checked."""
        if not self.averaging_lengths:
            return {}
        return {"averaging_lengths": list(map(asdict, self.averaging_lengths))}

    def _by_energy(self) -> dict[str, Any]:
        """The keys of each criterion of energy that was solved."""
        keys: dict[str, Any] = {}
        if self._by("coupled"):
            keys |= {name: getattr(self, name) for name in ("crack_length", "crack_path", "crack_paths")}
        if self.path and (cohesive := self._by("cohesive")):
            keys |= {name: getattr(self, name) for name in ("first_crack_load", "broken_length")}
            keys["path"] = self.path.to_dict(cohesive.failure_load)
        return keys


def _governing_adherends(solution: Solution) -> str:
    demands = [each for each in FAILURE_MODES[ADHEREND_STRESS].checks(solution) if isinstance(each, Demand)]
    greatest = max(each.utilisation for each in demands)
    return " and ".join(str(each.place.part) for each in demands if each.utilisation > 0.999 * greatest)


def _details(failure: Failure) -> dict[str, Any]:
    details = dict(failure.details)
    if failure.mode == ADHEREND_STRESS:
        details["adherend"] = _governing_adherends(failure.solution)
    return details | failure.solution.measures.to_dict()


def default_force(model: Model) -> str:
    """The key of the force whose failure load is sought, if a case gives none."""
    return "in_plane_shear" if model.name in FOR_IN_PLANE_SHEAR else "tension"


def strength_by_one(
    judge: Criterion, theory: Model, case: Case, has_load: bool, options: Options
) -> Strength:
    """Unless it ``has_load``, the case's force is only a reference."""
    judge.require(case, theory)
    solved = judge.as_solved(case)
    buckling = buckling_of(solved, theory, options)
    failure = replace(judge.failure(solved, theory, options, buckling), buckling=buckling)
    solution = failure.solution
    warnings = (
        *case.warnings,
        *judge.warnings(case, failure, theory),
        *judge.blind_spots(case, theory),
        *(FAILURE_MODES[failure.mode].when_it_governs() if failure.mode in FAILURE_MODES else ()),
        # With an allowable for an adherend, that mode has warned of it already.
        *([Caveat(NO_MOMENT)] if edge_moments(solution) is None else []),
        *buckling_warnings(solution.case),
        # The search for the load reads tol, whatever the model.
        *unread_by([theory], replace(options, tol=DEFAULT_TOL)),
    )
    load = solution.case.load.magnitude
    return Strength(
        case if has_load else replace(case, load=solution.case.load),
        theory.name,
        failure.mode,
        solution,
        failure.strain,
        failure.error_estimate,
        _details(failure),
        tuple(dict.fromkeys(warnings)),
        tuple((slip, fraction * load) for slip, fraction in slips_of(failure, theory, options)),
        mode_checks(judge.bond_checks(case, failure, theory), failure, theory),
        has_load,
        judge.name,
        failure.path,
        failure.onset,
    )
