"""Seeded, simulated experts who answer whatever their questionnaire asks next. For tests and benchmarks."""

import random
from dataclasses import dataclass, replace

import numpy as np

from solver.project.parts import Part
from solver.project.posed_comparisons import posed_references
from solver.project.steps import Progress
from solver.project.value import Alternative, Answers, Criterion, Expert, Project
from solver.solve import solve

RATING_NOISE = 5  # on the scale from 1 to 100, on which true values have a standard deviation of 18


@dataclass(frozen=True)
class Mind:
    """What one expert would say. It says the same whichever questionnaire asks."""

    name: str
    importance: dict  # by criterion
    likely: dict  # by criterion, then alternative
    bend: dict  # by criterion: how worth grows with the score
    seed: int = 0
    slip: float = 0  # the standard deviation of the logarithm of a comparison's answer, before it is rounded

    def compare(self, about, strength):
        items = tuple(strength)
        best, worst = max(items, key=strength.get), min(reversed(items), key=strength.get)
        top = min(9, max(2, round(strength[best] / strength[worst])))
        answers, pairs = Answers(items, best, worst), {}
        for more, less in answers.questions:
            slip = random.Random(f"{self.seed}/{self.name}/{about}/{more}/{less}").lognormvariate(0, self.slip)
            pairs[more, less] = min(top, max(1, round(slip * strength[more] / strength[less])))
        return replace(answers, pairs=pairs | {(best, worst): top})

    def compare_references(self, leaf, names):
        worth = {name: 1 + 8 * ((self.likely[leaf][name] - 1) / 99) ** self.bend[leaf] for name in names}
        return self.compare(leaf, worth)


def study(alternatives, criteria, experts=1, correlation=0.0, seed=0):
    """An unanswered project and its experts' minds. `correlation` is that of any two criteria."""
    rng = np.random.default_rng([seed, alternatives, criteria])
    names, leaves = [f"Option {n + 1}" for n in range(alternatives)], [f"Criterion {n + 1}" for n in range(criteria)]
    covariance = np.full((criteria, criteria), correlation) + (1 - correlation) * np.eye(criteria)
    truth = 50 + 18 * rng.multivariate_normal(np.zeros(criteria), covariance, alternatives, method="cholesky").T
    importance, minds = 9 ** rng.random(criteria), []
    for number in range(experts):
        seen = (truth + rng.normal(0, RATING_NOISE, truth.shape)).round().clip(1, 100).tolist()
        own = importance * rng.lognormal(0, 0.3, criteria)
        likely = {leaf: dict(zip(names, row, strict=True)) for leaf, row in zip(leaves, seen, strict=True)}
        bend = dict(zip(leaves, rng.uniform(1, 2, criteria), strict=True))
        minds.append(Mind(f"Expert {number + 1}", dict(zip(leaves, own, strict=True)), likely, bend, seed))
    project = Project(
        "Simulated study",
        criteria=tuple(map(Criterion, leaves)),
        alternatives=tuple(map(Alternative, names)),
        experts=tuple(Expert(mind.name) for mind in minds),
    )
    return project, minds


def answer_step(project, progress, step, mind):
    expert, leaf, items = progress.expert, step.criterion, progress.items(step)
    if step.part is Part.IMPORTANCE:
        answers = mind.compare(leaf, {name: mind.importance[name] for name in items})
        return replace(expert, importance={**expert.importance, leaf: answers})
    if step.part is Part.RATINGS:
        given = {name: (mind.likely[leaf][name],) * 3 for name in items}
        return replace(expert, ratings={**expert.ratings, leaf: {**expert.ratings.get(leaf, {}), **given}})
    answers = mind.compare_references(leaf, posed_references(project, expert, project.criterion[leaf]).items)
    return replace(expert, comparisons={**expert.comparisons, leaf: answers})


def interview(project, expert, mind, pages=None):
    """The expert after so many pages, or after all."""
    while pages != 0:
        progress = Progress(project, expert)
        step = progress.next_open()
        if step is None:
            break
        expert = replace(answer_step(project, progress, step, mind), set_aside={})
        pages = pages and pages - 1
    return expert


def answered_by(project, minds, pages=None):
    pairs = zip(project.experts, minds, strict=True)
    return replace(project, experts=tuple(interview(project, expert, mind, pages) for expert, mind in pairs))


def entries(project):
    """Ratings, answers, and the two ends of each comparison of criteria."""
    count = 0
    for expert in project.experts:
        count += sum(map(len, expert.ratings.values())) + 2 * len(expert.importance)
        count += sum(len(answers.pairs) for answers in (*expert.importance.values(), *expert.comparisons.values()))
    return count


def with_answers_of(blank, source):
    """The first expert of `source` answers again. A pair that they were never asked gets their priorities' ratio."""
    given, result = source.experts[0], solve(source)
    expert = replace(blank.experts[0], importance=given.importance)
    while step := (progress := Progress(blank, expert)).next_open():
        leaf, items = step.criterion, progress.items(step)
        if step.part is Part.RATINGS:
            ratings = {name: given.ratings[leaf][name] for name in items}
            expert = replace(expert, ratings={**expert.ratings, leaf: ratings})
            continue
        row = result.panel.crisp_priorities[source.leaves.index(source.criterion[leaf])]
        worth = dict(zip(source.alternative_names, row, strict=True))
        answers = posed_references(blank, progress.expert, blank.criterion[leaf])
        pairs = {(more, less): min(9, max(1, round(worth[more] / worth[less]))) for more, less in answers.questions}
        if set(items) == set(given.comparisons[leaf].items):
            pairs = given.comparisons[leaf].pairs
        expert = replace(expert, comparisons={**expert.comparisons, leaf: replace(answers, pairs=pairs)})
    return replace(blank, experts=(expert,))
