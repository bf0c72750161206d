"""Solving with any model, and measuring the theories against the continuum."""

from .comparison import Comparison, compare
from .corners import Corner, convergence_study, corner_exponents
from .explanation import Explanation, Step, explain
from .explanation_report import plot_waterfall
from .exporting import export
from .failure_chart import failure_modes
from .published import reproduce
from .registry import models, solve
from .report import Report
from .rotation import plot_moment_factor
from .scores import Errors, Score
from .sweeps.results import Sweep, load_sweep
from .sweeps.running import sweep
from .sweeps.standard_study import standard_study
from .user_models import TheoryError

__all__ = [
    "Comparison",
    "Corner",
    "Errors",
    "Explanation",
    "Report",
    "Score",
    "Step",
    "Sweep",
    "TheoryError",
    "compare",
    "convergence_study",
    "corner_exponents",
    "explain",
    "export",
    "failure_modes",
    "load_sweep",
    "models",
    "plot_moment_factor",
    "plot_waterfall",
    "reproduce",
    "solve",
    "standard_study",
    "sweep",
]
