"""The panel: its dashboard, links, and each expert's answers."""

from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.fields import add_problems
from elicitation.forms.lists import AddForm, EnrolmentForm, ExpertForm
from elicitation.panel import actions, erasure, mail
from elicitation.panel.assignments import Assignments
from elicitation.panel.exclusions import inconsistent_pages, left_out_together, undo_leaving_out
from elicitation.panel.links import link, only_works_here
from elicitation.panel.recipients import sharing_an_address, why_no_mail
from elicitation.questionnaire.comparisons import ExpertComparison
from elicitation.questionnaire.offline import offline_workbook
from elicitation.questionnaire.progress import panel_progress, progress_of
from elicitation.questionnaire.reference_saving import set_references
from elicitation.questionnaire.review import answer_sections, profile_rows, unjudged_rows
from elicitation.store.figures import EXPERT_WEIGHT, FigureChange, TrackedFigure
from elicitation.store.history import record, record_figures
from elicitation.store.loading import load, load_lists
from elicitation.store.saving import note_new_address
from elicitation.store.transactions import locked_for_change
from elicitation.views import exclusions, mailing
from elicitation.views.confirmation import ask_first, wants_to_be_asked
from elicitation.views.downloads import download
from elicitation.views.next_step import next_step_of
from solver.errors import InputError
from solver.files.cells.delimited import write_csv
from solver.method.references import choose_references, reference_fault
from solver.project import size_limits
from solver.project.defaults import part_three_repeats_part_two
from solver.project.messages import listed
from solver.project.names import plain_number
from solver.project.parts import Part
from solver.project.readiness import missing_measurements
from solver.project.short_estimate import RECOMMENDED_FROM
from solver.project.short_questionnaire import with_alternatives_set_aside
from solver.project.steps import Progress, Step
from solver.project.value import ListKind
from solver.report.columns import columns
from solver.report.document import Table
from solver.report.render.xlsx import table_workbook

PAGES = "elicitation/experts"


@analyst(Role.VIEWER)
def dashboard(request: Request, row: models.Project) -> HttpResponse:
    form = AddForm(request.POST if "lines" in request.POST else None, ListKind.EXPERTS, row)
    enrolment = EnrolmentForm(request.POST if "enrolment_cap" in request.POST else None, vars(row))
    try:
        if form.is_valid():
            added = actions.add_experts(request, row, form.cleaned_data["lines"])
            messages.success(request, f"Added {listed(map(_as_understood, added), most=20)}.")
            return redirect("project", row.pk)
    except InputError as error:
        add_problems(form, "lines", error)
    if enrolment.is_valid():
        models.Project.objects.filter(pk=row.pk).update(**enrolment.changes())
        if enrolment.cleaned_data["enrolment_open"]:
            with locked_for_change(row):
                actions.make_it_a_panel(row)
        record(row, request.user, f"{'opened' if enrolment.cleaned_data['enrolment_open'] else 'closed'} the open link")
        return redirect("project", row.pk)
    everyone = list(row.experts.all())
    page = Paginator(everyone, 50).get_page(request.GET.get("page"))
    stored = load(row, list(page))
    project, progress_by_expert = stored.project, panel_progress(stored)
    context = {
        "row": row,
        "tab": "project",
        "project": project,
        "page": page,
        "experts": [
            (expert, progress, link(request, "questionnaire", expert.token)) for expert, progress in progress_by_expert
        ],
        "has_unfinished": any(progress.answered and not progress.finished for _, progress in progress_by_expert),
        "has_inconsistent": any(inconsistent_pages(progress) for _, progress in progress_by_expert),
        "left_out_together": left_out_together(row, everyone),
        "form": form,
        "enrolment": enrolment,
        "open_link": link(request, "join", row.enrolment_token),
        "uncovered": Assignments(stored, everyone).uncovered if everyone else [],
        "missing_values": list(missing_measurements(project)),
        "mails": mail.is_configured() and row.takes_answers,
        "shared_addresses": sharing_an_address(everyone),
        "readdressed": [expert for expert in everyone if expert.address_changed and not expert.revoked],
        "only_here": only_works_here(request),
        "next_step": next_step_of(request, row),
        "suggests_short": not project.short and len(project.alternatives) > RECOMMENDED_FROM,
        "offers_fixed_scale": part_three_repeats_part_two(project) and not _has_begun_part_three(row),
    }
    return render(request, f"{PAGES}/dashboard.html", context)


def _has_begun_part_three(row: models.Project) -> bool:
    return models.Answer.objects.filter(comparison__expert__project=row, comparison__part=Part.REFERENCES).exists()


def _as_understood(expert: models.Expert) -> str:
    details = [expert.email or "no address"]
    if expert.group:
        details.append(f"group {expert.group}")
    if expert.weight != 1:
        details.append(f"weight {plain_number(expert.weight)}")
    return f"“{expert.name}” ({', '.join(details)})"


@analyst(Role.EDITOR)
@require_POST
def whole_panel(request: Request, row: models.Project) -> HttpResponse:
    action = request.POST.get("action")
    if action == "answer":
        try:
            return redirect("interview-questionnaire", row.pk, actions.own_expert(request, row).pk)
        except InputError as error:
            messages.error(request, str(error))
    elif action == "leave-out-inconsistent":
        return exclusions.inconsistent(request, row)
    elif action == "undo-leaving-out":
        undo_leaving_out(request, row)
        messages.success(request, "What you left out counts again.")
    elif action == "mail" and mail.is_configured():
        return mailing.to_the_panel(request, row)
    return redirect("project", row.pk)


