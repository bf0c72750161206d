"""A case's continuum model as a file for another program."""

from __future__ import annotations

import logging
import os
from pathlib import Path
from typing import Unpack

from ..fem import SolidSolution, fem, fem_3d
from ..fem.export.input_deck import abaqus_warnings, input_deck
from ..fem.results.solution import field_of
from ..fem.width.brick_deck import brick_deck
from ..joints import InputError, NotCoveredError, Options
from ..joints.inputs.case_files.finding import CaseLike, as_case
from ..joints.limits import without_ply_checks
from ..joints.results.options import OptionKeywords, lists_options, merged
from ..joints.support.errors import one_of
from ..joints.support.files import PathLike, write_new
from ..meshes.mesh_files import mesh_file
from .registry import FINITE_ELEMENTS


@lists_options
def export(
    case: CaseLike,
    path: PathLike,
    *,
    overwrite: bool = False,
    model: str = "fem",
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Path:
    """Write the solved mesh and fields (.vtu, .msh), or an input deck for Abaqus or CalculiX (.inp).

    ``case`` is a ``Case``, a file or an example's name, and the numbers written are in its units. The suffix of
    ``path`` picks the format, and a file that is there is kept unless ``overwrite``. ``options``, or its fields as
    keywords, say how to solve. With the ``model`` "fem-3d" it is the solid, and its deck has twenty-node bricks.
    """
    case = as_case(case)
    options = merged(options, keywords)
    suffix = Path(path).suffix.lower()
    is_solid = one_of("--model", model, FINITE_ELEMENTS) == "fem-3d"
    if is_solid:
        fem_3d.require_covered(case)
    if suffix == ".inp":
        if options.warping and not is_solid:
            raise NotCoveredError("a CPE8 deck is strict plane strain; leave out warping")
        content = (brick_deck if is_solid else input_deck)(without_ply_checks(case)).encode("ascii")
        for line in (
            *abaqus_warnings(case, is_solid),
            *options.without_effect((), "a deck, which has a mesh of its own"),
        ):
            logging.getLogger("bondline").warning("Warning: %s", line)
    elif suffix in (".vtu", ".msh"):
        solution = (fem_3d if is_solid else fem)(case, options)
        source = solution if isinstance(solution, SolidSolution) else field_of(solution)
        content = mesh_file(source.to_meshio(), suffix)
    else:
        raise InputError("--to", os.fspath(path), "give a name that ends in .vtu, .msh or .inp")
    return write_new(path, content, overwrite)
