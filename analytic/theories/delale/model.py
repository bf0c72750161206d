"""Delale, Erdogan and Aydinoglu, NASA CR-165638 (1980): two shear-deformable plates on an elastic layer.

Equations (1)-(5) are solved as a first-order system. The report's own solution (16)-(17) divides by a
constant that vanishes for equal adherends, and its cosh overflows on long overlaps.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....joints import Case, EndLoads, Model, NotCoveredError, Options, Solution
from ....joints.inputs.case_files.finding import CaseLike, as_case
from ....joints.materials.laminate import confined_modulus
from ....joints.materials.laws import LAW_TYPES
from ....joints.results.failure import Failure
from ....joints.results.revisions import CLOSED_CRACKS, CURVE_READING
from ....joints.support.arrays import Array
from ... import scope
from ...beams.edge_loads import edge_moments, overlap_loads, with_end_voids
from ...beams.plates import thermal_warnings
from ...beams.two_plates import BondedPlates
from .equations import PlateEquations


def delale_with_end_loads(case: CaseLike, end_loads: EndLoads) -> Solution:
    """The overlap of ``case`` under any ``end_loads`` of eq. (10), per width, in place of the case's forces.

    Its thermal load stays.
    """
    case = as_case(case)
    if not case.joint.is_flat or case.crack or case.adhesive.fillet:
        raise NotCoveredError("end loads of eq. (10) need a flat bond with square ends and no crack")
    if reason := scope.symmetric_laminates(case) or scope.untapered(case):
        raise NotCoveredError(f"delale does not cover this case: {reason}")
    if case.bond_line.has_law:
        where = "" if case.bond_line.is_uniform else ", and that of each zone"
        raise NotCoveredError(f"end loads of eq. (10) need a linear adhesive; remove adhesive.law{where}")
    return _solve(case, end_loads)


def _solve(case: Case, end_loads: EndLoads | None) -> Solution:
    loads = overlap_loads(case, case.adhesive.thickness, end_loads)
    stretches = [loads] if end_loads else with_end_voids(case, loads)
    plates = BondedPlates(case, [PlateEquations(case, each) for each in stretches])
    warnings = scope.layup_warnings(case) + thermal_warnings(case) + scope.oscillation_warnings(plates.roots)
    warnings += () if end_loads else scope.long_void_warnings(case)
    return Solution(
        "delale",
        case,
        plates.stresses,
        warnings=warnings,
        details={} if end_loads else edge_moments(case, loads, case.adhesive.thickness),
        resultants=plates.resultants,
    )


def characteristic_roots(case: Case) -> Array:
    """The roots of his characteristic equation whose modes decay to the right; of a complex pair, one."""
    roots = -np.linalg.eigvals(PlateEquations(case).linear_slopes[:, :6]).astype(complex)
    return np.sort(roots[(roots.real > 0) & (roots.imag >= 0)])


def _has_one_adhesive(case: Case) -> bool:
    return case.bond_line.is_uniform


def _solve_case(case: Case, options: Options) -> Solution:
    if case.adhesive.law is None or not _has_one_adhesive(case):
        return _solve(case, None)
    # SciPy's collocation is slow to import, and a linear solve has no need of it.
    from .appendix import solve_nonlinear

    return replace(solve_nonlinear(case), warnings=scope.layup_warnings(case) + thermal_warnings(case))


def _failure(case: Case, options: Options) -> Failure:
    from .appendix import failure

    return failure(case, options)


def _peel_spring(case: Case) -> float:
    return confined_modulus(case.bond_line.uniform.material.stiffness()) / case.adhesive.thickness


delale = Model(
    "delale",
    _solve_case,
    (
        "plane strain",
        "adherends are plates that stretch, bend and shear, but keep their thickness",
        "adhesive stress is uniform through its thickness, and feels the in-plane strain",
        "the adhesive has no free edge, so shear peaks at the very end",
    ),
    scope.first_of(scope.joints(scope.is_two_free_plates, "two plates on one bond"), scope.symmetric_plates),
    laws=tuple(LAW_TYPES),
    follows_where=_has_one_adhesive,
    failure=_failure,
    reads=(),
    takes_heat=True,
    takes_zones=True,
    peel_spring=_peel_spring,
    corrections=(CURVE_READING, CLOSED_CRACKS),
    citation="F. Delale, F. Erdogan and M. N. Aydinoglu, Stresses in adhesively bonded joints: a closed-form solution, "
    "NASA CR-165638 (1980).",
)
