"""One step with a waiting upload: showing it, correcting it, or bringing it in. A request or a worker takes it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.contrib import messages
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse

from elicitation import models
from elicitation.changes.forecasts import ShownForecast, finish_forecast, quick_forecast
from elicitation.jobs.runs import JobMetadata, JobOutput, JobRun
from elicitation.store.defaults import follow_the_lists
from elicitation.store.history import attach_details, record
from elicitation.store.loading import load, load_lists
from elicitation.store.saving import save_changes
from elicitation.store.solutions import solving_ahead
from elicitation.store.staged_import import publish_staged, stage_project
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import consistent_read, locked_for_change
from elicitation.store.versions import live_version
from elicitation.uploads.controls import settings_in
from elicitation.uploads.outcome import UploadOutcome, outcome_of
from elicitation.uploads.pending_upload import UploadSettings, files_of, save_settings, settings_of_upload
from elicitation.uploads.preview import Preview
from solver.choosing.lapsed_limits import without_lapsed_limits
from solver.errors import InputError
from solver.files.opening import open_files
from solver.project.fixed_scale import with_fixed_ends
from solver.project.screening import screened_candidates
from solver.project.value import Project, Scoring

MOVED_ON = "The project has changed since the first preview. This is what the file would do now."
CORRECTED = "Your last correction is now applied. Look it over, and confirm again."
GONE = "The file was cancelled, or has already been brought in."
VIEW_KEYS = ("sheet", "rows", "columns", "names", "of")

_last_outcome: dict[str, UploadOutcome] = {}


def take_step(run: JobRun, upload_id: int, form: dict[str, str]) -> None:
    upload = models.Upload.objects.filter(pk=upload_id).first()
    if upload is None:
        run.finish(_gone())
    else:
        run.begin("Reading the file")
        UploadStep(upload, form, run.finish, run.begin).take()


def forecast_upload(run: JobRun, upload_id: int) -> None:
    """The job that says what an upload would do to a large project's result. Only a page that shows it asks for it."""
    upload = models.Upload.objects.filter(pk=upload_id).first()
    outcome = UploadStep(upload, {}, run.finish).outcome() if upload else None
    if outcome and outcome.reading:
        finish_forecast(run, outcome.before, outcome.reading.project, {})
    else:
        run.finish(_gone())


