"""However a table of cases is laid out or saved, each cell is read, inherited because it is empty, or refused."""

import csv
import datetime
import io
import re
import zipfile
from dataclasses import dataclass, replace

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from joints_for_tests import joint

from bondline import Allowables, InputError, Load, strength_cases
from bondline.comparisons.jobs.rows import RowCases, read_cases

LAP = replace(joint(), load=Load(77), allowables=Allowables(adhesive_shear=40))
OVERLAP = LAP.joint.overlap
CASES = RowCases(LAP)
# Each heading's value in the case, and its units with their sizes in mm-N, by their definitions.
QUANTITIES = {
    "tension": (77, {"N/mm": 1, "N/m": 1e-3, "lbf/in": 4.4482216152605 / 25.4}),
    "joint.overlap": (OVERLAP, {"mm": 1, "cm": 10, '"': 25.4}),
    "allowables.adhesive_shear": (40, {"MPa": 1, "kPa": 1e-3}),
}
NAMES = ["gust", "LC 12", "1001", "tension", "Faë; cold", "a, b", '2" patch', "=1+1", "#7", "max", "臼理"]


def read(table, **options):
    """Each row's name, tension and overlap; and the notes."""
    found = read_cases(table, CASES, **options)
    made = map(CASES, found.rows)
    notes = found.notes
    return [(each.name, each.case.load.tension, each.case.joint.overlap) for each in made], " ".join(notes)


def text_file(folder, text, encoding="utf-8"):
    (path := folder / "loads.csv").write_bytes(text.encode(encoding))
    return path


def workbook(folder, rows, merged=(), edits=(), change=lambda sheet: None):
    """``edits`` are pairs of a pattern and its replacement in the XML, for what openpyxl cannot write."""
    book = openpyxl.Workbook()
    for cells in rows:
        book.active.append(cells)
    for span in merged:
        book.active.merge_cells(span)
    change(book.active)
    book.save(content := io.BytesIO())
    with zipfile.ZipFile(content) as saved, zipfile.ZipFile(path := folder / "loads.xlsx", "w") as edited:
        for name in saved.namelist():
            xml = saved.read(name).decode()
            for pattern, replacement in edits:
                xml = re.sub(pattern, replacement, xml)
            edited.writestr(name, xml)
    return path


def storing(value):
    return r"</f><v\s*(/>|></v>)", f"</f><v>{value}</v>"


AS_EXCEL_SAVES = ('fullCalcOnLoad="1"', "")
STRICT = (r"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/", r"purl.oclc.org/ooxml/\1/")


@dataclass
class Table:
    """``rows`` have a name, and then a number in ``units`` or None under each of the ``headings``."""

    headings: list
    units: list
    rows: list

    def expected(self):
        for name, *numbers in self.rows:
            values = {heading: own for heading, (own, _) in QUANTITIES.items()}
            for heading, unit, number in zip(self.headings, self.units, numbers, strict=True):
                if number is not None:
                    values[heading] = number * QUANTITIES[heading][1][unit]
            yield name, list(values.values())


@st.composite
def tables(draw, is_plain):
    """A plain one has no empty cell and no space in a name, as a table that is aligned by spaces must."""
    headings = draw(st.lists(st.sampled_from(list(QUANTITIES)), min_size=1, unique=True))
    units = [
        draw(st.sampled_from([unit for unit in QUANTITIES[each][1] if not (is_plain and unit == '"')]))
        for each in headings
    ]
    # Few enough that neighbours are often equal, and can be merged.
    numbers = st.sampled_from([12, 12, 7.5, 1.125, 1200, 2500.25, *([] if is_plain else [None, None])])
    names = st.sampled_from([name for name in NAMES if not (is_plain and " " in name)])
    rows = [
        [name, *(draw(numbers) for _ in headings)]
        for name in draw(st.lists(names, min_size=1, max_size=5, unique=True))
    ]
    return Table(headings, units, rows)


