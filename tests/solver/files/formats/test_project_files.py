import io
import json
import random
import unicodedata
from dataclasses import replace
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook

from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.files.formats.project_json import document_of, write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.project.value import Round
from tests.builders import odd_later_project, odd_project, odd_project_in_rounds, saved

BASE = {"criteria": ["Café", "B"], "alternatives": ["X", "Y"]}


def read(document):
    return read_file(json.dumps(document).encode(), "project.json").project


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_random_projects_survive_json_and_a_workbook(seed):
    project = odd_project(random.Random(seed))
    assert read_file(write_json(project).encode(), "p.json").project == project
    assert read_file(write_project_workbook(project), "p.xlsx").project == project


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_random_projects_of_format_2_survive_json_and_a_workbook(seed):
    project = odd_later_project(random.Random(seed))
    assert document_of(project)["format"] == 2
    assert read_file(write_json(project).encode(), "p.json").project == project
    assert read_file(write_project_workbook(project), "p.xlsx").project == project


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.slow
def test_rounds_survive_json_and_a_workbook(seed):
    project = odd_project_in_rounds(random.Random(seed))
    assert read_file(write_json(project).encode(), "p.json").project == project
    assert read_file(write_project_workbook(project), "p.xlsx").project == project


def test_a_fault_in_a_closed_round_names_the_round_and_the_cell(warehouse):
    project = replace(warehouse, rounds=(Round(warehouse, datetime(2026, 3, 1, tzinfo=UTC)),))
    book = load_workbook(io.BytesIO(write_project_workbook(project)))
    book["Round 1 Ratings"]["F2"] = 1000
    with pytest.raises(InputError, match=r"Round 1: Sheet “Round 1 Ratings”, cell E2: 1000 is off the scale"):
        read_file(saved(book), "p.xlsx")


def test_a_project_that_uses_nothing_of_format_2_is_written_as_format_1(suppliers):
    assert document_of(suppliers)["format"] == 1
    book = load_workbook(io.BytesIO(write_project_workbook(suppliers)))
    assert (len(book.sheetnames), book["Criteria"].max_column, book["Project"]["B2"].value) == (6, 5, 1)


def test_the_project_workbook_survives_libreoffice(suppliers, through_libreoffice):
    assert read_file(through_libreoffice(write_project_workbook(suppliers)), "p.xlsx").project == suppliers


def test_a_value_that_is_typed_into_the_workbook_may_have_its_unit(suppliers):
    book = load_workbook(io.BytesIO(write_project_workbook(suppliers)))
    for cell in next(book["Ratings"].iter_rows(min_row=2)):
        if isinstance(cell.value, int | float):
            cell.value = f"${cell.value}"
    assert read_file(saved(book), "project.xlsx").project == suppliers


