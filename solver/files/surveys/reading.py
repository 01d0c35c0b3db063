"""Reads a survey by its plan, into a project's candidates and its experts' ratings of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from solver.errors import InputError
from solver.files.cells.numbers import Unreadable
from solver.files.cells.problems import Problems
from solver.files.cells.sheet import Cell, Row, Sheet, cell_text
from solver.files.formats.document import ReadResult
from solver.files.surveys.answers import AnswerReader, is_blank, number_in, word_of, words_as_steps
from solver.files.surveys.names import names_in
from solver.files.surveys.plan import SurveyPlan, plan_survey
from solver.method.screening import STEPS
from solver.project import size_limits
from solver.project.candidates import Candidate
from solver.project.messages import counted, listed, quoted
from solver.project.names import clean_name, fold, plain_number
from solver.project.validation import check_structure
from solver.project.value import Expert, Project

UNSURE = (
    "Nothing says which way round the table is, so each row was taken for an expert. If each row is a candidate, "
    "say so under “What it holds”, or with --turn yes."
)


@dataclass(frozen=True)
class SurveyOptions:
    turn: bool | None = None  # whether the experts are the columns; None to work it out
    words: Mapping[str, int] = field(default_factory=dict)  # the step for each word


class _Answer(NamedTuple):
    row: Row
    column: int
    cell: Cell


def read_survey(sheets: Sequence[Sheet], into: Project, options: SurveyOptions) -> ReadResult:
    """The project with the survey's candidates and answers. Of several sheets, the first with a survey is read."""
    reader = AnswerReader({word_of(word): step for word, step in options.words.items()})
    plan = _first_plan(sheets, reader, options.turn)
    size_limits.refuse_above(len(plan.columns), size_limits.CANDIDATES, "candidates")
    size_limits.refuse_above(len(plan.rows), size_limits.EXPERTS, "experts")
    notes = [] if plan.is_sure else [UNSURE]
    if len(sheets) > 1:
        notes.append(f"Only {plan.sheet.title.lower()[0]}{plan.sheet.title[1:]} was read.")
    steps = _steps(plan, reader, notes)
    project = _merged(plan, steps, into)
    check_structure(project)
    return ReadResult(project, notes, list(_understood(plan)))


def _first_plan(sheets: Sequence[Sheet], reader: AnswerReader, turn: bool | None) -> SurveyPlan:
    refusals = []
    for sheet in sheets:
        try:
            return plan_survey(sheet, reader, turn)
        except InputError as error:
            refusals.append(error)
    raise refusals[0]


def _understood(plan: SurveyPlan) -> Iterator[str]:
    experts, candidates = counted(len(plan.rows), "expert"), counted(len(plan.columns), "candidate")
    each = "column" if plan.sheet.turned else "row"
    yield f"{plan.sheet.title} was read as a screening survey of {candidates} by {experts}, a {each} each."
    if plan.left_out:
        yield f"The figures in {listed(plan.left_out)} were not taken for answers."


def _steps(plan: SurveyPlan, reader: AnswerReader, notes: list[str]) -> dict[Cell, int]:
    """The step that each different cell stands for. Raises `InputError` for an answer on another scale."""
    answers = []
    for row in plan.rows:
        answers += [_Answer(row, at, row.cells[at]) for at in plan.columns if not is_blank(row.cells.get(at, ""))]
    _refuse_other_numbers(plan.sheet, answers)
    problems = Problems()
    for row, column, cell in answers:
        if not reader.is_an_answer(cell):
            why = cell.reason if isinstance(cell, Unreadable) else f"“{cell}” is not 1 to 5, or a word for one of them"
            problems.add(plan.sheet.where(row, column), why)
    problems.refuse()
    cells = dict.fromkeys(answer.cell for answer in answers)
    words, *others = reader.fitting_scales([cell_text(cell) for cell in cells if number_in(cell) is None])
    if others:
        notes.append(f"The words fit more than one scale. They were read with {words_as_steps(words)}.")
    return {cell: int(number_in(cell) or words[cell_text(cell)]) for cell in cells}


def _refuse_other_numbers(sheet: Sheet, answers: Sequence[_Answer]) -> None:
    numbers = [number for answer in answers if (number := number_in(answer.cell)) is not None]
    for row, column, cell in answers:
        if number_in(cell) not in (None, *STEPS):
            scale = f"{plain_number(min(numbers))} to {plain_number(max(numbers))}"
            raise InputError(
                f"{sheet.where(row, column)}: “{cell_text(cell)}” is not a whole number from 1 to 5. "
                f"The table's answers are on a scale from {scale}, and screening needs 1 to 5."
            )


def _merged(plan: SurveyPlan, steps: Mapping[Cell, int], into: Project) -> Project:
    candidates = {fold(candidate.name): candidate for candidate in into.candidates}
    names = {}
    for column, new in zip(plan.columns, _candidates(plan), strict=True):
        names[column] = candidates.setdefault(fold(new.name), new).name
    experts = {fold(expert.name): expert for expert in into.experts}
    for row, name in zip(plan.rows, _expert_names(plan), strict=True):
        expert = experts.get(fold(name), Expert(name))
        given = {names[at]: steps[row.cells[at]] for at in plan.columns if row.cells.get(at, "") in steps}
        experts[fold(name)] = replace(expert, relevance={**expert.relevance, **given})
    return replace(into, candidates=tuple(candidates.values()), experts=tuple(experts.values()))


def _candidates(plan: SurveyPlan) -> list[Candidate]:
    """A heading that is too long for a name is kept as the description."""
    headings = [plan.header.text(column) for column in plan.columns]
    names = names_in(headings)
    _refuse_repeats(plan.sheet, names, "candidate")
    descriptions = [heading if len(heading) > size_limits.NAME_LENGTH else "" for heading in headings]
    return [Candidate(name, text[: size_limits.TEXT_LENGTH]) for name, text in zip(names, descriptions, strict=True)]


def _expert_names(plan: SurveyPlan) -> list[str]:
    names = []
    for number, row in enumerate(plan.rows, 1):
        name = clean_name(row.text(plan.name_column))
        names.append(f"Expert {name}" if name.isdecimal() else name or f"Respondent {number}")
    _refuse_repeats(plan.sheet, names, "expert")
    return names


def _refuse_repeats(sheet: Sheet, names: Sequence[str], what: str) -> None:
    folded = list(map(fold, names))
    if repeated := dict.fromkeys(name for place, name in enumerate(names) if folded.index(fold(name)) < place):
        raise InputError(f"{sheet.title} has the {what} {quoted(repeated)} twice. Remove one, or tell them apart.")
