"""Provisional results: how much is assumed, and how that shows."""

import io
import re

import pytest
from openpyxl import load_workbook
from pytest import approx

import weighpoint
from solver.analysis import Analysis
from solver.files.formats.document import read_document
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.catalogue import CHARTS, draw_chart
from solver.report.columns import Assumed
from solver.report.render.text import table_text
from solver.report.sections.priorities import priorities_table
from solver.report.sections.ranking import ranking_table
from solver.report.sections.weights import weights_table
from solver.solve import solve
from tests.builders import CHARTS_OF_ANY_RANKING, summary_of

RATINGS = {"A": 90, "B": 50, "C": 30, "D": 10}
COMPARISON = {"best": "A", "worst": "D", "best_to_others": {"D": 9}}
WEIGHING = {"best": "Cost", "worst": "Fit", "best_to_others": {"Fit": 3}}


def scorer(name, *leaves, compares=True, **more):
    comparisons = dict.fromkeys(leaves, COMPARISON) if compares else {}
    ratings = dict.fromkeys(leaves, RATINGS)
    return {"name": name, "weighs": False, "judges": leaves, "ratings": ratings, "comparisons": comparisons} | more


def study(*experts, alternatives="ABCD"):
    """By the crisp method, Cost weighs 3/4 and Fit 1/4 once the director has answered."""
    return {
        "format": 2,
        "every_answer": True,
        "method": "crisp-linear",
        "references": 2,
        "shortlist": 2,
        "criteria": ["Cost", "Fit"],
        "alternatives": list(alternatives),
        "experts": list(experts),
    }


DIRECTOR = {"name": "Director", "judges": [], "importance": [WEIGHING]}
NO_D = {"ratings": {"Fit": {"A": 90, "B": 50, "C": 30}}, "cannot_judge": {"Fit": ["D"]}}
NO_D["comparisons"] = {"Fit": {"best": "A", "worst": "C", "best_to_others": {"C": 9}}}
CASES = {
    "all is in": (study(DIRECTOR, scorer("One", "Cost", "Fit")), 0, ""),
    "an expert has not begun": (
        study(DIRECTOR, scorer("One", "Cost", "Fit"), {"name": "Two"}),
        0,
        "This result is provisional: 1 of 3 experts has yet to finish and none of the result rests on assumptions.",
    ),
    "nobody scores a criterion": (
        study(DIRECTOR, scorer("One", "Cost")),
        1 / 4,
        "This result is provisional: 25% of the result rests on assumptions.",
    ),
    "one of two lines is straight": (
        study(DIRECTOR, scorer("One", "Cost", "Fit"), scorer("Two", "Cost", compares=False, weight=3)),
        3 / 4 * 3 / 4,
        "This result is provisional: 1 of 3 experts has yet to finish and 56% of the result rests on assumptions.",
    ),
    "nobody weighs": (
        study(scorer("One", "Cost", "Fit")),
        1,
        "This result is provisional: 100% of the result rests on assumptions.",
    ),
    "one cell cannot be judged": (
        study(DIRECTOR, scorer("One", "Cost"), scorer("Two", "Fit", **NO_D)),
        1 / 4 * 1 / 4,
        "No more answers are awaited, but 6% of the result rests on assumptions.",
    ),
    "a newcomer": (
        study(DIRECTOR, scorer("One", "Cost", "Fit"), alternatives="ABCDE"),
        0,
        "This result is provisional: 1 of 2 experts has yet to finish, 1 alternative is not yet rated and none of "
        "the result rests on assumptions.",
    ),
}


def analysed(case):
    return Analysis(solve(read_document(CASES[case][0]).project))


@pytest.mark.parametrize("case", CASES)
def test_the_assumed_share_and_its_sentence_reach_every_output(case, tmp_path):
    document, share, sentence = CASES[case]
    found = weighpoint.solve(document)
    assert found.to_dict()["assumed"] == approx(share, abs=1e-9)
    assert found.to_dict()["provisional"] == ("provisional" in sentence)
    found.to_excel(tmp_path / "out.xlsx")
    first_sheet = [cell.value or "" for cell in load_workbook(tmp_path / "out.xlsx")["Summary"]["A"]]
    for lines in (repr(found).splitlines(), map(str, first_sheet)):
        assert [line for line in lines if "rests on assumptions" in line] == ([sentence] if sentence else [])


@pytest.mark.parametrize(
    ("case", "said"),
    [
        ("all is in", "The lead is firm:"),
        ("one cell cannot be judged", "The lead is firm:"),
        ("an expert has not begun", "The lead is firm so far:"),
        ("nobody scores a criterion", "The lead is not settled"),
        ("nobody weighs", "The lead is not settled"),
    ],
)
def test_nothing_is_firm_or_safe_while_much_is_assumed(case, said):
    analysis = analysed(case)
    text = " ".join(summary_of(analysis))
    assert analysis.simulation.first[0] > 0.9
    assert said in text
    assert bool(re.search("firm|safe", text)) == ("firm" in said)


def marked(table):
    return {
        (row[0], column.title)
        for row in table.rows
        for column, value in zip(table.columns, row, strict=True)
        if isinstance(value, Assumed)
    }


def test_exactly_the_assumed_figures_are_marked(tmp_path):
    assert marked(priorities_table(analysed("one cell cannot be judged").result)) == {("D", "Fit")}
    straight = analysed("one of two lines is straight").result
    assert marked(priorities_table(straight)) == {(name, "Cost") for name in "ABCD"}
    assert marked(weights_table(straight)) == set()
    weights = weights_table(analysed("nobody weighs").result)
    assert table_text(weights).count("≈0.5000") == 8

    weighpoint.solve(CASES["one cell cannot be judged"][0]).to_excel(tmp_path / "out.xlsx")
    sheet = load_workbook(io.BytesIO((tmp_path / "out.xlsx").read_bytes()))["Priorities"]
    assert [cell.coordinate for row in sheet for cell in row if "≈" in cell.number_format] == ["D7"]
    assert [sheet["A7"].value, sheet["D3"].value] == ["D", "Fit"]


def test_a_newcomer_is_listed_under_the_ranking_that_stands():
    before, after = (ranking_table(analysed(case).result).rows for case in ("all is in", "a newcomer"))
    assert after == [*before, [None, "E", "Not yet rated"]]


@pytest.mark.parametrize("name", CHARTS_OF_ANY_RANKING)
def test_a_chart_carries_the_sentence(name):
    analysis = analysed("nobody scores a criterion")
    image = draw_chart(CHARTS[name], analysis, 0, ChartStyle(), "svg")
    assert CASES["nobody scores a criterion"][2] in image.decode()


def test_an_expert_with_no_part_is_named_and_not_counted():
    found = weighpoint.solve(study(DIRECTOR, scorer("One", "Cost", "Fit"), scorer("Idle")))
    assert "Idle is given nothing to weigh or to score." in found.warnings
    assert [expert["name"] for expert in found.to_dict()["experts"]] == ["Director", "One"]


def test_a_compared_alternative_that_cannot_be_judged_drops_out_of_a_finished_comparison():
    rows = {"best_to_others": {"A": 1, "B": 2, "C": 4}, "others_to_worst": {"A": 4, "B": 2, "C": 1}}
    expert = {"name": "One", "comparisons": {"Fit": rows}, "cannot_judge": {"Fit": ["B"]}}
    document = study(expert, alternatives="ABC") | {"criteria": [{"name": "Fit", "compared": True}]}
    found = weighpoint.solve(document)
    assert (found.scores, found.unrated) == (approx({"A": 4 / 5, "C": 1 / 5}), ["B"])