def grid_of(draw, table, number_as_text, places, blank=""):
    """The headings, perhaps a row of units, and the rows. With no ``number_as_text`` a bare number stays one."""
    place = draw(st.sampled_from(places))
    spelled = draw(st.sampled_from([str, str.upper, str.title]))
    form = draw(st.sampled_from(["{} ({})", "{} [{}]"])) if place == "heading" else "{}"
    grid = [[spelled("name"), *map(form.format, map(spelled, table.headings), table.units)]]
    if place == "row":
        grid.append([blank or draw(st.sampled_from(["", "[-]"])), *(f"[{unit}]" for unit in table.units)])

    def cell(number, unit):
        if number is None:
            return ""
        if place == "cell":
            return (number_as_text or "{:.4f}".format)(number) + (unit if unit == '"' else f" {unit}")
        return number_as_text(number) if number_as_text else number

    grid += [[name, *map(cell, numbers, table.units)] for name, *numbers in table.rows]
    order = draw(st.permutations(range(len(grid[0]))))
    return [[cells[i] for i in order] for cells in grid]


def decorated(draw, grid, count):
    """With what people and programs add around the ``count`` cases."""
    heads = len(grid) - count
    if draw(st.booleans()):
        notes = [
            "Notes",
            *[""] * (heads - 1),
            *(draw(st.sampled_from(["", "see\nfig. 2", 'a 5" gap'])),) * count,
        ]
        grid = [[*cells, note] for cells, note in zip(grid, notes, strict=True)]
    if draw(st.booleans()):
        grid = [[label, *cells] for label, cells in zip([""] * heads + list(range(count)), grid, strict=True)]
    extra = draw(st.sampled_from([[], [[""] * len(grid[0])], [["# cold cases"]], grid[:heads]]))
    titles = draw(
        st.sampled_from([[], [["Wing splice, revision 2"], []], [["Exported by", "the loads model"]]])
    )
    return [*titles, *grid[: heads + 1], *extra, *grid[heads + 1 :]]


