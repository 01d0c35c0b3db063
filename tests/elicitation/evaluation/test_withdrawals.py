"""Withdrawing a bid, and pass marks."""

import pytest
from pytest import approx

from elicitation.results.pages import PAGES
from tests.elicitation.helpers import form_fields, item, record_of, scores_of, text, url, value

pytestmark = pytest.mark.database


def withdraw(owner, row, name, **fields):
    return owner.post(url("item-withdraw", row, item(row, name)), fields)


def edit(owner, row, name, **fields):
    address = url("item", row, item(row, name))
    return owner.post(address, form_fields(owner.get(address)) | {"description": ""} | fields)


def test_a_withdrawal_is_offered_before_removing_and_can_be_taken_back(owner, row):
    before = value(row)
    asking = owner.post(url("item-remove", row, item(row, "C")))
    assert url("item-withdraw", row, item(row, "C")) in asking.content.decode()
    withdraw(owner, row, "C", reason="<i>Too busy</i>")
    withdraw(owner, row, "C", reason="<i>Too busy</i>")
    assert scores_of(row) == approx({"A": 0.76, "B": 0.80})
    withdraw(owner, row, "C", undo="")
    assert value(row) == before
    changes = [(old, new) for _, _, old, new in record_of(owner, row) if new]
    assert changes == [
        ("Not withdrawn", "Withdrawn: <i>Too busy</i>"),
        ("Withdrawn: <i>Too busy</i>", "Not withdrawn"),
    ]


def test_withdrawing_the_cheapest_warns_that_the_ratio_moves(owner, row):
    assert "unless it has the best value on Price" in text(owner.get(url("item-withdraw", row, item(row, "A"))))
    withdraw(owner, row, "A", reason="A slip in the price")
    assert scores_of(row) == approx({"B": 0.6 + 0.32, "C": 0.6 * 500 / 800 + 0.4})


@pytest.mark.parametrize(("reason", "message"), [(" ", "Give the reason"), ("x" * 5001, "5,000")], ids=["none", "long"])
def test_a_withdrawal_needs_a_reason_within_the_limit(owner, row, reason, message):
    page = text(withdraw(owner, row, "C", reason=reason))
    assert message in page and reason.strip() in page and value(row).out_names == set()


def test_every_page_with_a_ranking_says_who_is_out_and_why(owner, bids):
    row = bids(C={"withdrawn": "<i>Too busy</i>"})
    without_a_ranking = {"ask-next", "consistency", "bayesian", "tables", "alternative", "comparison", "working"}
    for slug in PAGES.keys() - without_a_ranking:
        response = owner.get(url("results-page", row, slug) if slug else url("results", row), follow=True)
        assert "<i>Too busy</i>" in text(response), slug


def test_with_every_bid_out_the_results_say_so(owner, row):
    for name in "ABC":
        withdraw(owner, row, name, reason="Gone")
    assert "Every alternative is out of the running" in text(owner.get(url("results", row)))


def test_a_pass_mark_is_typed_and_a_script_that_does_not_know_it_keeps_it(owner, row):
    edit(owner, row, "Quality", pass_mark="4.5")
    assert scores_of(row) == approx({"B": 0.92, "C": 0.775})
    address = url("item", row, item(row, "Quality"))
    fields = form_fields(owner.get(address))
    owner.post(address, {key: given for key, given in fields.items() if key not in ("pass_mark", "shown")})
    assert value(row).criterion["Quality"].pass_mark == 4.5


def test_a_pass_mark_off_the_scale_or_on_a_parent_is_refused(owner, row, panel):
    assert "0 to 10" in text(edit(owner, row, "Quality", pass_mark="11"))
    parent = value(panel).criterion["Unit price"].parent
    assert "pass mark" in text(edit(owner, panel, parent, pass_mark="5")).partition("sub-criteria")[0]
    assert all(criterion.pass_mark is None for project in (row, panel) for criterion in value(project).criteria)
