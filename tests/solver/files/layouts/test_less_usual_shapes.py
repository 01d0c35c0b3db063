import pytest

from solver.errors import InputError
from solver.project.value import Criterion, Project
from tests.builders import workbook
from tests.solver.files.saving import attempt_at, reading_of

PANEL = ["Expert,Row,Price,Quality,Delivery", "Buyer,BO,1,2,8", "Buyer,OW,8,5,1"]
PAIRS = {("Price", "Delivery"): 8, ("Price", "Quality"): 2, ("Quality", "Delivery"): 5}
SITES = [["Mill", 900, 12], ["Quay", 1250, 30], ["Barn", 700, 4]]


def pairs(table, into=None, **corrections):
    return reading_of(table, into, **corrections).project.experts[0].importance[None].pairs


def weights(table, **corrections):
    return {criterion.name: criterion.weight for criterion in reading_of(table, **corrections).project.criteria}


@pytest.mark.parametrize(
    "table",
    [
        workbook(Data=[[line] for line in PANEL]),
        workbook(Data=[[None, line.replace(",", ";")] for line in PANEL]),
        "\n".join(f'"{line}"' for line in PANEL),
        "```csv\n" + "\n".join(PANEL) + "\n```\n",
        "\n".join(f"| {line.replace(',', ' | ')} |" for line in (PANEL[0], "---,---,:---:,---,---", *PANEL[1:])),
    ],
    ids=["column A", "semicolons in column B", "quoted lines", "fenced", "markdown"],
)
def test_lines_of_a_table_however_they_arrive(table):
    assert pairs(table) == PAIRS


def test_names_with_commas_in_a_workbook_stay_whole():
    names = ["Unit 3, 12, High Street", "Unit 4, 7, Low Street", "Yard, 9, Mill Lane"]
    assert list(reading_of(workbook(Data=[["Alternative"], *zip(names)])).project.alternative_names) == names


def test_lists_of_answers_without_names_follow_the_projects_criteria():
    project = Project(criteria=tuple(map(Criterion, ("Price", "Quality", "Delivery"))))
    reading = reading_of("Name,BO,OW\nBuyer,[1, 2, 8],[8, 5, 1]", project)
    assert reading.project.experts[0].importance[None].pairs == PAIRS
    assert "in the order “Price”, “Quality” and “Delivery”" in reading.notes[0]


def test_a_list_of_the_wrong_length_is_that_respondents_fault():
    rows = [["Name", "BO", "OW"], ["A", "[1, 2, 8, 4]", "[8, 5, 1, 2]"], ["B", "[1, 2, 8]", "[8, 5, 1, 2]"]]
    (problem,) = attempt_at(rows).problems
    assert (problem.expert, problem.message) == ("B", "Cell B3: “[1, 2, 8]” is not a list of 4 answers.")


def test_pairs_in_groups_make_sub_criteria():
    rows = [["Expert", "Level", "Row", "First", "Second", "Value"]]
    for level, (best, middle, worst) in {"Main": ("Price", "Quality", "Delivery"), "Price": "XYZ"}.items():
        rows += [["Buyer", level, *row] for row in (("BO", best, middle, 2), ("BO", best, worst, 8))]
        rows.append(["Buyer", level, "OW", middle, worst, 5])
    project = reading_of(rows).project
    assert {criterion.name for criterion in project.criteria if criterion.parent == "Price"} == set("XYZ")
    assert project.experts[0].importance[None].pairs == PAIRS


def test_answers_in_a_section_that_was_given_up_are_left_out():
    names = ("Price", "Quality", "Delivery")
    sections = [(end, item) for end in names for item in names if item != end]
    header = ["Name", "Most important", *(f"Best: {end} over {item}" for end, item in sections)]
    header += ["Least important", *(f"Worst: {item} over {end}" for end, item in sections)]
    worst = ["Delivery", None, None, None, None, 8, 5]
    rows = [[name, "Price", 2, 8, None, None, None, None, *worst] for name in "BCD"]
    reading = reading_of([header, ["A", "Price", 2, 8, 3, 4, None, None, *worst], *rows])
    assert reading.project.experts[0].importance[None].pairs == PAIRS
    assert "Cell E2: the answers for “Quality” as the best were left out" in reading.notes[0]


