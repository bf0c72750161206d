"""A complete CPE8 input deck, in the keywords that Abaqus and CalculiX share."""

from __future__ import annotations

import itertools
import textwrap
from collections.abc import Iterable, Iterator

import numpy as np

from ...joints import Case, ConvergenceError, EndNotchedFlexure, Isotropic, NotCoveredError, QuarticLaw
from ...joints.geometry.supports import Centred, Fixed, W
from ...joints.materials.laminate import WW, WY, XW, XX, XY, YY
from ...joints.support.arrays import Array
from ...meshes.block_grid import grid_mesh, hp_mesh, is_simple
from ...meshes.grading import layout_spans, lines_of
from ...meshes.joint_mesh import JointMesh
from ...meshes.rings import with_corner_ring
from ...meshes.sizing import corner_size
from ...meshes.subdivision import quartered
from ..discretisation.spaces import gauss
from ..mechanics.problem import Problem, problem_of
from .deck_materials import has_plasticity, is_hyperelastic, isotropic_material, number, stiffening
from .section_nodes import SectionNodes

# The entries of an orthotropic stiffness in the keyword's order, with its axes 1, 2, 3 along x, y, z.
_ORTHOTROPIC = ((XX, XX), (XX, YY), (YY, YY), (XX, WW), (YY, WW), (WW, WW), (XY, XY), (XW, XW), (WY, WY))


_NEARLY_INCOMPRESSIBLE = 0.475
#: Of any deck. It is another program's to solve, so bondline's own limit does not apply.
MOST_UNKNOWNS = 1_500_000


def input_deck(case: Case, growth: float = 1.22, smallest: float = 0.06) -> str:
    """Cells grow by ``growth`` from ``smallest`` times the corner size; the defaults give about 1% error."""
    if case.load.in_plane_shear:
        raise NotCoveredError(
            "plane-strain elements cannot carry in_plane_shear; export .vtu or .msh instead"
        )
    if any(isinstance(layer.law, QuarticLaw) for layer in case.layers.values()):
        raise NotCoveredError("no keyword of a deck holds the quartic law; export .vtu or .msh instead")
    problem = problem_of(case)
    layout = problem.layout
    if case.joint.is_flat:
        x, y = map(lines_of, layout_spans(layout, smallest * corner_size(layout), growth, growth, growth**3))
        mesh = grid_mesh(
            layout, x, y if is_simple(layout) else np.union1d(y[np.abs(y) > 1e-9 * np.ptp(y)], [0.0])
        )
    else:
        # A grid through the corners of every step and ply would be mostly waste.
        mesh = quartered(quartered(with_corner_ring(hp_mesh(layout))[0]))
    if 6 * mesh.cells.shape[1] > MOST_UNKNOWNS:
        fix = "export a .vtu or .msh file instead"
        raise ConvergenceError(f"the deck would pass the limit of {MOST_UNKNOWNS:,} unknowns; {fix}")
    return "\n".join(_Deck(case, problem, mesh).lines()) + "\n"


def abaqus_warnings(case: Case, is_solid: bool = False) -> Iterator[str]:
    """Where Abaqus, by its manual, would treat a deck otherwise than CalculiX does."""
    material = case.adhesive.material
    if isinstance(case.joint, EndNotchedFlexure):
        yield "the deck has no contact between the crack's faces, which this specimen needs; add it"
    if not isinstance(material, Isotropic):
        if case.rotates:
            yield "Abaqus writes an orthotropic adhesive's stresses in axes that rotate; score them with --axes bond"
    elif material.nu > _NEARLY_INCOMPRESSIBLE:
        in_the_plane = "CPE8RH and CPE6H" if has_plasticity(case) else "CPE8H and CPE6H"
        hybrid = "C3D20H and C3D15H" if is_solid else in_the_plane
        yield (
            f"the adhesive, with nu = {material.nu:g}, is nearly incompressible. CalculiX runs this deck; for Abaqus, "
            f"change the elements to the hybrid {hybrid}"
        )


def rows_of(values: Iterable[object]) -> Iterator[str]:
    items = map(str, values)
    while row := list(itertools.islice(items, 8)):
        yield ", ".join(row)


def heading(case: Case) -> Iterator[str]:
    # The title stays on one line behind fixed words, so it can never be read as a keyword.
    title = "".join(c if " " <= c <= "~" else "?" for c in case.title)[:60]
    yield from ("*HEADING", f"bondline: {title}")


def step_lines(case: Case, problem: Problem, forces: Iterable[tuple[int, int, float]]) -> Iterator[str]:
    """``forces`` has each node, its component from 0, and the force on it."""
    if change := case.load.temperature_change:
        yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0.")
    if problem.continuum.is_linear:
        yield from ("*STEP", "*STATIC")
    else:
        nonlinear_geometry = ", NLGEOM" if problem.continuum.large_rotation else ", NLGEOM=NO"
        increments = "0.1, 1.0, 1e-6, 0.1" if has_plasticity(case) else "0.25, 1.0, 1e-6, 1.0"
        yield from (f"*STEP{nonlinear_geometry}, INC=1000", "*STATIC", increments)
    if change:
        yield from ("*TEMPERATURE", f"NALL, {number(change)}")
    if case.load.applied:
        yield "*CLOAD"
    for node, component, force in forces:
        yield f"{node}, {component + 1}, {number(force)}"
    # At this frequency only the last increment is written.
    yield from ("*NODE FILE, FREQUENCY=1000", "U", "*EL FILE, FREQUENCY=1000", "S", "*END STEP")


