"""The page on which the analyst sees the three rules side by side, and keeps or drops each candidate."""

from typing import NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes.impact import change_lists
from elicitation.forms.candidates import RuleForm, VerdictsForm
from elicitation.models import Stage
from elicitation.panel.candidates import begin_another_round
from elicitation.questionnaire.relevance import relevance_words
from elicitation.store.history import record, recording
from elicitation.store.loading import load
from elicitation.store.saving import save_changes
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from elicitation.views.confirmation import ask_first
from elicitation.workshop.stages import move_to, set_stage
from solver.errors import InputError
from solver.method.screening import ScreeningRule
from solver.project.candidates import Verdict
from solver.project.messages import counted, quoted
from solver.project.screening import ScreenedCandidate, has_been_screened, screened_candidates, with_kept_candidates
from solver.project.value import Project
from solver.report.sections.screening import rule_in_words, screening_in_words


class Segment(NamedTuple):
    """One answer's part of a candidate's bar."""

    step: int
    start: str
    width: str


@analyst(Role.VIEWER)
def screening(request: Request, row: models.Project) -> HttpResponse:
    rule = RuleForm(request.POST if "screening_rule" in request.POST else None, vars(row))
    if rule.is_valid():
        with locked_for_change(row), recording(row, request.user, "chose the rule for screening"):
            models.Project.objects.filter(pk=row.pk).update(**rule.changes())
            row.refresh_from_db()
        return redirect("screening", row.pk)
    verdicts = _save_verdicts(request, row) if request.method == "POST" and not rule.is_bound else None
    if verdicts and not verdicts.errors:
        return _after_deciding(request, row)
    project = load(row).project
    verdicts = verdicts or VerdictsForm(None, screened_candidates(project), _ids(row))
    context = {
        "row": row,
        "tab": "candidates",
        "rule": rule,
        "form": verdicts,
        "rows": [(each, _segments(each.screened), _comments(project, each.screened)) for each in verdicts.rows],
        "finding": screening_in_words(project) if has_been_screened(project) else "",
        "rules": [rule_in_words(project, each) for each in ScreeningRule],
        "legend": list(enumerate(relevance_words(), 1))[::-1],
    }
    return render(request, "elicitation/workshop/screening.html", context)


def _ids(row: models.Project) -> dict[str, int]:
    return dict(row.candidates.values_list("name", "pk"))


def _segments(entry: ScreenedCandidate) -> list[Segment]:
    """The highest answers come first, so that the 4s and 5s can be read against the mark at 75%."""
    segments, start = [], 0.0
    for step, count in reversed(list(enumerate(entry.counts, 1))):
        if count:
            segments.append(Segment(step, f"{start:.2%}", f"{count / entry.answers:.2%}"))
            start += count / entry.answers
    return segments


def _comments(project: Project, entry: ScreenedCandidate) -> list[tuple[str, str]]:
    name = entry.candidate.name
    return [(expert.name, expert.comments[name]) for expert in project.experts if name in expert.comments]


def _save_verdicts(request: Request, row: models.Project) -> VerdictsForm:
    with locked_for_change(row):
        form = VerdictsForm(request.POST, screened_candidates(load(row).project), _ids(row))
        if form.is_valid() and (changed := form.changed_columns()):
            with recording(row, request.user, f"decided on {counted(len(changed), 'candidate')}"):
                for pk, columns in changed.items():
                    row.candidates.filter(pk=pk).update(**columns)
    return form


def _after_deciding(request: Request, row: models.Project) -> HttpResponse:
    try:
        if "adopt" in request.POST:
            return _adopt(request, row)
        if "again" in request.POST:
            return _screen_again(request, row)
    except InputError as error:
        messages.error(request, f"Your decisions are saved, and nothing else was done. {error.problems[0]}")
    else:
        messages.success(request, "Your decisions are saved.")
    return redirect("screening", row.pk)


def _screen_again(request: Request, row: models.Project) -> HttpResponse:
    with locked_for_change(row):
        undecided = counted(begin_another_round(load(row)), "undecided candidate")
        record(row, request.user, f"began another round of screening for {undecided}")
        move_to(row, request.user, Stage.SCREEN)
    messages.success(request, f"The experts' links now ask about the {undecided} again.")
    return redirect("room" if row.has_open_room else "candidates", row.pk)


def _adopt(request: Request, row: models.Project) -> HttpResponse:
    def add_the_kept(before: StoredProject) -> str:
        kept = [candidate.name for candidate in before.project.candidates if candidate.verdict is Verdict.KEEP]
        if not kept:
            raise InputError("No candidate is kept.")
        save_changes(before, with_kept_candidates(before.project))
        if row.stage and not row.has_open_room:
            set_stage(row, Stage.NONE)
        return f"added the kept candidates to the lists: {quoted(kept)}"

    if unconfirmed := change_lists(request, row, add_the_kept):
        title = "Add the kept candidates?"
        return ask_first(request, row, "screening", title, unconfirmed.effects, trial=unconfirmed.trial)
    messages.success(request, "The kept candidates are now in the project's lists.")
    return redirect("room" if row.has_open_room else "criteria", row.pk)
