"""Puts a comparison into the draft, whichever cells it came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from solver.errors import InputError
from solver.files.cells.answers import is_zero, rough_size
from solver.files.cells.numbers import NumberError
from solver.files.cells.sheet import Sheet, ValueCells
from solver.files.comparisons import AnswerRows, answers_from_rows, ignored_cells
from solver.files.detection.headings import item_named
from solver.files.merging.draft import Draft
from solver.files.plans.plan import ColumnPlan, Plan, TablePart, ValueColumns
from solver.project import size_limits
from solver.project.messages import quoted
from solver.project.names import fold
from solver.project.value import Answers, Criterion


@dataclass(frozen=True)
class ItemLabel:
    """An item's name as a table has it."""

    spot: ValueCells
    text: str = ""  # where that is not simply the cell's text

    @property
    def name(self) -> str:
        return self.text or self.spot.text


@dataclass(frozen=True)
class ComparisonSubject:
    """What is compared: sibling criteria, or the alternatives on one criterion."""

    items: tuple[str, ...]  # as the project spells them, in the table's order
    written: tuple[str, ...]  # the same, as the table spells them
    parent: str | None = None
    leaf: str | None = None

    @property
    def spellings(self) -> dict[str, str]:
        """The project's name for each item, by the table's name folded."""
        return dict(zip(map(fold, self.written), self.items, strict=True))


@dataclass(frozen=True)
class AnswerCells:
    """One expert's answers, by the project's names of the items."""

    bo: Mapping[str, ValueCells]
    ow: Mapping[str, ValueCells]
    best: ValueCells | None = None
    worst: ValueCells | None = None

    @property
    def spots(self) -> list[ValueCells]:
        return [spot for spot in (self.best, self.worst, *self.bo.values(), *self.ow.values()) if spot]


def among_criteria(
    draft: Draft, sheet: Sheet, labels: Sequence[ItemLabel], parent: str = ""
) -> ComparisonSubject | None:
    """The criteria that a table compares. Criteria that are new go under `parent`. None if a name is wrong."""
    size_limits.refuse_above(len(labels), size_limits.ITEMS_IN_COMPARISON, "criteria in one comparison")
    above = draft.criteria.resolve(sheet, labels[0].spot, parent, draft.blamed) if parent else None
    criteria: list[Criterion] = []
    for label in labels:
        if criterion := draft.criteria.resolve(sheet, label.spot, label.text, draft.blamed):
            criteria.append(draft.place_under(criterion, above))
    names = tuple(criterion.name for criterion in criteria)
    if len(criteria) < len(labels) or _is_repeated(draft, sheet, labels, names):
        return None
    if len({criterion.parent for criterion in criteria}) > 1:
        why = (
            f"{quoted(names)} have different parents; compare each group of sibling criteria by itself, "
            "and give every criterion a name of its own"
        )
        draft.problems.add(sheet.where(labels[0].spot.row), why, draft.blamed)
        return None
    return ComparisonSubject(names, tuple(label.name for label in labels), parent=criteria[0].parent)


def among_alternatives(
    draft: Draft, sheet: Sheet, labels: Sequence[ItemLabel], on: ItemLabel
) -> ComparisonSubject | None:
    """The alternatives that a table compares on one criterion.

    A criterion that holds no ratings yet becomes one on which the alternatives are compared directly.
    """
    size_limits.refuse_above(len(labels), size_limits.COMPARED_ALTERNATIVES, "alternatives compared directly")
    leaf = draft.criteria.resolve(sheet, on.spot, on.text, draft.blamed)
    found = [draft.alternatives.resolve(sheet, label.spot, label.text, draft.blamed) for label in labels]
    names = tuple(alternative.name for alternative in found if alternative)
    if leaf is None or len(names) < len(labels) or _is_repeated(draft, sheet, labels, names):
        return None
    if not leaf.measured and not _is_rated(draft, leaf.name):
        draft.criteria.update(leaf.name, compared=True)
    return ComparisonSubject(names, tuple(label.name for label in labels), leaf=leaf.name)


def subject_of_part(
    draft: Draft, sheet: Sheet, labels: Sequence[ItemLabel], part: TablePart
) -> ComparisonSubject | None:
    if part.leaf:
        return among_alternatives(draft, sheet, labels, ItemLabel(labels[0].spot, part.leaf))
    return among_criteria(draft, sheet, labels, part.parent)


def _is_rated(draft: Draft, leaf: str) -> bool:
    in_this_file = any(criterion == leaf for _, criterion in draft.ratings)
    return in_this_file or any(expert.ratings.get(leaf) for expert in draft.experts)


def _is_repeated(draft: Draft, sheet: Sheet, labels: Sequence[ItemLabel], names: Sequence[str]) -> bool:
    for place, name in enumerate(names):
        if name in names[:place]:
            draft.problems.at(sheet, labels[place].spot, f"“{name}” is repeated", draft.blamed)
            return True
    return False


def by_comparison(fields: Iterable[ValueColumns]) -> dict[tuple[str, str], list[ValueColumns]]:
    """Columns of answers, gathered by the parent or the criterion that their items are compared under."""
    gathered: dict[tuple[str, str], list[ValueColumns]] = {}
    for field in fields:
        column = field.column
        key = ("leaf", fold(column.criterion)) if column.alternative else ("parent", fold(column.parent))
        gathered.setdefault(key, []).append(field)
    return gathered


