import random
from itertools import combinations

import pytest

from solver.errors import InputError
from solver.files.layouts import layouts
from solver.files.templates import template_workbook
from tests.solver.files.layouts.studies import CRITERIA, WRITERS, moved, some
from tests.solver.files.saving import FORMS, attempt_at, reading_of

SEEDS = 30
EACH_WRITER = pytest.mark.parametrize("write", WRITERS, ids=lambda write: write.__name__)


def assert_same(project, written):
    if written.pairs:
        found = [expert.importance | expert.comparisons for expert in project.experts]
        assert [{key: answers.pairs for key, answers in each.items()} for each in found] == written.pairs
    if written.ratings:
        assert [expert.ratings for expert in project.experts] == written.ratings
    if written.measured:
        assert {c.name: (c.better, c.weight, c.values) for c in project.criteria} == written.measured


@EACH_WRITER
@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.slow
def test_a_random_study_is_read_back(write, seed):
    rng = random.Random(seed)
    written = write(rng)
    assert_same(reading_of(moved(rng, written.rows)).project, written)


@pytest.mark.slow
@EACH_WRITER
@pytest.mark.parametrize("form", FORMS)
def test_every_layout_in_every_form(write, form):
    for seed in range(3):
        written = write(random.Random(f"{form} {seed}"))
        assert_same(reading_of(FORMS[form]([row or [None] for row in written.rows])).project, written)


@pytest.mark.slow
@EACH_WRITER
def test_no_layout_is_taken_for_another(write):
    rng = random.Random(write.__name__)
    for _ in range(40):
        written = write(rng)
        assert [plan.layout for plan in attempt_at(moved(rng, written.rows)).study.used] == [written.layout]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_numbers_under_unknown_headings_are_never_taken_for_anything(seed):
    rng = random.Random(seed)
    headings = rng.sample(["Height", "Age", "Visits", "Q1", "Q2", "Q3", "Weight", "Month", "Kids", "Shoes"], 6)
    rows = [[rng.choice([f"row {n}", n]), *(rng.randint(1, 9) for _ in headings)] for n in range(rng.randint(4, 30))]
    attempt = attempt_at([[rng.choice(["Town", "Case", None]), *headings], *rows])
    assert attempt.reading is None and not attempt.study.is_settled


@pytest.mark.parametrize("seed", range(SEEDS))
def test_comparisons_of_every_pair_are_refused_as_such(seed):
    rng = random.Random(seed)
    items = some(rng, CRITERIA)
    pairs = {pair: rng.choice([1, 3, 5, 0.2, 0.5]) for pair in combinations(items, 2)}
    heading = rng.choice(["{} vs {}", "{} / {}", "Which matters more: {} or {}?", "Compare [{} versus {}]"])
    ratios = pairs | {pair[::-1]: round(1 / value, 3) for pair, value in pairs.items()}
    shapes = [
        [["Name", *(heading.format(*pair) for pair in pairs)], ["P1", *pairs.values()], ["P2", *pairs.values()]],
        [[rng.choice([None, "Criteria"]), *items], *([a, *(ratios.get((a, b), 1) for b in items)] for a in items)],
        [["First", "Second", "Value"], *([*pair, value] for pair, value in pairs.items())],
    ]
    for rows in shapes:
        assert "every pair (AHP)" in attempt_at(moved(rng, rows)).study.questions[0].text


@pytest.mark.parametrize("layout", [layout for layout in layouts().values() if layout.template], ids=lambda it: it.key)
def test_each_template_is_read_as_its_own_layout_with_nothing_wrong(layout):
    attempt = attempt_at(template_workbook(layout))
    assert [plan.layout for plan in attempt.study.used] == [layout.key]
    assert attempt.reading.notes == [] and not attempt.problems
    assert len(attempt.study.questions) == (layout.key == "form-ratings")


CELLS = [None, None, None, 0, 1, 1, 2, 9, -1, 0.5, "BO", "OW", "Best", "Worst", "Best to Others", "Others to the Worst"]
CELLS += ["Expert", "Criterion", "Alternative", "Name", "Type", "Weights", "Min", "Likely", "Max", "Total", "Parent"]
CELLS += ["Rent", "Tax", "Mill", "bo_Rent", "ow_Rent", "bo_Tax", "ow_Tax", "Rent [Mill]", "Tax [Mill]", "Rent [Quay]"]
CELLS += ["(1, 2, 3)", "(3, 2, 1)", "1/0", "weakly", "VG", "$9", "-", "?", "\u200b", "²", "9" * 400, "C1", "x" * 300]


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.slow
def test_a_spoilt_table_is_read_or_refused_whatever_it_is_said_to_be(seed):
    rng = random.Random(seed)
    for _ in range(8):
        rows = [list(row) for row in rng.choice(WRITERS)(rng).rows[: rng.randint(1, 14)]]
        for row in rng.choices([row for row in rows if row], k=rng.choice([1, 3, 10, 60])):
            row[rng.randrange(len(row))] = rng.choice(CELLS)
        said = {"layout": rng.choice(list(layouts())), "header": rng.choice([1, 2, "none", 99]), "turn": True}
        said = dict(rng.sample(sorted(said.items()), rng.randint(0, 2)))
        try:
            attempt = attempt_at([["Notes"], *rows][rng.randint(0, 1) :], **said)
        except InputError as error:
            assert "no cells" in str(error) or "empty" in str(error)
        else:
            assert attempt.reading or attempt.problems or not attempt.study.is_settled
