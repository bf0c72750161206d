"""The three criteria by which a bond may be judged. The adherends and buckling are checked under each of them."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...joints import Case, Crack, InputError, Model, NotCoveredError, Options
from ...joints.case import under
from ...joints.cohesive.properties import fractures_of, require_fracture
from ...joints.inputs.case_files.finding import with_a_force
from ...joints.limits import for_each_zone, without_limits
from ...joints.materials.fracture import COUNTERPARTS
from ...joints.materials.typical import has_own_fracture, has_own_law, typical_properties
from ...joints.results.by_zone import BondLimit
from ...joints.results.caveats import Caveat
from ...joints.results.failure import (
    COHESIVE_FAILURE,
    CRACK_GROWTH,
    CRACK_ONSET,
    LIMIT_LOAD,
    THERMAL_LOAD,
    BucklingLoad,
    Failure,
)
from ...joints.results.failure_modes.base import Place
from ...joints.results.failure_modes.bond import BOND, CRACK_UNCHECKED
from ...joints.results.model import slips_noted
from ...joints.results.utilisation import modes_with_limits, overloads, utilisations_of, with_overloads
from ...joints.support.errors import one_of
from .first_failure import at_allowables, first_failure, is_within_allowables
from .modes import ModeCheck, bond_modes, rows_of
from .side_by_side import is_brittle, may_crack_anew
from .strain_caveats import strain_caveats


class Criterion(ABC):
    name: str
    #: The adhesives that it suits, in a few words.
    suits: str

    @abstractmethod
    def has_data(self, case: Case) -> bool:
        """Whether the case gives it a limit for the bond."""

    @abstractmethod
    def require(self, case: Case, model: Model) -> None:
        """Raise, before anything is solved, if the case lacks its data or the model does not cover it."""

    @abstractmethod
    def ruled_out(self, case: Case) -> str | None:
        """Why it does not count unless it is asked for, in a case that has its data; or None."""

    def is_slow(self, case: Case, model: Model) -> bool:
        """Whether it would take too long to be shown where it does not count."""
        return False

    def blind_spots(self, case: Case, model: Model) -> Iterator[str]:
        """What it cannot see by this model, under any load."""
        return iter(())

    def as_solved(self, case: Case) -> Case:
        """Without what this criterion leaves out."""
        return case

    @abstractmethod
    def failure(self, case: Case, model: Model, options: Options, buckling: BucklingLoad | None) -> Failure:
        """Of a case that is ``as_solved``."""

    def unloaded(self, case: Case, model: Model, options: Options) -> Failure:
        """Of a case that is ``as_solved`` and has no force: the joint under its thermal load."""
        solution = with_overloads(model(case, options))
        return Failure(THERMAL_LOAD, solution, solution.strain)

    @abstractmethod
    def bond_checks(self, case: Case, failure: Failure, model: Model) -> Iterator[ModeCheck]:
        """Its rows of the table of modes. ``case`` is the user's."""

    @abstractmethod
    def warnings(self, case: Case, failure: Failure, model: Model) -> Iterator[str]:
        """With those of the solution at failure. ``case`` is the user's."""


def _has_allowables_for_the_bond(case: Case) -> bool:
    limited = [name for name, mode in modes_with_limits(case).items() if mode.is_of_the_bond]
    return any(case.crack or name != CRACK_GROWTH for name in limited)


def _has_own_limits(case: Case) -> bool:
    """Of stress or strain, anywhere in the bond."""
    adhesives = case.bond_line.adhesives
    return _has_allowables_for_the_bond(case) or any(has_own_law(each, case.units) for each in adhesives)


def _has_own_limits_throughout(case: Case) -> bool:
    """A zone's own data take the place of no other material's typical ones."""
    if case.bond_line.is_uniform:
        return _has_own_limits(case)
    limits = [BondLimit(case, key) for key in ("adhesive_shear", "adhesive_peel")]
    return all(
        all(has_own_law(each, case.units) for each in piece._adhesives if each.fracture)
        or any(piece not in (*each.lacking, *each.borrowing) for each in limits)
        for piece in case.bond_line.bonded
    )


def _has_own_fracture_throughout(case: Case) -> bool:
    return all(has_own_fracture(each, case.units) for each in case.bond_line.adhesives)


