"""The stresses by which a solution's plies are judged, with their own error estimate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...case import Case
from ...materials.strengths import DELAMINATION, STRENGTHS_OF
from ...support.arrays import Array
from ...support.errors import ConvergenceError
from .criteria import demands, strengths_on, to_ply_axes, utilisation
from .field import PlyField
from .lines import SAMPLING_ERROR, Interfaces, PlyLine, PlyLines, interfaces, mid_thicknesses
from .peaks import peak_errors, peaks_of

# A stress or a mode that hardly acts is judged against this fraction of the greatest.
_LEAST_SCALE = 0.01
# Two plies that are stressed alike by symmetry differ by less than this on a mesh. The first is then named.
_TIE = 1e-4


class InterfaceStress(NamedTuple):
    """The greatest mean tension and mean resultant shear on a ``ply``'s face toward the bond, each with its x.

    ``ply`` counts from 0, so 0 is the bond face.
    """

    part: str
    ply: int
    tension: float
    tension_at: float
    shear: float
    shear_at: float


class PlyStress(NamedTuple):
    """The extremes along a ``ply`` at its mid-thickness, in its own axes. ``tau_12`` is the greatest size."""

    part: str
    ply: int
    angle: float
    greatest_sigma_1: float
    least_sigma_1: float
    greatest_sigma_2: float
    least_sigma_2: float
    tau_12: float


class CriticalPlace(NamedTuple):
    """Where a mode is nearest. ``demands`` has the stress that each of its ``strengths`` bears there, by key."""

    utilisation: float
    part: str
    ply: int
    x: float
    demands: dict[str, float]
    strengths: dict[str, float]


def _across_plies(means: Array) -> Iterator[Array]:
    yield np.maximum(means[..., 0], 0)
    yield np.sqrt(means[..., 1] ** 2 + means[..., 2] ** 2)


def _within_plies(stresses: Array) -> Iterator[Array]:
    for component in (0, 1):
        yield stresses[..., component]
        yield -stresses[..., component]
    yield np.abs(stresses[..., 2])


@dataclass(frozen=True, eq=False, repr=False)
class PlyMeasures:
    """Interlaminar stresses as means over ``averaging_length``, and ply stresses at mid-thickness.

    ``error_estimate`` bounds the numerical error of each as a fraction of the greatest of its kind, and that of each
    mode's utilisation as a fraction of itself. A plate theory has none.
    """

    _case: Case
    _field: PlyField
    #: The same joint one level coarser, and what iteration has left in the two.
    _coarser: PlyField | None = None
    _solver_error: float = 0.0
    #: The change from that level counts so many times.
    _caution: float = 1.0
    #: Its stations are so many times closer than usual.
    _density: int = 1

    @property
    def averaging_length(self) -> float:
        return self._case.ply_checks.averaging_length

    @cached_property
    def _faces(self) -> Interfaces:
        return interfaces(self._case, self.averaging_length, self._density)

    @cached_property
    def _middles(self) -> PlyLines:
        return mid_thicknesses(self._case, self._density)

    def _in_ply_axes(self, lines: PlyLines, stresses: Array) -> Array:
        if not np.isfinite(stresses).all():
            raise ConvergenceError("the model gave a ply stress that is not finite")
        kept = vars(lines)
        if "to_ply_axes" not in kept:
            kept["to_ply_axes"] = to_ply_axes(self._case, lines)
        # In memory each stress runs along its line, which makes the search for peaks several times faster.
        return (kept["to_ply_axes"].swapaxes(1, 2) @ stresses.swapaxes(1, 2)).swapaxes(1, 2)

    @cached_property
    def _means(self) -> Array:
        """(face, station, 3): sigma_3, tau_13 and tau_23."""
        return self._in_ply_axes(self._faces, self._field.means(self._faces))

    @cached_property
    def _stresses(self) -> Array:
        """(ply, station, 3): sigma_1, sigma_2 and tau_12."""
        return self._in_ply_axes(self._middles, self._field.stresses(self._middles))

    def _read_for(self, mode: str) -> tuple[PlyLines, Array, Array]:
        """The mode's lines, the stresses on them and their strengths."""
        lines, stresses = (
            (self._faces, self._means) if mode == DELAMINATION else (self._middles, self._stresses)
        )
        kept = vars(lines)
        if mode not in kept:
            kept[mode] = strengths_on(self._case, lines, mode)
        return lines, stresses, kept[mode]

    @cached_property
    def _utilisations(self) -> dict[str, Array]:
        """(line, station) for each mode that is checked; zero on a line that lacks a strength."""
        return {mode: utilisation(mode, *self._read_for(mode)[1:]) for mode in self._case.ply_checks.modes}

    def _along_lines(self, mode: str) -> Iterator[tuple[PlyLine, Array]]:
        """Each line that has the strengths for this ``mode``, with the utilisation at its stations."""
        lines, _, strengths = self._read_for(mode)
        for line, values, own in zip(lines, self._utilisations[mode], strengths, strict=True):
            if np.isfinite(own).any():
                yield line, values[: len(line.x)]

    @cached_property
    def interfaces(self) -> tuple[InterfaceStress, ...]:
        """Of each adherend, from the bond face outward. A double joint's inner adherend is listed to its middle."""
        tension, shear = (peaks_of(self._faces, each) for each in _across_plies(self._means))
        rows = np.array([tension.value, tension.x, shear.value, shear.x]).T.tolist()
        return tuple(InterfaceStress(f.part, f.ply, *row) for f, row in zip(self._faces, rows, strict=True))

    @cached_property
    def plies(self) -> tuple[PlyStress, ...]:
        """In the same order."""
        peaks = np.array([peaks_of(self._middles, each).value for each in _within_plies(self._stresses)])
        rows = (peaks.T * [1, -1, 1, -1, 1] + 0.0).tolist()
        return tuple(
            PlyStress(line.part, line.ply, self._case.adherends[line.part].angles[line.ply], *row)
            for line, row in zip(self._middles, rows, strict=True)
        )

    def _critical_place(self, mode: str) -> CriticalPlace | None:
        lines, stresses, strengths = self._read_for(mode)
        is_checked = np.isfinite(strengths).any(axis=1)
        if not is_checked.any():
            return None
        peaks = peaks_of(lines, self._utilisations[mode])
        greatest = float(peaks.value.max())
        first = int((is_checked & (peaks.value >= (1 - _TIE) * greatest)).argmax())
        line = lines[first]
        borne = demands(mode, stresses[first, peaks.station[first]])
        needed = np.isfinite(strengths[first])
        keys = np.array(STRENGTHS_OF[mode])[needed].tolist()
        return CriticalPlace(
            greatest,
            line.part,
            line.ply,
            float(np.clip(peaks.x[first], line.left, line.right)),
            dict(zip(keys, borne[needed].tolist(), strict=True)),
            dict(zip(keys, strengths[first, needed].tolist(), strict=True)),
        )

    @cached_property
    def critical(self) -> dict[str, CriticalPlace]:
        """By mode, for each that some ply has the strengths for."""
        places = {mode: self._critical_place(mode) for mode in self._utilisations}
        return {mode: place for mode, place in places.items() if place}

    def _toward_the_ends(self, mode: str) -> float:
        """The utilisation within a ply, were it to go on as it runs where the checks stop, as far as each arm's end."""
        greatest = 0.0
        for line, values in zip(self._middles, self._utilisations[mode], strict=True):
            last = len(line.x) - 1
            for end, limit, at, before in zip(
                (line.left, line.right), line.counted, (0, last), (1, last - 1), strict=True
            ):
                if np.isfinite(limit):
                    slope = (values[at] - values[before]) / (line.x[at] - line.x[before])
                    greatest = max(greatest, values[at] + slope * (end - line.x[at]))
        return float(greatest)

    def _changes(self, coarse: PlyMeasures) -> Iterator[tuple[float, float]]:
        """Each kind of measure's change from the ``coarse`` level, with the size that it is a fraction of."""
        across = float(np.abs(self._means).max())
        within = np.abs(self._stresses).max(axis=(0, 1))
        # Interlaminar stress is far below that along the plies, and where there is none it is round-off in that.
        least = _LEAST_SCALE * max(within.max(), across, self._case.least_peak)
        sizes = [max(across, _LEAST_SCALE * least)] * 2 + np.maximum(within[[0, 0, 1, 1, 2]], least).tolist()
        fine = [*_across_plies(self._means), *_within_plies(self._stresses)]
        before = [*_across_plies(coarse._means), *_within_plies(coarse._stresses)]
        for one, other, size in zip(fine, before, sizes, strict=True):
            yield float(peak_errors(one, other).max()), size
        greatest = max((each.max() for each in self._utilisations.values()), default=0.0)
        for mode, values in self._utilisations.items():
            change = peak_errors(values.reshape(1, -1), coarse._utilisations[mode].reshape(1, -1))
            # A load that leaves no stress leaves round-off.
            unstressed = self._case.least_peak / self._read_for(mode)[2].min()
            yield float(change[0]), float(max(values.max(), _LEAST_SCALE * max(greatest, unstressed)))

    @cached_property
    def error_estimate(self) -> float | None:
        if self._coarser is None:
            return None
        changes = self._changes(replace(self, _field=self._coarser))
        largest = max((change / size for change, size in changes if size), default=0.0)
        return self._caution * largest + self._solver_error + SAMPLING_ERROR / self._density**3

    def _for(self, case: Case) -> PlyMeasures:
        """Of the same stresses, under the averaging length and the modes of this ``case``."""
        own = self._case.ply_checks
        other = case.ply_checks
        is_alike = (own.averaging_length, own.modes) == (other.averaging_length, other.modes)
        return self if is_alike else replace(self, _case=case)

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers, in the case's units."""
        return {
            "averaging_length": self.averaging_length,
            "error_estimate": self.error_estimate,
            "interfaces": [each._asdict() for each in self.interfaces],
            "plies": [each._asdict() for each in self.plies],
            "critical": {mode: each._asdict() for mode, each in self.critical.items()},
        }

    def __repr__(self) -> str:
        modes = "".join(f", {mode} {each.utilisation:.4g}" for mode, each in self.critical.items())
        return f"<PlyMeasures over {self.averaging_length:g} {self._case.unit_system.length}{modes}>"