@analyst(Role.EDITOR)
def links(request: Request, row: models.Project) -> HttpResponse:
    experts = row.experts.filter(revoked=False)
    titles = ("Expert", "Email", "Group", "Link")
    rows = [[e.name, e.email, e.group, link(request, "questionnaire", e.token)] for e in experts]
    if request.GET.get("format") == "csv":
        return download(write_csv([titles, *rows]), row.title, "links", "csv")
    return download(
        table_workbook(Table("Links", columns(*titles), rows, "Each link is private.")), row.title, "links", "xlsx"
    )


@analyst(Role.VIEWER)
def expert(request: Request, row: models.Project, expert_id: int) -> HttpResponse:
    person = get_object_or_404(row.experts, pk=expert_id)
    form = ExpertForm(request.POST or None, row.experts.all(), person)
    if form.is_valid():
        changes = form.changes()
        row.experts.filter(pk=person.pk).update(**changes)
        note_new_address(person, changes.get("email", person.email))
        if details := [name for name in form.changed_data if name != "weight"]:
            record(row, request.user, f"changed the {listed(details)}", person)
        weight = FigureChange(
            TrackedFigure(EXPERT_WEIGHT, person.pk), person.weight, changes.get("weight", person.weight)
        )
        record_figures(load_lists(row, alternatives=[]), request.user, [weight])
        messages.success(request, "The details are saved.")
        return redirect("expert", row.pk, person.pk)
    stored = load(row, [person])
    project, answers = stored.project, stored.project.experts[0]
    progress = progress_of(stored, person, answers)

    def references_url(step: Step) -> str:
        if step.part is not Part.REFERENCES or step.waiting or not request.can_edit:
            return ""
        if project.criterion[str(step.criterion)].compared:
            return ""
        return reverse("references", args=[row.pk, person.pk, stored.criterion_id(step.criterion)])

    context = {
        "row": row,
        "tab": "project",
        "expert": person,
        "form": form,
        "progress": progress,
        "link": link(request, "questionnaire", person.token),
        "sections": answer_sections(stored, progress, references_url),
        "profile": profile_rows(project),
        "unjudged": unjudged_rows(stored),
        "mails": mail.is_configured() and why_no_mail(person, progress) is None,
    }
    return render(request, f"{PAGES}/expert.html", context)


@analyst(Role.EDITOR)
@require_POST
def act(request: Request, row: models.Project, expert_id: int) -> HttpResponse:
    person, name = get_object_or_404(row.experts, pk=expert_id), request.POST.get("action", "")
    if name == "renew-and-mail":
        actions.perform(request.user, actions.ACTIONS["renew"], person)
        person.refresh_from_db()
    if name in ("mail", "renew-and-mail") and mail.is_configured():
        return mailing.to_one(request, row, person)
    if action := actions.ACTIONS.get(name):
        must_ask = wants_to_be_asked(request) or not action.can_be_undone
        if action.warning and must_ask and "confirmed" not in request.POST:
            title, effects = f"{action.label}: {person.name}?", [action.warning]
            if not action.can_be_undone:
                effects += erasure.effects_of_erasing(request.user, person)
            return ask_first(request, row, "project", title, effects, trial=actions.trial_of(action, person))
        left_to_do = erasure.other_projects_note(request.user, person) if name == "erase" else []
        actions.perform(request.user, action, person)
        messages.success(request, f"You {action.done}.")
        for sentence in left_to_do:
            messages.warning(request, sentence)
    return redirect("expert", row.pk, person.pk) if person.pk else redirect("project", row.pk)


@analyst(Role.EDITOR)
def workbook(request: Request, row: models.Project, expert_id: int) -> HttpResponse:
    person = get_object_or_404(row.experts, pk=expert_id)
    return download(offline_workbook(person), person.name, "questionnaire", "xlsx")


@analyst(Role.EDITOR)
def references(request: Request, row: models.Project, expert_id: int, criterion_id: int) -> HttpResponse:
    person = get_object_or_404(row.experts, pk=expert_id)
    stored = load(row, [person])
    stored = replace(stored, project=with_alternatives_set_aside(stored.project))
    project, name = stored.project, stored.names.get(criterion_id, "")
    step = Progress(project, project.experts[0]).find(Part.REFERENCES, name)
    if step is None or step.waiting or project.criterion[name].compared:
        raise Http404
    expert_comparison = ExpertComparison(stored, Part.REFERENCES, name)
    ratings = project.ratings(project.experts[0], project.criterion[name])
    chosen, fault = list(expert_comparison.answers.items), None
    if request.method == "POST":
        if "automatic" in request.POST:
            chosen = list(choose_references(ratings, project.references))
        else:
            ticked = request.POST.getlist("chosen")
            chosen = [given for given, pk in stored.alternative_ids.items() if str(pk) in ticked]
        if not (fault := reference_fault(chosen, ratings)):
            with locked_for_change(person):
                set_references(expert_comparison, chosen)
                record(row, request.user, f"set the references for “{name}”", person)
            messages.success(request, f"The references for {name} are set.")
            return redirect("expert", row.pk, person.pk)
    ordered = sorted(ratings, key=lambda given: (-ratings[given][1], given))
    context = {
        "row": row,
        "tab": "project",
        "expert": person,
        "criterion": name,
        "options": [(stored.alternative_ids[n], n, plain_number(ratings[n][1]), n in chosen) for n in ordered],
        "fault": fault,
        "most": size_limits.MAX_REFERENCES,
    }
    return render(request, f"{PAGES}/references.html", context)
