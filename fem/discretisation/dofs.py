"""The degrees of freedom of a space: which of the cells' shared coefficients are free, and their numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, identity, vstack

from ...joints.geometry.supports import Centred, Fixed, Support, Uniform
from ...joints.support.arrays import Array
from .fronts import EliminationTree
from .loads import Traction, load_vector
from .spaces import Space


@dataclass(frozen=True, eq=False)
class Dofs:
    """Each shared coefficient (cell, function x component) is ``factor`` times the degree of freedom ``index``.

    A factor of zero holds it still. Multipoint constraints add a sparse ``reduction`` from fewer degrees of freedom
    to these, and may hold some interior coefficients (cell, function x component) still.
    """

    space: Space
    index: Array
    factor: Array
    count: int
    reduction: Any = None
    held_interior: Array | None = None

    def tied(self, ties: Mapping[int, Any]) -> Dofs:
        """With each of these degrees of freedom following the others, by a sparse row over them all."""
        if not ties:
            return self
        followers = list(ties)
        unit = identity(self.count, format="csr")
        reduction = unit if self.reduction is None else self.reduction.tocsr()
        tied = reduction + unit[:, followers] @ vstack(list(ties.values())) @ reduction
        is_kept = np.ones(reduction.shape[1], dtype=bool)
        is_kept[reduction[followers].nonzero()[1]] = False
        return replace(self, reduction=tied.tocsc()[:, is_kept])

    @cached_property
    def elimination_tree(self) -> EliminationTree:
        is_free = self.factor != 0
        starts = np.append(0, np.cumsum(is_free))
        gather = csr_matrix(
            (self.factor[is_free], self.index[is_free], starts), (self.index.size, self.count)
        )
        if self.reduction is not None:
            gather = (gather @ self.reduction).tocsr()
            gather.eliminate_zeros()
        return EliminationTree(self.space.mesh, gather, self.index.shape[1] // len(self.space.mesh.cells))


def _apply(support: Support, space: Space, master: Array, factor: Array) -> None:
    """For one component, each function's coefficient is ``factor`` times that of its ``master``."""
    mesh = space.mesh
    where = support.where if isinstance(support, Fixed) else support.face
    if not isinstance(where, str):
        factor[mesh.vertex_at(where)] = 0
    elif isinstance(support, Centred):
        face = mesh.layout.faces[where]
        follower = mesh.vertex_at(face.end)
        master[follower] = master[mesh.vertex_at(face.start)]
        factor[follower] = -1
    else:
        vertices = mesh.vertices_on(where)
        edges = (
            space.numbering.facet_dofs[:, mesh.facets_on(where)].ravel() if space.order > 1 else vertices[:0]
        )
        # On triangles an edge function is a nodal value; on hierarchical quadrilaterals it is a bubble.
        nodal = np.concatenate([vertices, edges]) if len(mesh.cells) == 3 else vertices
        factor[edges] = 0
        master[nodal] = master[vertices[0]]
        factor[nodal] = 1 if isinstance(support, Uniform) else 0


def dofs_of(
    space: Space, components: Sequence[int], supports: Sequence[Support], at_full_order: bool = False
) -> Dofs:
    """Unless all are ``at_full_order``, an edge that is far from the bond drops its highest functions."""
    mesh = space.mesh
    edge_functions = space.numbering.facet_dofs
    functions = space.numbering.element_dofs[: space.shared].T
    master = np.arange((functions.max() + 1) * len(components)).reshape(-1, len(components))
    factor = np.ones(master.shape)
    if space.order > 2 and not at_full_order:
        needed = mesh.degrees_along(mesh.skfem.facets, space.order)
        factor[edge_functions[np.arange(2, space.order + 1)[:, None] > needed]] = 0
    if space.order > 1:
        factor[edge_functions[:, mesh.is_closed]] = 0
    spread = [each for each in supports if isinstance(each, Centred) and each.is_redundant]
    for support in supports:
        if support.component in components and support not in spread:
            i = components.index(support.component)
            _apply(support, space, master[:, i], factor[:, i])

    is_used = np.zeros(master.size, dtype=bool)
    is_used[master[factor != 0]] = True
    numbers = np.maximum(np.cumsum(is_used) - 1, 0)[master]
    signed = factor[functions] * space.signs[:, : space.shared, None]
    dofs = Dofs(
        space,
        numbers[functions].reshape(len(functions), -1),
        signed.reshape(len(functions), -1),
        int(is_used.sum()),
    )
    return dofs.tied(dict(_mean_held(dofs, components, support) for support in spread))


def _parabolas(spans: list[Array], component: int, points: Array) -> Array:
    heights = sum(np.maximum((points[1] - low) * (high - points[1]), 0) for low, high in spans)
    return np.multiply.outer(np.eye(3)[component], heights)


def _mean_held(dofs: Dofs, components: Sequence[int], support: Centred) -> tuple[int, Any]:
    """The face's weighted mean displacement is zero, so one degree of freedom follows the others by this row."""
    space = dofs.space
    layout = space.mesh.layout
    # A grip that spans the bond holds the adherends, and not the adhesive between them.
    x = layout.faces[support.face].start[0]
    held = {block.region for block in layout.blocks if x in (block.left, block.right)}
    spans = [layout.span(name, x) for name in sorted(held - {"adhesive"})]
    weight = Traction(support.face, partial(_parabolas, spans, support.component))
    forces = load_vector(space, components, [weight])[:, : space.shared]
    row = np.bincount(dofs.index.ravel(), forces.ravel() * dofs.factor.ravel(), dofs.count)
    follower = int(np.abs(row).argmax())
    row[np.abs(row) <= 1e-14 * np.abs(row).max()] = 0
    return follower, csr_matrix(-row / row[follower])
