"""A column of numbers is read whole, with one notation and one unit, or it is refused."""

import io
import random

import pytest
from openpyxl import load_workbook

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.columns import NumberReader, read_typed
from solver.files.cells.numbers import Notation, NotationSource, NumberError, Percentage
from tests.builders import saved, workbook
from tests.solver.files.saving import reading_of

ENGLISH, GERMAN = Notation(".", NotationSource.LANGUAGE), Notation(",", NotationSource.LANGUAGE)


def numbers(cells, otherwise=None, unit=""):
    reader = NumberReader.for_column(cells, otherwise, unit)
    return [reader.number(cell) for cell in cells]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.220 €", "950 €"], [1220, 950]),
        (["1,220 €", "950 €"], [1220, 950]),
        (["$72,000", "$65,500"], [72000, 65500]),
        (["₹4,000,000", "₹4,000"], [4000000, 4000]),
        (["1.459 €", "1.5 €"], [1.459, 1.5]),
        (["1.250", "2.375"], [1.25, 2.375]),
        (["۴۰/۵", "۷۵", "۱/۲۵۰", "۱٫۲۵۰"], [40.5, 75, 1.25, 1.25]),
        (["۴۰/۵٪", "۷۵٪"], [40.5, 75]),
        (["70%", Percentage(0.8), Percentage(0.07)], [70, 80, 7]),
        ([70.0, Percentage(0.8)], [70, 80]),
        ([0.7, Percentage(0.8)], [0.7, 0.8]),
        (["12 km", 7.0, "9"], [12, 7, 9]),
        (["12 Stellplätze", "7 Stellplätze", "9"], [12, 7, 9]),
        (["1 day", "2 days"], [1, 2]),
        (["1.220 €", 950.0], [1220, 950]),
        ([70.0, 0.0, Percentage(0.8)], [70, 0, 80]),
        (["40k", "55k"], [40, 55]),
        (["7 l", "9 l"], [7, 9]),
    ],
)
def test_a_column_settles_its_own_notation_and_unit(cells, expected):
    assert numbers(cells) == expected


@pytest.mark.parametrize(
    ("cells", "why"),
    [
        (["7O", "65", "80"], "“7O” is not a number"),
        (["7O", "8O"], "“7O” is not a number"),
        (["7 maybe", "6", "8"], "“7 maybe” is not a number"),
        (["7t", "65", "80"], "“7t” is not a number"),
        (["2to3", "6", "8"], "“2to3” is not a number"),
        (["5k", "950", "4000"], "“5k” is not a number"),
        (["1.2m", 950000.0], "“1.2m” is not a number"),
        (["$5", "$6", "€7"], "is in €, but its column is in"),
        (["35%", 0.7], "write 0.7% or 70%"),
        (["1.220", "950"], "could be a decimal or thousands"),
        (["1.220 €", "2.315 €"], "could be a decimal or thousands"),
        (["72,000", "65,500"], "could be a decimal or thousands"),
    ],
)
def test_no_figure_is_guessed(cells, why):
    with pytest.raises(NumberError, match=why):
        numbers(cells)


def test_the_language_decides_only_where_the_column_shows_nothing():
    assert numbers(["1.250", "2.500"], GERMAN) == numbers(["1,250", "2,500"], ENGLISH) == [1250, 2500]
    assert numbers(["1.250", "2.5"], GERMAN) == numbers(["1,250", "2,5"], ENGLISH) == [1.25, 2.5]


def test_a_typed_number_may_have_the_unit_that_it_is_measured_in():
    assert (
        read_typed("800 m", unit="m")
        == read_typed("800 h", unit="hours")
        == read_typed("€800", unit="EUR per month")
        == 800
    )
    for text, unit in (("800 m", "km"), ("800 km", "miles"), ("$800", "€"), ("4k", ""), ("4 maybe", "")):
        with pytest.raises(NumberError):
            read_typed(text, unit=unit)


