"""Seeded, made-up comparisons and projects, for tests and benchmarks."""

import io
import random
from dataclasses import replace
from datetime import UTC, date, datetime

from openpyxl import Workbook

from solver.method.comparison import SINGLE_ITEM, Comparison
from solver.method.options import METHODS, Options
from solver.method.pooling import Pooling
from solver.method.references import choose_references
from solver.method.scales import FIVE_RATINGS, FIVE_WORDS, PAPER, Scale, Term
from solver.method.weights import WeightProblem
from solver.project.choice import Bounds, Choice
from solver.project.questions import OwnQuestion, QuestionKind
from solver.project.value import Alternative, Answers, Criterion, CriterionKind, Expert, Project, Round
from solver.project.words import OwnWords
from solver.report.context import ReportContext
from solver.report.formats import WORKBOOK, write_report
from solver.report.outline import Outline, build_report
from solver.report.slow_analyses import RANKING_SIMULATION

CHARTS_OF_ANY_RANKING = [
    "weights",
    "panel",
    "rounds",
    "ranking",
    "contributions",
    "rank-chances",
    "curve",
    "sensitivity",
]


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


def random_scale(rng):
    """An answer scale of one's own, whose steps may be very wide."""
    spread = rng.choice([0.05, 0.3, 0.9])
    terms = [Term("Equally", (1, 1, 1))]
    for middle in sorted(rng.uniform(1, rng.choice([2, 9, 30])) for _ in range(8)):
        low, high = middle * (1 - spread * rng.random()), middle * (1 + 2 * spread * rng.random())
        terms.append(Term(f"About {middle}", (low, middle, high)))
    return Scale(tuple(terms))