def test_a_zero_beside_a_one_is_not_taken_for_an_end():
    problems = attempt_at("Expert,Row,A,B,C,D\nOne,BO,1,3,0,5\nOne,OW,5,0,2,1").problems
    assert [problem.message[:31] for problem in problems] == [
        f"Cell {at}: 0 is not on the scale;" for at in ("E2", "D3")
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [["Hindrance", "AHP weight", "Rank"], ["Rent", 0.75, 1], ["Bays", 0.25, 2]],
        [["No", "Code", "Factor", "Final weights (%)"], [1, "C1", "Rent", "75%"], [2, "C2", "Bays", "25%"]],
        [["Tekijä", "Paino"], ["Rent", 0.75], ["Bays", 0.25]],
        [["Criterion", "l", "m", "u"], ["Rent", 0.5, 0.7, 1.2], ["Bays", 0.1, 0.2, 0.6]],
        [["Risk", "Fuzzy weight"], ["Rent", "(0.5, 0.7, 1.2)"], ["Bays", "(0.1, 0.2, 0.6)"]],
        [["Criterion", "Lower", "Middle", "Upper", "Crisp weight"], ["Rent", 1, 2, 3, 0.75], ["Bays", 0, 1, 2, 0.25]],
        [[None, "Rent", "Bays"], ["Weights", 0.75, 0.25]],
    ],
)
def test_a_list_of_weights_under_any_headings(rows):
    assert weights(rows) == pytest.approx({"Rent": 0.75, "Bays": 0.25})  # (0.5 + 4 × 0.7 + 1.2) / 6 = 0.75


def test_two_columns_of_different_weights_are_a_question():
    rows = [["Obstacle", "AHP weight", "BWM weight"], ["Rent", 0.6, 0.75], ["Bays", 0.4, 0.25]]
    with pytest.raises(InputError, match=r"hold different weights. Which count\?.*“BWM weight”: --column C=weight"):
        reading_of(rows)
    assert weights(rows, column={"C": "weight"}) == {"Rent": 0.75, "Bays": 0.25}


@pytest.mark.parametrize("heading", ["Weight", "Weight (kg)"])
def test_what_laptops_weigh_is_no_list_of_criteria(heading):
    assert attempt_at([["Laptop", heading, "Price"], ["Thin", 1.2, 900], ["Wide", 2.4, 700]]).reading is None


@pytest.mark.parametrize(
    "criteria",
    [
        [["Code", "Name", "Weight", "Type"], ["K2", "Bays", 1, "benefit"], ["K1", "Rent", 3, "cost"]],
        [["id", "Criterion", "Weight", "Type"], [2, "Bays", 1, "b"], [1, "Rent", 3, "nb"]],
        [["Criterion", "Importance", "Goal"], ["Rent", 3, "min"], ["Bays", 1, "max"]],
        [["Criterion", "Rent", "Bays"], ["Code", "K1", "K2"], ["Weight", 3, 1], ["Type", "min", "max"]],
    ],
)
@pytest.mark.parametrize("on_one_sheet", [False, True])
def test_coded_columns_take_their_names_from_a_list_of_criteria(criteria, on_one_sheet):
    matrix = [["Kohde", "K1", "K2"], *SITES]
    book = workbook(Data=[*matrix, [], *criteria]) if on_one_sheet else workbook(Data=matrix, About=criteria)
    found = {c.name: (c.weight, c.better, c.values["Mill"][1]) for c in reading_of(book).project.criteria}
    assert found == {"Rent": (3, "lower", 900), "Bays": (1, "higher", 12)}


def test_a_grid_of_numbers_has_its_alternatives_numbered_unless_it_counts_them():
    grid = [[4, 7], [2, 9], [5, 1]]
    reading = reading_of(grid, layout="matrix")
    assert reading.project.experts[0].ratings["Criterion 1"]["Alternative 3"] == (5, 5, 5)
    assert "The alternatives were numbered" in reading.notes[0]
    counted = reading_of([[number, *row] for number, row in enumerate(grid, 1)], layout="matrix").project
    assert (counted.alternative_names, len(counted.criteria)) == (("1", "2", "3"), 2)


