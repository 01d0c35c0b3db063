"""A project as a file: at once for a small project, and otherwise as a job."""

from elicitation.jobs.queue import JobRequest, Queue
from elicitation.jobs.requesters import account
from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.models import Project
from elicitation.store.loading import load
from elicitation.store.rounds import with_rounds
from elicitation.store.versions import live_version
from solver.files.formats.project_json import write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.project.subsets import without_names


def export_file(row: Project, extension: str, hides_names: bool) -> JobOutput:
    project = with_rounds(load(row))
    if hides_names:
        project = without_names(project)
    content = write_json(project).encode() if extension == "json" else write_project_workbook(project)
    return JobOutput({"title": row.title, "what": "project", "extension": extension}, content)


def export_request(user_id: int, row: Project, extension: str, hides_names: bool) -> JobRequest:
    arguments = {"extension": extension, "hides_names": hides_names}
    return JobRequest(export, arguments, Queue.FILES, account(user_id), row.pk, version=live_version(row.pk))


def export(run: JobRun, extension: str, hides_names: bool) -> None:
    run.begin("Writing the file")
    run.finish(export_file(Project.objects.get(jobs=run.job), extension, hides_names))
