import pytest

from solver.errors import InputError
from tests.builders import workbook
from tests.solver.files.saving import reading_of

HEADER, BODY = ["Site", "Rent", "Bays"], [["Mill", 900, 12], ["Quay", 1250, 30], ["Barn", 700, 4]]
RENTS = {"Mill": (900,) * 3, "Quay": (1250,) * 3, "Barn": (700,) * 3}


def directions(rows, **corrections):
    project = reading_of(rows, **corrections).project
    assert project.criterion["Rent"].values == RENTS and project.alternative_names == tuple(RENTS)
    return {criterion.name: criterion.better for criterion in project.criteria}


def test_values_that_are_no_ratings_need_a_direction():
    with pytest.raises(InputError, match=r"higher or lower better for “Rent”.*--column B=lower"):
        reading_of([HEADER, *BODY])
    assert directions([HEADER, *BODY], column={"B": "lower", "C": "higher"}) == {"Rent": "lower", "Bays": "higher"}


def test_settling_one_direction_leaves_the_other_open():
    with pytest.raises(InputError, match="higher or lower better for “Bays”"):
        reading_of([HEADER, *BODY], column={"B": "lower"})


def test_small_numbers_are_ratings_and_that_is_said():
    (note,) = reading_of([HEADER, ["Mill", 3, 4], ["Quay", 5, 2]]).notes
    assert "taken for ratings, on which higher is better" in note and "--column B=lower" in note


@pytest.mark.parametrize(
    "rows",
    [
        [["Site", "Rent (min)", "Bays (max)"], *BODY],
        [["Site", "Rent ↓", "Bays ↑"], *BODY],
        [HEADER, [None, "cost", "benefit"], *BODY],
        [HEADER, [None, "-", "min"], *BODY, ["Type", -1, 1]],
        [HEADER, *BODY, ["Suunta", -1, 1]],
        *([HEADER, *BODY, ["Type", minus, "+1"]] for minus in ("(1)", "1-", "-1E+00", "−1,0")),
        [HEADER, *BODY, ["Type", -1, 1], [], ["Normalised"], HEADER, ["Mill", 0.7, 0.4], ["Quay", 0.5, 1]],
        [HEADER, *BODY, ["Type", -1, 1], [], ["Source: our own survey"]],
        [["Criterion", "Mill", "Quay", "Barn", "Type"], ["Rent", 900, 1250, 700, "min"], ["Bays", 12, 30, 4, "max"]],
    ],
)
def test_directions_however_they_are_given(rows):
    assert directions(rows) == {"Rent": "lower", "Bays": "higher"}


def test_a_direction_that_is_none_is_named():
    with pytest.raises(InputError, match="Cell C5: “sideways” is no direction"):
        reading_of([HEADER, *BODY, ["Type", "min", "sideways"]])


def test_a_column_with_no_direction_beside_those_with_one_is_a_question():
    rows = [[*HEADER, "Pi"], *([*row, 0.3] for row in BODY), ["Type", -1, 1]]
    assert "column D (“Pi”). Leave it out?" in reading_of(rows).notes[0]
    assert directions(rows, column={"D": "higher"})["Pi"] == "higher"


def test_a_last_row_that_adds_up_to_one_is_not_taken_for_an_alternative():
    rows = [HEADER, ["Type", -1, 1], *BODY, ["Paino", 0.7, 0.3]]
    with pytest.raises(InputError, match=r"Row 6 adds up to 1.*--row 6=weight"):
        reading_of(rows)
    assert [criterion.weight for criterion in reading_of(rows, row={6: "weight"}).project.criteria] == [0.7, 0.3]


def test_units_are_kept_and_never_mixed():
    rows = [["Site", "Rent", "Way", "Share"], ["Mill", "$1,200.50", "12 km", "35%"], ["Quay", "$900", "3.5 km", "5%"]]
    rows += [["Type", "min", "min", "max"], ["Weight", "50%", "30%", "20%"]]
    criteria = reading_of(rows).project.criteria
    found = [(criterion.unit, criterion.values["Mill"][1], criterion.weight) for criterion in criteria]
    assert found == [("$", 1200.5, 0.5), ("km", 12, 0.3), ("%", 35, 0.2)]
    with pytest.raises(InputError, match="Cell C3: “800 m” is in m, but its column is in km"):
        reading_of(rows, cell={"C3": "800 m"})


def test_a_sheet_of_ratings_for_each_expert():
    book = workbook(Buyer=[HEADER, ["Mill", "H", "VL"]], Planner=[HEADER, ["Mill", "very high", "M"]])
    assert "only “Buyer” was read" in reading_of(book).notes[-1]
    project = reading_of(book, sheets_as="experts").project
    assert {expert.name: expert.ratings["Rent"]["Mill"] for expert in project.experts} == {
        "Buyer": (5, 7, 9),
        "Planner": (7, 9, 9),
    }
    assert (project.scale, project.rating_words.name) == ((1, 9), "five")


def test_directions_and_weights_with_no_labels_above_the_header():
    project = reading_of([[None, "min", "max"], [None, 0.6, 0.4], HEADER, *BODY]).project
    assert [(criterion.better, criterion.weight) for criterion in project.criteria] == [("lower", 0.6), ("higher", 0.4)]