def as_delimited(draw, table, folder):
    delimiter = draw(st.sampled_from(",;\t|"))
    marks = str.maketrans(",.", draw(st.sampled_from([",.", ".,", " ,"])))
    # Four decimals leave no doubt which mark is which.
    form = draw(st.sampled_from(["{:.4f}", "{:,.4f}", "{:.6E}"]))
    grid = grid_of(
        draw, table, lambda number: form.format(number).translate(marks), ["heading", "row", "cell"]
    )
    csv.writer(
        text := io.StringIO(),
        delimiter=delimiter,
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
        lineterminator=draw(st.sampled_from(["\n", "\r\n"])),
    ).writerows(decorated(draw, grid, len(table.rows)))
    return text_file(folder, text.getvalue(), draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"])))


def as_aligned(draw, table, folder):
    grid = grid_of(draw, table, "{:.4f}".format, ["heading", "row"], blank="-")
    return text_file(folder, "".join("".join(f"{cell:>40}" for cell in cells) + "\n" for cells in grid))


def as_markdown(draw, table, folder):
    heading, *rows = grid_of(draw, table, "{:.4f}".format, ["heading", "row", "cell"])
    return text_file(
        folder, "".join(f"| {' | '.join(cells)} |\n" for cells in [heading, [":---"] * len(heading), *rows])
    )


def as_workbook(draw, table, folder):
    grid = decorated(draw, grid_of(draw, table, None, ["heading", "row", "cell"]), len(table.rows))
    left = draw(st.integers(0, 2))
    merges, calculates, hides = (draw(st.booleans()) for _ in range(3))

    def change(sheet):
        sheet.row_dimensions[sheet.max_row].hidden = hides
        for column in list(sheet.iter_cols(min_col=2)):
            for above, cell in zip(column[::2], column[1::2], strict=False):
                if merges and cell.value == above.value == 12:
                    sheet.merge_cells(f"{above.coordinate}:{cell.coordinate}")
        for cell in (cell for row in sheet for cell in row):
            if cell.value == "=1+1":
                cell.data_type = "s"
            elif calculates and cell.value == 7.5:
                cell.value = "=15/2"

    rows = [[None] * left + [None if cell == "" else cell for cell in cells] for cells in grid]
    edits = [storing(7.5), *draw(st.sampled_from([[], [AS_EXCEL_SAVES], [STRICT]]))]
    return workbook(folder, rows, edits=edits, change=change)


def as_mappings(draw, table, folder):
    heading, *rows = grid_of(draw, table, None, ["heading", "cell"])
    return [{key: cell for key, cell in zip(heading, cells, strict=True) if cell != ""} for cells in rows]


def as_frame(draw, table, folder):
    frame = pd.DataFrame(as_mappings(draw, table, folder))
    name = next(each for each in frame.columns if each.lower() == "name")
    return draw(st.sampled_from([frame, frame.convert_dtypes(), frame.set_index(name)]))


@pytest.mark.parametrize("write", [as_delimited, as_aligned, as_markdown, as_workbook, as_mappings, as_frame])
@settings(max_examples=30)
@given(st.data())
def test_a_random_table_comes_back_from_every_layout(tmp_path_factory, write, data):
    table = data.draw(tables(is_plain=write is as_aligned))
    rows = read_cases(write(data.draw, table, tmp_path_factory.mktemp("table")), CASES).rows
    for row, (name, values) in zip(rows, table.expected(), strict=True):
        case = CASES(row).case
        assert row.name == name
        # Conversions are rounded to 15 digits.
        assert [case.load.tension, case.joint.overlap, case.allowables.adhesive_shear] == pytest.approx(
            values, rel=1e-12
        )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,force x\nA,60\n", "heading = 'force x'"),
        ("tension,Nx\n60,40\n", "heading = 'Nx'"),
        ("name\nA,60\n", "line 2, name = 'A,60'"),
        ("name,tension\nA,60\nB;400\n", "line 3 = 'B;400'.*1 of 2 cells"),
        ("name tension overlap\nA 60 20\nB 30\n", "line 3.*2 of 3 cells"),
        ("name,tension\nA,60,5\n", "line 2, column 3 = '5'"),
        (",overlap\n60,20\n90,20\n", "line 2, column 1 = '60'"),
        ("name,tension,load.tension\nA,1,2\n", "load.tension has two columns"),
        ("name,#REF!\nA,400\n", "heading = '#REF!'"),
        ("# tension,overlap\n400,20\n", "heading = '# tension'"),
        ("tension (N/mm) (x1000)\n4\n", "several brackets"),
        ("tension (N/mm)\nn/a\n100\n", "line 2.*'n/a': neither a number nor a unit"),
        ("tension (N/mm)\n#N/A\n100\n", "line 2.*'#N/A'"),
        ("tension (N/mm)\nlbf/in\n100\n", "line 2.*heading says N/mm"),
        ("name;tension\nA;75.000\nB;1.500\n", "1.500 the point could.*--decimal"),
        ('name,note,tension\nA,"see,60\nB,x,500\n', "line 2.*quote"),
        ('name,tension,note\nA,60,"see\nB,500,x\nC,70,bolt of 2"\n', "line 2.*quote"),
        ("name,overlap\nA,2'\n", "overlap.*not known"),
        ("overlap,30\nname,tension\nA,60\n", "line 1 = 'overlap'.*above the headings"),
        ("Loads in lbf/in\nname,tension\nA,60\n", "N/mm or in the lbf/in of line 1"),
        ("name,tension\nA,60\nB,70\nTotal,130\n", "line 4, name = 'Total'"),
        ("overlap,overlap_ratio\n20,5\n", "set the same thing"),
        ("ply_angle\n45\n", "no layup holds theta"),
    ],
)
def test_text_that_would_be_lost_or_misread_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(text_file(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "options", "rows", "note"),
    [
        ("name;tension\nA;1.500\n", {"decimal": "comma"}, [("A", 1500, OVERLAP)], ""),
        ("name;tension\nA;1.500\nB;2,5\n", {}, [("A", 1500, OVERLAP), ("B", 2.5, OVERLAP)], "decimal comma"),
        ("name,tension\nA,1.500\n", {}, [("A", 1.5, OVERLAP)], ""),
        ('name,overlap\nA,2"\nB,\n', {}, [("A", 77, 50.8), ("B", 77, OVERLAP)], ""),
        ('overlap\n""""\n2\n', {}, [("line 3", 77, 50.8)], ""),
        (",N/m\nname,tension\nA,6000\n", {}, [("A", 6, OVERLAP)], ""),
        ("tension\n[-]\n60\n", {}, [("line 3", 60, OVERLAP)], "line 2 are no case"),
        (",tension\ngust,60\n", {}, [("gust", 60, OVERLAP)], "read as the rows' names"),
        ("name,#tension,overlap\nA,60,20\n", {}, [("A", 77, 20)], "left out: #tension"),
        ("name,tension\n# A,60\n# 2,70\n", {}, [("# 2", 70, OVERLAP)], "line 2 are no case"),
        (
            "name,tension\nA,1\nB,2\ntotal,9\n",
            {},
            [("A", 1, OVERLAP), ("B", 2, OVERLAP), ("total", 9, OVERLAP)],
            "",
        ),
    ],
)
def test_text_with_one_reading_is_read_and_the_choice_is_told(tmp_path, text, options, rows, note):
    found, notes = read(text_file(tmp_path, text), **options)
    assert found == rows
    assert note in notes


