import datetime
import io
import zipfile
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.delimited import write_csv
from solver.files.cells.numbers import Notation, NumberError
from solver.files.merging.draft import UploadChoices
from solver.files.reading import read_file
from solver.files.typed_lists import add_typed
from solver.project.value import Alternative, Criterion, Expert, ListKind, Project
from tests.builders import saved, workbook
from tests.solver.files.saving import FORMS, text

KNOWN = Project(
    scale=(0, 5000),
    criteria=(Criterion("Coût"), Criterion("Max load")),
    alternatives=(Alternative("Zoë Park"), Alternative("NA")),
)
RATINGS = {
    "Coût": {"Zoë Park": (1, 7.5, 9), "NA": (4, 5, 1234.5)},
    "Max load": {"Zoë Park": (2, 3, 4), "NA": (6, 6, 6)},
}
NUMBERS = [["Zoë Park", 1, 7.5, 9, 2, 3, 4], ["NA", 4, 5, 1234.5, 6, 6, 6]]
CORNERS = ["Min", "Likely", "Max"]
SHAPES = {
    "merged heading": [["Site", "Coût", None, None, "Max load"], [None, *CORNERS * 2], *NUMBERS],
    "centred heading": [[None, None, "Coût", None, None, "Max load"], ["Site", *CORNERS * 2], *NUMBERS],
    "named corners": [["Site", *(f"{c} {k.lower()}" for c in RATINGS for k in CORNERS)], *NUMBERS],
    "triples": [[None, *RATINGS], ["Zoë Park", "(1, 7.5, 9)", "(2, 3, 4)"], ["NA", "(4, 5, 1234.5)", 6]],
    "long": [["Criterion", "Alternative", *CORNERS], *([c, a, *r] for c in RATINGS for a, r in RATINGS[c].items())],
}
PANEL = [["Expert", "Row", "Price", "Qualité", "Delivery"], ["First", "BO", 1, 2, 8], ["First", "OW", 8, 5, 1]]
PANEL += [["Second", "BO", 3, 1, 7], ["Second", "OW", 3, 7, 1]]


def read(data, into=None, **choices):
    return read_file(
        data if isinstance(data, bytes) else data.encode(), "table", into, UploadChoices(**choices)
    ).project


def problems(data, into=None):
    with pytest.raises(InputError) as refused:
        read(data, into)
    return refused.value.problems


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("into", [None, KNOWN], ids=["new", "existing"])
@pytest.mark.slow
def test_every_shape_of_ratings_in_every_form(shape, form, into):
    assert read(FORMS[form](SHAPES[shape]), into).experts[0].ratings == RATINGS


@pytest.mark.parametrize("form", FORMS)
def test_the_panel_table_in_every_form(form):
    first, second = (expert.importance[None] for expert in read(FORMS[form](PANEL)).experts)
    assert first.pairs == {("Price", "Delivery"): 8, ("Price", "Qualité"): 2, ("Qualité", "Delivery"): 5}
    assert (second.best, second.worst) == ("Qualité", "Delivery")


@pytest.mark.parametrize("shape", ["named corners", "triples", "long"])
def test_any_order_of_rows_and_columns_and_any_letter_case(shape):
    header, *body = SHAPES[shape]
    assert read(text([row[::-1] for row in (header, *body[::-1])]).upper(), KNOWN).experts[0].ratings == RATINGS


def test_a_panel_with_words_triples_long_labels_and_merged_names():
    rows = [
        PANEL[0],
        ["First", "Best-to-Others", "Equally", "(1, 2, 3)", 8],
        [None, "Others-to-Worst", "(7,8,9)", "essentially preferred", 1],
    ]
    book = load_workbook(io.BytesIO(workbook(Data=[*rows, *PANEL[:2:-1]])))
    book.active.merge_cells("A2:A3")
    assert read(saved(book)).experts == read(text(PANEL)).experts


@pytest.mark.parametrize("rows", [PANEL, SHAPES["named corners"]])
def test_a_column_of_remarks_is_left_out_with_a_question(rows):
    reading = read_file(
        text([[*row, "checked" if place else "Status"] for place, row in enumerate(rows)]).encode(), "table"
    )
    assert reading.project == read(text(rows))
    assert "(“Status”). Leave it out?" in reading.notes[0]


