"""A second export of an anonymous form never replaces earlier respondents unasked."""

import json

import pytest

from solver.files.reading import read_file
from solver.project.value import Project
from tests.elicitation.helpers import text, url, value

HEADINGS = "Timestamp,Light [North],Light [South],Noise [North],Noise [South]"


def export(people, time="2026-03-02 13:0{}:30"):
    """Person n gives North the score 10 + n on Light."""
    return "\n".join([HEADINGS, *(f"{time.format(person)},{10 + person},50,60,70" for person in people)])


def preview(owner, row, table, answer=""):
    shown = owner.post(url("project-upload", row), {"pasted": table}, follow=True)
    if answer:
        return owner.post(shown.request["PATH_INFO"], {"answer": json.dumps([["respondents", answer, ""]])})
    return shown


def confirm(owner, shown):
    owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})


def people_in(row):
    return {expert.name: expert.ratings["Light"]["North"][1] - 10 for expert in value(row).experts}


def numbered(*people):
    return {f"Respondent {number}": person for number, person in enumerate(people, 1)}


@pytest.fixture
def row(owner, stored):
    row = stored(Project(every_answer=True))
    shown = preview(owner, row, export([1, 2]))
    assert "already has" not in text(shown)
    confirm(owner, shown)
    return row


@pytest.mark.parametrize("time", ["2026-03-02 13:0{}:30", "3/2/2026 1:0{}:30 PM", "02.03.2026 13:0{}:30"])
@pytest.mark.parametrize("people", [[3, 4], [1, 2, 3, 4], [3, 2, 4]])
@pytest.mark.slow
def test_the_timestamps_tell_new_people_from_those_who_are_here(owner, row, people, time):
    shown = preview(owner, row, export(people, time))
    assert f"By their timestamps, 2 are new people and {len(people) - 2} " in text(shown)
    confirm(owner, shown)
    assert people_in(row) == numbered(1, 2, 3, 4)


@pytest.mark.parametrize("time", ["", "2026-03-02 13:00:30"])
@pytest.mark.parametrize(("answer", "expected"), [("new", (1, 2, 3, 4)), ("same", (3, 4))])
def test_without_timestamps_of_their_own_the_analyst_must_say(owner, row, time, answer, expected):
    asked = text(preview(owner, row, export([3, 4], time)))
    assert "Are those in the file new people?" in asked and "It cannot be brought in yet" in asked
    confirm(owner, preview(owner, row, export([3, 4], time), answer))
    assert people_in(row) == numbered(*expected)


def test_a_respondent_who_was_given_a_name_is_still_recognised(owner, row):
    row.experts.filter(name="Respondent 1").update(name="The buyer")
    confirm(owner, preview(owner, row, export([1, 2, 3])))
    assert people_in(row) == {"The buyer": 1, "Respondent 2": 2, "Respondent 3": 3}


def test_the_timestamp_goes_into_both_files_and_is_erased(owner, row):
    for kind in ("json", "xlsx"):
        project = read_file(owner.get(url("files", row), {"format": kind}).content, f"project.{kind}").project
        assert project.experts[0].submitted == "2026-03-02 13:01:30"
    owner.post(url("expert-act", row, row.experts.first().pk), {"action": "erase", "confirmed": ""})
    assert value(row).experts[0].submitted == ""