@pytest.mark.parametrize("corner", [None, "Project"])
def test_criteria_may_be_called_cost_and_benefit(corner):
    project = reading_of([[corner, "Cost", "Benefit"], *SITES], column={"B": "lower", "C": "higher"}).project
    assert (tuple(project.criterion), len(project.alternatives)) == (("Cost", "Benefit"), 3)


def test_a_row_of_units_does_not_make_a_matrix_of_a_list_or_of_vectors():
    fuzzy = [["criterion", "w_lower", "w_middle", "w_upper"], ["text", "share", "share", "share"]]
    assert weights([*fuzzy, ["Rent", 0.5, 0.7, 1.2], ["Bays", 0.1, 0.2, 0.6]]) == pytest.approx(
        {"Rent": 0.75, "Bays": 0.25}
    )
    lists = [["option", "A_B", "A_W"], ["name", "list", "list"], *([n, "[1, 2, 8, 4]", "[8, 5, 1, 2]"] for n in "XY")]
    assert [plan.layout for plan in attempt_at(lists).study.used] == ["vector-cells"]


def test_a_misspelt_item_in_one_pair_is_that_experts_fault():
    asked = [("BO", "Price", "Quality", 2), ("BO", "Price", "Delivery", 8), ("OW", "Quality", "Delivery", "5E+00")]
    rows = [["Expert", "Row", "First", "Second", "Value"], *([name, *row] for name in "AB" for row in asked)]
    attempt = attempt_at(rows, cell={"D2": "Qualty"})
    (problem,) = attempt.problems
    assert problem.message.startswith("Cell D2: “Qualty” is not one of")
    assert attempt.reading.project.experts[1].importance[None].pairs == PAIRS


@pytest.mark.parametrize(
    "rows",
    [
        [["Expert", "BO (Price, Quality, Delivery)", "OW"], ["Buyer", "[1, 2, 8]", "[8, 5, 1]"]],
        [["Expert", "Type", "Vector (Price, Quality, Delivery)"], ["Buyer", "BO", "1;2;8"], [None, "OW", "8;5;1"]],
        [
            ["Panelist", "Set", "Item 1", "Item 2", "Rating"],
            ["Buyer", "BtO", "Price", "Quality", 2],
            ["Buyer", "BtO", "Price", "Delivery", 8],
            ["Buyer", "OtW", "Quality", "Delivery", 5],
        ],
    ],
)
def test_other_ways_to_write_one_comparison(rows):
    assert pairs(workbook(Data=rows)) == PAIRS


def test_numbers_between_spaces_are_columns():
    assert len(reading_of(" 0  2 4 8\n 3  0 6 2\n 8  4 2 0\n 2  6 0 3\n").project.experts) == 2


@pytest.mark.parametrize(
    "directions", [["Nature", "Cost", "Benefit"], ["is_benefit", False, True], ["Minimise?", 1, 0]]
)
def test_a_list_of_criteria_gives_its_directions_under_any_heading(directions):
    criteria = zip(["Criterion", "Rent", "Bays"], ["Weight", 3, 1], directions, strict=True)
    project = reading_of(workbook(Data=[["Site", "Rent", "Bays"], *SITES], About=criteria)).project
    assert [criterion.better for criterion in project.criteria] == ["lower", "higher"]


def test_a_list_of_criteria_without_directions_does_not_make_ratings_of_rents():
    with pytest.raises(InputError, match="Is higher or lower better for “Rent”"):
        reading_of(workbook(Data=[["Site", "Rent", "Bays"], *SITES], About=[["Criterion"], ["Rent"], ["Bays"]]))


def test_a_weighted_column_under_a_merged_direction_is_asked_about_and_not_dropped():
    rows = [["Type", "min", "max"], ["Weights", 0.5, 0.3, 0.2], ["Site", "Rent", "Bays", "Light"]]
    with pytest.raises(InputError, match="Is higher or lower better for “Light”"):
        reading_of([*rows, *([*row, 3] for row in SITES)])
