"""Reads Part II. It is put back into English and numbers, and then read as any decision matrix is."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.sheet import Cell, Row, Sheet, ValueCells, cell_text
from solver.files.detection.table import InputTable, KnownNames
from solver.files.formats.offline.cannot_judge import set_unjudged
from solver.files.formats.offline.keys import CROSS, HiddenKeys, ProjectKeys, is_cross
from solver.files.formats.offline.merging import is_same_rating, merged_rating
from solver.files.formats.offline.shown_values import converted_rating
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.merging.draft import Draft
from solver.files.plans.plan import VALUES, Confidence, Meaning, Plan
from solver.method.fuzzy import Tfn
from solver.project.names import fold
from solver.project.rating_scale_conversion import ScaleConversion

HEADINGS_OVER_NUMBERS, HEADINGS_OVER_WORDS = 2, 1  # rows


Written = Mapping[tuple[str, str], Tfn | None]  # by today's names of the leaf and the alternative; None for a cross


def written_ratings(keys: HiddenKeys, identity: ProjectKeys) -> Written:
    """The ratings that the workbook was written with."""
    leaves, alternatives = (
        {key: name for name, key in identity.keys[kind].items()} for kind in ("criteria", "alternatives")
    )
    written: dict[tuple[str, str], Tfn | None] = {}
    for key, text in keys.of("rating").items():
        leaf, _, alternative = key.partition(" ")
        if leaf in leaves and alternative in alternatives:
            with suppress(NumberError):
                written[leaves[leaf], alternatives[alternative]] = (
                    None if text == CROSS else Notation().rating(f"({text})")
                )
    return written


def read_ratings(draft: Draft, sheet: Sheet, keys: HiddenKeys, written: Written) -> None:
    """Reads Part II, and leaves in the draft only the ratings that were changed."""
    names = [*draft.base.alternative_names, *draft.alternatives.renamed]
    known = KnownNames({fold(criterion.name): criterion for criterion in draft.criteria}, frozenset(map(fold, names)))
    headings = HEADINGS_OVER_WORDS if keys.of("rating-word") else HEADINGS_OVER_NUMBERS
    as_sent = _in_english(sheet, keys, headings)
    bare = replace(sheet, rows=[_without_crosses(row) if row.number > headings else row for row in as_sent])
    plan = MATRIX.guess(InputTable(bare, known)) if sheet.rows else None
    if plan is None or plan.confidence is not Confidence.SURE:
        draft.problems.add(sheet.title, "its headings were changed, so the ratings cannot be found")
        return
    if not keys.has_written_answers:
        _blank_repeated_ends(plan)
    MATRIX.read(plan, draft)
    _drop_untouched(draft, written)
    _read_crosses(draft, plan, {row.number: row for row in as_sent}, written)


def _drop_untouched(draft: Draft, written: Written) -> None:
    """Drops the ratings that are as the workbook was written.

    Where the project has none of a leaf's ratings, as after restoring an older backup, all are taken.
    """
    stored = draft.experts[draft.choices.expert].ratings
    for (_, leaf), ratings in draft.ratings.items():
        for name, rating in list(ratings.items()):
            as_written = written.get((leaf, name))
            if as_written and stored.get(leaf) and is_same_rating(rating, as_written):
                del ratings[name]
    draft.ratings = {place: ratings for place, ratings in draft.ratings.items() if ratings}


def merge_with_stored(draft: Draft, written: Written, conversion: ScaleConversion | None) -> None:
    """Merges the changed ratings with the stored ones.

    In a row that was changed, a box that was not keeps what is stored. The draft is on today's scale by now.
    """
    expert = draft.experts[draft.choices.expert]
    if draft.base.rating_words:
        return
    for (_, leaf), ratings in draft.ratings.items():
        for name, rating in ratings.items():
            as_written, stored = written.get((leaf, name)), expert.ratings.get(leaf, {}).get(name)
            if as_written and stored:
                as_written = converted_rating(as_written, conversion)
                ratings[name] = merged_rating(rating, as_written, stored, expert.spreads.get(leaf), draft.base.scale)


def _blank_repeated_ends(plan: Plan) -> None:
    """Blanks a Min and a Max that only repeat the former Likely.

    Formats 1 and 2 wrote a single number into all three boxes, so those two ends follow a changed Likely.
    """
    for field in plan.fields(*VALUES):
        for row in plan.body:
            ends = row.cells.get(field.low), row.cells.get(field.high)
            if isinstance(ends[0], float) and ends[0] == ends[1] and field.place in row.cells:
                del row.cells[field.low], row.cells[field.high]


def _in_english(sheet: Sheet, keys: HiddenKeys, headings: int) -> list[Row]:
    english = keys.by_text("heading")
    numbers = {text: f"({key})" for text, key in keys.by_text("rating-word").items()}
    rows = []
    for row in sheet.rows:
        first, cells = min(row.cells), dict(row.cells)
        for place, cell in row.cells.items():
            if row.number == headings and (place == first or not numbers):
                cells[place] = _replaced(cell, english)
            elif row.number > headings and place != first and numbers:
                cells[place] = _replaced(cell, numbers)
        rows.append(Row(row.number, cells))
    return rows


def _replaced(cell: Cell, by_text: dict[str, str]) -> Cell:
    return by_text.get(fold(cell_text(cell)), cell)


def _without_crosses(row: Row) -> Row:
    """The row without its crosses. The name in a row's first cell may be an X too."""
    first = min(row.cells)
    return Row(row.number, {place: cell for place, cell in row.cells.items() if place == first or not is_cross(cell)})


def _read_crosses(draft: Draft, plan: Plan, as_sent: dict[int, Row], written: Written) -> None:
    names = plan.place(Meaning.ALTERNATIVE)
    for field in plan.fields(*VALUES):
        leaf = draft.criteria.resolve(plan.sheet, ValueCells(plan.header_row, field.place), field.column.criterion)
        if leaf is None:
            continue
        crossed, answered = [], set(draft.ratings.get((draft.choices.expert, leaf.name), ()))
        for row in plan.body:
            entry = draft.alternatives.resolve(plan.sheet, ValueCells(row, names))
            if entry is None:
                continue
            cells = as_sent[row.number].cells
            is_crossed = any(is_cross(cells.get(place)) for place in (field.low, field.place, field.high))
            was_crossed = (leaf.name, entry.name) in written and written[leaf.name, entry.name] is None
            if is_crossed and not was_crossed:
                crossed.append(entry.name)
            elif was_crossed and not is_crossed:
                answered.add(entry.name)
        set_unjudged(draft, leaf.name, crossed, answered)
