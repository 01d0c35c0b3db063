"""Results: pages, charts and downloads. Each view takes a `Source`, so it serves snapshots too."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from elicitation.access import Request
from elicitation.downloads import download
from elicitation.forms.limits import LimitsForm
from elicitation.results.blocks import Asked
from elicitation.results.pages import PAGES, chosen_check
from elicitation.results.reminders import reminders
from elicitation.results.sources import Source
from elicitation.results.work import Work
from elicitation.store.loading import load_lists
from solver.audit import choice_lp, references_lp, weights_lp
from solver.errors import InputError, SolverError
from solver.report import charts, sentences
from solver.report.canvas import Look
from solver.report.canvas import render as render_chart
from solver.report.choice_charts import OF_A_BUDGET
from solver.report.workbook import write_workbook
from solver.robustness.decisive import is_quick, step_problems

POLL_SECONDS = 1.0
PATIENT_SECONDS = 30.0  # for a download, or a browser that cannot poll


def page(request: Request, source: Source, slug: str = "") -> HttpResponse:
    if slug not in PAGES:
        raise Http404
    polled = "work" in request.GET
    work = Work((POLL_SECONDS if request.htmx else PATIENT_SECONDS) if polled else None, source.base_url, source.frozen)
    context: dict[str, Any] = {"source": source, "row": source.row, "tab": "results", "slug": slug, "page": PAGES[slug]}
    edits = source.row is not None and source.is_live and request.can_edit
    if slug == "choose" and source.row and edits:
        context["limits"] = LimitsForm(load_lists(source.row).project, wants_more="more" in request.GET)
    try:
        if analysis := work.analysis(lambda: source.project, request.GET.get("work", "")):
            result = analysis.result
            analysis.frozen_choice = source.frozen_choice
            if not PAGES[slug].applies(result):
                return redirect(source.url(""))
            context["blocks"] = list(PAGES[slug].build(Asked(source, analysis, work, request.GET)))
            context["who"] = sentences.who_counts(result)
            context["footing"] = sentences.caution(result)
            context["is_assumed"] = result.is_assumed
            if slug == "ask-next" and source.row and request.can_edit and not (source.snapshot or source.hides_names):
                context["reminders"] = reminders(request, source.row, analysis.wanted)
                context["unasked"] = any(not entry.missing.experts for entry in analysis.wanted)
            context["leaves_out"] = len(result.experts) < sum(expert.included for expert in result.project.experts)
            context["menu"] = [
                (key, entry.title, source.url(f"{key}/".lstrip("/")))
                for key, entry in PAGES.items()
                if entry.in_menu and entry.applies(result) and (key != "choose" or result.project.choice or edits)
            ]
    except (InputError, SolverError) as error:
        context["problems"] = str(error).splitlines()
    response = render(request, "solver/results.html", {**context, "pending": work.pending, "version": work.version})
    if polled and request.htmx and not work.pending:  # the progress bar's request now brings the whole page
        response["HX-Retarget"] = response["HX-Reselect"] = "#results"
    return response


def _asked(request: Request, source: Source) -> Asked:
    work = Work(PATIENT_SECONDS, source.base_url, source.frozen)
    try:
        analysis = work.analysis(lambda: source.project, request.GET.get("version", ""))
    except InputError:
        analysis = None
    if analysis is None:
        raise Http404
    analysis.frozen_choice = source.frozen_choice
    return Asked(source, analysis, work, request.GET)


def chart(request: Request, source: Source, name: str, image_format: str) -> HttpResponse:
    asked = _asked(request, source)
    project = asked.result.project
    draw = (charts.CHARTS if project.alternatives else charts.OF_CRITERIA).get(name)
    count = len(project.leaves)
    if name in OF_A_BUDGET and project.choice and not asked.analysis.choice_problems:
        draw, count = OF_A_BUDGET[name], len(asked.analysis.decision.limits.budgets)
    if draw is None or image_format not in ("svg", "png"):
        raise Http404
    leaf, look = asked.index("leaf", count), Look("narrow" in request.GET, "dark" in request.GET)
    caution = sentences.footing if name in charts.OF_CRITERIA else sentences.caution
    image = render_chart(lambda look: draw(asked.analysis, look, leaf), look, image_format, caution(asked.result))
    response = download(image, project.title, name, image_format)
    response["Content-Security-Policy"] = "default-src 'none'; style-src 'unsafe-inline'"  # a chart styles itself
    if "download" not in request.GET:
        del response["Content-Disposition"]
    return response


def workbook(request: Request, source: Source) -> HttpResponse:
    asked = _asked(request, source)
    result, analysis = asked.result, asked.analysis
    with_decisive = is_quick(result) or Work(0).solved(step_problems(result), analysis.memo, "")
    return download(write_workbook(analysis, source.date, with_decisive), result.project.title, "results", "xlsx")


def model(request: Request, source: Source) -> HttpResponse:
    asked = _asked(request, source)
    project, kind = asked.result.project, request.GET.get("model", "weights")
    if kind == "choice" and project.choice and not asked.analysis.choice_problems:
        return download(choice_lp(asked.result), project.title, kind, "lp")
    solved, check = chosen_check(asked)
    if kind == "references" and check.part == 3 and check.criterion and check.criterion in solved.curves:
        text = references_lp(project.ratings(solved.expert, project.criterion[check.criterion]), project.references)
    elif kind in ("weights", "least", "greatest"):
        bound = None if kind == "weights" else (asked.index("item", len(check.comparison)), kind == "greatest")
        text = weights_lp(check.comparison, project.options, check.answers.items, bound)
    else:
        raise Http404
    return download(text, check.about, kind, "lp")
