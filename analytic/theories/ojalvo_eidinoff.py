"""Ojalvo and Eidinoff's single lap (1978): Goland and Reissner's, with the adhesive's thickness kept.

The shear strain takes in the slope of the adherends, and the levers reach the adhesive's mid-plane. With b = h/t:

    tau'' = m^2 (tau - level),        m^2 = (2G/(A h)) (1 + 3 (1 + b)^2)
    sigma^(4) - a sigma'' + (2E/(D h)) sigma = 0,     a = G t/(2D)

At the ends, sigma'' = E M/(h D) and sigma^(3) - a sigma' = -E V/(h D), with M = k P (t + h)/2. The equations are
those of the program SIMBBAAT; the paper was not consulted.
"""

from __future__ import annotations

import math

from ...joints import Case, Model, Options, Profile, Solution
from ...joints.results.revisions import CLOSED_CRACKS
from ...joints.springs import peel_modulus, shear_spring
from .. import scope
from ..beams.edge_loads import edge_moments, overlap_loads
from ..equations.shapes import EvenQuartic
from ..equations.shear_equation import ShearEquation


def _solve(case: Case, options: Options) -> Solution:
    P = case.loading.tension
    c = case.half_overlap
    t = case.upper.thickness
    h = case.adhesive.thickness
    plate = case.upper.plate()
    spring = shear_spring(case)
    k = edge_moments(case, overlap_loads(case, gap=0.0), gap=0.0).get("moment_factor", 1.0)
    moment = k * P * (t + h) / 2
    force = (1 - k) * P * (t + h) / (2 * c)

    bending = 3 * (1 + h / t) ** 2
    rate = math.sqrt(2 * spring * (1 + bending) / plate.extension)
    slope = spring * P * (1 + bending * k) / plate.extension
    shear = ShearEquation(rate, c, slope, -slope, (slope / rate**2 - P / 2) / c)
    opening = peel_modulus(case) / (h * plate.bending)
    a = spring * h * t / (2 * plate.bending)
    peel = EvenQuartic.with_ends(a, 2 * opening, c, opening * moment, -opening * force, -a)
    details = {"moment_factor": k, "edge_moment_upper": -moment, "edge_moment_lower": moment}
    stresses = {"shear": shear.elastic(), "peel": Profile(peel, c)}
    return Solution("ojalvo-eidinoff", case, stresses, details=details if case.rotates else {})


ojalvo_eidinoff = Model(
    "ojalvo-eidinoff",
    _solve,
    (
        "identical, homogeneous adherends that stretch and bend, but neither shear nor change thickness",
        "the adhesive is a shear and a peel spring with no free edge, and its thickness counts in the levers",
        "the edge-moment factor is Goland and Reissner's",
    ),
    scope.identical_lap,
    reads=(),
    corrections=(CLOSED_CRACKS,),
    citation="Ojalvo and Eidinoff (1978), at second hand from the program SIMBBAAT (mluyat).",
)
