"""What a comparison says of its models, once for all that share it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...analytic.scope import OtherJoint
from ...joints import Case
from ...reports.blocks import Text
from ..registry import is_for_other_loads


class Notice(NamedTuple):
    """A warning, and the ``model`` that gave it; none if it is the case's own."""

    text: str
    model: str = ""

    def __str__(self) -> str:
        return f"{self.model}: {self.text}" if self.model else self.text


def notices_of(case: Case | None, by_model: Iterable[tuple[str, Sequence[str]]]) -> list[Notice]:
    """The case's own, once; then each model's others."""
    shared = case.warnings if case else ()
    own = [Notice(text, model) for model, texts in by_model for text in texts if text not in shared]
    return [*map(Notice, shared), *own]


def warning_blocks(notices: Iterable[Notice]) -> list[Text]:
    """Models that give the same warning share a line."""
    models_by_text: dict[str, list[str]] = {}
    for text, model in notices:
        models_by_text.setdefault(text, []).append(model)
    return [
        Text(str(Notice(text, ", ".join(filter(None, models)))), "warning")
        for text, models in models_by_text.items()
    ]


def not_run(case: Case, skipped: Mapping[str, str]) -> list[Text]:
    """Those made for another kind of load are not worth a word."""
    by_reason: dict[str, list[str]] = {}
    for name, reason in skipped.items():
        if not is_for_other_loads(name, case):
            short = f"not for a {case.joint.noun}" if isinstance(reason, OtherJoint) else reason
            by_reason.setdefault(short, []).append(name)
    return [Text(f"Not run: {', '.join(names)} ({reason}).", "note") for reason, names in by_reason.items()]
