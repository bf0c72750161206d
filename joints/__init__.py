"""What a joint is: materials, geometry, loads, the case file, and the types that every model shares."""

from .case import Case
from .geometry.bond_line import BondLine
from .geometry.catalogue import (
    CrackedLapShear,
    DoubleLap,
    DoubleStrap,
    SingleLap,
    SingleStrap,
    StiffenedPlate,
    TensionTee,
)
from .geometry.cracks import Crack
from .geometry.flush_splice import FlushSplice, Rebate, Reinforcement
from .geometry.general import GeneralJoint
from .geometry.scarf import Scarf
from .geometry.specimens import DoubleCantileverBeam, EndNotchedFlexure
from .geometry.stepped_lap import Step, SteppedLap
from .inputs.case_files.example_cases import example_case, example_names
from .inputs.case_files.tables import case_from_dict, case_to_dict, load_case
from .loading.allowables import Allowables
from .loading.loads import EndLoads, Load, RunningLoads, SectionLoads
from .materials.elastic import Isotropic, Orthotropic
from .materials.fracture import Fracture
from .materials.graded import Graded
from .materials.laminate import PlateConstants
from .materials.laws.curve import CurveLaw
from .materials.laws.formulas import ElasticPlasticLaw, ExponentialLaw, RambergOsgoodLaw
from .materials.laws.quartic import QuarticLaw
from .materials.layup import parse_layup
from .materials.parts import Adherend, Adhesive, Fillet, Taper
from .materials.table import builtin_fracture, builtin_law, builtin_material, material_sources
from .materials.zones import AdhesiveAllowables, Zone
from .results.model import Model
from .results.options import Options
from .results.plies.measures import PlyMeasures
from .results.ply_stresses import PlyStresses
from .results.solution import Solution
from .results.zone_stresses import ZoneStresses
from .support.errors import (
    BondlineError,
    ConvergenceError,
    InputError,
    MissingDependencyError,
    NotCoveredError,
)
from .support.profile import Profile, Resultants

__all__ = [
    "Adherend",
    "Adhesive",
    "AdhesiveAllowables",
    "Allowables",
    "BondLine",
    "BondlineError",
    "Case",
    "ConvergenceError",
    "Crack",
    "CrackedLapShear",
    "CurveLaw",
    "DoubleCantileverBeam",
    "DoubleLap",
    "DoubleStrap",
    "ElasticPlasticLaw",
    "EndLoads",
    "EndNotchedFlexure",
    "ExponentialLaw",
    "Fillet",
    "FlushSplice",
    "Fracture",
    "GeneralJoint",
    "Graded",
    "InputError",
    "Isotropic",
    "Load",
    "MissingDependencyError",
    "Model",
    "NotCoveredError",
    "Options",
    "Orthotropic",
    "PlateConstants",
    "PlyMeasures",
    "PlyStresses",
    "Profile",
    "QuarticLaw",
    "RambergOsgoodLaw",
    "Rebate",
    "Reinforcement",
    "Resultants",
    "RunningLoads",
    "Scarf",
    "SectionLoads",
    "SingleLap",
    "SingleStrap",
    "Solution",
    "Step",
    "SteppedLap",
    "StiffenedPlate",
    "Taper",
    "TensionTee",
    "Zone",
    "ZoneStresses",
    "builtin_fracture",
    "builtin_law",
    "builtin_material",
    "case_from_dict",
    "case_to_dict",
    "example_case",
    "example_names",
    "load_case",
    "material_sources",
    "parse_layup",
]
