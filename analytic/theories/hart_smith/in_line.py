"""His scarf and stepped lap (NASA CR-112237): shear lag between two bars whose stiffness changes along the joint.

With N the force in ``upper`` and s its slip over ``lower``:   N' = tau(s),   s' = N/S1 - (P - N)/S2 + mismatch.
Written as N = a (s' - mismatch) + P S1/(S1 + S2), with a = S1 S2/(S1 + S2), this stays regular at a scarf's sharp
tips. It is solved on cells that grow by 1.5% from each step, which leaves about 1e-5 of the peak.
"""

from __future__ import annotations

import math
from functools import partial
from itertools import pairwise

import numpy as np
from scipy.linalg import solveh_banded

from ....joints import Case, ConvergenceError, Options, Profile, Solution
from ....joints.materials.laminate import plate_modulus, young_modulus
from ....joints.results.steps import step_edges
from ....joints.springs import shear_spring
from ....joints.support.arrays import Array
from ....joints.support.profile import between_samples

_GROWTH = 0.015
_MOST_ITERATIONS = 200
# In degrees. At this slope his mean shear, P/l, is 3% above the true P cos^2(angle)/l.
_SMALL_ANGLE = 10.0


def _bar(case: Case, name: str, x: Array, textbook: bool) -> tuple[Array, Array]:
    """The stiffness and the thermal strain of what is left of an adherend. Its first plies are the first to go."""
    part = case.adherends[name]
    layout = case.layout
    modulus = young_modulus if textbook else plate_modulus
    levels = np.array([segment.y for segment in layout.segments])
    rise = layout.slope * x + levels[step_edges(case)[1:-1].searchsorted(x)]
    cut = part.thickness / 2 + (rise if name == "upper" else -rise)
    near, far = np.array([(ply.near, ply.far) for ply in part.plies]).T
    moduli = [modulus(ply.stiffness) for ply in part.plies]
    fractions = (far - np.clip(cut[:, None], near, far)) * moduli
    stiffness = fractions.sum(axis=1)
    return stiffness, fractions @ case.thermal_strains.along(name, textbook) / stiffness


def _nodes(case: Case, spring: float) -> Array:
    half = case.half_overlap
    slope = case.layout.slope
    if slope:
        depths = [ply.far - part.thickness / 2 for part in case.adherends.values() for ply in part.plies]
        edges = np.unique(np.clip(np.round(np.outer([1, -1], depths) / slope / half, 9), -1, 1)) * half
    else:
        edges = step_edges(case)
    softest = min(plate_modulus(ply.stiffness) for part in case.adherends.values() for ply in part.plies)
    decay = math.sqrt(softest * case.upper.thickness / (len(edges) * spring))
    found = [edges]
    for left, right in pairwise(edges):
        reach = (right - left) / 2
        near = 0.1 * min(decay, reach)
        span = math.log1p(reach / near)
        inward = near * np.expm1(np.linspace(0, span, 1 + math.ceil(span / _GROWTH)))
        found += [left + inward[1:], right - inward[1:-1]]
    return np.sort(np.concatenate(found))


class SlipAlongBond:
    """As ``PlasticZones``, for a joint in line. With no ``shear_yield`` the adhesive stays elastic."""

    def __init__(self, case: Case, options: Options, shear_yield: float = math.inf) -> None:
        self._case = case
        self._yield = shear_yield
        self._spring = shear_spring(case)
        x = _nodes(case, self._spring)
        self._x = x
        P = case.loading.tension
        lengths = np.diff(x)
        middles = (x[1:] + x[:-1]) / 2
        (S1, free1), (S2, free2) = (_bar(case, name, middles, options.textbook) for name in case.adherends)
        self._links = S1 * S2 / (S1 + S2) / lengths
        self._widths = np.convolve(lengths, [0.5, 0.5])
        # What each node would hand over if there were no slip.
        forces = P * S1 / (S1 + S2) - self._links * lengths * (free1 - free2)
        self._handed = np.diff(forces, prepend=P, append=0)
        self.is_overloaded = abs(P) >= shear_yield * case.joint.overlap
        #: The stress that each node's slip would give if the adhesive stayed elastic.
        self._trial = np.full_like(x, math.copysign(math.inf, -P)) if self.is_overloaded else self._solved()

    def _residual(self, trial: Array) -> Array:
        stretch = np.diff(self._links * np.diff(trial) / self._spring, prepend=0, append=0)
        return self._handed + stretch - self._widths * np.clip(trial, -self._yield, self._yield)

    def _solved(self) -> Array:
        """Newton's method, banded as SciPy's is not. The energy is convex: halve a step until it no longer climbs."""
        links = self._links / self._spring
        trial = np.zeros_like(self._x)
        for _ in range(_MOST_ITERATIONS):
            is_elastic = np.abs(trial) < self._yield
            held = self._widths * (is_elastic if is_elastic.any() else 1e-4)
            bands = np.array([np.append(0, -links), np.convolve(links, [1, 1]) + held])
            step = solveh_banded(bands, self._residual(trial))
            if np.abs(step).max() <= 1e-8 * np.abs(trial).max():
                return trial + step
            for _ in range(60):
                if step @ self._residual(trial + step) > -0.1 * (step @ self._residual(trial)):
                    break
                step /= 2
            trial = trial + step
        raise ConvergenceError("hart-smith found no equilibrium along this bond")

    @property
    def peak_strain(self) -> float:
        """Over the yield strain."""
        return float(np.abs(self._trial).max() / self._yield)

    @property
    def details(self) -> dict[str, float]:
        return {"plastic_length": float(self._widths[np.abs(self._trial) >= self._yield].sum())}

    def strain(self, x: Array) -> Array:
        """Over the yield strain."""
        return np.interp(x, self._x, self._trial) / self._yield

    def shear(self) -> Profile:
        stress = np.clip(self._trial, -self._yield, self._yield)
        return self._case.profile(partial(between_samples, self._x, stress))


def solve_in_line(case: Case, shear: Profile) -> Solution:
    warnings = []
    if case.layout.has_filled_butts:
        warnings.append("its butts carry nothing, though they are filled")
    angle = math.degrees(math.atan(case.layout.slope))
    if angle > _SMALL_ANGLE:
        warnings.append(
            f"it assumes a small slope, and this scarf's is {angle:.0f} degrees: it takes the mean shear as "
            f"{1 + case.layout.slope**2:.3g} times the true one, and leaves out the peel. Use fem"
        )
    return Solution("hart-smith", case, {"shear": shear}, warnings=tuple(warnings))
