"""Makes a page's content or a file from a source: in the request for a small project, and otherwise as a job."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import partial

from elicitation.jobs.queue import JobRequest, Queue
from elicitation.jobs.runs import JobOutput, JobRun, NoProgress, ProgressReporter
from elicitation.jobs.waiting import one_at_a_time
from elicitation.results import downloads
from elicitation.results.artifacts import Artifact, ArtifactKind
from elicitation.results.cache import CacheKey, SolvedProject, key_for, result_cache
from elicitation.results.content import render_page, without_a_result
from elicitation.results.pages import PAGES
from elicitation.results.render_task import RenderTask
from elicitation.results.sources import ResultSource, SourceLocator
from elicitation.store.sizes import ProjectSize, size_of
from elicitation.store.solutions import freeze_posteriors, load_or_solve
from elicitation.store.transactions import consistent_read
from solver.analysis import Analysis
from solver.errors import InputError, SolverError
from solver.method.batches import Problem
from solver.method.weights import Memo
from solver.progress import ProgressCallback
from solver.report.context import UnknownItemError
from solver.solve import problems_of, solve

NOT_FOUND = JobOutput({"missing": True})
TRY_AGAIN = "That may pass: load the page again to try once more."
RENDERERS = {
    ArtifactKind.PAGE: render_page,
    ArtifactKind.CHART: downloads.chart,
    ArtifactKind.WORKBOOK: downloads.workbook,
    ArtifactKind.PAPER: downloads.paper,
    ArtifactKind.MODEL: downloads.model,
}


def render_in_request(source: ResultSource, artifact: Artifact, key: CacheKey) -> JobOutput | None:
    """The artifact from the cache, or made now. None where the project is too large for that."""
    if output := result_cache.output(key, artifact):
        return output
    if not _is_quick(artifact, size_of(source.project_id, source.snapshot)):
        return None
    with one_at_a_time(source.requester):
        output = result_cache.output(key, artifact)  # the request before may have made it
        if output is None:
            output = _render(source, artifact, NoProgress())
        if output.may_be_reused:
            result_cache.put_output(key, artifact, output)
    return output


def _is_quick(artifact: Artifact, size: ProjectSize) -> bool:
    if artifact.kind is ArtifactKind.PAPER:
        return False
    is_sampled = artifact.kind is ArtifactKind.WORKBOOK
    if artifact.kind is ArtifactKind.PAGE:
        is_sampled = PAGES[artifact.name].is_sampled
    return size.is_small and not (is_sampled and size.experts > 1)


def job_request_for(source: ResultSource, artifact: Artifact, key: CacheKey) -> JobRequest:
    """Asks for the job that makes the artifact. Everybody who asks with the same key gets the same job."""
    arguments = {"source": source.locator, "artifact": asdict(artifact), "erasures": key.erasures, "day": key.day}
    queue = Queue.FILES if artifact.kind in (ArtifactKind.WORKBOOK, ArtifactKind.PAPER) else Queue.PAGES
    return JobRequest(render_job, arguments, queue, source.requester, source.project_id, version=key.version)


def render_job(run: JobRun, source: SourceLocator, artifact: dict[str, str], **rest_of_the_key: object) -> None:
    """The job that makes a page or a file."""
    wanted = Artifact(ArtifactKind(artifact["kind"]), artifact["name"], artifact["query"])
    run.finish(_render(ResultSource.at(source), wanted, run))


def _render(source: ResultSource, artifact: Artifact, progress: ProgressReporter) -> JobOutput:
    """Makes the artifact. Where there is no result, a page says why and a file is not found."""
    is_page = artifact.kind is ArtifactKind.PAGE
    try:
        solved = _solved(source, artifact.parameters.get("version", ""), progress)
        return _render_solved(RenderTask(source, solved, artifact, progress))
    except InputError as error:
        return without_a_result(source, error.problems).as_output() if is_page else NOT_FOUND
    except SolverError as error:
        if not is_page:
            raise
        return replace(without_a_result(source, [str(error), TRY_AGAIN]).as_output(), may_be_reused=False)


def _render_solved(task: RenderTask) -> JobOutput:
    failures = task.analysis.failures_reported
    try:
        output = RENDERERS[task.artifact.kind](task)
    except UnknownItemError:
        output = NOT_FOUND
    task.analysis.forget_failure()
    return replace(output, may_be_reused=task.analysis.failures_reported == failures)


def _load_or_solve(
    snapshot_id: int | None, problems: Iterable[Problem], memo: Memo, progress: ProgressCallback | None
) -> None:
    """Fills `memo`, and freezes in a snapshot any Bayesian weights that it lacked."""
    wanted = [problem for problem in problems if problem.key not in memo]
    load_or_solve(wanted, memo, progress)
    if snapshot_id:
        freeze_posteriors(snapshot_id, wanted, memo)


def _solved(source: ResultSource, wanted_version: str, progress: ProgressReporter) -> SolvedProject:
    """The source's result: at the wanted version if that is still cached, and otherwise as it is now."""
    with consistent_read():
        key = key_for(source)
        if solved := result_cache.solved(key._replace(version=wanted_version)) or result_cache.solved(key):
            source.known = solved.loaded
            return solved
        progress.begin("Reading the answers")
        loaded, memo = source.loaded(), source.frozen_solutions()
    project = source.project
    progress.begin("Solving the comparisons")
    solve_problems = partial(_load_or_solve, source.snapshot.pk if source.snapshot else None)
    solve_problems(problems_of(project), memo, progress.count)
    analysis = Analysis(solve(project, memo), memo, solve_problems=solve_problems)
    analysis.frozen_choice = source.frozen_choice
    solved = SolvedProject(key.version, loaded, analysis)
    result_cache.put_solved(key, solved)
    return solved