class _Strain(Criterion):
    """The adhesive's ultimate strain and plastic collapse, and the case's allowables."""

    name = "strain"
    suits = "a ductile adhesive, with a curve that was measured at this thickness"

    def has_data(self, case: Case) -> bool:
        return case.bond_line.has_law or _has_allowables_for_the_bond(case)

    def ruled_out(self, case: Case) -> str | None:
        if _has_own_fracture_throughout(case) and not _has_own_limits(case):
            return "your own adhesive.fracture takes the place of the built-in adhesive's typical law"
        return None

    def require(self, case: Case, model: Model) -> None:
        model.require_covered(case)

    def failure(self, case: Case, model: Model, options: Options, buckling: BucklingLoad | None) -> Failure:
        return first_failure(case, model, options, buckling)

    def bond_checks(self, case: Case, failure: Failure, model: Model) -> Iterator[ModeCheck]:
        return (row for mode in bond_modes() for row in rows_of(mode, failure, model))

    def warnings(self, case: Case, failure: Failure, model: Model) -> Iterator[str]:
        yield from failure.solution.warnings
        yield from overloads(failure.solution)
        yield from model.omissions(case)
        yield from strain_caveats(case, failure, model)


def _by_strain(case: Case) -> str:
    """How to go on under in-plane shear."""
    if not case.has_two_shears:
        return "use --criterion strain"
    lacking = [] if _has_allowables_for_the_bond(case) else ["allowables.adhesive_shear and adhesive_peel"]
    lacking += [
        f'{key}.law = "none"'
        for key, each in {"adhesive": case.adhesive, **case._zone_adhesives}.items()
        if each.law
    ]
    needs = f", with {' and '.join(lacking)}" if lacking else ""
    return (
        f"give --criterion strain{needs}, to judge the bond by its linear stresses alone. Run the case without its "
        "in_plane_shear too, for it may crack at a lower load"
    )


class _ByEnergy(Criterion):
    """``adhesive.fracture`` takes the place of the adhesive's law and allowables."""

    @abstractmethod
    def _bond_failure(self, case: Case, model: Model, options: Options, buckling: float) -> Failure:
        """The joint buckles at the multiple ``buckling`` of its load."""

    @abstractmethod
    def _own_check(self, case: Case, failure: Failure) -> ModeCheck: ...

    def has_data(self, case: Case) -> bool:
        return bool(fractures_of(case))

    def ruled_out(self, case: Case) -> str | None:
        is_own = any(each.power or each.bk for each in fractures_of(case)) or any(
            has_own_fracture(each, case.units) for each in case.bond_line.adhesives
        )
        if _has_own_limits_throughout(case) and not is_own:
            return "your own law or allowables take the place of the built-in adhesive's typical fracture properties"
        return None

    def require(self, case: Case, model: Model) -> None:
        require_fracture(case)
        if case.loading.has_in_plane_shear:
            raise NotCoveredError(
                f"the {self.name} criterion does not cover in_plane_shear, which is mode III; {_by_strain(case)}"
            )

    def as_solved(self, case: Case) -> Case:
        unused: dict[str, Any] = {key: None for mode in bond_modes() for key in mode.keys}
        allowed = None if case.allowables is None else replace(case.allowables, **unused)
        adhesive = for_each_zone(case.adhesive, law=None, allowables=None)
        return replace(case, adhesive=replace(adhesive, law=None, fillet=None), allowables=allowed)

    def failure(self, case: Case, model: Model, options: Options, buckling: BucklingLoad | None) -> Failure:
        limit = buckling.load / -case.loading.tension if buckling else math.inf
        with slips_noted(case):
            bond = self._bond_failure(case, model, options, limit)
        loaded = replace(case, load=bond.solution.case.load)
        bond = replace(bond, solution=replace(bond.solution, case=loaded))
        stresses = replace(bond.solution, release_rates=None)
        if is_within_allowables(stresses, options, bond.mode):
            return bond
        # The coupled criterion's joint is elastic. A cohesive path has checked any plies, and a nominal stress
        # hardly depends on the bond.
        lighter = loaded.load.scaled(1 / max(utilisations_of(stresses).values()))
        found = at_allowables(replace(case, load=lighter), model, options)
        ratio = found.solution.case.load.magnitude / loaded.load.magnitude
        if ratio >= 1:
            return bond
        fraction = ratio * bond.bond_utilisation
        return replace(found, strain=None, details=bond.details, path=bond.path, bond_utilisation=fraction)

    def bond_checks(self, case: Case, failure: Failure, model: Model) -> Iterator[ModeCheck]:
        yield self._own_check(case, failure)
        for mode in bond_modes():
            # Its own check is that of a crack.
            if mode.has_limit(case) and mode.name != CRACK_GROWTH:
                reason = "adhesive.fracture stands for it; --criterion strain checks it"
                yield ModeCheck(mode.name, None, reason, place=BOND)

    def warnings(self, case: Case, failure: Failure, model: Model) -> Iterator[str]:
        solution = failure.solution
        found = (*solution.warnings, *overloads(solution), *model.omissions(solution.case))
        yield from (each for each in found if each != CRACK_UNCHECKED)
        for key, adhesive in {"adhesive": case.adhesive, **case._zone_adhesives}.items():
            if typical := typical_properties(adhesive, case.units):
                of = "" if len(typical) == len(COUNTERPARTS) else f" of {', '.join(typical)}"
                yield f"{key}.fracture has the built-in adhesive's published values{of}; toughness varies with the bond"
        if case.adhesive.fillet or case.layout.has_filled_butts:
            text = f"the {self.name} criterion leaves out fillets and filled butts: the bond ends square"
            yield Caveat(text, too_low=math.inf)
        if case.allowables and case.allowables.G_c:
            yield "the toughness is that of adhesive.fracture; --criterion strain uses allowables.G_Ic and G_IIc"


