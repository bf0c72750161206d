"""Closed-form and one-dimensional models, one module per theory."""

from .delale_plates import delale, delale_with_end_loads
from .goland_reissner_lap import goland_reissner
from .hart_smith_joints import hart_smith
from .renton_vinson_lap import renton_vinson
from .shear_lag import volkersen

__all__ = ["delale", "delale_with_end_loads", "goland_reissner", "hart_smith", "renton_vinson", "volkersen"]
