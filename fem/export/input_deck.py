"""A complete CPE8 input deck, in the keywords that Abaqus and CalculiX share."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

import numpy as np

from ...joints import Case, EndNotchedFlexure, Isotropic, NotCoveredError, QuarticLaw
from ...joints.geometry.supports import Fixed, W
from ...joints.materials.laminate import WW, WY, XW, XX, XY, YY
from ...joints.materials.zones import zone_key
from ...joints.support.arrays import Array
from ...meshes.block_grid import grid_mesh, hp_mesh, is_simple
from ...meshes.grading import layout_spans, lines_of
from ...meshes.joint_mesh import JointMesh
from ...meshes.rings import with_corner_ring
from ...meshes.sizing import corner_size
from ...meshes.subdivision import quartered
from ..discretisation.spaces import gauss
from ..mechanics.problem import Problem, problem_of
from .bands import with_bands
from .deck import Deck, require_solvable, rows_of
from .deck_materials import (
    DeckMaterial,
    has_plasticity,
    is_hyperelastic,
    isotropic_material,
    laws_of,
    number,
    row,
    stiffening,
)

# The entries of an orthotropic stiffness in the keyword's order, with its axes 1, 2, 3 along x, y, z.
_ORTHOTROPIC = ((XX, XX), (XX, YY), (YY, YY), (XX, WW), (YY, WW), (WW, WW), (XY, XY), (XW, XW), (WY, WY))
_NEARLY_INCOMPRESSIBLE = 0.475
# The most by which a graded adhesive's moduli change within one element.
_BAND_STEP = 0.04


def input_deck(case: Case, growth: float = 1.22, smallest: float = 0.06) -> str:
    """Cells grow by ``growth`` from ``smallest`` times the corner size; the defaults give about 1% error."""
    if case.loading.has_in_plane_shear:
        raise NotCoveredError(
            "plane-strain elements cannot carry in_plane_shear; export .vtu or .msh instead, or bricks "
            "with --model fem-3d"
        )
    if any(isinstance(law, QuarticLaw) for law in laws_of(case)):
        raise NotCoveredError("no keyword of a deck holds the quartic law; export .vtu or .msh instead")
    for piece in case.bond_line.pieces:
        if piece.grading and any(each.law for each in piece._adhesives):
            raise NotCoveredError(
                f"no keyword of a deck blends laws, and {zone_key(piece.zone or 0)} is graded and has one; export "
                ".vtu or .msh instead, or give several zones without grading"
            )
    problem = problem_of(case)
    if case.joint.is_flat:
        layout = with_bands(case, problem.layout, _BAND_STEP)
        x, y = map(lines_of, layout_spans(layout, smallest * corner_size(layout), growth, growth, growth**3))
        mesh = grid_mesh(
            layout, x, y if is_simple(layout) else np.union1d(y[np.abs(y) > 1e-9 * np.ptp(y)], [0.0])
        )
    else:
        # A grid through the corners of every step and ply would be mostly waste.
        layout = with_bands(case, problem.layout, 4 * _BAND_STEP)
        mesh = quartered(quartered(with_corner_ring(hp_mesh(layout))[0]))
    require_solvable(6 * mesh.cells.shape[1], ".vtu or .msh")
    return _PlaneDeck(case, problem, mesh).text()


def abaqus_warnings(case: Case, is_solid: bool = False) -> Iterator[str]:
    """Where Abaqus, by its manual, would treat a deck otherwise than CalculiX does."""
    line = case.bond_line
    materials = [each.material for each in line.adhesives]
    ratios = [each.nu for each in materials if isinstance(each, Isotropic)]
    ratios += [
        each.grading.elastic_constants(np.linspace(each.left, each.right, 65))[1].max()
        for each in line.pieces
        if each.grading
    ]
    if isinstance(case.joint, EndNotchedFlexure):
        yield "the deck has no contact between the crack's faces, which this specimen needs; add it"
    if case.rotates and not all(isinstance(each, Isotropic) for each in materials):
        yield "Abaqus writes an orthotropic adhesive's stresses in axes that rotate; score them with --axes bond"
    if (nu := max(ratios, default=0.0)) > _NEARLY_INCOMPRESSIBLE:
        in_the_plane = "CPE8RH and CPE6H" if has_plasticity(case) else "CPE8H and CPE6H"
        hybrid = "C3D20H and C3D15H" if is_solid else in_the_plane
        yield (
            f"the adhesive, with nu = {nu:g}, is nearly incompressible. CalculiX runs this deck; for Abaqus, "
            f"change the elements to the hybrid {hybrid}"
        )


class _PlaneDeck(Deck):
    def __init__(self, case: Case, problem: Problem, mesh: JointMesh) -> None:
        super().__init__(case, problem, mesh, layers=1)
        self.numbers = np.where(self.is_used, 1 + np.arange(len(self.is_used)), 0)[None]
        # CalculiX gives plane elements this much real depth, and is most accurate with little.
        self.width = 10.0 ** np.floor(np.log10(case.adhesive.thickness))
        self.stiffening = stiffening(case)

    def model(self) -> Iterator[str]:
        yield f"** Units {self.case.units}. Plane strain, {self.width:g} wide: forces are for that width."
        if self.stiffening != 1:
            yield f"** All moduli are {self.stiffening} times the case's: stresses are true, displacements are not."
        if self.problem.layout.mirrored:
            yield "** Half model, x >= 0."
        for crack in self.problem.layout.cracks:
            yield f"** The crack's faces have nodes of their own, and no contact. Its tip is at x = {crack.tip:g}."
        if self.case.rotates or self.problem.layout.slope:
            why = "The joint rotates" if self.case.rotates else "The bond slopes"
            yield f"** {why}, and S is in fixed axes: on the node set MIDPLANE, shear and peel are"
            yield "** S12 and S22 only once S11, S22 and S12 have been rotated with the bond line."
        else:
            yield "** On the node set MIDPLANE, S12 is the adhesive's shear and S22 its peel."
        yield from self.zone_comments()
        for line in abaqus_warnings(self.case):
            yield from (f"** {each}" for each in textwrap.wrap(f"Warning: {line}.", 100))
        if not self.problem.layout.cracks:
            yield "** To score the result: bondline compare CASE --against JOB.frd, or a report of S11, S22, S12."
        yield from self.geometry()
        yield from self.region_sets()
        yield from self.node_sets()
        yield from ("*ORIENTATION, NAME=JOINT_AXES", "1., 0., 0., 0., 1., 0.")
        yield from self.materials()
        yield from self.supports()
        if self.case.load.temperature_change:
            yield "** Expansions are less the strain across the width, which plane-strain elements would hold at zero."

    def geometry(self) -> Iterator[str]:
        yield "*NODE, NSET=NALL"
        for node in np.flatnonzero(self.is_used):
            yield f"{1 + node}, {row(*self.points[:, node])}"
        # Plastic flow keeps its volume, which locks a fully integrated element.
        kinds = {4: "CPE8R" if has_plasticity(self.case) else "CPE8", 3: "CPE6"}
        for count, kind in kinds.items():
            if rings := list(self.rings(count)):
                yield f"*ELEMENT, TYPE={kind}, ELSET=EALL"
            for cell, vertices, middles in rings:
                yield ", ".join(str(1 + each) for each in (cell, *vertices, *middles))

    def material(self, own: DeckMaterial) -> Iterator[str]:
        section = f"*SOLID SECTION, ELSET={own.name}, MATERIAL={own.name}"
        if isinstance(own.ply.material, Isotropic):
            yield from isotropic_material(self.case, own)
        else:
            # In strict plane strain an off-axis ply's other entries do no work.
            C = self.stiffening * own.ply.stiffness
            yield "*ELASTIC, TYPE=ORTHOTROPIC"
            yield from rows_of(f"{C[entry]:.8e}" for entry in _ORTHOTROPIC)
            section += ", ORIENTATION=JOINT_AXES"
        yield from self.expansion(own)
        yield from (section, f"{self.width:.1e}")

    def expansion(self, own: DeckMaterial) -> Iterator[str]:
        """An off-axis ply's shear across the width has no keyword, so the normal strains take on its stress."""
        normal = [XX, YY, WW]
        change = self.case.load.temperature_change
        if not change:
            return
        C = own.ply.stiffness
        thermal_stress = C @ own.thermal_strain / (self.stiffening * change)
        if is_hyperelastic(self.case, own):
            yield "** A hyperelastic material expands alike in all directions. This gives S11, S22 and S12, not S33."
            yield from ("*EXPANSION", number(thermal_stress[XX] / C[XX, normal].sum()))
        else:
            per_degree = np.linalg.solve(C[np.ix_(normal, normal)], thermal_stress[normal])
            yield from ("*EXPANSION, TYPE=ORTHO", row(*per_degree))

    def supports(self) -> Iterator[str]:
        for support in self.problem.supports:
            if support.component == W:
                continue
            if isinstance(support, Fixed) and isinstance(support.where, str):
                axis = support.component + 1
                yield from ("*BOUNDARY", f"{support.where.upper()}, {axis}, {axis}")
            else:
                yield from self.held_in_the_middle(support)

    def forces(self) -> Array:
        t, weights = gauss(4)
        shapes = np.array([(1 - t) * (1 - 2 * t), t * (2 * t - 1), 4 * t * (1 - t)]) * weights
        return self.forces_per_width(t, shapes)[:2, None] * self.width
