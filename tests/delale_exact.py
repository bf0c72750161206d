"""Delale's equations (1)-(5) as they stand, twelve states, solved in high precision: the tests' oracle.

It shares nothing with the product: no elimination, no Schur form, no scaling.
"""

import mpmath as mp
import numpy as np

from bondline.joints import Isotropic


def _plate(part):
    h = mp.mpf(part.thickness)
    material = part.material
    if isinstance(material, Isotropic):
        E = mp.mpf(material.E)
        nu = mp.mpf(material.nu)
        G = E / (2 * (1 + nu))
        product = nu**2
    else:
        E = mp.mpf(material.E1)
        G = mp.mpf(material.G12)
        product = mp.mpf(material.nu12) ** 2 * material.E2 / E
    return h, (1 - product) / (h * E), 5 * h * G / 6, 12 * (1 - product) / (h**3 * E)


def _system(case):
    h1, C1, B1, D1 = _plate(case.upper)
    h2, C2, B2, D2 = _plate(case.lower)
    h0, E, nu = map(mp.mpf, (case.adhesive.thickness, case.adhesive.material.E, case.adhesive.material.nu))
    N1, Q1, M1, N2, Q2, M2, u1, v1, b1, u2, v2, b2 = (mp.eye(12)[i, :] for i in range(12))
    tau = E / (2 * (1 + nu)) * (u1 - h1 / 2 * b1 - u2 - h2 / 2 * b2) / h0
    strain_x = (C1 * N1 - h1 / 2 * D1 * M1 + C2 * N2 + h2 / 2 * D2 * M2) / 2
    sigma = ((v1 - v2) / h0 + nu / (1 - nu) * strain_x) * (E * (1 - nu) / (1 - nu - 2 * nu**2))
    rows = [tau, sigma, Q1 - (h1 + h0) / 2 * tau, -tau, -sigma, Q2 - (h2 + h0) / 2 * tau]
    rows += [C1 * N1, Q1 / B1 - b1, D1 * M1, C2 * N2, Q2 / B2 - b2, D2 * M2]
    return mp.matrix([row.tolist()[0] for row in rows]), tau, sigma


def squared_roots(case):
    """The three roots of the report's cubic (13)."""
    roots = sorted(np.linalg.eigvals(np.array(_system(case)[0].tolist(), dtype=float)), key=abs)[6:]
    return sorted((root**2 for root in roots if root.real > 0), key=abs)


def exact_stresses(case, loads, x):
    """Shear and peel at ``x`` by the transfer matrix, with enough digits to absorb its growth."""
    half = case.half_overlap
    growth = 2 * half * np.abs(np.linalg.eigvals(np.array(_system(case)[0].tolist(), dtype=float)).real).max()
    with mp.workdps(int(60 + 1.5 * growth)):
        matrix, tau, sigma = _system(case)
        across = mp.expm(matrix * (2 * mp.mpf(half)))
        # Eq. (10), with adherend 2 held still at the left end.
        rows = [across[i, :] for i in range(6)] + [mp.eye(12)[i, :] for i in (3, 4, 5, 9, 10, 11)]
        ends = (loads.upper_right, loads.lower_right, loads.lower_left)
        values = [value for end in ends for value in (end.axial, end.shear, end.moment)] + [0, 0, 0]
        start = mp.lu_solve(mp.matrix([row.tolist()[0] for row in rows]), mp.matrix(values))
        states = [mp.expm(matrix * (mp.mpf(float(point)) + half)) * start for point in x]
        return [np.array([float((row * state)[0]) for state in states]) for row in (tau, sigma)]
