"""Candidates, proposals and ratings of relevance, between their rows and the project value."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from elicitation import models
from elicitation.store.stored_project import StoredProject
from solver.project.candidates import Candidate, CandidateKind, Proposal, Verdict
from solver.project.value import Expert


def candidate_of(row: models.Candidate) -> Candidate:
    kind, verdict, earlier = CandidateKind(row.kind), Verdict(row.verdict), tuple(map(tuple, row.earlier))
    return Candidate(row.name, row.description, kind, row.group, verdict, row.note, earlier)


def with_screening_answers(stored: StoredProject) -> StoredProject:
    """The project with its experts' proposals, ratings of relevance and comments."""
    ids = [row.pk for row in stored.expert_rows]
    proposals: dict[int, list[Proposal]] = defaultdict(list)
    for proposal in models.Proposal.objects.filter(expert_id__in=ids).exclude(text=""):
        proposals[proposal.expert_id].append(Proposal(proposal.text, CandidateKind(proposal.kind), proposal.handled))
    if not proposals and not stored.project.candidates:
        return stored
    relevance: dict[int, dict[str, int]] = defaultdict(dict)
    comments: dict[int, dict[str, str]] = defaultdict(dict)
    rows = models.Relevance.objects.filter(expert_id__in=ids).order_by("candidate_id")
    for pk, name, answer, comment in rows.values_list("expert_id", "candidate__name", "answer", "comment"):
        if answer:
            relevance[pk][name] = answer
        if comment:
            comments[pk][name] = comment
    experts = []
    for pk, expert in zip(ids, stored.project.experts, strict=True):
        experts.append(replace(expert, proposals=tuple(proposals[pk]), relevance=relevance[pk], comments=comments[pk]))
    return replace(stored, project=replace(stored.project, experts=tuple(experts)))


def save_new_candidates(row: models.Project, candidates: Sequence[Candidate]) -> None:
    known = set(row.candidates.values_list("name", flat=True))
    new = [candidate for candidate in candidates if candidate.name not in known]
    models.Candidate.objects.bulk_create(models.Candidate(project=row, **vars(candidate)) for candidate in new)


def save_screening_answers(row: models.Expert, old: Expert, expert: Expert, stamp: int) -> None:
    """Stores what a file has brought for one expert."""
    if not old.proposals:
        models.Proposal.objects.bulk_create(_proposal_rows(row, expert.proposals))
    changed = []
    for name in {**expert.relevance, **expert.comments}:
        if (old.relevance.get(name), old.comments.get(name)) != (expert.relevance.get(name), expert.comments.get(name)):
            changed.append(name)
    if not changed:
        return
    rows = []
    for name, pk in models.Candidate.objects.filter(project=row.project_id, name__in=changed).values_list("name", "pk"):
        answer, comment = expert.relevance.get(name), expert.comments.get(name, "")
        rows.append(models.Relevance(expert=row, candidate_id=pk, answer=answer, comment=comment, stamp=stamp))
    keys, fields = ["expert", "candidate"], ["answer", "comment", "stamp"]
    models.Relevance.objects.bulk_create(rows, update_conflicts=True, unique_fields=keys, update_fields=fields)


def _proposal_rows(expert: models.Expert, proposals: Sequence[Proposal]) -> list[models.Proposal]:
    rows: list[models.Proposal] = []
    for proposal in proposals:
        box = sum(earlier.kind == proposal.kind for earlier in rows)
        rows.append(models.Proposal(expert=expert, box=box, **vars(proposal)))
    return rows