def random_problem(rng, method):
    """A comparison of careful, careless or wild answers, under any scale, grid and rule for ties."""
    size = rng.choice([2, 3, 4, 5, 5, 7, 9, 14] if "linear" in method else [2, 3, 4, 5, 5, 7])
    comparison = random_comparison(rng, size, wild=rng.random() < 0.5)
    if rng.random() < 0.35:
        comparison = plausible_answers(rng, [str(item) for item in range(size)]).comparison()
    scale = rng.choice([PAPER, FIVE_WORDS, random_scale(rng)])
    if scale == FIVE_WORDS:
        bo, ow = (tuple((step + 1) // 2 for step in row) for row in (comparison.bo, comparison.ow))
        comparison = replace(comparison, bo=bo, ow=ow)
    levels = rng.choice([2, 3, 4, 9, 17, 18, 129, 129, 129, "exact"])
    return WeightProblem.of(comparison, Options(method, levels, rng.random() < 0.85, scale))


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


ODD_NAMES = [
    "NA",
    "None",
    "007",
    "1e3",
    "1-2",
    "=1+1",
    "#N/A",
    "TRUE",
    "Zoë",
    "物流",
    "تكلفة",
    "a_x0041_b",
    "<b>",
    "'q",
    "best",
    "1,5",
]


def odd_project(rng):
    """Awkward names and every optional field, with answers in every state of completion."""
    leaves = rng.sample(ODD_NAMES, rng.randint(2, 5))
    alternatives = rng.sample(ODD_NAMES, rng.randint(0, 7))
    criteria = [Criterion("Top", "two\nlines")] + [
        Criterion(name, rng.choice(["", "=A1"]), rng.choice([None, "Top"]) if place else "Top")
        for place, name in enumerate(leaves)
    ]
    values = {name: (rng.random() * 1e6,) * 3 for name in alternatives}
    criteria[1] = replace(criteria[1], unit="€/m²", better=rng.choice(["higher", "lower"]), values=values)
    project = Project(
        *(rng.choice(ODD_NAMES), rng.choice(["", "Why?"]), rng.choice(["", "Hello"])),
        *((rng.choice([-5.5, 0.0]), 60.0), rng.randint(2, 9), rng.randint(1, 9)),
        Options(rng.choice(list(METHODS)), rng.choice([2, 129, "exact"]), rng.random() < 0.5),
        *(rng.random() < 0.5, rng.random() < 0.5, tuple(criteria)),
        tuple(Alternative(name, rng.choice(["", "1.5"])) for name in alternatives),
    )

    def altered(given):
        if len(given.items) == 1:
            return given
        kept = {pair: value for pair, value in given.pairs.items() if rng.random() < 0.6}
        first = replace(given, pairs={pair: value % 9 + 1 for pair, value in given.pairs.items()})
        best_only = replace(
            given, worst=None, pairs={pair: value for pair, value in kept.items() if pair[0] == given.best}
        )
        return rng.choice([given, replace(given, pairs=kept), best_only, replace(given, first=first, reason="=So")])

    def expert(name):
        whole, leaf = answered(project, name, rng), leaves[-1]
        details = {"weight": rng.uniform(0.1, 3), "group": rng.choice(["", "007"]), "email": "e@example.org"}
        details |= {"included": rng.random() < 0.5, "sent": rng.random() < 0.5}
        details |= {
            part: {key: altered(a) for key, a in getattr(whole, part).items()} for part in ("importance", "comparisons")
        }
        if len(alternatives) > 1 and rng.random() < 0.5:
            details["ratings"] = {**whole.ratings, leaf: dict(list(whole.ratings[leaf].items())[1:])}
            details |= {"drafts": {leaf: {alternatives[0]: ("9", "x", "")}}, "spreads": {leaf: 2.5}}
        return replace(whole, **details)

    return replace(project, experts=tuple(map(expert, rng.sample(ODD_NAMES, rng.randint(0, 3)))))


def odd_later_project(rng):
    """An odd project that also uses what format 2 added."""
    project = odd_project(rng)
    own = Scale(tuple(Term(ODD_NAMES[step], (1 + step / 3, 1 + step, 1 + step * 1.5)) for step in range(9)))
    scale = rng.choice([PAPER, FIVE_WORDS, own])
    names = project.alternative_names

    def later(answers):
        steps = len(scale.terms)
        answers = replace(answers, pairs={pair: min(step, steps) for pair, step in answers.pairs.items()}, first=None)
        if (answers.best, answers.worst) in answers.pairs and rng.random() < 0.4:
            return replace(answers, second=answers.pairs[answers.best, answers.worst] % steps + 1)
        return answers

    def moved_on(answers):
        if not answers.pairs:
            return answers
        figures = {name: 1000.5 + place for place, name in enumerate(answers.items)}
        return replace(answers, figures=figures, asked_as=rng.choice([None, CriterionKind.COMPARED]))

    def expert(given):
        leaf = project.leaves[-1].name
        return replace(
            given,
            importance={key: later(answers) for key, answers in given.importance.items()},
            comparisons={key: moved_on(later(answers)) for key, answers in given.comparisons.items()},
            weighs=rng.random() < 0.5,
            judges=rng.choice([None, (), ("Top", leaf)]),
            cannot_judge=rng.choice([{}, {leaf: "all"}, {leaf: names[:2]} if names else {}]),
            profile=rng.choice([{}, {"=Role": "007", "Years": 12.5, "name": "1,5"}, {"Years": 0.0}]),
            consented=rng.choice([None, datetime(2026, 3, 1, 9, 30, tzinfo=UTC)]),
            language=rng.choice(["", "fa", "zh-hans"]),
            brought_back=rng.choice([(), names[:2]]),
            entered_by=rng.choice([(), ("007",), ("a@b", "c")]),
        )

    facts = [{}, {"name": 12.5, "=Zone": "007"}, {"name": -3.0, "1e3": "1,5"}]
    bounds = (Bounds("name", 0, 1e6), Bounds("Gone", at_most=0.1))
    criteria = [replace(criterion, weight=rng.choice([None, 0, 2.5])) for criterion in project.criteria]
    return replace(
        project,
        options=replace(project.options, answer_scale=scale),
        every_answer=rng.random() < 0.5,
        short=rng.random() < 0.3,
        pooling=rng.choice([Pooling.ARITHMETIC, Pooling.GEOMETRIC]),
        rating_words=rng.choice([None, FIVE_RATINGS, own]),
        wording=rng.choice([OwnWords(), OwnWords(*ODD_NAMES[:8]), OwnWords(criteria="{more}")]),
        language=rng.choice(["", "en", "id"]),
        alternatives=tuple(replace(entry, facts=rng.choice(facts)) for entry in project.alternatives),
        choice=rng.choice([Choice(), Choice(0), Choice(None, bounds, bounds[:1], bounds[1:], names[:2], names[1:3])]),
        consent=rng.choice(["", "1.50", "I agree.\nReally."]),
        questions=(
            OwnQuestion("=Role", QuestionKind.CHOICE, ("007", "TRUE", "物流")),
            OwnQuestion("Years", QuestionKind.NUMBER),
            OwnQuestion("name"),
        ),
        criteria=(replace(criteria[0], weight=1.5), *criteria[1:]),
        experts=tuple(map(expert, project.experts)),
    )


def odd_project_in_rounds(rng):
    """Each round is a project of its own, as lists and experts may change between rounds."""
    project, closed = odd_later_project(rng), datetime(2026, 3, 1, 9, 30, tzinfo=UTC)
    first = Round(odd_project(rng), closed, {"criteria": {"Top": project.criteria[1].name}})
    return replace(project, rounds=(first, Round(odd_later_project(rng), closed)), round_closed=rng.random() < 0.5)


def workbook_of_results(analysis):
    return write_report("xlsx", WORKBOOK, ReportContext(analysis, date(2030, 1, 2)))


def summary_of(analysis, simulated=True):
    """The paragraphs that open a report: its caution, if it has one, and then the result in brief."""
    context = ReportContext(analysis, skipped=[] if simulated else [RANKING_SIMULATION])
    report = build_report(Outline(["in-brief"]), context)
    return [*filter(None, [report.caution]), *report.sections[0].statements]


def study(experts=15, sizes=(4, 4, 4, 4), alternatives=6, seed=0):
    """A panel as papers have it: main criteria with sub-criteria, and experts who have said who they are."""
    rng = random.Random(seed)
    mains = ["Economic", "Environmental", "Social", "Technical", "Legal"][: len(sizes)]
    aspects = ["risk", "benefit in the long term", "cost", "acceptance", "reliability"]
    criteria = [Criterion(main) for main in mains]
    for main, size in zip(mains, sizes, strict=True):
        criteria += [Criterion(f"{main} {aspect}", parent=main) for aspect in aspects[:size]]
    sector = OwnQuestion("Sector", QuestionKind.CHOICE, ("Industry", "University", "Government", "Charity"))
    project = Project(
        "Made-up study of sites",
        criteria=tuple(criteria),
        alternatives=tuple(Alternative(f"Site {letter}") for letter in "ABCDEFGHIJKL"[:alternatives]),
        questions=(sector, OwnQuestion("Years of experience", QuestionKind.NUMBER)),
    )
    panel = []
    for number in range(experts):
        profile = {"Sector": rng.choices(sector.choices, (6, 5, 2, 1))[0], "Years of experience": rng.randint(3, 30)}
        panel.append(replace(answered(project, f"Member {number + 1}", rng), profile=profile))
    return replace(project, experts=tuple(panel))
