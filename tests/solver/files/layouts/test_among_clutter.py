"""A known table among other things gives its own project or a question, and never another project."""

import random

import pytest

from tests.builders import workbook
from tests.solver.files.layouts.cluttered import NOTATIONS, among_clutter, worked_matrix
from tests.solver.files.layouts.studies import WRITERS
from tests.solver.files.layouts.test_any_study import assert_same
from tests.solver.files.saving import attempt_at, text

pytestmark = pytest.mark.slow

SHEETS = 40


def saved_somehow(rng, rows):
    return workbook(Data=rows) if rng.random() < 0.2 else text(rows, rng.choice(",;\t"))


def project_or_question(table):
    """None where something is asked."""
    attempt = attempt_at(table)
    if attempt.reading is None:
        assert not attempt.study.is_settled, attempt.problems
        return None
    assert not attempt.problems
    if any("were read as decimals" in question.text for question in attempt.study.questions):
        return None
    return attempt.reading.project


@pytest.mark.parametrize("notation", NOTATIONS)
def test_a_matrix_among_its_working(notation):
    read = 0
    for seed in range(SHEETS):
        rng = random.Random(f"{notation} {seed}")
        matrix = worked_matrix(rng, NOTATIONS[notation])
        if project := project_or_question(saved_somehow(rng, matrix.rows)):
            assert {c.name: (c.better, c.weight, c.values) for c in project.criteria} == matrix.measured, seed
            assert set(project.alternative_names) == project.criteria[0].values.keys()
            read += 1
    assert read >= 0.75 * SHEETS  # asking every time would be safe, and useless


@pytest.mark.parametrize("write", WRITERS, ids=lambda write: write.__name__)
def test_every_layout_among_titles_notes_and_side_tables(write):
    read = 0
    for seed in range(SHEETS):
        rng = random.Random(f"{write.__name__} {seed}")
        written = write(rng)
        if project := project_or_question(saved_somehow(rng, among_clutter(rng, written.rows))):
            assert_same(project, written)
            read += 1
    assert read >= 0.75 * SHEETS
