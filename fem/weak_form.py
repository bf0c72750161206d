"""The linear plane-strain problem, as plain scikit-fem forms.

Find the displacement u that is zero on the supports, and for which every such v has

    integral of sigma(u) : epsilon(v) dA  =  integral of t . v ds  +  integral of sigma_T : epsilon(v) dA.

Here sigma = C : epsilon, t is the traction on the arms' ends, and sigma_T is C times the thermal strain. The rest of
``fem`` solves this same problem, but cell by cell, which is many times faster.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from skfem import Basis, BilinearForm, ElementTriP2, ElementVector, FacetBasis, LinearForm, condense, solve
from skfem.helpers import ddot, dot, sym_grad

from ..joints import NotCoveredError
from ..joints.geometry.supports import Fixed, U, V
from ..joints.inputs.case_files.finding import CaseLike, as_case
from ..joints.results.options import ELEMENTS
from ..joints.support.arrays import Array
from ..joints.support.errors import one_of
from ..meshes.block_grid import hp_mesh
from ..meshes.joint_mesh import JointMesh
from .adaptivity.low_order import low_order_mesh
from .discretisation.elements import ElementQM6, ElementQuadHierarchical
from .mechanics.kinematics import IN_PLANE
from .mechanics.problem import Problem, problem_of


def hooke(C: Array, strain: Array) -> Array:
    """sigma_ij = C_ijkl epsilon_kl, at each (cell, point)."""
    return np.einsum("ijkl...,kl...->ij...", C, strain)


@BilinearForm  # type: ignore[untyped-decorator]
def elasticity(u: Any, v: Any, w: Any) -> Any:
    return ddot(hooke(w.C, sym_grad(u)), sym_grad(v))


@LinearForm  # type: ignore[untyped-decorator]
def traction(v: Any, w: Any) -> Any:
    return dot(w.t, v)


@LinearForm  # type: ignore[untyped-decorator]
def thermal_load(v: Any, w: Any) -> Any:
    return ddot(w.sigma_T, sym_grad(v))


@dataclass(frozen=True, eq=False)
class WeakForm:
    """A case in scikit-fem's own terms, in the case's units.

    ``basis`` is a vector basis, on a mesh with the subdomains "upper", "adhesive" and "lower". ``stiffness`` and
    ``load`` are assembled on it, and ``fixed`` lists the degrees of freedom that the supports hold at zero.
    ``C`` is the elasticity tensor (2, 2, 2, 2, cell, 1), and ``sigma_T`` the thermal stress (2, 2, cell, 1).
    """

    basis: Any
    stiffness: Any
    load: Array
    fixed: Array
    C: Array
    sigma_T: Array

    def solve(self) -> Array:
        """The displacement's coefficients on ``basis``."""
        return solve(*condense(self.stiffness, self.load, D=self.fixed))

    def stress(self, displacement: Array, basis: Any = None) -> Array:
        """The tensor (2, 2, cell, point) at the quadrature points of ``basis``, which may hold only some cells.

        ``displacement`` is a solution vector on ``basis``.
        """
        basis = basis or self.basis
        cells = slice(None) if basis.tind is None else basis.tind
        strain = sym_grad(basis.interpolate(displacement))
        return hooke(self.C[..., cells, :], strain) - self.sigma_T[..., cells, :]


def _fixed_dofs(problem: Problem, mesh: JointMesh, basis: Any) -> Array:
    """In a linear problem the loads balance, so any support but a plane of symmetry only stops a rigid motion."""
    fixed = []
    for support in (each for each in problem.supports if each.component in (U, V)):
        where = support.where if isinstance(support, Fixed) else mesh.layout.faces[support.face].start
        if isinstance(where, str):
            fixed += list(basis.get_dofs(mesh.facets_on(where)).all(f"u^{support.component + 1}"))
        else:
            fixed.append(basis.nodal_dofs[support.component, mesh.vertex_at(where)])
    return np.unique(fixed)


def assembled(problem: Problem, mesh: JointMesh, element: Any, intorder: int) -> WeakForm:
    """With a scalar ``element``, and a quadrature that is exact to the degree ``intorder``."""
    regions = {name: np.flatnonzero(mesh.region(name)) for name in ("upper", "adhesive", "lower")}
    basis = Basis(mesh.skfem.with_subdomains(regions), ElementVector(element), intorder=intorder)
    x = np.asarray(basis.global_coordinates())[0]
    voigt = problem.continuum.stiffness_at(mesh.blocks, x)
    C = np.moveaxis(voigt[:, :, IN_PLANE][..., IN_PLANE], (0, 1), (-2, -1))
    thermal_stress = -problem.continuum.linear_stress(np.zeros((*voigt.shape[:2], 2, 2)), mesh.blocks, x)
    sigma_T = thermal_stress[..., IN_PLANE].transpose(2, 3, 0, 1)

    load = np.zeros(basis.N)
    for each in problem.tractions:
        face = FacetBasis(basis.mesh, basis.elem, facets=mesh.facets_on(each.face), intorder=intorder + 3)
        load += traction.assemble(face, t=each.force(np.asarray(face.global_coordinates()))[:2])
    # An incompatible mode is not zero on an edge, but must take no traction.
    load[basis.interior_dofs] = 0
    load += thermal_load.assemble(basis, sigma_T=sigma_T)
    return WeakForm(
        basis, elasticity.assemble(basis, C=C), load, _fixed_dofs(problem, mesh, basis), C, sigma_T
    )


def weak_form_of(case: CaseLike, element: str = "tri6", level: int = 0) -> WeakForm:
    """A linear ``case`` as a scikit-fem basis, stiffness and load, to go on with in scikit-fem.

    ``element`` is "tri6", "qm6" or "hp". Each ``level`` from 0 is a finer mesh, or for "hp" one order more than 3.
    Only the part within the planes of symmetry is meshed. No error estimate comes with it.
    """
    case = as_case(case)
    element = one_of("element", element, ELEMENTS)
    problem = problem_of(case)
    if not problem.continuum.is_linear or case.loading.has_in_plane_shear:
        raise NotCoveredError(
            'the weak form is linear and plane: give supports = "balanced", no law and no in_plane_shear'
        )
    if element == "tri6":
        return assembled(problem, low_order_mesh(case.layout, element, level), ElementTriP2(), 2)
    if case.layout.slope or case.adhesive.fillet:
        raise NotCoveredError(
            "scikit-fem's quadrilaterals cannot close to a point, as in a scarf or a fillet; use tri6"
        )
    if element == "qm6":
        return assembled(problem, low_order_mesh(case.layout, element, level), ElementQM6(), 2)
    return assembled(problem, hp_mesh(case.layout), ElementQuadHierarchical(3 + level), 2 * (3 + level))
