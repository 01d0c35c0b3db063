import gzip
import html
import io
import re
from itertools import pairwise

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

import weighpoint
from elicitation.jobs.runs import JobRun
from elicitation.models import Job
from elicitation.results import rendering
from elicitation.store.loading import load
from solver.files.formats.project_json import document_of
from solver.report import slow_analyses
from tests.elicitation.helpers import Answering, figures_url, forget_results, text, url

pytestmark = pytest.mark.database

POLLING = {"HX-Request": "true"}


def poll(client, page):
    address = re.search('id="pending"[^>]* hx-get="(.*?)"', page.content.decode())[1]
    return client.get(html.unescape(address), headers=POLLING)


def first_chart(page):
    return html.unescape(re.search('<img src="(.*?)"', page.content.decode())[1])


@pytest.mark.parametrize("slug", ["certainty", "methods", "what-if"])
def test_a_small_project_never_waits_for_a_worker(owner, answered, work_off, slug):
    assert b'id="pending"' not in owner.get(url("results-page", answered, slug)).content
    assert owner.get(url("results-workbook", answered), {"progress": 1}).content.startswith(b"PK")
    assert not Job.objects.exists()


def test_a_page_waits_for_its_job_which_runs_once_for_everybody(owner, sign_in, large, work_off):
    colleague = sign_in("colleague")
    large.memberships.create(user=colleague.user)
    waiting = owner.get(url("results", large))
    assert "Waiting for a worker" in text(waiting) and "Waiting" in text(colleague.get(url("results", large)))
    assert work_off() == 1
    done = poll(owner, waiting)
    expected = weighpoint.solve(document_of(load(large).project))
    assert f"{max(expected.scores.values()):.4f}" in text(done) and done["HX-Retarget"] == "#results"
    with CaptureQueriesContext(connection) as queries:
        assert "leads" in text(colleague.get(url("results", large)))
    assert work_off() == 0 and not any("elicitation_rating" in query["sql"] for query in queries)


def test_a_poll_ends_while_answers_arrive_and_the_next_look_has_them(owner, large, work_off):
    large.experts.update(sent=None)
    waiting = owner.get(url("results", large))
    work_off()
    Answering(large).rate("Criterion 1", "Option 1", "", 50, "")
    assert b'id="pending"' not in poll(owner, waiting).content
    assert b'id="pending"' in owner.get(url("results", large)).content


def test_quick_parts_are_shown_with_the_progress_of_slow_ones(owner, large, work_off, monkeypatch):
    monkeypatch.setattr(slow_analyses, "is_quick", lambda result: False)
    waiting, seen, count = owner.get(url("results-page", large, "certainty")), [], JobRun.count

    def look(run, done, total):
        count(run, done, total)
        if run.label.startswith("Trying") and not seen:
            run.report()
            seen.append((poll(owner, waiting), f"{run.label}: {done} of {total}"))

    monkeypatch.setattr(JobRun, "count", look)
    monkeypatch.setattr("solver.robustness.influence_bound.InfluenceBound.could_decide", lambda *_: True)
    work_off()
    ((page, progress),) = seen
    assert progress in text(page) and b"rank-chances.svg" in page.content and "Decisive answers" not in text(page)
    assert "Decisive answers" in text(poll(owner, page))


def test_each_method_is_shown_as_soon_as_it_is_solved(owner, large, work_off, monkeypatch):
    monkeypatch.setattr(slow_analyses, "QUICK_COMPARISONS", 0)
    pages, publish = [owner.get(url("results-page", large, "methods"))], JobRun.publish

    def look(run, output):
        publish(run, output)
        pages.append(poll(owner, pages[-1]))
        assert pages[-1]["HX-Retarget"] == "#results"
        assert "HX-Retarget" not in poll(owner, pages[-1])  # the same draft is not drawn twice

    monkeypatch.setattr(JobRun, "publish", look)
    work_off()
    pages.append(poll(owner, pages[-1]))
    shown = [set(re.findall(r"Rank, ((?:crisp|fuzzy)-[a-z]+)", text(page))) for page in pages]
    assert [later - earlier for earlier, later in pairwise(shown) if later != earlier] == [
        {"fuzzy-linear"},
        {"crisp-linear"},
        {"crisp-ratio"},
        {"fuzzy-ratio"},
    ]
    assert "Still being solved: fuzzy-ratio." in text(pages[-2]) and "four methods" in text(pages[-1])


def test_a_failed_job_says_so_and_can_be_tried_again(owner, large, work_off, monkeypatch):
    waiting = owner.get(url("results", large))
    with monkeypatch.context() as broken:
        broken.setattr(rendering, "_solved", lambda *_: 1 / 0)
        work_off()
    failed = poll(owner, waiting)
    assert "This could not be finished" in text(failed)
    again = owner.get(html.unescape(re.search('href="([^"]*)">Try again', failed.content.decode())[1]))
    assert work_off() == 1 and "leads" in text(poll(owner, again))


def test_a_browser_sees_the_workbooks_progress_and_a_script_gets_the_file(owner, large, work_off):
    waiting = owner.get(url("results-workbook", large), {"progress": 1})
    assert "The work goes on if you leave this page" in text(waiting)
    assert owner.get(url("results-workbook", large)).status_code == 503
    assert work_off() == 1
    ready = owner.get(poll(owner, waiting)["HX-Redirect"])
    by_link = owner.get(ready["Refresh"].removeprefix("0; url=")).content
    assert by_link == owner.get(url("results-workbook", large)).content
    assert "Decisive answers" in load_workbook(io.BytesIO(by_link)).sheetnames


def test_a_jobs_token_opens_nothing_else(owner, stored, large, suppliers, work_off):
    owner.get(url("results-page", large, "panel"))
    work_off()
    token = Job.objects.get().token
    assert "Expert 1" in text(owner.get(url("results-page", large, "panel"), {"work": token}))
    assert "Expert 1" not in text(owner.get(url("results-page", large, "panel"), {"work": token, "names": "hidden"}))
    assert "Expert 1" not in text(owner.get(url("results-page", stored(suppliers), "panel"), {"work": token}))
    assert owner.get(f"/jobs/{token}/").status_code == 404


def test_an_erasure_takes_what_jobs_have_made(owner, large, work_off):
    owner.get(url("results-page", large, "panel"))
    work_off()
    owner.post(url("expert-act", large, large.experts.first().pk), {"action": "erase", "confirmed": ""})
    assert not Job.objects.exists()


def test_a_chart_is_packed_validated_and_private(owner, answered):
    chart = first_chart(owner.get(figures_url(answered)))
    first = owner.get(chart, headers={"Accept-Encoding": "gzip"})
    assert b"Vapi" in gzip.decompress(first.content) and first["Cache-Control"] == "private, no-cache"
    forget_results()
    known = {"If-None-Match": first["ETag"]}
    assert owner.get(chart, headers=known).status_code == 304
    assert Client().get(chart, headers=known).status_code == 302
    assert owner.get(f"{chart}&dark", headers=known).status_code == 200
    answered.items.filter(name="Vapi").update(name="Renamed")
    assert b"Renamed" in owner.get(first_chart(owner.get(figures_url(answered))), headers=known).content
