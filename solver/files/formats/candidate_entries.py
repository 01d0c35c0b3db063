"""Candidates, proposals and ratings of relevance as a project file has them."""

from dataclasses import replace

from solver.files.formats.entries import EntryReader
from solver.files.formats.paths import Document, Path
from solver.files.formats.schema import CandidateEntry, ExpertEntry
from solver.method.screening import ScreeningRule
from solver.project.candidates import Candidate, Proposal, Verdict
from solver.project.names import NameIndex
from solver.project.value import Expert, Project


def screening_settings(project: Project) -> Document:
    """The project's own keys for screening, where they are not at their defaults."""
    settings: Document = {}
    if project.screening_rule is not ScreeningRule.SHARE:
        settings["screening_rule"] = project.screening_rule.value
    if project.range_threshold is not None:
        settings["range_threshold"] = project.range_threshold
    if project.candidates:
        settings["candidates"] = [_candidate_entry(candidate) for candidate in project.candidates]
    return settings


def _candidate_entry(candidate: Candidate) -> Document:
    entry = {
        "name": candidate.name,
        "description": candidate.description,
        "kind": candidate.kind.value,
        "group": candidate.group,
        "verdict": "" if candidate.verdict is Verdict.NONE else candidate.verdict.value,
        "note": candidate.note,
        "earlier": [list(counts) for counts in candidate.earlier],
    }
    return {key: value for key, value in entry.items() if value}


def screening_answers(expert: Expert) -> Document:
    """An expert's keys for proposing and screening, where they have any."""
    proposals = [{"text": each.text, "kind": each.kind.value, "handled": each.handled} for each in expert.proposals]
    entry = {"proposals": proposals, "relevance": dict(expert.relevance), "comments": dict(expert.comments)}
    return {key: value for key, value in entry.items() if value}


def candidate_of(entry: CandidateEntry) -> Candidate:
    earlier = tuple(map(tuple, entry.earlier))
    return Candidate(entry.name, entry.description, entry.kind, entry.group, entry.verdict, entry.note, earlier)


def with_screening_answers(
    entries: EntryReader, candidates: NameIndex, expert: Expert, entry: ExpertEntry, path: Path
) -> Expert:
    comments = entries.by_name(entry.comments, candidates, (*path, "comments"), None)
    return replace(
        expert,
        proposals=tuple(Proposal(given.text, given.kind, given.handled) for given in entry.proposals if given.text),
        relevance=entries.by_name(entry.relevance, candidates, (*path, "relevance"), None),
        comments={name: text for name, text in comments.items() if text},
    )
