"""Finding a model by name, and solving with it."""

from __future__ import annotations

from ..analytic import delale, goland_reissner, hart_smith, renton_vinson, volkersen
from ..fem import fem
from ..joints import Case, Model, Options, Solution
from ..joints.errors import one_of
from ..joints.model import MAX_UNKNOWNS

_BUILT_IN = (fem, delale, renton_vinson, goland_reissner, hart_smith, volkersen)

ModelLike = str | Model


def models() -> dict[str, Model]:
    """Every model that can be asked for by name."""
    return {model.name: model for model in _BUILT_IN}


def theories() -> list[Model]:
    return [model for model in models().values() if model is not fem]


def find_model(model: ModelLike) -> Model:
    if isinstance(model, Model):
        return model
    known = models()
    return known[one_of("model", model, known)]


def solve(
    case: Case,
    model: ModelLike = "fem",
    *,
    tol: float = 1e-3,
    element: str = "hp",
    textbook: bool = False,
    warping: bool = False,
    max_unknowns: int = MAX_UNKNOWNS,
) -> Solution:
    """Solve ``case`` with one model. The options are those of ``bondline.joints.Options``."""
    return find_model(model)(case, Options(tol, element, textbook, warping, max_unknowns))
