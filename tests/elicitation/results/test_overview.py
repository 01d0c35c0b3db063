"""The Overview: short for any study, with links to where each warning is put right."""

import html
import io
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pytest import approx

import weighpoint
from solver.files.formats.document import read_document
from solver.files.formats.project_json import document_of
from solver.project.value import Scoring
from tests.builders import flat_project
from tests.elicitation.helpers import Answering, figures_url, item, text, url


def on_a_scale(ratings, **more):
    expert = {"name": "Taster", "ratings": {"Taste": ratings}}
    document = {"scoring": "scale", "scale": [0, 10], "criteria": ["Taste"], "alternatives": list(ratings)}
    return read_document(document | {"experts": [expert], **more}).project


def links_to_do(page):
    section = page.content.decode().partition('data-section="to-do"')[2].partition("</section>")[0]
    return {name: html.unescape(address) for address, name in re.findall('href="(.*?)".*?<bdi>(.*?)</bdi>', section)}


@pytest.mark.slow
@pytest.mark.parametrize("size", [(6, 16, 15), (300, 40, 2)])
def test_it_stays_under_400_words(owner, stored, size):
    page = owner.get(url("results", stored(flat_project(*size))), {"work": ""})
    results = re.sub("<[^>]*>", " ", page.content.decode().partition('<div id="results"')[2])
    assert "What needs doing" in results
    assert 150 < len(results.split()) < 400
    assert not any(word in results for word in ("η", "OPV", "Grid error", "Threshold", "nearest"))


def test_a_failing_comparison_is_linked_and_leads_to_its_answers(owner, panel):
    panel.experts.update(sent=None)
    Answering(panel, "Plant manager").pair(None, "Quality", "Cost", 9)
    overview = owner.get(url("results", panel))
    assert re.search(r"1 of \d+ comparisons has answers that pull against each other", text(overview))
    comparison = owner.get(links_to_do(overview)["Plant manager, Criteria"])
    assert url("expert", panel, panel.experts.get(name="Plant manager").pk) in comparison.content.decode()
    assert "Over the threshold" in text(owner.get(url("results-page", panel, "consistency")))


def test_each_warning_links_to_where_it_is_mended_except_in_a_snapshot(owner, stored, suppliers):
    experts = (replace(suppliers.experts[0], included=False), *suppliers.experts[1:])
    row = stored(replace(suppliers, scoring=Scoring.SCALE, experts=experts))
    links = links_to_do(owner.get(url("results", row)))
    assert links["Unit price"] == url("item-worth", row, item(row, "Unit price"))
    assert links[experts[0].name] == url("expert", row, row.experts.first().pk)
    assert all(
        address in owner.get(figures_url(row)).content.decode()
        for address in links.values()
        if "results" not in address
    )
    assert links_to_do(owner.get(url("results", row), {"names": "hidden"}))["Expert 1"] == url("project", row)
    owner.post(url("snapshots", row), {"name": "Frozen"})
    assert "Unit price" not in links_to_do(owner.get(url("snapshot", row, row.snapshots.get().pk)))


def test_a_borrowed_threshold_is_a_note_on_the_consistency_page_and_no_warning(owner, stored):
    row = stored(flat_project(0, 12))
    assert "published table has no threshold" in text(owner.get(url("results-page", row, "consistency")))
    assert "published table" not in text(owner.get(figures_url(row)))


def test_it_is_too_close_to_call_when_another_comes_first_more_often(owner, stored):
    """A's score is (0 + 4 × 10 + 10) / 6 = 8.3, but it is drawn above B's 8 with the chance 1 − 0.8² = 36%."""
    page = text(owner.get(url("results", stored(on_a_scale({"A": [0, 10, 10], "B": 8})))))
    assert "It is too close to call. A leads with a score of 83.3 out of 100" in page
    assert re.search(r"first in only 3[567]% of the draws that the answers allow, and B in 6[345]%", page)


def test_it_is_too_close_to_call_when_the_leader_is_first_in_under_half(owner, stored):
    ratings = {"A": [0, 5.1, 10], "B": [0, 5, 10], "C": [0, 5, 10]}
    assert "too close to call" in text(owner.get(url("results", stored(on_a_scale(ratings)))))
    assert "too close" not in text(owner.get(url("results", stored(on_a_scale(ratings | {"A": [8, 9, 10]})))))


def test_no_chances_are_quoted_where_nothing_varies(owner, stored):
    project = on_a_scale({"A": 9, "B": 8})
    row = stored(project)
    assert "draws" not in text(owner.get(url("results", row)))
    how_sure = text(owner.get(url("results-page", row, "certainty")))
    assert "nothing is left to vary" in how_sure and "Stable ranges" in how_sure and "Decisive answers" in how_sure
    output = weighpoint.solve(document_of(project), robustness=True).to_dict()
    assert "first" not in output["ranking"][0] and "winner_range" in output["criteria"][0]


def test_no_chances_are_quoted_for_a_result_that_is_wholly_assumed(owner, stored):
    row = stored(on_a_scale({"A": [7, 9, 10], "B": [7, 8, 10]}, scoring="references", every_answer=True))
    for address in (url("results", row), figures_url(row), url("results-page", row, "certainty")):
        assert "100% of the result rests on assumptions" in text(owner.get(address))
        assert "draws" not in text(owner.get(address)) and "First" not in text(owner.get(address))
    assert "Rank chances" not in load_workbook(io.BytesIO(owner.get(url("results-workbook", row)).content)).sheetnames


@pytest.mark.parametrize("shortlist", [1, 2, 4, 9])
def test_the_summary_has_the_whole_of_a_short_ranking_and_no_shortlist_of_everyone(owner, stored, shortlist):
    row = stored(on_a_scale({"A": [8, 9, 10], "B": 7, "C": 5, "D": 1}, shortlist=shortlist))
    summary = load_workbook(io.BytesIO(owner.get(url("results-workbook", row)).content))["Summary"]
    ranking = [(line[1], line[2]) for line in summary.values if line[1] in ("A", "B", "C", "D")]
    assert ranking == [("A", approx(90)), ("B", approx(70)), ("C", approx(50)), ("D", approx(10))]
    said = [*map(str, summary.values), text(owner.get(url("results", row))), text(owner.get(figures_url(row)))]
    assert ("shortlist" in " ".join(said).lower()) == (shortlist == 2)
