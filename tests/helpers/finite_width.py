"""Seeded joints of every kind with a width, and the true error of fem-3d on one."""

from dataclasses import replace

from shaped_cases import SHAPES, Draw

from bondline.fem import fem
from bondline.fem.discretisation.spaces import HighOrderSpace
from bondline.fem.results.solution import discrete_field
from bondline.fem.width.refinement import Resolution, difference, modes_of, side_zone, solve_on
from bondline.joints import CrackedLapShear, Isotropic, Load, Options, SingleLap, TensionTee, Zone
from bondline.joints.support.threads import one_thread


def _tee(draw):
    case = draw.in_line(TensionTee(draw.overlap, draw.arm))
    return replace(case, load=case.load.scaled(0.05))


def _sheared(draw):
    case = draw.in_line(SingleLap(draw.overlap, draw.arm, "balanced"))
    return replace(case, load=Load(in_plane_shear=case.load.tension))


KINDS = [
    *[Draw.flat] * 3,
    *(SHAPES[shape] for shape in ("fillet", "scarf", "steps", "flush")),
    _tee,
    _sheared,
    lambda draw: draw.in_line(CrackedLapShear(draw.overlap, draw.arm)),
]


def wide_joint(seed):
    """From 3 to 100 thicknesses wide."""
    draw = Draw(seed)
    return replace(KINDS[seed % len(KINDS)](draw), width=draw.thickness * draw.within(3, 100))


def wide_zoned_joint(seed):
    """The same with a zone at each end and one within: voids, or adhesives from 1/20 to 5 times as stiff."""
    case = wide_joint(seed)
    draw = Draw(seed + 1000)
    overlap = case.joint.overlap
    zones = []
    for at in ("left", "right", overlap * draw.rng.uniform(-0.15, 0.15)):
        E = case.adhesive.material.E * draw.within(0.05, 5)
        material = Isotropic(E, 0.5 - draw.within(0.03, 0.2), expansion=draw.within(30e-6, 120e-6))
        kind = draw.one_of("void", "uniform", "uniform", "graded")
        length = overlap * draw.within(0.02, 0.22)
        if kind != "void":
            zones.append(Zone(at, length, material, grading=draw.one_of(1, 2) if kind == "graded" else None))
        elif not case.adhesive.fillet:
            zones.append(Zone(at, length, "void"))
    return replace(case, adhesive=replace(case.adhesive, zones=zones))


def true_error(solution):
    """Against two orders more, a finer plane strain, and about half as many modes again."""
    case = solution.case
    solid = solution._solid
    plane = discrete_field(fem(case, Options(tol=5e-4, max_unknowns=10**6)))
    level = Resolution(solid.space.order + 2, 6, 0.25 / solid.space.order, 1.7)
    with one_thread():
        space = HighOrderSpace(plane.space.mesh, level.order)
        finer = solve_on(case, plane, space, modes_of(case, plane, level), None, 1e-3)
    return difference(finer, solid, side_zone(case))
