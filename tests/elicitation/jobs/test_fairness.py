"""No account or link can take the workers, or the server's threads, from the others."""

import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.utils import timezone

from elicitation.jobs import runs, waiting, worker
from elicitation.jobs.queue import drop_unawaited
from elicitation.jobs.requesters import UNFINISHED_JOBS, BusyError
from elicitation.jobs.runs import JobRun
from elicitation.models import Job
from elicitation.results.snapshots import snapshot_of
from elicitation.store.loading import load
from tests.elicitation.helpers import text, url

pytestmark = pytest.mark.database


@pytest.fixture
def link(large):
    snapshot_of(load(large), "Frozen").save()
    large.snapshots.update(shared=True)
    return f"/shared/{large.snapshots.get().token}/"


def nobody_looks(seconds):
    Job.objects.exclude(awaited=None).update(awaited=timezone.now() - timedelta(seconds=seconds))


@pytest.mark.parametrize("path", ["workbook.xlsx", "", "charts/weights.svg", "model.lp"])
@pytest.mark.parametrize("name", ["x", "version", "names", "who"])
def test_unknown_parameters_start_no_work(client, link, work_off, path, name):
    for number in range(5):
        client.get(f"{link}{path}", {name: number})
    assert Job.objects.count() == 1


def test_a_link_can_queue_only_so_much_and_an_analyst_still_can(client, owner, large, link, work_off):
    replies = [client.get(f"{link}workbook.xlsx", {"who": f"group:{number}"}) for number in range(20)]
    assert Job.objects.count() == UNFINISHED_JOBS
    assert (replies[-1].status_code, replies[-1]["Retry-After"]) == (429, "5")
    assert "Waiting for a worker" in text(owner.get(url("results", large)))


def test_a_link_cannot_fill_the_disk_with_pages(client, link, monkeypatch):
    monkeypatch.setattr("elicitation.jobs.queue.KEPT_OUTPUTS", 2)
    for number in range(6):
        client.get(link, {"who": f"group:{number}"})
    assert Job.objects.count() == 3


def test_revoking_a_link_cancels_its_work_and_no_other(client, owner, large, link, work_off):
    client.get(f"{link}workbook.xlsx")
    owner.get(url("results", large))
    owner.post(url("snapshot-act", large, large.snapshots.get().pk), {"action": "revoke"})
    assert [job.queue for job in Job.objects.all()] == ["pages"]


def test_whoever_has_nothing_in_hand_is_served_before_whoever_has(owner, sign_in, large, work_off):
    colleague = sign_in("colleague")
    large.memberships.create(user=colleague.user)
    for slug in ("certainty", "methods", "panel"):
        owner.get(url("results-page", large, slug))
    colleague.get(url("results", large))
    owners, colleagues = (f"pages:user-{client.user.pk}" for client in (owner, colleague))
    assert worker.queues_to_serve([]) == [owners, colleagues]
    assert worker.queues_to_serve([owners]) == [colleagues, owners]
    assert worker.queues_to_serve([owners, owners]) == [colleagues]


def test_a_page_that_nobody_awaits_is_dropped_and_a_workbook_is_not(owner, large, work_off):
    for address in (url("results", large), url("results-page", large, "panel"), url("results-workbook", large)):
        owner.get(address)
    nobody_looks(16)
    owner.get(url("results-page", large, "panel"))
    drop_unawaited()
    assert sorted(job.arguments["artifact"]["name"] or job.queue for job in Job.objects.all()) == ["files", "panel"]


def test_a_running_job_that_is_dropped_stops_at_its_next_step(owner, large, work_off, monkeypatch):
    owner.get(url("results-page", large, "certainty"))
    steps, begin = [], JobRun.begin

    def leave(run, label):
        begin(run, label)
        steps.append(label)
        nobody_looks(16)
        drop_unawaited()
        run.report()

    monkeypatch.setattr(JobRun, "begin", leave)
    work_off()
    assert steps == ["Reading the answers"]


def test_a_long_job_gives_way_to_another_requesters_new_one(monkeypatch):
    monkeypatch.setattr(runs, "connection", SimpleNamespace(in_atomic_block=False))
    pauses, clock = [], [0]
    monkeypatch.setattr(runs, "time", SimpleNamespace(monotonic=lambda: clock[0], sleep=pauses.append))
    long = JobRun(Job(requester="user-1"))
    clock[0] = 10
    for requester, expected in (("user-1", 0), ("user-2", 1)):
        new = JobRun(Job(requester=requester))
        monkeypatch.setattr(runs, "under_way", {long, new})
        long.count(1, 2)
        new.count(1, 2)
        assert len(pauses) == expected


def test_only_so_many_requests_of_one_requester_wait_for_their_turn(monkeypatch):
    monkeypatch.setattr(waiting, "MOST_WAITING_FOR_ONE", 1)
    refused = threading.Event()

    def take_a_turn(requester):
        try:
            with waiting.one_at_a_time(requester):
                return "served"
        except BusyError:
            refused.set()
            return "refused"

    with ThreadPoolExecutor(2) as threads:
        with waiting.one_at_a_time("link-1"):
            turns = [threads.submit(take_a_turn, "link-1") for _ in range(2)]
            assert refused.wait(20) and take_a_turn("user-1") == "served"
        assert sorted(turn.result() for turn in turns) == ["refused", "served"]
