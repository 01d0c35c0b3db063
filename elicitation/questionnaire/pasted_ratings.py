"""Cells pasted into a grid of ratings, read as an uploaded table's would be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from django.utils.translation import gettext as _

from elicitation.questionnaire.local_numbers import LocalNumbers
from solver.errors import InputError
from solver.files.cells.columns import NumberReader
from solver.files.cells.delimited import read_delimited
from solver.files.cells.numbers import AmbiguousNumberError, NumberError
from solver.files.cells.ratings import is_blank
from solver.files.cells.sheet import Row, Sheet
from solver.files.detection.keywords import CORNER_WORDS, HIGH, LOW, MIDDLE, VALUE, corner_named, normalise_heading
from solver.files.detection.table import InputTable, KnownNames, cells_of, is_figure, mostly, places_in, texts_of
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.plans.plan import VALUES, Meaning
from solver.files.plans.word_mapping import WordMapping
from solver.project.names import NameIndex, fold, plain_number
from solver.project.value import Project

BoxTexts = dict[int, str]  # the text for a row's Min (0), Likely (1) or Max (2)
SHOWN = 5


@dataclass(frozen=True)
class PasteTarget:
    """Where a paste goes: the grid, and the box that had the focus."""

    project: Project
    leaf: str
    names: Sequence[str]  # of its rows, from that box down
    box: int


@dataclass
class PasteResult:
    rows: dict[str, BoxTexts] = field(default_factory=dict)
    note: str = ""


@dataclass(frozen=True)
class _Shape:
    body: Sequence[Row]
    names: int  # the column of names; 0 where rows go by their order
    boxes: dict[int, int]  # the column for each box
    first: int  # the number of the row that goes where the focus is
    doubtful: str = ""  # a first cell that could be a heading or a value


def read_paste(text: str, target: PasteTarget, local: LocalNumbers) -> PasteResult:
    try:
        sheet = read_delimited(f"sep=\t\n{text}")
    except InputError:
        return _misshapen()
    sheet.rows = [_with_points(row, local) for row in sheet.rows]
    shape = _shape(sheet, target) if sheet.rows else None
    if shape is None or sheet.too_large:
        return _misshapen()
    if shape.doubtful:
        note = _("“%(text)s” could be a heading or a value, so nothing was pasted. Paste the numbers without it.")
        return PasteResult(note=note % {"text": shape.doubtful[:40]})
    reader = local.reader([cell for place in shape.boxes.values() for cell in cells_of(shape.body, place)])
    wording = WordMapping(rating_words=target.project.rating_words)
    pasted, unmatched, unclear = PasteResult(), [], []
    for row, name in _with_names(shape, target):
        if name is None:
            unmatched.append(" ".join(map(row.text, row.cells)))
            continue
        try:
            pasted.rows[name] = _boxes(row, shape, wording, reader)
        except AmbiguousNumberError as error:
            unclear.append(f"{name}: {error.whole} / {error.fraction}")
    notes = []
    if unmatched:
        notes.append(_("These pasted rows match no name in the list and were skipped:"))
        notes.append(f"{'; '.join(unmatched[:SHOWN])}.")
    if unclear:
        notes.append(_("These can be read two ways and were skipped:"))
        notes.append(f"{'; '.join(unclear[:SHOWN])}.")
    pasted.note = " ".join(notes)
    return pasted


def _with_points(row: Row, local: LocalNumbers) -> Row:
    return Row(row.number, {place: local.with_a_point(row.text(place)) for place in row.cells})


def _misshapen() -> PasteResult:
    return PasteResult(note=_("Paste one column (Likely) or three (Min, Likely, Max), with or without the names."))


def _shape(sheet: Sheet, target: PasteTarget) -> _Shape | None:
    known = NameIndex(target.project.alternative_names, "alternatives")
    headers = _headers(sheet.rows, known)
    names = _column_of_names(sheet.rows[len(headers) :], known)
    if not names:  # the rows go by their order, so a value that is taken for a heading would move them all
        headers = list(takewhile(lambda row: _is_known_heading(row, target) or _could_be_a_heading(row), headers))
    body = sheet.rows[len(headers) :]
    first = headers[-1].number + 1 if headers else 2  # the first line says what separates the cells
    boxes = _by_headings(sheet, headers, names, target) if headers else {}
    boxes = boxes or _by_position(sheet, names, target)
    if not boxes:
        return None
    shape = _Shape(body, names, boxes, first)
    fills_the_grid = sheet.rows[-1].number - first + 1 == len(target.names)
    if headers and not names and not fills_the_grid and not _is_known_heading(headers[-1], target):
        return replace(shape, doubtful=headers[-1].text(min(headers[-1].cells)))
    return shape


def _could_be_a_heading(row: Row) -> bool:
    """Whether a cell could be a heading. “n/a”, “x” and “7O” are values, though not good ones."""
    texts = [row.text(place) for place in row.cells]
    return not any(is_blank(text) or len(text) == 1 or text[:1].isdecimal() for text in texts)


def _is_known_heading(row: Row, target: PasteTarget) -> bool:
    words = {normalise_heading(word) for word in (target.leaf, _("Min"), _("Likely"), _("Max"))}.union(
        VALUE, *CORNER_WORDS
    )
    headings = [f" {normalise_heading(row.text(place))} " for place in row.cells]
    return any(f" {word} " in heading for word in words for heading in headings)


def _column_of_names(body: Sequence[Row], known: NameIndex) -> int:
    """The pasted column that names the alternatives, or 0 where there is none."""
    places = places_in(body)
    if len(places) > 1 and mostly(known.find, texts_of(body, places[0])):
        return places[0]
    if len(places) in (2, 4) and not mostly(is_figure, cells_of(body, places[0])):
        return places[0]
    return 0


def _by_position(sheet: Sheet, names: int, target: PasteTarget) -> dict[int, int]:
    width = max(places_in(sheet.rows)) - names
    if width == 1:
        return {MIDDLE if names else target.box: names + 1}
    if width == 3:
        return {box: names + 1 + box for box in (LOW, MIDDLE, HIGH)}
    return {}


def _headers(rows: Sequence[Row], known: NameIndex) -> list[Row]:
    """The rows of words above the first figure."""
    for number, row in enumerate(rows):
        if any(map(is_figure, row.cells.values())) and not _is_all_corners(row):
            return list(rows[:number])
        if known.find(row.text(min(row.cells))):
            return list(rows[:number])
    return []


def _is_all_corners(row: Row) -> bool:
    """Whether the row has only headings such as Min, Likely and Max. “Low” and “High” are rating words too."""
    return {LOW, MIDDLE, HIGH} <= {corner_named(row.text(place)) for place in row.cells}


def _by_headings(sheet: Sheet, headers: Sequence[Row], names: int, target: PasteTarget) -> dict[int, int]:
    """Finds columns by their headings: Min, Likely and Max in any order, or this criterion's in a whole table."""
    corners = [(corner_named(headers[-1].text(place)), place) for place in headers[-1].cells]
    boxes = {box: place for box, place in corners if box is not None}
    if MIDDLE in boxes and len(boxes) == sum(box is not None for box, _place in corners):
        return boxes
    criteria = {fold(name): criterion for name, criterion in target.project.criterion.items()}
    plan = MATRIX.guess(InputTable(sheet, KnownNames(criteria, frozenset(map(fold, target.project.alternative_names)))))
    for found in plan.fields(*VALUES):
        if fold(found.column.criterion) == fold(target.leaf) and plan.place(Meaning.ALTERNATIVE) == names:
            places = {LOW: found.low, MIDDLE: found.place, HIGH: found.high}
            return {box: place for box, place in places.items() if place}
    return {}


def _with_names(shape: _Shape, target: PasteTarget) -> Iterator[tuple[Row, str | None]]:
    known = NameIndex(target.project.alternative_names, "alternatives")
    for row in shape.body:
        place = row.number - shape.first
        if shape.names:
            yield row, known.find(row.text(shape.names))
        else:
            yield row, target.names[place] if place < len(target.names) else None


def _boxes(row: Row, shape: _Shape, wording: WordMapping, reader: NumberReader) -> BoxTexts:
    """A pasted row's text for the three boxes. What is no number goes into its box as it is, and is explained there."""
    boxes = {}
    for box, place in shape.boxes.items():
        boxes[box] = "" if is_blank(row.cells.get(place)) else row.text(place)
        try:
            rating = wording.rating(row.cells[place], reader) if place in row.cells else None
        except AmbiguousNumberError:
            raise
        except NumberError:
            continue
        if rating and rating[0] != rating[2] and len(shape.boxes) == 1:
            return dict(enumerate(map(plain_number, rating)))
        if rating and rating[0] == rating[2]:
            boxes[box] = plain_number(rating[1])
    return boxes
