"""The tension tee as two beams on an elastic foundation. The paper names the method and gives no equations.

    sigma'''' + 4 chi^4 sigma = k q/D1,   k = E/h0,   chi^4 = k (1/D1 + 1/D2)/4

q is the pull on the web's footprint. At the flange's edge the skin brings the moment and the shear force of
its supports: sigma'' = k M/D2, sigma''' = k Q/D2.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from ....joints import Case, Options, Profile, Solution
from ....joints.loading.loads import SurfaceLoad
from ....joints.springs import free_peel_spring
from ....joints.support.arrays import Array
from ...beams.beams_on_springs import foundation
from ...equations.shapes import Sum


def _under_web(mu: complex, web: float, level: float, x: Array) -> Array:
    """The solution for an endless flange."""
    steps = [np.sign(s) * -np.expm1(-mu * np.abs(s)).real for s in (x + web, x - web)]
    return level * (steps[0] - steps[1]) / 2


def solve_tee(case: Case, pull: SurfaceLoad, options: Options) -> Solution:
    P = pull.force
    half = case.half_overlap
    web = pull.width / 2
    flange, skin = (part.plate(options.textbook).bending for part in case.adherends.values())
    k = free_peel_spring(case)
    chi = (k * (1 / flange + 1 / skin) / 4) ** 0.25
    mu = chi * (1 + 1j)
    level = pull.traction * skin / (flange + skin)
    tail = level * (np.exp(-mu * (half - web)) - np.exp(-mu * (half + web))) / 2
    second = k * case.loading.ends["lower_right"].moment / skin - (mu**2 * tail).real
    third = -k * P / 2 / skin + (mu**3 * tail).real
    from_edges = foundation(chi, half, {2: (second, second), 3: (-third, third)})
    peel = Profile(Sum(partial(_under_web, mu, web, level), from_edges), half)
    return Solution("hart-smith", case, {"peel": peel}, details={"peak_to_average": peel.peak * 2 * half / P})
