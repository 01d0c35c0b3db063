"""What confirming an upload would do."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from elicitation.changes.impact import effects_of
from elicitation.store.stored_project import StoredProject
from elicitation.uploads.pending_upload import UploadSettings
from solver.errors import InputError
from solver.files.cells.problems import Problem
from solver.files.changes import ImportChanges, changes_between
from solver.files.column_summaries import ColumnSummary, column_summaries, skipped_questions
from solver.files.formats.document import ReadResult
from solver.files.import_summary import import_summary
from solver.files.merging.draft import SURVEY, TURNED_SURVEY
from solver.files.opening import OpenedFile
from solver.files.reading import ReadAttempt, ReadOptions, are_tables, attempt_tables, read_opened, read_survey_file
from solver.files.surveys.reading import SurveyOptions
from solver.project.carry_over import carried_over
from solver.project.locks import refuse_locked_changes
from solver.project.messages import quoted
from solver.project.names import plain_number
from solver.project.readiness import two_values
from solver.project.value import Expert, Project


@dataclass(frozen=True)
class UploadOutcome:
    before: Project
    said: UploadSettings
    reading: ReadResult | None  # None while something stands in the way
    attempt: ReadAttempt | None = None  # for tables
    may_be_a_survey: bool = False

    @property
    def problems(self) -> Sequence[Problem]:
        return self.attempt.problems if self.attempt else ()

    @cached_property
    def changes(self) -> ImportChanges:
        return changes_between(self.before, self.reading.project if self.reading else self.before)

    @cached_property
    def effects(self) -> list[str]:
        if self.reading is None or self.before == Project():  # a new project has nothing to be affected
            return []
        return effects_of(self.before, self.reading.project)

    @property
    def summary(self) -> list[str]:
        return import_summary(self.before, self.reading.project) if self.reading and self.attempt else []

    @cached_property
    def values(self) -> list[ColumnSummary]:
        return column_summaries(self.before, self.reading.project) if self.reading and self.attempt else []

    @cached_property
    def skipped(self) -> list[str]:
        return (
            skipped_questions(self.before, self.attempt.reading.project)
            if self.attempt and self.attempt.reading
            else []
        )

    @property
    def offers_scoring(self) -> bool:
        """Whether tables start a project that has ratings or values, which can be scored in either way."""
        if self.attempt is None or self.reading is None or self.before != Project():
            return False
        return any(not leaf.compared for leaf in self.reading.project.rated_leaves)

    @property
    def rating_scale(self) -> str:
        """The scale that ratings were taken to be on, such as “1 to 10”; empty if there are none."""
        if self.reading is None or not any(expert.ratings for expert in self.reading.project.experts):
            return ""
        return " to ".join(map(plain_number, self.reading.project.scale))

    @property
    def signature(self) -> str:
        """A digest of the outcome, which ties the Confirm button to what was shown."""
        return hashlib.sha256(repr((self.changes, self.effects, self.said)).encode()).hexdigest()


def outcome_of(files: Sequence[OpenedFile], stored: StoredProject | None, said: UploadSettings) -> UploadOutcome:
    into = stored.project if stored else None
    before = into or Project()
    request = ReadOptions(into, stored.identity if stored else None, said.choices, said.settings)
    if not are_tables(files):
        return UploadOutcome(before, said, _carried_over(before, read_opened(files, request)))
    if said.choices.kind in (SURVEY, TURNED_SURVEY):
        options = SurveyOptions(turn=True if said.choices.kind == TURNED_SURVEY else None)
        return UploadOutcome(before, said, read_survey_file(files, into, options))
    attempt = attempt_tables(files, replace(request, overrides={"every_answer": True}, spare_answers=True))
    reading = _without_faults(before, attempt.reading) if attempt.reading else None
    return UploadOutcome(
        before, said, reading and _carried_over(before, reading), attempt, _may_be_a_survey(files, attempt)
    )


def _may_be_a_survey(files: Sequence[OpenedFile], attempt: ReadAttempt) -> bool:
    """Whether tables that nothing else accounts for can be read as a screening survey."""
    if attempt.reading is not None:
        return False
    try:
        read_survey_file(files, None, SurveyOptions())
    except InputError:
        return False
    return True


def _carried_over(before: Project, reading: ReadResult) -> ReadResult:
    project = carried_over(before, reading.project)
    refuse_locked_changes(before, project)
    return replace(reading, project=project)


def _without_faults(before: Project, reading: ReadResult) -> ReadResult | None:
    """What was read without its faulty rows, or None unless somebody's answers are sound."""
    earlier = {expert.name: expert for expert in before.experts}
    changed = [expert for expert in reading.project.experts if earlier.get(expert.name) != expert]
    if changed and all(expert.faults for expert in changed):
        return None
    kept = []
    for expert in reading.project.experts:
        if expert.name in earlier or not expert.faults or _has_answers(expert):
            kept.append(replace(expert, faults=()))
    project = replace(reading.project, experts=tuple(kept))
    return replace(reading, project=project, notes=[*reading.notes, *_about_two_values(project, changed)])


def _has_answers(expert: Expert) -> bool:
    return bool(expert.importance or expert.ratings or expert.comparisons)


def _about_two_values(project: Project, experts: Sequence[Expert]) -> list[str]:
    if project.every_answer:
        return []
    names = [expert.name for expert in experts if any(two_values(project, expert))]
    if not names:
        return []
    return [
        f"{quoted(names)} gave best over worst twice, differently. They are left out of the results unless "
        "“Count every answer” is on in Settings."
    ]
