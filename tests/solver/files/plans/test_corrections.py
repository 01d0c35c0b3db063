import pytest

from solver.errors import InputError
from solver.examples import example_path
from tests.solver.files.saving import reading_of

ROWS = [["Criterion", "BO", "OW"], ["Rent", 1, 3], ["Noise", 3, 1]]


@pytest.mark.parametrize(
    ("corrections", "message"),
    [
        ({"layout": "grid"}, "The layout “grid” is unknown. --layout takes facts, solver, "),
        ({"column": "B"}, "--column B: write what it is about, then “=”"),
        ({"column": "B=high"}, "--column B=high: “high” is not one of unused, "),
        ({"column": "B=lower"}, "a column cannot be “lower”. The meanings are unused, criterion, bo"),
        ({"column": "B.colour=red"}, "after the full stop comes one of criterion"),
        ({"column": "B=unused"}, "Which column is “Best to others”"),
        ({"row": "1-9999999=unused"}, "a range runs forwards"),
        ({"row": "2-3=unused"}, "No rows are left"),
        ({"cell": "7B=1"}, "“7B” is not a cell's address"),
        ({"header": "top row"}, "neither a row's number nor a column's letter"),
        ({"swap": "maybe"}, "write yes or no"),
        ({"sheet": "Data"}, "A text file has no sheets"),
        ({"colour": "red"}, "--colour red: there is no such correction"),
    ],
)
def test_a_wrong_correction_says_what_is_wrong_with_it(corrections, message):
    with pytest.raises(InputError) as refused:
        reading_of(ROWS, **corrections)
    assert message in str(refused.value)


def test_the_header_row_can_be_set():
    rows = [["Site", "Old", "Older"], ["Place", "Noise", "Light"], ["Mill", 3, 4]]
    assert list(reading_of(rows, header=2, layout="matrix").project.criterion) == ["Noise", "Light"]


def test_a_name_can_be_read_as_one_that_the_project_has():
    project = reading_of([["Criterion"], ["Price"], ["Noise"]]).project
    assert reading_of(ROWS, project, name={"rent": "Price"}).project.experts[0].importance[None].best == "Price"


def test_corrections_are_refused_for_a_project_file():
    with pytest.raises(InputError, match="--layout matrix is for tables"):
        reading_of(example_path("warehouse").read_bytes(), layout="matrix")
