"""Locking the criteria, weights and scales."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pytest import approx

from elicitation.store.requirements import requirements_of
from tests.elicitation.helpers import (
    Answering,
    form_fields,
    item,
    record_of,
    scores_of,
    text,
    url,
    value,
    weights_of,
)
from tests.solver.report.papers import word_text

pytestmark = pytest.mark.database


def lock(owner, row):
    return owner.post(url("lock", row), {"lock": ""}, follow=True)


def send(owner, address, **changes):
    """Sends a page's form with some changes, and says yes to any question."""
    fields = form_fields(owner.get(address)) | {"description": "", "confirmed": ""}
    return owner.post(address, fields | changes, follow=True)


def requirement_page(row):
    return url("requirement", row, next(iter(requirements_of(row))))


def upload_a_criterion(owner, row):
    file = SimpleUploadedFile("more.csv", b"Criterion,Weight\nSpeed,10")
    return owner.post(url("project-upload", row), {"file": file}, follow=True)


CHANGES = {
    "add": lambda owner, row: send(owner, url("criteria", row), lines="Speed"),
    "rename": lambda owner, row: send(owner, url("item", row, item(row, "Quality")), name="Merit"),
    "pass mark": lambda owner, row: send(owner, url("item", row, item(row, "Quality")), pass_mark="5"),
    "remove": lambda owner, row: owner.post(
        url("item-remove", row, item(row, "Quality")), {"confirmed": ""}, follow=True
    ),
    "weights": lambda owner, row: send(owner, url("weights", row), **{str(item(row, "Price")): "70"}),
    "worth": lambda owner, row: send(
        owner,
        url("item-worth", row, item(row, "Price")),
        **{"rule": "line", "value-0": "400", "worth-0": "1", "value-1": "800", "worth-1": "0"},
    ),
    "scale": lambda owner, row: send(owner, url("settings", row), scale_high="100"),
    "scoring": lambda owner, row: send(owner, url("settings", row), scoring="references"),
    "compare directly": lambda owner, row: owner.post(url("compare-directly", row), {"confirmed": ""}, follow=True),
    "described scores": lambda owner, row: send(owner, url("wording", row), described_scores="5: Fair"),
    "new requirement": lambda owner, row: send(owner, url("requirements", row), lines="Licensed"),
    "edit a requirement": lambda owner, row: send(owner, requirement_page(row), name="Covered"),
    "remove a requirement": lambda owner, row: send(owner, requirement_page(row), remove=""),
    "upload": upload_a_criterion,
}


@pytest.mark.parametrize("change", CHANGES)
def test_nothing_that_a_lock_holds_can_be_changed(owner, row, change):
    lock(owner, row)
    before = value(row)
    assert "first unlock it under Lock" in text(CHANGES[change](owner, row))
    assert value(row) == before


def test_bids_values_and_scores_can_still_be_changed(owner, row):
    lock(owner, row)
    send(owner, url("alternatives", row), lines="D")
    owner.post(url("item-withdraw", row, item(row, "D")), {"reason": "Late"})
    Answering(row, "One").rate("Quality", "A", "", "9", "")
    assert scores_of(row) == approx({"A": 0.6 + 0.4 * 0.7, "B": 0.80, "C": 0.70})


def test_unlocking_takes_a_reason_which_every_document_gives(owner, row):
    lock(owner, row)
    lock(owner, row)
    assert "Give the reason" in text(owner.post(url("lock", row), {"unlock": "", "reason": ""}))
    assert value(row).is_locked
    owner.post(url("lock", row), {"unlock": "", "reason": "A slip in a weight"})
    (only,) = value(row).locks
    assert only.scores_given == 6 and only.unlocked >= only.locked
    for document in ("board", "research", "evaluation"):
        assert "A slip in a weight" in word_text(owner.get(url("results-docx", row), {"document": document}).content)
    assert [(old, new) for _, _, old, new in record_of(owner, row)][-1] == ("Locked", "Unlocked: A slip in a weight")


def test_an_open_weight_stands_in_the_way(owner, blank):
    assert "There is no weight yet for" in text(lock(owner, blank))
    assert not value(blank).locks


def test_a_lock_holds_the_weights_that_the_experts_gave(owner, answered):
    weights, scores = weights_of(answered), scores_of(answered)
    lock(owner, answered)
    assert weights_of(answered) == approx(weights) and scores_of(answered) == approx(scores)
    Answering(answered).pair(None, "Transport", "Setup cost", 9)
    assert weights_of(answered) == approx(weights)


def test_an_expert_who_joins_a_locked_project_is_not_asked_for_weights(owner, row):
    lock(owner, row)
    owner.post(url("project", row), {"lines": "Three"})
    owner.post(url("lock", row), {"unlock": "", "reason": "To add a criterion"})
    assert [expert.weighs for expert in value(row).experts] == [False] * 3


def test_a_copy_of_the_terms_has_no_bid_price_evaluator_or_lock(owner, bids):
    row = bids(Quality={"pass_mark": 4, "agreed": {"A": 5}}, B={"fails": {"Insured": "Lapsed"}})
    lock(owner, row)
    owner.post(url("copy", row), {"terms": ""})
    old, new = value(row), value(type(row).objects.exclude(pk=row.pk).get())
    assert (new.alternatives, new.experts, new.locks) == ((), (), ())
    assert new.criteria == tuple(replace(criterion, values={}, agreed={}) for criterion in old.criteria)
    assert (new.requirements, new.scale, new.scoring) == (old.requirements, old.scale, old.scoring)


def test_a_locked_project_by_references_cannot_be_put_on_a_fixed_scale(owner, answered):
    lock(owner, answered)
    assert "first unlock it" in text(owner.post(url("scoring", answered), {"confirmed": ""}, follow=True))
    assert not value(answered).on_fixed_scale
