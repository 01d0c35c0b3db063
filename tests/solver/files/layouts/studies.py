"""Random studies, written out in each layout with random offsets, orders and extra columns."""

import json
from dataclasses import dataclass, field

from tests.builders import plausible_answers

CRITERIA = ["Rent", "Noise", "Car parking", "Daylight", "Coût total", "Lead time (days)", "Staff", "R&D", "Max load"]
ALTERNATIVES = ["Mill", "Quay", "Old barn", "Zoë Park", "Depot 7", "North-east", "Yard"]
EXTRAS = {"Team": ["sales", "legal"], "Years": [1, 4, 12, 30], "Any remarks?": ["fine", None], "Floor": [1, 2, 3]}
FRAMES = [
    ("bo_{}", "ow_{}"),
    ("BTO: {}", "OTW: {}"),
    ("{} BO", "{} OW"),
    ("{}_best", "{}_worst"),
    (
        "How much more important is your most important criterion? [{}]",
        "How much more important is each than your least important criterion? [{}]",
    ),
    ("Q3 Compare the best with - {}", "Q4 Compare with the worst - {}"),
    ("El mejor frente a {}", "{} frente al peor"),
]
SILENT_FRAMES = [("Q3 [{}]", "Q4 [{}]"), ("{}", "{}"), ("Paras verrattuna: {}", "{} verrattuna huonoimpaan")]
SPELLINGS = [
    lambda step: step,
    lambda step: f"{step}: {'same' if step == 1 else 'more'}",
    lambda step: f"({step}, {step}, {step})" if step in (1, 9) else f"({step - 1}, {step}, {step + 1})",
]


@dataclass
class Written:
    layout: str
    rows: list
    pairs: list = field(default_factory=list)  # of each expert: {parent or leaf: {(more, less): step}}
    ratings: list = field(default_factory=list)  # of each expert: {criterion: {alternative: rating}}
    measured: dict = field(default_factory=dict)  # {criterion: (better, weight, {alternative: rating})}


@dataclass
class Answered:
    best: str
    worst: str
    bo: dict
    ow: dict
    pairs: dict


def answered(rng, items):
    """Ties with an end are left out: where no cell names the ends, a tie may be read as either."""
    while True:
        answers = plausible_answers(rng, rng.sample(items, len(items)))
        if 1 not in answers.pairs.values():
            break
    best, worst, pairs = answers.best, answers.worst, answers.pairs
    bo = {item: pairs.get((best, item), 1) for item in items}
    ow = {item: pairs.get((item, worst), 1) for item in items}
    return Answered(best, worst, bo, ow, dict(pairs))


def some(rng, names, least=3):
    return rng.sample(names, rng.randint(least, min(7, len(names))))


def extras(rng, count):
    """Columns as (heading, cells)."""
    headings = rng.sample(sorted(EXTRAS), rng.randint(0, 3))
    return [(heading, [rng.choice(EXTRAS[heading]) for _ in range(count)]) for heading in headings]


def as_rows(columns):
    return [[heading for heading, _ in columns], *map(list, zip(*(cells for _, cells in columns), strict=True))]


def moved(rng, rows):
    left = [None] * rng.randint(0, 3)
    return [*([[]] * rng.randint(0, 4)), *([*left, *row] for row in rows)]


def solver_sheet(rng):
    items, spell = some(rng, CRITERIA), rng.choice(SPELLINGS)
    given = answered(rng, items)
    labels = ["Names of Criteria", "Select the Best", "Select the Worst", "Best to Others", "Others to the Worst"]
    if rng.random() < 0.3:
        labels = ["Kriteerit", "Valitse paras", "Valitse huonoin", "Paras muihin", "Muut huonoimpaan"]
    working = [None, rng.random(), 3]
    rows = [
        [labels[0], *items],
        [],
        [labels[1], given.best],
        [labels[2], given.worst],
        [],
        [labels[3], *items, None, "Scales"],
        [given.best, *(spell(given.bo[item]) for item in items), *working],
        *([[]] * rng.randint(1, 3)),
        [labels[4], given.worst],
        *([item, spell(given.ow[item]), None, None, *working] for item in rng.sample(items, len(items))),
        [],
        ["Ksi*", 0.02],
    ]
    if labels[0] == "Kriteerit":
        start = rows.index([labels[4], given.worst]) + 1
        rows[start : start + len(items)] = [[item, spell(given.ow[item])] for item in items]
    return Written("solver", rows, [{None: given.pairs}])


