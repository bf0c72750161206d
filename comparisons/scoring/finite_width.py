"""``fem-3d`` beside the plane-strain reference: what plane strain costs on a joint of this width."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...fem import SolidSolution
from ...joints.results.measures import is_resolved, size_error
from .scores import PEAK_KEYS


@dataclass(frozen=True, eq=False)
class FiniteWidth:
    """The ``solution`` of fem-3d. It is not ranked, since it is nearer to the real joint than the reference is."""

    solution: SolidSolution

    @property
    def plane_strain_errors(self) -> dict[str, float]:
        """Of each peak by which theories are ranked, as a fraction of the real one. Below zero it is unconservative."""
        real = self.solution.measures
        plane = self.solution.plane_strain.measures
        return {
            name: size_error(plane[name].value, real[name].value)
            for name in real.ranked
            if name in plane and is_resolved(real[name])
        }

    def __str__(self) -> str:
        case = self.solution.case
        costs = [
            f"the {name} {abs(error):.1%} {'too high' if error > 0 else 'too low (unconservative)'}"
            for name, error in self.plane_strain_errors.items()
        ]
        return (
            f"At this width of {case.width:g} {case.unit_system.length}, plane strain puts {' and '.join(costs)}, "
            f"against fem-3d with an error estimate of {self.solution.error_estimate:.1%}."
        )

    def to_dict(self) -> dict[str, Any]:
        """Plain numbers in the case's units, as under ``finite_width`` in ``bondline compare --json``."""
        values = self.solution.to_dict([])
        keys = *PEAK_KEYS, "width", "peak_shear_across", "peaks_at", "not_in_estimate"
        errors = {name.replace(" ", "_"): error for name, error in self.plane_strain_errors.items()}
        return {key: values[key] for key in keys} | {"plane_strain_error": errors}
