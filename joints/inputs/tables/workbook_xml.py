"""A workbook's XML, made fit for openpyxl to stream; and what openpyxl does not report when it streams."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterator

from openpyxl.utils import get_column_letter

from ...support.files import PathLike, file_error
from .cells import MAX_COLUMNS, too_large

_MAX_UNZIPPED = 100_000_000
# A few for each of the 16,384 cells that a row can have.
_MOST_TAGS_IN_A_ROW = 100_000
_OTHER_FORMATS = {
    "content.xml": "an OpenDocument file",
    "xl/workbook.bin": "a binary .xlsb workbook",
    "Index/Document.iwa": "a Numbers file",
}
# Strict Open XML differs from the usual kind in its namespaces.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_AWAITS_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""").search
_FORMULA = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>(?:\s[^<>]*)?)>\s*"
    rb"<(?P=prefix)f\b[^<>]*?(?:/>|>(?P<formula>[^<]*)</(?P=prefix)f>)\s*"
    rb"(?:<(?P=prefix)v\b[^<>]*?(?:/>|>(?P<value>[^<]*)</(?P=prefix)v>)\s*)?</(?P=prefix)c>"
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")


def _without_empty_ends(path: PathLike, xml: bytes) -> bytes:
    """A sheet cut after the last value of each row, and of all: formatting can fill millions of cells."""
    opening = re.search(rb"<((?:\w+:)?)sheetData>", xml)
    if opening is None:
        return xml
    cell_end, row_end, data_end = (b"</%s%s>" % (opening[1], name) for name in (b"c", b"row", b"sheetData"))
    data, _, after = xml[opening.end() :].rpartition(data_end)
    last_value = data.rfind(cell_end)
    rows = data[: last_value + len(cell_end)].split(row_end) if last_value >= 0 else []
    kept = []
    for row in rows:
        if cell_end in row:
            kept.append(row[: row.rindex(cell_end) + len(cell_end)])
        else:
            kept.append(b"<%srow>" % opening[1] if b' r="' not in row[:200] else b"")
        if kept[-1].count(b"<") > _MOST_TAGS_IN_A_ROW:
            raise too_large(path, f"{MAX_COLUMNS} columns")
    return xml[: opening.end()] + b"".join(row + row_end for row in kept if row) + data_end + after


def _with_uncalculated_formulas_as_errors(xml: bytes, awaits_calculation: bool) -> bytes:
    """Such a formula would pass for an empty cell, or for the 0 that XlsxWriter stores in its place."""

    def marked(cell: re.Match[bytes]) -> bytes:
        value = (cell["value"] or b"").strip()
        is_text = _TYPE.findall(cell["attributes"]) == [b"str"]
        is_placeholder = awaits_calculation and value in (b"", b"0", b"0.0")
        if (value or is_text) and not is_placeholder:
            return cell[0]
        prefix = cell["prefix"]
        opening = b'<%sc%s t="e">' % (prefix, _TYPE.sub(b"", cell["attributes"]))
        return opening + b"<%sv>=%s</%sv></%sc>" % (prefix, cell["formula"] or b"", prefix, prefix)

    return _FORMULA.sub(marked, xml) if re.search(rb"[<:]f[\s>/]", xml) else xml


def prepared(path: PathLike, content: bytes) -> io.BytesIO:
    """The workbook with a formula that was never calculated as an error cell, whose value is that formula."""
    given = zipfile.ZipFile(io.BytesIO(content))
    names = dict.fromkeys(given.namelist())
    for name in names.keys() & _OTHER_FORMATS.keys():
        raise file_error(path, f"this is {_OTHER_FORMATS[name]}; save it as .xlsx or CSV")
    if sum(each.file_size for each in given.infolist()) > _MAX_UNZIPPED:
        raise too_large(path, f"{_MAX_UNZIPPED:,} bytes once unzipped")
    awaits = any(_AWAITS_CALCULATION(given.read(name)) for name in names if name.endswith("workbook.xml"))
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name in names:
            xml = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", given.read(name))
            xml = _with_uncalculated_formulas_as_errors(_without_empty_ends(path, xml), awaits)
            archive.writestr(name, xml)
    return result


def _attributes(xml: bytes, tag: str, having: str) -> Iterator[dict[str, str]]:
    """Of each such tag that has this attribute."""
    if having.encode() in xml:
        for found in re.findall(rf"<(?:\w+:)?{tag}\s[^<>]*>", xml.decode(errors="replace")):
            if having in found:
                yield dict(re.findall(r"""(\w+)=["']([^"']*)""", found))


def merged_ranges(xml: bytes) -> list[str]:
    """Of a sheet, as "B2:B3"."""
    return [each["ref"] for each in _attributes(xml, "mergeCell", "ref")] if b"mergeCell" in xml else []


def hidden_lines(xml: bytes) -> list[int]:
    rows = _attributes(xml, "row", "hidden")
    return [int(each["r"]) for each in rows if each["hidden"] in ("1", "true") and "r" in each]


def hidden_columns(xml: bytes, width: int) -> list[str]:
    """The letters of those among a sheet's first ``width``."""
    spans = [each for each in _attributes(xml, "col", "hidden") if each["hidden"] in ("1", "true")]
    numbers = (i for each in spans for i in range(int(each["min"]), min(int(each["max"]), width) + 1))
    return list(map(get_column_letter, numbers))
