"""Who the experts are: the consent text, the analyst's own questions, and what the replies add up to."""

from collections.abc import Mapping

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.questions import ConsentForm, QuestionForm
from elicitation.models.projects import new_key
from elicitation.store.history import record
from elicitation.store.loading import load_lists, without_answers
from elicitation.store.profiles import as_column, profile_of, questions_of
from elicitation.store.transactions import locked
from elicitation.views.confirming import ask_first
from solver.project import limits
from solver.project.names import counted
from solver.project.questions import OwnQuestion
from solver.report.profile_tables import description

PAGES = "elicitation/experts"
ASK_AGAIN, KEEP = "ask-again", "keep"


@analyst(Role.VIEWER)
def questions(request: Request, row: models.Project) -> HttpResponse:
    consent = ConsentForm(request.POST if "consent" in request.POST else None, {"consent": row.consent})
    if consent.is_valid():
        return _change_consent(request, row, consent)
    form = QuestionForm(None, {})
    if "text" in request.POST:
        with locked(row):
            form = QuestionForm(request.POST, questions_of(row))
            if form.is_valid():
                _save(row, questions_of(row) | {new_key(): form.question})
                record(row, request.user, f"added the question “{form.question.text}”")
                return redirect("questions", row.pk)
    lists = load_lists(row, alternatives=[])
    experts = [without_answers(lists, expert) for expert in row.experts.filter(included=True)]
    table = description(lists.project.questions, experts)
    context = {
        "row": row,
        "tab": "project",
        "section": "questions",
        "consent": consent,
        "form": form,
        "questions": questions_of(row).items(),
        "is_full": len(row.questions) >= limits.OWN_QUESTIONS,
        "experts": len(experts),
        "consenting": sum(expert.consented is not None for expert in experts),
        "description": table,
        "description_rows": table.shown_rows(),
    }
    return render(request, f"{PAGES}/questions.html", context)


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
    with locked(row):
        row.consent = text
        row.save(update_fields=["consent"])
        if way == ASK_AGAIN:
            accepted.update(consented=None)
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
    lost = _reply_count(row, key, questions_of(row)[key]) - _reply_count(row, key, form.question)
    if lost > 0 and "confirmed" not in request.POST:
        effect = f"{counted(lost, 'reply', 'replies')} will no longer fit. Each counts again if the question allows it."
        return ask_first(request, row, "project", "Change this question?", [effect])
    with locked(row):
        _save(row, questions_of(row) | {key: form.question})
        record(row, request.user, f"edited the question “{form.question.text}”")
    return redirect("questions", row.pk)


def _remove(request: Request, row: models.Project, key: str) -> HttpResponse:
    removed = questions_of(row)[key]
    if "confirmed" not in request.POST:
        effect = f"{counted(_reply_count(row, key, removed), 'reply goes', 'replies go')} with it, for good."
        return ask_first(request, row, "project", f"Remove the question “{removed.text}”?", [effect])
    with locked(row):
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
