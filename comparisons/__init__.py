"""Solving with any model, and measuring the theories against the continuum."""

from .comparison import Comparison, compare
from .corners import Corner, convergence_study, corner_exponents
from .explanation import Explanation, Step, explain
from .explanation_report import plot_waterfall
from .exporting import export
from .published import reproduce
from .registry import models, solve
from .report import Report
from .rotation import plot_moment_factor
from .scores import Errors, Score

__all__ = [
    "Comparison",
    "Corner",
    "Errors",
    "Explanation",
    "Report",
    "Score",
    "Step",
    "compare",
    "convergence_study",
    "corner_exponents",
    "explain",
    "export",
    "models",
    "plot_moment_factor",
    "plot_waterfall",
    "reproduce",
    "solve",
]
