"""Renton and Vinson's BOND3, AFOSR-TR-73-1627 (1973): laminates with transverse shear and normal strain.

With R = (N, Mb) for the upper adherend, the springs (2.148) and (2.149) give two coupled fourth-order
equations. The eight conditions are N, Mb, V and zero shear stress at each end. The lower adherend is treated
as a mirrored upper one, and carries the rest of the section's load.

The report has a single lap. Its conditions take any loads at the four ends, and giving it other arms is ours.

Two departures from the report. Plies have their plate modulus, where (2.80) keeps the 3-D Q11 and drops Q13.
And in a joint that rotates, the section's shear force follows the beam-column along the overlap, where (2.276)
holds it at its end value, which is not in equilibrium with the edge moments.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import numpy as np

from ....joints import Case, Model, Options, Resultants, Solution
from ....joints.loading.loads import END_NAMES
from ....joints.results.revisions import CLOSED_CRACKS
from ....joints.springs import peel_modulus
from ....joints.support.arrays import Array
from ... import scope
from ...beams.edge_loads import edge_moments, overlap_loads
from ...equations.modes import FirstOrderSystem
from .section import LaminateSection

_MIRROR = np.diag([-1.0, 1.0])
_OTHER_ARMS = "bondline's extension, not Renton and Vinson's own: arms other than those of a single lap"


def _section_stress(
    system: FirstOrderSystem,
    sections: Mapping[str, LaminateSection],
    derivatives: Mapping[str, Array],
    name: str,
    x: float,
    ply: Array,
    depth: Array,
) -> Array:
    values = [system.values(row, np.array([x])) for row in derivatives[name].reshape(10, 11)]
    stresses = sections[name].stresses(np.reshape(values, (5, 2)), ply, depth)
    if name == "lower":
        stresses[:, 3:5] *= -1
    return stresses


def _solve(case: Case, options: Options) -> Solution:
    h0 = case.adhesive.thickness
    h1 = case.upper.thickness
    h2 = case.lower.thickness
    loads = overlap_loads(case, gap=0.0)
    sections = {"upper": LaminateSection(case.upper)}
    sections["lower"] = sections["upper"] if case.lower == case.upper else LaminateSection(case.lower)

    # Rows of coefficients of the eight states and the three totals. The states are r and its first three
    # derivatives, r being what the upper adherend carries beyond its fraction of the section's moment.
    rows = np.eye(11)
    r = rows[:8].reshape(4, 2, 11)
    moment, shear, unit = rows[8:]
    nothing = np.zeros(11)
    bond_line_moment = moment + loads.axial * loads.neutral_axis * unit
    fraction = loads.upper_share
    upper = r.copy()
    lower = _MIRROR @ r
    upper[:2] += fraction * np.array([[nothing, bond_line_moment], [nothing, shear]])
    lower[:2] -= (1 - fraction) * np.array([[nothing, bond_line_moment], [nothing, shear]])
    lower[0, 0] += loads.axial * unit

    (a0, a2, a4), (b0, b2, b4) = (section.compliances for section in sections.values())
    shear_spring = np.diag([h0 / case.bond_line.uniform.shear_modulus, 0])
    peel_spring = np.diag([0, h0 / peel_modulus(case)])
    mismatch = a0 @ upper[0] + a2 @ upper[2] + _MIRROR @ (b0 @ lower[0] + b2 @ lower[2]) - shear_spring @ r[2]
    fourth = -np.linalg.solve(a4 + _MIRROR @ b4 @ _MIRROR + peel_spring, mismatch)

    conditions = []
    for x, end in ((-case.half_overlap, loads.upper_left), (case.half_overlap, loads.upper_right)):
        total_moment, total_shear = map(float, loads.moment(x))
        own_moment = fraction * (total_moment + loads.axial * loads.neutral_axis)
        beyond = end.moment + end.axial * h1 / 2 - own_moment
        conditions.append((end.axial, beyond, 0.0, end.shear - fraction * total_shear))
    system = FirstOrderSystem(np.vstack([*r[1:], fourth]), loads.moment, *conditions)

    derivatives = {"upper": np.array([*upper, fourth]), "lower": np.array([*lower, _MIRROR @ fourth])}

    extension = () if case.joint.has_two_arms else (_OTHER_ARMS,)
    N1, Mb1 = upper[0]
    N2, Mb2 = lower[0]
    return Solution(
        "renton-vinson",
        case,
        {"shear": system.profile(r[1, 0]), "peel": system.profile(r[2, 1])},
        warnings=scope.layup_warnings(case) + scope.oscillation_warnings(system.roots) + extension,
        details=edge_moments(case, loads, gap=0.0),
        resultants={
            "upper": Resultants(*map(system.profile, (N1, upper[1, 1], Mb1 - h1 / 2 * N1))),
            "lower": Resultants(*map(system.profile, (N2, -lower[1, 1], h2 / 2 * N2 - Mb2))),
        },
        section_stress=partial(_section_stress, system, sections, derivatives),
        near_the_ends="renton-vinson's ply stresses are not to be trusted: forcing the shear to zero warps its "
        "sections, and the axial stress may be many times the true one, or of the wrong sign",
    )


def _is_a_lap_or_a_cut(kind: scope.Kind) -> bool:
    return kind.has_two_arms or kind.loads == END_NAMES


renton_vinson = Model(
    "renton-vinson",
    _solve,
    (
        "plane strain, and symmetric laminates",
        "adherends shear and change thickness, under an assumed parabolic shear stress",
        "the adhesive is a shear and a peel spring, whose shear is zero at the ends",
        "the adhesive's thickness adds nothing to the eccentricity",
    ),
    scope.first_of(scope.joints(_is_a_lap_or_a_cut, "two plates on one bond"), scope.symmetric_plates),
    reads=(),
    corrections=(CLOSED_CRACKS,),
    citation="W. J. Renton and J. R. Vinson, AFOSR-TR-73-1627 (1973).",
)
