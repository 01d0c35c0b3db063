"""Show and Hide names."""

import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from solver.project.choice import Choice
from solver.project.questions import OwnQuestion, QuestionKind
from tests.builders import flat_project
from tests.elicitation.helpers import text, url, value

CHARTS = ("weights", "ranking")


@pytest.fixture
def row(stored):
    project = flat_project(4, 2, experts=3)
    members = [replace(expert, group="R/D", profile={"Role": "Buyer"}) for expert in project.experts[:2]]
    role = OwnQuestion("Role", QuestionKind.CHOICE, ("Buyer", "Seller"))
    return stored(replace(project, choice=Choice(2), questions=(role,), experts=(*members, project.experts[2])))


def test_with_names_hidden_no_reply_is_offered_or_shown(owner, row):
    assert "Role: Buyer" in text(owner.get(url("results", row)))
    page = text(owner.get(url("results", row), {"names": "hidden", "who": "reply:Role=Buyer"}))
    assert "Buyer" not in page and "(3 of 3 experts)" in page and "Group: R/D" in page


@pytest.mark.parametrize(
    ("who", "name", "sentence"),
    [
        ("group:R/D", "R D", "only the group “R/D”: 2 of the panel's 3 experts"),
        ("reply:Role=Buyer", "Buyer", "only those who replied “Buyer” to “Role”: 2 of the panel's 3 experts"),
        ("expert:2", "Expert 3", "only the answers of Expert 3: 1 of the panel's 3 experts"),
    ],
)
@pytest.mark.slow
def test_every_narrowed_page_chart_and_file_says_so(owner, row, who, name, sentence):
    page = text(owner.get(url("results-page", row, "priorities"), {"who": who}))
    assert sentence in page and " of 3 experts)" in page and f"Why this order, {name} only" in page.replace("/", " ")
    charts = [owner.get(url("results-chart", row, chart, "svg"), {"who": who, "download": ""}) for chart in CHARTS]
    model = owner.get(url("results-model", row), {"who": who, "model": "choice"})
    book = owner.get(url("results-workbook", row), {"who": who})
    assert all(f", {name} only." in file["Content-Disposition"] for file in (*charts, model, book))
    assert all("This shows only" in file.content.decode() for file in (*charts, model))
    for sheet in load_workbook(io.BytesIO(book.content)):
        assert any(sentence in str(cells[0]) for cells in sheet.iter_rows(max_row=8, values_only=True)), sheet.title


def test_head_to_head_keeps_its_pair_when_show_changes(owner, row):
    address, pair = url("results-page", row, "head-to-head"), {"first": 3, "second": 0}
    show = owner.get(address, pair).content.decode().partition("data-submit-on-change")[2].partition("</form>")[0]
    assert 'name="first" value="3"' in show and 'name="second" value="0"' in show
    narrowed = text(owner.get(address, pair | {"who": "group:R/D"}))
    assert "Option 4 scores" in narrowed and " and Option 1 0." in narrowed


def test_no_alternative_faces_itself(owner, answered):
    vapi = value(answered).alternative_names.index("Vapi")
    page = text(owner.get(url("results-page", answered, "head-to-head"), {"first": vapi, "second": vapi}))
    assert "Vapi scores" in page and " and Palsana 0." in page


def test_a_revoked_snapshot_speaks_to_a_reader_and_not_to_an_expert(client):
    page = text(client.get(f"/shared/{'0' * 32}/"))
    assert "These results are not shared" in page and "answers you gave" not in page
