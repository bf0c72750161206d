"""Earlier releases' modules were private, but programs and pickles that name them still find what they held."""

import importlib
from importlib.machinery import ModuleSpec
from types import ModuleType

# Modules that kept their names, by their old folder and their new one.
_REFILED = {
    ("analytic", "analytic.beams"): (
        "beam_column beam_elements beams_on_springs edge_loads in_plane_shear plates stepped_beam"
    ),
    ("analytic", "analytic.equations"): "modes shapes shear_equation wedge",
    ("analytic.delale_plates", "analytic.theories.delale"): "appendix equations model",
    ("analytic.hart_smith_joints", "analytic.theories.hart_smith"): (
        "double eccentric elastic equal_energy in_line model plastic tee"
    ),
    ("analytic.layerwise_strips", "analytic.theories.layerwise"): (
        "elimination joining levels model modes polynomials section solved stacks strip"
    ),
    ("analytic.renton_vinson_lap", "analytic.theories.renton_vinson"): "model section",
    ("comparisons", "comparisons.explaining"): "explanation explanation_report",
    ("comparisons", "comparisons.scoring"): "comparison comparison_report flattening rotation",
    ("comparisons", "reports"): "output_folder plots solution_report",
    ("comparisons.exam", "comparisons.verification"): "checks scorecard",
    ("comparisons.plots", "reports.plots"): "contour curves sketch style",
    ("comparisons.published", "comparisons.papers"): "el_nady printed_data",
    ("fem", "fem.discretisation"): "elements spaces",
    ("fem", "fem.export"): "deck_materials input_deck picture",
    ("fem", "fem.recovery"): "field tip_fields",
    ("fem", "fem.results"): "failure_load joint_field",
    ("fem", "fem.studies"): "corner_stress idealised report_mesh smearing",
    ("joints", "joints.inputs"): "case_files tables",
    ("joints", "joints.inputs.case_files"): "example_cases toml_text",
    ("joints", "joints.materials"): "laminate laws layup",
    ("joints", "joints.results"): "failure load_path model options ply_stresses solution steps",
    ("joints", "joints.support"): "arrays errors files profile progress threads",
    ("joints.case_files", "joints.inputs.case_files"): "example_cases finding keys reader tables toml_text",
    ("joints.kinds", "joints.geometry"): (
        "catalogue cracks fillets flush_splice in_line layout outline scarf stairs statics stepped_lap supports"
    ),
    (
        "joints.tables",
        "joints.inputs.tables",
    ): "cells columns curves headings reading rows segments workbooks",
}
# Each module that is gone, with those that now hold its names.
_MOVED = {
    "analytic.beam_energy": "analytic.theories.beam_formula",
    "analytic.delale_appendix": "analytic.theories.delale.appendix",
    "analytic.delale_equations": "analytic.theories.delale.equations",
    "analytic.delale_plates": "analytic.theories.delale.model",
    "analytic.el_nady_lap": "analytic.theories.el_nady",
    "analytic.goland_reissner_lap": "analytic.theories.goland_reissner",
    "analytic.hart_smith_double": "analytic.theories.hart_smith.double",
    "analytic.hart_smith_eccentric": "analytic.theories.hart_smith.eccentric",
    "analytic.hart_smith_joints": "analytic.theories.hart_smith.model",
    "analytic.hart_smith_joints.zones": "analytic.equations.plastic_zones",
    "analytic.hart_smith_tee": "analytic.theories.hart_smith.tee",
    "analytic.in_plane_shear.el_nady": "analytic.theories.el_nady",
    "analytic.in_plane_shear.kim_lee": "analytic.theories.kim_lee analytic.beams.exponential_shear",
    "analytic.in_plane_shear.lap": "analytic.beams.in_plane_shear",
    "analytic.in_plane_shear.models": "analytic.theories.el_nady analytic.theories.kim_lee",
    "analytic.kim_lee_lap": "analytic.theories.kim_lee analytic.beams.exponential_shear",
    "analytic.krenk": "analytic.theories.krenk analytic.beams.cracks",
    "analytic.layerwise_strips": "analytic.theories.layerwise",
    "analytic.layerwise_strips.rungs": "analytic.theories.layerwise.levels",
    "analytic.luo_tong_lap": "analytic.theories.luo_tong",
    "analytic.ojalvo_eidinoff_lap": "analytic.theories.ojalvo_eidinoff",
    "analytic.oplinger_lap": "analytic.theories.oplinger",
    "analytic.renton_vinson_lap": "analytic.theories.renton_vinson.model",
    "analytic.renton_vinson_section": "analytic.theories.renton_vinson.section",
    "analytic.sandwich_cohesive": "analytic.theories.sandwich.cohesive",
    "analytic.sandwich_plates": "analytic.theories.sandwich.model",
    "analytic.shear_lag": "analytic.theories.volkersen analytic.beams.shear_lag",
    "analytic.specimen_beams": "analytic.theories.specimen_beams",
    "analytic.tsai_shear_lag": "analytic.theories.tsai",
    "cli.terminal": "reports.terminal cli.output",
    "comparisons.allowable_loads": "comparisons.failure.allowable_loads",
    "comparisons.corners": "comparisons.explaining.corners comparisons.explaining.convergence",
    "comparisons.exam": "comparisons.verification",
    "comparisons.exam_checks": "comparisons.verification.checks",
    "comparisons.explaining.ladder": "comparisons.explaining.hierarchy",
    "comparisons.failure_chart": "comparisons.failure.chart",
    "comparisons.joint_strength": "comparisons.failure.joint_strength comparisons.failure.lowest_load",
    "comparisons.outside.frd": "comparisons.outside.fields.frd",
    "comparisons.outside_results": "comparisons.outside.results comparisons.outside.loading",
    "comparisons.plots.validity": "comparisons.sweeps.maps",
    "comparisons.published": "comparisons.papers.reproducing",
    "comparisons.published.delale": "comparisons.papers.delale.figures",
    "comparisons.published.delale_tables": "comparisons.papers.delale.tables",
    "comparisons.published.hart_smith": "comparisons.papers.hart_smith.rules",
    "comparisons.published.hart_smith_joints": "comparisons.papers.hart_smith.joints",
    "comparisons.published.renton_vinson": "comparisons.papers.renton_vinson.chapters",
    "comparisons.published.renton_vinson_design": "comparisons.papers.renton_vinson.design",
    "comparisons.published.renton_vinson_joints": "comparisons.papers.renton_vinson.joints",
    "comparisons.published.renton_vinson_parameters": "comparisons.papers.renton_vinson.parameters",
    "comparisons.published.renton_vinson_tests": "comparisons.papers.renton_vinson.tests",
    "comparisons.report": "reports.blocks reports.report",
    "comparisons.report_files": "reports.pages",
    "comparisons.scores": "comparisons.scoring.scores reports.blocks",
    "comparisons.scoring.by_measures": "comparisons.scoring.comparison_report",
    "comparisons.scoring.crack_report": "comparisons.scoring.release_rate_report",
    "comparisons.sweeps.dispatch": "comparisons.sweeps.runner",
    "comparisons.table_cells": "joints.inputs.tables.cells joints.inputs.tables.rows",
    "comparisons.table_columns": "joints.inputs.tables.headings joints.inputs.tables.columns",
    "comparisons.user_models": "comparisons.outside.user_models",
    "fem.condensed": "fem.solvers.condensation",
    "fem.conditions": "fem.mechanics.tractions",
    "fem.continuum": "fem.mechanics.continuum fem.mechanics.kinematics",
    "fem.continuum_solution": "fem.results.solution",
    "fem.domain_integral": "fem.recovery.j_integral",
    "fem.equilibrium": "fem.solvers.equations",
    "fem.export.section_nodes": "fem.export.deck",
    "fem.field_files": "fem.recovery.nodal_values",
    "fem.frame": "fem.mechanics.frame",
    "fem.mechanics.regions.one_material": "fem.mechanics.regions.small_strain",
    "fem.gauges": "fem.solvers.controls",
    "fem.loading": "fem.solvers.continuation",
    "fem.mid_plane": "fem.discretisation.sampling",
    "fem.newton": "fem.solvers.newton",
    "fem.problem": "fem.mechanics.problem fem.discretisation.dofs",
    "fem.refinement": "fem.adaptivity.refinement fem.adaptivity.levels fem.adaptivity.low_order",
    "fem.sampling": "fem.recovery.lattice",
    "fem.tangents": "fem.mechanics.assembly",
    "fem.ties": "fem.discretisation.constraints",
    "fem.tractions": "fem.recovery.mid_surface_tractions",
    "fem.yielding": "fem.adaptivity.yielding",
    "joints.allowables": "joints.results.utilisation joints.results.failure_modes.base",
    "joints.case_file": "joints.inputs.case_files.keys joints.inputs.case_files.tables",
    "joints.fracture": "joints.results.release_rates",
    "joints.frames": "joints.support.data_frames",
    "joints.heat": "joints.loading.thermal",
    "joints.kinds": "joints.geometry",
    "joints.kinds.base": "joints.geometry.joint joints.geometry.terminals",
    "joints.krenk": "analytic.theories.krenk analytic.beams.cracks",
    "joints.loads": "joints.loading.loads joints.loading.allowables",
    "joints.material_table": "joints.materials.table",
    "joints.parts": "joints.materials.parts joints.geometry.cracks",
    "joints.statics": "joints.geometry.statics",
    "joints.units": "joints.support.units joints.inputs.quantities",
    "meshes.joint_layouts": "joints.geometry.outline",
    "meshes.layout": "joints.geometry.layout",
}
for (_old, _new), _names in _REFILED.items():
    _MOVED |= {f"{_old}.{name}": f"{_new}.{name}" for name in _names.split()}


class MovedModules:
    """A finder and loader, asked only for modules that no other can find."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("bondline.") or name.removeprefix("bondline.") not in _MOVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for successor in _MOVED[module.__name__.removeprefix("bondline.")].split():
            held = vars(importlib.import_module(f"bondline.{successor}"))
            vars(module).update({name: value for name, value in held.items() if not name.startswith("__")})
