"""Results: pages, charts and downloads. Each view takes a `ResultSource`, so it serves snapshots too."""

from typing import NamedTuple

from django.http import Http404, HttpResponse, HttpResponseNotModified
from django.shortcuts import redirect, render
from django.views.decorators.gzip import gzip_page

from elicitation import models
from elicitation.access import Request, closed_link
from elicitation.forms.limits import LimitsForm
from elicitation.jobs.queue import output_of
from elicitation.jobs.waiting import wait
from elicitation.panel.reminders import reminders
from elicitation.results import parameters
from elicitation.results.artifacts import Artifact, ArtifactKind
from elicitation.results.cache import CacheKey, key_for
from elicitation.results.content import PageContent
from elicitation.results.pages import PAGES, REPORT
from elicitation.results.paper_choice import PaperChoice
from elicitation.results.rendering import NOT_FOUND, job_request_for, render_in_request
from elicitation.results.sources import ResultSource
from elicitation.store.loading import load_lists
from elicitation.store.versions import digest
from elicitation.views import jobs, papers
from elicitation.views.answers_links import own_answers_links
from elicitation.views.next_step import next_step_of
from solver import VERSION
from solver.files.cells.numbers import parse_id
from solver.report.papers import EVALUATION_REPORT


class MenuEntry(NamedTuple):
    slug: str
    title: str
    url: str
    is_under_more: bool


def _artifact(
    request: Request, source: ResultSource, kind: ArtifactKind, name: str, known: tuple[str, ...]
) -> Artifact:
    return Artifact(kind, name, parameters.known(request.GET, known, source.scope))


def page(request: Request, source: ResultSource, slug: str = "") -> HttpResponse:
    if slug not in PAGES:
        raise Http404
    content, pending = _content_so_far(request, source, _page_artifact(request, source, slug))
    if content and not content.applies:
        return redirect(source.url(""))
    context = {**_for_this_analyst(request, source, slug, content), "content": content, "job": pending}
    if slug == REPORT:
        context |= papers.page_context(request, source, content)
    response = render(request, "solver/results.html", context)
    if slug == REPORT:
        papers.start_any_download(request, response)
    if content and _replaces_the_page(request, content, pending):
        response["HX-Retarget"] = response["HX-Reselect"] = "#results"
    elif request.htmx and request.htmx.trigger == "reload-answer":
        response["HX-Retarget"] = "#answer"  # looked up afresh, as a job may have redrawn the page meanwhile
    return response


def _page_artifact(request: Request, source: ResultSource, slug: str) -> Artifact:
    if slug == REPORT:
        return Artifact(ArtifactKind.PAGE, slug, parameters.of_paper(request.GET, source))
    return _artifact(request, source, ArtifactKind.PAGE, slug, parameters.of_page(request.GET, PAGES[slug]))


def _content_so_far(
    request: Request, source: ResultSource, artifact: Artifact
) -> tuple[PageContent | None, models.Job | None]:
    """As much of a page as there is, and the job that has yet to finish it, if there is one."""
    key, pending = key_for(source), None
    output = render_in_request(source, artifact, key)
    if output is None:
        job = jobs.job_for(request, job_request_for(source, artifact, key))
        _wait_for_a_page(request, job)
        output = output_of(job)
        if not job.is_done:
            pending = job
    if output == NOT_FOUND:
        raise Http404
    return PageContent.from_output(output) if output else None, pending


def _replaces_the_page(request: Request, content: PageContent, pending: models.Job | None) -> bool:
    """Whether this is the progress bar's own request, and there is now more to show than it stands in for."""
    is_a_poll = bool(request.htmx) and "work" in request.GET
    return is_a_poll and (pending is None or content.draft > _seen_draft(request))


def _seen_draft(request: Request) -> int:
    """The number of the draft that the progress bar stands in, or 0 if its page has no results yet."""
    return parse_id(request.GET.get("seen", ""))


def _wait_for_a_page(request: Request, job: models.Job) -> None:
    if "work" not in request.GET and request.htmx:  # a control, which needs something to put in place
        wait(job, jobs.PATIENT_SECONDS, seen_draft=0)
    elif "work" not in request.GET:
        wait(job, jobs.FIRST_LOOK_SECONDS)
    elif request.htmx:
        wait(job, jobs.POLL_SECONDS, seen_draft=_seen_draft(request))
    else:
        wait(job, jobs.PATIENT_SECONDS)


