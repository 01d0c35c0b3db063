"""The expert's pages around the questions: welcome, about you, review and thanks. Opening one changes nothing."""

from functools import wraps

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from elicitation import models
from elicitation.access import Request, View
from elicitation.jobs import requesters
from elicitation.jobs.waiting import one_at_a_time
from elicitation.panel.links import link
from elicitation.questionnaire import profile
from elicitation.questionnaire.cannot_judge import save_judging
from elicitation.questionnaire.grid_page import ROWS_PER_PAGE
from elicitation.questionnaire.implied_weights import own_result
from elicitation.questionnaire.language import active_language
from elicitation.questionnaire.offline import offline_workbook
from elicitation.questionnaire.outline import outline
from elicitation.questionnaire.review import answer_sections, profile_rows, unjudged_rows
from elicitation.questionnaire.set_aside import brought_back, save_brought_back, set_aside
from elicitation.questionnaire.submission import changes_in
from elicitation.questionnaire.visit import Visit, home_of
from elicitation.store.history import record
from elicitation.store.transactions import locked_for_change
from elicitation.views.downloads import download
from elicitation.views.grids import is_autosave, saved
from elicitation.views.stages import stage_home
from solver.files.cells.numbers import parse_id
from solver.project.languages import LANGUAGES
from solver.project.parts import Part

PAGES = "elicitation/questionnaire"


def not_here(request: Request, address: str) -> HttpResponse:
    """Leads the expert away from a page that is gone, not yet due, or already sent."""
    return HttpResponse(status=409) if request.htmx else redirect(address)


def keeps_answers(request: Request, visit: Visit, part: Part, criterion: str | None) -> bool:
    """Whether the expert is going on from a page in a later round, which keeps its answers."""
    return request.method == "POST" and not is_autosave(request) and visit.is_unseen(part, criterion)


def after_judging(request: Request, visit: Visit, part: Part, leaf: str, anchor: str = "") -> HttpResponse:
    save_judging(visit, part, leaf, request.POST)
    if visit.progress.find(part, leaf):
        return redirect(request.get_full_path() + anchor)
    return redirect(visit.url(visit.progress.next_open()))


def after_consent(view: View) -> View:
    @wraps(view)
    def checked(request: Request, expert: models.Expert, **arguments: object) -> HttpResponse:
        if profile.needs_consent(expert):
            return not_here(request, f"{home_of(expert, request.interviewer)}welcome/")
        return view(request, expert, **arguments)

    return checked


def home(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert, request.interviewer)
    if expert.is_asked_again:
        return redirect(f"{visit.home}about/")
    if visit.stage:
        return stage_home(request, visit)
    if visit.is_sent:
        return _thanks(request, visit)
    if visit.progress.answered or visit.is_alone:
        return redirect(visit.url(visit.progress.next_open()))
    return _welcome(request, visit)


def _thanks(request: Request, visit: Visit) -> HttpResponse:
    context = visit.frame()
    if visit.expert.project.show_own_result:
        project = visit.stored.project
        with one_at_a_time(requesters.panel(visit.expert.project_id)):
            context["own"] = own_result(project)
    return render(request, f"{PAGES}/thanks.html", context)


def language(request: Request, expert: models.Expert) -> HttpResponse:
    """Sets the expert's language. It is no answer, so it needs no consent and reopens nothing."""
    if request.POST.get("language") in LANGUAGES:
        models.Expert.objects.filter(pk=expert.pk).update(language=request.POST["language"])
    home, back = home_of(expert, request.interviewer), request.POST.get("back", "")
    return redirect(back if back.startswith(home) and not back.startswith(request.path) else home)


def welcome(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert, request.interviewer)
    if request.method != "POST":
        return _welcome(request, visit)
    if profile.needs_consent(expert):
        if request.POST.get("consent") != profile.consent_signature(expert.project):
            return _welcome(request, visit, refused=True)
        profile.accept_consent(visit)
    return redirect(_first_page(visit))


def _first_page(visit: Visit) -> str:
    is_new_to_them = not visit.expert.profile and not visit.is_sent
    if visit.lists.project.questions and (is_new_to_them or visit.expert.has_new_questions):
        return f"{visit.home}about/"
    return visit.url(visit.progress.next_open())


