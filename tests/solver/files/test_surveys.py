"""Screening surveys as people have them."""

import json
from pathlib import Path

import pytest
from pytest import approx

import weighpoint
from solver.errors import InputError
from solver.files.opening import File, open_files
from solver.files.reading import read_survey_file
from solver.files.surveys.reading import SurveyOptions
from weighpoint.cli import main

SAMPLES = Path(__file__).parents[2] / "data" / "surveys"
NAMES = ["Funding", "Skills", "Trust", "Standards", "Leadership", "Tooling"]
MEAN_SCORES = {
    "delphi-likert.csv": [0.514286, 0.609524, 0.6, 0.542857, 0.314286, 0.6],
    "delphi-unheaded-mean.xlsx": [0.580952, 0.438095, 0.6, 0.542857, 0.657143, 0.52381],
    "form-long-questions.csv": [0.580952, 0.714286, 0.542857, 0.580952, 0.514286, 0.552381],
}
ANSWERS = [{"Cost": 5, "Risk": 2}, {"Cost": 4, "Risk": 1}, {"Cost": 3}]
SAME_ANSWERS = {
    "plain": "Expert,Cost,Risk\nA,5,2\nB,4,1\nC,3,",
    "under a title": "Round one\n\nExpert,Cost,Risk\nA,5,2\nB,4,1\nC,3,n/a",
    "with a row of units": "Expert,Cost,Risk\n,points,points\nA,5,2\nB,4,1\nC,3,",
    "with three rows of headings": "Q0,Q1,Q2\nExpert,Cost,Risk\n{id 0},{id 1},{id 2}\nA,5,2\nB,4,1\nC,3,",
    "with a row of means": "Expert,Cost,Risk\nA,5,2\nB,4,1\nC,3,\nMean,4,1.5",
    "with a row of means that has no name": "Expert,Cost,Risk\nA,5,2\nB,4,1\nC,3,\n,4,1.5",
    "with ages and sectors": "Your name,Age,Sector,Cost,Risk\nA,41,Law,5,2\nB,35,Law,4,1\nC,58,Tax,3,",
    "with numbered experts": "Expert,Cost,Risk\n1,5,2\n2,4,1\n3,3,",
    "turned": "Criterion,E1,E2,E3\nCost,5,4,3\nRisk,2,1,",
    "turned, with a counter and means": "No,Item,E1,E2,E3,Average\n1,Cost,5,4,3,4\n2,Risk,2,1,,1.5",
    "turned, with whole means and no heading": ",E1,E2,E3,\nCost,5,4,3,4\nRisk,2,1,,2",
    "turned, with numbered experts": ",1,2,3\nCost,5,4,3\nRisk,2,1,",
    "numbers with words": "Expert;Cost;Risk\nA;5 - Vital;2 - Minor\nB;Major (4);1 = None\nC;3,0;",
    "agreement": "Expert,Cost,Risk\nA,Strongly agree,disagree\nB,Agree,STRONGLY DISAGREE\nC,Neutral,",
    "importance": "Expert,Cost,Risk\nA,Extremely important,Slightly important\nB,Very important,Not important\n"
    "C,Moderately important,",
    "a form's grid": "Timestamp,How relevant? [Cost],How relevant? [Risk]\n1 May,5,2\n2 May,4,1\n3 May,3,",
}


def read(text, into=None, **options):
    return read_survey_file(open_files([File("survey.csv", text.encode())]), into, SurveyOptions(**options))


@pytest.mark.parametrize("name", MEAN_SCORES)
def test_the_samples(name, capsys):
    assert main(["screen", str(SAMPLES / name), "--json"]) == 0
    printed = capsys.readouterr()
    candidates = json.loads(printed.out)["candidates"]
    assert [(entry["name"], entry["answers"]) for entry in candidates] == [(name, 7) for name in NAMES]
    assert [entry["mean_score"] for entry in candidates] == approx(MEAN_SCORES[name], abs=1e-6) and not printed.err


@pytest.mark.parametrize("form", SAME_ANSWERS)
def test_the_same_answers_in_another_form(form):
    reading = read(SAME_ANSWERS[form])
    assert [expert.relevance for expert in reading.project.experts] == ANSWERS and not reading.notes


def test_a_table_that_could_be_either_way_round_says_how_it_was_read():
    table = "Who,A,B,C\nCost,5,4,3\nRisk,2,1,"
    assert "--turn yes" in read(table).notes[0]
    assert [expert.relevance for expert in read(table, turn=True).project.experts] == ANSWERS


def test_words_that_fit_two_scales_say_how_they_were_read():
    assert "“Very important” as 5" in read("Expert,Cost,Risk\nA,Very important,Not important").notes[0]


def test_words_of_ones_own():
    table = "Expert,Cost,Risk\nA,hoch,tief\nB,hoch,tief\nC,hoch,tief"
    with pytest.raises(InputError, match=r"“hoch” and “tief”.*--word"):
        read(table)
    assert read(table, words={"Hoch": 4, "Tief": 2}).project.experts[0].relevance == {"Cost": 4, "Risk": 2}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,5,7\nB,1,6", "Cell C2.*scale from 1 to 7"),
        ("A,0,3\nB,4,2", "Cell B2.*scale from 0 to 4"),
        ("A,80,35\nB,100,20", "scale from 20 to 100"),
        ("A,4.5,3\nB,4,2", "Cell B2: “4.5” is not a whole number"),
        ("A,Medium high,Low\nB,Medium low,Very high", "scale of 4 words, “Medium high”"),
        ("A,5,4\nB,4,3\nC,for,3", "Cell B4: “for” is not 1 to 5"),
        ("A,5,4\na,4,3", "the expert “a” twice"),
    ],
)
def test_another_scale_or_a_slip_is_refused_by_name(rows, message):
    with pytest.raises(InputError, match=message):
        read(f"Expert,Cost,Risk\n{rows}")


def test_too_many_candidates_are_refused():
    with pytest.raises(InputError, match="201 candidates; the limit is 200"):
        read("Expert," + ",".join(f"Item {n}" for n in range(201)) + "\nA" + ",4" * 201)


def test_a_second_survey_adds_to_the_first_and_its_blanks_erase_nothing():
    project = read("Expert,cost,Speed\na,,4\nD,1,5", read(SAME_ANSWERS["plain"]).project).project
    assert [candidate.name for candidate in project.candidates] == ["Cost", "Risk", "Speed"]
    assert [expert.relevance for expert in project.experts[::3]] == [ANSWERS[0] | {"Speed": 4}, {"Cost": 1, "Speed": 5}]


def test_a_project_is_screened_by_its_own_rule_without_the_experts_who_are_left_out():
    experts = [{"name": "A", "relevance": {"Cost": 3, "Risk": 2}}, {"name": "B", "relevance": {"Risk": 5}}]
    experts[1]["included"] = False
    project = {"criteria": [], "candidates": ["Cost", "Risk", "New"], "screening_rule": "range", "experts": experts}
    screening = weighpoint.screen(project)
    assert screening.kept == ["Cost"] and [entry["answers"] for entry in screening.candidates] == [1, 1, 0]
    with pytest.raises(InputError, match="nothing to screen"):
        weighpoint.screen(weighpoint.example("flats"))
