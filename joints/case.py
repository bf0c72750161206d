"""A case: one joint, its materials and its load. Its fields mirror the tables of a case file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .assumptions import assumed_in_adhesives, assumed_in_materials, assumed_line
from .geometry.bond_line import BondLine
from .geometry.catalogue import JOINT_TYPES
from .geometry.cracks import Crack, with_crack
from .geometry.fillets import filleted_tips, with_fillets
from .geometry.free_edges import edge_zones
from .geometry.general import GeneralJoint
from .geometry.general_notes import cut_warnings, equilibrium_notes
from .geometry.joint import Joint
from .geometry.layout import Block, Layout
from .geometry.outline import check_own_layout, outline_of
from .geometry.specimens import Specimen
from .geometry.statics import Loading, loading_of, on_the_whole_joint
from .geometry.stations import stations_along
from .geometry.supports import Support, supports_of
from .geometry.tapers import check_taper
from .geometry.zoning import bond_line_of, with_zones, zone_notes
from .loading.allowables import Allowables, require_both_modes
from .loading.loads import REACTION, Load, SectionLoads, load_of
from .loading.ply_checks import ONE_PLY, PlyChecks, ply_checks_of
from .loading.thermal import (
    ThermalStrains,
    epoxy_expansion,
    require_expansions,
    thermal_strains_of,
)
from .materials.elastic import FROM_THE_OTHER_TWO, Orthotropic
from .materials.layup import format_layup
from .materials.parts import Adherend, Adhesive
from .materials.strengths import DELAMINATION
from .materials.zones import zone_key
from .plausibility import doubts
from .support.arrays import Array
from .support.errors import InputError, one_of, require_type, set_positive
from .support.profile import EdgeZone, Profile, stations
from .support.units import UNIT_SYSTEMS, UnitSystem


@dataclass(frozen=True)
class Case:
    """``upper`` is Delale's adherend 1 and ``lower`` his adherend 2. All numbers are in ``units``."""

    joint: Joint
    upper: Adherend
    lower: Adherend
    adhesive: Adhesive
    load: Load
    units: str
    title: str = ""
    allowables: Allowables | None = None
    #: It turns loads per width into total forces. Only the stresses of ``fem-3d`` depend on it.
    width: float | None = field(default=None, compare=False)
    crack: Crack | None = None

    def __post_init__(self) -> None:
        require_type("joint", self.joint, *JOINT_TYPES.values())
        require_type("upper", self.upper, Adherend)
        require_type("lower", self.lower, Adherend)
        require_type("adhesive", self.adhesive, Adhesive)
        require_type("load", self.load, Load)
        set_positive(self, "width", optional=True)
        if not isinstance(self.title, str):
            raise InputError("title", self.title, "put the title in quotes")
        object.__setattr__(self, "units", one_of("units", self.units, UNIT_SYSTEMS))
        require_type("crack", self.crack, Crack, optional=True)
        object.__setattr__(self, "joint", self.joint._under(self.load))
        if not self.bond_line.is_uniform and self.crack:
            raise InputError("adhesive.zones", None, "not covered together with a crack; remove one of them")
        # Finding its resultants is what checks the load.
        _ = self.loading
        self.joint.check(self.load, self.crack)
        if self.load.temperature_change:
            require_expansions(self._layers_and_zones, self.unit_system)
        require_type("allowables", self.allowables, Allowables, optional=True)
        if self.joint.bond_lines == 2 and not self.lower.is_symmetric:
            raise InputError(
                "lower.layup", self.lower.layup, "give the whole inner laminate, which must be symmetric"
            )
        for name, part in self.adherends.items():
            if part.taper:
                check_taper(self.joint, name, part.taper, self.adhesive, self.loading.surface)
        self._check_both_modes()
        self.ply_checks.require_room(self.joint.overlap)
        if self.crack or self.adhesive.fillet or not self.joint.is_flat:
            # Laying it out is what finds whether its sizes fit together.
            _ = self.layout

    def __setstate__(self, state: dict[str, Any]) -> None:
        """What an earlier release worked out and kept is worked out again."""
        is_outdated = "loading" in state and "shear_flows" not in vars(state["loading"])
        stale = ("loading", "layout") if is_outdated else ()
        vars(self).update({key: value for key, value in state.items() if key not in stale})

    def _check_both_modes(self) -> None:
        """Only a specimen that is in one mode can do without the other's properties."""
        own = self.joint.toughness if isinstance(self.joint, Specimen) else None
        is_mixed = own and (
            self.upper != self.lower or self.layout.cracks[0].y or self.load.temperature_change
        )
        require_both_modes(self.adhesive.fracture, self.allowables, self.joint.type, own, bool(is_mixed))
        for key, adhesive in self._zone_adhesives.items():
            for name in adhesive.fracture.assumed if adhesive.fracture else ():
                raise InputError(
                    f"{key}.fracture.{name}", None, "missing; add it. A zone is loaded in both modes"
                )

    @property
    def rotates(self) -> bool:
        """Whether the joint's own deflection changes its moments; in-plane shear bends nothing."""
        return self.joint.rotates and not self.has_in_plane_shear_alone

    @cached_property
    def has_in_plane_shear_alone(self) -> bool:
        """Whether a shear flow is its only load. A solution's ``shear`` is then the one across the width."""
        loading = self.loading
        if not loading.has_in_plane_shear or self.load.temperature_change:
            return False
        is_pressed = loading.surface is not None and loading.surface.force != 0
        return not is_pressed and all(each == SectionLoads() for each in loading.ends.values())

    @property
    def has_two_shears(self) -> bool:
        """Whether a shear flow comes with other loads, so that the adhesive has a ``shear_across`` too."""
        return self.loading.has_in_plane_shear and not self.has_in_plane_shear_alone

    @cached_property
    def loading(self) -> Loading:
        """The ``load`` as resultants at the named ends of the overlap, in equilibrium."""
        loading = loading_of(self.joint, self.load, self.upper, self.eccentricity)
        if loading.is_symmetric and not self.bond_line.is_symmetric:
            return on_the_whole_joint(self.joint, loading)
        return loading

    @cached_property
    def ply_checks(self) -> PlyChecks:
        """Its composite plies, the modes that they are checked for, and the averaging length."""
        return ply_checks_of(self.upper, self.lower, self.allowables)

    @cached_property
    def bond_line(self) -> BondLine:
        """The adhesive along x, with its zones in their places: its pieces, and its properties at any x."""
        return bond_line_of(self.adhesive, self.half_overlap)

    @property
    def uniformly_bonded(self) -> Case:
        """The same joint without its zones: a uniform, sound bond of the surrounding adhesive."""
        return replace(self, adhesive=self.adhesive._without_zones) if self.adhesive.zones else self

    @cached_property
    def layout(self) -> Layout:
        """Its outline, bond path, symmetry and stretches."""
        layout = uncracked_layout(self)
        if self.crack:
            layout = with_crack(layout, self.joint.overlap, self.crack)
        if self.adhesive.fillet:
            layout = with_fillets(layout, self.joint, self.adhesive.fillet, self.bond_line)
        return layout

    @property
    def square_ended(self) -> Case:
        """The same joint without a fillet, as the closed forms see it."""
        return replace(self, adhesive=replace(self.adhesive, fillet=None)) if self.adhesive.fillet else self

    def stations(self, per_decade: int = 16) -> Array:
        """Points across the overlap that crowd toward its ends, and toward each step, junction, cut ply or crack tip.

        There are ``per_decade`` of them to each tenfold distance from an end.
        """
        if self.joint.is_flat and not self.crack and self.bond_line.is_uniform:
            return stations(self.half_overlap, per_decade)
        return stations_along(self.layout, self.bond_line, per_decade)

    def profile(
        self, function: Callable[[Array], Array], tie: float = 1e-7, left_out: Sequence[EdgeZone] = ()
    ) -> Profile:
        """A stress along the overlap, whose peak is sought at the steps and on both sides of each junction too.

        ``function`` takes an array of x. ``tie`` and ``left_out`` are as in ``Profile``.
        """
        if self.joint.is_flat and self.bond_line.is_uniform:
            return Profile(function, self.half_overlap, tie, left_out=left_out)
        x = self.stations()
        return Profile(
            function, self.half_overlap, tie, (x, function(x)), left_out, junctions=self.bond_line.junctions
        )

    @cached_property
    def edge_zones(self) -> tuple[EdgeZone, ...]:
        """The lengths at the free edges that a continuum does not resolve; none if the adhesive is linear."""
        if not self.bond_line.has_law:
            return ()
        return edge_zones(self.layout, self.bond_line)

    @cached_property
    def thermal_strains(self) -> ThermalStrains:
        """The strain that its ``temperature_change`` would give each ply, were that ply free."""
        line = self.bond_line
        bonded = line.bonded_length
        # A void has no share, and stands in the list as a neighbour's adhesive.
        adhesives = [
            (line.at(each.middle), (each.right - each.left) / bonded if each.adhesive else 0.0)
            for each in line.pieces
        ]
        filled = [(each or line.adhesives[0], share) for each, share in adhesives]
        return thermal_strains_of(
            self.adherends, filled, self.joint.bond_lines, self.load.temperature_change, self.unit_system
        )

    def _free_strain_at(self, piece: int, x: Array) -> Array:
        """The adhesive's Voigt thermal strain (..., 6) in one ``piece``, as ``thermal_strains.free`` has it."""
        own = self.bond_line.pieces[piece]
        if own.grading is None:
            return np.broadcast_to(self.thermal_strains.free["adhesive"][piece], (*x.shape, 6))
        expansion = own.grading.expansion(np.clip(x, own.left, own.right), epoxy_expansion(self.unit_system))
        strain = np.multiply.outer(self.load.temperature_change * expansion, [1, 1, 1, 0, 0, 0])
        return strain - self.thermal_strains.across

    @property
    def _has_graded_expansion(self) -> bool:
        """``thermal_strains`` knows a graded piece by its middle alone."""
        assumed = epoxy_expansion(self.unit_system)
        return any(
            np.ptp(each.grading.expansion(np.linspace(each.left, each.right, 65), assumed))
            for each in self.bond_line.pieces
            if each.grading
        )

    @property
    def heat(self) -> ThermalStrains:
        """Another name for ``thermal_strains``."""
        return self.thermal_strains

    @property
    def least_peak(self) -> float:
        """The stress that errors are measured against if the load leaves the bond unstressed; otherwise zero."""
        if self.load.ends and self.has_in_plane_shear_alone:
            # The same shear strain at all four ends is that of the whole joint, and nothing crosses the bond.
            flows = self.loading.shear_flows
            strains = [
                flows[f"{name}_{side}"] / part.plate().in_plane_shear
                for name, part in self.adherends.items()
                for side in ("left", "right")
            ]
            is_uniform = np.allclose(strains, strains[0], rtol=1e-9, atol=0)
            return self.adhesive.shear_modulus * abs(strains[0]) if is_uniform else 0.0
        if self.load.applied or not self.thermal_strains.is_compatible:
            return 0.0
        if self.load.temperature_change and self._has_graded_expansion:
            return 0.0
        strain = float(abs(self.thermal_strains.free["adhesive"]).max()) or 1.0
        return self.adhesive.shear_modulus * strain

    @property
    def supports(self) -> list[Support]:
        """The displacements that are held, in the part of the joint that is modelled."""
        return supports_of(self.joint, self.layout, self.joint.held_by if self.rotates else None)

    @property
    def edge_loads(self) -> tuple[SectionLoads, SectionLoads]:
        """By statics, without rotation: in ``upper`` at the overlap's left end, and in ``lower`` at its right."""
        ends = self.loading.ends
        # In a grip, the whole section shares the load.
        return SectionLoads() if self.joint.is_gripped else ends["upper_left"], ends["lower_right"]

    @property
    def has_law(self) -> bool:
        """Whether the adhesive or an adherend is nonlinear."""
        return any(layer.law for layer in (self.upper, self.lower, *self.bond_line.adhesives))

    @property
    def has_off_axis_plies(self) -> bool:
        """Whether some fibres run neither along the joint nor across it."""
        plies = [ply for part in self.adherends.values() for ply in part.plies]
        return any(isinstance(ply.material, Orthotropic) and ply.angle % 90 for ply in plies)

    @property
    def is_tapered(self) -> bool:
        """Whether either adherend has a taper."""
        return any(part.taper for part in self.adherends.values())

    @property
    def gap(self) -> float:
        """Between the butted ends of a strap joint, or at each step."""
        return getattr(self.joint, "gap", None) or self.adhesive.thickness

    @property
    def web_thickness(self) -> float:
        """Of a tension tee."""
        return getattr(self.joint, "web_thickness", None) or self.upper.thickness

    @property
    def assumed_values(self) -> dict[str, tuple[float, str]]:
        """Each key that was assumed or derived, with its value and the rule that gave it."""
        defaults = {"gap": "the adhesive's thickness", "web_thickness": "the flange's thickness"}
        found = {
            f"joint.{key}": (getattr(self, key), rule)
            for key, rule in defaults.items()
            if getattr(self.joint, key, 0) is None
        }
        has_thermal_load = bool(self.load.temperature_change)
        found |= assumed_in_materials(self._layers_and_zones, has_thermal_load)
        if self.ply_checks.is_length_assumed and DELAMINATION in self.ply_checks.modes:
            found["allowables.averaging_length"] = self.ply_checks.averaging_length, ONE_PLY
        return found | assumed_in_adhesives(self._layers_and_zones, has_thermal_load, self.unit_system)

    @property
    def unit_system(self) -> UnitSystem:
        """What ``units`` names: the units of length, force, stress and temperature."""
        return UNIT_SYSTEMS[self.units]

    @property
    def half_overlap(self) -> float:
        """A length: x runs from minus this to this."""
        return self.joint.overlap / 2

    @property
    def adherends(self) -> dict[str, Adherend]:
        """ "upper" and "lower", by name."""
        return {"upper": self.upper, "lower": self.lower}

    @property
    def layers(self) -> dict[str, Adherend | Adhesive]:
        """The adherends and the adhesive by name, from the top down."""
        return {"upper": self.upper, "adhesive": self.adhesive, "lower": self.lower}

    @property
    def _zone_adhesives(self) -> dict[str, Adhesive]:
        """By dotted key, that of each zone which differs from the surrounding one."""
        pieces = sorted(
            (each for each in self.bond_line.bonded if each.zone is not None), key=lambda p: p.zone or 0
        )
        return {zone_key(each.zone or 0): each.adhesive for each in pieces if each.adhesive}

    @property
    def _layers_and_zones(self) -> dict[str, Adherend | Adhesive]:
        return {**self.layers, **self._zone_adhesives}

    @property
    def eccentricity(self) -> float:
        """The distance between the adherends' mid-planes."""
        return self.joint.eccentricity(self.upper, self.lower, self.adhesive)

    @property
    def _notably_assumed(self) -> list[str]:
        """That G follows from E and nu is no news; the page and the JSON still list it."""
        obvious = {
            assumed_line(key, value, rule)
            for key, (value, rule) in self.assumed_values.items()
            if rule == FROM_THE_OTHER_TWO and key.endswith(".G")
        }
        return [line for line in self.assumed if line not in obvious]

    @property
    def assumed(self) -> tuple[str, ...]:
        """A line for each constant that was assumed or derived, and for each layup as it was expanded."""
        lines = [assumed_line(key, value, rule) for key, (value, rule) in self.assumed_values.items()]
        if any(part.taper and len(part.angles) > 1 for part in self.adherends.values()):
            lines.append("a tapered laminate's plies all thin in proportion; none is dropped")
        if self.crack and "symmetry" in self.layout.faces:
            lines.append("the joint is symmetric, so the crack has a mirror image in its other half")
        tips = filleted_tips(self.joint) if self.adhesive.fillet else []
        if len(tips) == 1 and not self.joint.is_gripped:
            lines.append(
                f"there is a fillet at the tip of {tips[0].name} alone; the bond's other end is square"
            )
        lines += zone_notes(self.joint, self.bond_line)
        lines += self._from_equilibrium
        if butts := getattr(self.joint, "butts", None):
            lines.append(f"the butts at the steps are {butts}")
        lines += [
            f"{name}.layup = {format_layup(part.angles)} ({len(part.angles)} plies, bond line outward)"
            for name, part in self.adherends.items()
            if part.layup is not None
        ]
        return tuple(lines)

    @property
    def _from_equilibrium(self) -> list[str]:
        """What equilibrium adds to the loads of a general joint."""
        if not isinstance(self.joint, GeneralJoint):
            return []
        balanced = self.joint.running_loads(self.load, self.eccentricity)
        return equilibrium_notes(self.load, self.loading, balanced, self.unit_system)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Inputs that are valid but look as if they were meant otherwise, and how a measured curve was read."""
        found = doubts(self._layers_and_zones, self.allowables, self.load, self.unit_system)
        if self.least_peak:
            found += (f"{why_unstressed(self)}, so the bond has no stress",)
        if self.load.ends:
            found += tuple(cut_warnings(self.loading, self.crack))
        return found


def why_unstressed(case: Case) -> str:
    """Of a case that has a ``least_peak``."""
    return f"all layers {'shear' if case.load.applied else 'expand'} alike and there is no other load"


def uncracked_layout(case: Case) -> Layout:
    """With no fillet either."""
    if case.joint.is_flat:
        layout = outline_of(case.joint, case.upper, case.lower, case.adhesive, case.gap, case.loading)
    else:
        layout = case.joint.own_layout(case.upper, case.lower, case.adhesive, case.gap)
        check_own_layout(layout, case.joint, case.loading, case.eccentricity)
    return with_zones(layout, case.bond_line)


def under(case: Case, load: Load) -> Case:
    """The same joint under another load. It is not laid out again, unless that load gives it other arms."""
    loaded = replace(case, load=load)
    if loaded.joint.ends == case.joint.ends:
        vars(loaded)["layout"] = case.layout
    return loaded


def determinate(case: Case) -> Case:
    """The same joint and resultants, with the end that took the residual as its reaction.

    Its sizes or its other loads can then change, and it stays in equilibrium.
    """
    residual = case.loading.residual
    if residual is None:
        return case
    ends: dict[str, Any] = {residual.end: REACTION}
    return under(case, replace(case.load, **ends))


def split_loads(case: Case) -> list[Case]:
    """A case that has two shears as a pair: without its in-plane shear, and under that alone. Any other as itself."""
    if not case.has_two_shears:
        return [case]
    # Alone, either might be too far from balance.
    case = determinate(case)
    given = case.load.given
    flows = {key: value for key, value in given.items() if key.endswith("in_plane_shear")}
    others = {key: value for key, value in given.items() if key not in flows}
    return [under(case, load_of(each, like=case.load)) for each in (others, flows)]


def layer_of(case: Case, block: Block) -> Adherend | Adhesive:
    if block.region == "adhesive":
        adhesive = case.bond_line.pieces[block.ply].adhesive
        assert adhesive is not None
        return adhesive
    return case.adherends[block.region]


def thinner(case: Case) -> float:
    """The t of l/t."""
    return min(part.thickness for part in case.adherends.values())
