"""Results from another code, a test or a digitised figure, and what the continuum shows about how they were read."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...fem.results.solution import field_of
from ...joints import Case, Solution
from ...joints.case import split_loads
from ...joints.support.arrays import Array
from ...joints.support.profile import SampledProfile, stations
from .better_fits import Placing, better_fit
from .jumps import ZonedProfile, between_jumps, off_the_jumps

# Plate theories carry the load exactly and a fair mesh within a per cent or two.
_LOAD_SLACK = 0.05


@dataclass(frozen=True, eq=False)
class Results:
    """A table as it was read. ``notes`` say how; ``signed`` are the stresses whose sign the user gave."""

    name: str
    stresses: dict[str, SampledProfile]
    signed: frozenset[str]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    #: The stress along x, if the table has it.
    _xx: SampledProfile | None = None
    #: If it is known in which axes the stresses are: "fixed", "corotational" with the joint, or along the "bond" too.
    _axes: str | None = None
    _placings: tuple[Placing, ...] = ()
    #: If it comes from a solid model: its line's distance from the middle of the width.
    _across: float | None = None

    def _joined_with(self, other: Results) -> Results:
        return Results(
            f"{self.name} + {other.name}",
            dict(sorted((self.stresses | other.stresses).items(), reverse=True)),
            self.signed | other.signed,
            tuple(f"{each.name}: {note}" for each in (self, other) for note in each.notes),
            self.warnings + other.warnings,
            self._xx or other._xx,
            self._axes or other._axes,
            self._placings + other._placings,
            self._across,
        )

    def _with_note(self, note: str) -> Results:
        return replace(self, notes=(*self.notes, note))

    def _with_warning(self, warning: str) -> Results:
        return replace(self, warnings=(*self.warnings, warning))

    def _off_the_jumps(self, case: Case) -> Results:
        if not case.bond_line.jumps:
            return self
        stresses = {name: off_the_jumps(case, each) for name, each in self.stresses.items()}
        read = replace(self, stresses=stresses, _xx=self._xx and off_the_jumps(case, self._xx))
        if all(len(each.x) == len(self.stresses[name].x) for name, each in stresses.items()):
            return read
        return read._with_note(
            "a station just at a jump in the adhesive could be on either side, and was left out"
        )

    def checked_against(self, reference: Solution) -> Solution:
        """The table as a solution, once its signs, its axes and the load that it carries have been looked into.

        ``reference`` is the continuum's solution of the same case.
        """
        if reference.case.layout.slope:
            # In fixed axes a scarf's stresses are too mixed to judge their signs by.
            read = _with_signs(_in_bond_axes(self, reference), reference)
        else:
            read = _in_bond_axes(_with_signs(self, reference), reference)
        # The rule for a free edge holds for another program's continuum as for ours.
        zones = reference.left_out_of_peaks
        stresses: dict[str, SampledProfile] = {
            name: ZonedProfile(reference.case, each.x, each.values, zones)
            for name, each in read.stresses.items()
        }
        read = replace(read, stresses=stresses)
        hints = [hint for placing in self._placings if (hint := better_fit(placing, reference))]
        case = reference.case
        notes = list(read.notes)
        warnings = [*hints, *read.warnings]
        seen = {
            name: reference.stresses[name](each.peak_stations)
            for name, each in read.stresses.items()
            if name in reference.stresses
        }
        peaks = {name: float(values[np.abs(values).argmax()]) for name, values in seen.items()}
        details: dict[str, object] = {"reference_peaks": peaks, "scored_against": reference.model}
        if "peel" in seen:
            details["reference_tensile_peel"] = float(seen["peel"].max())
        for name, peak in peaks.items():
            if (fraction := abs(peak / reference.stresses[name].peak)) < 0.98:
                warnings.append(
                    f"its stations miss the peak {name}: the continuum reaches only {fraction:.0%} of its peak "
                    "at them. The error shown is against the true peak"
                )
        if case.has_two_shears:
            warnings.append(
                "only its shear along x and its peel are scored; to check its shear across the width, compare a run "
                "under the in_plane_shear alone"
            )
        carrier = "peel" if case.joint.has_web and "peel" in reference.stresses else "shear"
        if carrier in read.stresses:
            carried, slack = _load_carried(read.stresses[carrier], reference, carrier)
            details["load_carried"] = carried
            text = f"its {carrier} carries {carried:.1%} of the load that the bond must pass"
            if abs(carried - 1) <= slack:
                notes.append(text)
            elif hints:
                warnings.append(f"as it was read, {text}")
            else:
                warnings.insert(
                    0, f"{text}, so it is not in equilibrium: check its load, width, units and convergence"
                )
        else:
            warnings.append(f"it has no {carrier}, so whether it carries the applied load cannot be checked")
        return Solution(
            self.name, case, read.stresses, warnings=tuple(warnings), details=details | {"read_as": notes}
        )


def _with_signs(read: Results, reference: Solution) -> Results:
    def is_opposed(name: str) -> bool:
        if name in read.signed or name not in read.stresses or name not in reference.stresses:
            return False
        own = read.stresses[name]
        return bool(np.trapezoid(own.values * reference.stresses[name](own.x), own.x) < 0)

    if is_opposed("peel"):
        warning = "its peel opposes the continuum's; if tension is negative there, pass --sign peel=-1"
        peel = read.stresses["peel"]
        if np.trapezoid(peel.values * reference.peel(-peel.x), peel.x) > 0:
            warning += "; or if its x runs the other way, --sign x=-1"
        read = read._with_warning(warning)
    if not is_opposed("shear"):
        return read if read.signed else read._with_note("signs as they stand")
    # Its sign depends only on which adherend is drawn on top, and the load settles it.
    shear = read.stresses["shear"]
    stresses = read.stresses | {"shear": SampledProfile(shear.x, -shear.values, shear.half_length)}
    note = "its shear opposes the load in our axes, so it was multiplied by -1 (see --sign)"
    return replace(read, stresses=stresses)._with_note(note)


def _in_bond_axes(read: Results, reference: Solution) -> Results:
    """Other programs give stress in fixed axes; ours rotate with the bond line."""
    case = reference.case
    half = reference.case.half_overlap
    rotates = case.rotates and read._axes != "corotational"
    if read._axes == "bond" or not (rotates or case.layout.slope):
        return read

    def angle_at(x: Array) -> Array:
        angle = np.full(np.shape(x), np.arctan(case.layout.slope))
        return angle + field_of(reference._in_the_plane).bond_angle(x) if rotates else angle

    most = np.abs(angle_at(stations(half))).max()
    how_far = f"the bond line rotates by up to {np.degrees(most):.2g} degrees"
    if read._xx is None or len(read.stresses) < 2:
        if most < 1e-3:
            return read
        warning = (
            f"{how_far}. If its stresses are in fixed axes, as FE programs give them, each is off by up to about "
            f"{2 * most:.1%} of the larger peak. Add the stress along x (S11) to have them rotated; or if they rotate "
            "with the bond already, pass --axes bond"
        )
        return read._with_warning(warning)
    along = read._xx
    shear = read.stresses["shear"]
    peel = read.stresses["peel"]

    def rotated(name: str, x: Array) -> SampledProfile:
        xx = along(x)
        yy = peel(x)
        xy = shear(x)
        twice = 2 * angle_at(x)
        if name == "shear":
            return SampledProfile(x, xy * np.cos(twice) + (yy - xx) / 2 * np.sin(twice), half)
        return SampledProfile(x, (xx + yy) / 2 + (yy - xx) / 2 * np.cos(twice) - xy * np.sin(twice), half)

    note = f"{how_far}, so its stresses were rotated from fixed axes by the continuum's angle (--axes bond leaves them)"
    stresses = {name: rotated(name, each.x) for name, each in read.stresses.items()}
    return replace(read, stresses=stresses)._with_note(note)


def _smoothly(x: Array, values: Array, at: Array) -> Array:
    return PchipInterpolator(x, values)(at)


def _load_carried(profile: SampledProfile, reference: Solution, stress: str) -> tuple[float, float]:
    """The table's fraction of the load that the bond passes along it, and the slack, which grows with its spacing."""
    case = reference.case
    truth = reference.stresses[stress]
    x = profile.x
    fine = np.unique(np.clip(case.stations(200), x[0], x[-1]))
    # Where the net transfer is zero, as on a stiffener, what goes in one way must come out the other.
    # Statics does not fix that amount, so it is taken from the continuum, with twice the slack.
    is_one_force = list(split_loads(case)[0].load.given) in (["tension"], ["in_plane_shear"])
    is_net = is_one_force and (case.joint.passes_load or stress == "peel")
    weight = 1 if is_net else np.sign(truth(fine))

    def total(values: Array) -> float:
        return float(np.trapezoid(weight * values, fine))

    exact = total(truth(fine))
    smooth = total(between_jumps(case, _smoothly, x, profile.values, fine))
    spacing_error = abs(smooth - total(profile(fine)))
    spacing_error += abs(total(between_jumps(case, _smoothly, x, truth(x), fine)) - exact)
    return smooth / exact, _LOAD_SLACK * (1 if is_net else 2) + min(spacing_error / abs(exact), 0.2)
