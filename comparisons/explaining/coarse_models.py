"""The two ways in which a global model spans a bond: solid elements, or springs between plates."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from skfem import ElementQuad1

from ...analytic.beams.nodal_springs import ORDER, spring_stresses
from ...analytic.beams.plates import thermal_warnings
from ...fem.discretisation.elements import ElementQM6
from ...fem.mechanics.problem import problem_of
from ...fem.studies.centre_stresses import centre_stresses
from ...joints import Case, Solution
from ...joints.case import why_unstressed
from ...joints.springs import free_peel_spring, shear_spring
from ...joints.support.arrays import Array
from ...joints.support.profile import SampledProfile
from ...meshes.block_grid import grid_mesh
from ...meshes.grading import Span, lines_of

# A span that is a multiple of the element's size to within this fraction, as typed, gets no further element.
_SLACK = 1e-6


def _even_span(start: float, end: float, longest: float) -> Span:
    return Span(start, end, math.ceil((end - start) / longest * (1 - _SLACK)))


@dataclass(frozen=True)
class CoarseModel(ABC):
    """A linear model of a ``case``, whose elements are of even length between the breaks of its layout."""

    case: Case

    #: Its name in the JSON, and in a sentence.
    name: ClassVar[str]
    noun: ClassVar[str]
    #: What to do if shorter elements do not settle near the true peaks.
    remedy: ClassVar[str]

    def objection(self) -> str | None:
        """Why it does not cover the case, or None."""
        case = self.case
        if not case.joint.is_flat:
            return f"they need a flat bond line, which a {case.joint.type} has not"
        if case.loading.has_in_plane_shear:
            return "they are plane, and cannot carry in_plane_shear; remove it"
        if case.rotates:
            fix = "" if case.joint.is_gripped else '; give joint.supports = "balanced"'
            return f"they are linear, and this joint rotates{fix}"
        if laws := [f"{name}.law" for name, layer in case._layers_and_zones.items() if layer.law]:
            return f"they are linear; remove {' and '.join(laws)}"
        if case.adhesive.fillet:
            return "their bond ends square; remove adhesive.fillet"
        if not case.bond_line.is_uniform:
            return "they take one adhesive along the whole bond; remove adhesive.zones"
        if case.least_peak:
            return f"{why_unstressed(case)}, so there is no stress to miss"
        return None

    @property
    def warnings(self) -> tuple[str, ...]:
        return ()

    def spans(self, length: float) -> list[Span]:
        """Along the joint: the fewest elements that are no longer than ``length``."""
        return [_even_span(*ends, length) for ends in pairwise(self.case.layout.breaks(0).tolist())]

    def is_bonded(self, span: Span) -> bool:
        return abs(span.start + span.end) / 2 < self.case.half_overlap

    def bond_lengths(self, length: float) -> tuple[float, float]:
        """The shortest and the longest element in the bond."""
        found = [(each.end - each.start) / each.count for each in self.spans(length) if self.is_bonded(each)]
        return min(found), max(found)

    def solve(self, length: float) -> Solution:
        """Its stresses along the whole overlap, known only where they are read."""
        x, stresses = self._stresses(self.spans(length))
        if self.case.layout.mirrored:
            # A node on the plane of symmetry has no image, and no shear.
            has_image = np.flatnonzero(x > _SLACK * x[-1] / len(x))[::-1]
            signs = {"shear": -1, "peel": 1}
            stresses = {
                name: np.append(signs[name] * each[has_image], each) for name, each in stresses.items()
            }
            x = np.append(-x[has_image], x)
        half = self.case.half_overlap
        x = np.clip(x, -half, half)
        profiles = {name: SampledProfile(x, each, half) for name, each in stresses.items()}
        return Solution(self.name, self.case, profiles)

    @abstractmethod
    def unknowns(self, length: float) -> int:
        """About how many there are, counted before any mesh is made."""

    @abstractmethod
    def _stresses(self, spans: list[Span]) -> tuple[Array, dict[str, Array]]:
        """In the part of the joint that is modelled."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """What the element is, as the JSON gives it."""

    @abstractmethod
    def description(self) -> str:
        """The same, in sentences."""


@dataclass(frozen=True)
class SolidElements(CoarseModel):
    """So many rows ``through`` the adhesive, and at least so many through each adherend as it is modelled."""

    through: int
    through_adherends: int
    incompatible_modes: bool

    name = "solid"
    noun = "solid elements"
    remedy = "Try more elements through the adhesive, with --through."

    def _rows(self) -> dict[str, list[Span]]:
        """Of each part. A ply has its share of its adherend's, rounded up."""
        layout = self.case.layout
        levels = layout.breaks(1).tolist()
        rows = {}
        for name in ("lower", "adhesive", "upper"):
            bottom = min(each.bottom for each in layout.blocks if each.region == name)
            top = max(each.top for each in layout.blocks if each.region == name)
            depth = (top - bottom) / (self.through if name == "adhesive" else self.through_adherends)
            rows[name] = [_even_span(*ends, depth) for ends in pairwise(levels) if bottom <= ends[0] < top]
        return rows

    def _counts(self) -> dict[str, int]:
        """Of rows through each whole part, from the top down."""
        counts = {name: sum(span.count for span in spans) for name, spans in reversed(self._rows().items())}
        return counts | {"lower": counts["lower"] * self.case.joint.bond_lines}

    def unknowns(self, length: float) -> int:
        rows = self._rows()
        nodes = 0
        for span in self.spans(length):
            present = {
                each.region for each in self.case.layout.blocks if each.left <= span.start < each.right
            }
            nodes += span.count * (1 + sum(row.count for name in present for row in rows[name]))
        return 2 * nodes

    def _stresses(self, spans: list[Span]) -> tuple[Array, dict[str, Array]]:
        problem = problem_of(self.case)
        rows = [span for own in self._rows().values() for span in own]
        mesh = grid_mesh(problem.layout, lines_of(spans), lines_of(rows))
        return centre_stresses(problem, mesh, ElementQM6() if self.incompatible_modes else ElementQuad1())

    def to_dict(self) -> dict[str, Any]:
        modes = " with incompatible modes (QM6)" if self.incompatible_modes else " (CalculiX's CPE4)"
        between_rows = (
            "on the mid-plane midway along each element, as the mean of the rows above and below it"
        )
        return {
            "type": f"four-node plane-strain quadrilateral{modes}",
            "order": 1,
            "integration": "full, at 2 x 2 points",
            "stress_read": "at the centre of each element on the mid-plane"
            if self.through % 2
            else between_rows,
            "through": self._counts(),
        }

    def description(self) -> str:
        facts = self.to_dict()
        has_plies = any(len(part.plies) > 1 for part in self.case.adherends.values())
        return (
            "Element: {type}; first order; integration is {integration}. There are {through[upper]} through upper, "
            "{through[adhesive]} through the adhesive and {through[lower]} through lower{plies}. Stress is read "
            "{stress_read}, and is not extrapolated."
        ).format(**facts, plies=", with at least one in each ply" if has_plies else "")


