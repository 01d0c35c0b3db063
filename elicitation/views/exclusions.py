"""Leaving comparisons out of the results: one of an expert's, or all that are inconsistent."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes.impact import TrialChange
from elicitation.panel import exclusions
from elicitation.store.loading import load, load_lists
from elicitation.views.confirmation import ask_first, wants_to_be_asked
from solver.project.messages import counted, listed
from solver.project.parts import Part
from solver.project.readiness import about_page

COMPARISONS, EXPERTS = "comparisons", "experts"
WAYS = {COMPARISONS: "Leave out only those comparisons", EXPERTS: "Leave out those experts"}
WITHOUT_A_LINE = "Ratings go on counting where their comparison is left out, on an assumed straight line."


def inconsistent(request: Request, row: models.Project) -> HttpResponse:
    if wants_to_be_asked(request) and request.POST.get("confirmed") not in WAYS:
        stored = load(row)
        if failing := exclusions.failing_comparisons(stored):
            before = stored.project
            after = {
                COMPARISONS: exclusions.without_comparisons(before, failing),
                EXPERTS: exclusions.without_experts(before, failing),
            }
            effects = _effects(failing, sum(expert.included for expert in before.experts))
            return ask_first(
                request, row, "project", "Leave out what is inconsistent?", effects, WAYS, TrialChange(before, after)
            )
    whole_experts = request.POST.get("confirmed") != COMPARISONS
    messages.success(request, exclusions.leave_out_inconsistent(request, row, whole_experts))
    return redirect("project", row.pk)


def _effects(failing: exclusions.Pages, panel: int) -> list[str]:
    pages = [page for own in failing.values() for page in own]
    effects = [
        f"You leave out {counted(len(pages), 'inconsistent comparison')}, or else all the answers of "
        f"{len(failing):,} of {counted(panel, 'expert')}: {listed(failing, most=12)}."
    ]
    if any(page.part is Part.REFERENCES for page in pages):
        effects.append(WITHOUT_A_LINE)
    return [*effects, "No answer is deleted, and you can undo it."]


@analyst(Role.EDITOR)
@require_POST
def comparison(request: Request, row: models.Project, expert_id: int) -> HttpResponse:
    """Leaves one comparison out, or brings it back. `leave-out` or `include` holds the key of the comparison's page."""
    person, lists = get_object_or_404(row.experts, pk=expert_id), load_lists(row, alternatives=[])
    is_left_out = "leave-out" in request.POST
    pages = lists.comparison_pages([request.POST.get("leave-out") or request.POST.get("include", "")])
    if not pages:
        raise Http404
    (page,) = pages
    if is_left_out and "confirmed" not in request.POST:
        before = load(row).project
        trial = TrialChange(before, {"": exclusions.without_comparisons(before, {person.name: pages})})
        effects = ["Their other answers go on counting, and this comparison counts again when you include it."]
        if page.part is Part.REFERENCES and before.criterion[str(page.criterion)].rated:
            effects.append(WITHOUT_A_LINE)
        title = f"Leave out the comparison “{about_page(page)}” of {person.name}?"
        return ask_first(request, row, "project", title, effects, {"": "Leave it out"}, trial)
    exclusions.set_left_out(request, lists, person, page, is_left_out)
    messages.success(request, "The comparison is left out." if is_left_out else "The comparison counts again.")
    return redirect("expert", row.pk, person.pk)
