import io
import random
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from pytest import approx

from solver.analysis import Analysis
from solver.project.choice import Bounds, Choice
from solver.project.value import Alternative, Criterion, Project
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.catalogue import CHARTS, draw_chart
from solver.report.sections.choice import chosen_table
from solver.solve import solve
from tests.builders import CHARTS_OF_ANY_RANKING, answered, flat_project, saved, summary_of, workbook_of_results
from tests.oracles import PUBLISHED
from tests.solver.choosing.test_decision import measured

NAMES = ["=1+1", "#N/A", "007", "$x^$ <b>&"]


def written(project):
    return workbook_of_results(Analysis(solve(project)))


def opened(data, **options):
    return load_workbook(io.BytesIO(data), **options)


def odd():
    project = Project(
        "a\x07/b" + "!" * 300, criteria=tuple(map(Criterion, NAMES)), alternatives=tuple(map(Alternative, NAMES))
    )
    return replace(project, experts=tuple(answered(project, name, random.Random(name)) for name in NAMES[:2]))


def test_the_summary_holds_the_sentences_and_two_native_charts(warehouse):
    sheet = opened(written(warehouse)).worksheets[0]
    lines = [row[0] for row in sheet.values]
    assert any(str(line).startswith("Vapi leads with a score of 0.3369") for line in lines)
    assert warehouse.description in lines
    assert len(sheet._charts) == 2


def test_the_summary_prints_on_one_page_even_when_crowded(through_libreoffice):
    book = opened(written(replace(flat_project(60, 40, experts=2), shortlist=30)))
    for sheet in book.worksheets[1:]:
        book.remove(sheet)
    assert len(re.findall(rb"/Type ?/Page\b", through_libreoffice(saved(book), "pdf"))) == 1


def test_every_answer_is_in_it_and_headers_are_frozen(warehouse):
    book = opened(written(warehouse))
    assert (book["Ratings"].max_row - 3, book["Comparisons"].max_row - 3) == (100, 42)
    assert list(book["Ratings"].values)[3][1:6] == ("Transport", "Aslali", 78, 83, 89)
    assert all(sheet.freeze_panes for sheet in book.worksheets[1:])
    assert book["Ranking"]["C4"].number_format == "0.0000"


def test_only_what_if_has_formulas_and_odd_names_stay_text():
    book = opened(written(odd()))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.parent.title for cell in cells if cell.data_type == "f"} == {"What if"}
    assert {cell.data_type for cell in cells if cell.value in NAMES} == {"s"}
    assert {row[1] for row in list(book["Ranking"].values)[3:]} == set(NAMES)


def test_libreoffice_recalculates_what_if_to_the_products_scores(warehouse, through_libreoffice):
    def recalculated(data):
        return {
            row[0]: row[1:3] for row in list(opened(through_libreoffice(data), data_only=True)["What if"].values)[8:]
        }

    data, scores = (
        written(warehouse),
        dict(zip(warehouse.alternative_names, solve(warehouse).panel.scores, strict=True)),
    )
    found = recalculated(data)
    assert {name: score for name, (score, _) in found.items()} == approx(scores, abs=1e-11)
    assert [found[name][1] for name in PUBLISHED["warehouse"]["ranking"]] == list(range(1, 21))
    book = opened(data)
    for column, weight in zip("EFGHI", (2, 0, 0, 0, 0), strict=True):
        book["What if"][f"{column}5"] = weight
    assert recalculated(saved(book))["Mundra"] == approx((0.5223, 1), abs=1e-4)


def test_a_weights_only_workbook_reads_as_complete():
    book = opened(written(flat_project(0, 4, experts=3)))
    assert not {"Ranking", "What if", "Ratings", "Priorities"} & set(book.sheetnames)
    assert not re.search("shortlist|alternative", str([list(sheet.values) for sheet in book]), re.IGNORECASE)


@pytest.mark.parametrize("name", CHARTS_OF_ANY_RANKING)
def test_charts_keep_names_as_text(name):
    analysis = Analysis(solve(odd()))
    picture = ElementTree.fromstring(draw_chart(CHARTS[name], analysis, 3, ChartStyle(), "svg"))
    assert any(NAMES[3] in (element.text or "") for element in picture.iter())
    assert draw_chart(CHARTS[name], analysis, 3, ChartStyle(True, True), "png").startswith(b"\x89PNG")


def test_the_sentences_tell_safe_places_from_close_calls(warehouse):
    leader, shortlist, weights, attention = summary_of(Analysis(solve(warehouse)))
    assert "The lead is firm" in leader
    assert re.sub(r" \(.*?\)", "", shortlist) == (
        "On the shortlist of 5, Vapi and Palsana are safe; Morbi, Ankleshwar and Makarpura are close calls. "
        "Sanand and Changodar could take a place."
    )
    assert weights == "Labour and safety weighs most (42.4%), and Setup cost least (5.9%)."
    assert attention == "Every comparison passes the consistency check."


def test_a_choice_writes_large_amounts_alike_in_sentences_tables_and_cells():
    costs = [3_780_000, 12_500.5, 950]
    choice = Choice(totals=(Bounds("Cost", at_most=4_000_000),))
    analysis = Analysis(solve(measured([3, 2, 1], [{"Cost": cost} for cost in costs], choice)))
    shown = [row[-1] for row in chosen_table(analysis.decision).shown_rows()]
    assert shown == ["3,780,000", "12,500.5", "950", "3,793,450.5"]
    sheets = opened(workbook_of_results(analysis))
    formats = {cell.value: cell.number_format for cell in sheets["Choice"]["D"]}
    assert [formats[cost] for cost in costs] == ["#,##0", "#,##0.0######", "General"]
