"""What a lock holds, and what it does to the questionnaire and the result."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest
from pytest import approx

import weighpoint
from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.project.evaluation import Lock
from solver.project.locks import refuse_locked_changes, unsettled_terms
from solver.solve import solve
from solver.typed_weights import with_weights_typed_in
from tests.tenders import tender

LOCKED = [{"locked": "2030-01-02T09:30:00Z"}]


def project_of(**changes):
    return read_document(tender(**changes)).project


@pytest.mark.parametrize(
    ("changes", "what"),
    [
        ({"Quality": {"description": "New"}}, "the criteria"),
        ({"Quality": {"weight": 41}}, "the weights"),
        ({"Quality": {"pass_mark": 0}}, "a pass mark"),
        ({"Price": {"worth": [[400, 1], [800, 0]]}}, "the rule for a measured criterion"),
        ({"requirements": []}, "the requirements"),
        ({"scale": [0, 20]}, "the rating scale"),
        ({"scoring": "references"}, "the kind of scoring"),
    ],
)
def test_a_lock_refuses_a_change_and_names_it(changes, what):
    refuse_locked_changes(project_of(), project_of(**changes))
    with pytest.raises(InputError, match=f"This would change {what}, and the project is locked"):
        refuse_locked_changes(project_of(locks=LOCKED), project_of(locks=LOCKED, **changes))


def test_nobody_weighs_while_it_is_locked_and_the_weights_are_no_assumption():
    assert weighpoint.next_step(tender(One={"weighs": True}), "One")["part"] == 1
    project = tender(One={"weighs": True}, locks=LOCKED)
    assert weighpoint.next_step(project, "One") is None
    assert weighpoint.solve(project).assumptions == []


def test_locking_the_panels_weights_moves_no_score_and_later_comparisons_move_none(suppliers):
    before = solve(suppliers).panel
    locked = replace(with_weights_typed_in(suppliers, {}), locks=(Lock(datetime(2030, 1, 2, tzinfo=UTC)),))
    assert list(unsettled_terms(locked)) == []
    assert solve(locked).panel.scores == approx(before.scores, abs=1e-9)
    assert solve(replace(locked, experts=locked.experts[:1])).panel.leaf_weights == approx(before.leaf_weights)


def test_weights_and_rules_must_be_settled_first():
    weights, rules = unsettled_terms(project_of(Quality={"weight": None}, Price={"worth": None}))
    assert "no weight yet for “Quality”" in weights and "no rule yet for “Price”" in rules


def test_unlocking_needs_a_reason():
    with pytest.raises(InputError, match="locks → number 1: unlocking needs a reason"):
        project_of(locks=[LOCKED[0] | {"unlocked": "2030-01-03"}])