def criterion_rows(rng):
    items, spell = some(rng, CRITERIA), rng.choice(SPELLINGS)
    given = answered(rng, items)
    bo, ow = rng.choice([("BO", "OW"), ("best_to_others", "others_to_worst"), ("Best", "Worst"), ("Mejor", "Peor")])
    columns = [
        (rng.choice(["Criterion", "Kriterium", "Barrier", "What"]), items),
        (bo, [spell(given.bo[item]) for item in items]),
        (ow, [spell(given.ow[item]) for item in items]),
    ]
    rng.shuffle(columns)
    if rng.random() < 0.5:
        columns.insert(0, ("No", range(1, len(items) + 1)))
    return Written("criterion-rows", as_rows(columns + extras(rng, len(items))), [{None: given.pairs}])


def respondent_rows(rng):
    items, spell = some(rng, CRITERIA), rng.choice(SPELLINGS)
    panel = [answered(rng, items) for _ in range(rng.randint(2, 12))]
    names_ends = rng.random() < 0.6
    bo, ow = rng.choice(FRAMES + SILENT_FRAMES if names_ends else FRAMES)
    blocks = [
        [(bo.format(item), [spell(each.bo[item]) for each in panel]) for item in items],
        [(ow.format(item), [spell(each.ow[item]) for each in panel]) for item in rng.sample(items, len(items))],
    ]
    rng.shuffle(blocks)
    columns = [("Timestamp", ["2026-03-02 09:00"] * len(panel)), ("Name", [f"P{n}" for n in range(len(panel))])]
    if names_ends:
        ends = [("Which matters most?", [e.best for e in panel]), ("Which matters least?", [e.worst for e in panel])]
        blocks.insert(rng.randint(0, 2), rng.sample(ends, 2))
    for extra in extras(rng, len(panel)):
        blocks.insert(rng.randint(0, len(blocks)), [extra])
    columns += [column for block in blocks for column in block]
    return Written("respondent-rows", as_rows(columns), [{None: each.pairs} for each in panel])


def no_header(rng):
    items = [f"Criterion {number + 1}" for number in range(rng.randint(3, 8))]
    panel = [answered(rng, items) for _ in range(rng.randint(3, 12))]
    rows = [[*each.bo.values(), *each.ow.values()] for each in panel]
    if rng.random() < 0.5:
        rows = [[f"P{number}", *row] for number, row in enumerate(rows)]
    return Written("respondent-rows", rows, [{None: each.pairs} for each in panel])


def panel_table(rng):
    items, spell = some(rng, CRITERIA), rng.choice(SPELLINGS)
    panel = [answered(rng, items) for _ in range(rng.randint(1, 6))]
    bo, ow = rng.choice([("BO", "OW"), ("Best-to-Others", "Others-to-Worst")])
    remarks = [["Status"], ["checked"]] if rng.random() < 0.5 else [[], []]
    rows = [["Expert", "Row", *items, *remarks[0]]]
    for number, each in enumerate(panel):
        both = [[bo, *map(spell, each.bo.values())], [ow, *map(spell, each.ow.values())]]
        rows += [[f"P{number}", *row, *remarks[1]] for row in rng.sample(both, 2)]
    return Written("panel", rows, [{None: each.pairs} for each in panel])


def two_tables(rng):
    items, spell = some(rng, CRITERIA), rng.choice(SPELLINGS)
    panel = [answered(rng, items) for _ in range(rng.randint(2, 6))]
    tables = []
    for title, row in (("Best to others", "bo"), ("Others to worst", "ow")):
        body = [[f"P{number}", *map(spell, getattr(each, row).values())] for number, each in enumerate(panel)]
        tables.append([[title], ["Expert", *items], *body, []])
    rng.shuffle(tables)
    return Written("panel", (tables[0] + tables[1])[:-1], [{None: each.pairs} for each in panel])


def answer_rows(rng):
    items, spell = some(rng, CRITERIA), rng.choice(SPELLINGS)
    panel = [answered(rng, items) for _ in range(rng.randint(1, 4))]
    lines = [
        (f"P{number}", label, item, spell(step))
        for number, each in enumerate(panel)
        for label, row in (("BO", each.bo), ("OW", each.ow))
        for item, step in rng.sample(sorted(row.items()), len(row))
    ]
    columns = list(zip(["Expert", "Type", "Criterion", "Value"], zip(*lines, strict=True), strict=True))
    rows = as_rows(rng.sample(columns, 4) + extras(rng, len(lines))[:1])
    return Written("answer-rows", rows, [{None: each.pairs} for each in panel])


def zero_for_itself(rng):
    items = [f"Criterion {number + 1}" for number in range(rng.randint(4, 8))]
    panel = [answered(rng, items) for _ in range(rng.randint(2, 6))]
    rows = [
        [0 if step == 1 else step for step in getattr(each, row).values()] for row in ("bo", "ow") for each in panel
    ]
    return Written("panel", rows, [{None: each.pairs} for each in panel])


