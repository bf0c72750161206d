"""The plies' stresses by a plate theory: laminate theory along them, and equilibrium across them.

z runs from an adherend's bond face to its far face at z = t. The adhesive puts the shear s and the peel q on the first,
a pull p may act on the second, and M stretches the second. Between the bond and a face at depth d, laminate theory's
axial stress has the force F = a N + b M, and about that face the moment c N + g M. Their equilibrium gives

    tau(d) = s - F'        sigma(d) = q + g (q - p) + (c - d - g t/2) s'

A spring's shear does not vanish at the bond's end, so s' holds a concentrated force there. It is left out, as in hand
calculations. So is that of each jump in the shear, at a void or between two adhesives.
"""

from __future__ import annotations

import numpy as np

from ...joints import Case, Solution
from ...joints.materials.laminate import WY, XW, XX, XY, YY
from ...joints.results.plies.criteria import WITHIN_A_PLY
from ...joints.results.plies.field import PlyField
from ...joints.results.plies.lines import PlyLine
from ...joints.support.arrays import Array
from .adherend_loads import adherend_loads, bond_loads
from .plates import Plate, plates_of


class _Laminate:
    """One adherend's plies under N, M, the shear flow and the thermal load. These four are an array's last axis."""

    def __init__(self, case: Case, name: str, plate: Plate) -> None:
        part = case.adherends[name]
        self.up = 1 if name == "upper" else -1
        self.thickness = part.thickness
        self.stiffness = np.array([ply.stiffness for ply in part.plies])
        near, far = np.array([(ply.near, ply.far) for ply in part.plies]).T
        #: Of each ply's face toward the bond.
        self.depth = near
        middle = (near + far) / 2
        axial, moment, flow, unit = np.eye(4)
        stretch, curvature = plate.strains(axial, moment, unit)
        C = self.stiffness
        # With no stress through the thickness.
        reduced = (C - C[:, :, YY, None] * C[:, None, YY] / C[:, YY, YY, None, None])[:, WITHIN_A_PLY]
        strain = stretch + np.outer(self.up * (middle - part.thickness / 2), curvature)
        #: (ply, 3, 4): sigma_xx, sigma_ww and tau_xw at mid-thickness.
        self.stresses = reduced[:, :, XX, None] * strain[:, None]
        if case.load.temperature_change:
            self.stresses -= reduced @ case.thermal_strains.free[name][..., None] * unit
        forces = self.stresses[:, 0] * (far - near)[:, None]
        bending = np.outer(reduced[:, 0, XX] * (far - near) ** 3 / 12, self.up * curvature)
        #: (face, 4): the axial force between the bond and that face, and its moment about the face.
        self.force = _before(forces)
        self.moment = near[:, None] * self.force - _before(forces * middle[:, None] + bending)
        # A shear flow is solved apart from the other loads, with no strain but its own.
        of_flow = C[:, WITHIN_A_PLY, XW] / part.plate().in_plane_shear
        self.stresses += of_flow[..., None] * flow
        #: (face,): the fraction of the flow that runs between the bond and that face.
        self.flow = _before(of_flow[:, 2] * (far - near))


def _before(by_ply: Array) -> Array:
    """For each ply, the sum over those that are nearer the bond."""
    return by_ply.cumsum(axis=0) - by_ply


class PlatePlies(PlyField):
    """Of any ``solution`` whose adherends are plates. ``Solution.ply_measures`` finds this class by name."""

    def __init__(self, solution: Solution) -> None:
        case = solution.case
        self._bond = bond_loads(solution)
        self._loads = {name: adherend_loads(solution, name, self._bond) for name in case.adherends}
        self._laminates = {name: _Laminate(case, name, plate) for name, plate in plates_of(case).items()}
        self._inner = "lower" if case.joint.bond_lines == 2 else None

    def _peel_force(self, face: PlyLine) -> Array:
        """The integral of sigma_yy along it, at the bond's stations."""
        bond = self._bond
        laminate = self._laminates[face.part]
        depth = laminate.depth[face.ply]
        shear = laminate.up * bond.shear
        c, g = laminate.moment[face.ply, :2] * [1, laminate.up]
        if face.part == self._inner:
            # It stays flat, and takes the shear on both faces.
            return bond.peel_force + (2 * c - depth) * shear
        unbalanced = bond.peel_force - bond.pull if face.part == "upper" else bond.peel_force
        return bond.peel_force + g * unbalanced + (c - depth - g * laminate.thickness / 2) * shear

    def force_along(self, face: PlyLine, x: Array) -> Array:
        bond = self._bond
        loads = self._loads[face.part]
        laminate = self._laminates[face.part]
        x = np.append(face.left, x)
        a, b = laminate.up * laminate.force[face.ply, :2]
        fraction = laminate.up * laminate.flow[face.ply]
        peel = np.interp(x, bond.x, self._peel_force(face))
        along = np.interp(x, bond.x, bond.shear_force) - np.interp(
            x, loads.x, a * loads.axial + b * loads.moment
        )
        across = np.interp(x, bond.x, bond.force_across) - np.interp(x, loads.x, fraction * loads.flow)
        # As in plane strain: an off-axis ply that is held from one transverse shear strain reacts with that stress.
        C = laminate.stiffness[face.ply]
        shears = along + across * C[WY, XY] / C[WY, WY], across + along * C[WY, XY] / C[XY, XY]
        forces = np.column_stack([peel, *shears])
        return forces[1:] - forces[0]

    def stress_along(self, middle: PlyLine) -> Array:
        loads = self._loads[middle.part]
        resultants = [np.interp(middle.x, loads.x, each) for each in (loads.axial, loads.moment, loads.flow)]
        by_load = self._laminates[middle.part].stresses[middle.ply]
        return np.column_stack([*resultants, np.ones_like(middle.x)]) @ by_load.T
