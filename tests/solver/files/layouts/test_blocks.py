"""Which block of a sheet is read, and what is taken from the others."""

import io

import pytest
from openpyxl import load_workbook

from solver.errors import InputError
from tests.builders import saved, workbook
from tests.solver.files.saving import attempt_at, reading_of

HEADER, BODY = ["Site", "Rent", "Bays"], [["Mill", 900, 12], ["Quay", 1250, 30], ["Barn", 700, 4]]
TYPES = ["Type", "min", "max"]
MATRIX = [HEADER, *BODY, TYPES]
OTHER = [HEADER, ["Yard", 500, 2], ["Dock", 650, 9], ["Shed", 100, 7], TYPES]
NAMES = ("Mill", "Quay", "Barn")


def beside(left, right, gap=1):
    width = max(map(len, left)) + gap
    rows = [[*row, *[None] * (width - len(row))] for row in (*left, *[[]] * len(right))]
    return [[*row, *more] for row, more in zip(rows, (*right, *[[]] * len(left)), strict=True)]


def weights(reading):
    return [criterion.weight for criterion in reading.project.criteria]


def test_weights_beside_the_matrix_are_matched_by_name_and_can_be_turned_down():
    rows = beside(MATRIX, [["Criterion", "Weight"], ["Bays", 0.25], ["Rent", 0.75]])
    reading = reading_of(rows)
    assert (reading.project.alternative_names, weights(reading)) == (NAMES, [0.75, 0.25])
    assert reading.notes == [
        "The table was read with the weights in F2:F3. Do they belong to it? No, leave them out: --side-tables no."
    ]
    assert weights(reading_of(rows, side_tables=False)) == [None, None]


def test_weights_of_something_else_are_not_taken():
    reading = reading_of(beside(MATRIX, [["Expert", "Weight"], ["Buyer", 0.6], ["Planner", 0.4]]))
    assert weights(reading) == [None, None]
    assert "The table in A1:C5 was read, and not what stands in E1:F3" in reading.notes[0]


def test_a_second_row_of_weights_further_down_is_not_used_and_that_is_said():
    working = [["Weights", 0.1, 0.9], HEADER, ["Mill", 0.5, 0.4], ["Quay", 0.7, 0.9], ["Barn", 0.4, 0.1]]
    reading = reading_of([["Weights", 0.6, 0.4], *MATRIX, [], *working])
    assert weights(reading) == [0.6, 0.4]
    assert "Cells B8:C8: these weights differ from the table's and were not used." in reading.notes


def test_two_rows_of_weights_in_one_table_are_a_question_unless_they_agree():
    assert weights(reading_of([*MATRIX, ["Weights", 3, 2], ["Normalised weights", 0.6, 0.4]])) == [3, 2]
    rows = [*MATRIX, ["Weights", 0.6, 0.4], ["Weights", 0.1, 0.9]]
    with pytest.raises(InputError, match=r"different weights in row 6 and row 7.*Those in row 7: --row 6=unused"):
        reading_of(rows)
    assert weights(reading_of(rows, row={6: "unused"})) == [0.1, 0.9]


def test_two_tables_that_could_both_be_meant_are_a_question():
    rows = [["This year"], *MATRIX, [], ["Last year"], *OTHER]
    with pytest.raises(InputError, match=r"2 tables that could be meant.*A9:C13 \(“Last year”\): --range A9:C13"):
        reading_of(rows)
    assert reading_of(rows, range="A9:C13").project.alternative_names == ("Yard", "Dock", "Shed")
    assert reading_of(rows, header=9).project.alternative_names == ("Yard", "Dock", "Shed")


def test_one_experts_ratings_are_not_taken_for_the_working_of_anothers():
    first = [HEADER, ["Mill", 3, 4], ["Quay", 5, 2], ["Barn", 1, 3]]
    second = [HEADER, ["Mill", 5, 4], ["Quay", 2, 5], ["Barn", 3, 1]]
    assert "2 tables that could be meant" in attempt_at([*first, [], *second]).study.questions[0].text


@pytest.mark.parametrize("cells", ["A1:C3", "$A$1:$C$3", "c3:a1", "1:3", "Data!A1:C3"])
def test_any_range_is_read_with_the_directions_that_belong_to_it(cells):
    project = reading_of(workbook(Other=OTHER, Data=MATRIX), sheet="Data", range=cells).project
    assert (project.alternative_names, project.criterion["Rent"].better) == (NAMES[:2], "lower")


@pytest.mark.parametrize(("cells", "why"), [("B3-", "write a range of cells"), ("H1:K9", "There is nothing in H1:K9")])
def test_a_wrong_range_says_what_is_wrong_with_it(cells, why):
    with pytest.raises(InputError, match=why):
        reading_of(MATRIX, range=cells)


