"""A table that no layout fits is read from what its rows, columns and numbers are said to be."""

import pytest

from solver.errors import InputError
from tests.solver.files.saving import attempt_at, reading_of

TABLE = [["Mikä", "Alpha", "Beta"], ["One", 4, 7], ["Two", 2, 9], ["Three", 6, 5]]
TURNED = [list(row) for row in zip(*TABLE, strict=True)]


def described(rows, row, column, number, /, **more):
    return reading_of(rows, each_row=row, each_column=column, each_number=number, **more)


def refusal(rows, **corrections):
    with pytest.raises(InputError) as refused:
        reading_of(rows, **corrections)
    (message,) = refused.value.problems
    return message


def test_the_refusal_says_how_to_describe_the_table():
    assert "--each-row alternative|criterion|expert|answer" in refusal(TABLE)
    assert "once all three are said" in refusal(TABLE, each_row="expert")
    assert "do not go together" in refusal(TABLE, each_row="criterion", each_column="criterion", each_number="weight")


@pytest.mark.parametrize(
    ("rows", "sides"), [(TABLE, ("alternative", "criterion")), (TURNED, ("criterion", "alternative"))]
)
def test_scores_and_measurements_of_alternatives(rows, sides):
    reading = described(rows, *sides, "rating")
    assert (reading.project.experts[0].ratings["Beta"]["Two"], reading.notes) == ((9, 9, 9), [])
    with pytest.raises(InputError, match="Is higher or lower better for “Alpha”"):
        described(rows, *sides, "measured")
    criteria = described(rows, *sides, "measured", column={"2": "lower", "3": "higher"}).project.criteria
    assert [(criterion.better, criterion.values["Two"][1]) for criterion in criteria] == [("lower", 2), ("higher", 9)]


@pytest.mark.parametrize(("rows", "sides"), [(TABLE, ("expert", "alternative")), (TURNED, ("alternative", "expert"))])
def test_each_persons_score_for_each_alternative(rows, sides):
    experts = described(rows, *sides, "rating").project.experts
    assert {expert.name: expert.ratings["Score"]["Beta"][1] for expert in experts} == {"One": 7, "Two": 9, "Three": 5}


@pytest.mark.parametrize("number", ["weight", "rating"])
@pytest.mark.parametrize(("rows", "sides"), [(TABLE, ("expert", "criterion")), (TURNED, ("criterion", "expert"))])
def test_each_persons_weight_for_each_criterion(rows, sides, number):
    reading = described(rows, *sides, number)
    assert {criterion.name: criterion.weight for criterion in reading.project.criteria} == {"Alpha": 4, "Beta": 7}
    assert "Each criterion's weight is the mean of its 3 numbers." in reading.understood


def test_points_for_each_criterion():
    criteria = described([row[:2] for row in TABLE], "criterion", "detail", "weight").project.criteria
    assert [(criterion.name, criterion.weight) for criterion in criteria] == [("One", 4), ("Two", 2), ("Three", 6)]


def test_a_row_for_each_answer_asks_which_column_is_which():
    rows = [["Mikä", "Missä", "Paljonko"], ["Noise", "Mill", 4], ["Noise", "Quay", 7]]
    said = {"each_row": "answer", "each_column": "detail", "each_number": "rating"}
    first, _ = attempt_at(rows, **said).study.questions
    assert [way.label for way in first.options] == ["“Mikä”", "“Missä”"]
    project = reading_of(rows, **said, column={"A": "criterion", "B": "alternative"}).project
    assert project.experts[0].ratings == {"Noise": {"Mill": (4, 4, 4), "Quay": (7, 7, 7)}}


def test_comparisons_that_fit_no_layout_by_themselves_are_one_more_question():
    rows = [["Kuka", "A", "B", "C"], ["One", 1, 3, 3]]
    said = {"each_row": "expert", "each_column": "criterion", "each_number": "comparison"}
    assert "A panel table, with two rows for each expert: --layout panel." in refusal(rows, **said)


def test_many_faults_of_one_kind_are_one_message():
    rows = [["Site", "Rent", "Bays", "Way"], *([f"S{n}", f"{n} or so", n, n] for n in range(40))]
    message = refusal([*rows[:2], ["First", 1, 2, 3], *rows[2:], ["Type", "min", "max", "min"]])
    assert message.startswith("Cell B2: “0 or so” is not a number. The same goes for B4, B5,")
    assert "and 28 more. Put these right" in message


def test_a_table_that_is_mostly_faults_is_not_solved_on_the_rest():
    rows = [["Site", "Rent", "Bays"], ["First", 1, 2], *([f"Site {n}", f"{n}/{n}/9", f"#{n}"] for n in range(80))]
    assert "was taken for a decision matrix, with a row for each alternative, but most of it does not fit" in refusal(
        rows
    )


def test_the_directions_of_twenty_criteria_are_one_message():
    rows = [["Site", *(f"Cost {n}" for n in range(20))], ["Mill", *range(500, 520)], ["Quay", *range(700, 720)]]
    assert refusal(rows).startswith("Is higher or lower better for “Cost 0” (B), “Cost 1” (C),")
