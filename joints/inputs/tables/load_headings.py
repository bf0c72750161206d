"""The headings under which a global model exports its running loads, such as "lower_left Nx (N/mm)"."""

from __future__ import annotations

import functools
import re
import unicodedata
from typing import NamedTuple

from ..quantities import may_be_given_in

#: The usual symbol of each component of an end's load.
SYMBOLS = {"axial": "Nx", "shear": "Qx", "moment": "Mx", "in_plane_shear": "Nxy"}
_SPELLINGS = {
    "axial": r"N_?xx?|axial|(?-i:N)",
    "shear": r"[QV]_?xz?|shear|(?-i:[QV])",
    "moment": r"M_?xx?|moment|(?-i:M)",
    "in_plane_shear": r"N_?(?:xy|yx)|in[-_ ]?plane[-_ ]shear",
    # The plate's other resultants, which a section in plane strain has no place for.
    "": r"[NM]_?yy?|M_?(?:xy|yx)|[QV]_?yz?",
}
_END = re.compile(r"(?<![a-z])(upper|lower)[-_. ]*(left|right)(?![a-z])", re.IGNORECASE)
_SEPARATORS = " _.,:;/|@'\"()[]-–"


class LoadHeading(NamedTuple):
    """``end`` is empty if it names none, and ``component`` if no case has such a load."""

    end: str
    component: str
    symbol: str
    unit: str


def _unit_in(text: str) -> str:
    """What follows a symbol, without its brackets and whatever joined it to the end's name."""
    # Within brackets, "in" is an inch.
    is_bracketed = text.rstrip().endswith((")", "]"))
    unit = text if is_bracketed else re.sub(r"^in\s+(?=\S*/)", "", text.strip(_SEPARATORS))
    return unit.strip(_SEPARATORS)


@functools.lru_cache(maxsize=4096)
def load_heading(heading: str) -> LoadHeading | None:
    """The end's name may come before the symbol or after it, and the unit comes last."""
    text = unicodedata.normalize("NFKC", heading[:200]).lstrip("#%! ")
    ends = _END.findall(text)
    rest = re.sub(r"^load\b", "", _END.sub(" ", text), flags=re.IGNORECASE)
    if len(ends) > 1:
        return None
    for component, spelling in _SPELLINGS.items():
        pattern = rf"([{re.escape(_SEPARATORS)}]*)({spelling})(?![^\W_])(?:\s+at\s)?(.*)"
        if not (match := re.fullmatch(pattern, rest, re.IGNORECASE)):
            continue
        before, symbol, after = match.groups()
        unit = _unit_in(after)
        # An N in brackets, or before a stroke, is a newton.
        if len(symbol) == 1 and (before.rstrip().endswith(("(", "[")) or re.match(r"/\S", after)):
            return None
        is_bracketed = after.rstrip().endswith((")", "]"))
        kind = "line moment" if symbol[0] in "Mm" else "line load"
        if not unit or is_bracketed or ("_" not in unit and may_be_given_in(unit, kind)):
            return LoadHeading("_".join(ends[0]).lower() if ends else "", component, symbol, unit)
    return None
