"""Who the experts are: the consent text, the analyst's own questions, and what the replies add up to."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.questions import ConsentForm, QuestionForm
from elicitation.models.projects import new_key
from elicitation.store.history import record
from elicitation.store.loading import load_lists, without_answers
from elicitation.store.profiles import as_column, profile_of, questions_of, reword_replies
from elicitation.store.transactions import locked_for_change
from elicitation.views.confirmation import ask_first
from solver.project import size_limits
from solver.project.messages import counted
from solver.project.names import fold
from solver.project.questions import OwnQuestion, rewordings
from solver.report.sections.profiles import description_table

PAGES = "elicitation/experts"
ASK_AGAIN, KEEP = "ask-again", "keep"
OTHER_CHOICES = "other"


@analyst(Role.VIEWER)
def questions(request: Request, row: models.Project) -> HttpResponse:
    consent = ConsentForm(request.POST if "consent" in request.POST else None, {"consent": row.consent})
    if consent.is_valid():
        return _change_consent(request, row, consent)
    form = QuestionForm(None, {})
    if "text" in request.POST:
        with locked_for_change(row):
            form = QuestionForm(request.POST, questions_of(row))
            if form.is_valid():
                _save(row, questions_of(row) | {new_key(): form.question})
                record(row, request.user, f"added the question “{form.question.text}”")
                have_begun = row.experts.filter(erased=False).exclude(last_activity=None, sent=None, profile={})
                _say_who_is_asked_again(request, have_begun.update(has_new_questions=True))
                return redirect("questions", row.pk)
    lists = load_lists(row, alternatives=[])
    experts = [without_answers(lists, expert) for expert in row.experts.filter(included=True)]
    table = description_table(lists.project.questions, experts)
    context = {
        "row": row,
        "tab": "project",
        "section": "questions",
        "consent": consent,
        "form": form,
        "questions": questions_of(row).items(),
        "is_full": len(row.questions) >= size_limits.OWN_QUESTIONS,
        "experts": len(experts),
        "consenting": sum(expert.consented is not None for expert in experts),
        "description": table,
        "description_rows": table.shown_rows(),
    }
    return render(request, f"{PAGES}/questions.html", context)


def _say_who_is_asked_again(request: Request, count: int) -> None:
    if count:
        who = counted(count, "expert who had begun is", "experts who had begun are")
        messages.info(request, f"{who} asked when they next open their link. A reminder now goes to them too.")


def _change_consent(request: Request, row: models.Project, form: ConsentForm) -> HttpResponse:
    if not form.changed_data:
        return redirect("questions", row.pk)
    text, way = form.cleaned_data["consent"], request.POST.get("confirmed")
    accepted = row.experts.filter(consented__isnull=False)
    if text and accepted.exists() and way not in (ASK_AGAIN, KEEP):
        effects = [
            f"{counted(accepted.count(), 'expert has', 'experts have')} accepted an earlier text.",
            "Asked again, they accept the new text before they can go on. Their answers stay.",
            "Keeping their acceptance suits a slip that changes no meaning.",
        ]
        ways = {ASK_AGAIN: "Ask them again", KEEP: "Keep their acceptance"}
        return ask_first(request, row, "project", "Change the consent text?", effects, ways)
    with locked_for_change(row):
        row.consent = text
        row.save(update_fields=["consent"])
        if way == ASK_AGAIN:
            _say_who_is_asked_again(request, accepted.update(consented=None))
        record(row, request.user, "changed the consent text" if text else "removed the consent text")
    messages.success(request, "The consent text is saved.")
    return redirect("questions", row.pk)


@analyst(Role.EDITOR)
def question(request: Request, row: models.Project, key: str) -> HttpResponse:
    if key not in questions_of(row):
        raise Http404
    form = QuestionForm(request.POST or None, questions_of(row), key)
    if "remove" in request.POST:
        return _remove(request, row, key)
    if not form.is_valid():
        return render(request, f"{PAGES}/question.html", {"row": row, "tab": "project", "form": form})
    old, way = questions_of(row)[key], request.POST.get("confirmed")
    reworded = {} if way == OTHER_CHOICES else rewordings(old, form.question)
    new = _with_rewordings(old, form.question, reworded)
    if way is None and (asked := _ask_about_replies(request, row, key, new, reworded)):
        return asked
    with locked_for_change(row):
        _save(row, questions_of(row) | {key: new})
        reword_replies(row, key, {fold(then): now for then, now in reworded.items()})
        record(row, request.user, f"edited the question “{new.text}”")
    return redirect("questions", row.pk)


def _with_rewordings(old: OwnQuestion, new: OwnQuestion, reworded: Mapping[str, str]) -> OwnQuestion:
    earlier = {text: reworded.get(choice, choice) for text, choice in old.reworded.items()}
    return replace(new, reworded=earlier | {fold(then): now for then, now in reworded.items()})


def _ask_about_replies(
    request: Request, row: models.Project, key: str, new: OwnQuestion, reworded: Mapping[str, str]
) -> HttpResponse | None:
    """The page that asks about the replies that a change affects, or None where there are none."""
    old, effects, ways = questions_of(row)[key], [], None
    replies = Counter(profile_of({key: old}, expert).get(old.text) for expert in row.experts.all())
    for then, now in reworded.items():
        if replies[then]:
            effects.append(f"{counted(replies[then], 'reply', 'replies')} of “{then}” will be kept as “{now}”.")
            ways = {"": "Keep the replies", OTHER_CHOICES: "No, it is another choice"}
    lost = _reply_count(row, key, old) - _reply_count(row, key, new)
    if lost > 0:
        effects.append(
            f"{counted(lost, 'reply', 'replies')} will no longer fit. Each counts again if the question allows it."
        )
    return ask_first(request, row, "project", "Change this question?", effects, ways) if effects else None


def _remove(request: Request, row: models.Project, key: str) -> HttpResponse:
    removed = questions_of(row)[key]
    if "confirmed" not in request.POST:
        effect = f"{counted(_reply_count(row, key, removed), 'reply goes', 'replies go')} with it, for good."
        return ask_first(request, row, "project", f"Remove the question “{removed.text}”?", [effect])
    with locked_for_change(row):
        _save(row, {other: question for other, question in questions_of(row).items() if other != key})
        for expert in row.experts.select_for_update(no_key=True):
            if expert.profile.pop(key, None):
                expert.save(update_fields=["profile"])
        record(row, request.user, f"removed the question “{removed.text}”")
    return redirect("questions", row.pk)


def _reply_count(row: models.Project, key: str, asked: OwnQuestion) -> int:
    return sum(bool(profile_of({key: asked}, expert)) for expert in row.experts.all())


def _save(row: models.Project, asked: Mapping[str, OwnQuestion]) -> None:
    row.questions = as_column(asked)
    row.save(update_fields=["questions"])
