"""The two models."""

from __future__ import annotations

from ....joints import Case, ExponentialLaw, Model
from ... import scope
from .el_nady import failure_levelled, solve_levelled
from .kim_lee import failure_by_law, solve_by_law
from .lap import covers

el_nady = Model(
    "el-nady",
    solve_levelled,
    (
        "adherends shear in their plane only, and are rigid through their thickness",
        "the adhesive is elastic, then perfectly plastic at its law's stress at the ultimate strain",
    ),
    covers,
    laws=("exponential",),
    failure=failure_levelled,
    reads=(),
    citation="A. O. El-Nady, Direct prediction of failure in bonded composite lap joints under shear load.",
)


def _needs_law(case: Case) -> str | None:
    return (
        None
        if isinstance(case.adhesive.law, ExponentialLaw)
        else 'it needs an adhesive.law of type "exponential"'
    )


kim_lee = Model(
    "kim-lee",
    solve_by_law,
    (
        "adherends shear in their plane only, and are rigid through their thickness",
        "the adhesive follows the exponential law, and fails at its ultimate strain at either end",
    ),
    scope.first_of(covers, _needs_law),
    laws=("exponential",),
    failure=failure_by_law,
    linear_form=el_nady,
    reads=(),
    citation="H. Kim and J. Lee, ASTM STP 1455 (2004), at second hand from El-Nady's paper.",
)
