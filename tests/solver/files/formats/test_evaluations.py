"""What an evaluation of bids adds to the project file, the project workbook and the offline questionnaire."""

import io
import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import weighpoint
from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.files.formats.offline.keys import ProjectKeys
from solver.files.formats.offline.writing import write_questionnaire
from solver.files.formats.project_json import write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.project.subsets import without_names
from tests.builders import saved
from tests.tenders import tender, tender_with_everything


def everything():
    return read_document(tender_with_everything()).project


def test_the_project_file_loses_nothing():
    text = write_json(everything())
    assert json.loads(text)["format"] == 3
    assert read_file(text.encode(), "project.json").project == everything()


def test_the_project_workbook_loses_nothing():
    reading = read_file(write_project_workbook(everything()), "project.xlsx")
    assert (reading.project, reading.notes) == (everything(), [])


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("Failures", "B2", "Solvent", "Failures.*row 2.*not one of the requirements"),
        ("Agreed", "E2", 11, "Agreed.*D2.*11 is off the scale"),
        ("Reasons", "D2", "x" * 5001, "Reasons.*row 2.*the limit is 5,000"),
        ("Criteria", "H3", "high", "Criteria.*H3"),
    ],
)
def test_a_fault_in_the_workbook_names_its_place(sheet, cell, value, message):
    book = load_workbook(io.BytesIO(write_project_workbook(everything())))
    book[sheet][cell] = value
    with pytest.raises(InputError, match=message):
        read_file(saved(book), "project.xlsx")


def test_a_required_reason_is_asked_for_but_the_score_counts_without_it():
    project = tender(written_reasons="required", One={"reasons": {"Quality": {"B": "Clear"}}}, C={"withdrawn": "Gone"})
    assert weighpoint.next_step(project, "One") == {"part": 2, "criterion": "Quality", "items": ["A"]}
    solution = weighpoint.solve(project)
    assert solution.scores == pytest.approx({"A": 0.76, "B": 0.8})
    assert solution.warnings[0] == "One, Quality: there is no reason for the score of “A”."


def test_hiding_names_takes_the_reasons_out_and_does_not_miss_them():
    text = write_json(without_names(everything()))
    assert "=Thin" in write_json(everything()) and "=Thin" not in text
    assert not any("no reason" in warning for warning in weighpoint.solve(json.loads(text)).warnings)


KEYS = ProjectKeys(
    "project",
    {
        "criteria": {"Price": "k1", "Quality": "k2"},
        "alternatives": {"A": "k3", "B": "k4", "C": "k5"},
        "experts": {"One": "k6", "Two": "k7"},
    },
)


def offline(**changes):
    reasons = {"reasons": {"Quality": {"A": "=Thin", "B": "Clear\nand full"}}}
    project = read_document(tender(One=reasons, **changes)).project
    return project, load_workbook(io.BytesIO(write_questionnaire(project, project.experts[0], KEYS)))


def test_only_the_reasons_that_were_changed_offline_come_back():
    project, book = offline()
    assert [cell.value for cell in book["Reasons"]["D"]] == ["Your reason", "=Thin", "Clear\nand full", None]
    book["Reasons"]["D2"], book["Reasons"]["D4"] = "Thin after all", 10
    since = replace(project.experts[0], reasons={"Quality": {"A": "=Thin", "B": "Newer, by link"}})
    project = replace(project, experts=(since, project.experts[1]))
    returned = read_file(saved(book), "One.xlsx", project, identity=KEYS).project.experts[0]
    assert returned.reasons == {"Quality": {"A": "Thin after all", "B": "Newer, by link", "C": "10"}}


@pytest.mark.parametrize(
    ("cell", "text", "why"), [("D2", "x" * 5001, "limit is 5,000"), ("D9", "Stray", "not in the row")]
)
def test_a_reason_that_cannot_be_taken_names_its_cell(cell, text, why):
    project, book = offline()
    book["Reasons"][cell] = text
    with pytest.raises(InputError, match=f"Reasons.*{cell}.*{why}"):
        read_file(saved(book), "One.xlsx", project, identity=KEYS)


def test_the_offline_questionnaire_shows_no_price_and_asks_nothing_about_one_that_is_out():
    project, book = offline(B={"withdrawn": "Gone"})
    assert [cell.value for cell in book["Part II"]["A"]][2:] == ["A", "C"]
    assert [cell.value for cell in book["Reasons"]["C"]][1:] == ["A", "C"]
    assert not {400, 500, 800} & {cell.value for sheet in book for row in sheet for cell in row}
    assert read_file(saved(book), "One.xlsx", project, identity=KEYS).project == project


def test_comparisons_are_explained_only_to_someone_who_has_any():
    for weighs in (False, True):
        project = read_document(tender(One={"weighs": weighs})).project
        start = load_workbook(io.BytesIO(write_questionnaire(project, project.experts[0], KEYS))).worksheets[0]
        assert any("Comparisons:" in str(cell.value) for cell in start["A"]) == weighs
