"""A row for each respondent, as a form exports its best-worst questions or a researcher tidies them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection.answer_blocks import (
    AnswerColumns,
    agreement_with_ends,
    blocks_by_headings,
    blocks_by_position,
    with_named_ends,
)
from solver.files.detection.corner_columns import with_triples
from solver.files.detection.forms import FormHeader, form_header
from solver.files.detection.groups import parents_of
from solver.files.detection.headings import heading_pattern, item_named
from solver.files.detection.keywords import best_or_worst_sign
from solver.files.detection.respondent_columns import about_respondents
from solver.files.detection.table import InputTable, cells_of, is_answer, is_figure, mostly, places_in
from solver.files.layouts.layout import SIDES_SWAPPED, Layout, TableContent
from solver.files.merging.comparisons import AnswerCells, by_comparison, item_of, merge_comparison, subject_of_columns
from solver.files.merging.draft import Draft
from solver.files.merging.respondents import respondents
from solver.files.plans.plan import (
    ABOUT_A_RESPONDENT,
    CORNERS,
    ColumnPlan,
    Confidence,
    Meaning,
    Plan,
    TablePart,
    ValueColumns,
)
from solver.files.plans.questions import Question, which_comes_first
from solver.project.names import fold


def guess(table: InputTable) -> Plan:
    form = form_header(table)
    found = _find_blocks(form)
    free = [place for place in places_in(form.rows) if all(place not in blocks.places for blocks in found)]
    turned, verdicts = [], []
    for blocks in found:
        blocks, verdict = _turned_right(with_named_ends(blocks, form.header, form.rows, free), form, table)
        free = [place for place in free if place not in (blocks.best, blocks.worst)]
        turned.append(blocks)
        verdicts.append(verdict)
    columns, questions = _columns(turned, table)
    if Confidence.SURE not in verdicts and table.shape.swapped is None:
        questions.append(which_comes_first("block of answers"))
    columns |= about_respondents(form.header, form.rows, columns)
    confidence = max(verdicts, default=Confidence.NO)
    parts = (TablePart(table.sheet.name or "", tuple(item for blocks in found for item in blocks.items)),)
    header = form.header.number
    return Plan(table.sheet, RESPONDENT_ROWS.key, confidence, header, columns, form.other_rows, parts, tuple(questions))


def _find_blocks(form: FormHeader) -> list[AnswerColumns]:
    """Finds the BO and OW blocks.

    Columns of other things than answers are tried only if that finds nothing: the words may be unknown.
    """
    answered = [place for place in form.questions if _could_hold_answers(form.rows, place)]
    found = blocks_by_headings({place: form.headings[place] for place in answered if place in form.headings}, form.rows)
    if found:
        return found
    worded = {place: text for place, text in form.headings.items() if not mostly(is_figure, cells_of(form.rows, place))}
    found = [blocks for blocks in blocks_by_headings(worded, form.rows) if abs(blocks.lean) > 1]
    by_position = blocks_by_position([place for place in answered if cells_of(form.rows, place)], form.rows)
    return found or ([by_position] if by_position.items else [])


def _could_hold_answers(rows: Sequence[Row], place: int) -> bool:
    """Whether a column could hold answers.

    A best or a worst that everyone agrees on has an empty column. One slip must not hide a column either.
    """
    cells = [cell for cell in cells_of(rows, place) if cell not in ("-", "–")]
    return len(cells) < 2 or 3 * sum(map(is_answer, cells)) >= len(cells)


def _turned_right(blocks: AnswerColumns, form: FormHeader, table: InputTable) -> tuple[AnswerColumns, Confidence]:
    """The blocks with best-to-others first, by the headings or else by the named ends; and how sure it is that they are
    such.
    """
    as_is, other_way = (agreement_with_ends(each, form.rows) for each in (blocks, blocks.swapped()))
    ends_say_which = any(best_or_worst_sign(form.header.text(place)) for place in (blocks.best, blocks.worst) if place)
    ends_agree = max(as_is, other_way) > len(form.rows) / 2
    evidence = blocks.lean
    if not evidence and ends_agree:
        evidence = as_is - other_way
    if (evidence < 0) != bool(table.shape.swapped):
        blocks = blocks.swapped()
    if table.shape.swapped and not ends_say_which:
        blocks = replace(blocks, best=blocks.worst, worst=blocks.best)
    if blocks.lean and not ends_say_which:
        blocks = _with_ends_that_agree(blocks, form.rows)
    if _headings_say_so(blocks) or (evidence and ends_say_which):
        return blocks, Confidence.SURE
    return blocks, Confidence.LIKELY if blocks.fits or ends_agree else Confidence.NO


def _headings_say_so(blocks: AnswerColumns) -> bool:
    """Whether both blocks' headings speak of an end, or one's do and the answers bear it out."""
    return abs(blocks.lean) > 1 or (blocks.lean != 0 and blocks.fits)


def _with_ends_that_agree(blocks: AnswerColumns, rows: Sequence[Row]) -> AnswerColumns:
    exchanged = replace(blocks, best=blocks.worst, worst=blocks.best)
    return max(blocks, exchanged, key=lambda each: agreement_with_ends(each, rows))


def _columns(found: Sequence[AnswerColumns], table: InputTable) -> tuple[dict[int, ColumnPlan], list[Question]]:
    """The meaning of each column of answers.

    Items that come back in several comparisons are alternatives; other comparisons are of criteria.
    """
    counts = Counter(frozenset(map(fold, blocks.items)) for blocks in found)
    of_alternatives, of_criteria = [], []
    for blocks in found:
        is_repeated = counts[frozenset(map(fold, blocks.items))] > 1
        if is_repeated or all(map(table.known.is_alternative, blocks.items)):
            of_alternatives.append(blocks)
        else:
            of_criteria.append(blocks)
    parts = [
        TablePart(title, tuple(blocks.items)) for blocks, title in zip(of_criteria, _titles(of_criteria), strict=True)
    ]
    parents, questions = parents_of(parts, table.known)
    columns: dict[int, ColumnPlan] = {}
    for blocks, parent in zip(of_criteria, parents, strict=True):
        columns |= _columns_of(blocks, [ColumnPlan(Meaning.BO, item, parent=parent) for item in blocks.items])
    criteria = [name for part in parts for name in part.criteria]
    criteria += [criterion.name for criterion in table.known.criteria.values()]
    for blocks, title in zip(of_alternatives, _titles(of_alternatives), strict=True):
        place = item_named(title, criteria)
        criterion = title if place is None else criteria[place]
        columns |= _columns_of(blocks, [ColumnPlan(Meaning.BO, criterion, item) for item in blocks.items])
    return with_triples(columns), questions


def _titles(found: Sequence[AnswerColumns]) -> list[str]:
    """What tells each comparison's headings from the others'."""
    texts = [blocks.frames[0].text for blocks in found]
    if len(set(texts)) < len(texts) or not all(texts):
        return [f"Group {number}" for number in range(1, len(found) + 1)]
    if len(texts) < 2:
        return texts
    shared = heading_pattern(texts)
    return [shared.item(text) for text in texts]


def _columns_of(blocks: AnswerColumns, about: Sequence[ColumnPlan]) -> dict[int, ColumnPlan]:
    columns = {}
    for column, bo, ow in zip(about, blocks.bo, blocks.ow, strict=True):
        columns[bo] = column
        columns[ow] = replace(column, meaning=Meaning.OW)
    whole = ColumnPlan(Meaning.BEST, about[0].criterion if about[0].alternative else "", parent=about[0].parent)
    columns[blocks.best] = whole
    columns[blocks.worst] = replace(whole, meaning=Meaning.WORST)
    columns.pop(0, None)
    return columns


def read(plan: Plan, draft: Draft) -> None:
    people = respondents(draft, plan, plan.places(Meaning.BO, Meaning.OW))
    ow_fields = by_comparison(plan.fields(Meaning.OW))
    for key, bo in by_comparison(plan.fields(Meaning.BO)).items():
        subject = subject_of_columns(draft, plan, bo)
        ow = _in_the_same_order(plan, draft, bo, ow_fields.get(key, []))
        if subject is None or ow is None:
            continue
        best, worst = (_naming_column(plan, meaning, bo[0].column) for meaning in (Meaning.BEST, Meaning.WORST))
        for row, expert in people:
            cells = AnswerCells(
                {item: each.spot(row) for item, each in zip(subject.items, bo, strict=True)},
                {item: each.spot(row) for item, each in zip(subject.items, ow, strict=True)},
                ValueCells(row, best) if best else None,
                ValueCells(row, worst) if worst else None,
            )
            merge_comparison(draft, plan.sheet, expert.name, subject, cells)


def _in_the_same_order(
    plan: Plan, draft: Draft, bo: Sequence[ValueColumns], ow: Sequence[ValueColumns]
) -> Sequence[ValueColumns] | None:
    """The OW column of each item: by its name, or by its place where the two blocks share no name."""
    by_name = {fold(item_of(each.column)): each for each in ow}
    names = [fold(item_of(each.column)) for each in bo]
    if len(ow) == len(bo) and set(names) == by_name.keys():
        return [by_name[name] for name in names]
    if len(ow) == len(bo) and not set(names) & by_name.keys():
        return ow
    lone = [each for each in bo if fold(item_of(each.column)) not in by_name]
    lone += [each for each in ow if fold(item_of(each.column)) not in names]
    first = (lone or ow)[0]
    why = f"“{item_of(first.column)}” needs one best-to-others column and one others-to-worst column"
    draft.problems.add(plan.sheet.where(plan.header_row, first.place), why)
    return None


def _naming_column(plan: Plan, meaning: Meaning, about: ColumnPlan) -> int:
    for place in plan.places(meaning):
        column = plan.columns[place]
        if about.alternative and fold(column.criterion) == fold(about.criterion):
            return place
        if not about.alternative and not column.criterion and fold(column.parent) == fold(about.parent):
            return place
    return 0


RESPONDENT_ROWS = Layout(
    key="respondent-rows",
    title="comparisons with a row for each respondent",
    holds=TableContent.WEIGHING,
    precedence=31,
    guess=guess,
    read=read,
    columns=(
        *(Meaning.BO, Meaning.OW, Meaning.BEST, Meaning.WORST),
        *ABOUT_A_RESPONDENT,
        *(*CORNERS[Meaning.BO], *CORNERS[Meaning.OW]),
    ),
    needs=[[Meaning.BO], [Meaning.OW]],
    named_by=("criterion", "parent", "alternative"),
    swap=SIDES_SWAPPED,
    turns=True,
    summary="What Google Forms, Microsoft Forms and Qualtrics export: a BO and an OW question for each criterion.",
    template=[
        [
            "Name",
            "Best",
            "Worst",
            "BO: Price",
            "BO: Quality",
            "BO: Delivery",
            "OW: Price",
            "OW: Quality",
            "OW: Delivery",
        ],
        ["Buyer", "Price", "Delivery", 1, 2, 8, 8, 4, 1],
        ["Planner", "Quality", "Delivery", 3, 1, 6, 2, 6, 1],
    ],
)
