"""Seeded joints of laminates that have strengths, and the true error of their ply measures."""

from dataclasses import replace

import numpy as np
from general_joints import PATTERNS, random_load
from shaped_cases import Draw, cracked, filleted, scarfed, stepped
from shaped_joints import much_finer

from bondline.joints import Adherend, Allowables, GeneralJoint, Isotropic, Load, Orthotropic, TensionTee
from bondline.joints.results.plies.measures import PlyMeasures

# Typical constants, of no product.
CARBON = Orthotropic(
    171420,
    9080,
    5290,
    0.32,
    0.45,
    expansion1=-0.5e-6,
    expansion2=26e-6,
    Xt=2326,
    Xc=1200,
    Yt=62,
    Yc=200,
    S12=92,
)
GLASS = Orthotropic(
    42e3, 11e3, 4200, 0.28, 0.4, expansion1=7e-6, expansion2=22e-6, Xt=1050, Xc=620, Yt=35, Yc=120, S12=70
)
METAL = Isotropic(70e3, 0.33, expansion=23e-6)


class LaminateDraw(Draw):
    """Two to four plies at any angle. A fifth are hybrids or have metal layers, and a fifth have unequal plies."""

    def __init__(self, seed):
        super().__init__(seed)
        self.overlap = self.thickness * self.within(4, 20)
        self.is_symmetric = False

    def adherend(self, thickness):
        count = self.one_of(2, 3, 3, 4)
        angles = [self.one_of(0, 0, 90, 45, -45, round(self.rng.uniform(-90, 90))) for _ in range(count)]
        materials = [self.one_of(CARBON, CARBON, GLASS)] * count
        shares = [1] * count
        kind = self.rng.random()
        if kind < 0.2:
            materials[self.rng.integers(2)] = self.one_of(GLASS, METAL)
        elif kind < 0.4:
            shares = [self.within(1, 3) for _ in range(count)]
        plies = list(zip(materials, angles, shares, strict=True))
        if self.is_symmetric:
            plies = plies[:2] + plies[: count // 2][::-1]
        materials, angles, shares = zip(*plies, strict=True)
        return Adherend(thickness, materials, angles, ply_shares=shares)

    def flat(self, *more):
        """The inner adherend of a double joint must be symmetric."""
        self.is_symmetric = True
        case = super().flat(*more)
        self.is_symmetric = False
        lower = case.lower if case.joint.bond_lines == 2 else self.adherend(case.lower.thickness)
        return replace(
            case, upper=replace(self.adherend(self.thickness), taper=case.upper.taper), lower=lower
        )


def _plain(draw):
    """Some are in compression, or carry in-plane shear as well."""
    case = draw.flat(TensionTee(draw.overlap, draw.arm))
    if case.rotates:
        return case
    tension = case.load.tension
    load = replace(
        case.load, tension=tension * draw.one_of(1, 1, -1), in_plane_shear=tension * draw.one_of(0, 0, 0.5)
    )
    return replace(case, load=load)


def _general(draw):
    case = draw.flat()
    load = random_load(draw.one_of(*PATTERNS), draw.rng, draw.thickness)
    upper = replace(case.upper, taper=None)
    return replace(case, joint=GeneralJoint(draw.overlap, draw.arm), upper=upper, load=load)


def _cooled(draw):
    return replace(draw.flat(), load=Load(temperature_change=-150))


def _in_line(draw):
    return draw.one_of(scarfed, stepped)(draw)


_KINDS = (_plain, _general, filleted, _plain, cracked, _in_line, _plain, _cooled, _general, _plain)


def random_laminate(seed):
    """Half average over one ply, and the rest over a fifth of one to ten."""
    draw = LaminateDraw(seed)
    case = _KINDS[seed % len(_KINDS)](draw)
    if draw.rng.random() < 0.5:
        return case
    length = min(case.ply_checks.averaging_length * draw.within(0.2, 10), case.joint.overlap)
    return replace(case, allowables=Allowables(averaging_length=length))


def figures_of(measures):
    """By kind: the means, sigma_1, sigma_2, tau_12, and each mode's utilisation."""
    plies = np.array([each[3:] for each in measures.plies])
    return {
        "means": np.array([(each.tension, each.shear) for each in measures.interfaces]),
        "sigma_1": plies[:, :2],
        "sigma_2": plies[:, 2:4],
        "tau_12": plies[:, 4],
    } | {mode: np.array(place.utilisation) for mode, place in measures.critical.items()}


def errors_of(found, true):
    """Each as a fraction of the greatest of its kind. One that hardly acts has a hundredth of the greatest of all."""
    sizes = {kind: np.abs(values).max() for kind, values in true.items()}
    stress = max(sizes[kind] for kind in ("means", "sigma_1", "sigma_2", "tau_12"))
    modes = list(true)[4:]
    least = dict.fromkeys(true, stress / 100) | {"means": stress / 1e4}
    least |= {mode: max(sizes[each] for each in modes) / 100 for mode in modes}
    return {kind: np.abs(found[kind] - true[kind]).max() / max(sizes[kind], least[kind]) for kind in true}


def at_denser_stations(case, field):
    """The figures of a ``field``, at stations that are five times as close."""
    return figures_of(PlyMeasures(case, field.plies, _density=5))


def error_over_estimate(solution):
    """The worst of every measure and mode, against a much finer solve that is read at denser stations."""
    measures = solution.ply_measures
    errors = errors_of(figures_of(measures), at_denser_stations(solution.case, much_finer(solution)))
    return max(errors.values()) / measures.error_estimate
