"""An input deck of twenty-node bricks: a mesh of the section, swept across the whole width."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...joints import Case, Isotropic, NotCoveredError
from ...joints.case import split_loads
from ...joints.geometry.supports import Fixed, U, V, W
from ...joints.materials.laminate import WW, WY, XW, XX, XY, YY
from ...joints.support.arrays import Array
from ...meshes.block_grid import hp_mesh
from ...meshes.joint_mesh import JointMesh
from ...meshes.subdivision import quartered
from ..discretisation.spaces import gauss
from ..export.bands import with_bands
from ..export.deck import OUTPUT, Deck, equations, require_solvable, rows_of
from ..export.deck_materials import DeckMaterial, isotropic_material, number, row
from ..mechanics.problem import Problem, problem_of
from .modes import graded_breaks, subdivided
from .supports import mode_supports, rigid_motions

# The entries of an orthotropic stiffness in the keyword's order, in a ply's own axes.
_ORTHOTROPIC = ((XX, XX), (XX, WW), (WW, WW), (XX, YY), (WW, YY), (YY, YY), (XW, XW), (XY, XY), (WY, WY))
# The most by which a graded adhesive's moduli change within a cell of the section, before that is quartered.
_BAND_STEP = 0.2


def brick_deck(case: Case, refinements: int = 1, growth: float = 3.0, finest: float = 0.5) -> str:
    """The section's cells are quartered ``refinements`` times.

    Across the width the bricks grow by ``growth``, from ``finest`` times the adhesive's thickness at each side.
    """
    assert case.width is not None
    if case.has_two_shears and case.rotates:
        raise NotCoveredError(
            "a deck cannot hold the ends both in pins or grips and in the rails of in_plane_shear; export each load "
            "alone, or a .vtu file"
        )
    problem = problem_of(case)
    mesh = hp_mesh(with_bands(case, problem.layout, _BAND_STEP), yields=True)
    for _ in range(refinements):
        mesh = quartered(mesh)
    breaks = graded_breaks(case.width, finest * case.adhesive.thickness, growth)
    require_solvable(12 * mesh.cells.shape[1] * len(breaks), ".vtu")
    deck = _TwoStepDeck if case.has_two_shears else _BrickDeck
    return deck(case, problem, mesh, breaks).text()


class _BrickDeck(Deck):
    """Even planes are the bricks' faces, and hold every node of the section. Odd ones between hold its vertices.

    The deck's z is -w.
    """

    def __init__(self, case: Case, problem: Problem, mesh: JointMesh, breaks: Array) -> None:
        super().__init__(case, problem, mesh, layers=len(breaks) - 1)
        self.z = subdivided(breaks, 2)
        is_node = np.tile(self.is_used, (len(self.z), 1))
        is_node[1::2, self.first_middle :] = False
        self.numbers = np.where(is_node, np.cumsum(is_node).reshape(is_node.shape), 0)

    def model(self) -> Iterator[str]:
        yield f"** Units {self.case.units}. A solid {self.case.width:g} wide, with z across it: forces are totals."
        if "symmetry" in self.problem.layout.faces:
            yield "** Half model. Half a turn about the y axis gives the other half."
        yield "** MIDPLANE is the adhesive's mid-surface, and MIDLINE its middle. S is in fixed axes."
        yield from self.zone_comments()
        yield "** To score the result: bondline compare CASE --against JOB.frd"
        yield "*NODE, NSET=NALL"
        for plane, node in np.argwhere(self.numbers):
            yield f"{self.numbers[plane, node]}, {row(*self.points[:, node], self.z[plane])}"
        yield from self.node_sets(midline=self.middle[self.on_mid_surface])
        yield from self.elements()
        yield from self.region_sets()
        yield from self.materials()
        yield from self.supports()

    def elements(self) -> Iterator[str]:
        for count, kind in {4: "C3D20", 3: "C3D15"}.items():
            if rings := list(self.rings(count)):
                yield f"*ELEMENT, TYPE={kind}, ELSET=EALL"
            for cell, vertices, middles in rings:
                for layer in range(self.layers):
                    back, between, front = self.numbers[2 * layer : 2 * layer + 3]
                    corners = [*back[vertices], *front[vertices]]
                    own = [*corners, *back[middles], *front[middles], *between[vertices]]
                    # A line holds sixteen numbers at most.
                    yield ", ".join(map(str, [1 + cell * self.layers + layer, *own[:10]])) + ","
                    yield ", ".join(map(str, own[10:]))

    def material(self, own: DeckMaterial) -> Iterator[str]:
        change = self.case.load.temperature_change
        name = own.name
        ply = own.ply
        assert ply.material is not None
        section = f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"
        if isinstance(ply.material, Isotropic):
            yield from isotropic_material(self.case, own)
            if change:
                yield from ("*EXPANSION", number(own.thermal_strain[XX] / change))
            yield section
            return
        yield "*ELASTIC, TYPE=ORTHOTROPIC"
        yield from rows_of(f"{ply.material.stiffness()[entry]:.8e}" for entry in _ORTHOTROPIC)
        if change:
            yield "*EXPANSION, TYPE=ORTHO"
            yield row(*(each or 0.0 for each in ply.material.expansions.values()))
        cos = math.cos(math.radians(ply.angle))
        sin = math.sin(math.radians(ply.angle))
        yield f"*ORIENTATION, NAME={name}"
        yield ", ".join(f"{each:z.12f}" for each in (cos, 0, -sin, -sin, 0, -cos))
        yield f"{section}, ORIENTATION={name}"

    def supports(self) -> Iterator[str]:
        """Each end is tied to the middle of its width, where it is held as in plane strain."""
        faces = self.problem.layout.faces
        on_a_plane = ("symmetry", "middle")
        # In-plane shear has the supports that the last step needs.
        for support in mode_supports(split_loads(self.case)[-1], 1):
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
        component = support.component
        nodes = self.nodes_at(support.where)
        if component == W:
            yield from self.held_in_the_middle(support)
        elif isinstance(support.where, str):
            if component == V and "middle" in self.problem.layout.faces:
                nodes = np.setdiff1d(nodes, self.nodes_at("middle"))
            for node in nodes:
                for other in np.setdiff1d(self.numbers[:, node], [0, self.middle[node]]):
                    yield from self.tied(other, self.middle[node], component)
        else:
            back, front = self.numbers[[0, -1], nodes[0]]
            yield from equations([(back, component, 1), (front, component, -1)])

    def tied(self, node: int, master: int, component: int) -> Iterator[str]:
        return equations([(node, component, 1), (master, component, -1)])

    def half_turn(self) -> Iterator[str]:
        """On the plane of symmetry v is even in z, and the other two are odd. That holds for off-axis plies too."""
        level = self.nodes_at("middle") if "middle" in self.problem.layout.faces else ()
        half = self.layers
        for node in self.nodes_at("symmetry"):
            yield from ("*BOUNDARY", f"{self.middle[node]}, 1, 1", f"{self.middle[node]}, 3, 3")
            for back, front in zip(self.numbers[:half, node], self.numbers[:half:-1, node], strict=True):
                for component in (U, W) if node in level else (U, V, W):
                    if back:
                        sign = -1 if component == V else 1
                        yield from equations([(back, component, 1), (front, component, sign)])

    def forces(self) -> Array:
        """From the eight-node faces' functions, averaged across a brick."""
        t, weights = gauss(4)
        on_faces = np.array([(1 - t) * (1 / 6 - t), t * (t - 5 / 6), 2 * t * (1 - t)])
        between = 2 / 3 * np.array([1 - t, t, 0 * t])
        depths = np.diff(self.z[::2])
        by_plane = np.zeros((2, len(self.z)))
        by_plane[0, ::2] = np.convolve(depths, [1, 1])
        by_plane[1, 1::2] = depths
        per_width = [self.forces_per_width(t, each * weights) for each in (on_faces, between)]
        return np.einsum("kp,kin->ipn", by_plane, per_width) * np.array([1, 1, -1])[:, None, None]