@dataclass(frozen=True)
class Springs(CoarseModel):
    name = "springs"
    noun = "springs between plates"
    remedy = "Try solid elements, without --springs."

    def objection(self) -> str | None:
        if reason := super().objection():
            return reason
        if self.case.is_tapered:
            return "the plates are of uniform thickness, and this joint is tapered; leave out --springs"
        return None

    @property
    def warnings(self) -> tuple[str, ...]:
        return thermal_warnings(self.case)

    def spans(self, length: float) -> list[Span]:
        """An arm has no springs, so one element is exact for it."""
        spans = super().spans(length)
        return [each if self.is_bonded(each) else Span(each.start, each.end, 1) for each in spans]

    def unknowns(self, length: float) -> int:
        # Two plates, with three to a node.
        return 6 * ORDER * sum(span.count for span in self.spans(length))

    def _stresses(self, spans: list[Span]) -> tuple[Array, dict[str, Array]]:
        return spring_stresses(self.case, lines_of(spans))

    def to_dict(self) -> dict[str, Any]:
        return {
            "type": "two-node Timoshenko plate in plane strain, with a shear and a peel spring at each pair of nodes",
            "order": ORDER,
            "integration": "exact",
            "stress_read": "at each node, as its spring's force over its tributary area",
            "through": dict.fromkeys(self.case.layers, 1),
            "shear_stiffness": shear_spring(self.case),
            "peel_stiffness": free_peel_spring(self.case),
        }

    def description(self) -> str:
        units = self.case.unit_system
        return (
            "Element: {type}. Each adherend is one plate, whose stiffness between nodes is {integration} (cubic). The "
            "springs stand on the adhesive's mid-plane, on rigid offsets. Per area they have G/h = "
            "{shear_stiffness:.5g} and E/h = {peel_stiffness:.5g} {unit}; one at an end has half the area. Stress is "
            "read {stress_read}."
        ).format(**self.to_dict(), unit=f"{units.stress}/{units.length}")
