"""An adherend as a plate in the joint's axes, with its thermal force and moment."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...joints import Case
from ...joints.support.arrays import Array


@dataclass(frozen=True)
class Plate:
    """About its mid-plane, with y up: N + ``thermal_force`` = A e + B k, and M + ``thermal_moment`` = B e + D k."""

    extension: float
    coupling: float
    bending: float
    transverse_shear: float
    thermal_force: float
    thermal_moment: float
    #: Of its mid-plane, above the adhesive's.
    height: float

    @property
    def section(self) -> Array:
        """The matrix that takes e, k and the transverse shear strain to N, M and Q."""
        B = self.coupling
        return np.array([[self.extension, B, 0], [B, self.bending, 0], [0, 0, self.transverse_shear]])

    def strains(self, axial: Array, moment: Array, unit: Array) -> tuple[Array, Array]:
        """The mid-plane's strain e and the curvature k. The arguments are rows, ``unit`` that which stands for 1."""
        N = axial + self.thermal_force * unit
        M = moment + self.thermal_moment * unit
        offset = self.coupling / self.extension
        curvature = (M - offset * N) / (self.bending - offset * self.coupling)
        return N / self.extension - offset * curvature, curvature


def plates_of(case: Case, gap: float | None = None, textbook: bool = False) -> dict[str, Plate]:
    """Both adherends by name, ``gap`` apart: by default, the adhesive's thickness."""
    gap = case.adhesive.thickness if gap is None else gap
    is_heated = bool(case.load.temperature_change)
    plates = {}
    for up, (name, part) in zip((1, -1), case.adherends.items(), strict=True):
        own = part.plate(textbook)
        force, moment = case.thermal_strains.plate_loads(name, textbook) if is_heated else (0.0, 0.0)
        coupling = 0.0 if own.is_uncoupled else up * own.coupling
        stiffnesses = own.extension, coupling, own.bending, own.transverse_shear
        plates[name] = Plate(*stiffnesses, force, up * moment, up * (part.thickness + gap) / 2)
    return plates


def mismatch(case: Case, textbook: bool = False) -> float:
    """How much more the thermal load alone would stretch ``upper`` than ``lower``, were each a free bar."""
    if not case.load.temperature_change:
        return 0.0
    upper, lower = plates_of(case, textbook=textbook).values()
    return upper.thermal_force / upper.extension - lower.thermal_force / lower.extension


def thermal_warnings(case: Case) -> tuple[str, ...]:
    if not case.load.temperature_change or case.least_peak:
        return ()
    own = abs(case.thermal_strains.along("adhesive") - case.thermal_strains.along("upper").mean()).max()
    if abs(mismatch(case)) > 1e-6 * own:
        return ()
    # Zones that swell differently do give a peel.
    which = "" if case.bond_line.is_uniform else " along the joint"
    return (
        f"the adherends expand alike, and this model leaves out the stress{which} of the adhesive's own expansion",
    )