class _TwoStepDeck(_BrickDeck):
    """In-plane shear with other loads. Those come first, on free ends; rails then take hold of the ends as they lie.

    Each node on a rail is tied by way of a spare node, which is free in the first step and frozen in the second.
    """

    def __init__(self, case: Case, problem: Problem, mesh: JointMesh, breaks: Array) -> None:
        super().__init__(case, problem, mesh, breaks)
        #: Each spare node, with the component that it ties.
        self.spares: list[tuple[int, int]] = []

    def tied(self, node: int, master: int, component: int) -> Iterator[str]:
        spare = int(self.numbers.max()) + 1 + len(self.spares)
        self.spares.append((spare, component))
        return equations([(node, component, 1), (master, component, -1), (spare, component, -1)])

    def supports(self) -> Iterator[str]:
        ties = list(super().supports())
        yield "** The first step has the other loads. The second freezes the SPARE nodes, and adds the in-plane shear."
        yield "*NODE, NSET=SPARE"
        yield from (f"{spare}, 0, 0, 0" for spare, _ in self.spares)
        yield from ties
        # One tie of each kind stops a rigid rotation in the first step, as a point support would.
        for component in (each for each in rigid_motions(self.case) if each != W):
            spare = next(node for node, tied in self.spares if tied == component)
            yield from ("*BOUNDARY", f"{spare}, {component + 1}, {component + 1}")

    def steps(self) -> Iterator[str]:
        forces = self.forces()
        is_across = (np.arange(3) == W)[:, None, None]
        yield from self.first_step(np.where(is_across, 0, forces))
        yield from ("*END STEP", "*STEP", "*STATIC", "*BOUNDARY, FIXED")
        yield from (f"{spare}, {component + 1}, {component + 1}" for spare, component in self.spares)
        yield from self.point_loads(np.where(is_across, forces, 0))
        yield from (*OUTPUT, "*END STEP")