def test_an_edited_workbook_is_read_and_its_faults_are_listed_by_cell(warehouse):
    book = load_workbook(io.BytesIO(write_project_workbook(warehouse)))
    book["Ratings"]["E2"], book["Ratings"]["C2"] = "84,5", " ASLALI"
    assert read_file(saved(book), "p.xlsx").project.experts[0].ratings["Transport"]["Aslali"] == (78, 84.5, 89)
    book["Ratings"]["D3"], book["Ratings"]["C4"], book["Comparisons"]["F2"] = 99, "Sanad", 10
    with pytest.raises(InputError) as refused:
        read_file(saved(book), "p.xlsx")
    assert sorted(refused.value.problems) == [
        "Sheet “Comparisons”, cell F2: 10 is not on the scale; an answer is a whole number from 1 to 9.",
        "Sheet “Ratings”, cell C4: “Sanad” is not one of the alternatives. Did you mean “Sanand”?",
        "Sheet “Ratings”, cell E3: Min (99) is above Likely (79).",
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_json_in_any_encoding(encoding):
    assert read_file(json.dumps(BASE, ensure_ascii=False).encode(encoding), "p.json").project == read(BASE)


def test_json_as_people_type_it():
    decomposed = unicodedata.normalize("NFD", " CAFÉ\xa0")
    expert = {"name": 7, "weight": "1,5", "ratings": {decomposed: {"x": ["1", "7,5", 9], "Y": None}}}
    project = read({**BASE, "Shortlist": "2", "description": None, "experts": [expert]})
    assert (project.shortlist, project.experts[0].name, project.experts[0].weight) == (2, "7", 1.5)
    assert project.experts[0].ratings == {"Café": {"X": (1, 7.5, 9)}}


def test_an_unknown_key_is_reported():
    assert read_file(json.dumps(BASE | {"shortlst": 2}).encode(), "p.json").notes == [
        "shortlst is not a known key and was ignored."
    ]


def answers(**entry):
    return {"experts": [{"name": "E", **entry}]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 4}, "Upgrade Weighpoint"),
        ({"criteria": ["A", " a"]}, "“a” is repeated among the criteria"),
        ({"alternatives": ["X", " "]}, "Number 2 of the alternatives: the name is empty"),
        ({"criteria": [{"name": "A", "parent": "B"}, {"name": "B", "parent": "A"}]}, "form a loop"),
        ({"criteria": [{"name": "A", "parent": "A"}]}, "form a loop"),
        ({"criteria": ["Cost", {"name": "A", "parent": "Cots"}]}, "parent of “A” is unknown.*Did you mean “Cost”"),
        ({"criteria": [{"name": "A", "values": {"X": 1}}]}, "“higher” or “lower”"),
        ({"criteria": [{"description": "?"}]}, "criteria → number 1 → name: this is missing"),
        ({"criteria": 5}, "criteria: this should be a valid list"),
        ({"scale": [5, 5]}, "from a lower number to a higher"),
        ({"method": "magic"}, "“magic” is unknown"),
        ({"shortlist": 0}, "at least 1"),
        (answers(weight=0), "“E” has the weight 0"),
        (answers(weight=float("nan")), "not a usable number"),
        (answers(ratings={"B": {"X": [5, 4, 6]}}), "“E” → ratings → B → X: Min \\(5\\) is above Likely"),
        (answers(ratings={"B": {"X": 101}}), "off the scale"),
        (answers(ratings={"B": {"X": "high"}}), "“high” is not a number"),
        (answers(ratings={"B": {"X": True}}), "not a number"),
        (answers(ratings={"B": {"X": [1, None, 3]}}), "B → X: a number is missing"),
        (answers(ratings={"B": {"X": [1, 2]}}), "one number or three"),
        (answers(ratings={"B": {"X": 1, "x": 2}}), "given twice"),
        (answers(importance=[{"best": "B", "worst": "B"}]), "both the best and the worst"),
        (answers(importance=[{"best": "B", "best_to_others": {"B": 2}}]), "with itself it must be 1"),
        ({"answer_scale": "ten"}, "answer_scale: The answer scale “ten” is unknown"),
        ({"answer_scale": [{"word": "a", "value": [1, 1, 1]}, {"word": "b"}]}, "number 2 → value: this is missing"),
        ({"rating_words": [{"word": "a", "value": [1, 2, 3]}] * 2}, "rating word is repeated"),
        ({"pooling": "median"}, "pooling: this should be 'arithmetic', 'geometric' or 'bayesian'"),
        ({"criteria": [{"name": "A", "weight": -1}]}, "“A” has the typed weight -1"),
        ({"criteria": [{"name": "A", "compared": True, "better": "lower"}]}, "both measured and compared"),
        ({"criteria": [{"name": "A", "compared": True}], "alternatives": list("ABCDEFGHIJ")}, "limit for that is 9"),
        ({"answer_scale": "five-words", **answers(importance=[{"best_to_others": {"B": 6}}])}, "from 1 to 5"),
        (answers(judges=["Cafe"]), "judges → Cafe: .* Did you mean “Café”"),
        (answers(cannot_judge={"B": ["Z"]}), "“Z” is not one of the alternatives"),
        (answers(cannot_judge={"B": "X"}), "a list of alternatives, or “all”"),
        (answers(comparisons={"B": {"best": "X", "worst": "Y", "figures": {"X": 1, "Y": 1}}}), "no two can be"),
    ],
)
def test_faults_say_where_and_why(change, message):
    with pytest.raises(InputError, match=message):
        read(BASE | change)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"criteria": [,]}', "line 1, column 15"),
        ("[1]", "one JSON object"),
        ("[" * 100_000, "nests too deeply"),
        ('{"title": "a", "title": "b"}', "“title” twice"),
        ("", "empty"),
    ],
    ids=range(5),
)
def test_broken_json(text, message):
    with pytest.raises(InputError, match=message):
        read_file(text.encode(), "p.json")


