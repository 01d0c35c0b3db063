"""Choosing among 5,000 alternatives under three limits."""

import random
from dataclasses import replace

from benchmarks.measuring import report, timed, within
from solver.analysis import Analysis
from solver.choosing.decision import decide
from solver.project.choice import Bounds, Choice
from solver.project.value import Project
from solver.report.sections.other_sets import reasons_table
from solver.solve import solve
from tests.builders import flat_project


def with_limits(project: Project, count: int, follows: float) -> Project:
    """`follows` is how far cost goes with the score. The further, the harder a knapsack is."""
    rng, scores = random.Random(1), solve(project).panel.scores
    alternatives = []
    for entry, score in zip(project.alternatives, scores / scores.mean(), strict=True):
        cost = round(1000 * (follows * score + (1 - follows) * rng.uniform(0.2, 1.8)))
        alternatives.append(replace(entry, facts={"Cost": float(cost), "Zone": rng.choice("ABCDEFGH")}))
    choice = Choice(count, (Bounds("Cost", at_most=700.0 * count),), (Bounds("Zone", at_least=1),))
    return replace(project, alternatives=tuple(alternatives), choice=choice)


def measure(project: Project, count: int, follows: float) -> Analysis:
    result = solve(with_limits(project, count, follows))
    within(f"{count} of 5,000, cost following the score by {follows:.0%}", timed(lambda: decide(result)), 5)
    return Analysis(result)


if __name__ == "__main__":
    large = flat_project(5000, 5)
    analyses = [measure(large, count, follows) for count in (10, 100) for follows in (0, 0.7)]
    first = analyses[0]
    explanation = first.explanation
    parts = {
        "why ten others are left out": lambda: reasons_table(explanation),
        "the next-best sets": lambda: explanation.next_best,
        "the budget curve": lambda: explanation.curve(first.decision.limits.budgets[0]),
        "the chances": lambda: first.choice_chances,
    }
    for name, work in parts.items():
        report(f"For the first: {name}", f"{timed(work):.1f} s")
    report("… from so many draws", str(first.choice_chances.draws))
