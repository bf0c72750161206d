"""Two identical beams joined by shear and peel springs: the overlap of Goland-Reissner and of Hart-Smith.

    tau''' = beta^2 tau',        beta^2 = (G/h0)(2/A + t^2/(2D))
    sigma'''' = -4 chi^4 sigma,  chi^4 = E/(2 h0 D)

At x = c the loaded adherend carries the tension P, the moment M and the shear force Q. The conditions are
tau' = -(G/h0)(P/A + M t/(2D)), sigma'' = E M/(h0 D), sigma''' = E Q/(h0 D), and that tau carries P.
"""

from __future__ import annotations

import math

import numpy as np

from ..joints import Case, Profile
from ..joints.arrays import Array
from ..joints.laminate import young_modulus
from .shapes import even_and_odd


def peel_modulus(case: Case) -> float:
    """The adhesive's Young's modulus, which the classic theories use although the layer is confined."""
    return young_modulus(case.adhesive.material.stiffness(), axis=2)


def equal_beam_stresses(
    case: Case, extension: float, bending: float, moment: float, shear_force: float
) -> dict[str, Profile]:
    c, t, h0, P = case.half_overlap, case.upper.thickness, case.adhesive.thickness, case.load.tension
    shear_spring = case.adhesive.material.stiffness()[4, 4] / h0
    beta = math.sqrt(shear_spring * (2 / extension + t**2 / (2 * bending)))
    end_slope = -shear_spring * (P / extension + moment * t / (2 * bending))
    amplitude = end_slope / (beta * math.tanh(beta * c))
    level = -P / (2 * c) - end_slope / (beta**2 * c)

    def shear(x: Array) -> Array:
        return level + amplitude * even_and_odd(beta, x, c)[0]

    foundation = peel_modulus(case) / (h0 * bending)
    mu = (foundation / 2) ** 0.25 * (1 + 1j)
    second, third = mu**2, mu**4 * complex(even_and_odd(mu, c, c)[1])
    conditions = [[second.real, second.imag], [third.real, third.imag]]
    a, b = np.linalg.solve(conditions, [foundation * moment, foundation * shear_force])

    def peel(x: Array) -> Array:
        even = even_and_odd(mu, x, c)[0]
        return a * even.real + b * even.imag

    return {"shear": Profile(shear, c), "peel": Profile(peel, c)}
