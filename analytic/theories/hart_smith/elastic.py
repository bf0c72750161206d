"""His joints: each has one equation for its shear, and a lap or strap a peel that follows."""

from __future__ import annotations

from ....joints import Case, Options, Profile, Solution
from ....joints.springs import shear_spring
from ...beams.shear_lag import bars_in_tension
from ...equations.shear_equation import ShearEquation
from .double import solve_double
from .eccentric import eccentric_shear, solve_eccentric
from .in_line import solve_in_line


def shear_equation(case: Case, options: Options) -> ShearEquation:
    if case.joint.bond_lines == 2:
        return bars_in_tension(case, shear_spring(case), options.textbook)
    return eccentric_shear(case, options)


def with_shear(case: Case, shear: Profile) -> Solution:
    if case.joint.is_in_line:
        return solve_in_line(case, shear)
    return (solve_double if case.joint.bond_lines == 2 else solve_eccentric)(case, shear)
