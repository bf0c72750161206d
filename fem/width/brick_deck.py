"""An input deck of twenty-node bricks: a mesh of the section, swept across the whole width."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...joints import Case, ConvergenceError, Isotropic
from ...joints.geometry.supports import Centred, Fixed, Support, U, V, W
from ...joints.materials.laminate import WW, WY, XW, XX, XY, YY
from ...joints.support.arrays import Array
from ...meshes.block_grid import hp_mesh
from ...meshes.joint_mesh import JointMesh
from ...meshes.subdivision import quartered
from ..discretisation.spaces import gauss
from ..export.deck_materials import isotropic_material, number
from ..export.input_deck import MOST_UNKNOWNS, heading, rows_of, step_lines
from ..export.section_nodes import SectionNodes
from ..mechanics.problem import Problem, problem_of
from .modes import graded_breaks
from .supports import mode_supports

# The entries of an orthotropic stiffness in the keyword's order, in a ply's own axes.
_ORTHOTROPIC = ((XX, XX), (XX, WW), (WW, WW), (XX, YY), (WW, YY), (YY, YY), (XW, XW), (XY, XY), (WY, WY))


def brick_deck(case: Case, refinements: int = 1, growth: float = 3.0, finest: float = 0.5) -> str:
    """The section's cells are quartered ``refinements`` times.

    Across the width the bricks grow by ``growth``, from ``finest`` times the adhesive's thickness at each side.
    """
    assert case.width is not None
    problem = problem_of(case)
    mesh = hp_mesh(problem.layout, yields=True)
    for _ in range(refinements):
        mesh = quartered(mesh)
    breaks = graded_breaks(case.width, finest * case.adhesive.thickness, growth)
    if 12 * mesh.cells.shape[1] * len(breaks) > MOST_UNKNOWNS:
        raise ConvergenceError(
            f"the deck would pass the limit of {MOST_UNKNOWNS:,} unknowns; export a .vtu file instead"
        )
    return "\n".join(_BrickDeck(case, problem, mesh, breaks).lines()) + "\n"


def _equation(*terms: tuple[int, int, int]) -> Iterator[str]:
    """The sum of each node's component times its factor is zero. The first is eliminated."""
    yield from ("*EQUATION", str(len(terms)))
    yield ", ".join(f"{node}, {component + 1}, {factor}." for node, component, factor in terms)


