"""Makes a page's content or a file: at once for a small project, and otherwise as a job."""

import json
from dataclasses import asdict, dataclass, replace
from enum import StrEnum

from django.core.cache import cache
from django.http import Http404, QueryDict
from django.utils import timezone

from elicitation.jobs.queue import JobRequest, Queue
from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.jobs.waiting import one_at_a_time
from elicitation.results import files
from elicitation.results.blocks import Asked
from elicitation.results.content import Content, content_of, without_a_result
from elicitation.results.remembering import solved_at
from elicitation.results.sources import ResultSource, SourceLocator
from elicitation.results.work import Work
from elicitation.store.sizes import size_of
from solver.errors import InputError, SolverError

NOT_FOUND = JobOutput({"missing": True})
KEPT_SECONDS = 3600
TRY_AGAIN = "That may pass: load the page again to try once more."


class Kind(StrEnum):
    PAGE = "page"
    CHART = "chart"
    WORKBOOK = "workbook"
    MODEL = "model"


FILES = {Kind.CHART: files.chart, Kind.WORKBOOK: files.workbook, Kind.MODEL: files.model}


@dataclass(frozen=True)
class Piece:
    kind: Kind
    name: str  # a page's slug, or a chart's file name
    query: str


def order_for(source: ResultSource, piece: Piece) -> JobRequest:
    version = QueryDict(piece.query).get("version") or source.version()
    day = f"{timezone.localdate()}, after {source.erasures()} erasures"  # a workbook is dated
    arguments = {"place": source.place, "piece": asdict(piece), "day": day}
    queue = Queue.FILES if piece.kind is Kind.WORKBOOK else Queue.PAGES
    return JobRequest(make, arguments, queue, source.requester, source.project_id, version=version[:32])


def at_once(source: ResultSource, piece: Piece, job_request: JobRequest) -> JobOutput | None:
    """Makes it within the request. None where the project is too large for that."""
    key = f"{job_request.subject}:{job_request.version.encode().hex()}"
    output: JobOutput | None = cache.get(key)
    if output or not size_of(source.project_id, source.snapshot).is_small:
        return output
    with one_at_a_time(source.requester):
        output = cache.get(key) or _made(source, piece, Work())  # the request before may have made it
        if output.may_be_reused:
            cache.set(key, output, KEPT_SECONDS)
    return output


def make(run: JobRun, place: SourceLocator, piece: dict[str, str], day: str) -> None:
    """The job that makes a page or a file. The `day` only keeps an outdated job from answering a later order."""
    source, wanted = ResultSource.at(place), Piece(Kind(piece["kind"]), piece["name"], piece["query"])
    run.finish(_made(source, wanted, Work(run)))


def _made(source: ResultSource, piece: Piece, work: Work) -> JobOutput:
    try:
        return _with_a_result(source, piece, work)
    except InputError as error:
        return _packed(without_a_result(source, error.problems)) if piece.kind is Kind.PAGE else NOT_FOUND
    except SolverError as error:
        if piece.kind is not Kind.PAGE:
            raise
        return replace(_packed(without_a_result(source, [str(error), TRY_AGAIN])), may_be_reused=False)


def _with_a_result(source: ResultSource, piece: Piece, work: Work) -> JobOutput:
    query = QueryDict(piece.query)
    solved = solved_at(source, work, query.get("version", ""))
    asked, failures = Asked(source, solved.analysis, work, query), solved.analysis.failures_reported
    try:
        is_page = piece.kind is Kind.PAGE
        output = _page(asked, piece.name, solved.version) if is_page else FILES[piece.kind](asked, piece.name)
    except Http404:
        output = NOT_FOUND
    solved.analysis.forget_failure()
    return replace(output, may_be_reused=solved.analysis.failures_reported == failures)


def _page(asked: Asked, slug: str, version: str) -> JobOutput:
    """A job first publishes whatever is quick."""
    if run := asked.work.run:
        first_look = Work(run, only_quick=True)
        output = _packed(content_of(replace(asked, work=first_look), slug, version))
        if not first_look.put_off:
            return output
        run.begin(first_look.put_off)
        run.publish(output)
    return _packed(content_of(asked, slug, version))


def _packed(content: Content) -> JobOutput:
    return JobOutput({}, json.dumps(vars(content)).encode())


def unpacked(output: JobOutput) -> Content:
    return Content(**json.loads(output.body))
