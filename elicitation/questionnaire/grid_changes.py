"""Turns what a grid's page sent into changes to rows, on today's scale."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from pydantic import TypeAdapter, ValidationError

from elicitation.questionnaire.local_numbers import LocalNumbers
from elicitation.questionnaire.pasted_ratings import PasteTarget, read_paste
from elicitation.questionnaire.ratings import RatingGrid
from elicitation.questionnaire.submission import FIELDS, SubmittedChange
from elicitation.store.rating_scale_conversion import converted_text
from solver.files.cells.numbers import Notation, NumberError, parse_id
from solver.project.names import plain_number
from solver.project.rating_scale_conversion import ScaleConversion, conversion_from

_TEXT = TypeAdapter(str)


def is_paste(change: SubmittedChange) -> bool:
    """Whether the change is a paste.

    Its fields are the text as JSON, which keeps empty cells at its edges, and the row and box that had the focus.
    """
    return change.unit.startswith("paste-")


def changed_alternatives(changes: Sequence[SubmittedChange]) -> list[int]:
    return [pk for change in changes for pk in (*change.ids("rate"), *change.ids("word"), *change.ids("reason"))]


def changes_to_rows(
    grid: RatingGrid, changes: Sequence[SubmittedChange], basis: str, local: LocalNumbers
) -> list[SubmittedChange]:
    """Turns what the page sent into changes to rows.

    Notes on the grid what became of a paste. `basis` names the scale that the page showed.
    """
    unpacked: list[SubmittedChange] = []
    grid.as_typed = local.as_typed
    for change in local.in_changes(changes):
        if is_paste(change):
            unpacked += _pasted(grid, change, local)
        elif change.ids("word"):
            unpacked.append(_in_numbers(change))
        else:
            unpacked.append(change)
    conversion = conversion_from(basis, grid.scale, grid.lists.row.former_scales) if grid.scale else None
    return [_converted(change, conversion) for change in unpacked] if conversion else unpacked


def _in_numbers(change: SubmittedChange) -> SubmittedChange:
    """The change with a rating word replaced by its numbers.

    A rating word is sent as the three numbers that it stood for, so a later change of words cannot alter it.
    """
    low, likely, high, *_rest = f"{change.values[0]};;".split(";")
    return replace(change, unit=change.unit.replace("word", "rate"), values=(low, likely, high), untouched=frozenset())


def _pasted(grid: RatingGrid, change: SubmittedChange, local: LocalNumbers) -> Iterator[SubmittedChange]:
    try:
        text = _TEXT.validate_json(change.values[0])
    except ValidationError:
        return
    rows = grid.rows()
    start = next((place for place, row in enumerate(rows) if row.id == parse_id(change.values[1])), len(rows))
    box = min(parse_id(change.values[2]), FIELDS[-1])
    pasted = read_paste(
        text, PasteTarget(grid.lists.project, grid.leaf, [row.name for row in rows[start:]], box), local
    )
    grid.paste_note = pasted.note
    for name, pk in grid.lists.alternative_ids.items():
        if boxes := pasted.rows.get(name):
            values = tuple(boxes.get(field, "") for field in FIELDS)
            untouched = frozenset(field for field in FIELDS if field not in boxes)
            yield replace(change, unit=f"rate-{pk}", values=values, untouched=untouched)


def _converted(change: SubmittedChange, conversion: ScaleConversion) -> SubmittedChange:
    if change.ids("reason"):
        return change
    if change.unit != "spread":
        return replace(change, values=tuple(converted_text(text, conversion) for text in change.values))
    with suppress(NumberError):
        return replace(change, values=(plain_number(conversion.width(Notation().number(change.values[0]))), "", ""))
    return change
