import pytest

from solver.errors import InputError
from tests.builders import workbook
from tests.solver.files.saving import reading_of

MAIN = {"Cost": (1, 8), "Comfort": (2, 4), "Access": (8, 1)}
MAIN_PAIRS = {("Cost", "Access"): 8, ("Cost", "Comfort"): 2, ("Comfort", "Access"): 4}
OTHER = {"Cost": (3, 2), "Comfort": (1, 6), "Access": (6, 1)}


def sheet(answers, weights=(), best=None):
    names = list(answers)
    best = best or next((name for name in names if answers[name][0] == 1), None)
    worst = next((name for name in names if answers[name][1] == 1), None)
    return [
        ["Names of Criteria", *names],
        ["Select the Best", best],
        ["Select the Worst", worst],
        [],
        ["Best to Others", *names],
        [best, *(bo for bo, _ in answers.values())],
        [],
        ["Others to the Worst", worst],
        *([name, ow] for name, (_, ow) in answers.items()),
        [],
        ["Weights", *names],
        [None, *weights],
    ]


BLANK = sheet(dict.fromkeys(["Criterion 1", "Criterion 2", "Criterion 3"], (None, None)))


def test_the_example_and_unfilled_sheets_are_passed_over_without_a_word():
    reading = reading_of(workbook(Help=[["Fill in a sheet."]], Example=sheet(OTHER), Three=BLANK, Mine=sheet(MAIN)))
    assert [expert.importance[None].pairs for expert in reading.project.experts] == [MAIN_PAIRS]
    assert reading.notes == []


def test_a_workbook_with_only_its_example_filled_is_not_solved_unasked():
    book = workbook(Example=sheet(MAIN), Three=BLANK)
    with pytest.raises(InputError, match=r"No sheet is filled in.*--sheet Example"):
        reading_of(book)
    assert reading_of(book, sheet="example").project.experts[0].importance[None].pairs == MAIN_PAIRS


def test_stored_weights_are_compared_with_the_answers():
    # The answers are consistent, so the weights are as 8 : 4 : 1.
    (fresh,) = reading_of(sheet(MAIN, [8 / 13, 4 / 13, 1 / 13])).notes
    (stale,) = reading_of(sheet(MAIN, [0.5, 4 / 13, 0.192])).notes
    assert "stored weights agree" in fresh
    assert "are stale" in stale and "Cost 0.500 against 0.615 and Access 0.192 against 0.077" in stale


def test_several_filled_sheets_are_a_question_with_three_answers():
    book = workbook(Buyer=sheet(MAIN), Planner=sheet(OTHER))
    with pytest.raises(InputError, match=r"--sheets-as experts.*--sheets-as groups.*--sheet Buyer.*--sheet Planner"):
        reading_of(book)
    assert [expert.name for expert in reading_of(book, sheets_as="experts").project.experts] == ["Buyer", "Planner"]
    assert reading_of(book, sheet="Planner").project.experts[0].importance[None].best == "Comfort"
    with pytest.raises(InputError, match=r"There is no sheet “Byer”\. Those with cells are “Buyer” and “Planner”"):
        reading_of(book, sheet="Byer")


COSTS, COMFORTS = {"Rent": (1, 3), "Tax": (3, 1)}, {"Light": (4, 1), "Noise": (1, 4)}
PARENTS = {"Cost": None, "Comfort": None, "Access": None, "Rent": "Cost", "Tax": "Cost"}
PARENTS |= {"Light": "Comfort", "Noise": "Comfort"}


def parents(project):
    return {criterion.name: criterion.parent for criterion in project.criteria}


def test_sheets_as_groups_go_under_the_criteria_that_they_are_named_for():
    book = workbook(**{"Sub comfort": sheet(COMFORTS), "Main": sheet(MAIN), "Cost": sheet(COSTS)})
    project = reading_of(book, sheets_as="groups").project
    assert parents(project) == PARENTS
    assert set(project.experts[0].importance) == {None, "Cost", "Comfort"}


def test_where_names_do_not_place_the_groups_that_is_said_and_can_be_set():
    book = workbook(One=sheet(MAIN), Two=sheet(COSTS), Three=sheet(COMFORTS))
    assert "--parent" in reading_of(book, sheets_as="groups").notes[0]
    reading = reading_of(book, sheets_as="groups", parent={"Two": "Cost", "Three": "Comfort"})
    assert (parents(reading.project), reading.notes) == (PARENTS, [])


def test_blocks_beneath_each_other_are_placed_by_their_titles():
    rows = [["Main"], *sheet(MAIN), ["Cost"], *sheet(COSTS), ["Comfort"], *sheet(COMFORTS)]
    assert parents(reading_of(rows, sheets_as="groups").project) == PARENTS


def test_the_same_items_under_each_criterion_are_its_alternatives():
    sites = {"Mill": (1, 5), "Quay": (5, 1)}
    book = workbook(Main=sheet(MAIN), Cost=sheet(sites), Comfort=sheet(sites), Access=sheet(sites))
    project = reading_of(book, sheets_as="groups").project
    assert project.alternative_names == ("Mill", "Quay") and all(criterion.compared for criterion in project.criteria)
    assert project.experts[0].comparisons["Access"].pairs == {("Mill", "Quay"): 5}


def test_a_best_that_is_none_of_the_criteria_is_named_by_its_cell():
    (expert,) = reading_of(sheet(MAIN, best="Price")).project.experts
    assert expert.faults == ("Cell B2: “Price” is not one of “Cost”, “Comfort” and “Access”.",)


def test_blocks_that_are_not_found_can_be_pointed_at():
    rows = [["x", "Cost", "Comfort"], [None, "sama", "lebih"], [], ["y"], ["Cost", "lebih"], ["Comfort", "sama"]]
    with pytest.raises(InputError, match="--blocks B9,B12"):
        reading_of(rows, layout="solver")
    project = reading_of(rows, layout="solver", blocks="A1,A4", word={"sama": 1, "lebih": 3}).project
    assert project.experts[0].importance[None].pairs == {("Cost", "Comfort"): 3}


def test_a_criterion_that_is_spelt_differently_in_the_two_lists_is_not_dropped():
    with pytest.raises(InputError, match=r"C5: “Comfort” is in only one.*\n.*A10: “Confort” is in only one"):
        reading_of(sheet(MAIN), cell={"A10": "Confort"})
