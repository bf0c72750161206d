"""Linear elastic materials.

Axis 1 follows the fibre, axis 2 lies across it in the ply, axis 3 runs through the thickness. Stiffness
matrices are in Voigt order (11, 22, 33, 23, 13, 12), with engineering shear strains.
"""

from __future__ import annotations

from dataclasses import dataclass, field, fields

import numpy as np

from ..support.arrays import Array
from ..support.errors import InputError, finite, positive, set_positive
from .strengths import STRENGTH_KEYS, PlyStrengths

# Handbooks round E, G and nu separately, which leaves them up to about this far from G = E/(2(1 + nu)).
_ROUNDING = 0.005

#: The rule by which an isotropic material gets the constant that was not given.
FROM_THE_OTHER_TWO = "from G = E/(2(1 + nu))"


class _Named:
    #: The built-in material that it is based on, and the constants that were given in place of that one's. It is no
    #: field, so it counts for nothing in a comparison or a stored file.
    _origin: tuple[str, frozenset[str]] | None = None


@dataclass(frozen=True, init=False)
class Isotropic(_Named, PlyStrengths):
    """An isotropic material, from any two of ``E``, ``G`` and ``nu``. ``expansion`` is per degree.

    It is a metal, unless it is given ``strengths`` as an ``Orthotropic`` ply is.
    """

    E: float
    nu: float
    expansion: float | None
    _given: tuple[tuple[str, float], ...] = field(init=False, compare=False, repr=False)

    def __init__(
        self,
        E: float | None = None,
        nu: float | None = None,
        G: float | None = None,
        expansion: float | None = None,
        **strengths: float | None,
    ) -> None:
        PlyStrengths.__init__(self, **strengths)
        for key, value in (("E", E), ("G", G), ("nu", nu)):
            if callable(value):
                raise InputError(
                    key, None, f"give a number; for a function of x, give a zone Graded({key}=...)"
                )
        self._check_strengths()
        object.__setattr__(self, "expansion", None if expansion is None else finite("expansion", expansion))
        checks = (("E", E, positive), ("G", G, positive), ("nu", nu, finite))
        given = {key: check(key, value) for key, value, check in checks if value is not None}
        if len(given) < 2:
            raise InputError("", given, "give any two of E, G and nu")
        ratio = given["nu"] if "nu" in given else given["E"] / (2 * given["G"]) - 1
        if not -1 < ratio < 0.5:
            if "nu" in given:
                raise InputError("nu", nu, "the material is not positive definite; give -1 < nu < 0.5")
            raise InputError(
                "G",
                G,
                f"E = {E:g} and G imply nu = {ratio:.2f}, and no solid has 0.5 or more: the material would not be "
                "positive definite. Data sheets often take the two from different tests. Keep G and give nu (about "
                "0.35 for an epoxy), or keep E and give nu; shear matters more in a lap, so prefer G",
            )
        object.__setattr__(self, "nu", ratio)
        object.__setattr__(self, "E", given["E"] if "E" in given else 2 * given["G"] * (1 + ratio))
        object.__setattr__(self, "_given", tuple(given.items()))
        if len(given) == 3 and abs(given["G"] / self.G - 1) > _ROUNDING:
            raise InputError(
                "G", G, f"E = {E:g} and nu = {nu:g} imply G = {self.G:.6g}; give only two of the three"
            )

    @property
    def G(self) -> float:
        """The shear modulus, in the units of E."""
        return self.E / (2 * (1 + self.nu))

    @property
    def given(self) -> dict[str, float]:
        """The constants as the user gave them."""
        expansion = {} if self.expansion is None else {"expansion": self.expansion}
        return dict(self._given) | expansion | self._given_strengths

    @property
    def assumed(self) -> dict[str, tuple[float, str]]:
        """Each constant that was not taken as given, with its value and the rule that gave it."""
        if len(self._given) == 3:
            return {"G": (self.G, "E and nu are used, the given G only checked")} | self._assumed_strengths
        (missing,) = {"E", "G", "nu"} - set(self.given)
        return {missing: (getattr(self, missing), FROM_THE_OTHER_TWO)} | self._assumed_strengths

    def stiffness(self) -> Array:
        """Hooke's law as a 6 x 6 Voigt matrix, for engineering shear strains."""
        shear = self.G
        matrix = np.diag([2 * shear] * 3 + [shear] * 3)
        matrix[:3, :3] += 2 * shear * self.nu / (1 - 2 * self.nu)
        return matrix

    @property
    def expansions(self) -> dict[str, float | None]:
        """Each key that a thermal load needs."""
        return {"expansion": self.expansion}


