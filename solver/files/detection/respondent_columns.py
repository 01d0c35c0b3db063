"""The columns that say who answered, and those that a form adds of itself."""

from collections.abc import Container, Sequence

from solver.files.cells.sheet import Row
from solver.files.detection import keywords
from solver.files.detection.keywords import best_or_worst_sign, normalise_heading
from solver.files.detection.table import is_name, mostly, places_in, texts_of
from solver.files.plans.plan import ColumnPlan, Meaning

NAME_HEADINGS = keywords.EXPERT | keywords.NAME


def about_respondents(header: Row, rows: Sequence[Row], taken: Container[int]) -> dict[int, ColumnPlan]:
    """The columns that say who answered, in a table with a row for each respondent.

    `taken` are the columns of answers.
    """
    free = [place for place in places_in([header, *rows]) if place not in taken]
    unused = _headed(header, free, keywords.BOOKKEEPING | keywords.COUNTER | keywords.EMAIL)
    columns = dict.fromkeys(unused, ColumnPlan(Meaning.UNUSED))
    addressed = [place for place in _headed(header, free, keywords.EMAIL) if _are_addresses(rows, place)]
    if addressed:
        columns[addressed[0]] = ColumnPlan(Meaning.EMAIL)
    if groups := _headed(header, free, keywords.GROUP):
        columns[groups[0]] = ColumnPlan(Meaning.GROUP)
    names = _headed_as_names(header, rows, free)
    is_anonymous = not addressed and not _headed(header, free, NAME_HEADINGS)
    if is_anonymous and free and free[0] not in columns and _could_be_names(header, rows, free[0]):
        names.append(free[0])
    if names:
        columns[names[0]] = ColumnPlan(Meaning.EXPERT)
    return columns


def _headed(header: Row, places: Sequence[int], words: frozenset[str]) -> list[int]:
    return [place for place in places if normalise_heading(header.text(place)) in words]


def _headed_as_names(header: Row, rows: Sequence[Row], free: Sequence[int]) -> list[int]:
    """The columns that are headed as the respondents' names. One headed “ID” serves too, if it holds names."""
    named = [place for place in _headed(header, free, NAME_HEADINGS) if texts_of(rows, place)]
    return named + [place for place in _headed(header, free, keywords.COUNTER) if _are_names(rows, place)]


def _are_addresses(rows: Sequence[Row], place: int) -> bool:
    return mostly(lambda text: "@" in text, texts_of(rows, place))


def _are_names(rows: Sequence[Row], place: int) -> bool:
    texts = texts_of(rows, place)
    return len(set(texts)) == len(rows) and all(is_name(row.cells[place]) for row in rows)


def _could_be_names(header: Row, rows: Sequence[Row], place: int) -> bool:
    """Whether the first column could name the respondents: it has a different name in every row, and asks for neither
    end.
    """
    is_first = place == min(places_in(rows), default=0)
    return is_first and not best_or_worst_sign(header.text(place)) and _are_names(rows, place)


def is_survey_key(row: Row) -> bool:
    """Whether a cell is a column's internal key, which Qualtrics writes in a row beneath the questions."""
    return mostly(lambda place: "importid" in row.word(place), row.cells)
