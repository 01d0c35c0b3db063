"""The analyst's page of proposals and candidates, and choosing what the experts' links ask for."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.candidates import AddCandidatesForm, CandidateForm, MergeForm
from elicitation.forms.fields import add_problems
from elicitation.models import Stage
from elicitation.panel import candidates as actions
from elicitation.store.history import record
from elicitation.store.transactions import locked_for_change
from elicitation.store.versions import digest
from elicitation.views.confirmation import ask_first
from elicitation.workshop.stages import attendance, move_to
from solver.errors import InputError
from solver.files.typed_lists import add_typed
from solver.project.candidates import Candidate, CandidateKind
from solver.project.messages import counted, quoted
from solver.project.value import ListKind, Project

PAGES = "elicitation/workshop"
MOST_PROPOSALS = 500  # on the page at once


@analyst(Role.VIEWER)
def candidates(request: Request, row: models.Project) -> HttpResponse:
    adding = AddCandidatesForm(request.POST if "lines" in request.POST else None)
    merging = MergeForm(request.POST if "proposals" in request.POST else None)
    try:
        if adding.is_valid():
            return _add(request, row, adding)
        if merging.is_valid():
            return _handle_proposals(request, row, merging.cleaned_data["wording"])
    except InputError as error:
        add_problems(adding if adding.is_bound else merging, None, error)
    waiting = actions.waiting_proposals(row)[:MOST_PROPOSALS]
    context = {
        "row": row,
        "tab": "candidates",
        "adding": adding,
        "merging": merging,
        "proposals": [(_as_shown(proposal), proposal) for proposal in waiting],
        "ticked": request.POST.getlist("proposal"),
        "candidates": row.candidates.order_by("-kind", "group", "pk"),
        "attendance": attendance(row) if Stage(row.stage).is_about_candidates else None,
    }
    return render(request, f"{PAGES}/candidates.html", context)


def _as_shown(proposal: models.Proposal) -> str:
    """Names a proposal in the words that the page had, so that none is shown in words that the analyst never saw."""
    return f"{proposal.pk}-{digest(proposal.text)}"


def _add(request: Request, row: models.Project, form: AddCandidatesForm) -> HttpResponse:
    typed = add_typed(Project(), ListKind.ALTERNATIVES, form.cleaned_data["lines"]).alternatives
    kind = CandidateKind(form.cleaned_data["kind"])
    with locked_for_change(row):
        added = actions.add_candidates(row, [Candidate(entry.name, entry.description, kind) for entry in typed])
        _report_added(request, row, added)
    return redirect("candidates", row.pk)


def _report_added(request: Request, row: models.Project, added: list[str]) -> None:
    if added:
        record(row, request.user, f"added {counted(len(added), 'candidate')}")
        messages.success(request, f"Added to the candidates: {quoted(added)}.")
    else:
        messages.info(request, "That is among the candidates already.")


def _handle_proposals(request: Request, row: models.Project, wording: str) -> HttpResponse:
    pressed = request.POST.get("proposals")
    meant = set(request.POST.getlist("listed" if pressed == "show-all" else "proposal"))
    if not meant:
        raise InputError("Tick the proposals that you mean.")
    with locked_for_change(row):
        proposals = [proposal for proposal in actions.waiting_proposals(row) if _as_shown(proposal) in meant]
        if len(proposals) < len(meant):
            messages.warning(request, "Some had been reworded or dealt with since you opened the page, and were left.")
        if pressed == "drop":
            actions.set_aside_proposals(proposals)
            record(row, request.user, f"dropped {counted(len(proposals), 'proposal')}")
        elif proposals and pressed == "merge":
            _report_added(request, row, actions.merge_proposals(row, proposals, wording))
        elif proposals:
            _report_added(request, row, actions.show_proposals(row, proposals))
    return redirect("candidates", row.pk)


@analyst(Role.EDITOR)
def candidate(request: Request, row: models.Project, candidate_id: int) -> HttpResponse:
    old = get_object_or_404(row.candidates, pk=candidate_id)
    if "remove" in request.POST:
        return _remove(request, row, old)
    form = CandidateForm(request.POST or None, old)
    if form.is_bound:
        with locked_for_change(row):
            if form.is_valid():
                row.candidates.filter(pk=old.pk).update(**form.changes())
                renamed = f", now “{form.cleaned_data['name']}”" if "name" in form.changed_data else ""
                record(row, request.user, f"edited the candidate “{old.name}”{renamed}")
                return redirect("candidates", row.pk)
    return render(request, f"{PAGES}/candidate.html", {"row": row, "tab": "candidates", "form": form, "old": old})


def _remove(request: Request, row: models.Project, old: models.Candidate) -> HttpResponse:
    ratings = old.ratings.count()
    if ratings and "confirmed" not in request.POST:
        effects = [
            f"The answers of {counted(ratings, 'expert')} about it go too. To keep them, drop it under Screening."
        ]
        return ask_first(request, row, "candidates", f"Remove “{old.name}” for good?", effects)
    with locked_for_change(row):
        record(row, request.user, f"removed the candidate “{old.name}”")
        old.delete()
    return redirect("candidates", row.pk)


@analyst(Role.EDITOR)
@require_POST
def ask(request: Request, row: models.Project) -> HttpResponse:
    """Has the experts' links ask for proposals, for ratings of relevance, or for the questionnaire."""
    wanted, proposed_list = request.POST.get("stage", ""), request.POST.get("proposed_list", "")
    stage = Stage(wanted) if wanted in (Stage.PROPOSE, Stage.SCREEN) else Stage.NONE
    try:
        with locked_for_change(row):
            if row.has_open_room and not stage:
                raise InputError("A room is open. Close it first, or choose its stage under Room.")
            if stage is Stage.PROPOSE:
                row.proposed_list = proposed_list if proposed_list in list(CandidateKind) else ""
                row.save(update_fields=["proposed_list"])
            move_to(row, request.user, stage)
    except InputError as error:
        messages.error(request, error.problems[0])
    return redirect("candidates", row.pk)
