"""An input deck for Abaqus or CalculiX: what is the same for plane elements and for bricks."""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...joints import Case, ConvergenceError
from ...joints.geometry.layout import Block, Point
from ...joints.geometry.supports import Centred, Fixed, Support
from ...joints.materials.zones import zone_key
from ...joints.support.arrays import Array
from ...meshes.joint_mesh import JointMesh
from ..mechanics.problem import Problem
from .deck_materials import DeckMaterial, band_of, has_plasticity, material_of, number

# It is another program's to solve, so bondline's own limit does not apply.
_MOST_UNKNOWNS = 1_500_000
# At this frequency only the last increment is written.
OUTPUT = ("*NODE FILE, FREQUENCY=1000", "U", "*EL FILE, FREQUENCY=1000", "S")


def require_solvable(unknowns: int, other_files: str) -> None:
    if unknowns > _MOST_UNKNOWNS:
        fix = f"export a {other_files} file instead"
        raise ConvergenceError(f"the deck would pass the limit of {_MOST_UNKNOWNS:,} unknowns; {fix}")


def rows_of(values: Iterable[object]) -> Iterator[str]:
    items = map(str, values)
    while row := list(itertools.islice(items, 8)):
        yield ", ".join(row)


def equations(*sums: Sequence[tuple[int, int, int]]) -> Iterator[str]:
    """In each, the sum of each node's component times its factor is zero. The first is eliminated."""
    yield "*EQUATION"
    for terms in sums:
        yield str(len(terms))
        yield ", ".join(f"{node}, {component + 1}, {factor}." for node, component, factor in terms)


