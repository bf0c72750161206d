"""An adherend as a strip that spans a void."""

from __future__ import annotations

import math

import numpy as np

from ..case import Case
from ..geometry.bond_line import Piece
from .nominal_stress import thicknesses_at


def share_of_load(case: Case, name: str) -> float:
    """Where all the adherends have one strain."""
    extension = case.joint.bond_lines * case.upper.plate().extension + case.lower.plate().extension
    return case.adherends[name].plate().extension / extension


def euler_load(case: Case, name: str, void: Piece) -> float:
    """Between pins at the void's edges. It bends about its neutral axis, and is taken where it is thinnest."""
    part = case.adherends[name]
    plate = part.plate()
    x = np.linspace(void.left, void.right, 9)[1:-1]
    thinning = float(thicknesses_at(case, name, x).min()) / part.thickness
    bending = (plate.bending - plate.coupling**2 / plate.extension) * thinning**3
    return math.pi**2 * bending / (void.right - void.left) ** 2