def vector_cells(rng):
    items = some(rng, CRITERIA)
    panel = [answered(rng, items) for _ in range(rng.randint(2, 8))]
    columns = [("id", [f"r{n}x" for n in range(len(panel))]), *extras(rng, len(panel))]
    if rng.random() < 0.5:
        spell = rng.choice([json.dumps, str, lambda given: "; ".join(f"{name}={step}" for name, step in given.items())])
        without = rng.choice([1, None])  # an app may leave out the end itself

        def vector(given):
            return spell({name: given[name] for name in rng.sample(items, len(items)) if given[name] != without})
    else:
        form, between = rng.choice(
            [("[{}]", ", "), ("{}", ";"), ("({})", ","), ("{}", " "), ("[{}]", " "), ("{}", "|")]
        )
        columns.append(("criteria", [json.dumps(items, ensure_ascii=False)] * len(panel)))

        def vector(given):
            return form.format(between.join(map(str, given.values())))

    bo, ow = rng.choice(
        [("BO", "OW"), ("best_to_others", "others_to_worst"), ("A_B", "A_W"), ("bestVector", "worstVector")]
    )
    columns += rng.sample([(bo, [vector(each.bo) for each in panel]), (ow, [vector(each.ow) for each in panel])], 2)
    return Written("vector-cells", as_rows(columns), [{None: each.pairs} for each in panel])


def pair_rows(rng):
    items, spell = some(rng, CRITERIA, 4), rng.choice(SPELLINGS)
    panel = [answered(rng, items) for _ in range(rng.randint(1, 5))]
    labels = rng.choice([("BO", "OW"), ("best_vs_other", "other_vs_worst"), None])
    repeats = labels and rng.random() < 0.5  # best over worst is in both halves
    lines = []
    for number, each in enumerate(panel):
        pairs = [(0, each.best, item, each.bo[item]) for item in items if item != each.best]
        others = [item for item in items if item != each.worst and (repeats or item != each.best)]
        pairs += [(1, item, each.worst, each.ow[item]) for item in others]
        lines += [
            (f"P{number}", labels and labels[half], more, less, spell(step), each.best, each.worst)
            for half, more, less, step in pairs
        ]
    headings = rng.choice(
        [
            ["Expert", "Type", "Criterion A", "Criterion B", "Value", "Best", "Worst"],
            ["respondent_code", "stage", "from", "to", "how much", "most_important", "least_important"],
            ["Vastaaja", "Vaihe", "Vasen", "Oikea", "Arvo", "best", "worst"],
        ]
    )
    columns = list(zip(headings, zip(*lines, strict=True), strict=True))[: rng.choice([5, 7])]
    return Written("pair-rows", as_rows([each for each in columns if any(each[1])]), [{None: e.pairs} for e in panel])


BRANCHES = [
    ("How much more important is {end} (your most important) than {item}?", "And {item} than {end} (your least)?"),
    ("Compare {end} with the others [{item}]", "Compare the others with {end} [{item}]"),
    ("{end} vs {item}", "{item} vs {end}"),
    ("Kuinka paljon tärkeämpi {end} on kuin {item}?", "Entä {item} verrattuna kohtaan {end}?"),
    ("Your best against: {item}", "Against your worst: {item}"),
]


def branching_form(rng):
    items, spell = some(rng, CRITERIA), rng.choice(SPELLINGS)
    panel = [answered(rng, items) for _ in range(rng.randint(3, 12))]
    asks = rng.choice([("Which matters most?", "Which matters least?"), ("Tärkein", "Vähiten tärkeä")])
    columns = [("Timestamp", ["2026-03-02 09:00"] * len(panel)), *extras(rng, len(panel))]
    halves = []
    for ask, heading, end, row in zip(asks, rng.choice(BRANCHES), ("best", "worst"), ("bo", "ow"), strict=True):
        half = [(ask, [getattr(each, end) for each in panel])]
        for chosen in items:
            for item in (item for item in items if item != chosen):
                cells = [spell(getattr(each, row)[item]) if getattr(each, end) == chosen else None for each in panel]
                half.append((heading.format(end=chosen, item=item), cells))
        halves.append(half)
    if rng.random() < 0.3:  # both ends are asked for first
        halves[0].insert(1, halves[1].pop(0))
    return Written("branching-form", as_rows(columns + halves[0] + halves[1]), [{None: each.pairs} for each in panel])