def test_a_panel_table_adds_experts_to_a_project():
    project = replace(read(text(PANEL[:3])), title="Kept")
    merged = read(text([PANEL[0], *PANEL[3:]]), project)
    assert (merged.title, [expert.name for expert in merged.experts]) == ("Kept", ["First", "Second"])


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1251", ["Стоимость", "Качество", "Доставка"]),
        ("cp1250", ["Jakość", "Obsługa", "Położenie"]),
        ("cp932", ["価格の安さ", "品質", "納期とサービス"]),
    ],
)
def test_other_code_pages(page, names):
    reading = read_file(text([["Expert", "Row", *names], *PANEL[1:]]).encode(page), "p.csv")
    assert (list(reading.project.criterion), len(reading.notes)) == (names, 1)


@pytest.mark.parametrize("write", [lambda rows: text(rows).encode(), lambda rows: workbook(Data=rows)])
def test_names_stay_as_typed(write):
    names = ("NA", "None", "007", "1e3", "1-2")
    project = read(write([["Alternative", *names], *([name, 1, 2, 3, 4, 5] for name in names)]))
    assert tuple(project.criterion) == project.alternative_names == names
    assert (project.scale, project.experts[0].ratings["007"]["NA"]) == ((1, 10), (3, 3, 3))


def test_measured_values_keep_their_own_unit():
    project = read("Site;Rent\nNorth;12.500,50\nSouth;9.000", measured=True)
    assert project.criterion["Rent"].values == {"North": (12500.5,) * 3, "South": (9000,) * 3}
    assert project.experts == ()


def test_every_problem_is_listed_by_sheet_and_cell():
    rows = [
        ["Site", "Coût", "Max load", "Cout"],
        ["Zoë Park", "1,234", datetime.date(2024, 5, 7)],
        ["NA", "=1+1", 6000],
        ["Zoe Park", 1, 1],
    ]
    expected = [
        ("D1", "Did you mean “Coût”?"),
        ("B2", "write 1234 or 1,2340"),
        ("C2", "turned this into a date"),
        ("B3", "formula has no stored value"),
        ("C3", "off the scale"),
        ("A4", "Did you mean “Zoë Park”?"),
    ]
    for problem, (cell, why) in zip(problems(workbook(Data=rows), KNOWN), expected, strict=True):
        assert problem.startswith(f"Sheet “Data”, cell {cell}: ") and why in problem


def test_panel_problems():
    found = problems("Expert,Row,A,B\nOne,BO,1,10\nOne,OW,0,1\nTwo,BO,1,3\nTwo,OW,4,1")
    assert [problem.split(":")[0] for problem in found] == ["Cell D2", "Cell C3"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Site,Cost\nA,1\nA,2", "already has another rating"),
        ("Site,Cost,Cost\nA,1,2\nB,3,4", "no heading of its own"),
        ("Site,Cost\nA,7,5\nB,3", "no heading of its own"),
        ("Site;Cost\nA;1.234\nB;5", "could be a decimal or thousands"),
        ("Site,Cost min,Cost max\nA,1,2", "no Likely column"),
        ("Site,Cost\nA,07-May\nB,3", "looks like a date"),
        ("Site,Cost\nA,x\nB,3", "Cell B2: “x” is not a number"),
        ("Cost,Quality\n1.5,2\n3,4", "they were not taken for ratings"),
        ("Site,Coût,Qualité\nA,1,2\n".encode() + b"\xff,1,2", "Line 3 has a character that is not UTF-8"),
        ("just some words", "No table was recognised"),
    ],
)
def test_nothing_is_guessed(table, message):
    assert message in problems(table)[0]


@pytest.mark.parametrize(
    ("typed", "number"),
    [
        ("7,5", 7.5),
        ("1.234", 1.234),
        ("0,125", 0.125),
        ("1 234,5", 1234.5),
        ("1'234", 1234),
        ("1,23,456", 123456),
        ("−3", -3),
        ("٧", 7),
    ],
)
def test_numbers(typed, number):
    assert Notation().number(typed) == number


@pytest.mark.parametrize("typed", ["nan", "inf", "1e999", "1_0", "1,2,3", "7 5", "1.2.3"])
def test_not_numbers(typed):
    with pytest.raises(NumberError):
        Notation().number(typed)


def test_answers_in_words():
    assert list(map(parse_answer, ["Very strong preference", "WEAKLY", "4 in between", "(9, 9, 9)", "2.0"])) == [
        7,
        3,
        4,
        9,
        2,
    ]


def test_lists_from_a_workbook_and_without_a_header():
    sheets = {
        "Criteria": [["Name", "Parent", "Better"], ["Rent", "cost", "Lower"], ["Cost"]],
        "Sites": [["Description", "Alternative"], ["By the sea", "North"]],
        "People": [["Name", "E-mail", "Weight"], ["Buyer", "buyer@example.org", "1,5"]],
    }
    project = read(workbook(**sheets))
    assert project.criteria == (Criterion("Rent", parent="Cost", better="lower"), Criterion("Cost"))
    assert project.alternatives == (Alternative("North", "By the sea"),)
    assert project.experts == (Expert("Buyer", 1.5, email="buyer@example.org"),)
    assert read("North\nSouth", kind="alternatives").alternative_names == ("North", "South")


