"""What the reports say about an evaluation, and what a feedback letter may hold."""

import io
import zipfile

import pytest

import weighpoint
from solver.analysis import Analysis
from solver.files.formats.document import read_document
from solver.report.context import ReportContext
from solver.report.formats import TERMINAL, WORKBOOK, write_report
from solver.report.letters import write_letters
from solver.report.outline import build_report
from solver.report.papers import EVALUATION_REPORT, LETTER, PAPERS
from solver.report.worth_text import worked_figure
from solver.solve import solve
from tests.solver.report.papers import word_tables, word_text
from tests.tenders import tender, tender_with_everything

OUTLINES = {"terminal": TERMINAL, "workbook": WORKBOOK} | {key: paper.outline() for key, paper in PAPERS.items()}


def context_of(document, **parameters):
    return ReportContext(Analysis(solve(read_document(document).project)), parameters=parameters)


@pytest.mark.parametrize("outline", OUTLINES.values(), ids=OUTLINES)
def test_every_document_lists_those_that_are_out_and_tells_of_an_unlocking(outline):
    report = build_report(outline, context_of(tender_with_everything()))
    (out,) = [section for section in report.sections if section.id == "out-of-the-running"]
    assert out.contents[0].messages == [
        "B: It fails the requirement “Insured”. <b>Lapsed</b> It fails the requirement “007”.",
        "C: It was withdrawn. 1.50. Its value on “Price”, 800, is above the pass mark of 750.5.",
    ]
    assert "unlocked on 3 January 2030 at 10:00 UTC, for this reason: “A slip in a weight”" in report.caution


@pytest.mark.parametrize("outline", OUTLINES.values(), ids=OUTLINES)
@pytest.mark.parametrize("scoring", ["scale", "references"])
def test_if_every_bid_is_out_it_says_so(outline, scoring):
    document = tender(kind="bids", scoring=scoring, Quality={"pass_mark": 9}, C={"withdrawn": "Gone"})
    report = build_report(outline, context_of(document))
    opening = (report.summary or report.sections)[0].statements
    assert "Every bid is out of the running, so there is no ranking and no winner." in opening
    assert weighpoint.solve(document, robustness=True, cross_check=True).to_dict()["ranking"] == []


@pytest.mark.parametrize(("agreed", "sentence"), [(7, "B would come first instead"), (4.5, "B would still come first")])
def test_it_says_whether_the_winner_would_differ_without_the_agreed_scores(agreed, sentence):
    expected = f"The panel has agreed 1 score. By the individual scores alone, {sentence}."
    assert expected in repr(weighpoint.solve(tender(Quality={"agreed": {"A": agreed}})))


@pytest.mark.parametrize(
    ("worth", "working"),
    [
        ("ratio", "so its worth is 400 ÷ 500 = 0.8000."),
        ([[400, 1], [800, 0]], "so its worth is 1 − 1 × (500 − 400) ÷ (800 − 400) = 0.7500."),
        ([[-500, 0.1], [1500, 0.3]], "so its worth is 0.1 + 0.2 × (500 − (-500)) ÷ (1500 − (-500)) = 0.2000."),
        ([[600, 1], [900, 0]], "where the line is level, so its worth is 1.0000."),
    ],
)
def test_the_worked_figure(worth, working):
    project = read_document(tender(Price={"worth": worth})).project
    assert worked_figure(project, project.criterion["Price"]) == f"For example, B has the value 500, {working}"


def test_the_evaluation_report_has_the_points_the_scores_and_the_reasons():
    document = tender(
        kind="bids",
        locks=[{"locked": "2030-01-02T09:30:00Z"}],
        A={"fails": {"Insured": "Lapsed"}},
        Quality={"agreed": {"B": 7}, "agreed_reasons": {"B": "One gap."}},
        One={"reasons": {"Quality": {"B": "Clear."}}},
    )
    data = write_report("docx", EVALUATION_REPORT.outline(), context_of(document))
    tables, text = word_tables(data), word_text(data)
    assert [list(row.values()) for row in tables["The result"]] == [
        ["1", "B", "88.0", "60.0", "28.0"],
        ["2", "C", "77.5", "37.5", "40.0"],
    ]
    assert tables["Scores on Quality"][1] == {
        "Bid": "B",
        "One": "8",
        "Two": "8",
        "Mean": "8",
        "Agreed": "7",
        "Note": "",
    }
    assert tables["Requirements"] == [{"Requirement": "Insured", "Failed by": "A"}]
    assert "locked on 2 January 2030 at 09:30 UTC, before any score was given" in text
    assert "On Quality, the panel agreed a score of 7. One gap.\nOne gave 8: Clear." in text


