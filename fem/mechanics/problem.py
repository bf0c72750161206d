"""A case as a boundary-value problem."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...joints import Adhesive, Case, NotCoveredError
from ...joints.case import layer_of, split_loads
from ...joints.geometry.gradings import Blend
from ...joints.geometry.layout import Block, Layout
from ...joints.geometry.supports import Support, U, V, W
from ...joints.materials.laminate import WY, XY, YY
from ...joints.materials.parts import Layer
from ...joints.support.arrays import Array
from ...joints.support.profile import EdgeZone
from ...meshes.sizing import corner_size
from ..discretisation.loads import Traction
from .continuum import Continuum, GradedBlock
from .regions import adherends_of, adhesive_of
from .regions.region import Region
from .regions.small_strain import SmallStrainRegion
from .tractions import tractions_of
from .weak_corners import tips_over_voids, weak_corners

# Beyond this ratio of sizes, the corner cells are lost in the digits of their own coordinates.
_WIDEST_RANGE = 1e7
# Of the thickness of the ply beside the bond.
_FIRST_ROW = 0.4


@dataclass(frozen=True, eq=False)
class Problem:
    layout: Layout
    continuum: Continuum
    supports: Sequence[Support]
    tractions: Sequence[Traction]
    #: The force per width between pins or grips; zero if the joint does not rotate.
    tension: float = 0.0
    #: (region, component) -> the polynomial degree through the thickness to which it is held; -1 is zero.
    constraints: Mapping[tuple[str, int], int] = field(default_factory=dict)
    #: The Voigt components read on the mid-plane, by name.
    stresses: Mapping[str, int] = field(default_factory=lambda: {"shear": XY, "peel": YY})
    #: What errors are measured against, if the thermal load alone leaves no stress to measure them by.
    least_peak: float = 0.0
    #: The lengths at the free edges that no error estimate covers.
    edge_zones: Sequence[EdgeZone] = ()
    #: Whether a cohesive layer takes the adhesive's place, so that only the adherends are assembled.
    is_cohesive: bool = False
    #: If any, it is the sum of these, which are solved apart: one in the plane, and one across the width.
    parts: Sequence[Problem] = ()
    #: The case, if its plies are measured. Their stresses are then refined with the adhesive's.
    laminated: Case | None = None

    @cached_property
    def adhesive(self) -> SmallStrainRegion:
        return adhesive_of(self.continuum)

    @cached_property
    def adherends(self) -> list[Region]:
        return adherends_of(self.continuum)

    @property
    def regions(self) -> list[Region]:
        return self.adherends if self.is_cohesive else [self.adhesive, *self.adherends]

    @property
    def may_buckle(self) -> bool:
        return self.tension < 0


def block_stiffness(case: Case, block: Block, x: float | None = None) -> Array:
    """A graded block's is that at ``x``, or else at its middle."""
    if block.region == "adhesive":
        piece = case.bond_line.pieces[block.ply]
        return piece.stiffness(np.array(piece.middle if x is None else x))
    return case.adherends[block.region].plies[block.ply].stiffness


def _resolvable_layout(case: Case) -> Layout:
    sizes = [
        case.joint.overlap,
        case.joint.free_length or case.joint.overlap,
        case.gap,
        case.web_thickness,
        case.adhesive.thickness,
        *(each.right - each.left for each in case.bond_line.pieces),
    ]
    if fillet := case.adhesive.fillet:
        sizes += [fillet.height, fillet.length]
    if case.crack:
        sizes.append(corner_size(case.layout))
    for part in case.adherends.values():
        tip, adhesive = part.tip(case.adhesive)
        sizes += [
            part.thickness,
            min(ply.far - ply.near for ply in tip.plies),
            adhesive.thickness,
            part.taper.length if part.taper else part.thickness,
        ]
    if max(sizes) > _WIDEST_RANGE * min(sizes):
        raise NotCoveredError(
            f"the continuum cannot resolve sizes from {min(sizes):g} to {max(sizes):g} in one joint; the limit is a "
            f"ratio of {_WIDEST_RANGE:g}. Check their units"
        )
    return case.layout


