"""Small made-up files of each kind that studies arrive in, against results worked out independently."""

import json
from pathlib import Path

import pytest

import weighpoint
from solver.project.value import Criterion
from tests.solver.files.saving import reading_of

SAMPLES = Path(__file__).parents[2] / "data" / "files"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
SOLVED = [name for name, expected in EXPECTED.items() if expected.keys() & {"weights", "scores"}]


def assert_gives(solution, expected):
    found = solution.weights if "weights" in expected else solution.scores
    assert found == pytest.approx(expected.get("weights") or expected["scores"], abs=1e-6)
    assert len(solution.to_dict()["experts"]) == expected.get("experts", 0)


@pytest.mark.parametrize("name", SOLVED)
def test_each_sample_gives_its_result(name):
    assert_gives(weighpoint.solve(SAMPLES / name, every_answer=True), EXPECTED[name])


def test_a_list_of_criteria_with_codes_units_and_types():
    project = reading_of((SAMPLES / "criteria-list.csv").read_bytes()).project
    assert project.criteria == (
        Criterion("Rent", unit="EUR", better="lower"),
        Criterion("Noise", unit="dB", better="lower"),
        Criterion("Parking", unit="bays", better="higher"),
    )
    assert not project.alternatives


def test_a_matrix_with_a_legend_needs_no_correction():
    assert_gives(weighpoint.solve(SAMPLES / "matrix-with-legend.xlsx"), EXPECTED["matrix-with-codes.csv"])


def test_unnamed_criteria_are_asked_about_and_then_named():
    path = SAMPLES / "form-export-unnamed-criteria.xlsx"
    with pytest.raises(weighpoint.InputError, match=r"nothing says on which criteria.*--name 'Criterion 1=NAME'"):
        weighpoint.solve(path)
    named = weighpoint.solve(path, corrections={"name": {"Criterion 1": "Noise", "Criterion 2": "Daylight"}})
    assert list(named.weights) == ["Noise", "Daylight"]
    assert_gives(named, EXPECTED["form-export-of-ratings.xlsx"])


def test_comparisons_of_every_pair_are_refused():
    with pytest.raises(weighpoint.InputError, match=r"comparisons of every pair \(AHP\), not ratings"):
        weighpoint.solve(SAMPLES / "pairwise-survey.csv", every_answer=True)


def test_a_table_with_no_result_otherwise_is_solved_with_every_answer():
    solution = weighpoint.solve(SAMPLES / "word-ratings.csv")
    assert_gives(solution, EXPECTED["word-ratings.csv"])
    assert any("solved as with --every-answer" in warning for warning in solution.warnings)


def test_a_table_with_a_result_leaves_out_two_values_and_says_what_would_count_them():
    solution = weighpoint.solve(SAMPLES / "two-values-for-best-over-worst.csv")
    assert_gives(solution, EXPECTED["row-per-criterion.csv"])
    assert any("P2 is left out" in warning and "--every-answer" in warning for warning in solution.warnings)


@pytest.mark.parametrize("extension", ["ods", "xls"])
@pytest.mark.parametrize("name", ["solver-workbook.xlsx", "form-export.xlsx"])
def test_a_sample_saved_in_another_format_gives_the_same(name, extension, through_libreoffice, tmp_path):
    path = tmp_path / f"study.{extension}"
    path.write_bytes(through_libreoffice((SAMPLES / name).read_bytes(), extension))
    assert_gives(weighpoint.solve(path, every_answer=True), EXPECTED[name])