def item_of(column: ColumnPlan) -> str:
    return column.alternative or column.criterion


def subject_of_columns(draft: Draft, plan: Plan, fields: Sequence[ValueColumns]) -> ComparisonSubject | None:
    """What is compared, from the columns of one comparison, one for each item."""
    labels = [ItemLabel(ValueCells(plan.header_row, field.place), item_of(field.column)) for field in fields]
    first = fields[0].column
    if first.alternative:
        return among_alternatives(draft, plan.sheet, labels, ItemLabel(labels[0].spot, first.criterion))
    return among_criteria(draft, plan.sheet, labels, first.parent or plan.part.parent)


def merge_comparison(
    draft: Draft, sheet: Sheet, expert: str, subject: ComparisonSubject, cells: AnswerCells
) -> Answers | None:
    """Puts one comparison into the draft. A fault is put down to the expert, and leaves out this comparison alone."""
    earlier = len(draft.problems.found)
    best, worst = _ends_marked_with_zero(cells)
    rows = AnswerRows(
        _steps(draft, sheet, expert, {item: spot for item, spot in cells.bo.items() if item != best}),
        _steps(draft, sheet, expert, {item: spot for item, spot in cells.ow.items() if item != worst}),
        best or _end(draft, sheet, expert, subject, cells.best),
        worst or _end(draft, sheet, expert, subject, cells.worst),
    )
    if len(draft.problems.found) > earlier or not (rows.bo or rows.ow):
        return None
    rows = _with_other_half(draft, (expert, subject.parent, subject.leaf), rows)
    where = f"{_span(sheet, [*cells.bo.values(), *cells.ow.values()])} ({expert})"
    try:
        answers = answers_from_rows(_asked_items(draft, subject), rows, draft.base.every_answer)
    except InputError as error:
        draft.problems.add(where, str(error), expert, sheet, cells.spots)
        return None
    draft.notes += [f"{where}: {note}" for note in ignored_cells(rows)]
    if subject.leaf:
        draft.set_comparison(expert, subject.leaf, answers)
    else:
        draft.set_importance(expert, subject.parent, answers)
    return answers


def _ends_marked_with_zero(cells: AnswerCells) -> tuple[str | None, str | None]:
    """The best and the worst, where each row has one 0 for an end against itself. Elsewhere a 0 is a fault."""
    best, worst = _marked_with_zero(cells.bo, cells.ow), _marked_with_zero(cells.ow, cells.bo)
    are_named_otherwise = any(
        end and spot and spot.value is not None and item_named(spot.text, [end]) is None
        for end, spot in ((best, cells.best), (worst, cells.worst))
    )
    if best is None or worst is None or best == worst or are_named_otherwise:
        return None, None
    return best, worst


def _marked_with_zero(own: Mapping[str, ValueCells], other: Mapping[str, ValueCells]) -> str | None:
    """The item that a row marks with 0.

    Beside a 1, a 0 may instead be a skipped answer, unless the other row puts its item furthest out.
    """
    zeros = [item for item, spot in own.items() if is_zero(spot.value)]
    if len(zeros) != 1:
        return None
    sizes = {item: rough_size(spot.value) or 0 for item, spot in other.items()}
    has_a_one = any(rough_size(spot.value) == 1 for spot in own.values())
    is_furthest = sizes.get(zeros[0]) == max(sizes.values(), default=None)
    return zeros[0] if is_furthest or not has_a_one else None


def _with_other_half(draft: Draft, key: tuple[str | None, ...], rows: AnswerRows) -> AnswerRows:
    """The rows with the half that another sheet gave.

    Best-to-others may stand on one sheet, and others-to-worst on another.
    """
    if rows.bo and rows.ow:
        return rows
    other = draft.halves.setdefault(key, rows)
    return AnswerRows(rows.bo or other.bo, rows.ow or other.ow, rows.best or other.best, rows.worst or other.worst)


def _asked_items(draft: Draft, subject: ComparisonSubject) -> tuple[str, ...]:
    if subject.leaf:
        return subject.items
    return tuple(criterion.name for criterion in draft.criteria if criterion.parent == subject.parent)


def _steps(draft: Draft, sheet: Sheet, expert: str, spots: Mapping[str, ValueCells]) -> dict[str, int]:
    steps = {}
    for item, spot in spots.items():
        if spot.value is None:
            continue
        try:
            if step := draft.wording.step(spot.value):
                steps[item] = step
        except NumberError as error:
            draft.problems.at(sheet, spot, str(error), expert)
    return steps


def _end(draft: Draft, sheet: Sheet, expert: str, subject: ComparisonSubject, spot: ValueCells | None) -> str | None:
    """The item that a cell names as the best or the worst."""
    if spot is None or spot.value is None:
        return None
    place = item_named(spot.text, subject.written)
    if place is None:
        place = item_named(spot.text, subject.items)
    if place is None:
        draft.problems.at(sheet, spot, f"“{spot.text[:60]}” is not one of {quoted(subject.items)}", expert)
        return None
    return subject.items[place]


def _span(sheet: Sheet, spots: Sequence[ValueCells]) -> str:
    rows = [spot.row.number for spot in spots]
    columns = [spot.column for spot in spots]
    return sheet.within(f"cells {sheet.address(min(rows), min(columns))}:{sheet.address(max(rows), max(columns))}")