@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_formulas_mark_the_working_wherever_it_stands(extension, through_libreoffice):
    shuffled = [HEADER, *([name, f"=MOD(B{row},7)+2", f"=MOD(C{row},7)+2"] for row, name in enumerate(NAMES, 7)), []]
    own = [[*HEADER, "Pisteet"], *([*line, f"=B{row}/C{row}"] for row, line in enumerate(BODY, 7))]
    book = workbook(Data=[*shuffled, *own, ["Hajonta", "=STDEV(B7:B9)", "=STDEV(C7:C9)"]])
    project = reading_of(through_libreoffice(book, extension), column={"B": "lower", "C": "higher"}).project
    assert (tuple(project.criterion), project.alternative_names) == (("Rent", "Bays"), NAMES)
    assert project.criterion["Rent"].values["Mill"] == (900, 900, 900)


def test_a_sheet_of_formulas_is_not_read_in_the_place_of_its_input(through_libreoffice):
    working = [[*HEADER, "More"], *([name, f"=Data!B{n}/9", f"=Data!C{n}/9", "=1"] for n, name in enumerate(NAMES, 2))]
    project = reading_of(through_libreoffice(workbook(Scaled=working, Data=MATRIX))).project
    assert project.criterion["Rent"].values["Mill"] == (900, 900, 900)


def test_a_real_alternative_that_shares_every_best_rating_is_no_working():
    rows = [["Site", "A", "B", "C"], ["Mill", 5, 2, 3], ["Quay", 3, 4, 5], ["Barn", 1, 3, 4], ["Yard", 5, 4, 5]]
    assert reading_of(rows).project.alternative_names == (*NAMES, "Yard")


def test_an_alternative_that_happens_to_be_the_sum_of_those_above_is_no_working():
    rows = [["Site", "A", "B"], ["a1", 1, 2], ["a2", 2, 1], ["a3", 1, 1], ["a4", 4, 4], ["a5", 3, 5]]
    assert len(reading_of(rows).project.alternatives) == 5


@pytest.mark.parametrize("name", ["Total", "Max", "Media"])
def test_an_alternative_that_is_named_like_a_summary_does_not_end_the_table(name):
    rows = [HEADER, TYPES, *BODY, [name, 820, 9], ["Yard", 500, 2], ["Dock", 650, 7]]
    assert reading_of(rows).project.alternative_names == (*NAMES, name, "Yard", "Dock")


def test_summaries_at_the_foot_are_known_by_their_names_whatever_their_figures():
    rows = [HEADER, TYPES, *BODY, ["Std dev", 278, 13], ["Rank", 1, 2]]
    assert reading_of(rows).project.alternative_names == NAMES


@pytest.mark.parametrize("beneath", [[], [["Dock", 650, 7]]])
def test_an_alternative_with_codes_for_values_is_a_fault_and_no_heading(beneath):
    problems = attempt_at([HEADER, TYPES, *BODY, ["Yard", "A1", "B2"], *beneath]).problems
    assert [problem.message for problem in problems] == [
        "Cell B6: “A1” is not a number.",
        "Cell C6: “B2” is not a number.",
    ]


def test_a_criterion_called_weight_in_the_working_gives_no_weights():
    working = [["Scaled", "Price", "Weight"], ["A1", 0.5, 0.4], ["A2", 0.7, 0.9]]
    assert weights(reading_of([HEADER, *BODY[:2], TYPES, [], *working])) == [None, None]


def test_weights_that_follow_the_working_in_the_matrixs_own_columns_are_taken():
    working = [["Scaled", "K1", "K2"], ["Mill", 0.5, 0.4], ["Quay", 0.7, 0.9], ["Barn", 0.4, 0.1]]
    assert weights(reading_of([*MATRIX, [], *working, [], ["Weights", 0.6, 0.4]])) == [0.6, 0.4]


def test_weights_without_a_label_that_head_the_working_are_taken():
    working = [[None, 0.6, 0.4], HEADER, ["Mill", 0.3, 0.16], ["Quay", 0.42, 0.36], ["Barn", 0.24, 0.04]]
    reading = reading_of([HEADER, [None, "a month"], *BODY, TYPES, ["X", "K1", "K2"], [], *working])
    assert (reading.project.alternative_names, weights(reading)) == (NAMES, [0.6, 0.4])


def test_ranks_beside_numbered_alternatives_are_another_table():
    values = [["No", "Rent", "Bays"], *([number, *row[1:]] for number, row in enumerate(BODY, 1))]
    ranks = [["No", "Rent order", "Bays order"], [1, 2, 2], [2, 3, 1], [3, 1, 3]]
    project = reading_of(beside(values, ranks), column={"B": "lower", "C": "higher"}).project
    assert tuple(project.criterion) == ("Rent", "Bays")