def _for_this_analyst(
    request: Request, source: ResultSource, slug: str, content: PageContent | None
) -> dict[str, object]:
    context: dict[str, object] = {
        "source": source,
        "row": source.row,
        "tab": "results",
        "slug": slug,
        "page": PAGES[slug],
        "carried": [(name, request.GET[name]) for name in parameters.KEPT_ACROSS_SHOW if name in request.GET],
    }
    editable = source.row if source.row and source.is_live and request.can_edit else None
    if editable and slug == "choose":
        context["limits"] = LimitsForm(load_lists(editable).project, wants_more="more" in request.GET)
    if editable:
        context["next_step"] = next_step_of(request, editable)
    if editable and not slug:
        context["own_answers"] = own_answers_links(request, editable)
    if content is None:
        return context
    if editable and not source.hides_names and not editable.is_decided_alone:
        context["reminders"] = reminders(request, editable, content.owed) if content.owed else []
        context["unasked"] = content.has_unasked
    context["menu"] = _menu(source, content, slug, can_edit=editable is not None)
    return context


def _menu(source: ResultSource, content: PageContent, current: str, can_edit: bool) -> list[MenuEntry]:
    """The menu of results pages. Without limits, “Choose” is only for an analyst who could set some."""
    entries = []
    for slug in content.menu:
        is_unused = slug == "choose" and not content.has_limits
        if is_unused and not can_edit:
            continue
        is_under_more = (is_unused or PAGES[slug].is_under_more) and slug != current
        query = {"document": EVALUATION_REPORT.key} if slug == REPORT and source.row and source.row.is_for_bids else {}
        entries.append(
            MenuEntry(slug, PAGES[slug].title, source.url(f"{slug}/" if slug else "", **query), is_under_more)
        )
    return entries


@gzip_page
def chart(request: Request, source: ResultSource, name: str, image_format: str) -> HttpResponse:
    # A live page's charts name its version, so that they match it while answers go on arriving.
    known = (*parameters.OF_CHARTS, "version") if source.is_live else parameters.OF_CHARTS
    artifact = _artifact(request, source, ArtifactKind.CHART, f"{name}.{image_format}", known)
    key = key_for(source, artifact.parameters.get("version", ""))
    tag = f'"{digest((VERSION, key, artifact))}"'
    is_known = tag in request.headers.get("If-None-Match", "")
    response = HttpResponseNotModified() if is_known else _file(request, source, artifact, key)
    if response.status_code in (200, 304):
        response["ETag"] = tag
        response["Cache-Control"] = "private, no-cache"  # the browser asks each time, so access is checked each time
    response["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'"  # a chart styles itself
    if "download" not in request.GET:
        del response["Content-Disposition"]
    return response


def workbook(request: Request, source: ResultSource) -> HttpResponse:
    artifact = _artifact(request, source, ArtifactKind.WORKBOOK, "", ())
    return _file(request, source, artifact, key_for(source))


def paper(request: Request, source: ResultSource, file_format: str) -> HttpResponse:
    artifact = Artifact(ArtifactKind.PAPER, file_format, parameters.of_paper(request.GET, source))
    return _file(request, source, artifact, key_for(source))


def model(request: Request, source: ResultSource) -> HttpResponse:
    artifact = _artifact(request, source, ArtifactKind.MODEL, "", parameters.OF_MODELS)
    return _file(request, source, artifact, key_for(source))


def _file(request: Request, source: ResultSource, artifact: Artifact, key: CacheKey) -> HttpResponse:
    if output := render_in_request(source, artifact, key):
        return jobs.download_of(output)
    job = jobs.job_for_a_file(request, job_request_for(source, artifact, key))
    if not source.is_still_open():
        return closed_link(request, "snapshot", status=404)
    title, back = "The workbook", jobs.BackLink("Back to the results", source.url(""))
    if artifact.kind is ArtifactKind.PAPER:
        choice = PaperChoice.from_query(artifact.parameters)
        title, back = choice.paper.title, jobs.BackLink("Back to the report", source.url("report/", **choice.query))
    return jobs.file_or_progress(request, job, title, source.row, back)
