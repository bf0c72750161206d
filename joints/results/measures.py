"""The few numbers by which a solution is judged: its peak stresses, or a crack's energy release rates."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from ..case import Case
from ..geometry.specimens import Specimen
from ..support.errors import NotCoveredError
from ..support.profile import Profile
from .release_rates import ReleaseRates


@dataclass(frozen=True)
class Measure:
    """A ``value`` in its ``unit``. ``error`` bounds its numerical error, in that unit; a closed form has none."""

    name: str
    unit: str
    value: float
    error: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Measures(Mapping[str, Measure]):
    """Those of one solution, by name. A model may lack some of ``names``."""

    case: Case
    stresses: Mapping[str, Profile]
    release_rates: ReleaseRates | None
    stress_estimate: float | None

    names: ClassVar[tuple[str, ...]]
    #: Those that sum a solution up, and those by which theories are ranked.
    main: ClassVar[tuple[str, ...]]
    ranked: ClassVar[tuple[str, ...]]
    #: Their kind of quantity, and in a word what an estimate is a fraction of.
    quantity: ClassVar[str]
    noun: ClassVar[str]
    #: What they add to a table of scores: columns of their values, and of their error.
    value_columns: ClassVar[tuple[str, ...]] = ()
    error_columns: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def _values(self) -> Iterator[tuple[str, float | None, float]]:
        """Each name, its value, and the size of which ``error_estimate`` is a fraction."""

    @property
    def error_estimate(self) -> float | None:
        return self.stress_estimate

    @property
    def with_peaks(self) -> Mapping[str, Profile]:
        """The stresses that have a finite peak."""
        return {}

    def to_dict(self) -> dict[str, float | None]:
        """What they add to a result's JSON."""
        return {}

    @cached_property
    def _by_name(self) -> dict[str, Measure]:
        unit = self.case.unit_system.unit(self.quantity)
        estimate = self.error_estimate
        return {
            name: Measure(name, unit, value, None if estimate is None else estimate * abs(size))
            for name, value, size in self._values()
            if value is not None
        }

    def __getitem__(self, name: str) -> Measure:
        return self._by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_name)

    def __len__(self) -> int:
        return len(self._by_name)

    def __repr__(self) -> str:
        return repr(self._by_name)


class PeakStresses(Measures):
    names: ClassVar[tuple[str, ...]] = ("peak shear", "peak peel", "peak tensile peel")
    main = ("peak shear", "peak peel")
    ranked = ("peak shear", "peak tensile peel")
    quantity = "stress"
    noun = "peak"

    def _values(self) -> Iterator[tuple[str, float | None, float]]:
        for name, profile in self.stresses.items():
            yield f"peak {name.replace('_', ' ')}", profile.peak, profile.peak
        if peel := self.stresses.get("peel"):
            yield "peak tensile peel", max(peel.maximum, 0.0), peel.peak

    @property
    def with_peaks(self) -> Mapping[str, Profile]:
        return self.stresses


class PeakStressesOfTwoShears(PeakStresses):
    """Under in-plane shear with other loads, the adhesive is judged on the resultant of its two shears."""

    names = (*PeakStresses.names, "peak shear across", "peak resultant shear")
    main = ("peak resultant shear", "peak peel")
    ranked = ("peak resultant shear", "peak tensile peel")
    value_columns = ("peak_shear_across", "peak_resultant_shear")

    def to_dict(self) -> dict[str, float | None]:
        values = {name.replace(" ", "_"): each.value for name, each in self.items()}
        return {column: values.get(column) for column in self.value_columns}


class EnergyReleaseRates(Measures):
    """The stress at a crack's tip is infinite, so a cracked joint has these in place of peaks."""

    names = ("G", "mode I", "mode II")
    main = ("G",)
    ranked = ("G",)
    quantity = "energy release rate"
    noun = "G"
    value_columns: ClassVar[tuple[str, ...]] = ("energy_release_rate", "mode_1", "mode_2")
    error_columns: ClassVar[tuple[str, ...]] = ("energy_release_rate_error",)

    @property
    def rates(self) -> ReleaseRates:
        if self.release_rates is None:
            raise NotCoveredError(
                "the model gives no energy release rate, by which a cracked joint is judged"
            )
        return self.release_rates

    def _values(self) -> Iterator[tuple[str, float | None, float]]:
        rates = self.rates
        for name, value in zip(self.names, (rates.total, rates.mode_1, rates.mode_2), strict=True):
            yield name, value, rates.total

    @property
    def error_estimate(self) -> float | None:
        return self.rates.error_estimate

    def to_dict(self) -> dict[str, float | None]:
        return self.rates.to_dict()


class SpecimenRates(EnergyReleaseRates):
    """A test measures a specimen's compliance too, and may infer the crack's length from it."""

    value_columns = (*EnergyReleaseRates.value_columns, "compliance")
    error_columns = (*EnergyReleaseRates.error_columns, "compliance_error")

    @property
    def compliance_unit(self) -> str:
        return self.case.unit_system.unit("compliance")

    def to_dict(self) -> dict[str, float | None]:
        return super().to_dict() | {"compliance": self.rates.compliance}


def measures_type(case: Case) -> type[Measures]:
    if isinstance(case.joint, Specimen):
        return SpecimenRates
    if case.crack:
        return EnergyReleaseRates
    return PeakStressesOfTwoShears if case.has_two_shears else PeakStresses


def size_error(value: float, reference: float) -> float:
    """The relative error of a value's magnitude. Below zero it is unconservative."""
    return abs(value / reference) - 1


def is_resolved(measure: Measure) -> bool:
    """Whether it is far enough from zero, beside its own error, to measure others against."""
    return abs(measure.value) > 10 * (measure.error or 0)
