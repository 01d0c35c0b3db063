"""A project's candidates with their figures, and making the kept ones its criteria and alternatives."""

from collections import Counter
from dataclasses import dataclass, replace

from solver.method.screening import RELEVANT_FROM, STEPS, RelevanceFigures, ScreeningRule, relevance_figures
from solver.project.candidates import Candidate, CandidateKind, Verdict
from solver.project.names import NameIndex, fold
from solver.project.value import Alternative, Criterion, Project


@dataclass(frozen=True)
class ScreenedCandidate:
    candidate: Candidate
    counts: tuple[int, ...]  # how many gave each answer from 1 to 5
    figures: RelevanceFigures | None  # None while nobody has rated it
    rule: ScreeningRule  # the project's

    @property
    def answers(self) -> int:
        return sum(self.counts)

    @property
    def last_share(self) -> float | None:
        """The share who answered 4 or 5 in the last round. None if this is the first."""
        counts = self.candidate.earlier[-1] if self.candidate.earlier else ()
        return sum(counts[RELEVANT_FROM - 1 :]) / sum(counts) if any(counts) else None

    @property
    def advice(self) -> Verdict:
        """What the project's rule says."""
        if self.figures is None:
            return Verdict.NONE
        return Verdict.KEEP if self.figures.keep[self.rule] else Verdict.DROP

    def goes_against_the_rule(self, verdict: Verdict) -> bool:
        return {verdict, self.advice} == {Verdict.KEEP, Verdict.DROP}


def screened_candidates(project: Project) -> list[ScreenedCandidate]:
    """Every candidate in the project's order. Criteria are held against criteria, and alternatives likewise."""
    experts = [expert for expert in project.experts if expert.included]
    screened = {}
    for kind in CandidateKind:
        candidates = [candidate for candidate in project.candidates if candidate.kind is kind]
        answers = [[e.relevance[entry.name] for e in experts if entry.name in e.relevance] for entry in candidates]
        figures = relevance_figures(answers, project.range_threshold)
        for candidate, given, own in zip(candidates, answers, figures, strict=True):
            counts = tuple(map(given.count, STEPS))
            screened[candidate.name] = ScreenedCandidate(candidate, counts, own, project.screening_rule)
    return [screened[candidate.name] for candidate in project.candidates]


def has_been_screened(project: Project) -> bool:
    return any(expert.relevance for expert in project.experts if expert.included)


def with_kept_candidates(project: Project) -> Project:
    """The project with its kept candidates in its lists. One that is there already is left as it is."""
    kept = [candidate for candidate in project.candidates if candidate.verdict is Verdict.KEEP]
    known = NameIndex(project.alternative_names, "alternatives")
    alternatives = list(project.alternatives)
    for candidate in kept:
        if candidate.kind is CandidateKind.ALTERNATIVES and not known.find(candidate.name):
            alternatives.append(Alternative(candidate.name, candidate.description))
    criteria = _with_criteria(project, [candidate for candidate in kept if candidate.kind is CandidateKind.CRITERIA])
    return replace(project, criteria=criteria, alternatives=tuple(alternatives))


def _with_criteria(project: Project, kept: list[Candidate]) -> tuple[Criterion, ...]:
    """The project's criteria and the kept ones. A group becomes a main criterion if two or more of it are kept."""
    criteria = {fold(criterion.name): criterion for criterion in project.criteria}
    group_sizes = Counter(fold(candidate.group) for candidate in kept)
    for candidate in kept:
        if fold(candidate.name) in criteria:
            continue
        group, parent = fold(candidate.group), None
        if group and group != fold(candidate.name) and (group_sizes[group] > 1 or group in criteria):
            parent = criteria.setdefault(group, Criterion(candidate.group)).name
        criteria[fold(candidate.name)] = Criterion(candidate.name, candidate.description, parent)
    return tuple(criteria.values())