def with_ply_hints(case: Case, layout: Layout) -> Layout:
    """Stress converges slowly in a cell at a singular point, so a ply's mid-thickness is kept out of those."""
    if not case.ply_checks.are_measured:
        return layout
    # What a loaded end disturbs is kept to the cells near it.
    loaded = {layout.faces[each.face].start[0] for each in case.loading.terminals if each.face != "symmetry"}
    ends = [(x, max(part.thickness for part in case.adherends.values())) for x in sorted(loaded)]
    hints = replace(
        layout.mesh_hints,
        foci=(*layout.mesh_hints.foci, *ends, *tips_over_voids(case, layout)),
        reads_plies=True,
        weak_corners=weak_corners(case, layout),
    )
    if case.joint.is_flat:
        first = min(part.plies[0].far for part in case.adherends.values())
        hints = replace(hints, clearance=min(hints.clearance, _FIRST_ROW * first))
    return replace(layout, mesh_hints=hints)


def problem_of(case: Case, warping: bool = False) -> Problem:
    """With ``warping``, off-axis plies couple the displacement across the width with those in the plane."""
    return problem_with_two_shears(case, warping) if case.has_two_shears else _plain_problem(case, warping)


def problem_with_two_shears(case: Case, warping: bool) -> Problem:
    """All three displacements and all three stresses, whatever the load."""
    parts = () if warping else tuple(_plain_problem(each, warping) for each in split_loads(case))
    stresses = {"shear": XY, "peel": YY, "shear_across": WY}
    return replace(_plain_problem(case, warping=True), stresses=stresses, parts=parts)


def posed_alike(cases: Sequence[Case], warping: bool) -> list[Problem]:
    """One joint under several loads, each with the same displacements and stresses, so that they can be added."""
    has_flow = any(case.loading.has_in_plane_shear for case in cases)
    has_others = not all(case.has_in_plane_shear_alone for case in cases)
    posed = problem_with_two_shears if has_flow and has_others else problem_of
    return [posed(case, warping) for case in cases]


def _plain_problem(case: Case, warping: bool) -> Problem:
    layout = with_ply_hints(case, _resolvable_layout(case))
    stiffness = np.array([block_stiffness(case, block) for block in layout.blocks])
    loaded = (W,) if case.has_in_plane_shear_alone else (U, V)
    components = (U, V, W) if warping else loaded
    layers = {i: layer_of(case, layout.blocks[i]) for i in layout.representative_blocks.tolist()}
    zones = tuple(i for i, layer in layers.items() if isinstance(layer, Adhesive))
    thermal_strain = None
    if case.load.temperature_change:
        thermal_strain = np.array(
            [case.thermal_strains.free[block.region][block.ply] for block in layout.blocks]
        )
    pieces = {i: layout.blocks[i].ply for i in zones}
    laws: dict[int, Layer | Blend] = {i: layer for i, layer in layers.items() if layer.law}
    laws |= {i: law for i, piece in pieces.items() if (law := case.bond_line.pieces[piece]._nonlinear)}
    graded = {
        i: GradedBlock(case, piece) for i, piece in pieces.items() if case.bond_line.pieces[piece].grading
    }
    continuum = Continuum(stiffness, components, case.rotates, laws, zones, thermal_strain, graded)
    problem = Problem(
        layout,
        continuum,
        case.supports,
        tractions_of(case),
        case.loading.tension if case.rotates else 0.0,
        least_peak=case.least_peak,
        edge_zones=case.edge_zones,
        laminated=case if case.ply_checks.are_measured else None,
    )
    return replace(problem, stresses={"shear": WY}) if case.has_in_plane_shear_alone else problem
