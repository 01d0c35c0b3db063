"""The page on which a study gets its own words, scales and language, beside what an expert will see."""

from contextlib import suppress
from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes import scales
from elicitation.changes.impact import TrialChange, project_after
from elicitation.forms.fields import add_problems
from elicitation.forms.wording import WordingForm
from elicitation.questionnaire.sample import sample_page
from elicitation.results.snapshots import solved_comparisons
from elicitation.store.history import recording
from elicitation.store.loading import load, load_lists
from elicitation.store.rating_scale_conversion import span_in_use
from elicitation.store.transactions import locked_for_change
from elicitation.views.confirmation import ask_first
from solver.errors import InputError
from solver.files.formats.project_json import scale_entry
from solver.project.locks import refuse_locked_changes
from solver.project.parts import Part
from solver.project.value import Project

PARTS = {str(part.value): part for part in Part}


@analyst(Role.EDITOR)
def wording(request: Request, row: models.Project) -> HttpResponse:
    if request.method != "POST" or request.htmx:
        return _page(request, row, WordingForm(request.POST or None, load_lists(row).project))
    if "confirmed" in request.POST:
        with suppress(InputError):  # for the snapshot; it is slow the first time, so not inside the lock
            solved_comparisons(load(row))
    with locked_for_change(row):
        form = WordingForm(request.POST, load_lists(row).project)
        if not form.is_valid() or _is_locked_out(row, form):
            return _page(request, row, form)
        effects, ways = _what_it_does(row, form.project)
        trial = None
        if effects and request.POST.get("confirmed") not in ways:
            before = load(row).project
            trial = TrialChange(before, {way: project_after(row, partial(_save, row, form, way)) for way in ways})
        else:
            _save_and_record(request, row, form, touches_answers=bool(effects))
    if trial:
        return ask_first(request, row, "wording", "Change the scale?", effects, ways, trial)
    messages.success(request, "The wording is saved.")
    return redirect("wording", row.pk)


def _is_locked_out(row: models.Project, form: WordingForm) -> bool:
    """Whether a lock forbids the change, which the form then says."""
    try:
        refuse_locked_changes(load_lists(row).project, form.project)
    except InputError as error:
        add_problems(form, None, error)
        return True
    return False


def _save_and_record(request: Request, row: models.Project, form: WordingForm, touches_answers: bool) -> None:
    if not form.changed_data:
        return
    scales.freeze_before_converting(row, form.project.options.answer_scale)
    with recording(row, request.user, "changed the wording, the scales or the language", touches_answers):
        _save(row, form, request.POST.get("confirmed"))


def _page(request: Request, row: models.Project, form: WordingForm) -> HttpResponse:
    form.is_valid()
    part = PARTS.get(request.POST.get("part", ""), Part.IMPORTANCE)
    context = {"row": row, "tab": "settings", "form": form, "part": part, "sample": sample_page(form.project, part)}
    context["asks_part_three"] = not row.on_fixed_scale or any(leaf.compared for leaf in form.project.leaves)
    return render(request, f"elicitation/projects/{'sample' if request.htmx else 'wording'}.html", context)


def _what_it_does(row: models.Project, new: Project) -> tuple[list[str], dict[str, str]]:
    """The effects on what has been answered, and the ways to go on."""
    comparisons, scores = (
        scales.answer_scale_warning(row, new.options.answer_scale),
        scales.rating_scale_warning(row, new.scale),
    )
    effects = [*comparisons.effects, *scores.effects]
    ways = {scales.CONVERT: "Convert the answers" if effects else "Go on"}
    if effects and comparisons.may_keep and scores.may_keep:
        ways[scales.KEEP] = "Keep the numbers"
    if _rating_words(new) != row.rating_words and span_in_use(row):
        effects.append(
            "Scores are stored as numbers, and go on counting. One that matches no word is shown as a number until "
            "its expert picks a word."
        )
    return effects, ways


def _rating_words(project: Project) -> object:
    return scale_entry(project.rating_words) if project.rating_words else None


def _save(row: models.Project, form: WordingForm, way: str | None) -> None:
    new, converts = form.project, way != scales.KEEP
    scales.change_answer_scale(row, new.options.answer_scale, converts)
    row.rating_words, row.wording, row.language = _rating_words(new), new.wording.given, new.language
    row.save()
    scales.change_rating_scale(row, new.scale, converts)
    if "described_scores" in form.changed_data:
        row.described_scores = [list(entry) for entry in new.described_scores]
        row.save()
