"""Taking names out of written reasons, and copying a project's terms alone."""

import pytest

from solver.files.formats.document import read_document
from solver.files.formats.project_json import write_json
from solver.project.redaction import Redactor
from solver.project.subsets import terms_alone, without_names
from tests.tenders import tender, tender_with_everything

STAND_INS = {"Harbour Services": "[x]", "Bid A": "[x]", "Q": "[x]", "物流公司": "[x]", "R&D (East)": "[x]"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Unlike HARBOUR\nservices.", "Unlike [x]."),
        ("Harbour's plan is by the harbour", "[x]'s plan is by the harbour"),
        ("Bid A beats Bid AB, and Bid A Plus", "[x] beats Bid AB, and Bid A Plus"),
        ("Q, not q or Queen", "[x], not q or Queen"),
        ("不如物流公司好", "不如[x]好"),
        ("As R&D (East) did", "As [x] did"),
        ("Services were good", "Services were good"),
    ],
)
def test_a_name_is_replaced_and_the_words_around_it_stay(text, expected):
    assert Redactor(STAND_INS, kept=["Bid A Plus", "Bid AB", "Quality of services"])(text) == expected


def test_hiding_names_covers_the_reasons_that_the_analyst_recorded():
    document = tender(Quality={"agreed": {"A": 7}, "agreed_reasons": {"A": "Two had missed it"}})
    document["alternatives"][1]["withdrawn"] = "They told One"
    hidden = without_names(read_document(document).project)
    assert hidden.criterion["Quality"].agreed_reasons == {"A": "Expert 2 had missed it"}
    assert hidden.alternatives[1].withdrawn == "They told Expert 1"


@pytest.mark.parametrize(("worth", "is_kept"), [([[400, 1], [800, 0]], False), ([[300, 1], [900, 0]], True)])
def test_the_terms_alone_hold_no_bid_and_no_price(worth, is_kept):
    document = tender_with_everything()
    document["criteria"][0]["worth"] = worth
    project = read_document(document).project
    terms = terms_alone(project)
    assert [(c.name, c.weight, c.pass_mark) for c in terms.criteria] == [("Price", 60, 750.5), ("Quality", 40, 0)]
    assert (terms.requirements, terms.scale, terms.locks) == (project.requirements, (0, 10), ())
    assert (terms.criteria[0].worth is not None) == is_kept
    assert not any(secret in write_json(terms) for secret in ('"A"', "400", "800", "One", "in full"))
