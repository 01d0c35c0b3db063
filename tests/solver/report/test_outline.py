"""Sections, outlines and renderers fit together without knowing each other."""

import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from elicitation.results.pages import PAGES
from solver.analysis import Analysis
from solver.report import slow_analyses
from solver.report.charts.catalogue import CHARTS
from solver.report.columns import columns
from solver.report.context import ReportContext, UnknownItemError
from solver.report.document import Figure, Paragraph, Section, Table, commentary, table_section
from solver.report.formats import TERMINAL, WORKBOOK
from solver.report.outline import Outline, build_report
from solver.report.papers import LETTER, PAPERS
from solver.report.render import text, xlsx
from solver.report.sections import section_builders
from solver.solve import solve
from tests.builders import flat_project

WHOLE_PAPERS = [paper.outline([chapter.key for chapter in paper.chapters]) for paper in PAPERS.values()]
OUTLINES = [TERMINAL, WORKBOOK, *WHOLE_PAPERS, *(page.outline for page in PAGES.values() if page.outline.sections)]


@pytest.fixture
def analysis():
    return Analysis(solve(flat_project(4, 2, experts=2)))


def ids(report):
    return [section.id for section in report.sections]


def test_every_section_is_in_an_outline_and_every_id_in_an_outline_is_a_section():
    letter = LETTER.outline([chapter.key for chapter in LETTER.chapters])
    listed = {id for outline in [*OUTLINES, letter] for id in [*outline.summary, *outline.sections]}
    assert listed == set(section_builders())


def test_a_section_is_left_out_where_it_does_not_apply():
    only_weights = Analysis(solve(flat_project(0, 3)))
    outline = Outline(["ranking", "weights", "panel", "rank-chances"])
    assert ids(build_report(outline, ReportContext(only_weights))) == ["weights"]
    assert outline.slow_analyses(only_weights) == []


def test_a_skipped_analysis_takes_out_what_needs_it_and_shortens_what_uses_it(analysis):
    outline = Outline(["ranking", "rank-chances", "decisive-answers"])
    assert outline.slow_analyses(analysis) == [slow_analyses.RANKING_SIMULATION, slow_analyses.DECISIVE_ANSWERS]
    report = build_report(outline, ReportContext(analysis, skipped=[slow_analyses.RANKING_SIMULATION]))
    assert ids(report) == ["ranking", "decisive-answers"]
    (table,) = report.sections[0].all_of(Table)
    assert [column.title for column in table.columns] == ["Rank", "Alternative", "Score"]


@pytest.mark.parametrize("outline", OUTLINES, ids=lambda outline: outline.sections[0])
def test_no_section_runs_a_slow_analysis_that_it_did_not_declare(analysis, outline):
    solved_before = set(analysis.memo)
    build_report(outline, ReportContext(analysis, skipped=outline.slow_analyses(analysis)))
    assert not analysis.simulated and not analysis.decided
    assert set(analysis.memo) == solved_before


def test_every_figure_names_a_chart(analysis):
    figures = []
    for outline in OUTLINES:
        for section in build_report(outline, ReportContext(analysis)).sections:
            figures += section.all_of(Figure)
    assert len(figures) > 5 and {figure.id for figure in figures} <= set(CHARTS)


def test_a_parameter_past_the_end_of_its_list_is_refused(analysis):
    with pytest.raises(UnknownItemError):
        build_report(Outline(["alternative"]), ReportContext(analysis, parameters={"index": "4"}))


def test_renderers_show_a_section_that_they_have_never_heard_of(analysis):
    table = Table("Bids", columns("Bid", "Price:whole"), [["North", 120]])
    sections = [
        table_section(table, Paragraph("One bid came."), commentary("It is North.")),
        table_section(table),
        Section("Advice", [Paragraph("Ask again.")]),
    ]
    report = replace(build_report(WORKBOOK, ReportContext(analysis)), summary=[], sections=sections)
    shown = text.render(report)
    assert "One bid came." in shown and "North    120" in shown and "Advice\nAsk again." in shown
    book = load_workbook(io.BytesIO(xlsx.render(report)))
    assert book.sheetnames == ["Summary", "Bids", "Bids 2", "Advice"]
    assert list(book["Bids"].values)[1:] == [("One bid came.", None), ("Bid", "Price"), ("North", 120)]
    assert book["Advice"]["A2"].value == "Ask again." and "It is North." not in shown
