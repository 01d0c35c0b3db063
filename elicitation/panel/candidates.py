"""What the analyst does with proposals and candidates. Call each of these inside the project's lock."""

from collections.abc import Sequence

from django.db.models import QuerySet
from django.db.models.functions import Lower

from elicitation import models
from elicitation.store.screening import save_new_candidates
from elicitation.store.stored_project import StoredProject
from solver.errors import InputError
from solver.project import size_limits
from solver.project.candidates import Candidate, CandidateKind, Verdict
from solver.project.names import fold
from solver.project.screening import screened_candidates


def waiting_proposals(row: models.Project) -> QuerySet[models.Proposal]:
    """The proposals that the analyst has yet to look at, with those that begin alike together."""
    waiting = models.Proposal.objects.filter(expert__project=row, handled=False).exclude(text="")
    return waiting.select_related("expert").order_by("-kind", Lower("text"), "pk")


def add_candidates(row: models.Project, candidates: Sequence[Candidate]) -> list[str]:
    """Adds those whose names are new, and returns their names."""
    known = set(map(fold, row.candidates.values_list("name", flat=True)))
    new: dict[str, Candidate] = {}
    for candidate in candidates:
        if fold(candidate.name) not in known:
            new.setdefault(fold(candidate.name), candidate)
    size_limits.refuse_above(len(known) + len(new), size_limits.CANDIDATES, "candidates")
    save_new_candidates(row, list(new.values()))
    return [candidate.name for candidate in new.values()]


def show_proposals(row: models.Project, proposals: Sequence[models.Proposal]) -> list[str]:
    """Makes a candidate of each. Proposals in the same words become one."""
    added = add_candidates(row, [Candidate(each.text, kind=CandidateKind(each.kind)) for each in proposals])
    set_aside_proposals(proposals)
    return added


def merge_proposals(row: models.Project, proposals: Sequence[models.Proposal], wording: str) -> list[str]:
    """Makes one candidate of them, in this wording or else in the first one's."""
    if len({proposal.kind for proposal in proposals}) > 1:
        raise InputError("A criterion and an alternative cannot be merged. Tick proposals from one list.")
    added = add_candidates(row, [Candidate(wording or proposals[0].text, kind=CandidateKind(proposals[0].kind))])
    set_aside_proposals(proposals)
    return added


def set_aside_proposals(proposals: Sequence[models.Proposal]) -> None:
    """Takes proposals off the analyst's list. One that is being reworded at this moment stays on it."""
    for proposal in proposals:
        models.Proposal.objects.filter(pk=proposal.pk, text=proposal.text).update(handled=True)


def begin_another_round(stored: StoredProject) -> int:
    """Notes where the experts stood on each undecided candidate, and returns how many of those there are."""
    undecided = [entry for entry in screened_candidates(stored.project) if entry.candidate.verdict is Verdict.UNDECIDED]
    if not undecided:
        raise InputError("No candidate is undecided. Mark those that are to be rated again.")
    for entry in undecided:
        size_limits.refuse_above(len(entry.candidate.earlier) + 2, size_limits.ROUNDS, "rounds of screening")
        if entry.answers:
            earlier = [*entry.candidate.earlier, entry.counts]
            stored.row.candidates.filter(name=entry.candidate.name).update(earlier=earlier)
    return len(undecided)
