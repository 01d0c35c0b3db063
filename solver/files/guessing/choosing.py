"""Chooses a table's layout: the one that the analyst names, or the surest of the layouts' guesses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from solver.errors import InputError
from solver.files.cells.sheet import HEADER_ROWS, WIDEST_ROW
from solver.files.guessing.table import Table
from solver.files.layouts import layouts
from solver.files.layouts.layout import Layout
from solver.files.plans.plan import Plan, Sureness
from solver.files.plans.questions import Option, Question, Setting, option

NOTHING_FOUND = "No table was recognised."


@dataclass(frozen=True)
class Guess:
    table: Table  # turned as the plan has it
    plan: Plan
    by_itself: Sureness  # how sure the layout would be if the analyst had not named it

    @property
    def layout(self) -> Layout:
        return layouts()[self.plan.layout]


def guess_layout(upright: Table) -> Guess:
    shape = upright.shape
    table = _turned(upright) if shape.turned else upright
    if shape.layout:
        plan = layout_named(shape.layout).guess(table)
        return Guess(table, replace(plan, sureness=Sureness.SURE), plan.sureness)
    plan = _surest(table)
    if plan.sureness < Sureness.LIKELY and shape.turned is None and len(table.sheet.rows) <= WIDEST_ROW:
        table, plan = _or_turned(table, plan)
    return Guess(table, plan, plan.sureness)


def layout_named(key: str) -> Layout:
    if key not in layouts():
        raise InputError(f"The layout “{key}” is unknown. {_all_layouts()}")
    return layouts()[key]


def _all_layouts() -> str:
    return f"--layout takes {', '.join(key for key, layout in layouts().items() if layout.template)}."


def _turned(table: Table) -> Table:
    return replace(table, sheet=table.sheet.with_rows_as_columns())


def _surest(table: Table) -> Plan:
    plans = []
    for layout in layouts().values():
        plans.append(layout.guess(table))
        if plans[-1].sureness is Sureness.SURE:
            return plans[-1]
    surest = max(plan.sureness for plan in plans)
    rivals = [plan for plan in plans if plan.sureness is surest]
    if surest is Sureness.LIKELY and len(rivals) == 1:
        return _with_a_doubt(rivals[0])
    chosen = rivals[-1]
    question = _which_layout(rivals if surest else [])
    return replace(chosen, sureness=min(surest, Sureness.UNSURE), questions=(question,))


def _or_turned(table: Table, plan: Plan) -> tuple[Table, Plan]:
    turned = _turned(table)
    if not turned.sheet.rows or min(turned.sheet.rows[0].cells) > HEADER_ROWS:
        return table, plan
    for layout in layouts().values():
        if layout.turns and (other := layout.guess(turned)).sureness is Sureness.SURE:
            return turned, _with_a_doubt(replace(other, sureness=Sureness.LIKELY))
    return table, plan


def _with_a_doubt(plan: Plan) -> Plan:
    layout = layouts()[plan.layout]
    settings = [Setting("layout", layout.key)]
    title = layout.title
    if plan.sheet.turned:
        settings.insert(0, Setting("turn", "yes"))
        title += ", with rows and columns exchanged"
    text = f"Its headings do not say what it holds. By its shape it was read as {title}. Is that right?"
    question = Question(text, (Option("Yes", tuple(settings)),), command="If not, name the right one with --layout.")
    return replace(plan, questions=(question, *plan.questions))


def _which_layout(rivals: Sequence[Plan]) -> Question:
    ways = tuple(option(layouts()[plan.layout].name, "layout", plan.layout) for plan in rivals)
    if not rivals:
        text = f"{NOTHING_FOUND} What does it hold?"
    elif len(rivals) == 1:
        text = "Nothing says what these cells are, so they were not taken for ratings. What do they hold?"
    else:
        text = "These cells can be read in more than one way. What do they hold?"
    return Question(text, ways, blocking=True, command=_all_layouts())