class _BrickDeck:
    """``numbers`` (plane, node of the section) is 0 where there is no node.

    Even planes are the bricks' faces, and hold every node of the section. Odd ones lie between, and hold its vertices.
    The deck's z is -w.
    """

    def __init__(self, case: Case, problem: Problem, mesh: JointMesh, breaks: Array) -> None:
        self.case = case
        self.problem = problem
        self.mesh = mesh
        self.section = SectionNodes(mesh)
        self.z = np.interp(np.arange(2 * len(breaks) - 1) / 2, np.arange(len(breaks)), breaks)
        is_node = np.tile(self.section.is_used, (len(self.z), 1))
        is_node[1::2, self.section.first_middle :] = False
        self.numbers = np.where(is_node, np.cumsum(is_node).reshape(is_node.shape), 0)
        #: The numbers in the middle of the width.
        self.middle = self.numbers[len(self.z) // 2]

    def lines(self) -> Iterator[str]:
        yield from heading(self.case)
        yield f"** Units {self.case.units}. A solid {self.case.width:g} wide, with z across it: forces are totals."
        if "symmetry" in self.problem.layout.faces:
            yield "** Half model. Half a turn about the y axis gives the other half."
        yield "** MIDPLANE is the adhesive's mid-surface, and MIDLINE its middle. S is in fixed axes."
        yield "** To score the result: bondline compare CASE --against JOB.frd"
        yield from self.nodes()
        yield from self.elements()
        yield from self.materials()
        yield from self.supports()
        yield from step_lines(self.case, self.problem, self.forces())

    def on(self, face: str) -> Array:
        """Which nodes of the section lie on a face."""
        return self.problem.layout.faces[face].holds(self.section.parametric) & self.section.is_used

    def nodes(self) -> Iterator[str]:
        yield "*NODE, NSET=NALL"
        for plane, node in zip(*np.nonzero(self.numbers), strict=True):
            place = (*self.section.points[:, node], self.z[plane])
            yield f"{self.numbers[plane, node]}, {', '.join(map(number, place))}"
        sets = {face: self.numbers[:, self.on(face)] for face in self.problem.layout.faces}
        sets["midplane"] = self.numbers[:, self.section.on_mid_surface]
        sets["midline"] = self.middle[self.section.on_mid_surface]
        for name, nodes in sets.items():
            yield f"*NSET, NSET={name.upper()}"
            yield from rows_of(nodes[nodes > 0])

    def element_numbers(self, cells: Array) -> Array:
        layers = len(self.z) // 2
        return 1 + (cells[:, None] * layers + np.arange(layers)).ravel()

    def elements(self) -> Iterator[str]:
        for count, kind in {4: "C3D20", 3: "C3D15"}.items():
            rings = list(self.section.rings(count))
            if rings:
                yield f"*ELEMENT, TYPE={kind}, ELSET=EALL"
            for cell, vertices, middles in rings:
                for layer, element in enumerate(self.element_numbers(np.array([cell]))):
                    back, between, front = self.numbers[2 * layer : 2 * layer + 3]
                    own = [
                        *back[vertices],
                        *front[vertices],
                        *back[middles],
                        *front[middles],
                        *between[vertices],
                    ]
                    # A line holds sixteen numbers at most.
                    yield ", ".join(map(str, [element, *own[:10]])) + ","
                    yield ", ".join(map(str, own[10:]))
        for region in dict.fromkeys(block.region for block in self.mesh.layout.blocks):
            yield f"*ELSET, ELSET={region.upper()}"
            yield from rows_of(self.element_numbers(np.flatnonzero(self.mesh.region(region))))

    def materials(self) -> Iterator[str]:
        strains = self.case.thermal_strains
        change = self.case.load.temperature_change
        for index in np.unique(self.mesh.blocks).tolist():
            block = self.mesh.layout.blocks[index]
            name = f"{block.region.upper()}_{block.ply + 1}"
            ply = strains.plies[block.region][block.ply]
            assert ply.material is not None
            yield f"*ELSET, ELSET={name}"
            yield from rows_of(self.element_numbers(np.flatnonzero(self.mesh.blocks == index)))
            yield f"*MATERIAL, NAME={name}"
            section = f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
            if isinstance(ply.material, Isotropic):
                yield from isotropic_material(self.case, block.region, ply.material)
                if change:
                    yield from ("*EXPANSION", number(strains.free[block.region][block.ply, XX] / change))
                yield section
                continue
            yield "*ELASTIC, TYPE=ORTHOTROPIC"
            yield from rows_of(f"{ply.material.stiffness()[entry]:.8e}" for entry in _ORTHOTROPIC)
            if change:
                yield "*EXPANSION, TYPE=ORTHO"
                yield ", ".join(number(each or 0.0) for each in ply.material.expansions.values())
            cos = math.cos(math.radians(ply.angle))
            sin = math.sin(math.radians(ply.angle))
            yield f"*ORIENTATION, NAME={name}"
            yield ", ".join(f"{each:z.12f}" for each in (cos, 0, -sin, -sin, 0, -cos))
            yield f"{section}, ORIENTATION={name}"

    def supports(self) -> Iterator[str]:
        """Each end is tied to the middle of its width, where it is held as in plane strain."""
        faces = self.problem.layout.faces
        on_a_plane = ("symmetry", "middle")
        for support in mode_supports(self.case, 1):
            assert isinstance(support, Fixed)
            if support.where not in on_a_plane:
                yield from self.held_across(support)
        for support in self.problem.supports:
            is_on_a_plane = isinstance(support, Fixed) and support.where in on_a_plane
            if not is_on_a_plane and support.component != W:
                yield from self.held_in_the_middle(support)
        if "middle" in faces:
            yield from ("*BOUNDARY", "MIDDLE, 2, 2")
        if "symmetry" in faces:
            yield from self.half_turn()

    def held_across(self, support: Fixed) -> Iterator[str]:
        where = support.where
        nodes = np.flatnonzero(self.on(where)) if isinstance(where, str) else [self.mesh.vertex_at(where)]
        if support.component == W:
            yield from ("*BOUNDARY", *(f"{self.middle[node]}, 3, 3" for node in nodes))
        elif isinstance(where, str):
            for node in nodes:
                for other in np.setdiff1d(self.numbers[:, node], [0, self.middle[node]]):
                    yield from _equation(
                        (other, support.component, 1), (self.middle[node], support.component, -1)
                    )
        else:
            back, front = self.numbers[[0, -1], nodes[0]]
            yield from _equation((back, support.component, 1), (front, support.component, -1))

    def held_in_the_middle(self, support: Support) -> Iterator[str]:
        component = support.component
        if isinstance(support, Fixed):
            where = support.where
            nodes = self.middle[self.on(where) if isinstance(where, str) else [self.mesh.vertex_at(where)]]
            yield from ("*BOUNDARY", *(f"{node}, {component + 1}, {component + 1}" for node in nodes))
        elif isinstance(support, Centred):
            face = self.problem.layout.faces[support.face]
            one, other = (self.middle[self.mesh.vertex_at(end)] for end in (face.start, face.end))
            yield from _equation((one, component, 1), (other, component, 1))
        else:
            master, *others = self.middle[self.on(support.face)]
            for node in others:
                yield from _equation((node, component, 1), (master, component, -1))

    def half_turn(self) -> Iterator[str]:
        """On the plane of symmetry v is even in z, and the other two are odd. That holds for off-axis plies too."""
        is_level = (
            self.on("middle") if "middle" in self.problem.layout.faces else np.zeros_like(self.on("symmetry"))
        )
        half = len(self.z) // 2
        for node in np.flatnonzero(self.on("symmetry")):
            yield from ("*BOUNDARY", f"{self.middle[node]}, 1, 1", f"{self.middle[node]}, 3, 3")
            for back, front in zip(self.numbers[:half, node], self.numbers[:half:-1, node], strict=True):
                for component in (U, W) if is_level[node] else (U, V, W):
                    if back:
                        yield from _equation(
                            (back, component, 1), (front, component, -1 if component == V else 1)
                        )

    def forces(self) -> Iterator[tuple[int, int, float]]:
        """Each node, component and consistent force, from the eight-node faces' functions averaged across a brick."""
        t, weights = gauss(4)
        on_faces = np.array([(1 - t) * (1 / 6 - t), t * (t - 5 / 6), 2 * t * (1 - t)])
        between = 2 / 3 * np.array([1 - t, t, 0 * t])
        depths = np.diff(self.z[::2])
        by_plane = np.zeros((2, len(self.z)))
        by_plane[0, ::2] = np.convolve(depths, [1, 1])
        by_plane[1, 1::2] = depths
        per_width = [
            self.section.forces(self.problem.tractions, t, each * weights) for each in (on_faces, between)
        ]
        forces = np.einsum("kp,kin->ipn", by_plane, per_width) * np.array([1, 1, -1])[:, None, None]
        for component, plane, node in zip(*np.nonzero(forces), strict=True):
            yield int(self.numbers[plane, node]), int(component), float(forces[component, plane, node])