class _Deck:
    """Its nodes are those of the section, numbered from 1."""

    def __init__(self, case: Case, problem: Problem, mesh: JointMesh) -> None:
        self.case = case
        self.problem = problem
        self.mesh = mesh
        self.section = SectionNodes(mesh)
        # CalculiX gives plane elements this much real depth, and is most accurate with little.
        self.width = 10.0 ** np.floor(np.log10(case.adhesive.thickness))
        self.stiffening = stiffening(case)

    def lines(self) -> Iterator[str]:
        yield from heading(self.case)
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
        for line in abaqus_warnings(self.case):
            yield from (f"** {each}" for each in textwrap.wrap(f"Warning: {line}.", 100))
        if not self.problem.layout.cracks:
            yield "** To score the result: bondline compare CASE --against JOB.frd, or a report of S11, S22, S12."
        yield from self.geometry()
        yield from self.materials()
        yield from self.supports()
        if self.case.load.temperature_change:
            yield "** Expansions are less the strain across the width, which plane-strain elements would hold at zero."
        yield from step_lines(self.case, self.problem, self.forces())

    def nodes_on(self, face: str) -> Array:
        return 1 + np.flatnonzero(self.problem.layout.faces[face].holds(self.section.parametric))

    def geometry(self) -> Iterator[str]:
        mesh = self.mesh
        yield "*NODE, NSET=NALL"
        for node in np.flatnonzero(self.section.is_used):
            x, y = self.section.points[:, node]
            yield f"{1 + node}, {number(x)}, {number(y)}"
        # Plastic flow keeps its volume, which locks a fully integrated element.
        kinds = {4: "CPE8R" if has_plasticity(self.case) else "CPE8", 3: "CPE6"}
        for count, kind in kinds.items():
            if rings := list(self.section.rings(count)):
                yield f"*ELEMENT, TYPE={kind}, ELSET=EALL"
            for cell, vertices, middles in rings:
                yield ", ".join(str(1 + each) for each in (cell, *vertices, *middles))
        for region in dict.fromkeys(block.region for block in mesh.layout.blocks):
            yield f"*ELSET, ELSET={region.upper()}"
            yield from rows_of(1 + np.flatnonzero(mesh.region(region)))
        middle = np.flatnonzero(self.section.on_mid_surface)
        sets = {face: self.nodes_on(face) for face in mesh.layout.faces} | {"midplane": 1 + middle}
        for name, nodes in sets.items():
            yield f"*NSET, NSET={name.upper()}"
            yield from rows_of(nodes)

    def materials(self) -> Iterator[str]:
        yield from ("*ORIENTATION, NAME=JOINT_AXES", "1., 0., 0., 0., 1., 0.")
        for index in np.unique(self.mesh.blocks).tolist():
            block = self.mesh.layout.blocks[index]
            name = f"{block.region.upper()}_{block.ply + 1}"
            material = self.case.thermal_strains.plies[block.region][block.ply].material
            yield f"*ELSET, ELSET={name}"
            yield from rows_of(1 + np.flatnonzero(self.mesh.blocks == index))
            yield f"*MATERIAL, NAME={name}"
            section = f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
            if isinstance(material, Isotropic):
                yield from isotropic_material(self.case, block.region, material)
            else:
                # In strict plane strain an off-axis ply's other entries do no work.
                yield "*ELASTIC, TYPE=ORTHOTROPIC"
                yield from rows_of(
                    f"{self.stiffening * self.problem.continuum.stiffness[index][entry]:.8e}"
                    for entry in _ORTHOTROPIC
                )
            yield from self.expansion(index)
            if not isinstance(material, Isotropic):
                section += ", ORIENTATION=JOINT_AXES"
            yield from (section, f"{self.width:.1e}")

    def expansion(self, block: int) -> Iterator[str]:
        """An off-axis ply's shear across the width has no keyword, so the normal strains take on its stress."""
        continuum = self.problem.continuum
        normal = [XX, YY, WW]
        if continuum.thermal_strain is None:
            return
        C = continuum.stiffness[block]
        thermal_stress = (
            C @ continuum.thermal_strain[block] / (self.stiffening * self.case.load.temperature_change)
        )
        if block == continuum.adhesive and is_hyperelastic(self.case):
            yield "** A hyperelastic material expands alike in all directions. This gives S11, S22 and S12, not S33."
            yield from ("*EXPANSION", number(thermal_stress[XX] / C[XX, normal].sum()))
        else:
            per_degree = np.linalg.solve(C[np.ix_(normal, normal)], thermal_stress[normal])
            yield from ("*EXPANSION, TYPE=ORTHO", ", ".join(map(number, per_degree)))

    def supports(self) -> Iterator[str]:
        for support in self.problem.supports:
            if support.component == W:
                continue
            axis = support.component + 1
            if isinstance(support, Fixed):
                where = support.where
                yield "*BOUNDARY"
                yield f"{where.upper() if isinstance(where, str) else 1 + self.mesh.vertex_at(where)}, {axis}, {axis}"
            elif isinstance(support, Centred):
                face = self.problem.layout.faces[support.face]
                one, other = (1 + self.mesh.vertex_at(end) for end in (face.start, face.end))
                yield from ("*EQUATION", "2", f"{one}, {axis}, 1., {other}, {axis}, 1.")
            else:
                master, *others = self.nodes_on(support.face)
                yield "*EQUATION"
                for node in others:
                    yield from ("2", f"{node}, {axis}, 1., {master}, {axis}, -1.")

    def forces(self) -> Iterator[tuple[int, int, float]]:
        """Each node, component and consistent force."""
        t, weights = gauss(4)
        shapes = np.array([(1 - t) * (1 - 2 * t), t * (2 * t - 1), 4 * t * (1 - t)]) * weights
        forces = self.section.forces(self.problem.tractions, t, shapes)[:2] * self.width
        for component, node in zip(*np.nonzero(forces), strict=True):
            yield int(1 + node), int(component), float(forces[component, node])
