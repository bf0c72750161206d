"""A solved field as a solution, and the solvers' failures as errors."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...joints import Case, ConvergenceError, EndNotchedFlexure, Options, Profile, Resultants, Solution
from ...joints.geometry.bond_line import Piece
from ...joints.geometry.layout import Layout
from ...joints.geometry.supports import U, W
from ...joints.geometry.terminals import End
from ...joints.materials.laminate import WY
from ...joints.materials.laws.base import equivalent_shear_strain
from ...joints.results.failure import ADHEREND_STRAIN, BUCKLING
from ...joints.results.load_path import stops_explained
from ...joints.results.options import settled
from ...joints.results.ply_stresses import ContinuumSection, section_points
from ...joints.results.release_rates import FACES_TOUCH, ReleaseRates
from ...joints.results.singular_points import CrackedProfile, tip_warnings
from ...joints.support.arrays import Array
from ...joints.support.errors import BucklingError
from ...joints.support.refinement import ShortOfTolerance
from ...joints.support.threads import one_thread
from ..adaptivity.levels import Level
from ..adaptivity.limits import HIGHEST_ORDER
from ..adaptivity.refinement import converged_level
from ..discretisation.loads import load_vector
from ..mechanics.assembly import Linearisation
from ..mechanics.constitutive import stress_in
from ..mechanics.kinematics import mirrored_stress
from ..mechanics.problem import Problem
from ..recovery.arm_moments import arm_moment
from ..recovery.field import Field
from ..recovery.lattice import stress_patch
from ..recovery.voids import closure
from ..solvers.controls import control_measures
from ..solvers.stability import Buckled, buckling_utilisation
from .joint_field import JointField

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ContinuumSolution(Solution):
    """A solution that keeps the whole ``field`` of the joint."""

    _field: Field

    @property
    def field(self) -> JointField:
        """Stress, strain and displacement at any point of the joint."""
        return field_of(self)

    def to_dict(self, x: ArrayLike | None = None) -> dict[str, Any]:
        """Plain numbers, as ``bondline solve --json`` prints them.

        The stresses are at the stations ``x``, or at stations that crowd toward the ends. One at a crack's tip adds to
        the ``warnings``.
        """
        values = super().to_dict(x)
        at_a_tip = tip_warnings(self.case, np.array(values["x"]))
        return values | {"warnings": list(dict.fromkeys([*self.warnings, *at_a_tip]))}

    def to_pandas(self, x: ArrayLike | None = None) -> DataFrame:
        """x and each stress, at the stations of ``to_dict`` unless others are given."""
        frame = super().to_pandas(x)
        for text in tip_warnings(self.case, frame["x"].to_numpy()):
            warnings.warn(text, stacklevel=2)
        return frame

    def _closure(self, void: Piece, x: Array) -> Array:
        return closure(self._field.parts[0], self.case.uniformly_bonded.layout, x)

    def _utilisations(self) -> dict[str, float]:
        with one_thread():
            utilisations = {BUCKLING: buckling_utilisation(self._field.parts[0])}
        if any(part.law for part in self.case.adherends.values()):
            utilisations[ADHEREND_STRAIN] = float(control_measures(self._field)[ADHEREND_STRAIN].max())
        return utilisations


def discrete_field(solution: Solution) -> Field:
    """The coefficients on the mesh, for those who study the solver itself."""
    assert isinstance(solution, ContinuumSolution)
    return solution._field


def field_of(solution: Solution) -> JointField:
    return JointField(discrete_field(solution), _case=solution.case)


def _along_bond(solved: Field, column: int, is_odd: bool, x: Array) -> Array:
    if not solved.problem.layout.mirrored:
        return solved.along_bond(x)[:, column]
    return solved.along_bond(np.abs(x))[:, column] * (np.sign(x) if is_odd else 1)


def _profile(case: Case, function: Callable[[Array], Array], tie: float) -> Profile:
    if case.crack:
        return CrackedProfile(function, case, tie)
    return case.profile(function, tie, case.edge_zones)


def _strain_size(case: Case, solved: Field, x: Array) -> Array:
    """Zero in a void."""
    strain = solved.bond_strain(np.abs(x) if solved.problem.layout.mirrored else x)
    return equivalent_shear_strain(strain) * case.bond_line.is_bonded(x)


def _resultant(whole: JointField, layout: Layout, name: str, index: int, x: Array) -> Array:
    """Beyond a scarf's tip, that part has nothing to carry."""
    is_there = np.ones(len(x), dtype=bool)
    if layout.slope:
        own = [block for block in layout.blocks if block.region == name]
        is_there = (min(block.left for block in own) < x) & (x < max(block.right for block in own))
    values = np.zeros(len(x))
    if is_there.any():
        values[is_there] = whole._resultants(name, x[is_there])[index]
    return values


def resultants_of(case: Case, solved: Field) -> dict[str, Resultants]:
    """Each is read from the part of the field that balances it. In another, off-axis plies only react to being held."""

    def profile(name: str, index: int, component: int) -> Profile:
        for part in solved.parts:
            if component in part.problem.continuum.components:
                whole = JointField(part, _case=case)
                return Profile(
                    partial(_resultant, whole, solved.problem.layout, name, index), case.half_overlap
                )
        return Profile(np.zeros_like, case.half_overlap)

    has_flow = WY in solved.problem.stresses.values()
    return {
        name: Resultants(
            *(profile(name, index, U) for index in range(3)),
            in_plane_shear=profile(name, 3, W) if has_flow else None,
        )
        for name in case.adherends
    }


