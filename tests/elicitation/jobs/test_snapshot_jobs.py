"""Closing a round, freezing a result and taking a project out hold up neither a request nor a save."""

import json

import pytest
from django.db import connection

from elicitation.models import Rating
from elicitation.results import snapshot_jobs
from elicitation.store.rounds import frozen_project
from elicitation.store.transactions import renew_version
from tests.elicitation.helpers import Answering, text, url

pytestmark = pytest.mark.database

CLOSE = {"close": 1, "confirmed": "", "progress": 1}


def while_freezing(monkeypatch, act):
    """Does something after the first snapshot is made. Returns how deep in transactions each was made."""
    make, depths = snapshot_jobs.snapshot_of, []

    def watched(*arguments, **more):
        depths.append(len(connection.atomic_blocks))
        snapshot = make(*arguments, **more)
        if len(depths) == 1:
            act()
        return snapshot

    monkeypatch.setattr(snapshot_jobs, "snapshot_of", watched)
    return depths


def test_a_round_is_frozen_outside_the_lock_while_its_links_are_closed(owner, large, work_off, monkeypatch):
    replies = []
    depths = while_freezing(monkeypatch, lambda: replies.append(Answering(large).rate("Criterion 1", "Option 1", 41)))
    waiting = owner.post(url("rounds", large), CLOSE, follow=True)
    assert "Closing the round" in text(waiting) and work_off() == 1
    assert depths == [len(connection.atomic_blocks)] and replies[0].status_code == 410
    assert "Round 1 is closed." in text(owner.get(waiting.request["PATH_INFO"], follow=True))
    large.refresh_from_db()
    assert (large.round_closed, large.closed) == (True, False)


def test_a_save_that_was_under_way_is_in_the_round(owner, large, monkeypatch):
    expert = large.experts.get(name="Expert 1")

    def save_late():
        Rating.objects.filter(expert=expert).update(low=41, likely=41, high=41)
        renew_version(expert)

    while_freezing(monkeypatch, save_late)
    owner.post(url("rounds", large), CLOSE)
    assert frozen_project(large.snapshots.get()).experts[0].ratings["Criterion 1"]["Option 1"] == (41, 41, 41)


def test_a_round_that_cannot_be_closed_leaves_the_links_open(owner, blank):
    assert owner.post(url("rounds", blank), CLOSE, follow=True).context["messages"]
    blank.refresh_from_db()
    assert blank.takes_answers and not blank.snapshots.exists()


@pytest.mark.parametrize(("page", "form"), [("rounds", CLOSE), ("snapshots", {"name": "For the board"})])
def test_freezing_never_brings_an_erased_name_back(owner, large, work_off, monkeypatch, page, form):
    expert = large.experts.get(name="Expert 1")
    erase = {"action": "erase", "confirmed": ""}
    while_freezing(monkeypatch, lambda: owner.post(url("expert-act", large, expert.pk), erase))
    owner.post(url(page, large), form)
    work_off()
    large.refresh_from_db()
    assert large.erasures == 1 and large.takes_answers and not large.snapshots.exists()


def test_a_large_project_is_taken_out_by_a_job(owner, large, work_off):
    asked = {"format": "json", "names": "hidden", "progress": 1}
    waiting = owner.get(url("files", large), asked)
    assert "Waiting for a worker" in text(waiting) and work_off() == 1
    ready = owner.get(url("files", large), asked | {"work": waiting.context["job"].token})
    file = owner.get(ready.context["ready"])
    assert "project.json" in file["Content-Disposition"] and len(json.loads(file.content)["experts"]) == 9


def test_a_file_is_made_again_after_an_answer(owner, large):
    before = owner.get(url("files", large), {"format": "json"}).content
    Answering(large).rate("Criterion 1", "Option 1", 41.25)
    assert b"41.25" not in before and b"41.25" in owner.get(url("files", large), {"format": "json"}).content
