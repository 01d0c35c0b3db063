"""Which sheets of one file are read, and whether several are experts or groups of sub-criteria."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath

from solver.files.cells.sheet import Sheet
from solver.files.detection import keywords
from solver.files.detection.calculated_cells import COMPARED_ROWS
from solver.files.detection.groups import parents_of
from solver.files.detection.table import KnownNames, mostly
from solver.files.layouts import layouts
from solver.files.layouts.layout import TableContent
from solver.files.plans.corrections import Corrections, SheetsAs
from solver.files.plans.plan import Confidence, Meaning, Plan, TablePart
from solver.files.plans.questions import Question, option
from solver.project.messages import quoted
from solver.project.names import fold

SHOWN_SHEETS = 12
AS_EXPERTS = option("Each is an expert", "sheets-as", SheetsAs.EXPERTS)
AS_GROUPS = option("Each is a group of sub-criteria", "sheets-as", SheetsAs.GROUPS)


@dataclass
class SheetSelection:
    used: list[Plan] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)


def select(plans: Sequence[Plan], corrections: Corrections, known: KnownNames) -> SheetSelection:
    """Chooses which sheets of one file are read."""
    selection = SheetSelection()
    allowed = [plan for plan in plans if corrections.sheet_corrections(plan.sheet).used is not False]
    wanted = [
        plan for plan in allowed if _is_named(plan, corrections) or corrections.sheet_corrections(plan.sheet).used
    ]
    sheets = _proposed_sheets(plans, wanted, corrections)
    chosen = [plan for plan in allowed if plan.sheet in sheets and not plan.unfilled]
    if allowed and not chosen:
        selection.questions.append(_nothing_filled(plans))
    for holds in TableContent:
        alike = [plan for plan in chosen if layouts()[plan.layout].holds is holds]
        if holds is TableContent.LIST or _are_one_table(alike):
            selection.used += map(_named_by_file, alike)
        else:
            takes_all = holds is TableContent.ALTERNATIVES_COMPARED or all(plan in wanted for plan in alike)
            _select_among(selection, alike, corrections.sheets_as, known, takes_all)
    return selection


def _proposed_sheets(plans: Sequence[Plan], wanted: Sequence[Plan], corrections: Corrections) -> set[Sheet]:
    """The sheets to read unless the analyst says otherwise. Naming any sheet leaves out all that are not asked for."""
    sheets = {plan.sheet for plan in wanted}
    if not any(_is_named(plan, corrections) for plan in plans):
        sheets.update(plan.sheet for plan in _worth_reading(plans))
    return sheets


def _is_named(plan: Plan, corrections: Corrections) -> bool:
    return fold(plan.sheet.name or "") in map(fold, corrections.sheets)


def _are_one_table(plans: Sequence[Plan]) -> bool:
    return sum(max(1, len(plan.parts)) for plan in plans) < 2 or _are_two_halves(plans)


def _are_two_halves(plans: Sequence[Plan]) -> bool:
    """Whether one sheet has the BO rows, and the other the OW rows."""
    sides = [{Meaning.BO, Meaning.OW}.intersection(plan.rows.values()) for plan in plans]
    return sides in ([{Meaning.BO}, {Meaning.OW}], [{Meaning.OW}, {Meaning.BO}])


def _worth_reading(plans: Sequence[Plan]) -> list[Plan]:
    is_solver = any(plan.solver_blocks or plan.unfilled for plan in plans)
    filled = [plan for plan in plans if not plan.unfilled and not (is_solver and _is_example(plan))]
    readable = [plan for plan in filled if layouts()[plan.layout].template]
    least = Confidence.SURE if is_solver else Confidence.LIKELY
    recognised = [plan for plan in readable if plan.confidence >= least]
    if recognised or is_solver:
        return recognised
    return [max(filled, key=lambda plan: (plan.confidence, _size(plan)))]


def _is_example(plan: Plan) -> bool:
    return bool(keywords.EXAMPLE.intersection(keywords.normalise_heading(plan.sheet.name or "").split()))


def _size(plan: Plan) -> int:
    return sum(len(row.cells) for row in plan.body)


def _nothing_filled(plans: Sequence[Plan]) -> Question:
    examples = [plan.sheet.name or "" for plan in plans if plan.solver_blocks and _is_example(plan)]
    if not examples:
        return Question("No sheet with answers on it is left to read.", blocking=True)
    ways = tuple(option(f"Read “{name}” all the same", "sheet", name) for name in examples)
    return Question("No sheet is filled in, apart from the solver's own example.", ways, blocking=True)


def _select_among(
    selection: SheetSelection, plans: list[Plan], sheets_as: SheetsAs | None, known: KnownNames, takes_all: bool
) -> None:
    weighs = layouts()[plans[0].layout].holds is TableContent.WEIGHING
    if sheets_as is SheetsAs.EXPERTS:
        selection.used += map(_as_experts, plans)
    elif sheets_as is SheetsAs.GROUPS and weighs:
        selection.used += map(_named_by_file, _as_groups(plans, known, selection.questions))
    elif sum(len(plan.parts) for plan in plans if _is_one_experts(plan)) > 1:
        selection.used += plans
        selection.questions.append(_which_sheet(plans))
    elif takes_all or (weighs and known.criteria):
        selection.used += map(_named_by_file, plans)
    else:
        largest = max(plans, key=_merit)
        selection.used.append(_named_by_file(largest))
        selection.questions.append(_only_the_largest(plans, largest, weighs))


def _merit(plan: Plan) -> tuple[bool, Confidence, bool, int]:
    """How likely a sheet is to be the input. A table of formulas is the working of another."""
    places = plan.figure_places
    cells = [(row.number, place) for row in plan.body[:COMPARED_ROWS] for place in places]
    is_typed = not mostly(lambda cell: plan.sheet.references(*cell) is not None, cells)
    return is_typed, plan.confidence, bool(plan.solver_blocks), _size(plan)


def _is_one_experts(plan: Plan) -> bool:
    names_experts = plan.place(Meaning.EXPERT) or any(column.expert for column in plan.columns.values())
    return layouts()[plan.layout].one_expert and not names_experts


def _stem(plan: Plan) -> str:
    return PurePath(plan.sheet.file).stem


def _named_by_file(plan: Plan) -> Plan:
    """The plan with the file's name as its expert. Among several files, each is one expert's."""
    parts = plan.parts or (TablePart("", ()),)
    return replace(plan, parts=tuple(replace(part, expert=_stem(plan)) for part in parts))


def _as_experts(plan: Plan) -> Plan:
    parts = plan.parts or (TablePart(plan.sheet.name or "", ()),)
    return replace(plan, parts=tuple(replace(part, expert=f"{_stem(plan)} {part.title}".strip()) for part in parts))


def _as_groups(plans: Sequence[Plan], known: KnownNames, questions: list[Question]) -> list[Plan]:
    """Takes the sheets as groups of criteria.

    Items that come back in several groups are the alternatives, compared on each group's criterion.
    """
    parts = [part for plan in plans for part in plan.parts]
    parents, open_questions = parents_of(parts, known)
    questions += open_questions
    counts = Counter(_items(part) for part in parts)
    placed = []
    for part, parent in zip(parts, parents, strict=True):
        of_alternatives = counts[_items(part)] > 1 or all(map(known.is_alternative, part.criteria))
        placed.append(replace(part, leaf=parent or part.title) if of_alternatives else replace(part, parent=parent))
    return [replace(plan, parts=tuple(placed.pop(0) for _ in plan.parts)) for plan in plans]


def _items(part: TablePart) -> frozenset[str]:
    return frozenset(map(fold, part.criteria))


def _which_sheet(plans: Sequence[Plan]) -> Question:
    parts = [part for plan in plans for part in plan.parts]
    ways = [AS_EXPERTS, AS_GROUPS] if len(set(map(_items, parts))) == 1 else [AS_GROUPS, AS_EXPERTS]
    if len(plans) > 1:
        names = [plan.sheet.name or "" for plan in plans[:SHOWN_SHEETS]]
        ways += [option(f"Only “{name}”", "sheet", name) for name in names]
    titles = quoted([part.title for part in parts], SHOWN_SHEETS)
    return Question(f"Several comparisons are filled in: {titles}. What are they?", tuple(ways), blocking=True)


def _only_the_largest(plans: Sequence[Plan], largest: Plan, weighs: bool) -> Question:
    names = [plan.sheet.name or "" for plan in plans]
    ways = [option(f"Yes, only “{largest.sheet.name}”", "sheet", largest.sheet.name or "")]
    ways.append(AS_GROUPS if weighs else AS_EXPERTS)
    ways.append(option("Read them all", "sheet", *names))
    text = f"{quoted(names)} hold tables of one kind, and only “{largest.sheet.name}” was read. Is that right?"
    return Question(text, tuple(ways))