def section_stress(case: Case, solved: Field, name: str, x: Array, ply: Array, depth: Array) -> Array:
    """(x, point, 6)"""
    layout = solved.problem.layout
    mesh = solved.space.mesh
    beyond = depth > case.lower.thickness / 2
    if name == "lower" and case.joint.bond_lines == 2 and beyond.any():
        folded = np.where(beyond, len(case.lower.plies) - 1 - ply, ply)
        stresses = section_stress(
            case, solved, name, x, folded, np.minimum(depth, case.lower.thickness - depth)
        )
        return np.where(beyond[:, None], mirrored_stress(stresses), stresses)
    if name == "lower":
        # The first ply past the plane of symmetry touches it.
        ply = np.minimum(ply, max(block.ply for block in layout.blocks if block.region == name))
    points = section_points(case, name, np.abs(x) if layout.mirrored else x, depth)
    labels = [(block.region, block.ply) for block in layout.blocks]
    stresses = np.empty((len(x), len(ply), 6))
    for index in np.unique(ply):
        among = np.flatnonzero(mesh.blocks == labels.index((name, index)))
        cells, reference = mesh.locate_all(points[..., ply == index].reshape(2, -1), among)
        stresses[:, ply == index] = stress_in(solved, cells, reference[..., None]).reshape(len(x), -1, 6)
    is_mirrored = layout.mirrored & (x < 0)
    return np.where(is_mirrored[:, None, None], mirrored_stress(stresses), stresses)


def _with_compliance(case: Case, level: Level) -> ReleaseRates | None:
    """A specimen's is the work of its loads, over the square of its force. A thermal load would offset it."""
    if level.rates is None or not case.load.force or case.load.temperature_change:
        return level.rates
    solved = level.field
    load = load_vector(solved.space, solved.problem.continuum.components, solved.problem.tractions)
    return replace(level.rates, compliance=float(np.vdot(load, solved.displacement)) / case.load.force**2)


def solution_of(case: Case, options: Options, level: Level) -> ContinuumSolution:
    solved = level.field
    tie = max(level.estimate or 0.0, 1e-7)
    # An ENF's crack is meant to close.
    is_notably_closed = len(solved.touching) and not isinstance(case.joint, EndNotchedFlexure)
    details = {
        "element": options.element,
        "order": solved.space.order,
        "cells": solved.space.cell_count,
        "unknowns": solved.dof_count,
    }
    return ContinuumSolution(
        "fem",
        case,
        {
            name: _profile(case, partial(_along_bond, solved, column, name != "peel"), tie)
            for column, name in enumerate(solved.problem.stresses)
        },
        error_estimate=level.estimate,
        details=details | edge_moments_of(case, solved.parts[0]),
        resultants=resultants_of(case, solved),
        section_stress=ContinuumSection(case, partial(section_stress, case, solved)),
        release_rates=_with_compliance(case, level),
        warnings=(FACES_TOUCH,) if is_notably_closed else (),
        strain=case.profile(partial(_strain_size, case, solved)) if solved.problem.continuum.laws else None,
        _plies=level.plies,
        _field=solved,
    )


def edge_moments_of(case: Case, solved: Field) -> dict[str, float]:
    if not case.rotates or not solved.problem.continuum.large_rotation:
        return {}
    piola = Linearisation(solved).piola

    def moment(name: str, side: int) -> float:
        """About the middle of the arm's own section."""
        far = solved.problem.layout.breaks(0)[0 if side < 0 else -1]
        root = np.array([side * case.half_overlap, solved.problem.layout.span(name, far).mean()])
        return arm_moment(solved, piola, root, side)

    runs_left = case.joint.ends["upper"][0] in (End.ARM, End.BRIDGE)
    upper = moment("upper", -1) if runs_left else 0.0
    lower = moment("lower", 1)
    moments = {"edge_moment_upper": upper, "edge_moment_lower": lower}
    if case.joint.has_two_arms and case.loading.tension:
        return {"moment_factor": -2 * upper / (case.loading.tension * case.eccentricity)} | moments
    return moments


@contextlib.contextmanager
def explained_errors(case: Case, options: Options) -> Iterator[None]:
    """Turns what stops the solvers into errors in the case's own terms."""
    try:
        with stops_explained(case):
            yield
    except ShortOfTolerance as short:
        limits = f"{options.max_unknowns:,} unknowns"
        if short.best is None:
            message = (
                f"{options.element} could not estimate its error within the limit of {limits}; {short.advice}"
            )
            raise ConvergenceError(message) from None
        if options.element == "hp":
            limits += f" and order {HIGHEST_ORDER}"
        best = solution_of(case, options, short.best)
        raise ConvergenceError(
            f"{options.element} cannot reach tol = {options.tol:g} within the limit of {limits}. Its best "
            f"error estimate is {best.error_estimate:.2g} of peak; {short.advice}",
            best,
        ) from None
    except Buckled as buckled:
        raise BucklingError(case.load.tension, -case.load.tension * buckled.fraction) from None


def solve_problem(case: Case, problem: Problem, options: Options) -> ContinuumSolution:
    with one_thread(), explained_errors(case, options):
        solution = solution_of(case, options, converged_level(problem, options))
    return replace(solution, warnings=solution.warnings + settled(solution.error_estimate, options, "peak"))


def contour_of(solution: Solution, stress: str, window: Array) -> tuple[Array, Array, Array]:
    return stress_patch(discrete_field(solution), stress, window)
