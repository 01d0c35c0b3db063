"""What proposing and screening add to the project file and the project workbook."""

import json

import pytest

from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.files.formats.project_json import write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file
from solver.project.screening import with_kept_candidates
from solver.project.subsets import unanswered, without_names
from tests.screenings import screened_project

PROJECT = read_document(screened_project()).project


def test_neither_file_loses_anything():
    for content, name in ((write_json(PROJECT).encode(), "a.json"), (write_project_workbook(PROJECT), "a.xlsx")):
        reading = read_file(content, name)
        assert reading.project == PROJECT and not reading.notes


def test_a_project_with_only_a_proposal_needs_format_3():
    project = read_document({"criteria": [], "experts": [{"name": "A", "proposals": [{"text": "Cost"}]}]}).project
    assert json.loads(write_json(project))["format"] == 3


@pytest.mark.parametrize(
    ("key", "given", "message"),
    [
        ("relevance", {"Price": 6}, "“One”.*Price.*5"),
        ("relevance", {"Prize": 4}, "“Prize” is not one of the candidates. Did you mean “Price”"),
        ("proposals", [{"text": str(number)} for number in range(11)], "at most 10 criteria"),
    ],
)
def test_a_fault_is_named(key, given, message):
    document = screened_project()
    document["experts"][0][key] = given
    with pytest.raises(InputError, match=message):
        read_document(document)


def test_hidden_names_take_the_experts_own_words_and_leave_their_numbers():
    hidden = without_names(PROJECT)
    assert hidden.experts[0].relevance == PROJECT.experts[0].relevance
    assert not any(text in write_json(hidden) for text in ("Private", "007", "<b>", "One insisted"))


def test_a_blank_copy_has_the_candidates_to_screen_afresh():
    assert [(entry.is_open, entry.note, entry.earlier) for entry in unanswered(PROJECT).candidates] == [
        (True, "", ())
    ] * 4


def test_kept_candidates_join_the_lists_once_and_a_group_of_two_becomes_a_main_criterion():
    groups = {"Rent": "Money", "Rates": "money", "Noise": "Comfort", "light": ""}
    candidates = [{"name": name, "group": group, "verdict": "keep"} for name, group in groups.items()]
    candidates += [{"name": "Mill", "kind": "alternatives", "verdict": "keep"}, {"name": "View", "verdict": "drop"}]
    project = with_kept_candidates(read_document({"criteria": ["Light"], "candidates": candidates}).project)
    assert project.groups == {None: ("Light", "Money", "Noise"), "Money": ("Rent", "Rates")}
    assert project.alternative_names == ("Mill",) and with_kept_candidates(project) == project
