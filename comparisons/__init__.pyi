from .explaining.convergence import convergence_study
from .explaining.corners import Corner, corner_exponents
from .explaining.explanation import Explanation, Step, explain
from .explaining.explanation_report import plot_waterfall
from .exporting import export
from .failure.chart import failure_modes
from .failure.joint_strength import Strength
from .failure.lowest_load import strength
from .jobs.cases import CaseResults, compare_cases, solve_cases, strength_cases
from .jobs.sizing import size
from .jobs.sizing_result import Sizing
from .outside.loading import load_results
from .outside.results import Results
from .outside.user_models import TheoryError
from .papers.renton_vinson.design import (
    adhesive_constants,
    fatigue_share,
    measured_modulus,
    runout_margin,
    ultimate_load,
)
from .papers.reproducing import Report, reproduce
from .plotting import plot
from .registry import models, solve
from .scoring.comparison import Comparison, compare
from .scoring.rotation import plot_moment_factor
from .scoring.scores import Errors, Score
from .scoring.unscored import NoReferenceError
from .sweeps.results import Sweep, load_sweep
from .sweeps.running import sweep
from .sweeps.standard_study import standard_study
from .trends.sensitivities import Sensitivities, sensitivity
from .verification import Scorecard, assert_within, verify

__all__ = [
    "CaseResults",
    "Comparison",
    "Corner",
    "Errors",
    "Explanation",
    "NoReferenceError",
    "Report",
    "Results",
    "Score",
    "Scorecard",
    "Sensitivities",
    "Sizing",
    "Step",
    "Strength",
    "Sweep",
    "TheoryError",
    "adhesive_constants",
    "assert_within",
    "compare",
    "compare_cases",
    "convergence_study",
    "corner_exponents",
    "explain",
    "export",
    "failure_modes",
    "fatigue_share",
    "load_results",
    "load_sweep",
    "measured_modulus",
    "models",
    "plot",
    "plot_moment_factor",
    "plot_waterfall",
    "reproduce",
    "runout_margin",
    "sensitivity",
    "size",
    "solve",
    "solve_cases",
    "standard_study",
    "strength",
    "strength_cases",
    "sweep",
    "ultimate_load",
    "verify",
]
