import pytest

from solver.errors import InputError
from solver.examples import example_path
from tests.builders import workbook
from tests.solver.files.layouts.test_solver_workbook import MAIN, MAIN_PAIRS, OTHER, sheet
from tests.solver.files.saving import attempt_at, reading_of

ROWS = [["Criterion", "BO", "OW"], *([name, *answers] for name, answers in MAIN.items())]


def test_each_file_is_an_expert_whatever_its_layout():
    project = reading_of({"Buyer.csv": ROWS, "Planner.xlsx": workbook(Three=sheet(OTHER)), "buyer.tsv": ROWS}).project
    assert [expert.name for expert in project.experts] == ["Buyer", "Planner", "buyer 2"]
    assert [expert.importance[None].best for expert in project.experts] == ["Cost", "Comfort", "Cost"]


def test_one_name_in_two_files_is_two_people():
    panel = [["Expert", "Row", *MAIN], ["Expert 1", "BO", 1, 2, 8], ["Expert 1", "OW", 8, 4, 1]]
    project = reading_of({"north.csv": panel, "south.csv": panel}).project
    assert [expert.name for expert in project.experts] == ["Expert 1", "Expert 1 (south)"]


def test_files_of_ratings():
    files = {f"{name}.csv": [["Site", "Noise"], ["Mill", value]] for name, value in (("A", 3), ("B", 7))}
    reading = reading_of(files)
    assert [expert.ratings["Noise"]["Mill"][1] for expert in reading.project.experts] == [3, 7]
    assert len(reading.notes) == 1


def test_a_file_with_another_criterion_is_that_experts_fault_alone():
    attempt = attempt_at({"A.csv": ROWS, "B.csv": [*ROWS[:3], ["Acces", 8, 1]]})
    (problem,) = attempt.problems
    assert problem.message == "“B.csv”, cell A4: “Acces” is not one of the criteria. Did you mean “Access”?"
    assert (problem.expert, attempt.reading.project.experts[0].importance[None].pairs) == ("B", MAIN_PAIRS)


def test_a_file_that_cannot_be_opened_is_named():
    with pytest.raises(InputError, match=r"“B\.csv”: The file is empty"):
        reading_of({"A.csv": ROWS, "B.csv": b" "})


def test_a_whole_project_is_not_merged_with_other_files():
    with pytest.raises(InputError, match=r"“B\.json” holds a whole project"):
        reading_of({"A.csv": ROWS, "B.json": example_path("warehouse").read_bytes()})