@dataclass
class UploadStep:
    """One step with a waiting upload.

    Its output has a preview as its body, or `problems`, or only messages and where to go `then`.
    """

    upload: models.Upload
    form: dict[str, str]
    finish: Callable[[JobOutput], None]
    begin: Callable[[str], None] = lambda label: None
    version: str = ""  # of the project as it was last read

    def take(self) -> None:
        try:
            if "confirm" in self.form:
                self._confirm()
            else:
                self._show(*self._corrected(self._stored()))
        except InputError as error:
            self.finish(JobOutput({**self._back_to_the_preview(""), "problems": list(error.problems)}))

    def outcome(self) -> UploadOutcome:
        """What the upload would do, by all that has been said about it."""
        return self._outcome(self._stored(), settings_of_upload(self.upload))

    def _stored(self) -> StoredProject | None:
        if self.upload.project_id is None:
            return None
        with consistent_read():
            self.version = live_version(self.upload.project_id)
            return load(models.Project.objects.get(pk=self.upload.project_id))

    def _outcome(self, stored: StoredProject | None, said: UploadSettings) -> UploadOutcome:
        """What the upload would do. The last one is kept, so that confirming a preview does not read the file again."""
        key = (self.upload.pk, self.upload.created, said, self.version)
        outcome = _last_outcome.get(repr(key)) or outcome_of(open_files(files_of(self.upload)), stored, said)
        _last_outcome.clear()
        if "confirm" not in self.form:
            _last_outcome[repr(key)] = outcome
        return outcome

    def _corrected(self, stored: StoredProject | None) -> tuple[UploadOutcome, str]:
        """The outcome with the form's corrections, which are kept; or without them, and why."""
        earlier = settings_of_upload(self.upload)
        try:
            said = settings_in(self.form, earlier)
            outcome = self._outcome(stored, said)
        except InputError as error:
            if not self.form:
                raise
            return self._outcome(stored, earlier), f"That change was not made. {error}"
        if said != earlier:
            save_settings(self.upload, said)
        return outcome, ""

    def _confirm(self) -> None:
        """Brings the file in.

        The file is read with no lock held. Only if the project changes meanwhile is it read again under one.
        """
        stored = self._stored()
        project = self._confirmed(stored)
        if project is None:
            return
        self.begin("Storing the answers")
        if stored is None:
            self._start(project)
            return
        version = stored.row.version
        with locked_for_change(stored.row):
            if stored.row.version != version or _has_answered_since(stored, project):
                stored = self._stored()
                project = self._confirmed(stored)
            if stored and project and self._take_the_upload():
                save_changes(stored, without_lapsed_limits(stored.project, project))
                follow_the_lists(stored.row)
                self._record("brought in a file", stored, project)
                self._done(stored.row, _page_after(stored.project, project))

    def _confirmed(self, stored: StoredProject | None) -> Project | None:
        """The project to store, if it is what the preview showed."""
        earlier = settings_of_upload(self.upload)
        outcome, refusal = self._corrected(stored)
        if outcome.reading and not refusal and self.form["confirm"] == outcome.signature:
            return outcome.reading.project
        is_corrected = outcome.said != earlier or stored is None
        self._show(outcome, refusal or (CORRECTED if is_corrected else MOVED_ON))
        return None

    def _start(self, project: Project) -> None:
        if self.form.get("scoring") == Scoring.SCALE:
            project = with_fixed_ends(replace(project, scoring=Scoring.SCALE))
        with solving_ahead(project):
            row = stage_project(self.upload.user, project)
        with transaction.atomic():
            if self._take_the_upload():
                publish_staged(row)
                empty = replace(project, criteria=(), alternatives=(), experts=())
                self._record("created the project from a file", replace(load_lists(row, []), project=empty), project)
                self._done(row, "screening" if project.candidates and not project.criteria else "project")

    def _take_the_upload(self) -> bool:
        """Deletes the waiting upload, and says whether it was there. Of two confirmations, only one finds it."""
        was_there = bool(models.Upload.objects.filter(pk=self.upload.pk).delete()[0])
        if not was_there:
            self.finish(_gone())
        return was_there

    def _record(self, text: str, before: StoredProject, project: Project) -> None:
        """Records the import as one entry. Its details come from the values in hand, as loading them again is slow."""
        row = before.row
        after = replace(load_lists(row), project=project, expert_rows=list(row.experts.all()))
        attach_details(record(row, self.upload.user, text), before, after)

    def _done(self, row: models.Project, route: str) -> None:
        said = [(messages.SUCCESS, "The file is brought in.")]
        self.finish(JobOutput({"messages": said, "then": reverse(route, args=[row.pk])}))

    def _show(self, outcome: UploadOutcome, alert: str) -> None:
        # A button for another page of rows comes after the field that holds the present one, and so overrules it.
        view = {key: self.form.get(f"view-{key}", "") for key in VIEW_KEYS}
        row = self.upload.project
        tables = Preview(outcome.attempt, outcome.said, view, row is not None) if outcome.attempt else None
        context: dict[str, object] = {"row": row, "outcome": outcome, "shown": outcome.signature}
        context |= {"alert": alert, "preview": tables, "scoring": self.form.get("scoring", Scoring.SCALE)}
        if row and outcome.reading:
            later = ShownForecast(address=reverse("upload-forecast", args=[self.upload.pk]))
            context["forecast"] = quick_forecast(outcome.before, outcome.reading.project, {}) or later
        page = render_to_string("elicitation/uploads/outcome.html", context)
        self.finish(JobOutput(self._back_to_the_preview(alert), page.encode()))

    def _back_to_the_preview(self, alert: str) -> JobMetadata:
        said = [(messages.WARNING, alert)] if alert else []
        return {"messages": said, "then": reverse("preview", args=[self.upload.pk])}


def _gone() -> JobOutput:
    return JobOutput({"messages": [(messages.ERROR, GONE)], "then": reverse("projects")})


def _has_answered_since(stored: StoredProject, project: Project) -> bool:
    """Whether any expert whom the file changes has. Only differences are written, so the others may go on."""
    later = {expert.name: expert for expert in project.experts}
    rows = models.Expert.objects.filter(project=stored.row).select_for_update(no_key=True)
    versions = dict(rows.values_list("pk", "version"))
    for row, expert in zip(stored.expert_rows, stored.project.experts, strict=True):
        if versions.get(row.pk) != row.version and later.get(expert.name) != expert:
            return True
    return False


def _page_after(before: Project, after: Project) -> str:
    """The route of the page that shows what a file has brought."""
    if screened_candidates(before) != screened_candidates(after):
        return "screening"
    return "facts" if _has_new_facts(before, after) else "project"


def _has_new_facts(before: Project, after: Project) -> bool:
    differ = [entry.facts for entry in before.alternatives] != [entry.facts for entry in after.alternatives]
    return differ and bool(after.fact_names)
