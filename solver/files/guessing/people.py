"""The columns that say who answered, and those that a form adds of itself."""

from collections.abc import Container, Sequence

from solver.files.cells.sheet import Row
from solver.files.guessing import vocabulary
from solver.files.guessing.table import is_name, mostly, places_in, texts_of
from solver.files.guessing.vocabulary import bare, leaning
from solver.files.plans.plan import Column, Meaning


def about_respondents(header: Row, rows: Sequence[Row], taken: Container[int]) -> dict[int, Column]:
    """For a table with a row for each respondent. `taken` are the columns of answers."""
    free = [place for place in places_in([header, *rows]) if place not in taken]

    def headed(words: frozenset[str]) -> list[int]:
        return [place for place in free if bare(header.text(place)) in words]

    named = headed(vocabulary.EXPERT | vocabulary.NAME)
    mails, counters = headed(vocabulary.EMAIL), headed(vocabulary.COUNTER)
    columns = {place: Column(Meaning.UNUSED) for place in [*headed(vocabulary.BOOKKEEPING), *counters]}
    addressed = [place for place in mails if mostly(lambda text: "@" in text, texts_of(rows, place))]
    columns |= {place: Column(Meaning.UNUSED) for place in mails}
    columns |= {place: Column(Meaning.EMAIL) for place in addressed[:1]}
    columns |= {place: Column(Meaning.GROUP) for place in headed(vocabulary.GROUP)[:1]}
    candidates = [place for place in named if texts_of(rows, place)]
    candidates += [place for place in counters if _are_names(rows, place)]
    if not named and not addressed:
        unknown = [place for place in free[:1] if place not in columns and not leaning(header.text(place))]
        candidates += [place for place in unknown if _leads(place, rows)]
    if candidates:
        columns[candidates[0]] = Column(Meaning.EXPERT)
    return columns


def _are_names(rows: Sequence[Row], place: int) -> bool:
    texts = texts_of(rows, place)
    return len(set(texts)) == len(rows) and all(is_name(row.cells[place]) for row in rows)


def _leads(place: int, rows: Sequence[Row]) -> bool:
    """The first column, with a different name in every row."""
    return place == min(places_in(rows), default=0) and _are_names(rows, place)


def is_survey_key(row: Row) -> bool:
    """Qualtrics writes each column's internal key in a row beneath the questions."""
    return mostly(lambda place: "importid" in row.word(place), row.cells)
