"""What a page shows before any scrolling: its verdict and its main figure."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from .blocks import Block, Check, Figure, Heading, Table, Text

# In characters. Further verdicts stay in their places, so that the figure is not pushed down.
_ROOM = 520
_LONGEST_TABLE = 14


class Arranged(NamedTuple):
    verdicts: list[Block]
    figure: list[Block]
    #: What must be read with the verdicts: their error estimate, the warnings and the first table.
    cautions: list[Block]
    rest: list[Block]


def _has_role(block: Block, *roles: str) -> bool:
    return isinstance(block, Text) and block.role in roles


def _verdicts(blocks: Sequence[Block]) -> list[Block]:
    found: list[Block] = []
    length = 0
    for block in blocks:
        if isinstance(block, Text) and block.role == "verdict":
            length += len(block.text)
            if found and length > _ROOM:
                break
            found.append(block)
    return found


def _checks(blocks: Sequence[Block]) -> list[Block]:
    checks = [block for block in blocks if isinstance(block, Check)]
    failed = sum(not each.passed for each in checks)
    if not checks:
        return []
    return [Check(f"{failed or len(checks)} of {len(checks)} checks, which are listed below.", not failed)]


def arranged(blocks: Sequence[Block]) -> Arranged:
    """A page with sections keeps its verdicts and warnings in them too, where their context is."""
    figures = [block for block in blocks if isinstance(block, Figure)]
    figure: list[Block] = [*([each for each in figures if each.is_main] or figures)[:1]]
    verdicts = _verdicts(blocks)
    cautions: list[Block] = []
    moved = list(figure)
    if not any(isinstance(block, Heading) for block in blocks):
        # An error estimate follows its verdict, and so may further headlines.
        for before, block in pairwise(blocks):
            is_next = verdicts and before is verdicts[-1] and _has_role(block, "body", "note")
            is_further = cautions and before is cautions[-1] and isinstance(block, Text) and block.is_headline
            if is_next or is_further:
                cautions.append(block)
        cautions += [block for block in blocks if _has_role(block, "warning")]
        tables = [block for block in blocks if isinstance(block, Table) and block.title]
        cautions += [each for each in tables[:1] if len(each.rows) <= _LONGEST_TABLE]
        moved += verdicts + cautions
    rest = [block for block in blocks if not any(block is each for each in moved)]
    return Arranged(verdicts + _checks(blocks), figure, cautions, rest)
