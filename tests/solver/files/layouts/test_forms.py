import pytest

from solver.errors import InputError
from solver.project.questions import OwnQuestion, QuestionKind
from tests.solver.files.saving import attempt_at, reading_of

ITEMS = ["Rent", "Noise", "Parking"]
FIRST, SECOND = [1, 2, 8, 8, 4, 1], [3, 1, 6, 2, 6, 1]
FIRST_PAIRS = {("Rent", "Parking"): 8, ("Rent", "Noise"): 2, ("Noise", "Parking"): 4}
SECOND_PAIRS = {("Noise", "Parking"): 6, ("Noise", "Rent"): 3, ("Rent", "Parking"): 2}
HEADINGS = [f"{row}_{item}" for row in ("bo", "ow") for item in ITEMS]


def pairs(rows, **corrections):
    project = reading_of(rows, **corrections).project
    return {expert.name: expert.importance[None].pairs for expert in project.experts if expert.importance}


def test_a_qualtrics_export_with_three_header_rows_and_numbered_choices():
    codes = ["StartDate", "Progress", "Duration (in seconds)", "ResponseId", "Q1", "Q2"]
    codes += [f"Q{question}_{number}" for question in (3, 4) for number in (1, 2, 3)]
    texts = ["Start Date", "Progress", "Duration (in seconds)", "Response ID", "Most important?", "Least important?"]
    texts += [f"{question} - {item}" for question in ("Compare your pick with", "Now these") for item in ITEMS]
    rows = [codes, texts, [f'{{"ImportId":"{code}"}}' for code in codes]]
    rows += [["2026-03-02", 100, 9, "R_1", 1, 3, *FIRST], ["2026-03-02", 100, 7, "R_2", 2, 3, *SECOND]]
    rows += [["2026-03-03", 5, 2, "R_3"]]
    assert pairs(rows) == {"Respondent 1": FIRST_PAIRS, "Respondent 2": SECOND_PAIRS}
    assert reading_of(rows).notes == ["The table has 1 row with no answers, left out: 6."]


def test_microsoft_forms_numbers_repeated_headings():
    rows = [["ID", "Email", "Best", "Worst", *ITEMS, *(f"{item}2" for item in ITEMS)]]
    rows += [[1, "a@example.org", "Rent", "Parking", *FIRST], [2, "b@example.org", "Noise", "Parking", *SECOND]]
    assert pairs(rows) == {"a@example.org": FIRST_PAIRS, "b@example.org": SECOND_PAIRS}


def test_a_question_over_each_block_in_a_header_of_two_rows():
    rows = [["Name", "Others to worst", None, None, "Best to others"], [None, *ITEMS, *ITEMS]]
    rows += [["A", *FIRST[3:], *FIRST[:3]], ["B", *SECOND[3:], *SECOND[:3]]]
    assert pairs(rows) == {"A": FIRST_PAIRS, "B": SECOND_PAIRS}


def test_the_ends_own_cells_may_be_blank_or_dashes():
    rows = [["Name", *HEADINGS], ["A", None, 2, 8, 8, 4, None], ["B", 3, "-", 6, 2, 6, "-"]]
    assert pairs(rows) == {"A": FIRST_PAIRS, "B": SECOND_PAIRS}


def test_a_named_ends_own_cell_is_ignored_with_a_note():
    rows = [["Name", "Best", "Worst", *HEADINGS], ["A", "Rent", "Parking", 9, 2, 8, 8, 4, 1]]
    assert pairs(rows) == {"A": FIRST_PAIRS}
    assert "That cell was ignored" in reading_of(rows).notes[0]


def test_names_that_start_alike_stay_whole():
    headings = [f"{row}_Cost of {item}" for row in ("bo", "ow") for item in ("rent", "staff", "tax")]
    assert list(reading_of([headings, FIRST]).project.criterion) == ["Cost of rent", "Cost of staff", "Cost of tax"]


def test_one_faulty_row_leaves_the_others_and_can_be_mended_or_left_out():
    rows = [["Name", *HEADINGS], ["A", *FIRST], ["B", 3, 1, "six", 2, 6, 1], ["C", 1, 2, 7, 5, 8, 4, 1]]
    assert pairs(rows) == {"A": FIRST_PAIRS}
    assert [(problem.expert, problem.message[:7]) for problem in attempt_at(rows).problems] == [
        ("C", "Cell H4"),
        ("B", "Cell D3"),
    ]
    assert pairs(rows, cell={"D3": 6}, row={4: "unused"}) == {"A": FIRST_PAIRS, "B": SECOND_PAIRS}


def test_one_name_in_two_rows_counts_twice_and_is_said():
    reading = reading_of([["Name", *HEADINGS], ["A", *FIRST], ["a", *SECOND]])
    assert [expert.name for expert in reading.project.experts] == ["A", "a (row 3)"]
    assert "also answered in row 2" in reading.notes[0]


def test_blocks_that_nothing_tells_apart_are_a_question_and_can_be_swapped():
    rows = [FIRST, SECOND]
    assert "--swap yes" in reading_of(rows).notes[-1]
    answers = reading_of(rows, swap=True).project.experts[0].importance[None]
    assert (answers.best, answers.worst) == ("Criterion 3", "Criterion 1")


