import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from solver.errors import InputError
from solver.files.formats.offline.keys import Identity
from solver.files.formats.offline.writing import write_questionnaire
from solver.files.reading import read_file
from solver.project import Criterion
from solver.subsets import unanswered
from tests.builders import saved


def identity(project, key="one"):
    kinds = ("criteria", "alternatives", "experts")
    return Identity(key, {kind: {e.name: f"#{n}" for n, e in enumerate(getattr(project, kind))} for kind in kinds})


def blank_book(project):
    return load_workbook(io.BytesIO(write_questionnaire(project, project.experts[0], identity(project))))


def fill_comparisons(sheet, comparisons):
    for marker, label, first, second, *_ in sheet.iter_rows(max_col=4):
        if str(marker.value).startswith("comparison:"):
            given = comparisons[marker.value.partition(":")[2] or None]
        elif marker.value in ("best", "worst"):
            first.value = getattr(given, marker.value)
        elif marker.value == "item":
            first.value, second.value = (
                given.pairs.get((given.best, label.value)),
                given.pairs.get((label.value, given.worst)),
            )


def first_round(suppliers):
    answers, book = suppliers.experts[0], blank_book(unanswered(suppliers))
    fill_comparisons(book["Part I"], answers.importance)
    for row in book["Part II"].iter_rows(min_row=3):
        values = (value for ratings in answers.ratings.values() for value in ratings[row[0].value])
        for cell, value in zip(row[1:], values, strict=True):
            cell.value = value
    return book


def returned(data, project):
    return read_file(data, "back.xlsx", project, identity=identity(project))


def test_two_rounds_through_libreoffice_give_every_answer(suppliers, through_libreoffice):
    answers = suppliers.experts[0]
    project = returned(through_libreoffice(saved(first_round(suppliers))), unanswered(suppliers)).project
    book = blank_book(project)
    fill_comparisons(book["Part III"], answers.comparisons)
    assert returned(through_libreoffice(saved(book)), project).project.experts[0] == replace(answers, sent=False)


def test_it_has_drop_downs_and_validation(suppliers):
    book = blank_book(unanswered(suppliers))
    assert {rule.type for rule in book["Part I"].data_validations.dataValidation} == {"list"}
    (rule,) = book["Part II"].data_validations.dataValidation
    assert (rule.formula1, rule.formula2, str(rule.sqref)) == ("1", "10", "B3:M14")


def test_blank_cells_erase_nothing(suppliers):
    assert returned(saved(blank_book(unanswered(suppliers))), suppliers).project == suppliers


def test_another_projects_workbook_is_recognised(suppliers):
    with pytest.raises(InputError, match="belongs to another project, “Choosing a crate"):
        read_file(saved(blank_book(suppliers)), "back.xlsx", suppliers, identity=identity(suppliers, "two"))


def test_an_earlier_list_of_criteria_is_recognised(suppliers):
    *kept, _ = suppliers.criteria
    renamed = (*kept, Criterion("Agility", parent="Delivery"), Criterion("Packing", parent="Delivery"))
    reading = returned(saved(first_round(suppliers)), replace(unanswered(suppliers), criteria=renamed))
    assert "“Flexibility” was renamed" in reading.notes[0] and "“Packing” was added" in reading.notes[1]
    expert = reading.project.experts[0]
    assert expert.ratings["Agility"] == suppliers.experts[0].ratings["Flexibility"]
    assert expert.importance["Delivery"].missing == 2
