"""Seeded, made-up comparisons and projects, for tests and benchmarks."""

import io
import random
from dataclasses import replace

from openpyxl import Workbook

from solver.method.comparison import SINGLE_ITEM, Comparison
from solver.method.references import choose_references
from solver.project import Alternative, Answers, Criterion, Expert, Project


def random_comparison(rng, size, wild=False):
    """With `wild`, an answer may exceed best over worst."""
    if size == 1:
        return SINGLE_ITEM
    extreme = rng.randint(1, 9)
    best, worst = rng.sample(range(size), 2)
    bo, ow = ([rng.randint(1, 9 if wild else extreme) for _ in range(size)] for _ in range(2))
    bo[best], ow[best], bo[worst], ow[worst] = 1, extreme, extreme, 1
    return Comparison(tuple(bo), tuple(ow), best, worst)


def plausible_answers(rng, best_first):
    """Answers that roughly follow the given order, as a careful expert's would."""
    size, extreme = len(best_first), rng.randint(5, 9)
    if size == 1:
        return Answers(tuple(best_first))
    inner = sorted(rng.uniform(0.1, 0.9) for _ in range(size - 2))
    bo = (1, *(round(extreme**share) for share in inner), extreme)
    ow = (extreme, *(min(extreme, round(extreme ** (1 - share)) + rng.randint(0, 1)) for share in inner), 1)
    return Answers.of(tuple(best_first), Comparison(bo, ow, 0, size - 1))


def answered(project, name, rng):
    low, high = project.scale
    importance = {
        parent: replace(plausible_answers(rng, rng.sample(names, len(names))), items=names)
        for parent, names in project.compared_groups.items()
    }

    def rating():
        likely = round(rng.uniform(low, high), 1)
        return max(low, round(likely - rng.randint(0, 6), 1)), likely, min(high, round(likely + rng.randint(0, 6), 1))

    rated = [leaf for leaf in project.rated_leaves if not leaf.measured]
    expert = Expert(
        name, importance=importance, ratings={c.name: {a: rating() for a in project.alternative_names} for c in rated}
    )
    comparisons = {}
    for leaf in project.rated_leaves:
        references = choose_references(project.ratings(expert, leaf), project.references)
        answers = plausible_answers(rng, references if leaf.better == "lower" else references[::-1])
        comparisons[leaf.name] = replace(answers, items=references)
    return replace(expert, comparisons=comparisons)


def flat_project(alternatives=8, criteria=3, experts=1, seed=0):
    """Past 30 criteria they are grouped in tens, as one comparison cannot hold them."""
    rng, grouped = random.Random(seed), criteria > 30
    groups = [Criterion(f"Group {number + 1}") for number in range((criteria + 9) // 10 * grouped)]
    leaves = [
        Criterion(f"Criterion {n + 1}", parent=groups[n // 10].name if grouped else None) for n in range(criteria)
    ]
    project = Project(
        "Made-up project",
        criteria=(*groups, *leaves),
        alternatives=tuple(Alternative(f"Option {number + 1}") for number in range(alternatives)),
    )
    return replace(project, experts=tuple(answered(project, f"Expert {number + 1}", rng) for number in range(experts)))


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book)


def saved(book):
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