def test_blocks_of_sub_criteria_go_under_the_criterion_that_their_questions_name():
    rent = [f"Within Rent, {row} [{item}]" for row in ("best over", "over the worst") for item in ("Base", "Fees")]
    project = reading_of([[*HEADINGS, *rent], [*FIRST, 1, 3, 3, 1], [*SECOND, 2, 1, 1, 2]]).project
    assert project.groups == {None: tuple(ITEMS), "Rent": ("Base", "Fees")}
    assert project.experts[1].importance["Rent"].pairs == {("Fees", "Base"): 2}


def test_a_form_that_compares_the_alternatives_on_each_criterion():
    sites = [f"{c}: {row} [{site}]" for c in ITEMS for row in ("best", "worst") for site in ("Mill", "Quay")]
    project = reading_of([[*HEADINGS, *sites], [*FIRST, 1, 3, 3, 1, 2, 1, 1, 2, 1, 5, 5, 1]]).project
    assert {leaf: answers.pairs for leaf, answers in project.experts[0].comparisons.items()} == {
        "Rent": {("Mill", "Quay"): 3},
        "Noise": {("Quay", "Mill"): 2},
        "Parking": {("Mill", "Quay"): 5},
    }


def test_a_column_for_each_respondent():
    rows = [list(line) for line in zip(["Name", *HEADINGS], ["A", *FIRST], ["B", 3, 1, "?", 2, 6, 1], strict=True)]
    assert pairs(rows) == {"A": FIRST_PAIRS}
    assert attempt_at(rows).problems[0].message.startswith("Cell C4")


def test_a_form_that_nothing_explains_gets_in_by_saying_what_each_column_is():
    rows = [["a", "b", "c", "d", "e"], ["x", 3, 1, 1, 3], ["y", 1, 2, 2, 1]]
    with pytest.raises(InputError, match="--layout"):
        reading_of(rows)
    columns = {"A": "expert", "B,D": "ow", "C,E": "bo", "B-C.criterion": "Rent", "D-E.criterion": "Noise"}
    assert pairs(rows, layout="respondent-rows", column=columns) == {
        "x": {("Rent", "Noise"): 3},
        "y": {("Noise", "Rent"): 2},
    }


def test_ratings_that_could_as_well_be_comparisons_are_asked_about():
    headings = [f"{criterion} [{site}]" for criterion in ("Noise", "Light") for site in ("Mill", "Quay", "Barn")]
    with pytest.raises(InputError, match=r"more than one way.*--layout respondent-rows.*--layout form-ratings"):
        reading_of([headings, FIRST, SECOND])
    project = reading_of([headings, FIRST, SECOND], layout="form-ratings", swap=True).project
    assert project.experts[0].ratings["Barn"] == {"Noise": (8, 8, 8), "Light": (1, 1, 1)}


def test_rows_for_each_criterion_with_experts_and_parents():
    rows = [["Expert", "Parent", "Criterion", "BO", "OW"]]
    for name, step in (("A", 3), ("B", 5)):
        rows += [[name, None, "Cost", 1, step], [None, None, "Access", step, 1]]
        rows += [[None, "Cost", "Rent", 2, 1], [None, None, "Tax", 1, 2]]
    project = reading_of(rows).project
    assert project.groups == {None: ("Cost", "Access"), "Cost": ("Rent", "Tax")}
    assert [expert.importance[None].pairs["Cost", "Access"] for expert in project.experts] == [3, 5]


def test_rows_for_each_criterion_with_two_columns_for_each_expert():
    rows = [[None, "A", None, "B"], ["Criterion", "BO", "OW", "BO", "OW"]]
    rows += [[item, FIRST[at], FIRST[at + 3], SECOND[at], SECOND[at + 3]] for at, item in enumerate(ITEMS)]
    assert pairs(rows) == {"A": FIRST_PAIRS, "B": SECOND_PAIRS}


def test_numbered_headings_with_the_ends_named_by_their_codes():
    reading = reading_of([["Best", "Worst", "BO1", "BO2", "BO3", "OW1", "OW2", "OW3"], ["C2", "C3", *SECOND]])
    assert (reading.project.experts[0].importance[None].best, reading.notes) == ("Criterion 2", [])


def with_other_columns(*about):
    rows = [["Name", "Your role", "Years in the trade", "Anything else?", *HEADINGS]]
    return rows + [[f"Member {number}", *cells, *FIRST] for number, cells in enumerate(about, 1)]


def test_other_columns_are_offered_as_questions_about_the_expert():
    roles = ["Buyer", "planner", "buyer ", "Planner", None, "Buyer"]
    rows = with_other_columns(*([role, f"{number},5", f"Remark {number}"] for number, role in enumerate(roles)))
    assert "keep them to describe the experts: --column B,C,D=about" in reading_of(rows).notes[-1]
    project = reading_of(rows, column={"B-D": "about"}).project
    assert project.questions == (
        OwnQuestion("Your role", QuestionKind.CHOICE, ("Buyer", "planner")),
        OwnQuestion("Years in the trade", QuestionKind.NUMBER),
        OwnQuestion("Anything else?"),
    )
    assert list(project.experts[2].profile.values()) == ["Buyer", 2.5, "Remark 2"]
    assert "Your role" not in project.experts[4].profile