def test_any_value_of_the_wrong_kind_is_refused_plainly_or_accepted(suppliers):
    rng, refused = random.Random(0), 0
    text = json.dumps(document_of(replace(suppliers, experts=suppliers.experts[:1])))
    for _ in range(400):
        node = document = json.loads(text)
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not isinstance(node[key], dict | list) or rng.random() < 0.25:
                break
            node = node[key]
        node[key] = rng.choice([None, "", "x", -1, 1e308, 10**400, True, [], {}, [[]], {"a": {}}, "\ud800", "Cost"])
        try:
            read(document)
        except InputError:
            refused += 1
    assert refused > 150


def nested(depth):
    return [{"name": f"C{level}", "parent": f"C{level - 1}" if level else None} for level in range(depth)]


def grouped(leaves):
    return [*(f"G{n}" for n in range(10)), *({"name": f"C{n}", "parent": f"G{n % 10}"} for n in range(leaves))]


def names(count):
    return [f"N{number}" for number in range(count)]


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda n: {"criteria": grouped(n)}, 100),
        (lambda n: {"criteria": names(n)}, 30),
        (lambda n: {"criteria": nested(n)}, 4),
        (lambda n: {"alternatives": names(n)}, 5000),
        (lambda n: {"experts": names(n)}, 1000),
        (lambda n: {"references": n}, 9),
        (lambda n: {"levels": n}, 4097),
        (lambda n: {"alternatives": ["x" * n]}, 200),
        (lambda n: {"criteria": names(20), "experts": names(100), "alternatives": names(n // 2000 + n % 2)}, 2_000_000),
    ],
)
def test_each_limit_works_at_it_and_is_named_past_it(make, limit):
    assert read(BASE | make(limit)).criteria
    with pytest.raises(InputError, match=f"{limit:,}"):
        read(BASE | make(limit + 1))


@pytest.mark.parametrize(("given", "code"), [("pt-BR", "pt"), ("Persian", "fa"), ("zh_CN", "zh-hans"), (" DE ", "de")])
def test_a_language_is_read_from_its_code_or_its_name(given, code):
    assert read(BASE | {"format": 2, "language": given}).language == code


def test_rating_words_bring_their_own_scale():
    assert read(BASE | {"format": 2, "rating_words": "seven"}).scale == (0, 10)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"language": "Klingon"}, "language: The language “Klingon” is unknown"),
        ({"wording": {"better": "safer"}}, "lacks best and worst"),
        ({"rating_words": "seven", "scale": [1, 5]}, "run from 0 to 10, so they do not fit the scale 1 to 5"),
    ],
)
def test_unsound_words_are_refused_with_the_reason(settings, message):
    with pytest.raises(InputError, match=message):
        read(BASE | {"format": 2} | settings)


def test_whole_numbers_may_be_written_with_a_point():
    project = read({**BASE, "format": 1.0, "levels": 33.0, "shortlist": 2.0, "references": 3.0})
    assert (project.options.levels, project.shortlist_size, project.references) == (33, 2, 3)


def test_an_unknown_key_in_the_reports_text_is_ignored_with_a_note():
    reading = read_document({"criteria": ["Cost"], "report": {"background": "Why", "foreword": "Hello"}})
    assert reading.project.report.background == "Why"
    assert reading.notes == ["report → foreword is not a known key and was ignored."]
