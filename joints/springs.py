"""The adhesive as springs: its stiffnesses per area of bond."""

from __future__ import annotations

from .case import Case
from .materials.laminate import YY, crosswise_shear_modulus, transverse_shear_modulus, young_modulus


def shear_spring(case: Case) -> float:
    """G/t: shear stress per slip, in the direction in which the case's load slides the faces."""
    modulus = crosswise_shear_modulus if case.has_in_plane_shear_alone else transverse_shear_modulus
    adhesive = case.bond_line.uniform
    return modulus(adhesive.material.stiffness()) / adhesive.thickness


def peel_modulus(case: Case) -> float:
    """The adhesive's Young's modulus, which the classic theories use although the layer is confined."""
    return young_modulus(case.bond_line.uniform.material.stiffness(), axis=YY)


def free_peel_spring(case: Case) -> float:
    """E/t: peel stress per opening of the ``case``'s adhesive."""
    return peel_modulus(case) / case.adhesive.thickness
