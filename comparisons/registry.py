"""Finding a model by name, and solving with it."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, Unpack, overload

from .. import analytic
from ..joints import Case, InputError, Model, Options, Solution
from ..joints.geometry.specimens import Specimen
from ..joints.inputs.case_files.finding import CaseLike
from ..joints.results.model import unread_by
from ..joints.results.options import OptionKeywords, lists_options, merged
from ..joints.results.utilisation import with_overloads
from ..joints.support.errors import one_of

if TYPE_CHECKING:
    from ..fem import ContinuumSolution, SolidSolution

#: The models that converge to the elastic solution, and so may judge the others.
PLANE_REFERENCES = ("fem", "layerwise")
REFERENCES = (*PLANE_REFERENCES, "fem-3d")
FINITE_ELEMENTS = ("fem", "fem-3d")
#: Each with the release that added it. A file's columns are in that order, so that older ones keep their places.
LATER_THEORIES = {
    **dict.fromkeys(("sandwich", "luo-tong", "ojalvo-eidinoff", "oplinger", "tsai"), 2),
    "bigwood-crocombe": 4,
}
#: It has no stresses, so it is among the theories only where there is a crack.
_FOR_CRACKS = "beam-formula"
FOR_SPECIMENS = ("simple-beam-theory", "corrected-beam-theory", "elastic-foundation")
FOR_IN_PLANE_SHEAR = ("el-nady", "kim-lee")
_BUILT_IN = (
    *REFERENCES,
    "delale",
    "renton-vinson",
    "goland-reissner",
    "hart-smith",
    "volkersen",
    *FOR_IN_PLANE_SHEAR,
    *LATER_THEORIES,
    _FOR_CRACKS,
    *FOR_SPECIMENS,
)

ModelLike = str | Model | Callable[..., Any]


def _built_in(name: str) -> Model:
    """Imported only now, so that a closed form does not wait for the continuum's libraries."""
    package = importlib.import_module("..fem", __package__) if name in FINITE_ELEMENTS else analytic
    model: Model = getattr(package, name.replace("-", "_"))
    return model


def built_in_model(name: str) -> Model | None:
    return _built_in(name) if name in _BUILT_IN else None


def models() -> dict[str, Model]:
    """Every model that can be asked for by name: the built-in ones, then those of installed packages."""
    from .outside.user_models import installed_models

    installed = {name: model for name, model in installed_models().items() if name not in _BUILT_IN}
    return {name: _built_in(name) for name in _BUILT_IN} | installed


def theories(case: Case | None = None) -> list[Model]:
    left_out = {*REFERENCES, *FOR_SPECIMENS}
    if case and isinstance(case.joint, Specimen):
        left_out = set(_BUILT_IN) - set(FOR_SPECIMENS)
    elif not (case and case.crack):
        left_out.add(_FOR_CRACKS)
    return [model for name, model in models().items() if name not in left_out]


def is_for_other_loads(name: str, case: Case) -> bool:
    """Whether a built-in theory is made for in-plane shear and the case has none, or the other way round."""
    if case.has_two_shears:
        return False
    return name in _BUILT_IN and (name in FOR_IN_PLANE_SHEAR) != case.has_in_plane_shear_alone


def find_model(model: ModelLike, key: str = "model") -> Model:
    """``key`` is the parameter that an error names."""
    if isinstance(model, str) and model in _BUILT_IN:
        return _built_in(model)
    if isinstance(model, str) and model.lower().startswith("layerwise:"):
        from ..analytic.theories.layerwise.model import at_level

        return at_level(model.partition(":")[2].strip())
    from .outside.user_models import model_from_file, model_of

    if isinstance(model, str):
        if ".py" not in model:
            known = models()
            return known[one_of(key, model, known)]
        found = model_from_file(model)
    elif callable(model):
        found = model_of(model)
    else:
        raise InputError(key, model, "give a model's name, FILE.py:function, or a function")
    if found.name not in _BUILT_IN or _built_in(found.name) == found:
        return found
    # A user's version of a built-in theory must not pass for it.
    return replace(found, name=f"my-{found.name}")


def reference_for(reference: ModelLike, case: Case) -> Model:
    """The model that judges the others. It must cover the ``case``, and see its fillet."""
    model = find_model(reference, "reference")
    model.require_covered(case)
    if case.adhesive.fillet and not model.takes_fillets:
        raise InputError(
            "--reference", model.name, "it ignores the fillet, so it cannot judge this joint; use fem"
        )
    return model


def chosen_models(
    models: ModelLike | Sequence[ModelLike] | None, reference: str = "fem", case: Case | None = None
) -> list[Model]:
    if not models:
        # Against a finite width, plane strain is one more theory.
        return [_built_in("fem"), *theories(case)] if reference == "fem-3d" else theories(case)
    named = models if isinstance(models, Sequence) and not isinstance(models, str) else [models]
    found = [model for model in dict.fromkeys(map(find_model, named)) if model.name != reference]
    names = [model.name for model in found]
    return [
        replace(model, name=f"{model.name}-{names[: i + 1].count(model.name)}")
        if names.count(model.name) > 1
        else model
        for i, model in enumerate(found)
    ]


def citations_of(used: Iterable[Model | Solution | str]) -> dict[str, str]:
    """By name, for models, their solutions, or the names of built-in ones."""
    found = [built_in_model(each) if isinstance(each, str) else each for each in used]
    return {
        each.name if isinstance(each, Model) else each.model: each.citation
        for each in found
        if each and each.citation
    }


def portable(model: Model) -> ModelLike:
    """The model in a form that any executor can send to a worker."""
    return model.name if model.name in _BUILT_IN else model


@overload
def solve(
    case: CaseLike,
    model: Literal["fem"] = "fem",
    *,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> ContinuumSolution: ...
@overload
def solve(
    case: CaseLike,
    model: Literal["fem-3d"],
    *,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> SolidSolution: ...
@overload
def solve(
    case: CaseLike, model: ModelLike, *, options: Options | None = None, **keywords: Unpack[OptionKeywords]
) -> Solution: ...
@lists_options
def solve(
    case: CaseLike,
    model: ModelLike = "fem",
    *,
    options: Options | None = None,
    **keywords: Unpack[OptionKeywords],
) -> Solution:
    """The adhesive's stresses in ``case`` by one ``model``, in the case's units.

    ``case`` is a ``Case``, a file or an example's name. ``model`` is a name, a ``Model`` or a function. ``options``, or
    its fields as keywords, say how to solve.
    """
    found = find_model(model)
    options = merged(options, keywords)
    solution = with_overloads(found(case, options))
    return replace(solution, warnings=solution.warnings + unread_by([found], options))