BIDDERS = {"A": "Quartz Works", "B": "Zinnia", "C": "Ötzi & Co"}
PRICES = {"A": 40123, "B": 50456, "C": 80789}
SLIPS = "Weaker than Quartz, ZINNIA and Ötzi & Co, said Reviewer Kappa (kappa@example.org) and Lambda."


def leaky_tender(worth):
    """Every text that somebody writes names all the bidders and both evaluators."""
    ratings = {"Quality": dict(zip(BIDDERS.values(), (3, 8, 10), strict=True))}
    slips = dict.fromkeys(BIDDERS.values(), SLIPS)
    expert = {"weighs": False, "ratings": ratings, "reasons": {"Quality": dict.fromkeys(slips, "PRIVATE")}}
    return tender(
        title=SLIPS,
        description=SLIPS,
        report={"background": SLIPS},
        locks=[{"locked": "2030-01-02", "unlocked": "2030-01-03", "reason": SLIPS}],
        Price={"worth": worth, "values": {BIDDERS[key]: price for key, price in PRICES.items()}},
        Quality={"description": SLIPS, "agreed": dict.fromkeys(slips, 6), "agreed_reasons": slips},
        alternatives=[
            {"name": BIDDERS["A"], "description": SLIPS},
            {"name": BIDDERS["B"]},
            {"name": BIDDERS["C"], "withdrawn": SLIPS, "fails": {"Insured": SLIPS}},
        ],
        experts=[
            expert | {"name": "Reviewer Kappa", "email": "kappa@example.org"},
            expert | {"name": "Reviewer Lambda"},
        ],
    )


def every_part(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return " ".join(name + archive.read(name).decode(errors="ignore") for name in archive.namelist()).casefold()


@pytest.mark.parametrize("worth", ["ratio", [[40123, 1], [80789, 0]], None])
def test_no_part_of_a_letter_has_another_bidder_or_an_evaluator(worth):
    outline = LETTER.outline([chapter.key for chapter in LETTER.chapters])
    with zipfile.ZipFile(io.BytesIO(write_letters(outline, context_of(leaky_tender(worth))))) as letters:
        assert letters.namelist() == ["1 Quartz Works.docx", "2 Zinnia.docx", "3 Ötzi Co.docx"]
        for key, file_name in zip(BIDDERS, letters.namelist(), strict=True):
            parts = every_part(letters.read(file_name))
            for other in BIDDERS:
                for secret in (BIDDERS[other].split()[0].casefold(), str(PRICES[other])):
                    assert (secret in parts) == (other == key), (file_name, secret)
            assert [secret for secret in ("kappa", "lambda", "reviewer", "private") if secret in parts] == []
            assert "were unlocked on 3 january 2030" in parts


def test_a_letter_has_the_winners_scores_only_on_request():
    context = context_of(tender(Quality={"agreed": {"C": 9}, "agreed_reasons": {"C": "Full."}}), bid="2")
    usual = write_report("docx", LETTER.outline(), context)
    assert list(word_tables(usual)) == ["Your scores"]
    assert [list(row.values()) for row in word_tables(usual)["Your scores"]] == [
        ["Price", "60.0%", "800", "30.0"],
        ["Quality", "40.0%", "9", "36.0"],
        ["Total", "100.0%", "", "66.0"],
    ]
    assert "Your bid scored 66.0 out of 100, which was not the highest score." in word_text(usual)
    winner = word_tables(write_report("docx", LETTER.outline(["winner"]), context))["The scores of the leading bid"]
    assert [(row["Score"], row["Points"]) for row in winner] == [("", "48.0"), ("8", "32.0"), ("", "80.0")]