class _Cohesive(_ByEnergy):
    name = "cohesive"
    suits = "a brittle or a moderately ductile adhesive; it underrates a very ductile one"

    def require(self, case: Case, model: Model) -> None:
        super().require(case, model)
        if model.cohesive is None:
            instead = (
                ". In a brittle adhesive, --criterion coupled may stand for it" * case.bond_line.is_uniform
            )
            raise NotCoveredError(f"{model.name} has no cohesive layer; fem and sandwich do{instead}")

    def _bond_failure(self, case: Case, model: Model, options: Options, buckling: float) -> Failure:
        assert model.cohesive is not None
        failure = model.cohesive(case, options, buckling)
        return replace(failure, solution=replace(failure.solution, citation=model.citation))

    def unloaded(self, case: Case, model: Model, options: Options) -> Failure:
        # The layer's path starts there, under any force.
        path = self._bond_failure(with_a_force(without_limits(case)), model, options, math.inf)
        at_rest = path.details["utilisation_at_rest"]
        return replace(super().unloaded(case, model, options), bond_utilisation=at_rest)

    def _own_check(self, case: Case, failure: Failure) -> ModeCheck:
        if failure.mode == COHESIVE_FAILURE:
            text = "the greatest load on its path" if case.joint.passes_load else "a crack starts to grow"
        elif failure.mode in modes_with_limits(case) and not failure.solution._softens:
            text = "the load, over that at which the layer's path ends"
        else:
            text = "the largest separation, over that which parts the bond"
        return ModeCheck(COHESIVE_FAILURE, failure.bond_utilisation, text, place=BOND)


