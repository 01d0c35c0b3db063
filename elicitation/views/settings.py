"""A project's settings. A change that touches answers says so first."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes.impact import TrialChange, change_lists, effects_of, project_after
from elicitation.changes.scales import CONVERT, KEEP, ScaleWarning, change_rating_scale, rating_scale_warning
from elicitation.forms.fields import Cleaned, add_problems
from elicitation.forms.projects import SettingsForm
from elicitation.store.history import record, recording
from elicitation.store.loading import load
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from elicitation.store.worth import fix_floating_ends
from elicitation.views.confirmation import GO_ON, ask_first
from solver.errors import InputError
from solver.project.fixed_scale import ratio_problems
from solver.project.messages import listed
from solver.project.value import Scoring
from solver.scoring.usable_answers import has_a_result

TOUCH_ANSWERS = {"references", "every_answer", "require_consistency", "short", "scoring", "written_reasons"}
NARROW = {"shortlist", "method", "levels", "equal_ties"}  # these bear on who is set aside


@analyst(Role.EDITOR)
def settings(request: Request, row: models.Project) -> HttpResponse:
    form = SettingsForm(None, row)
    if request.method == "POST":
        try:
            with locked_for_change(row):
                form = SettingsForm(request.POST, row)
                question = _save_or_ask(request, row, form) if form.is_valid() else None
        except InputError as error:
            row.refresh_from_db()
            question = None
            add_problems(form, None, error)
        if question:
            effects, ways, trial = question
            return ask_first(request, row, "settings", "Change the settings?", effects, ways, trial)
        if form.is_valid():
            messages.success(request, "The settings are saved.")
            return redirect("settings", row.pk)
    return render(request, "elicitation/projects/settings.html", {"row": row, "form": form, "tab": "settings"})


@analyst(Role.EDITOR)
@require_POST
def every_answer(request: Request, row: models.Project) -> HttpResponse:
    if not row.every_answer and "confirmed" not in request.POST:
        before = load(row).project
        after = replace(before, every_answer=True)
        effects = effects_of(before, after)
        effects.append("From then on each finished part counts at once. You can go back under Settings.")
        ways, trial = {"": "Count every answer"}, TrialChange(before, {"": after})
        return ask_first(request, row, "results", "Count every answer?", effects, ways, trial)
    if models.Project.objects.filter(pk=row.pk, every_answer=False).update(every_answer=True):
        record(row, request.user, "made the project count every answer")
    messages.success(request, "Every answer now counts.")
    return redirect("results", row.pk)


@analyst(Role.EDITOR)
@require_POST
def fixed_scale(request: Request, row: models.Project) -> HttpResponse:
    """Puts the project on a fixed scale, as the notice about a short list offers."""

    def change(before: StoredProject) -> str:
        if row.on_fixed_scale:
            return ""
        if problems := list(ratio_problems(replace(before.project, scoring=Scoring.SCALE))):
            raise InputError(*problems)
        row.scoring = Scoring.SCALE.value
        row.save()
        fix_floating_ends(row)
        return "put the project on a fixed scale"

    try:
        unconfirmed = change_lists(request, row, change)
    except InputError as error:
        messages.error(request, str(error))
        return redirect("criteria", row.pk)
    if unconfirmed:
        return ask_first(request, row, "project", "Use a fixed scale?", unconfirmed.effects, trial=unconfirmed.trial)
    messages.success(request, "The project is on a fixed scale, so there is no Part III.")
    return redirect("project", row.pk)


class Confirmation(NamedTuple):
    effects: list[str]
    ways: dict[str, str]  # of going on: each button's label, by its value
    trial: TrialChange


def _save_or_ask(request: Request, row: models.Project, form: SettingsForm) -> Confirmation | None:
    caution = rating_scale_warning(row, form.new_scale)
    ways, answer = _ways_to_rescale(caution), request.POST.get("confirmed")
    is_confirmed = answer in ways if ways else answer is not None
    if not is_confirmed and (ways or _touches_answers(row, set(form.changed_data))):
        ways, before = ways or GO_ON, load(row).project
        after = {way: project_after(row, partial(_save, request, row, form, way == CONVERT)) for way in ways}
        first = next(iter(after.values()))
        effects = [*caution.effects, *effects_of(before, first)]
        if effects or has_a_result(before) != has_a_result(first):
            transaction.set_rollback(True)  # so that the results that are remembered stay current
            return Confirmation(effects, ways, TrialChange(before, after))
    _save(request, row, form, converts=CONVERT in ways and answer == CONVERT)
    return None


def _ways_to_rescale(caution: ScaleWarning) -> dict[str, str]:
    if not caution.effects:
        return {}
    ways = {CONVERT: "Convert the scores"}
    if caution.may_keep:
        ways[KEEP] = "Keep the numbers"
    return ways


def _touches_answers(row: models.Project, changed: set[str]) -> bool:
    return bool(changed & TOUCH_ANSWERS or (row.short and changed & NARROW))


def _save(request: Request, row: models.Project, form: SettingsForm, converts: bool) -> None:
    if not form.changed_data:
        return
    changed = listed((str(form[name].label) for name in form.changed_data), 20)
    text = f"changed the settings: {changed}{', and converted the scores' if converts else ''}"
    with recording(row, request.user, text, with_answers=converts):
        change_rating_scale(row, form.new_scale, converts)
        _assign(row, form.changes())
        if {"references", "shortlist"} & set(form.changed_data):
            row.follows_lists = False
        row.save()
        if "scoring" in form.changed_data:
            fix_floating_ends(row)


def _assign(row: models.Project, values: Cleaned) -> None:
    for name, value in values.items():
        setattr(row, name, value)