@pytest.mark.parametrize(("heading", "offered"), [("LC", "head it name"), ("load", "load.tension or")])
def test_an_unknown_heading_is_offered_a_few_keys(heading, offered):
    with pytest.raises(InputError, match=offered) as refusal:
        read([{heading: 1, "overlap": 20}])
    assert len(re.findall(r"\w\.\w", refusal.value.fix)) <= 4


@pytest.mark.parametrize(
    ("cell", "keywords", "words"),
    [
        ("=B2*2", {}, r"line 3, tension = '=B2\*2': cell B3 is a formula"),
        ("=B2*2", {"edits": [storing(0)]}, "cell B3 is a formula"),
        ("#REF!", {}, "cell B3 holds an error"),
        (True, {}, "line 3, tension = 'True'"),
        (datetime.date(2024, 5, 12), {}, "line 3, tension = '2024-05-12"),
        (datetime.time(12, 30), {}, "line 3, tension = '12:30"),
        (30, {"merged": ["B3:C3"]}, "line 3, overlap = 'B3:C3'.*merged"),
        (30, {"merged": ["B1:C1"]}, "line 2, column 3"),
        (30, {"change": lambda sheet: sheet.cell(3, 300, 5)}, "200 columns"),
    ],
)
def test_a_workbook_s_cell_with_no_one_value_is_refused(tmp_path, cell, keywords, words):
    path = workbook(tmp_path, [["name", "tension", "overlap"], ["A", 60, 20], ["B", cell, 20]], **keywords)
    with pytest.raises(InputError, match=words):
        read(path)


def test_a_calculated_zero_is_read_and_a_formula_among_remarks_does_no_harm(tmp_path):
    rows = [["tension", "moment", "note"], [60, "=A2-A2"]]
    (row,) = read_cases(workbook(tmp_path, rows, edits=[storing(0), AS_EXCEL_SAVES]), CASES).rows
    assert row.values == {"load.tension": 60, "load.moment": 0}
    assert read(workbook(tmp_path, [rows[0], [60, 0, "=A2"]]))[0] == [("line 2", 60, OVERLAP)]


def test_merged_headings_bands_and_materials_are_read_as_they_look(tmp_path):
    rows = [
        ["name", "tension", "adhesive.material"],
        [None, "N/m"],
        ["Cold cases"],
        ["A", 5000, "epoxy"],
        ["B", 6000],
    ]
    path = workbook(tmp_path, rows, ["A1:A2", "C1:C2", "A3:C3", "C4:C5"])
    table = read_cases(path, CASES)
    assert [(row.name, *row.values.values()) for row in table.rows] == [
        ("A", "5000.0 N/m", "epoxy"),
        ("B", "6000.0 N/m", "epoxy"),
    ]
    assert "line 3 are no case" in table.notes[0]


def test_hidden_cells_and_units_in_a_number_format_are_read(tmp_path):
    def change(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet.column_dimensions["B"].hidden = True
        sheet["B2"].number_format = '0.0 "in"'

    found, notes = read(workbook(tmp_path, [["tension", "overlap"], [60, 2]], change=change))
    assert found == [("line 2", 60, 50.8)]
    assert re.search("hidden rows are read too: 2 .*hidden columns are read too: B", notes)


def test_another_kind_of_spreadsheet_is_named(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "loads.ods", "w") as archive:
        archive.writestr("content.xml", "")
    with pytest.raises(InputError, match="OpenDocument"):
        read(path)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ([{"tension": True}, {"tension": 5}], "line 2, tension = 'True'"),
        ([{"LC": "tension"}, {"LC": "moment"}], "no heading is a key"),
        (pd.DataFrame([[1, 2]], columns=["tension", "tension"]), "two columns"),
    ],
)
def test_a_table_in_memory_is_held_to_the_same_rules(table, words):
    with pytest.raises(InputError, match=words):
        strength_cases(LAP, table, "volkersen")