class _Coupled(_ByEnergy):
    name = "coupled"
    suits = "a brittle adhesive, since it is elastic"

    def ruled_out(self, case: Case) -> str | None:
        return super().ruled_out(case) if is_brittle(case) else "it is elastic, and this adhesive is ductile"

    def is_slow(self, case: Case, model: Model) -> bool:
        return (
            model.finite_cracks is not None
            and case.rotates
            and any(each.typical for each in fractures_of(case))
        )

    def require(self, case: Case, model: Model) -> None:
        if not self.as_solved(case).bond_line.is_uniform:
            raise NotCoveredError(
                "the coupled criterion needs a crack, which a bond with adhesive.zones cannot have; only the "
                "cohesive one judges zones by energy"
            )
        super().require(case, model)
        if not case.joint.is_flat:
            raise NotCoveredError(
                f"the coupled criterion needs a crack, which a {case.joint.noun} cannot have; use --criterion cohesive"
            )
        elastic = self.as_solved(case)
        model.require_covered(elastic)
        model.require_covered(replace(elastic, crack=case.crack or Crack(case.adhesive.thickness / 100)))

    def blind_spots(self, case: Case, model: Model) -> Iterator[str]:
        if model.finite_cracks is None and may_crack_anew(case):
            yield (
                f"{model.name} tries a crack on the mid-plane alone, and cannot see a crack on a bond face. On a thick "
                "bond that needs half the load; fem tries both faces"
            )

    def as_solved(self, case: Case) -> Case:
        elastic = {name: replace(part, law=None) for name, part in case.adherends.items()}
        return super().as_solved(replace(case, **elastic))  # type: ignore[arg-type]

    def _bond_failure(self, case: Case, model: Model, options: Options, buckling: float) -> Failure:
        from .coupled import coupled_failure

        failure = coupled_failure(without_limits(case), model, options, buckling)
        if not case.ply_checks.are_measured:
            return failure
        # No crack that it tries needs the plies' stresses, so they are solved for once, at its load.
        with_plies = model(under(case, failure.solution.case.load), options)
        solution = replace(
            failure.solution,
            warnings=tuple(dict.fromkeys(failure.solution.warnings + with_plies.warnings)),
            _plies=with_plies._plies,
            _why_no_plies=with_plies._why_no_plies,
        )
        return replace(failure, solution=solution)

    def unloaded(self, case: Case, model: Model, options: Options) -> Failure:
        from .coupled import coupled_utilisation

        utilisation = coupled_utilisation(without_limits(case), model, options)
        return replace(super().unloaded(case, model, options), bond_utilisation=utilisation)

    def _own_check(self, case: Case, failure: Failure) -> ModeCheck:
        if failure.mode == LIMIT_LOAD:
            text = "the mean shear on what is left of the bond, over its strength"
            return ModeCheck(LIMIT_LOAD, 1.0, text, place=BOND)
        if case.crack and not failure.onset:
            text = "the root of G over Gc at its mode mix"
            tip = Place("adhesive", x=case.layout.cracks[0].tip)
            return ModeCheck(CRACK_GROWTH, failure.bond_utilisation, text, place=tip)
        place = BOND
        if failure.onset:
            place = Place("adhesive", x=case.half_overlap * (1 if failure.onset.end == "right" else -1))
        text = "mean stress and mean G, over one length"
        return ModeCheck(CRACK_ONSET, failure.bond_utilisation, text, place=place)

    def warnings(self, case: Case, failure: Failure, model: Model) -> Iterator[str]:
        yield from super().warnings(case, failure, model)
        for name, part in case.adherends.items():
            if part.law:
                yield f"the coupled criterion is elastic, and left out {name}.law; --criterion cohesive follows it"
        if not case.crack and case.loading.tension < 0 and not failure.onset:
            yield "a crack would lower the buckling load; only the uncracked joint's is checked"
        if failure.onset and failure.onset.path != "mid-plane":
            yield "the crack runs along a bond face, which is taken to be as strong and as tough as the adhesive"


STRAIN = _Strain()
CRITERIA: dict[str, Criterion] = {each.name: each for each in (STRAIN, _Cohesive(), _Coupled())}
#: In place of a criterion's name: the lowest load among those that count, as with no name at all.
LOWEST = "lowest"


def has_any_limit(case: Case) -> bool:
    """Whether the strain criterion has some mode to check, in the bond or beyond it."""
    return bool(modes_with_limits(case) or case.has_law or (case.rotates and case.loading.tension < 0))


def criterion_named(name: str | None) -> Criterion | None:
    """None stands for the lowest of those that count."""
    names = [*CRITERIA, LOWEST]
    if not isinstance(name, str | None):
        raise InputError("--criterion", name, f"give one of {', '.join(names)}")
    return None if name is None else CRITERIA.get(one_of("--criterion", name, names))


def criteria_for(case: Case, name: str | None) -> list[Criterion]:
    """That of this ``name``; with none, all that count. With no data for the bond, strain checks the other modes."""
    if chosen := criterion_named(name):
        return [chosen]
    counted = [each for each in CRITERIA.values() if each.has_data(case) and not each.ruled_out(case)]
    return counted or [STRAIN]