def compared_alternatives(rng):
    leaves, items, spell = some(rng, CRITERIA, 2), some(rng, ALTERNATIVES), rng.choice(SPELLINGS)
    orders = {leaf: rng.sample(items, len(items)) for leaf in leaves}
    panel = [{leaf: answered(rng, orders[leaf]) for leaf in leaves} for _ in range(rng.randint(1, 4))]
    rows = [
        [None, None, *(cell for leaf in leaves for cell in [leaf, *[None] * (len(items) - 1)])],
        [*rng.choice([[None, None], ["Expert", "Row"]]), *(item for leaf in leaves for item in orders[leaf])],
    ]
    for number, each in enumerate(panel):
        rows.append([f"P{number}", "BO", *(spell(step) for leaf in leaves for step in each[leaf].bo.values())])
        rows.append([None, "OW", *(spell(step) for leaf in leaves for step in each[leaf].ow.values())])
    return Written("compared", rows, [{leaf: each[leaf].pairs for leaf in leaves} for each in panel])


def _rated(rng, leaves, items, experts):
    def ratings():
        return {item: (float(rng.randint(1, 9)),) * 3 for item in items}

    return [{leaf: ratings() for leaf in leaves} for _ in range(experts)]


def form_ratings(rng):
    leaves, items = some(rng, CRITERIA, 2), some(rng, ALTERNATIVES)
    panel = _rated(rng, leaves, items, rng.randint(3, 9))
    heading = rng.choice(["{} [{}]", "How do you rate {} at each site? [{}]", "{} - {}", "{}: {}"])
    columns = [("Timestamp", ["2026-03-02 09:00"] * len(panel)), ("Your name", [f"P{n}" for n in range(len(panel))])]
    columns += extras(rng, len(panel))
    for leaf in leaves:
        for item in rng.sample(items, len(items)):
            columns.append((heading.format(leaf, item), [int(each[leaf][item][1]) for each in panel]))
    return Written("form-ratings", as_rows(columns), ratings=panel)


def long_ratings(rng):
    panel = _rated(rng, some(rng, CRITERIA, 2), some(rng, ALTERNATIVES), rng.randint(1, 3))
    lines = [
        (f"P{number}", leaf, item, int(rating[1]))
        for number, each in enumerate(panel)
        for leaf, ratings in each.items()
        for item, rating in ratings.items()
    ]
    columns = list(zip(["Expert", "Criterion", "Alternative", "Rating"], zip(*lines, strict=True), strict=True))
    return Written("long", as_rows(rng.sample(columns, 4) + extras(rng, len(lines))), ratings=panel)


def decision_matrix(rng):
    leaves, items = some(rng, CRITERIA, 2), some(rng, ALTERNATIVES)
    words = rng.choice([(1, -1), ("max", "min"), ("Benefit", "Cost"), ("+", "-")])
    has_weights, has_codes, has_ranks = (rng.random() < 0.5 for _ in range(3))
    measured, shown = {}, {}
    for leaf in leaves:
        values = {item: rng.choice([rng.randint(0, 900), rng.randint(1, 4000) + 0.5]) for item in items}
        weight = rng.randint(1, 99) / 100 if has_weights else None
        measured[leaf] = (rng.choice(["higher", "lower"]), weight, {item: (values[item],) * 3 for item in items})
        unit = rng.choice(["{}", "{}", "${}", "{} km", "{}%"])
        shown[leaf] = {item: value if unit == "{}" else unit.format(value) for item, value in values.items()}

    def line(code, name, cells, rank=None):
        return [*([code] if has_codes else []), name, *cells, *([rank] if has_ranks else [])]

    header = line("Code", rng.choice(["Name", "Alternative", "Kohde", None]), leaves, "Rank")
    body = [line(f"A{n}", item, [shown[leaf][item] for leaf in leaves], n) for n, item in enumerate(items, 1)]
    about = [line(None, "Type", [words[better == "lower"] for better, _, _ in measured.values()])]
    if has_weights:
        about.append(line(None, "Weights", [weight for _, weight, _ in measured.values()]))
    rng.shuffle(about)
    rows = rng.choice([[header, *body, *about], [header, *about, *body], [*about, header, *body]])
    if rng.random() < 0.5:
        for row, legend in zip(rows[1:], (["Key"], ["A1", "the first"]), strict=False):
            row += [None, *legend]
    return Written("matrix", rows, measured=measured)


WRITERS = [
    solver_sheet,
    criterion_rows,
    respondent_rows,
    no_header,
    panel_table,
    two_tables,
    zero_for_itself,
    vector_cells,
    pair_rows,
    branching_form,
    answer_rows,
    compared_alternatives,
    form_ratings,
    long_ratings,
    decision_matrix,
]
