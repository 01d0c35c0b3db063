"""The header of a form's export, which may take one, two or three rows."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.files.cells.sheet import Row
from solver.files.detection import keywords
from solver.files.detection.headings import filled_across, headings_of
from solver.files.detection.keywords import normalise_heading
from solver.files.detection.respondent_columns import is_survey_key
from solver.files.detection.table import NO_ROW, InputTable, is_answer, is_figure, places_in
from solver.files.plans.plan import Meaning
from solver.project.names import fold

NOT_QUESTIONS = keywords.BOOKKEEPING | keywords.COUNTER | keywords.EXPERT | keywords.NAME | keywords.EMAIL


@dataclass(frozen=True)
class FormHeader:
    header: Row
    rows: Sequence[Row]  # a sample of the responses
    questions: Sequence[int]  # the columns that the form did not add of itself
    headings: Mapping[int, str]  # of those; a heading over a group is put before each, as “Question [item]”
    other_rows: Mapping[int, Meaning]  # the header's


def form_header(table: InputTable) -> FormHeader:
    keys = next((row for row in table.top if is_survey_key(row)), None)
    header = _header(table, keys)
    rows = [row for row in table.beneath(header) if row is not keys]
    other_rows = {keys.number: Meaning.UNUSED} if keys else {}
    upper = table.above(header)
    questions = [place for place in places_in([header, *rows]) if not _is_bookkeeping(header, upper, place)]
    headings = headings_of(header, questions)
    repeated = _repeated(headings)
    if repeated and repeated[0] in upper.cells and len({upper.word(place) for place in repeated} - {""}) > 1:
        above = filled_across(upper, repeated)
        headings |= {place: f"{above[place]} [{headings[place]}]" for place in repeated}
        other_rows[upper.number] = Meaning.HEADING
        header = Row(header.number, dict(sorted((upper.cells | header.cells).items())))
    return FormHeader(header, rows, questions, headings, other_rows)


def _header(table: InputTable, keys: Row | None) -> Row:
    if table.shape.header is not None:
        return table.likeliest_header
    if keys:
        return table.above(keys)
    wide = [row for row in table.headers() if 2 * len(row.cells) > table.usual_width]
    candidates = []
    for row in wide:
        cells = list(row.cells.values())
        if 4 * sum(is_answer(cell) or is_figure(cell) for cell in cells) > len(cells):
            break
        candidates.append(row)
    # Of two rows of headings, the second has the items; but responses in unknown words look like headings too.
    if len(candidates) == 2 and len(wide) > 2:
        return max(candidates, key=lambda row: _merit(row, table))
    return candidates[0] if candidates else NO_ROW


def _merit(row: Row, table: InputTable) -> tuple[bool, int]:
    is_full = len(row.cells) >= table.usual_width - 1 or len(set(row.cells.values())) < len(row.cells)
    return is_full, sum(len(row.text(place)) for place in row.cells)


def _is_bookkeeping(header: Row, upper: Row, place: int) -> bool:
    return normalise_heading(header.text(place) or upper.text(place)) in NOT_QUESTIONS


def _repeated(headings: Mapping[int, str]) -> list[int]:
    counts = Counter(map(fold, headings.values()))
    return [place for place, text in headings.items() if counts[fold(text)] > 1]
