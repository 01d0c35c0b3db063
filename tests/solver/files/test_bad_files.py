"""No file crashes a reader, and each limit is found while reading."""

from contextlib import suppress

import pytest

from solver.errors import InputError
from solver.files.cells import quota
from solver.files.guessing import study
from solver.files.reading import read_file
from tests.solver.files import oversized
from tests.solver.files.fuzzing import spoilt

REFUSED_BEFORE_GUESSING = {
    oversized.wide_workbook: "more than 1,000 columns",
    oversized.scattered_workbook: "more than 1,000 columns",
    oversized.wide_table: "more than 1,000 columns",
    oversized.endless_row: "a row far larger than the limits of 1,000 columns",
    oversized.endless_cell: "a row far larger than the limits of 1,000 columns",
    oversized.endless_line: "10,000,001 columns; the limit is 1,000",
    oversized.many_sheets: "2,500 sheets in this workbook; the limit is 1,200",
    oversized.many_ods_sheets: "more than 1,200 sheets",
    oversized.long_shared_text: "32,767 characters",
    oversized.long_inline_text: "32,767 characters",
    oversized.long_text: "Cell A2 has 100,000 characters; the limit is 32,767",
    oversized.many_shared_texts: "100,000 different texts",
    oversized.blank_lines_in_a_table: "too many rows, counting blank ones",
    oversized.separators_alone: "too many rows, counting blank ones",
    oversized.empty_objects: "lists and objects in this project file; the limit is 4,000,000",
    oversized.empty_lists: "lists and objects in this project file; the limit is 4,000,000",
}
TABLE = b"Alternative,Cost\nNorth,40\nSouth,60\n"


def refusal(file):
    name, data = file
    with pytest.raises(InputError) as raised:
        read_file(data, name)
    return str(raised.value)


@pytest.mark.slow
@pytest.mark.parametrize("make", REFUSED_BEFORE_GUESSING, ids=lambda make: make.__name__)
def test_a_limit_is_named_before_anything_is_guessed(make, monkeypatch):
    monkeypatch.setattr(study, "plan_for", lambda *_: pytest.fail("The table's layout was guessed."))
    assert REFUSED_BEFORE_GUESSING[make] in refusal(make())


@pytest.mark.parametrize("make", [oversized.many_criteria, oversized.long_list_of_criteria])
def test_a_list_that_is_not_read_to_its_end_is_given_no_false_length(make):
    assert refusal(make()) == "There are more than 100 leaf criteria, which is the limit."


def test_a_message_quotes_no_enormous_value():
    assert len(refusal(oversized.long_json_text())) < 1_000


@pytest.mark.parametrize("make", [oversized.empty_rows, oversized.one_sheet_listed_often, oversized.many_ods_sheets])
def test_reading_stops_when_its_time_is_spent(make, monkeypatch):
    seconds = iter(range(0, 10_000, 3))
    monkeypatch.setattr(quota.time, "thread_time", lambda: next(seconds))
    assert "longer than the limit of" in refusal(make())


def test_one_long_text_in_many_cells_counts_each_time():
    row = '<row><c t="s"><v>0</v></c></row>'
    assert "characters of long text" in refusal(oversized.xlsx(row * 2_000, texts=f"<si><t>{'x' * 30_000}</t></si>"))


def test_blank_lines_at_the_end_change_nothing():
    assert read_file(TABLE + b"\n" * 39_000_000, "a.csv").project == read_file(TABLE, "a.csv").project


def _rows_of_text(table):
    lines = [line.split(",") for line in table.decode().splitlines()]
    cells = ["".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in line) for line in lines]
    return "".join(f"<row>{row}</row>" for row in cells)


def test_an_oversized_sheet_that_is_not_wanted_refuses_nothing():
    name, data = oversized.xlsx(_rows_of_text(TABLE), f"<row>{oversized.NUMBER * 16_384}</row>")
    assert list(read_file(data, name).project.alternative_names) == ["North", "South"]


def test_endless_formatting_after_the_last_row_refuses_nothing():
    name, data = oversized.xlsx(_rows_of_text(TABLE) + "<other/>" * 400_000)
    assert list(read_file(data, name).project.alternative_names) == ["North", "South"]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Cannot parse header")
@pytest.mark.parametrize("first", range(0, 400, 100))
def test_a_spoilt_file_is_read_or_refused(first):
    read = 0
    for seed in range(first, first + 100):
        name, data = spoilt(seed)
        with suppress(InputError):
            read += bool(read_file(data, name).project.criteria)
    assert 5 < read < 95  # so the spoiling is neither harmless nor always fatal
