"""A fixed scale in the project file and the project workbook."""

import io
import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import weighpoint
from solver.errors import InputError
from solver.examples import example_path
from solver.files.formats.document import read_document
from solver.files.formats.project_json import document_of, write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_file, read_path
from solver.project.value import RATIO, DescribedScore, ProjectKind
from tests.builders import saved
from weighpoint import cli


@pytest.fixture
def document():
    return json.loads(example_path("flats").read_text("utf-8"))


@pytest.mark.parametrize("worth", ["as it is", RATIO, None])
def test_a_fixed_scale_survives_both_files(worth):
    project = read_path(example_path("flats")).project
    project = replace(project, described_scores=(DescribedScore(0, "=1+1"), DescribedScore(2.5, "007")))
    if worth != "as it is":
        project = replace(project, criteria=(replace(project.criteria[0], worth=worth), *project.criteria[1:]))
    assert document_of(project)["format"] == 3
    assert read_file(write_json(project).encode(), "project.json").project == project
    assert read_file(write_project_workbook(project), "project.xlsx").project == project


@pytest.mark.parametrize(
    ("worth", "message"),
    [
        ([[900, 1], [800, 0]], "“Rent” → worth → number 2: the values must rise .* 800 comes after 900"),
        ([[900, 1], [900, 0]], "number 2: the values must rise"),
        ([[900, 1.5], [1000, 0]], "“Rent” → worth → number 1: a worth must be from 0 to 1, not 1.5"),
        ([[900, 1], [1000, -0.1]], "number 2: a worth must be from 0 to 1, not -0.1"),
        ([[900, 1]], "“Rent” → worth: a line of worth has 2 to 9 points, not 1"),
        ([[value, 0] for value in range(10)], "2 to 9 points, not 10"),
        ([[900, 1], [1000]], "number 2: a point needs a value and its worth"),
        ([[900, 1], ["dear", 0]], "number 2: .*dear"),
        ("cheap", "“Rent” → worth: this should be “ratio”, or a list"),
    ],
)
def test_a_bad_worth_is_named_where_it_is(document, worth, message):
    document["criteria"][0]["worth"] = worth
    with pytest.raises(InputError, match=message):
        read_document(document)


def test_a_bad_point_in_the_workbook_is_named_by_its_row(document):
    book = load_workbook(io.BytesIO(write_project_workbook(read_document(document).project)))
    book["Worth"]["C3"] = 70
    with pytest.raises(InputError, match="“Worth”, row 3: a worth must be from 0 to 1, not 70"):
        read_file(saved(book), "project.xlsx")


def test_a_worth_needs_a_measured_criterion(document):
    document["criteria"][1]["worth"] = "Ratio"
    with pytest.raises(InputError, match="“Commute” → better: say whether"):
        read_document(document)


def test_a_rating_or_a_described_score_off_the_scale_is_named(document):
    document["experts"][0]["ratings"]["Space"]["Old Mill"] = 11
    with pytest.raises(InputError, match="Space → Old Mill: 11 is off the scale"):
        read_document(document)
    document["described_scores"][0]["score"] = -1
    with pytest.raises(InputError, match="described scores, -1 is off the scale"):
        read_document(document)


def test_a_second_expert_makes_it_a_panel(document):
    assert read_document(document).project.kind is ProjectKind.ALONE
    document["experts"].append("Flatmate")
    assert read_document(document).project.kind is ProjectKind.PANEL


def test_the_command_scores_a_table_on_a_fixed_scale(tmp_path, capsys):
    table = tmp_path / "flats.csv"
    table.write_text("Alternative,Space,Quiet\nA,10,4\nB,1,7\n")
    assert cli.main(["solve", str(table), "--scoring", "scale", "--json"]) == 0
    output = json.loads(capsys.readouterr().out)
    assert output["scoring"] == "scale"
    assert [entry["score"] for entry in output["ranking"]] == pytest.approx([(1 + 3 / 9) / 2, (0 + 6 / 9) / 2])
    with pytest.raises(InputError, match="“references” or “scale”, not “points”"):
        weighpoint.solve(table, scoring="points")
