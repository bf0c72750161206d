"""What every model returns."""

from __future__ import annotations

import pkgutil
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..case import Case
from ..geometry.bond_line import Piece
from ..support.arrays import Array
from ..support.data_frames import data_frame
from ..support.errors import InputError, NotCoveredError, one_of
from ..support.profile import EdgeZone, Profile, Resultants, SampledProfile, resultant_of
from .measures import Measure, Measures, measures_type
from .modelling_errors import left_out_text, modelling_errors
from .plies.measures import PlyMeasures
from .ply_stresses import ContinuumSection, PlyStresses, SectionStress, checked_stations, sample_section
from .release_rates import ReleaseRates
from .steps import StepStresses, step_stresses
from .uniform_bond import UniformBond
from .voids import closure_of_plates
from .zone_stresses import ZoneStresses, zone_stresses

if TYPE_CHECKING:
    from pandas import DataFrame

# No theory lives in this package, so laminate theory is a plug-in. It is found by name, when a ply first needs it.
_PLATE_PLIES = "bondline.analytic.beams.plies:PlatePlies"


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The adhesive's stresses along the overlap, in the case's units.

    ``stresses`` holds ``"shear"`` and ``"peel"``, or just the one that the model has. Under in-plane shear with
    other loads it has ``"shear_across"`` too. ``error_estimate`` bounds the numerical error of each as a fraction of
    its peak; a plate theory has none. ``details`` holds figures that only some models have, such as ``moment_factor``
    or ``unknowns``.
    """

    model: str
    case: Case
    stresses: Mapping[str, Profile]
    error_estimate: float | None = None
    warnings: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)
    resultants: Mapping[str, Resultants] = field(default_factory=dict)
    section_stress: SectionStress | None = None
    #: Why its ply stresses are not to be trusted within an adherend's thickness of the overlap's ends, if so.
    near_the_ends: str = ""
    #: Of a cracked joint, which has these in place of peaks: the stress at a crack's tip is infinite.
    release_rates: ReleaseRates | None = None
    #: The size of the adhesive's shear strain, from a model that has followed a law.
    strain: Profile | None = None
    #: That of its model.
    citation: str = ""
    _plies: PlyMeasures | None = field(default=None, kw_only=True)
    #: Why a model that has ply measures for other joints has none for this one.
    _why_no_plies: str = field(default="", kw_only=True)
    _uniform: UniformBond | None = field(default=None, kw_only=True)

    #: Whether its adhesive is a cohesive layer.
    _softens: ClassVar[bool] = False

    def _utilisations(self) -> dict[str, float]:
        """Of the failure modes that only the model itself can measure."""
        return {}

    def _closure(self, void: Piece, x: Array) -> Array:
        """How far a void's faces have come together at x, over its gap; nothing if the model cannot tell."""
        if self._in_the_plane is not self:
            return self._in_the_plane._closure(void, x)
        if (
            "peel" not in self.stresses
            or not self.resultants
            or not self.case.joint.is_flat
            or self.case.is_tapered
        ):
            return np.zeros(0)
        return closure_of_plates(self.case, self.peel, self.resultants, void, x)

    @property
    def _with_resultant(self) -> Mapping[str, Profile]:
        """Its ``stresses``, and the resultant if two of them are shears."""
        if "shear_across" not in self.stresses:
            return self.stresses
        return {**self.stresses, "resultant_shear": self.resultant_shear}

    @property
    def _curves(self) -> Mapping[str, Profile]:
        """Every stress that it tabulates; only ``stresses`` are scored."""
        return self._with_resultant

    @property
    def _in_the_plane(self) -> Solution:
        """Itself; or, if it has a third dimension, the plane strain that it started from."""
        return self

    @property
    def _is_of_plates(self) -> bool:
        """Whether a plate theory gave it: no continuum, solid, refined model or table of results from elsewhere."""
        is_continuum = isinstance(self.section_stress, ContinuumSection) or self._in_the_plane is not self
        is_sampled = any(isinstance(each, SampledProfile) for each in self.stresses.values())
        is_table = is_sampled and not self.resultants
        has_its_own = self._plies is not None or bool(self._why_no_plies)
        return not (is_continuum or is_table or has_its_own) and self.error_estimate is None

    def _stress(self, name: str) -> Profile:
        if name not in self.stresses:
            raise NotCoveredError(f"{self.model} gives no {name} stress for this case")
        return self.stresses[name]

    def _adherend(self, name: str) -> Resultants:
        if name not in self.resultants:
            raise NotCoveredError(f"{self.model} gives no adherend resultants; fem, layerwise and delale do")
        return self.resultants[name]

    @property
    def shear(self) -> Profile:
        """The true stress component, so negative in a single lap under tension."""
        return self._stress("shear")

    @property
    def peel(self) -> Profile:
        """Positive in tension."""
        return self._stress("peel")

    @cached_property
    def shear_across(self) -> Profile:
        """The shear across the width, which in-plane shear gives when it comes with other loads."""
        return self._stress("shear_across")

    @cached_property
    def resultant_shear(self) -> Profile:
        """The size of the adhesive's shear at each x: the root of the sum of the squares, if it has two."""
        if "shear_across" in self.stresses:
            return resultant_of(self.shear, self.shear_across)
        return resultant_of(self.shear)

    @property
    def upper(self) -> Resultants:
        """The upper adherend's N, Q and M along the overlap, per width."""
        return self._adherend("upper")

    @property
    def lower(self) -> Resultants:
        """The lower adherend's N, Q and M along the overlap, per width."""
        return self._adherend("lower")

    @cached_property
    def measures(self) -> Measures:
        """The numbers by which it is judged, by name: its peak stresses, or a crack's energy release rates."""
        return measures_type(self.case)(
            self.case, self._with_resultant, self.release_rates, self.error_estimate
        )

    @cached_property
    def ply_measures(self) -> PlyMeasures:
        """The interlaminar means and the ply stresses of its laminates, and where each mode is nearest.

        The case must give ply strengths, or ``allowables.averaging_length``. A plate theory has them from laminate
        theory, and from equilibrium through the laminate.
        """
        if not self.case.ply_checks.are_measured:
            raise NotCoveredError(
                "ply measures need a laminate with its strengths, such as Yt and S12, or allowables.averaging_length"
            )
        if self._why_no_plies:
            raise NotCoveredError(self._why_no_plies)
        if self._is_of_plates:
            return PlyMeasures(self.case, pkgutil.resolve_name(_PLATE_PLIES)(self))
        if self._plies is None:
            fix = "use hp, the default" if self.model == "fem" else "use fem"
            with_what = "with this element" if self.model == "fem" else "here"
            raise NotCoveredError(f"{self.model} gives no stresses along the plies {with_what}; {fix}")
        return self._plies._for(self.case)

    @property
    def _ply_measures_if_any(self) -> PlyMeasures | None:
        try:
            return self.ply_measures
        except NotCoveredError:
            return None

    @property
    def ratio_to_uniform(self) -> dict[str, float | None]:
        """Each peak over that of the uniform, sound bond by the same model, as ``"peak_shear"`` and so on.

        It is empty without ``adhesive.zones``. That bond is solved when this is first read. A ratio is None if that
        bond has no such peak to speak of, or no solution.
        """
        return self._uniform.ratios(self.measures) if self._uniform else {}

    @property
    def energy_release_rate(self) -> float | None:
        """A crack's G, in force per length; None if there is no crack."""
        return self.measures.to_dict().get("energy_release_rate")

    @property
    def mode_1(self) -> float | None:
        """The part of G that opens the crack; None if the model does not partition it."""
        return self.measures.to_dict().get("mode_1")

    @property
    def mode_2(self) -> float | None:
        """The part of G that slides the crack's faces; None if the model does not partition it."""
        return self.measures.to_dict().get("mode_2")

    @property
    def compliance(self) -> float | None:
        """A specimen's displacement at its force, over that force per width; None for any other joint."""
        return self.measures.to_dict().get("compliance")

    @property
    def not_in_estimate(self) -> tuple[str, ...]:
        """A line for each modelling error that applies to this case, with its measured size."""
        return modelling_errors(self.case, self.model)

    @property
    def left_out_of_peaks(self) -> tuple[EdgeZone, ...]:
        """Pairs of x, from a free edge inward, between which no peak is sought."""
        return next((profile.left_out for profile in self.stresses.values()), ())

    @cached_property
    def steps(self) -> list[StepStresses]:
        """From left to right, if the bond is stepped."""
        return step_stresses(self.case, self._with_resultant, self.resultants)

    @cached_property
    def zones(self) -> list[ZoneStresses]:
        """The peaks in each of ``case.bond_line.pieces``, from left to right. It is empty for a uniform bond."""
        return zone_stresses(self.case, self._with_resultant)

    @property
    def with_peaks(self) -> Mapping[str, Profile]:
        """The stresses that have a peak to speak of."""
        return self.measures.with_peaks

    @property
    def peak_shear(self) -> float | None:
        """The shear stress of greatest size, with its sign; None if there is a crack or no shear."""
        return self.shear.peak if "shear" in self.with_peaks else None

    @property
    def peak_resultant_shear(self) -> float | None:
        """The greatest ``resultant_shear``, on which the adhesive is judged; None if there is a crack or no shear."""
        if self.peak_shear is None:
            return None
        return self.resultant_shear.peak if "shear_across" in self._curves else abs(self.peak_shear)

    @property
    def peak_peel(self) -> float | None:
        """The peel stress of greatest size, with its sign; None if there is a crack or no peel."""
        return self.peel.peak if "peel" in self.with_peaks else None

    @property
    def peak_tensile_peel(self) -> float | None:
        """The greatest tensile peel stress, or zero; None if there is a crack or no peel."""
        return max(self.peel.maximum, 0.0) if "peel" in self.with_peaks else None

    def ply_stresses(self, adherend: str, x: ArrayLike, points_per_ply: int = 3) -> PlyStresses:
        """Stresses through ``"upper"`` or ``"lower"`` at stations of the overlap, ply faces included.

        ``adherend`` is that name. ``x`` is one station, or a list or an array of them, which gives the stresses a
        leading axis. Each ply is sampled at ``points_per_ply`` depths.
        """
        if not self.case.joint.is_flat:
            raise NotCoveredError(
                f"ply stresses through a {self.case.joint.noun} are not covered; read fem's field.stress(x, y)"
            )
        if self.section_stress is None:
            raise NotCoveredError(
                f"{self.model} gives no ply stresses here; fem, layerwise and renton-vinson do"
            )
        name = one_of("adherend", adherend, self.case.adherends)
        if points_per_ply < 1:
            raise InputError("points_per_ply", points_per_ply, "give 1 or more")
        stations = checked_stations(x, self.case.half_overlap)
        part = self.case.adherends[name]
        section = sample_section(self.section_stress, name, part, stations, points_per_ply)
        near = stations[self.case.half_overlap - np.abs(stations) < part.thickness]
        if self.near_the_ends and len(near):
            which = (
                f"x = {near[0]:g} is" if len(near) == 1 else f"x = {near[0]:g} and {len(near) - 1} more are"
            )
            warning = f"{which} within {name}'s thickness of an end, where {self.near_the_ends}"
            return replace(section, warnings=(warning,))
        return section

    @property
    def _main_measures(self) -> list[Measure]:
        return [each for name, each in self.measures.items() if name in self.measures.main]

    def __repr__(self) -> str:
        values = ", ".join(f"{each.name} {each.value:.5g}" for each in self._main_measures)
        unit = self.case.unit_system.unit(self.measures.quantity)
        estimate = "" if self.error_estimate is None else f", within {self.error_estimate:.1e}"
        return f"<Solution by {self.model}: {values} {unit}{estimate}>"

    def to_pandas(self, x: ArrayLike | None = None) -> DataFrame:
        """x and each stress, at the stations of ``to_dict`` unless others are given."""
        values = self.to_dict(x)
        return data_frame({name: values[name] for name in ("x", *self._curves)})

    def _repr_html_(self) -> str:
        rows = {f"{each.name} ({each.unit})": f"{each.value:.5g}" for each in self._main_measures}
        for name, ratio in self.ratio_to_uniform.items():
            if ratio is not None:
                rows[f"{name.replace('_', ' ')}, over a uniform, sound bond's"] = f"{ratio:.3f}"
        if self.error_estimate is not None:
            rows["error estimate"] = f"{self.error_estimate:.1e} of peak"
            rows["not in it"] = left_out_text(self.not_in_estimate)
        if plies := self._ply_measures_if_any:
            rows |= {
                f"{mode}, utilisation": f"{each.utilisation:.3g}" for mode, each in plies.critical.items()
            }
        cells = [("model", self.model), *rows.items(), *(("warning", text) for text in self.warnings)]
        body = "".join(f"<tr><th>{escape(key)}</th><td>{escape(value)}</td></tr>" for key, value in cells)
        return f"<table>{body}</table>"

    def to_dict(self, x: ArrayLike | None = None) -> dict[str, Any]:
        """Plain numbers, as ``bondline solve --json`` prints them.

        The stresses are at the stations ``x``, or at stations that crowd toward the ends.
        """
        at = self.case.stations(8) if x is None else np.atleast_1d(np.asarray(x, dtype=float))
        values = {name: (profile(at) + 0.0).tolist() for name, profile in self._curves.items()}
        second_shear: dict[str, Any] = {}
        for name in ("shear_across", "resultant_shear"):
            if name in values:
                second_shear |= {name: values[name], f"peak_{name}": self._curves[name].peak}
        return {
            "model": self.model,
            "title": self.case.title,
            "units": self.case.units,
            "x": at.tolist(),
            "shear": values.get("shear"),
            "peel": values.get("peel"),
            "peak_shear": self.peak_shear,
            "peak_peel": self.peak_peel,
            "peak_tensile_peel": self.peak_tensile_peel,
            **second_shear,
            "error_estimate": self.error_estimate,
            "not_in_estimate": list(self.not_in_estimate),
            "left_out_of_peaks": [sorted(zone) for zone in self.left_out_of_peaks],
            "warnings": list(self.warnings),
            "assumed": list(self.case.assumed),
            **self.case.loading.residual_to_dict(),
            "details": dict(self.details),
            **({"steps": list(map(asdict, self.steps))} if self.steps else {}),
            **({"zones": list(map(asdict, self.zones))} if self.zones else {}),
            **self.measures.to_dict(),
            **(self._uniform.to_dict(self.measures) if self._uniform else {}),
            **({"ply_measures": plies.to_dict()} if (plies := self._ply_measures_if_any) else {}),
        }