def test_names_with_commas_in_a_one_column_list_stay_whole():
    assert read("Alternative\nLeeds, north\nYork\nHull, docks").alternative_names == (
        "Leeds, north",
        "York",
        "Hull, docks",
    )


def test_typed_lists():
    project = add_typed(
        Project(), ListKind.CRITERIA, "Cost: all in\n\tRent\tper month\n\t\tDeposit\n\n    Tax\nOpen 9:30"
    )
    assert [(c.name, c.parent, c.description) for c in project.criteria] == [
        ("Cost", None, "all in"),
        ("Rent", "Cost", "per month"),
        ("Deposit", "Rent", ""),
        ("Tax", "Cost", ""),
        ("Open 9:30", None, ""),
    ]
    assert add_typed(project, ListKind.CRITERIA, "rent\n  Fees").criterion["Fees"].parent == "Rent"
    experts = add_typed(project, ListKind.EXPERTS, "Buyer <b@example.org>, Sales, 2\np@example.org").experts
    assert experts == (Expert("Buyer", 2, "Sales", "b@example.org"), Expert("p@example.org", email="p@example.org"))
    with pytest.raises(InputError, match=r"Line 1: the name is empty\.\nLine 2: “TAX” is already"):
        add_typed(project, ListKind.CRITERIA, ": nameless\nTAX")


def test_csv_keeps_formulas_as_text_and_reads_them_back():
    data = write_csv([["Alternative"], ["=1+1"], ["007"]])
    assert data.decode("utf-8-sig").split() == ['"Alternative"', '"\'=1+1"', '"007"']
    assert read(data).alternative_names == ("=1+1", "007")


def with_sheet_xml(change):
    source, target = zipfile.ZipFile(io.BytesIO(workbook(Data=PANEL))), io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)) if "sheet1" in name else source.read(name))
    return target.getvalue()


def formatted_to_the_last_row():
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(6, 1_048_577))
    return with_sheet_xml(
        lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>").replace(b"A1:E5", b"A1:XFD1048576")
    )


@pytest.mark.slow
def test_a_sheet_formatted_to_its_last_row_is_read():
    assert read(formatted_to_the_last_row()).experts == read(text(PANEL)).experts


def claims_to_be_enormous():
    data = bytearray(workbook(Data=PANEL))
    entry = data.index(b"PK\x01\x02")
    data[entry + 24 : entry + 28] = (600 * 1024**2).to_bytes(4, "little")
    return bytes(data)


REFUSED = {
    "old .xls workbook cannot be read": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "password-protected": lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
    "damaged. Open": lambda: workbook(Data=PANEL)[:900],
    "is damaged": lambda: with_sheet_xml(lambda xml: xml[:-200]),
    "workbook is damaged": lambda: with_sheet_xml(lambda xml: b'<!DOCTYPE a [<!ENTITY a "b">]>' + xml),
    "limit of 500 MB": claims_to_be_enormous,
    "far larger": lambda: with_sheet_xml(lambda xml: xml.replace(b"<sheetData>", b"<sheetData>" + b" " * 40_000_000)),
    "limit of 50 MB": lambda: bytes(50 * 1024**2 + 1),
    "more than 5,000 alternatives, which is the limit": lambda: text(
        [["Site", "A"], *([f"S{n}", 1] for n in range(5001))]
    ),
    "too many rows": lambda: "Site,A\n" + "".join(f"S{n},1\n" for n in range(500_000)),
    "more than 1,000 columns": lambda: text([["Site", *(f"C{n}" for n in range(2000))], ["S", *[1] * 2000]]),
    "not a project file, a workbook or a table": lambda: b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)),
}


@pytest.mark.parametrize("message", REFUSED)
def test_files_that_cannot_be_read_are_named_as_what_they_are(message):
    assert message in problems(REFUSED[message]())[0]


def test_a_surname_and_a_given_name_are_one_name():
    lines = ["Buyer, Senior", '"Planner, Chief" <p@example.org>, 2, Sales', "Clerk, 3, Sales", "Driver; Depot"]
    assert add_typed(Project(), ListKind.EXPERTS, "\n".join(lines)).experts == (
        Expert("Buyer, Senior"),
        Expert("Planner, Chief", 2, "Sales", "p@example.org"),
        Expert("Clerk", 3, "Sales"),
        Expert("Driver", group="Depot"),
    )
