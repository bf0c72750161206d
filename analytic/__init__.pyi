from .theories.beam_formula import beam_formula
from .theories.bigwood_crocombe import bigwood_crocombe
from .theories.delale.model import delale, delale_with_end_loads
from .theories.el_nady import el_nady
from .theories.goland_reissner import goland_reissner
from .theories.hart_smith.model import hart_smith
from .theories.kim_lee import kim_lee
from .theories.layerwise.model import layerwise
from .theories.luo_tong import luo_tong
from .theories.ojalvo_eidinoff import ojalvo_eidinoff
from .theories.oplinger import oplinger
from .theories.renton_vinson.model import renton_vinson
from .theories.sandwich.model import sandwich
from .theories.specimen_beams import corrected_beam_theory, elastic_foundation, simple_beam_theory
from .theories.tsai import tsai
from .theories.volkersen import volkersen

__all__ = [
    "beam_formula",
    "bigwood_crocombe",
    "corrected_beam_theory",
    "delale",
    "delale_with_end_loads",
    "el_nady",
    "elastic_foundation",
    "goland_reissner",
    "hart_smith",
    "kim_lee",
    "layerwise",
    "luo_tong",
    "ojalvo_eidinoff",
    "oplinger",
    "renton_vinson",
    "sandwich",
    "simple_beam_theory",
    "tsai",
    "volkersen",
]
