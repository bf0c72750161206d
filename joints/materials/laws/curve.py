"""A measured stress-strain curve as a law, and how a real test's record is read."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ...support.arrays import Array
from ...support.errors import InputError, finite, one_of, set_positive
from ..elastic import Isotropic
from .base import ShearCurveLaw, bulk_modulus, tension_as_shear
from .toe import with_toe_corrected

# A record that ends this far below its peak has recorded the break too.
_MOST_DROOP = 0.1
# A record that wavers is averaged down to about this many points.
_SMOOTHED_POINTS = 30
# How far the curve's initial slope may be from the material's modulus: without a word, and at all.
_CLOSE = 1.15
_TOO_FAR = 5.0
# A glassy polymer's strength is about 3% of its modulus. One that reaches this fraction stretches as a rubber does.
_RUBBERY = 0.1
_SMALL_STRAIN = 0.5
_AS_PER_CENT = "strain is read as per cent"


@dataclass(frozen=True)
class CurveLaw(ShearCurveLaw):
    """Points of a ``test`` in "shear" or "tension", joined by straight lines, and level beyond the last.

    The material gives the bulk modulus. Without an ``ultimate_strain``, it breaks where the curve ends.
    """

    test: str
    strain: Sequence[float]
    stress: Sequence[float]
    ultimate_strain: float | None = None
    #: Of a file: what was inferred in reading it, and the heading of its strain if that has a unit.
    _notes: ClassVar[tuple[str, ...]] = ()
    _strain_from: ClassVar[str] = ""

    type: ClassVar[str] = "curve"
    has_corners = True

    def __post_init__(self) -> None:
        test = "tension" if str(self.test).lower() == "tensile" else self.test
        object.__setattr__(self, "test", one_of("test", test, ("shear", "tension")))
        set_positive(self, "ultimate_strain", optional=True)
        for name in ("strain", "stress"):
            values = getattr(self, name)
            if not isinstance(values, list | tuple | np.ndarray) or len(values) < 2:
                raise InputError(name, values, "give a list of two or more numbers, as in [0, 0.04, 0.5]")
            object.__setattr__(self, name, tuple(finite(name, each) for each in values))
        if len(self.stress) != len(self.strain):
            fix = f"it has {len(self.stress)} values for {len(self.strain)} strains; give one for each"
            raise InputError("stress", None, fix)

    def __hash__(self) -> int:
        # A long record would otherwise be hashed whole at every step of a solve.
        return hash((self.test, len(self.strain), self.strain[-1], self.stress[-1]))

    def _as_read(self, material: Isotropic) -> tuple[Array, Array, tuple[str, ...]]:
        found = _read(self, material)
        if self._strain_from and any(note.startswith(_AS_PER_CENT) for note in found[2]):
            fix = (
                "its strain is over 20 times what the material's modulus gives; check its unit, and give the bond's "
                "own slip or an extensometer's reading, since a crosshead's includes the adherends and the machine"
            )
            raise InputError("file: column", self._strain_from, fix)
        return found

    def in_shear(self, material: Isotropic) -> tuple[Array, Array]:
        """The strains and stresses of the curve as it was read, from the origin."""
        return self._as_read(material)[:2]

    def last_strain(self, material: Isotropic) -> float:
        return self.ultimate_strain or float(self.in_shear(material)[0][-1])

    def greatest_shear(self, material: Isotropic) -> float:
        return float(self.in_shear(material)[1][-1])

    def moduli(self, material: Isotropic, gamma: Array) -> tuple[Array, Array]:
        strain, stress = self.in_shear(material)
        slopes = np.append(np.diff(stress) / np.diff(strain), 0)
        return np.interp(gamma, strain, stress) / gamma, slopes[strain[1:].searchsorted(gamma)]

    def doubts(self, material: Isotropic) -> tuple[str, ...]:
        return (*self._notes, *self._as_read(material)[2])


@functools.lru_cache(maxsize=16)
def _read(law: CurveLaw, material: Isotropic) -> tuple[Array, Array, tuple[str, ...]]:
    notes: list[str] = []
    strain, stress = _loading_part(np.array(law.strain), np.array(law.stress), notes)
    name, modulus = ("G", material.G) if law.test == "shear" else ("E", material.E)
    strain, stress = with_toe_corrected(strain, stress, modulus, notes)
    strain, stress = _rising(strain, stress, notes)
    ratio = _initial_slope(strain, stress) / modulus
    if 1 / _TOO_FAR < 100 * ratio < _TOO_FAR and (strain[-1] > 1 or ratio < 0.02):
        strain = strain / 100
        ratio = 100 * ratio
        notes.append(f"{_AS_PER_CENT}, since only then does the curve start near {name}")
    # A rubber's tensile curve bends from the start, so only its first point shows its modulus.
    if law.test == "tension" and stress[-1] >= _RUBBERY * modulus:
        ratio = max(ratio, stress[1] / strain[1] / modulus)
    start = (
        f"the curve starts at a slope of {ratio * modulus:.4g}, and the material has {name} = {modulus:.4g}"
    )
    if not 1 / _TOO_FAR < ratio < _TOO_FAR:
        fix = "check the test and the units of both, and give a point in the elastic range"
        raise InputError("stress", None, f"{start}; {fix}")
    if not 1 / _CLOSE < ratio < _CLOSE:
        notes.append(f"{start}; the curve is followed, but linear models use {name}")
    if law.test == "tension":
        strain, stress = _as_shear(material, strain, stress, notes)
        if (np.diff(strain) <= 0).any():
            fix = "part of the curve is steeper than any solid of this bulk modulus"
            raise InputError("stress", None, fix)
    if law.ultimate_strain and law.ultimate_strain > 1.001 * strain[-1]:
        notes.append(
            f"the curve is held level from a shear strain of {strain[-1]:.3g} to the ultimate_strain"
        )
    return strain, stress, tuple(notes)


def _as_shear(material: Isotropic, strain: Array, stress: Array, notes: list[str]) -> tuple[Array, Array]:
    """A tensile test as a shear test. A rubber's points are matched by the first invariant of their stretch:

    gamma^2 = L^2 + 2/L - 3,   tau = gamma P/(L - 1/L^2),

    for the stretch L and the nominal stress P. That is exact if its energy depends on that invariant alone.
    """
    if stress[-1] < _RUBBERY * material.E:
        if strain[-1] > _SMALL_STRAIN:
            notes.append(
                f"the tensile curve is turned into shear by a rule for small strain, up to {strain[-1]:.0%}; "
                "give a shear test instead"
            )
        return tension_as_shear(material, strain, stress)
    notes.append(
        "the tensile curve is a rubber's, and is turned into shear at finite strain, as nominal stress against nominal "
        "strain. That is exact only for a solid such as the neo-Hookean; give a shear test if you have one"
    )
    stretch = 1 + strain[1:] - stress[1:] / (9 * bulk_modulus(material))
    gamma = (stretch - 1) * np.sqrt(1 + 2 / stretch)
    tau = stress[1:] * stretch**2 * np.sqrt(1 + 2 / stretch) / (stretch**2 + stretch + 1)
    return np.append(0, gamma), np.append(0, tau)


def _without_spikes(strain: Array, stress: Array, notes: list[str]) -> tuple[Array, Array]:
    """In a long record, one point far above all the others would pass for the peak, and the rest for the break."""
    if len(stress) < _SMOOTHED_POINTS:
        return strain, stress
    top = int(stress.argmax())
    others = np.delete(stress, top)
    if not 0 < top < len(stress) - 1 or not 0 < others.max() < (1 - _MOST_DROOP) * stress[top]:
        return strain, stress
    notes.append(
        f"point {top + 1}, a stress of {stress[top]:.4g}, stands alone above the curve, and is left out"
    )
    return np.delete(strain, top), others


def _loading_part(strain: Array, stress: Array, notes: list[str]) -> tuple[Array, Array]:
    """The record without what follows the break, and with positive signs."""
    if strain[np.abs(strain).argmax()] < 0 or stress[np.abs(stress).argmax()] < 0:
        strain, stress = (each * np.sign(each[np.abs(each).argmax()]) for each in (strain, stress))
        notes.append("the curve's signs are reversed, to make it positive")
    if (np.diff(strain) < 0).all():
        strain = strain[::-1]
        stress = stress[::-1]
    strain, stress = _without_spikes(strain, stress, notes)
    peak = stress.max()
    if peak <= 0 or strain.max() <= 0:
        raise InputError("stress", None, "the curve never leaves zero; give strains and stresses that rise")
    end = np.flatnonzero(stress >= (1 - _MOST_DROOP) * peak)[-1] + 1
    if end < len(stress):
        lost = 1 - stress[end:].min() / peak
        notes.append(
            f"the stress falls by {lost:.0%} at the end; the curve is cut at a strain of {strain[end - 1]:.4g}"
        )
    strain = strain[:end]
    stress = stress[:end]
    if len(strain) < 2 or strain.max() <= 0:
        raise InputError("stress", None, "the curve falls from the start; give one that rises from zero")
    retreat = np.maximum.accumulate(strain) - strain
    if retreat.max() > 0.05 * strain.max():
        at = int(retreat.argmax())
        fix = f"point {at + 1} goes back from {strain[:at].max():g}; give one loading, in rising order"
        raise InputError("strain", float(strain[at]), fix)
    return strain, stress


def _rising(strain: Array, stress: Array, notes: list[str]) -> tuple[Array, Array]:
    """The nearest curve from the origin that never falls. A record that already is one is kept as it is."""
    from scipy.optimize import isotonic_regression

    if len(strain) > 2 * _SMOOTHED_POINTS and min(np.diff(strain).min(), np.diff(stress).min()) < 0:
        strain, stress = _smoothed(strain, stress, notes)
    is_loaded = (strain > 0) & (stress > 0)
    if not is_loaded.any():
        raise InputError("stress", None, "no point has both a strain and a stress above zero; give some")
    if (stress[strain <= 0] > 0.05 * stress.max()).any():
        notes.append("the curve has stress at no strain; it is taken to start from the origin")
    strain, place = np.unique(strain[is_loaded], return_inverse=True)
    stress = np.bincount(place, stress[is_loaded]) / np.bincount(place)
    # Weighted by the strain that each point stands for, the fit keeps the area under the curve.
    fitted = isotonic_regression(stress, weights=np.gradient(np.append(0, strain))[1:]).x
    if (change := np.abs(fitted - stress).max() / stress.max()) > 1e-9:
        notes.append(
            f"where the stress falls, the curve is levelled, which moves it by up to {change:.1%} of its peak"
        )
    return np.append(0, strain), np.append(0, fitted)


def _smoothed(strain: Array, stress: Array, notes: list[str]) -> tuple[Array, Array]:
    """Averages over equal lengths of the curve, so that the elastic rise keeps its fraction of the points."""
    from scipy.optimize import isotonic_regression

    along = sum(isotonic_regression(each).x / each.max() for each in (strain, stress))
    group = np.unique(np.floor(along * _SMOOTHED_POINTS / 2), return_inverse=True)[1]
    mean_strain, mean_stress = (np.bincount(group, each) / np.bincount(group) for each in (strain, stress))
    scatter = np.std(stress - np.interp(strain, mean_strain, mean_stress)) / stress.max()
    notes.append(
        f"the curve wavers, so its {len(strain):,} points are averaged to {len(mean_strain) + 1}; "
        f"they scatter by {scatter:.1%} of its peak"
    )
    return np.append(mean_strain, strain.max()), np.append(mean_stress, mean_stress[-1])


def _initial_slope(strain: Array, stress: Array) -> float:
    """The steepest secant from a fifth of the peak on; nearer the origin, noise and slack rule."""
    is_clear = stress >= 0.2 * stress[-1]
    first = int(is_clear.argmax())
    return float((stress[is_clear] / strain[is_clear]).max() if first > 1 else stress[1] / strain[1])