def _welcome(request: Request, visit: Visit, refused: bool = False) -> HttpResponse:
    expert = visit.expert
    context = {
        "first": _first_page(visit),
        "outline": outline(visit),
        "link": link(request, "questionnaire", expert.token),
        "has_part": visit.stored.project.has_part(visit.stored.project.experts[0]),
        "needs_consent": profile.needs_consent(expert),
        "signature": profile.consent_signature(expert.project),
        "refused": refused,
    }
    return render(request, f"{PAGES}/welcome.html", visit.frame() | context)


def workbook(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert, request.interviewer)
    if visit.is_sent or not visit.progress.steps:
        return redirect(visit.home)
    with one_at_a_time(requesters.panel(expert.project_id)):
        content = offline_workbook(expert, active_language().code)
    return download(content, expert.name, "questionnaire", "xlsx")


def about(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert, request.interviewer)
    if (visit.is_sent and not expert.has_new_questions) or not visit.lists.project.questions:
        return not_here(request, visit.home)
    changes = changes_in(request.POST)
    outdated = profile.save_replies(visit, changes) if changes else []
    fields = profile.fields_of(expert)
    if is_autosave(request):
        return saved(request, f"{PAGES}/about_saved.html", {"fields": fields}, outdated, moved=False)
    has_errors = any(field.error for field in fields)
    if request.method == "POST" and not has_errors and not outdated:
        models.Expert.objects.filter(pk=expert.pk).update(has_new_questions=False)
        return redirect(visit.url(visit.progress.next_open()))
    unsaved = {change.unit: change.values[0] for change in outdated}
    context = {
        "fields": [(field, unsaved.get(field.unit, field.text)) for field in fields],
        "incomplete": request.method == "POST" and has_errors,
        "outdated": bool(outdated),
        "has_new_questions": expert.has_new_questions,
        "back": f"{visit.home}welcome/",
    }
    return render(request, f"{PAGES}/about.html", visit.frame() | context)


def aside(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert, request.interviewer)
    if visit.is_sent or not visit.lists.project.short:
        return not_here(request, visit.home)
    if request.method == "POST":
        save_brought_back(visit, request.POST)
        visit.onward(None, request.POST)
        return redirect(request.get_full_path())
    context = {
        "page": Paginator(set_aside(visit), ROWS_PER_PAGE, orphans=ROWS_PER_PAGE // 5).get_page(
            request.GET.get("page")
        ),
        "brought_back": brought_back(visit),
        "next_url": visit.url(visit.progress.next_open()),
    }
    return render(request, f"{PAGES}/set_aside.html", visit.frame() | context)


def review(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert, request.interviewer)
    if visit.is_sent or visit.stage:
        return redirect(visit.home)
    if expert.is_asked_again:
        return redirect(f"{visit.home}about/")
    if "judged" in request.POST:
        return _judge_after_all(request, visit)
    if request.method == "POST" and _send(visit):
        return _after_sending(visit)
    project, progress = visit.stored.project, visit.progress
    context = {
        "sections": answer_sections(visit.stored, progress, visit.url),
        "profile": profile_rows(project),
        "unjudged": unjudged_rows(visit.stored),
        "aside": len(set_aside(visit)),
        "next": progress.next_open(),
        "next_url": visit.url(progress.next_open()),
    }
    return render(request, f"{PAGES}/review.html", visit.frame() | context)


def _judge_after_all(request: Request, visit: Visit) -> HttpResponse:
    asked = parse_id(request.POST.get("criterion", ""))
    for row in unjudged_rows(visit.stored):
        if row.id == asked:
            part = Part.RATINGS if visit.lists.project.criterion[row.criterion].rated else Part.REFERENCES
            save_judging(visit, part, row.criterion, request.POST)
            return redirect(visit.url(visit.progress.find(part, row.criterion)))
    return redirect(visit.url(None))


def _after_sending(visit: Visit) -> HttpResponse:
    expert = visit.expert
    if visit.is_own:
        return redirect("results", expert.project_id)
    if visit.interviewer:
        return redirect("expert", expert.project_id, expert.pk)
    return redirect(visit.home)


def _send(visit: Visit) -> bool:
    expert = visit.expert
    with locked_for_change(expert):
        if not Visit(expert).progress.finished:
            return False
        expert.sent = expert.last_activity = timezone.now()
        expert.save(update_fields=["sent", "last_activity"])
        what = "marked an expert's answers as sent" if visit.interviewer else "sent their answers"
        record(expert.project, visit.analyst, what, expert)
    return True
