"""Which rows of a survey are experts, and which columns are candidates."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import mean

from solver.errors import InputError
from solver.files.cells.sheet import HEADER_ROWS, Cell, Row, Sheet, cell_text
from solver.files.detection import keywords
from solver.files.detection.keywords import normalise_heading
from solver.files.surveys.answers import AnswerReader, is_blank, number_in, unknown_scale

NAMES_AN_EXPERT = keywords.EXPERT | keywords.NAME | keywords.EMAIL
NO_CANDIDATE = NAMES_AN_EXPERT | keywords.BOOKKEEPING | keywords.COUNTER
NAMES_A_CANDIDATE = keywords.CRITERION | {"item", "items", "candidate", "candidates", "indicator", "barrier", "factors"}
WORKED_OUT = keywords.TOTAL | {"sd", "avg", "iqr", "mode", "rank", "score", "decision", "result", "mean score"}
_EXPERT_CODE = re.compile(r"(dm|e|ex|exp|expert|r|resp|respondent|p|participant|panell?ist|rater|pakar) ?\d+")
_ABOUT_THE_PERSON = re.compile(r"(your )?age|.*\byears (of|in)\b.*|.*\bhow many years\b.*")
ABOVE_ANY_SCALE = 10
ROUNDING = 0.051


@dataclass(frozen=True)
class SurveyPlan:
    sheet: Sheet  # turned, if need be, so that it has a row for each expert
    header: Row
    rows: list[Row]
    name_column: int | None
    columns: list[int]  # of the candidates
    left_out: list[str]  # rows and columns with numbers that are no answers
    is_sure: bool  # something shows which way round it is


def plan_survey(sheet: Sheet, reader: AnswerReader, turn: bool | None) -> SurveyPlan:
    """Plans how to read a sheet. `turn` says whether the experts are its columns, where the analyst has said."""
    if sheet.too_large:
        raise InputError(sheet.too_large)
    table = _from_its_header(sheet, reader)
    if turn is None:
        turn = _has_experts_across(table)
    if turn:
        table = _turned(table, reader)
    header, *body = table.rows
    columns, other_columns = _answer_columns(header, body, reader)
    if not columns:
        raise _no_answers(table)
    name_column = _name_column(header, body, columns)
    rows, other_rows = _expert_rows(body, name_column, columns, reader)
    if turn and name_column:  # a column with no heading is no expert's
        other_rows += [row for row in rows if name_column not in row.cells]
        rows = [row for row in rows if name_column in row.cells]
    left_out = [*map(table.column_name, other_columns), *(table.row_name(row.number) for row in other_rows)]
    return SurveyPlan(table, header, rows, name_column, columns, left_out, is_sure=turn is not None)


def _from_its_header(sheet: Sheet, reader: AnswerReader) -> Sheet:
    """The sheet without the titles and notes above its table."""
    widest = max(len(row.cells) for row in sheet.rows[:HEADER_ROWS])
    for place, row in enumerate(sheet.rows[:HEADER_ROWS]):
        answers = sum(map(reader.is_an_answer, row.cells.values()))
        if 3 * answers < widest or _numbers_the_experts(row, sheet.rows[place + 1 :]):
            continue
        headers = [at for at in range(place) if 2 * len(sheet.rows[at].cells) >= len(row.cells) - 1]
        if not headers:
            raise InputError(f"{sheet.where(row)}: the answers have no row of headings above them.")
        header = max(reversed(headers), key=lambda at: _different_headings(sheet.rows[at]))
        return replace(sheet, rows=[sheet.rows[header], *sheet.rows[place:]])
    return replace(sheet, rows=[row for row in sheet.rows if 2 * len(row.cells) > widest])


def _different_headings(row: Row) -> int:
    """Tells the row of headings from one of units or groups, or from the ids that a survey tool puts beneath it."""
    return len({text for text in map(cell_text, row.cells.values()) if not text.startswith("{")})


def _numbers_the_experts(row: Row, below: Sequence[Row]) -> bool:
    """Whether a row counts 1, 2, 3 and so on as headings do, with nothing before it that could be a name."""
    numbers = [number for cell in row.cells.values() if (number := number_in(cell)) is not None]
    first = row.text(min(below[0].cells)) if below else "?"
    is_unnamed = not first or normalise_heading(first) in NAMES_A_CANDIDATE | NO_CANDIDATE
    return is_unnamed and len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))


def _has_experts_across(table: Sheet) -> bool | None:
    """Whether the experts are the columns. None where nothing tells."""
    header, *body = table.rows
    headings = [normalise_heading(header.text(column)) for column in header.cells]
    first_column = min(min(row.cells) for row in table.rows)
    if _are_expert_codes(headings) or _numbers_the_experts(header, body):
        return True
    if _are_expert_codes([normalise_heading(row.text(first_column)) for row in body]):
        return False
    if (keywords.EXPERT | keywords.BOOKKEEPING | keywords.EMAIL).intersection(headings):
        return False
    return True if NAMES_A_CANDIDATE.intersection(headings[:2]) else None


def _are_expert_codes(texts: Sequence[str]) -> bool:
    return 2 * sum(bool(_EXPERT_CODE.fullmatch(text)) for text in texts) >= max(2, len(texts))


def _turned(table: Sheet, reader: AnswerReader) -> Sheet:
    """The table with a row for each expert. Of its columns of labels, the one that names the candidates heads it."""
    turned = table.with_rows_as_columns()
    top = table.rows[0].number
    labels: list[Row] = []
    for row in turned.rows:
        cells = [cell for column, cell in row.cells.items() if column != top]
        is_a_counter = normalise_heading(row.text(top)) in keywords.COUNTER
        if not is_a_counter and _holds_for_most(reader.is_an_answer, cells):
            break
        labels.append(row)
    named = [row for row in labels if normalise_heading(row.text(top)) not in keywords.COUNTER] or labels
    if not named:
        raise InputError(f"{table.title} has no column that names the candidates.")
    return replace(turned, rows=[named[0], *turned.rows[turned.rows.index(named[0]) + 1 :]])


def _answer_columns(header: Row, body: Sequence[Row], reader: AnswerReader) -> tuple[list[int], list[int]]:
    """The columns of candidates, and the other columns of numbers, such as means and ages."""
    candidates, others, too_high = [], [], []
    for column in sorted({column for row in body for column in row.cells}):
        cells = [row.cells[column] for row in body if column in row.cells and not is_blank(row.cells[column])]
        heading = normalise_heading(header.text(column))
        if heading in NO_CANDIDATE or not _holds_for_most(reader.is_an_answer, cells):
            continue
        if not heading or heading in WORKED_OUT or _ABOUT_THE_PERSON.fullmatch(heading):
            others.append(column)
        elif _holds_for_most(_is_above_any_scale, cells):
            too_high.append(column)
        else:
            candidates.append(column)
    if len(too_high) >= len(candidates):  # then they are the answers, on a scale that is to be named
        return sorted(candidates + too_high), others
    return candidates, sorted(others + too_high)


def _holds_for_most(test: Callable[[Cell], bool], cells: Sequence[Cell]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)


def _is_above_any_scale(cell: Cell) -> bool:
    return (number_in(cell) or 0) > ABOVE_ANY_SCALE


def _name_column(header: Row, body: Sequence[Row], columns: Sequence[int]) -> int | None:
    for words in (keywords.EXPERT | keywords.NAME, keywords.EMAIL):
        if column := keywords.column_headed(header, words):
            return column
    first = min(min(row.cells) for row in body)
    return None if first in columns or normalise_heading(header.text(first)) in keywords.BOOKKEEPING else first


def _expert_rows(
    body: Sequence[Row], name_column: int | None, columns: Sequence[int], reader: AnswerReader
) -> tuple[list[Row], list[Row]]:
    """The rows of experts, and the other rows of numbers, such as means."""
    experts: list[Row] = []
    others = []
    for row in body:
        if not any(reader.is_an_answer(row.cells[column]) for column in columns if column in row.cells):
            continue
        label = normalise_heading(row.text(name_column or min(row.cells)))
        is_unnamed = not any(column < columns[0] for column in row.cells)
        if label in WORKED_OUT or (is_unnamed and _is_worked_out(row, experts, columns, name_column is not None)):
            others.append(row)
        else:
            experts.append(row)
    return experts, others


def _is_worked_out(row: Row, experts: Sequence[Row], columns: Sequence[int], others_are_named: bool) -> bool:
    """Whether a row without a name holds means, totals or the like."""
    figures = {column: number_in(row.cells[column]) for column in columns if column in row.cells}
    is_no_answer = [figure not in (None, 1, 2, 3, 4, 5) for figure in figures.values()]
    if others_are_named and any(is_no_answer):
        return True
    for column, figure in figures.items():
        above = [number for earlier in experts if (number := number_in(earlier.cells.get(column, ""))) is not None]
        if figure is None or len(above) < 2 or abs(mean(above) - figure) > ROUNDING:
            return False
    return others_are_named or any(is_no_answer)


def _no_answers(table: Sheet) -> InputError:
    """Names the words that fill the table, if a few do."""
    texts = [cell_text(cell) for row in table.rows[1:] for cell in row.cells.values()]
    repeated = [text for text in dict.fromkeys(texts[:2000]) if texts[:2000].count(text) > 2]
    if 1 < len(repeated) < 12:
        return unknown_scale(repeated)
    return InputError(f"{table.title} has no answers from 1 to 5, or in five ordered words, under named candidates.")