class Deck(ABC):
    """Quadratic elements on a ``mesh`` of the joint's section, so many ``layers`` of them across the width.

    The section's nodes are the mesh's vertices, then from ``first_middle`` the middle of each facet. A closed facet's
    is not used.
    """

    #: The deck's number for each node (plane, node of the section); 0 where there is none.
    numbers: Array

    def __init__(self, case: Case, problem: Problem, mesh: JointMesh, layers: int) -> None:
        self.case = case
        self.problem = problem
        self.mesh = mesh
        self.layers = layers
        self.first_middle = mesh.points.shape[1]
        self.points = np.hstack([mesh.points, mesh.points[:, mesh.skfem.facets].mean(axis=1)])
        self.parametric = np.hstack([mesh.parametric, mesh.parametric[:, mesh.skfem.facets].mean(axis=1)])
        self.is_used = np.append(np.ones(self.first_middle, dtype=bool), ~mesh.is_closed)

    @abstractmethod
    def model(self) -> Iterator[str]:
        """All that lies between the heading and the step."""

    @abstractmethod
    def material(self, own: DeckMaterial) -> Iterator[str]:
        """The constants of one material, and the section that gives it to its elements."""

    @abstractmethod
    def forces(self) -> Array:
        """The consistent forces, as (component, plane, node of the section)."""

    def text(self) -> str:
        # The title stays on one line behind fixed words, so it can never be read as a keyword.
        title = "".join(c if " " <= c <= "~" else "?" for c in self.case.title)[:60]
        return "\n".join(["*HEADING", f"bondline: {title}", *self.model(), *self.steps()]) + "\n"

    @property
    def middle(self) -> Array:
        """The numbers in the middle of the width."""
        return self.numbers[len(self.numbers) // 2]

    def nodes_at(self, where: str | Point) -> Array:
        """The section's nodes on a face, or its one vertex at a point."""
        if isinstance(where, str):
            return np.flatnonzero(self.mesh.layout.faces[where].holds(self.parametric) & self.is_used)
        return np.array([self.mesh.vertex_at(where)])

    @property
    def on_mid_surface(self) -> Array:
        layout = self.mesh.layout
        x, y = self.parametric
        return (np.abs(y - layout.level_at(x)) < 1e-9 * layout.half_bond) & layout.on_segments(x)

    def rings(self, sides: int) -> Iterator[tuple[int, Array, Array]]:
        """Each cell with so many ``sides``: its number, its vertices, and the middles of its sides."""
        facets = self.mesh.skfem.t2f.T
        is_open = ~self.mesh.is_closed[facets]
        for cell in np.flatnonzero(np.count_nonzero(is_open, axis=1) == sides):
            # Facet k starts at vertex k, so a closed one drops out with its vertex.
            kept = is_open[cell]
            yield int(cell), self.mesh.cells[kept, cell], self.first_middle + facets[cell, kept]

    def forces_per_width(self, t: Array, shapes: Array) -> Array:
        """(component, node). ``shapes`` (3, point) weighs the points ``t`` along a facet for its ends and middle."""
        forces = np.zeros((3, self.points.shape[1]))
        for traction in self.problem.tractions:
            for facet in self.mesh.facets_on(traction.face):
                nodes = [*self.mesh.skfem.facets[:, facet], self.first_middle + facet]
                start, end = self.points[:, nodes[:2]].T
                force = traction.force(np.outer(start, 1 - t) + np.outer(end, t))
                forces[:, nodes] += np.hypot(*(end - start)) * force @ shapes.T
        return forces

    def node_sets(self, **others: Array) -> Iterator[str]:
        sets = {face: self.numbers[:, self.nodes_at(face)] for face in self.mesh.layout.faces}
        sets["midplane"] = self.numbers[:, self.on_mid_surface]
        for name, nodes in (sets | others).items():
            yield f"*NSET, NSET={name.upper()}"
            yield from rows_of(nodes[nodes > 0])

    def element_set(self, name: str, is_chosen: Array) -> Iterator[str]:
        """Elements are numbered from 1, cell by cell and then layer by layer."""
        yield f"*ELSET, ELSET={name}"
        yield from rows_of(1 + np.flatnonzero(np.repeat(is_chosen, self.layers)))

    def region_sets(self) -> Iterator[str]:
        for region in dict.fromkeys(block.region for block in self.mesh.layout.blocks):
            yield from self.element_set(region.upper(), self.mesh.region(region))

    def zone_comments(self) -> Iterator[str]:
        line = self.case.bond_line
        if line.is_uniform:
            return
        meshed = {block.ply for block in self.mesh.layout.blocks if block.region == "adhesive"}
        yield "** The bond line has zones. From left to right:"
        for index, piece in enumerate(line.pieces):
            key = "the surrounding adhesive" if piece.zone is None else zone_key(piece.zone)
            held = (
                f"in the set ADHESIVE_{index + 1}" if index in meshed else "in the half that is not modelled"
            )
            held = held if piece.adhesive else "a void: no elements, and no contact between its faces"
            yield f"**   x = {piece.left:z.6g} to {piece.right:z.6g}, {key}, {held}"
        if any(piece.grading for piece in line.pieces):
            yield "** A graded zone is in bands of elements, each with the material that the zone has at their centre."
        if line.interfaces:
            yield "** The stress jumps where two adhesives meet. A value at a node there is the mean of both sides."

    def materials(self) -> Iterator[str]:
        for index in np.unique(self.mesh.blocks).tolist():
            block = self.mesh.layout.blocks[index]
            name = f"{block.region.upper()}_{block.ply + 1}"
            is_own = self.mesh.blocks == index
            yield from self.element_set(name, is_own)
            if index in self.problem.continuum.graded:
                yield from self.bands(block, name, is_own)
            else:
                yield f"*MATERIAL, NAME={name}"
                yield from self.material(material_of(self.case, block, name))

    def bands(self, block: Block, name: str, is_own: Array) -> Iterator[str]:
        """A set and a material for the elements of a graded ``block`` whose centres share an x."""
        piece = self.case.bond_line.pieces[block.ply]
        x = self.mesh.points[0, self.mesh.cells].mean(axis=0).clip(piece.left, piece.right)
        fractions = np.round((x - piece.left) / (piece.right - piece.left), 9)
        bands = np.unique(fractions[is_own])
        yield f"** {name} is graded, in {len(bands)} bands from left to right."
        for count, fraction in enumerate(bands, 1):
            is_in_band = is_own & (fractions == fraction)
            band = band_of(self.case, block, f"{name}_{count}", float(x[is_in_band].mean()))
            yield from self.element_set(band.name, is_in_band)
            yield f"*MATERIAL, NAME={band.name}"
            yield from self.material(band)

    def held_in_the_middle(self, support: Support) -> Iterator[str]:
        component = support.component
        if isinstance(support, Fixed):
            nodes = self.middle[self.nodes_at(support.where)]
            yield from ("*BOUNDARY", *(f"{node}, {component + 1}, {component + 1}" for node in nodes))
        elif isinstance(support, Centred):
            face = self.mesh.layout.faces[support.face]
            one, other = (self.middle[self.mesh.vertex_at(end)] for end in (face.start, face.end))
            yield from equations([(one, component, 1), (other, component, 1)])
        else:
            master, *others = self.middle[self.nodes_at(support.face)]
            yield from equations(*([(node, component, 1), (master, component, -1)] for node in others))

    def point_loads(self, forces: Array) -> Iterator[str]:
        if forces.any():
            yield "*CLOAD"
        for component, plane, node in np.argwhere(forces):
            yield f"{self.numbers[plane, node]}, {component + 1}, {number(forces[component, plane, node])}"

    def steps(self) -> Iterator[str]:
        yield from self.first_step(self.forces())
        yield from (*OUTPUT, "*END STEP")

    def first_step(self, forces: Array) -> Iterator[str]:
        """Up to its output."""
        continuum = self.problem.continuum
        if change := self.case.load.temperature_change:
            yield from ("*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NALL, 0.")
        if continuum.is_linear:
            yield from ("*STEP", "*STATIC")
        else:
            nonlinear_geometry = ", NLGEOM" if continuum.large_rotation else ", NLGEOM=NO"
            increments = "0.1, 1.0, 1e-6, 0.1" if has_plasticity(self.case) else "0.25, 1.0, 1e-6, 1.0"
            yield from (f"*STEP{nonlinear_geometry}, INC=1000", "*STATIC", increments)
        if change:
            yield from ("*TEMPERATURE", f"NALL, {number(change)}")
        yield from self.point_loads(forces)
