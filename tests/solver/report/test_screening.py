"""Screening in the papers and the workbook."""

import io

from openpyxl import load_workbook

from solver.analysis import Analysis
from solver.files.formats.document import read_document
from solver.report.context import ReportContext
from solver.report.formats import WORKBOOK, write_report
from solver.report.papers import BOARD_PAPER, RESEARCH_PAPER
from solver.solve import solve
from tests.screenings import screened_project
from tests.solver.report.papers import word_tables, word_text

PROJECT = read_document(screened_project()).project


def written(file_format, outline):
    return write_report(file_format, outline, ReportContext(Analysis(solve(PROJECT)), own_text=PROJECT.report))


def test_the_research_paper_has_the_rules_side_by_side_and_describes_them():
    paper = written("docx", RESEARCH_PAPER.outline(["methods", "screening"]))
    price, colour, *_ = word_tables(paper)["Screening"]
    assert list(price.values()) == ["Price", "2", "100.0%", "0.8333", "0.8000", "0.0000", "100.0%", "All three", "Kept"]
    assert (colour["Range score"], colour["Kept by"]) == (f"{(0.1 + 0.21**0.5 + 0.9) / 3:.4f}", "None")
    for sentence in ("Colour was kept against the rule. One insisted", "reaches 0.5", "fuzzy Delphi", "rated again"):
        assert sentence in word_text(paper)


def test_the_board_paper_has_the_outcome_and_the_facilitators_notes():
    paper = word_text(written("docx", BOARD_PAPER.outline()))
    assert "2 experts rated 3 candidates" in paper and "Lunch was late." in paper and "Private" not in paper


def test_the_workbook_has_the_figures_and_the_answers_as_text():
    book = load_workbook(io.BytesIO(written("xlsx", WORKBOOK)))
    (size,) = [cell for row in book["Screening"] for cell in row if cell.value == "=Size"]
    assert size.data_type == "s"
    assert ("One", "Colour", 2, "Private\nview") in book["Relevance as answered"].values
