"""Turns a form's other columns into questions about the expert, and the replies to them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solver.files.cells.numbers import Notation, NumberError, Unreadable
from solver.files.cells.replies import read_reply
from solver.files.cells.sheet import Cell, Row, cell_text
from solver.files.merging.draft import Draft
from solver.files.plans.plan import Meaning, Plan
from solver.project import size_limits
from solver.project.names import clean_name, fold
from solver.project.questions import OwnQuestion, QuestionKind

FEW = 4  # so few different replies are choices even where none is repeated
LONGEST_CHOICE = 80


def merge_profiles(draft: Draft, plan: Plan, rows: Mapping[str, Row]) -> None:
    """Puts the respondents' replies into the draft.

    `rows` are by expert. A reply that does not fit is left out alone, as it is no answer of the study.
    """
    for place, text in _headings(plan).items():
        cells = {name: _cell(row.cells[place]) for name, row in rows.items() if place in row.cells}
        notation = Notation.of(cells.values(), plan.sheet.notation)
        question = _question(draft.questions.get(fold(text)), text, list(cells.values()), notation)
        draft.questions[fold(text)] = question
        for name, cell in cells.items():
            try:
                reply = read_reply(question, cell, notation)
            except NumberError as error:
                draft.notes.append(f"{plan.sheet.where(rows[name], place)}: {error}, so it is left out.")
            else:
                draft.experts.update(name, profile={**draft.experts[name].profile, question.text: reply})


def _cell(cell: Cell) -> str | float:
    return (cell.text or cell.shown) if isinstance(cell, Unreadable) else cell


def _headings(plan: Plan) -> dict[int, str]:
    headings: dict[int, str] = {}
    for place in plan.places(Meaning.ABOUT):
        column = plan.sheet.column_name(place)
        text = clean_name(plan.header_row.text(place))[: size_limits.NAME_LENGTH - 20] or column.title()
        if fold(text) in map(fold, headings.values()):
            text = f"{text} ({column})"
        headings[place] = text
    return headings


def _question(known: OwnQuestion | None, text: str, cells: Sequence[str | float], notation: Notation) -> OwnQuestion:
    """The question that a column asks.

    A question that the project has keeps its kind, and gains the choices that it lacks.
    """
    if known and known.kind is QuestionKind.CHOICE:
        return replace(known, choices=_distinct([*known.choices, *cells])[: size_limits.CHOICES])
    if known:
        return known
    if cells and all(_is_number(cell, notation) for cell in cells):
        return OwnQuestion(text, QuestionKind.NUMBER)
    choices = _distinct(cells)
    are_few = 2 <= len(choices) <= min(size_limits.CHOICES, max(FEW, len(cells) // 2))
    if are_few and max(map(len, choices)) <= LONGEST_CHOICE:
        return OwnQuestion(text, QuestionKind.CHOICE, tuple(sorted(choices, key=fold)))
    return OwnQuestion(text)


def _distinct(cells: Sequence[str | float]) -> tuple[str, ...]:
    first_spellings: dict[str, str] = {}
    for cell in cells:
        text = clean_name(cell_text(cell))[: size_limits.NAME_LENGTH]
        first_spellings.setdefault(fold(text), text)
    return tuple(filter(None, first_spellings.values()))


def _is_number(cell: str | float, notation: Notation) -> bool:
    try:
        notation.number(cell)
    except NumberError:
        return False
    return True