def test_intervals_are_refused_for_what_they_lack():
    rows = [[None, "Rent", None, "Bays"], ["Site", "L", "U", "L", "U"], ["Mill", 1, 2, 3, 4], ["Quay", 2, 3, 4, 5]]
    assert "“Rent” has no Likely column" in attempt_at(rows).problems[0].message


def test_a_row_of_zeros_and_ones_is_asked_about():
    with pytest.raises(InputError, match="Row 2 holds only 0 and 1"):
        reading_of([HEADER, ["Käännä", 1, 0], *BODY], column={"B": "lower", "C": "higher"})


def test_comparisons_of_every_pair_beside_their_working_are_not_taken_for_the_solvers():
    square = [["Price", "A", "B", "C"], ["A", 1, 3, 5], ["B", 0.33, 1, 2], ["C", 0.2, 0.5, 1]]
    other = [["Range", "A", "B", "C"], ["A", 1, 0.33, 0.11], ["B", 3, 1, 0.33], ["C", 9, 3, 1]]
    assert "every pair (AHP)" in attempt_at([*square, [], *other]).study.questions[-1].text


def test_rows_that_stand_apart_are_asked_about():
    rows = [HEADER, TYPES, *BODY, [], ["Yard", 500, 2]]
    assert "Row 7 (“Yard”) was found apart" in reading_of(rows).notes[0]
    titled = [HEADER, TYPES, *BODY, [], ["Targets"], ["Yard", 500, 2]]
    assert attempt_at(titled).reading is None
    assert reading_of(titled, row={"7-8": "unused"}).project.alternative_names == NAMES
    assert reading_of(titled, row={7: "unused", 8: "entry"}).project.alternative_names == (*NAMES, "Yard")


def test_a_workbook_is_never_blamed_for_a_split_decimal_comma():
    (problem,) = attempt_at(workbook(Data=[HEADER, [*BODY[0], 5], *BODY[1:], TYPES])).problems
    assert problem.message.endswith("cell D2: this column has no heading of its own; give it one, or leave it out.")


def test_hidden_rows_and_columns_are_read_and_mentioned():
    book = load_workbook(io.BytesIO(workbook(Data=MATRIX)))
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["C"].hidden = True
    reading = reading_of(saved(book))
    assert reading.project.alternative_names == NAMES
    assert [note.partition(" Is that right?")[0] for note in reading.notes] == [
        "Row 3 is hidden or filtered out, and was read like the others.",
        "Column C is hidden, and was read like the others.",
    ]
    project = reading_of(saved(book), hidden=False).project
    assert (project.alternative_names, tuple(project.criterion)) == (("Mill", "Barn"), ("Rent",))


def test_a_range_and_directions_for_the_matrix_leave_its_sheet_of_criteria_alone():
    book = workbook(
        Data=[[], *([None, *row] for row in (HEADER, *BODY))], About=[["Criterion", "Weight"], ["Rent", 3], ["Bays", 1]]
    )
    reading = reading_of(book, range="B2:D4", column={"C": "lower", "D": "higher"})
    assert (reading.project.alternative_names, weights(reading)) == (NAMES[:2], [3, 1])


def test_panel_tables_on_other_criteria_are_not_passed_over_in_silence():
    def panel(*names):
        return [["Expert", "Row", *names], ["Buyer", "BO", 1, 2, 8], ["Buyer", "OW", 8, 4, 1], []]

    (question,) = attempt_at([*panel("Price", "Range", "Noise"), *panel("Fuel", "Tax", "Rent")]).study.questions
    assert question.blocking and "2 tables that could be meant" in question.text


@pytest.mark.parametrize(
    ("rows", "outside", "whole"),
    [
        ([["Alternative"], ["Mill"], ["Quay"], [None], ["Barn Ltd."]], "A5", "A1:A5"),
        (
            [[*HEADER, "Way", "Light"], ["Mill", 1, 2, 3, 4], ["Quay", 4, 3, 2, 1], [], ["Barn Ltd.", 5]],
            "A5:B5",
            "A1:E5",
        ),
    ],
)
def test_a_row_that_is_taken_for_a_note_is_named_and_can_be_read_too(rows, outside, whole):
    assert (
        f"not what stands in {outside}. Is that right? No, read {outside} too: --range {whole}."
        in reading_of(rows).notes[0]
    )
    assert reading_of(rows, range=whole).project.alternative_names == ("Mill", "Quay", "Barn Ltd.")