@dataclass(frozen=True)
class Orthotropic(_Named, PlyStrengths):
    """An orthotropic material; transversely isotropic unless the optional constants say otherwise.

    Its strengths are keywords. ``Xt`` and ``Xc`` check fibre failure; ``Yt``, ``Yc`` and ``S12`` matrix cracking; and
    ``Zt``, ``S13`` and ``S23`` delamination. A tape's last three are assumed from the others if they are not given.
    """

    E1: float
    E2: float
    G12: float
    nu12: float
    nu23: float | None = None
    E3: float | None = None
    G13: float | None = None
    G23: float | None = None
    nu13: float | None = None
    expansion1: float | None = None
    expansion2: float | None = None
    expansion3: float | None = None

    def __post_init__(self) -> None:
        self._check_strengths()
        set_positive(self, "E1", "E2", "G12")
        set_positive(self, "E3", "G13", "G23", optional=True)
        object.__setattr__(self, "nu12", finite("nu12", self.nu12))
        for name in ("nu23", "nu13", "expansion1", "expansion2", "expansion3"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, finite(name, getattr(self, name)))
        if self.G23 is None and self.nu23 is not None and self.nu23 <= -1:
            raise InputError("nu23", self.nu23, "the material is not positive definite; give nu23 > -1")
        normal = self._compliance()[:3, :3]
        scale = np.sqrt(np.diag(normal))
        if np.linalg.eigvalsh(normal / np.outer(scale, scale))[0] <= 1e-12:
            raise InputError(
                "",
                self.given,
                "the material is not positive definite; lower the Poisson's ratios nu12, nu13 and nu23 "
                "(each nu_ij must be under sqrt(Ei/Ej) in size), or check that E1 is the fibre direction",
            )

    @property
    def given(self) -> dict[str, float]:
        """The constants as the user gave them."""
        values = {
            item.name: getattr(self, item.name) for item in fields(self) if item.name not in STRENGTH_KEYS
        }
        return {name: value for name, value in values.items() if value is not None} | self._given_strengths

    @property
    def assumed(self) -> dict[str, tuple[float, str]]:
        """Each constant that was not given, with its value and the rule that gave it."""
        rules = {
            "E3": (self.E2, "equal to E2"),
            "G13": (self.G12, "equal to G12"),
            "nu13": (self.nu12, "equal to nu12"),
        }
        # The rule gives 0.35 to 0.5 for tapes, as tests do; it grows without limit for a nu12 that no tape has.
        nu12 = min(self.nu12, 0.375)
        nu23 = nu12 * (1 - nu12 * self.E2 / self.E1) / (1 - nu12) if self.nu23 is None else self.nu23
        rules["nu23"] = nu23, "for tape, from nu12 (1 - nu21)/(1 - nu12)"
        if self.G23 is None:
            rules["G23"] = (self.E2 / (2 * (1 + nu23)), "from E2/(2(1 + nu23))")
        if self.expansion2 is not None and not self.is_fabric:
            rules["expansion3"] = (self.expansion2, "equal to expansion2")
        elastic = {name: rule for name, rule in rules.items() if getattr(self, name) is None}
        return elastic | self._assumed_strengths

    @property
    def _is_tape(self) -> bool:
        # A fabric, or a laminate that is given as one ply, is stiffer across its plane than through it.
        return self.E2 <= self.E1 / 2 and (self.E3 is None or self.E3 >= 0.75 * self.E2)

    @property
    def is_fabric(self) -> bool:
        """Stiff both ways in its plane, yet soft in shear; so not transversely isotropic."""
        return 0.5 < self.E2 / self.E1 < 2 and self.G12 < self.E2 / 4

    @property
    def expansions(self) -> dict[str, float | None]:
        """Each key that a thermal load needs."""
        return {f"expansion{axis}": constants(self).get(f"expansion{axis}") for axis in (1, 2, 3)}

    def stiffness(self) -> Array:
        """Hooke's law as a 6 x 6 Voigt matrix in the material's own axes, for engineering shear strains."""
        return np.linalg.inv(self._compliance())

    def _compliance(self) -> Array:
        c = constants(self)
        matrix = np.diag([1 / c[name] for name in ("E1", "E2", "E3", "G23", "G13", "G12")])
        coupling = np.zeros((6, 6))
        coupling[0, 1] = -c["nu12"] / c["E1"]
        coupling[0, 2] = -c["nu13"] / c["E1"]
        coupling[1, 2] = -c["nu23"] / c["E2"]
        return matrix + coupling + coupling.T


Material = Isotropic | Orthotropic


def constants(material: Material) -> dict[str, float]:
    """Every engineering constant of a material, given or assumed."""
    return material.given | {name: value for name, (value, _) in material.assumed.items()}
