import pytest

from solver.errors import InputError
from tests.builders import workbook
from tests.solver.files.saving import reading_of

PAIRS = {("Rent", "Tax"): 8, ("Rent", "Noise"): 2, ("Noise", "Tax"): 4}


@pytest.mark.parametrize(
    ("table", "dropped"),
    [
        ("Expert,Years,Row,Rent,Noise,Tax\nE,4,BO,1,2,8\nE,4,OW,8,4,1", "Years"),
        ("Expert,Row,Rent,Noise,Tax,CR\nE,BO,1,2,8,0.05\nE,OW,8,4,1,", "CR"),
    ],
)
def test_figures_about_the_expert_are_no_criteria(table, dropped):
    reading = reading_of(table)
    assert reading.project.experts[0].importance[None].pairs == PAIRS
    assert f"(“{dropped}”). Leave it out?" in reading.notes[0]


@pytest.mark.parametrize(
    "table",
    [
        "Expert,Row,A_l,A_m,A_u,B_l,B_m,B_u\nE,BO,1,1,1,2,3,4\nE,OW,2,3,4,1,1,1",
        ",,A,,,B\nExpert,Row,l,m,u,l,m,u\nE,BO,1,1,1,2,3,4\nE,OW,2,3,4,1,1,1",
        ",".join(f"{row}_{item}_{corner}" for row in ("bo", "ow") for item in "AB" for corner in "lmu")
        + "\n1,1,1,2,3,4,2,3,4,1,1,1",
    ],
)
def test_three_columns_are_one_triple(table):
    project = reading_of(table).project
    assert (list(project.criterion), project.experts[0].importance[None].pairs) == (["A", "B"], {("A", "B"): 3})


def test_the_two_rows_on_two_sheets_keep_two_values_for_best_over_worst():
    header = ["Expert", "Rent", "Noise", "Tax"]
    book = workbook(BO=[header, ["E", 1, 2, 8], ["F", 1, 1, 5]], OW=[header, ["E", 7, 4, 1], ["F", 4, 5, 1]])
    first, second = (expert.importance[None] for expert in reading_of(book).project.experts)
    assert (first.pairs, first.second) == (PAIRS, 7)
    assert second.pairs == {("Noise", "Tax"): 5, ("Noise", "Rent"): 1, ("Rent", "Tax"): 4}


def test_rows_with_no_labels_are_taken_in_turn_and_that_is_asked():
    reading = reading_of("Rent,Noise,Tax\n1,2,8\n8,4,1\n3,1,6\n2,6,1")
    assert [expert.importance[None].best for expert in reading.project.experts] == ["Rent", "Noise"]
    assert "--swap yes" in reading.notes[-1]


def test_main_criteria_over_their_sub_criteria():
    rows = ",,Main,,Cost\nExpert,Row,Cost,Access,Rent,Tax\nE,BO,1,3,2,1\nE,OW,3,1,1,2"
    assert reading_of(rows).project.groups == {None: ("Cost", "Access"), "Cost": ("Rent", "Tax")}


def test_a_column_says_on_which_criterion_the_alternatives_are_compared():
    rows = "Expert,Criterion,Row,Mill,Quay\nE,Rent,BO,1,3\n,,OW,3,1\n,Noise,BO,2,1\n,,OW,1,2"
    comparisons = reading_of(rows).project.experts[0].comparisons
    assert {leaf: answers.pairs for leaf, answers in comparisons.items()} == {
        "Rent": {("Mill", "Quay"): 3},
        "Noise": {("Quay", "Mill"): 2},
    }


def test_a_name_beneath_an_experts_is_their_group():
    (expert,) = reading_of("Expert,Row,A,B\nE,BO,1,3\nSales,OW,3,1").project.experts
    assert (expert.name, expert.group, expert.importance[None].pairs) == ("E", "Sales", {("A", "B"): 3})


def test_a_second_table_with_its_columns_in_another_order_is_not_read_by_the_first():
    rows = "Best to others\nExpert,A,B,C,D\nE,1,2,3,4\nOthers to worst\nExpert,B,A,C,D\nE,2,4,2,1"
    with pytest.raises(InputError, match="Row 5: these headings are in another order"):
        reading_of(rows)