@pytest.mark.parametrize("notation", [Notation(), Notation(None), ENGLISH, GERMAN])
def test_a_number_that_is_written_in_a_notation_reads_back_the_same(notation):
    rng = random.Random(1)
    for _ in range(500):
        number = round(rng.uniform(-1, 1) * 10 ** rng.randint(0, 6), rng.randint(0, 4))
        assert read_typed(notation.written(number), notation) == number


@pytest.mark.parametrize("text", ["7O", "1o", "3 or 4", "5 to 7", "5 bis 7", "3 (or 4)", "3, maybe 4", "5 or more"])
def test_an_answer_is_one_step(text):
    with pytest.raises(NumberError, match="is not one answer"):
        parse_answer(text)


def test_a_label_may_mention_numbers():
    labels = ["2: between 1 and 3", "3 - about 3 times", "5 times as much", "(۲/۳, 1, ۳/۲)"]
    assert [parse_answer(label) for label in labels[:3]] == [2, 3, 5]
    with pytest.raises(NumberError, match="not one of the scale's steps"):  # so its slashes made fractions
        parse_answer(labels[3])


def costs(*cells):
    return [["Site", "Cost"], *([f"Site {n}", cell] for n, cell in enumerate(cells)), ["Type", "min"]]


def read_costs(table, **corrections):
    return [value[1] for value in reading_of(table, **corrections).project.criterion["Cost"].values.values()]


def test_one_question_settles_twenty_costs():
    table = costs(*(f"{n},000" for n in range(60, 80)))
    with pytest.raises(InputError) as refused:
        reading_of(table)
    (message,) = refused.value.problems
    assert "Cell B2: “60,000” could be a decimal or thousands, and so could 19 more" in message
    assert "Thousands, 60000: --decimal point." in message
    assert read_costs(table, decimal="point") == list(range(60_000, 80_000, 1_000))
    assert read_costs(table, decimal="comma") == list(range(60, 80))


def test_a_point_before_three_digits_is_a_decimal_and_that_is_asked():
    table = costs("72.109", "59.951")
    assert read_costs(table) == [72.109, 59.951]
    assert "were read as decimals. Is that right? No, it is 72109: --decimal comma." in reading_of(table).notes[0]
    assert read_costs(table, decimal="comma") == [72109, 59951]
    assert reading_of(costs("72.109", "0.5")).notes == []


def test_each_column_has_a_notation_of_its_own():
    rows = [["Site", "Cost", "Way"], ["Mill", "1.220 €", "2.5"], ["Quay", "950 €", "1.125"], ["Type", "min", "min"]]
    values = [criterion.values for criterion in reading_of(rows).project.criteria]
    assert (values[0]["Mill"][1], values[1]["Quay"][1]) == (1220, 1.125)


def test_each_criterion_of_a_long_table_has_a_unit_of_its_own():
    rows = [["Criterion", "Alternative", "Value"], ["Cost", "Mill", "$9"], [None, "Quay", "$7"], ["Way", "Mill", "7O"]]
    (fault,) = reading_of([*rows, [None, "Quay", "5 km"]]).project.experts[0].faults
    assert fault == "Cell C4: “7O” is not a number."


def test_a_formatted_percentage_among_typed_ones():
    book = load_workbook(io.BytesIO(workbook(Data=costs("70%", 0.8))))
    book.active["B3"].number_format = "0%"
    assert read_costs(saved(book)) == [70, 80]


def test_a_cell_that_says_it_has_no_value_is_a_blank_and_that_is_said():
    reading = reading_of(costs(900, "n/a", 700, "–"))
    assert list(reading.project.criterion["Cost"].values) == ["Site 0", "Site 2"]
    assert reading.notes == ["Cells B3 and B5: read as blank (“n/a” and “–”)."]


def test_a_persian_workbook_writes_its_decimals_with_a_slash():
    assert read_costs(workbook(Data=costs("۴۰/۵", "۷۵"))) == [40.5, 75]
